//! The choices that have been made, and what is needed to take them back.

use super::node::{Node, NodeId, Saved};
use super::reasons::Level;
use crate::calculus::dl::search::input::Restriction;
use crate::syntax::ConceptId;

/// Every choice has two sides. If the first leads to a clash, the second follows.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Choice {
    /// The node is given the concept, or else must not have it.
    Give(NodeId, ConceptId),
    /// The other way round.
    Ban(NodeId, ConceptId),
    /// Two nodes are one, or else different.
    Merge(NodeId, NodeId),
    /// The other way round.
    Separate(NodeId, NodeId),
    /// The second node is a successor of the first for the demand, or else it is none.
    Serve(NodeId, NodeId, Restriction),
    /// The node has a successor with the features of the next node that is made, or else none.
    Proxy(NodeId),
    /// What is being tested. It has no second side.
    Assume,
}

/// A choice, and how long each list was before it.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub choice: Choice,
    pub reasons: usize,
    pub nodes: usize,
    pub woken: usize,
    pub doubts: usize,
    pub names_have_changed: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Trail {
    /// Each with the number of nodes that were saved before it.
    checkpoints: Vec<(Checkpoint, usize)>,
    /// Each node that has changed since a checkpoint, as it was before.
    saved: Vec<(NodeId, Saved)>,
    /// It counts the checkpoints made and undone, so that a node is saved once between two.
    pub epoch: u64,
}

impl Trail {
    pub fn level(&self) -> Level {
        self.checkpoints.len() as Level
    }

    /// The choice that leads from a level to the next.
    pub fn checkpoint(&self, level: Level) -> Checkpoint {
        self.checkpoints[level as usize].0
    }

    pub fn push(&mut self, checkpoint: Checkpoint) {
        self.checkpoints.push((checkpoint, self.saved.len()));
        self.epoch += 1;
    }

    /// Remembers a node that is about to change.
    #[inline]
    pub fn save(&mut self, id: NodeId, node: &mut Node) {
        if node.saved != self.epoch {
            node.saved = self.epoch;
            self.saved.push((id, node.save()));
        }
    }

    /// Drops the choices above a level. Returns the nodes to restore, in the order of their saving.
    pub fn rewind(&mut self, level: Level) -> Vec<(NodeId, Saved)> {
        let (_, saved) = self.checkpoints[level as usize];
        self.checkpoints.truncate(level as usize);
        self.epoch += 1;
        self.saved.split_off(saved)
    }
}
