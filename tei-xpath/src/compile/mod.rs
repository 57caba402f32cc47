//! Compiles expressions.
//!
//! `read` reads their text into an [`Arena`], `calls` finds their functions, `plan`, `contexts`
//! and `anchors` choose how each is run, and `output` copies what is needed into a
//! [`Program`](crate::tables::Program).

mod anchors;
mod arena;
mod calls;
mod contexts;
mod declare;
mod intern;
mod output;
mod plan;
mod read;
mod scope;
mod signatures;
mod syntax;

pub use arena::Arena;
pub use declare::{Definition, Evaluated};
pub use intern::{Interner, Lists};
pub use scope::{Result, Scope};
