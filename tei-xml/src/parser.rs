//! The parser of one document: its phases, and the nesting of its elements.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::attributes::{self, Attributes};
use crate::code::Code;
use crate::event::{Handler, Markup, MarkupKind, Scope, StartTag};
use crate::fault::{Fault, Halt, Stopped};
use crate::namespaces::Namespaces;
use crate::prolog::Dialect;
use crate::recent::ShortName;
use crate::reference::{ActiveEntities, ValueReader};
use crate::session::{Mark, Session};
use crate::tag::{Next, TagScanner};
use crate::xinclude::{self, Capture};
use crate::{input, prolog};

/// Text to be parsed: the part of a document at hand, or an entity.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    /// Nothing follows the text.
    pub(crate) last: bool,
    /// The text is a file's, whose line ends are yet to be normalised.
    pub(crate) from_file: bool,
    /// How many elements were open when the text began. It may not close those.
    pub(crate) floor: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Prolog,
    Root,
    Epilog,
}

pub(crate) struct OpenElement {
    short_name: Option<ShortName>,
    /// Where any other name starts in `Parser::long_names`.
    long_name: usize,
    name_length: usize,
    /// Where its start tag is in the text at hand; once that text is gone, `mark` says.
    start: usize,
    mark: Option<Mark>,
    /// The height of the namespace stack outside it.
    pub(crate) bindings: usize,
}

pub(crate) struct Parser {
    phase: Phase,
    pub(crate) path: Option<Arc<Path>>,
    pub(crate) dialect: Arc<Dialect>,
    pub(crate) namespaces: Namespaces,
    pub(crate) open: Vec<OpenElement>,
    long_names: String,
    attributes: Attributes,
    pub(crate) active: ActiveEntities,
    /// The value of the current run of text, where it is not the text as written.
    pub(crate) cooked: String,
    /// How many elements of including documents are open.
    pub(crate) outer_depth: usize,
    /// The files and pointers that are being included, outermost first.
    pub(crate) including: Vec<(PathBuf, Option<String>)>,
    /// The `xi:include` that is being read. Its content is checked but not reported.
    pub(crate) capture: Option<Capture>,
    /// The `xml:base` values in force, each with the depth of its element.
    pub(crate) bases: Vec<(usize, String)>,
}

impl Parser {
    pub(crate) fn new(path: Option<Arc<Path>>, default_namespace: &str) -> Self {
        Self {
            phase: Phase::Prolog,
            path,
            dialect: Arc::default(),
            namespaces: Namespaces::new(default_namespace),
            open: Vec::new(),
            long_names: String::new(),
            attributes: Attributes::default(),
            active: ActiveEntities::default(),
            cooked: String::new(),
            outer_depth: 0,
            including: Vec::new(),
            capture: None,
            bases: Vec::new(),
        }
    }

    /// Reads as much of `text` after `start` as is complete and returns where that ends.
    /// The next call must start with the rest. With `last`, all of it is read.
    pub(crate) fn feed(
        &mut self,
        text: &str,
        start: usize,
        last: bool,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Stopped> {
        let version = match self.phase {
            Phase::Prolog => prolog::Declaration::scan(text, false).map(|found| found.version).ok(),
            _ => Some(self.dialect.version),
        };
        let Err(forbidden) = input::refuse_forbidden(text, start, version.unwrap_or_default())
        else {
            return self.feed_checked(text, start, last, handler, session);
        };
        // Problems before the forbidden character come first.
        self.feed_checked(&text[..forbidden.span.start], start, false, handler, session)?;
        Err(session.fail(forbidden))
    }

    fn feed_checked(
        &mut self,
        text: &str,
        mut at: usize,
        last: bool,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Stopped> {
        if self.phase == Phase::Prolog {
            if !last && !prolog::is_complete(text) {
                return Ok(0);
            }
            let mut around = Vec::new();
            let (dialect, root) =
                prolog::read(text, self.path.as_ref(), &mut |span| around.push(span), session)?;
            (self.dialect, self.phase, at) = (Arc::new(dialect), Phase::Root, root);
            if let Some(dtd) = self.dialect.dtd.as_ref().filter(|_| session.options.xinclude) {
                xinclude::note_unparsed_entities(dtd, root, session);
            }
            handler.dialect(&self.dialect);
            around.into_iter().for_each(|span| self.outer_markup(text, span, handler));
        }
        if self.phase == Phase::Root {
            at = self.content(
                Input { text, last, from_file: true, floor: 0 },
                at,
                handler,
                session,
            )?;
        }
        if self.phase == Phase::Epilog {
            let mut visit = |span| self.outer_markup(text, span, handler);
            match prolog::visit_misc(text, &mut at, self.dialect.version, &mut visit) {
                Err(fault) if last || !fault.truncated => return Err(session.fail(fault)),
                Ok(()) if at < text.len() => {
                    let length = text[at..].chars().next().map_or(0, char::len_utf8);
                    let message =
                        "only comments and processing instructions may follow the root element";
                    return Err(session.fail(Fault::malformed(at..at + length, message)));
                }
                _ => {}
            }
        }
        Ok(at)
    }

    /// Reports a comment or an instruction beside the root. In an included document it is content.
    fn outer_markup(&self, text: &str, span: Range<usize>, handler: &mut impl Handler) {
        let raw = &text[span.clone()];
        let kind = if raw.starts_with("<?") {
            MarkupKind::ProcessingInstruction
        } else {
            MarkupKind::Comment
        };
        match self.outer_depth {
            0 => handler.outer_markup(&Markup { kind, raw, span }),
            _ => handler.markup(&Markup { kind, raw, span }),
        }
    }

    /// Notes where the open elements start, before the text at hand is dropped.
    pub(crate) fn mark_open_elements(&mut self, session: &mut Session) {
        for element in self.open.iter_mut().rev().take_while(|element| element.mark.is_none()) {
            element.mark =
                Some(session.mark(element.start..element.start + 1 + element.name_length));
        }
    }

    /// Whether the handler hears of what is read now.
    #[inline]
    pub(crate) fn is_audible(&self) -> bool {
        self.capture.is_none()
    }

    #[inline]
    pub(crate) fn is_root_closed(&self) -> bool {
        self.phase == Phase::Epilog
    }

    #[inline]
    fn scope(&self) -> Scope<'_> {
        Scope { namespaces: &self.namespaces, dialect: &self.dialect }
    }

    /// Reads the start tag at `start` and returns its end.
    #[inline]
    pub(crate) fn start_tag(
        &mut self,
        input: Input<'_>,
        start: usize,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Halt> {
        let bindings = self.namespaces.height();
        let (name, binding, span, empty) = self.scan_start_tag(input, start, session)?;
        let text = input.text;
        let (written, long_name) = (&text[name.span()], self.long_names.len());
        let name_length = written.len();
        let short_name = ShortName::at_start_of(&text.as_bytes()[name.start..], name_length);
        self.open.push(OpenElement {
            short_name,
            long_name,
            name_length,
            start,
            mark: None,
            bindings,
        });
        if short_name.is_none() {
            self.long_names.push_str(written);
        }
        let tag = StartTag {
            name: written,
            local: &written[name.local - name.start..],
            short_name,
            namespace: self.namespaces.uri_at(binding),
            span: span.clone(),
            scope: Scope { namespaces: &self.namespaces, dialect: &self.dialect },
            text,
            attributes: &self.attributes,
        };
        let is_of_interest = self.capture.is_some()
            || self.attributes.has_base
            || matches!(tag.local, "include" | "fallback");
        if is_of_interest && session.options.xinclude {
            let depth = self.open.len();
            xinclude::observe(&tag, depth, &mut self.capture, &mut self.bases, session);
        }
        if self.is_audible() {
            handler.start(&tag, session);
        }
        if empty {
            self.close(input, span.clone(), handler, session)?;
        }
        Ok(span.end)
    }

    #[inline(always)]
    fn scan_start_tag(
        &mut self,
        Input { text, from_file, .. }: Input<'_>,
        start: usize,
        session: &mut Session,
    ) -> Result<(super::tag::RawName, usize, Range<usize>, bool), Fault> {
        let Dialect { version, dtd } = &*self.dialect;
        let mut scanner = TagScanner::new(text, start, *version);
        let name = scanner.element_name()?;
        self.attributes.clear(name.span());
        let empty = loop {
            match scanner.next()? {
                Next::Attribute(attribute) => self.attributes.push(text, attribute),
                Next::Close { empty } => break empty,
            }
        };
        let span = start..scanner.at;
        if self.outer_depth + self.open.len() >= session.options.max_depth {
            let limit = session.options.max_depth;
            let message = format!("elements nest deeper than the depth limit of {limit}");
            return Err(Fault::new(Code::Limit, span, message));
        }
        if !self.attributes.literal {
            let (active, undeclared) = (&mut self.active, Vec::new());
            let mut reader =
                ValueReader { version: *version, dtd: dtd.as_ref(), active, session, undeclared };
            self.attributes.cook(text, from_file, &mut reader)?;
            for diagnostic in reader.undeclared {
                let mark = session.mark(span.clone());
                session.report(diagnostic, mark, None);
            }
        }
        if let Some(list) = dtd.as_ref().and_then(|dtd| dtd.attributes.get(&text[name.span()])) {
            session.spend(self.attributes.apply(text, list), span.clone())?;
        }
        self.attributes.resolve(text, *version, &mut self.namespaces)?;
        let prefix = name.prefix(text);
        let binding = self.namespaces.find(prefix).filter(|&found| found != Namespaces::XMLNS);
        Ok((name, binding.ok_or_else(|| attributes::unbound(prefix, name.span()))?, span, empty))
    }

    /// Reads the end tag at `start` and returns its end.
    #[inline]
    pub(crate) fn end_tag(
        &mut self,
        input: Input<'_>,
        start: usize,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<usize, Halt> {
        let rest = input.text.as_bytes().get(start + "</".len()..).unwrap_or_default();
        let is_named = |open: &OpenElement| match open.short_name {
            Some(name) => ShortName::at_start_of(rest, open.name_length) == Some(name),
            None => rest.starts_with(&self.long_names.as_bytes()[open.long_name..]),
        };
        let end = match self.open[input.floor..].last() {
            Some(open) if rest.get(open.name_length) == Some(&b'>') && is_named(open) => {
                start + open.name_length + "</>".len()
            }
            _ => self.unusual_end_tag(input, start, session)?,
        };
        self.close(input, start..end, handler, session)?;
        Ok(end)
    }

    #[cold]
    fn unusual_end_tag(
        &self,
        input: Input<'_>,
        start: usize,
        session: &mut Session,
    ) -> Result<usize, Halt> {
        let mut scanner = TagScanner::new(input.text, start, self.dialect.version);
        let (name, span) = (&input.text[scanner.end_tag()?.span()], start..scanner.at);
        if self.open.len() == input.floor {
            let message = format!("`</{name}>` closes no element that was opened here");
            return Err(Fault::malformed(span, message).into());
        }
        if name != self.innermost() {
            let message = format!("expected `</{}>`, found `</{name}>`", self.innermost());
            return Err(self.fail_unclosed(Fault::malformed(span, message), session).into());
        }
        Ok(span.end)
    }

    /// The name of the innermost open element.
    pub(crate) fn innermost(&self) -> String {
        let long = |open: &OpenElement| self.long_names[open.long_name..].to_owned();
        let name = |open: &OpenElement| open.short_name.map_or_else(|| long(open), ShortName::text);
        self.open.last().map(name).unwrap_or_default()
    }

    /// Reports `fault` together with the start of the innermost open element.
    #[cold]
    pub(crate) fn fail_unclosed(&self, fault: Fault, session: &mut Session) -> Stopped {
        let name = self.innermost();
        let start = self.open.last().map(|open| {
            open.mark.unwrap_or_else(|| session.mark(open.start..open.start + 1 + name.len()))
        });
        let fault = fault.help(format!("`<{name}>` was opened at"));
        let mark = session.mark(fault.span);
        session.report(*fault.diagnostic, mark, start);
        Stopped
    }

    #[inline(always)]
    fn close(
        &mut self,
        input: Input<'_>,
        span: Range<usize>,
        handler: &mut impl Handler,
        session: &mut Session,
    ) -> Result<(), Stopped> {
        if self.is_audible() {
            handler.end(span.clone(), self.scope(), session);
        }
        if self.capture.is_some() || !self.bases.is_empty() {
            self.after_end_tag(input, span, handler, session)?;
        }
        self.abandon(self.open.len() - 1);
        if self.open.is_empty() {
            self.phase = Phase::Epilog;
        }
        Ok(())
    }

    /// Forgets the open elements beyond the first `depth`.
    #[inline(always)]
    pub(crate) fn abandon(&mut self, depth: usize) {
        let outermost = &self.open[depth];
        if outermost.long_name < self.long_names.len() {
            self.long_names.truncate(outermost.long_name);
        }
        self.namespaces.truncate(outermost.bindings);
        self.open.truncate(depth);
    }
}
