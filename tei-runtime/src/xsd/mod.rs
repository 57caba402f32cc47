//! The datatypes of XML Schema 1.0, as RELAX NG uses them.
//!
//! A datatype is a [`Builtin`] restricted by [`Facet`]s. All of it is plain data that a generator
//! can print into a `static`, and checking an ordinary value allocates nothing.
//!
//! The reference is Jing. Where it departs from the specification this module follows, so that both
//! give a document the same verdict; each such place says so.

mod binary;
mod builtin;
mod context;
mod decimal;
mod duration;
mod facet;
mod float;
mod moment;
mod scanner;
mod value;

pub use builtin::Builtin;
pub use context::{AnyContext, Context};
pub use facet::Facet;
pub use tei_xpath::Regex;
