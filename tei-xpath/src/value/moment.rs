//! Dates and times, to the nanosecond, in the calendar of XML Schema 1.0.

use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

use super::decimal::Decimal;
pub(crate) use crate::calendar::{DAY, SECOND, day_number};
use crate::calendar::{date_of, days_in_month};
use crate::failure::{Result, in_range};
use crate::types::Type;

const MAX_YEAR: i64 = 999_999_999;

/// A value of any of the eight types of date and time. What a type lacks is from 1972-12-31.
#[derive(Clone, Copy)]
pub struct Moment {
    pub(crate) kind: Type,
    /// Since 1970, on the local clock.
    seconds: i64,
    pub(crate) nanos: u32,
    /// In minutes east of Greenwich. Without one, it is compared as if it were there.
    pub(crate) zone: Option<i16>,
}

/// Reads a text from its start.
struct Cursor<'t>(&'t str);

impl<'t> Cursor<'t> {
    fn expect(&mut self, token: &str) -> Option<()> {
        self.0.strip_prefix(token).map(|rest| self.0 = rest)
    }

    fn digits(&mut self) -> &'t str {
        let digits;
        (digits, self.0) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    /// Two digits after a token.
    fn field(&mut self, token: &str, least: i64, most: i64) -> Option<i64> {
        self.expect(token)?;
        let number = Some(self.digits()).filter(|digits| digits.len() == 2)?.parse().ok()?;
        (least..=most).contains(&number).then_some(number)
    }

    fn year(&mut self) -> Option<i64> {
        let (is_negative, digits) = (self.expect("-").is_some(), self.digits());
        let is_padded_right = digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0');
        let year = digits.parse().unwrap_or(i64::MAX).min(2 * MAX_YEAR);
        (is_padded_right && year != 0).then_some(if is_negative { 1 - year } else { year })
    }

    /// The seconds since midnight, and the nanoseconds.
    fn clock(&mut self, token: &str) -> Option<(i64, u32)> {
        let (hour, minute) = (self.field(token, 0, 24)?, self.field(":", 0, 59)?);
        let seconds = hour * 3600 + minute * 60 + self.field(":", 0, 59)?;
        let fraction = match self.expect(".") {
            Some(()) => Some(self.digits()).filter(|digits| !digits.is_empty())?,
            None => "",
        };
        let is_in_day = hour < 24 || seconds == DAY && fraction.bytes().all(|digit| digit == b'0');
        is_in_day.then_some((seconds, nanos_of(fraction)))
    }

    fn zone(&mut self) -> Option<Option<i16>> {
        if matches!(self.0, "" | "Z") {
            return Some((!self.0.is_empty()).then_some(0));
        }
        let (token, sign) = if self.0.starts_with('-') { ("-", -1) } else { ("+", 1) };
        let minutes = self.field(token, 0, 14)? * 60 + self.field(":", 0, 59)?;
        (minutes <= 14 * 60 && self.0.is_empty()).then_some(Some(sign * minutes as i16))
    }
}

/// The digits after a decimal point as nanoseconds.
pub(crate) fn nanos_of(fraction: &str) -> u32 {
    let digits = fraction.bytes().chain([b'0'; 9]).take(9);
    digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}

impl Moment {
    pub(crate) fn now() -> Self {
        let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let (seconds, nanos) = (since.as_secs() as i64, since.subsec_millis() * 1_000_000);
        Self { kind: Type::DateTime, seconds, nanos, zone: Some(0) }
    }

    /// None if the text is no value of this kind.
    pub(crate) fn parse(text: &str, kind: Type) -> Option<Result<Self>> {
        let mut text = Cursor(text);
        let (year, month, day) = match kind {
            Type::Time => (1972, 12, 31),
            Type::GYear => (text.year()?, 1, 1),
            Type::GYearMonth => (text.year()?, text.field("-", 1, 12)?, 1),
            Type::GMonth => (1972, text.field("--", 1, 12)?, 1),
            Type::GMonthDay => (1972, text.field("--", 1, 12)?, text.field("-", 1, 31)?),
            Type::GDay => (1972, 12, text.field("---", 1, 31)?),
            _ => (text.year()?, text.field("-", 1, 12)?, text.field("-", 1, 31)?),
        };
        let (clock, nanos) = match kind {
            Type::Time => text.clock("")?,
            Type::DateTime => text.clock("T")?,
            _ => (0, 0),
        };
        let (seconds, zone) = (day_number(year, month, day) * DAY + clock, text.zone()?);
        let moment = Self { kind, seconds, nanos, zone };
        (day <= days_in_month(year, month)).then(|| moment.plus_nanos(0))
    }

    pub(crate) fn days(self) -> i64 {
        self.seconds.div_euclid(DAY)
    }

    /// The seconds since midnight.
    pub(crate) fn clock(self) -> i64 {
        self.seconds.rem_euclid(DAY)
    }

    /// The year, counted through 0, the month and the day.
    pub(crate) fn civil(self) -> (i64, i64, i64) {
        date_of(self.days()).into()
    }

    /// The year as it is written.
    pub(crate) fn year(self) -> i64 {
        let year = self.civil().0;
        year - i64::from(year <= 0)
    }

    /// The seconds of the minute, with their fraction.
    pub(crate) fn second(self) -> Decimal {
        Decimal::new(i128::from(self.clock() % 60) * SECOND + i128::from(self.nanos), 9)
    }

    /// The nanoseconds since 1970 in Greenwich.
    pub(crate) fn utc(self) -> i128 {
        let seconds = self.seconds - 60 * i64::from(self.zone.unwrap_or(0));
        i128::from(seconds) * SECOND + i128::from(self.nanos)
    }

    /// Without what `kind` does not have.
    pub(crate) fn to(self, kind: Type) -> Self {
        if kind == Type::DateTime {
            return Self { kind, ..self };
        }
        let (year, month, day) = self.civil();
        let days = match kind {
            Type::Time => day_number(1972, 12, 31),
            Type::GYear => day_number(year, 1, 1),
            Type::GYearMonth => day_number(year, month, 1),
            Type::GMonth => day_number(1972, month, 1),
            Type::GMonthDay => day_number(1972, month, day),
            Type::GDay => day_number(1972, 12, day),
            _ => self.days(),
        };
        let (clock, nanos) = if kind == Type::Time { (self.clock(), self.nanos) } else { (0, 0) };
        Self { kind, seconds: days * DAY + clock, nanos, ..self }
    }

    /// This date at a time of day.
    pub(crate) fn at(self, time: Self) -> Self {
        let (seconds, zone) = (self.seconds + time.clock(), self.zone.or(time.zone));
        Self { kind: Type::DateTime, seconds, nanos: time.nanos, zone }
    }

    pub(crate) fn plus_nanos(self, nanos: i128) -> Result<Self> {
        let nanos =
            if self.kind == Type::Time { nanos % (i128::from(DAY) * SECOND) } else { nanos };
        let total = in_range(nanos.checked_add(self.nanos.into()))?;
        let seconds = i128::from(self.seconds) + total.div_euclid(SECOND);
        let seconds =
            in_range(Some(seconds).filter(|it| it.abs() < (MAX_YEAR * 365 * DAY).into()))?;
        Ok(Self { seconds: seconds as i64, nanos: total.rem_euclid(SECOND) as u32, ..self }
            .to(self.kind))
    }

    pub(crate) fn plus_months(self, months: i64) -> Result<Self> {
        let (year, month, day) = self.civil();
        let total = year * 12 + month - 1 + months;
        let (year, month) = (total.div_euclid(12), total.rem_euclid(12) + 1);
        let days = day_number(year, month, day.min(days_in_month(year, month)));
        Self { seconds: days * DAY + self.clock(), ..self }.plus_nanos(0)
    }

    /// The same moment on the clock of another zone. If either has none, the clock stays.
    pub(crate) fn in_zone(self, zone: Option<i16>) -> Result<Self> {
        let minutes = self.zone.zip(zone).map_or(0, |(old, new)| new - old);
        Self { zone, ..self }.plus_nanos(i128::from(minutes) * 60 * SECOND)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((_, month, day), year, clock) = (self.civil(), self.year(), self.clock());
        let year = format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs());
        match self.kind {
            Type::Time => {}
            Type::GYear => f.write_str(&year)?,
            Type::GYearMonth => write!(f, "{year}-{month:02}")?,
            Type::GMonth => write!(f, "--{month:02}")?,
            Type::GMonthDay => write!(f, "--{month:02}-{day:02}")?,
            Type::GDay => write!(f, "---{day:02}")?,
            Type::DateTime => write!(f, "{year}-{month:02}-{day:02}T")?,
            _ => write!(f, "{year}-{month:02}-{day:02}")?,
        }
        if matches!(self.kind, Type::Time | Type::DateTime) {
            let padding = if clock % 60 < 10 { "0" } else { "" };
            write!(f, "{:02}:{:02}:{padding}{}", clock / 3600, clock / 60 % 60, self.second())?;
        }
        match self.zone {
            None => Ok(()),
            Some(0) => f.write_str("Z"),
            Some(zone) => {
                let sign = if zone < 0 { '-' } else { '+' };
                write!(f, "{sign}{:02}:{:02}", zone.abs() / 60, zone.abs() % 60)
            }
        }
    }
}
