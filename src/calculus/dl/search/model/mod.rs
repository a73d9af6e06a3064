//! A model under construction, with the reason for all that is in it and the means to take it back.

mod claims;
mod graph;
mod node;
mod nogoods;
mod reasons;
mod trail;

pub(crate) use claims::{Claim, Identity};
pub(crate) use graph::Graph;
pub(crate) use node::{Edge, Entry, Feature, Impossible, Mark, NodeId, Proxy, Status, Tag};
pub(crate) use nogoods::Nogoods;
pub(crate) use reasons::{CERTAIN, Level, Reason, Reasons, Trace};
pub(crate) use trail::{Checkpoint, Choice};
