//! The text of each reading, and of the span of each entry without a lemma.

use std::ops::Range;

use tei_types::prelude::*;

use crate::edition::Edition;
use crate::entry::Layers;
use crate::events::Event;
use crate::layout::Layout;
use crate::options::{Layer, TextOptions};
use crate::piece::Piece;
use crate::route::{Route, View};

/// How many events of each end of a long span are shown.
const EXCERPT: usize = 30;

pub(crate) fn add(edition: &Edition<'_>) {
    let (plain, first, last) = (
        TextOptions::new(),
        TextOptions::new().layer(Layer::First),
        TextOptions::new().layer(Layer::Last),
    );
    let views = [
        (&plain, View::Rivals),
        (&plain, View::Marked),
        (&first, View::State),
        (&last, View::State),
    ];
    let [mut route, mut marked, mut first, mut last] =
        views.map(|(options, view)| Route::new(edition, None, options, view));
    for (index, entry) in edition.entries.iter().enumerate() {
        if let Some(span) = entry.anchor.span().filter(|_| entry.lemma.is_none()) {
            let (start, end) = (span.start.event, span.end.event + 1);
            let mut text = |range: Range<usize>| {
                let pieces = route.through(range);
                let from = pieces.iter().position(|it| *it == Piece::Enter(index)).unwrap_or(0);
                let to =
                    pieces.iter().position(|it| *it == Piece::Leave(index)).unwrap_or(pieces.len());
                Layout::one_line(&pieces[from..to])
            };
            entry.base_text.get_or_init(|| match end - start <= 4 * EXCERPT {
                true => text(start..end),
                false => format!("{} … {}", text(start..start + EXCERPT), text(end - EXCERPT..end)),
            });
        }
        for reading in &entry.readings {
            let text = |route: &mut Route<'_, '_>| Layout::one_line(&route.inside(reading.event));
            let is_revision =
                |it: &Event<'_>| matches!(it, Event::Open(it) if is_any!(it.element, Add | Del));
            let has_layers =
                edition.events.list[edition.events.inside(reading.event)].iter().any(is_revision);
            let layers = has_layers.then(|| Layers {
                marked: text(&mut marked),
                first: text(&mut first),
                last: text(&mut last),
            });
            reading.texts.get_or_init(|| (text(&mut route), layers.map(Box::new)));
        }
    }
}
