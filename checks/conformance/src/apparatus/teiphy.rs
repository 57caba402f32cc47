//! The matrix of each collation in the corpus, cell by cell against teiphy's.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use serde_json::Value;

use super::Scripts;
use crate::command::Tei;
use crate::data::{Data, file_name};
use crate::score::Score;

pub(super) fn check(data: &Data, tei: &Tei, scripts: &Scripts) -> Result<Vec<Score>> {
    let mut scores = Vec::new();
    for folder in ["corpus/teiphy", "corpus/open-cbgm"] {
        for file in data.files(folder, &["xml"])? {
            let name = file_name(&file);
            let print = |format| {
                tei.run(&data.path(folder), &format!("apparatus {name} --format {format}"))
            };
            let (matrix, listing) = (print("matrix")?.out, print("json")?.out);
            let mut score = Score::new(format!("cells of {name} that equal teiphy's"));
            let theirs = scripts.run("teiphy_matrix.py", &file)?;
            compare(&matrix, &serde_json::from_str(&listing)?, &theirs, &mut score)?;
            scores.push(score);
        }
    }
    Ok(scores)
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn compare(matrix: &str, listing: &Value, theirs: &Value, score: &mut Score) -> Result<()> {
    let rows = Vec::from_iter(matrix.lines().map(|line| Vec::from_iter(line.split(','))));
    let (heads, rows) = rows.split_first().context("the matrix is empty")?;
    for siglum in theirs.as_object().context("teiphy gave no matrix")?.keys() {
        if !rows.iter().any(|row| row[0] == siglum) {
            score.add(siglum, Err("it has no row".to_owned()));
        }
    }
    for row in rows {
        let siglum = row[0];
        let witness = items(&listing["witnesses"]).find(|it| it["siglum"] == siglum);
        let witness = witness.context("a row is of no witness")?;
        if witness["declared"] == false && theirs[siglum].is_null() {
            score.note("witnesses that teiphy skips, as they are only cited", siglum);
            continue;
        }
        score.add_equal(
            format!("the length of {siglum}"),
            row.len() - 1,
            items(&theirs[siglum]).count(),
        );
        for (index, (number, cell)) in heads.iter().zip(row).skip(1).enumerate() {
            let (entry, case) = (&listing["entries"][index], format!("{siglum} at entry {number}"));
            let own = cell.trim_matches(['{', '}']).split(' ').filter_map(|it| it.parse().ok());
            let own = readings(entry, own);
            let other = readings(entry, items(&theirs[siglum][index]).filter_map(Value::as_u64));
            match cause(listing, entry, witness, [&own, &other]).filter(|_| own != other) {
                Some(cause) => score.note(cause, &format!("{case}: {own:?}, not {other:?}")),
                None => score.add_equal(case, own, other),
            }
        }
    }
    Ok(())
}

/// With a `rdg` that repeats the lemma as the lemma.
fn readings(entry: &Value, numbers: impl Iterator<Item = u64>) -> BTreeSet<u64> {
    let lemma = items(&entry["readings"]).find(|it| it["kind"] == "lem");
    let merged = |number: u64| {
        let text = &entry["readings"][number as usize - 1]["text"];
        lemma
            .filter(|it| it["text"] == *text)
            .and_then(|it| it["number"].as_u64())
            .unwrap_or(number)
    };
    numbers.map(merged).collect()
}

/// Why the two differ, if the file shows one of the known reasons.
fn cause(
    listing: &Value,
    entry: &Value,
    witness: &Value,
    [own, other]: [&BTreeSet<u64>; 2],
) -> Option<&'static str> {
    let names = |part: &Value, siglum: &Value| items(&part["witnesses"]).any(|it| it == siglum);
    let has_detail = |types: &[&str]| {
        items(&entry["details"])
            .any(|it| names(it, &witness["siglum"]) && types.iter().any(|kind| it["type"] == *kind))
    };
    let is_read_by = |siglum: &Value| items(&entry["readings"]).any(|it| names(it, siglum));
    let is_corrector = !witness["state_of"].is_null();
    let states = items(&listing["witnesses"]).filter(|it| it["state_of"] == witness["state_of"]);
    let cited = Vec::from_iter(states.map(|it| &it["siglum"]).filter(|it| is_read_by(it)));
    let is_only_original = matches!(cited[..], [Value::String(it)] if it.ends_with('*'));
    if is_read_by(&witness["siglum"]) && has_detail(&["ambiguous"]) && own.is_subset(other) {
        Some("teiphy adds a doubt to a reading that cites the witness")
    } else if is_corrector && own.is_empty() && has_detail(&["lac", "overlap"]) {
        Some("teiphy fills in a corrector that is said to be missing")
    } else if is_corrector && own.is_empty() && is_only_original {
        Some("teiphy fills in a corrector where only the uncorrected text is cited")
    } else {
        None
    }
}
