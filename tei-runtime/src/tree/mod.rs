//! Typed documents in memory: what the generated structs and enums are made of.
//!
//! Generated types only say where their fields are ([`reflect`]). Reading, writing, walking,
//! cloning, comparing and printing are written once, here, against that.

pub(crate) mod attributes;
pub(crate) mod base;
pub(crate) mod boxed;
pub(crate) mod builder;
pub(crate) mod children;
pub(crate) mod compare;
pub(crate) mod content;
pub(crate) mod debug;
mod detach;
pub(crate) mod document;
mod edit;
pub(crate) mod element;
pub(crate) mod field;
pub(crate) mod generic;
pub(crate) mod ids;
pub(crate) mod navigator;
pub(crate) mod node;
mod order;
mod placement;
mod ranks;
pub(crate) mod reflect;
mod replace;
pub(crate) mod source;
pub(crate) mod spacing;
mod split;
pub(crate) mod stream;
pub(crate) mod tagged;
pub(crate) mod text;
pub(crate) mod visit;
pub(crate) mod walk;
pub(crate) mod wrap;
