//! What the search reads: the input facts of `horn.dl`, and what the rules have derived from them.

mod clauses;
mod consequences;
mod derived;

pub(crate) use clauses::{Clauses, Key, Swrl};
pub(crate) use derived::{Known, Restriction, RoleIndex};
