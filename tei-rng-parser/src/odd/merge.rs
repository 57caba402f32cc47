//! `mode="change"`: what a change gives takes the place of the old part, and the rest stays.

use super::markup::{Mode, suggestion};
use crate::dom::{Child, Element};
use crate::source::Span;

/// The changes that found nothing to change, in words.
pub(super) type Misses = Vec<(Span, String)>;

/// Parts that have no name of their own, so that all the new ones replace all the old.
const UNNAMED: [&str; 7] =
    ["altIdent", "gloss", "desc", "content", "datatype", "defaultVal", "constraint"];

/// The list of a `content` that says no more than how to change the values of the old one.
fn value_changes(part: &Element) -> Option<&Element> {
    let list = part.child("valList").filter(|list| list.mode() == Some(Mode::Change));
    list.filter(|_| part.kind() == "content" && part.elements().count() == 1)
}

/// Changes a specification, an attribute, a value or a constraint.
pub(super) fn change(old: &mut Element, new: &Element, misses: &mut Misses) {
    for attribute in new.attributes.iter().filter(|attribute| !attribute.name.is("", "mode")) {
        old.attributes.retain(|known| known.name != attribute.name);
        old.attributes.push(attribute.clone());
    }
    old.span = new.span;
    let replaces = |part: &Element, old: &Element| {
        part.kind() == old.kind()
            && part.is_deprecation_info() == old.is_deprecation_info()
            && value_changes(part).is_none()
    };
    old.remove(|old| UNNAMED.contains(&old.kind()) && new.elements().any(|it| replaces(it, old)));
    for part in new.elements() {
        match (part.kind(), value_changes(part)) {
            (_, Some(list)) => change_content_values(old, list, misses),
            ("attList", _) => {
                let mut rest = part.clone();
                move_attributes(old, &mut rest, false, misses);
                old.children.push(Child::Element(rest));
            }
            ("classes" | "valList", _) => change_list(old, part, misses),
            ("constraintSpec" | "memberOf" | "valItem", _) => change_named(old, part, misses),
            _ => old.children.push(Child::Element(part.clone())),
        }
    }
}

fn change_content_values(owner: &mut Element, new: &Element, misses: &mut Misses) {
    let content = owner.elements_mut().find(|part| part.kind() == "content");
    match content.and_then(|content| content.find_mut(&|it| it.kind() == "valList")) {
        Some(old) => change(old, new, misses),
        None => {
            misses.push((new.span, format!("`{}` has no list of values to change", owner.ident())))
        }
    }
}

fn change_list(owner: &mut Element, new: &Element, misses: &mut Misses) {
    let old = owner.elements_mut().find(|old| old.kind() == new.kind());
    match (old, new.mode()) {
        (Some(old), Some(Mode::Change)) if !old.is_deleted() => change(old, new, misses),
        (Some(old), mode) if mode.is_some() || new.kind() == "classes" => {
            *old = new.clone();
        }
        // As in the Stylesheets, a list of values without a mode yields to the owner's own.
        _ => owner.children.push(Child::Element(new.clone())),
    }
}

/// A deleted part stays, marked as such, because it may also hide one that is inherited.
fn change_named(owner: &mut Element, new: &Element, misses: &mut Misses) {
    let is_it = |old: &Element| old.kind() == new.kind() && old.ident() == new.ident();
    if let Some(old) = owner.elements_mut().find(|old| is_it(old)) {
        return amend(old, new, misses);
    }
    // A list that is itself a change has yet to meet the one that it changes.
    if new.kind() == "valItem" && new.is_deleted() && owner.mode() != Some(Mode::Change) {
        let near = suggestion(new.ident(), owner.all("valItem").map(Element::ident));
        misses.push((new.span, format!("there is no value `{}` to delete{near}", new.ident())));
    }
    owner.children.push(Child::Element(new.clone()));
}

fn amend(old: &mut Element, new: &Element, misses: &mut Misses) {
    match new.mode() {
        Some(Mode::Change) => change(old, new, misses),
        _ => *old = new.clone(),
    }
}

/// Applies and takes out each change to a constraint in `part` that has a namesake in `owners`. That
/// may stand on another attribute or on none, as releases differ in where they put it.
pub(super) fn change_constraints(
    owners: &mut [&mut Element],
    part: &mut Element,
    misses: &mut Misses,
) {
    let attribute = (part.kind() == "attDef").then(|| part.without_children());
    part.children.retain_mut(|child| {
        let Child::Element(new) = child else { return true };
        match (new.kind(), new.mode()) {
            ("attList", _) | ("attDef", Some(Mode::Change)) => {
                change_constraints(owners, new, misses)
            }
            ("constraintSpec", _) if new.is_amendment() => {
                let is_it = |it: &Element| it.kind() == new.kind() && it.ident() == new.ident();
                let is_home = |it: &Element| {
                    let is_same = attribute.as_ref().map(|own| is_same_attribute(own, it));
                    is_same.unwrap_or(it.kind() != "attDef") && it.elements().any(is_it)
                };
                let has_home = owners.iter_mut().any(|it| it.find_mut(&is_home).is_some());
                let old = owners.iter_mut().find_map(|owner| match has_home {
                    true => owner.find_mut(&is_home)?.elements_mut().find(|it| is_it(it)),
                    false => owner.find_mut(&is_it),
                });
                if let Some(old) = old {
                    amend(old, new, misses);
                    return false;
                }
                let known = owners.iter().flat_map(|it| it.find_all(&["constraintSpec"]));
                let (ident, mode) = (new.ident(), new.word("mode").unwrap_or_default());
                let near = suggestion(ident, known.map(Element::ident));
                let cause = format!(
                    "there is no constraint `{ident}` to {mode}, so all old rules still hold{near}"
                );
                misses.push((new.span, cause));
            }
            _ => {}
        }
        true
    });
}

pub(super) fn is_same_attribute(left: &Element, right: &Element) -> bool {
    fn name(attribute: &Element) -> (&str, &str) {
        attribute.ident().split_once(':').unwrap_or(("", attribute.ident()))
    }
    let ((left_prefix, left_local), (right_prefix, right_local)) = (name(left), name(right));
    left_local == right_local
        && match (left.attribute_namespace(left_prefix), right.attribute_namespace(right_prefix)) {
            (Some(left), Some(right)) => left == right,
            _ => left_prefix == right_prefix,
        }
}

/// `new` in the place of `old`, whose namespace it keeps if its prefix is not declared.
pub(super) fn replacement(old: &Element, new: &Element) -> Element {
    let (mut new, prefix) = (new.clone(), new.ident().split_once(':').map(|it| it.0));
    if let Some(prefix) = prefix.filter(|prefix| new.attribute_namespace(prefix).is_none())
        && let Some(namespace) = old.attribute_namespace(prefix)
    {
        new.set_attribute("ns", namespace);
    }
    new
}

/// Applies each `attDef` of `list` to the one of its name in `owner`, if there is one. The result
/// stays in the old place, unless the new list makes it part of a choice.
fn move_attributes(
    owner: &mut Element,
    list: &mut Element,
    is_in_choice: bool,
    misses: &mut Misses,
) {
    let is_in_choice =
        is_in_choice || list.word("org") == Some("choice") && list.elements().count() > 1;
    list.children.retain_mut(|child| {
        let Child::Element(new) = child else { return false };
        if new.kind() == "attList" {
            move_attributes(owner, new, is_in_choice, misses);
        }
        if new.kind() != "attDef" {
            return true;
        }
        change_attribute(owner, new, misses);
        let Some(changed) = owner.att_defs().into_iter().find(|old| is_same_attribute(old, new))
        else {
            return true;
        };
        if is_in_choice {
            *new = changed.clone();
            remove_att_defs(owner, &|old| is_same_attribute(old, new));
        }
        is_in_choice
    });
}

fn change_attribute(owner: &mut Element, new: &Element, misses: &mut Misses) {
    for old in owner.elements_mut() {
        match old.kind() {
            "attList" => change_attribute(old, new, misses),
            "attDef" if !is_same_attribute(old, new) => {}
            "attDef" if new.mode() == Some(Mode::Change) => change(old, new, misses),
            "attDef" => *old = replacement(old, new),
            _ => {}
        }
    }
}

pub(super) fn remove_att_defs(owner: &mut Element, is_unwanted: &dyn Fn(&Element) -> bool) {
    owner.remove(|child| child.kind() == "attDef" && is_unwanted(child));
    owner
        .elements_mut()
        .filter(|child| child.kind() == "attList")
        .for_each(|list| remove_att_defs(list, is_unwanted));
}

/// The children of a kind that are not deleted.
pub(super) fn remaining<'e>(
    owner: &'e Element,
    kind: &'e str,
) -> impl Iterator<Item = &'e Element> + Clone {
    owner.all(kind).filter(|child| !child.is_deleted())
}
