//! The files of facts of a program whose symbols are plain text.

mod delimited;
mod json;
mod read;
mod write;

pub(crate) use read::FactSource;
