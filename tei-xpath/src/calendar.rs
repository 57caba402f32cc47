//! The proleptic Gregorian calendar, with astronomical years: year 0 is 1 BC.

/// The nanoseconds in a second.
pub const SECOND: i128 = 1_000_000_000;
/// The seconds in a day.
pub const DAY: i64 = 86_400;
/// The calendar repeats after this many years.
pub const CYCLE_YEARS: i64 = 400;
/// The days in [`CYCLE_YEARS`].
pub const CYCLE_DAYS: i64 = 146_097;

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

/// The length of `month`, which counts from 1.
pub fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(is_leap(year)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The days from the start of 1970 to the first of `month`.
pub fn days_to_month(year: i64, month: i64) -> i64 {
    let leap_days_before = |year: i64| {
        let last = year - 1;
        last.div_euclid(4) - last.div_euclid(100) + last.div_euclid(400)
    };
    let to_year = (year - 1970) * 365 + leap_days_before(year) - leap_days_before(1970);
    let within_year: i64 = (1..month).map(|past| days_in_month(year, past)).sum();
    to_year + within_year
}

/// The days from the start of 1970 to a date.
pub fn day_number(year: i64, month: i64, day: i64) -> i64 {
    days_to_month(year, month) + day - 1
}

/// The year, month and day that lie a number of days after the start of 1970.
pub fn date_of(days: i64) -> [i64; 3] {
    let mut year = 1971 + (days * CYCLE_YEARS).div_euclid(CYCLE_DAYS);
    while days_to_month(year, 1) > days {
        year -= 1;
    }
    let month = (1..=12).rfind(|&month| days_to_month(year, month) <= days).unwrap_or(1);
    [year, month, days - days_to_month(year, month) + 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_counted_from_1970() {
        assert_eq!(days_to_month(1970, 1), 0);
        assert_eq!(days_to_month(1972, 3), 790);
        assert_eq!([-1, 789].map(date_of), [[1969, 12, 31], [1972, 2, 29]]);
        assert_eq!(days_to_month(200, 7) - days_to_month(-200, 7), CYCLE_DAYS);
    }
}
