//! The names of datatypes and of their values.

use super::ident::{PRELUDE, camel, disambiguate, fingerprint};
use super::plain;
use super::renames::Renames;
use crate::model::shapes::{Datatype, Shape};
use crate::{Error, Model};

pub(crate) struct DatatypeNames {
    pub(crate) name: String,
    pub(crate) aliases: Vec<String>,
    /// One for each listed value.
    pub(crate) variants: Vec<String>,
}

pub(super) fn names(model: &Model, renames: &mut Renames<'_>) -> Result<Vec<DatatypeNames>, Error> {
    let is_reserved =
        |name: &str| PRELUDE.contains(&name) || matches!(name, "List" | "InvalidValue");
    let (mut owners, mut candidates) = (Vec::new(), Vec::new());
    for (index, datatype) in model.datatypes.iter().enumerate() {
        let mut seen = Vec::new();
        for (text, is_given) in texts(datatype, renames.datatypes(&datatype.structure)) {
            let name = camel(&text);
            if !seen.contains(&name) {
                // A name that someone gave stays when one that was put together meets it.
                let second = if is_given && !is_reserved(&name) {
                    name.clone()
                } else {
                    format!("{name}Value")
                };
                let unique = camel(&format!("{text} {}", fingerprint(&datatype.structure)));
                candidates.push(vec![name.clone(), second, unique]);
                owners.push(index);
                seen.push(name);
            }
        }
    }
    let mut all: Vec<_> = model
        .datatypes
        .iter()
        .map(|datatype| DatatypeNames {
            name: String::new(),
            aliases: Vec::new(),
            variants: variants(datatype),
        })
        .collect();
    for (index, name) in owners.into_iter().zip(renames.types(
        "data",
        disambiguate(&candidates, is_reserved),
        is_reserved,
    )?) {
        if all[index].name.is_empty() {
            all[index].name = name
        } else {
            all[index].aliases.push(name)
        }
    }
    Ok(all)
}

/// What a datatype is called, the main name first; each with whether someone gave it that name.
fn texts(datatype: &Datatype, configured: Vec<String>) -> Vec<(String, bool)> {
    let given: Vec<_> = configured
        .into_iter()
        .chain(datatype.names.iter().cloned())
        .map(|name| (name, true))
        .collect();
    if !given.is_empty() {
        return given;
    }
    datatype
        .owners
        .iter()
        .map(|(owner, attribute)| (format!("{owner} {attribute}"), false))
        .collect()
}

fn variants(datatype: &Datatype) -> Vec<String> {
    let Shape::Listed { values, other } = &datatype.shape else { return Vec::new() };
    let is_reserved = |name: &str| name == "Self" || (name == "Other" && other.is_some());
    let candidates = values.iter().map(|(value, _)| {
        let adjust = |name: String| if is_reserved(&name) { name + "Value" } else { name };
        plain(value, camel).into_iter().map(adjust).collect()
    });
    disambiguate(&candidates.collect::<Vec<_>>(), is_reserved)
}
