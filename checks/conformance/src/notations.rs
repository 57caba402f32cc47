//! ODD against the TEI Stylesheets, and the P4 DTD against xmllint.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use tei_codegen::{Change, Diff, Generator, Model, ReadOptions, Reader, Schema, Validator};

use crate::crates::{generate, judge};
use crate::data::{Data, file_name};
use crate::mutants::Mutator;
use crate::rules::{case_documents, findings};
use crate::score::{Score, ensure};
use crate::scratch::Scratch;

const P4_EDITION: &str = include_str!("../p4-edition.xml");
const P4_DTD: &str = "schemas/p4-dtd/textcrit-driver.dtd";
const P4_MUTANTS: usize = 600;

fn odd_reader(data: &Data) -> Reader {
    Reader::new().source(data.path("schemas/odd/p5subset-4.7.0a.xml"))
}

pub(crate) fn odd(data: &Data) -> Result<Vec<Score>> {
    let mut same = Score::new("accept the same documents as the schema that the Stylesheets make");
    for path in data.files("schemas/odd", &["odd"])? {
        let theirs = Schema::read(path.with_extension("rng"))?;
        let diff = Diff::new(&odd_reader(data).read(&path)?, &theirs)?;
        // Stylesheets of that age pass over a `valList` without a `mode` on an inherited attribute.
        let is_theirs =
            |it: &&Change| it.subjects() == ["l"] && it.description().contains("`part`");
        let (known, other): (Vec<_>, Vec<_>) =
            diff.changes().iter().filter(|it| !it.is_note()).partition(is_theirs);
        known.iter().for_each(|it| same.note("differ where later Stylesheets do", &it.to_string()));
        same.add(file_name(&path), ensure(other.is_empty(), || diff.to_string()));
    }
    Ok(vec![same, odd_rules(data)?, languages(data)?])
}

fn odd_rules(data: &Data) -> Result<Score> {
    let path = data.path("schemas/odd/tei_all.odd");
    let ours = Validator::with_rules(&odd_reader(data).read(&path)?)?;
    let theirs = Validator::with_rules(&Schema::read(path.with_extension("rng"))?)?;
    let mut score = Score::new("rule cases with the same findings from tei_all.odd and its schema");
    for xml in case_documents(data)? {
        let [ours, theirs] = [&ours, &theirs]
            .map(|validator| findings(&validator.validate(xml.as_bytes(), &ReadOptions::new())));
        score.add_equal(&xml, ours, theirs);
    }
    Ok(score)
}

fn languages(data: &Data) -> Result<Score> {
    let (text, mut score) = (
        data.text("schemas/odd/p5subset-4.7.0a.xml")?,
        Score::new("languages in which `App` has the source's description"),
    );
    let source = roxmltree::Document::parse(&text)?;
    let app = source
        .descendants()
        .find(|node| node.has_tag_name("elementSpec") && node.attribute("ident") == Some("app"))
        .context("no `app`")?;
    for (asked, expected) in [("it", "it"), ("zh-TW", "zh-TW"), ("de", "en")] {
        let is_wanted = |node: &roxmltree::Node<'_, '_>| {
            node.has_tag_name("desc")
                && node.attribute((roxmltree::NS_XML_URI, "lang")) == Some(expected)
        };
        let description = app
            .children()
            .find(is_wanted)
            .and_then(|node| node.text())
            .context("no description")?;
        let files = Generator::new(
            odd_reader(data).language(asked).read(data.path("schemas/odd/tei_all.odd"))?,
        )
        .to_sources()?;
        let page =
            files.iter().filter(|(path, _)| path.with_extension("").ends_with("elements/app"));
        let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let page: String = page.map(|(_, text)| letters(text)).collect();
        score.add(
            asked,
            ensure(page.contains(&letters(description)), || page.chars().take(300).collect()),
        );
    }
    Ok(score)
}

/// The P4 edition and its mutants, each with xmllint's verdict.
fn p4_files(data: &Data, scratch: &Scratch, schema: &Schema) -> Result<Vec<(PathBuf, bool)>> {
    let (edition, mut mutator) =
        (roxmltree::Document::parse(P4_EDITION)?, Mutator::new(&Model::new(schema)?, data.seed));
    let mutants =
        std::iter::repeat_with(|| mutator.mutate(&edition)).flatten().map(|(_, text)| text);
    // A DTD refuses blank CDATA between elements, which RELAX NG cannot tell from other white space.
    let mutants = mutants.filter(|text| !text.contains("<![CDATA[ ]]>")).take(P4_MUTANTS);
    let mut files = Vec::new();
    for (number, text) in [P4_EDITION.to_owned()].into_iter().chain(mutants).enumerate() {
        let name = format!("p4/{number}.xml");
        scratch.write(&name, text)?;
        let mut xmllint = Command::new("xmllint");
        xmllint
            .args(["--noout", "--nonet", "--dtdvalid"])
            .arg(data.path(P4_DTD))
            .arg(scratch.path(&name));
        files.push((
            scratch.path(&name),
            xmllint.output().context("xmllint cannot be started")?.status.success(),
        ));
    }
    anyhow::ensure!(files[0].1, "xmllint refuses the P4 edition");
    Ok(files)
}

pub(crate) fn dtd(data: &Data) -> Result<Vec<Score>> {
    let (scratch, schema) = (Scratch::new(data)?, Schema::read(data.path(P4_DTD))?);
    let (files, validator) = (p4_files(data, &scratch, &schema)?, Validator::new(&schema)?);
    let invalid = files.iter().filter(|(_, is_valid)| !is_valid).count();
    let mut score = Score::new(format!(
        "a P4 edition and its mutants with xmllint's verdict ({invalid} invalid)"
    ));
    for (path, is_valid) in files {
        let report = validator.validate_file(&path, &ReadOptions::new())?;
        let text = fs::read_to_string(&path)?;
        let change = text.lines().find(|line| !P4_EDITION.contains(line)).unwrap_or_default();
        score.add(
            file_name(&path),
            ensure(report.is_valid() == is_valid, || format!("{change}\n{report}")),
        );
    }
    Ok(vec![score])
}

pub(crate) fn crates(data: &Data) -> Result<Vec<Score>> {
    let (scratch, mut lints) =
        (Scratch::new(data)?, Score::new("generated crates that pass clippy"));
    for path in data.files("schemas/odd", &["odd"])? {
        lints.add(file_name(&path), generate(data, &scratch, odd_reader(data).read(&path)?));
    }
    let schema = Schema::read(data.path(P4_DTD))?;
    let (paths, verdicts): (Vec<_>, Vec<_>) =
        p4_files(data, &scratch, &schema)?.into_iter().unzip();
    lints.add(P4_DTD, generate(data, &scratch, schema));
    let mut score = Score::new("P4 files: xmllint's verdict, and written back byte for byte");
    for ((path, is_valid), found) in paths.iter().zip(verdicts).zip(judge(&scratch, &paths)?) {
        score.add_equal(file_name(path), found, (is_valid, true));
    }
    Ok(vec![lints, score])
}
