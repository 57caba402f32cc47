//! Writes the serde form, which `docs/serde.md` describes.

use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use tei_xml::ReadOptions;

use super::FORMAT;
use crate::tree::document::Envelope;
use crate::tree::spacing::{Space, Spacing};
use crate::{AnyElement, Boxed, Element, GenericElement, Node, NodeRef, Text};

/// A node, with the namespace of its parent and its depth.
enum Child<'a> {
    Node(NodeRef<'a>, Option<&'a str>, usize),
    Space(String),
}

/// The children, with the white space that tags keep as their own.
fn content(element: &AnyElement, depth: usize) -> Vec<Child<'_>> {
    let space = |space: Space<'_>| {
        let mut text = String::new();
        space.push_to(&mut text);
        (!text.is_empty()).then_some(Child::Space(text))
    };
    let (mut spacing, mut children) = (Spacing::new(element), Vec::new());
    for node in element.all_nodes() {
        children.extend(space(spacing.before(node)));
        if element.allows_text() || !matches!(node, NodeRef::Text(text) if text.is_nothing()) {
            children.push(Child::Node(node, Some(element.namespace_uri()), depth + 1));
        }
    }
    children.extend(space(Space::closing(element.__base())));
    children
}

struct Pairs<'a>(Vec<(&'a str, &'a str)>);

impl Serialize for Pairs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

fn element<S: Serializer>(
    element: &AnyElement,
    outer: Option<&str>,
    depth: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if depth == ReadOptions::new().limits().max_depth {
        return Err(Error::custom(format!("elements nest deeper than the limit of {depth}")));
    }
    let namespace = Some(element.namespace_uri()).filter(|&own| Some(own) != outer);
    let stored = element.__base().stored().unwrap_or_default().iter();
    let prefixes = stored.filter_map(|stored| Some((stored.declared_prefix()?, &*stored.value)));
    let prefixes = prefixes.filter(|(prefix, uri)| !prefix.is_empty() && !uri.is_empty());
    let maps = [("prefixes", prefixes.collect()), ("attributes", element.attributes().collect())];
    let maps = maps.map(|(key, pairs)| (key, Pairs(pairs)));
    let maps: Vec<_> = maps.iter().filter(|(_, pairs)| !pairs.0.is_empty()).collect();
    let content = Some(content(element, depth)).filter(|content| !content.is_empty());

    let length = 1 + namespace.iter().len() + maps.len() + content.iter().len();
    let mut map = serializer.serialize_map(Some(length))?;
    map.serialize_entry("name", element.local_name())?;
    namespace.iter().try_for_each(|namespace| map.serialize_entry("namespace", namespace))?;
    maps.iter().try_for_each(|(key, pairs)| map.serialize_entry(key, pairs))?;
    content.iter().try_for_each(|content| map.serialize_entry("content", content))?;
    map.end()
}

impl Serialize for Child<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (key, text) = match self {
            Self::Space(text) => return serializer.serialize_str(text),
            Self::Node(NodeRef::Text(text), ..) => return serializer.serialize_str(text),
            Self::Node(NodeRef::Element(own), outer, depth) => {
                return element(*own, *outer, *depth, serializer);
            }
            Self::Node(NodeRef::Comment(comment), ..) => ("comment", &comment.0),
            Self::Node(NodeRef::ProcessingInstruction(found), ..) => ("instruction", &found.0),
            Self::Node(NodeRef::EntityReference(reference), ..) => ("entity", &reference.0),
        };
        serializer.collect_map([(key, text.as_str())])
    }
}

macro_rules! serialize {
    ($([$($generic:tt)?] $type:ty: |$this:ident| $value:expr;)*) => {$(
        impl<$($generic)?> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                $value.serialize(serializer)
            }
        }
    )*};
}

serialize! {
    [] NodeRef<'_>: |node| Child::Node(*node, None, 0);
    [] Node: |node| node.view();
    [] Text: |text| text.as_str();
    [] AnyElement: |element| NodeRef::Element(element);
    [] GenericElement: |element| NodeRef::Element(element);
    [T] Boxed<T>: |boxed| boxed.__element;
}

/// Writes a document.
pub fn serialize_document<S: Serializer>(
    root: Option<NodeRef<'_>>,
    envelope: &Envelope,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let root = root.and_then(NodeRef::as_element);
    let root = root.ok_or_else(|| Error::custom("the root of a document must be an element"))?;
    let (prolog, epilog) = envelope.around_root();
    let mut map = serializer.serialize_map(Some(4))?;
    map.serialize_entry("format", &FORMAT)?;
    map.serialize_entry("prolog", prolog)?;
    map.serialize_entry("root", root)?;
    map.serialize_entry("epilog", epilog)?;
    map.end()
}
