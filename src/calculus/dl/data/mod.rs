//! The data values, divided into the cells that the rules and the search reason with.

mod cells;
mod facet;
mod sizes;
mod stretch;

pub(crate) use cells::{Cells, Extent};
pub(crate) use facet::Share;
pub(crate) use sizes::MANY;
pub(crate) use stretch::Size;
