//! What a program can rely on in the code of one schema, and what of it another takes away.

use std::collections::{BTreeMap, BTreeSet};

use tei_rng_parser::ast::Name;

use crate::Model;
use crate::model::shapes::{Count, Holds, Item, Shape, Value};
use crate::model::{Attribute, Element};
use crate::names::Names;

/// The part of a schema that a piece of the API comes from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Root,
    Element(Name),
    Attribute(Name, Name),
    /// Whether the attribute is required.
    Presence(Name, Name),
    Content(Name),
    Class(String),
    /// A class and a member.
    Membership(String, Name),
}

/// Pieces of the API, in words.
pub(super) type Surface = BTreeMap<Origin, BTreeSet<String>>;

/// The pieces of `old` that `new` lacks. Those of a removed element go without saying.
pub(super) fn lost(old: &Surface, new: &Surface) -> Surface {
    let has = |surface: &Surface, name: &Name| surface.contains_key(&Origin::Element(name.clone()));
    let mut lost = Surface::new();
    for origin in old.keys().chain(new.keys()) {
        let [before, after] =
            [old, new].map(|surface| surface.get(origin).cloned().unwrap_or_default());
        let pieces = match origin {
            Origin::Attribute(element, _)
            | Origin::Presence(element, _)
            | Origin::Content(element)
            | Origin::Membership(_, element)
                if !(has(old, element) && has(new, element)) =>
            {
                continue;
            }
            // A parameter of the constructor can neither come nor go.
            Origin::Presence(..) => &before ^ &after,
            _ => &before - &after,
        };
        lost.extend((!pieces.is_empty()).then(|| (origin.clone(), pieces)));
    }
    lost
}

pub(super) fn of(model: &Model, names: &Names) -> Surface {
    let mut surface = Surface::new();
    let mut add = |origin, pieces: Vec<String>| surface.entry(origin).or_default().extend(pieces);
    add(
        Origin::Root,
        model
            .root_set
            .elements
            .iter()
            .map(|&kind| format!("variant `{}`", names.elements[kind]))
            .collect(),
    );
    for (kind, element) in model.elements.iter().enumerate() {
        let name = &element.name;
        add(Origin::Element(name.clone()), vec![format!("struct `{}`", names.elements[kind])]);
        add(Origin::Content(name.clone()), content(model, names, kind, element));
        for attribute in &element.attributes {
            add(
                Origin::Attribute(name.clone(), attribute.name.clone()),
                methods(model, names, attribute),
            );
            if attribute.required {
                add(
                    Origin::Presence(name.clone(), attribute.name.clone()),
                    vec!["the parameters of `new`".to_owned()],
                );
            }
        }
    }
    let enums = model.model_classes.iter().zip(&names.model_classes);
    let enums =
        enums.map(|(class, name)| (&class.name, &class.members, format!("enum `model::{name}`")));
    let traits = model.attribute_classes.iter().zip(&names.attribute_classes);
    let traits =
        traits.map(|(class, name)| (&class.name, &class.members, format!("trait `att::{name}`")));
    for (class, members, item) in enums.chain(traits) {
        for member in members {
            add(
                Origin::Membership(class.clone(), member.clone()),
                vec![format!("its place in the {item}")],
            );
        }
        add(Origin::Class(class.clone()), vec![item]);
    }
    surface
}

/// A datatype may be known by several names, and a program may use any of them.
fn value(model: &Model, names: &Names, value: Value, method: &str) -> Vec<String> {
    let returning = |item: &str| {
        format!("`{method}` with {}`{item}`", if value.is_list { "a list of " } else { "" })
    };
    match value.item {
        Item::Text => vec![returning("&str")],
        Item::Boolean => vec![returning("bool")],
        Item::Datatype(index) => {
            let own = &names.datatypes[index];
            let is_open =
                matches!(model.datatypes[index].shape, Shape::Listed { other: Some(_), .. });
            let variants =
                own.variants.iter().map(String::as_str).chain(is_open.then_some("Other"));
            let variants = variants.map(|variant| format!("variant `{variant}`"));
            [returning(&own.name)].into_iter().chain(variants).collect()
        }
    }
}

fn methods(model: &Model, names: &Names, attribute: &Attribute) -> Vec<String> {
    value(model, names, attribute.value, &format!("{}()", names.methods[&attribute.name].getter))
}

fn content(model: &Model, names: &Names, kind: usize, element: &Element) -> Vec<String> {
    let (mut pieces, mut parameters) = (Vec::new(), Vec::new());
    for (field, name) in element.fields.iter().zip(&names.fields[kind]) {
        let item = match field.holds {
            Holds::Element { kind, boxed: true } if !matches!(field.count, Count::Many { .. }) => {
                format!("Boxed<{}>", names.elements[kind])
            }
            Holds::Element { kind, .. } => names.elements[kind].clone(),
            Holds::Content(set) => {
                let set = &model.content_sets[set];
                let variants = set.elements.iter().map(|&kind| names.variant(kind, set, true));
                let others = [(set.text, "Text"), (set.generic, "GenericElement")];
                let variants = variants
                    .chain(others.into_iter().filter_map(|(has, name)| has.then_some(name)));
                pieces.extend(variants.map(|variant| format!("variant `{variant}`")));
                names.contents[kind].clone().unwrap_or_default()
            }
        };
        let declared = match field.count {
            Count::One => item,
            Count::Optional => format!("Option<{item}>"),
            Count::Many { .. } => format!("Vec<{item}>"),
        };
        pieces.push(format!("field `{}: {declared}`", name.field));
        parameters.extend(field.count.is_required().then_some(name.field.as_str()));
    }
    pieces.push(format!("`new({})`", parameters.join(", ")));
    let typed = element.value.filter(|found| !found.is_list && found.item != Item::Text);
    pieces
        .extend(typed.into_iter().flat_map(|typed| value(model, names, typed, "content_value()")));
    pieces
}
