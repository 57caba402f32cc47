//! `--format pretty`: each diagnostic with an excerpt of its source.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use tei_types::Diagnostic;
use tei_types::report::{Location, Position, Severity};
use tei_xml::decode;
use tei_xml::lines::LineIndex;

/// How many bytes of a line are shown on either side of a span, and of the span itself.
const CONTEXT: usize = 120;
/// A larger file is not read again for its excerpts.
const MAX_SIZE: u64 = 256 << 20;

struct Source {
    text: String,
    lines: LineIndex,
}

impl Source {
    fn new(bytes: &[u8]) -> Self {
        let text = decode::decode(bytes).text.into_owned();
        Self { lines: LineIndex::new(&text), text }
    }

    fn read(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().filter(|found| found.is_file() && found.len() <= MAX_SIZE)?;
        Some(Self::new(&fs::read(path).ok()?))
    }

    /// The lines around `span`, where the span starts in the file, and the span within the lines.
    fn excerpt(&self, span: Range<u64>) -> Option<(String, Position, Range<usize>)> {
        let (before, rest) = self.text.split_at_checked(span.start as usize)?;
        let boundary = |text: &str, at: usize| {
            (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let (marked, after) =
            rest.split_at(boundary(rest, ((span.end - span.start) as usize).min(CONTEXT)));
        let before = &before[boundary(before, before.len().saturating_sub(CONTEXT))..];
        let before = before.rsplit(['\n', '\r', '\u{FEFF}']).next()?;
        let after = after[..boundary(after, CONTEXT)].split(['\n', '\r']).next()?;
        let marked = marked.replace("\r\n", "\n").replace('\r', "\n");
        let start = self.lines.position(&self.text, span.start as usize);
        Some(([before, &marked, after].concat(), start, before.len()..before.len() + marked.len()))
    }
}

/// The files that the diagnostics of one input are in.
pub(super) struct Excerpts(HashMap<Option<PathBuf>, Option<Source>>);

impl Excerpts {
    /// `held` is the input itself, if it cannot be read again from `path`.
    pub(super) fn new(path: Option<&Path>, held: Option<&[u8]>) -> Self {
        let own = held.map(|bytes| (path.map(Path::to_owned), Some(Source::new(bytes))));
        Self(own.into_iter().collect())
    }

    pub(super) fn render(&mut self, name: &str, diagnostics: &[Diagnostic]) -> String {
        let places =
            diagnostics.iter().flat_map(|it| it.location().into_iter().chain(it.related()));
        for file in places.map(Location::file) {
            self.0.entry(file.map(Path::to_owned)).or_insert_with(|| Source::read(file?));
        }
        if diagnostics.is_empty() { String::new() } else { render(name, self, diagnostics) }
    }
}

fn render(name: &str, Excerpts(sources): &Excerpts, diagnostics: &[Diagnostic]) -> String {
    let excerpt = |location: &Location, kind: AnnotationKind| {
        let file = location.file().map_or(name.to_owned(), |file| file.display().to_string());
        let source = sources.get(&location.file().map(Path::to_owned)).and_then(Option::as_ref);
        let position = location.position();
        let origin = Origin::path(file.clone())
            .line(position.line() as usize)
            .char_column(position.column() as usize);
        let Some((text, start, span)) = source.and_then(|source| source.excerpt(location.span()))
        else {
            return vec![Element::from(origin)];
        };
        // A snippet counts its own column, which is wrong if it starts in the middle of a line.
        let is_whole = text[..span.start].chars().count() as u64 + 1 == start.column();
        let snippet = Snippet::source(text).line_start(start.line() as usize).fold(false);
        let snippet = snippet.annotation(kind.span(span));
        if is_whole { vec![snippet.path(file).into()] } else { vec![origin.into(), snippet.into()] }
    };
    let renderer = if AutoStream::choice(&io::stdout()) == ColorChoice::Never {
        Renderer::plain()
    } else {
        Renderer::styled()
    };
    let render_one = |diagnostic: &Diagnostic| {
        let level =
            if diagnostic.severity() == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let mut group = annotate_snippets::Group::with_title(
            level.primary_title(diagnostic.message()).id(diagnostic.code().as_str()),
        );
        for (location, kind) in [
            (diagnostic.location(), AnnotationKind::Primary),
            (diagnostic.related(), AnnotationKind::Context),
        ] {
            group =
                group.elements(location.into_iter().flat_map(|location| excerpt(location, kind)));
        }
        let path = diagnostic.path().map(|path| Level::NOTE.with_name("path").message(path));
        let rule = diagnostic.rule().map(|rule| Level::NOTE.with_name("rule").message(rule));
        let group = group
            .elements(path)
            .elements(rule)
            .elements(diagnostic.help().map(|help| Level::HELP.message(help)));
        renderer.render(&[group]) + "\n\n"
    };
    diagnostics.iter().map(render_one).collect()
}
