//! Entries and their readings.

use std::ops::Range;

use tei_types::data::VariantEncodingMethod;
use tei_types::prelude::*;
use tei_types::{AnyElement, App, Lem, RdgGrp, VariantEncoding};

use crate::route::Route;
use crate::spans::{self, Obstacle};
use crate::{Apparatus, text};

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

/// One place at which the witnesses differ.
#[derive(Clone, Debug)]
pub struct Entry<'d> {
    app: &'d App,
    method: Method,
    parent: Option<usize>,
    readings: Vec<Reading<'d>>,
    lemma_text: Option<String>,
    pub(crate) event: usize,
    /// For the double end-point method, the events that it applies to.
    pub(crate) span: Option<Result<Range<usize>, Obstacle>>,
}

impl<'d> Entry<'d> {
    /// The element, with its attributes and its position.
    pub fn app(&self) -> &'d App {
        self.app
    }

    /// How it is linked to the text.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The index in [`Apparatus::entries`] of the entry that it is nested in.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// Its `lem` and `rdg` elements in document order, those in a `rdgGrp` too.
    pub fn readings(&self) -> &[Reading<'d>] {
        &self.readings
    }

    /// Its own `lem`, or else the first in a `rdgGrp`.
    pub fn lemma(&self) -> Option<&Reading<'d>> {
        self.readings
            .iter()
            .filter(|reading| reading.is_lemma())
            .min_by_key(|lemma| !lemma.groups.is_empty())
    }

    /// The text of its [`lemma`](Self::lemma), or else the base text between its end points.
    pub fn lemma_text(&self) -> Option<&str> {
        self.lemma().map(Reading::text).or(self.lemma_text.as_deref())
    }
}

/// A `lem` or a `rdg`.
#[derive(Clone, Debug)]
pub struct Reading<'d> {
    element: &'d AnyElement,
    /// The `rdgGrp` elements around it, outermost first.
    groups: Vec<&'d AnyElement>,
    sigla: Vec<&'d str>,
    text: String,
    pub(crate) witnesses: Vec<usize>,
    pub(crate) event: usize,
}

impl<'d> Reading<'d> {
    /// The element.
    pub fn element(&self) -> &'d AnyElement {
        self.element
    }

    /// Whether it is a `lem`.
    pub fn is_lemma(&self) -> bool {
        self.element.is::<Lem>()
    }

    /// The sigla of the witnesses and groups that it names.
    pub fn sigla(&self) -> &[&'d str] {
        &self.sigla
    }

    /// Its text on one line, without notes and with the lemma of each nested entry. An omission has none.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An attribute of its own, or else of the nearest `rdgGrp` around it that has one.
    pub fn attribute(&self, name: &str) -> Option<&'d str> {
        self.holder_of(name)?.attribute(name)
    }

    /// Its place in a sequence of variants, from `varSeq`.
    pub fn sequence(&self) -> Option<u64> {
        self.attribute("varSeq")?.trim_ascii().parse().ok()
    }

    fn holder_of(&self, attribute: &str) -> Option<&'d AnyElement> {
        [self.element]
            .into_iter()
            .chain(self.groups.iter().rev().copied())
            .find(|element| element.attribute(attribute).is_some())
    }
}

pub(crate) fn find_all<'d>(apparatus: &Apparatus<'d>) -> Vec<Entry<'d>> {
    let (mut entries, mut open, mut declared) = (Vec::new(), Vec::<(usize, usize)>::new(), None);
    for (event, opening) in apparatus.events.elements() {
        declared = opening.element.downcast_ref().and_then(VariantEncoding::method).or(declared);
        let Some(app) = opening.element.downcast_ref::<App>() else { continue };
        while open.pop_if(|(close, _)| *close < event).is_some() {}
        // Collations use `from` and `to` for the numbers of words.
        let points = |name| {
            app.attribute(name)
                .is_some_and(|value| value.contains('#') || apparatus.target(value).is_some())
        };
        let method = match declared {
            _ if points("from") || points("to") => Method::DoubleEndPoint,
            Some(VariantEncodingMethod::ParallelSegmentation) if opening.is_in_text => {
                Method::ParallelSegmentation
            }
            Some(VariantEncodingMethod::LocationReferenced) => Method::LocationReferenced,
            _ if app.attribute("loc").is_some() => Method::LocationReferenced,
            _ if opening.is_in_text || !open.is_empty() => Method::ParallelSegmentation,
            _ => Method::LocationReferenced,
        };
        let mut readings = Vec::new();
        add_readings(apparatus, event, &mut Vec::new(), &mut readings);
        let span = (method == Method::DoubleEndPoint).then(|| spans::of(apparatus, event));
        entries.push(Entry {
            app,
            method,
            parent: open.last().map(|(_, index)| *index),
            readings,
            lemma_text: None,
            event,
            span,
        });
        open.push((opening.close, entries.len() - 1));
    }
    entries
}

fn add_readings<'d>(
    apparatus: &Apparatus<'d>,
    parent: usize,
    groups: &mut Vec<&'d AnyElement>,
    readings: &mut Vec<Reading<'d>>,
) {
    for (event, element) in apparatus.events.children(parent) {
        if element.is::<RdgGrp>() {
            groups.push(element);
            add_readings(apparatus, event, groups, readings);
            groups.pop();
        } else if is_any!(element, Lem | Rdg) {
            let (sigla, text, witnesses) = Default::default();
            let mut reading =
                Reading { element, groups: groups.clone(), sigla, text, witnesses, event };
            reading.witnesses = reading
                .holder_of("wit")
                .map(|holder| apparatus.witnesses.cited_by(holder))
                .unwrap_or_default();
            reading.sigla = reading
                .witnesses
                .iter()
                .map(|&index| apparatus.witnesses()[index].siglum())
                .collect();
            readings.push(reading);
        }
    }
}

/// The text of a reading depends on the entries nested in it, so this comes last.
pub(crate) fn add_texts(apparatus: &mut Apparatus<'_>) {
    let mut route = Route::new(apparatus, None);
    let mut texts = Vec::new();
    for entry in &apparatus.entries {
        let span = entry.span.clone().and_then(Result::ok).filter(|_| entry.lemma().is_none());
        let base = span.map(|span| text::one_line(&route.through([span])));
        let readings = entry.readings.iter().map(|reading| text::one_line(&route.reading(reading)));
        texts.push((base, readings.collect::<Vec<_>>()));
    }
    for (entry, (base, texts)) in apparatus.entries.iter_mut().zip(texts) {
        entry.lemma_text = base;
        entry.readings.iter_mut().zip(texts).for_each(|(reading, text)| reading.text = text);
    }
}
