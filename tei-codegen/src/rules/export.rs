//! The rules of a schema as a standalone Schematron schema.

use tei_rng_parser::ast::{Annotation, AnnotationContent, Name};
use tei_rng_parser::internal::{SCHEMATRON, to_document, undeclared_prefixes};
use tei_rng_parser::{Schema, Warning};

use super::declarations::is_xpath1;
use super::elements::{Top, children, instruction, is_abstract, kind, tops};
use super::patterns::MAX_EXTENDS;

/// The order that ISO Schematron wants in a `schema`. Foreign elements come after `ns`.
const ORDER: [&str; 11] = [
    "title",
    "ns",
    "",
    "p",
    "param",
    "let",
    "phase",
    "rules",
    "pattern",
    "diagnostics",
    "properties",
];

/// One file that needs no other, and warnings for the rules that mean something else in it.
pub fn to_schematron(schema: &Schema) -> (String, Vec<Warning>) {
    let tops = tops(schema);
    let has_rules =
        |top: &&Top<'_>| matches!(kind(top.element), Some("pattern" | "group" | "rule"));
    let (older, newer): (Vec<&Top<'_>>, Vec<_>) =
        tops.iter().filter(has_rules).partition(|top| is_xpath1(**top));
    let first = newer.first().or(older.first());
    let is_1_5 = |top: &&Top<'_>| top.element.name.namespace() == SCHEMATRON[1];
    let namespace = SCHEMATRON[usize::from(newer.is_empty() && first.is_some_and(is_1_5))];
    let mut exporter =
        Exporter { schema, tops: &tops, namespace, declarations: Vec::new(), extends: 0 };

    let mut parts = Vec::new();
    for top in &tops {
        match (kind(top.element), exporter.copy(top.element, &[])) {
            (Some("rule"), rule) => {
                parts.push(Annotation::element(namespace, "pattern", &[], Vec::from_iter(rule)))
            }
            (_, part) => parts.extend(part),
        }
    }
    if first.is_none() {
        parts.push(Annotation::element(namespace, "pattern", &[], Vec::new()));
    }
    let implied = undeclared_prefixes(schema).into_iter().map(|(prefix, uri)| {
        Annotation::element(namespace, "ns", &[("prefix", prefix), ("uri", uri)], Vec::new())
    });
    parts.extend(exporter.declarations.into_iter().chain(implied));
    parts.sort_by_key(|part| {
        let kind = kind(part).map_or("", |kind| if kind == "group" { "pattern" } else { kind });
        ORDER.iter().position(|known| *known == kind).unwrap_or(ORDER.len())
    });

    let binding = first.map_or("xslt2", |top| top.binding());
    let own = schema.pattern().annotations.elements.first().filter(|_| !schema.has_grammar());
    let phase = own.and_then(|root| root.attribute("defaultPhase")).map(|it| ("defaultPhase", it));
    let binding = (namespace == SCHEMATRON[0]).then_some(("queryBinding", binding));
    let root = Annotation::element(
        namespace,
        "schema",
        &Vec::from_iter(binding.into_iter().chain(phase)),
        parts,
    );
    let changed = older.iter().filter(|_| !newer.is_empty()).map(|top| {
        schema.warning(
            top.element.span,
            "these rules are in XPath 1.0, but one file has one binding, so they become XPath 2.0",
        )
    });
    (to_document(schema, &root), changed.collect())
}

struct Exporter<'s> {
    schema: &'s Schema,
    tops: &'s [Top<'s>],
    namespace: &'static str,
    /// The first `ns` of each prefix, wherever it stood.
    declarations: Vec<Annotation>,
    /// How many abstract rules the rule at hand has drawn in.
    extends: usize,
}

impl<'s> Exporter<'s> {
    /// An element with all that it includes; none if it is an `ns`, which belongs at the top.
    fn copy(&mut self, element: &'s Annotation, siblings: &[&'s Annotation]) -> Option<Annotation> {
        let mut copy = element.clone();
        let Some(local) = kind(element) else { return Some(copy) };
        copy.name = Name::new(self.namespace, local);
        if local == "ns" {
            let is_new = |it: &Annotation| it.attribute("prefix") != element.attribute("prefix");
            self.declarations.extend(self.declarations.iter().all(is_new).then_some(copy));
            return None;
        }
        if local == "rule" {
            self.extends = 0;
        }
        copy.children = match local {
            "pattern" | "group" | "rule" | "rules" | "phase" | "diagnostics" | "properties" => self
                .content(element, siblings)
                .into_iter()
                .map(AnnotationContent::Element)
                .collect(),
            _ => {
                let part = |child: &'s AnnotationContent| match child {
                    AnnotationContent::Element(inner) if instruction(inner).is_none() => {
                        self.copy(inner, &[]).map(AnnotationContent::Element)
                    }
                    other => Some(other.clone()),
                };
                element.children.iter().filter_map(part).collect()
            }
        };
        Some(copy)
    }

    fn content(&mut self, element: &'s Annotation, siblings: &[&'s Annotation]) -> Vec<Annotation> {
        let (own, mut content) = (children(self.schema, element), Vec::new());
        for &child in &own {
            match self.drawn_from_afar(child, siblings) {
                Some(rule) => {
                    self.extends += 1;
                    content.extend(self.content(rule, siblings));
                }
                None => content.extend(self.copy(child, &own)),
            }
        }
        content
    }

    /// The abstract rule of another pattern that an `extends` names, which only a grammar allows.
    fn drawn_from_afar(
        &self,
        element: &Annotation,
        near: &[&Annotation],
    ) -> Option<&'s Annotation> {
        let id = element.attribute("rule").filter(|_| kind(element) == Some("extends"))?;
        let is_it = |it: &&Annotation| {
            kind(it) == Some("rule") && is_abstract(it) && it.attribute("id") == Some(id)
        };
        let mut all = self
            .tops
            .iter()
            .flat_map(|top| children(self.schema, top.element).into_iter().chain([top.element]));
        all.find(is_it).filter(|_| self.extends < MAX_EXTENDS && !near.iter().any(is_it))
    }
}
