//! Validates against a schema that is read at run time.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use tei_rng_parser::Schema;
use tei_runtime::internal::rules::Rules;
use tei_runtime::internal::schema::Tables;
use tei_runtime::{ReadOptions, Report};
use tei_xml::Session;
use tei_xpath::Library;

use crate::checks::{Checks, Subject};
use crate::resolve::Grammar;
use crate::rules::phase::Phase;
use crate::{Error, Warning, automata, rules};

/// The tables of a schema's grammar, without rules.
pub fn compile_grammar(schema: &Schema) -> Result<Tables, tei_rng_parser::Error> {
    Ok(automata::compile(&Grammar::new(schema)?, &[]).0)
}

/// The rules of a phase, and warnings for those that cannot be compiled.
pub fn compile_rules(
    schema: &Schema,
    phase: &str,
) -> Result<(Rules, Vec<Warning>), tei_rng_parser::Error> {
    Ok(rules::compile_phase(schema, Phase::named(schema, phase)?, rules::Base::Schema))
}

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
    grammars: Vec<Tables>,
    rules: Vec<Rules>,
    skipped: Vec<Warning>,
    /// The documents that the rules have opened. One is read again if its file changes.
    library: Library,
}

impl Validator {
    /// Compiles the grammar of a schema.
    ///
    /// # Errors
    ///
    /// If the schema is not correct RELAX NG, or is Schematron and so has no grammar.
    pub fn new(schema: &Schema) -> Result<Self, Error> {
        Ok(Self {
            grammars: vec![compile_grammar(schema)?],
            rules: Vec::new(),
            skipped: Vec::new(),
            library: Library::default(),
        })
    }

    /// Compiles the grammar of a schema, if it has one, and its Schematron rules. Rules need each
    /// document whole in memory.
    ///
    /// # Errors
    ///
    /// If the schema is incorrect. A rule that cannot be compiled is no error, but is among the
    /// [`skipped_rules`](Self::skipped_rules).
    pub fn with_rules(schema: &Schema) -> Result<Self, Error> {
        Self::with_phase(schema, "#DEFAULT")
    }

    /// Like [`with_rules`](Self::with_rules), with only the patterns of one phase. `#ALL` is all.
    ///
    /// # Errors
    ///
    /// If the schema is incorrect, or has no such phase.
    pub fn with_phase(schema: &Schema, phase: &str) -> Result<Self, Error> {
        let grammar = schema.has_grammar().then(|| compile_grammar(schema)).transpose()?;
        let (rules, skipped) = compile_rules(schema, phase)?;
        Ok(Self {
            grammars: grammar.into_iter().collect(),
            rules: vec![rules],
            skipped,
            library: Library::default(),
        })
    }

    /// A validator that a document passes only if it passes both. It still reads a document once,
    /// and reports once what both would say alike.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.grammars.extend(other.grammars);
        self.rules.extend(other.rules);
        self.skipped.extend(other.skipped);
        // It knows rules by their addresses, which may have changed.
        self.library = Library::default();
        self
    }

    fn checks(&self) -> Checks<'_> {
        Checks {
            grammars: self.grammars.iter().collect(),
            rules: self.rules.iter().collect(),
            library: Some(&self.library),
            advice: None,
        }
    }

    /// The rules that [`with_rules`](Self::with_rules) could not compile.
    pub fn skipped_rules(&self) -> &[Warning] {
        &self.skipped
    }

    /// Validates a document in memory.
    pub fn validate(&self, mut bytes: &[u8], options: &ReadOptions) -> Report {
        let (size, session) = (Some(bytes.len() as u64), Session::new(None, options));
        let report = self.checks().report(Subject { reader: &mut bytes, size, session });
        report.expect("a slice can always be read")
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
        let (mut file, session) = (File::open(&path)?, Session::new(Some(path.as_ref()), options));
        let size = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        self.checks().report(Subject { reader: &mut file, size, session })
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
        let session = Session::new(None, options);
        self.checks().report(Subject { reader: &mut reader, size: None, session })
    }
}
