//! What a plan consists of: a scan, then steps that each turn sorted rows into sorted rows.

use crate::datalog::lang::{Comparison, Expr, Fold, RelationId, Sort, Span, Value};
use crate::datalog::store::Order;

/// One way to evaluate one rule.
#[derive(Debug)]
pub(crate) struct Plan {
    /// `None` if the rule has no positive atom: it then starts from one empty row.
    pub scan: Option<Scan>,
    /// The last step gives the head's columns.
    pub steps: Vec<Step>,
    /// The indexes that the steps' probes refer to.
    pub lookups: Vec<Lookup>,
    /// Whether it can make a value that there has not been before.
    pub makes_values: bool,
    /// How many rows its joins are expected to give together.
    pub rows: f64,
}

/// Reads the facts that a plan starts from.
#[derive(Debug)]
pub(crate) struct Scan {
    pub relation: RelationId,
    /// The columns to keep, in the order that suits the first step.
    pub columns: Order,
    /// Whether the first step searches a growing relation, which is far faster in sorted order.
    pub wants_sorted: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Lookup {
    pub relation: RelationId,
    pub order: Order,
    pub age: Age,
}

/// Which of a relation's facts a probe sees. Semi-naive evaluation finds each match of a rule
/// once: at the first of its atoms that has a new fact.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Age {
    Old,
    New,
    All,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub action: Action,
    pub output: Vec<Operand>,
}

#[derive(Debug)]
pub(crate) enum Action {
    Join(Join),
    Seek(Box<Seek>),
    /// Gives each row the value of an expression.
    Compute(Expr<Operand>),
    /// Keeps the rows that pass a comparison of values of this sort.
    Test(Comparison, Sort, [Expr<Operand>; 2]),
    /// Gives each row the value of an aggregate.
    Aggregate(Box<Aggregation>),
}

/// A leapjoin: each row that passes the guards is extended by the values that all the extenders
/// have for it and that pass the filters.
#[derive(Debug, Default)]
pub(crate) struct Join {
    pub guards: Vec<Check>,
    pub extenders: Vec<Probe>,
    /// How many columns the extenders bind: 1, or 2 if there is only one extender.
    pub binds: usize,
    pub filters: Vec<Check>,
}

/// Extends each row by the numbers that follow its key in an index, as far as they lie within bounds.
///
/// This only spares work. The comparisons behind the bounds are still tested afterwards.
#[derive(Debug)]
pub(crate) struct Seek {
    pub probe: Probe,
    /// A number must stand in each of these comparisons to the value of the expression.
    pub bounds: Vec<(Comparison, Expr<Operand>)>,
    /// Whether they are unsigned numbers.
    pub is_unsigned: bool,
    pub wanted: Wanted,
    /// If any one is wanted: all the comparisons that it has to pass.
    pub tests: Vec<(Comparison, Sort, [Expr<Operand>; 2])>,
}

/// Which of the numbers within the bounds are of use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    Least,
    Greatest,
    /// Any one that passes the tests.
    Any,
}

#[derive(Debug)]
pub(crate) enum Check {
    Present(Probe),
    Absent(Probe),
    Compare { comparison: Comparison, sides: [Operand; 2], by_text: bool },
}

/// The rows of an index that start with a key.
#[derive(Debug)]
pub(crate) struct Probe {
    /// An index into [`Plan::lookups`].
    pub lookup: usize,
    pub key: Vec<Operand>,
}

#[derive(Debug)]
pub(crate) struct Aggregation {
    /// The variables from outside, which group the matches.
    pub key: Vec<Operand>,
    pub branches: Vec<Branch>,
    /// Whether a branch can make a value that there has not been before.
    pub matches_make_values: bool,
    pub fold: Fold,
    pub sort: Sort,
    pub span: Span,
}

/// One alternative of an aggregate's body.
#[derive(Debug)]
pub(crate) struct Branch {
    /// From the keys to each match: its key, the value to fold, and what else sets it apart.
    pub steps: Vec<Step>,
    /// The index of the first branch with the same variables, whose matches this one's can repeat.
    pub kind: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    /// A column of the step's input.
    Input(u8),
    /// A value that the step binds.
    Bound(u8),
    Constant(Value),
}

impl Operand {
    #[inline(always)]
    pub fn get(self, input: &[Value], bound: &[Value]) -> Value {
        match self {
            Self::Input(column) => input[usize::from(column)],
            Self::Bound(column) => bound[usize::from(column)],
            Self::Constant(value) => value,
        }
    }
}
