//! The edition as one HTML page.

mod html;
mod notes;
mod runs;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use tei_types::prelude::*;

use self::html::escaped;
use self::runs::{Rows, Runs};
use crate::edition::Edition;
use crate::markup::is_division_of;
use crate::matrix::{self, Cell};
use crate::options::TextOptions;
use crate::text::WitnessText;
use crate::voice::Voice;

/// Nothing is loaded, even if some markup were to get through.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(crate) fn render(edition: &Edition<'_>, options: &TextOptions) -> String {
    let (mut runs, mut columns, mut choices) = (Runs::default(), Vec::new(), String::new());
    let (mut rows, mut edited) = (BTreeMap::<usize, Vec<usize>>::new(), Rows::new());
    let mut row_of_entry = vec![None; edition.entries.len()];
    let all = &edition.witnesses.all;
    for witness in
        [None].into_iter().chain((0..all.len()).filter(|&it| all[it].has_text()).map(Some))
    {
        let text = WitnessText::new(edition, witness, options);
        let own = runs.of(edition, &text);
        rows.extend(own.keys().map(|&row| (row, Vec::new())));
        for passage in text.passages() {
            row_of_entry[passage.entry].get_or_insert(passage.row);
        }
        let (siglum, label) =
            witness.map_or(("", "Edition"), |it| (all[it].siglum, all[it].label()));
        let cells = matrix::cells(edition, &Voice::new(edition, witness, options.layer), &text);
        choices += &format!(
            "<label><input type=\"checkbox\" value=\"{}\"{}><bdi>{}</bdi></label>",
            escaped(siglum),
            if witness.is_none() { " checked" } else { "" },
            escaped(label),
        );
        columns.push(json!({
            "label": label,
            "isSource": witness.is_some_and(|it| all[it].is_source()),
            "rows": own,
            "cells": Vec::from_iter(cells.iter().map(code)),
            "caveats": caveats(&text),
        }));
        if witness.is_none() {
            edited = own;
        }
    }
    let mut apart = Vec::new();
    for (index, entry) in edition.entries.iter().enumerate() {
        row_of_entry[index] = row_of_entry[index].or_else(|| row_of_entry[entry.parent?]);
        if notes::is_printed(entry) {
            row_of_entry[index].map_or(&mut apart, |row| rows.entry(row).or_default()).push(index);
        }
    }
    let types = Vec::from_iter(edition.entries.iter().map(notes::types));
    let has_variants = Vec::from_iter(edition.entries.iter().map(|it| it.has_variants()));
    let kinds = BTreeSet::from_iter(types.iter().flatten())
        .into_iter()
        .map(|it| format!("<option value=\"{0}\">{0}</option>", escaped(it)));
    let data = json!({ "runs": runs.all, "columns": columns, "types": types, "hasVariants": has_variants });
    let apart = match apart.is_empty() {
        true => String::new(),
        false => format!(
            "<section id=\"apart\"><h2>Entries with no place in this text</h2>{}</section>",
            notes::list(edition, &apart)
        ),
    };
    format!(
        include_str!("page.html"),
        policy = POLICY,
        title = escaped(&title(edition)),
        style = include_str!("page.css"),
        choices = choices,
        kinds = String::from_iter(kinds),
        language = escaped(language(edition)),
        text = String::from_iter(rows.iter().map(|(row, entries)| row_html(
            edition,
            *row,
            &runs.join(edited.get(row)),
            entries
        ))),
        apart = apart,
        data = as_script(&data),
        script = include_str!("page.js"),
    )
}

fn row_html(edition: &Edition<'_>, row: usize, text: &str, entries: &[usize]) -> String {
    format!(
        "<section class=\"row\" data-row=\"{row}\"><bdi class=\"place\">{}</bdi><div class=\"texts\"><div class=\"text\">{text}</div></div>{}</section>\n",
        escaped(edition.places.at(row).unwrap_or_default()),
        notes::list(edition, entries),
    )
}

/// The number of a reading, 0 for the base text, -1 if it is not known, -2 if the text guesses it.
fn code(cell: &Cell) -> Value {
    match cell {
        Cell::Reading(index) => json!(index + 1),
        Cell::Base => json!(0),
        Cell::Unaccounted => json!(-2),
        _ => json!(-1),
    }
}

fn caveats(text: &WitnessText) -> Vec<String> {
    let unplaced = text.unplaced().iter().filter(|it| it.varies()).count();
    let unplaced = (unplaced > 0)
        .then(|| format!("a variant cannot be placed, so the base text stands ({unplaced}×)"));
    let others = text
        .caveat_counts()
        .into_iter()
        .map(|(first, count)| format!("{} ({count}×)", first.kind()));
    unplaced.into_iter().chain(others).collect()
}

fn title(edition: &Edition<'_>) -> String {
    let statement = edition.events.elements().find(|(_, it)| is_any!(it.element, TitleStmt));
    let title = statement.and_then(|(_, it)| it.element.child::<tei_types::Title>());
    title
        .map(Element::normalized_text)
        .filter(|it| !it.is_empty())
        .unwrap_or("An edition".to_owned())
}

/// The `xml:lang` of the text. Empty if it has none, which HTML takes as unknown.
fn language<'d>(edition: &Edition<'d>) -> &'d str {
    let events = &edition.events;
    let Some(body) = edition.events.bodies.first().map(|it| it.start) else { return "" };
    let inner = events
        .children(body)
        .find(|(_, it)| is_division_of(*it, "edition"))
        .map_or(body, |it| it.0);
    let mut around = [inner].into_iter().chain(events.ancestors(inner));
    around.find_map(|it| events.opening(it).element.attribute("xml:lang")).unwrap_or_default()
}

/// JSON in which nothing can end the `script` element, or start a comment in it.
fn as_script(data: &Value) -> String {
    data.to_string().replace('<', "\\u003c")
}
