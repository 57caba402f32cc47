//! What changed between two schemas: in meaning, not in spelling.

mod attributes;
mod changes;
mod children;
mod facets;
mod language;
mod regexes;
mod rust;
mod shapes;
mod side;
mod values;

use std::fmt;

use tei_rng_parser::Schema;

use crate::names::Names;
use crate::resolve::Grammar;
use crate::{Config, Error, Model, automata};

/// The index of each schema in a pair.
const OLD: usize = 0;
const NEW: usize = 1;

/// The changes from one schema to another. It displays as a report for people.
///
/// ```
/// use tei_codegen::{Diff, Schema};
///
/// let old = Schema::parse("element app { element lem { text }?, element rdg { text }* }")?;
/// let new = Schema::parse("element app { element lem { text }?, element rdg { text }+ }")?;
/// let diff = Diff::new(&old, &new)?;
/// assert!(!diff.is_equivalent());
/// assert_eq!(diff.changes()[0].description(), "no longer accepts empty content");
/// assert!(diff.changes()[0].invalidates_documents());
/// # Ok::<(), tei_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diff {
    changes: Vec<Change>,
    is_equivalent: bool,
}

/// One change, with everything that it applies to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    subjects: Vec<String>,
    description: String,
    effects: Effects,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Effects {
    is_note: bool,
    invalidates: bool,
    breaks: bool,
}

impl Diff {
    /// Compares two schemas.
    ///
    /// # Errors
    ///
    /// If either is not correct RELAX NG.
    pub fn new(old: &Schema, new: &Schema) -> Result<Self, Error> {
        let grammars = [Grammar::new(old)?, Grammar::new(new)?];
        let tables = grammars.each_ref().map(|grammar| automata::compile(grammar, &[]).0);
        let findings = language::compare(&tables);
        let models = grammars.each_ref().map(Model::of);
        let surface =
            |model| Names::new(model, &Config::default()).map(|names| rust::of(model, &names));
        let lost = rust::lost(&surface(&models[OLD])?, &surface(&models[NEW])?);
        Ok(Self {
            is_equivalent: findings.is_empty(),
            changes: changes::list(&findings, &models, lost),
        })
    }

    /// Whether both schemas accept the same documents, Schematron aside.
    ///
    /// It is `false` too where that can be neither shown nor refuted: for some pairs of datatypes,
    /// and for huge content models that are spelt differently. The change then says "may".
    pub fn is_equivalent(&self) -> bool {
        self.is_equivalent
    }

    /// The changes, with the notes last.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}

impl Change {
    /// The elements or classes that it applies to, by name.
    pub fn subjects(&self) -> &[String] {
        &self.subjects
    }

    /// What changed. The wording is not stable.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether it is about classes, documentation or Rust names, and not about what is valid.
    pub fn is_note(&self) -> bool {
        self.effects.is_note
    }

    /// Whether a document that was valid may no longer be.
    pub fn invalidates_documents(&self) -> bool {
        self.effects.invalidates
    }

    /// Whether a program that uses the generated types may no longer compile.
    pub fn breaks_callers(&self) -> bool {
        self.effects.breaks
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 96;
        let tags = match (self.effects.invalidates, self.effects.breaks) {
            (true, true) => " [invalidates documents, breaks Rust callers]",
            (true, false) => " [invalidates documents]",
            (false, true) => " [breaks Rust callers]",
            (false, false) => "",
        };
        let note = if self.effects.is_note { "note: " } else { "" };
        if self.subjects.len() <= 4 {
            return write!(f, "{note}{}: {}{tags}", self.subjects.join(", "), self.description);
        }
        write!(f, "{note}each of the {} below: {}{tags}", self.subjects.len(), self.description)?;
        let mut column = WIDTH;
        for subject in &self.subjects {
            if column + subject.len() >= WIDTH {
                f.write_str("\n   ")?;
                column = 3;
            }
            write!(f, " {subject}")?;
            column += 1 + subject.len();
        }
        Ok(())
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.changes.iter().try_for_each(|change| writeln!(f, "{change}"))
    }
}
