//! The logics. Each encodes a question as facts, lets its rule file derive the rest, and reads the
//! answer off the derived facts.
//!
//! Each logic implements [`Calculus`]. The services reach them only through the [`Door`], which
//! picks the one that covers a question.

mod ale;
mod aln;
mod alternatives;
mod budget;
mod calculus;
mod choose;
mod demand;
mod door;
mod edges;
pub(crate) mod el;
mod eliro;
mod evidence;
pub(crate) mod graphs;
mod horn;
mod inspect;
mod minimize;
mod model;
mod module;
mod omissions;
mod program_options;
mod property_goals;
mod reduction;
mod redundancy;
mod relations;
mod relevance;
mod request;
mod retype;
mod roll_up;
mod rules;
mod runner;
mod statistics;
mod structural;
mod tableau;
mod taxonomy;
mod term;
mod terminology;
mod terminology_run;
mod unfolding;
mod verdict;

pub use aln::Method;
pub(crate) use budget::Budget;
pub(crate) use calculus::{Calculus, Inference, Justification, Ruling, Subsumers};
pub(crate) use choose::HornUse;
pub use choose::Logic;
pub(crate) use demand::{relations_with_links, with_all_links};
pub(crate) use door::Door;
pub(crate) use edges::{DataAssertion, Edges, Node as EdgeNode, data_assertions};
pub(crate) use evidence::{Arrow, Diagram, Evidence};
pub(crate) use horn::{FILE as HORN_FILE, Searching};
pub(crate) use inspect::Inspected;
pub(crate) use model::{CanonicalModel, Description, Element, ModelKind, Vocabulary, modalities};
pub use module::Locality;
pub(crate) use module::{Module, SEED_KINDS};
pub(crate) use omissions::{OmittedAxiom, OmittedConstruct};
pub use program_options::ProgramOptions;
pub(crate) use property_goals::PropertyGoals;
pub(crate) use redundancy::redundant_subsumptions;
pub(crate) use relations::SimulationRelations;
pub(crate) use request::{Chosen, Consulted, Request};
pub use rules::Rules;
pub(crate) use rules::{Additions, Checked, UserRules};
pub(crate) use runner::RuleRunner;
pub(crate) use structural::{StructuralCalculus, StructuralReasoner};
pub(crate) use taxonomy::Taxonomy;
pub(crate) use term::{Field, Term, parse_value};
pub(crate) use terminology::Terminology;
pub use verdict::Verdict;
