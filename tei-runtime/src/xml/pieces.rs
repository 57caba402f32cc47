//! Splits content into markup and text. This is all that `quick-xml` is asked to do.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Text,
    Reference,
    StartTag,
    EndTag,
    Comment,
    CData,
    Instruction,
    /// Something that does not end as it should, or may not stand in content. Nothing follows it.
    Broken,
}

pub(crate) struct Pieces<'a> {
    reader: Reader<&'a [u8]>,
    /// The offset of the reader's first byte, and of the next piece.
    base: usize,
    next: usize,
    end: usize,
}

impl<'a> Pieces<'a> {
    /// The pieces of `text[start..]`, with spans in `text`.
    pub(crate) fn new(text: &'a str, start: usize) -> Self {
        // The reader would drop U+FEFF as a byte order mark, but here it is text.
        let rest = text[start..].trim_start_matches('\u{FEFF}');
        let mut reader = Reader::from_str(rest);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        Self { reader, base: text.len() - rest.len(), next: start, end: text.len() }
    }
}

impl Iterator for Pieces<'_> {
    type Item = (Piece, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let start = self.next;
        if start == self.end {
            return None;
        }
        if start < self.base {
            self.next = self.base;
            return Some((Piece::Text, start..self.base));
        }
        let (piece, length) = match self.reader.read_event() {
            Ok(Event::Text(text)) => (Piece::Text, text.len()),
            Ok(Event::Start(tag)) => (Piece::StartTag, tag.len() + "<>".len()),
            Ok(Event::Empty(tag)) => (Piece::StartTag, tag.len() + "</>".len()),
            Ok(Event::GeneralRef(name)) => (Piece::Reference, name.len() + "&;".len()),
            Ok(Event::End(_)) => (Piece::EndTag, self.offset() - start),
            Ok(Event::Comment(_)) => (Piece::Comment, self.offset() - start),
            Ok(Event::CData(_)) => (Piece::CData, self.offset() - start),
            Ok(Event::PI(_) | Event::Decl(_)) => (Piece::Instruction, self.offset() - start),
            Ok(Event::DocType(_) | Event::Eof) | Err(_) => (Piece::Broken, self.end - start),
        };
        self.next = start + length;
        Some((piece, start..self.next))
    }
}

impl Pieces<'_> {
    fn offset(&self) -> usize {
        self.base + self.reader.buffer_position() as usize
    }
}
