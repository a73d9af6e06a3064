//! Facts in memory: sorted runs of fixed-width rows, in as many column orders as the joins need.

mod batch;
mod directory;
mod growing;
mod matches;
mod merge;
mod retain;
mod row;
mod rows;
mod run;
mod seen;
mod sort;
mod subtract;

pub(super) use batch::{Batch, Table};
pub(super) use directory::Directory;
pub(super) use growing::{Growing, View};
pub(crate) use matches::{Fields, Matches};
pub(super) use retain::retain_new;
pub(super) use row::{PARALLEL_ROWS, Row};
pub(super) use rows::{Order, Rows, identity, positions, row_bytes, with_rows, with_width};
pub(super) use run::{Run, Runs};
pub(super) use seen::Seen;
pub(super) use sort::distinct;
