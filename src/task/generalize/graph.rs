//! The nodes of canonical models and of their products.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::labels::{Label, Labels};
use super::value_tests::ValueTests;
use crate::base::Result;
use crate::calculus::{CanonicalModel, Description, Element, ModelKind, Vocabulary, modalities};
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

pub(super) struct ModelNode {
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
    /// An element, in full or down to a role depth.
    Model(Element, Option<u32>),
    /// What two nodes have in common, in full or down to a role depth.
    Product(NodeId, NodeId, Option<u32>),
    /// The syntax tree of a concept.
    Pattern,
}

/// The nodes of a canonical model, which are read as they are needed, and of products.
pub(super) struct ModelGraph<'a> {
    pub ontology: &'a mut Ontology,
    pub model: Box<dyn CanonicalModel>,
    pub kind: ModelKind,
    pub vocabulary: Vocabulary,
    /// Tests on data values, which count as classes.
    pub tests: ValueTests,
    /// The role depth to which the model is read, if not in full.
    pub horizon: Option<u32>,
    /// How many facts the derivations for contingent goals may still take.
    pub assumable_facts: usize,
    /// Whether a contingent goal has had to do without its derivation.
    pub lacks_assumption: bool,
    pub modalities: [RoleId; 2],
    nodes: Vec<ModelNode>,
    pub labels: Labels,
    pub roles: Roles,
    elements: FxHashMap<(Element, Option<u32>), NodeId>,
    patterns: FxHashMap<ConceptId, NodeId>,
    /// Whether the edges of a model are put in an order that does not depend on the ids. It decides
    /// which of equivalent successors is kept, so it matters only where a concept is read off.
    pub is_ordered: bool,
}

impl Index<NodeId> for ModelGraph<'_> {
    type Output = ModelNode;
    fn index(&self, node: NodeId) -> &ModelNode {
        &self.nodes[node.0 as usize]
    }
}

impl IndexMut<NodeId> for ModelGraph<'_> {
    fn index_mut(&mut self, node: NodeId) -> &mut ModelNode {
        &mut self.nodes[node.0 as usize]
    }
}

impl<'a> ModelGraph<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        mut model: Box<dyn CanonicalModel>,
        vocabulary: &Vocabulary,
    ) -> Self {
        let mut vocabulary = vocabulary.clone();
        for class in vocabulary.excluded_upwards.clone() {
            let element = model.plain(class);
            vocabulary
                .excluded_classes
                .extend(model.describe(&mut ontology.terms, element).classes);
        }
        Self {
            modalities: modalities(&mut ontology.terms),
            ontology,
            kind: model.kind(),
            model,
            vocabulary,
            tests: ValueTests::default(),
            horizon: None,
            assumable_facts: usize::MAX,
            lacks_assumption: false,
            nodes: Vec::new(),
            labels: Labels::default(),
            roles: Roles::default(),
            elements: FxHashMap::default(),
            patterns: FxHashMap::default(),
            is_ordered: true,
        }
    }

    /// Whether elements have worlds, as in Prob-EL01.
    #[inline]
    pub fn has_worlds(&self) -> bool {
        self.kind == ModelKind::Prob
    }

    /// Whether some of the model that has been asked for was left out.
    pub fn is_cut(&self) -> bool {
        self.lacks_assumption || self.model.is_cut()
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
        self.patterns = FxHashMap::default();
    }

    /// The node of a concept or an individual that was a goal.
    pub fn start(&mut self, goal: ConceptId) -> Result<NodeId> {
        let is_individual = matches!(self.ontology.terms[goal], Concept::Nominal(_));
        let is_contingent = !is_individual && self.model.is_contingent(goal);
        let element = if is_contingent && self.assumable_facts > 0 {
            let (element, cost) = self.model.assuming(&self.ontology.terms, goal)?;
            self.assumable_facts = self.assumable_facts.saturating_sub(cost);
            element
        } else {
            self.lacks_assumption |= is_contingent;
            self.model.plain(goal)
        };
        Ok(self.node(element, self.horizon))
    }

    pub(super) fn add(&mut self, origin: Origin, label: Label) -> NodeId {
        let twin = NodeId(self.nodes.len() as u32);
        let anchors = Edges::default();
        let loops = Vec::new();
        self.nodes.push(ModelNode {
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

    /// The node of an element whose edges are followed for `depth` steps.
    pub(super) fn node(&mut self, element: Element, depth: Option<u32>) -> NodeId {
        // In EL, one TBox node serves for every depth, as its concept says all that is to be said.
        let is_shared = self.kind != ModelKind::Horn;
        if let Some(&node) = self.elements.get(&(element, depth)) {
            return node;
        } else if let Some(&node) = self.elements.get(&(element, self.horizon))
            && is_shared
            && self[node].concept.is_some()
        {
            return node;
        }
        let terms = &mut self.ontology.terms;
        let Description { mut classes, loops, concept, is_exotic, .. } =
            self.model.describe(terms, element);
        let concept = concept.filter(|it| self.vocabulary.has_names_of(terms, it.0));
        classes.retain(|class| !self.vocabulary.excluded_classes.contains(class));
        if !self.tests.is_empty() {
            self.tests.add_passed(&self.model.values(terms, element), &mut classes);
        }
        let depth = if is_shared && concept.is_some() { self.horizon } else { depth };
        let label = self.labels.intern(&classes);
        let node = self.add(Origin::Model(element, depth), label);
        self[node].concept = concept;
        self[node].loops = loops;
        self[node].is_exotic = is_exotic;
        self.elements.insert((element, depth), node);
        node
    }

    pub(super) fn edges(&mut self, node: NodeId) -> Edges {
        if let (None, Origin::Model(element, depth)) = (&self[node].edges, self[node].origin) {
            let edges = if depth == Some(0) {
                Edges::default()
            } else {
                self.read_edges(element, depth, None)
            };
            self[node].anchors =
                edges.iter().copied().filter(|&(_, end)| self[end].concept.is_some()).collect();
            self[node].edges = Some(edges);
        }
        self[node].edges.clone().unwrap_or_default()
    }

    /// At least those edges of a node that can match some others. Under the Horn rules, where each
    /// chain of properties takes a walk, they are read for this once.
    pub(super) fn edges_like(&mut self, node: NodeId, others: &[Edge]) -> Edges {
        match self[node].origin {
            Origin::Model(element, depth @ Some(1..))
                if self.kind == ModelKind::Horn && self[node].edges.is_none() =>
            {
                let roles: Vec<RoleId> = others.iter().map(|edge| edge.0).collect();
                self.read_edges(element, depth, Some(&roles))
            }
            _ => self.edges(node),
        }
    }

    fn read_edges(
        &mut self,
        element: Element,
        depth: Option<u32>,
        roles: Option<&[RoleId]>,
    ) -> Edges {
        let edges = match roles {
            Some(roles) => self.model.edges_by(&mut self.ontology.terms, element, depth, roles),
            None => self.model.edges(&mut self.ontology.terms, element, depth),
        };
        let mut found = Vec::new();
        for (role, end) in edges {
            if self.superroles(role).contains(&role) {
                found.push((role, end));
            } else {
                // The vocabulary lacks the role, so the most specific ones above it stand in.
                found.extend(self.common_roles(role, role).iter().map(|&above| (above, end)));
            }
        }
        let terms = &self.ontology.terms;
        if self.is_ordered {
            found.sort_by(|a, b| {
                terms.compare_roles(a.0, b.0).then_with(|| terms.compare(a.1.context, b.1.context))
            });
        }
        found
            .into_iter()
            .map(|(role, end)| (role, self.node(end, depth.map(|it| it - 1))))
            .collect()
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
            (Some(_), _) if !self.has_worlds() => true,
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
            Concept::Possibly(inner) => Some((self.modalities[0], inner)),
            Concept::Certainly(inner) => Some((self.modalities[1], inner)),
            _ => None,
        }
    }

    /// The converse of [`Self::as_edge`].
    pub(super) fn edge_concept(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        self.ontology.terms.intern(match self.modalities.iter().position(|&it| it == role) {
            Some(0) => Concept::Possibly(filler),
            Some(_) => Concept::Certainly(filler),
            None => Concept::Some(role, filler),
        })
    }

    /// How much role depth an edge takes.
    pub(super) fn cost(&self, role: RoleId) -> u32 {
        u32::from(!self.modalities.contains(&role))
    }
}
