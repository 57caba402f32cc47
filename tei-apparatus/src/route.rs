//! The way that one witness, or the editor, takes through the text.

use std::ops::Range;

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::anchor::{Anchor, Obstacle, Point};
use crate::caveat::{CaveatKind, Unplaced};
use crate::edition::{Edition, Side};
use crate::entry::{Content, Entry, Statement};
use crate::events::{Event, Opening, Zone};
use crate::glyph;
use crate::markup::{Mark, is_empty, is_loss};
use crate::options::{Form, TextOptions};
use crate::piece::Piece;
use crate::voice::{Choice, Ground, Voice};

/// How many copies deep `copyOf` is followed.
const MAX_COPIES: u8 = 8;

/// What is made of deletions and additions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// The running text, in one state.
    Text,
    /// A quotation in one state.
    State,
    /// A quotation that has both states, marked where they compete.
    Rivals,
    /// A quotation with all of them marked.
    Marked,
}

/// What is still to be done, last first.
enum Task<'d> {
    Events { range: Range<usize>, copies: u8 },
    Add(Piece<'d>),
}

pub(crate) struct Route<'a, 'd> {
    pub(crate) edition: &'a Edition<'d>,
    pub(crate) voice: Voice<'a, 'd>,
    options: &'a TextOptions,
    view: View,
    pub(crate) unplaced: Vec<Unplaced>,
    /// How many more events may be copied. Copies of copies could otherwise multiply without end.
    copy_budget: usize,
    tasks: Vec<Task<'d>>,
    pieces: Vec<Piece<'d>>,
}

impl<'a, 'd> Route<'a, 'd> {
    pub(crate) fn new(
        edition: &'a Edition<'d>,
        witness: Option<usize>,
        options: &'a TextOptions,
        view: View,
    ) -> Self {
        let (voice, copy_budget) =
            (Voice::new(edition, witness, options.layer), 100_000 + 20 * edition.events.list.len());
        let (unplaced, tasks, pieces) = Default::default();
        Self { edition, voice, options, view, unplaced, copy_budget, tasks, pieces }
    }

    pub(crate) fn through(&mut self, range: Range<usize>) -> Vec<Piece<'d>> {
        self.tasks.push(Task::Events { range, copies: 0 });
        self.run()
    }

    /// What is in the element at an event.
    pub(crate) fn inside(&mut self, event: usize) -> Vec<Piece<'d>> {
        self.enter(event, 0);
        self.run()
    }

    /// The words that it has at an entry.
    pub(crate) fn variant(&mut self, entry: &Entry<'d>, choice: &Choice) -> Vec<Piece<'d>> {
        self.take(entry, choice, 0);
        self.run()
    }

    /// What goes before and after its words at an entry: caveats, and the markers that are for it
    /// but not in the reading at the index `taken`.
    pub(crate) fn frame(
        &self,
        entry: &Entry<'d>,
        choice: &Choice,
        taken: Option<usize>,
    ) -> [Vec<Piece<'d>>; 2] {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let mut caveats = choice.caveats.clone();
        caveats.extend((entry.anchor == Anchor::Stranded).then_some(CaveatKind::BrokenEndPoint));
        for &(event, reading) in entry.markers.iter().filter(|it| it.1.is_none() || it.1 != taken) {
            let is_alone = reading.is_some_and(|it| entry.readings[it].content == Content::Markers);
            let marker = &self.edition.markers[&event];
            if is_alone || marker.is_explicit || reading.is_none() {
                (if marker.mark.starts_text() { &mut before } else { &mut after })
                    .extend(self.marker(event));
                let keeps_lemma = choice.ground == Ground::Silence
                    && (entry.lemma.is_some() || entry.anchor.span().is_some());
                if is_alone && keeps_lemma && marker.mark.is_of_lacuna() && self.voice.obeys(marker)
                {
                    caveats.push(CaveatKind::LemmaAtLacuna);
                }
            }
        }
        before.extend(caveats.into_iter().map(|kind| Piece::Caveat(kind, entry.event)));
        [before, after]
    }

    fn marker(&self, event: usize) -> impl Iterator<Item = Piece<'d>> + use<'d> {
        let marker = &self.edition.markers[&event];
        let is_obeyed = self.voice.obeys(marker);
        let caveat = match is_obeyed {
            true => marker.is_presumed.then_some(CaveatKind::PairedMarker),
            false => (marker.witnesses.is_empty() && self.voice.witness.is_some())
                .then_some(CaveatKind::StrayMarker),
        };
        caveat
            .map(|kind| Piece::Caveat(kind, event))
            .into_iter()
            .chain(is_obeyed.then_some(Piece::Mark(marker.mark)))
    }

    fn later(
        &mut self,
        pieces: impl IntoIterator<Item = Piece<'d>, IntoIter: DoubleEndedIterator>,
    ) {
        self.tasks.extend(pieces.into_iter().rev().map(Task::Add));
    }

    fn take(&mut self, entry: &Entry<'d>, choice: &Choice, copies: u8) {
        self.later(
            (choice.ground != Ground::Silence)
                .then(|| Piece::Cited { event: entry.event, varies: choice.varies(entry) }),
        );
        let index = match choice.statement {
            Some(Statement::Reading(index)) => index,
            Some(_) => return self.later([Piece::Lacuna]),
            None => return,
        };
        let reading = &entry.readings[index];
        match reading.content {
            Content::Gap => self.later([Piece::Lacuna]),
            Content::OmissionLabel => {}
            Content::Text | Content::Markers => {
                self.enter(reading.event, copies);
                let has_markers = entry.markers.iter().any(|it| it.1 == Some(index));
                self.later(
                    (choice.ground == Ground::Name && !has_markers)
                        .then_some(Piece::Vouched(entry.event)),
                );
            }
        }
    }

    /// Goes into an element, or into the one that it is an empty copy of.
    fn enter(&mut self, mut event: usize, mut copies: u8) {
        let (Edition { events, targets, .. }, at) = (self.edition, event);
        while let element = events.opening(event).element
            && let Some(pointer) = element.attribute("copyOf")
            && is_empty(element)
        {
            let original = targets.find(pointer).and_then(|original| events.index_of(original));
            let budget =
                original.and_then(|it| self.copy_budget.checked_sub(events.inside(it).len() + 1));
            let (Some(original), Some(budget), ..MAX_COPIES) = (original, budget, copies) else {
                let broken =
                    |entry| Unplaced { entry, obstacle: Obstacle::BrokenPointer, varies: true };
                return self.unplaced.extend(self.edition.entry_around(at).map(broken));
            };
            (event, copies, self.copy_budget) = (original, copies + 1, budget);
        }
        self.tasks.push(Task::Events { range: events.inside(event), copies });
    }

    fn run(&mut self) -> Vec<Piece<'d>> {
        while let Some(task) = self.tasks.pop() {
            let (range, copies) = match task {
                Task::Events { range, .. } if range.is_empty() => continue,
                Task::Events { range, copies } => (range, copies),
                Task::Add(piece) => {
                    self.pieces.push(piece);
                    continue;
                }
            };
            let (index, event) = (range.start, self.edition.events.list[range.start]);
            // A span may end inside an element that starts in it.
            let next = match event {
                Event::Open(it) if it.close < range.end || is_any!(it.element, App) => it.close,
                _ => index + 1,
            };
            self.tasks.push(Task::Events { range: next..range.end, copies });
            self.pass(index, if let Event::Text(text) = event { text } else { "" }, copies);
            match event {
                Event::Text(_) => {}
                Event::Close(start) => self.close(start, index),
                Event::Open(opening) => {
                    self.separate(index, opening);
                    if next == opening.close {
                        self.open(index, opening, copies);
                    }
                }
            }
        }
        std::mem::take(&mut self.pieces)
    }

    fn is_shown(&self, event: usize) -> bool {
        matches!(self.view, View::Rivals | View::Marked)
            || self.edition.revisions[event].is_in(self.voice.layer)
    }

    /// Adds the text of an event, and the ends of spans that are at it or in it.
    fn pass(&mut self, event: usize, text: &'d str, copies: u8) {
        let ends = if copies == 0 { &self.edition.span_ends[..] } else { &[] };
        let ends = ends[ends.partition_point(|it| it.0 < Point::at(event))..].iter();
        let (is_shown, mut done) = (self.is_shown(event), 0);
        let part = |range: Range<usize>| {
            (is_shown && !range.is_empty()).then(|| Piece::Text(&text[range]))
        };
        for &(Point { offset, .. }, side, entry) in ends.take_while(|it| it.0.event == event) {
            self.pieces.extend(part(std::mem::replace(&mut done, offset)..offset));
            self.pieces.extend((side != Side::End).then_some(Piece::Enter(entry)));
            self.pieces.extend((side != Side::Start).then_some(Piece::Leave(entry)));
        }
        self.pieces.extend(part(done..text.len()));
    }

    fn line_break(&self, opening: Opening<'d>, event: usize) -> Option<Piece<'d>> {
        let is_note =
            self.options.has_authors_notes && opening.is_aside && opening.zone == Zone::AuthorsNote;
        (opening.is_block || is_note).then(|| Piece::Break((!opening.is_in_entry).then_some(event)))
    }

    /// The signs around a deletion or an addition, if the view has them.
    fn brackets(&self, event: usize, element: &AnyElement) -> Option<[&'static str; 2]> {
        match self.view {
            View::Marked => {}
            View::Rivals if self.edition.revisions[event].competes => {}
            _ => return None,
        }
        (is_any!(element, Del).then_some(["⟦", "⟧"]))
            .or(is_any!(element, Add).then_some(["\\", "/"]))
    }

    fn close(&mut self, start: usize, event: usize) {
        let opening = self.edition.events.opening(start);
        self.pieces.extend(self.brackets(start, opening.element).map(|it| Piece::Text(it[1])));
        self.pieces.extend(is_free_word(opening.element).then_some(Piece::WordEdge));
        self.pieces.extend(self.line_break(opening, event));
    }

    /// Adds what comes between an element and the text before it.
    fn separate(&mut self, event: usize, opening: Opening<'d>) {
        let (element, parent) =
            (opening.element, self.edition.events.opening(opening.parent).element);
        let is_milestone = is_any!(element, Lb | Pb | Cb | Gb | Milestone);
        let separator = match element.attribute("break").filter(|_| is_milestone) {
            Some("no") => Some(Piece::Join),
            Some("yes") => Some(Piece::Text("\n")),
            _ if is_any!(element, Space) => Some(Piece::Space),
            // White space is not kept where the schema allows no text.
            _ if !(parent.allows_text() || is_any!(parent, Subst)) => Some(Piece::Text("\n")),
            _ => is_free_word(element).then_some(Piece::WordEdge),
        };
        self.pieces
            .extend(self.line_break(opening, event).or(separator.filter(|_| self.is_shown(event))));
        self.pieces.extend(self.brackets(event, element).map(|it| Piece::Text(it[0])));
    }

    fn open(&mut self, event: usize, opening: Opening<'d>, copies: u8) {
        let (events, element) = (&self.edition.events, opening.element);
        if self.options.omitted.iter().any(|name| name == element.local_name()) {
            return;
        }
        if is_any!(element, App) {
            self.entry(self.edition.entry_from(event), copies);
        } else if Mark::of(element).is_some() {
            self.pieces.extend(self.marker(event));
        } else if is_any!(element, Gap) {
            self.pieces.extend((is_loss(element) && self.is_shown(event)).then_some(Piece::Lacuna));
        } else if is_any!(element, G) && is_empty(element) && self.is_shown(event) {
            self.pieces.extend(glyph::pieces(&self.edition.targets, element, event));
        } else if is_any!(element, Wit) {
            for (marker, _) in events.children(event).filter(|(_, it)| Mark::of(*it).is_some()) {
                self.pieces.extend(self.marker(marker));
            }
        } else if is_any!(element, Choice) {
            let is_editors = self.view == View::Text && self.voice.witness.is_none();
            let is_wanted = |it: &AnyElement| match self.options.form.unwrap_or(if is_editors {
                Form::Edited
            } else {
                Form::Written
            }) {
                Form::Written => is_any!(it, Sic | Orig | Abbr | Am),
                Form::Edited => is_any!(it, Corr | Reg | Expan | Ex | Supplied),
            };
            let side = events.children(event).min_by_key(|&(_, it)| !is_wanted(it));
            side.into_iter().for_each(|(child, _)| self.open(child, events.opening(child), copies));
        } else if !opening.is_aside {
            let is_correction =
                is_any!(element, Add | Del | AddSpan | DelSpan) && self.voice.layer.is_none();
            // A replacement and what it replaces count as one.
            if is_correction && self.edition.revisions[event].is_in(None) {
                self.pieces.push(Piece::Caveat(CaveatKind::Correction, event));
            }
            self.enter(event, copies);
        } else if opening.zone == Zone::AuthorsNote && self.options.has_authors_notes {
            self.enter(event, copies);
        } else if opening.zone == Zone::AuthorsNote {
            self.pieces.push(Piece::Caveat(CaveatKind::AuthorNote, event));
        }
    }

    fn entry(&mut self, index: usize, copies: u8) {
        let entry = &self.edition.entries[index];
        if !entry.anchor.is_in_place() {
            return;
        }
        let choice = self.voice.choose(entry);
        if self.view != View::Text
            && entry.lemma.is_none()
            && entry.has_variants()
            && (choice.statement.is_none() || choice.caveats.contains(&CaveatKind::NoLemma))
        {
            return self.pieces.push(Piece::Text("…"));
        }
        let taken =
            if let Some(Statement::Reading(taken)) = choice.statement { Some(taken) } else { None };
        let [before, after] = self.frame(entry, &choice, taken);
        self.pieces.extend(before.into_iter().chain((copies == 0).then_some(Piece::Enter(index))));
        self.later((copies == 0).then_some(Piece::Leave(index)).into_iter().chain(after));
        if self.is_shown(entry.event) {
            self.take(entry, &choice, copies);
        }
    }
}

fn is_free_word(element: &AnyElement) -> bool {
    is_any!(element, W) && ["join", "part"].iter().all(|name| element.attribute(name).is_none())
}
