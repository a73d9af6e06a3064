//! Facts with their columns back in the declared order.

use smallvec::SmallVec;

use super::batch::Batch;
use super::rows::{Order, identity, positions};
use super::run::Runs;
use crate::datalog::lang::Value;

pub(crate) type Fields = SmallVec<[Value; 8]>;

/// The facts that match a pattern. It knows their number.
#[derive(Default)]
pub(crate) struct Matches<'a> {
    runs: Runs<'a>,
    /// Where each column lies in the rows.
    positions: Order,
    /// For an equivalence: lists of values, of which each of the first goes with each of the second.
    products: Vec<[Vec<Value>; 2]>,
    /// How many pairs of the last product have been given.
    given: usize,
}

impl<'a> Matches<'a> {
    /// The facts in runs that are stored in `order`.
    pub(in crate::datalog) fn new(runs: Runs<'a>, order: &[u8]) -> Self {
        Self { runs, positions: positions(order, &identity(order.len())), ..Self::default() }
    }

    pub(in crate::datalog) fn of_products(mut products: Vec<[Vec<Value>; 2]>) -> Self {
        products.retain(|lists| lists.iter().all(|list| !list.is_empty()));
        Self { products, ..Self::default() }
    }

    fn next_pair(&mut self) -> Option<Fields> {
        let [left, right] = self.products.last()?;
        let pair = [left[self.given / right.len()], right[self.given % right.len()]];
        self.given += 1;
        if self.given == left.len() * right.len() {
            self.products.pop();
            self.given = 0;
        }
        Some(pair[..].into())
    }
}

impl Iterator for Matches<'_> {
    type Item = Fields;

    fn next(&mut self) -> Option<Fields> {
        let Some(run) = self.runs.iter_mut().find(|run| run.len > 0) else {
            return self.next_pair();
        };
        let fields =
            self.positions.iter().map(|&position| run.at(0, usize::from(position))).collect();
        *run = run.slice(1..run.len);
        Some(fields)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let pairs: usize = self.products.iter().map(|[left, right]| left.len() * right.len()).sum();
        let count = self.runs.iter().map(|run| run.len).sum::<usize>() + pairs - self.given;
        (count, Some(count))
    }
}

impl Batch {
    pub fn facts(&self) -> Matches<'_> {
        Matches::new([self.run(&self.order, false)].into_iter().collect(), &self.order)
    }

    /// Whether it has a fact, whose columns are in the declared order.
    pub fn contains(&self, fact: &[Value]) -> bool {
        let key: Fields = self.order.iter().map(|&column| fact[usize::from(column)]).collect();
        self.run(&self.order, false).matching(&key).len > 0
    }
}
