//! Refuses what every later step would have to guess at.

use super::markup::{Mode, SPECS};
use crate::checks;
use crate::dom::Element;
use crate::error::Error;
use crate::loader::Loader;

pub(super) fn check(loader: &Loader<'_>, element: &Element) -> Result<(), Error> {
    let choices: &[(&str, &[&str])] = match element.kind() {
        "" | "exemplum" | "remarks" | "desc" | "gloss" | "valDesc" | "constraint" => return Ok(()),
        "classSpec" => &[("type", &["model", "atts"])],
        "attDef" => &[("usage", &["req", "rec", "opt", "mwa", "rwa"])],
        "attList" => &[("org", &["group", "choice"])],
        "valList" => &[("type", &["closed", "semi", "open"])],
        _ => &[],
    };
    for (name, values) in choices.iter().chain(&[("mode", &Mode::NAMES[..])]) {
        if let Some(found) = element
            .find_attribute("", name)
            .filter(|found| !values.contains(&found.value.trim_ascii()))
        {
            return Err(loader
                .error(found.span, format!("`{name}` must be one of `{}`", values.join("`, `"))));
        }
    }
    let needs_ident = SPECS.contains(&element.kind())
        || matches!(element.kind(), "attDef" | "valItem" | "constraintSpec");
    if needs_ident && element.attribute("ident").is_none() {
        return Err(
            loader.error(element.span, format!("`{}` needs the attribute `ident`", element.kind()))
        );
    }
    let name = match element.kind() {
        "dataRef" | "dataFacet" => {
            element.word("name").or((element.kind() == "dataFacet").then_some(""))
        }
        kind => SPECS.contains(&kind).then(|| element.ident()),
    };
    name.into_iter()
        .chain(element.word("prefix").filter(|prefix| !prefix.is_empty()))
        .try_for_each(checks::nc_name)
        .map_err(|cause| loader.error(element.span, cause))?;
    if element.words("include").next().is_some() && element.words("except").next().is_some() {
        return Err(loader.error(element.span, "`include` and `except` cannot be used together"));
    }
    if let Some(count) = element.find_attribute("", "min").or(element.find_attribute("", "max")) {
        return Err(loader.error(
            count.span,
            format!("`{}` on `{}` is not supported", count.name, element.kind()),
        ));
    }
    element.elements().try_for_each(|child| check(loader, child))
}
