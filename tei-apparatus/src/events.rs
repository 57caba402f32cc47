//! A document as one flat list, in which a stretch between any two points is a range.

use std::collections::HashMap;
use std::ops::Range;

use tei_types::prelude::*;
use tei_types::xml::NodeRef;
use tei_types::{AnyElement, Body, Document, TeiHeader};

#[derive(Clone, Copy)]
pub(crate) enum Event<'d> {
    Open(Opening<'d>),
    Close(&'d AnyElement),
    Text(&'d str),
}

#[derive(Clone, Copy)]
pub(crate) struct Opening<'d> {
    pub(crate) element: &'d AnyElement,
    pub(crate) parent: Option<&'d AnyElement>,
    /// The index of the parent.
    pub(crate) parent_index: usize,
    /// The index of its `Close`.
    pub(crate) close: usize,
    /// Whether it is in a body, and not in anything that [`is_aside`].
    pub(crate) is_in_text: bool,
    pub(crate) is_in_header: bool,
}

#[derive(Default)]
pub(crate) struct Events<'d> {
    pub(crate) list: Vec<Event<'d>>,
    /// The outermost `body` elements.
    pub(crate) bodies: Vec<Range<usize>>,
    /// The first body of each `TEI` element.
    pub(crate) documents: Vec<usize>,
    /// Whether a `TEI` element has started since the last body.
    is_new_document: bool,
    by_id: HashMap<&'d str, usize>,
}

/// Whether an element speaks about the text, and is no part of it.
pub(crate) fn is_aside(element: &AnyElement) -> bool {
    is_any!(
        element,
        Note | NoteGrp
            | Wit
            | WitDetail
            | ListApp
            | ListWit
            | Desc
            | FigDesc
            | Fw
            | Index
            | Metamark
            | Interp
            | InterpGrp
            | Span
            | SpanGrp
            | Certainty
    ) || element.is::<tei_types::Div>() && element.attribute("type") == Some("apparatus")
}

impl<'d> Events<'d> {
    pub(crate) fn new(document: &'d Document) -> Self {
        let mut events = Self::default();
        let Some(root) = document.walk().next() else { return events };
        let mut open = vec![(events.open(root, None), root.child_nodes())];
        while let Some((index, children)) = open.last_mut() {
            let index = *index;
            match children.next() {
                Some(NodeRef::Text(text)) => events.list.push(Event::Text(text)),
                Some(NodeRef::Element(child)) => {
                    open.push((events.open(child, Some(index)), child.child_nodes()))
                }
                Some(_) => {}
                None => {
                    open.pop();
                    events.close(index);
                }
            }
        }
        events
    }

    fn open(&mut self, element: &'d AnyElement, parent_index: Option<usize>) -> usize {
        let (index, parent) = (self.list.len(), parent_index.map(|index| self.opening(index)));
        if let Some(id) = element.attribute("xml:id") {
            self.by_id.entry(id).or_insert(index);
        }
        let is_in_header =
            element.is::<TeiHeader>() || parent.is_some_and(|parent| parent.is_in_header);
        let starts_text = element.is::<Body>()
            && !is_in_header
            && self.bodies.last().is_none_or(|body| body.end <= index);
        self.bodies.extend(starts_text.then_some(index..usize::MAX));
        self.is_new_document |= is_any!(element, Tei);
        self.documents
            .extend((starts_text && std::mem::take(&mut self.is_new_document)).then_some(index));
        let is_in_text =
            starts_text || parent.is_some_and(|parent| parent.is_in_text) && !is_aside(element);
        let parent = parent.map(|parent| parent.element);
        self.list.push(Event::Open(Opening {
            element,
            parent,
            parent_index: parent_index.unwrap_or(0),
            close: 0,
            is_in_text,
            is_in_header,
        }));
        index
    }

    fn close(&mut self, index: usize) {
        let opening = Opening { close: self.list.len(), ..self.opening(index) };
        self.list[index] = Event::Open(opening);
        self.list.push(Event::Close(opening.element));
        if let Some(body) = self.bodies.last_mut().filter(|body| body.start == index) {
            body.end = self.list.len();
        }
    }

    pub(crate) fn opening(&self, index: usize) -> Opening<'d> {
        match self.list[index] {
            Event::Open(opening) => opening,
            _ => unreachable!("only the indices of elements are kept"),
        }
    }

    /// Every element with its index.
    pub(crate) fn elements(&self) -> impl Iterator<Item = (usize, Opening<'d>)> {
        self.list.iter().enumerate().filter_map(|(index, event)| match event {
            Event::Open(opening) => Some((index, *opening)),
            _ => None,
        })
    }

    /// The child elements of the element at `index`.
    pub(crate) fn children(&self, index: usize) -> impl Iterator<Item = (usize, &'d AnyElement)> {
        let (mut next, close) = (index + 1, self.opening(index).close);
        std::iter::from_fn(move || {
            next = (next..close).find(|&at| matches!(self.list[at], Event::Open(_)))?;
            let child = self.opening(next);
            Some((std::mem::replace(&mut next, child.close + 1), child.element))
        })
    }

    /// The text among some events that is not inside an `app` that starts there.
    pub(crate) fn base_text(&self, mut range: Range<usize>) -> impl Iterator<Item = &'d str> {
        std::iter::from_fn(move || {
            loop {
                match *self.list.get(range.next()?)? {
                    Event::Text(text) if !text.trim_ascii().is_empty() => return Some(text),
                    Event::Open(opening) if is_any!(opening.element, App) => {
                        range.start = opening.close
                    }
                    _ => {}
                }
            }
        })
    }

    /// What is between the tags of the element at `index`.
    pub(crate) fn inside(&self, index: usize) -> Range<usize> {
        index + 1..self.opening(index).close
    }

    /// The index of an element that has an `xml:id`.
    pub(crate) fn index_of(&self, element: &AnyElement) -> Option<usize> {
        self.by_id.get(element.attribute("xml:id")?).copied()
    }
}
