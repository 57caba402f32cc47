//! `duration` and its partial order.

use std::cmp::Ordering;

use tei_xpath::calendar::{self, CYCLE_DAYS, CYCLE_YEARS};

use super::decimal::Decimal;
use super::scanner::Scanner;

/// The months from whose start the specification measures durations against each other. Between
/// them they begin the longest and the shortest runs of months.
const REFERENCE_MONTHS: [(i64, i64); 4] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)];

/// A `duration`. As in Jing, equality is field by field: `P1Y` is not `P12M`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Duration<'a> {
    /// Never set for a duration of zero.
    negative: bool,
    /// Years, months, days, hours, minutes and seconds.
    fields: [Decimal<'a>; 6],
}

impl<'a> Duration<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let scanner = &mut Scanner::new(text);
        let minus = scanner.eat(b'-');
        scanner.expect(b'P')?;
        let [years, months, days] = b"YMD".map(|unit| field(scanner, unit));
        let [hours, minutes, seconds] =
            if scanner.eat(b'T') { b"HMS".map(|unit| field(scanner, unit)) } else { [None; 3] };
        // Both `P` and `T` need a field after them.
        if !scanner.is_at_end() || text.ends_with(['P', 'T']) {
            return None;
        }
        let fields = [years, months, days, hours, minutes, seconds].map(Option::unwrap_or_default);
        let negative = minus && !fields.iter().all(Decimal::is_zero);
        Some(Self { negative, fields })
    }

    pub(super) fn key(&self) -> String {
        format!("{} {}", self.negative, self.fields.map(|field| field.key()).join(" "))
    }

    /// One duration is shorter than another if it is so from every reference month.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        if self == other {
            return Some(Ordering::Equal);
        }
        if self.negative != other.negative {
            return Some(other.negative.cmp(&self.negative));
        }
        let [first, rest @ ..] =
            REFERENCE_MONTHS.map(|start| self.length_from(start).cmp(&other.length_from(start)));
        let order = if self.negative { first.reverse() } else { first };
        (first.is_ne() && rest.iter().all(|&next| next == first)).then_some(order)
    }

    /// The absolute length when measured from the start of a month: seconds, and their fraction.
    fn length_from(&self, (year, month): (i64, i64)) -> (i128, &'a [u8]) {
        let [years, months, days, hours, minutes, seconds] = self.fields.map(|n| n.clamped());
        let months = years * 12 + months;

        // Whole cycles are equally long wherever they start, and what is left is small.
        let cycle_months = i128::from(CYCLE_YEARS * 12);
        let (cycles, months) = (months / cycle_months, (months % cycle_months) as i64);
        let end = year * 12 + (month - 1) + if self.negative { -months } else { months };
        let days_in_months = calendar::days_to_month(end / 12, end % 12 + 1)
            .abs_diff(calendar::days_to_month(year, month));

        let days = cycles * i128::from(CYCLE_DAYS) + i128::from(days_in_months) + days;
        let seconds = ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
        let [.., written_seconds] = self.fields;
        (seconds, written_seconds.significant_fraction())
    }
}

/// Reads a number followed by `unit`, or nothing at all.
fn field<'a>(scanner: &mut Scanner<'a>, unit: u8) -> Option<Decimal<'a>> {
    let mut ahead = *scanner;
    let number = match unit {
        b'S' => Decimal::scan(&mut ahead)?,
        _ => Decimal::scan_integer(&mut ahead)?,
    };
    ahead.expect(unit)?;
    *scanner = ahead;
    Some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(left: &str, right: &str) -> Option<Ordering> {
        let (left, right) = (Duration::parse(left), Duration::parse(right));
        left.unwrap().compare(&right.unwrap())
    }

    #[test]
    fn fields_come_in_order_and_only_seconds_have_a_fraction() {
        for text in ["P3M", "PT3M", "-P2Y4DT.5S", "PT7.S"] {
            assert!(Duration::parse(text).is_some(), "{text}");
        }
        for text in ["PT", "P3DT", "P3D2M", "P2.5D", "P-3D", "+P3D", "P2W"] {
            assert!(Duration::parse(text).is_none(), "{text}");
        }
    }

    #[test]
    fn months_have_no_fixed_length() {
        assert_eq!(order("P2M", "P58D"), Some(Ordering::Greater));
        assert_eq!(order("P2M", "P60D"), None);
        assert_eq!(order("-P2M", "-P63D"), Some(Ordering::Greater));
        assert_eq!(order("P2D", "PT48H"), None);
        assert_eq!(order("-PT0.0S", "P0D"), Some(Ordering::Equal));
        assert_eq!(order("-PT.25S", "-PT.3S"), Some(Ordering::Greater));
    }

    #[test]
    fn huge_fields_do_not_overflow() {
        let huge = format!("P{0}Y{0}M{0}DT{0}H{0}M{0}S", "9".repeat(80));
        assert_eq!(order(&huge, "P5Y"), Some(Ordering::Greater));
    }
}
