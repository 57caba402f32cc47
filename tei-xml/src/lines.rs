//! Turns byte offsets into lines and columns.

use crate::diagnostic::Position;

/// The distance between checkpoints, which bounds the work of one look-up on a very long line.
const STEP: usize = 1024;

/// Positions at regular offsets of one text.
#[derive(Clone, Debug)]
pub struct LineIndex {
    checkpoints: Vec<Position>,
}

impl LineIndex {
    /// Indexes a whole file. A byte order mark takes no column.
    pub fn new(text: &str) -> Self {
        Self::starting_at(text, file_start(text))
    }

    /// Indexes a part of a file that begins at `start`.
    pub fn starting_at(text: &str, start: Position) -> Self {
        let bytes = text.as_bytes();
        let mut checkpoints = vec![start];
        let mut position = start;
        for end in (STEP..=bytes.len()).step_by(STEP) {
            position = advance(position, bytes, end - STEP, end);
            checkpoints.push(position);
        }
        Self { checkpoints }
    }

    /// The position of `offset` in the text that was indexed.
    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let step = offset / STEP;
        let found = advance(self.checkpoints[step], text.as_bytes(), step * STEP, offset);
        Position { column: found.column.max(1), ..found }
    }
}

/// Where a problem in a start tag is said to be: on the tag's last line, which ends at `tag_end`.
pub fn in_tag(own: Position, tag_end: Position) -> Position {
    if tag_end.line > own.line { tag_end } else { own }
}

/// Finds the positions of rising offsets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) offset: usize,
    position: Position,
}

impl Cursor {
    pub(crate) fn new(position: Position) -> Self {
        Self { offset: 0, position }
    }

    pub(crate) fn seek(&mut self, text: &str, offset: usize) -> Position {
        let offset = offset.clamp(self.offset, text.len());
        *self =
            Self { offset, position: advance(self.position, text.as_bytes(), self.offset, offset) };
        Position { column: self.position.column.max(1), ..self.position }
    }
}

/// The position of the first byte of a file.
pub fn file_start(text: &str) -> Position {
    Position { line: 1, column: u64::from(!text.starts_with('\u{FEFF}')) }
}

/// The position of `bytes[to]`, given that of `bytes[from]`.
fn advance(start: Position, bytes: &[u8], from: usize, to: usize) -> Position {
    let part = &bytes[from..to];
    let characters = |run: &[u8]| run.iter().filter(|&&b| b & 0xC0 != 0x80).count() as u64;
    let Some(last) = memchr::memrchr2(b'\n', b'\r', part) else {
        return Position { column: start.column + characters(part), ..start };
    };
    let feeds = memchr::memchr_iter(b'\n', part).count();
    let lone_returns =
        memchr::memchr(b'\r', part).map_or(0, |at| lone_returns(bytes, from + at, to));
    Position {
        line: start.line + (feeds + lone_returns) as u64,
        column: 1 + characters(&part[last + 1..]),
    }
}

/// How many carriage returns in `bytes[from..to]` have no line feed after them.
fn lone_returns(bytes: &[u8], from: usize, to: usize) -> usize {
    // Sums that fit a byte compile to vector instructions.
    let count = |(own, next): (&[u8], &[u8])| {
        let is_lone = |(&own, &next): (&u8, &u8)| u8::from((own == b'\r') & (next != b'\n'));
        usize::from(own.iter().zip(next).map(is_lone).fold(0, u8::wrapping_add))
    };
    let pairs = bytes[from..to].chunks(192).zip(bytes[from + 1..].chunks(192));
    pairs.map(count).sum::<usize>() + usize::from(bytes[to - 1..] == *b"\r")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of_mark(text: &str) -> String {
        LineIndex::new(text).position(text, text.find('^').unwrap()).to_string()
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(position_of_mark("a\nb\r\nc\rαβ^"), "4:3");
        assert_eq!(position_of_mark("\u{FEFF}^"), "1:1");
        assert_eq!(position_of_mark(&("\r".repeat(500) + &"x\r\n".repeat(500) + "^")), "1001:1");
        assert_eq!(LineIndex::new("a\r\r").position("a\r\r", 3).to_string(), "3:1");
    }

    #[test]
    fn a_line_end_may_straddle_a_checkpoint() {
        for padding in STEP - 3..STEP + 2 {
            assert_eq!(position_of_mark(&format!("{}\r\né^", "x".repeat(padding))), "2:2");
        }
    }
}
