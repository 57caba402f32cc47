//! An `assert` or a `report`, and what it says.

use tei_rng_parser::ast::{Annotation, AnnotationContent};
use tei_runtime::internal::rules::Check;
use tei_xml::chars;
use tei_xml::lexical::whitespace;
use tei_xpath::compile::{Result, Scope};
use tei_xpath::tables::ExprId;

use super::compiler::Compiler;
use super::elements::{children, instruction, kind};
use super::xslt;

const WARNINGS: [&str; 7] =
    ["nonfatal", "warning", "warn", "caution", "information", "info", "hint"];

impl Compiler<'_> {
    pub(super) fn check(
        &mut self,
        check: &Annotation,
        rule: &Annotation,
        scope: &mut Scope<'_>,
    ) -> Result<()> {
        let (test, is_assert) = (self.expr(check, "test", scope)?, kind(check) == Some("assert"));
        let fires = if is_assert { self.arena.not(test) } else { self.arena.truth(test) };
        let mut pieces = Vec::new();
        self.message(check, scope, &mut pieces);
        if pieces.is_empty() {
            let test = check.attribute("test").unwrap_or_default();
            pieces.push(self.arena.quoted(&format!("`{test}` is {}", !is_assert)));
        }
        let (message, help) = (self.arena.joined(&pieces), self.diagnostics(check, scope));
        let subject = [check, rule]
            .into_iter()
            .find(|it| it.attribute("subject").is_some())
            .and_then(|holder| {
                let subject = self.expr(holder, "subject", scope);
                subject
                    .map_err(|cause| {
                        self.warn(holder, &format!("has a `subject` that is not used: {cause}"))
                    })
                    .ok()
            });
        let is_warning = self.is_warning(check, rule);
        self.checks.push(Check { fires, message, help, subject, is_warning });
        Ok(())
    }

    fn is_warning(&mut self, check: &Annotation, rule: &Annotation) -> bool {
        let word = |name| {
            check
                .attribute(name)
                .or(rule.attribute(name))
                .map(|it| self.filled(it).trim().to_lowercase())
        };
        let (severity, role) = (word("severity"), word("role"));
        if severity
            .as_deref()
            .is_some_and(|it| !WARNINGS.contains(&it) && !matches!(it, "error" | "fatal"))
        {
            self.warn(check, "has a `severity` that is not known, so its findings are errors");
        }
        severity.or(role).is_some_and(|word| WARNINGS.contains(&&*word))
    }

    fn diagnostics(&mut self, check: &Annotation, scope: &mut Scope<'_>) -> Option<ExprId> {
        let mut pieces = Vec::new();
        for id in chars::tokens(check.attribute("diagnostics")?) {
            let lists = self.tops.iter().filter(|top| kind(top.element) == Some("diagnostics"));
            let mut all = lists.flat_map(|top| children(self.schema, top.element));
            match all.find(|it| it.attribute("id") == Some(id)) {
                Some(diagnostic) => {
                    self.message(diagnostic, scope, &mut pieces);
                    pieces.push(self.arena.quoted(" "));
                }
                None => self.warn(check, &format!("names a diagnostic `{id}` that is not there")),
            }
        }
        (!pieces.is_empty()).then(|| self.arena.joined(&pieces))
    }

    fn message(&mut self, element: &Annotation, scope: &mut Scope<'_>, pieces: &mut Vec<ExprId>) {
        // The tree keeps no white space between elements unless there is other text.
        let has_text = element.children.len() > element.elements().count();
        for (index, child) in element.children.iter().enumerate() {
            if index > 0 && !has_text {
                pieces.push(self.arena.quoted(" "));
            }
            let child = match child {
                AnnotationContent::Text(text) => {
                    pieces.push(self.arena.quoted(&one_line(text)));
                    continue;
                }
                AnnotationContent::Element(child) => child,
            };
            let value = match (kind(child), instruction(child)) {
                _ if child.name.local() == "value-of" && child.attribute("separator").is_none() => {
                    self.expr(child, "select", scope)
                }
                (Some("name"), _) => self.name(child, scope),
                (Some("emph" | "dir" | "span") | None, None) => {
                    self.message(child, scope, pieces);
                    continue;
                }
                (Some(_), _) => Err("Schematron has no such element here".to_owned()),
                _ => xslt::words(child).and_then(|text| self.arena.compile(scope, &text)),
            };
            // The check matters more than a word of its message.
            pieces.push(match value {
                Ok(value) => self.arena.text_of(scope, value),
                Err(cause) => {
                    self.warn(child, &format!("is left out of its message: {cause}"));
                    self.arena.quoted("…")
                }
            });
        }
    }

    /// A `path` gives the name itself, or an element to take it from.
    fn name(&mut self, element: &Annotation, scope: &mut Scope<'_>) -> Result<ExprId> {
        if element.attribute("path").is_none() {
            return self.arena.compile(scope, "name()");
        }
        let items = self.expr(element, "path", scope)?;
        let names = "$value ! (if (. instance of element()) then name() else .)";
        self.arena.compile_with(scope, names, items)
    }
}

/// Makes each run of white space one space, also at the ends.
fn one_line(text: &str) -> String {
    let padded = whitespace::collapse(&format!("|{text}|")).into_owned();
    padded[1..padded.len() - 1].to_owned()
}
