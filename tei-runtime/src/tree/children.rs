//! The children of an element in document order.

use std::{fmt, vec};

use super::base::Rare;
use super::element::Element;
use super::node::NodeRef;
use super::ranks;
use super::reflect::{AnyElement, Field};
use crate::xml::chars;

/// Where a child is held: in the extras, or in the field of this index.
#[derive(Clone, Copy)]
enum Holder {
    Extras,
    Field(usize),
}

/// Every child, with the white space that was kept as a node.
#[derive(Clone)]
pub(crate) struct AllNodes<'a> {
    element: &'a AnyElement,
    order: Order<'a>,
}

#[derive(Clone)]
enum Order<'a> {
    /// Field after field, as nearly always.
    Fields {
        next_field: usize,
        field: Option<&'a dyn Field>,
        index: usize,
        length: usize,
    },
    Merged(vec::IntoIter<(Holder, usize)>),
}

impl<'a> Iterator for AllNodes<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        match &mut self.order {
            Order::Fields { next_field, field, index, length } => loop {
                if *index < *length {
                    *index += 1;
                    if let Some(node) = (*field)?.get(*index - 1) {
                        return Some(node);
                    }
                } else {
                    let next = self.element.field(*next_field)?;
                    (*next_field, *field, *index, *length) =
                        (*next_field + 1, Some(next), 0, next.size().1);
                }
            },
            Order::Merged(places) => places.find_map(|place| self.element.child(place)),
        }
    }
}

impl AnyElement {
    #[inline]
    pub(crate) fn all_nodes(&self) -> AllNodes<'_> {
        let order = match self.irregular() {
            Some(rare) => Order::Merged(self.merged_order(rare).into_iter()),
            None => Order::Fields { next_field: 0, field: None, index: 0, length: 0 },
        };
        AllNodes { element: self, order }
    }

    #[inline]
    fn irregular(&self) -> Option<&Rare> {
        self.__base().rare.as_deref().filter(|rare| rare.disordered || !rare.extras.is_empty())
    }

    fn child(&self, (holder, index): (Holder, usize)) -> Option<NodeRef<'_>> {
        match holder {
            Holder::Extras => self.__base().extras()[index].1.view(),
            Holder::Field(field) => self.field(field)?.get(index),
        }
    }

    fn field_places(&self) -> impl Iterator<Item = impl Iterator<Item = (Holder, usize)>> {
        let lengths = (0..).map_while(|index| Some((index, self.field(index)?.size().1)));
        lengths.map(|(field, length)| (0..length).map(move |index| (Holder::Field(field), index)))
    }

    /// Weaves the fields and the extras together as they were read. Each keeps its own order.
    fn merged_order(&self, rare: &Rare) -> Vec<(Holder, usize)> {
        let rank_of = |&place: &(Holder, usize)| {
            let base = self.child(place)?.as_element()?.__base();
            (base.source.is_some() && rare.starts.get(base.rank as usize) == Some(&base.start))
                .then_some(base.rank)
        };
        let mut ranked: Vec<(u32, (Holder, usize))> = Vec::new();
        if rare.disordered {
            let mut highest = 0;
            for places in self.field_places() {
                let places: Vec<_> = places.collect();
                let own: Vec<_> = places.iter().map(rank_of).collect();
                let first = own.iter().flatten().min().copied().unwrap_or(highest);
                ranked.extend(ranks::rising(own, first, 0, &|_| false).into_iter().zip(places));
                highest = highest.max(ranked.last().map_or(0, |(rank, _)| *rank));
            }
        } else {
            let places: Vec<_> = self.field_places().flatten().collect();
            let was_child = |rank: u32| {
                rare.starts.get(rank as usize).is_some_and(|&start| start != u32::MAX)
                    && rare.extras.binary_search_by_key(&rank, |(rank, _)| *rank).is_err()
            };
            ranked.extend(
                ranks::rising(
                    places.iter().map(rank_of).collect(),
                    0,
                    rare.starts.len() as u32,
                    &was_child,
                )
                .into_iter()
                .zip(places),
            );
        }
        ranked.extend(
            rare.extras
                .iter()
                .enumerate()
                .map(|(index, (rank, _))| (*rank, (Holder::Extras, index))),
        );
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, place)| place).collect()
    }

    /// Calls `visit` with each child element, in document order.
    pub(crate) fn each_child_mut(&mut self, visit: &mut dyn FnMut(&mut AnyElement)) {
        let places = match self.irregular() {
            Some(rare) => self.merged_order(rare),
            None => self.field_places().flatten().collect(),
        };
        for place in places {
            let child = match place {
                _ if self.child(place).is_none() => None,
                (Holder::Extras, index) => super::reflect::Item::__element_mut(
                    &mut self.__base_mut().rare_mut().extras[index].1,
                ),
                (Holder::Field(field), index) => {
                    self.field_mut(field).and_then(|field| field.get_mut(index))
                }
            };
            if let Some(child) = child {
                visit(child);
            }
        }
    }
}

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
