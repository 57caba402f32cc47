//! Exit statuses, and output that survives a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use tei_types::report::Location;

/// The exit status. The worst of several wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    /// A document is invalid or ill-formed, or schemas differ.
    Found = 1,
    /// The command could not do its work.
    Trouble = 2,
}

/// Ends the command, with a message for standard error.
pub(crate) struct Failure(pub(crate) Status, pub(crate) String);

pub(crate) type Outcome = Result<Status, Failure>;

impl Failure {
    pub(crate) fn trouble(message: impl Display) -> Self {
        Self(Status::Trouble, message.to_string())
    }
}

impl From<tei_codegen::Error> for Failure {
    fn from(error: tei_codegen::Error) -> Self {
        Self::trouble(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::trouble(format!("error: the output cannot be written: {error}"))
    }
}

/// Writes a line to standard error. If that fails, there is nowhere to say so.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Standard output, on which a reader that has left is no error: the exit status still counts.
pub(crate) struct Output(Option<BufWriter<io::Stdout>>);

impl Output {
    pub(crate) fn new() -> Self {
        Self(Some(BufWriter::with_capacity(64 << 10, io::stdout())))
    }

    /// Writes all of `text` and flushes it.
    pub(crate) fn print(text: impl Display) -> io::Result<()> {
        let mut output = Self::new();
        write!(output, "{text}")?;
        output.flush()
    }

    fn unless_closed(
        &mut self,
        write: impl FnOnce(&mut BufWriter<io::Stdout>) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.0.as_mut().map(write) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => self.0 = None,
            Some(result) => return result,
            None => {}
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(Write::flush)
    }
}

/// A problem that displays its own location, after the name of the input if that has no file.
pub(crate) fn placed(name: &str, location: Option<&Location>, problem: impl Display) -> String {
    match location.and_then(Location::file) {
        Some(_) => problem.to_string(),
        None => format!("{name}:{problem}"),
    }
}

/// "1 file", "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
