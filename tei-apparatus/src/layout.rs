//! From the pieces of a route to plain text.

use std::collections::HashMap;
use std::ops::Range;

use crate::caveat::CaveatKind;
use crate::markup::{Mark, is_written_without_spaces};
use crate::piece::Piece;

const GAP: &str = "[…]";

/// What goes before the next word. Of several, the last of these wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Pending {
    #[default]
    Nothing,
    Space,
    /// A line end in the file, which is no space in Chinese.
    Wrap,
    Join,
    Break,
}

/// The words that a text has at one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Passage {
    pub(crate) entry: usize,
    pub(crate) range: Range<usize>,
    /// The event of the last line end that all witnesses share.
    pub(crate) row: usize,
    /// The witness has no text there.
    pub(crate) is_in_gap: bool,
}

impl Passage {
    /// The index of the entry in [`Apparatus::entries`](crate::Apparatus::entries).
    pub fn entry(&self) -> usize {
        self.entry
    }

    /// The bytes of the text. For an omission there are none.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) text: String,
    /// The row of each line.
    pub(crate) rows: Vec<usize>,
    pub(crate) passages: Vec<Passage>,
    pub(crate) covered: Vec<usize>,
    pub(crate) caveats: Vec<(CaveatKind, usize)>,
    pending: Pending,
    row: usize,
    ends_in_gap: bool,
    ends_in_edge: bool,
    /// For each open entry, its passage, and how many words came before it.
    open: HashMap<usize, (usize, usize)>,
    /// The passages that start at the next word.
    waiting: Vec<usize>,
    words: usize,
    is_absent: bool,
    /// The event of the entry whose words are the witness's, whatever the markers say.
    vouched: Option<usize>,
}

impl Layout {
    pub(crate) fn of(pieces: &[Piece<'_>]) -> Self {
        let mut layout = Self::default();
        pieces.split(|piece| *piece == Piece::NextDocument).for_each(|it| layout.document(it));
        layout.settle();
        layout
    }

    pub(crate) fn one_line(pieces: &[Piece<'_>]) -> String {
        Self::of(pieces).text.replace('\n', " ")
    }

    fn separate(&mut self, by: Pending) {
        self.pending = self.pending.max(by);
    }

    /// Starts the waiting passages here.
    fn settle(&mut self) {
        let here = self.text.len();
        self.waiting.drain(..).for_each(|it| self.passages[it].range = here..here);
    }

    fn write(&mut self, word: &str) {
        let is_close = || {
            self.text.ends_with(is_written_without_spaces)
                && word.starts_with(is_written_without_spaces)
        };
        match self.pending {
            _ if self.text.is_empty() => self.rows.push(self.row),
            Pending::Wrap if is_close() => {}
            Pending::Space | Pending::Wrap => self.text.push(' '),
            Pending::Break => {
                self.text.push('\n');
                self.rows.push(self.row);
            }
            Pending::Nothing | Pending::Join => {}
        }
        self.settle();
        self.text.push_str(word);
        (self.pending, self.ends_in_gap, self.ends_in_edge) = (Pending::Nothing, false, false);
    }

    fn gap(&mut self) {
        if !self.ends_in_gap {
            self.write(GAP);
            self.ends_in_gap = true;
        }
    }

    fn words(&mut self, text: &str) {
        for part in text.split_inclusive([' ', '\t', '\n', '\r']) {
            let word = part.trim_end_matches([' ', '\t', '\n', '\r']);
            match self.vouched {
                _ if word.is_empty() => {}
                None if self.is_absent => self.gap(),
                vouched => {
                    self.caveats.extend(
                        vouched.filter(|_| self.is_absent).map(|it| (CaveatKind::CitedInGap, it)),
                    );
                    self.words += 1;
                    self.write(word);
                }
            }
            match &part[word.len()..] {
                "" => {}
                " " | "\t" => self.separate(Pending::Space),
                _ => self.separate(Pending::Wrap),
            }
        }
    }

    fn enter(&mut self, entry: usize) {
        self.open.insert(entry, (self.passages.len(), self.words));
        self.waiting.push(self.passages.len());
        self.passages.push(Passage {
            entry,
            range: 0..0,
            row: self.row,
            is_in_gap: self.is_absent,
        });
    }

    fn leave(&mut self, entry: usize) {
        let Some((index, words)) = self.open.remove(&entry) else { return };
        let (passage, here) = (&mut self.passages[index], self.text.len());
        passage.is_in_gap = self.words == words && self.is_absent;
        if self.waiting.binary_search(&index).is_err() {
            passage.range.end = here;
        } else if self.pending != Pending::Break && self.waiting.first() == Some(&index) {
            // An omission goes with the word before it, unless that is on another line.
            self.settle();
        }
    }

    fn document(&mut self, pieces: &[Piece<'_>]) {
        self.separate(Pending::Break);
        (self.is_absent, self.ends_in_gap) = (starts_late(pieces), false);
        // A witness that has ended does not go on at the end of a lacuna.
        let mut has_ended = false;
        for &piece in pieces {
            match piece {
                Piece::Text(text) => self.words(text),
                Piece::Space => self.separate(Pending::Space),
                Piece::Break(event) => {
                    self.row = event.unwrap_or(0).max(self.row);
                    self.separate(Pending::Break);
                }
                Piece::Join => self.separate(Pending::Join),
                Piece::WordEdge if self.ends_in_edge => self.separate(Pending::Wrap),
                Piece::WordEdge => self.ends_in_edge = true,
                Piece::Lacuna => self.gap(),
                Piece::Mark(mark) => {
                    if mark.is_of_lacuna() || mark == Mark::WitStart && has_ended {
                        self.gap();
                    }
                    has_ended = mark == Mark::WitEnd || has_ended && mark != Mark::WitStart;
                    (self.is_absent, self.vouched) = (has_ended || !mark.starts_text(), None);
                }
                Piece::Enter(entry) => self.enter(entry),
                Piece::Leave(entry) => self.leave(entry),
                Piece::Covered(entry) => self.covered.push(entry),
                Piece::Vouched(event) => self.vouched = self.vouched.or(Some(event)),
                Piece::Cited { event, .. } => self.vouched = self.vouched.filter(|&it| it != event),
                Piece::Caveat(kind, event) => {
                    let is_of_marker =
                        matches!(kind, CaveatKind::StrayMarker | CaveatKind::PairedMarker);
                    self.caveats.extend((!self.is_absent || is_of_marker).then_some((kind, event)));
                }
                Piece::NextDocument => {}
            }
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
