//! Restrictions on a built-in datatype.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::decimal::Decimal;
use super::value::Value;
use super::{AnyContext, Builtin, Regex};

/// One restriction on a datatype, from a RELAX NG `param`.
///
/// Bounds are written in the syntax of the datatype, with white space collapsed. A facet that does
/// not apply to the datatype admits no value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Facet {
    /// The text matches the [`Regex`] at this index of the schema's table.
    Pattern(u32),
    /// The value has exactly this many characters, list items or bytes.
    Length(u64),
    /// The value has at least this many characters, list items or bytes.
    MinLength(u64),
    /// The value has at most this many characters, list items or bytes.
    MaxLength(u64),
    /// The number has at most this many digits, not counting leading zeros.
    TotalDigits(u64),
    /// The number has at most this many digits after the point.
    FractionDigits(u64),
    /// The value is at least this bound.
    MinInclusive(Cow<'static, str>),
    /// The value is greater than this bound.
    MinExclusive(Cow<'static, str>),
    /// The value is at most this bound.
    MaxInclusive(Cow<'static, str>),
    /// The value is less than this bound.
    MaxExclusive(Cow<'static, str>),
}

impl Facet {
    /// Whether `value`, which `builtin` read from `text`, satisfies the facet.
    pub(super) fn admits(
        &self,
        builtin: Builtin,
        text: &str,
        value: &Value<'_>,
        regexes: &[Regex],
    ) -> bool {
        let count = |found: Option<usize>, limit: &u64| Some((found? as u64).cmp(limit));
        let length = |limit| count(value.length(), limit);
        let bound = |bound| value.compare(&Value::parse(builtin, bound, &AnyContext)?);
        match self {
            Self::Pattern(index) => {
                regexes.get(*index as usize).is_some_and(|regex| regex.is_match(text))
            }
            Self::Length(limit) => length(limit).is_some_and(Ordering::is_eq),
            Self::MinLength(limit) => length(limit).is_some_and(Ordering::is_ge),
            Self::MaxLength(limit) => length(limit).is_some_and(Ordering::is_le),
            Self::TotalDigits(limit) => {
                let digits = value.as_decimal().map(Decimal::total_digits);
                count(digits, limit).is_some_and(Ordering::is_le)
            }
            Self::FractionDigits(limit) => {
                let digits = value.as_decimal().map(Decimal::fraction_digits);
                count(digits, limit).is_some_and(Ordering::is_le)
            }
            Self::MinInclusive(limit) => bound(limit).is_some_and(Ordering::is_ge),
            Self::MinExclusive(limit) => bound(limit).is_some_and(Ordering::is_gt),
            Self::MaxInclusive(limit) => bound(limit).is_some_and(Ordering::is_le),
            Self::MaxExclusive(limit) => bound(limit).is_some_and(Ordering::is_lt),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(builtin: Builtin, facet: Facet, value: &str) -> bool {
        builtin.allows(value, &[facet], &[], &AnyContext)
    }

    #[test]
    fn length_has_the_unit_of_the_datatype() {
        assert!(admits(Builtin::Token, Facet::Length(3), " 𐌰  é "));
        assert!(admits(Builtin::NmTokens, Facet::MaxLength(2), "recto verso"));
        assert!(!admits(Builtin::HexBinary, Facet::MinLength(3), "cafe"));
    }

    #[test]
    fn bounds_exclude_what_is_incomparable() {
        let at_most_one = || Facet::MaxInclusive("1".into());
        assert!(admits(Builtin::Double, at_most_one(), "10e-1"));
        assert!(!admits(Builtin::Double, at_most_one(), "NaN"));
        assert!(!admits(Builtin::Int, Facet::MinExclusive("1".into()), "01"));
    }

    #[test]
    fn a_misplaced_facet_admits_nothing() {
        assert!(!admits(Builtin::Token, Facet::TotalDigits(5), "1"));
        assert!(!admits(Builtin::Token, Facet::Pattern(0), "1"));
    }
}
