//! Plans the steps that compute a value: arithmetic and aggregates.

use super::planner::{Goal, Planner};
use super::steps::{Action, Aggregation, Branch, Check, Operand, Step, Wanted};
use crate::datalog::lang::{
    Aggregate, Argument, Atom, Comparison, Expr, Fold, Functor, Literal, Sort, Test, Var, bound_by,
};

impl Planner<'_, '_> {
    pub(super) fn expr(&self, expr: &Expr) -> Expr<Operand> {
        expr.map(&|argument| self.operand(argument))
    }

    /// Whether a goal is arithmetic or an aggregate whose inputs are bound. With `only_if_joined`,
    /// it must also bind a variable that an atom has.
    pub(super) fn is_computable(&self, goal: &Goal<'_>, only_if_joined: bool) -> bool {
        let target = match goal.literal {
            Literal::Compare(test)
                if self.unbound(goal).is_empty()
                    && test.sides.iter().flat_map(Expr::vars).all(|var| self.is_bound(var)) =>
            {
                return !only_if_joined;
            }
            Literal::Compare(test) => test.assignment(|var| self.is_bound(var)).map(|(var, _)| var),
            Literal::Aggregate(it) => {
                it.outer.iter().all(|&var| self.is_bound(var)).then_some(it.result)
            }
            Literal::Atom(_) | Literal::Not(_) => None,
        };
        let mut joined =
            self.goals.iter().filter_map(|goal| goal.literal.positive()).flat_map(Atom::vars);
        target.is_some_and(|var| {
            !only_if_joined || (!self.is_bound(var) && joined.any(|it| it == var))
        })
    }

    /// A goal that makes a record or takes one apart, if such steps and plain equations can lead
    /// to a variable of an atom. Looking that up is better than joining it with all that might fit.
    pub(super) fn record_towards_an_atom(&self) -> Option<usize> {
        let is_on_records = |literal: &Literal| {
            matches!(
                literal,
                Literal::Compare(Test {
                    sides: [_, Expr::Apply(Functor::Construct(_) | Functor::Field { .. }, ..)],
                    ..
                })
            )
        };
        let is_assignment = |literal: &Literal| matches!(literal, Literal::Compare(test) if test.assignment(|var| self.is_bound(var)).is_some());
        let first = self
            .goals
            .iter()
            .position(|goal| is_on_records(goal.literal) && is_assignment(goal.literal))?;
        let literals = self.goals.iter().map(|goal| goal.literal);
        let steps = literals.clone().filter(|it| {
            is_on_records(it) || matches!(it, Literal::Compare(test) if test.is_plain())
        });
        let bound = (0..self.operand_of.len()).map(Var).filter(|&var| self.is_bound(var));
        let reached = bound_by(&steps.cloned().collect::<Vec<_>>(), bound.collect());
        let mut joined = literals.filter_map(Literal::positive).flat_map(Atom::vars);
        joined.any(|var| !self.is_bound(var) && reached.contains(&var)).then_some(first)
    }

    pub(super) fn compute(&mut self, index: usize) {
        self.prune(&[]);
        self.close(Vec::new());
        let (action, target) = match self.goals.remove(index).literal {
            Literal::Compare(test) => match test.assignment(|var| self.is_bound(var)) {
                Some((var, expr)) => (Action::Compute(self.expr(expr)), Some(var)),
                None => (
                    Action::Test(
                        test.comparison,
                        test.sort,
                        test.sides.each_ref().map(|side| self.expr(side)),
                    ),
                    None,
                ),
            },
            Literal::Aggregate(aggregate) => (self.aggregate(aggregate), Some(aggregate.result)),
            Literal::Atom(_) | Literal::Not(_) => unreachable!("atoms are joined, not computed"),
        };
        // An atom may have bound an aggregate's result already: the two must then agree.
        let earlier = target.and_then(|var| self.operand_of[var.0].replace(Operand::Bound(0)));
        self.push(action, earlier.map_or(Vec::new(), |earlier| vec![Operand::Bound(0), earlier]));
        if let Some(earlier) = earlier {
            let earlier =
                if let Operand::Constant(_) = earlier { earlier } else { Operand::Input(1) };
            self.check(Check::Compare {
                comparison: Comparison::Equal,
                sides: [Operand::Input(0), earlier],
                by_text: false,
            });
        }
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> Action {
        let key = aggregate.outer.iter().map(|&var| self.operand(Argument::Var(var))).collect();
        let distinctions: Vec<Vec<Var>> =
            aggregate.alternatives.iter().map(|body| distinguishing(aggregate, body)).collect();
        let mut branches = Vec::new();
        for (body, vars) in aggregate.alternatives.iter().zip(&distinctions) {
            let steps = self.branch(aggregate, body, vars);
            self.is_too_wide |= steps.is_none();
            let kind = distinctions.iter().take_while(|other| *other != vars).count();
            branches.extend(steps.map(|steps| Branch { steps, kind }));
        }
        let Aggregate { fold, sort, span, .. } = *aggregate;
        let matches_make_values = aggregate.matches_make_values();
        let aggregation = Aggregation { key, branches, matches_make_values, fold, sort, span };
        Action::Aggregate(Box::new(aggregation))
    }

    fn branch(
        &mut self,
        aggregate: &Aggregate,
        body: &[Literal],
        distinguishing: &[Var],
    ) -> Option<Vec<Step>> {
        let value = Var(self.operand_of.len());
        let assignment = Literal::equation(
            Expr::Leaf(Argument::Var(value)),
            aggregate.value.clone(),
            aggregate.sort,
        );
        let body = [body, &[assignment]].concat();
        let output = aggregate
            .outer
            .iter()
            .chain([&value])
            .chain(distinguishing)
            .copied()
            .map(Argument::Var);
        let mut inner =
            Planner::new(self.catalog, self.lookups, &body, output.collect(), value.0 + 1);
        for (slot, var) in (0..).zip(&aggregate.outer) {
            inner.operand_of[var.0] = Some(Operand::Input(slot));
        }
        if let Expr::Leaf(Argument::Var(var)) = aggregate.value
            && aggregate.sort == Sort::Number
        {
            inner.extreme = match aggregate.fold {
                Fold::Min => Some((var, Wanted::Least)),
                Fold::Max => Some((var, Wanted::Greatest)),
                _ => None,
            };
        }
        inner.finish()
    }
}

/// The variables that tell apart the matches of one group which have the same value.
fn distinguishing(aggregate: &Aggregate, body: &[Literal]) -> Vec<Var> {
    let in_atoms = body.iter().filter_map(Literal::positive).flat_map(Atom::vars);
    let mut vars: Vec<Var> = in_atoms.chain(body.iter().filter_map(Literal::generated)).collect();
    vars.retain(|var| !aggregate.fold.ignores_repeats() && !aggregate.outer.contains(var));
    // With `;`, two alternatives can give a variable different values by equations alone.
    if aggregate.alternatives.len() > 1 && !aggregate.fold.ignores_repeats() {
        vars.extend(
            body.iter().flat_map(Literal::vars).filter(|var| !aggregate.outer.contains(var)),
        );
    }
    vars.sort_unstable();
    vars.dedup();
    vars
}
