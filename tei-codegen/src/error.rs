//! Why generating failed.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why a schema could not be compiled, or its code not be written.
#[non_exhaustive]
pub enum Error {
    /// The schema is incorrect, or cannot be read.
    Schema(tei_rng_parser::Error),
    /// The configuration is incorrect, or does not fit the schema. The text has the position.
    Config(String),
    /// A file cannot be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the operating system said.
        source: io::Error,
    },
    /// A file that was not generated is in the way. Nothing was written.
    NotGenerated(PathBuf),
    /// The generator made something that is not Rust, which is a bug in it.
    Internal(String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }
}

impl From<tei_rng_parser::Error> for Error {
    fn from(error: tei_rng_parser::Error) -> Self {
        Self::Schema(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Schema(error) => error.fmt(f),
            Self::Config(message) => f.write_str(message),
            Self::Io { path, source } => write!(f, "{}: error: {source}", path.display()),
            Self::NotGenerated(path) => write!(
                f,
                "{}: error: this file was not generated, so it is not overwritten",
                path.display()
            ),
            Self::Internal(message) => {
                write!(f, "error: the generator made code that is not Rust: {message}")
            }
        }
    }
}

/// The same text as `Display`, because this is what `?` in `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
