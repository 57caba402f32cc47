//! Parses a document from a reader, a window at a time.

use std::io::{self, Read};

use crate::decode::{Decoder, Encoding};
use crate::event::Handler;
use crate::fault::{Fault, Stopped};
use crate::input::too_large;
use crate::parser::Parser;
use crate::report::Report;
use crate::session::Session;

/// Parses a document from a reader, holding one window of it at a time.
pub struct Stream<R> {
    reader: R,
    parser: Parser,
    /// Collects the diagnostics.
    pub session: Session,
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    /// The text at hand, of which the first `consumed` bytes have been parsed.
    window: String,
    consumed: usize,
    /// The window ends the document, or ends where the input can no longer be decoded.
    last: bool,
    fault: Option<Fault>,
    window_size: usize,
    /// What has been parsed stays in the window.
    keeps_text: bool,
}

impl<R: Read> Stream<R> {
    /// Starts on a document. Nothing is read yet.
    pub fn new(reader: R, session: Session) -> Self {
        Self {
            reader,
            parser: Parser::new(session.document_path().cloned(), ""),
            session,
            decoder: None,
            bytes: Vec::new(),
            window: String::new(),
            consumed: 0,
            last: false,
            fault: None,
            window_size: 64 << 10,
            keeps_text: false,
        }
    }

    /// Sets how many bytes are read at a time.
    pub fn with_window_size(self, window_size: usize) -> Self {
        Self { window_size: window_size.max(1), ..self }
    }

    /// Spares a document of about `size` bytes a larger buffer than it needs.
    pub fn with_size(mut self, size: usize) -> Self {
        self.window_size = self.window_size.min(size.max(4096).saturating_add(1));
        if self.keeps_text && self.window.capacity() < size {
            self.window = String::with_capacity(room_for(size).max(size.min(1 << 30)));
        }
        self
    }

    /// Keeps all text at hand from the start, in `buffer`. No lines need be counted then.
    pub fn keep_text(&mut self, buffer: String) {
        (self.keeps_text, self.window) = (true, buffer);
        self.window.clear();
    }

    /// Undoes [`keep_text`](Self::keep_text).
    pub fn let_go(&mut self) {
        self.keeps_text = false;
    }

    /// The text at hand.
    pub fn into_text(self) -> String {
        self.window
    }

    /// All the text, unparsed, if it is UTF-8 of at most `limit` bytes. It must be kept.
    pub(crate) fn into_whole_utf8(mut self, limit: usize) -> Option<String> {
        while !self.last {
            self.consumed = self.fill().ok()?.len();
            let is_utf8 = self.decoder.as_ref().is_some_and(|it| it.encoding == Encoding::UTF_8);
            if !is_utf8 || self.fault.is_some() || self.consumed > limit {
                return None;
            }
        }
        Some(self.window)
    }

    /// The text at hand, and the session.
    pub fn parts(&mut self) -> (&str, &mut Session) {
        (&self.window, &mut self.session)
    }

    /// Reads the next window, which the spans of the next [`parse`](Self::parse) refer to.
    pub fn fill(&mut self) -> io::Result<&str> {
        const HEAD: usize = 256;
        if !self.keeps_text {
            self.parser.mark_open_elements(&mut self.session);
            self.session.slide(&self.window, self.consumed);
            self.window.drain(..std::mem::take(&mut self.consumed));
        }
        let left_over = self.window.len() - self.consumed;
        if left_over as u64 > self.session.options.max_size {
            let here = self.consumed..self.consumed;
            self.fault = Some(too_large("this piece of markup", &self.session.options, here));
            return Ok(&self.window);
        }
        // What is left over is parsed again, so it must not be a large part of the next window.
        let wanted = self.window_size.max(left_over);
        let wanted = if self.decoder.is_none() { wanted.max(HEAD) } else { wanted };
        self.bytes.resize(wanted, 0);
        let length = read_up_to(&mut self.reader, &mut self.bytes)?;
        self.bytes.truncate(length);
        self.last = length < wanted;
        self.session.bytes_read += length as u64;
        let decoder = match &mut self.decoder {
            Some(decoder) => Ok(decoder),
            none => Encoding::detect(&self.bytes)
                .map(|found| none.insert(Decoder::new(found, &self.bytes))),
        };
        self.fault = decoder
            .and_then(|decoder| decoder.push(&self.bytes, self.last, &mut self.window))
            .err();
        Ok(&self.window)
    }

    /// Parses the window, and says whether the document goes on.
    pub fn parse(&mut self, handler: &mut impl Handler) -> Result<bool, Stopped> {
        let last = self.last && self.fault.is_none();
        self.consumed =
            self.parser.feed(&self.window, self.consumed, last, handler, &mut self.session)?;
        if let Some(fault) = self.fault.take() {
            return Err(self.session.fail(fault));
        }
        if last {
            handler.finish(&mut self.session);
        }
        Ok(!last)
    }

    /// Hands over the problems so far.
    pub fn take_report(&mut self) -> Report {
        self.session.take_report(&self.window)
    }

    /// Parses the whole document, and returns what was wrong with it.
    pub fn run(mut self, handler: &mut impl Handler) -> io::Result<Report> {
        loop {
            self.fill()?;
            if !matches!(self.parse(handler), Ok(true)) {
                return Ok(self.take_report());
            }
        }
    }
}

/// Fills `buffer` unless the input ends first, and returns how much was read.
pub fn read_up_to(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < buffer.len() {
        match reader.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}

/// For how large a document to reserve a buffer that may be used again. Room that is not touched
/// costs nothing, while each move to a larger buffer touches fresh memory.
pub fn room_for(size: usize) -> usize {
    if size < 64 << 10 { 64 << 10 } else { 16 << 20 }
}
