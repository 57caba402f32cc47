//! The children of an element in document order.

use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::{fmt, vec};

use tei_xml::chars;

use super::element::Element;
use super::field::Item;
use super::node::NodeRef;
use super::order::{Holder, Place};
use super::reflect::{AnyElement, ElementType};

/// Every child, with the white space that was kept as a node.
#[derive(Clone)]
pub(crate) struct AllNodes<'a> {
    element: &'a AnyElement,
    order: Order,
}

// It holds no `&dyn Field`, which is not `Send`.
#[derive(Clone)]
enum Order {
    /// Field after field, as nearly always.
    Fields {
        field: usize,
        index: usize,
        length: usize,
    },
    Merged(vec::IntoIter<Place>),
}

impl<'a> Iterator for AllNodes<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        match &mut self.order {
            Order::Fields { field, index, length } => loop {
                let held = if *index < *length {
                    self.element.field(*field - 1)?
                } else {
                    let next = self.element.field(*field)?;
                    (*field, *index, *length) = (*field + 1, 0, next.size().1);
                    if *length == 0 {
                        continue;
                    }
                    next
                };
                *index += 1;
                if let Some(node) = held.get(*index - 1) {
                    return Some(node);
                }
            },
            Order::Merged(places) => places.find_map(|place| self.element.child_at(place)),
        }
    }
}

impl AnyElement {
    #[inline]
    pub(crate) fn all_nodes(&self) -> AllNodes<'_> {
        let order = match self.irregular_order() {
            Some(places) => Order::Merged(places.into_iter()),
            None => Order::Fields { field: 0, index: 0, length: 0 },
        };
        AllNodes { element: self, order }
    }

    pub(super) fn element_at(&mut self, place: Place) -> Option<&mut AnyElement> {
        self.child_at(place)?;
        match place {
            (Holder::Extras, index) => self.__base_mut().rare_mut().extras[index].1.__element_mut(),
            (Holder::Field(field), index) => self.field_mut(field)?.get_mut(index),
        }
    }

    /// Calls `visit` with each child element, in document order, until it breaks.
    pub(crate) fn try_each_child_mut(
        &mut self,
        visit: &mut dyn FnMut(&mut AnyElement) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for place in self.places() {
            if let Some(child) = self.element_at(place) {
                visit(child)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Calls `visit` with each child element, in document order.
    pub(crate) fn each_child_mut(&mut self, visit: &mut dyn FnMut(&mut AnyElement)) {
        for place in self.places() {
            if let Some(child) = self.element_at(place) {
                visit(child);
            }
        }
    }

    /// The first child element that `wanted` accepts.
    pub(crate) fn find_child_mut(&mut self, wanted: Test) -> Option<&mut AnyElement> {
        let element = |place| self.child_at(place)?.as_element();
        let place = self.places().into_iter().find(|&place| element(place).is_some_and(wanted))?;
        self.element_at(place)
    }
}

/// Picks some elements, such as those of one type.
pub(crate) type Test = fn(&AnyElement) -> bool;

pub(crate) fn is_blank_text(node: NodeRef<'_>) -> bool {
    node.as_text().is_some_and(chars::is_blank)
}

/// The children of an element in document order. Returned by
/// [`Element::child_nodes`](crate::Element::child_nodes).
#[derive(Clone)]
pub struct ChildNodes<'a> {
    all: AllNodes<'a>,
    mixed: bool,
}

impl<'a> ChildNodes<'a> {
    pub(crate) fn new(element: &'a AnyElement) -> Self {
        Self { all: element.all_nodes(), mixed: element.layout().mixed }
    }
}

impl<'a> Iterator for ChildNodes<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        self.all.find(|node| self.mixed || !is_blank_text(*node))
    }
}

impl fmt::Debug for ChildNodes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The child elements of an element in document order. Returned by
/// [`Element::children`](crate::Element::children).
#[derive(Clone)]
pub struct Children<'a>(pub(crate) AllNodes<'a>);

impl<'a> Iterator for Children<'a> {
    type Item = &'a AnyElement;

    #[inline]
    fn next(&mut self) -> Option<&'a AnyElement> {
        self.0.find_map(NodeRef::as_element)
    }
}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The children of type `T` in document order. Returned by
/// [`Element::children_of`](crate::Element::children_of).
pub struct ChildrenOf<'a, T> {
    children: Option<Children<'a>>,
    wanted: PhantomData<fn() -> T>,
}

/// The children of type `T` of an element, if there is one.
pub fn children_of<T>(parent: Option<&AnyElement>) -> ChildrenOf<'_, T> {
    ChildrenOf { children: parent.map(Element::children), wanted: PhantomData }
}

impl<'a, T: ElementType> Iterator for ChildrenOf<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.children.as_mut()?.find_map(Element::downcast_ref)
    }
}

impl<T> Clone for ChildrenOf<'_, T> {
    fn clone(&self) -> Self {
        Self { children: self.children.clone(), wanted: PhantomData }
    }
}

impl<T: ElementType> fmt::Debug for ChildrenOf<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone().map(Element::as_any_element)).finish()
    }
}
