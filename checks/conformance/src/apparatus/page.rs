//! The page of a real edition, in a browser.

use anyhow::{Context, Result};

use super::Scripts;
use crate::command::Tei;
use crate::data::Data;
use crate::score::{Score, ensure};
use crate::scratch::Scratch;

pub(super) fn check(data: &Data, tei: &Tei, scripts: &Scripts) -> Result<Score> {
    let (scratch, folder) = (Scratch::new(data)?, data.path("corpus/dll"));
    let mut score = Score::new("the page of the Bellum Alexandrinum in Chromium");
    scratch.write("page.html", tei.run(&folder, "apparatus ldlt-balex.xml --format html")?.out)?;
    let seen = scripts.run("drive_page.py", &scratch.path("page.html"))?;
    let texts = seen["texts"].as_object().context("the page has no texts")?;
    score.add("witnesses", ensure(texts.len() > 1, || "there are none to choose".to_owned()));
    for (siglum, shown) in texts {
        let printed = tei.run(&folder, format!("witness ldlt-balex.xml {siglum}").trim_end())?.out;
        score.add(siglum, ensure(*shown == printed, || "the page shows another text".to_owned()));
    }
    for kind in ["errors", "requests"] {
        score.add_equal(kind, seen[kind].to_string(), "[]".to_owned());
    }
    for (what, works) in seen["works"].as_object().context("the page was not used")? {
        score.add_equal(what, works.as_bool(), Some(true));
    }
    let milliseconds = seen["milliseconds"].as_f64().context("the page was not timed")?;
    score.note(&format!("pages that are usable after {milliseconds:.0} ms"), "ldlt-balex.xml");
    Ok(score)
}
