//! Compiles the Schematron rules of a schema. Their expressions are `tei-xpath`'s business.

mod checks;
mod compiler;
mod declarations;
mod elements;
pub(crate) mod export;
mod patterns;
pub(crate) mod phase;
mod xslt;

use tei_rng_parser::{Schema, Warning};
use tei_runtime::internal::rules::{Rows, Rules};
use tei_xpath::compile::Scope;

pub(crate) use self::compiler::Base;
use self::compiler::Compiler;
use self::declarations::is_xpath1;
use self::elements::{Top, children, is_abstract, kind};
use self::phase::Phase;

/// The rules of the default phase, for generated code. The warnings name what cannot be compiled.
pub(crate) fn compile(schema: &Schema) -> (Rules, Vec<Warning>) {
    compile_phase(schema, Phase::default_of(schema), Base::Root)
}

pub(crate) fn compile_phase(
    schema: &Schema,
    phase: Phase<'_>,
    base: Base,
) -> (Rules, Vec<Warning>) {
    let tops = &elements::tops(schema);
    let all =
        tops.iter().flat_map(|top| children(schema, top.element).into_iter().chain([top.element]));
    let declarations: Vec<_> = all.filter(|found| kind(found) == Some("ns")).collect();
    let namespace_of = |prefix: &str| {
        let declared = declarations.iter().find(|ns| ns.attribute("prefix") == Some(prefix));
        let in_schema = || schema.namespace_of(prefix).filter(|_| !matches!(prefix, "xs" | "fn"));
        declared.and_then(|ns| ns.attribute("uri")).or_else(in_schema).map(str::to_owned)
    };
    let mut scope = Scope::new(&namespace_of);
    let (arena, rules, checks, patterns, skipped, parameters) = Default::default();
    let mut compiler = Compiler {
        schema,
        tops,
        base,
        arena,
        rules,
        checks,
        patterns,
        skipped,
        pattern: "",
        parameters,
    };
    compiler.check_bindings();
    compiler.check_phase(phase);
    compiler.declare_globals(phase, &mut scope);
    for &top in tops {
        let Top { element, .. } = top;
        let id = element.attribute("id").or(element.attribute("name"));
        (compiler.pattern, compiler.parameters) = (id.unwrap_or_default(), Vec::new());
        scope.is_xpath1 = is_xpath1(top);
        match kind(element) {
            _ if is_abstract(element) => {}
            Some("phase" | "diagnostics" | "properties" | "rules") => {}
            Some("pattern" | "group" | "rule") if !phase.has(element) => {}
            Some("pattern" | "group") => {
                compiler
                    .pattern(element, &mut scope.clone())
                    .unwrap_or_else(|cause| compiler.skip(element, &cause));
            }
            _ => compiler.rules(&[element], None, false, &scope),
        }
    }
    let Compiler { arena, mut rules, mut checks, patterns, skipped, .. } = compiler;
    let once = rules
        .iter_mut()
        .flat_map(|rule| [&mut rule.context].into_iter().chain(&mut rule.documents));
    let repeated = checks.iter_mut().flat_map(|it| {
        [&mut it.fires, &mut it.message].into_iter().chain(&mut it.help).chain(&mut it.subject)
    });
    let program = arena.finish(once.map(|id| (id, false)).chain(repeated.map(|id| (id, true))));
    let mut needs = Vec::new();
    for rule in &mut rules {
        let start = needs.len() as u32;
        needs.extend(program.needed_names(rule.context).into_iter().flatten());
        rule.needs = Rows(start, needs.len() as u32);
    }
    let rules = Rules {
        rules: rules.into(),
        checks: checks.into(),
        needs: needs.into(),
        patterns: patterns.into_iter().map(|id| id.to_owned().into()).collect(),
        program,
        skipped: skipped.iter().map(|rule| rule.message().to_owned().into()).collect(),
    };
    (rules, skipped)
}

impl<'s> Compiler<'s> {
    fn check_bindings(&mut self) {
        const LATER: [&str; 5] = ["xslt2", "xslt3", "xpath2", "xpath3", "xpath31"];
        let same_schema = |top: &Top<'_>, next: &Top<'_>| {
            top.within.map(std::ptr::from_ref) == next.within.map(std::ptr::from_ref)
        };
        for top in self.tops.chunk_by(same_schema).map(|tops| tops[0]) {
            if let Some(schema) = top
                .within
                .filter(|_| !is_xpath1(top) && !LATER.contains(&&*top.binding().to_lowercase()))
            {
                self.warn(
                    schema,
                    &format!(
                        "has the unknown `queryBinding` `{}`, and is read as XPath 2.0",
                        top.binding()
                    ),
                );
            }
        }
    }

    fn check_phase(&mut self, phase: Phase<'s>) {
        let Some(Top { element: phase, .. }) = phase.top() else { return };
        if let Some(attribute) =
            ["from", "when"].into_iter().find(|name| phase.attribute(name).is_some())
        {
            self.warn(phase, &format!("has a `{attribute}`, which is not supported"));
        }
        for element in children(self.schema, phase) {
            let id = element.attribute("pattern").unwrap_or_default();
            let is_it = |top: &Top<'_>| {
                matches!(kind(top.element), Some("pattern" | "group"))
                    && top.element.attribute("id") == Some(id)
            };
            match kind(element) {
                Some("active") if !self.tops.iter().any(is_it) => {
                    self.skip(element, &format!("there is no pattern `{id}`"))
                }
                Some("active" | "let") => {}
                _ => self.pass_over(element),
            }
        }
    }
}
