//! Programs whose symbols are plain text, and the files of their facts.

mod read;
mod symbols;
mod write;

pub(crate) use read::FactSource;
pub(crate) use symbols::Texts;
