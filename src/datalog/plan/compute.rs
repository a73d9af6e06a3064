//! Plans the steps that compute a value: arithmetic and aggregates.

use super::planner::{Goal, Planner};
use super::steps::{Action, Aggregation, Check, Operand, Wanted};
use crate::datalog::lang::{
    Aggregate, Argument, Atom, Comparison, Expr, Fold, Literal, Sort, Test, Var,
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
        let value = Argument::Var(Var(self.operand_of.len()));
        let sides = [Expr::Leaf(value), aggregate.value.clone()];
        let assignment = Test { comparison: Comparison::Equal, sides, sort: aggregate.sort };
        let body = [&aggregate.body[..], &[Literal::Compare(assignment)]].concat();
        let mut output: Vec<Argument> =
            aggregate.outer.iter().copied().map(Argument::Var).chain([value]).collect();
        let wanted = match aggregate.fold {
            Fold::Count | Fold::Sum | Fold::Mean => Wanted::All,
            Fold::Min => Wanted::Least,
            Fold::Max => Wanted::Greatest,
        };
        // A minimum or a maximum need not tell apart the matches that have the same value.
        if wanted == Wanted::All {
            let atoms = aggregate.body.iter().filter_map(Literal::positive);
            let ranged = aggregate.body.iter().filter_map(Literal::ranged);
            for var in atoms.flat_map(Atom::vars).chain(ranged).map(Argument::Var) {
                if !output.contains(&var) {
                    output.push(var);
                }
            }
        }
        let mut inner =
            Planner::new(self.catalog, self.lookups, &body, output, self.operand_of.len() + 1);
        for (slot, var) in (0..).zip(&aggregate.outer) {
            inner.operand_of[var.0] = Some(Operand::Input(slot));
        }
        if let Expr::Leaf(Argument::Var(var)) = aggregate.value
            && aggregate.sort == Sort::Number
        {
            inner.extreme = Some((var, wanted));
        }
        let steps = inner.finish();
        self.is_too_wide |= steps.is_none();
        let steps = steps.unwrap_or_default();
        Action::Aggregate(Box::new(Aggregation {
            key,
            steps,
            fold: aggregate.fold,
            sort: aggregate.sort,
            span: aggregate.span,
        }))
    }
}
