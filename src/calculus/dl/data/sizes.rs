//! How many texts there are of one length, and how many dates and times between two bounds.

use std::ops::Bound;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::syntax::values::{Calendar, Step, TextKind, ValueKind, Zone};

/// A cell with this many values is as good as infinite.
pub(crate) const MANY: u32 = 1 << 24;
/// Stands for any count that is far above [`MANY`].
const COUNTLESS: u64 = u64::MAX;

/// The characters of XML 1.0, by its productions Char, NameChar and NameStartChar.
const CHARACTERS: u64 = 1_112_033;
const NAME_CHARACTERS: u64 = 971_633;
const NAME_STARTS: u64 = 971_506;
/// The tab, the line feed and the carriage return.
const BREAKS: u64 = 3;
const LETTERS: u64 = 52;
const LETTERS_AND_DIGITS: u64 = 62;

/// How many values of a kind have this length.
pub(super) fn count_texts(kind: ValueKind, length: u64) -> u64 {
    let power = |base: u64| base.saturating_pow(length.min(u64::BITS.into()) as u32);
    let kind = match kind {
        ValueKind::Text(kind) => kind,
        ValueKind::Uri => return power(CHARACTERS),
        _ => return power(256),
    };
    let unbroken = CHARACTERS - BREAKS;
    match (kind, length) {
        // Each text comes in any number of languages.
        (TextKind::WithLanguage, _) => COUNTLESS,
        (TextKind::Token, 0) => 1,
        (_, 0) => 0,
        (TextKind::String, 1 | 2) => power(CHARACTERS) - power(unbroken),
        // These have a space.
        (TextKind::Normalized, 1 | 2) => power(unbroken) - power(unbroken - 1),
        (TextKind::Token, 1) => unbroken - 1 - NAME_CHARACTERS,
        (TextKind::NameToken, 1) => NAME_CHARACTERS - NAME_STARTS,
        // These have a colon.
        (TextKind::Name, 1) => 1,
        (TextKind::Name, 2) => NAME_CHARACTERS + NAME_STARTS - 1,
        (TextKind::NameWithoutColon, 1) => NAME_STARTS - 1 - LETTERS,
        // Letters alone, as in `de`, and from three characters on also with a subtag, as in `x-1`.
        (TextKind::LanguageTag, 1 | 2) => power(LETTERS),
        (TextKind::LanguageTag, 3) => power(LETTERS) + LETTERS * LETTERS_AND_DIGITS,
        (TextKind::LanguageTag, 4) => {
            power(LETTERS) + LETTERS * LETTERS_AND_DIGITS * (LETTERS + LETTERS_AND_DIGITS)
        }
        _ => COUNTLESS,
    }
}

/// Time zones go by minutes, from so many behind UTC to as many ahead.
pub(super) const ZONE_MINUTES: i64 = 14 * 60;

/// How many values of a calendar start between two bounds, which are seconds in UTC.
pub(super) fn count_moments(
    calendar: Calendar,
    zone: Zone,
    low: Bound<&BigRational>,
    high: Bound<&BigRational>,
) -> u64 {
    let reach = if zone == Zone::Present { ZONE_MINUTES } else { 0 };
    let is_point = matches!(low, Bound::Included(_));
    let (first, last) = match calendar.step() {
        // Between any two times there are others, so it only matters which seconds are touched.
        Step::Dense => (second(low, |it| it.floor(), i64::MIN), last_whole(high)),
        _ => (first_whole(low), last_whole(high)),
    };
    let mut total: u64 = 0;
    for minutes in -reach..=reach {
        let mut first = first.saturating_add(60 * minutes);
        let mut last = last.saturating_add(60 * minutes);
        if let Some(span) = calendar.span() {
            first = first.max(span.start);
            last = last.min(span.end - 1);
        } else if low == Bound::Unbounded || high == Bound::Unbounded {
            return COUNTLESS;
        }
        total = total.saturating_add(match calendar.step() {
            _ if first > last => 0,
            Step::Dense if is_point => 1,
            Step::Dense => return COUNTLESS,
            step => match (step.number_at(first.saturating_sub(1)), step.number_at(last)) {
                (Some(before), Some(last)) => last.abs_diff(before),
                _ => COUNTLESS,
            },
        });
    }
    total
}

/// The whole second that `round` makes of a bound, or `otherwise` if there is no bound.
fn second(
    bound: Bound<&BigRational>,
    round: impl Fn(&BigRational) -> BigRational,
    otherwise: i64,
) -> i64 {
    let (Bound::Included(position) | Bound::Excluded(position)) = bound else { return otherwise };
    let beyond = if position.is_negative() { i64::MIN } else { i64::MAX };
    round(position).to_i64().unwrap_or(beyond)
}

fn first_whole(low: Bound<&BigRational>) -> i64 {
    match low {
        Bound::Included(_) => second(low, BigRational::ceil, i64::MIN),
        _ => second(low, |it| it.floor() + BigInt::from(1), i64::MIN),
    }
}

fn last_whole(high: Bound<&BigRational>) -> i64 {
    match high {
        Bound::Included(_) => second(high, BigRational::floor, i64::MAX),
        _ => second(high, |it| it.ceil() - BigInt::from(1), i64::MAX),
    }
}
