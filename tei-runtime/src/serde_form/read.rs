//! Reads the serde form. It is written as XML and read leniently, so that children find their
//! fields as they do in a file.

use std::fmt;
use std::str::FromStr;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use tei_xml::ReadOptions;
use tei_xml::chars::{self, Version};

use super::FORMAT;
use crate::tree::attributes::{Origin as AttributeOrigin, Stored};
use crate::tree::document::{Envelope, Origin};
use crate::tree::field::Item;
use crate::tree::reflect::Vocabulary;
use crate::{
    Boxed, Comment, Element, ElementType, EntityReference, GenericElement, Node,
    ProcessingInstruction, Text, write,
};

/// A node whose namespace may still be its parent's, which can come after it in a map.
enum Raw {
    Leaf(Node),
    Element(Box<RawElement>),
}

#[derive(Default)]
struct RawElement {
    name: String,
    namespace: Option<String>,
    prefixes: Pairs,
    attributes: Pairs,
    content: Vec<Raw>,
}

impl Raw {
    fn into_node(self, outer: &str) -> Node {
        let raw = match self {
            Self::Leaf(node) => return node,
            Self::Element(raw) => *raw,
        };
        let namespace = raw.namespace.as_deref().unwrap_or(outer);
        let mut element = GenericElement::new(namespace, &raw.name);
        element.content = raw.content.into_iter().map(|raw| raw.into_node(namespace)).collect();
        raw.attributes.0.iter().for_each(|(name, value)| element.set_attribute(name, value));
        for (prefix, uri) in raw.prefixes.0 {
            let (key, origin) = (format!("xmlns:{prefix}").into(), AttributeOrigin::Inherited);
            element.__base_mut().stored_mut().push(Stored { key, value: uri.into(), origin });
        }
        element.into()
    }
}

/// A map in its own order.
#[derive(Default)]
struct Pairs(Vec<(String, String)>);

impl<'de> Visitor<'de> for Pairs {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of strings")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(pair) = map.next_entry()? {
            self.0.push(pair);
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Pairs {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

/// Reads a node that has this many ancestors.
struct NodeAt(usize);
/// Reads a list of such nodes.
struct ContentAt(usize);

impl<'de> DeserializeSeed<'de> for NodeAt {
    type Value = Raw;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Raw, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for NodeAt {
    type Value = Raw;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, or a map with `name`, `comment`, `instruction` or `entity`")
    }

    fn visit_unit<E: Error>(self) -> Result<Raw, E> {
        Ok(Raw::Leaf(Node::Missing))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Raw, E> {
        Ok(Raw::Leaf(text.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Raw, A::Error> {
        const KEYS: &[&str] = &["name", "namespace", "prefixes", "attributes", "content"];
        let (mut element, mut leaf, mut seen) = (RawElement::default(), None, Vec::new());
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                _ if seen.contains(&key) => return Err(twice(&key)),
                "name" => element.name = map.next_value()?,
                "namespace" => element.namespace = Some(map.next_value()?),
                "prefixes" => element.prefixes = map.next_value()?,
                "attributes" => element.attributes = map.next_value()?,
                "content" => element.content = map.next_value_seed(ContentAt(self.0 + 1))?,
                "comment" | "instruction" | "entity" => {
                    leaf = Some(markup(&key, map.next_value()?)?)
                }
                _ => return Err(Error::unknown_field(&key, KEYS)),
            }
            seen.push(key);
        }
        match leaf {
            Some(leaf) if seen.len() == 1 => Ok(Raw::Leaf(leaf)),
            Some(_) => Err(Error::custom("a comment, instruction or entity has only one key")),
            None if element.name.is_empty() => Err(Error::missing_field("name")),
            None => {
                element.prefixes.0.iter().try_for_each(|(prefix, _)| name(prefix))?;
                Ok(Raw::Element(Box::new(element)))
            }
        }
    }
}

fn twice<E: Error>(key: &str) -> E {
    E::custom(format!("the key `{key}` is given twice"))
}

fn name<E: Error>(text: &str) -> Result<(), E> {
    if chars::is_nc_name(text) { Ok(()) } else { Err(E::custom(format!("`{text}` is not a name"))) }
}

fn markup<E: Error>(key: &str, text: String) -> Result<Node, E> {
    Ok(match key {
        "comment" => Node::Comment(Comment(text.into())),
        "instruction" => Node::ProcessingInstruction(ProcessingInstruction(text.into())),
        _ => name(&text).map(|()| Node::EntityReference(EntityReference(text.into())))?,
    })
}

impl<'de> DeserializeSeed<'de> for ContentAt {
    type Value = Vec<Raw>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Raw>, D::Error> {
        let limit = ReadOptions::new().limits().max_depth;
        if self.0 > limit {
            let message = format!("elements nest deeper than the depth limit of {limit}");
            return Err(Error::custom(message));
        }
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for ContentAt {
    type Value = Vec<Raw>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of nodes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<Raw>, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(NodeAt(self.0)).transpose()).collect()
    }
}

/// The message without its position, which is in a text that the caller never sees.
fn refusal<E: Error>(error: crate::Error) -> E {
    E::custom(error.diagnostics().last().map_or("", |last| last.message()))
}

fn written<E: Error>(node: &Node, namespace: &str, version: Version) -> Result<String, E> {
    let root = node.view().ok_or_else(|| E::custom("expected an element"))?;
    write::for_reading(root, namespace, version).map_err(E::custom)
}

/// Reads an element or an enum of elements, which is called `name`.
pub fn deserialize_item<'de, T: Item, D: Deserializer<'de>>(
    deserializer: D,
    vocabulary: Option<&'static Vocabulary>,
    name: &str,
) -> Result<T, D::Error> {
    let namespace = vocabulary.map_or("", |vocabulary| vocabulary.namespace);
    let mut node = NodeAt(0).deserialize(deserializer)?.into_node(namespace);
    if let (Node::Element(_), Some(vocabulary)) = (&node, vocabulary) {
        let text = written(&node, namespace, Version::V10)?;
        node = Node::Element(vocabulary.read_fragment(&text, None).map_err(refusal)?.0);
    }
    T::__from_node(node, true).map_err(|node| match node {
        Node::Element(found) => Error::custom(format!("`{}` is no `{name}`", found.local_name())),
        _ => Error::custom(format!("expected an element that is a `{name}`")),
    })
}

impl<'de, T: ElementType> Deserialize<'de> for Boxed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let vocabulary = T::__VOCABULARY.map(|vocabulary| vocabulary());
        deserialize_item(deserializer, vocabulary, std::any::type_name::<T>())
    }
}

impl<'de> Deserialize<'de> for GenericElement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize_item(deserializer, None, "GenericElement")
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::new)
    }
}

/// Reads a datatype, and checks it.
pub fn deserialize_value<'de, T: FromStr<Err: fmt::Display>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(Error::custom)
}

struct DocumentOf(&'static Vocabulary);

impl<'de> Visitor<'de> for DocumentOf {
    type Value = (Node, Envelope);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map with `format` and `root`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut format, mut prolog, mut root, mut epilog) = (None, None, None, None);
        while let Some(key) = map.next_key::<String>()? {
            let is_repeated = match key.as_str() {
                "format" => format.replace(map.next_value::<u64>()?).is_some(),
                "prolog" => prolog.replace(map.next_value::<String>()?).is_some(),
                "root" => root.replace(map.next_value_seed(NodeAt(0))?).is_some(),
                "epilog" => epilog.replace(map.next_value::<String>()?).is_some(),
                _ => {
                    return Err(Error::unknown_field(
                        &key,
                        &["format", "prolog", "root", "epilog"],
                    ));
                }
            };
            if is_repeated {
                return Err(twice(&key));
            }
            if let Some(other) = format.filter(|&found| found != FORMAT) {
                let message = format!("this release reads format {FORMAT}, not format {other}");
                return Err(Error::custom(message));
            }
        }
        format.ok_or_else(|| Error::missing_field("format"))?;
        let root = root.ok_or_else(|| Error::missing_field("root"))?.into_node(self.0.namespace);
        let prolog = prolog.as_deref().unwrap_or(Envelope::NEW.0);
        let root = written(&root, "", tei_xml::declared_version(prolog))?;
        let text = [prolog, &root, epilog.as_deref().unwrap_or(Envelope::NEW.1)].concat();
        let (root, envelope, _) =
            self.0.read(Origin::Text(&text), &ReadOptions::new()).map_err(refusal)?;
        if envelope.around_root().0 != prolog {
            return Err(Error::custom("the prolog must end where the root element starts"));
        }
        Ok((root, envelope))
    }
}

/// Reads a document.
pub fn deserialize_document<'de, D: Deserializer<'de>>(
    deserializer: D,
    vocabulary: &'static Vocabulary,
) -> Result<(Node, Envelope), D::Error> {
    deserializer.deserialize_map(DocumentOf(vocabulary))
}
