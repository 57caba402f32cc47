//! Entries, their readings and their details, as programs see them.

use std::num::IntErrorKind;
use std::sync::OnceLock;

use tei_types::prelude::*;
use tei_types::{AnyElement, App};

use crate::anchor::{Anchor, Method, Obstacle};
use crate::options::Layer;
use crate::stage::{Age, Stage};

/// One place at which the witnesses differ.
#[derive(Clone, Debug)]
pub struct Entry<'d> {
    pub(crate) app: &'d App,
    pub(crate) event: usize,
    pub(crate) method: Method,
    pub(crate) anchor: Anchor,
    pub(crate) parent: Option<usize>,
    pub(crate) place: Option<String>,
    pub(crate) readings: Vec<Reading<'d>>,
    pub(crate) lemma: Option<usize>,
    pub(crate) details: Vec<Detail<'d>>,
    /// Sorted by witness.
    pub(crate) claims: Vec<Claim>,
    /// The markers in its readings and labels, each with its reading.
    pub(crate) markers: Vec<(usize, Option<usize>)>,
    pub(crate) is_positive: bool,
    pub(crate) base_text: OnceLock<String>,
}

impl<'d> Entry<'d> {
    pub(crate) fn new(app: &'d App, event: usize, parent: Option<usize>) -> Self {
        let (place, readings, lemma, details, claims, markers, is_positive, base_text) =
            Default::default();
        let (method, anchor) = (Method::LocationReferenced, Anchor::Unplaced(Obstacle::NoSpan));
        Self {
            app,
            event,
            method,
            anchor,
            parent,
            place,
            readings,
            lemma,
            details,
            claims,
            markers,
            is_positive,
            base_text,
        }
    }

    /// The element, with its attributes and its position.
    pub fn app(&self) -> &'d App {
        self.app
    }

    /// How it is linked to the text.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The index in [`Apparatus::entries`](crate::Apparatus::entries) of the entry that it is nested in.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// Where it applies, for citing: `2.14`, from the `n` of the divisions and lines around that text.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// Its `lem` and `rdg` elements in document order, those in a `rdgGrp` too.
    pub fn readings(&self) -> &[Reading<'d>] {
        &self.readings
    }

    /// Its own `lem`, or else the first in a `rdgGrp`.
    pub fn lemma(&self) -> Option<&Reading<'d>> {
        self.lemma.map(|index| &self.readings[index])
    }

    /// The text of its [`lemma`](Self::lemma), or else the base text between its end points, with
    /// `…` for the middle of a long one.
    pub fn lemma_text(&self) -> Option<&str> {
        self.lemma().map(Reading::text).or(self.base_text.get().map(String::as_str))
    }

    /// The `witDetail` elements that are in it or point at its readings.
    pub fn details(&self) -> &[Detail<'d>] {
        &self.details
    }

    /// Whether it lists the witnesses of all its readings, so that nothing follows for one that it
    /// does not name. In a negative entry, such a witness has the lemma.
    pub fn is_positive(&self) -> bool {
        self.is_positive
    }

    /// Whether it has more than a lemma and markers.
    pub(crate) fn has_variants(&self) -> bool {
        let is_variant = |(index, it): (usize, &Reading<'_>)| {
            Some(index) != self.lemma && it.content != Content::Markers
        };
        self.readings.iter().enumerate().any(is_variant)
    }

    pub(crate) fn claims_of(&self, witness: usize) -> &[Claim] {
        let rest = &self.claims[self.claims.partition_point(|it| it.witness < witness)..];
        &rest[..rest.partition_point(|it| it.witness == witness)]
    }
}

/// What a reading is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Words, or none for an omission.
    Text,
    /// Only the word "om.".
    OmissionLabel,
    /// No words, as the witness cannot be read.
    Gap,
    /// It only says that text starts or stops.
    Markers,
}

/// The text of a reading that has corrections.
#[derive(Clone, Debug)]
pub(crate) struct Layers {
    pub(crate) marked: String,
    pub(crate) first: String,
    pub(crate) last: String,
}

/// A `lem` or a `rdg`.
#[derive(Clone, Debug)]
pub struct Reading<'d> {
    pub(crate) element: &'d AnyElement,
    pub(crate) event: usize,
    /// The `rdgGrp` elements around it, outermost first.
    pub(crate) groups: Vec<&'d AnyElement>,
    pub(crate) content: Content,
    pub(crate) sigla: Vec<&'d str>,
    /// These two go with `sigla`.
    pub(crate) witnesses: Vec<usize>,
    pub(crate) stages: Vec<Option<Stage>>,
    /// It is said to be someone's, though that may be no witness.
    pub(crate) is_ascribed: bool,
    /// It is a `rdg` that only lists the witnesses of the lemma.
    pub(crate) repeats_lemma: bool,
    pub(crate) texts: OnceLock<(String, Option<Box<Layers>>)>,
}

impl<'d> Reading<'d> {
    /// The element.
    pub fn element(&self) -> &'d AnyElement {
        self.element
    }

    /// Whether it is a `lem`.
    pub fn is_lemma(&self) -> bool {
        is_any!(self.element, Lem)
    }

    /// The sigla of the witnesses and groups that it names.
    pub fn sigla(&self) -> &[&'d str] {
        &self.sigla
    }

    /// For each of its [`sigla`](Self::sigla), the state of that witness which has it. That comes
    /// from a `type`, a `witDetail`, or the order of the witness's readings.
    pub fn stages(&self) -> &[Option<Stage>] {
        &self.stages
    }

    /// Its text on one line, without notes and with the lemma of each nested entry. An omission has
    /// none. Where a deletion and an addition compete, both are marked: `⟦crane⟧\heron/`.
    pub fn text(&self) -> &str {
        self.texts.get().map_or("", |(text, _)| text)
    }

    /// Its [`text`](Self::text) with every deletion and addition marked.
    pub fn marked_text(&self) -> &str {
        self.layers().map_or(self.text(), |layers| &layers.marked)
    }

    /// Its [`text`](Self::text) in one state.
    pub fn text_in(&self, layer: Layer) -> &str {
        self.layers().map_or(self.text(), |layers| match layer {
            Layer::First => &layers.first,
            Layer::Last => &layers.last,
        })
    }

    /// Whether it says that its witnesses cannot be read here, which is no omission.
    pub fn is_gap(&self) -> bool {
        self.content == Content::Gap
    }

    /// An attribute of its own, or else of the nearest `rdgGrp` around it that has one.
    pub fn attribute(&self, name: &str) -> Option<&'d str> {
        self.with_groups().find_map(|element| element.attribute(name))
    }

    /// Its place in a sequence of variants, from `varSeq`.
    pub fn sequence(&self) -> Option<u64> {
        match self.attribute("varSeq")?.trim_ascii().parse::<u64>() {
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(u64::MAX),
            number => number.ok(),
        }
    }

    pub(crate) fn with_groups(&self) -> impl Iterator<Item = &'d AnyElement> {
        [self.element].into_iter().chain(self.groups.iter().rev().copied())
    }

    fn layers(&self) -> Option<&Layers> {
        self.texts.get()?.1.as_deref()
    }
}

/// A `witDetail`: a remark on what some witnesses have.
#[derive(Clone, Debug)]
pub struct Detail<'d> {
    pub(crate) element: &'d AnyElement,
    pub(crate) sigla: Vec<&'d str>,
    pub(crate) witnesses: Vec<usize>,
    pub(crate) readings: Vec<usize>,
}

impl<'d> Detail<'d> {
    /// The element, with its `type`.
    pub fn element(&self) -> &'d AnyElement {
        self.element
    }

    /// The sigla of the witnesses that it names.
    pub fn sigla(&self) -> &[&'d str] {
        &self.sigla
    }

    /// The indices in [`Entry::readings`] of those that it is about: its `target`, or else the one
    /// before it.
    pub fn readings(&self) -> &[usize] {
        &self.readings
    }

    /// Its text on one line.
    pub fn text(&self) -> String {
        self.element.normalized_text()
    }
}

/// What an entry says of a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    Reading(usize),
    /// A detail says that it cannot be read.
    Lost,
    /// The detail of this index says that it may have any of several readings.
    Ambiguous(usize),
}

/// Orders the readings of one witness, earliest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Order {
    /// What a `type` or a `witDetail` says.
    pub(crate) age: Age,
    /// `varSeq`, and whether it is only presumed.
    pub(crate) sequence: (u64, bool),
    /// 0 for the main hand.
    pub(crate) hand: usize,
    /// What a `del` or an `add` around all its words suggests.
    pub(crate) markup: Age,
}

impl Order {
    /// Whether the reading stands beside the text, if the witness has another.
    pub(crate) fn is_marginal(self) -> bool {
        self.age == Age::Marginal
            || self.markup == Age::Marginal && self.age == Age::Plain && self.sequence.1
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub(crate) witness: usize,
    pub(crate) statement: Statement,
    pub(crate) order: Order,
}

impl Claim {
    /// The witness of the readings in an entry that names none.
    pub(crate) const ANYONE: usize = usize::MAX;
}
