//! `float` and `double`.

use std::cmp::Ordering;
use std::str::FromStr;

/// A floating-point value. Unlike in IEEE 754, `NaN` equals itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Float(f64);

impl Float {
    /// Parses `text`, rounding to the precision of `T`. Too large a number becomes infinite.
    pub(super) fn parse<T: FromStr + Into<f64>>(text: &str) -> Option<Self> {
        // Rust's syntax differs only in how it spells the special values.
        let is_numeral = |byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E');
        if !matches!(text, "INF" | "-INF" | "NaN") && !text.bytes().all(is_numeral) {
            return None;
        }
        text.parse::<T>().ok().map(|number| Self(number.into()))
    }

    /// The same for equal values alone.
    pub(super) fn key(self) -> String {
        format!("{:e}", self.0 + 0.0)
    }

    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        if self.0.is_nan() && other.0.is_nan() {
            Some(Ordering::Equal)
        } else {
            self.0.partial_cmp(&other.0)
        }
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.compare(*other) == Some(Ordering::Equal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn special_values_have_one_spelling() {
        for text in ["inf", "Infinity", "nan", "2e", "e2", "2f", ""] {
            assert_eq!(Float::parse::<f64>(text), None, "{text}");
        }
        let nan = Float::parse::<f64>("NaN").unwrap();
        assert_eq!(nan, nan);
        assert_eq!(nan.compare(Float(0.0)), None);
    }

    #[test]
    fn equality_is_after_rounding() {
        assert_eq!(Float::parse::<f32>("16777217"), Some(Float(16_777_216.0)));
        assert_eq!(Float::parse::<f32>("4e38"), Some(Float(f64::INFINITY)));
        assert_eq!(Float::parse::<f64>("4e38"), Some(Float(4e38)));
    }
}
