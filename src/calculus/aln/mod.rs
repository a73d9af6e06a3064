//! FL0 and ALN, by `rules/aln.dl`: with automata, and with canonical description graphs.

mod canonical;
mod diagrams;
mod reasoner;
mod subsume;

pub(crate) use reasoner::Aln;
pub use reasoner::Method;
