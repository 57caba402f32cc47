//! Patterns and their rules.

use std::collections::HashSet;

use tei_rng_parser::ast::Annotation;
use tei_runtime::internal::rules::Rule;
use tei_xpath::compile::{Evaluated, Result, Scope};
use tei_xpath::tables::{ExprId, Rows};

use super::compiler::Compiler;
use super::declarations::is_variable;
use super::elements::{children, is_abstract, kind};

/// How many abstract rules one rule may draw in, which stops a cycle too.
pub(super) const MAX_EXTENDS: usize = 64;

impl<'s> Compiler<'s> {
    /// An abstract element, and the top one that it is or is in. One of `near` comes first.
    fn find_abstract(
        &self,
        wanted: &str,
        id: Option<&str>,
        near: &[&'s Annotation],
    ) -> Result<(&'s Annotation, Option<&'s Annotation>)> {
        let is_it = |it: &Annotation| {
            kind(it) == Some(wanted) && is_abstract(it) && it.attribute("id") == id
        };
        let inside = |top: &'s Annotation| {
            children(self.schema, top).into_iter().chain([top]).map(move |it| (it, Some(top)))
        };
        let mut all = near
            .iter()
            .map(|&it| (it, None))
            .chain(self.tops.iter().flat_map(|top| inside(top.element)));
        all.find(|found| is_it(found.0))
            .ok_or_else(|| format!("there is no abstract {wanted} `{}`", id.unwrap_or_default()))
    }

    /// A `pattern`, or a `group`, in which every rule sees every node.
    pub(super) fn pattern(&mut self, written: &'s Annotation, scope: &mut Scope<'_>) -> Result<()> {
        let mut pattern = written;
        if let Some(id) = written.attribute("is-a") {
            let parameters = children(self.schema, written).into_iter();
            self.parameters = parameters
                .filter_map(|it| it.attribute("name").zip(it.attribute("value")))
                .collect();
            pattern = self.find_abstract(written.name.local(), Some(id), &[])?.0;
        }
        let elements = children(self.schema, pattern);
        for element in elements.iter().filter(|element| is_variable(element)) {
            self.declare(element, Evaluated::AtRoot, scope);
        }
        let mut documents = None;
        if let Some(holder) =
            [written, pattern].into_iter().find(|it| it.attribute("documents").is_some())
        {
            let uris = self.expr(holder, "documents", scope)?;
            let opened = self.arena.compile_with(scope, "document($value, /)", uris)?;
            (documents, scope.is_elsewhere) = (Some(opened), true);
        }
        self.rules(&elements, documents, kind(written) == Some("group"), scope);
        Ok(())
    }

    /// The children of one pattern.
    pub(super) fn rules(
        &mut self,
        elements: &[&'s Annotation],
        documents: Option<ExprId>,
        is_group: bool,
        scope: &Scope<'_>,
    ) {
        let (first, mut is_blocked) = (self.rules.len(), false);
        for &element in elements {
            match kind(element) {
                Some("rule") if is_abstract(element) => {}
                Some("rule") if is_blocked => {
                    self.skip(element, "it depends on an earlier rule of its pattern, which is not")
                }
                Some("rule") => match self.rule(element, elements, scope.clone()) {
                    Ok((context, checks)) => {
                        if is_group || self.rules.len() == first {
                            self.patterns.push(self.pattern);
                        }
                        self.rules.push(Rule {
                            needs: Rows(0, 0),
                            pattern: self.patterns.len() as u32 - 1,
                            documents,
                            context,
                            checks,
                        });
                    }
                    Err(cause) => {
                        self.skip(element, &cause);
                        is_blocked = !is_group;
                    }
                },
                Some("let" | "param" | "ns") => {}
                _ => self.pass_over(element),
            }
        }
    }

    fn rule(
        &mut self,
        rule: &'s Annotation,
        siblings: &[&'s Annotation],
        mut scope: Scope<'_>,
    ) -> Result<(ExprId, Rows)> {
        if rule.attribute("visit-each").is_some() {
            return Err("`visit-each` is not supported".to_owned());
        }
        self.place(rule, &mut scope);
        let pattern = self.text(rule, "context")?;
        let context = self.arena.compile_pattern(&scope, &pattern)?;
        let (first_check, mut extends, mut pending) =
            (self.checks.len() as u32, 0, children(self.schema, rule));
        self.check_names(&pending, &HashSet::new());
        pending.reverse();
        while let Some(element) = pending.pop() {
            let outcome = match kind(element) {
                Some("assert" | "report") => self.check(element, rule, &mut scope),
                Some("extends") if extends == MAX_EXTENDS => {
                    Err(format!("it passes the limit of {MAX_EXTENDS} in one rule"))
                }
                Some("extends") if element.attribute("href").is_none() => {
                    self.find_abstract("rule", element.attribute("rule"), siblings).map(
                        |(found, top)| {
                            // In a grammar each rule has a pattern of its own, so there is no other way.
                            if top.is_some_and(|top| kind(top) == Some("pattern"))
                                && !self.schema.has_grammar()
                            {
                                self.warn(
                                    element,
                                    "takes a rule from another pattern, which Schematron forbids",
                                );
                            }
                            extends += 1;
                            pending.extend(children(self.schema, found).into_iter().rev());
                        },
                    )
                }
                Some("key") => Ok(()),
                _ => {
                    match is_variable(element) {
                        true => _ = self.declare(element, Evaluated::AtCurrent, &mut scope),
                        false => self.pass_over(element),
                    }
                    Ok(())
                }
            };
            outcome.unwrap_or_else(|cause| self.skip(element, &cause));
        }
        Ok((context, Rows(first_check, self.checks.len() as u32)))
    }
}
