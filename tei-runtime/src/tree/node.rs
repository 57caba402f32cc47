//! Any child of an element, owned or borrowed.

use std::fmt;

use super::reflect::{AnyElement, ElementType};
use super::text::{Comment, EntityReference, ProcessingInstruction, Text};

/// Any child of an element.
///
/// A content enum has a variant for each thing that the schema allows, and holds everything else
/// as `Other(Node)`.
#[derive(Clone)]
#[non_exhaustive]
pub enum Node {
    /// An element. It has its own type even where it does not belong.
    Element(Box<AnyElement>),
    /// Character data.
    Text(Text),
    /// A comment.
    Comment(Comment),
    /// A processing instruction.
    ProcessingInstruction(ProcessingInstruction),
    /// A reference to an entity that could not be resolved.
    EntityReference(EntityReference),
    /// Stands in a required field for which the document has no element. It is not written.
    Missing,
}

/// A borrowed [`Node`].
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeRef<'a> {
    /// An element.
    Element(&'a AnyElement),
    /// Character data.
    Text(&'a Text),
    /// A comment.
    Comment(&'a Comment),
    /// A processing instruction.
    ProcessingInstruction(&'a ProcessingInstruction),
    /// A reference to an entity that could not be resolved.
    EntityReference(&'a EntityReference),
}

impl<'a> NodeRef<'a> {
    /// The element, if it is one.
    #[inline]
    pub fn as_element(self) -> Option<&'a AnyElement> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    /// The text, if it is character data.
    #[inline]
    pub fn as_text(self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// A deep copy.
    pub fn to_node(self) -> Node {
        match self {
            Self::Element(element) => Node::Element(element.to_owned()),
            Self::Text(text) => Node::Text(text.clone()),
            Self::Comment(comment) => Node::Comment(comment.clone()),
            Self::ProcessingInstruction(instruction) => {
                Node::ProcessingInstruction(instruction.clone())
            }
            Self::EntityReference(reference) => Node::EntityReference(reference.clone()),
        }
    }

    /// The characters of anything but an element.
    #[inline]
    pub(crate) fn characters(self) -> Option<&'a Text> {
        match self {
            Self::Element(_) => None,
            Self::Text(text)
            | Self::Comment(Comment(text))
            | Self::ProcessingInstruction(ProcessingInstruction(text))
            | Self::EntityReference(EntityReference(text)) => Some(text),
        }
    }
}

impl Node {
    #[inline]
    pub(crate) fn view(&self) -> Option<NodeRef<'_>> {
        Some(match self {
            Self::Element(element) => NodeRef::Element(&**element),
            Self::Text(text) => NodeRef::Text(text),
            Self::Comment(comment) => NodeRef::Comment(comment),
            Self::ProcessingInstruction(instruction) => NodeRef::ProcessingInstruction(instruction),
            Self::EntityReference(reference) => NodeRef::EntityReference(reference),
            Self::Missing => return None,
        })
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.view() == other.view()
    }
}

impl Eq for Node {}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug::item(self.view(), f)
    }
}

impl fmt::Debug for NodeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug::item(Some(*self), f)
    }
}

impl<T: ElementType> From<T> for Node {
    fn from(element: T) -> Self {
        Self::Element(Box::new(element))
    }
}

macro_rules! node_from {
    ($($from:ty => $variant:ident,)*) => {$(
        impl From<$from> for Node {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

node_from! {
    Box<AnyElement> => Element,
    Text => Text,
    &str => Text,
    String => Text,
    Comment => Comment,
    ProcessingInstruction => ProcessingInstruction,
}

// No element has state that a panic could leave half changed behind a shared reference.
impl std::panic::UnwindSafe for Node {}
impl std::panic::RefUnwindSafe for Node {}
