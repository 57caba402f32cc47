//! The variants in each format. Keys and columns may be added; none is ever removed or changed.

use std::io;

use serde::Serialize;
use tei_apparatus::Apparatus;
use tei_types::prelude::*;

use super::{Format, sheet};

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
}

pub(super) fn render(apparatus: &Apparatus<'_>, format: Format) -> io::Result<String> {
    let entries: Vec<_> =
        apparatus.entries().iter().zip(1..).map(|(found, number)| entry(found, number)).collect();
    match format {
        Format::Table => Ok(table(&entries)),
        Format::Csv => csv(&entries),
        Format::Json => {
            let witnesses = apparatus.witnesses().iter().map(|witness| Witness {
                siglum: witness.siglum(),
                declared: witness.element().is_some(),
                groups: witness.groups(),
            });
            Ok(serde_json::to_string(&Variants { witnesses: witnesses.collect(), entries })? + "\n")
        }
    }
}

fn entry<'a>(entry: &'a tei_apparatus::Entry<'_>, number: usize) -> Entry<'a> {
    let (app, location) = (entry.app(), entry.app().source_location());
    let readings = entry.readings().iter().map(|reading| Reading {
        kind: reading.element().local_name(),
        text: reading.text(),
        witnesses: reading.sigla(),
        r#type: reading.attribute("type"),
        cause: reading.attribute("cause"),
        sequence: reading.sequence(),
        hand: reading.attribute("hand"),
        resp: reading.attribute("resp"),
        source: reading.attribute("source"),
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
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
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
            let authorities: Vec<_> =
                reading.witnesses.iter().map(|&siglum| siglum.to_owned()).chain(others).collect();
            [
                reading.kind,
                if reading.text.is_empty() { "(none)" } else { reading.text },
                &authorities.join(" "),
            ]
            .map(str::to_owned)
        });
        let lines = base
            .clone()
            .into_iter()
            .chain(readings)
            .chain((entry.readings.is_empty() && base.is_none()).then(Default::default));
        let parent = cell(entry.parent.map(|parent| format!(" (in {parent})")));
        let mut place =
            [format!("{}{parent}", entry.number), cell(entry.line), cell(entry.loc.or(entry.n))];
        lines.map(move |[kind, text, authorities]| {
            let [number, line, loc] = std::mem::take(&mut place);
            [number, line, loc, kind, text, authorities]
        })
    });
    sheet::table(["entry", "line", "place", "kind", "reading", "witnesses"], rows)
}
