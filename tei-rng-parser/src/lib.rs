//! Reads schemas into one syntax tree, with spans and annotations.
//!
//! RELAX NG in either syntax, ODD and DTDs all give the same [`ast`]. Names are resolved to their
//! namespaces and included files are loaded; references are left to `tei-codegen`.
//!
//! ```
//! use tei_rng_parser::Schema;
//!
//! let compact = Schema::parse("element note { text }")?;
//! let xml = Schema::parse(
//!     r#"<element name="note" xmlns="http://relaxng.org/ns/structure/1.0"><text/></element>"#,
//! )?;
//! assert_eq!(compact.pattern(), xml.pattern());
//! assert_eq!(xml.to_compact(), "element note { text }\n");
//!
//! let error = Schema::parse("element note { text, a | b }").unwrap_err();
//! assert_eq!(error.message(), "`,` and `|` cannot be mixed without parentheses");
//! # Ok::<(), tei_rng_parser::Error>(())
//! ```

mod annotations;
pub mod ast;
mod checks;
mod compact;
mod dom;
mod dtd;
mod error;
mod languages;
mod loader;
mod make;
mod odd;
mod overrides;
mod print;
mod reader;
mod rule_files;
mod schema;
mod schematron;
mod source;
mod xml_syntax;

pub use error::{Error, Warning};
pub use print::Printer;
pub use reader::Reader;
pub use schema::Schema;
pub use source::Span;

/// For the compiler and the command, which depend on an exact version. Not a public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::languages::unsupported;
    pub use crate::odd::in_built_in_release;
    pub use crate::print::markup::to_document;
    pub use crate::rule_files::NAMESPACES as SCHEMATRON;
    pub use crate::schema::{file_of, included};
    pub use crate::schematron::undeclared_prefixes;
}
