//! The tests of the library and the command, as one program so that it is linked once.

mod command;
mod common;
mod datalog;
mod el;
mod el_textbook;
mod formats;
mod inputs;
mod obo;
mod random;
mod support_table;
