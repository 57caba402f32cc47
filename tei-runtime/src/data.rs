//! Typed attribute values: what the generated datatypes and attribute methods call.

use std::marker::PhantomData;
use std::{error, fmt};

use crate::schema::{Matcher, PatternId, Patterns, Tables};
use crate::tree::base::Base;
use crate::validate::describe::{self, listed, quoted};
use crate::xml::chars;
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
    let complaint = describe::complaint(&Patterns::new(tables), matcher(tables), pattern, value);
    let help = complaint.help.map(|help| format!(" ({help})")).unwrap_or_default();
    let message = format!(
        "{} is not a valid `{name}`; expected {}{help}",
        quoted(value),
        listed(&complaint.expected, "or")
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

/// The number that a non-negative integer stands for, which may be written `-0`.
pub fn to_u64(value: &str) -> Option<u64> {
    value.trim_start_matches('-').parse().ok()
}

/// The number that a decimal, a double or a fraction such as `1/3` stands for.
pub fn to_f64(value: &str) -> Option<f64> {
    match value.split_once('/') {
        Some((numerator, denominator)) => {
            Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)
        }
        None => value.parse().ok(),
    }
}

/// A double as XML Schema writes it.
pub fn from_f64(value: f64) -> String {
    value.to_string().replace("inf", "INF")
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

/// The items of an attribute whose value is a list. An absent attribute has none.
///
/// An item that does not fit the datatype, which only lenient reading lets through, is passed over.
pub struct List<'a, T> {
    rest: &'a str,
    item: PhantomData<fn() -> T>,
}

impl<'a, T: FromText<'a>> Iterator for List<'a, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        std::iter::from_fn(|| chars::next_token(&mut self.rest)).find_map(T::from_text)
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        Self { rest: self.rest, item: PhantomData }
    }
}

impl<T> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(chars::tokens(self.rest)).finish()
    }
}

impl Base {
    /// An attribute as a `T`.
    pub fn value<'a, T: FromText<'a>>(&'a self, key: &str) -> Option<T> {
        T::from_text(self.get(key)?)
    }

    /// An attribute as a list of `T`.
    pub fn list<T>(&self, key: &str) -> List<'_, T> {
        List { rest: self.get(key).unwrap_or_default(), item: PhantomData }
    }

    /// Sets an attribute to a `T`.
    pub fn set_value(&mut self, key: &str, value: impl ToText) {
        self.set(key, value.to_text());
    }

    /// Sets an attribute to a list. No items remove it, unless the schema allows an `empty` list.
    pub fn set_list<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        text: fn(&T) -> &str,
        empty: bool,
    ) {
        let mut value = String::new();
        for item in items {
            value.extend([if value.is_empty() { "" } else { " " }, text(&item)]);
        }
        if value.is_empty() && !empty { self.remove(key) } else { self.set(key, &value) }
    }
}
