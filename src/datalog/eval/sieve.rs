//! Drops the scanned rows that one bit shows to have no partner, before they enter a join.

use smallvec::SmallVec;

use crate::datalog::lang::{Comparison, Value};
use crate::datalog::plan::{Action, Check, Join, Operand, Plan};
use crate::datalog::store::{Directory, Row, Run, Runs};

/// An index gets a directory for a single round, if so many rows are scanned for each of its own.
const SCANNED_PER_ROW: usize = 16;
/// A scan of fewer rows never pays for such a directory, whose bitmap can be large even for two rows.
const FEW_SCANNED: usize = 2048;

/// A test of one field of the scanned rows.
pub(super) struct Sieve<'a> {
    /// Where the field lies in a scanned row.
    position: usize,
    allowed: Allowed<'a>,
}

enum Allowed<'a> {
    Constant(Value),
    /// The first fields of an index that is one run, and has a directory.
    Listed(&'a Directory),
    /// The first fields of a small index that has several runs, or no directory.
    Collected(Directory),
}

impl<'a> Sieve<'a> {
    /// The most promising sieve for a plan's first join, if it has one.
    ///
    /// `indexes` has the runs behind the plan's lookups. `positions` says where the scan's columns
    /// lie in the scanned rows, of which there are about `scanned`.
    pub fn new(
        plan: &Plan,
        indexes: &[Runs<'a>],
        positions: &[u8],
        scanned: usize,
    ) -> Option<Self> {
        let Action::Join(join) = &plan.steps[0].action else { return None };
        let (slot, allowed) = constant(join).or_else(|| smallest_index(join, indexes, scanned))?;
        Some(Self { position: usize::from(positions[usize::from(slot)]), allowed })
    }

    /// The fields at `positions` of the rows that pass.
    pub fn keep<const N: usize>(&self, scanned: Run<'_>, positions: &[u8]) -> Vec<Row<N>> {
        let position = self.position;
        let directory = match &self.allowed {
            &Allowed::Constant(value) => {
                return keep_where(scanned, positions, |row| row[position] == value);
            }
            Allowed::Listed(directory) => directory,
            Allowed::Collected(directory) => directory,
        };
        keep_where(scanned, positions, |row| directory.has(row[position]))
    }
}

/// A scanned column that must have a constant.
fn constant<'a>(join: &Join) -> Option<(u8, Allowed<'a>)> {
    join.guards.iter().find_map(|check| match *check {
        Check::Compare {
            comparison: Comparison::Equal,
            sides: [Operand::Input(slot), Operand::Constant(value)],
            ..
        } => Some((slot, Allowed::Constant(value))),
        _ => None,
    })
}

/// The scanned column by which the join searches its smallest index.
fn smallest_index<'a>(
    join: &Join,
    indexes: &[Runs<'a>],
    scanned: usize,
) -> Option<(u8, Allowed<'a>)> {
    let guards = join
        .guards
        .iter()
        .filter_map(|check| if let Check::Present(probe) = check { Some(probe) } else { None });
    let size = |runs: &Runs<'_>| runs.iter().map(|run| run.len).sum::<usize>();
    let mut searched = SmallVec::<[_; 4]>::new();
    for probe in guards.chain(&join.extenders) {
        if let Some(&Operand::Input(slot)) = probe.key.first() {
            searched.push((slot, &indexes[probe.lookup]));
        }
    }
    searched.sort_by_key(|(_, runs)| size(runs));
    searched.into_iter().find_map(|(slot, runs)| match runs[..] {
        [Run { directory: Some(directory), .. }] => Some((slot, Allowed::Listed(directory))),
        _ if scanned >= FEW_SCANNED.max(size(runs) * SCANNED_PER_ROW) => {
            Some((slot, Allowed::Collected(first_fields(runs)?)))
        }
        _ => None,
    })
}

fn first_fields(runs: &[Run<'_>]) -> Option<Directory> {
    let mut fields: Vec<Value> = runs.iter().flat_map(Run::rows).map(|row| row[0]).collect();
    fields.dedup();
    // Each run is in order already, which this sort makes use of.
    fields.sort();
    Directory::new(&fields, 1)
}

#[inline(always)]
fn keep_where<const N: usize>(
    scanned: Run<'_>,
    positions: &[u8],
    is_wanted: impl Fn(&[Value]) -> bool,
) -> Vec<Row<N>> {
    // In two passes, so that no branch depends on the test.
    let mut chosen = vec![0u32; scanned.len];
    let mut count = 0;
    for (index, row) in (0..).zip(scanned.rows()) {
        chosen[count] = index;
        count += usize::from(is_wanted(row));
    }
    let row = |&index: &u32| &scanned.values[index as usize * scanned.width..];
    chosen[..count].iter().map(|index| Row::gather(row(index), positions)).collect()
}
