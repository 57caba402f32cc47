//! From the attributes as written to the attributes as meant: values, defaults and namespaces.

use std::collections::HashSet;
use std::ops::Range;

use crate::chars::{self, Version};
use crate::code::Code;
use crate::dtd::{AttributeDefault, AttributeList, AttributeType};
use crate::event::Attribute;
use crate::fault::Fault;
use crate::namespaces::{Namespaces, XML_NAMESPACE, XMLNS_NAMESPACE};
use crate::reference::ValueReader;
use crate::scan;
use crate::tag::{RawAttribute, RawName};

/// Prefixes are looked up by a scan, so their number is bounded.
const MAX_BINDINGS: usize = 1024;

#[derive(Debug)]
struct Entry {
    /// In the text, or for a default in `cooked`.
    name: RawName,
    /// In the text; none for a default.
    written: Option<Range<usize>>,
    /// In `cooked`, where the value is not the text as written.
    cooked: Option<Range<usize>>,
    binding: usize,
}

/// The attributes of the current start tag. Its buffers are used again for the next.
#[derive(Debug, Default)]
pub(crate) struct Attributes {
    entries: Vec<Entry>,
    cooked: String,
    element_name: Range<usize>,
    pub(crate) declarations: usize,
    pub(crate) literal: bool,
    /// One of them may be `xml:base`.
    pub(crate) has_base: bool,
    /// Some attribute needs the namespace bindings.
    prefixed: bool,
}

impl Attributes {
    #[inline]
    pub(crate) fn clear(&mut self, element_name: Range<usize>) {
        self.entries.clear();
        self.cooked.clear();
        self.element_name = element_name;
        (self.declarations, self.literal, self.has_base, self.prefixed) = (0, true, false, false);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, text: &str, raw: RawAttribute) {
        let name = &text.as_bytes()[raw.name.span()];
        let binding = if raw.name.local == raw.name.start {
            self.prefixed |= name == b"xmlns";
            Namespaces::NONE
        } else {
            self.prefixed |= !name.starts_with(b"xml:");
            self.has_base |= name == b"xml:base";
            Namespaces::XML
        };
        self.literal &= raw.literal;
        let cooked = (!raw.literal).then_some(0..0);
        self.entries.push(Entry { name: raw.name, written: Some(raw.value), cooked, binding });
    }

    /// Normalises the values that are not literal.
    pub(crate) fn cook(
        &mut self,
        text: &str,
        from_file: bool,
        reader: &mut ValueReader<'_>,
    ) -> Result<(), Fault> {
        for entry in &mut self.entries {
            if let (Some(written), Some(cooked)) = (&entry.written, &mut entry.cooked) {
                let start = self.cooked.len();
                reader.push(&text[written.clone()], from_file, written, &mut self.cooked)?;
                *cooked = start..self.cooked.len();
            }
        }
        Ok(())
    }

    /// Collapses the values that the DTD declares as tokens, and adds its defaults.
    /// Returns how many bytes that made.
    pub(crate) fn apply(&mut self, text: &str, list: &AttributeList) -> usize {
        let before = self.cooked.len();
        let mut present = HashSet::new();
        for index in 0..self.entries.len() {
            let name = &text[self.entries[index].name.span()];
            present.insert(name);
            if list.get(name).is_some_and(|declared| declared.kind != AttributeType::CData) {
                let value = self.value(&self.entries[index], text);
                let collapsed = collapse_spaces(value);
                if collapsed != value {
                    self.entries[index].cooked = Some(self.store(&collapsed));
                    self.literal = false;
                }
            }
        }
        for declared in list.with_defaults() {
            if let AttributeDefault::Value(value) | AttributeDefault::Fixed(value) =
                &declared.default
                && !present.contains(&*declared.name)
            {
                let Range { start, end } = self.store(&declared.name);
                let local = start + declared.name.find(':').map_or(0, |colon| colon + 1);
                let cooked = Some(self.store(value));
                let name = RawName { start, local, end };
                self.entries.push(Entry { name, written: None, cooked, binding: Namespaces::NONE });
                (self.literal, self.has_base, self.prefixed) = (false, true, true);
            }
        }
        self.cooked.len() - before
    }

    fn store(&mut self, text: &str) -> Range<usize> {
        self.cooked.push_str(text);
        self.cooked.len() - text.len()..self.cooked.len()
    }

    /// Declares the tag's namespaces, resolves its prefixes and refuses duplicates.
    #[inline]
    pub(crate) fn resolve(
        &mut self,
        text: &str,
        version: Version,
        namespaces: &mut Namespaces,
    ) -> Result<(), Fault> {
        if self.prefixed {
            self.literal = false;
            self.bind(text, version, namespaces)?;
        }
        if self.entries.len() > 1 { self.refuse_duplicates(text, namespaces) } else { Ok(()) }
    }

    fn bind(
        &mut self,
        text: &str,
        version: Version,
        namespaces: &mut Namespaces,
    ) -> Result<(), Fault> {
        for index in 0..self.entries.len() {
            let entry = &self.entries[index];
            let name = &self.names(entry, text)[entry.name.span()];
            if let Some(prefix) = name.strip_prefix("xmlns:").or((name == "xmlns").then_some("")) {
                let uri = self.value(entry, text);
                check_declaration(prefix, uri, version)
                    .map_err(|message| Fault::malformed(self.span(entry), message))?;
                if namespaces.height() > MAX_BINDINGS {
                    let message =
                        format!("the namespaces in scope pass the limit of {MAX_BINDINGS}");
                    return Err(Fault::new(Code::Limit, self.span(entry), message));
                }
                namespaces.bind(prefix, uri);
                self.declarations += 1;
                self.entries[index].binding = Namespaces::XMLNS;
            }
        }
        for index in 0..self.entries.len() {
            let entry = &self.entries[index];
            let prefix = entry.name.prefix(self.names(entry, text));
            if entry.binding != Namespaces::XMLNS && !prefix.is_empty() {
                let binding =
                    namespaces.find(prefix).ok_or_else(|| unbound(prefix, self.span(entry)))?;
                self.entries[index].binding = binding;
            }
        }
        Ok(())
    }

    fn refuse_duplicates(&self, text: &str, namespaces: &Namespaces) -> Result<(), Fault> {
        let local =
            |entry: &Entry| &self.names(entry, text).as_bytes()[entry.name.local..entry.name.end];
        let namespace = |entry: &Entry| namespaces.uri_at(entry.binding);
        let duplicate = if self.entries.len() <= 16 {
            let repeats = |&(index, entry): &(usize, &Entry)| {
                let same = |other| {
                    scan::same(local(other), local(entry)) && namespace(other) == namespace(entry)
                };
                self.entries[..index].iter().any(same)
            };
            self.entries.iter().enumerate().skip(1).find(repeats).map(|(_, entry)| entry)
        } else {
            let mut seen = HashSet::new();
            self.entries.iter().find(|entry| !seen.insert((namespace(entry), local(entry))))
        };
        let Some(entry) = duplicate else { return Ok(()) };
        let name = &self.names(entry, text)[entry.name.span()];
        Err(Fault::malformed(self.span(entry), format!("the attribute `{name}` is given twice")))
    }

    /// The text that the entry's name lies in.
    #[inline]
    fn names<'a>(&'a self, entry: &Entry, text: &'a str) -> &'a str {
        if entry.written.is_some() { text } else { &self.cooked }
    }

    #[inline]
    fn value<'a>(&'a self, entry: &Entry, text: &'a str) -> &'a str {
        match (&entry.cooked, &entry.written) {
            (Some(cooked), _) => &self.cooked[cooked.clone()],
            (None, Some(written)) => &text[written.clone()],
            (None, None) => "",
        }
    }

    #[inline]
    fn span(&self, entry: &Entry) -> Range<usize> {
        match &entry.written {
            Some(value) => entry.name.start..value.end + 1,
            None => self.element_name.clone(),
        }
    }

    #[inline]
    pub(crate) fn iter<'a>(
        &'a self,
        text: &'a str,
        namespaces: &'a Namespaces,
        declarations: bool,
    ) -> impl Iterator<Item = Attribute<'a>> + Clone {
        let wanted = move |entry: &&Entry| declarations || entry.binding != Namespaces::XMLNS;
        self.entries.iter().filter(wanted).map(
            #[inline(always)]
            move |entry| self.meant(entry, text, namespaces),
        )
    }

    #[inline]
    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.entries.iter().map(|entry| self.span(entry))
    }

    #[inline(always)]
    pub(crate) fn get<'a>(
        &'a self,
        index: usize,
        text: &'a str,
        namespaces: &'a Namespaces,
    ) -> Attribute<'a> {
        self.meant(&self.entries[index], text, namespaces)
    }

    #[inline(always)]
    fn meant<'a>(
        &'a self,
        entry: &Entry,
        text: &'a str,
        namespaces: &'a Namespaces,
    ) -> Attribute<'a> {
        let names = self.names(entry, text);
        Attribute {
            name: &names[entry.name.span()],
            local: &names[entry.name.local..entry.name.end],
            namespace: namespaces.uri_at(entry.binding),
            value: self.value(entry, text),
            span: self.span(entry),
            value_span: entry.written.clone(),
        }
    }
}

/// Drops outer spaces and joins inner ones. Other white space came from references and stays.
pub(crate) fn collapse_spaces(value: &str) -> String {
    value.split(' ').filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn unbound(prefix: &str, span: Range<usize>) -> Fault {
    Fault::malformed(span, format!("the prefix `{prefix}` is not declared"))
        .help(format!("add `xmlns:{prefix}=\"…\"` to this element or one around it"))
}

fn check_declaration(prefix: &str, uri: &str, version: Version) -> Result<(), String> {
    if prefix == "xmlns" || uri == XMLNS_NAMESPACE {
        Err("the prefix `xmlns` and its namespace may not be declared".to_owned())
    } else if (prefix == "xml") != (uri == XML_NAMESPACE) {
        Err(format!("the prefix `xml` and the namespace {XML_NAMESPACE} belong only to each other"))
    } else if !prefix.is_empty() && !chars::is_nc_name(prefix) {
        Err(format!("`{prefix}` cannot be a prefix"))
    } else if !prefix.is_empty() && uri.is_empty() && version == Version::V10 {
        Err(format!("the prefix `{prefix}` may not be bound to an empty namespace"))
    } else {
        Ok(())
    }
}
