//! The rule files: loading them, replacing them, the relations that Rust writes and reads, and running them.

mod demand;
mod program_options;
mod relations;
mod released;
mod retype;
mod rules;
mod runner;
mod statistics;
mod term;

pub(crate) use demand::{Demand, relations_with_links, with_all_links};
pub use program_options::ProgramOptions;
pub(crate) use relations::{
    AleRelations, AlnRelations, EL_FILE, ElRelations, ForcedValueRelations, FoundRelations,
    GraphRelations, HORN_FILE, HornRelations, IdentityRelations, ModuleRelations,
    NeighbourhoodRelations, OwlRelations, PatternRelations, ProbRelations, SHARED_RELATIONS,
    SharingRelations, SimulationRelations, WORLDS,
};
pub use rules::Rules;
pub(crate) use rules::{Additions, Checked, UserRules, generated_clauses, is_added};
pub(crate) use statistics::{Effort, Phases, Statistics};

pub(crate) use demand::atoms;
pub(crate) use relations::NeighbourRelations;
pub(crate) use relations::{
    GAP_FILE, GapRelations, PROFILE_FILE, ProfileRelations, TRIPLES_FILE, TripleRelations,
};
pub(crate) use released::Retuning;
pub(crate) use runner::RuleRunner;
pub(crate) use term::{Field, Term, parse_value};
