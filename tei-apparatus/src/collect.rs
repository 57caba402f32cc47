//! Finds the entries of a document, with their readings and details.

use std::collections::HashMap;

use tei_types::prelude::*;
use tei_types::{AnyElement, App};

use crate::entry::{Content, Detail, Entry, Reading};
use crate::events::{Event, Events};
use crate::markup::{self, Mark, is_aside, says_lost, says_omitted, tokens};
use crate::pointer::Targets;
use crate::witnesses::Witnesses;

pub(crate) struct Collector<'a, 'd> {
    pub(crate) events: &'a Events<'d>,
    pub(crate) targets: &'a Targets<'d>,
    pub(crate) witnesses: &'a Witnesses<'d>,
}

impl<'d> Collector<'_, 'd> {
    pub(crate) fn entries(&self) -> Vec<Entry<'d>> {
        // The open entries, each with its end.
        let (mut entries, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
        let mut details = Vec::new();
        for (event, opening) in self.events.elements() {
            while open.pop_if(|(close, _)| *close < event).is_some() {}
            let around = open.last().map(|(_, index)| *index);
            if let Some(app) = opening.element.downcast_ref::<App>() {
                open.push((opening.close, entries.len()));
                entries.push(self.entry(Entry::new(app, event, around)));
            } else if is_any!(opening.element, WitDetail) {
                details.push((event, around));
            }
        }
        if !details.is_empty() {
            self.add_details(&mut entries, details);
        }
        entries
    }

    fn entry(&self, mut entry: Entry<'d>) -> Entry<'d> {
        self.add_readings(entry.event, &mut Vec::new(), &mut entry);
        let lemmas = entry.readings.iter().enumerate().filter(|(_, it)| it.is_lemma());
        entry.lemma = lemmas.min_by_key(|(_, it)| !it.groups.is_empty()).map(|(index, _)| index);
        let lemma = entry.lemma().map(|lemma| lemma.event);
        for reading in &mut entry.readings {
            reading.sigla = self.sigla(&reading.witnesses);
            reading.stages = vec![None; reading.sigla.len()];
            reading.is_ascribed |=
                ["wit", "resp", "source"].iter().any(|it| reading.attribute(it).is_some());
            reading.repeats_lemma = reading.content == Content::Text
                && lemma
                    .is_some_and(|lemma| lemma != reading.event && self.repeats(reading, lemma));
        }
        entry
    }

    fn sigla(&self, witnesses: &[usize]) -> Vec<&'d str> {
        witnesses.iter().map(|&index| self.witnesses.all[index].siglum).collect()
    }

    fn add_readings(&self, parent: usize, groups: &mut Vec<&'d AnyElement>, entry: &mut Entry<'d>) {
        // The readings that a `wit` element would be about start here.
        let mut labelled = entry.readings.len();
        for (event, element) in self.events.children(parent) {
            if is_any!(element, RdgGrp) {
                labelled = entry.readings.len();
                groups.push(element);
                self.add_readings(event, groups, entry);
                groups.pop();
            } else if is_any!(element, Lem | Rdg) {
                labelled = entry.readings.len();
                entry.readings.push(self.reading(event, groups));
                entry.markers.extend(self.markers(event).map(|it| (it, Some(labelled))));
            } else if is_any!(element, Wit) {
                entry.readings[labelled..].iter_mut().for_each(|it| self.label(it, element));
                entry.markers.extend(self.markers(event).map(|it| (it, None)));
            }
        }
    }

    fn markers(&self, parent: usize) -> impl Iterator<Item = usize> {
        self.events
            .children(parent)
            .filter(|(_, it)| Mark::of(*it).is_some())
            .map(|(event, _)| event)
    }

    fn reading(&self, event: usize, groups: &[&'d AnyElement]) -> Reading<'d> {
        let element = self.events.opening(event).element;
        let (sigla, witnesses, stages, is_ascribed, repeats_lemma, texts) = Default::default();
        let (groups, content) = (groups.to_vec(), Content::Text);
        let mut reading = Reading {
            element,
            event,
            groups,
            content,
            sigla,
            witnesses,
            stages,
            is_ascribed,
            repeats_lemma,
            texts,
        };
        reading.content = content_of(&reading);
        let holder = reading.with_groups().find(|it| it.attribute("wit").is_some());
        reading.witnesses = holder.map(|it| self.witnesses.cited_by(it)).unwrap_or_default();
        element
            .children()
            .filter(|it| is_any!(it, Wit))
            .for_each(|it| self.label(&mut reading, it));
        reading
    }

    /// Gives a reading the witnesses of a `wit` element, unless it has some.
    fn label(&self, reading: &mut Reading<'d>, label: &AnyElement) {
        // A label with a marker is about those that do not attest the reading.
        if reading.witnesses.is_empty() && label.children().all(|it| Mark::of(it).is_none()) {
            (reading.witnesses, reading.is_ascribed) = (self.witnesses.cited_by(label), true);
        }
    }

    /// Whether a reading has the words and the markup of the lemma at an event.
    fn repeats(&self, reading: &Reading<'d>, lemma: usize) -> bool {
        #[derive(PartialEq)]
        enum Token<'d> {
            Word(&'d str),
            Open(&'d str, Vec<(&'d str, &'d str)>),
            Close,
        }
        let tokens = |event| {
            self.events.running(self.events.inside(event), true).flat_map(|(_, event)| {
                let (text, tag) = match event {
                    Event::Text(text) => (text, None),
                    Event::Close(_) => ("", Some(Token::Close)),
                    Event::Open(it) => (
                        "",
                        Some(Token::Open(
                            it.element.local_name(),
                            it.element.attributes().collect(),
                        )),
                    ),
                };
                text.split_ascii_whitespace().map(Token::Word).chain(tag)
            })
        };
        match reading.element.attribute("copyOf") {
            Some(pointer) => {
                self.targets.find(pointer).and_then(|it| self.events.index_of(it)) == Some(lemma)
            }
            None => tokens(reading.event).eq(tokens(lemma)),
        }
    }

    /// `details` has the event of each, and the entry that it stands in.
    fn add_details(&self, entries: &mut [Entry<'d>], details: Vec<(usize, Option<usize>)>) {
        let mut by_event = HashMap::new();
        for (index, entry) in entries.iter().enumerate() {
            by_event.extend(entry.readings.iter().zip(0..).map(|(it, at)| (it.event, (index, at))));
        }
        for (event, around) in details {
            let element = self.events.opening(event).element;
            let by_number = |token| {
                let readings = &entries[around?].readings;
                Some((
                    around?,
                    readings.iter().position(|it| it.element.attribute("n") == Some(token))?,
                ))
            };
            let by_id =
                |token| by_event.get(&self.events.index_of(self.targets.find(token)?)?).copied();
            let mut about = Vec::from_iter(
                tokens(element, "target").filter_map(|it| by_number(it).or_else(|| by_id(it))),
            );
            let Some(index) = about.first().map(|(index, _)| *index).or(around) else { continue };
            if element.attribute("target").is_none() && !is_instead_of_reading(element) {
                let before = entries[index].readings.partition_point(|it| it.event < event);
                about.extend(before.checked_sub(1).map(|at| (index, at)));
            }
            let witnesses = self.witnesses.cited_by(element);
            let readings = about.into_iter().filter(|it| it.0 == index).map(|it| it.1).collect();
            entries[index].details.push(Detail {
                element,
                sigla: self.sigla(&witnesses),
                witnesses,
                readings,
            });
        }
    }
}

/// Whether a `witDetail` says why its witnesses have none of the readings.
pub(crate) fn is_instead_of_reading(detail: &AnyElement) -> bool {
    detail
        .attribute("type")
        .is_some_and(|it| says_lost(it) || matches!(it, "ambiguous" | "overlap"))
}

fn content_of(reading: &Reading<'_>) -> Content {
    let element = reading.element;
    let parts = || element.children().filter(|child| !is_aside(*child));
    let is_typed = |says: fn(&str) -> bool| {
        ["type", "cause"].iter().any(|it| reading.attribute(it).is_some_and(says))
    };
    // Some collations write "lac" or "om." as the text.
    let is_label = |says: fn(&str) -> bool| {
        let mut texts = element.child_nodes().filter_map(|node| node.as_text());
        is_typed(says)
            && parts().next().is_none()
            && texts.all(|it| markup::is_blank(it) || says(it))
    };
    if is_label(says_lost) && element.attribute("copyOf").is_none() {
        Content::Gap
    } else if !markup::has_no_words(element) {
        if is_label(says_omitted) { Content::OmissionLabel } else { Content::Text }
    } else if parts().next().is_none() {
        Content::Text
    } else if parts().all(markup::is_loss) {
        Content::Gap
    } else {
        match Option::<Vec<_>>::from_iter(parts().map(Mark::of)).as_deref() {
            Some([Mark::LacunaStart, Mark::LacunaEnd]) => Content::Gap,
            // The witness breaks off and goes on, so it lacks the lemma.
            Some([first, .., last]) if !first.starts_text() && last.starts_text() => Content::Text,
            Some(_) => Content::Markers,
            None => Content::Text,
        }
    }
}
