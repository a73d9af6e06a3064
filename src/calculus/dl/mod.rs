//! OWL 2 DL: the Horn rules, and a search for what they leave open.

pub(super) mod data;
pub(super) mod horn;
pub(super) mod search;
pub(super) mod swrl;

pub(crate) use horn::{HornCalculus, Saturation, Searching};
