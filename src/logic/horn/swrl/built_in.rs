//! Evaluates SWRL's built-ins, which take their meaning from XPath's functions.
//!
//! A built-in does not hold of arguments of the wrong type. But nothing is known about a value
//! whose datatype is outside OWL 2, so the answer for that is unknown.

use std::cmp::Ordering;

use super::arithmetic::{Number, calculate};
use super::text::{compute_text, test_text};
use crate::syntax::swrl::BuiltInKind;
use crate::syntax::vocabulary::XSD;
use crate::syntax::{Family, Literal};

/// A longer text could let a rule that doubles one fill the memory.
const MAX_LENGTH: usize = 100_000;

/// The values of the first argument for which a built-in holds, or `None` if they are unknown.
/// Only `first` is tried if it is given.
pub(in crate::logic::horn) fn evaluate(
    name: &str,
    first: Option<&Literal>,
    rest: &[&Literal],
) -> Option<Vec<Literal>> {
    let Some(first) = first else { return compute(name, rest) };
    let holds = match BuiltInKind::of(name)? {
        BuiltInKind::Test => test(name, first, rest)?,
        BuiltInKind::Function if !first.is_understood => return None,
        BuiltInKind::Function => {
            compute(name, rest)?.iter().any(|it| test("equal", first, &[it]) == Some(true))
        }
    };
    Some(holds.then(|| first.clone()).into_iter().collect())
}

fn compute(name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
    if arguments.iter().any(|it| !it.is_understood) && name != "equal" {
        return None;
    }
    let results = match (name, arguments) {
        ("equal", &[value]) => vec![value.clone()],
        ("booleanNot", &[value]) if family(value) == Some(Family::Boolean) => {
            let negation = (value.text == "false").to_string();
            vec![Literal::new(&negation, &value.datatype, "")]
        }
        _ => match calculate(name, arguments)? {
            Some(number) => vec![number],
            None => compute_text(name, arguments)?,
        },
    };
    results.iter().all(|it| it.text.len() <= MAX_LENGTH && !it.is_too_long()).then_some(results)
}

fn test(name: &str, left: &Literal, rest: &[&Literal]) -> Option<bool> {
    let accepts: fn(Ordering) -> bool = match name {
        "equal" => Ordering::is_eq,
        "notEqual" => Ordering::is_ne,
        "lessThan" => Ordering::is_lt,
        "lessThanOrEqual" => Ordering::is_le,
        "greaterThan" => Ordering::is_gt,
        "greaterThanOrEqual" => Ordering::is_ge,
        _ => return test_text(name, left, rest),
    };
    let &[right] = rest else { return Some(false) };
    Some(order(left, right)?.map_or(name == "notEqual", accepts))
}

fn family(literal: &Literal) -> Option<Family> {
    literal.space().map(|space| space.family)
}

/// `None` if the order is unknown, and `Some(None)` if the values have none.
fn order(left: &Literal, right: &Literal) -> Option<Option<Ordering>> {
    if let Some((left, right)) = Number::of(left).zip(Number::of(right)) {
        return Some(left.compare(&right));
    } else if left == right {
        return Some(Some(Ordering::Equal));
    }
    let (left, right) = (as_instant(left), as_instant(right));
    Some(match (family(&left)?, family(&right)?) {
        // A time without a zone is taken to be in UTC.
        (Family::Instant, Family::Instant) | (Family::Boolean, Family::Boolean) => {
            left.position().partial_cmp(&right.position())
        }
        (Family::Text, Family::Text) | (Family::Uri, Family::Uri)
            if left.language == right.language =>
        {
            Some(left.text.cmp(&right.text))
        }
        _ => None,
    })
}

/// An `xsd:date` as the time at which it starts. Any other literal stays as it is.
fn as_instant(literal: &Literal) -> Literal {
    match literal.text.split_at_checked("2000-01-01".len()) {
        Some((day, zone)) if literal.datatype.strip_prefix(XSD) == Some("date") => {
            Literal::new(&format!("{day}T00:00:00{zone}"), &format!("{XSD}dateTime"), "")
        }
        _ => literal.clone(),
    }
}
