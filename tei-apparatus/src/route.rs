//! The way that one witness takes through the text.

use std::ops::Range;

use tei_types::prelude::*;
use tei_types::{AnyElement, App, Choice, W, WitDetail};

use crate::Apparatus;
use crate::entry::{Entry, Method, Reading};
use crate::events::{Event, Opening, is_aside};
use crate::spans::{Obstacle, Unplaced};
use crate::witness::pointers;

/// How many copies deep `copyOf` is followed.
const MAX_COPIES: u8 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece<'d> {
    Text(&'d str),
    Space,
    Break,
    /// The white space around this point is inside a word.
    Join,
    Mark(Mark),
    /// Some text of the witness is lost.
    Lacuna,
    /// A `w` starts or ends. Two in a row are a space.
    WordEdge,
    /// Another document of a corpus starts.
    NextDocument,
    /// A reading names the witness, and whether it differs from the lemma.
    Cited {
        varies: bool,
    },
    /// The route passes this event, so a span may start or end here.
    At(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    WitStart,
    WitEnd,
    LacunaStart,
    LacunaEnd,
}

impl Mark {
    pub(crate) fn of(element: &AnyElement) -> Option<Self> {
        let all = [
            (Self::WitStart, is_any!(element, WitStart)),
            (Self::WitEnd, is_any!(element, WitEnd)),
            (Self::LacunaStart, is_any!(element, LacunaStart)),
            (Self::LacunaEnd, is_any!(element, LacunaEnd)),
        ];
        all.into_iter().find_map(|(mark, is)| is.then_some(mark))
    }

    pub(crate) fn starts_text(self) -> bool {
        matches!(self, Self::WitStart | Self::LacunaEnd)
    }
}

fn is_block(element: &AnyElement) -> bool {
    is_any!(
        element,
        Body | Div
            | Div1
            | Div2
            | Div3
            | Div4
            | Div5
            | Div6
            | Div7
            | P
            | Ab
            | Lg
            | L
            | Head
            | Sp
            | Speaker
            | U
            | List
            | Item
            | Row
            | Opener
            | Closer
            | Trailer
            | Byline
            | Dateline
            | Salute
            | Signed
    )
}

fn has_no_words(element: &AnyElement) -> bool {
    element.child_nodes().all(|node| node.as_text().is_none_or(|text| text.trim_ascii().is_empty()))
}

fn is_empty(element: &AnyElement) -> bool {
    has_no_words(element) && element.children().all(is_aside)
}

/// Whether a reading only says that text starts or stops.
pub(crate) fn only_marks(reading: &Reading<'_>) -> bool {
    let mut children = reading.element().children().filter(|child| !is_aside(*child)).peekable();
    children.peek().is_some()
        && children.all(|child| Mark::of(child).is_some())
        && has_no_words(reading.element())
}

fn is_free_word(element: &AnyElement) -> bool {
    element.is::<W>() && ["join", "part"].iter().all(|name| element.attribute(name).is_none())
}

/// What a witness has at one entry.
pub(crate) struct Taken<'a, 'd> {
    /// None if it has the base text, or nothing.
    reading: Option<&'a Reading<'d>>,
    is_cited: bool,
    is_lacuna: bool,
    /// Whether that is something else than the lemma.
    pub(crate) varies: bool,
    /// The marks that are for it in the other readings.
    marks: Vec<Mark>,
}

/// What is still to be done, last first.
enum Task<'d> {
    Events {
        range: Range<usize>,
        copies: u8,
        /// False in the lemma of other witnesses, whose marks are not this one's.
        takes_marks: bool,
    },
    Add(Piece<'d>),
}

pub(crate) struct Route<'a, 'd> {
    pub(crate) apparatus: &'a Apparatus<'d>,
    /// The witness and its groups, nearest first. Empty for the editor's text.
    lineage: Vec<usize>,
    pub(crate) unplaced: Vec<Unplaced>,
    /// How many more events may be copied. Copies of copies could otherwise multiply without end.
    copy_budget: usize,
    tasks: Vec<Task<'d>>,
}

impl<'a, 'd> Route<'a, 'd> {
    pub(crate) fn new(apparatus: &'a Apparatus<'d>, witness: Option<usize>) -> Self {
        let lineage =
            witness.map(|witness| apparatus.witnesses.lineage(witness)).unwrap_or_default();
        Self {
            apparatus,
            lineage,
            unplaced: Vec::new(),
            copy_budget: 100_000 + 20 * apparatus.events.list.len(),
            tasks: Vec::new(),
        }
    }

    pub(crate) fn through(
        &mut self,
        ranges: impl IntoIterator<Item = Range<usize>>,
    ) -> Vec<Piece<'d>> {
        self.tasks.extend(ranges.into_iter().map(|range| Task::Events {
            range,
            copies: 0,
            takes_marks: true,
        }));
        self.tasks.reverse();
        self.run()
    }

    pub(crate) fn reading(&mut self, reading: &Reading<'d>) -> Vec<Piece<'d>> {
        self.enter(reading.event, 0, true);
        self.run()
    }

    pub(crate) fn variant(&mut self, taken: &Taken<'_, 'd>) -> Vec<Piece<'d>> {
        self.take(taken, 0);
        self.run()
    }

    fn names_witness(&self, element: &AnyElement) -> bool {
        self.apparatus.witnesses.cited_by(element).iter().any(|cited| self.lineage.contains(cited))
    }

    pub(crate) fn choose(&self, entry: &'a Entry<'d>) -> Taken<'a, 'd> {
        let naming = |witness| {
            entry
                .readings()
                .iter()
                .filter(|reading| reading.witnesses.contains(witness))
                .collect::<Vec<_>>()
        };
        let named =
            self.lineage.iter().map(naming).find(|named| !named.is_empty()).unwrap_or_default();
        let own = named.iter().copied().min_by_key(|reading| {
            (
                only_marks(reading),
                reading.sequence().unwrap_or(1),
                reading.sequence().is_none(),
                reading.attribute("hand").is_some(),
            )
        });
        let is_named_inside = |reading: &&Reading<'_>| self.is_named_inside(reading);
        let own = own.or_else(|| {
            entry
                .readings()
                .iter()
                .filter(|reading| reading.witnesses.is_empty())
                .find(is_named_inside)
        });
        let says_lacuna = |element: &AnyElement| {
            element.attribute("type") == Some("lac") && self.names_witness(element)
        };
        let is_lacuna = match own {
            Some(reading) => says_lacuna(reading.element()) && is_empty(reading.element()),
            None => {
                entry.app().children().any(|child| child.is::<WitDetail>() && says_lacuna(child))
            }
        };
        // A reading that is ascribed to no one stands for all the witnesses that are not named.
        let is_everyones = |reading: &&Reading<'_>| {
            ["wit", "resp", "source"].iter().all(|name| reading.attribute(name).is_none())
        };
        let reading = own.or(entry.lemma()).or_else(|| entry.readings().iter().find(is_everyones));
        let others = entry
            .readings()
            .iter()
            .filter(|other| reading.is_none_or(|reading| reading.event != other.event));
        let labels = entry.app().children().filter(|child| is_any!(child, Wit));
        let mut marks: Vec<_> = labels
            .flat_map(Element::children)
            .filter_map(|child| self.mark(child, false))
            .collect();
        for other in others {
            let is_own = only_marks(other)
                && other.witnesses.iter().any(|named| self.lineage.contains(named));
            marks.extend(other.element().children().filter_map(|child| self.mark(child, is_own)));
        }
        let varies = is_lacuna
            || own.is_some_and(|own| entry.lemma().is_none_or(|lemma| lemma.event != own.event));
        Taken { reading, is_cited: own.is_some(), is_lacuna, varies, marks }
    }

    /// Whether an entry that is nested in a reading names the witness.
    fn is_named_inside(&self, reading: &Reading<'_>) -> bool {
        let (entries, inside) =
            (&self.apparatus.entries, self.apparatus.events.inside(reading.event));
        let nested = entries[entries.partition_point(|entry| entry.event < inside.start)..]
            .iter()
            .take_while(|entry| entry.event < inside.end);
        let mut named = nested.flat_map(Entry::readings).flat_map(|reading| &reading.witnesses);
        !self.lineage.is_empty() && named.any(|named| self.lineage.contains(named))
    }

    fn take(&mut self, taken: &Taken<'_, 'd>, copies: u8) {
        let (before, after): (Vec<Mark>, Vec<Mark>) =
            taken.marks.iter().partition(|mark| mark.starts_text());
        self.tasks.extend(after.into_iter().map(|mark| Task::Add(Piece::Mark(mark))));
        self.tasks
            .extend(taken.is_cited.then_some(Task::Add(Piece::Cited { varies: taken.varies })));
        match taken.reading {
            _ if taken.is_lacuna => self.tasks.push(Task::Add(Piece::Lacuna)),
            Some(reading) => {
                self.enter(reading.event, copies, taken.is_cited || reading.witnesses.is_empty())
            }
            None => {}
        }
        self.tasks.extend(before.into_iter().map(|mark| Task::Add(Piece::Mark(mark))));
    }

    fn mark(&self, element: &AnyElement, takes_marks: bool) -> Option<Mark> {
        let mark = Mark::of(element).filter(|_| !self.lineage.is_empty())?;
        if element.attribute("wit").is_some() { self.names_witness(element) } else { takes_marks }
            .then_some(mark)
    }

    /// Goes into an element, or into the one that it is an empty copy of.
    fn enter(&mut self, mut event: usize, mut copies: u8, takes_marks: bool) {
        let (events, at) = (&self.apparatus.events, event);
        while let element = events.opening(event).element
            && let Some(pointer) = element.attribute("copyOf")
            && is_empty(element)
        {
            let original =
                self.apparatus.target(pointer).and_then(|original| events.index_of(original));
            let budget = original.and_then(|original| {
                self.copy_budget.checked_sub(events.inside(original).len() + 1)
            });
            let (Some(original), Some(budget), ..MAX_COPIES) = (original, budget, copies) else {
                let entries = &self.apparatus.entries;
                let mut around = entries.partition_point(|entry| entry.event < at).checked_sub(1);
                while let Some(index) =
                    around.filter(|&index| !events.inside(entries[index].event).contains(&at))
                {
                    around = entries[index].parent();
                }
                self.unplaced.extend(
                    around.map(|entry| Unplaced::new(entry, Obstacle::BrokenPointer, true)),
                );
                return;
            };
            (event, copies, self.copy_budget) = (original, copies + 1, budget);
        }
        self.tasks.push(Task::Events {
            range: events.inside(event),
            copies,
            takes_marks: takes_marks && event == at,
        });
    }

    fn run(&mut self) -> Vec<Piece<'d>> {
        let mut pieces = Vec::new();
        while let Some(task) = self.tasks.pop() {
            let (range, copies, takes_marks) = match task {
                Task::Events { range, .. } if range.is_empty() => continue,
                Task::Events { range, copies, takes_marks } => (range, copies, takes_marks),
                Task::Add(piece) => {
                    pieces.push(piece);
                    continue;
                }
            };
            let (index, event) = (range.start, self.apparatus.events.list[range.start]);
            // A span may end inside an element that starts in it.
            let next = match event {
                Event::Open(opening)
                    if opening.close < range.end || opening.element.is::<App>() =>
                {
                    opening.close
                }
                _ => index + 1,
            };
            self.tasks.push(Task::Events { range: next..range.end, copies, takes_marks });
            pieces.extend((copies == 0).then_some(Piece::At(index)));
            match event {
                Event::Text(text) => pieces.push(Piece::Text(text)),
                Event::Close(element) if is_free_word(element) => pieces.push(Piece::WordEdge),
                Event::Close(element) => pieces.extend(is_block(element).then_some(Piece::Break)),
                Event::Open(opening) => {
                    pieces.extend(
                        self.apparatus
                            .events
                            .documents
                            .binary_search(&index)
                            .ok()
                            .map(|_| Piece::NextDocument),
                    );
                    pieces.extend(separator(opening));
                    pieces.extend(self.mark(opening.element, takes_marks).map(Piece::Mark));
                    if next == opening.close {
                        self.open(index, opening.element, copies, takes_marks);
                    }
                }
            }
        }
        pieces
    }

    fn open(&mut self, index: usize, element: &AnyElement, copies: u8, takes_marks: bool) {
        let apparatus = self.apparatus;
        if element.is::<App>() {
            let entry =
                &apparatus.entries[apparatus.entries.partition_point(|entry| entry.event < index)];
            match (entry.method(), entry.lemma()) {
                (Method::ParallelSegmentation, _) => {
                    let taken = self.choose(entry);
                    let has_no_edited_text = self.lineage.is_empty()
                        && taken.reading.is_none()
                        && !entry.readings().is_empty();
                    self.tasks.extend(has_no_edited_text.then_some(Task::Add(Piece::Text("…"))));
                    self.take(&taken, copies);
                }
                (_, Some(lemma)) if entry.holds_base_text => self.enter(lemma.event, copies, false),
                _ => {}
            }
        } else if is_any!(element, Gap) {
            let is_omission =
                pointers(element, "reason").any(|reason| matches!(reason, "omitted" | "ellipsis"));
            self.tasks.extend((!is_omission).then_some(Task::Add(Piece::Lacuna)));
        } else if is_any!(element, Wit) {
            let marks: Vec<_> =
                element.children().filter_map(|child| self.mark(child, false)).collect();
            self.tasks.extend(marks.into_iter().rev().map(|mark| Task::Add(Piece::Mark(mark))));
        } else if element.is::<Choice>() {
            let as_written = apparatus
                .events
                .children(index)
                .min_by_key(|(_, child)| !is_any!(child, Sic | Orig | Abbr | Am));
            as_written.into_iter().for_each(|(child, _)| self.enter(child, copies, takes_marks));
        } else if !is_aside(element) {
            self.enter(index, copies, takes_marks);
        }
    }
}

/// What comes between an element and the text before it.
fn separator<'d>(Opening { element, parent, .. }: Opening<'d>) -> Option<Piece<'d>> {
    let is_laid_out =
        parent.is_some_and(|parent| !(parent.allows_text() || is_any!(parent, Subst)));
    match element.attribute("break").filter(|_| is_any!(element, Lb | Pb | Cb | Gb | Milestone)) {
        _ if is_block(element) => Some(Piece::Break),
        Some("no") => Some(Piece::Join),
        Some("yes") => Some(Piece::Space),
        _ if is_laid_out || is_any!(element, Space) => Some(Piece::Space),
        _ => is_free_word(element).then_some(Piece::WordEdge),
    }
}
