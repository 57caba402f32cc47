//! Gathers a document from the parser, so that any rules can be fired on it.

use std::cell::LazyCell;
use std::ops::{ControlFlow, Range};

use tei_xml::lines::{self, LineIndex};
use tei_xml::{
    Code, Diagnostic, Expansion, Handler, Location, Mark, Markup, Scope, Session, StartTag, TextRun,
};
use tei_xpath::{Files, Library, NodeId, Shelf, Tree, TreeBuilder};

use super::fire;
use super::tables::Rules;

/// The error for a document that rules cannot be checked on, with the caller's own advice if any.
pub fn too_large_for_rules(limit: u64, advice: Option<&str>) -> Diagnostic {
    let message = format!(
        "the rules need the whole document in memory, and it passes the size limit of {limit} bytes"
    );
    Diagnostic::error(Code::Limit, message)
        .with_help(advice.unwrap_or("check the grammar alone, or raise the limit").to_owned())
}

/// Where an element is.
#[derive(Clone, Copy)]
enum Spot {
    /// The start of its name, the end of that, and the end of its tag, in the document's own text.
    Own([u32; 3]),
    /// In an entity or an include, whose text will be gone: an index into `Gatherer::marks`.
    Marked(u32),
}

/// A handler that makes a tree. The parser must keep the text, because lines are counted only for
/// a finding.
pub struct Gatherer {
    /// None once the document has passed the size limit.
    builder: Option<TreeBuilder>,
    spots: Vec<(NodeId, Spot)>,
    marks: Vec<Mark>,
    is_whole: bool,
    advice: Option<&'static str>,
}

impl Gatherer {
    /// For the document of a session, which has about `size` bytes; see [`TreeBuilder::new`].
    /// The `advice` is for [`too_large_for_rules`].
    pub fn new(
        session: &Session,
        size: usize,
        spare: Option<Tree>,
        advice: Option<&'static str>,
    ) -> Self {
        let (builder, spots) =
            (TreeBuilder::new(session, size, spare), Vec::with_capacity(size.min(16 << 20) / 40));
        Self { builder: Some(builder), spots, marks: Vec::new(), is_whole: false, advice }
    }

    /// Whether the document has passed the size limit, which has then been reported.
    pub fn has_given_up(&self) -> bool {
        self.builder.is_none()
    }

    #[inline]
    fn keep_to_limit(&mut self, span: Range<usize>, session: &mut Session) {
        if let Some(limit) = self.builder.as_ref().and_then(|it| it.passed_limit(span.end)) {
            self.give_up(limit, span, session);
        }
    }

    #[cold]
    fn give_up(&mut self, limit: u64, span: Range<usize>, session: &mut Session) {
        (self.builder, self.spots) = (None, Vec::new());
        let mark = session.mark(span);
        session.report(too_large_for_rules(limit, self.advice), mark, None);
    }

    /// Fires each set of rules on the document, if it was well-formed, and hands over the findings
    /// of each in document order until `sink` breaks. `library` keeps the files that they open.
    /// Returns the tree if all went through.
    pub fn fire(
        self,
        sets: &[&Rules],
        library: &Library,
        (text, session): (&str, &mut Session),
        sink: &mut dyn FnMut(Diagnostic) -> ControlFlow<()>,
    ) -> Option<Tree> {
        let mut tree = self.builder.filter(|_| self.is_whole)?.into_tree();
        if !self.marks.is_empty() {
            session.resolve_marks(text);
        }
        let lines = LazyCell::new(|| LineIndex::new(text));
        let locate = |spot| match spot {
            Spot::Marked(index) => session.location(self.marks[index as usize]),
            Spot::Own([start, name_end, end]) => {
                let [own, last] = [start, end - 1].map(|at| lines.position(text, at as usize));
                let (path, span) =
                    (session.document_path().cloned(), start.into()..name_end.into());
                Location::new(path, lines::in_tag(own, last), span)
            }
        };
        for rules in sets {
            tree.bind(&rules.program);
            let shelf = Shelf::default();
            let files = Files::new(session, library, &shelf);
            fire::findings(rules, &tree, files, &mut |element, finding| {
                // For the document, that is the place of its root.
                let spot = self.spots.get(self.spots.partition_point(|it| it.0 < element));
                spot.map_or(ControlFlow::Continue(()), |it| sink(finding.at(locate(it.1))))
            })
            .continue_value()?;
        }
        Some(tree)
    }
}

impl Handler for Gatherer {
    #[inline]
    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        let Some(builder) = &mut self.builder else { return };
        builder.start(tag, session);
        let (name, end) = (tag.name_span(), tag.span.end);
        let spot = if session.is_in_document() {
            Spot::Own([name.start as u32, name.end as u32, end as u32])
        } else {
            self.marks.push(session.mark_in_tag(name, end));
            Spot::Marked(self.marks.len() as u32 - 1)
        };
        self.spots.push((builder.open_element(), spot));
        self.keep_to_limit(tag.span.clone(), session);
    }

    #[inline]
    fn end(&mut self, span: Range<usize>, scope: Scope<'_>, session: &mut Session) {
        if let Some(builder) = &mut self.builder {
            builder.end(span, scope, session);
        }
    }

    #[inline]
    fn text(&mut self, text: &TextRun<'_>, session: &mut Session) {
        if let Some(builder) = &mut self.builder {
            builder.text(text, session);
            self.keep_to_limit(text.span.clone(), session);
        }
    }

    fn markup(&mut self, markup: &Markup<'_>) {
        self.builder.iter_mut().for_each(|builder| builder.markup(markup));
    }

    fn outer_markup(&mut self, markup: &Markup<'_>) {
        self.builder.iter_mut().for_each(|builder| builder.outer_markup(markup));
    }

    fn enter(&mut self, expansion: &Expansion<'_>) {
        self.builder.iter_mut().for_each(|builder| builder.enter(expansion));
    }

    fn leave(&mut self) {
        self.builder.iter_mut().for_each(Handler::leave);
    }

    fn finish(&mut self, session: &mut Session) {
        self.keep_to_limit(0..0, session);
        self.is_whole = true;
    }
}
