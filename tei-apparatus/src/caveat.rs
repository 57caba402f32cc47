//! What a text guesses or leaves out.

use std::fmt;

use tei_types::report::Location;

use crate::anchor::Obstacle;

/// An entry that a text does not take into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unplaced {
    pub(crate) entry: usize,
    pub(crate) obstacle: Obstacle,
    pub(crate) varies: bool,
}

impl Unplaced {
    /// Its index in [`Apparatus::entries`](crate::Apparatus::entries).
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

/// A place at which a text rests on a guess, or leaves out something that the source has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caveat {
    pub(crate) kind: CaveatKind,
    pub(crate) entry: Option<usize>,
    pub(crate) location: Option<Location>,
}

impl Caveat {
    /// What is guessed or left out.
    pub fn kind(&self) -> CaveatKind {
        self.kind
    }

    /// The index in [`Apparatus::entries`](crate::Apparatus::entries) of the entry that it is in.
    pub fn entry(&self) -> Option<usize> {
        self.entry
    }

    /// The element that it is about, if there is one and it was read from a file.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

/// The kinds of [`Caveat`]. Each displays as a sentence that says what was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CaveatKind {
    /// A positive entry does not name the witness.
    Unaccounted,
    /// Nothing tells several readings apart.
    RivalReadings,
    /// The editor's text has an entry without a lemma.
    NoLemma,
    /// The text has a correction, and no [`Layer`](crate::Layer) was asked for.
    Correction,
    /// An entry names only the other state of the witness.
    OtherLayer,
    /// An entry names the witness where a marker says that it has no text.
    CitedInGap,
    /// A marker names no witness, and none is open that it could end.
    StrayMarker,
    /// A marker names no witness, and could end several.
    PairedMarker,
    /// The witness's reading is only a `lacunaStart` or a `lacunaEnd`.
    LemmaAtLacuna,
    /// The end points of an entry in the text lead nowhere.
    BrokenEndPoint,
    /// The witness is cited in a file that was not read.
    PresumedSiglum,
    /// An empty `g` has no mapping.
    UnmappedGlyph,
    /// A note of the author's is left out.
    AuthorNote,
}

impl fmt::Display for CaveatKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unaccounted => "the witness is not accounted for in a positive apparatus, and is given the lemma if there is one",
            Self::RivalReadings => "nothing tells rival readings apart, so the first is taken",
            Self::NoLemma => "an entry has no lemma, so its first reading is taken",
            Self::Correction => "there are corrections, and the first state is taken where two compete",
            Self::OtherLayer => "only the other state of the witness is cited, so this one is inferred",
            Self::CitedInGap => "the witness is cited where it is marked as missing, and those words are kept",
            Self::StrayMarker => "a marker of a start or an end names no witness, and is left out",
            Self::PairedMarker => "a marker of an end names no witness, and is paired with the last of several starts",
            Self::LemmaAtLacuna => "a reading is only the edge of a lacuna, and the lemma is kept beside it",
            Self::BrokenEndPoint => "an entry has a broken pointer, and is applied where it stands",
            Self::PresumedSiglum => "a pointer into a file that was not read is taken for the witness of the same ID",
            Self::UnmappedGlyph => "a glyph has no mapping, and is given by its name in braces",
            Self::AuthorNote => "an author's note is left out",
        })
    }
}
