//! What the crates that `tei-codegen` generates have in common: the typed tree, a lossless
//! writer, XML Schema datatypes, and a streaming RELAX NG validator.
//!
//! It knows no vocabulary. A generated crate, such as `tei-types`, re-exports everything here that
//! its users need, so they do not depend on this crate by name.

mod data;
mod error;
mod macros;
mod rules;
mod schema;
mod serde_form;
mod tree;
mod validate;
mod write;
mod xsd;

pub use data::InvalidValue;
pub use data::list::List;
pub use error::Error;
pub use tei_xml::{
    Code, Diagnostic, Location, Position, ReadError, ReadOptions, Report, Resolver, Severity,
};
pub use tree::attributes::Attributes;
pub use tree::boxed::Boxed;
pub use tree::children::{ChildNodes, Children, ChildrenOf};
pub use tree::content::{Content, Member, ModelClass};
pub use tree::element::Element;
pub use tree::generic::GenericElement;
pub use tree::ids::IdIndex;
pub use tree::navigator::{AsElement, Navigator, Relatives};
pub use tree::node::{Node, NodeRef};
pub use tree::reflect::{AnyElement, ElementType, Reflect};
pub use tree::stream::Elements;
pub use tree::text::{Comment, EntityReference, ProcessingInstruction, Text};
pub use tree::walk::{Descendants, Walk};
pub use tree::wrap::WrapError;

/// For generated code and the compiler, which depend on an exact version. Not a public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::data::dates::{DateParts, Notation, compare_dates};
    pub use crate::data::list::{items, joined};
    pub use crate::data::numbers::{compare_numbers, from_f64, to_f64, to_u64};
    pub use crate::data::{FromText, ToText, checked, invalid, listed_value};
    pub use crate::rules::{Gatherer, too_large_for_rules};
    #[cfg(feature = "serde")]
    pub use crate::serde_form::exports::*;
    pub use crate::tree::base::Base;
    pub use crate::tree::children::children_of;
    pub use crate::tree::content::{
        Allows, Mixed, Open, clone_element, clone_item, debug_element, equal_elements, member,
        try_member,
    };
    pub use crate::tree::debug::item as debug_item;
    pub use crate::tree::document::{
        Envelope, Origin, descendants, element_by_id, id_index, parse_fragment, resolve, strictly,
        walk, wrap_text,
    };
    pub use crate::tree::field::{Field, Item};
    pub use crate::tree::navigator::navigator;
    pub use crate::tree::reflect::{
        ClassMember, Fields, GENERIC, Layout, MISSING, MISSING_BASE, Parts, PartsMut, Untyped,
        Vocabulary, VocabularyOf, as_member, as_member_mut, blank, create, kind_in, typed,
        typed_mut,
    };
    pub use crate::tree::stream::elements;
    pub use crate::tree::tagged::{
        Places, Tagged, element_of, element_of_mut, into_element, with_element,
    };
    pub use crate::tree::visit::{for_each_mut, try_for_each_mut};
    pub use crate::validate::Validator;
    pub use crate::validate::describe::value as describe_value;
    pub use crate::write::{to_bytes, to_file, to_text};
    pub use crate::{
        __checked as checked_type, __class as class, __content as content,
        __document_serde as document_serde, __element as element, __members as members,
        __values as values,
    };

    /// Compiled schemas.
    pub mod schema {
        pub use crate::schema::*;
    }

    /// What the text of printed tables names.
    pub mod printed {
        pub use std::borrow::Cow::Borrowed;

        pub use tei_xpath::tables::Program;

        pub use crate::rules::Rules;
        pub use crate::schema::Pattern::*;
        pub use crate::schema::*;
        pub use crate::tree::reflect::Vocabulary;
        pub use crate::xsd::{Builtin, Facet, Regex};

        /// The namespace of a name that has none.
        pub const NO_NAMESPACE: Str = Borrowed("");
    }

    /// Compiled Schematron rules. The text of their printed tables needs the variants too.
    pub mod rules {
        pub use std::borrow::Cow::Borrowed;

        pub use tei_xpath::Function::*;
        pub use tei_xpath::tables::{
            Axis::*, Expr::*, Items::*, Kind::*, Match::*, Operator::*, Relation::*,
        };
        pub use tei_xpath::tables::{Expr, ExprId, Program, Rows, Shape, Str, StringId, Test};
        pub use tei_xpath::{Regex, Type};

        pub use crate::rules::{Check, Rule, Rules};
    }

    /// The datatypes of XML Schema.
    pub mod xsd {
        pub use crate::xsd::*;
    }
}
