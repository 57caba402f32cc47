//! Prints annotations.

use super::layout::Doc;
use super::{Place, Printer, escaped, identifier, parenthesised, quoted};
use crate::ast::{Annotation, AnnotationContent, Annotations, Name};

impl Printer<'_> {
    /// `body` with the annotations before and after it. One that `holds_text` has all before it.
    /// Unless `body` is `closed`, what follows would go to its last part.
    pub(super) fn annotated(
        &self,
        annotations: &Annotations,
        holds_text: bool,
        body: Doc,
        place: Place,
        closed: bool,
    ) -> Doc {
        if holds_text || !self.with_annotations || annotations.following.is_empty() {
            return self.led(annotations, holds_text, body);
        }
        let body = self.led(annotations, false, if closed { body } else { parenthesised(body) });
        let following = annotations
            .following
            .iter()
            .flat_map(|annotation| [Doc::Gap, ">> ".into(), self.annotation(annotation)]);
        let doc = Doc::Group([body].into_iter().chain(following).collect());
        if place == Place::Excepted { parenthesised(doc) } else { doc }
    }

    /// `body` with the annotations that go before it.
    pub(super) fn led(&self, annotations: &Annotations, holds_text: bool, body: Doc) -> Doc {
        let mut elements =
            if holds_text { &annotations.following[..] } else { &annotations.elements[..] };
        if !self.with_annotations || (elements.is_empty() && annotations.attributes.is_empty()) {
            return body;
        }
        let mut docs = Vec::new();
        while let [first, rest @ ..] = elements
            && let Some(text) = plain_documentation(first)
        {
            // A blank line keeps two comments apart.
            docs.extend((!docs.is_empty()).then_some(Doc::Break));
            let comment = |line: &str| {
                if line.is_empty() { "##".to_owned() } else { format!("## {}", escaped(line)) }
            };
            docs.extend(text.split('\n').flat_map(|line| [comment(line).into(), Doc::Break]));
            elements = rest;
        }
        if elements.is_empty() && annotations.attributes.is_empty() {
            docs.push(body);
        } else {
            let content = elements.iter().map(|element| self.annotation(element));
            docs.push(Doc::Group(vec![
                self.body("[".to_owned(), &annotations.attributes, content),
                Doc::Gap,
                body,
            ]));
        }
        Doc::Group(docs)
    }

    pub(super) fn annotation(&self, annotation: &Annotation) -> Doc {
        let content = annotation.children.iter().map(|child| match child {
            AnnotationContent::Text(text) => quoted(text).into(),
            AnnotationContent::Element(element) => self.annotation(element),
        });
        self.body(
            format!("{} [", identifier(&self.prefixes.qualified(&annotation.name, ""))),
            &annotation.attributes,
            content,
        )
    }

    fn body(
        &self,
        open: String,
        attributes: &[(Name, String)],
        content: impl Iterator<Item = Doc>,
    ) -> Doc {
        let attributes = attributes.iter().map(|(name, value)| {
            format!("{} = {}", self.prefixes.qualified(name, ""), quoted(value)).into()
        });
        let parts: Vec<_> =
            attributes.chain(content).flat_map(|part| [Doc::Gap, part]).skip(1).collect();
        if parts.is_empty() { (open + "]").into() } else { Doc::bracketed(open, parts, "]") }
    }
}

/// The text of an annotation that `##` can stand for.
fn plain_documentation(annotation: &Annotation) -> Option<&str> {
    match annotation.children.as_slice() {
        [AnnotationContent::Text(text)]
            if annotation.is_documentation() && annotation.attributes.is_empty() =>
        {
            Some(text)
        }
        _ => None,
    }
}
