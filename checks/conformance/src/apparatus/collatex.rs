//! Seeded texts go into CollateX, and must come back from its output.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use fastrand::Rng;

use super::Scripts;
use crate::command::Tei;
use crate::data::Data;
use crate::score::Score;
use crate::scratch::Scratch;

const SETS: usize = 60;
const WORDS: &str = "the a of and grey heron stood in cold water ran river mill stone ferry dawn \
    ardea stat λόγος ἦν þæt wæs über night gulls followed it home";

pub(super) fn check(data: &Data, tei: &Tei, scripts: &Scripts) -> Result<Score> {
    let (scratch, mut random) = (Scratch::new(data)?, Rng::with_seed(data.seed));
    let mut score = Score::new("texts that come back from CollateX word for word");
    let sets = Vec::from_iter((0..SETS).map(|_| tradition(&mut random)));
    scratch.write("sets.json", serde_json::to_string(&sets)?)?;
    let outputs = scripts.run("collate_texts.py", &scratch.path("sets.json"))?;
    for (index, texts) in sets.iter().enumerate() {
        let collation = outputs[index].as_str().context("no collation")?;
        scratch.write("collation.xml", collation)?;
        for (siglum, text) in texts {
            let run = tei.run(&scratch.path(""), &format!("witness collation.xml {siglum}"))?;
            if !collation.contains(&format!("#{siglum}")) && run.status == Some(2) {
                score.note(
                    "refused, as CollateX never names them",
                    &format!("set {index}, {siglum}"),
                );
                continue;
            }
            let found = (run.status, run.out.trim_end(), &*run.err);
            score.add_equal(format!("set {index}, {siglum}"), found, (Some(0), text, ""));
        }
    }
    Ok(score)
}

/// Two to six texts, each copied with mistakes from an earlier one.
fn tradition(random: &mut Rng) -> BTreeMap<char, String> {
    let words = Vec::from_iter(WORDS.split(' '));
    let word = |random: &mut Rng| words[random.usize(..words.len())];
    let mut texts = vec![Vec::from_iter((0..random.usize(15..60)).map(|_| word(random)))];
    for _ in 0..random.usize(1..6) {
        let mut copy = texts[random.usize(..texts.len())].clone();
        for _ in 0..random.usize(2..7) {
            let at = random.usize(..copy.len());
            match random.u8(..4) {
                0 if copy.len() > 5 => drop(copy.remove(at)),
                1 => copy.insert(at, word(random)),
                2 => copy.swap(at, at.saturating_sub(1)),
                _ => copy[at] = word(random),
            }
        }
        texts.push(copy);
    }
    ('A'..).zip(texts.iter().map(|it| it.join(" "))).collect()
}
