//! Puts into the base text the variants of entries that stand apart from it.

use std::collections::HashMap;
use std::ops::Range;

use crate::anchor::{Anchor, Obstacle};
use crate::caveat::Unplaced;
use crate::entry::Statement;
use crate::events::Zone;
use crate::piece::Piece;
use crate::route::Route;

struct Edit<'d> {
    entry: usize,
    /// The pieces of the base text that it replaces.
    range: Range<usize>,
    variant: Vec<Piece<'d>>,
}

/// What goes before and after the span of each entry.
type Frames<'d> = HashMap<usize, [Vec<Piece<'d>>; 2]>;

/// Gives `base` with the route's variants, and notes the entries that cannot be placed.
pub(crate) fn apply<'d>(route: &mut Route<'_, 'd>, base: Vec<Piece<'d>>) -> Vec<Piece<'d>> {
    let (edits, mut frames) = edits(route, &base);
    if edits.is_empty() && frames.is_empty() {
        return base;
    }
    let (mut pieces, mut done) = (Vec::new(), 0);
    for Edit { range, variant, .. } in without_overlaps(edits, &base, &mut route.unplaced) {
        // Neighbours may share an anchor.
        let start = range.start.max(done);
        let span = &base[start..range.end.max(done)];
        let first = span.iter().position(Piece::has_words).unwrap_or(0);
        let rest = span.iter().rposition(Piece::has_words).map_or(0, |last| last + 1);
        let replaced = &span[first..rest];
        pieces.extend(&base[done..start + first]);
        pieces.extend(space_at(replaced.first(), str::trim_ascii_start));
        // An addition between words is a word of its own.
        let is_text = |piece: &&Piece<'_>| matches!(piece, Piece::Text(_));
        let between = || {
            let before = space_at(base[..range.start].iter().rfind(is_text), str::trim_ascii_end);
            before.or(space_at(base[range.start..].iter().find(is_text), str::trim_ascii_start))
        };
        let space = if replaced.is_empty() { between() } else { None };
        pieces.extend(space.into_iter().chain(variant).chain(space));
        for &piece in replaced {
            match piece {
                Piece::Break(_) | Piece::Mark(_) | Piece::Leave(_) => pieces.push(piece),
                Piece::Enter(entry) => pieces.push(Piece::Covered(entry)),
                _ => {}
            }
        }
        pieces.extend(space_at(replaced.last(), str::trim_ascii_end));
        done = start + rest;
    }
    pieces.extend(&base[done..]);
    let mut framed = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let mut side = |entry, side: usize| {
            frames.get_mut(&entry).map(|it| std::mem::take(&mut it[side])).unwrap_or_default()
        };
        match piece {
            Piece::Enter(entry) | Piece::Covered(entry) => {
                framed.extend(side(entry, 0).into_iter().chain([piece]))
            }
            Piece::Leave(entry) => framed.extend([piece].into_iter().chain(side(entry, 1))),
            _ => framed.push(piece),
        }
    }
    framed
}

/// A space, if the piece is a text that `trim` shortens.
fn space_at<'d>(piece: Option<&Piece<'d>>, trim: fn(&str) -> &str) -> Option<Piece<'d>> {
    matches!(piece, Some(Piece::Text(text)) if trim(text) != *text).then_some(Piece::Text("\n"))
}

fn edits<'d>(route: &mut Route<'_, 'd>, base: &[Piece<'d>]) -> (Vec<Edit<'d>>, Frames<'d>) {
    let edition = route.edition;
    let mut passed = vec![[None; 2]; edition.entries.len()];
    for (index, piece) in base.iter().enumerate() {
        match *piece {
            Piece::Enter(entry) => passed[entry][0] = Some(index + 1),
            Piece::Leave(entry) => passed[entry][1] = Some(index),
            _ => {}
        }
    }
    let (mut edits, mut frames) = (Vec::new(), Frames::new());
    for (index, entry) in edition.entries.iter().enumerate() {
        let is_in_companion =
            entry.parent.is_none() && edition.events.opening(entry.event).zone == Zone::Companion;
        if entry.anchor.is_in_place() && !is_in_companion {
            continue;
        }
        let choice = route.voice.choose(entry);
        let varies = choice.varies(entry);
        let [Some(start), Some(end)] = passed[index] else {
            let obstacle = if let Anchor::Unplaced(obstacle) = entry.anchor {
                obstacle
            } else {
                Obstacle::OutsideText
            };
            let matters = varies
                || !is_in_companion && entry.readings.len() > usize::from(entry.lemma.is_some());
            route.unplaced.extend(matters.then_some(Unplaced { entry: index, obstacle, varies }));
            continue;
        };
        // A lemma may be abridged, so it takes the place of the base text only if it must.
        let mut variant = route.variant(entry, &choice);
        let differs = |it: &Piece<'_>| matches!(it, Piece::Cited { varies: true, .. });
        let replaces =
            varies || matches!(entry.anchor, Anchor::Slot(_)) || variant.iter().any(differs);
        let taken =
            if let Some(Statement::Reading(taken)) = choice.statement { Some(taken) } else { None };
        let mut frame = route.frame(entry, &choice, taken);
        // A first start and a last end go to the frame, so that they hold even if the words cannot
        // be placed.
        let is_mark = |it: &Piece<'_>| matches!(it, Piece::Mark(_));
        for (side, at) in [variant.iter().position(is_mark), variant.iter().rposition(is_mark)]
            .into_iter()
            .enumerate()
        {
            if let Some(at) = at
                && matches!(variant[at], Piece::Mark(mark) if mark.starts_text() == (side == 0))
                && !(replaces
                    && [&variant[..at], &variant[at..]][side].iter().any(Piece::has_words))
            {
                let mark = std::mem::replace(&mut variant[at], Piece::Text(""));
                frame[side].insert(0, mark);
            }
        }
        if frame.iter().any(|side| !side.is_empty()) {
            frames.insert(index, frame);
        }
        edits.extend(replaces.then_some(Edit { entry: index, range: start..end, variant }));
    }
    (edits, frames)
}

/// Sorts the edits, and drops all that share words with another variant: none has a better claim.
fn without_overlaps<'d>(
    mut edits: Vec<Edit<'d>>,
    base: &[Piece<'d>],
    unplaced: &mut Vec<Unplaced>,
) -> Vec<Edit<'d>> {
    let running = |counts: fn(&Piece<'d>) -> bool| {
        let sums = base
            .iter()
            .scan(0, |sum, piece| Some(std::mem::replace(sum, *sum + usize::from(counts(piece)))));
        sums.collect::<Vec<_>>()
    };
    let (words, variants) =
        (running(Piece::has_words), running(|it| matches!(it, Piece::Cited { varies: true, .. })));
    let extent = |edit: &Edit<'_>| (words[edit.range.start], words[edit.range.end]);
    edits.sort_by_key(|edit| (extent(edit), edit.range.start));
    let (mut kept, mut reach, mut rest) = (Vec::new(), 0, edits.into_iter().peekable());
    while let Some(edit) = rest.next() {
        let (start, end) = extent(&edit);
        let meets_next = rest.peek().is_some_and(|next| extent(next).0 < end);
        if start < reach || meets_next || variants[edit.range.start] < variants[edit.range.end] {
            unplaced.push(Unplaced {
                entry: edit.entry,
                obstacle: Obstacle::Overlap,
                varies: true,
            });
        } else {
            kept.push(edit);
        }
        reach = reach.max(end);
    }
    kept
}
