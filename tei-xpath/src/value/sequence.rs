//! Sequences of items.

use std::ops::Deref;
use std::rc::Rc;

use super::item::Item;
use crate::failure::{Result, fail};
use crate::tree::Node;

/// A sequence. The usual ones, of one item or none, are not on the heap.
#[derive(Clone)]
pub enum Value<'a> {
    /// One item, or none.
    Short(Option<Item<'a>>),
    /// Any number.
    Long(Rc<Vec<Item<'a>>>),
}

impl<'a> Value<'a> {
    pub(crate) const EMPTY: Self = Self::Short(None);

    pub(crate) fn push(&mut self, item: Item<'a>) {
        match self {
            Self::Short(slot) => match slot.take() {
                None => *slot = Some(item),
                Some(first) => *self = Self::Long(Rc::new(vec![first, item])),
            },
            Self::Long(items) => Rc::make_mut(items).push(item),
        }
    }

    /// The item, if there is no more than one.
    pub fn optional(self) -> Result<Option<Item<'a>>> {
        match self {
            Self::Short(item) => Ok(item),
            Self::Long(items) if items.len() < 2 => Ok(items.first().cloned()),
            Self::Long(items) => {
                fail(format!("there are {} items where one is needed", items.len()))
            }
        }
    }

    /// The effective boolean value.
    pub fn truth(&self) -> Result<bool> {
        match &**self {
            [] => Ok(false),
            [Item::Node(_), ..] => Ok(true),
            [Item::Boolean(truth)] => Ok(*truth),
            [Item::Text(_, text)] => Ok(!text.is_empty()),
            [Item::Exact(_, number)] => Ok(number.sign() != 0),
            [item] => match item.as_number() {
                Some(number) => Ok(number != 0.0 && !number.is_nan()),
                None => item.is_not("true or false"),
            },
            _ => fail("a sequence of several values is neither true nor false"),
        }
    }

    /// The nodes in document order, each once.
    pub fn sorted_nodes(&self) -> Result<Vec<Node<'a>>> {
        let mut nodes = Vec::with_capacity(self.len());
        for item in self.iter() {
            nodes.push(item.as_node()?);
        }
        Ok(in_order(nodes))
    }

    pub(crate) fn of_nodes(nodes: &[Node<'a>]) -> Self {
        match nodes {
            [] | [_] => Self::Short(nodes.first().copied().map(Item::Node)),
            _ => Self::Long(Rc::new(nodes.iter().copied().map(Item::Node).collect())),
        }
    }
}

/// Nodes in document order, each once.
pub(crate) fn in_order(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    if !nodes.is_sorted_by(|a, b| a < b) {
        nodes.sort_unstable();
        nodes.dedup();
    }
    nodes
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
