//! Solves a few inequalities in natural numbers, by the dual simplex method with branch and bound.
//!
//! It computes with exact fractions, since "no solution" becomes part of a proof.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Allowance, Exhausted};
use crate::base::grow_stack;

/// What one operation on fractions costs, in the search's units of work.
const FRACTION_WORK: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    AtLeast,
    AtMost,
}

/// The sum of some variables, compared with a limit.
pub(super) struct Inequality {
    pub terms: Vec<usize>,
    pub side: Side,
    pub limit: i64,
}

/// A value for each variable, if there are any that fit.
pub(super) fn solve(
    variables: usize,
    inequalities: &mut Vec<Inequality>,
    allowance: &mut Allowance,
) -> Result<Option<Vec<i64>>, Exhausted> {
    let Some(values) = solve_in_fractions(variables, inequalities, allowance)? else {
        return Ok(None);
    };
    let floor = |value: &BigRational| value.to_integer().to_i64().ok_or(Exhausted);
    let Some(variable) = values.iter().position(|value| !value.is_integer()) else {
        return values.iter().map(floor).collect::<Result<_, _>>().map(Some);
    };
    let below = floor(&values[variable])?;
    for (side, limit) in [(Side::AtLeast, below + 1), (Side::AtMost, below)] {
        inequalities.push(Inequality { terms: vec![variable], side, limit });
        let solution = grow_stack(|| solve(variables, inequalities, allowance));
        inequalities.pop();
        if let Some(values) = solution? {
            return Ok(Some(values));
        }
    }
    Ok(None)
}

/// That the variable `basic`, plus each other one times its factor, equals `value`.
struct Equation {
    basic: usize,
    factors: Vec<BigRational>,
    value: BigRational,
}

/// Each inequality gets a further variable for its slack. The least indexes are taken at each step,
/// which is Bland's rule against cycles.
fn solve_in_fractions(
    variables: usize,
    inequalities: &[Inequality],
    allowance: &mut Allowance,
) -> Result<Option<Vec<BigRational>>, Exhausted> {
    let width = variables + inequalities.len();
    let table_work = FRACTION_WORK * width * inequalities.len();
    allowance.spend(table_work)?;
    let mut equations = Vec::new();
    for (basic, Inequality { terms, side, limit }) in (variables..).zip(inequalities) {
        let sign = if *side == Side::AtMost { BigRational::one() } else { -BigRational::one() };
        let mut factors = vec![BigRational::zero(); width];
        for &term in terms {
            factors[term] = sign.clone();
        }
        factors[basic] = BigRational::one();
        let value = sign * BigRational::from_integer((*limit).into());
        equations.push(Equation { basic, factors, value });
    }
    loop {
        let violated = (0..equations.len()).filter(|&it| equations[it].value.is_negative());
        let Some(row) = violated.min_by_key(|&it| equations[it].basic) else { break };
        let Some(column) = equations[row].factors.iter().position(Signed::is_negative) else {
            return Ok(None);
        };
        allowance.spend(table_work)?;
        pivot(&mut equations, row, column);
    }
    let mut values = vec![BigRational::zero(); width];
    for equation in equations {
        values[equation.basic] = equation.value;
    }
    values.truncate(variables);
    Ok(Some(values))
}

/// Solves one equation for a variable, and takes that out of the others.
fn pivot(equations: &mut Vec<Equation>, row: usize, variable: usize) {
    let mut solved = equations.swap_remove(row);
    let divisor = solved.factors[variable].clone();
    for number in solved.factors.iter_mut().chain([&mut solved.value]) {
        *number /= &divisor;
    }
    solved.basic = variable;
    for equation in equations.iter_mut().filter(|it| !it.factors[variable].is_zero()) {
        let multiple = equation.factors[variable].clone();
        for (factor, other) in equation.factors.iter_mut().zip(&solved.factors) {
            if !other.is_zero() {
                *factor -= other * &multiple;
            }
        }
        equation.value -= &solved.value * &multiple;
    }
    equations.push(solved);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_trying_all_small_values() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut inequalities: Vec<Inequality> = (0..6)
                .map(|_| Inequality {
                    terms: (0..3).filter(|_| random.bool()).collect(),
                    side: if random.bool() { Side::AtLeast } else { Side::AtMost },
                    limit: random.i64(0..6),
                })
                .collect();
            let found = solve(3, &mut inequalities, &mut Allowance(usize::MAX)).unwrap();
            let fits = |values: &[i64]| {
                inequalities.iter().all(|it| {
                    let sum: i64 = it.terms.iter().map(|&term| values[term]).sum();
                    if it.side == Side::AtLeast { sum >= it.limit } else { sum <= it.limit }
                })
            };
            let exists = (0..216).any(|it| fits(&[it % 6, it / 6 % 6, it / 36]));
            assert_eq!(found.is_some(), exists);
            assert!(found.is_none_or(|values| fits(&values)));
        }
    }

    #[test]
    fn a_solution_in_halves_is_none() {
        let pairs = [vec![0, 1], vec![1, 2], vec![0, 2]];
        let limit = 1_000_000_001;
        let both_sides = |terms: Vec<usize>| {
            [Side::AtLeast, Side::AtMost].map(|side| Inequality {
                terms: terms.clone(),
                side,
                limit,
            })
        };
        let mut inequalities = pairs.into_iter().flat_map(both_sides).collect();
        assert_eq!(solve(3, &mut inequalities, &mut Allowance(100_000)).unwrap(), None);
    }
}
