//! Writers: ontologies in five syntaxes, and each answer in each of its formats.

mod answer;
mod answers;
mod branches;
mod dot;
mod in_dl;
mod inert;
mod ontology;
mod page;
mod program;
mod prose;
mod tsv;

pub use answer::Answer;
