//! What the files of one document share while it is read: diagnostics, places and budgets.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::code::Code;
use crate::diagnostic::{Diagnostic, Location, Position};
use crate::fault::{Fault, Stopped};
use crate::lines::{self, Cursor};
use crate::options::ReadOptions;
use crate::report::Report;
use crate::xinclude::Outline;

/// A place that was noted while its text was at hand. Its line is counted only if it is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(usize);

#[derive(Debug)]
struct Place {
    file: usize,
    span: Range<u64>,
    position: Position,
}

/// A file that is being read.
#[derive(Debug)]
struct OpenFile {
    id: usize,
    /// The offset and position in the file of the text at hand.
    offset: u64,
    position: Option<Position>,
    /// How far the lines of the text at hand have been counted.
    counted: Option<Cursor>,
    /// Marks in the text at hand, each with the end of the tag that it belongs to.
    pending: Vec<(Mark, Option<usize>)>,
    /// While an internal entity is expanded, every place is that of its reference.
    reference: Option<Range<usize>>,
}

/// The state of reading one document, over all the files that it draws on.
#[derive(Debug)]
pub struct Session {
    /// What may be opened, and the limits.
    pub options: ReadOptions,
    paths: Vec<Option<Arc<Path>>>,
    /// The document itself, then the files nested in it. Never empty.
    open: Vec<OpenFile>,
    places: Vec<Place>,
    /// The marks whose problems have been handed over, to be used again.
    free: Vec<Mark>,
    problems: Vec<(Diagnostic, Mark, Option<Mark>)>,
    /// The size of the distinct input so far, and what entities and includes have made of it.
    pub(crate) bytes_read: u64,
    bytes_expanded: u64,
    /// The files read so far, and how often one was asked for.
    pub files_read: HashSet<PathBuf>,
    pub(crate) includes: usize,
    /// The texts of the files outside the root that the user's mapping has led to.
    pub(crate) trusted: HashMap<PathBuf, Box<str>>,
    /// By canonical path and whether includes are done. One that is being made is not there yet.
    pub(crate) outlines: HashMap<(PathBuf, bool), Option<Arc<Outline>>>,
    /// The system identifier of each unparsed entity, in the first document that declares it.
    pub(crate) unparsed: HashMap<Box<str>, String>,
    /// Where a DTD first referred to something that was not read.
    pub first_unread: Option<Mark>,
}

impl Session {
    /// Starts on a document, which is the file at `path` if it is a file.
    pub fn new(path: Option<&Path>, options: &ReadOptions) -> Self {
        let mut session = Self {
            options: options.clone(),
            paths: Vec::new(),
            open: Vec::new(),
            places: Vec::new(),
            free: Vec::new(),
            problems: Vec::new(),
            bytes_read: 0,
            bytes_expanded: 0,
            files_read: HashSet::new(),
            includes: 0,
            trusted: HashMap::new(),
            outlines: HashMap::new(),
            unparsed: HashMap::new(),
            first_unread: None,
        };
        session.enter_file(path.map(Arc::from));
        session
    }

    fn current(&mut self) -> &mut OpenFile {
        self.open.last_mut().expect("the document's own file stays open")
    }

    /// The file that reading began with.
    pub fn document_path(&self) -> Option<&Arc<Path>> {
        self.paths[0].as_ref()
    }

    /// The offset and position in the document of the text at hand, unless that is its start.
    pub fn window_start(&self) -> Option<(u64, Position)> {
        Some((self.open[0].offset, self.open[0].position?))
    }

    /// Whether the text at hand is the document's own, and not that of an entity or an include.
    #[inline]
    pub fn is_in_document(&self) -> bool {
        matches!(&self.open[..], [only] if only.reference.is_none())
    }

    pub(crate) fn enter_file(&mut self, path: Option<Arc<Path>>) {
        let id = self.paths.len();
        self.paths.push(path);
        let (offset, position, counted, pending, reference) = Default::default();
        self.open.push(OpenFile { id, offset, position, counted, pending, reference });
    }

    pub(crate) fn leave_file(&mut self, text: &str) {
        self.resolve_marks(text);
        self.open.pop();
    }

    /// Runs `read` with every place standing for `reference`, unless one already does.
    pub(crate) fn within_reference<T>(
        &mut self,
        reference: Range<usize>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.current().reference.clone();
        self.current().reference.get_or_insert(reference);
        let result = read(self);
        self.current().reference = outer;
        result
    }

    /// Runs `read`, and keeps what it reports only if it stops.
    pub(crate) fn quietly(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let before = self.problems.len();
        read(self).map(|()| self.problems.truncate(before))
    }

    /// Notes a place in the text at hand.
    pub fn mark(&mut self, span: Range<usize>) -> Mark {
        self.note(span, None)
    }

    /// Notes a place in a start tag that ends at `tag_end`; see [`Location::position`].
    pub fn mark_in_tag(&mut self, span: Range<usize>, tag_end: usize) -> Mark {
        self.note(span, Some(tag_end))
    }

    fn note(&mut self, span: Range<usize>, tag_end: Option<usize>) -> Mark {
        let mark = self.free.pop().unwrap_or(Mark(self.places.len()));
        let file = self.current();
        let (span, tag_end) = file.reference.clone().map_or((span, tag_end), |span| (span, None));
        file.pending.push((mark, tag_end));
        let span = file.offset + span.start as u64..file.offset + span.end as u64;
        let place = Place { file: file.id, span, position: Position::START };
        match self.places.get_mut(mark.0) {
            Some(unused) => *unused = place,
            None => self.places.push(place),
        }
        mark
    }

    /// Records a problem. Once that is handed over, the mark `at` is no longer good.
    pub fn report(&mut self, diagnostic: Diagnostic, at: Mark, related: Option<Mark>) {
        self.problems.push((diagnostic, at, related));
    }

    /// Records a fatal error in the text at hand.
    pub fn fail(&mut self, fault: Fault) -> Stopped {
        let mark = self.mark(fault.span);
        self.report(*fault.diagnostic, mark, None);
        Stopped
    }

    /// Charges one expansion of `length` bytes to the budget.
    pub(crate) fn spend(&mut self, length: usize, span: Range<usize>) -> Result<(), Fault> {
        // A flat fee, so that a flood of empty entities runs out as well.
        const FEE: u64 = 16;
        self.bytes_expanded += length as u64 + FEE;
        let limit = self.options.max_expansion;
        if self.bytes_expanded <= limit.saturating_add(10 * self.bytes_read) {
            return Ok(());
        }
        let message = format!(
            "entities and includes pass the expansion limit of {limit} bytes beyond ten times the input"
        );
        Err(Fault::new(Code::Limit, span, message))
    }

    /// Gives the marks in the text at hand their positions.
    pub fn resolve_marks(&mut self, text: &str) {
        self.place_marks(text);
    }

    /// Gives the pending marks their positions, in one pass, and returns where that ended.
    fn place_marks(&mut self, text: &str) -> Cursor {
        let file = self.current();
        let (offset, mut pending) = (file.offset, std::mem::take(&mut file.pending));
        let start = Cursor::new(file.position.unwrap_or(lines::file_start(text)));
        let counted = file.counted;
        pending.sort_unstable_by_key(|(Mark(id), _)| self.places[*id].span.start);
        let first = pending.first().map(|(Mark(id), _)| self.places[*id].span.start - offset);
        let is_behind = |it: &Cursor| first.is_none_or(|first| it.offset as u64 <= first);
        let mut cursor = counted.filter(is_behind).unwrap_or(start);
        let mut tag_end = (0, Position::START);
        for (Mark(id), end) in pending {
            let place = &mut self.places[id];
            place.position = cursor.seek(text, (place.span.start - offset) as usize);
            if let Some(end) = end {
                if end != tag_end.0 {
                    tag_end = (end, { cursor }.seek(text, end.saturating_sub(1)));
                }
                place.position = lines::in_tag(place.position, tag_end.1);
            }
        }
        self.current().counted = Some(cursor);
        cursor
    }

    /// Lets go of the first `consumed` bytes of the document's text at hand.
    pub(crate) fn slide(&mut self, text: &str, consumed: usize) {
        if consumed == 0 {
            return;
        }
        let mut cursor = self.place_marks(text);
        let file = self.current();
        if cursor.offset > consumed {
            cursor = Cursor::new(file.position.unwrap_or(lines::file_start(text)));
        }
        (file.position, file.counted) = (Some(cursor.seek(text, consumed)), None);
        file.offset += consumed as u64;
    }

    /// Where `mark` is. Marks in the document itself need [`take_report`](Self::take_report) first.
    pub fn location(&self, Mark(id): Mark) -> Location {
        let Place { file, span, position } = &self.places[id];
        Location { file: self.paths[*file].clone(), position: *position, span: span.clone() }
    }

    /// Hands over the problems so far. `text` is the document's text at hand.
    pub fn take_report(&mut self, text: &str) -> Report {
        if self.problems.is_empty() {
            return Report::default();
        }
        self.resolve_marks(text);
        let problems = std::mem::take(&mut self.problems);
        let used = problems.iter().map(|it| it.1).filter(|&it| Some(it) != self.first_unread);
        self.free.extend(used);
        self.free.sort_unstable_by_key(|it| it.0);
        self.free.dedup();
        let located = |(mut diagnostic, at, related): (Diagnostic, Mark, Option<Mark>)| {
            let location = self.location(at);
            diagnostic.related = related.map(|mark| self.location(mark));
            if let (Some(related), Some(help)) = (&diagnostic.related, &mut diagnostic.help) {
                // Help that goes with a second place ends in "at".
                let same_file = related.file == location.file;
                let place =
                    if same_file { related.position.to_string() } else { related.to_string() };
                *help = format!("{help} {place}");
            }
            diagnostic.location = Some(location);
            diagnostic
        };
        Report { diagnostics: problems.into_iter().map(located).collect() }
    }
}
