//! The Datalog engine. It knows nothing of description logic.
//!
//! A program goes through [`lang`] (parse and check) and [`plan`] (strata, hoisted joins, join
//! orders). A [`Database`] keeps facts in [`store`] as sorted datafrog relations, and [`eval`]
//! derives the rest with datafrog's leapjoins.

mod database;
mod eval;
mod extend;
mod functors;
mod history;
mod lang;
mod lookup;
mod plan;
mod prove;
mod run;
mod stats;
mod store;
mod text;
mod values;
mod work;

pub(crate) use database::{Database, Limits, Promise};
pub use functors::{Functors, Scalar};
pub(crate) use lang::{
    Argument, Atom, CONVERSIONS, Channel, Column, Expr, Functor, Layout, Literal, Loading, Program,
    Relation, RelationId, Renaming, Rule, SetFunctor, Sort, Source, Symbol, Value,
};
pub(crate) use plan::Compiled;
pub(crate) use prove::{Attempt, Binding, Fact, Goal, Proof, Prover, Rejection, Step};
pub(crate) use store::Fields;
pub(crate) use text::{Destination, FactSource, SqliteWriter};
pub(crate) use values::{Brackets, Speller, ValueParser, Values};

#[cfg(test)]
mod tests;
