//! The dates and times of XSD. The crate oxsdatatypes knows the calendar; this puts them on a line.

use std::fmt::Display;
use std::ops::Range;
use std::str::FromStr;

use oxsdatatypes::{Date, DateTime, DayTimeDuration, Decimal, GYear, GYearMonth, Time};

/// The seconds of a day.
pub(crate) const DAY: i64 = 86_400;

/// Moments are counted in seconds from here. XSD places the times of day in this year too.
const ORIGIN: &str = "1972-01-01T00:00:00Z";
const ORIGIN_YEAR: i64 = 1972;

/// A primitive datatype of dates or times.
///
/// The recurring `gMonth`, `gDay` and `gMonthDay` are not among them. They are outside OWL 2, and
/// ontologies use them as loose labels: the W3C's Time Ontology gives a `gMonth` a string as its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Calendar {
    DateTime,
    Date,
    Time,
    YearMonth,
    Year,
}

/// How far apart the values of a calendar lie within one time zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    /// There is a value between any two.
    Dense,
    Day,
    Month,
    Year,
}

impl Calendar {
    pub const ALL: [Self; 5] =
        [Self::DateTime, Self::Date, Self::Time, Self::YearMonth, Self::Year];

    /// Its name in the namespace of XSD.
    pub fn name(self) -> &'static str {
        match self {
            Self::DateTime => "dateTime",
            Self::Date => "date",
            Self::Time => "time",
            Self::YearMonth => "gYearMonth",
            Self::Year => "gYear",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|calendar| calendar.name() == name)
    }

    pub fn step(self) -> Step {
        match self {
            Self::DateTime | Self::Time => Step::Dense,
            Self::Date => Step::Day,
            Self::YearMonth => Step::Month,
            Self::Year => Step::Year,
        }
    }

    /// The seconds within which its values start, if it has no date.
    pub fn span(self) -> Option<Range<i64>> {
        match self {
            Self::DateTime | Self::Date | Self::YearMonth | Self::Year => None,
            Self::Time => Some(0..DAY),
        }
    }

    /// The canonical text of a value. It keeps the time zone: one instant in two zones is two values.
    pub fn canonical(self, text: &str) -> Option<String> {
        fn respelled<T: FromStr + Display>(text: &str) -> Option<String> {
            Some(text.parse::<T>().ok()?.to_string())
        }
        match self {
            Self::DateTime => respelled::<DateTime>(text),
            Self::Date => respelled::<Date>(text),
            Self::Time => respelled::<Time>(text),
            Self::YearMonth => respelled::<GYearMonth>(text),
            Self::Year => respelled::<GYear>(text),
        }
    }

    /// The time at which the value with this canonical text starts.
    pub fn start(self, text: &str) -> Option<DateTime> {
        let (local, zone) = split_zone(text);
        let whole = match self {
            Self::DateTime => local.to_owned(),
            Self::Date => format!("{local}T00:00:00"),
            Self::Time => format!("{ORIGIN_YEAR}-01-01T{local}"),
            Self::YearMonth => format!("{local}-01T00:00:00"),
            Self::Year => format!("{local}-01-01T00:00:00"),
        };
        (whole + zone).parse().ok()
    }

    /// The seconds from the origin to the start of a value. One without a zone is taken in UTC.
    pub(super) fn seconds(self, text: &str) -> Option<Decimal> {
        let start = self.start(text)?;
        let zone = start.timezone_offset().unwrap_or(oxsdatatypes::TimezoneOffset::UTC);
        Some(start.adjust(Some(zone))?.checked_sub(origin())?.as_seconds())
    }
}

impl Step {
    /// The number of the day, the month or the year that a second lies in. `None` for a dense
    /// calendar, and for a second too far off for the calendar.
    pub fn number_at(self, second: i64) -> Option<i64> {
        let moment = || origin().checked_add_day_time_duration(DayTimeDuration::new(second));
        match self {
            Self::Dense => None,
            Self::Day => Some(second.div_euclid(DAY)),
            Self::Month => moment().map(|it| 12 * it.year() + i64::from(it.month())),
            Self::Year => moment().map(DateTime::year),
        }
    }
}

fn origin() -> DateTime {
    static PARSED: std::sync::OnceLock<DateTime> = std::sync::OnceLock::new();
    *PARSED.get_or_init(|| ORIGIN.parse().expect("the origin is a time"))
}

/// A canonical text without its time zone, and that zone, which may be empty.
pub(super) fn split_zone(text: &str) -> (&str, &str) {
    let length = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => "+00:00".len(),
        _ => 0,
    };
    text.split_at(text.len() - length)
}
