//! Schematron rules: their compiled form, and what runs it on a document.
//!
//! XPath may look anywhere, so the document is first gathered into a compact tree.

mod fire;
mod gather;
mod tables;

pub use gather::{Gatherer, too_large_for_rules};
pub use tables::{Check, Rule, Rules};
