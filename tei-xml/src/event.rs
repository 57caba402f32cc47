//! What the parser tells its handler.

use std::cell::Cell;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::attributes::Attributes;
use crate::chars;
use crate::namespaces::Namespaces;
use crate::prolog::Dialect;
use crate::recent::ShortName;
use crate::session::Session;

/// Receives the content of a document. Spans refer to the text that is being read: the document,
/// or the innermost [`Expansion`].
pub trait Handler {
    /// The prolog is over, and the version and DTD are known.
    fn dialect(&mut self, _dialect: &Arc<Dialect>) {}

    /// An element starts.
    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session);

    /// An element ends. For `<a/>`, `span` is that whole tag.
    fn end(&mut self, span: Range<usize>, scope: Scope<'_>, session: &mut Session);

    /// Character data. A long run may come in several parts.
    fn text(&mut self, text: &TextRun<'_>, session: &mut Session);

    /// A comment, a processing instruction or an unresolved reference inside the root element.
    fn markup(&mut self, _markup: &Markup<'_>) {}

    /// A comment or a processing instruction before or after the root element.
    fn outer_markup(&mut self, _markup: &Markup<'_>) {}

    /// The content of an entity with markup, or of an included file, follows.
    fn enter(&mut self, _expansion: &Expansion<'_>) {}

    /// The innermost expansion is over.
    fn leave(&mut self) {}

    /// The next element is an `xi:include` that failed, which has been reported.
    fn failed_include(&mut self) {}

    /// The document is over and was well-formed.
    fn finish(&mut self, _session: &mut Session) {}
}

/// The declarations in force, which the values of some datatypes depend on.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// The namespace declarations.
    pub namespaces: &'a Namespaces,
    /// The version and the DTD.
    pub dialect: &'a Dialect,
}

/// A start tag or an empty-element tag.
pub struct StartTag<'a> {
    /// The name as written.
    pub name: &'a str,
    /// The name without its prefix.
    pub local: &'a str,
    /// The namespace, or "" for none.
    pub namespace: &'a str,
    /// The whole tag.
    pub span: Range<usize>,
    /// The declarations in force, the tag's own included.
    pub scope: Scope<'a>,
    pub(crate) short_name: Option<ShortName>,
    pub(crate) text: &'a str,
    pub(crate) attributes: &'a Attributes,
}

impl<'a> StartTag<'a> {
    /// The attributes, without namespace declarations.
    #[inline]
    pub fn attributes(&self) -> impl Iterator<Item = Attribute<'a>> + Clone + use<'a> {
        self.attributes.iter(self.text, self.scope.namespaces, false)
    }

    /// The attributes and the namespace declarations, in the order written.
    pub fn attributes_and_declarations(&self) -> impl Iterator<Item = Attribute<'a>> + use<'a> {
        self.attributes.iter(self.text, self.scope.namespaces, true)
    }

    /// The value of the attribute that is written as `name`.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes().find(|attribute| attribute.name == name).map(|found| found.value)
    }

    /// Whether one of its attributes is `xml:id`, or an ID by the DTD.
    #[inline]
    pub fn is_id(&self, attribute: &Attribute<'_>) -> bool {
        let dtd = self.scope.dialect.dtd.as_ref();
        attribute.name == "xml:id" || dtd.is_some_and(|it| it.is_id(self.name, attribute.name))
    }

    /// How many namespaces the tag declares.
    #[inline]
    pub fn declarations(&self) -> usize {
        self.attributes.declarations
    }

    /// Whether the attributes can be read off the tag as it is written, with no declaration.
    #[inline]
    pub fn is_literal(&self) -> bool {
        self.attributes.literal
    }

    /// Each attribute as it is written, from its name to its closing quote, if the tag
    /// [is literal](Self::is_literal). The same bytes then mean the same in any tag.
    #[inline]
    pub fn literal_attributes(&self) -> Option<impl Iterator<Item = &'a [u8]> + use<'a>> {
        let bytes = self.text.as_bytes();
        self.is_literal().then(|| self.attributes.spans().map(move |span| &bytes[span]))
    }

    /// The attribute of an index among the [literal ones](Self::literal_attributes).
    #[inline]
    pub fn attribute_at(&self, index: usize) -> Attribute<'a> {
        self.attributes.get(index, self.text, self.scope.namespaces)
    }

    /// Its name, for [`RecentNames`](crate::RecentNames).
    #[inline(always)]
    pub fn short_name(&self) -> Option<ShortName> {
        self.short_name
    }

    /// The same for one of its attributes.
    #[inline(always)]
    pub fn short_name_of(&self, attribute: &Attribute<'_>) -> Option<ShortName> {
        attribute.value_span.as_ref()?;
        ShortName::at_start_of(
            self.text.as_bytes().get(attribute.span.start..)?,
            attribute.name.len(),
        )
    }

    /// The span of the name.
    pub fn name_span(&self) -> Range<usize> {
        self.span.start + 1..self.span.start + 1 + self.name.len()
    }
}

/// An attribute of a [`StartTag`].
#[derive(Clone, Debug)]
pub struct Attribute<'a> {
    /// The name as written.
    pub name: &'a str,
    /// The name without its prefix.
    pub local: &'a str,
    /// The namespace, or "" for none.
    pub namespace: &'a str,
    /// The normalised value.
    pub value: &'a str,
    /// From the name to the closing quote. For a default from the DTD, the element's name.
    pub span: Range<usize>,
    /// The value between its quotes, unless it is a default from the DTD.
    pub value_span: Option<Range<usize>>,
}

/// A run of character data.
pub struct TextRun<'a> {
    /// The text with references replaced and line ends normalised.
    pub value: &'a str,
    /// The text as written in XML; empty if it comes from a plain text file.
    pub raw: &'a str,
    /// Where it is written.
    pub span: Range<usize>,
    is_blank: Cell<Option<bool>>,
}

impl<'a> TextRun<'a> {
    #[inline]
    pub(crate) fn new(value: &'a str, raw: &'a str, span: Range<usize>) -> Self {
        Self { value, raw, span, is_blank: Cell::new(None) }
    }

    /// Whether the value is all white space. It is looked at once, however many handlers ask.
    #[inline(always)]
    pub fn is_blank(&self) -> bool {
        let is_blank = self.is_blank.get().unwrap_or_else(|| chars::is_blank(self.value));
        self.is_blank.set(Some(is_blank));
        is_blank
    }
}

/// Content that is neither an element nor text.
pub struct Markup<'a> {
    /// What it is.
    pub kind: MarkupKind,
    /// The markup as written, delimiters included.
    pub raw: &'a str,
    /// Where it is written.
    pub span: Range<usize>,
}

/// The kinds of [`Markup`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkupKind {
    /// `<!--…-->`
    Comment,
    /// `<?…?>`
    ProcessingInstruction,
    /// `&name;`
    UnresolvedReference,
}

/// Text from elsewhere that takes the place of a reference or an include.
pub struct Expansion<'a> {
    /// The text that the following spans refer to.
    pub text: &'a Arc<str>,
    /// The part of it that is content.
    pub content: Range<usize>,
    /// The span of the reference or include in the enclosing text.
    pub reference: Range<usize>,
    /// The file of `text`; none for an internal entity.
    pub path: Option<&'a Arc<Path>>,
    /// For a part of a file, the values of `xml:base` around it there, the outermost first.
    pub bases: &'a [String],
    /// What it stands for.
    pub kind: ExpansionKind,
}

/// The kinds of [`Expansion`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpansionKind {
    /// An entity, whose reference can be written back.
    Entity,
    /// An included document.
    Whole,
    /// What a pointer picks of one.
    Part,
    /// A file that is included as text.
    Text,
}
