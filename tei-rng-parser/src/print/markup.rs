//! Writes a tree of elements as XML.

use std::fmt::Write;

use super::prefixes::Prefixes;
use crate::ast::{Annotation, AnnotationContent};
use crate::schema::Schema;

/// White space between the children of these would be part of a message.
const PROSE: [&str; 5] = ["assert", "report", "diagnostic", "property", "documentation"];

/// A document whose default namespace is that of `root`, with the prefixes of `schema`.
pub fn to_document(schema: &Schema, root: &Annotation) -> String {
    document(&Prefixes::new(schema), root)
}

pub(super) fn document(prefixes: &Prefixes<'_>, root: &Annotation) -> String {
    let (mut writer, namespace) = (Writer { prefixes, out: String::new() }, root.name.namespace());
    writer.element(root, namespace, Some(0));
    // Only now is it known which prefixes are needed.
    let mut declarations = String::new();
    push_attribute(&mut declarations, "xmlns", namespace);
    for (prefix, uri) in prefixes.needed().iter().filter(|(_, uri)| !uri.is_empty()) {
        push_attribute(&mut declarations, &format!("xmlns:{prefix}"), uri);
    }
    let (name, rest) = writer.out.split_at("<".len() + root.name.local().len());
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{name}{declarations}{rest}\n")
}

struct Writer<'a> {
    prefixes: &'a Prefixes<'a>,
    out: String,
}

impl Writer<'_> {
    /// Without a `depth`, no white space may be added.
    fn element<'n>(&mut self, element: &'n Annotation, mut default: &'n str, depth: Option<usize>) {
        let is_undeclaring = element.name.namespace().is_empty() && !default.is_empty();
        if is_undeclaring {
            default = "";
        }
        let name = self.prefixes.qualified(&element.name, default);
        self.out.extend(["<", &name]);
        if is_undeclaring {
            push_attribute(&mut self.out, "xmlns", "");
        }
        for (name, value) in &element.attributes {
            push_attribute(&mut self.out, &self.prefixes.qualified(name, ""), value);
        }
        if element.children.is_empty() {
            return self.out.push_str("/>");
        }
        self.out.push('>');
        let is_prose = PROSE.contains(&element.name.local())
            || element.children.iter().any(|it| matches!(it, AnnotationContent::Text(_)));
        let depth = depth.filter(|_| !is_prose);
        for child in &element.children {
            let inner = depth.map(|depth| depth + 1);
            self.indent(inner);
            match child {
                AnnotationContent::Text(text) => push_escaped(&mut self.out, text, "\r"),
                AnnotationContent::Element(child) => self.element(child, default, inner),
            }
        }
        self.indent(depth);
        self.out.extend(["</", &name, ">"]);
    }

    fn indent(&mut self, depth: Option<usize>) {
        if let Some(depth) = depth {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", depth));
        }
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, "\"\t\n\r");
    out.push('"');
}

/// `numbered` are the characters that would not be read back as they are.
fn push_escaped(out: &mut String, text: &str, numbered: &str) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ if numbered.contains(c) => _ = write!(out, "&#{};", u32::from(c)),
            _ => out.push(c),
        }
    }
}
