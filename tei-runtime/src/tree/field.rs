//! The fields of elements, and what they hold.
//!
//! A debug build compiles each generic function that is called here once for each of hundreds of
//! types. Hence `match` where `?` or a combinator would do.

#![allow(
    clippy::question_mark,
    clippy::manual_map,
    clippy::redundant_pattern_matching,
    reason = "see above"
)]

use std::any::{Any, TypeId};

use super::node::{Node, NodeRef};
use super::reflect::{AnyElement, ElementType, wrong_type};

/// What a field holds one, at most one, or several of: an element, or an enum of them.
pub trait Item: Into<Node> + 'static {
    /// The node; none for [`Node::Missing`].
    fn __view(&self) -> Option<NodeRef<'_>>;
    /// The element, if it is one.
    fn __element_mut(&mut self) -> Option<&mut AnyElement>;
    /// Takes `node` if the type has a place for it. With `force`, `Other` is such a place.
    fn __from_node(node: Node, force: bool) -> Result<Self, Node>;
    /// What a required field holds while it has no child.
    fn __stand_in() -> Self {
        super::content::member(Node::Missing)
    }
}

impl<T: ElementType> Item for T {
    fn __view(&self) -> Option<NodeRef<'_>> {
        Some(NodeRef::Element(self))
    }

    fn __element_mut(&mut self) -> Option<&mut AnyElement> {
        Some(self)
    }

    fn __from_node(node: Node, _: bool) -> Result<Self, Node> {
        let mut element: Box<dyn Any> = match element_of_type(node, TypeId::of::<T>()) {
            Ok(element) => element,
            Err(node) => return Err(node),
        };
        let Some(element) = element.downcast_mut() else { wrong_type() };
        Ok(std::mem::replace(element, T::__blank()))
    }

    fn __stand_in() -> Self {
        T::__blank()
    }
}

pub(super) fn element_of_type(node: Node, wanted: TypeId) -> Result<Box<AnyElement>, Node> {
    match node {
        Node::Element(element) if (&*element as &dyn Any).type_id() == wanted => Ok(element),
        other => Err(other),
    }
}

/// How many items a field takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// `T`
    One,
    /// `Option<T>`
    Optional,
    /// `Vec<T>`
    Many,
}

/// A field of an element.
pub trait Field {
    /// How many items it takes, and how many it has.
    fn size(&self) -> (Count, usize);
    /// An item; none where it stands for something missing.
    fn get(&self, index: usize) -> Option<NodeRef<'_>>;
    /// An item that is an element.
    fn get_mut(&mut self, index: usize) -> Option<&mut AnyElement>;
    /// Adds `node` if there is room and a place for it, and makes room for `more` after it.
    fn put(&mut self, node: Node, force: bool, more: usize) -> Result<(), Node>;
    /// Takes the last item out. A required field gets a stand-in.
    fn pop(&mut self) -> Option<Node>;
}

#[inline]
fn present(node: Option<NodeRef<'_>>) -> Option<NodeRef<'_>> {
    node.filter(|node| !node.as_element().is_some_and(AnyElement::is_absent))
}

impl<T: Item> Field for T {
    fn size(&self) -> (Count, usize) {
        (Count::One, 1)
    }

    fn get(&self, _: usize) -> Option<NodeRef<'_>> {
        present(self.__view())
    }

    fn get_mut(&mut self, _: usize) -> Option<&mut AnyElement> {
        self.__element_mut()
    }

    fn put(&mut self, node: Node, force: bool, _: usize) -> Result<(), Node> {
        if self.get(0).is_some() {
            return Err(node);
        }
        *self = match T::__from_node(node, force) {
            Ok(item) => item,
            Err(node) => return Err(node),
        };
        Ok(())
    }

    fn pop(&mut self) -> Option<Node> {
        Some(std::mem::replace(self, T::__stand_in()).into())
    }
}

impl<T: Item> Field for Option<T> {
    fn size(&self) -> (Count, usize) {
        (Count::Optional, if let Some(_) = self { 1 } else { 0 })
    }

    fn get(&self, _: usize) -> Option<NodeRef<'_>> {
        if let Some(item) = self { item.__view() } else { None }
    }

    fn get_mut(&mut self, _: usize) -> Option<&mut AnyElement> {
        if let Some(item) = self { item.__element_mut() } else { None }
    }

    fn put(&mut self, node: Node, force: bool, _: usize) -> Result<(), Node> {
        let None = self else { return Err(node) };
        *self = match T::__from_node(node, force) {
            Ok(item) => Some(item),
            Err(node) => return Err(node),
        };
        Ok(())
    }

    fn pop(&mut self) -> Option<Node> {
        if let Some(item) = self.take() { Some(item.into()) } else { None }
    }
}

impl<T: Item> Field for Vec<T> {
    fn size(&self) -> (Count, usize) {
        (Count::Many, self.len())
    }

    fn get(&self, index: usize) -> Option<NodeRef<'_>> {
        self.as_slice()[index].__view()
    }

    fn get_mut(&mut self, index: usize) -> Option<&mut AnyElement> {
        self.as_mut_slice()[index].__element_mut()
    }

    fn put(&mut self, node: Node, force: bool, more: usize) -> Result<(), Node> {
        let item = match T::__from_node(node, force) {
            Ok(item) => item,
            Err(node) => return Err(node),
        };
        if let 0 = self.len() {
            *self = Vec::with_capacity(1 + more);
        }
        self.push(item);
        Ok(())
    }

    fn pop(&mut self) -> Option<Node> {
        if let Some(item) = Vec::pop(self) { Some(item.into()) } else { None }
    }
}
