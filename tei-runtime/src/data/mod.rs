//! Typed attribute values: what the generated datatypes and attribute methods call.

pub(crate) mod dates;
pub(crate) mod list;
pub(crate) mod numbers;

use std::{error, fmt};

use tei_xml::chars;

use crate::schema::{Matcher, PatternId, Patterns, Tables};
use crate::tree::base::Base;
use crate::validate::describe::{self, quoted};
use crate::xsd::{AnyContext, Builtin};

/// The error of parsing a string as a datatype that it does not fit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidValue {
    value: String,
    message: String,
}

impl InvalidValue {
    /// The string that was refused.
    pub fn value(&self) -> &str {
        &self.value
    }
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl error::Error for InvalidValue {}

fn matcher(tables: &Tables) -> Matcher<'_> {
    Matcher { tables, added: &[], context: &AnyContext }
}

/// Says why `value` does not match `pattern`, the pattern of the type `name`.
#[cold]
pub fn invalid(tables: &Tables, pattern: PatternId, name: &str, value: &str) -> InvalidValue {
    let patterns = Patterns::new(tables);
    let help = describe::advice(&patterns, matcher(tables), pattern, value);
    let help = help.map(|help| format!(" ({help})")).unwrap_or_default();
    let message = format!(
        "{} is not a valid `{name}`; expected {}{help}",
        quoted(value),
        describe::value(&patterns, pattern)
    );
    InvalidValue { value: value.to_owned(), message }
}

/// `value` with its white space treated as `like` does, if it matches `pattern`.
pub fn checked(
    tables: &Tables,
    pattern: PatternId,
    like: Builtin,
    value: &str,
) -> Option<Box<str>> {
    let fits = matcher(tables).accepts(pattern, value)
        && value.chars().all(|c| chars::Version::V11.allows(c));
    fits.then(|| like.normalize(value).into())
}

/// The index of the listed value that `value` is.
pub fn listed_value(values: &[&str], value: &str) -> Option<usize> {
    let find = |value: &str| values.iter().position(|listed| *listed == value);
    find(value).or_else(|| find(&Builtin::Token.normalize(value)))
}

/// A type that an attribute's value, or one item of it, is read as.
pub trait FromText<'a>: Sized {
    /// The value, if the text fits the type.
    fn from_text(text: &'a str) -> Option<Self>;
}

/// A type that is written as an attribute's value, or as one item of it.
pub trait ToText {
    /// The value as it is written.
    fn to_text(&self) -> &str;
}

impl<'a> FromText<'a> for &'a str {
    fn from_text(text: &'a str) -> Option<Self> {
        Some(text)
    }
}

impl FromText<'_> for bool {
    fn from_text(text: &str) -> Option<Self> {
        match chars::trim(text) {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }
}

impl FromText<'_> for String {
    fn from_text(text: &str) -> Option<Self> {
        Some(text.to_owned())
    }
}

impl ToText for String {
    fn to_text(&self) -> &str {
        self
    }
}

impl ToText for bool {
    fn to_text(&self) -> &str {
        if *self { "true" } else { "false" }
    }
}

impl Base {
    /// An attribute as a `T`.
    pub fn value<'a, T: FromText<'a>>(&'a self, key: &str) -> Option<T> {
        T::from_text(self.get(key)?)
    }

    /// Sets an attribute to a `T`.
    pub fn set_value(&mut self, key: &str, value: impl ToText) {
        self.set(key, value.to_text());
    }
}
