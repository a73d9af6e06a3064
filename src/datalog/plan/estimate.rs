//! What the planner knows of a relation, and how many values it expects a lookup to give.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::datalog::lang::{RelationId, Value};
use crate::datalog::store::{Order, Table, positions};

/// The planner's window on a database.
#[derive(Clone)]
pub(crate) struct Catalog<'a> {
    /// The relations of the rule.
    pub shapes: FxHashMap<RelationId, Shape<'a>>,
    /// The value of each symbol constant.
    pub symbols: &'a [Value],
}

#[derive(Clone)]
pub(crate) struct Shape<'a> {
    table: &'a Table,
    /// Whether the relation belongs to the stratum being derived.
    pub is_growing: bool,
    /// The indexes that exist or that a plan has asked for.
    pub orders: Vec<Order>,
    distinct: OnceCell<Vec<f64>>,
}

/// A growing relation's size is not known yet. It is taken to be large, with some dozens of facts
/// for each value, so that finished relations narrow the search first.
const GROWING: (f64, f64) = (1e6, 3e4);
const SAMPLE: usize = 1024;

impl<'a> Shape<'a> {
    pub fn new(table: &'a Table, is_growing: bool, orders: Vec<Order>) -> Self {
        Self { table, is_growing, orders, distinct: OnceCell::new() }
    }

    pub fn size(&self) -> f64 {
        if self.is_growing { GROWING.0 } else { self.table.len() as f64 }
    }

    /// Whether the facts are sorted in `order` already.
    pub fn has(&self, order: &Order) -> bool {
        self.table.orders().any(|it| it == order)
    }

    /// How many values of `column` go with one value of the `bound` columns.
    pub fn fanout(&self, bound: &[u8], column: u8) -> f64 {
        let keys = bound.iter().map(|&it| self.distinct(it)).fold(1.0, f64::max);
        // Columns are seldom independent, so each further one is given only a modest effect.
        let keys = keys * 4f64.powi(bound.len().saturating_sub(1) as i32);
        (self.size() / keys).min(self.distinct(column)).max(1.0)
    }

    fn distinct(&self, column: u8) -> f64 {
        if self.is_growing {
            return GROWING.1;
        }
        self.distinct.get_or_init(|| self.sample()).get(usize::from(column)).copied().unwrap_or(1.0)
    }

    /// Haas and Stokes's first-order jackknife, on a fixed pseudo-random sample.
    fn sample(&self) -> Vec<f64> {
        let Some(batch) = self.table.batches().first() else { return Vec::new() };
        let run = batch.run(&batch.order, false);
        let scatter = |i: usize| {
            ((i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(3) >> 20) as usize
                % run.len
        };
        let mut rows: Vec<usize> = if run.len <= SAMPLE {
            (0..run.len).collect()
        } else {
            (0..SAMPLE).map(scatter).collect()
        };
        rows.sort_unstable();
        rows.dedup();
        let estimate = |position: u8| {
            let mut values: Vec<Value> =
                rows.iter().map(|&row| run.at(row, usize::from(position))).collect();
            values.sort_unstable();
            let seen = values.chunk_by(Value::eq).count() as f64;
            let once = values.chunk_by(Value::eq).filter(|same| same.len() == 1).count() as f64;
            let taken = rows.len() as f64;
            seen / (1.0 - (1.0 - taken / run.len as f64) * once / taken)
        };
        let columns: Order = (0..batch.order.len() as u8).collect();
        positions(&batch.order, &columns).into_iter().map(estimate).collect()
    }

    /// An index that starts with the columns `key` in any order, followed by the columns `next`.
    pub fn index(&mut self, arity: usize, key: &[u8], next: &[u8]) -> Order {
        let fits = |order: &&Order| {
            let (start, rest) = order.split_at(key.len());
            start.iter().all(|column| key.contains(column)) && rest.starts_with(next)
        };
        if let Some(order) = self.orders.iter().find(fits) {
            return order.clone();
        }
        let mut order: Order = key.iter().chain(next).copied().collect();
        order.extend(
            (0..arity as u8).filter(|column| !key.contains(column) && !next.contains(column)),
        );
        self.orders.push(order.clone());
        order
    }
}
