//! `mode="change"`: what a change gives takes the place of the old part, and the rest stays.

use super::Mode;
use crate::dom::{Child, Element};

/// Parts that have no name of their own, so that all the new ones replace all the old.
const UNNAMED: [&str; 7] =
    ["altIdent", "gloss", "desc", "content", "datatype", "defaultVal", "constraint"];

/// Changes a specification, an attribute, a value or a constraint.
pub(super) fn change(old: &mut Element, new: &Element) {
    for attribute in new.attributes.iter().filter(|attribute| !attribute.name.is("", "mode")) {
        old.attributes.retain(|known| known.name != attribute.name);
        old.attributes.push(attribute.clone());
    }
    old.span = new.span;
    old.remove(|part| UNNAMED.contains(&part.kind()) && new.child(part.kind()).is_some());
    for part in new.elements() {
        match (part.kind(), part.mode()) {
            ("attList", _) => {
                let mut rest = part.clone();
                remove_att_defs(&mut rest, &|attribute| {
                    old.att_defs().iter().any(|known| is_same_attribute(known, attribute))
                });
                part.att_defs().into_iter().for_each(|attribute| change_attribute(old, attribute));
                old.children.push(Child::Element(rest));
            }
            ("classes" | "valList", mode) => change_list(old, part, mode),
            ("constraintSpec" | "memberOf" | "valItem", _) => change_named(old, part),
            _ => old.children.push(Child::Element(part.clone())),
        }
    }
}

fn change_list(owner: &mut Element, new: &Element, mode: Option<Mode>) {
    let old = owner.elements_mut().find(|old| old.kind() == new.kind());
    match (old, mode) {
        (Some(old), Some(Mode::Change)) if old.mode() != Some(Mode::Delete) => change(old, new),
        (Some(old), _) if mode.is_some() || new.kind() == "classes" => *old = new.clone(),
        // As in the Stylesheets, a list of values without a mode yields to the old one.
        _ => owner.children.push(Child::Element(new.clone())),
    }
}

/// A deleted part stays, marked as such, because it may also hide one that is inherited.
fn change_named(owner: &mut Element, new: &Element) {
    let old =
        owner.elements_mut().find(|old| old.kind() == new.kind() && old.ident() == new.ident());
    match old {
        Some(old) if new.mode() == Some(Mode::Change) => change(old, new),
        Some(old) => *old = new.clone(),
        None => owner.children.push(Child::Element(new.clone())),
    }
}

pub(super) fn is_same_attribute(left: &Element, right: &Element) -> bool {
    left.ident() == right.ident()
        && left.word("ns").unwrap_or_default() == right.word("ns").unwrap_or_default()
}

fn change_attribute(owner: &mut Element, new: &Element) {
    for old in owner.elements_mut() {
        match old.kind() {
            "attList" => change_attribute(old, new),
            "attDef" if !is_same_attribute(old, new) => {}
            "attDef" if new.mode() == Some(Mode::Change) => change(old, new),
            "attDef" => *old = new.clone(),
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
    owner.all(kind).filter(|child| child.mode() != Some(Mode::Delete))
}
