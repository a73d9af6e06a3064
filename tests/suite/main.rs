//! The tests of the library and the command, as one program so that it is linked once.

mod command;
mod common;
mod components;
mod datalog;
mod described;
mod docs;
mod door;
mod el;
mod el_textbook;
mod formats;
mod fuzz;
mod generalize;
mod graphs;
mod imports;
mod inputs;
mod labels;
mod layers;
mod library;
mod manchester;
#[cfg(target_os = "linux")]
mod mishaps;
mod numbers;
mod obo;
mod pieces;
mod prob;
mod random;
mod rule_contract;
mod rule_snapshots;
mod support_table;
mod tableau;
mod triples;
mod values;
mod workbench;
mod written;
mod xml;
