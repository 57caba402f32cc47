//! The regular expressions of XML Schema and of XPath.
//!
//! `parse` reads their syntax, `lower` puts it in the terms of `regex-syntax`, and
//! `regex-automata` builds the machines. One that only says yes or no is copied into a `table`,
//! which runs without either crate.

mod table;

pub use table::Regex;

#[cfg(feature = "regex")]
mod alphabet;
#[cfg(feature = "regex")]
mod blocks;
#[cfg(feature = "regex")]
mod build;
#[cfg(feature = "regex")]
mod charset;
#[cfg(feature = "regex")]
mod lower;
#[cfg(feature = "regex")]
mod merge;
#[cfg(feature = "regex")]
mod parse;
#[cfg(feature = "regex")]
mod search;
#[cfg(all(test, feature = "regex"))]
mod tests;

#[cfg(feature = "regex")]
pub use search::Search;
