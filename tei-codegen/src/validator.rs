//! Validates against a schema that is read at run time.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use tei_rng_parser::Schema;
use tei_runtime::internal::schema::Tables;
use tei_runtime::{ReadOptions, Report};

use crate::resolve::Grammar;
use crate::{Error, Warning, automata, rules};

/// A schema compiled in memory, to the same tables that a generated crate has.
///
/// ```
/// use tei_codegen::{ReadOptions, Schema, Validator};
///
/// let validator = Validator::new(&Schema::parse("element n { xsd:integer }")?)?;
/// assert!(validator.validate(b"<n>42</n>", &ReadOptions::new()).is_valid());
/// assert!(!validator.validate(b"<n>many</n>", &ReadOptions::new()).is_valid());
/// # Ok::<(), tei_codegen::Error>(())
/// ```
#[derive(Debug)]
pub struct Validator {
    /// For the `tei` command. Not a public API.
    #[doc(hidden)]
    pub __tables: Tables,
    skipped: Vec<Warning>,
}

impl Validator {
    /// Compiles the grammar of a schema.
    ///
    /// # Errors
    ///
    /// If the schema is not correct RELAX NG.
    pub fn new(schema: &Schema) -> Result<Self, Error> {
        Ok(Self { __tables: automata::compile(&Grammar::new(schema)?, &[]).0, skipped: Vec::new() })
    }

    /// Compiles the grammar of a schema and the Schematron rules that are embedded in it.
    /// Rules need each document whole in memory.
    ///
    /// # Errors
    ///
    /// If the schema is not correct RELAX NG. A rule that cannot be compiled is no error, but is
    /// among the [`skipped_rules`](Self::skipped_rules).
    pub fn with_rules(schema: &Schema) -> Result<Self, Error> {
        let mut validator = Self::new(schema)?;
        (validator.__tables.rules, validator.skipped) = rules::compile(schema);
        Ok(validator)
    }

    /// The rules that [`with_rules`](Self::with_rules) could not compile.
    pub fn skipped_rules(&self) -> &[Warning] {
        &self.skipped
    }

    /// Validates a document in memory.
    pub fn validate(&self, bytes: &[u8], options: &ReadOptions) -> Report {
        self.__tables.check(bytes, None, options)
    }

    /// Validates a file. Without rules, memory does not grow with its length.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn validate_file(
        &self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> io::Result<Report> {
        self.__tables.check_reader(&mut File::open(&path)?, Some(path.as_ref()), options)
    }

    /// Validates a document from a reader. Without rules, memory does not grow with its length.
    ///
    /// # Errors
    ///
    /// If the reader fails.
    pub fn validate_reader(
        &self,
        mut reader: impl Read,
        options: &ReadOptions,
    ) -> io::Result<Report> {
        self.__tables.check_reader(&mut reader, None, options)
    }
}
