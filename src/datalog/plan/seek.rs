//! Plans the steps that search a sorted index for a range of numbers, in place of reading them all.

use super::planner::{Choice, Goal, Planner, column_of};
use super::steps::{Action, Operand, Seek, Wanted};
use crate::datalog::lang::{Argument, Atom, Comparison, Expr, Literal, Sort, Var};

/// Among fewer values than this, testing each is as fast as searching.
const MIN_VALUES: f64 = 64.0;

impl<'r> Planner<'r, '_> {
    /// Whether one atom has many values for the chosen variable, of which few may be of use.
    /// Several atoms narrow each other's values, so a leapjoin serves them better.
    pub(super) fn is_worth_seeking(&self, choice: &Choice) -> bool {
        let var = choice.vars[0];
        let [goal] = choice.extenders[..] else { return false };
        let is_bounded = self.goals.iter().any(|goal| self.bound_on(var, goal.literal).is_some());
        (is_bounded || self.wanted(var, goal) != Wanted::All)
            && self.fanout(self.atom(goal), var) >= MIN_VALUES
    }

    pub(super) fn seek(&mut self, choice: &Choice) {
        let var = choice.vars[0];
        let goal = choice.extenders[0];
        let atom = self.atom(goal);
        self.prune(&[goal]);
        self.close(Vec::new());
        let probe = self.probe(atom, self.goals[goal].age, &[column_of(atom, var)]);
        let bounds = self.goals.iter().filter_map(|goal| self.bound_on(var, goal.literal));
        let bounds = bounds.map(|(comparison, limit)| (comparison, self.expr(limit))).collect();
        let wanted = self.wanted(var, goal);
        let is_unsigned = self.goals.iter().any(|goal| {
            matches!(goal.literal, Literal::Compare(test) if test.sort == Sort::Unsigned)
                && self.bound_on(var, goal.literal).is_some()
        });
        self.goals[goal].ensured = Some(probe.key.len() + 1);
        self.operand_of[var.0] = Some(Operand::Bound(0));
        let literals = self.goals.iter().map(|goal| goal.literal);
        let tests = literals.filter_map(|literal| match literal {
            Literal::Compare(test) if wanted == Wanted::Any && literal.vars().contains(&var) => {
                Some((
                    test.comparison,
                    test.sort,
                    test.sides.each_ref().map(|side| self.expr(side)),
                ))
            }
            _ => None,
        });
        let seek = Seek { probe, bounds, is_unsigned, wanted, tests: tests.collect() };
        self.push(Action::Seek(Box::new(seek)), Vec::new());
    }

    fn atom(&self, goal: usize) -> &'r Atom {
        self.goals[goal].literal.positive().expect("extenders are atoms")
    }

    /// If a literal is `var < e` or the like, and `e` can be computed: the comparison and `e`.
    fn bound_on(&self, var: Var, literal: &'r Literal) -> Option<(Comparison, &'r Expr)> {
        let Literal::Compare(test) = literal else { return None };
        let (comparison, limit) = match &test.sides {
            _ if !matches!(test.sort, Sort::Number | Sort::Unsigned)
                || !test.comparison.needs_order() =>
            {
                return None;
            }
            [left, right] if *left == Expr::Leaf(Argument::Var(var)) => (test.comparison, right),
            [left, right] if *right == Expr::Leaf(Argument::Var(var)) => {
                (test.comparison.mirrored(), left)
            }
            _ => return None,
        };
        limit.vars().into_iter().all(|var| self.is_bound(var)).then_some((comparison, limit))
    }

    /// Whether the variable only has to have some value, which must pass tests that can be made at once.
    fn only_has_to_exist(&self, var: Var, goal: usize) -> bool {
        let is_settled = |(index, other): (usize, &Goal<'r>)| match other.literal {
            literal if !literal.vars().contains(&var) => true,
            Literal::Atom(_) => index == goal && self.unbound(other) == [var],
            Literal::Compare(test) => {
                let is_known = |it: &Var| *it == var || self.is_bound(*it);
                other.literal.vars().iter().all(is_known)
                    && !test.sides.iter().any(Expr::is_generator)
            }
            Literal::Not(_) | Literal::Aggregate(_) => false,
        };
        !self.output.contains(&Argument::Var(var)) && self.goals.iter().enumerate().all(is_settled)
    }

    /// One value is enough for `min` or `max` if nothing that is left to do could reject it.
    fn wanted(&self, var: Var, goal: usize) -> Wanted {
        let Some((_, wanted)) = self.extreme.filter(|&(extreme, _)| extreme == var) else {
            return if self.only_has_to_exist(var, goal) { Wanted::Any } else { Wanted::All };
        };
        let cannot_reject = |(index, other): (usize, &Goal<'r>)| match other.literal {
            Literal::Atom(_) => index == goal && self.unbound(other) == [var],
            // The aggregate's own equation hands the value on to the output.
            Literal::Compare(test) if test.comparison == Comparison::Equal => {
                matches!(test.sides[0], Expr::Leaf(value @ Argument::Var(_)) if self.output.last() == Some(&value))
            }
            literal => self.bound_on(var, literal).is_some(),
        };
        if self.goals.iter().enumerate().all(cannot_reject) { wanted } else { Wanted::All }
    }
}
