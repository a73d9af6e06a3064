//! A relation while its stratum is being derived: one datafrog variable for each column order.

use std::cell::{Cell, OnceCell, Ref};

use datafrog::{Iteration, Relation, Variable};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::batch::{Batch, Table};
use super::directory::Directory;
use super::row::{PARALLEL_ROWS, Row};
use super::rows::{Order, Rows, identity, positions, with_width};
use super::run::{Run, Runs};
use super::seen::Seen;
use crate::datalog::lang::Value;

/// Each large run is over this many times as long as the next. Fewer runs make lookups faster.
const TIER: usize = 4;

/// A run gets a directory once it has had one lookup for so many of its rows.
const ROWS_PER_LOOKUP: usize = 16;
/// So few lookups never pay for a directory.
const FEW_LOOKUPS: usize = 1024;

/// A round is slow if it adds this many rows or more, and the relation is so many times as large.
const FILTERED_ROWS: usize = 256;
const SLOW_GROWTH: usize = 200;
/// A smaller relation lies in the cache, and is searched quickly without a filter.
const FILTERED_FACTS: usize = 1 << 20;

/// The facts that the current run has added to a relation.
pub(crate) struct Growing {
    /// The first index also tells new facts from known ones.
    indexes: Vec<(Order, Box<dyn Index>)>,
    /// False while nothing depends on the first index's order, so that another may replace it.
    first_is_used: bool,
    pub len: usize,
    /// How many facts the last round added.
    pub recent_len: usize,
    /// A filter of the first index, once the relation is large and keeps growing slowly.
    pub seen: Option<Seen>,
    slow_rounds: usize,
}

/// One index's facts, borrowed for a round.
pub(crate) struct View<'a> {
    width: usize,
    stable: SmallVec<[Ref<'a, [Value]>; 8]>,
    recent: Ref<'a, [Value]>,
    /// One for each stable run.
    usages: &'a [Usage],
}

/// How much a stable run is searched, and the directory that it gets if that is much.
#[derive(Default)]
struct Usage {
    /// The run's length. A run only changes by growing, so this tells whether it is still the same.
    rows: usize,
    lookups: Cell<usize>,
    directory: OnceCell<Option<Directory>>,
}

/// A datafrog variable of any width.
trait Index {
    fn view(&self) -> View<'_>;
    /// Takes out the recent facts, if they are many, and the stable runs that they are to join.
    fn take_due(&mut self) -> Vec<Rows>;
    /// Puts the union of those back as a stable run.
    fn put_back(&mut self, run: Rows);
    /// Makes the recent facts stable, and `new` the recent ones.
    fn advance(&mut self, new: Option<Rows>);
    /// All its runs, from the shortest.
    fn into_runs(self: Box<Self>) -> Vec<Rows>;
}

struct Typed<const N: usize>(Iteration, Variable<Row<N>>, Vec<Usage>);

impl<const N: usize> Index for Typed<N>
where
    Relation<Row<N>>: From<Rows> + Into<Rows>,
{
    fn view(&self) -> View<'_> {
        let Variable { stable, recent, .. } = &self.1;
        let batch = |i: usize| Ref::map(stable.borrow(), |batches| Run::of(&batches[i]).values);
        let stable = (0..stable.borrow().len()).map(batch).collect();
        let recent = Ref::map(recent.borrow(), |rows| Run::of(rows).values);
        View { width: N, stable, recent, usages: &self.2 }
    }

    fn take_due(&mut self) -> Vec<Rows> {
        let Variable { stable, recent, .. } = &self.1;
        let mut count = recent.borrow().len();
        if count <= PARALLEL_ROWS / 8 {
            return Vec::new();
        }
        let mut runs = vec![recent.replace(Vec::new().into()).into()];
        while let Some(last) = stable.borrow_mut().pop_if(|last| last.len() <= TIER * count) {
            count += last.len();
            runs.push(last.into());
        }
        runs
    }

    fn put_back(&mut self, run: Rows) {
        self.1.stable.borrow_mut().push(run.into());
    }

    fn advance(&mut self, new: Option<Rows>) {
        let Self(iteration, variable, usages) = self;
        if let Some(new) = new {
            variable.insert(new.into());
        }
        iteration.changed();
        let stable = variable.stable.borrow();
        usages.resize_with(stable.len(), Usage::default);
        for (usage, run) in usages.iter_mut().zip(stable.iter()) {
            if usage.rows != run.len() {
                *usage = Usage { rows: run.len(), ..Usage::default() };
            }
        }
    }

    fn into_runs(self: Box<Self>) -> Vec<Rows> {
        let Variable { stable, recent, .. } = &self.1;
        let recent = recent.replace(Vec::new().into());
        [recent].into_iter().chain(stable.take().into_iter().rev()).map(Into::into).collect()
    }
}

/// The union of each list of runs, which is not empty. Many rows are merged on all threads.
fn unions(lists: Vec<Vec<Rows>>) -> Vec<Rows> {
    let union = |runs: Vec<Rows>| runs.into_iter().reduce(Rows::unite).expect("there is a run");
    let merged = lists.iter().filter(|runs| runs.len() > 1).flatten();
    if merged.map(Rows::len).sum::<usize>() < 4 * PARALLEL_ROWS {
        lists.into_iter().map(union).collect()
    } else {
        lists.into_par_iter().with_max_len(1).map(union).collect()
    }
}

fn new_index(arity: usize) -> Box<dyn Index> {
    let mut iteration = Iteration::new();
    // "Indistinct" because `retain_new` has dropped the known facts already, on all threads.
    with_width!(arity, N => {
        let variable = iteration.variable_indistinct("");
        Box::new(Typed::<N>(iteration, variable, Vec::new()))
    })
}

impl Growing {
    /// An empty addition to `table`.
    pub fn new(arity: usize, table: &Table) -> Self {
        let order = table.orders().next().cloned().unwrap_or_else(|| identity(arity));
        let indexes = vec![(order, new_index(arity))];
        Self {
            indexes,
            first_is_used: !table.is_empty(),
            len: 0,
            recent_len: 0,
            seen: None,
            slow_rounds: 0,
        }
    }

    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.indexes.iter().map(|(order, _)| order)
    }

    pub fn first_order(&self) -> &Order {
        &self.indexes[0].0
    }

    /// Keeps the facts in `order` from now on.
    pub fn require(&mut self, order: &Order) {
        if self.orders().all(|known| known != order) {
            let positions = positions(self.first_order(), order);
            let mut index = new_index(order.len());
            let view = self.indexes[0].1.view();
            index.advance(Some(Rows::gather(view.stable().flat_map(|run| run.rows()), &positions)));
            index.advance(Some(Rows::gather(view.recent().rows(), &positions)));
            drop(view);
            if !self.first_is_used {
                self.indexes.clear();
                self.seen = None;
            }
            self.indexes.push((order.clone(), index));
        }
        self.first_is_used = true;
    }

    /// A view of each index, in the sequence of [`Self::orders`].
    pub fn views(&self) -> impl Iterator<Item = (&Order, View<'_>)> {
        self.indexes.iter().map(|(order, index)| (order, index.view()))
    }

    /// Makes large sets of recent facts stable, for several relations at once and on all threads.
    /// datafrog would merge them on one. [`Self::advance`] must follow for each that had recent facts.
    pub fn stabilize(all: &mut [Self]) {
        let active = all.iter_mut().filter(|growing| growing.recent_len > 0);
        let indexes = active.flat_map(|growing| &mut growing.indexes);
        let due = indexes.map(|(_, index)| (index.take_due(), index));
        let (lists, indexes): (Vec<_>, Vec<_>) = due.filter(|(runs, _)| !runs.is_empty()).unzip();
        for (index, run) in indexes.into_iter().zip(unions(lists)) {
            index.put_back(run);
            index.advance(None);
        }
    }

    /// Ends a round. `new` has the new facts once for each of [`Self::orders`], or is empty.
    pub fn advance(&mut self, new: Vec<Rows>) {
        self.recent_len = new.first().map_or(0, Rows::len);
        self.len += self.recent_len;
        let mut new = new.into_iter();
        for (_, index) in self.indexes.iter_mut() {
            index.advance(new.next());
        }
        self.update_seen();
    }

    fn update_seen(&mut self) {
        let is_slow = self.recent_len >= FILTERED_ROWS && self.len > SLOW_GROWTH * self.recent_len;
        self.slow_rounds += usize::from(is_slow);
        // The filter is made once the slow rounds have cost about as much as making it does.
        let is_due = self.len > FILTERED_FACTS && self.slow_rounds * self.recent_len > self.len / 8;
        match &mut self.seen {
            Some(seen) if !seen.is_full() => seen.add(self.indexes[0].1.view().recent()),
            None if !(is_slow && is_due) => {}
            seen => {
                seen.take();
                *seen = Some(Seen::of(&self.indexes[0].1.view().all()));
            }
        }
    }

    /// Makes all its facts recent again.
    pub fn renew(&mut self) {
        self.recent_len = self.len;
        for (order, index) in &mut self.indexes {
            let runs = std::mem::replace(index, new_index(order.len())).into_runs();
            index.advance(runs.into_iter().reduce(Rows::unite));
        }
    }

    /// Forgets its facts, and keeps its orders.
    pub fn clear(&mut self) {
        self.len = 0;
        self.seen = None;
        self.recent_len = 0;
        for (order, index) in &mut self.indexes {
            *index = new_index(order.len());
        }
    }

    /// The facts of each relation in one batch.
    pub fn complete(all: Vec<Self>) -> Vec<Batch> {
        let first_indexes = all.into_iter().map(|mut growing| growing.indexes.swap_remove(0));
        let (orders, lists): (Vec<_>, Vec<_>) =
            first_indexes.map(|(order, index)| (order, index.into_runs())).unzip();
        orders.into_iter().zip(unions(lists)).map(|(order, rows)| Batch::new(order, rows)).collect()
    }
}

impl View<'_> {
    fn run<'a>(&self, values: &'a [Value]) -> Run<'a> {
        Run { values, width: self.width, len: values.len() / self.width, directory: None }
    }

    /// The facts from before the last round.
    pub fn stable(&self) -> impl Iterator<Item = Run<'_>> {
        self.stable.iter().zip(self.usages).map(|(values, usage)| Run {
            directory: usage.directory.get().and_then(Option::as_ref),
            ..self.run(values)
        })
    }

    /// Notes that about so many lookups will follow, and makes the directories that they pay for.
    pub fn expect_lookups(&self, count: usize) {
        for (values, usage) in self.stable.iter().zip(self.usages) {
            usage.lookups.update(|lookups| lookups + count);
            if usage.lookups.get() > FEW_LOOKUPS.max(usage.rows / ROWS_PER_LOOKUP) {
                usage.directory.get_or_init(|| Directory::new(values, self.width));
            }
        }
    }

    /// The facts that the last round added.
    pub fn recent(&self) -> Run<'_> {
        self.run(&self.recent)
    }

    pub fn all(&self) -> Runs<'_> {
        self.stable().chain([self.recent()]).filter(|run| run.len > 0).collect()
    }
}
