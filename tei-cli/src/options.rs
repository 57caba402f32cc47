//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use tei_codegen::{Reader, Schema, Warning};
use tei_types::ReadOptions;
use tei_xml::uri::Refusal;

use crate::outcome::{Failure, note};
use crate::surroundings::{Places, Surroundings};

/// How documents are read.
#[derive(Args)]
pub(crate) struct Reading {
    #[command(flatten)]
    pub(crate) places: Places,
    /// Leave xi:include elements as they are
    #[arg(long, help_heading = "Reading")]
    pub(crate) no_xinclude: bool,
    /// How deep elements may nest
    #[arg(long, value_name = "N", default_value_t = 256, help_heading = "Reading")]
    max_depth: usize,
    /// How many bytes entities and includes may produce, beyond ten times the input
    #[arg(long, value_name = "BYTES", default_value_t = 8 << 20, help_heading = "Reading")]
    max_expansion: u64,
    /// How many times a document may draw on another file
    #[arg(long, value_name = "N", default_value_t = 10_000, help_heading = "Reading")]
    max_includes: usize,
    /// How many bytes may be held in memory as one piece
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30, help_heading = "Reading")]
    pub(crate) max_size: u64,
}

impl Reading {
    pub(crate) fn options(&self, around: &Surroundings, root: Option<&Path>) -> ReadOptions {
        let options = ReadOptions::new()
            .resolver(around.resolver.clone())
            .xinclude(!self.no_xinclude)
            .max_depth(self.max_depth)
            .max_expansion(self.max_expansion)
            .max_includes(self.max_includes)
            .max_size(self.max_size);
        match root {
            Some(root) => options.root(root),
            None => options,
        }
    }
}

/// How schemas are read.
#[derive(Args)]
pub(crate) struct Notation {
    /// For an ODD: a p5subset.xml that stands for TEI itself [default: the built-in TEI P5]
    #[arg(long, value_name = "FILE", help_heading = "ODD")]
    source: Option<PathBuf>,
    /// For an ODD: which schemaSpec to read [default: its first]
    #[arg(long, value_name = "IDENT", help_heading = "ODD")]
    spec: Option<String>,
    /// For an ODD: the language of its documentation, such as it or zh-TW [default: its docLang]
    #[arg(long, value_name = "TAG", help_heading = "ODD")]
    lang: Option<String>,
}

impl Notation {
    pub(crate) fn reader(&self, around: &Surroundings, path: &Path) -> Reader {
        let reader = Reader::new().resolver(around.resolver.clone());
        let reader = around.root_for(Some(path)).into_iter().fold(reader, Reader::root);
        let reader = self.spec.iter().fold(reader, Reader::spec);
        let source = self.source.as_ref().or_else(|| around.project.as_ref()?.source.as_ref());
        self.lang.iter().fold(source.into_iter().fold(reader, Reader::source), Reader::language)
    }
}

/// The options of the commands that work on schemas alone.
#[derive(Args)]
pub(crate) struct SchemaOptions {
    /// Take warnings about a schema as errors, such as those for stale names in an ODD
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    notation: Notation,
    #[command(flatten)]
    pub(crate) places: Places,
}

impl SchemaOptions {
    /// Prints warnings, or in a strict run fails with all of them.
    pub(crate) fn warn(&self, warnings: &[Warning]) -> Result<(), Failure> {
        if self.strict && !warnings.is_empty() {
            let errors: Vec<_> = warnings.iter().map(|it| it.to_error().to_string()).collect();
            return Err(Failure::trouble(errors.join("\n")));
        }
        warnings.iter().for_each(note);
        Ok(())
    }

    /// Reads the schema at a path, or at a URL that is mapped to one.
    pub(crate) fn read(&self, around: &Surroundings, named: &Path) -> Result<Schema, Failure> {
        let path = around.local(named).map_err(|url| {
            let advice = around.advice(url);
            Failure::trouble(format!(
                "error: `{url}` {}\n  help: {advice}",
                Refusal::Remote(url.to_owned())
            ))
        })?;
        let schema = self.notation.reader(around, &path).read(&path);
        let schema = schema.map_err(|error| Failure::trouble(around.advised(error)))?;
        self.warn(schema.warnings())?;
        Ok(schema)
    }
}
