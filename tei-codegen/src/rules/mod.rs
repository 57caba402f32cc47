//! Compiles the Schematron rules that are embedded in a schema.
//!
//! [`schematron`] finds the rules, [`xpath`] reads their expressions into an [`arena`], [`plan`]
//! chooses how each is run, and [`output`] copies what is needed into the runtime's tables.

mod arena;
mod calls;
mod output;
mod plan;
mod schematron;
mod xpath;

use std::fmt;

use tei_rng_parser::Schema;
use tei_runtime::internal::rules::Rules;

/// A Schematron rule that cannot be compiled, and so is not checked.
///
/// It displays as `file:line:column: warning: cause`.
#[derive(Clone, Debug)]
pub struct SkippedRule(tei_rng_parser::Error);

impl SkippedRule {
    /// Which rule it is and why it is skipped, in one line.
    pub fn message(&self) -> &str {
        self.0.message()
    }
}

impl fmt::Display for SkippedRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.file().iter().try_for_each(|file| write!(f, "{}:", file.display()))?;
        if let (Some(line), Some(column)) = (self.0.line(), self.0.column()) {
            write!(f, "{line}:{column}: ")?;
        }
        write!(f, "warning: {}", self.message())
    }
}

pub(crate) fn compile(schema: &Schema) -> (Rules, Vec<SkippedRule>) {
    let (mut rules, skipped) = schematron::compile(schema);
    rules.skipped = skipped.iter().map(|rule| rule.message().to_owned().into()).collect();
    (rules, skipped)
}
