//! From the pieces of a route to plain text.

use std::fmt;

use crate::Unplaced;
use crate::route::{Mark, Piece};

const GAP: &str = "[…]";

/// The text of one witness: a line for each paragraph, verse or heading, and `[…]` for each gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessText {
    text: String,
    unplaced: Vec<Unplaced>,
}

impl WitnessText {
    pub(crate) fn new(pieces: &[Piece<'_>], mut unplaced: Vec<Unplaced>) -> Self {
        unplaced.sort_by_key(Unplaced::entry);
        unplaced.dedup_by_key(|unplaced| unplaced.entry());
        let text = lay_out(pieces);
        Self { text: if text.is_empty() { text } else { text + "\n" }, unplaced }
    }

    /// The text. Each line ends in `\n`.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The entries that could not be placed, in document order. The base text stands for them.
    pub fn unplaced(&self) -> &[Unplaced] {
        &self.unplaced
    }
}

impl fmt::Display for WitnessText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub(crate) fn one_line(pieces: &[Piece<'_>]) -> String {
    lay_out(pieces).replace('\n', " ")
}

/// What goes before the next word. Of several, the last of these wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Pending {
    #[default]
    Nothing,
    Space,
    Join,
    Break,
}

#[derive(Default)]
struct Layout {
    text: String,
    pending: Pending,
    ends_in_gap: bool,
    ends_in_edge: bool,
}

impl Layout {
    fn separate(&mut self, by: Pending) {
        self.pending = self.pending.max(by);
    }

    fn word(&mut self, word: &str) {
        match std::mem::take(&mut self.pending) {
            Pending::Space if !self.text.is_empty() => self.text.push(' '),
            Pending::Break if !self.text.is_empty() => self.text.push('\n'),
            _ => {}
        }
        self.text.push_str(word);
        (self.ends_in_gap, self.ends_in_edge) = (false, false);
    }

    fn gap(&mut self) {
        if !self.ends_in_gap {
            self.word(GAP);
            self.ends_in_gap = true;
        }
    }
}

/// Whether the witness lacks the beginning of the text.
///
/// The end of a lacuna whose start is not marked says so, unless the witness was cited before it.
fn starts_late(pieces: &[Piece<'_>]) -> bool {
    let mut is_cited = false;
    let first = pieces.iter().find_map(|piece| {
        is_cited |= matches!(piece, Piece::Cited { .. });
        if let Piece::Mark(mark) = piece { Some(*mark) } else { None }
    });
    first == Some(Mark::WitStart) || first == Some(Mark::LacunaEnd) && !is_cited
}

fn lay_out(pieces: &[Piece<'_>]) -> String {
    let documents = pieces.split(|piece| *piece == Piece::NextDocument).map(lay_out_document);
    documents.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
}

fn lay_out_document(pieces: &[Piece<'_>]) -> String {
    let mut layout = Layout::default();
    // A witness that has ended does not go on at the end of a lacuna.
    let (mut is_absent, mut has_ended) = (starts_late(pieces), false);
    for &piece in pieces {
        match piece {
            Piece::Text(text) => {
                for (index, word) in text.split([' ', '\t', '\n', '\r']).enumerate() {
                    layout.separate(if index == 0 { Pending::Nothing } else { Pending::Space });
                    match word {
                        "" => {}
                        _ if is_absent => layout.gap(),
                        _ => layout.word(word),
                    }
                }
            }
            Piece::Space => layout.separate(Pending::Space),
            Piece::Break => layout.separate(Pending::Break),
            Piece::Join => layout.separate(Pending::Join),
            Piece::Lacuna => layout.gap(),
            Piece::Mark(mark) => {
                if matches!(mark, Mark::LacunaStart | Mark::LacunaEnd)
                    || mark == Mark::WitStart && has_ended
                {
                    layout.gap();
                }
                has_ended = mark == Mark::WitEnd || has_ended && mark != Mark::WitStart;
                is_absent = has_ended || !mark.starts_text();
            }
            Piece::WordEdge if layout.ends_in_edge => layout.separate(Pending::Space),
            Piece::WordEdge => layout.ends_in_edge = true,
            Piece::Cited { .. } | Piece::At(_) | Piece::NextDocument => {}
        }
    }
    layout.text
}
