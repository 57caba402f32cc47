//! `cargo xtask regenerate`: one function both writes and checks.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use tei_codegen::{Config, Files, Generator, Reader};

use crate::{api, odd};

/// How many files or items a summary names.
const LISTED: usize = 20;

fn generate(workspace: &Path, schema: Option<&Path>, reader: &Reader) -> anyhow::Result<Files> {
    let own = workspace.join("schemas").join("tei");
    let schema = reader.read(schema.unwrap_or(&own.join("tei_all.rnc")))?;
    schema.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    let generator = Generator::new(schema).config(Config::read(own.join("generate.toml"))?);
    generator.skipped_rules().iter().for_each(|rule| eprintln!("{rule}"));
    Ok(generator.to_sources()?)
}

/// Where the parser has the source that ODDs take their modules from.
const ODD_SOURCE: &str = "tei-rng-parser/src/odd/built-in.xml";

/// The new text of [`ODD_SOURCE`], if it is out of date. It always comes from `schemas/tei`.
fn odd_source(workspace: &Path) -> anyhow::Result<Option<String>> {
    let text = odd::source(&Reader::new().read(workspace.join("schemas/tei/tei_all.rnc"))?)?;
    let old = fs::read_to_string(workspace.join(ODD_SOURCE)).ok();
    Ok(Some(text).filter(|text| Some(text) != old.as_ref()))
}

/// Brings `tei-types` and the source of ODDs up to date, or with `check` says whether they are.
///
/// # Errors
///
/// If the schema is incorrect or a file cannot be written. The crate is then as it was.
pub fn run(
    workspace: &Path,
    schema: Option<&Path>,
    reader: &Reader,
    check: bool,
) -> anyhow::Result<ExitCode> {
    let (files, folder) = (generate(workspace, schema, reader)?, workspace.join("tei-types"));
    let changes = files.compare(&folder)?;
    if let Some(text) = odd_source(workspace)? {
        if check {
            eprintln!("error: {ODD_SOURCE} is out of date; run `cargo xtask regenerate`");
            return Ok(ExitCode::FAILURE);
        }
        let path = workspace.join(ODD_SOURCE);
        path.parent().into_iter().try_for_each(fs::create_dir_all)?;
        fs::write(path, text)?;
    }
    if changes.is_empty() {
        println!("tei-types is up to date");
        return Ok(ExitCode::SUCCESS);
    }
    if check {
        let paths = changes.written.iter().chain(&changes.removed);
        eprintln!("error: tei-types is out of date; run `cargo xtask regenerate`");
        eprint!(
            "{}",
            summary("files that differ", paths.map(|path| path.display().to_string()).collect())
        );
        return Ok(ExitCode::FAILURE);
    }
    // Only the files that change can change the API.
    let old = changes
        .written
        .iter()
        .chain(&changes.removed)
        .filter_map(|path| Some((path.as_path(), fs::read_to_string(folder.join(path)).ok()?)));
    let old: BTreeSet<_> = old.flat_map(|(path, text)| api::items(path, &text)).collect();
    let new =
        files.iter().filter(|(path, _)| changes.written.iter().any(|written| written == path));
    let new: BTreeSet<_> = new.flat_map(|(path, text)| api::items(path, text)).collect();
    files.overwrite(&folder)?;
    let added = summary("API items added", new.difference(&old).cloned().collect());
    let removed = summary("API items removed", old.difference(&new).cloned().collect());
    let (written, stale) = (changes.written.len(), changes.removed.len());
    // The work is done, whether or not anyone reads this.
    let _ = write!(
        std::io::stdout(),
        "tei-types: {written} files written, {stale} removed\n{added}{removed}"
    );
    Ok(ExitCode::SUCCESS)
}

/// The public API that a schema generates, one item to a line. Without one, that of `schemas/tei`.
///
/// # Errors
///
/// If the schema is incorrect.
pub fn api(workspace: &Path, schema: Option<&Path>) -> anyhow::Result<BTreeSet<String>> {
    Ok(api::listing(&generate(workspace, schema, &Reader::new())?))
}

/// A count, and the first few lines. Whole types come before their members.
fn summary(heading: &str, mut lines: Vec<String>) -> String {
    lines.sort_by_key(|line| {
        !["struct ", "enum ", "trait "].iter().any(|kind| line.starts_with(kind))
    });
    let listed: String = lines.iter().take(LISTED).map(|line| format!("  {line}\n")).collect();
    let rest = if lines.len() > LISTED {
        format!("  and {} more\n", lines.len() - LISTED)
    } else {
        String::new()
    };
    format!("{heading}: {}\n{listed}{rest}", lines.len())
}
