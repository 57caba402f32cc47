//! `constraintSpec` as the Schematron annotations that a grammar in RELAX NG would have.

use std::collections::BTreeSet;

use super::lowering::Lowering;
use super::markup::TEI;
use super::merge::remaining;
use crate::ast::{Annotation, Component, ComponentKind, Name};
use crate::dom::Element;
use crate::rule_files::NAMESPACES;
use crate::source::Span;

pub(super) fn schematron(
    local: &str,
    attributes: &[(&str, &str)],
    children: Vec<Annotation>,
    span: Span,
) -> Annotation {
    Annotation { span, ..Annotation::element(NAMESPACES[0], local, attributes, children) }
}

/// A string literal of XPath.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn annotate(&mut self, annotation: Annotation) {
        let span = annotation.span;
        self.components.push(Component::new(ComponentKind::Annotation(annotation), span));
    }

    pub(super) fn name_test(&mut self, name: &Name) -> String {
        let prefix = match name.namespace() {
            "" => return name.local().to_owned(),
            TEI => "tei".to_owned(),
            namespace => {
                let known = self.rule_namespaces.iter().position(|known| known == namespace);
                self.rule_namespaces.extend(known.is_none().then(|| namespace.to_owned()));
                format!("odd{}", known.unwrap_or(self.rule_namespaces.len() - 1))
            }
        };
        format!("{prefix}:{}", name.local())
    }

    pub(super) fn declare_rule_namespaces(&mut self) {
        let numbered = std::mem::take(&mut self.rule_namespaces)
            .into_iter()
            .enumerate()
            .map(|(index, uri)| (format!("odd{index}"), uri));
        let has_rules = self
            .components
            .iter()
            .any(|component| matches!(component.kind, ComponentKind::Annotation(_)));
        for (prefix, uri) in numbered.chain(has_rules.then(|| ("tei".to_owned(), TEI.to_owned()))) {
            self.annotate(schematron(
                "ns",
                &[("prefix", &prefix), ("uri", &uri)],
                Vec::new(),
                self.schema.span,
            ));
        }
    }

    pub(super) fn schema_constraints(&mut self) {
        let assembly = self.assembly;
        let declared = assembly.declarations.iter().flat_map(Element::elements);
        for part in declared.filter(|part| part.kind().is_empty()) {
            self.annotate(part.to_annotation());
        }
        for constraint in assembly.constraints.iter().filter(|it| !it.is_deleted()) {
            self.constraint(constraint, "", &mut |_| None);
        }
    }

    /// The constraints of a specification and of its attributes.
    pub(super) fn constraints(&mut self, spec: &'a Element) {
        let attributes = spec.att_defs().into_iter().filter(|attribute| !attribute.is_deleted());
        for owner in [spec].into_iter().chain(attributes) {
            for constraint in remaining(owner, "constraintSpec") {
                self.constraint(constraint, spec.ident(), &mut |this| this.context(spec, owner));
            }
        }
    }

    /// The element, or the elements of the class; or their attribute, if `owner` is one.
    fn context(&mut self, spec: &'a Element, owner: &Element) -> Option<String> {
        let elements: Vec<_> = self
            .elements_of(spec)
            .into_iter()
            .map(|element| self.name_test(&self.element_name(element)))
            .collect();
        let elements = Some(elements.join(" | ")).filter(|union| !union.is_empty())?;
        if owner.kind() != "attDef" {
            return Some(elements);
        }
        Some(format!("({elements})/@{}", self.name_test(&self.attribute_name(owner).ok()?)))
    }

    /// `context` gives that of the tests that stand outside any rule.
    fn constraint(
        &mut self,
        spec: &Element,
        owner: &str,
        context: &mut dyn FnMut(&mut Self) -> Option<String>,
    ) {
        if let Some(scheme) =
            spec.word("scheme").filter(|scheme| !matches!(*scheme, "schematron" | "isoschematron"))
        {
            return self.loader.warn(
                spec.span,
                format!(
                    "the constraint `{}` is not checked: its scheme is `{scheme}`",
                    spec.ident()
                ),
            );
        }
        let parts = spec.all("constraint").flat_map(Element::elements).map(Element::to_annotation);
        let (whole, parts): (Vec<_>, Vec<_>) =
            parts.partition(|part| matches!(part.name.local(), "pattern" | "ns"));
        whole.into_iter().for_each(|part| self.annotate(part));
        let has_tests = parts.iter().any(|part| matches!(part.name.local(), "assert" | "report"));
        let id = [owner, spec.ident()].join("-");
        let pattern = |children| {
            schematron("pattern", &[("id", id.trim_start_matches('-'))], children, spec.span)
        };
        let (rules, tests): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| !has_tests || part.name.local() == "rule");
        if !rules.is_empty() {
            self.annotate(pattern(rules));
        }
        if tests.is_empty() {
            return;
        }
        match context(self) {
            Some(context) => self.annotate(pattern(vec![schematron(
                "rule",
                &[("context", &context)],
                tests,
                spec.span,
            )])),
            None => self.annotate(pattern(tests)),
        }
    }

    /// A grammar cannot have the `require` of an `anyElement` beside IDs, so it becomes a rule.
    pub(super) fn require_namespaces(&mut self, any: &Element, spec: &Element) {
        if any.words("require").next().is_none() {
            return;
        }
        if spec.kind() != "elementSpec" {
            return self.loader.warn(any.span, "`require` has no effect outside an `elementSpec`");
        }
        // The schema's own elements are the grammar's business.
        let own = self
            .assembly
            .all
            .iter()
            .filter(|spec| spec.kind() == "elementSpec")
            .map(|spec| spec.word("ns").unwrap_or(self.namespace));
        let (name, required) =
            (self.element_name(spec), any.words("require").map(quoted).collect::<Vec<_>>());
        let allowed =
            Vec::from_iter(any.words("require").chain(own).map(quoted).collect::<BTreeSet<_>>());
        let test = format!("empty(.//*[not(namespace-uri() = ({}))])", allowed.join(", "));
        let assert =
            schematron("assert", &[("test", &test)], Vec::new(), any.span).with_text(&format!(
                "of other vocabularies, `{}` may hold only elements of {}",
                name.local(),
                required.join(", ")
            ));
        let rule =
            schematron("rule", &[("context", &self.name_test(&name))], vec![assert], any.span);
        self.annotate(schematron(
            "pattern",
            &[("id", &format!("{}-required-namespaces", spec.ident()))],
            vec![rule],
            any.span,
        ));
    }
}
