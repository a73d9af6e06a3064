//! Why a fact holds, and why another does not.
//!
//! Evaluation records only the round in which each fact appeared, and only when asked to. The rest
//! is found afterwards, by searching backwards through the rules as they were written.

mod fact;
mod matcher;
mod proof;
mod rejection;
mod spell_out;
mod why_not;

pub(crate) use proof::{Proof, Prover, Step};

pub(crate) use fact::{Binding, Fact};
pub(crate) use rejection::Rejection;
pub(crate) use why_not::{Attempt, Goal};
