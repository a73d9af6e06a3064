//! The functors on sets.

use super::composites::Composites;
use crate::datalog::lang::{SetFunctor, Value};

/// Both lists are sorted. Long stretches that they share are compared in one go.
fn is_subset(mut part: &[Value], mut whole: &[Value]) -> bool {
    const STRETCH: usize = 32;
    while let Some(first) = part.first() {
        let Ok(start) = whole.binary_search(first) else { return false };
        whole = &whole[start..];
        if whole.len() < part.len() {
            return false;
        }
        let stretches = part.chunks_exact(STRETCH).zip(whole.chunks_exact(STRETCH));
        let shared = STRETCH * stretches.take_while(|(one, other)| one == other).count();
        let rest = part[shared..].iter().zip(&whole[shared..]);
        let shared = shared + rest.take_while(|(one, other)| one == other).count();
        part = &part[shared..];
        whole = &whole[shared..];
    }
    true
}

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
                self.make_set(self.with_sets(
                    [operands[0], operands[1]],
                    |[mut left, mut right]| {
                        if keeps_shared && right.len() < left.len() {
                            std::mem::swap(&mut left, &mut right);
                        }
                        left.iter()
                            .filter(|value| has(right, value) == keeps_shared)
                            .copied()
                            .collect()
                    },
                ))
            }
            SetFunctor::Size => self.with_sets([operands[0]], |[members]| members.len() as Value),
            SetFunctor::Has => {
                self.with_sets([operands[1]], |[members]| has(members, &operands[0]).into())
            }
            SetFunctor::Subset => self.with_sets([operands[0], operands[1]], |[left, right]| {
                is_subset(left, right).into()
            }),
            SetFunctor::Members => unreachable!("it has many values, and is never an operand"),
        }
    }
}
