//! What an expression evaluates to.

use std::borrow::Cow;
use std::ops::Deref;
use std::rc::Rc;

use super::dates::{self, Instant};
use super::tree::NodeId;

/// An error says why an expression has no value.
pub(super) type Result<T> = std::result::Result<T, Box<str>>;

#[cold]
pub(super) fn fail<T>(cause: impl Into<Box<str>>) -> Result<T> {
    Err(cause.into())
}

#[derive(Clone)]
pub(super) enum Item<'a> {
    Node(NodeId),
    /// The text of a node, which becomes whatever it is compared with.
    Untyped(Cow<'a, str>),
    String(Cow<'a, str>),
    Boolean(bool),
    Integer(i64),
    Decimal(f64),
    Double(f64),
    Instant(Instant),
    /// In milliseconds.
    Duration(i64),
}

impl<'a> Item<'a> {
    pub(super) fn as_str(&self) -> Option<&str> {
        match self {
            Self::Untyped(text) | Self::String(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Decimal(number) | Self::Double(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn as_node(&self) -> Result<NodeId> {
        match *self {
            Self::Node(id) => Ok(id),
            _ => self.is_not("a node"),
        }
    }

    pub(super) fn is_not<T>(&self, wanted: &str) -> Result<T> {
        let text: String = self.clone().into_text().chars().take(40).collect();
        fail(format!("\"{}\" is not {wanted}", text.escape_debug()))
    }

    /// An atom as a string.
    pub(super) fn into_text(self) -> Cow<'a, str> {
        match self {
            Self::Untyped(text) | Self::String(text) => text,
            Self::Node(_) => "a node".into(),
            Self::Boolean(truth) => if truth { "true" } else { "false" }.into(),
            Self::Integer(number) => number.to_string().into(),
            Self::Decimal(number) => (number + 0.0).to_string().into(),
            Self::Double(number) => double_text(number).into(),
            Self::Instant(instant) => instant.to_string().into(),
            Self::Duration(millis) => dates::duration_text(millis).into(),
        }
    }
}

fn double_text(number: f64) -> String {
    match number.abs() {
        f64::INFINITY => if number < 0.0 { "-INF" } else { "INF" }.to_owned(),
        size if size.is_nan() || size == 0.0 || (1e-6..1e6).contains(&size) => number.to_string(),
        _ => match format!("{number:E}") {
            text if text.contains('.') => text,
            text => text.replace('E', ".0E"),
        },
    }
}

/// A sequence. The usual ones, of one item or none, are not on the heap.
#[derive(Clone)]
pub(super) enum Value<'a> {
    Short(Option<Item<'a>>),
    Long(Rc<Vec<Item<'a>>>),
}

impl<'a> Value<'a> {
    pub(super) const EMPTY: Self = Self::Short(None);

    pub(super) fn push(&mut self, item: Item<'a>) {
        match self {
            Self::Short(slot) => match slot.take() {
                None => *slot = Some(item),
                Some(first) => *self = Self::Long(Rc::new(vec![first, item])),
            },
            Self::Long(items) => Rc::make_mut(items).push(item),
        }
    }

    /// The item, if there is no more than one.
    pub(super) fn optional(self) -> Result<Option<Item<'a>>> {
        match self {
            Self::Short(item) => Ok(item),
            Self::Long(items) if items.len() < 2 => Ok(items.first().cloned()),
            Self::Long(items) => {
                fail(format!("there are {} items where one is needed", items.len()))
            }
        }
    }

    /// The effective boolean value.
    pub(super) fn truth(&self) -> Result<bool> {
        match &**self {
            [] => Ok(false),
            [Item::Node(_), ..] => Ok(true),
            [Item::Boolean(truth)] => Ok(*truth),
            [Item::Untyped(text) | Item::String(text)] => Ok(!text.is_empty()),
            [item] => match item.as_number() {
                Some(number) => Ok(number != 0.0 && !number.is_nan()),
                None => item.is_not("true or false"),
            },
            _ => fail("a sequence of several values is neither true nor false"),
        }
    }

    /// The nodes in document order, each once.
    pub(super) fn sorted_nodes(&self) -> Result<Vec<NodeId>> {
        let mut ids = Vec::with_capacity(self.len());
        for item in self.iter() {
            ids.push(item.as_node()?);
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    pub(super) fn of_nodes(ids: &[NodeId]) -> Self {
        ids.iter().copied().map(Item::Node).collect()
    }
}

impl<'a> Deref for Value<'a> {
    type Target = [Item<'a>];

    fn deref(&self) -> &[Item<'a>] {
        match self {
            Self::Short(item) => item.as_slice(),
            Self::Long(items) => items,
        }
    }
}

impl<'a> From<Item<'a>> for Value<'a> {
    fn from(item: Item<'a>) -> Self {
        Self::Short(Some(item))
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Item::Boolean(truth).into()
    }
}

impl<'a> FromIterator<Item<'a>> for Value<'a> {
    fn from_iter<I: IntoIterator<Item = Item<'a>>>(items: I) -> Self {
        let mut value = Self::EMPTY;
        for item in items {
            value.push(item);
        }
        value
    }
}
