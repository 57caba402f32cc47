//! The compiler through its public API.

mod convert;
mod diff;
mod engine;
mod enum_layout;
mod generator;
mod incorrect;
mod model;
mod notations;
mod odd_projects;
mod random;
mod schematron;
mod shortcuts;
mod standalone;
mod xpath;

use tei_codegen::Schema;

#[track_caller]
fn schema(text: &str) -> Schema {
    Schema::parse(text).unwrap()
}
