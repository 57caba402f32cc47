//! Compiles the parameters of XSD datatypes into the plain data that the runtime checks against.

mod param;
mod regex;

pub(crate) use param::facet;
pub(crate) use regex::compile_regex;
pub(crate) use regex::{Programs, Search};
