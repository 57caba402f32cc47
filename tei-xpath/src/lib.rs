//! XPath 2.0 from text to value, for Schematron rules.
//!
//! An expression is compiled to plain tables, which a generator can print. They are evaluated on a
//! compact tree. A value is right, or it is refused with the reason.
//!
//! The parser and the heavy functions are features, so a generated crate builds only what its
//! rules use:
//!
//! | Feature | What it adds |
//! |---|---|
//! | `parser` | compiling expressions, and the three below |
//! | `regex` | `replace`, `tokenize`, and patterns that are computed or too large for a table |
//! | `format` | `format-date`, `format-time`, `format-dateTime`, `format-number` |
//! | `unicode` | `normalize-unicode` |
//!
//! It has no public API: its items are for `tei-runtime` and `tei-codegen`, which depend on an exact
//! version.

#[doc(hidden)]
pub mod calendar;
#[cfg(feature = "parser")]
#[doc(hidden)]
pub mod compile;
mod conditions;
mod evaluate;
mod failure;
mod files;
#[cfg(feature = "format")]
mod format;
mod function;
mod functions;
mod library;
mod lookup;
mod memo;
mod operators;
mod regex;
mod steps;
#[doc(hidden)]
pub mod tables;
mod tree;
mod types;
mod value;

#[cfg(feature = "regex")]
#[doc(hidden)]
pub use regex::Search;
#[doc(hidden)]
pub use {
    evaluate::Evaluator,
    failure::{Cause, Failure},
    files::{Files, Shelf},
    function::Function,
    library::Library,
    memo::{Memo, Spares},
    regex::Regex,
    tree::{Node, NodeId, Paths, Tree, build::TreeBuilder},
    types::Type,
    value::{item::Item, sequence::Value},
};
