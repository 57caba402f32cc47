//! A compiled schema: its tables, and the pattern algebra that fills and extends them.

mod accepted;
mod automaton;
mod caches;
mod derivative;
mod patterns;
mod query;
mod set;
mod tables;
mod values;

pub(crate) use accepted::Accepted;
pub use automaton::Automaton;
pub use caches::Caches;
pub(crate) use caches::Experience;
pub use patterns::Patterns;
pub use query::Reach;
pub use set::Set;
pub use tables::*;
pub use values::Matcher;
