//! The counts of a run, and what they come to.

use super::remark::Topic;
use super::report::{Checked, Verdict};
use crate::outcome::{Status, counted};

#[derive(Default)]
pub(super) struct Tally {
    strict: bool,
    valid: usize,
    invalid: usize,
    unreadable: usize,
    unchecked: usize,
    included: usize,
    errors: usize,
    warnings: usize,
    skipped_rules: usize,
    unusable_schemas: usize,
    rules_only: usize,
    form_only: usize,
    naming_another: usize,
}

impl Tally {
    pub(super) fn new(strict: bool) -> Self {
        Self { strict, ..Self::default() }
    }

    pub(super) fn add(&mut self, checked: &Checked) {
        self.errors += checked.errors;
        self.warnings += checked.warnings;
        *match checked.verdict {
            Verdict::Unfinished => return,
            Verdict::Valid => &mut self.valid,
            Verdict::Invalid => &mut self.invalid,
            Verdict::Unreadable(_) => &mut self.unreadable,
            Verdict::Unchecked => &mut self.unchecked,
            Verdict::Included(_) => &mut self.included,
        } += 1;
        self.naming_another += usize::from(checked.plan.names_another);
        let (checks, is_judged) =
            (&checked.plan.checks, matches!(checked.verdict, Verdict::Valid | Verdict::Invalid));
        if is_judged && checked.plan.unusable.is_none() && checks.grammars.is_empty() {
            *if checks.rules.is_empty() { &mut self.form_only } else { &mut self.rules_only } += 1;
        }
    }

    pub(super) fn add_remark(&mut self, topic: Topic) {
        match topic {
            Topic::Unusable => self.unusable_schemas += 1,
            Topic::SkippedRule => self.skipped_rules += 1,
            Topic::Idle => {}
        }
    }

    pub(super) fn has_problems(&self) -> bool {
        self.status() != Status::Fine || self.skipped_rules > 0
    }

    fn fails_only_strictly(&self) -> bool {
        self.strict && self.invalid == 0 && self.warnings + self.skipped_rules > 0
    }

    pub(super) fn status(&self) -> Status {
        if self.unreadable + self.unchecked + self.unusable_schemas > 0 {
            Status::Trouble
        } else if self.invalid > 0 || self.fails_only_strictly() {
            Status::Found
        } else {
            Status::Fine
        }
    }

    /// The lines before the summary.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let (files, verb) = (
            counted(self.naming_another, "file"),
            if self.naming_another == 1 { "names" } else { "name" },
        );
        let note = format!(
            "note: {files} {verb} another schema than the built-in TEI; --xml-model uses it"
        );
        (self.naming_another > 0).then_some(note).into_iter()
    }

    pub(super) fn summary(&self) -> String {
        let listed = |parts: &[(usize, String)]| {
            let present = parts.iter().filter(|(count, _)| *count > 0);
            present.map(|(_, words)| words.as_str()).collect::<Vec<_>>().join(", ")
        };
        let worded = |(count, words): (usize, &str)| (count, format!("{count} {words}"));
        let verdicts = [
            (self.valid, "valid"),
            (self.invalid, "invalid"),
            (self.unreadable, "unreadable"),
            (self.unchecked, "not checked"),
        ];
        let problems = [
            (self.errors, "error", ""),
            (self.warnings, "warning", ""),
            (self.skipped_rules, "rule", " skipped"),
        ];
        let problems = problems.map(|(count, noun, rest)| (count, counted(count, noun) + rest));
        let limits = [
            (self.rules_only, "checked by rules only, with no grammar"),
            (self.form_only, "checked only for being well-formed"),
            (self.included, "more checked where included"),
        ];
        let mut line = counted(verdicts.iter().map(|(count, _)| count).sum(), "file");
        let strictly = if self.fails_only_strictly() { "that fails a strict run" } else { "" };
        for (before, part, after) in [
            (": ", listed(&verdicts.map(worded)), ""),
            (" (", listed(&problems), ")"),
            ("; ", listed(&limits.map(worded)), ""),
            ("; ", strictly.to_owned(), ""),
        ] {
            if !part.is_empty() {
                line.extend([before, &part, after]);
            }
        }
        line
    }
}
