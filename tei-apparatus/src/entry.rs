//! Entries and their readings.

use std::num::IntErrorKind;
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
    /// It is location-referenced, but its lemma is in the text and nowhere else.
    pub(crate) holds_base_text: bool,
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

    /// The text of its [`lemma`](Self::lemma), or else the base text between its end points, with
    /// `…` for the middle of a long one.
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
        match self.attribute("varSeq")?.trim_ascii().parse::<u64>() {
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(u64::MAX),
            number => number.ok(),
        }
    }

    fn holder_of(&self, attribute: &str) -> Option<&'d AnyElement> {
        [self.element]
            .into_iter()
            .chain(self.groups.iter().rev().copied())
            .find(|element| element.attribute(attribute).is_some())
    }
}

pub(crate) fn find_all<'d>(apparatus: &Apparatus<'d>) -> Vec<Entry<'d>> {
    // The open entries, and the open documents with the method that holds in each.
    let (mut entries, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
    let mut documents = vec![(usize::MAX, None)];
    for (event, opening) in apparatus.events.elements() {
        while documents.pop_if(|(close, _)| *close < event).is_some() {}
        let last = documents.len() - 1;
        if let Some(encoding) = opening.element.downcast_ref::<VariantEncoding>() {
            documents[last].1 = encoding.method();
        } else if is_any!(opening.element, Tei | TeiCorpus) {
            documents.push((opening.close, documents[last].1));
        }
        let Some(app) = opening.element.downcast_ref::<App>() else { continue };
        while open.pop_if(|(close, _)| *close < event).is_some() {}
        let mut readings = Vec::new();
        add_readings(apparatus, event, &mut Vec::new(), &mut readings);
        let (method, parent) = (Method::ParallelSegmentation, open.last().map(|(_, index)| *index));
        let mut entry = Entry {
            app,
            method,
            parent,
            readings,
            lemma_text: None,
            event,
            holds_base_text: false,
            span: None,
        };
        link(apparatus, &mut entry, documents[last].1);
        entries.push(entry);
        open.push((opening.close, entries.len() - 1));
    }
    entries
}

/// Works out how an entry is linked to the text.
fn link(apparatus: &Apparatus<'_>, entry: &mut Entry<'_>, declared: Option<VariantEncodingMethod>) {
    let (events, app) = (&apparatus.events, entry.app);
    let is_in_text = events.opening(entry.event).is_in_text;
    // Collations use `from` and `to` for the numbers of words.
    let points = |name| {
        app.attribute(name)
            .is_some_and(|value| value.contains('#') || apparatus.target(value).is_some())
    };
    let span = (points("from") || points("to")).then(|| spans::of(apparatus, entry.event));
    let is_only_its_lemma = |span: &Range<usize>| {
        is_in_text
            && span.contains(&entry.event)
            && entry.lemma().is_some()
            && events.base_text(span.clone()).next().is_none()
    };
    entry.method = match (&span, declared) {
        (Some(Ok(span)), _) if is_only_its_lemma(span) => Method::ParallelSegmentation,
        (Some(_), _) => Method::DoubleEndPoint,
        (_, Some(VariantEncodingMethod::ParallelSegmentation)) if is_in_text => {
            Method::ParallelSegmentation
        }
        (_, Some(VariantEncodingMethod::LocationReferenced)) => Method::LocationReferenced,
        _ if app.attribute("loc").is_some() => Method::LocationReferenced,
        _ if is_in_text || entry.parent.is_some() => Method::ParallelSegmentation,
        _ => Method::LocationReferenced,
    };
    entry.span = span.filter(|_| entry.method == Method::DoubleEndPoint);
    entry.holds_base_text = entry.method == Method::LocationReferenced
        && is_in_text
        && declared.is_none()
        && !is_quoting(apparatus, entry);
}

/// Whether the lemma may repeat words that stand near the entry.
fn is_quoting(apparatus: &Apparatus<'_>, entry: &Entry<'_>) -> bool {
    const NEAR: usize = 200;
    let events = &apparatus.events;
    let first = entry.lemma().and_then(|lemma| {
        events.base_text(events.inside(lemma.event)).next()?.split_ascii_whitespace().next()
    });
    let around = events.inside(events.opening(entry.event).parent_index);
    let near =
        around.start.max(entry.event.saturating_sub(NEAR))..around.end.min(entry.event + NEAR);
    let mut texts = events.base_text(near).peekable();
    texts.peek().is_none() || first.is_none_or(|word| texts.any(|text| text.contains(word)))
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
    /// How many events of each end of a long span are shown.
    const EXCERPT: usize = 30;
    let mut route = Route::new(apparatus, None);
    let mut texts = Vec::new();
    for entry in &apparatus.entries {
        let span = entry.span.clone().and_then(Result::ok).filter(|_| entry.lemma().is_none());
        let base = span.map(|span| {
            let mut text = |range| text::one_line(&route.through([range]));
            if span.len() <= 4 * EXCERPT {
                text(span)
            } else {
                format!(
                    "{} … {}",
                    text(span.start..span.start + EXCERPT),
                    text(span.end - EXCERPT..span.end)
                )
            }
        });
        let readings = entry.readings.iter().map(|reading| text::one_line(&route.reading(reading)));
        texts.push((base, readings.collect::<Vec<_>>()));
    }
    for (entry, (base, texts)) in apparatus.entries.iter_mut().zip(texts) {
        entry.lemma_text = base;
        entry.readings.iter_mut().zip(texts).for_each(|(reading, text)| reading.text = text);
    }
}
