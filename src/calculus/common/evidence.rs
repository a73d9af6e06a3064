//! What the structural logics show beside a verdict, and the structures that they work on.

use crate::syntax::{ConceptId, RoleId};

#[derive(Debug, Clone)]
pub(crate) enum Evidence {
    /// The subsumer's tree, in the order of a walk, with each node's image. True if it is cut short.
    Homomorphism(Vec<Mapped>, bool),
    /// After this word of roles, the subsumer has `missing` and the subsumee does not.
    Witness { word: Vec<RoleId>, missing: ConceptId },
}

#[derive(Debug, Clone)]
pub(crate) struct Mapped {
    pub depth: usize,
    /// The edge from its parent.
    pub edge: Option<Arrow>,
    /// The node's label, and its image's.
    pub label: ConceptId,
    pub image: ConceptId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Arrow {
    Some(RoleId),
    Only(RoleId),
    /// A transition of an automaton.
    Role(RoleId),
    Epsilon,
}

impl Arrow {
    pub fn role(self) -> Option<RoleId> {
        match self {
            Self::Some(role) | Self::Only(role) | Self::Role(role) => Some(role),
            Self::Epsilon => None,
        }
    }
}

/// A labelled graph to list or draw. Its first node is the root.
#[derive(Debug, Clone, Default)]
pub(crate) struct Diagram {
    pub nodes: Vec<DiagramNode>,
    pub edges: Vec<(usize, Arrow, usize)>,
}

#[derive(Debug, Clone)]
pub(crate) struct DiagramNode {
    pub name: String,
    pub label: ConceptId,
    /// A candidate clash, or an excluding state.
    pub is_marked: bool,
}

impl Diagram {
    pub fn add(&mut self, name: String, label: ConceptId) -> usize {
        self.nodes.push(DiagramNode { name, label, is_marked: false });
        self.nodes.len() - 1
    }
}
