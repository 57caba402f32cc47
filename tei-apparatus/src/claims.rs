//! What each entry says of each witness, and in which order a witness's readings came to be.

use std::collections::HashMap;

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::collect::is_instead_of_reading;
use crate::entry::{Claim, Content, Entry, Order, Reading, Statement};
use crate::events::Events;
use crate::markup::{has_no_words, is_aside, is_empty, tokens};
use crate::stage::{Age, Stage};
use crate::witnesses::Witnesses;

pub(crate) struct Claims<'d> {
    /// The place of each `handNote` among the hands.
    hands: HashMap<&'d str, usize>,
    sources: usize,
    /// CollateX leaves out a witness that has no words at an entry.
    pub(crate) is_from_collatex: bool,
}

impl<'d> Claims<'d> {
    pub(crate) fn new(events: &Events<'d>, witnesses: &Witnesses<'d>) -> Self {
        let notes = Vec::from_iter(
            events.elements().map(|(_, it)| it.element).filter(|it| is_any!(it, HandNote)),
        );
        let place = |(note, place): (&&'d AnyElement, usize)| {
            let id = note.attribute("xml:id")?;
            let is_main = match note.attribute("scope") {
                Some(scope) => matches!(scope, "sole" | "major"),
                None => place == 1 && notes.len() > 1 || notes.len() == 1 && number_of(id) == 0,
            };
            Some((id, if is_main { 0 } else { place }))
        };
        let root = events.elements().next().map(|(_, root)| root.element.namespace_uri());
        Self {
            hands: notes.iter().zip(1..).filter_map(place).collect(),
            sources: witnesses.all.iter().filter(|it| it.is_source()).count(),
            is_from_collatex: root == Some("http://interedition.eu/collatex/ns/1.0"),
        }
    }

    pub(crate) fn add_to_all(&self, entries: &mut [Entry<'d>]) {
        entries.iter_mut().for_each(|entry| self.add_to(entry));
        let with_variants = || entries.iter().filter(|it| it.has_variants());
        let (positive, all) =
            (with_variants().filter(|it| it.is_positive).count(), with_variants().count());
        // In a positive apparatus, a lemma without witnesses is the editor's and in none of them.
        let is_conjecture = |lemma: &Reading<'_>| {
            10 * positive > 9 * all || 2 * positive > all && lemma.is_ascribed
        };
        entries.iter_mut().for_each(|it| it.is_positive |= it.lemma().is_some_and(is_conjecture));
    }

    fn add_to(&self, entry: &mut Entry<'d>) {
        let mut stated = HashMap::new();
        for detail in &entry.details {
            let Some(stage) = detail.element.attribute("type").and_then(Stage::of_type) else {
                continue;
            };
            for &reading in &detail.readings {
                let named = if detail.witnesses.is_empty() {
                    &entry.readings[reading].witnesses
                } else {
                    &detail.witnesses
                };
                stated.extend(
                    named.iter().map(|&witness| ((reading, witness), Age::of(Some(stage)))),
                );
            }
        }
        // A reading that a witness may have is not that of all the rest.
        let doubts = entry.details.iter().filter(|it| is_instead_of_reading(it.element));
        for &reading in
            doubts.filter(|it| it.element.attribute("target").is_some()).flat_map(|it| &it.readings)
        {
            entry.readings[reading].is_ascribed = true;
        }
        let readings =
            || entry.readings.iter().enumerate().filter(|(_, it)| it.content != Content::Markers);
        let names_none = readings().all(|(_, it)| it.witnesses.is_empty());
        for (index, reading) in readings() {
            let order = self.order(reading);
            // Beside a lemma, an editor's rival is no state of the source.
            let is_state = || {
                order != Order { sequence: (1, true), ..Order::default() } && !reading.is_ascribed
            };
            let is_anyones = names_none && (entry.lemma.is_none_or(|it| it == index) || is_state());
            for &witness in reading.witnesses.iter().chain(is_anyones.then_some(&Claim::ANYONE)) {
                let age = stated.get(&(index, witness)).copied().unwrap_or(order.age);
                entry.claims.push(Claim {
                    witness,
                    statement: Statement::Reading(index),
                    order: Order { age, ..order },
                });
            }
        }
        for (index, detail) in
            entry.details.iter().enumerate().filter(|(_, it)| is_instead_of_reading(it.element))
        {
            let statement = match detail.element.attribute("type") {
                Some("ambiguous") => Statement::Ambiguous(index),
                _ => Statement::Lost,
            };
            let order = Order { sequence: (1, true), ..Order::default() };
            entry.claims.extend(detail.witnesses.iter().map(|&witness| Claim {
                witness,
                statement,
                order,
            }));
        }
        entry.claims.sort_by_key(|claim| claim.witness);
        // A witness that has a reading needs no detail in its stead.
        entry.claims.dedup_by(|next, kept| {
            next.witness == kept.witness
                && (next.statement == kept.statement
                    || !matches!(next.statement, Statement::Reading(_)))
        });
        add_stages(entry);
        entry.is_positive = self.is_positive(entry);
    }

    fn order(&self, reading: &Reading<'d>) -> Order {
        let mut parts = reading.element.children().filter(|it| !is_aside(*it));
        let only = parts.next().filter(|_| parts.next().is_none() && has_no_words(reading.element));
        let markup = match only {
            Some(it) if is_any!(it, Del) => Age::Original,
            Some(it) if is_any!(it, Add) && tokens(it, "place").any(|it| it.contains("margin")) => {
                Age::Marginal
            }
            Some(it) if is_any!(it, Add) => Age::Corrected(0),
            _ => Age::Plain,
        };
        let hand = reading.attribute("hand").map(|it| it.trim_ascii().trim_start_matches('#'));
        Order {
            age: Age::of(
                reading
                    .element
                    .attribute("type")
                    .and_then(Stage::of_type)
                    .or_else(|| group_stage(reading)),
            ),
            sequence: reading.sequence().map_or((1, true), |it| (it, false)),
            hand: hand.map_or(0, |it| self.hands.get(it).copied().unwrap_or_else(|| number_of(it))),
            markup,
        }
    }

    fn is_positive(&self, entry: &Entry<'d>) -> bool {
        let is_cited =
            |it: &&Reading<'_>| !it.witnesses.is_empty() && it.content != Content::Markers;
        let is_everyones = |it: &Reading<'_>| !it.is_ascribed && it.content != Content::Markers;
        let is_omission = |it: &Reading<'_>| {
            it.content == Content::OmissionLabel
                || it.content == Content::Text && is_empty(it.element)
        };
        match entry.lemma() {
            // A witness that is corrected into the lemma says nothing of the others.
            Some(lemma) => {
                is_cited(&lemma)
                    || entry.readings.iter().any(|it| it.repeats_lemma && it.stages.contains(&None))
            }
            None if self.is_from_collatex || !entry.anchor.is_in_place() => false,
            None if entry.readings.iter().any(is_everyones) => false,
            // Otherwise its readings are additions, which the other witnesses lack.
            None => {
                let mut cited = entry.readings.iter().filter(is_cited);
                let by_witness = entry.claims.chunk_by(|a, b| a.witness == b.witness);
                let named = by_witness.filter(|it| it[0].witness != Claim::ANYONE).count();
                2 * named > self.sources
                    || cited.any(is_omission) && !entry.readings.iter().all(is_omission)
            }
        }
    }
}

/// A group's `type` is not taken for readings that `varSeq` orders: it may hold both states.
fn group_stage(reading: &Reading<'_>) -> Option<Stage> {
    let stage = reading.groups.iter().rev().find_map(|it| Stage::of_type(it.attribute("type")?));
    stage.filter(|_| reading.sequence().is_none())
}

/// The place of a hand that is not declared: 0 for `m1`, 2 for `m2`, 1 for `corrector`.
fn number_of(hand: &str) -> usize {
    match hand.trim_start_matches(|c: char| !c.is_ascii_digit()).parse() {
        Ok(1) => 0,
        Ok(number) => number,
        Err(_) => {
            usize::from(!["main", "scribe", "first", "author"].iter().any(|it| hand.contains(it)))
        }
    }
}

/// Tells each reading which state of each of its witnesses has it.
fn add_stages(entry: &mut Entry<'_>) {
    let mut stages = HashMap::new();
    for claims in entry.claims.chunk_by(|a, b| a.witness == b.witness) {
        let first = claims.iter().map(|it| it.order).min();
        let in_text = claims.iter().map(|it| it.order).filter(|it| !it.is_marginal());
        let (has_rivals, has_layers) =
            (claims.iter().any(|it| Some(it.order) != first), in_text.max() > first);
        for Claim { witness, statement, order } in claims {
            let stage = order.age.stage().or(match order {
                _ if has_rivals && order.is_marginal() => Some(Stage::Marginal),
                _ if !has_layers => None,
                _ => Some(if Some(*order) == first { Stage::Original } else { Stage::Corrected }),
            });
            if let (Statement::Reading(reading), Some(stage)) = (statement, stage) {
                stages.insert((*reading, *witness), stage);
            }
        }
    }
    for (index, reading) in entry.readings.iter_mut().enumerate().filter(|_| !stages.is_empty()) {
        reading.stages =
            reading.witnesses.iter().map(|&it| stages.get(&(index, it)).copied()).collect();
    }
}
