//! The streaming validator. It holds one frame per open element, and the IDs.

mod attributes;
mod descent;
pub(crate) mod describe;
mod ids;
mod names;
mod recover;

use std::fmt::Write;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use tei_xml::{
    self as xml, Diagnostic, Handler, ReadOptions, Report, Scope, Session, StartTag, Stream,
    TextRun, chars,
};

pub(crate) use self::descent::Descents;
use self::ids::Ids;
use self::names::NameId;
pub(crate) use self::names::Names;
use crate::schema::{Automaton, DEAD, Experience, Matcher, NULLABLE, StateId, TYPED, Tables};
use crate::xsd::Context;

impl Tables {
    /// Validates a document in memory. `path` says where its relative references start.
    pub fn validate(&self, bytes: &[u8], path: Option<&Path>, options: &ReadOptions) -> Report {
        xml::parse_bytes(bytes, &mut Validator::new(self), Session::new(path, options))
    }

    /// Validates a document from a reader, in memory that grows only with its depth and its IDs.
    pub fn validate_reader(
        &self,
        reader: &mut dyn Read,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> io::Result<Report> {
        Stream::new(reader, Session::new(path, options)).run(&mut Validator::new(self))
    }
}

/// One way of reading an open element: as a row of the element table, in some state.
///
/// There are several only where the schema gives one name different contents.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    element: u32,
    state: StateId,
    required_seen: u32,
}

impl Candidate {
    /// At the start tag of an element that matches a row.
    fn new(tables: &Tables, element: u32) -> Self {
        Self { element, state: tables.elements[element as usize].content, required_seen: 0 }
    }
}

#[derive(Clone, Debug, Default)]
struct Frame {
    name: NameId,
    /// Its number among the siblings of its name.
    ordinal: u64,
    /// Where its candidates start. It has none if the schema does not know the element.
    candidates: usize,
    /// Where the counts of its children start.
    counts: usize,
    /// Which row it matches is known only at its end, so its parent has not moved on yet.
    deferred: bool,
    /// Its text is being collected, to be matched as a value.
    typed: bool,
    /// Text was refused since the last child, and need not be refused again.
    text_refused: bool,
    last_child: Option<NameId>,
}

/// Checks the events of a parser against a schema.
pub struct Validator<'t> {
    tables: &'t Tables,
    automaton: Automaton<'t>,
    /// The document, then the open elements. Never empty.
    frames: Vec<Frame>,
    candidates: Vec<Candidate>,
    ids: Ids,
    value: String,
    is_fragment: bool,
    /// The next element was reported by the parser.
    excused: bool,
    /// The names that were refused among the children of the open elements, by depth.
    misplaced: Vec<(usize, NameId)>,
    /// Its states are with the automaton meanwhile.
    known: Experience,
}

impl<'t> Validator<'t> {
    /// For a whole document.
    pub fn new(tables: &'t Tables) -> Self {
        let (mut known, mut automaton) = (tables.take_experience(), Automaton::new(tables));
        automaton.swap(&mut known.states);
        known.names.restart(tables);
        const USUAL_DEPTH: usize = 16;
        let (mut frames, mut candidates) =
            (Vec::with_capacity(USUAL_DEPTH), Vec::with_capacity(USUAL_DEPTH));
        frames.push(Frame::default());
        candidates.push(Candidate { element: u32::MAX, state: tables.start, required_seen: 0 });
        Self {
            tables,
            automaton,
            frames,
            candidates,
            ids: Ids::default(),
            value: String::new(),
            is_fragment: false,
            excused: false,
            misplaced: Vec::new(),
            known,
        }
    }

    /// For any one element, whose IDREFs may point outside it.
    pub fn for_fragment(tables: &'t Tables) -> Self {
        Self { candidates: Vec::new(), is_fragment: true, ..Self::new(tables) }
    }

    /// The index of the innermost open element's name, unless it is unknown or only a wildcard
    /// took it.
    #[inline]
    pub(crate) fn declared_name(&self) -> Option<u32> {
        let frame = self.frame();
        let rows = self.tables.element_names.names.get(frame.name as usize)?.rows;
        let first = self.candidates.get(frame.candidates);
        first.is_none_or(|first| first.element < rows.1).then_some(frame.name)
    }

    #[inline]
    fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline]
    fn frame_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The indices of the innermost frame's candidates.
    #[inline]
    fn current(&self) -> Range<usize> {
        self.frame().candidates..self.candidates.len()
    }

    /// The state of the innermost element, if there is one way to read it.
    #[inline(always)]
    fn only_state(&self) -> Option<StateId> {
        let last = self.candidates.last()?;
        (self.current().len() == 1).then_some(last.state)
    }

    #[inline]
    fn has_flag(&self, index: usize, flag: u8) -> bool {
        self.automaton.state(self.candidates[index].state).flags & flag != 0
    }

    /// Moves each candidate to the state that `step` gives and drops the dead ones. If none would
    /// be left, nothing changes and the answer is `false`.
    #[inline(always)]
    fn narrow(&mut self, mut step: impl FnMut(&mut Self, &mut Candidate) -> StateId) -> bool {
        let range = self.current();
        if range.len() != 1 {
            return self.narrow_several(&mut step);
        }
        let mut candidate = self.candidates[range.start];
        let state = step(self, &mut candidate);
        if state != DEAD {
            // Field by field: a wider load of what was just stored would stall.
            let kept = &mut self.candidates[range.start];
            (kept.state, kept.required_seen) = (state, candidate.required_seen);
        }
        state != DEAD
    }

    #[inline(never)]
    fn narrow_several(
        &mut self,
        step: &mut dyn FnMut(&mut Self, &mut Candidate) -> StateId,
    ) -> bool {
        let range = self.current();
        let mut kept = range.start;
        for index in range.clone() {
            let mut candidate = self.candidates[index];
            candidate.state = step(self, &mut candidate);
            if candidate.state != DEAD {
                self.candidates[kept] = candidate;
                kept += 1;
            }
        }
        if kept > range.start {
            self.candidates.truncate(kept);
        }
        kept > range.start
    }

    /// Moves the innermost element past a child that matches any of `elements`.
    fn pass_child(&mut self, elements: &[u32]) {
        self.narrow(|this, candidate| {
            elements.iter().fold(DEAD, |reached, &element| {
                let next = this.automaton.after_element(candidate.state, element);
                this.automaton.either(reached, next)
            })
        });
    }

    /// Gives a child its frame. Its candidates are to follow.
    #[inline(always)]
    fn open(&mut self, name: NameId, ordinal: u64, deferred: bool) {
        let parent = self.frame_mut();
        (parent.last_child, parent.text_refused) = (Some(name), false);
        let (candidates, counts) = (self.candidates.len(), self.known.names.counts_height());
        self.frames.push(Frame { name, ordinal, candidates, counts, deferred, ..Frame::default() });
    }

    /// Opens a child that has no [descent](Self::descend).
    #[inline(never)]
    fn open_unusual(
        &mut self,
        name: NameId,
        ordinal: u64,
        tag: &StartTag<'_>,
        session: &mut Session,
    ) {
        let (rows, deferred) = self.choose_rows(name, tag, session);
        self.open(name, ordinal, deferred);
        self.candidates.extend(rows.iter().map(|&row| Candidate::new(self.tables, row)));
        if !rows.is_empty() {
            self.check_start_tag(tag, session);
        }
    }

    #[inline(never)]
    fn check_start_tag(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        self.check_attributes(tag, session);
        if self.current().any(|index| self.has_flag(index, TYPED)) {
            self.frame_mut().typed = true;
            self.value.clear();
        }
    }

    /// A child shows that the text so far was no typed value.
    #[cold]
    fn give_up_value(&mut self, child: &StartTag<'_>, session: &mut Session) {
        self.frame_mut().typed = false;
        if !chars::is_blank(&self.value) && !self.pass_text() {
            let text = std::mem::take(&mut self.value);
            let mark = session.mark_in_tag(child.name_span(), child.span.end);
            self.refuse_text(&text, mark, session);
        }
    }

    /// Keeps the candidates whose content is complete, or reports that there is none.
    #[inline(never)]
    fn check_end(&mut self, span: Range<usize>, scope: Scope<'_>, session: &mut Session) {
        let typed = self.frame().typed;
        let complete = self.narrow(|this, candidate| {
            let state = this.automaton.state(candidate.state);
            let complete = match typed {
                true => this.matcher(&scope).accepts(state.pattern, &this.value),
                false => state.flags & NULLABLE != 0,
            };
            if complete { candidate.state } else { DEAD }
        });
        if !complete && !self.current().is_empty() {
            self.refuse_end(span, &scope, session);
        }
    }

    #[inline(never)]
    fn pass_deferred_child(&mut self, candidates: usize) {
        let matched = Vec::from_iter(self.candidates.drain(candidates..).map(|it| it.element));
        self.pass_child(&matched);
    }

    #[inline(never)]
    fn check_text(&mut self, text: &TextRun<'_>, session: &mut Session) {
        if !self.pass_text() && !self.current().is_empty() {
            let raw = if text.raw.is_empty() { text.value } else { text.raw };
            let start = text.span.start + raw.bytes().take_while(|&b| chars::is_space(b)).count();
            let mark = session.mark(start..start + chars::trim(raw).len());
            self.refuse_text(text.value, mark, session);
        }
    }

    /// The rows that an element may match, when there is more to it than one row that fits.
    fn choose_rows(
        &mut self,
        name: NameId,
        tag: &StartTag<'_>,
        session: &mut Session,
    ) -> (Vec<u32>, bool) {
        let declared = self.tables.element_names.names.get(name as usize);
        let named: Vec<u32> = declared.map_or(0..0, |declared| declared.rows.iter()).collect();
        let wildcards = self.tables.wildcards_for(tag.namespace, tag.local);
        let mut fitting: Vec<u32> = named.iter().copied().chain(wildcards).collect();
        let has_wildcard = fitting.len() > named.len();
        fitting.retain(|&element| {
            let mut states = self.current().map(|index| self.candidates[index].state);
            states.any(|state| self.automaton.after_element(state, element) != DEAD)
        });
        if std::mem::take(&mut self.excused) {
            return (Vec::new(), false);
        }
        if fitting.is_empty() {
            self.refuse_element(name, &named, has_wildcard, tag, session);
            return (named, false);
        }
        if fitting.len() == 1 {
            self.pass_child(&fitting);
        }
        let deferred = fitting.len() > 1;
        (fitting, deferred)
    }

    /// Whether any text would leave the innermost element as it is, as in mixed content.
    #[inline]
    fn ignores_text(&self) -> bool {
        self.only_state().is_some_and(|state| self.automaton.state(state).text == state)
    }

    /// Takes text that is no typed value.
    #[inline]
    fn pass_text(&mut self) -> bool {
        self.narrow(|this, candidate| this.automaton.after_text(candidate.state))
    }

    fn matcher<'a>(&'a self, scope: &'a Scope<'_>) -> Matcher<'a> {
        Matcher { tables: self.tables, added: &self.automaton.patterns.added, context: scope }
    }

    /// Records a problem with the innermost element, or with a child that has no frame yet.
    #[cold]
    fn report(
        &self,
        diagnostic: Diagnostic,
        child: Option<NameId>,
        at: xml::Mark,
        session: &mut Session,
    ) {
        session.report(diagnostic.with_path(self.path(child)), at, None);
    }

    fn path(&self, child: Option<NameId>) -> String {
        let open = self.frames[1..].iter().map(|frame| (frame.name, frame.ordinal));
        let child = child.map(|name| (name, self.known.names.count(name, self.frames.len())));
        let mut path = String::new();
        for (depth, (name, ordinal)) in open.chain(child).enumerate() {
            path.extend(["/", self.known.names.local(self.tables, name)]);
            if depth > 0 {
                let _ = write!(path, "[{ordinal}]");
            }
        }
        if path.is_empty() { "/".to_owned() } else { path }
    }
}

impl Handler for Validator<'_> {
    #[inline]
    fn start(&mut self, tag: &StartTag<'_>, session: &mut Session) {
        if self.frame().typed {
            self.give_up_value(tag, session);
        }
        let name = self.known.names.id(self.tables, tag);
        let ordinal = self.known.names.count_child(name, self.frames.len());
        let Some(descent) = self.descend(name) else {
            return self.open_unusual(name, ordinal, tag, session);
        };
        self.open(name, ordinal, false);
        self.candidates.push(descent.child);
        if !self.has_known_attributes(descent, tag) {
            self.check_start_tag(tag, session);
        }
    }

    #[inline]
    fn end(&mut self, span: Range<usize>, scope: Scope<'_>, session: &mut Session) {
        let Frame { candidates, counts, deferred, typed, .. } = *self.frame();
        let may_end = |state| self.automaton.state(state).flags & NULLABLE != 0;
        if typed || !self.only_state().is_some_and(may_end) {
            self.check_end(span, scope, session);
        }
        while self.misplaced.pop_if(|(depth, _)| *depth == self.frames.len()).is_some() {}
        self.frames.pop();
        self.known.names.forget_counts(counts);
        if deferred {
            self.pass_deferred_child(candidates);
        } else {
            self.candidates.truncate(candidates);
        }
    }

    #[inline(always)]
    fn text(&mut self, text: &TextRun<'_>, session: &mut Session) {
        if self.frame().typed {
            self.value.push_str(text.value);
        } else if !self.ignores_text() && !text.is_blank() {
            self.check_text(text, session);
        }
    }

    fn failed_include(&mut self) {
        self.excused = true;
        // What the include would have brought is unknown, so nothing can be missed after it.
        self.excuse_missing_elements();
    }

    fn finish(&mut self, session: &mut Session) {
        if !self.is_fragment {
            self.ids.report_unresolved(session);
        }
        self.automaton.swap(&mut self.known.states);
        self.tables.keep_experience(std::mem::take(&mut self.known));
    }
}

impl Context for Scope<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.uri(prefix)
    }

    fn is_unparsed_entity(&self, name: &str) -> bool {
        self.dialect.dtd.as_ref().is_some_and(|dtd| dtd.is_unparsed_entity(name))
    }
}
