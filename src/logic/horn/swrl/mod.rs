//! DL-safe SWRL rules. Each becomes Datalog clauses beside those of `horn.dl`.

mod arithmetic;
mod built_in;
mod compile;
mod dates;
mod text;

pub(super) use built_in::Evaluator;
pub(super) use compile::{CompiledRule, Operation, compile};
pub(super) use dates::component;
