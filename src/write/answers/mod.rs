//! The text, TSV, Markdown, dot and OWL forms of each answer.

mod classify;
mod diff;
mod edges;
mod entails;
mod explain;
mod fact_changes;
mod facts;
mod fit;
mod generalize;
mod graph;
mod likeness;
mod properties;
mod query;
mod realize;
mod repair;
mod show;
mod snapshot;
mod solutions;
mod tree;
mod triples;
mod verify;
mod why;
mod why_not;
