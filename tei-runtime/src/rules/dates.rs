//! Dates, times and durations as values. What has no zone is in UTC.

use std::fmt::{self, Write};
use std::time::SystemTime;

use crate::xsd::{Builtin, calendar, instant};

const MINUTE: i64 = 60_000;
const DAY: i64 = 24 * 60 * MINUTE;

/// A `date`, a `time` or a `dateTime`.
#[derive(Clone, Copy)]
pub(super) struct Instant {
    pub(super) kind: Builtin,
    /// Milliseconds since 1970, by the clock of its zone.
    local: i64,
    /// In minutes.
    zone: Option<i16>,
}

impl Instant {
    pub(super) fn parse(kind: Builtin, text: &str) -> Option<Self> {
        let (utc, offset) = instant(kind, text)?;
        let local = utc.checked_add(offset.unwrap_or(0))?;
        Some(Self { kind, local, zone: offset.map(|offset| (offset / MINUTE) as i16) }.to(kind))
    }

    pub(super) fn now() -> Self {
        let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self { kind: Builtin::DateTime, local: elapsed.as_millis() as i64, zone: Some(0) }
    }

    /// Drops the parts that `kind` lacks.
    pub(super) fn to(self, kind: Builtin) -> Self {
        let local = match kind {
            Builtin::Date => self.local.saturating_sub(self.local.rem_euclid(DAY)),
            Builtin::Time => self.local.rem_euclid(DAY),
            _ => self.local,
        };
        Self { kind, local, ..self }
    }

    pub(super) fn utc(self) -> i64 {
        self.local.saturating_sub(i64::from(self.zone.unwrap_or(0)) * MINUTE)
    }

    pub(super) fn later(self, millis: i64) -> Option<Self> {
        Some(Self { local: self.local.checked_add(millis)?, ..self }.to(self.kind))
    }

    /// The year as it is written, the month and the day.
    pub(super) fn date(self) -> [i64; 3] {
        let [year, month, day] = calendar::date_of(self.local.div_euclid(DAY));
        [year - i64::from(year < 1), month, day]
    }
}

fn seconds_text(millis: i64) -> String {
    (millis as f64 / 1000.0).to_string()
}

impl fmt::Display for Instant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.kind != Builtin::Time {
            let [year, month, day] = self.date();
            write!(f, "{}{:04}-{month:02}-{day:02}", if year < 0 { "-" } else { "" }, year.abs())?;
        }
        if self.kind != Builtin::Date {
            let (minutes, millis) =
                (self.local.rem_euclid(DAY) / MINUTE, self.local.rem_euclid(MINUTE));
            let mark = if self.kind == Builtin::Time { "" } else { "T" };
            let zero = if millis < 10_000 { "0" } else { "" };
            write!(
                f,
                "{mark}{:02}:{:02}:{zero}{}",
                minutes / 60,
                minutes % 60,
                seconds_text(millis)
            )?;
        }
        match self.zone {
            None => Ok(()),
            Some(0) => f.write_char('Z'),
            Some(zone) => {
                write!(
                    f,
                    "{}{:02}:{:02}",
                    if zone < 0 { '-' } else { '+' },
                    zone.abs() / 60,
                    zone.abs() % 60
                )
            }
        }
    }
}

/// The milliseconds of a `dayTimeDuration`.
pub(super) fn parse_duration(text: &str) -> Option<i64> {
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    if !Builtin::Duration.accepts(text) || days.contains(['Y', 'M']) {
        return None;
    }
    let fields = days.trim_start_matches(['-', 'P']).split_inclusive('D');
    let mut millis = 0.0;
    for field in fields.chain(time.split_inclusive(['H', 'M', 'S'])) {
        let (number, unit) = field.split_at(field.len() - 1);
        let unit = match unit {
            "D" => DAY,
            "H" => 60 * MINUTE,
            "M" => MINUTE,
            _ => 1000,
        };
        millis += number.parse::<f64>().ok()? * unit as f64;
    }
    whole(if text.starts_with('-') { -millis } else { millis }.round())
}

/// A number without its fraction, if that fits.
pub(super) fn whole(number: f64) -> Option<i64> {
    (number.abs() < i64::MAX as f64).then_some(number as i64)
}

pub(super) fn duration_text(millis: i64) -> String {
    let size = millis.saturating_abs();
    let field =
        |number: i64, unit| if number == 0 { String::new() } else { format!("{number}{unit}") };
    let mut time = field(size % DAY / MINUTE / 60, 'H') + &field(size / MINUTE % 60, 'M');
    if size % MINUTE != 0 || size == 0 {
        time = format!("{time}{}S", seconds_text(size % MINUTE));
    }
    let (sign, mark) = (if millis < 0 { "-" } else { "" }, if time.is_empty() { "" } else { "T" });
    format!("{sign}P{}{mark}{time}", field(size / DAY, 'D'))
}
