//! A small XML tree, for the notations that are XML.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;
use tei_xml::{
    self, Diagnostic, Expansion, Handler, Location, Scope, Session, StartTag, TextRun,
    XML_NAMESPACE, chars,
};

use crate::ast::{Annotation, AnnotationContent, Name, RELAX_NG};
use crate::error::Error;
use crate::loader::Loader;
use crate::source::Span;

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

/// The prefixes that DTDs and ODDs use without declaring them.
pub(crate) const USUAL_PREFIXES: [(&str, &str); 4] = [
    ("xml", XML_NAMESPACE),
    ("xi", XINCLUDE),
    ("xlink", "http://www.w3.org/1999/xlink"),
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
];

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) name: Name,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) children: Vec<Child>,
    /// The start tag.
    pub(crate) span: Span,
    prefixes: Arc<Prefixes>,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub(crate) name: Name,
    pub(crate) value: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Child {
    Element(Element),
    Text(String, Span),
}

#[derive(Debug, Default)]
struct Prefixes {
    declared: Vec<(Box<str>, Arc<str>)>,
    outer: Option<Arc<Prefixes>>,
}

impl Element {
    pub(crate) fn find_attribute(&self, namespace: &str, local: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.is(namespace, local))
    }

    /// The value of an attribute without a namespace.
    pub(crate) fn attribute(&self, local: &str) -> Option<&str> {
        self.find_attribute("", local).map(|attribute| attribute.value.as_str())
    }

    pub(crate) fn elements(&self) -> impl DoubleEndedIterator<Item = &Self> + Clone {
        self.children.iter().filter_map(|child| match child {
            Child::Element(element) => Some(element),
            Child::Text(..) => None,
        })
    }

    pub(crate) fn xml_attribute(&self, local: &str) -> Option<&str> {
        self.find_attribute(XML_NAMESPACE, local).map(|attribute| attribute.value.as_str())
    }

    pub(crate) fn elements_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter_map(|child| match child {
            Child::Element(element) => Some(element),
            Child::Text(..) => None,
        })
    }

    pub(crate) fn without_children(&self) -> Self {
        let (name, attributes, prefixes) =
            (self.name.clone(), self.attributes.clone(), Arc::clone(&self.prefixes));
        Self { name, attributes, children: Vec::new(), span: self.span, prefixes }
    }

    /// Sets an attribute without a namespace.
    pub(crate) fn set_attribute(&mut self, local: &str, value: &str) {
        self.attributes.retain(|known| !known.name.is("", local));
        let (name, value) = (Name::new("", local), value.to_owned());
        self.attributes.push(Attribute { name, value, span: self.span });
    }

    pub(crate) fn remove(&mut self, is_unwanted: impl Fn(&Self) -> bool) {
        self.children
            .retain(|child| !matches!(child, Child::Element(element) if is_unwanted(element)));
    }

    pub(crate) fn has_includes(&self) -> bool {
        self.name.namespace() == XINCLUDE || self.elements().any(Self::has_includes)
    }

    pub(crate) fn text(&self) -> String {
        let text = |child: &Child| match child {
            Child::Text(text, _) => text.clone(),
            Child::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }

    pub(crate) fn namespace_of(&self, prefix: &str) -> Option<&str> {
        let scopes = std::iter::successors(Some(&self.prefixes), |scope| scope.outer.as_ref());
        let found =
            scopes.flat_map(|scope| &scope.declared).find(|(declared, _)| **declared == *prefix);
        found.map(|(_, uri)| &**uri).or((prefix == "xml").then_some(XML_NAMESPACE))
    }

    pub(crate) fn to_annotation(&self) -> Annotation {
        let attributes = self
            .attributes
            .iter()
            .map(|attribute| (attribute.name.clone(), attribute.value.clone()));
        let content = self.children.iter().map(|child| match child {
            Child::Text(text, _) => AnnotationContent::Text(text.clone()),
            Child::Element(element) => AnnotationContent::Element(element.to_annotation()),
        });
        Annotation::new(self.name.clone(), attributes.collect(), content.collect(), self.span)
    }
}

/// Parses the file of this number.
pub(crate) fn parse(loader: &mut Loader<'_>, file: u32, xinclude: bool) -> Result<Element, Error> {
    let source = loader.files[file as usize].clone();
    let options = loader.settings.options.clone().xinclude(xinclude).path_pointers();
    let mut session = Session::new(source.path.as_deref(), &options);
    let mut builder = Builder {
        loader,
        places: vec![(file, None)],
        open: Vec::new(),
        children: Vec::new(),
        root: None,
        namespaces: HashSet::default(),
    };
    // The report says so if the parser stops.
    let _ = tei_xml::parse_text(&source.text, "", &mut builder, &mut session);
    let (root, report) = (builder.root, session.take_report(&source.text));
    loader.depend_on_all(&session);
    for warning in report.warnings() {
        let span = warning.location().map(|location| span_of(loader, file, location));
        loader.warn(span.unwrap_or_default(), warning.message());
    }
    match (report.errors().next(), root) {
        (None, Some(root)) => Ok(root),
        (None, None) => Err(Error::in_file(source.path.as_deref(), "the file has no root element")),
        (Some(diagnostic), _) => Err(error_of(loader, file, diagnostic)),
    }
}

/// The span of a place that the XML parser found while it read `file`.
pub(crate) fn span_of(loader: &mut Loader<'_>, file: u32, location: &Location) -> Span {
    let known = loader.files.iter().rposition(|known| known.path.as_deref() == location.file());
    let found =
        known.map(|found| found as u32).or_else(|| loader.open(location.file()?, None).ok());
    let range = location.span().start as usize..location.span().end as usize;
    // A file that cannot be decoded was added all the same.
    Span::new(found.unwrap_or((loader.files.len() as u32 - 1).max(file)), range)
}

pub(crate) fn error_of(loader: &mut Loader<'_>, file: u32, diagnostic: &Diagnostic) -> Error {
    let span = diagnostic
        .location()
        .map_or(Span::new(file, 0..0), |location| span_of(loader, file, location));
    loader.error(span, diagnostic.message()).with_any_help(diagnostic.help())
}

struct Builder<'a, 'r> {
    loader: &'a mut Loader<'r>,
    /// The file that is being read; within an internal entity, also the span of its reference.
    places: Vec<(u32, Option<Span>)>,
    /// The open elements, each with where its children start.
    open: Vec<(Element, usize)>,
    /// They wait here, so that each list is allocated once and no larger than it is.
    children: Vec<Child>,
    root: Option<Element>,
    namespaces: HashSet<Arc<str>>,
}

impl Builder<'_, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        let (file, reference) = self.places.last().copied().unwrap_or_default();
        reference.unwrap_or(Span::new(file, range))
    }

    fn name(&mut self, namespace: &str, local: &str) -> Name {
        let shared = self.namespaces.get(namespace).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(namespace);
            self.namespaces.insert(Arc::clone(&shared));
            shared
        });
        Name::new(shared, local)
    }
}

impl Handler for Builder<'_, '_> {
    fn start(&mut self, tag: &StartTag<'_>, _: &mut Session) {
        let mut prefixes =
            self.open.last().map(|parent| Arc::clone(&parent.0.prefixes)).unwrap_or_default();
        if tag.declarations() > 0 {
            let declared = tag.scope.namespaces.innermost(tag.declarations()).to_vec();
            declared.iter().for_each(|(prefix, uri)| self.loader.note_prefix(prefix, uri));
            prefixes = Arc::new(Prefixes { declared, outer: Some(prefixes) });
        }
        let mut attributes = Vec::with_capacity(tag.attributes().count());
        attributes.extend(tag.attributes().map(|attribute| Attribute {
            name: self.name(attribute.namespace, attribute.local),
            value: attribute.value.to_owned(),
            span: self.span(attribute.span),
        }));
        let (name, span) = (self.name(tag.namespace, tag.local), self.span(tag.span.clone()));
        let element = Element { name, attributes, children: Vec::new(), span, prefixes };
        self.open.push((element, self.children.len()));
    }

    fn end(&mut self, _: Range<usize>, _: Scope<'_>, _: &mut Session) {
        let Some((mut element, first)) = self.open.pop() else { return };
        element.children = self.children.drain(first..).collect();
        match self.open.is_empty() {
            true => self.root = Some(element),
            false => self.children.push(Child::Element(element)),
        }
    }

    fn text(&mut self, text: &TextRun<'_>, _: &mut Session) {
        let Some((Element { name, .. }, _)) = self.open.last() else { return };
        let has_no_text =
            name.namespace() == RELAX_NG && !matches!(name.local(), "name" | "param" | "value");
        if !(has_no_text && chars::is_blank(text.value)) {
            let indent = text.raw.bytes().take_while(|&byte| chars::is_space(byte)).count();
            let span = self.span(text.span.start + indent..text.span.end);
            self.children.push(Child::Text(text.value.to_owned(), span));
        }
    }

    fn enter(&mut self, expansion: &Expansion<'_>) {
        let reference = self.span(expansion.reference.clone());
        let place = match expansion.path {
            Some(path) => (self.loader.add_file(Some(path), Arc::clone(expansion.text)), None),
            None => (reference.file, Some(reference)),
        };
        self.places.push(place);
    }

    fn leave(&mut self) {
        self.places.pop();
    }
}
