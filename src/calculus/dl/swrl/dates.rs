//! The built-ins for dates, times and durations. The crate oxsdatatypes does their arithmetic.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use oxsdatatypes::{Date, DateTime, Duration, Time, TimezoneOffset};

use super::arithmetic::{Number, exact_literal, round, round_to_even};
use crate::syntax::values::{Calendar, DAY, DurationKind, ValueKind, rational};
use crate::syntax::{Family, Literal};

/// The crate keeps so many digits of a second.
const SECOND_DIGITS: i32 = 18;

/// An argument, as far as these built-ins tell them apart.
enum Operand {
    /// A date or a time stands for the time at which it starts.
    Moment(Calendar, DateTime),
    Duration(Duration),
    Number(BigRational),
}

/// What a duration is counted in.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Months,
    Seconds,
}

/// The result, or nothing if the arguments do not fit. `None` if it lies beyond the calendar.
pub(super) fn compute_date(name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
    if let Some(made) = construct(name, arguments) {
        return Some(Vec::from_iter(made.is_understood.then_some(made)));
    }
    // The names are systematic: a verb, the kind of duration, and what it is applied to.
    let unit = if name.contains("YearMonth") { Unit::Months } else { Unit::Seconds };
    let amount = |index: usize| amount(arguments.get(index)?, unit);
    let verb = &name[..name.find(char::is_uppercase).unwrap_or(0)];
    let operands: Option<Vec<Operand>> = arguments.iter().map(|it| Operand::of(it)).collect();
    let total = match (verb, operands.as_deref().unwrap_or_default()) {
        ("add", [Operand::Duration(_), ..]) => (0..arguments.len()).map(amount).sum(),
        ("subtract", [Operand::Duration(_), Operand::Duration(_)]) => {
            amount(0).zip(amount(1)).map(|(a, b)| a - b)
        }
        ("multiply", [Operand::Duration(_), Operand::Number(factor)]) => {
            amount(0).map(|it| it * factor)
        }
        ("divide", [Operand::Duration(_), Operand::Number(divisor)]) if !divisor.is_zero() => {
            amount(0).map(|it| it / divisor)
        }
        ("subtract", &[Operand::Moment(one, end), Operand::Moment(other, start)])
            if one == other =>
        {
            Some(distance(start, end, unit)?)
        }
        ("add" | "subtract", &[Operand::Moment(calendar, start), Operand::Duration(duration)])
            if amount(1).is_some() =>
        {
            let duration = if verb == "add" { duration } else { duration.checked_neg()? };
            let end = start.checked_add_duration(duration)?;
            let text = match calendar {
                Calendar::Date => Date::try_from(end).ok()?.to_string(),
                Calendar::Time => Time::from(end).to_string(),
                _ => end.to_string(),
            };
            return Some(vec![Literal::of_xsd(&text, calendar.name())]);
        }
        _ => None,
    };
    match total {
        Some(total) => duration(&total, unit).filter(|it| it.is_understood).map(|it| vec![it]),
        None => Some(Vec::new()),
    }
}

impl Operand {
    fn of(literal: &Literal) -> Option<Self> {
        Some(match literal.family()? {
            Family::Moment(calendar @ (Calendar::DateTime | Calendar::Date | Calendar::Time)) => {
                Self::Moment(calendar, calendar.start(&literal.text)?)
            }
            Family::Duration => Self::Duration(literal.text.parse().ok()?),
            _ => Self::Number(Number::of(literal)?.to_exact()?),
        })
    }
}

/// The months or the seconds of a duration that has nothing else.
fn amount(literal: &Literal, unit: Unit) -> Option<BigRational> {
    match (literal.kind()?, unit) {
        (ValueKind::Duration(DurationKind::Zero), _)
        | (ValueKind::Duration(DurationKind::Months), Unit::Months)
        | (ValueKind::Duration(DurationKind::Seconds), Unit::Seconds) => literal.position(),
        _ => None,
    }
}

fn duration(amount: &BigRational, unit: Unit) -> Option<Literal> {
    let (amount, form) = match unit {
        Unit::Months => (round(amount), ["P", "M"]),
        Unit::Seconds => (round_to_even(amount, SECOND_DIGITS)?, ["PT", "S"]),
    };
    let sign = if amount.is_negative() { "-" } else { "" };
    let text = [sign, form[0], &exact_literal(&amount.abs()).text, form[1]].concat();
    Some(Literal::of_xsd(&text, "duration"))
}

/// The seconds, or the whole months, from one time to another. One without a zone is in UTC.
fn distance(start: DateTime, end: DateTime, unit: Unit) -> Option<BigRational> {
    let zone = start.timezone_offset().unwrap_or(TimezoneOffset::UTC);
    let start = start.adjust(Some(zone))?;
    let end =
        end.adjust(end.timezone_offset().or(Some(TimezoneOffset::UTC)))?.adjust(Some(zone))?;
    if unit == Unit::Seconds {
        return rational(&end.checked_sub(start)?.as_seconds().to_string());
    }
    let months = |it: DateTime| 12 * it.year() + i64::from(it.month());
    let within_month = |it: DateTime| (it.day(), it.hour(), it.minute(), it.second());
    let mut count = months(end) - months(start);
    if count > 0 && within_month(end) < within_month(start) {
        count -= 1;
    } else if count < 0 && within_month(end) > within_month(start) {
        count += 1;
    }
    Some(BigInt::from(count).into())
}

/// What a constructor makes of its components, which may be no value. A time zone may come last.
fn construct(name: &str, components: &[&Literal]) -> Option<Literal> {
    let texts: Vec<&str> = components.iter().map(|it| &*it.text).collect();
    let date = |year: &str, month: &str, day: &str| {
        let (sign, digits) = year.split_at(usize::from(year.starts_with('-')));
        format!("{sign}{digits:0>4}-{month:0>2}-{day:0>2}")
    };
    let time = |hour: &str, minute: &str, second: &str| {
        let (whole, fraction) = second.split_at(second.find('.').unwrap_or(second.len()));
        format!("{hour:0>2}:{minute:0>2}:{whole:0>2}{fraction}")
    };
    let weighted = |weights: &[i64]| {
        let terms = components.iter().zip(weights);
        terms
            .map(|(it, &weight)| Some(Number::of(it)?.to_exact()? * BigInt::from(weight)))
            .sum::<Option<BigRational>>()
    };
    let text = match (name, &texts[..]) {
        ("date", [year, month, day, zone @ ..]) => date(year, month, day) + &zone.concat(),
        ("time", [hour, minute, second, zone @ ..]) => time(hour, minute, second) + &zone.concat(),
        ("dateTime", [year, month, day, hour, minute, second, zone @ ..]) => {
            format!("{}T{}{}", date(year, month, day), time(hour, minute, second), zone.concat())
        }
        ("yearMonthDuration", [_, _]) => return duration(&weighted(&[12, 1])?, Unit::Months),
        ("dayTimeDuration", [_, _, _, _]) => {
            return duration(&weighted(&[DAY, 3600, 60, 1])?, Unit::Seconds);
        }
        _ => return None,
    };
    Some(Literal::of_xsd(&text, name))
}

/// The component with this index of a value that the constructor `name` makes.
pub(crate) fn component(name: &str, value: &Literal, index: usize) -> Option<Literal> {
    let (numbers, zone) = match (name, Operand::of(value)?) {
        (_, Operand::Moment(calendar, it)) if calendar.name() == name => {
            let date = [it.year(), it.month().into(), it.day().into()].map(|it| it.to_string());
            let time = [it.hour().into(), it.minute().into(), it.second()].map(|it| it.to_string());
            let numbers = match calendar {
                Calendar::Date => date.to_vec(),
                Calendar::Time => time.to_vec(),
                _ => [date, time].concat(),
            };
            (numbers, Some(it.timezone_offset().map_or(String::new(), |zone| zone.to_string())))
        }
        ("yearMonthDuration", Operand::Duration(it)) if amount(value, Unit::Months).is_some() => {
            (vec![it.years().to_string(), it.months().to_string()], None)
        }
        ("dayTimeDuration", Operand::Duration(it)) if amount(value, Unit::Seconds).is_some() => {
            let all = [it.days().into(), it.hours().into(), it.minutes().into(), it.seconds()];
            (all.map(|it| it.to_string()).into(), None)
        }
        _ => return None,
    };
    let numbers = numbers.iter().map(|it| Literal::of_xsd(it, "decimal"));
    numbers.chain(zone.map(|it| Literal::of_xsd(&it, "string"))).nth(index)
}

/// Whether a value has these components. The time zone may be left out.
pub(super) fn has_components(name: &str, value: &Literal, components: &[&Literal]) -> bool {
    let is_whole = component(name, value, components.len()).is_none_or(|next| next.is_plain());
    is_whole
        && (0..)
            .zip(components)
            .all(|(index, &it)| component(name, value, index).as_ref() == Some(it))
}
