//! Compiles RELAX NG, an ODD or a DTD into Rust: structs, readers, writers and a validator.
//!
//! | To | Use |
//! |---|---|
//! | generate a crate or a module | [`Generator`], with a [`Config`] |
//! | ask what a schema says | [`Model`] |
//! | validate without generating | [`Validator`] |
//! | compare two schemas | [`Diff`] |
//!
//! From a build script:
//!
//! ```no_run
//! use tei_codegen::{Generator, Schema};
//!
//! fn main() -> Result<(), tei_codegen::Error> {
//!     Generator::new(Schema::read("letters.rnc")?).build("letters.rs")
//! }
//! ```
//!
//! The crate then depends on `tei-runtime` and has
//! `pub mod letters { include!(concat!(env!("OUT_DIR"), "/letters.rs")); }`.

mod automata;
mod catalogue;
mod checks;
mod config;
mod diff;
mod emit;
mod error;
mod files;
mod generator;
mod manifest;
pub mod model;
mod names;
mod resolve;
mod rules;
mod validator;
mod xsd;

pub use config::Config;
pub use diff::{Change, Diff};
pub use error::Error;
pub use files::{Changes, Files};
pub use generator::Generator;
pub use model::Model;
pub use tei_rng_parser::{Reader, Schema, Warning};
pub use tei_runtime::{ReadError, ReadOptions, Report, Resolver};
pub use validator::Validator;

/// For the `tei` command, which depends on an exact version. Not a public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::checks::{Checks, Extent, Subject};
    pub use crate::rules::export::to_schematron;
    pub use crate::rules::phase::names as phases;
    pub use crate::validator::{compile_grammar, compile_rules};
}
