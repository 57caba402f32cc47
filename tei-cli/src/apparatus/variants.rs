//! The variants in each format. Keys and columns may be added; none is ever removed or changed.

use std::io;

use serde::Serialize;
use tei_apparatus::{Apparatus, Layer};
use tei_types::prelude::*;

use super::sheet::{self, Listing};

#[derive(Serialize)]
struct Variants<'a> {
    witnesses: Vec<Witness<'a>>,
    entries: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Witness<'a> {
    siglum: &'a str,
    declared: bool,
    groups: &'a [&'a str],
    label: &'a str,
    state_of: Option<&'a str>,
}

#[derive(Serialize)]
struct Entry<'a> {
    number: usize,
    parent: Option<usize>,
    file: Option<String>,
    line: Option<u64>,
    column: Option<u64>,
    id: Option<&'a str>,
    n: Option<&'a str>,
    method: &'static str,
    loc: Option<&'a str>,
    from: Option<&'a str>,
    to: Option<&'a str>,
    lemma: Option<&'a str>,
    readings: Vec<Reading<'a>>,
    place: Option<&'a str>,
    r#type: Option<&'a str>,
    positive: bool,
    details: Vec<Detail<'a>>,
}

#[derive(Serialize)]
struct Detail<'a> {
    r#type: Option<&'a str>,
    witnesses: &'a [&'a str],
    readings: Vec<usize>,
    text: String,
}

impl Detail<'_> {
    /// Its type and its text.
    fn remark(&self) -> String {
        let parts = self.r#type.into_iter().chain(Some(&*self.text).filter(|it| !it.is_empty()));
        Vec::from_iter(parts).join(", ")
    }
}

#[derive(Default, Serialize)]
struct Reading<'a> {
    kind: &'a str,
    text: &'a str,
    witnesses: &'a [&'a str],
    r#type: Option<&'a str>,
    cause: Option<&'a str>,
    sequence: Option<u64>,
    hand: Option<&'a str>,
    resp: Option<&'a str>,
    source: Option<&'a str>,
    number: Option<usize>,
    first: &'a str,
    last: &'a str,
    stages: Vec<Option<String>>,
    gap: bool,
    #[serde(skip)]
    marked: &'a str,
}

impl Reading<'_> {
    /// Each siglum with its stage: `A(ac)`.
    fn staged(&self) -> impl Iterator<Item = String> {
        let staged = |(siglum, stage): (&&str, &Option<String>)| {
            format!("{siglum}{}", cell(stage.as_ref().map(|it| format!("({it})"))))
        };
        self.witnesses.iter().zip(&self.stages).map(staged)
    }
}

pub(super) fn render(apparatus: &Apparatus<'_>, listing: Listing) -> io::Result<String> {
    let entries: Vec<_> =
        apparatus.entries().iter().zip(1..).map(|(found, number)| entry(found, number)).collect();
    match listing {
        Listing::Table => Ok(table(&entries)),
        Listing::Csv => csv(&entries),
        Listing::Json => {
            let witnesses = apparatus.witnesses().iter().map(|witness| Witness {
                siglum: witness.siglum(),
                declared: witness.element().is_some(),
                groups: witness.groups(),
                label: witness.label(),
                state_of: witness.state_of(),
            });
            Ok(serde_json::to_string(&Variants { witnesses: witnesses.collect(), entries })? + "\n")
        }
    }
}

fn entry<'a>(entry: &'a tei_apparatus::Entry<'_>, number: usize) -> Entry<'a> {
    let (app, location) = (entry.app(), entry.app().source_location());
    let readings = entry.readings().iter().zip(1..).map(|(reading, number)| Reading {
        kind: reading.element().local_name(),
        text: reading.text(),
        witnesses: reading.sigla(),
        r#type: reading.attribute("type"),
        cause: reading.attribute("cause"),
        sequence: reading.sequence(),
        hand: reading.attribute("hand"),
        resp: reading.attribute("resp"),
        source: reading.attribute("source"),
        number: Some(number),
        first: reading.text_in(Layer::First),
        last: reading.text_in(Layer::Last),
        stages: reading.stages().iter().map(|stage| stage.map(|it| it.to_string())).collect(),
        gap: reading.is_gap(),
        marked: reading.marked_text(),
    });
    let details = entry.details().iter().map(|detail| Detail {
        r#type: detail.element().attribute("type"),
        witnesses: detail.sigla(),
        readings: detail.readings().iter().map(|index| index + 1).collect(),
        text: detail.text(),
    });
    Entry {
        number,
        parent: entry.parent().map(|index| index + 1),
        file: location
            .as_ref()
            .and_then(|location| location.file())
            .map(|file| file.display().to_string()),
        line: location.as_ref().map(|location| location.position().line()),
        column: location.as_ref().map(|location| location.position().column()),
        id: app.attribute("xml:id"),
        n: app.attribute("n"),
        method: entry.method().as_str(),
        loc: app.attribute("loc"),
        from: app.attribute("from"),
        to: app.attribute("to"),
        lemma: entry.lemma_text(),
        readings: readings.collect(),
        place: entry.place(),
        r#type: app.attribute("type"),
        positive: entry.is_positive(),
        details: details.collect(),
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The details about a reading. Those about no reading go with the first.
fn details(entry: &Entry<'_>, reading: &Reading<'_>) -> String {
    let number = reading.number.unwrap_or(1);
    let own = entry
        .details
        .iter()
        .filter(|it| it.readings.contains(&number) || it.readings.is_empty() && number == 1);
    Vec::from_iter(own.map(|it| format!("{}: {}", it.witnesses.join(" "), it.remark()))).join("; ")
}

/// An entry without readings has a row too.
fn csv(entries: &[Entry<'_>]) -> io::Result<String> {
    let none = [Reading::default()];
    let rows = entries.iter().flat_map(|entry| {
        (if entry.readings.is_empty() { &none[..] } else { &entry.readings }).iter().map(
            |reading| {
                [
                    entry.number.to_string(),
                    cell(entry.parent),
                    cell(entry.line),
                    entry.method.to_owned(),
                    cell(entry.loc),
                    cell(entry.lemma),
                    reading.kind.to_owned(),
                    reading.text.to_owned(),
                    reading.witnesses.join(" "),
                    cell(reading.r#type),
                    cell(reading.cause),
                    cell(reading.sequence),
                    cell(reading.hand),
                    cell(reading.resp),
                    cell(reading.source),
                    cell(entry.place),
                    cell(reading.number),
                    reading.first.to_owned(),
                    reading.last.to_owned(),
                    details(entry, reading),
                ]
            },
        )
    });
    let heads = [
        "entry",
        "parent",
        "line",
        "method",
        "loc",
        "lemma",
        "kind",
        "reading",
        "witnesses",
        "type",
        "cause",
        "sequence",
        "hand",
        "resp",
        "source",
        "place",
        "number",
        "first",
        "last",
        "details",
    ];
    sheet::csv(heads, rows)
}

fn table(entries: &[Entry<'_>]) -> String {
    let rows = entries.iter().flat_map(|entry| {
        let has_lemma = entry.readings.iter().any(|reading| reading.kind == "lem");
        let base =
            entry.lemma.filter(|_| !has_lemma).map(|text| ["base", text, ""].map(str::to_owned));
        let readings = entry.readings.iter().map(|reading| {
            let others = [reading.resp, reading.source]
                .into_iter()
                .flatten()
                .map(|names| format!("({})", names.replace('#', "")));
            let authorities: Vec<_> = reading.staged().chain(others).collect();
            [
                reading.kind,
                match reading.marked {
                    "" if reading.gap => "[…]",
                    "" => "(none)",
                    text => text,
                },
                &authorities.join(" "),
            ]
            .map(str::to_owned)
        });
        // A stage is shown with its siglum.
        let is_shown = |it: &Detail<'_>| {
            it.text.is_empty()
                && matches!(it.r#type, Some("ac" | "pc"))
                && it.readings.len() == 1
                && it
                    .witnesses
                    .iter()
                    .all(|siglum| entry.readings[it.readings[0] - 1].witnesses.contains(siglum))
        };
        let details = entry.details.iter().filter(move |it| !is_shown(it));
        let details = details.map(|it| ["detail".to_owned(), it.remark(), it.witnesses.join(" ")]);
        let lines = base.clone().into_iter().chain(readings).chain(details).chain(
            (entry.readings.is_empty() && entry.details.is_empty() && base.is_none())
                .then(Default::default),
        );
        let parent = cell(entry.parent.map(|parent| format!(" (in {parent})")));
        let mut place = [
            format!("{}{parent}", entry.number),
            cell(entry.line),
            cell(entry.loc.or(entry.place).or(entry.n)),
        ];
        lines.map(move |[kind, text, authorities]| {
            let [number, line, loc] = std::mem::take(&mut place);
            [number, line, loc, kind, text, authorities]
        })
    });
    sheet::table(["entry", "line", "place", "kind", "reading", "witnesses"], rows)
}
