//! What the `from` and `to` of an entry name.

use std::cell::OnceCell;
use std::ops::Range;

use tei_types::prelude::*;

use crate::anchor::{Obstacle, Point};
use crate::events::{Event, Events, Zone};
use crate::pointer::Targets;

/// The schemes of TEI's pointers that are followed.
const SCHEMES: [&str; 4] = ["string-range", "string-index", "left", "right"];

/// The scheme and the arguments of a pointer such as `#string-range(l2,0,4)`.
pub(crate) fn scheme(pointer: &str) -> Option<(&str, &str)> {
    let call = pointer.trim_ascii().strip_prefix('#')?.strip_suffix(')')?;
    call.split_once('(').filter(|(name, _)| SCHEMES.contains(name))
}

pub(crate) struct EndPoints<'a, 'd> {
    events: &'a Events<'d>,
    targets: &'a Targets<'d>,
    /// How many characters come before each event, and before the end.
    characters: OnceCell<Vec<usize>>,
}

impl<'a, 'd> EndPoints<'a, 'd> {
    pub(crate) fn new(events: &'a Events<'d>, targets: &'a Targets<'d>) -> Self {
        Self { events, targets, characters: OnceCell::new() }
    }

    /// The span of the entry at `event`, if it has end points. An entry in the text stands for an
    /// end that it does not give; apart from it, the one element is the span.
    pub(crate) fn of(&self, event: usize) -> Option<Result<Range<Point>, Obstacle>> {
        let app = self.events.opening(event);
        let pointers = ["from", "to"].map(|name| app.element.attribute(name));
        // Collations use `from` and `to` for the numbers of words.
        pointers.iter().flatten().find(|it| it.contains('#') || self.targets.find(it).is_some())?;
        let (here, is_in_text) = (Point::at(event), app.zone == Zone::Text);
        let is_range = pointers.iter().flatten().any(|it| it.contains("string-range("));
        let span = match pointers.map(|pointer| pointer.map(|it| self.resolve(it))) {
            [Some(Some(from)), Some(Some(to))] => Some(from.start..to.end),
            [Some(Some(from)), None] if is_in_text && !is_range && from.start < here => {
                Some(from.start..here)
            }
            [None, Some(Some(to))] if is_in_text && !is_range && here < to.end => {
                Some(here..to.end)
            }
            [Some(only), None] | [None, Some(only)] => only,
            _ => None,
        };
        Some(span.filter(|span| span.start <= span.end).ok_or(Obstacle::BrokenPointer))
    }

    pub(crate) fn resolve(&self, pointer: &str) -> Option<Range<Point>> {
        let index = |pointer: &str| self.events.index_of(self.targets.find(pointer)?);
        let Some((scheme, arguments)) = scheme(pointer) else {
            let start = index(pointer)?;
            return Some(Point::at(start)..Point::at(self.events.opening(start).close));
        };
        let mut arguments = arguments.split(',').map(str::trim_ascii);
        // The element is an ID, or a path that has one in quotes.
        let element = arguments.next()?;
        let start = index(
            element
                .split(['\'', '"'])
                .nth(1)
                .filter(|_| !element.contains("]/") && !element.contains(")/"))
                .unwrap_or(element),
        )?;
        let numbers = Option::<Vec<usize>>::from_iter(arguments.map(|it| it.parse().ok()))?;
        let point = |point| Some(point..point);
        match (scheme, &numbers[..]) {
            ("left", []) => point(Point::at(start)),
            ("right", []) => point(Point::at(self.events.opening(start).close)),
            ("string-index", &[offset]) | ("string-range", &[offset, 0]) => {
                point(self.after(start, offset, offset > 0)?)
            }
            ("string-range", &[offset, length]) => Some(
                self.after(start, offset, false)?
                    ..self.after(start, offset.checked_add(length)?, true)?,
            ),
            _ => None,
        }
    }

    /// The point that many characters after the start of an element. Between two texts, an end
    /// belongs to the first.
    fn after(&self, element: usize, characters: usize, is_end: bool) -> Option<Point> {
        let before = self.characters.get_or_init(|| {
            let sums = self.events.list.iter().scan(0, |sum, event| {
                *sum += if let Event::Text(text) = event { text.chars().count() } else { 0 };
                Some(*sum)
            });
            [0].into_iter().chain(sums).collect()
        });
        let wanted = before[element].checked_add(characters)?;
        let event =
            before.partition_point(|&it| it < wanted || it == wanted && !is_end).checked_sub(1)?;
        let Event::Text(text) = self.events.list.get(event)? else { return None };
        let (skipped, is_ascii) =
            (wanted - before[event], before[event + 1] - before[event] == text.len());
        let offset = if is_ascii {
            skipped
        } else {
            text.char_indices().nth(skipped).map_or(text.len(), |it| it.0)
        };
        Some(Point { event, offset })
    }
}
