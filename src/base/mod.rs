//! What every other module needs: errors, reading and writing files, messages and safe recursion.

mod budget;
mod cancel;
mod controls;
mod decode;
mod error;
mod file;
mod intern;
mod machine;
mod shared;
mod stack;
mod suggest;
mod unpack;
mod wording;

pub(crate) use budget::Budget;
pub use cancel::Cancellation;
pub(crate) use controls::{
    code_escape, escape_controls, escape_terminal_codes, in_quotes, is_terminal_code, split_quoted,
    unescape_codes,
};
pub(crate) use decode::{Input, MAX_LINE_BYTES};
pub(crate) use error::Cause;
pub use error::{Error, ErrorKind, Location, Result};
pub(crate) use file::Staged;
pub use file::{abandon_writes, back_up, write_atomically};
pub(crate) use intern::Interner;
pub(crate) use machine::available_memory;
pub(crate) use shared::Shared;
pub(crate) use stack::grow_stack;
pub(crate) use suggest::{did_you_mean, nearest};
pub(crate) use wording::{abridged, plural, shortened, with_commas};
