//! The rule workbench: list derived facts, ask why they hold, and record them. It works on a
//! database and knows no calculus, so it serves every rule file and users' own programs alike.

mod compare;
mod derivation;
mod export;
mod facts;
mod fields;
mod listing;
mod pattern;
mod print;
mod recipe;
mod rule_files;
mod snapshot;
mod snapshot_file;
mod symbols;
mod why;

pub use compare::FactDifference;
pub use derivation::{Derivation, Question};
pub use facts::FactTable;
pub use listing::Listing;
pub(crate) use listing::{Listed, RelationEntry, RelationKind};
pub use recipe::Recipe;
pub use rule_files::RuleFile;
pub use snapshot::{SnapshotChanges, SnapshotCheck, Snapshots};
pub use why::{FactOrigin, FactStep, StuckRule, Why};
