//! The rule workbench: list derived facts, ask why they hold, and record them. It works on a
//! database and knows no calculus, so it serves every rule file and users' own programs alike.

mod body;
mod cases;
mod check;
mod compare;
mod derivation;
mod export;
mod extend;
mod facts;
mod fields;
mod focus;
mod listing;
mod pattern;
mod print;
mod proof;
mod recipe;
mod rule_files;
mod session;
mod snapshot;
mod snapshot_file;
mod symbols;
mod translate;
mod why;
mod why_not;

pub use check::{Coverage, SnapshotChanges, SnapshotCheck};
pub(crate) use compare::relation_of;
pub use compare::{FactDifference, FactReason, RelationChange};
pub use derivation::{Derivation, Question};
pub use facts::FactTable;
pub use listing::Listing;
pub(crate) use listing::{Listed, RelationEntry, RelationKind};
pub(crate) use proof::WrittenRule;
pub use proof::{FactOrigin, FactStep, MissingPremise, Proving, StuckRule, Why};
pub use recipe::Recipe;
pub use rule_files::RuleFile;
pub use session::Workbench;
pub use snapshot::Snapshots;
