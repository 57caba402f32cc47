//! Makes the elements of an ODD.

use tei_rng_parser::ast::{Annotation, AnnotationContent, Annotations, Name};

pub(super) const TEI: &str = "http://www.tei-c.org/ns/1.0";

pub(super) fn odd(
    local: &str,
    attributes: &[(&str, &str)],
    children: Vec<Annotation>,
) -> Annotation {
    Annotation::element(TEI, local, attributes, children)
}

pub(super) fn push(parent: &mut Annotation, child: Annotation) {
    parent.children.push(AnnotationContent::Element(child));
}

pub(super) fn set(element: &mut Annotation, local: &str, value: &str) {
    element.attributes.push((Name::new("", local), value.to_owned()));
}

/// The `##` comments of a construct.
pub(super) fn description(annotations: &Annotations) -> String {
    let all = annotations.elements.iter().chain(&annotations.following);
    Vec::from_iter(all.filter(|it| it.is_documentation()).map(Annotation::text)).join("\n")
}

pub(super) fn described(text: &str) -> Option<Annotation> {
    (!text.trim().is_empty()).then(|| odd("desc", &[], Vec::new()).with_text(text.trim()))
}
