//! Entries that stand apart from the words they are about.

use std::collections::HashMap;
use std::ops::Range;

use tei_types::prelude::*;

use crate::route::{Piece, Route};
use crate::{Apparatus, Method};

/// An entry that the text of a witness does not take into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unplaced {
    entry: usize,
    obstacle: Obstacle,
    varies: bool,
}

impl Unplaced {
    pub(crate) fn new(entry: usize, obstacle: Obstacle, varies: bool) -> Self {
        Self { entry, obstacle, varies }
    }

    /// Its index in [`Apparatus::entries`].
    pub fn entry(&self) -> usize {
        self.entry
    }

    /// Why it cannot be placed.
    pub fn obstacle(&self) -> Obstacle {
        self.obstacle
    }

    /// Whether the witness has a variant in it, so that the text is known to be inexact.
    pub fn varies(&self) -> bool {
        self.varies
    }
}

/// Why an entry cannot be placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// It is location-referenced: nothing says which words it replaces.
    NoSpan,
    /// Its `from`, `to` or `copyOf` leads nowhere, backwards or in a circle.
    BrokenPointer,
    /// Its span starts or ends outside the text that the witness has.
    OutsideText,
    /// Its span overlaps another variant of the witness.
    Overlap,
}

/// From the first to the last event that the entry at `event` is about. An entry in the text
/// stands for an end point that it does not give; apart from it, the one element is the span.
pub(crate) fn of(apparatus: &Apparatus<'_>, event: usize) -> Result<Range<usize>, Obstacle> {
    let (events, app) = (&apparatus.events, apparatus.events.opening(event));
    let point = |name| {
        let found = |pointer| apparatus.target(pointer).and_then(|target| events.index_of(target));
        app.element
            .attribute(name)
            .map(|pointer| found(pointer).ok_or(Obstacle::BrokenPointer))
            .transpose()
    };
    let (from, to) = (point("from")?, point("to")?);
    let last = |index| events.opening(index).close;
    let (start, end) = match (from, to) {
        (Some(from), Some(to)) => (from, last(to)),
        (Some(from), None) if app.is_in_text && from < event => (from, event),
        (None, Some(to)) if app.is_in_text && event < last(to) => (event, last(to)),
        (Some(only), None) | (None, Some(only)) => (only, last(only)),
        (None, None) => return Err(Obstacle::NoSpan),
    };
    if start <= end { Ok(start..end + 1) } else { Err(Obstacle::BrokenPointer) }
}

struct Edit<'d> {
    entry: usize,
    /// The pieces of the base text that it replaces.
    range: Range<usize>,
    variant: Vec<Piece<'d>>,
}

fn has_words(piece: &Piece<'_>) -> bool {
    matches!(piece, Piece::Text(text) if !text.trim_ascii().is_empty())
}

/// Puts the witness's variants into the base text, and notes the entries that cannot be placed.
pub(crate) fn apply<'d>(route: &mut Route<'_, 'd>, base: Vec<Piece<'d>>) -> Vec<Piece<'d>> {
    let edits = edits(route, &base);
    let (mut pieces, mut done) = (Vec::new(), 0);
    for Edit { range, variant, .. } in without_overlaps(edits, &base, &mut route.unplaced) {
        // Neighbours may share an anchor.
        let span = &base[range.start.max(done)..range.end.max(done)];
        let first = span.iter().position(has_words).unwrap_or(0);
        let rest = span.iter().rposition(has_words).map_or(0, |last| last + 1);
        let spaced = |piece: Option<&Piece<'_>>, test: fn(&str) -> bool| {
            matches!(piece, Some(Piece::Text(text)) if test(text)).then_some(Piece::Space)
        };
        pieces.extend(&base[done..range.start.max(done) + first]);
        pieces.extend(spaced(span[first..rest].first(), |text| text.trim_ascii_start() != text));
        // An addition between words is a word of its own.
        let is_text = |piece: &&Piece<'_>| matches!(piece, Piece::Text(_));
        let space = || {
            spaced(base[..range.start].iter().rfind(is_text), |text| text.trim_ascii_end() != text)
                .or(spaced(base[range.start..].iter().find(is_text), |text| {
                    text.trim_ascii_start() != text
                }))
        };
        let space = if rest == 0 { space() } else { None };
        pieces.extend(space.into_iter().chain(variant).chain(space));
        pieces.extend(
            span[first..rest].iter().filter(|piece| matches!(piece, Piece::Break | Piece::Mark(_))),
        );
        pieces.extend(spaced(span[first..rest].last(), |text| text.trim_ascii_end() != text));
        done = range.start.max(done) + rest;
    }
    pieces.extend(&base[done..]);
    pieces
}

fn edits<'d>(route: &mut Route<'_, 'd>, base: &[Piece<'d>]) -> Vec<Edit<'d>> {
    let passed = base.iter().enumerate().filter_map(|(index, piece)| {
        if let Piece::At(event) = piece { Some((*event, index)) } else { None }
    });
    let (passed, mut edits): (HashMap<_, _>, _) = (passed.collect(), Vec::new());
    for (index, entry) in route.apparatus.entries.iter().enumerate() {
        if entry.method() == Method::ParallelSegmentation {
            continue;
        }
        let taken = route.choose(entry);
        let range = entry.span.clone().unwrap_or(Err(Obstacle::NoSpan)).and_then(|span| {
            let ends = passed.get(&span.start).zip(passed.get(&(span.end - 1)));
            ends.map(|(&start, &end)| start..end).ok_or(Obstacle::OutsideText)
        });
        match range {
            Ok(range) => {
                // A lemma may be abbreviated, so it takes the place of the base text only if it must.
                let variant = route.variant(&taken);
                let differs = |piece: &Piece<'_>| {
                    matches!(piece, Piece::Cited { varies: true } | Piece::Mark(_))
                };
                if taken.varies || variant.iter().any(differs) {
                    edits.push(Edit { entry: index, range, variant });
                }
            }
            Err(obstacle) => route.unplaced.push(Unplaced::new(index, obstacle, taken.varies)),
        }
    }
    edits
}

/// Sorts the edits, and drops all that share words with another variant: none has a better claim.
fn without_overlaps<'d>(
    mut edits: Vec<Edit<'d>>,
    base: &[Piece<'d>],
    unplaced: &mut Vec<Unplaced>,
) -> Vec<Edit<'d>> {
    let running = |counts: fn(&Piece<'_>) -> bool| {
        let sums = base
            .iter()
            .scan(0, |sum, piece| Some(std::mem::replace(sum, *sum + usize::from(counts(piece)))));
        sums.collect::<Vec<_>>()
    };
    let (words, variants) =
        (running(has_words), running(|piece| *piece == Piece::Cited { varies: true }));
    let extent = |edit: &Edit<'_>| (words[edit.range.start], words[edit.range.end]);
    edits.sort_by_key(|edit| (extent(edit), edit.range.start));
    let (mut kept, mut reach, mut rest) = (Vec::new(), 0, edits.into_iter().peekable());
    while let Some(edit) = rest.next() {
        let (start, end) = extent(&edit);
        let meets_next = rest.peek().is_some_and(|next| extent(next).0 < end);
        if start < reach || meets_next || variants[edit.range.start] < variants[edit.range.end] {
            unplaced.push(Unplaced::new(edit.entry, Obstacle::Overlap, true));
        } else {
            kept.push(edit);
        }
        reach = reach.max(end);
    }
    kept
}
