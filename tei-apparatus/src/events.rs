//! A document as one flat list, in which a stretch between any two points is a range.

use std::collections::HashMap;
use std::ops::Range;

use tei_types::prelude::*;
use tei_types::xml::NodeRef;
use tei_types::{AnyElement, Body, Document};

use crate::markup::{is_aside, is_authors_note, is_blank, is_block, is_division, is_division_of};

#[derive(Clone, Copy)]
pub(crate) enum Event<'d> {
    Open(Opening<'d>),
    /// The end of the element that opens at this index.
    Close(usize),
    Text(&'d str),
}

/// The part of a document that an element is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Zone {
    Text,
    AuthorsNote,
    /// A translation or a commentary beside an edition.
    Companion,
    /// The editor's notes and lists, and what is outside the body.
    Apart,
    Header,
}

#[derive(Clone, Copy)]
pub(crate) struct Opening<'d> {
    pub(crate) element: &'d AnyElement,
    /// The index of its parent. The root is its own.
    pub(crate) parent: usize,
    /// The index of its `Close`.
    pub(crate) close: usize,
    pub(crate) zone: Zone,
    /// It interrupts the text that it stands in.
    pub(crate) is_aside: bool,
    pub(crate) is_block: bool,
    pub(crate) is_in_entry: bool,
}

#[derive(Default)]
pub(crate) struct Events<'d> {
    pub(crate) list: Vec<Event<'d>>,
    /// The outermost `body` elements, or the root if there are none.
    pub(crate) bodies: Vec<Range<usize>>,
    /// The index of each `TEI` element.
    documents: Vec<usize>,
    by_id: HashMap<&'d str, usize>,
}

impl<'d> Events<'d> {
    pub(crate) fn new(document: &'d Document) -> Self {
        let mut events = Self::default();
        let Some(root) = document.walk().next() else { return events };
        let has_body = document.descendants::<Body>().next().is_some();
        let zone = if has_body || is_aside(root) { Zone::Apart } else { Zone::Text };
        events.bodies.extend((zone == Zone::Text).then_some(0..usize::MAX));
        let holds_edition = |parent: &AnyElement| {
            (is_any!(parent, Body) || is_division(parent))
                && parent.children().any(|child| is_division_of(child, "edition"))
        };
        events.open(root, 0, zone, false);
        let mut open = vec![(0, root.child_nodes(), holds_edition(root))];
        while let Some((index, children, has_edition)) = open.last_mut() {
            let (index, has_edition) = (*index, *has_edition);
            match children.next() {
                Some(NodeRef::Text(text)) => events.list.push(Event::Text(text)),
                Some(NodeRef::Element(child)) => {
                    open.push((events.list.len(), child.child_nodes(), holds_edition(child)));
                    events.open(child, index, events.opening(index).zone, has_edition);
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

    fn open(&mut self, element: &'d AnyElement, parent: usize, around: Zone, beside_edition: bool) {
        let index = self.list.len();
        if let Some(id) = element.attribute("xml:id") {
            self.by_id.entry(id).or_insert(index);
        }
        self.documents.extend(is_any!(element, Tei).then_some(index));
        let is_in_entry = index > 0 && {
            let parent = self.opening(parent);
            parent.is_in_entry || is_any!(parent.element, App)
        };
        let is_companion = beside_edition
            && is_division(element)
            && element.attribute("type").is_some_and(|it| !matches!(it, "edition" | "textpart"));
        let is_aside = is_aside(element);
        let zone = match around {
            _ if around == Zone::Header || is_any!(element, TeiHeader) => Zone::Header,
            _ if is_any!(element, Body) && self.bodies.last().is_none_or(|it| it.end <= index) => {
                self.bodies.push(index..usize::MAX);
                Zone::Text
            }
            Zone::Text | Zone::AuthorsNote
                if is_authors_note(element)
                    && !is_any!(self.opening(parent).element, App | RdgGrp) =>
            {
                Zone::AuthorsNote
            }
            _ if is_aside => Zone::Apart,
            Zone::Text if is_companion => Zone::Companion,
            _ => around,
        };
        self.list.push(Event::Open(Opening {
            element,
            parent,
            close: 0,
            zone,
            is_aside: is_aside || is_companion,
            is_block: is_block(element),
            is_in_entry,
        }));
    }

    fn close(&mut self, index: usize) {
        self.list[index] = Event::Open(Opening { close: self.list.len(), ..self.opening(index) });
        self.list.push(Event::Close(index));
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

    /// The elements around the one at `index`, nearest first.
    pub(crate) fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        let parent = |&at: &usize| (at > 0).then(|| self.opening(at).parent);
        std::iter::successors(parent(&index), parent)
    }

    /// The events of a range, without the asides that start in it, nor entries unless asked for.
    pub(crate) fn running(
        &self,
        mut range: Range<usize>,
        has_entries: bool,
    ) -> impl Iterator<Item = (usize, Event<'d>)> {
        std::iter::from_fn(move || {
            loop {
                let index = range.next()?;
                match *self.list.get(index)? {
                    Event::Open(it) if it.is_aside || !has_entries && is_any!(it.element, App) => {
                        range.start = it.close + 1;
                    }
                    event => return Some((index, event)),
                }
            }
        })
    }

    /// Whether a range has words outside its entries.
    pub(crate) fn has_base_text(&self, range: Range<usize>) -> bool {
        self.running(range, false).any(|(_, it)| matches!(it, Event::Text(text) if !is_blank(text)))
    }

    /// What is between the tags of the element at `index`.
    pub(crate) fn inside(&self, index: usize) -> Range<usize> {
        index + 1..self.opening(index).close
    }

    /// The index of an element that has an `xml:id`.
    pub(crate) fn index_of(&self, element: &AnyElement) -> Option<usize> {
        self.by_id.get(element.attribute("xml:id")?).copied()
    }

    /// A number that all events of one document of a corpus share.
    pub(crate) fn document_of(&self, index: usize) -> usize {
        self.documents.partition_point(|&start| start <= index)
    }
}
