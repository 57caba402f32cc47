//! Where in the text an entry applies.

use std::ops::Range;

/// How an entry is linked to the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// It stands in the text, in place of the words that vary.
    ParallelSegmentation,
    /// Its `from` and `to` mark a span of the base text.
    DoubleEndPoint,
    /// It stands apart from the base text, and at most its `loc` says roughly where it applies.
    LocationReferenced,
}

impl Method {
    /// The name that `variantEncoding` has for it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::ParallelSegmentation => "parallel-segmentation",
            Self::DoubleEndPoint => "double-end-point",
            Self::LocationReferenced => "location-referenced",
        }
    }
}

/// Why an entry cannot be placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// It is location-referenced, and its lemma is not exactly once in the place that it names.
    NoSpan,
    /// Its `from`, `to` or `copyOf` leads nowhere, backwards or in a circle.
    BrokenPointer,
    /// Its span starts or ends outside the text that the witness has.
    OutsideText,
    /// Its span overlaps another variant of the witness.
    Overlap,
}

/// The start of an event, or a byte of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point {
    pub(crate) event: usize,
    pub(crate) offset: usize,
}

impl Point {
    pub(crate) fn at(event: usize) -> Self {
        Self { event, offset: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// It applies where it stands.
    InPlace,
    /// Its end points are broken, but its lemma is the only text at the place where it stands.
    Stranded,
    /// It applies to a stretch of the base text.
    Span(Range<Point>),
    /// It applies to a point without words, which its lemma supplies.
    Slot(Range<Point>),
    Unplaced(Obstacle),
}

impl Anchor {
    pub(crate) fn is_in_place(&self) -> bool {
        matches!(self, Self::InPlace | Self::Stranded)
    }

    pub(crate) fn span(&self) -> Option<Range<Point>> {
        match self {
            Self::Span(span) | Self::Slot(span) => Some(span.clone()),
            _ => None,
        }
    }
}
