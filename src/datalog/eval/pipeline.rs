//! Pushes some rows through the steps of a plan.

use std::slice::ChunksExact;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

use datafrog::Relation;
use smallvec::SmallVec;

use super::leap::{PROPOSALS, Sources, leapjoin};
use super::seek;
use super::sieve::Sieve;
use super::stop::Stop;
use crate::datalog::lang::{Expr, Fault, RelationId, Value};
use crate::datalog::plan::{Action, Operand, Plan, Seek, Step};
use crate::datalog::store::{Row, Rows, Run, distinct, with_width};

/// A plan with the facts that it reads in this round.
pub(super) struct Pipeline<'a> {
    pub plan: &'a Plan,
    pub sources: Sources<'a>,
    /// Where the scan's columns lie in the scanned rows.
    pub positions: SmallVec<[u8; 16]>,
    pub sieve: Option<Sieve<'a>>,
    /// The last step's output, in the order in which the head's relation is stored.
    pub head: Vec<Operand>,
    /// For a hoisted join: its relation, and how many more rows its steps may give before it is given up.
    pub allowance: Option<(RelationId, AtomicIsize)>,
}

pub(super) type Sink<'a> = &'a mut dyn FnMut(Rows) -> Result<(), Stop>;

impl<'a> Pipeline<'a> {
    /// Hands `sink` the head's facts that follow from `scanned`, in several sorted runs.
    pub fn run(&self, scanned: Run<'_>, sink: Sink<'_>) -> Result<(), Stop> {
        let input = with_width!(self.positions.len(), N => self.scan::<N>(scanned).into());
        self.feed(&self.plan.steps, &self.head, &input, sink)
    }

    /// Whether the rule makes values, and there is no memory for more. That explains a failed run.
    pub fn is_out_of_memory(&self) -> bool {
        self.plan.makes_values && self.sources.db.values.is_full()
    }

    /// The first join's input.
    fn scan<const N: usize>(&self, scanned: Run<'_>) -> Relation<Row<N>> {
        let mut elements = match &self.sieve {
            Some(sieve) => sieve.keep(scanned, &self.positions),
            None => scanned.rows().map(|row| Row::gather(row, &self.positions)).collect(),
        };
        if self.plan.scan.as_ref().is_some_and(|scan| scan.wants_sorted)
            && self.positions.first() != Some(&0)
        {
            return distinct(elements);
        }
        elements.dedup();
        // A leapjoin reads its source front to back, and needs it sorted only for speed.
        Relation { elements }
    }

    pub(super) fn feed(
        &self,
        steps: &'a [Step],
        head: &[Operand],
        input: &Rows,
        sink: Sink<'_>,
    ) -> Result<(), Stop> {
        let (step, rest) = steps.split_first().expect("a plan has a step");
        let output = if rest.is_empty() { head } else { &step.output };
        let db = self.sources.db;
        let mut pass_on = |rows: Rows| match rest {
            _ if db.limits.cancellation.is_cancelled() => Err(Stop::Cancelled),
            _ if rows.is_empty() => Ok(()),
            _ if let Some((helper, left)) = &self.allowance
                && left.fetch_sub(rows.len() as isize, Relaxed) < rows.len() as isize =>
            {
                Err(Stop::TooManyFacts(*helper))
            }
            [] => sink(rows),
            _ => crate::base::grow_stack(|| self.feed(rest, head, &rows, sink)),
        };
        let value = |expr: &Expr<Operand>, row: &[Value]| {
            db.values.evaluate(expr, &|operand| operand.get(row, &[]))
        };
        match &step.action {
            Action::Join(join) => {
                let mut start = 0;
                while start < input.len() {
                    let (rows, end) = leapjoin(&self.sources, join, input, start, output);
                    pass_on(rows)?;
                    start = end;
                }
                Ok(())
            }
            Action::Seek(seek) => {
                let mut rest = input.run().rows();
                while rest.len() > 0 {
                    pass_on(
                        with_width!(output.len(), N => self.seek::<N>(seek, &mut rest, output).into()),
                    )?;
                }
                Ok(())
            }
            Action::Compute(range) if range.is_generator() => {
                with_width!(output.len(), N => self.enumerate::<N>(range, input, output, &mut |rows| pass_on(rows.into())))
            }
            Action::Test(_, _, [number, range]) if range.is_generator() => {
                pass_on(extend(input, output, &|row| {
                    let Some(number) = value(number, row)? else { return Ok(None) };
                    Ok(db
                        .values
                        .generates(range, &|operand| operand.get(row, &[]), number)?
                        .then_some(0))
                })?)
            }
            Action::Compute(expr) => pass_on(extend(input, output, &|row| value(expr, row))?),
            Action::Test(comparison, sort, [left, right]) => {
                pass_on(extend(input, output, &|row| {
                    let sides = value(left, row)?.zip(value(right, row)?);
                    Ok(sides
                        .filter(|&(left, right)| db.holds(*comparison, *sort, left, right))
                        .map(|_| 0))
                })?)
            }
            Action::Aggregate(aggregation) => {
                pass_on(self.aggregate(aggregation, input, output)?)
            }
        }
    }

    /// Extends rows by the numbers that are found for them, until the result is large enough to pass on.
    fn seek<const N: usize>(
        &self,
        seek: &Seek,
        rows: &mut ChunksExact<'_, Value>,
        output: &[Operand],
    ) -> Relation<Row<N>> {
        let mut extended = Vec::new();
        let mut found = Vec::new();
        while extended.len() < PROPOSALS
            && let Some(row) = rows.next()
        {
            seek::find(
                seek,
                self.sources.db,
                &self.sources.indexes[seek.probe.lookup],
                row,
                &mut found,
            );
            extended.extend(found.drain(..).map(|value| extended_row(row, value, output)));
        }
        distinct(extended)
    }

    /// Extends each row by each number of a range or each member of a set, and passes the result on in batches.
    fn enumerate<const N: usize>(
        &self,
        range: &Expr<Operand>,
        input: &Rows,
        output: &[Operand],
        pass_on: &mut dyn FnMut(Relation<Row<N>>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let db = self.sources.db;
        let mut extended = Vec::new();
        for row in input.run().rows() {
            for number in db.values.generate(range, &|operand| operand.get(row, &[]))? {
                extended.push(extended_row(row, number, output));
                if extended.len() >= PROPOSALS {
                    pass_on(distinct(std::mem::take(&mut extended)))?;
                }
            }
        }
        pass_on(distinct(extended))
    }
}

type Extension<'a> = &'a dyn Fn(&[Value]) -> Result<Option<Value>, Fault>;

/// Binds one more value for each row, or drops the row.
pub(super) fn extend(
    input: &Rows,
    output: &[Operand],
    value: Extension<'_>,
) -> Result<Rows, Fault> {
    with_width!(output.len(), N => {
        let mut rows = Vec::with_capacity(input.len());
        for row in input.run().rows() {
            if let Some(value) = value(row)? {
                rows.push(extended_row::<N>(row, value, output));
            }
        }
        Ok(distinct(rows).into())
    })
}

#[inline]
fn extended_row<const N: usize>(row: &[Value], value: Value, output: &[Operand]) -> Row<N> {
    Row(std::array::from_fn(|i| output.get(i).map_or(0, |operand| operand.get(row, &[value]))))
}
