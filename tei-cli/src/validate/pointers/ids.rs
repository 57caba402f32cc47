//! The IDs of a file, and the types that the grammars give to attributes.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use tei_runtime::internal::schema::Tables;
use tei_runtime::internal::xsd::Builtin;
use tei_xml::{Handler, Scope, Session, StartTag, TextRun, chars};

/// The namespace and local name of an element, and those of one of its attributes.
type Names<'a> = [&'a str; 4];

/// Names as one string, which XML cannot mistake.
fn key<'k>(names: Names<'_>, buffer: &'k mut String) -> &'k str {
    buffer.clear();
    names.iter().for_each(|name| buffer.extend([name, "\0"]));
    buffer
}

pub(super) struct Types {
    grammars: Vec<&'static Tables>,
    known: HashMap<String, Option<Vec<Builtin>>>,
    buffer: String,
}

impl Types {
    /// Where only rules are checked, TEI says what is a pointer.
    pub(super) fn new(grammars: &[&'static Tables]) -> Self {
        let grammars =
            if grammars.is_empty() { vec![tei_types::__tables()] } else { grammars.to_vec() };
        Self { grammars, known: HashMap::new(), buffer: String::new() }
    }

    /// The datatypes of an attribute; none if no grammar has its element.
    pub(super) fn of(&mut self, names: Names<'_>) -> Option<&[Builtin]> {
        let key = key(names, &mut self.buffer);
        if !self.known.contains_key(key) {
            let each = self.grammars.iter().filter_map(|tables| {
                Some(tables.attribute_types(
                    tables.element_names.find(names[0], names[1])?,
                    names[2],
                    names[3],
                ))
            });
            self.known.insert(key.to_owned(), each.reduce(|all, more| [all, more].concat()));
        }
        self.known[key].as_deref()
    }
}

/// A file is read once for documents of any grammar, so it keeps whatever may be an ID in one.
#[derive(Default)]
pub(in crate::validate) struct Ids {
    /// By `xml:id` or by the file's DTD.
    declared: HashSet<Box<str>>,
    /// The other values that are names, by the [`key`] of their attribute.
    possible: HashMap<String, HashSet<Box<str>>>,
    buffer: String,
}

impl Ids {
    pub(super) fn has_declared(&self, id: &str) -> bool {
        self.declared.contains(id)
    }

    /// In a vocabulary that no grammar knows, such as SVG, an attribute `id` counts.
    pub(super) fn has(&self, id: &str, types: &mut Types) -> bool {
        let mut is_id = |key: &str| {
            let mut parts = key.split('\0');
            let names: Names<'_> = std::array::from_fn(|_| parts.next().unwrap_or_default());
            types.of(names).map_or(names[3] == "id", |types| types.contains(&Builtin::Id))
        };
        self.has_declared(id)
            || self.possible.iter().any(|(key, values)| values.contains(id) && is_id(key))
    }
}

impl Handler for Ids {
    fn start(&mut self, tag: &StartTag<'_>, _: &mut Session) {
        for attribute in tag.attributes() {
            let value = chars::trim(attribute.value);
            if tag.is_id(&attribute) {
                self.declared.insert(value.into());
            } else if chars::is_nc_name(value) {
                let key = key(
                    [tag.namespace, tag.local, attribute.namespace, attribute.local],
                    &mut self.buffer,
                );
                match self.possible.get_mut(key) {
                    Some(values) => _ = values.insert(value.into()),
                    None => _ = self.possible.insert(key.to_owned(), [value.into()].into()),
                }
            }
        }
    }

    fn end(&mut self, _: Range<usize>, _: Scope<'_>, _: &mut Session) {}

    fn text(&mut self, _: &TextRun<'_>, _: &mut Session) {}
}
