//! DL-safe SWRL rules. Each becomes Datalog clauses beside those of `horn.dl`, and steps for the search.

mod arithmetic;
mod built_in;
mod compile;
mod dates;
mod steps;
mod text;

pub(crate) use built_in::{Evaluator, share_of_range};
pub(crate) use compile::{CompiledRule, compile};
pub(crate) use steps::{Calculation, Conclusion, Lookup, Operation, Slot, Steps};
