//! The rule workbench: list derived facts, ask why they hold, and record them. It works on a
//! database and knows no calculus, so it serves every rule file and users' own programs alike.

mod derivation;
mod facts;
mod recipe;
mod rule_files;
mod snapshot;
mod symbols;
mod why;

pub use derivation::{Derivation, Question};
pub use facts::{FactTable, Listing};
pub use recipe::Recipe;
pub use rule_files::RuleFile;
pub use snapshot::{SnapshotCheck, Snapshots};
pub use why::Why;
