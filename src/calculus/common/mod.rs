//! What the calculi share: their interface, their goals, their models and their proofs.

mod evidence;
mod goals;
mod interface;
mod logic;
mod minimize;
mod model;
mod omissions;
mod origins;
mod reduction;
mod relevance;
mod roll_up;
mod steps;
mod terminology;
mod terminology_run;
mod verdict;

pub(crate) use evidence::{Arrow, Diagram, Evidence, Mapped};
pub(crate) use goals::{Completed, Gains, Goals, Scope, as_definition};
pub(crate) use interface::{
    Calculus, Inference, Justification, Ruling, SubsumerTable, Subsumers, Trace,
};
pub(crate) use logic::BEYOND_OWL;
pub use logic::Logic;
pub(crate) use minimize::{minimize, minimize_in_steps, reachable, selection};
pub(crate) use model::{
    CanonicalModel, Description, Element, ModelKind, Setting, Vocabulary, modalities,
};
pub(crate) use omissions::{OmittedAxiom, OmittedConstruct, unread};
pub(crate) use origins::{Origins, leaves, origin, stated_at};
pub(crate) use reduction::{ARBITRARY, Subsumptions, arbitrary_filler};
pub(crate) use relevance::by_relevance;
pub(crate) use roll_up::roll_up;
pub(crate) use steps::{StepWriter, has_stand_in};
pub(crate) use terminology::{Definition, Terminology};
pub(crate) use terminology_run::TerminologyRun;
pub use verdict::Verdict;
