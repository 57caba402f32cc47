//! One node or atom.

use std::borrow::Cow;
use std::fmt::{Display, UpperExp};
use std::rc::Rc;

use super::binary;
use super::decimal::Decimal;
use super::duration::Duration;
use super::moment::Moment;
use crate::failure::{Result, fail};
use crate::tree::Node;
use crate::types::Type;

/// One node or atom.
#[derive(Clone)]
pub enum Item<'a> {
    /// A node.
    Node(Node<'a>),
    /// A string, a URI, or the untyped text of a node, which becomes whatever it is compared with.
    Text(Type, Cow<'a, str>),
    /// A boolean.
    Boolean(bool),
    /// A decimal, or an integer of any type.
    Exact(Type, Decimal),
    /// An `xs:float`.
    Float(f32),
    /// An `xs:double`.
    Double(f64),
    /// A date or a time.
    Moment(Moment),
    /// A duration.
    Duration(Duration),
    /// An `xs:QName`.
    Name(Rc<QName>),
    /// An `xs:hexBinary` or an `xs:base64Binary`.
    Binary(Type, Rc<[u8]>),
}

/// A name with its namespace.
pub struct QName {
    pub(crate) namespace: String,
    pub(crate) written: String,
}

impl QName {
    /// The prefix, or "", and the local name.
    pub(crate) fn parts(&self) -> (&str, &str) {
        self.written.split_once(':').unwrap_or(("", &self.written))
    }
}

impl<'a> Item<'a> {
    pub(crate) fn string(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(Type::String, text.into())
    }

    pub(crate) fn integer(number: i128) -> Self {
        Self::Exact(Type::Integer, number.into())
    }

    pub(crate) fn count(number: usize) -> Self {
        Self::integer(number as i128)
    }

    /// The type of an atom, or of the atom in a node.
    pub(crate) fn kind(&self) -> Type {
        match self {
            Self::Node(_) => Type::Untyped,
            Self::Text(kind, _) | Self::Exact(kind, _) | Self::Binary(kind, _) => *kind,
            Self::Boolean(_) => Type::Boolean,
            Self::Float(_) => Type::Float,
            Self::Double(_) => Type::Double,
            Self::Moment(moment) => moment.kind,
            Self::Duration(duration) => duration.kind,
            Self::Name(_) => Type::QName,
        }
    }

    /// Itself, or the atom in a node.
    pub(crate) fn atom(&self) -> Self {
        match self {
            Self::Node(node) => Self::Text(node.atom_type(), node.string_value().into()),
            _ => self.clone(),
        }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Self::Text(_, text) = self { Some(text) } else { None }
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Exact(..) | Self::Float(_) | Self::Double(_))
    }

    pub(crate) fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Exact(_, number) => Some(number.to_f64()),
            Self::Float(number) => Some(number.into()),
            Self::Double(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn is_nan(&self) -> bool {
        matches!(self, Self::Float(_) | Self::Double(_))
            && self.as_number().is_some_and(f64::is_nan)
    }

    /// The node that it is.
    #[inline]
    pub fn as_node(&self) -> Result<Node<'a>> {
        match *self {
            Self::Node(node) => Ok(node),
            _ => self.is_not("a node"),
        }
    }

    /// For a message.
    pub(crate) fn quoted(&self) -> String {
        let text: String = self.clone().into_text().chars().take(40).collect();
        format!("\"{}\"", text.escape_debug())
    }

    #[cold]
    pub(crate) fn is_not<T>(&self, wanted: &str) -> Result<T> {
        fail(format!("{} is not {wanted}", self.quoted()))
    }

    /// What `string()` makes of it.
    pub fn into_text(self) -> Cow<'a, str> {
        match self {
            Self::Text(_, text) => text,
            Self::Node(node) => node.string_value().into(),
            Self::Boolean(truth) => if truth { "true" } else { "false" }.into(),
            Self::Exact(_, number) => number.to_string().into(),
            Self::Float(number) => floating(number, (1e-6..1e6).contains(&number.abs())).into(),
            Self::Double(number) => floating(number, (1e-6..1e6).contains(&number.abs())).into(),
            Self::Moment(moment) => moment.to_string().into(),
            Self::Duration(duration) => duration.to_string().into(),
            Self::Name(name) => name.written.clone().into(),
            Self::Binary(kind, bytes) => binary::encode(&bytes, kind).into(),
        }
    }
}

fn floating(number: impl Display + UpperExp, is_plain: bool) -> String {
    match format!("{number:E}") {
        text if text.ends_with("inf") => text.to_uppercase(),
        text if is_plain || matches!(&*text, "NaN" | "0E0" | "-0E0") => number.to_string(),
        text if text.contains('.') => text,
        text => text.replace('E', ".0E"),
    }
}
