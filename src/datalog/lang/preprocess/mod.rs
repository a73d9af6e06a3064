//! The C preprocessor, as far as Soufflé programs use it: includes, macros and conditions.
//!
//! Each file keeps its lines, so that a message can name the line that the user wrote.

mod condition;
mod files;
mod macros;
mod pieces;

pub(crate) use files::Loading;
pub(super) use files::preprocess;
