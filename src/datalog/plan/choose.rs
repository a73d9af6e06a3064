//! Picks the variable that a plan binds next.
//!
//! Binding one variable at a time, from whichever atom offers the fewest values for it, keeps the
//! work within the worst-case size of the join, whatever the order of the atoms.

use super::planner::{Choice, Goal, Planner, column_of};
use crate::datalog::lang::{Atom, Expr, Functor, Literal, Test, Var};

/// No index finds a record by its fields. So it is better to make it from a few small relations and
/// look it up, than to read many records and compare their fields.
const PATTERN_WEIGHT: f64 = 4.0;

impl Planner<'_, '_> {
    /// The positive atoms that have `var`, with their positions among the goals.
    fn atoms_with(&self, var: Var) -> impl Iterator<Item = (usize, &Atom)> {
        let places = self.uses[var.0].chunk_by(usize::eq).map(|same| same[0]);
        places.filter_map(|index| Some((index, self.goals[index].literal.positive()?)))
    }

    /// Whether binding `var` can only multiply the rows, never drop one.
    fn is_lonely(&self, var: Var) -> bool {
        self.uses[var.0].len() == 1
    }

    pub(super) fn unbound(&self, goal: &Goal<'_>) -> Vec<Var> {
        goal.literal
            .vars()
            .into_iter()
            .filter(|&var| !self.is_bound(var) && self.matters[var.0])
            .collect()
    }

    pub(super) fn fanout(&self, atom: &Atom, var: Var) -> f64 {
        let bound = self.bound_columns(atom);
        let fanout = self.catalog.shapes[&atom.relation].fanout(&bound, column_of(atom, var));
        if bound.is_empty() { 4.0 * fanout } else { fanout }
    }

    fn cost(&self, var: Var) -> f64 {
        let fanouts = self.atoms_with(var).map(|(_, atom)| self.fanout(atom, var));
        // Each further atom is expected to reject most of the values.
        let others = self.atoms_with(var).count() - 1;
        let weight = if self.is_pattern(var) { PATTERN_WEIGHT } else { 1.0 };
        weight * fanouts.fold(f64::INFINITY, f64::min) * 0.25f64.powi(others as i32)
    }

    /// Whether `var` is a record whose fields are still to be compared or bound.
    fn is_pattern(&self, var: Var) -> bool {
        self.uses[var.0].iter().any(|&index| match self.goals[index].literal {
            Literal::Compare(Test {
                sides: [Expr::Leaf(whole), Expr::Apply(Functor::Construct(_), ..)],
                ..
            }) => whole.var() == Some(var),
            _ => false,
        })
    }

    pub(super) fn choose(&mut self) -> Option<Choice> {
        self.uses.iter_mut().for_each(Vec::clear);
        for (index, goal) in self.goals.iter().enumerate() {
            for var in goal.literal.vars() {
                self.uses[var.0].push(index);
            }
        }
        let atoms = self.goals.iter().filter(|goal| matches!(goal.literal, Literal::Atom(_)));
        let mut candidates: Vec<Var> = atoms.flat_map(|goal| self.unbound(goal)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let joining: Vec<Var> =
            candidates.iter().copied().filter(|&var| !self.is_lonely(var)).collect();
        let pool = if joining.is_empty() { &candidates } else { &joining };
        let var = pool.iter().copied().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b)))?;

        let is_connected = |atom: &Atom| !self.bound_columns(atom).is_empty();
        let cheapest = self
            .atoms_with(var)
            .min_by(|a, b| self.fanout(a.1, var).total_cmp(&self.fanout(b.1, var)))?;
        let extenders: Vec<usize> = self
            .atoms_with(var)
            .filter(|&(i, atom)| i == cheapest.0 || is_connected(atom))
            .map(|(i, _)| i)
            .collect();

        // A second column of the only extender comes along, unless another atom could narrow it.
        let is_last_join = joining.iter().all(|&it| it == var);
        let comes_along = |&other: &Var| {
            let narrows = |(i, atom): (usize, &Atom)| {
                i != cheapest.0 && (is_connected(atom) || atom.vars().any(|it| it == var))
            };
            other != var
                && (is_last_join || !self.is_lonely(other))
                && !self.atoms_with(other).any(narrows)
        };
        let second = self.unbound(&self.goals[cheapest.0]).into_iter().find(comes_along);
        Some(Choice {
            vars: [var].into_iter().chain(second.filter(|_| extenders.len() == 1)).collect(),
            extenders,
            is_connected: self
                .atoms_with(var)
                .any(|(_, atom)| atom.vars().any(|it| self.is_bound(it))),
        })
    }
}
