//! Runs one join of a plan as a datafrog leapjoin.
//!
//! datafrog's own leapers fix their number, keys and relations at compile time. These take them
//! from the plan, and search all the runs of an index, so they work on growing relations too.

use std::cell::Cell;

use datafrog::{Leapers, Relation};

use super::cursor::Cursor;
use crate::datalog::database::Database;
use crate::datalog::lang::{Comparison, Sort, Value};
use crate::datalog::plan::{Check, Join, Operand, Probe};
use crate::datalog::store::{Row, Rows, Runs, distinct, with_rows, with_width};

/// A join pauses after this many proposals, so that its output stays in the cache and a runaway
/// product meets the limit on facts before it fills the memory.
pub(super) const PROPOSALS: usize = 1 << 15;

/// What the joins of a plan read in one round.
pub(super) struct Sources<'a> {
    /// The runs behind each of the plan's lookups.
    pub indexes: Vec<Runs<'a>>,
    pub db: &'a Database,
}

/// Joins the rows of `input` from `start` on. Returns the result and the first row not yet joined.
pub(super) fn leapjoin<'a>(
    sources: &Sources<'a>,
    join: &'a Join,
    input: &Rows,
    start: usize,
    output: &[Operand],
) -> (Rows, usize) {
    let end = Cell::new(input.len());
    let cursor = |probe| cursor(sources, probe);
    let leap = Leap {
        guards: join.guards.iter().map(|check| Tester::new(sources, check)).collect(),
        extenders: join.extenders.iter().map(cursor).collect(),
        filters: join.filters.iter().map(|check| Tester::new(sources, check)).collect(),
        start,
        end: &end,
        row: 0,
        proposed: 0,
    };
    let rows = with_rows!(input, input => with_width!(output.len(), M => match join.binds {
        2 => typed::<_, 2, M>(input, leap, output).into(),
        _ => typed::<_, 1, M>(input, leap, output).into(),
    }));
    (rows, end.get())
}

fn typed<const N: usize, const K: usize, const M: usize>(
    input: &Relation<Row<N>>,
    leap: Leap<'_, '_>,
    output: &[Operand],
) -> Relation<Row<M>> {
    let output: [Operand; M] =
        std::array::from_fn(|i| output.get(i).copied().unwrap_or(Operand::Constant(0)));
    // The rows are collected here, because `distinct` sorts them faster than datafrog would.
    let mut rows = Vec::new();
    Relation::from_leapjoin(input, leap, |row, bound: &[Value; K]| {
        rows.push(Row(std::array::from_fn(|i| output[i].get(&row.0, bound))));
    });
    distinct(rows)
}

fn cursor<'a>(sources: &Sources<'a>, probe: &'a Probe) -> Cursor<'a> {
    Cursor::new(&probe.key, &sources.indexes[probe.lookup])
}

struct Leap<'a, 'e> {
    guards: Vec<Tester<'a>>,
    extenders: Vec<Cursor<'a>>,
    filters: Vec<Tester<'a>>,
    /// The rows to join. `end` moves down when the join pauses.
    start: usize,
    end: &'e Cell<usize>,
    row: usize,
    proposed: usize,
}

impl Leap<'_, '_> {
    /// The extender with the fewest values for `input`, and their number.
    #[inline]
    fn cheapest(&mut self, input: &[Value]) -> (usize, usize) {
        if !self.guards.iter_mut().all(|guard| guard.passes(input, &[])) {
            return (0, 0);
        }
        let mut cheapest = (0, 1);
        for (index, extender) in self.extenders.iter_mut().enumerate() {
            let count = extender.count(input);
            if count == 0 {
                return (0, 0);
            } else if index == 0 || count < cheapest.1 {
                cheapest = (index, count);
            }
        }
        self.proposed += cheapest.1;
        if self.proposed >= PROPOSALS {
            self.end.set(self.row);
        }
        cheapest
    }
}

impl<'a, const N: usize, const K: usize> Leapers<'a, Row<N>, [Value; K]> for Leap<'a, '_> {
    #[inline(always)]
    fn for_each_count(&mut self, input: &Row<N>, mut report: impl FnMut(usize, usize)) {
        self.row += 1;
        let is_paused = self.row <= self.start || self.proposed >= PROPOSALS;
        let (index, count) = if is_paused { (0, 0) } else { self.cheapest(&input.0) };
        report(index, count);
    }

    fn propose(&mut self, _: &Row<N>, proposer: usize, values: &mut Vec<&'a [Value; K]>) {
        match self.extenders.get(proposer) {
            Some(extender) => extender.propose(values),
            None => values.push(const { &[0; K] }),
        }
    }

    fn intersect(&mut self, input: &Row<N>, proposer: usize, values: &mut Vec<&'a [Value; K]>) {
        for (_, extender) in
            self.extenders.iter_mut().enumerate().filter(|(index, _)| *index != proposer)
        {
            extender.retain(values);
        }
        for filter in &mut self.filters {
            values.retain(|value| filter.passes(&input.0, *value));
        }
    }
}

#[expect(clippy::large_enum_variant, reason = "lookups are the common case, and must not be boxed")]
enum Tester<'a> {
    Lookup { cursor: Cursor<'a>, wanted: bool },
    Compare { comparison: Comparison, sides: [Operand; 2], order: Option<(&'a Database, Sort)> },
}

impl<'a> Tester<'a> {
    fn new(sources: &Sources<'a>, check: &'a Check) -> Self {
        match check {
            Check::Present(probe) => Self::Lookup { cursor: cursor(sources, probe), wanted: true },
            Check::Absent(probe) => Self::Lookup { cursor: cursor(sources, probe), wanted: false },
            &Check::Compare { comparison, sides, by_text } => {
                let db = sources.db;
                let is_by_value = !by_text && db.values.numbers().are_their_own_values();
                let sort = if by_text { Sort::Symbol } else { Sort::Number };
                Self::Compare { comparison, sides, order: (!is_by_value).then_some((db, sort)) }
            }
        }
    }

    #[inline]
    fn passes(&mut self, input: &[Value], bound: &[Value]) -> bool {
        match self {
            Self::Lookup { cursor, wanted } => cursor.contains(input, bound) == *wanted,
            Self::Compare { comparison, sides, order } => {
                let (left, right) = (sides[0].get(input, bound), sides[1].get(input, bound));
                match order {
                    Some((db, sort)) => db.holds(*comparison, *sort, left, right),
                    None => comparison.accepts(left.cast_signed().cmp(&right.cast_signed())),
                }
            }
        }
    }
}
