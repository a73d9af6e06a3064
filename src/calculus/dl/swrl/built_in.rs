//! Evaluates SWRL's built-ins, which take their meaning from XPath's functions.
//!
//! A built-in does not hold of arguments of the wrong type. But nothing is known about a value
//! whose datatype is not understood, so the answer for that is unknown.

use std::cmp::Ordering;

use oxsdatatypes::Duration;
use rustc_hash::FxHashMap;

use super::arithmetic::{Number, calculate};
use super::dates::{component, compute_date, has_components};
use super::steps::Operation;
use super::text::Texts;
use crate::calculus::dl::data::{Cells, Share};
use crate::syntax::swrl::BuiltInKind;
use crate::syntax::values::Calendar;
use crate::syntax::{ConceptId, Family, Literal, Terms};

/// A longer text could let a rule that doubles one fill the memory.
const MAX_LENGTH: usize = 100_000;

/// Each of its methods gives `None` if the answer is unknown.
#[derive(Default)]
pub(crate) struct Evaluator {
    texts: Texts,
}

/// How much of a literal lies in a data range. `definitions` has those of the defined datatypes.
pub(crate) fn share_of_range(
    terms: &Terms,
    definitions: &FxHashMap<ConceptId, ConceptId>,
    range: ConceptId,
    literal: ConceptId,
) -> Option<Share> {
    let mut cells = Cells::new(terms, &[range, literal], definitions);
    let cell = cells.of(literal)?.possible[0];
    Some(cells.of(range)?.share(cell))
}

impl Evaluator {
    /// The results of an operation that needs only literals. A test that holds gives its first argument.
    pub fn apply(&mut self, operation: &Operation, arguments: &[&Literal]) -> Option<Vec<Literal>> {
        match operation {
            Operation::Test(name) => {
                let holds = self.test(name, arguments[0], &arguments[1..])?;
                Some(Vec::from_iter(holds.then(|| arguments[0].clone())))
            }
            Operation::Compute(name) => self.compute(name, arguments),
            Operation::Component(name, index) if arguments[0].is_understood => {
                Some(Vec::from_iter(component(name, arguments[0], *index)))
            }
            Operation::Component(..) | Operation::InRange(_) | Operation::HasValue(_) => None,
        }
    }

    /// Whether a built-in holds of its first argument and the rest.
    fn test(&mut self, name: &str, first: &Literal, rest: &[&Literal]) -> Option<bool> {
        let accepts: fn(Ordering) -> bool = match (name, BuiltInKind::of(name)?) {
            ("equal", _) => Ordering::is_eq,
            ("notEqual", _) => Ordering::is_ne,
            ("lessThan", _) => Ordering::is_lt,
            ("lessThanOrEqual", _) => Ordering::is_le,
            ("greaterThan", _) => Ordering::is_gt,
            ("greaterThanOrEqual", _) => Ordering::is_ge,
            (_, BuiltInKind::Test) => return self.texts.test(name, first, rest),
            _ if !first.is_understood => return None,
            (_, BuiltInKind::Constructor) if has_components(name, first, rest) => {
                return Some(true);
            }
            _ => {
                let results = self.compute(name, rest)?;
                return Some(results.iter().any(|it| order(first, it) == Some(Ordering::Equal)));
            }
        };
        let &[second] = rest else { return Some(false) };
        let is_known = first == second || (first.is_understood && second.is_understood);
        is_known.then(|| order(first, second).map_or(name == "notEqual", accepts))
    }

    /// The values of the first argument for which a built-in holds, given the others.
    fn compute(&mut self, name: &str, arguments: &[&Literal]) -> Option<Vec<Literal>> {
        if arguments.iter().any(|it| !it.is_understood) && name != "equal" {
            return None;
        }
        let is_about_dates = ["Duration", "Date", "Time"].iter().any(|word| name.contains(word))
            || BuiltInKind::of(name) == Some(BuiltInKind::Constructor);
        let results = match (name, arguments) {
            ("equal", &[value]) => vec![value.clone()],
            ("booleanNot", &[value]) if value.family() == Some(Family::Boolean) => {
                vec![Literal::of_xsd(&(value.text == "false").to_string(), "boolean")]
            }
            _ if is_about_dates => compute_date(name, arguments)?,
            _ => match calculate(name, arguments)? {
                numbers if !numbers.is_empty() => numbers,
                _ => self.texts.compute(name, arguments)?,
            },
        };
        results.iter().all(|it| it.text.len() <= MAX_LENGTH && !it.is_too_long()).then_some(results)
    }
}

/// How two values lie to each other, if they have an order.
fn order(left: &Literal, right: &Literal) -> Option<Ordering> {
    if let Some((left, right)) = Number::of(left).zip(Number::of(right)) {
        return left.compare(&right);
    } else if left == right {
        return Some(Ordering::Equal);
    }
    let is_dated = |calendar| matches!(calendar, Calendar::Date | Calendar::DateTime);
    match (left.family()?, right.family()?) {
        // A date is the time at which it starts, and a time without a zone is taken to be in UTC.
        (Family::Moment(one), Family::Moment(other))
            if one == other || (is_dated(one) && is_dated(other)) =>
        {
            left.position().partial_cmp(&right.position())
        }
        (Family::Boolean, Family::Boolean) => left.position().partial_cmp(&right.position()),
        (Family::Duration, Family::Duration) => {
            left.text.parse::<Duration>().ok()?.partial_cmp(&right.text.parse::<Duration>().ok()?)
        }
        (Family::Text | Family::Uri, Family::Text | Family::Uri)
            if left.language == right.language =>
        {
            Some(left.text.cmp(&right.text))
        }
        _ => None,
    }
}
