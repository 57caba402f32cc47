//! All that is known of a document before any witness is followed through it.

use std::collections::HashMap;

use tei_types::Document;

use crate::anchor::Point;
use crate::claims::Claims;
use crate::collect::Collector;
use crate::entry::Entry;
use crate::events::Events;
use crate::linking;
use crate::lists::List;
use crate::markers::{self, Marker};
use crate::places::Places;
use crate::pointer::Targets;
use crate::revisions::{self, Revision};
use crate::witnesses::Witnesses;

/// An end of an entry's span. At one point they come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    End,
    /// Both ends of a span that is a point.
    Both,
    Start,
}

pub(crate) struct Edition<'d> {
    pub(crate) events: Events<'d>,
    pub(crate) targets: Targets<'d>,
    pub(crate) witnesses: Witnesses<'d>,
    pub(crate) lists: &'d [List],
    pub(crate) entries: Vec<Entry<'d>>,
    pub(crate) places: Places,
    /// One for each event.
    pub(crate) revisions: Vec<Revision>,
    pub(crate) markers: HashMap<usize, Marker>,
    /// The ends of all spans in document order, each with its entry.
    pub(crate) span_ends: Vec<(Point, Side, usize)>,
    pub(crate) is_from_collatex: bool,
}

impl<'d> Edition<'d> {
    pub(crate) fn new(document: &'d Document, lists: &'d [List]) -> Self {
        let (events, targets) = (Events::new(document), Targets::new(document));
        let (witnesses, places) = (Witnesses::new(document, lists, &targets), Places::new(&events));
        let mut entries =
            Collector { events: &events, targets: &targets, witnesses: &witnesses }.entries();
        linking::link(&events, &targets, &places, &mut entries);
        let claims = Claims::new(&events, &witnesses);
        claims.add_to_all(&mut entries);
        let mut span_ends = Vec::new();
        for (index, span) in
            entries.iter().enumerate().filter_map(|(index, it)| Some((index, it.anchor.span()?)))
        {
            match span.is_empty() {
                true => span_ends.push((span.start, Side::Both, index)),
                false => span_ends
                    .extend([(span.start, Side::Start, index), (span.end, Side::End, index)]),
            }
        }
        span_ends.sort_unstable();
        Self {
            revisions: revisions::find(&events, &targets),
            markers: markers::find(&events, &witnesses, &entries),
            is_from_collatex: claims.is_from_collatex,
            events,
            targets,
            witnesses,
            lists,
            entries,
            places,
            span_ends,
        }
    }

    /// The index of the first entry that opens at `event` or later.
    pub(crate) fn entry_from(&self, event: usize) -> usize {
        self.entries.partition_point(|entry| entry.event < event)
    }

    /// The innermost entry that opens at `event` or holds it.
    pub(crate) fn entry_around(&self, event: usize) -> Option<usize> {
        let last = self.entry_from(event + 1).checked_sub(1);
        let mut around = std::iter::successors(last, |&index| self.entries[index].parent);
        around.find(|&index| event <= self.events.opening(self.entries[index].event).close)
    }
}
