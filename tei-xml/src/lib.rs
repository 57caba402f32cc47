//! From bytes to checked XML events: encodings, DTDs, XInclude, and the one resolver of URIs.
//!
//! It knows no schema. The validator, the tree builder and the schema parser are its handlers.
//! A generated crate, such as `tei-types`, re-exports what its users need, so they do not depend on
//! this crate by name.

mod attributes;
mod catalog;
mod code;
mod content;
mod diagnostic;
mod event;
mod fault;
mod files;
mod input;
mod namespaces;
mod options;
mod parser;
mod prolog;
mod read_error;
mod recent;
mod report;
mod resolver;
mod session;
mod stream;
mod suggest;
mod tag;
mod xinclude;

pub use code::Code;
pub use diagnostic::{Diagnostic, Location, Position, Severity};
pub use options::ReadOptions;
pub use read_error::ReadError;
pub use report::Report;
pub use resolver::Resolver;

// The rest is for this workspace's crates, which depend on an exact version. It is no public API.

#[doc(hidden)]
pub mod chars;
#[doc(hidden)]
pub mod decode;
#[doc(hidden)]
pub mod dtd;
#[doc(hidden)]
pub mod lexical;
#[doc(hidden)]
pub mod lines;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod scan;
#[doc(hidden)]
pub mod uri;

#[doc(hidden)]
pub use {
    event::{
        Attribute, Expansion, ExpansionKind, Handler, Markup, MarkupKind, Scope, StartTag, TextRun,
    },
    fault::{Fault, Stopped},
    files::Request,
    input::{parse_bytes, parse_text, read_file, read_utf8, too_large},
    namespaces::{Namespaces, XML_NAMESPACE, XMLNS_NAMESPACE},
    options::Limits,
    prolog::{Dialect, Instruction, declared_version, instructions, root_offset},
    recent::{RecentNames, ShortName},
    reference::without_references,
    session::{Mark, Session},
    stream::{Stream, read_up_to, room_for},
    suggest::nearest,
};
