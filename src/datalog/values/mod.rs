//! The values that facts hold: what they stand for, how functors compute them, and their text.
//!
//! The evaluator and the prover both compute through this module, so they cannot disagree.

mod calls;
mod composites;
mod ecmascript;
mod evaluate;
mod generate;
mod lists;
mod numbers;
mod numerals;
mod operators;
mod parse;
mod range;
mod sets;
mod spell;
mod store;
mod total;

pub(super) use operators::Overflow;
pub(crate) use parse::{Brackets, ValueParser};
pub(crate) use spell::Speller;
pub(super) use spell::{MAX_TEXT_BYTES, TOO_LONG};
pub(crate) use store::Values;
pub(super) use total::Total;
