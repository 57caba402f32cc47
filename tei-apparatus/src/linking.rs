//! Works out how each entry is linked to the text, and where it applies.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::ops::Range;

use tei_types::VariantEncoding;
use tei_types::data::VariantEncodingMethod as Declared;
use tei_types::prelude::*;

use crate::anchor::{Anchor, Method, Obstacle, Point};
use crate::end_points::EndPoints;
use crate::entry::Entry;
use crate::events::{Event, Events, Zone};
use crate::places::Places;
use crate::pointer::Targets;
use crate::quotation::Words;

/// How many events on each side of a point count as near it.
const NEAR: usize = 200;
/// A `loc` that may mean more places than this names none.
const MAX_PLACES: usize = 16;

pub(crate) fn link(
    events: &Events<'_>,
    targets: &Targets<'_>,
    places: &Places,
    entries: &mut [Entry<'_>],
) {
    let end_points = EndPoints::new(events, targets);
    // The entries in the text that may quote their lemma or hold it.
    let mut unsettled = Vec::new();
    for (index, (entry, declared)) in entries.iter_mut().zip(declared_methods(events)).enumerate() {
        let is_in_text = events.opening(entry.event).zone == Zone::Text;
        (entry.method, entry.anchor) = match end_points.of(entry.event) {
            Some(Ok(span)) => spanning(events, entry, span),
            Some(Err(_))
                if is_in_text
                    && declared == Some(Declared::ParallelSegmentation)
                    && !adjoins_lemma(events, entry)
                    && entry.lemma.is_some() =>
            {
                (Method::DoubleEndPoint, Anchor::Stranded)
            }
            Some(Err(obstacle)) => (Method::DoubleEndPoint, Anchor::Unplaced(obstacle)),
            None if is_parallel(events, entry, declared) => {
                (Method::ParallelSegmentation, Anchor::InPlace)
            }
            None => (Method::LocationReferenced, Anchor::Unplaced(Obstacle::NoSpan)),
        };
        let may_hold = match entry.anchor {
            Anchor::Unplaced(Obstacle::NoSpan) => declared != Some(Declared::LocationReferenced),
            Anchor::Unplaced(_) => true,
            _ => false,
        };
        if may_hold && is_in_text && entry.lemma.is_some() {
            unsettled.push((index, is_quoting(events, entry)));
        }
    }
    // A short lemma is often near by chance, so the habit of the file decides for those.
    let mostly_holds =
        2 * unsettled.iter().filter(|(_, it)| *it == Some(false)).count() > unsettled.len();
    for (index, is_quoting) in unsettled {
        let entry = &mut entries[index];
        if is_quoting == Some(false)
            || mostly_holds && !(is_quoting.is_some() && adjoins_lemma(events, entry))
        {
            entry.anchor = if entry.method == Method::DoubleEndPoint {
                Anchor::Stranded
            } else {
                Anchor::InPlace
            };
        }
    }
    place_by_loc(events, targets, places, entries);
    for index in 0..entries.len() {
        let entry = &entries[index];
        let inherited = || entries[entry.parent?].place.clone();
        entries[index].place = match &entry.anchor {
            Anchor::Span(span) | Anchor::Slot(span) => {
                places.at(span.start.event).map(str::to_owned)
            }
            _ if events.opening(entry.event).zone == Zone::Apart => inherited(),
            _ => places.at(entry.event).map(str::to_owned),
        };
    }
}

/// For each entry, the method of the `variantEncoding` that holds in its document.
fn declared_methods(events: &Events<'_>) -> Vec<Option<Declared>> {
    // The open documents, each with its end.
    let (mut methods, mut documents) = (Vec::new(), vec![(usize::MAX, None)]);
    for (event, opening) in events.elements() {
        while documents.pop_if(|(close, _)| *close < event).is_some() {}
        let last = documents.len() - 1;
        if let Some(encoding) = opening.element.downcast_ref::<VariantEncoding>() {
            documents[last].1 = encoding.method();
        } else if is_any!(opening.element, Tei | TeiCorpus) {
            documents.push((opening.close, documents[last].1));
        } else if is_any!(opening.element, App) {
            methods.push(documents[last].1);
        }
    }
    methods
}

fn is_parallel(events: &Events<'_>, entry: &Entry<'_>, declared: Option<Declared>) -> bool {
    let is_in_text = matches!(
        events.opening(entry.event).zone,
        Zone::Text | Zone::AuthorsNote | Zone::Companion
    );
    match declared {
        Some(Declared::ParallelSegmentation) if is_in_text => true,
        Some(Declared::LocationReferenced) => false,
        _ => entry.app.attribute("loc").is_none() && (is_in_text || entry.parent.is_some()),
    }
}

fn spanning(events: &Events<'_>, entry: &Entry<'_>, span: Range<Point>) -> (Method, Anchor) {
    let (start, end) = (span.start.event, span.end.event);
    let is_in_one_text = start == end && span.start.offset < span.end.offset;
    let has_words = is_in_one_text
        || start < end && events.has_base_text(start..end + usize::from(span.end.offset > 0));
    let Some(lemma) = entry.lemma().filter(|_| !has_words) else {
        return (Method::DoubleEndPoint, Anchor::Span(span));
    };
    if events.opening(entry.event).zone == Zone::Text && (start..=end).contains(&entry.event) {
        return (Method::ParallelSegmentation, Anchor::InPlace);
    }
    let holds_entries =
        events.running(start..end, true).count() > events.running(start..end, false).count();
    // A lone anchor may mark one end of the words that the lemma quotes.
    let quoted = || {
        let words = Words::of_lemma(events, lemma.event)?;
        let after = Words::new(events, end..end + NEAR).at_start(&words);
        after.or_else(|| Words::new(events, start.saturating_sub(NEAR)..start).at_end(&words))
    };
    let anchor = match holds_entries || span.start.offset > 0 {
        true => Anchor::Span(span),
        false => quoted().map_or(Anchor::Slot(span), Anchor::Span),
    };
    (Method::DoubleEndPoint, anchor)
}

/// The base text before and after an entry, within its parent.
fn surroundings(events: &Events<'_>, entry: &Entry<'_>) -> [Range<usize>; 2] {
    let app = events.opening(entry.event);
    let around = events.inside(app.parent);
    // The stretch must not start inside another entry.
    let near = around.start.max(entry.event.saturating_sub(NEAR));
    let start = (near..entry.event).find(|&at| at == around.start || matches!(events.list[at - 1], Event::Close(it) if events.opening(it).parent == app.parent));
    [start.unwrap_or(entry.event)..entry.event, app.close + 1..around.end.min(app.close + NEAR)]
}

/// Whether the lemma repeats words near the entry. None if there is nothing to go by.
fn is_quoting(events: &Events<'_>, entry: &Entry<'_>) -> Option<bool> {
    let sides = surroundings(events, entry);
    let lemma = Words::of_lemma(events, entry.lemma()?.event)?;
    // A long lemma may be abridged.
    let first = lemma.split([' ', '…']).next().filter(|it| !it.is_empty())?;
    let has_text = sides.iter().any(|side| events.has_base_text(side.clone()));
    has_text.then(|| {
        sides.into_iter().any(|side| Words::new(events, side).find(first).next().is_some())
    })
}

/// Whether the words of the lemma come right before or after the entry.
fn adjoins_lemma(events: &Events<'_>, entry: &Entry<'_>) -> bool {
    let [before, after] = surroundings(events, entry).map(|side| Words::new(events, side));
    let lemma = entry.lemma().and_then(|lemma| Words::of_lemma(events, lemma.event));
    lemma.is_some_and(|it| before.at_end(&it).or_else(|| after.at_start(&it)).is_some())
}

/// Places each entry whose lemma is exactly once in what its `loc` names.
fn place_by_loc(
    events: &Events<'_>,
    targets: &Targets<'_>,
    places: &Places,
    entries: &mut [Entry<'_>],
) {
    let (index, mut texts) = (LazyCell::new(|| places.index(events)), HashMap::new());
    for entry in entries.iter_mut().filter(|it| it.anchor == Anchor::Unplaced(Obstacle::NoSpan)) {
        let (Some(loc), Some(lemma)) = (entry.app.attribute("loc"), entry.lemma()) else {
            continue;
        };
        let Some(lemma) = Words::of_lemma(events, lemma.event) else { continue };
        let by_id =
            targets.find(loc).and_then(|it| events.index_of(it)).map(|it| events.inside(it));
        let named = match by_id.as_slice() {
            [] => index.find(events.document_of(entry.event), loc),
            by_id => by_id,
        };
        let mut found = Vec::new();
        for place in named.iter().filter(|_| named.len() <= MAX_PLACES) {
            let words =
                texts.entry(place.clone()).or_insert_with(|| Words::new(events, place.clone()));
            found.extend(words.find(&lemma).take(2));
        }
        found.dedup();
        if let [only] = &found[..] {
            entry.anchor = Anchor::Span(only.clone());
        }
    }
}
