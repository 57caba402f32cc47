//! A project of many small files with their own schemas and rules.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub(crate) const FILES: usize = 11_000;

const SETTINGS: &str = r#"[validate]
include = ["texts/*.xml"]
xml-model = true

[validate.urls]
"https://raw.githubusercontent.com/erc-dharma/project-documentation/master/schema/latest/" = "schema/"
"https://epidoc.stoa.org/schema/latest/tei-epidoc.rng" = "schema/epidoc-9.8.rng"
"#;

/// Repeats the inscriptions of DHARMA and I.Sicily in `folder`, and returns their paths from there.
pub(crate) fn make(data: &Path, folder: &Path) -> Result<Vec<PathBuf>> {
    for (from, to) in [
        ("projects/dharma/schema/DHARMA_Schema.rng", "schema"),
        ("projects/dharma/schema/DHARMA_SQF.sch", "schema"),
        ("schemas/epidoc-9.8.rng", "schema"),
        ("projects/isicily/schematron/ircyr-checking.sch", "schematron"),
    ] {
        let (from, to) = (data.join(from), folder.join(to));
        fs::create_dir_all(&to)?;
        fs::write(to.join(from.file_name().context("it is a file")?), fs::read(&from)?)?;
    }
    fs::write(folder.join("tei.toml"), SETTINGS)?;
    fs::create_dir(folder.join("texts"))?;

    let mut samples = Vec::new();
    for project in ["projects/dharma/texts", "projects/isicily/inscriptions"] {
        for entry in fs::read_dir(data.join(project))? {
            let path = entry?.path();
            let stem = path.file_stem().context("it is a file")?.to_string_lossy().into_owned();
            samples.push((stem, without_includes(&fs::read_to_string(path)?)));
        }
    }
    samples.sort();
    let copy = |((stem, text), number): (&(String, String), usize)| {
        let name = format!("{stem}-{number:05}");
        let path = PathBuf::from(format!("texts/{name}.xml"));
        fs::write(folder.join(&path), text.replace(stem, &name))?;
        Ok(path)
    };
    samples.iter().cycle().zip(0..FILES).map(copy).collect()
}

/// I.Sicily includes 116 kB of lists in each file, which the pass would not read.
fn without_includes(text: &str) -> String {
    let mut parts = text.split("<xi:include");
    let first = parts.next().unwrap_or_default().to_owned();
    first + &String::from_iter(parts.filter_map(|it| Some(it.split_once("</xi:include>")?.1)))
}
