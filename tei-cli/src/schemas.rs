//! The commands that work on schemas alone.

use std::path::{self, PathBuf};

use clap::{Args, ValueEnum};
use tei_codegen::internal::to_schematron;
use tei_codegen::{Change, Config, Generator, Validator};

use crate::options::SchemaOptions;
use crate::outcome::{Failure, Outcome, Output, Status, counted, note};

/// Write a crate of Rust types for a schema
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei generate letters.rnc --out letters-types
  tei generate project.odd --out project-types
  tei generate project.odd --source p5subset.xml --lang it --out project-types
  tei generate project.rng --out types --name project-types --config types.toml

Only files that an earlier run generated are overwritten or removed.")]
pub(crate) struct Generate {
    /// The schema
    schema: PathBuf,
    /// The folder of the crate
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The name of the crate [default: that of its folder]
    #[arg(long, value_name = "CRATE")]
    name: Option<String>,
    /// Depend on tei-runtime in this folder, not on the published crate
    #[arg(long, value_name = "DIR")]
    runtime_path: Option<PathBuf>,
    /// A TOML file that renames items, names datatypes, adds derives or picks roots
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(flatten)]
    options: SchemaOptions,
}

impl Generate {
    pub(crate) fn run(self) -> Outcome {
        let schema = self.options.read(&self.options.places.survey()?, &self.schema)?;
        let config = self.config.as_ref().map(Config::read).transpose()?.unwrap_or_default();
        let runtime = self.runtime_path.as_ref().map(|path| match path.canonicalize() {
            Ok(folder) if folder.join("Cargo.toml").is_file() => Ok(folder),
            _ => Err(Failure::trouble(format!(
                "{}: error: this is not the folder of a crate",
                path.display()
            ))),
        });
        let name = self.name.clone().unwrap_or_else(|| self.default_name());
        let generator = Generator::new(schema).config(config);
        let files = generator.to_crate(&name, runtime.transpose()?.as_deref())?;
        self.options.warn(&generator.skipped_rules())?;
        let changes = files.write(&self.out)?;
        note(format!(
            "{}: {} written, {} removed",
            self.out.display(),
            counted(changes.written.len(), "file"),
            changes.removed.len()
        ));
        Ok(Status::Fine)
    }

    fn default_name(&self) -> String {
        let folder =
            self.out.canonicalize().or_else(|_| path::absolute(&self.out)).unwrap_or_default();
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let name = name
            .replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-")
            .trim_matches(['-', '_'])
            .to_owned();
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name
        } else {
            format!("schema{name}")
        }
    }
}

/// Say what changed in meaning between two schemas
#[derive(Args)]
#[command(after_help = "\
Example:
  tei diff tei_all-4.10.2.rng tei_all-4.12.0.rng

The exit status is 0 if both accept the same documents, Schematron aside. Notes on classes,
documentation and Rust names do not change it.")]
pub(crate) struct Diff {
    /// The earlier schema
    old: PathBuf,
    /// The later schema
    new: PathBuf,
    #[command(flatten)]
    options: SchemaOptions,
}

impl Diff {
    pub(crate) fn run(self) -> Outcome {
        let around = self.options.places.survey()?;
        let (old, new) =
            (self.options.read(&around, &self.old)?, self.options.read(&around, &self.new)?);
        let diff = tei_codegen::Diff::new(&old, &new)?;
        Output::print(&diff)?;
        let count =
            |test: fn(&Change) -> bool| diff.changes().iter().filter(|change| test(change)).count();
        let verdict = match (diff.is_equivalent(), count(Change::invalidates_documents)) {
            (true, _) => "both schemas accept the same documents".to_owned(),
            (false, 0) => "the new schema accepts more, and all that the old one does".to_owned(),
            (false, changes) => format!("{} can invalidate documents", counted(changes, "change")),
        };
        note(format!(
            "{verdict}; {} can break Rust callers",
            counted(count(Change::breaks_callers), "change")
        ));
        Ok(if diff.is_equivalent() { Status::Fine } else { Status::Found })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// RELAX NG in compact syntax
    Rnc,
    /// RELAX NG in XML syntax
    Rng,
    /// The Schematron rules alone
    Sch,
}

/// Print a schema as one file, with its documentation
#[derive(Args)]
#[command(after_help = "\
Examples:
  tei convert project.rng > project.rnc
  tei convert project.odd --to rng > project.rng
  tei convert project.odd --to sch > project.sch")]
pub(crate) struct Convert {
    /// The notation to print
    #[arg(long, value_name = "NOTATION", default_value = "rnc")]
    to: Target,
    /// The schema
    schema: PathBuf,
    #[command(flatten)]
    options: SchemaOptions,
}

impl Convert {
    pub(crate) fn run(self) -> Outcome {
        let schema = self.options.read(&self.options.places.survey()?, &self.schema)?;
        if schema.has_grammar() || self.to != Target::Sch {
            Validator::new(&schema)?;
        }
        Output::print(match self.to {
            Target::Rnc => schema.to_compact(),
            Target::Rng => schema.to_xml(),
            Target::Sch => {
                let (text, warnings) = to_schematron(&schema);
                self.options.warn(&warnings)?;
                text
            }
        })?;
        Ok(Status::Fine)
    }
}
