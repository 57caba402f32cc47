//! The options that several commands share.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clap::Args;
use tei_codegen::{Reader, Schema};
use tei_types::ReadOptions;

use crate::outcome::{Failure, note};

/// The working directory if `file` lies under it. Otherwise its own folder is its root.
fn default_root(file: &Path) -> Option<PathBuf> {
    static HERE: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| env::current_dir().ok()?.canonicalize().ok());
    HERE.clone().filter(|here| file.canonicalize().is_ok_and(|file| file.starts_with(here)))
}

#[derive(Args)]
pub(crate) struct Root {
    /// The folder under which DTDs, entities and XIncludes may be read [default: the working
    /// directory if the file is under it, else the file's folder]
    #[arg(long, value_name = "DIR", help_heading = "Reading")]
    root: Option<PathBuf>,
}

impl Root {
    pub(crate) fn checked(&self) -> Result<Option<&Path>, Failure> {
        match &self.root {
            Some(root) if !root.is_dir() => Err(Failure::trouble(format!(
                "{}: error: the root is not a folder",
                root.display()
            ))),
            root => Ok(root.as_deref()),
        }
    }
}

/// How documents are read.
#[derive(Args)]
pub(crate) struct Reading {
    #[command(flatten)]
    pub(crate) root: Root,
    /// Leave xi:include elements as they are
    #[arg(long, help_heading = "Reading")]
    no_xinclude: bool,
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
    /// The options for a file, or for standard input.
    pub(crate) fn options(&self, file: Option<&Path>) -> ReadOptions {
        let options = ReadOptions::new()
            .xinclude(!self.no_xinclude)
            .max_depth(self.max_depth)
            .max_expansion(self.max_expansion)
            .max_includes(self.max_includes)
            .max_size(self.max_size);
        match self.root.root.clone().or_else(|| default_root(file?)) {
            Some(root) => options.root(root),
            None => options,
        }
    }
}

/// How schemas are read.
#[derive(Args)]
pub(crate) struct Notation {
    /// For an ODD: the p5subset.xml that it takes its modules from
    #[arg(long, value_name = "FILE", help_heading = "ODD")]
    source: Option<PathBuf>,
    /// For an ODD: the language of its documentation, such as it or zh-TW [default: its docLang]
    #[arg(long, value_name = "TAG", help_heading = "ODD")]
    lang: Option<String>,
}

impl Notation {
    pub(crate) fn read(&self, path: &Path, root: Option<&Path>) -> Result<Schema, Failure> {
        let mut reader = Reader::new();
        if let Some(root) = root.map(Path::to_owned).or_else(|| default_root(path)) {
            reader = reader.root(root);
        }
        let reader = self.source.iter().fold(reader, Reader::source);
        let schema =
            self.lang.iter().fold(reader, Reader::language).read(path).map_err(Failure::trouble)?;
        schema.warnings().iter().for_each(note);
        Ok(schema)
    }
}
