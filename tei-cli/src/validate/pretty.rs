//! `--format pretty`: each diagnostic with an excerpt of its source.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::{fs, io};

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use tei_runtime::internal::xml::decode;
use tei_runtime::internal::xml::lines::LineIndex;
use tei_types::Diagnostic;
use tei_types::report::{Location, Severity};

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

    /// The lines around `span`, the number of the first, and the span within them.
    fn excerpt(&self, span: Range<u64>) -> Option<(String, usize, Range<usize>)> {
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
        let line = self.lines.position(&self.text, span.start as usize).line() as usize;
        Some(([before, &marked, after].concat(), line, before.len()..before.len() + marked.len()))
    }
}

/// `held` is the input itself, if it cannot be read again from `path`.
pub(super) fn render(
    name: &str,
    path: Option<&Path>,
    held: Option<Vec<u8>>,
    diagnostics: &[Diagnostic],
) -> String {
    let mut sources: HashMap<Option<&Path>, Option<Source>> =
        held.map(|bytes| (path, Some(Source::new(&bytes)))).into_iter().collect();
    for location in
        diagnostics.iter().flat_map(|found| found.location().into_iter().chain(found.related()))
    {
        sources.entry(location.file()).or_insert_with(|| Source::read(location.file()?));
    }
    let snippet =
        |location: &Location, kind: AnnotationKind| -> Option<Snippet<'_, Annotation<'_>>> {
            let (text, line, span) =
                sources.get(&location.file())?.as_ref()?.excerpt(location.span())?;
            Some(Snippet::source(text).line_start(line).fold(false).annotation(kind.span(span)))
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
            let Some(location) = location else { continue };
            // The excerpt may start in the middle of a line, so its own column would be wrong.
            let file = location.file().map_or(name.to_owned(), |file| file.display().to_string());
            let position = location.position();
            group = group.element(
                annotate_snippets::Origin::path(file)
                    .line(position.line() as usize)
                    .char_column(position.column() as usize),
            );
            group = group.elements(snippet(location, kind));
        }
        let path = diagnostic.path().map(|path| Level::NOTE.with_name("path").message(path));
        let group =
            group.elements(path).elements(diagnostic.help().map(|help| Level::HELP.message(help)));
        renderer.render(&[group]) + "\n\n"
    };
    diagnostics.iter().map(render_one).collect()
}
