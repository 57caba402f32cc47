//! Validating, reading and writing real documents.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tei_codegen::{Generator, Schema};
use tei_types::Document;

use crate::catalogue;
use crate::measure::{build_command, cargo, line, medians, run, time};
use crate::work::{Work, quick_xml_pass};

const ROUNDS: usize = 21;
const SMALL: &str = "corpus/tei-tests/testappinfo.xml";

struct Bench {
    files: Vec<PathBuf>,
    small: PathBuf,
    schema: PathBuf,
    tei: PathBuf,
    teixml: PathBuf,
}

/// The valid files of the corpus that have neither a DOCTYPE nor an XInclude.
fn benchmark_set(data: &Path) -> Result<Vec<PathBuf>> {
    let table = data.join("corpus/expected.tsv");
    let table = fs::read_to_string(&table).with_context(|| {
        format!("{} cannot be read; name the data with --data", table.display())
    })?;
    let valid = table
        .lines()
        .map(|row| row.split('\t').collect::<Vec<_>>())
        .filter(|row| row.get(2) == Some(&""));
    let is_plain = |path: &PathBuf| {
        fs::read_to_string(path)
            .is_ok_and(|text| !text.contains("<!DOCTYPE") && !text.contains("<xi:include"))
    };
    Ok(valid.map(|row| data.join("corpus").join(row[0])).filter(is_plain).collect())
}

pub(crate) fn run_all(data: &Path) -> Result<()> {
    let tei = build_command()?;
    let peers = tei.with_file_name("../peers");
    run(cargo().args(["install", "teixml", "--root"]).arg(&peers), 0)?;
    let bench = Bench {
        files: benchmark_set(data)?,
        small: data.join(SMALL),
        schema: data.join("schemas/tei_all-4.12.0.rng"),
        tei,
        teixml: peers.join("bin/tei-rs"),
    };
    bench.whole_set()?;
    bench.catalogue(data)?;
    bench.one_file()?;
    bench.in_memory()
}

impl Bench {
    fn tei(&self, options: &[&str], files: &[PathBuf]) -> Result<f64> {
        run(Command::new(&self.tei).arg("validate").args(options).args(files), 1)
    }

    fn teixml(&self, files: &[PathBuf]) -> Result<f64> {
        run(
            Command::new(&self.teixml)
                .args(["validate", "--no-schematron", "--schema"])
                .arg(&self.schema)
                .args(files),
            0,
        )
    }

    fn whole_set(&self) -> Result<()> {
        let files = &self.files;
        let size = files.iter().map(|path| Ok(path.metadata()?.len())).sum::<Result<u64>>()? as f64;
        println!("{} files, {:.1} MB, whole process", files.len(), size / 1e6);
        let work = |work: Work| move || run(&mut work.command(files)?, 0);
        let [pass, one, two, grammar, tree, read] = medians(
            ROUNDS,
            [
                &mut work(Work::QuickXml),
                &mut || self.tei(&["--jobs", "1"], files),
                &mut || self.tei(&["--jobs", "2"], files),
                &mut || self.tei(&["--no-rules", "--jobs", "1"], files),
                &mut work(Work::Roxmltree),
                &mut work(Work::Read),
            ],
        )?;
        line("quick-xml, every tag and attribute", pass, 1.0, "the pass");
        line("tei validate", one, one / pass, "the pass");
        line("  with --jobs 2", two, one / two, "as fast as one job");
        line("  with --no-rules", grammar, grammar / pass, "the pass");
        line("roxmltree", tree, tree / pass, "the pass");
        line("Document::read", read, read / tree, "roxmltree");
        let [teixml] = medians(3, [&mut || self.teixml(files)])?;
        line("teixml, without rules", teixml, teixml / grammar, "--no-rules");
        for (program, options) in [("jing", &[][..]), ("xmllint", &["--noout", "--relaxng"])] {
            match run(Command::new(program).args(options).arg(&self.schema).args(files), 3) {
                Ok(seconds) => line(program, seconds, seconds / grammar, "--no-rules"),
                Err(error) => println!("  {error}"),
            }
        }
        let memory = Work::Hold.memory(files)?;
        println!(
            "  {:<44}{:>10.1} MB {:>8.2}× the files",
            "peak memory of all as Documents",
            memory / 1e6,
            memory / size
        );
        Ok(())
    }

    fn catalogue(&self, data: &Path) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let files = catalogue::make(data, folder.path())?;
        let size = |path: &PathBuf| Ok(folder.path().join(path).metadata()?.len());
        let size = files.iter().map(size).sum::<Result<u64>>()? as f64;
        println!("a catalogue of {} files, {:.0} MB, whole process", files.len(), size / 1e6);
        let tei = |options: &[&str]| {
            let mut command = Command::new(&self.tei);
            run(command.args(["validate", "--jobs", "1"]).args(options).current_dir(&folder), 1)
        };
        let [pass, all, grammars, one] = medians(
            7,
            [
                &mut || run(Work::QuickXml.command(&files)?.current_dir(&folder), 0),
                &mut || tei(&[]),
                &mut || tei(&["--no-rules"]),
                &mut || tei(&["--schema", "schema/epidoc-9.8.rng"]),
            ],
        )?;
        line("quick-xml, every tag and attribute", pass, 1.0, "the pass");
        line("tei validate", all, all / pass, "the pass");
        line("  with --no-rules", grammars, grammars / pass, "the pass");
        line("  with EpiDoc's grammar and rules alone", one, one / pass, "the pass");
        Ok(())
    }

    fn one_file(&self) -> Result<()> {
        let (small, schema) = (std::slice::from_ref(&self.small), self.schema.to_string_lossy());
        println!("one file of {} bytes, whole process", self.small.metadata()?.len());
        let [pass, teixml, built_in, compiled] = medians(
            ROUNDS,
            [
                &mut || run(&mut Work::QuickXml.command(std::slice::from_ref(&self.schema))?, 0),
                &mut || self.teixml(small),
                &mut || self.tei(&[], small),
                &mut || self.tei(&["--schema", &schema], small),
            ],
        )?;
        line("teixml, without rules", teixml, 1.0, "as fast as teixml");
        line("tei validate", built_in, teixml / built_in, "as fast as teixml");
        line("quick-xml over tei_all-4.12.0.rng", pass, 1.0, "that pass");
        line("tei validate --schema tei_all-4.12.0.rng", compiled, compiled / pass, "that pass");
        Ok(())
    }

    fn in_memory(&self) -> Result<()> {
        println!("in memory");
        let texts = self.files.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
        let documents = texts.iter().map(Document::from_bytes).collect::<Result<Vec<_>, _>>()?;
        let timed = |(seconds, outcome): (f64, Result<()>)| outcome.map(|()| seconds);
        let [pass, write] = medians(
            ROUNDS,
            [
                &mut || timed(time(|| texts.iter().try_for_each(|text| quick_xml_pass(text)))),
                &mut || {
                    timed(time(|| {
                        documents.iter().try_for_each(|document| {
                            Ok(_ = std::hint::black_box(document.to_bytes()?))
                        })
                    }))
                },
            ],
        )?;
        line("quick-xml, every tag and attribute", pass, 1.0, "the pass");
        line("Document::to_bytes, unchanged", write, write / pass, "the pass");
        let generate = || Ok(_ = Generator::new(Schema::read(&self.schema)?).to_sources()?);
        let [generate] = medians(5, [&mut || timed(time(generate))])?;
        println!("  {:<44}{:>10.1} ms", "generating tei_all", generate * 1e3);
        Ok(())
    }
}
