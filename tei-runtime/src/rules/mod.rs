//! Schematron rules: their compiled form, and what runs it on a document.
//!
//! XPath may look anywhere, so the document is first gathered into a compact [`tree`]. The compiler
//! has parsed the expressions and chosen how to run them; nothing here reads XPath.

mod atoms;
mod axes;
mod cast;
mod dates;
mod evaluate;
mod functions;
mod lookup;
mod regex;
mod run;
mod strings;
mod tables;
mod tree;
mod value;

pub(crate) use run::Checker;
pub use tables::*;
