//! Which calculus answers. One pure function makes a plan, and the [`Router`] follows it.

// The calculi lie beside this folder. As a module they lie within it, which lets their constructors
// be private to it.
#[path = "../calculus/mod.rs"]
pub(crate) mod calculus;

mod cache;
mod choices;
mod constructs;
mod derive;
mod fold;
mod plan;
mod request;
mod router;

pub(crate) use choices::{Choices, Wish};
pub(crate) use derive::{Derived, Focus};
pub(crate) use fold::Aliases;
pub(crate) use request::{Chosen, Consulted, Need, Request, Shape};
pub(crate) use router::{Reach, Router};
