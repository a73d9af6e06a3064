//! Finds the matches of a rule's body when some of its variables are bound, one at a time.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::fact::{Binding, Fact};
use crate::datalog::database::Database;
use crate::datalog::lang::{Aggregate, Argument, Atom, Expr, Literal, Rule, Test, Value};
use crate::datalog::values::Total;

type Visit<'a> = &'a mut dyn FnMut(&Binding) -> ControlFlow<()>;

impl Database {
    fn field(&self, argument: Argument, binding: &Binding) -> Option<Value> {
        argument.var().map_or_else(|| self.constant(argument), |var| binding[var.0])
    }

    /// An atom's fields as far as they are known.
    pub(crate) fn pattern(&self, atom: &Atom, binding: &Binding) -> Vec<Option<Value>> {
        atom.arguments.iter().map(|&argument| self.field(argument, binding)).collect()
    }

    /// `None` if a variable is unbound or the arithmetic fails.
    pub(crate) fn evaluate(&self, expr: &Expr, binding: &Binding) -> Option<Value> {
        let is_bound = expr.vars().iter().all(|var| binding[var.0].is_some());
        is_bound.then(|| {
            self.values
                .evaluate(expr, &|argument| self.field(argument, binding).unwrap_or(0))
                .ok()?
        })?
    }

    /// `binding` extended so that `atom` is the fact with these fields, if it can be.
    fn unify(&self, atom: &Atom, fields: &[Value], binding: &Binding) -> Option<Binding> {
        let mut binding = binding.clone();
        for (&argument, &value) in atom.arguments.iter().zip(fields) {
            match (self.field(argument, &binding), argument) {
                (Some(known), _) if known != value => return None,
                (None, Argument::Var(var)) => binding[var.0] = Some(value),
                _ => {}
            }
        }
        Some(binding)
    }

    /// The rules whose head can be `fact`, each with its index and the binding that makes it so.
    pub(super) fn rules_for<'a>(
        &'a self,
        fact: &'a Fact,
    ) -> impl Iterator<Item = (usize, &'a Rule, Binding)> {
        let rules = self
            .program()
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.head.relation == fact.relation);
        rules.filter_map(|(index, rule)| {
            Some((
                index,
                rule,
                self.unify(&rule.head, &fact.fields, &vec![None; rule.variables.len()])?,
            ))
        })
    }

    /// Visits each extension of `binding` under which all of `goals` hold.
    pub(super) fn solve(
        &self,
        goals: &[&Literal],
        binding: &Binding,
        visit: Visit<'_>,
    ) -> ControlFlow<()> {
        let Some(next) = goals
            .iter()
            .position(|goal| is_ready(goal, binding))
            .or_else(|| self.cheapest_atom(goals, binding))
        else {
            return visit(binding);
        };
        let rest = [&goals[..next], &goals[next + 1..]].concat();
        let mut proceed = |binding: Option<Binding>| {
            binding.map_or(ControlFlow::Continue(()), |binding| self.solve(&rest, &binding, visit))
        };
        match goals[next] {
            Literal::Atom(atom) => {
                // The values of a `_` make no difference, so one fact is enough if nothing else is open.
                let count =
                    if atom.vars().all(|var| binding[var.0].is_some()) { 1 } else { usize::MAX };
                let mut facts =
                    self.matches(atom.relation, &self.pattern(atom, binding)).take(count);
                facts.try_for_each(|fields| proceed(self.unify(atom, &fields, binding)))
            }
            Literal::Not(atom) => proceed(
                self.matches(atom.relation, &self.pattern(atom, binding))
                    .next()
                    .is_none()
                    .then(|| binding.clone()),
            ),
            Literal::Compare(test) if let Some(var) = goals[next].ranged() => {
                let value_of = |argument| self.field(argument, binding).unwrap_or(0);
                let mut numbers = self.values.range(&test.sides[1], &value_of).unwrap_or_default();
                if let Some(number) = binding[var.0] {
                    return proceed(numbers.contains(number).then(|| binding.clone()));
                }
                numbers.try_for_each(|number| {
                    let mut binding = binding.clone();
                    binding[var.0] = Some(number);
                    proceed(Some(binding))
                })
            }
            Literal::Compare(test) => proceed(self.compare(test, binding)),
            Literal::Aggregate(aggregate) => {
                proceed(self.aggregate(aggregate, binding).and_then(|total| {
                    let mut binding = binding.clone();
                    (binding[aggregate.result.0].replace(total).is_none_or(|known| known == total))
                        .then_some(binding)
                }))
            }
        }
    }

    /// The atom with the fewest matches. One that would need a large new index counts as having many.
    fn cheapest_atom(&self, goals: &[&Literal], binding: &Binding) -> Option<usize> {
        let cost = |atom: &Atom| {
            let pattern = self.pattern(atom, binding);
            let size = self.len(atom.relation);
            match pattern.iter().any(Option::is_some) {
                true if size > 100_000 && !self.has_index(atom.relation, &pattern) => size / 256,
                _ => self.matches(atom.relation, &pattern).size_hint().0,
            }
        };
        goals
            .iter()
            .enumerate()
            .filter_map(|(index, goal)| Some((cost(goal.positive()?), index)))
            .min()
            .map(|(_, index)| index)
    }

    fn compare(&self, test: &Test, binding: &Binding) -> Option<Binding> {
        let mut binding = binding.clone();
        if let Some((var, expr)) = test.assignment(|var| binding[var.0].is_some()) {
            binding[var.0] = Some(self.evaluate(expr, &binding)?);
            return Some(binding);
        }
        let left = self.evaluate(&test.sides[0], &binding)?;
        let right = self.evaluate(&test.sides[1], &binding)?;
        self.holds(test.comparison, test.sort, left, right).then_some(binding)
    }

    fn aggregate(&self, aggregate: &Aggregate, binding: &Binding) -> Option<Value> {
        // Facts that differ only where an atom has `_` give the same match.
        let mut matches = FxHashSet::default();
        _ = self.solve(&aggregate.body.iter().collect::<Vec<_>>(), binding, &mut |binding| {
            matches.insert(binding.clone());
            ControlFlow::Continue(())
        });
        let mut total = Total::default();
        for value in matches.iter().filter_map(|binding| self.evaluate(&aggregate.value, binding)) {
            total.add(aggregate.fold, aggregate.sort, value);
        }
        total.finish(aggregate.fold, aggregate.sort).ok()?
    }
}

/// Whether a literal other than an atom has all the values that it needs.
pub(super) fn is_ready(literal: &Literal, binding: &Binding) -> bool {
    let is_bound = |var: crate::datalog::lang::Var| binding[var.0].is_some();
    match literal {
        Literal::Atom(_) => false,
        Literal::Compare(test) if test.assignment(is_bound).is_some() => true,
        Literal::Not(_) | Literal::Compare(_) => literal.vars().into_iter().all(is_bound),
        Literal::Aggregate(aggregate) => aggregate.outer.iter().copied().all(is_bound),
    }
}
