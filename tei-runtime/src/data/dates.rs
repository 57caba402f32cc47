//! The parts and the order of dates and times that are kept as text, and are already checked.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use tei_xpath::calendar::{self, DAY, SECOND};

/// The forms that a date may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// Those of XML Schema, in which the year before 1 is -1.
    Xsd,
    /// Also the basic, week and ordinal dates of ISO 8601, its year 0, and its intervals.
    Iso,
}

/// What a date or a time says. Of an interval, its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DateParts {
    /// The year as it is written.
    pub year: Option<i64>,
    /// The month, from 1.
    pub month: Option<u8>,
    /// The day of the month, from 1.
    pub day: Option<u8>,
    /// Its first nanosecond, from 1970 in UTC; none if it is no date or time.
    instant: Option<i128>,
}

impl DateParts {
    /// Reads a value. One that is no date or time has no parts.
    pub fn of(text: &str, notation: Notation) -> Self {
        read(text, notation).unwrap_or_default()
    }
}

/// Orders dates by their first instant, and equal ones by text. Without a zone, they are in UTC.
/// After those with a year come days of the year, days of the month, times, and anything else.
pub fn compare_dates(left: &str, right: &str, notation: Notation) -> Ordering {
    let key = |text| {
        let DateParts { year, month, day, instant } = DateParts::of(text, notation);
        let present = [year.is_some(), month.is_some(), day.is_some(), instant.is_some()];
        (present.iter().take_while(|&&has| !has).count(), instant, text)
    };
    key(left).cmp(&key(right))
}

fn read(mut text: &str, notation: Notation) -> Option<DateParts> {
    if notation == Notation::Iso {
        text = text.split('/').find(|part| !part.starts_with('R'))?;
    }
    let (text, zone) = without_zone(text)?;
    let (date, time) = match text.split_once('T') {
        Some((date, time)) => (date, time_of_day(time)?),
        None if text.contains(':') => ("", time_of_day(text)?),
        None if text.is_empty() => return None,
        None => (text, 0),
    };
    let (parts, days) = day_of(date, notation)?;
    Some(DateParts {
        instant: Some(i128::from(days) * i128::from(DAY) * SECOND + time - zone),
        ..parts
    })
}

fn number(digits: &str, range: RangeInclusive<i64>) -> Option<i64> {
    let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|number| is_number && range.contains(number))
}

/// Splits off the zone, as the nanoseconds by which it is ahead of UTC.
fn without_zone(text: &str) -> Option<(&str, i128)> {
    let Some(sign) = text.rfind(['+', '-']).filter(|&at| at > 0 && !text.ends_with('Z')) else {
        return Some((text.strip_suffix('Z').unwrap_or(text), 0));
    };
    let (rest, zone) = (&text[..sign], &text[sign + 1..]);
    if zone.contains('T') || !(zone.contains(':') || rest.contains(['T', ':'])) {
        return Some((text, 0));
    }
    let offset = time_of_day(zone)?;
    Some((rest, if text[sign..].starts_with('-') { -offset } else { offset }))
}

/// The nanoseconds of `hh:mm:ss.f`, which may lack its colons and its later parts.
fn time_of_day(text: &str) -> Option<i128> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let digits = whole.replace(':', "");
    let units = [3600, 60, 1].get(..digits.len().div_ceil(2))?;
    let mut seconds = 0;
    for (unit, at) in units.iter().zip((0..).step_by(2)) {
        seconds += unit * i128::from(number(digits.get(at..at + 2)?, 0..=60)?);
    }
    let billionths = number(format!("{fraction:0<9}").get(..9)?, 0..=i64::MAX)?;
    Some(seconds * SECOND + i128::from(billionths) * units.last()?)
}

/// The parts of a date, and its first day from 1970.
fn day_of(text: &str, notation: Notation) -> Option<(DateParts, i64)> {
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    let is_iso = notation == Notation::Iso;
    let mut length = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    if is_iso && matches!(length, 7 | 8) && length == text.len() {
        length = 4;
    }
    let (year, rest) = unsigned.split_at(length);
    let year = match length {
        0 if text.is_empty() || text.starts_with("--") => None,
        4.. => Some(sign * number(year, 0..=9_999_999_999)?),
        _ => return None,
    };
    // A missing year is a leap year, so that `--02-29` exists.
    let counted = year.map_or(2000, |year| year + i64::from(year < 0 && !is_iso));
    let (digits, first) = (rest.replace('-', ""), calendar::days_to_month(counted, 1));
    let dated = |days: i64| {
        let [year, month, day] = calendar::date_of(days);
        (
            DateParts {
                year: Some(year),
                month: Some(month as u8),
                day: Some(day as u8),
                instant: None,
            },
            days,
        )
    };
    let (month, day) = match digits.len() {
        3 | 4 if is_iso && digits.starts_with('W') => {
            // The first week has the 4th of January, and 1970 began on a Thursday.
            let first_monday = first + 3 - (first + 3 + 3).rem_euclid(7);
            let monday = first_monday + 7 * (number(digits.get(1..3)?, 1..=53)? - 1);
            return Some(match &digits[3..] {
                "" => (DateParts { year, ..DateParts::default() }, monday),
                weekday => dated(monday + number(weekday, 1..=7)? - 1),
            });
        }
        3 if is_iso => return Some(dated(first + number(&digits, 1..=366)? - 1)),
        0 => (None, None),
        2 if text.starts_with("---") => (None, Some(number(&digits, 1..=31)?)),
        2 => (Some(number(&digits, 1..=12)?), None),
        4 => (Some(number(digits.get(..2)?, 1..=12)?), Some(number(&digits[2..], 1..=31)?)),
        _ => return None,
    };
    let days = calendar::day_number(counted, month.unwrap_or(1), day.unwrap_or(1));
    let (month, day) = (month.map(|month| month as u8), day.map(|day| day as u8));
    Some((DateParts { year, month, day, instant: None }, days))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_rising(notation: Notation, texts: &str) {
        let rising: Vec<_> = texts.split(' ').collect();
        for (at, left) in rising.iter().enumerate() {
            for (other, right) in rising.iter().enumerate() {
                assert_eq!(compare_dates(left, right, notation), at.cmp(&other), "{left} {right}");
            }
        }
    }

    #[test]
    fn order_is_by_time_and_then_by_text() {
        assert_rising(
            Notation::Xsd,
            "-12000 -0100 -0044 -0044-03-15 -0001-12-31 0001 1616+01:00 1616 1616-01 1616-05:00 \
             2000-01-01T12:00:00+05:00 2000-01-01T08:00:00Z 2000-01-01T09:00:00.0001+01:00 \
             2000-01-01T08:00:00.0002 2000-01-01T04:00:00-05:00 12000 \
             --02-29 --05 --05-28 ---03 ---31Z 10:00:00+02:00 09:00:00 soon",
        );
        assert_rising(
            Notation::Iso,
            "-0001 0000 1301/1400 1998-12-27 1999-W01 1999-005 19990106 1999-W01-4 \
             R2/1999-02/P1M 1999-02-01T12+01 1999-02-01T11,5 1999-02-01T1131Z 2000 13 P1Y/1000",
        );
    }

    #[test]
    fn parts_are_as_written() {
        for (text, notation, expected) in [
            ("-0044-03-15", Notation::Xsd, (Some(-44), Some(3), Some(15))),
            ("1999-12-31T23:00:00-05:00", Notation::Xsd, (Some(1999), Some(12), Some(31))),
            ("1616-05:00", Notation::Xsd, (Some(1616), None, None)),
            ("--05-28", Notation::Xsd, (None, Some(5), Some(28))),
            ("---05-05:00", Notation::Xsd, (None, None, Some(5))),
            ("12:00:00", Notation::Xsd, (None, None, None)),
            ("19991231", Notation::Xsd, (Some(19_991_231), None, None)),
            ("19991231", Notation::Iso, (Some(1999), Some(12), Some(31))),
            ("2009-W01-1", Notation::Iso, (Some(2008), Some(12), Some(29))),
            ("1999-W52", Notation::Iso, (Some(1999), None, None)),
            ("2000-060", Notation::Iso, (Some(2000), Some(2), Some(29))),
            ("1301/1400", Notation::Iso, (Some(1301), None, None)),
        ] {
            let DateParts { year, month, day, .. } = DateParts::of(text, notation);
            assert_eq!((year, month, day), expected, "{text}");
        }
    }
}
