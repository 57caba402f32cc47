//! Builds typed elements from a parser's events, validating as it goes.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use tei_xml::{
    Dialect, Expansion, ExpansionKind, Handler, Markup, MarkupKind, Scope, Session, StartTag,
    TextRun, chars,
};

use super::attributes::{Origin, Stored};
use super::base::Base;
use super::element::Element;
use super::generic::GenericElement;
use super::node::Node;
use super::placement::{self, Arrival};
use super::reflect::{AnyElement, GENERIC, Layout, Vocabulary};
use super::source::{EntityUse, Excerpt, Source};
use super::text::{Comment, EntityReference, ProcessingInstruction, Text};
use crate::validate::Validator;
use crate::xsd::Builtin;

/// An element is made only at its end: each turn to the code of its type is hard to predict.
struct Open {
    kind: u32,
    base: Base,
    /// Only one that needs its name is made at once.
    generic: Option<Box<AnyElement>>,
    layout: &'static Layout,
    /// Where its children start in `Builder::nodes`, and in `Builder::arrivals`.
    children: usize,
    arrivals: usize,
}

pub(crate) struct Builder {
    validator: Validator<'static>,
    vocabulary: &'static Vocabulary,
    /// Only elements of this kind are built, with what is in them.
    only: Option<u32>,
    source: Arc<Source>,
    /// The sources around the current expansion, each with the number of nodes when it began.
    outer: Vec<(Arc<Source>, usize)>,
    /// The texts that parts were taken of, by their addresses, so that each is copied once.
    parted: HashMap<usize, (Arc<str>, Arc<Source>)>,
    open: Vec<Open>,
    /// Finished nodes that wait for their parent's end tag; at the bottom, those without a parent.
    pub(crate) nodes: Vec<Node>,
    /// For those of `nodes` that are elements in a parent that is not mixed.
    arrivals: Vec<Arrival>,
    /// White space between elements that the next tag will take as its own.
    space: Option<Range<usize>>,
    /// Where the root element is in the document, or the include that stands for it.
    pub(crate) root_span: Range<usize>,
    /// Some values may be qualified names, whose prefixes must go with them when they are moved.
    has_qnames: bool,
}

impl Builder {
    pub(crate) fn new(
        vocabulary: &'static Vocabulary,
        validator: Validator<'static>,
        source: Arc<Source>,
        only: Option<u32>,
    ) -> Self {
        let tables = vocabulary.tables;
        let builtins = tables.datatypes.iter().map(|datatype| datatype.0);
        let mut builtins = builtins.chain(tables.literals.iter().map(|literal| literal.0));
        Self {
            validator,
            vocabulary,
            only,
            source,
            outer: Vec::new(),
            parted: HashMap::default(),
            open: Vec::new(),
            nodes: Vec::new(),
            arrivals: Vec::new(),
            space: None,
            root_span: 0..0,
            has_qnames: builtins
                .any(|builtin| matches!(builtin, Builtin::QName | Builtin::Notation)),
        }
    }

    /// Goes on in the next window of a stream.
    pub(crate) fn move_to(&mut self, window: Source) {
        self.keep_space();
        let dialect = self.source.dialect.clone();
        self.source = Arc::new(Source { dialect, ..window });
    }

    /// How many of `nodes` are complete elements without a parent.
    fn finished(&self) -> usize {
        self.open.first().map_or(self.nodes.len(), |outermost| outermost.children)
    }

    /// Takes the elements that are [`finished`](Self::finished).
    pub(crate) fn take_finished(&mut self) -> impl Iterator<Item = Node> {
        let count = self.finished();
        self.open.iter_mut().for_each(|open| open.children -= count);
        self.nodes.drain(..count)
    }

    /// Makes a node of white space that no tag follows directly.
    #[inline]
    fn keep_space(&mut self) {
        if let Some(span) = self.space.take() {
            self.nodes.push(Node::Text(Text::read_lines(Excerpt::new(&self.source, span))));
        }
    }

    /// Keeps the white space as a node if the tag at `tag` cannot take it: an include may lie
    /// between them.
    #[inline]
    fn detach_space(&mut self, tag: usize) {
        let fits = |space: &Range<usize>| space.end == tag && u16::try_from(space.len()).is_ok();
        if !self.space.as_ref().is_none_or(fits) {
            self.keep_space();
        }
    }

    fn note_root(&mut self, span: Range<usize>) {
        if self.open.is_empty() && self.outer.is_empty() {
            let start = if self.root_span.is_empty() { span.start } else { self.root_span.start };
            self.root_span = start..span.end;
        }
    }

    fn source_of(&self, expansion: &Expansion<'_>) -> Source {
        let mut source = Source {
            text: expansion.text.to_string(),
            path: expansion.path.cloned(),
            is_included: expansion.kind != ExpansionKind::Entity,
            ..Source::default()
        };
        if expansion.kind == ExpansionKind::Entity {
            source.dialect = self.source.dialect.clone();
            source.entity = Some(EntityUse {
                outer: Arc::clone(&self.source),
                reference: expansion.reference.clone(),
                content: expansion.content.start,
                is_internal: expansion.path.is_none(),
            });
        }
        source
    }
}

/// Records the declarations of the prefixes that `value` may use.
fn inherit_prefixes(base: &mut Base, value: &str, scope: Scope<'_>) {
    for (prefix, _) in chars::tokens(value).filter_map(|token| token.split_once(':')) {
        let Some(uri) =
            scope.namespaces.uri(prefix).filter(|_| !matches!(prefix, "" | "xml" | "xmlns"))
        else {
            continue;
        };
        let stored = base.stored_mut();
        if !stored.iter().any(|known| known.declared_prefix() == Some(prefix)) {
            stored.push(Stored {
                key: format!("xmlns:{prefix}").into(),
                value: uri.into(),
                origin: Origin::Inherited,
            });
        }
    }
}

impl Handler for Builder {
    fn dialect(&mut self, dialect: &Arc<Dialect>) {
        self.source.dialect.get_or_init(|| Arc::clone(dialect));
    }

    #[inline]
    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        self.validator.start(tag, session);
        let kind = self.validator.declared_name();
        if self.open.is_empty() {
            if self.only.is_some_and(|only| only != kind.unwrap_or(GENERIC)) {
                return;
            }
            self.note_root(tag.span.clone());
        }
        self.detach_space(tag.span.start);
        let (layout, generic) = match kind {
            Some(kind) => (&self.vocabulary.layouts[kind as usize], None),
            None => (
                &GenericElement::LAYOUT,
                Some(Box::new(GenericElement::new(tag.namespace, tag.local)) as _),
            ),
        };
        let mut base = Base {
            source: Some(Arc::clone(&self.source)),
            lead: self.space.take().map_or(0, |space| space.len()) as u16,
            depth: self.open.len() as u16,
            start: tag.span.start as u32,
            content: tag.span.end as u32,
            tail: 0,
            end: 0,
            rank: 0,
            rare: None,
        };
        if !tag.is_literal() {
            let stored =
                tag.attributes_and_declarations().map(|attribute| Stored::read(&attribute));
            base.rare_mut().attributes = Some(stored.collect());
        }
        if self.has_qnames {
            tag.attributes()
                .for_each(|attribute| inherit_prefixes(&mut base, attribute.value, tag.scope));
        }
        let (kind, children, arrivals) =
            (kind.unwrap_or(GENERIC), self.nodes.len(), self.arrivals.len());
        self.open.push(Open { kind, base, generic, layout, children, arrivals });
    }

    #[inline]
    fn end(&mut self, span: Range<usize>, scope: Scope<'_>, session: &mut Session) {
        self.validator.end(span.clone(), scope, session);
        let Some(Open { kind, mut base, generic, layout, children, arrivals }) = self.open.pop()
        else {
            return;
        };
        self.detach_space(span.start);
        if !base.has_source(&self.source) {
            self.keep_space();
        } else if span.start == base.start as usize {
            (base.tail, base.end) = (base.content, base.content);
        } else {
            base.tail = self.space.take().map_or(span.start, |space| space.start) as u32;
            base.end = span.end as u32;
        }
        if self.has_qnames
            && let [Node::Text(text)] = &self.nodes[children..]
        {
            inherit_prefixes(&mut base, text, scope);
        }
        let parent = self.open.last().filter(|parent| !parent.layout.mixed);
        let arrival = parent.map(|parent| Arrival::of(kind, &mut base, children - parent.children));
        let mut element = generic.unwrap_or_else(layout.create);
        *element.__base_mut() = base;
        if children < self.nodes.len() {
            let children = self.nodes.drain(children..);
            placement::place(&mut *element, layout, children, &self.arrivals[arrivals..]);
        }
        self.arrivals.truncate(arrivals);
        self.arrivals.extend(arrival);
        self.nodes.push(Node::Element(element));
        self.note_root(span);
    }

    #[inline]
    fn text(&mut self, text: &TextRun<'_>, session: &mut Session) {
        self.validator.text(text, session);
        let Some(parent) = self.open.last() else { return };
        let mixed = parent.layout.mixed;
        self.keep_space();
        let is_verbatim = std::ptr::eq(text.raw, text.value);
        if text.raw.is_empty() {
            self.nodes.push(text.value.into());
        } else if !mixed && text.is_blank() && (is_verbatim || chars::is_blank(text.raw)) {
            self.space = Some(text.span.clone());
        } else {
            let written = Excerpt::new(&self.source, text.span.clone());
            self.nodes.push(Node::Text(match is_verbatim {
                true => Text::verbatim(written),
                false => Text::read(written, text.value),
            }));
        }
    }

    fn markup(&mut self, markup: &Markup<'_>) {
        if self.open.is_empty() {
            return;
        }
        self.keep_space();
        let inner = |opening: &str, closing: &str| {
            let span = markup.span.start + opening.len()..markup.span.end - closing.len();
            Text::read_lines(Excerpt::new(&self.source, span))
        };
        self.nodes.push(match markup.kind {
            MarkupKind::Comment => Node::Comment(Comment(inner("<!--", "-->"))),
            MarkupKind::ProcessingInstruction => {
                Node::ProcessingInstruction(ProcessingInstruction(inner("<?", "?>")))
            }
            MarkupKind::UnresolvedReference => {
                Node::EntityReference(EntityReference(inner("&", ";")))
            }
        });
    }

    fn enter(&mut self, expansion: &Expansion<'_>) {
        self.keep_space();
        self.note_root(expansion.reference.clone());
        let source = match self
            .parted
            .get(&expansion.text.as_ptr().addr())
            .filter(|_| expansion.kind == ExpansionKind::Part)
        {
            Some((_, source)) => Arc::clone(source),
            None => Arc::new(self.source_of(expansion)),
        };
        if expansion.kind == ExpansionKind::Part {
            let known = (Arc::clone(expansion.text), Arc::clone(&source));
            self.parted.insert(expansion.text.as_ptr().addr(), known);
        }
        self.outer.push((std::mem::replace(&mut self.source, source), self.nodes.len()));
    }

    fn leave(&mut self) {
        self.keep_space();
        let Some((outer, nodes_before)) = self.outer.pop() else { return };
        let inner = std::mem::replace(&mut self.source, outer);
        if let Some(entity) = inner
            .entity
            .as_ref()
            .filter(|_| self.nodes.len() == nodes_before && !self.open.is_empty())
        {
            // No node stands for the reference, so an empty text does.
            self.nodes.push(Node::Text(Text::read(
                Excerpt::new(&self.source, entity.reference.clone()),
                "",
            )));
        }
    }

    fn failed_include(&mut self) {
        self.validator.failed_include();
    }

    fn finish(&mut self, session: &mut Session) {
        self.validator.finish(session);
    }
}
