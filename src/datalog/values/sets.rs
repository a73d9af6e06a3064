//! The functors on sets.

use super::composites::Composites;
use crate::datalog::lang::{SetFunctor, Value};

impl Composites {
    pub(super) fn on_sets(&self, functor: SetFunctor, operands: &[Value]) -> Value {
        let has = |members: &[Value], value: &Value| members.binary_search(value).is_ok();
        match functor {
            SetFunctor::Literal => self.make_set(operands.to_vec()),
            SetFunctor::Union => {
                self.make_set(operands.iter().flat_map(|&set| self.members(set)).collect())
            }
            SetFunctor::Intersection | SetFunctor::Difference => {
                let keeps_shared = functor == SetFunctor::Intersection;
                self.make_set(self.with_sets([operands[0], operands[1]], |[left, right]| {
                    left.iter().filter(|value| has(right, value) == keeps_shared).copied().collect()
                }))
            }
            SetFunctor::Size => self.with_sets([operands[0]], |[members]| members.len() as Value),
            SetFunctor::Has => {
                self.with_sets([operands[1]], |[members]| has(members, &operands[0]).into())
            }
            SetFunctor::Subset => self.with_sets([operands[0], operands[1]], |[left, right]| {
                (left.len() <= right.len() && left.iter().all(|value| has(right, value))).into()
            }),
            SetFunctor::Members => unreachable!("it has many values, and is never an operand"),
        }
    }
}
