//! Entries in the form of a printed apparatus: `2.14 river] A : ryver B C : om. D`.

use std::collections::BTreeSet;

use tei_types::prelude::*;

use super::html::escaped;
use crate::edition::Edition;
use crate::entry::{Content, Detail, Entry, Reading};
use crate::markup::{Mark, tokens};

/// A longer lemma is given by its ends.
const MAX_WORDS: usize = 9;

/// Whether an entry says more than where witnesses start and end.
pub(super) fn is_printed(entry: &Entry<'_>) -> bool {
    entry.has_variants() || entry.lemma.is_some() || !notes(entry).is_empty()
}

/// The `type` of an entry and of its readings.
pub(super) fn types<'d>(entry: &Entry<'d>) -> BTreeSet<&'d str> {
    let of_readings = entry.readings.iter().flat_map(Reading::with_groups);
    of_readings.chain([entry.app.as_any_element()]).flat_map(|it| tokens(it, "type")).collect()
}

pub(super) fn list(edition: &Edition<'_>, entries: &[usize]) -> String {
    let items = String::from_iter(entries.iter().map(|&index| item(edition, index)));
    if items.is_empty() { items } else { format!("<ul class=\"apparatus\">{items}</ul>") }
}

fn item(edition: &Edition<'_>, index: usize) -> String {
    let entry = &edition.entries[index];
    let place = entry.place().or(entry.app.attribute("loc")).or(entry.app.attribute("n"));
    let place = place.map_or(format!("({})", index + 1), escaped);
    let lemma = match (entry.lemma, entry.lemma_text()) {
        (Some(at), _) => {
            format!("{}]{}", words(&entry.readings[at], true), support(edition, entry, at))
        }
        (None, Some(base)) if !base.is_empty() => format!("{}]", source_text(&abridged(base))),
        (None, _) => String::new(),
    };
    let others = (0..entry.readings.len()).filter(|&at| Some(at) != entry.lemma);
    let others = others.map(|at| words(&entry.readings[at], false) + &support(edition, entry, at));
    let details = entry
        .details
        .iter()
        .filter(|it| !(0..entry.readings.len()).any(|at| is_gloss(entry, it, at)));
    let details = details.map(|it| {
        remark(&detail(it)) + &sigla(edition, it.witnesses.iter().map(|&it| (it, String::new())))
    });
    let rest = Vec::from_iter(others.chain(details)).join(" : ");
    let between = if lemma.is_empty() || rest.is_empty() {
        ""
    } else if lemma.ends_with(']') {
        " "
    } else {
        " : "
    };
    format!(
        "<li id=\"e{}\" dir=\"auto\" tabindex=\"-1\"><button type=\"button\" title=\"Back to the text\"><bdi>{place}</bdi></button> {lemma}{between}{rest}{}</li> ",
        index + 1,
        String::from_iter(
            notes(entry).iter().map(|it| format!(" <small><bdi>{}</bdi></small>", escaped(it)))
        ),
    )
}

fn notes(entry: &Entry<'_>) -> Vec<String> {
    let notes = entry.app.children().filter(|it| is_any!(it, Note));
    // Collations keep their data in notes.
    let prose =
        notes.filter(|note| !note.children().any(|it| is_any!(it, Fs | Graph | ListRelation)));
    prose.map(Element::normalized_text).filter(|it| !it.is_empty()).collect()
}

fn abridged(text: &str) -> String {
    match Vec::from_iter(text.split(' ')).as_slice() {
        all @ [a, b, c, .., x, y, z] if all.len() > MAX_WORDS => {
            format!("{a} {b} {c} … {x} {y} {z}")
        }
        _ => text.to_owned(),
    }
}

fn source_text(text: &str) -> String {
    format!("<span>{}</span>", escaped(text))
}

/// The editor's words, as against those of a source.
fn remark(text: &str) -> String {
    format!("<bdi><i>{}</i></bdi>", escaped(text))
}

fn words(reading: &Reading<'_>, is_lemma: bool) -> String {
    match (reading.content, reading.marked_text()) {
        (Content::Gap, _) => remark(reading.attribute("type").unwrap_or("lac.")),
        (Content::Markers, _) => {
            let starts = reading.element.children().filter_map(Mark::of).all(Mark::starts_text);
            remark(if starts { "begins" } else { "breaks off" })
        }
        (Content::OmissionLabel, _) | (_, "") => remark("om."),
        (_, text) if is_lemma => source_text(&abridged(text)),
        (_, text) => format!("<bdi>{}</bdi>", source_text(text)),
    }
}

fn detail(detail: &Detail<'_>) -> String {
    Some(detail.text())
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| detail.element.attribute("type").unwrap_or_default().to_owned())
}

/// Whether a detail is about witnesses that have the reading of an index.
fn is_gloss(entry: &Entry<'_>, detail: &Detail<'_>, at: usize) -> bool {
    detail.readings.contains(&at)
        && detail.witnesses.iter().all(|it| entry.readings[at].witnesses.contains(it))
}

fn sigla(edition: &Edition<'_>, witnesses: impl Iterator<Item = (usize, String)>) -> String {
    let siglum = |(index, after): (usize, String)| {
        format!(
            " <bdi class=\"siglum\">{}{after}</bdi>",
            escaped(edition.witnesses.all[index].label())
        )
    };
    witnesses.map(siglum).collect()
}

/// The witnesses and the editors that have a reading.
fn support(edition: &Edition<'_>, entry: &Entry<'_>, at: usize) -> String {
    let reading = &entry.readings[at];
    let stages =
        reading.stages.iter().map(|it| it.map(|it| format!("<sup>{it}</sup>")).unwrap_or_default());
    let mut html = sigla(edition, reading.witnesses.iter().copied().zip(stages));
    let editors = ["resp", "source"].into_iter().filter_map(|name| reading.attribute(name));
    for editor in editors.flat_map(str::split_ascii_whitespace) {
        html += &format!(" {}", remark(editor.trim_start_matches('#')));
    }
    for gloss in entry.details.iter().filter(|it| is_gloss(entry, it, at) && !it.text().is_empty())
    {
        html += &format!(" {}", remark(&format!("({})", gloss.text())));
    }
    html
}
