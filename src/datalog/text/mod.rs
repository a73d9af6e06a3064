//! The files of facts of a program whose symbols are plain text.

mod delimited;
mod json;
mod line;
mod read;
mod split;
mod sqlite;
mod write;

pub(crate) use read::FactSource;

pub(crate) use line::Destination;
pub(crate) use sqlite::SqliteWriter;
