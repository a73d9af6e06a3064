//! The step of a plan that gives each row the value of an aggregate.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::pipeline::{Pipeline, extend};
use super::stop::Stop;
use crate::datalog::lang::Value;
use crate::datalog::plan::{Aggregation, Branch, Operand};
use crate::datalog::store::{Fields, Rows, Run, identity};
use crate::datalog::values::Total;

/// How many groups are worth handing to another thread.
const TASK_GROUPS: usize = 512;

impl<'a> Pipeline<'a> {
    pub(super) fn aggregate(
        &self,
        aggregation: &'a Aggregation,
        input: &Rows,
        output: &[Operand],
    ) -> Result<Rows, Stop> {
        let &Aggregation { ref key, fold, sort, span, .. } = aggregation;
        let keys = extend(input, key, &|_| Ok(Some(0)))?;
        // A rule that makes values runs on one thread, so that their numbers are always the same.
        // Finding the matches may still be shared out, if it makes none.
        let is_shared_out = self.plan.makes_values && !aggregation.matches_make_values;
        let totals: Vec<Vec<Total>> = if is_shared_out && keys.len() > TASK_GROUPS {
            let part = |start: usize| {
                let part = keys.run().slice(start..keys.len().min(start + TASK_GROUPS));
                self.totals(aggregation, &Rows::gather(part.rows(), &identity(key.len())))
            };
            let parts = (0..keys.len()).into_par_iter().step_by(TASK_GROUPS).map(part);
            // The first part that fails is reported, whichever thread is the fastest.
            parts.collect::<Vec<_>>().into_iter().collect::<Result<_, _>>()?
        } else {
            vec![self.totals(aggregation, &keys)?]
        };
        let finish = |total: Total| total.finish(fold, sort, &self.sources.db.values);
        let results: Vec<_> = totals.into_iter().flatten().map(finish).collect();
        Ok(extend(input, output, &|row| {
            let key: Fields = key.iter().map(|operand| operand.get(row, &[])).collect();
            results[keys.run().position(&key)].clone().map_err(|cause| (cause, span))
        })?)
    }

    /// Folds the matches of each of the `keys`.
    fn totals(&self, aggregation: &'a Aggregation, keys: &Rows) -> Result<Vec<Total>, Stop> {
        let &Aggregation { ref key, ref branches, fold, sort, .. } = aggregation;
        let mut totals = Vec::new();
        totals.resize_with(keys.len(), Total::default);
        // Where repeats would matter, every variable is in the output, so one branch gives no match twice.
        let may_repeat = branches.len() > 1 && !fold.ignores_repeats();
        let mut seen: FxHashSet<(usize, Fields)> = FxHashSet::default();
        for Branch { steps, kind } in branches {
            self.feed(steps, &steps[steps.len() - 1].output, keys, &mut |matches| {
                for group in groups(matches.run(), key.len()) {
                    let total = &mut totals[keys.run().position(&group.values[..key.len()])];
                    let is_new = |&row: &&[Value]| !may_repeat || seen.insert((*kind, row.into()));
                    total.add(
                        fold,
                        sort,
                        self.sources.db.values.numbers(),
                        group.rows().filter(is_new).map(|row| row[key.len()]),
                    );
                }
                Ok(())
            })?;
        }
        Ok(totals)
    }
}

/// Splits sorted rows into those that agree on their first `columns`.
fn groups(mut rest: Run<'_>, columns: usize) -> impl Iterator<Item = Run<'_>> {
    std::iter::from_fn(move || {
        let key = &rest.rows().next()?[..columns];
        let has_key = |row: &&[Value]| row.iter().zip(key).all(|(field, wanted)| field == wanted);
        let count = rest.rows().take_while(has_key).count();
        let group = rest.slice(0..count);
        rest = rest.slice(count..rest.len);
        Some(group)
    })
}
