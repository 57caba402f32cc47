//! Decimal numbers of any size, kept as the digits they were written with.

use std::cmp::Ordering;

use super::scanner::Scanner;

/// A `decimal`, or an integer of any of the derived types.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Decimal<'a> {
    /// Never set for zero.
    negative: bool,
    /// The digits before the point, without leading zeros.
    whole: &'a [u8],
    /// The digits after the point, as written.
    fraction: &'a [u8],
}

impl<'a> Decimal<'a> {
    /// Numbers beyond this are not told apart by [`Self::clamped`]. It leaves room in an `i128` to
    /// turn that many years into seconds.
    const CLAMP: i128 = 10_i128.pow(30);

    pub(super) fn parse(text: &'a str) -> Option<Self> {
        Self::parse_signed(text, Self::scan)
    }

    pub(super) fn parse_integer(text: &'a str) -> Option<Self> {
        Self::parse_signed(text, Self::scan_integer)
    }

    fn parse_signed(
        text: &'a str,
        scan: impl FnOnce(&mut Scanner<'a>) -> Option<Self>,
    ) -> Option<Self> {
        let mut scanner = Scanner::new(text);
        let negative = scanner.sign();
        let mut number = scan(&mut scanner)?;
        number.negative = negative && !number.is_zero();
        scanner.is_at_end().then_some(number)
    }

    /// Reads an unsigned number with a digit on at least one side of its optional point.
    pub(super) fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        Self::from_digits(scanner.digits(), scanner.fraction())
    }

    /// Reads an unsigned number without a point.
    pub(super) fn scan_integer(scanner: &mut Scanner<'a>) -> Option<Self> {
        Self::from_digits(scanner.digits(), &[])
    }

    fn from_digits(whole: &'a [u8], fraction: &'a [u8]) -> Option<Self> {
        (!whole.is_empty() || !fraction.is_empty()).then(|| Self {
            negative: false,
            whole: without_leading_zeros(whole),
            fraction,
        })
    }

    /// The same for equal values alone.
    pub(super) fn key(&self) -> String {
        let sign: &[u8] = if self.negative { b"-" } else { b"" };
        let all = [sign, self.whole, b".", self.fraction].concat();
        String::from_utf8_lossy(&all).trim_end_matches('0').to_owned()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.whole.is_empty() && self.significant_fraction().is_empty()
    }

    /// The whole part, or ±10³⁰ if it is further from zero than that.
    pub(super) fn clamped(&self) -> i128 {
        let magnitude = self
            .whole
            .iter()
            .fold(0, |sum, digit| (sum * 10 + i128::from(digit - b'0')).min(Self::CLAMP));
        if self.negative { -magnitude } else { magnitude }
    }

    /// The digits after the point without trailing zeros. Such slices sort as their values do.
    pub(super) fn significant_fraction(&self) -> &'a [u8] {
        let last = self.fraction.iter().rposition(|&digit| digit != b'0');
        &self.fraction[..last.map_or(0, |index| index + 1)]
    }

    /// What `totalDigits` limits. Jing counts trailing zeros, though the specification does not.
    pub(super) fn total_digits(&self) -> usize {
        if self.whole.is_empty() {
            without_leading_zeros(self.fraction).len()
        } else {
            self.whole.len() + self.fraction.len()
        }
    }

    /// What `fractionDigits` limits. Here too Jing counts trailing zeros.
    pub(super) fn fraction_digits(&self) -> usize {
        self.fraction.len()
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let magnitude = |n: &Self| (n.whole.len(), n.whole, n.significant_fraction());
        match (self.negative, other.negative) {
            (false, false) => magnitude(self).cmp(&magnitude(other)),
            (true, true) => magnitude(other).cmp(&magnitude(self)),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }
}

impl PartialEq for Decimal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other).is_eq()
    }
}

fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal<'_> {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn order_follows_the_value() {
        let rising = ["-20", "-3.5", "-.05", "-0.0", ".049", "0.5", "7.", "+012"];
        for pair in rising.windows(2) {
            assert!(number(pair[0]).compare(&number(pair[1])).is_lt(), "{pair:?}");
        }
        assert_eq!(number("-0.00"), number("0"));
        assert_eq!(number("02.50"), number("2.5"));
    }

    #[test]
    fn a_number_needs_a_digit_and_nothing_else() {
        for text in ["", "-", ".", "+.", "3e2", "3,5", "٣"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }

    #[test]
    fn trailing_zeros_count_as_digits() {
        assert_eq!(number("003.50").total_digits(), 3);
        assert_eq!(number("0.007").total_digits(), 1);
        assert_eq!(number("3.50").fraction_digits(), 2);
    }
}
