//! Compiled rules.

use tei_xml::{Code, Diagnostic, Report};
use tei_xpath::tables::{ExprId, Program, Rows, Str, Table, Test};

/// The Schematron rules of a schema.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// The rules, those of each pattern together and in order.
    pub rules: Table<Rule>,
    /// The asserts and reports of the rules.
    pub checks: Table<Check>,
    /// The names that the rules need.
    pub needs: Table<Test>,
    /// The `id` of each pattern, or "".
    pub patterns: Table<Str>,
    /// Their expressions.
    pub program: Program,
    /// What could not be compiled, and why.
    pub skipped: Table<Str>,
}

/// One `rule`.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// Its row of [`Rules::patterns`]. A node fires only the first rule of a pattern that has it.
    pub pattern: u32,
    /// The documents that it applies to, if not to the one that is being checked.
    pub documents: Option<ExprId>,
    /// All the nodes that it applies to, from the root.
    pub context: ExprId,
    /// Its rows of [`Rules::needs`]. If there are any, a document with none of them has no such node.
    pub needs: Rows,
    /// Its rows of [`Rules::checks`].
    pub checks: Rows,
}

/// One `assert` or `report`.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// True if there is something to report.
    pub fires: ExprId,
    /// The text to report.
    pub message: ExprId,
    /// The text of its diagnostics.
    pub help: Option<ExprId>,
    /// The node to report it at, if not at the rule's.
    pub subject: Option<ExprId>,
    /// Whether the document stays valid.
    pub is_warning: bool,
}

impl Rules {
    /// A warning for each rule that could not be compiled.
    pub fn skipped(&self) -> Report {
        let warning = |cause: &str| Diagnostic::warning(Code::UncheckedRule, cause);
        self.skipped.iter().map(|cause| warning(cause)).collect()
    }
}
