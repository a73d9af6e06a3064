//! Facts with their columns back in the declared order.

use smallvec::SmallVec;

use super::batch::Batch;
use super::rows::Order;
use super::run::Runs;
use crate::datalog::lang::Value;

pub(crate) type Fields = SmallVec<[Value; 8]>;

/// The facts that match a pattern. It knows their number.
pub(crate) struct Matches<'a> {
    pub(in crate::datalog) runs: Runs<'a>,
    /// Where each column lies in the rows.
    pub(in crate::datalog) positions: Order,
}

impl Iterator for Matches<'_> {
    type Item = Fields;

    fn next(&mut self) -> Option<Fields> {
        let run = self.runs.iter_mut().find(|run| run.len > 0)?;
        let fields =
            self.positions.iter().map(|&position| run.at(0, usize::from(position))).collect();
        *run = run.slice(1..run.len);
        Some(fields)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.runs.iter().map(|run| run.len).sum();
        (count, Some(count))
    }
}

impl Batch {
    /// Whether it has a fact, whose columns are in the declared order.
    pub fn contains(&self, fact: &[Value]) -> bool {
        let key: Fields = self.order.iter().map(|&column| fact[usize::from(column)]).collect();
        self.run(&self.order, false).matching(&key).len > 0
    }
}
