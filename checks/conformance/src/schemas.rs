//! Real schemas.

use anyhow::Result;
use tei_codegen::{Diff, Model, Schema, Validator};

use crate::data::{Data, file_name};
use crate::score::{Score, ensure};

pub(crate) fn resolve(data: &Data) -> Result<Vec<Score>> {
    let mut score = Score::new("parse and resolve");
    for path in
        [data.files("schemas", &["rnc", "rng"])?, data.files("schemas/odd", &["rng"])?].concat()
    {
        let resolve = || {
            let schema = Schema::read(&path)?;
            Validator::new(&schema).and(Model::new(&schema))
        };
        score.add(file_name(&path), resolve().map(drop).map_err(|error| error.to_string()));
    }
    let mut count = Score::new("elements in schemas/tei");
    count.add_equal("tei_all.rnc", Model::new(&Schema::read(data.own())?)?.elements().len(), 588);
    Ok(vec![score, count])
}

pub(crate) fn same_api(data: &Data) -> Result<Vec<Score>> {
    let own = xtask::regenerate::api(&data.workspace, None)?;
    let mut score =
        Score::new(format!("official files that give the {} API items of schemas/tei", own.len()));
    for path in [data.official(), data.official().with_extension("rnc")] {
        let theirs = xtask::regenerate::api(&data.workspace, Some(&path))?;
        let differing =
            || own.symmetric_difference(&theirs).take(10).cloned().collect::<Vec<_>>().join("; ");
        score.add(file_name(&path), ensure(own == theirs, differing));
    }
    Ok(vec![score])
}

pub(crate) fn equivalent(old: &Schema, new: &Schema) -> Result<Result<(), String>> {
    let diff = Diff::new(old, new)?;
    let first = || diff.changes().iter().take(8).map(|change| format!("\n{change}")).collect();
    Ok(ensure(diff.is_equivalent(), first))
}

pub(crate) fn diff(data: &Data) -> Result<Vec<Score>> {
    let (official, mut score) = (Schema::read(data.official())?, Score::new("known results"));
    score.add(
        "schemas/tei is the official schema",
        equivalent(&Schema::read(data.own())?, &official)?,
    );
    let early = Diff::new(&Schema::read(data.path("schemas/tei_all-1.9.0.rng"))?, &official)?;
    let of_app =
        early.changes().iter().filter(|change| change.subjects().iter().any(|name| name == "app"));
    let of_app: Vec<_> = of_app.map(|change| change.description()).collect();
    for expected in ["no longer accepts the content `addSpan`", "now accepts the content `wit`"] {
        let is_reported = of_app.iter().any(|found| found.starts_with(expected));
        score
            .add(format!("since 1.9.0, app {expected}"), ensure(is_reported, || of_app.join("; ")));
    }
    Ok(vec![score])
}
