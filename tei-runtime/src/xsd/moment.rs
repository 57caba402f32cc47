//! Dates and times: `dateTime` and the seven datatypes that leave out some of its parts.
//!
//! Jing's reading differs from the specification's, and is the one followed here: `24:00:00` is
//! invalid, any minute can have a second 60, time zones run from `-13:00` to `+14:00`, digits beyond
//! milliseconds are ignored, and the instant must fit 64 bits of milliseconds (292 million years).

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use tei_xpath::calendar;

use super::Builtin;
use super::scanner::Scanner;

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

const ZONE_OFFSETS: RangeInclusive<i64> = -13 * HOUR..=14 * HOUR;
/// How far from UTC a time without a zone may turn out to be.
const ZONE_UNCERTAINTY: i64 = 14 * HOUR;
/// Stands in for a missing year. It is a leap year, so that `--02-29` exists.
const ANY_YEAR: i64 = 2000;

/// The first instant of a date or time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Moment {
    /// Milliseconds since 1970, in UTC if there is a zone. They stand still during a leap second.
    millis: i64,
    /// The milliseconds begun of a leap second, or zero.
    leap: i64,
    has_zone: bool,
}

impl Moment {
    /// Parses `text` as `builtin`, which is one of the date and time types.
    pub(super) fn parse(builtin: Builtin, text: &str) -> Option<Self> {
        let scanner = &mut Scanner::new(text);
        let days = days_since_1970(builtin, scanner)?;
        let (time, leap) = match builtin {
            Builtin::DateTime => scanner.expect(b'T').and_then(|()| time_of_day(scanner))?,
            Builtin::Time => time_of_day(scanner)?,
            _ => (0, 0),
        };
        let has_zone = !scanner.is_at_end();
        let offset = if has_zone { zone_offset(scanner)? } else { 0 };
        let millis = i128::from(days) * i128::from(DAY) + i128::from(time - offset);
        scanner.is_at_end().then_some(Self { millis: millis.try_into().ok()?, leap, has_zone })
    }

    pub(super) fn key(self) -> String {
        format!("{} {} {}", self.millis, self.leap, self.has_zone)
    }

    /// Orders two moments. If only one has a zone, the order must hold whichever the other is in.
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        let compare_shifted = |shift: i64| {
            let shifted = i128::from(self.millis) + i128::from(shift);
            (shifted, self.leap).cmp(&(other.millis.into(), other.leap))
        };
        if self.has_zone == other.has_zone {
            return Some(compare_shifted(0));
        }
        let order = compare_shifted(ZONE_UNCERTAINTY);
        (order == compare_shifted(-ZONE_UNCERTAINTY)).then_some(order)
    }
}

/// Reads the parts of a date that `builtin` has.
fn days_since_1970(builtin: Builtin, scanner: &mut Scanner<'_>) -> Option<i64> {
    let year = match builtin {
        Builtin::Time => ANY_YEAR,
        Builtin::GMonthDay | Builtin::GMonth | Builtin::GDay => {
            scanner.expect(b'-').map(|()| ANY_YEAR)?
        }
        _ => year(scanner)?,
    };
    let month = match builtin {
        Builtin::Time | Builtin::GYear => 1,
        Builtin::GDay => scanner.expect(b'-').map(|()| 1)?,
        _ => month_or_day(scanner, 12)?,
    };
    let day = match builtin {
        Builtin::Time | Builtin::GYear | Builtin::GYearMonth | Builtin::GMonth => 1,
        _ => month_or_day(scanner, 31)?,
    };
    (day <= calendar::days_in_month(year, month)).then(|| calendar::day_number(year, month, day))
}

/// Reads a year and makes it astronomical: there is no `0000`, and `-0001` is year 0.
fn year(scanner: &mut Scanner<'_>) -> Option<i64> {
    let before_christ = scanner.eat(b'-');
    let digits = scanner.digits();
    let well_formed = match digits.len() {
        4 => digits != b"0000",
        5..=9 => !digits.starts_with(b"0"),
        _ => false,
    };
    let year = well_formed.then(|| number(digits))?;
    Some(if before_christ { 1 - year } else { year })
}

fn month_or_day(scanner: &mut Scanner<'_>, max: u8) -> Option<i64> {
    scanner.expect(b'-')?;
    scanner.two_digits(max).filter(|&number| number > 0)
}

/// Reads a time as the milliseconds since midnight and the milliseconds begun of a leap second.
fn time_of_day(scanner: &mut Scanner<'_>) -> Option<(i64, i64)> {
    let minute_start = hours_and_minutes(scanner)?;
    scanner.expect(b':')?;
    let seconds = scanner.two_digits(60)?;
    let millis = number(scanner.fraction().iter().chain(b"000").take(3));
    Some(match seconds {
        60 => (minute_start + MINUTE - 1, millis + 1),
        _ => (minute_start + seconds * SECOND + millis, 0),
    })
}

fn zone_offset(scanner: &mut Scanner<'_>) -> Option<i64> {
    let offset = if scanner.eat(b'Z') {
        0
    } else if scanner.eat(b'+') {
        hours_and_minutes(scanner)?
    } else {
        scanner.expect(b'-')?;
        -hours_and_minutes(scanner)?
    };
    ZONE_OFFSETS.contains(&offset).then_some(offset)
}

fn hours_and_minutes(scanner: &mut Scanner<'_>) -> Option<i64> {
    let hours = scanner.two_digits(23)?;
    scanner.expect(b':')?;
    Some(hours * HOUR + scanner.two_digits(59)? * MINUTE)
}

/// The value of a few digits, too few to overflow.
fn number<'a>(digits: impl IntoIterator<Item = &'a u8>) -> i64 {
    let append = |sum, digit: &u8| sum * 10 + i64::from(digit - b'0');
    digits.into_iter().fold(0, append)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(builtin: Builtin, valid: &[&str], invalid: &[&str]) {
        for text in valid {
            assert!(Moment::parse(builtin, text).is_some(), "{text}");
        }
        for text in invalid {
            assert!(Moment::parse(builtin, text).is_none(), "{text}");
        }
    }

    #[test]
    fn years() {
        check(
            Builtin::GYear,
            &["0800", "-0044", "12000", "1616-05:00", "292278994"],
            &["0000", "-0000", "800", "01616", "+1616", "292278995"],
        );
    }

    #[test]
    fn leap_days() {
        check(
            Builtin::Date,
            &["1600-02-29", "-0005-02-29", "1582-10-10"],
            &["2021-02-29", "1700-02-29", "-0004-02-29", "1616-04-31"],
        );
        check(Builtin::GMonthDay, &["--05-28", "--02-29"], &["--02-30"]);
        check(Builtin::GDay, &["---31"], &["---32", "--31"]);
        check(Builtin::GMonth, &["--05"], &["--05--"]);
    }

    #[test]
    fn times_and_zones() {
        check(
            Builtin::Time,
            &["08:15:60", "08:15:00.", "08:15:00+14:00", "08:15:00-13:00"],
            &["24:00:00", "08:15", "08:15:61", "08:15:00-13:01"],
        );
    }

    #[test]
    fn a_missing_zone_blurs_the_order() {
        let order = |left, right| Builtin::Time.compare(left, right);
        assert_eq!(order("10:00:00+02:00", "08:00:00Z"), Some(Ordering::Equal));
        assert_eq!(order("01:00:00", "15:00:00Z"), None);
        assert_eq!(order("01:00:00", "15:00:01Z"), Some(Ordering::Less));
        assert_eq!(order("01:00:60.9", "01:01:00"), Some(Ordering::Less));
    }
}
