//! The work that is timed as a process of its own.

use std::fs::{self, File};
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use quick_xml::events::Event;
use tei_types::{Document, P, ReadOptions};

use crate::measure;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Work {
    QuickXml,
    Roxmltree,
    Read,
    /// Read leniently, and keep every document.
    Hold,
    /// Take each `p` in turn.
    Stream,
}

/// Visits every tag and attribute.
pub(crate) fn quick_xml_pass(text: &str) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                black_box(tag.name());
                tag.attributes()
                    .try_for_each(|attribute| attribute.map(|found| _ = black_box(found)))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl Work {
    /// Does the work, and prints the memory of the process before it and at its peak.
    pub(crate) fn run(self, files: &[PathBuf]) -> Result<()> {
        let peak_memory = || measure::peak_memory(std::process::id());
        let (before, options, mut held) = (peak_memory(), ReadOptions::new(), Vec::new());
        for path in files {
            match self {
                Self::QuickXml => quick_xml_pass(&fs::read_to_string(path)?)?,
                Self::Roxmltree => {
                    _ = black_box(roxmltree::Document::parse(&fs::read_to_string(path)?)?)
                }
                Self::Read => _ = black_box(Document::read(path)?),
                Self::Hold => held.push(Document::read_lenient(path)?),
                Self::Stream => {
                    let mut paragraphs = tei_types::read_elements::<P>(File::open(path)?, &options);
                    ensure!(paragraphs.try_fold(0, |count, p| p.map(|_| count + 1))? > 0);
                }
            }
        }
        println!("{} {}", before.unwrap_or(f64::NAN), peak_memory().unwrap_or(f64::NAN));
        Ok(())
    }

    pub(crate) fn command(self, files: &[PathBuf]) -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        let name = self.to_possible_value().context("no work is hidden")?;
        command.args(["--work", name.get_name(), "--files"]).args(files);
        Ok(command)
    }

    /// The bytes of memory that the work adds at its peak.
    pub(crate) fn memory(self, files: &[PathBuf]) -> Result<f64> {
        let output = self.command(files)?.output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let (before, peak) =
            str::from_utf8(&output.stdout)?.trim().split_once(' ').context("no figures")?;
        Ok(peak.parse::<f64>()? - before.parse::<f64>()?)
    }
}
