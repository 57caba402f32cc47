//! The files of a schema, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use tei_xml::Position;
use tei_xml::lines::LineIndex;

/// A place in one of a schema's files. [`Schema::error`](crate::Schema::error) shows it.
///
/// All spans are equal, so that trees compare by what they say.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Span {
    pub(crate) file: u32,
    start: u32,
    end: u32,
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Span {
    pub(crate) fn new(file: u32, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The byte range in the file's text, decoded to UTF-8.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) path: Option<PathBuf>,
    pub(crate) text: Arc<str>,
    lines: OnceLock<LineIndex>,
}

impl File {
    pub(crate) fn new(path: Option<&Path>, text: Arc<str>) -> Self {
        Self { path: path.map(Path::to_owned), text, lines: OnceLock::new() }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        self.lines.get_or_init(|| LineIndex::new(&self.text)).position(&self.text, offset)
    }
}
