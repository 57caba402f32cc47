//! What the name of a definition says about it, by the conventions of ODD.

use std::collections::BTreeMap;

use super::{Grammar, Kind, single_name};

/// What a definition stands for. Names are without the schema's prefix, such as `tei_`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role<'s> {
    /// `model.rdgLike`
    ModelClass(&'s str),
    /// `att.typed.attributes`, as `att.typed`. In a schema without those, any group of attributes
    /// that is used more than once.
    AttributeClass(&'s str),
    /// `att.typed.attribute.subtype`, as `att.typed`.
    ClassAttribute(&'s str),
    /// `macro.paraContent`, as `paraContent`.
    Macro(&'s str),
    /// `teidata.word`, as `word`; or any other definition of a value.
    Datatype(&'s str),
    Other,
}

pub(super) fn assign_roles(grammar: &mut Grammar<'_>) {
    let prefix = common_prefix(grammar);
    let mut uses = vec![0usize; grammar.definitions.len()];
    for node in &grammar.nodes {
        if let Kind::Ref(index, _) = node.kind {
            uses[index] += 1;
        }
    }
    let unprefixed = |name| str::strip_prefix(name, prefix).unwrap_or(name);
    let follows_odd = grammar.definitions.iter().any(|definition| {
        let name = unprefixed(definition.name);
        name.starts_with("att.") && name.ends_with(".attributes")
    });
    for (index, &uses) in uses.iter().enumerate() {
        let (name, pattern) =
            (unprefixed(grammar.definitions[index].name), grammar.definitions[index].pattern);
        let has = grammar.nodes[pattern].has;
        let is_helper = name.ends_with("_alternation") || name.contains("_sequence");
        let is_attribute = |leaf: &usize| matches!(grammar.kind(*leaf), Kind::Attribute { .. });
        let is_shared_group = || {
            uses > 1 && grammar.leaves(pattern).iter().filter(|leaf| is_attribute(leaf)).count() > 1
        };
        let attribute_class = name.strip_suffix(".attributes").filter(|_| name.starts_with("att."));
        grammar.definitions[index].role = if name.starts_with("model.")
            && !is_helper
            && !(has.text || has.data || has.attributes)
        {
            Role::ModelClass(name)
        } else if let Some(class) = attribute_class.filter(|_| !has.content()) {
            Role::AttributeClass(class)
        } else if let Some((class, _)) =
            name.split_once(".attribute.").filter(|_| name.starts_with("att."))
        {
            Role::ClassAttribute(class)
        } else if !follows_odd && !has.content() && is_shared_group() {
            Role::AttributeClass(name)
        } else if has.data && !has.elements && !has.attributes && name != "start" {
            Role::Datatype(
                name.strip_prefix("teidata.").or(name.strip_prefix("data.")).unwrap_or(name),
            )
        } else if let Some(rest) = name.strip_prefix("macro.") {
            Role::Macro(rest)
        } else {
            Role::Other
        };
    }
}

/// What most definitions of an element have before the element's name.
fn common_prefix<'s>(grammar: &Grammar<'s>) -> &'s str {
    let mut counts = BTreeMap::new();
    for definition in &grammar.definitions {
        if let Kind::Element(index) = grammar.kind(definition.pattern)
            && let Some(name) = single_name(grammar.elements[*index].name)
            && let Some(prefix) = definition.name.strip_suffix(name.local())
        {
            *counts.entry(prefix).or_insert(0) += 1;
        }
    }
    counts.into_iter().rev().max_by_key(|(_, count)| *count).map_or("", |(prefix, _)| prefix)
}
