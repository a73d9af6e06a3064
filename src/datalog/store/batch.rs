//! Finished facts. They never change, so copies of a database share them and their indexes.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::directory::Directory;
use super::rows::{Order, Rows, identity, positions, row_bytes};
use super::run::{Run, Runs};
use crate::datalog::lang::{MAX_ARITY, Value};

/// The declared order of the widest relation. A lookup takes a slice of it, and so builds no order.
const DECLARED: [u8; MAX_ARITY] = {
    let mut columns = [0; MAX_ARITY];
    let mut column = 0;
    while column < MAX_ARITY {
        columns[column] = column as u8;
        column += 1;
    }
    columns
};

/// A set of facts in one column order, and a list of the same facts in the other orders that have
/// been asked for so far.
pub(crate) struct Batch {
    pub order: Order,
    rows: Rows,
    directory: OnceLock<Option<Directory>>,
    next: OnceLock<Box<Batch>>,
}

impl Batch {
    pub fn new(order: Order, rows: Rows) -> Self {
        Self { order, rows, directory: OnceLock::new(), next: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The facts sorted in `order`. A directory is made only if `busy`: if many lookups will follow.
    pub fn run(&self, order: &[u8], busy: bool) -> Run<'_> {
        let mut batch = self;
        while *batch.order != *order {
            if batch.next.get().is_none() {
                // Not `get_or_init`: the sort may run other rayon jobs, which may come here.
                let rows = self.rows.reordered(&positions(&self.order, order));
                let _lost_the_race = batch.next.set(Box::new(Self::new(order.into(), rows)));
            }
            batch = batch.next.get().expect("it was just set");
        }
        let run = batch.rows.run();
        if busy {
            batch.directory.get_or_init(|| Directory::new(run.values, run.width));
        }
        Run { directory: batch.directory.get().and_then(Option::as_ref), ..run }
    }

    /// The facts that start with `key`, with their columns in the declared order.
    #[inline]
    pub fn starting_with(&self, key: &[Value]) -> Run<'_> {
        self.run(&DECLARED[..self.order.len()], !key.is_empty()).matching(key)
    }

    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        std::iter::successors(Some(self), |batch| batch.next.get().map(|next| &**next))
            .map(|it| &it.order)
    }

    /// The facts that `is_kept` accepts. It sees their columns in the declared order.
    fn filtered(&self, is_kept: &dyn Fn(&[Value]) -> bool) -> Self {
        let declared = positions(&self.order, &identity(self.order.len()));
        let kept = self.rows.run().rows().filter(|row| {
            let fact: SmallVec<[Value; 8]> =
                declared.iter().map(|&at| row[usize::from(at)]).collect();
            is_kept(&fact)
        });
        Self::new(self.order.clone(), Rows::gather(kept, &identity(self.order.len())))
    }

    fn merged(&self, other: &Self) -> Self {
        let other = Rows::gather(other.rows.run().rows(), &positions(&other.order, &self.order));
        Self::new(self.order.clone(), self.rows.clone().unite(other))
    }
}

/// The facts of one relation.
#[derive(Clone, Default)]
pub(crate) struct Table {
    /// Disjoint batches, each over twice as large as the next once the table is settled.
    batches: Vec<Arc<Batch>>,
    /// Whether the last batch is new in the current run.
    has_fresh: bool,
}

impl Table {
    pub fn len(&self) -> usize {
        self.batches.iter().map(|batch| batch.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    pub fn batches(&self) -> &[Arc<Batch>] {
        &self.batches
    }

    pub fn fresh(&self) -> Option<&Batch> {
        self.batches.last().filter(|_| self.has_fresh).map(|batch| &**batch)
    }

    pub fn runs(&self, order: &[u8], busy: bool) -> Runs<'_> {
        self.batches.iter().map(|batch| batch.run(order, busy)).collect()
    }

    /// The orders in which most of the facts are sorted already.
    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.batches.first().into_iter().flat_map(|batch| batch.orders())
    }

    /// Adds facts that the table does not have.
    pub fn push(&mut self, batch: Batch) {
        if batch.len() > 0 {
            self.batches.push(Arc::new(batch));
            self.has_fresh = true;
        }
    }

    /// Drops the facts that `is_kept` rejects, from the fresh batch and those that `may_change` accepts.
    pub fn retain(
        &mut self,
        may_change: &dyn Fn(&Batch) -> bool,
        is_kept: &dyn Fn(&[Value]) -> bool,
    ) {
        let fresh = self.batches.len().checked_sub(1).filter(|_| self.has_fresh);
        for (index, batch) in self.batches.iter_mut().enumerate() {
            if Some(index) == fresh || may_change(batch) {
                *batch = Arc::new(batch.filtered(is_kept));
            }
        }
        self.has_fresh &= self.batches.last().is_some_and(|batch| batch.len() > 0);
        self.batches.retain(|batch| batch.len() > 0);
    }

    /// Frees the other orders of its facts, unless a copy of the table shares them.
    pub fn drop_indexes(&mut self) {
        for batch in self.batches.iter_mut().filter_map(Arc::get_mut) {
            batch.next.take();
            batch.directory.take();
        }
    }

    /// What its facts take in all their orders.
    pub fn bytes(&self) -> usize {
        let bytes = |batch: &Arc<Batch>| {
            batch.len() * batch.orders().count() * row_bytes(batch.order.len())
        };
        self.batches.iter().map(bytes).sum()
    }

    /// Ends a run: no fact is new any longer.
    pub fn settle(&mut self) {
        self.has_fresh = false;
        while let [.., larger, smaller] = &self.batches[..]
            && larger.len() <= 2 * smaller.len()
        {
            let merged = Arc::new(larger.merged(smaller));
            self.batches.truncate(self.batches.len() - 2);
            self.batches.push(merged);
        }
    }
}
