//! The whole text of a witness or of the editor.

use std::collections::HashSet;
use std::fmt;

use tei_types::prelude::*;

use crate::caveat::{Caveat, CaveatKind, Unplaced};
use crate::edition::Edition;
use crate::layout::{Layout, Passage};
use crate::options::TextOptions;
use crate::piece::Piece;
use crate::route::{Route, View};
use crate::spans;

/// The text of one witness or of the editor: a line for each paragraph, verse or heading, and
/// `[…]` for each gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessText {
    text: String,
    unplaced: Vec<Unplaced>,
    caveats: Vec<Caveat>,
    passages: Vec<Passage>,
    /// For each line, the event of the last line end before it that all witnesses share.
    pub(crate) rows: Vec<usize>,
    /// The entries whose spans are under another variant.
    pub(crate) covered: Vec<usize>,
}

impl WitnessText {
    pub(crate) fn new(
        edition: &Edition<'_>,
        witness: Option<usize>,
        options: &TextOptions,
    ) -> Self {
        let (events, mut route) =
            (&edition.events, Route::new(edition, witness, options, View::Text));
        let (mut base, mut document) = (Vec::new(), None);
        for body in &events.bodies {
            let last = document.replace(events.document_of(body.start));
            base.extend((last != document).then_some(Piece::NextDocument));
            base.extend(route.through(body.clone()));
        }
        let Layout { mut text, rows, passages, covered, mut caveats, .. } =
            Layout::of(&spans::apply(&mut route, base));
        text.extend((!text.is_empty()).then_some('\n'));
        let mut seen = HashSet::new();
        caveats.retain(|it| seen.insert(*it));
        let caveat = |(kind, event)| Caveat {
            kind,
            entry: edition.entry_around(event),
            location: events.opening(event).element.source_location(),
        };
        let presumed = Caveat { kind: CaveatKind::PresumedSiglum, entry: None, location: None };
        let presumed = route.voice.is_presumed().then_some(presumed);
        let mut unplaced = route.unplaced;
        unplaced.sort_by_key(Unplaced::entry);
        unplaced.dedup_by_key(|unplaced| unplaced.entry);
        Self {
            text,
            unplaced,
            caveats: presumed.into_iter().chain(caveats.into_iter().map(caveat)).collect(),
            passages,
            rows,
            covered,
        }
    }

    /// The text. Each line ends in `\n`.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The entries with a `rdg` that could not be placed, in document order. The base text stands
    /// for them.
    pub fn unplaced(&self) -> &[Unplaced] {
        &self.unplaced
    }

    /// Every other place at which the text rests on a guess or leaves something out.
    pub fn caveats(&self) -> &[Caveat] {
        &self.caveats
    }

    /// The first caveat of each kind that there is, with the number of that kind.
    pub fn caveat_counts(&self) -> Vec<(&Caveat, usize)> {
        let mut sorted = Vec::from_iter(&self.caveats);
        sorted.sort_by_key(|it| it.kind);
        sorted.chunk_by(|a, b| a.kind == b.kind).map(|all| (all[0], all.len())).collect()
    }

    /// Where the entries are in the text, in the order in which they start.
    pub fn passages(&self) -> &[Passage] {
        &self.passages
    }
}

impl fmt::Display for WitnessText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
