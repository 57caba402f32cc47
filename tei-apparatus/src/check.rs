//! What the grammar cannot say about an apparatus.

use std::collections::HashMap;
use std::fmt;

use tei_types::prelude::*;
use tei_types::report::{Location, Severity};
use tei_types::{AnyElement, App, WitDetail};

use crate::route::{Mark, only_marks};
use crate::witness::{can_be_witness, pointers};
use crate::{Apparatus, Entry, Obstacle};

/// A fault of an apparatus. It displays as `file:line:column: error: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    kind: ProblemKind,
    message: String,
    location: Option<Location>,
}

/// The kinds of [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A pointer names nothing in the file. (`dangling-pointer`)
    DanglingPointer,
    /// A pointer names the wrong kind of element, or `to` one before `from`. (`wrong-target`)
    WrongTarget,
    /// A pointer is an `xml:id` without its `#`. It is a warning. (`missing-hash`)
    MissingHash,
    /// A witness has two readings in one entry that nothing tells apart. (`ambiguous-reading`)
    AmbiguousReading,
}

impl ProblemKind {
    /// The name that stands for it in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::DanglingPointer => "dangling-pointer",
            Self::WrongTarget => "wrong-target",
            Self::MissingHash => "missing-hash",
            Self::AmbiguousReading => "ambiguous-reading",
        }
    }
}

impl Problem {
    /// The kind. Kinds are stable; messages are not.
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        if self.kind == ProblemKind::MissingHash { Severity::Warning } else { Severity::Error }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The element that is at fault, unless it was built in code.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.iter().try_for_each(|location| write!(f, "{location}: "))?;
        write!(f, "{}: {}", self.severity(), self.message)
    }
}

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
    apparatus: &'a Apparatus<'d>,
    /// Each with the event of its element.
    problems: Vec<(usize, Problem)>,
}

pub(crate) fn all(apparatus: &Apparatus<'_>) -> Vec<Problem> {
    let (mut checker, mut entry_end) = (Checker { apparatus, problems: Vec::new() }, 0);
    for (event, opening) in apparatus.events.elements() {
        let element = opening.element;
        if element.is::<App>() {
            entry_end = entry_end.max(opening.close);
        }
        if event < entry_end || Mark::of(element).is_some() || is_any!(element, WitDetail | ListApp)
        {
            LINKS.iter().for_each(|link| checker.link(event, link));
        }
    }
    for entry in &apparatus.entries {
        checker.end_points(entry);
        checker.readings(entry);
    }
    checker.problems.sort_by_key(|(event, _)| *event);
    checker.problems.into_iter().map(|(_, problem)| problem).collect()
}

impl<'d> Checker<'_, 'd> {
    fn report(&mut self, event: usize, kind: ProblemKind, message: String) {
        let location = self.apparatus.events.opening(event).element.source_location();
        self.problems.push((event, Problem { kind, message, location }));
    }

    /// The element that a pointer names. One into another file is not followed.
    fn follow(&mut self, event: usize, attribute: &str, pointer: &str) -> Option<&'d AnyElement> {
        let is_elsewhere = if pointer.starts_with('#') {
            pointer.contains('(')
        } else {
            pointer.contains(['#', ':', '/'])
        };
        let target = self.apparatus.target(pointer);
        match target {
            None if is_elsewhere => {}
            None => self.report(
                event,
                ProblemKind::DanglingPointer,
                format!("`{attribute}` has `{pointer}`, which names nothing in this file"),
            ),
            Some(_) if pointer.starts_with('#') => {}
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
        let witnesses = &self.apparatus.witnesses;
        let is_siglum = |pointer: &str| {
            let declaration =
                witnesses.find(pointer).and_then(|index| witnesses.all[index].element());
            link.attribute == "wit"
                && declaration.and_then(|found| found.attribute("n")).map(str::trim_ascii)
                    == Some(pointer)
        };
        for pointer in pointers(self.apparatus.events.opening(event).element, link.attribute)
            .filter(|pointer| !is_siglum(pointer))
        {
            if let Some(target) =
                self.follow(event, link.attribute, pointer).filter(|target| !(link.fits)(*target))
            {
                self.wrong_target(event, link.attribute, pointer, target, link.wanted);
            }
        }
    }

    fn end_points(&mut self, entry: &Entry<'d>) {
        let (events, mut found) = (&self.apparatus.events, 0);
        let is_in_header = |target: &AnyElement| {
            events.index_of(target).is_some_and(|index| events.opening(index).is_in_header)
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
        if found == 2 && entry.span == Some(Err(Obstacle::BrokenPointer)) {
            self.report(
                entry.event,
                ProblemKind::WrongTarget,
                "`to` names a point before `from`".to_owned(),
            );
        }
    }

    fn readings(&mut self, entry: &Entry<'d>) {
        let details = entry.app().children().filter(|child| child.is::<WitDetail>());
        let explained: Vec<_> =
            details.flat_map(|detail| self.apparatus.witnesses.cited_by(detail)).collect();
        let mut seen = HashMap::new();
        for reading in entry.readings().iter().filter(|reading| !only_marks(reading)) {
            let distinctions =
                DISTINCTIONS.map(|name| reading.attribute(name).map(str::trim_ascii));
            for &witness in reading.witnesses.iter().filter(|witness| !explained.contains(witness))
            {
                let first =
                    *seen.entry((witness, reading.sequence(), distinctions)).or_insert(reading);
                if first.event != reading.event {
                    let siglum = self.apparatus.witnesses()[witness].siglum();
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
}
