//! The ways into the parser: a whole text, or its bytes.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use crate::chars::{self, Version};
use crate::code::Code;
use crate::decode;
use crate::event::Handler;
use crate::fault::{Fault, Stopped};
use crate::files;
use crate::options::ReadOptions;
use crate::parser::Parser;
use crate::read_error::ReadError;
use crate::report::Report;
use crate::session::Session;
use crate::stream::Stream;

/// Parses a whole document. Unprefixed names outside any declaration are in `default_namespace`.
pub fn parse_text(
    text: &str,
    default_namespace: &str,
    handler: &mut impl Handler,
    session: &mut Session,
) -> Result<(), Stopped> {
    session.bytes_read += text.len() as u64;
    let mut parser = Parser::new(session.document_path().cloned(), default_namespace);
    parser.feed(text, 0, true, handler, session)?;
    handler.finish(session);
    Ok(())
}

/// Decodes and parses a whole document, and returns what was wrong with it.
pub fn parse_bytes(bytes: &[u8], handler: &mut impl Handler, mut session: Session) -> Report {
    let decoded = decode::decode(bytes);
    // The report says so if the parser stops.
    let _ = match decoded.fault {
        Some(fault) => Err(session.fail(fault)),
        None => parse_text(&decoded.text, "", handler, &mut session),
    };
    session.take_report(&decoded.text)
}

/// Reads a whole file, within the size limit.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Vec<u8>, ReadError> {
    let bytes = files::read_bounded(path, options.max_size)
        .map_err(|source| ReadError::Io { path: path.to_owned(), source })?;
    bytes.ok_or_else(|| {
        let mut session = Session::new(Some(path), options);
        session.fail(too_large("the file", options, 0..0));
        ReadError::Malformed(session.take_report(""))
    })
}

/// The text of a regular file in UTF-8, read with no second copy of it. None for any other, of
/// which [`read_file`] and decoding say more.
pub fn read_utf8(path: &Path, options: &ReadOptions) -> Option<String> {
    let size = path.metadata().ok().filter(|it| it.is_file() && it.len() <= options.max_size)?.len()
        as usize;
    let mut stream = Stream::new(File::open(path).ok()?, Session::new(None, options));
    stream.keep_text(String::with_capacity(size));
    stream.with_size(size).into_whole_utf8(size)
}

/// The fault of a piece that passes the size limit.
pub fn too_large(what: &str, options: &ReadOptions, span: Range<usize>) -> Fault {
    let message = format!("{what} passes the size limit of {} bytes", options.max_size);
    Fault::new(Code::Limit, span, message)
}

pub(crate) fn refuse_forbidden(text: &str, start: usize, version: Version) -> Result<(), Fault> {
    let Some((at, c)) = version.find_forbidden(&text[start..]) else { return Ok(()) };
    let at = start + at;
    let message = format!("XML does not allow the character {}", chars::describe(c));
    Err(Fault::malformed(at..at + c.len_utf8(), message))
}
