//! The ODDs of real projects, with the built-in TEI as their source.

use std::collections::BTreeSet;
use std::fs;

use anyhow::Result;
use tei_codegen::internal::{compile_rules, to_schematron};
use tei_codegen::{Diff, Model, ReadOptions, Reader, Resolver, Schema, Validator};

use crate::crates::{generate, judge};
use crate::data::{Data, file_name, files_under};
use crate::peers;
use crate::rules::findings;
use crate::schemas::equivalent;
use crate::score::{Score, ensure};
use crate::scratch::Scratch;

/// Compiled ODDs, each with the grammar that its project ships.
const COMPILED: [(&str, &str); 3] = [
    ("projects/mei/5.1/mei-basic_compiled.odd", "projects/mei/5.1/mei-basic.rng"),
    ("projects/mei/5.1/mei-CMN_compiled.odd", "projects/mei/5.1/mei-CMN.rng"),
    (
        "projects/wega/compiled-ODD/guidelines-de-wegaLetters.compiled.xml",
        "projects/wega/schema/de/wegaLetters.rng",
    ),
];

/// The exemplars name grammars under these URLs. Their own catalog has others.
const REMOTE: [&str; 2] = [
    "https://www.tei-c.org/release/xml/tei/Exemplars/",
    "https://www.tei-c.org/release/xml/tei/custom/schema/relaxng/",
];

pub(crate) fn check(data: &Data) -> Result<Vec<Score>> {
    let folder = data.path("projects/tei-exemplars/");
    let reader = Reader::new()
        .resolver(REMOTE.iter().fold(Resolver::new(), |it, url| it.prefix(url, &folder)));
    let mut paths = data.files("projects/tei-exemplars", &["odd"])?;
    paths.extend(
        data.files("projects/wega/src/Specs", &["xml"])?
            .into_iter()
            .filter(|it| file_name(it).starts_with("schemaSpec")),
    );
    paths.extend(COMPILED.map(|(odd, _)| data.path(odd)));

    let mut loaded = Score::new("give a grammar that Jing loads");
    let mut rules = Score::new("their asserts and reports that compile");
    let scratch = tempfile::tempdir()?;
    for path in paths {
        let (schema, converted) = (reader.read(&path)?, scratch.path().join("converted.rng"));
        fs::write(&converted, schema.to_xml())?;
        loaded.add(
            file_name(&path),
            peers::jing(&converted, &[]).map(drop).map_err(|it| it.to_string()),
        );
        let (compiled, skipped) = compile_rules(&schema, "#ALL")?;
        compiled.checks.iter().for_each(|_| rules.add("", Ok(())));
        skipped.iter().for_each(|it| rules.note("named in a warning", &it.to_string()));
    }
    let mut same = Score::new("compiled ODDs that equal the shipped grammars");
    for (odd, grammar) in COMPILED {
        same.add(
            odd,
            equivalent(&Schema::read(data.path(odd))?, &Schema::read(data.path(grammar))?)?,
        );
    }
    Ok(vec![loaded, rules, same, built_in(data)?, modules(data)?])
}

fn built_in(data: &Data) -> Result<Score> {
    let mut score = Score::new("tei_all.odd is schemas/tei: no change, the same API and findings");
    let path = data.path("projects/tei-exemplars/tei_all.odd");
    let (own, odd) = (Schema::read(data.own())?, Schema::read(&path)?);
    score.add_equal("diff", Diff::new(&own, &odd)?.to_string(), String::new());
    let [ours, theirs] = [None, Some(&*path)].map(|it| xtask::regenerate::api(&data.workspace, it));
    score.add_equal(
        "API",
        ours?.symmetric_difference(&theirs?).take(9).collect(),
        Vec::<&String>::new(),
    );
    let validators = [Validator::with_rules(&own)?, Validator::with_rules(&odd)?];
    for xml in crate::rules::case_documents(data)? {
        let [own, odd] = validators
            .each_ref()
            .map(|it| findings(&it.validate(xml.as_bytes(), &ReadOptions::new())));
        score.add_equal(&xml, odd, own);
    }
    Ok(score)
}

/// Each module alone, with all its elements as roots.
fn modules(data: &Data) -> Result<Score> {
    let mut score = Score::new("elements in the module that P5 4.7.0a gives them");
    let text = data.text("schemas/odd/p5subset-4.7.0a.xml")?;
    let source = roxmltree::Document::parse(&text)?;
    let specs = source
        .descendants()
        .filter(|it| it.has_tag_name(("http://www.tei-c.org/ns/1.0", "elementSpec")));
    let elements: Vec<_> =
        specs.filter_map(|it| it.attribute("module").zip(it.attribute("ident"))).collect();
    let all = Model::new(&Schema::read(data.own())?)?;
    let names = |model: &Model| {
        BTreeSet::from_iter(model.elements().iter().map(|it| it.name().local().to_owned()))
    };
    let current = names(&all);
    for module in BTreeSet::from_iter(elements.iter().map(|it| it.0)) {
        let expected = elements.iter().filter(|it| it.0 == module).map(|it| it.1);
        let start = Vec::from_iter(expected.clone()).join(" ");
        let found = names(&Model::new(&Schema::parse(&format!(
            "<schemaSpec xmlns='http://www.tei-c.org/ns/1.0' ident='m' start='{start}'>\
             <moduleRef key='tei'/><moduleRef key='{module}'/></schemaSpec>"
        ))?)?);
        for name in expected {
            match current.contains(name) {
                true => {
                    score.add(name, ensure(found.contains(name), || format!("not in {module}")))
                }
                false => score.leave_out(name, "TEI no longer has it"),
            }
        }
    }
    Ok(score)
}

/// Every schema as `--to rng` and `--to sch` print it.
pub(crate) fn convert(data: &Data) -> Result<Vec<Score>> {
    let mut grammars =
        Score::new("in either syntax, load in Jing and do not differ from their source");
    let mut rules = Score::new("documents with the same findings from the rules alone");
    let mut paths = files_under(&data.path("schemas"))?;
    paths.retain(|it| {
        ["rnc", "rng", "odd", "driver.dtd"].iter().any(|end| file_name(it).ends_with(end))
    });
    let mut documents: Vec<_> = data
        .corpus()?
        .into_iter()
        .filter(|it| it.is_plain && it.bytes.len() < 100_000)
        .map(|it| it.bytes)
        .collect();
    documents.extend(crate::rules::case_documents(data)?.into_iter().map(String::into_bytes));
    let scratch = tempfile::tempdir()?;
    for path in paths {
        let schema = Schema::read(&path)?;
        for (name, text) in
            [("converted.rnc", schema.to_compact()), ("converted.rng", schema.to_xml())]
        {
            let converted = scratch.path().join(name);
            fs::write(&converted, text)?;
            let diff = Diff::new(&schema, &Schema::read(&converted)?)?;
            let loaded = peers::jing(&converted, &[]).map(drop).map_err(|it| it.to_string());
            let case = format!("{} as {name}", file_name(&path));
            grammars.add(case, loaded.and(ensure(diff.changes().is_empty(), || diff.to_string())));
        }
        let alone = Validator::with_rules(&Schema::parse(&to_schematron(&schema).0)?)?;
        let validators = [Validator::with_rules(&schema)?, Validator::new(&schema)?.and(alone)];
        for bytes in &documents {
            let [embedded, alone] =
                validators.each_ref().map(|it| it.validate(bytes, &ReadOptions::new()).to_string());
            rules.add_equal(file_name(&path), alone, embedded);
        }
    }
    Ok(vec![grammars, rules])
}

pub(crate) fn crates(data: &Data) -> Result<Vec<Score>> {
    let (scratch, mut score) = (Scratch::new(data)?, Score::new("crates that pass clippy"));
    for (odd, _) in COMPILED {
        score.add(odd, generate(data, &scratch, Schema::read(data.path(odd))?));
    }
    let example = |name: &str| data.workspace.join("tei-types/examples").join(name);
    score.add("edition.odd", generate(data, &scratch, Schema::read(example("edition.odd"))?));
    let mut read =
        Score::new("the crate of five modules reads the sample edition and writes it back");
    read.add_equal("edition.xml", judge(&scratch, &[example("edition.xml")])?, vec![(true, true)]);
    Ok(vec![score, read])
}
