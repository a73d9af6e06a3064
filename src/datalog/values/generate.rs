//! The values of an expression that has many: a range, or the members of a set.

use super::range::Range;
use super::store::Values;
use crate::datalog::lang::{Expr, Fault, Functor, SetFunctor, Value};

pub(in crate::datalog) enum Generated<'a> {
    Numbers(Range<'a>),
    Members(std::vec::IntoIter<Value>),
}

impl Values {
    pub(in crate::datalog) fn generate<Leaf: Copy>(
        &self,
        expr: &Expr<Leaf>,
        value_of: &impl Fn(Leaf) -> Value,
    ) -> Result<Generated<'_>, Fault> {
        let Expr::Apply(Functor::OnSets(..), operands, _) = expr else {
            return self.range(expr, value_of).map(Generated::Numbers);
        };
        let set = self.evaluate(&operands[0], value_of)?;
        Ok(Generated::Members(
            set.map_or(Vec::new(), |set| self.composites.members(set)).into_iter(),
        ))
    }

    /// Whether `value` is among those that [`Self::generate`] gives.
    pub(in crate::datalog) fn generates<Leaf: Copy>(
        &self,
        expr: &Expr<Leaf>,
        value_of: &impl Fn(Leaf) -> Value,
        value: Value,
    ) -> Result<bool, Fault> {
        let Expr::Apply(Functor::OnSets(..), operands, _) = expr else {
            return Ok(self.range(expr, value_of)?.contains(value));
        };
        let set = self.evaluate(&operands[0], value_of)?;
        Ok(set.is_some_and(|set| self.composites.on_sets(SetFunctor::Has, &[value, set]) == 1))
    }
}

impl Iterator for Generated<'_> {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        match self {
            Self::Numbers(numbers) => numbers.next(),
            Self::Members(members) => members.next(),
        }
    }
}
