//! `constraintSpec` as the Schematron annotations that a grammar in RELAX NG would have.

use super::grammar::Lowering;
use super::merge::remaining;
use super::{Mode, TEI};
use crate::Span;
use crate::ast::{Annotation, AnnotationContent, Component, ComponentKind, Name};
use crate::dom::Element;

const SCHEMATRON: &str = "http://purl.oclc.org/dsdl/schematron";

fn schematron(
    local: &str,
    attributes: &[(&str, &str)],
    children: Vec<Annotation>,
    span: Span,
) -> Annotation {
    let attributes =
        attributes.iter().map(|(name, value)| (Name::new("", name), (*value).to_owned())).collect();
    Annotation::new(
        Name::new(SCHEMATRON, local),
        attributes,
        children.into_iter().map(AnnotationContent::Element).collect(),
        span,
    )
}

impl Lowering<'_, '_> {
    fn annotate(&mut self, annotation: Annotation) {
        let span = annotation.span;
        self.components.push(Component::new(ComponentKind::Annotation(annotation), span));
    }

    fn name_test(&mut self, name: &Name) -> String {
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

    /// The constraints of a specification and of its attributes.
    pub(super) fn constraints(&mut self, spec: &Element) {
        let attributes =
            spec.att_defs().into_iter().filter(|attribute| attribute.mode() != Some(Mode::Delete));
        for owner in [spec].into_iter().chain(attributes) {
            for constraint in remaining(owner, "constraintSpec") {
                let element = (spec.kind() == "elementSpec")
                    .then(|| self.name_test(&self.element_name(spec)));
                let attribute = Some(owner)
                    .filter(|owner| owner.kind() == "attDef")
                    .and_then(|owner| self.attribute_name(owner).ok());
                let context = match attribute.map(|name| self.name_test(&name)) {
                    Some(attribute) => {
                        Some(format!("{}/@{attribute}", element.as_deref().unwrap_or("*")))
                    }
                    None => element,
                };
                self.constraint(constraint, spec.ident(), context.as_deref());
            }
        }
    }

    /// `context` is that of the tests that stand outside any rule.
    pub(super) fn constraint(&mut self, spec: &Element, owner: &str, context: Option<&str>) {
        if spec.mode() == Some(Mode::Delete) {
            return;
        }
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
        match context {
            _ if tests.is_empty() => {}
            Some(context) => self.annotate(pattern(vec![schematron(
                "rule",
                &[("context", context)],
                tests,
                spec.span,
            )])),
            None => self.annotate(pattern(tests)),
        }
    }

    /// A grammar cannot have the `require` of an `anyElement` beside IDs, so it becomes a rule.
    pub(super) fn require_namespaces(&mut self, any: &Element, spec: &Element) {
        if any.words("require").next().is_none() || spec.kind() != "elementSpec" {
            return;
        }
        let name = self.element_name(spec);
        let allowed: Vec<_> = any
            .words("require")
            .chain([name.namespace()])
            .map(|uri| format!("'{}'", uri.replace('\'', "''")))
            .collect();
        let test = format!("empty(.//*[not(namespace-uri() = ({}))])", allowed.join(", "));
        let mut assert = schematron("assert", &[("test", &test)], Vec::new(), any.span);
        assert.children.push(AnnotationContent::Text(format!(
            "`{}` may hold only elements of {}",
            name.local(),
            allowed.join(", ")
        )));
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
