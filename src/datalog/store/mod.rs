//! Facts in memory: sorted runs of fixed-width rows, in as many column orders as the joins need.

mod batch;
mod directory;
mod growing;
mod merge;
mod rows;
mod run;
mod sift;

pub(super) use batch::{Batch, Table};
pub(super) use growing::{Growing, View};
pub(super) use rows::{Order, Row, Rows, identity, places, with_rows, with_width};
pub(super) use run::{Run, Runs};
pub(super) use sift::{PARALLEL_ROWS, sift};
