//! What the grammar cannot say about an apparatus.

use std::collections::{HashMap, HashSet};

use tei_types::AnyElement;
use tei_types::prelude::*;

use crate::anchor::{Anchor, Obstacle};
use crate::caveat::CaveatKind;
use crate::edition::Edition;
use crate::end_points::{self, EndPoints};
use crate::entry::{Content, Entry};
use crate::events::Zone;
use crate::markup::{Mark, tokens};
use crate::matrix::{self, Cell};
use crate::options::TextOptions;
use crate::pointer::in_other_file;
use crate::problem::{Problem, ProblemKind};
use crate::text::WitnessText;
use crate::voice::Voice;
use crate::witnesses::can_be_witness;

/// An attribute with pointers, and what they should name.
struct Link {
    attribute: &'static str,
    wanted: &'static str,
    fits: fn(&AnyElement) -> bool,
}

const LINKS: [Link; 4] = [
    Link { attribute: "wit", wanted: "a witness", fits: can_be_witness },
    Link { attribute: "hand", wanted: "a `handNote`", fits: |target| is_any!(target, HandNote) },
    Link { attribute: "resp", wanted: "a person, a body or a publication", fits: is_responsible },
    Link {
        attribute: "require",
        wanted: "a reading",
        fits: |target| is_any!(target, Lem | Rdg | RdgGrp),
    },
];

fn is_responsible(target: &AnyElement) -> bool {
    is_any!(
        target,
        RespStmt
            | Resp
            | Author
            | Editor
            | Principal
            | Funder
            | Sponsor
            | Publisher
            | Authority
            | Distributor
            | Name
            | PersName
            | OrgName
            | Person
            | Persona
            | PersonGrp
            | Org
            | Application
            | Bibl
            | BiblStruct
            | BiblFull
    )
}

/// What tells two readings of one witness apart, besides `varSeq`.
const DISTINCTIONS: [&str; 5] = ["hand", "type", "resp", "source", "cert"];

struct Checker<'a, 'd> {
    edition: &'a Edition<'d>,
    end_points: EndPoints<'a, 'd>,
    /// Each with the event of its element.
    problems: Vec<(usize, Problem)>,
}

pub(crate) fn all(edition: &Edition<'_>) -> Vec<Problem> {
    let end_points = EndPoints::new(&edition.events, &edition.targets);
    let (mut checker, mut entry_end) = (Checker { edition, end_points, problems: Vec::new() }, 0);
    for (event, opening) in edition.events.elements() {
        let element = opening.element;
        if is_any!(element, App) {
            entry_end = entry_end.max(opening.close);
        }
        if event < entry_end || Mark::of(element).is_some() || is_any!(element, WitDetail | ListApp)
        {
            LINKS.iter().for_each(|link| checker.link(event, link));
        }
        if edition.markers.get(&event).is_some_and(|marker| marker.witnesses.is_empty()) {
            let message = format!("`{}` is for no witness; give it a `wit`", element.local_name());
            checker.report(event, ProblemKind::StrayMarker, message);
        }
    }
    for entry in &edition.entries {
        checker.end_points(entry);
        checker.readings(entry);
    }
    checker.unaccounted();
    checker.problems.sort_by_key(|(event, _)| *event);
    checker.problems.into_iter().map(|(_, problem)| problem).collect()
}

impl<'d> Checker<'_, 'd> {
    fn report(&mut self, event: usize, kind: ProblemKind, message: String) {
        let location = self.edition.events.opening(event).element.source_location();
        self.problems.push((event, Problem { kind, message, location }));
    }

    /// The element that a pointer names. One into another file is not followed.
    fn follow(&mut self, event: usize, attribute: &str, pointer: &str) -> Option<&'d AnyElement> {
        let (full, target) =
            (self.edition.targets.expand(pointer), self.edition.targets.find(pointer));
        let is_elsewhere = match end_points::scheme(&full) {
            Some(_) => self.end_points.resolve(&full).is_some() || full.contains('/'),
            None if full.starts_with('#') => full.contains('('),
            None => full.contains(['#', ':', '/']),
        };
        match target {
            None if is_elsewhere => {}
            None => self.report(
                event,
                ProblemKind::DanglingPointer,
                format!("`{attribute}` has `{pointer}`, which names nothing in this file"),
            ),
            Some(_) if full.starts_with('#') => {}
            Some(_) => self.report(
                event,
                ProblemKind::MissingHash,
                format!(
                    "`{attribute}` has `{pointer}`; write `#{pointer}` to point at that element"
                ),
            ),
        }
        target
    }

    fn wrong_target(
        &mut self,
        event: usize,
        attribute: &str,
        pointer: &str,
        target: &AnyElement,
        wanted: &str,
    ) {
        let message = format!(
            "`{attribute}` has `{pointer}`, which is a `{}` and not {wanted}",
            target.local_name()
        );
        self.report(event, ProblemKind::WrongTarget, message);
    }

    fn link(&mut self, event: usize, link: &Link) {
        for pointer in tokens(self.edition.events.opening(event).element, link.attribute) {
            if link.attribute == "wit" && self.is_settled(event, pointer) {
                continue;
            }
            if let Some(target) =
                self.follow(event, link.attribute, pointer).filter(|target| !(link.fits)(*target))
            {
                self.wrong_target(event, link.attribute, pointer, target, link.wanted);
            }
        }
    }

    /// Whether a token of a `wit` is not to be followed as a pointer: it is a declared siglum, with
    /// or without a suffix, or is in a list that was read. One that such a list lacks is reported.
    fn is_settled(&mut self, event: usize, token: &str) -> bool {
        let Edition { witnesses, targets, lists, .. } = self.edition;
        let &[index] = witnesses.cited_as(token) else { return false };
        let witness = &witnesses.all[index];
        let full = targets.expand(token);
        match (witness.element, in_other_file(&full)) {
            (None, Some((file, _))) if lists.iter().any(|list| list.reference == file) => {
                let message = format!("`wit` has `{token}`, which names no witness in that file");
                self.report(event, ProblemKind::DanglingPointer, message);
                true
            }
            (None, _) => {
                witness.base.is_some_and(|(base, _)| witnesses.all[base].element.is_some())
            }
            (Some(element), _) => {
                element.attribute("n").map(str::trim_ascii) == Some(token)
                    || witness.label.as_deref() == Some(token) && targets.find(token).is_none()
            }
        }
    }

    fn end_points(&mut self, entry: &Entry<'d>) {
        let (events, mut found) = (&self.edition.events, 0);
        let is_in_header = |target: &AnyElement| {
            events.index_of(target).is_some_and(|index| events.opening(index).zone == Zone::Header)
        };
        for attribute in ["from", "to"] {
            let Some(pointer) = entry.app().attribute(attribute).map(str::trim_ascii) else {
                continue;
            };
            // A collation numbers its words.
            if pointer.parse::<u64>().is_ok() {
                continue;
            }
            match self.follow(entry.event, attribute, pointer) {
                Some(target) if is_in_header(target) || is_any!(target, Witness | ListWit) => {
                    self.wrong_target(entry.event, attribute, pointer, target, "part of the text");
                }
                target => found += usize::from(target.is_some()),
            }
        }
        if found == 2
            && matches!(entry.anchor, Anchor::Stranded | Anchor::Unplaced(Obstacle::BrokenPointer))
        {
            self.report(
                entry.event,
                ProblemKind::WrongTarget,
                "`to` names a point before `from`".to_owned(),
            );
        }
    }

    fn readings(&mut self, entry: &Entry<'d>) {
        let explained = HashSet::<_>::from_iter(entry.details.iter().flat_map(|it| &it.witnesses));
        let mut seen = HashMap::new();
        for reading in entry.readings.iter().filter(|it| it.content != Content::Markers) {
            let distinctions = (
                reading.sequence(),
                DISTINCTIONS.map(|name| reading.attribute(name).map(str::trim_ascii)),
            );
            let cited = reading.witnesses.iter().zip(&reading.stages);
            for (&witness, stage) in cited.filter(|(witness, _)| !explained.contains(witness)) {
                let first = *seen.entry((witness, stage, distinctions)).or_insert(reading);
                if first.event != reading.event {
                    let siglum = self.edition.witnesses.all[witness].siglum;
                    let place = first
                        .element()
                        .source_position()
                        .map(|position| format!(" at {position}"))
                        .unwrap_or_default();
                    let message = format!(
                        "`{siglum}` also has the reading{place}; tell them apart with `varSeq`, `hand` or `type`"
                    );
                    self.report(reading.event, ProblemKind::AmbiguousReading, message);
                }
            }
        }
    }

    fn unaccounted(&mut self) {
        let edition = self.edition;
        // A reading that is ascribed to no one may be theirs.
        let is_open = |entry: &Entry<'_>| {
            entry
                .readings
                .iter()
                .any(|it| !it.is_ascribed && !it.is_lemma() && it.content != Content::Markers)
        };
        let positive = Vec::from_iter(
            edition
                .entries
                .iter()
                .enumerate()
                .filter(|(_, it)| it.is_positive && it.has_variants() && !is_open(it)),
        );
        let sources = edition.witnesses.all.iter().enumerate();
        for (index, witness) in
            sources.filter(|(_, it)| it.is_source() && it.element.is_some_and(can_be_witness))
        {
            let voice = Voice::new(edition, Some(index), None);
            if positive
                .iter()
                .all(|(_, it)| !voice.choose(it).caveats.contains(&CaveatKind::Unaccounted))
            {
                continue;
            }
            // Only its text tells whether it is in a gap there.
            let cells = matrix::cells(
                edition,
                &voice,
                &WitnessText::new(edition, Some(index), &TextOptions::new()),
            );
            for (at, entry) in &positive {
                if cells[*at] == Cell::Unaccounted
                    && entry.parent.is_none_or(|parent| cells[parent].is_known())
                {
                    let message =
                        format!("`{}` is not accounted for in this positive entry", witness.siglum);
                    self.report(entry.event, ProblemKind::UnaccountedWitness, message);
                }
            }
        }
    }
}
