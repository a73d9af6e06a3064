//! The nodes of canonical models and of their products.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::labels::{Label, Labels};
use crate::base::Result;
use crate::logic::el::{Completion, Description, Element, Model};
use crate::syntax::{Concept, ConceptId, Ontology, RoleId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct NodeId(pub u32);

pub(super) type Edge = (RoleId, NodeId);
pub(super) type Edges = Rc<[Edge]>;

/// An index into one list of edges, and an index into another.
pub(super) type EdgePair = (u32, u32);

/// What has been worked out about the order of the roles.
#[derive(Default)]
pub(super) struct Roles {
    /// For each role, those above it.
    pub above: Vec<Option<Rc<[RoleId]>>>,
    /// For two roles, the most specific ones above both.
    pub meets: FxHashMap<(RoleId, RoleId), Rc<[RoleId]>>,
}

pub(super) struct Node {
    pub origin: Origin,
    pub label: Label,
    /// For a TBox node: the concept that it stands for, and its role depth. An edge to such a node
    /// is *covered*: the concept says all there is to say, whatever lies beyond.
    pub concept: Option<(ConceptId, u32)>,
    /// All its edges; only the maximal ones once it is reduced. Those of a model are read on demand.
    edges: Option<Edges>,
    /// Once it is reduced: the edges that its classes do not imply.
    pub needed: Option<Edges>,
    /// Its edges to TBox nodes, maximal or not: what may cover an edge of a product.
    pub anchors: Edges,
    /// The roles that lead from it to itself because of Self.
    pub loops: Vec<RoleId>,
    /// A node that it has been found equivalent to, or itself.
    pub twin: NodeId,
    /// Once it is reduced: how many classes its edges lead to, as a guess at how much it says.
    pub weight: usize,
    pub is_exotic: bool,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Origin {
    Model(Element),
    /// What two nodes have in common, in full or down to a role depth.
    Product(NodeId, NodeId, Option<u32>),
    /// The syntax tree of a concept.
    Pattern,
}

/// The nodes of a completion's canonical model, which are read as they are needed, and of products.
pub(super) struct ModelGraph<'a> {
    pub ontology: &'a mut Ontology,
    pub completion: Completion,
    pub model: Model,
    nodes: Vec<Node>,
    pub labels: Labels,
    pub roles: Roles,
    elements: FxHashMap<Element, NodeId>,
    /// The edges of the model's nodes whose ends have not been read yet.
    unread: FxHashMap<NodeId, Vec<(RoleId, Element)>>,
    patterns: FxHashMap<ConceptId, NodeId>,
    /// Whether the edges of a model are put in an order that does not depend on the ids. It decides
    /// which of equivalent successors is kept, so it matters only where a concept is read off.
    pub is_ordered: bool,
}

impl Index<NodeId> for ModelGraph<'_> {
    type Output = Node;
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }
}

impl IndexMut<NodeId> for ModelGraph<'_> {
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }
}

impl<'a> ModelGraph<'a> {
    /// The completion must have run, as a model, with the inputs of all questions as goals.
    pub fn new(ontology: &'a mut Ontology, completion: &Completion) -> Self {
        Self {
            model: Model::new(completion, &mut ontology.terms),
            ontology,
            completion: completion.clone(),
            nodes: Vec::new(),
            labels: Labels::default(),
            roles: Roles::default(),
            elements: FxHashMap::default(),
            unread: FxHashMap::default(),
            patterns: FxHashMap::default(),
            is_ordered: true,
        }
    }

    /// How many nodes and labels it holds.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.labels.size()
    }

    /// Drops all nodes and labels.
    pub fn clear(&mut self) {
        self.nodes = Vec::new();
        self.labels = Labels::default();
        self.elements = FxHashMap::default();
        self.unread = FxHashMap::default();
        self.patterns = FxHashMap::default();
    }

    /// The node of a concept or an individual that was a goal.
    pub fn start(&mut self, goal: ConceptId) -> Result<NodeId> {
        let element = self.model.start(&self.completion, &self.ontology.terms, goal)?;
        Ok(self.node(element))
    }

    pub(super) fn add(&mut self, origin: Origin, label: Label) -> NodeId {
        let twin = NodeId(self.nodes.len() as u32);
        let anchors = Edges::default();
        let loops = Vec::new();
        self.nodes.push(Node {
            origin,
            label,
            concept: None,
            edges: None,
            needed: None,
            anchors,
            loops,
            twin,
            weight: 0,
            is_exotic: false,
        });
        twin
    }

    pub(super) fn node(&mut self, element: Element) -> NodeId {
        if let Some(&node) = self.elements.get(&element) {
            return node;
        }
        let Description { classes, edges, loops, concept, is_exotic } =
            self.model.describe(&mut self.ontology.terms, element);
        let label = self.labels.intern(&classes);
        let node = self.add(Origin::Model(element), label);
        self[node].concept = concept;
        self[node].loops = loops;
        self[node].is_exotic = is_exotic;
        self.elements.insert(element, node);
        self.unread.insert(node, edges);
        node
    }

    pub(super) fn edges(&mut self, node: NodeId) -> Edges {
        if let Some(edges) = &self[node].edges {
            return edges.clone();
        } else if let Some(mut unread) = self.unread.remove(&node) {
            let terms = &self.ontology.terms;
            if self.is_ordered {
                unread.sort_by(|a, b| {
                    terms
                        .compare_roles(a.0, b.0)
                        .then_with(|| terms.compare(a.1.context, b.1.context))
                });
            }
            let edges: Edges =
                unread.into_iter().map(|(role, element)| (role, self.node(element))).collect();
            self[node].anchors =
                edges.iter().copied().filter(|&(_, end)| self[end].concept.is_some()).collect();
            self[node].edges = Some(edges);
        }
        self[node].edges.clone().unwrap_or_default()
    }

    pub(super) fn set_edges(&mut self, node: NodeId, edges: Edges) {
        self[node].edges = Some(edges);
    }

    /// The edges that another node must match to simulate this one. For a TBox node those of its
    /// concept are enough, as the rest follow in any model.
    pub(super) fn needs(&mut self, node: NodeId) -> Edges {
        match (self[node].concept, &self[node].needed) {
            (Some((concept, _)), _) => {
                let pattern = self.pattern(concept);
                self.edges(pattern)
            }
            (None, Some(needed)) => needed.clone(),
            (None, None) => self.edges(node),
        }
    }

    /// Whether a node needs nothing but its classes.
    #[inline]
    pub(super) fn is_leaf(&mut self, node: NodeId) -> bool {
        match (self[node].concept, &self[node].needed) {
            (Some((_, 1..)), _) => false,
            (Some(_), _) if !self.model.has_worlds() => true,
            (None, Some(needed)) => needed.is_empty(),
            _ => self.needs(node).is_empty(),
        }
    }

    /// The syntax tree of a concept.
    pub(super) fn pattern(&mut self, concept: ConceptId) -> NodeId {
        if let Some(&node) = self.patterns.get(&concept) {
            return node;
        }
        let mut classes = Vec::new();
        let mut edges = Vec::new();
        for conjunct in self.ontology.terms.conjuncts(concept) {
            match self.as_edge(conjunct) {
                Some((role, filler)) => {
                    edges.push((role, crate::base::grow_stack(|| self.pattern(filler))))
                }
                None => classes.push(conjunct),
            }
        }
        classes.sort_unstable();
        let label = self.labels.intern(&classes);
        let node = self.add(Origin::Pattern, label);
        self.set_edges(node, edges.into());
        self.patterns.insert(concept, node);
        node
    }

    /// The role and the filler of an existential or a probability.
    pub(super) fn as_edge(&self, concept: ConceptId) -> Option<(RoleId, ConceptId)> {
        match self.ontology.terms[concept] {
            Concept::Some(role, filler) => Some((role, filler)),
            Concept::Possibly(inner) => Some((self.model.modalities[0], inner)),
            Concept::Certainly(inner) => Some((self.model.modalities[1], inner)),
            _ => None,
        }
    }

    /// The converse of [`Self::as_edge`].
    pub(super) fn edge_concept(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        self.ontology.terms.intern(match self.model.modalities.iter().position(|&it| it == role) {
            Some(0) => Concept::Possibly(filler),
            Some(_) => Concept::Certainly(filler),
            None => Concept::Some(role, filler),
        })
    }

    /// How much role depth an edge takes.
    pub(super) fn cost(&self, role: RoleId) -> u32 {
        u32::from(!self.model.modalities.contains(&role))
    }
}
