//! What is wrong with a schema, and where.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use tei_xml::Position;

use crate::source::File;

/// Why a schema cannot be used.
///
/// It displays as `file:line:column: error: cause`, then the source line and any advice.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    message: String,
    help: Option<String>,
    file: Option<PathBuf>,
    place: Option<Place>,
    url: Option<String>,
}

#[derive(Clone)]
struct Place {
    position: Position,
    /// The line, or the part of a long one around the error, and the characters to underline.
    excerpt: String,
    underline: Range<usize>,
}

impl Error {
    /// An error about a whole file.
    pub(crate) fn in_file(file: Option<&Path>, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            help: None,
            file: file.map(Path::to_owned),
            place: None,
            url: None,
        }))
    }

    pub(crate) fn at(file: &File, span: Range<usize>, message: impl Into<String>) -> Self {
        const CONTEXT: usize = 80;
        let text = &*file.text;
        let (before, after) = text.split_at_checked(span.start).unwrap_or((text, ""));
        let on_line = |c: &char| !matches!(c, '\n' | '\r' | '\u{FEFF}');
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before: Vec<char> = before.chars().rev().take_while(on_line).take(CONTEXT).collect();
        let after: String = after.chars().take_while(on_line).take(CONTEXT).collect();
        let marked = after.char_indices().take_while(|(at, _)| *at < span.len()).count().max(1);
        let mut error = Self::in_file(file.path.as_deref(), message);
        error.0.place = Some(Place {
            position: file.position(span.start),
            underline: before.len()..before.len() + marked,
            excerpt: before.into_iter().rev().chain(after.chars()).map(visible).collect(),
        });
        error
    }

    /// `file:line:column: `, or as much of it as is known.
    fn prefix(&self) -> String {
        let file = self.0.file.iter().map(|file| format!("{}:", file.display()));
        let prefix: String =
            file.chain(self.0.place.iter().map(|place| format!("{}:", place.position))).collect();
        if prefix.is_empty() { prefix } else { prefix + " " }
    }

    /// Adds advice on how to mend it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn with_any_help(self, help: Option<impl Into<String>>) -> Self {
        match help {
            Some(help) => self.with_help(help),
            None => self,
        }
    }

    pub(crate) fn about_url(mut self, url: String) -> Self {
        self.0.url = Some(url);
        self
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The URL that would have to be mapped to a local file, if that is the cause.
    pub fn unmapped_url(&self) -> Option<&str> {
        self.0.url.as_deref()
    }

    /// Advice on how to mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file, unless the schema was given as text.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1, unless the file could not be read at all.
    pub fn line(&self) -> Option<u64> {
        Some(self.0.place.as_ref()?.position.line())
    }

    /// The column, counted in characters from 1, unless the file could not be read at all.
    pub fn column(&self) -> Option<u64> {
        Some(self.0.place.as_ref()?.position.column())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, help, place, .. } = &*self.0;
        write!(f, "{}error: {message}", self.prefix())?;
        if let Some(Place { position, excerpt, underline }) = place {
            let line = position.line().to_string();
            let (margin, indent) = (" ".repeat(line.len()), " ".repeat(underline.start));
            write!(
                f,
                "\n {line} | {}\n {margin} | {indent}{}",
                excerpt.trim_end(),
                "^".repeat(underline.len())
            )?;
        }
        help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// The same text as `Display`, because this is what `?` in `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// A part of a schema that has no effect, though it was meant to.
///
/// It displays as `file:line:column: warning: cause`.
#[derive(Clone, Debug)]
pub struct Warning(pub(crate) Error);

impl Warning {
    /// The same as an error, for those who allow no warning.
    pub fn to_error(&self) -> Error {
        self.0.clone()
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// The file, unless the schema was given as text.
    pub fn file(&self) -> Option<&Path> {
        self.0.file()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line()
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.column()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}warning: {}", self.0.prefix(), self.message())
    }
}
