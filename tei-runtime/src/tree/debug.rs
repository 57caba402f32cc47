//! Prints elements as their structs, with attributes as `@name` and without empty fields.

use std::fmt::{self, Debug, Formatter};

use super::element::Element;
use super::field::{Count, Field};
use super::node::NodeRef;
use super::reflect::AnyElement;
use crate::GenericElement;

/// Deeper elements are abridged: `{:#?}` takes stack and time for each level.
const MAX_DEPTH: usize = 64;

struct Nested<T>(T, usize);

impl Debug for Nested<&AnyElement> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(element, depth) = *self;
        let layout = element.layout();
        let mut out = f.debug_struct(layout.name);
        if depth == MAX_DEPTH {
            return out.finish_non_exhaustive();
        }
        if element.is::<GenericElement>() {
            out.field("namespace", &element.namespace_uri()).field("name", &element.local_name());
        }
        for (name, value) in element.attributes() {
            out.field(&format!("@{name}"), &value);
        }
        for (index, (name, _)) in layout.fields.iter().enumerate() {
            if let Some(field) = element.field(index).filter(|field| field.size().1 > 0) {
                out.field(name, &Nested(field, depth + 1));
            }
        }
        let extras: Vec<_> = element.extras().map(|node| Nested(Some(node), depth + 1)).collect();
        if !extras.is_empty() {
            out.field("extras", &extras);
        }
        out.finish()
    }
}

impl Debug for Nested<&dyn Field> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let item = |index| Nested(self.0.get(index), self.1);
        match self.0.size() {
            (Count::Many, length) => f.debug_list().entries((0..length).map(item)).finish(),
            _ => item(0).fmt(f),
        }
    }
}

impl Debug for Nested<Option<NodeRef<'_>>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(NodeRef::Element(element)) => Nested(element, self.1).fmt(f),
            Some(NodeRef::Text(text)) => text.fmt(f),
            Some(NodeRef::Comment(comment)) => comment.fmt(f),
            Some(NodeRef::ProcessingInstruction(instruction)) => instruction.fmt(f),
            Some(NodeRef::EntityReference(reference)) => reference.fmt(f),
            None => f.write_str("Missing"),
        }
    }
}

impl Debug for AnyElement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Nested(self, 0).fmt(f)
    }
}

/// Prints the item of an enum as what it holds.
pub fn item(node: Option<NodeRef<'_>>, f: &mut Formatter<'_>) -> fmt::Result {
    Nested(node, 0).fmt(f)
}
