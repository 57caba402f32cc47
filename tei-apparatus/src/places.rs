//! Citable places, such as `2.14`, from the `n` of divisions and lines.

use std::collections::HashMap;
use std::ops::Range;

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::events::{Event, Events, Zone};
use crate::markup::{is_division, is_division_of};

struct Place {
    name: String,
    events: Range<usize>,
    is_in_text: bool,
}

#[derive(Default)]
pub(crate) struct Places {
    all: Vec<Place>,
    /// From each of these events on, this is the innermost place.
    changes: Vec<(usize, Option<usize>)>,
}

fn number(element: &AnyElement) -> Option<&str> {
    // The number of an edition is its URN.
    let is_counted = is_any!(element, L | Lg | P | Ab | Seg | S | Lb | Line)
        || is_division(element) && !is_division_of(element, "edition");
    is_counted
        .then(|| element.attribute("n"))
        .flatten()
        .map(str::trim_ascii)
        .filter(|it| !it.is_empty())
}

fn joined(outer: &str, number: &str) -> String {
    // Many editions number in full: `2.14` in `2`, or `B1K2` in `B1`.
    let is_named = outer.len() > 1 && outer.starts_with(char::is_alphabetic);
    match number.strip_prefix(outer) {
        Some(rest) if rest.starts_with(['.', ':']) || is_named && !rest.is_empty() => {
            number.to_owned()
        }
        _ => format!("{outer}.{number}"),
    }
}

/// A name with one kind of separator.
fn key(name: &str) -> String {
    Vec::from_iter(name.split([' ', '.', ':', ',']).filter(|it| !it.is_empty())).join(".")
}

impl Places {
    pub(crate) fn new(events: &Events<'_>) -> Self {
        // The numbered elements that are open, and the line that the last `lb` started.
        let (mut places, mut open, mut line) =
            (Self::default(), Vec::<(usize, usize)>::new(), None);
        for (index, event) in events.list.iter().enumerate() {
            match *event {
                Event::Open(opening) if !opening.is_in_entry || !is_any!(opening.element, Lb) => {
                    let Some(number) = number(opening.element) else { continue };
                    let is_line_start = is_any!(opening.element, Lb);
                    // In a numbered paragraph or verse, the lines of the page do not count.
                    if is_line_start
                        && open.last().is_some_and(|it| !is_division(events.opening(it.0).element))
                    {
                        continue;
                    }
                    places.end_line(&mut line, index);
                    let outer = open.last().map(|it| &places.all[it.1].name);
                    let name = outer.map_or(number.to_owned(), |outer| joined(outer, number));
                    let place = places.all.len();
                    places.all.push(Place {
                        name,
                        events: index..opening.close,
                        is_in_text: opening.zone == Zone::Text,
                    });
                    places.changes.push((index, Some(place)));
                    if is_line_start { line = Some(place) } else { open.push((index, place)) }
                }
                Event::Close(start) => {
                    let element = events.opening(start).element;
                    if open.pop_if(|it| it.0 == start).is_some()
                        || line.is_some() && (is_division(element) || is_any!(element, Body))
                    {
                        places.end_line(&mut line, index);
                        places.changes.push((index, open.last().map(|it| it.1)));
                    }
                }
                _ => {}
            }
        }
        places.end_line(&mut line, events.list.len());
        places
    }

    fn end_line(&mut self, line: &mut Option<usize>, event: usize) {
        if let Some(line) = line.take() {
            self.all[line].events.end = event;
        }
    }

    /// The innermost place of an event.
    pub(crate) fn at(&self, event: usize) -> Option<&str> {
        let change = self.changes.partition_point(|(from, _)| *from <= event).checked_sub(1)?;
        Some(&self.all[self.changes[change].1?].name)
    }

    pub(crate) fn index(&self, events: &Events<'_>) -> PlaceIndex {
        let mut index = HashMap::<_, Vec<_>>::new();
        for place in self.all.iter().filter(|place| place.is_in_text) {
            let (name, document) = (key(&place.name), events.document_of(place.events.start));
            let ends = name.match_indices('.').map(|(at, _)| (false, &name[at + 1..]));
            for (is_whole, name) in [(true, &*name)].into_iter().chain(ends) {
                index
                    .entry((document, is_whole, name.to_owned()))
                    .or_default()
                    .push(place.events.clone());
            }
        }
        PlaceIndex(index)
    }
}

/// The events of the places of each document, by their whole names and by the ends of those.
pub(crate) struct PlaceIndex(HashMap<(usize, bool, String), Vec<Range<usize>>>);

impl PlaceIndex {
    /// The places that a `loc` may mean.
    pub(crate) fn find(&self, document: usize, loc: &str) -> &[Range<usize>] {
        let find = |is_whole| self.0.get(&(document, is_whole, key(loc)));
        find(true).or_else(|| find(false)).map_or(&[], Vec::as_slice)
    }
}
