//! Help with building an ontology: why an inference is missing, how to get rid of one, how to define a
//! class, and what is like it.

mod define;
mod patch;
mod repair;
mod similar;

pub use define::{Proposal, Proposals};
pub use repair::{OptimalRepair, Repair, Repairs};
pub use similar::{Match, Ranking, Similarity};
