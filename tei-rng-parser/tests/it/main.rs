//! The parser through its public API.

mod errors;
mod files;
mod syntax;
