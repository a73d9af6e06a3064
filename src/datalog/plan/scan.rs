//! Plans the start of a rule: which columns of its first atom are read, and in which order.

use super::planner::{Goal, Planner};
use super::steps::{Check, Operand, Scan};
use crate::datalog::lang::{Argument, Atom, Comparison};
use crate::datalog::store::Order;

impl Planner<'_, '_> {
    /// Binds the variables of the goal `index` by reading its facts.
    pub(super) fn scan(&mut self, index: usize) -> Scan {
        let goal = self.goals.remove(index);
        let atom = goal.literal.positive().expect("a plan starts from an atom");
        self.rows = self.catalog.shapes[&atom.relation].size();
        let is_read =
            |it: &Argument| it.var().map_or(*it != Argument::Any, |var| self.matters[var.0]);
        let mut columns: Order =
            (0..).zip(&atom.arguments).filter(|(_, it)| is_read(it)).map(|(i, _)| i).collect();

        // Lead with the columns by which a growing relation is searched, then other join columns.
        let rank = |column: &u8| {
            let var = atom.arguments[usize::from(*column)].var();
            let others = self.goals.iter().filter_map(|goal| goal.literal.positive());
            let position = |other: &Atom| {
                let column =
                    other.arguments.iter().position(|it| var.is_some() && it.var() == var)? as u8;
                let shape = &self.catalog.shapes[&other.relation];
                Some((
                    !shape.is_growing,
                    !shape.orders.iter().any(|order| order[0] == column),
                    column,
                ))
            };
            others.filter_map(position).min().unwrap_or((true, true, u8::MAX))
        };
        columns.sort_by_key(rank);
        let wants_sorted = columns.first().is_some_and(|column| !rank(column).0);

        // Columns that only the head needs would repeat a long chain of joins for each of their
        // values. They are left out, and fetched again at the end.
        let is_passenger = |column: &u8| {
            let var = atom.arguments[usize::from(*column)].var();
            let is_single = |var| atom.vars().filter(|&it| it == var).count() == 1;
            var.is_some_and(|var| {
                is_single(var) && self.goals.iter().all(|goal| !goal.literal.vars().contains(&var))
            })
        };
        let open = |goal: &&Goal<'_>| {
            self.unbound(goal).iter().any(|&var| atom.vars().all(|it| it != var))
        };
        let is_long =
            self.goals.iter().filter(|goal| goal.literal.positive().is_some()).filter(open).count()
                > 1;
        let postpones =
            is_long && columns.iter().any(is_passenger) && !columns.iter().all(is_passenger);
        if postpones {
            columns.retain(|column| !is_passenger(column));
        }

        for (slot, &column) in (0..).zip(&columns) {
            let argument = atom.arguments[usize::from(column)];
            let input = Operand::Input(slot);
            match (self.operand_if_bound(argument), argument) {
                (Some(known), _) => self.check(Check::Compare {
                    comparison: Comparison::Equal,
                    sides: [input, known],
                    by_text: false,
                }),
                (None, Argument::Var(var)) => self.operand_of[var.0] = Some(input),
                (None, _) => {}
            }
        }
        if postpones {
            self.goals.push(Goal { ensured: Some(columns.len()), ..goal });
        }
        Scan { relation: atom.relation, columns, wants_sorted: wants_sorted || postpones }
    }
}
