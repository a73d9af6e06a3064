//! The Datalog engine. It knows nothing of description logic.
//!
//! A program goes through [`lang`] (parse and check) and [`plan`] (strata, hoisted joins, join
//! orders). A [`Database`] keeps facts in [`store`] as sorted datafrog relations, and [`eval`]
//! derives the rest with datafrog's leapjoins.

mod database;
mod eval;
mod files;
mod lang;
mod lookup;
mod plan;
mod prove;
mod stats;
mod store;

pub(crate) use database::{Database, Limits};
pub(crate) use files::Texts;
pub(crate) use lang::{
    Argument, Atom, Column, Expr, Literal, Program, Relation, RelationId, Rule, Source, Symbol,
    Value,
};
pub(crate) use lookup::Fields;
pub(crate) use plan::Compiled;
pub(crate) use prove::{Binding, Fact, Proof, Step};

#[cfg(test)]
mod tests;
