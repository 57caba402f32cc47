//! Finds elements by `xml:id`.

use std::collections::HashMap;

use super::element::Element;
use super::reflect::AnyElement;
use super::walk::Walk;
use crate::xml::{chars, percent_decoded};

/// The elements of a document by `xml:id`. Of two with one ID, it has the first.
#[derive(Clone, Debug)]
pub struct IdIndex<'a>(HashMap<&'a str, &'a AnyElement>);

impl<'a> IdIndex<'a> {
    pub(crate) fn new(walk: Walk<'a>) -> Self {
        let mut index = HashMap::new();
        for element in walk {
            if let Some(id) = id_of(element) {
                index.entry(id).or_insert(element);
            }
        }
        Self(index)
    }

    /// The element with this ID.
    pub fn get(&self, id: &str) -> Option<&'a AnyElement> {
        self.0.get(id).copied()
    }

    /// The element that a pointer of the form `#id` names. Other pointers give `None`.
    pub fn resolve(&self, pointer: impl AsRef<str>) -> Option<&'a AnyElement> {
        self.get(&pointer_target(pointer.as_ref())?)
    }
}

pub(crate) fn id_of(element: &AnyElement) -> Option<&str> {
    element.attribute("xml:id").map(chars::trim)
}

pub(crate) fn pointer_target(pointer: &str) -> Option<String> {
    chars::trim(pointer).strip_prefix('#').map(percent_decoded)
}
