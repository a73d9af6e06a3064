//! Describes ALE concepts to the rules, as the nodes of their description trees.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Budget, Result};
use crate::calculus::common::{Definition, Terminology, TerminologyRun};
use crate::datalog::{Database, Value};
use crate::rulebook::{AleRelations as Relations, Field, NeighbourhoodRelations, RuleRunner};
use crate::syntax::{Concept, ConceptId, Ontology, RoleId};

/// A node of the description tree: a concept in negation normal form, taken apart.
#[derive(Default)]
pub(super) struct TreeNode {
    pub(super) literals: Vec<ConceptId>,
    pub(super) some: Vec<(RoleId, ConceptId)>,
    pub(super) only: Vec<(RoleId, ConceptId)>,
    /// The definitions of its names. They stay shared, so a terminology is never unfolded.
    pub(super) includes: Vec<ConceptId>,
    /// Its names that stand for a compact lcs, each with the two factors.
    pub(super) products: Vec<(ConceptId, [ConceptId; 2])>,
}

/// One of the nodes that a neighbourhood merges.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Member {
    TreeNode(ConceptId),
    /// A neighbourhood of the product of two ε-trees: each node of one with each node of the other.
    Product(Neighbourhood, Neighbourhood),
}

/// Sorted members, with the definitions of all their names.
pub(super) type Neighbourhood = Rc<[Member]>;

/// The answers that are kept between steps. Emptying the caches when they are full keeps the
/// space polynomial.
pub(super) const CACHE_ENTRIES: usize = 1 << 14;

/// The questions that have been put to the rules since they were last given nodes.
pub(super) struct Questions {
    pub relations: NeighbourhoodRelations,
    pub db: Option<Database>,
    pub count: Value,
}

pub(crate) struct Ale<'a> {
    pub core: TerminologyRun<'a>,
    pub(super) relations: Relations,
    /// `None` if the rules cannot decide whether a neighbourhood is ⊥.
    pub(super) questions: Option<Questions>,
    pub(super) nodes: FxHashMap<ConceptId, Rc<TreeNode>>,
    pub(super) bottoms: FxHashMap<Neighbourhood, bool>,
    pub(super) subsumptions: FxHashMap<(Neighbourhood, Member), bool>,
}

impl<'a> Ale<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        terminology: Terminology,
        budget: Budget,
    ) -> Result<Self> {
        let core = TerminologyRun::new("ale.dl", ontology, runner, terminology, budget)?;
        let (nodes, bottoms, subsumptions) = Default::default();
        Ok(Self {
            relations: Relations::find(core.db.program())?,
            questions: NeighbourhoodRelations::find(core.db.program())
                .ok()
                .map(|relations| Questions { relations, db: None, count: 0 }),
            core,
            nodes,
            bottoms,
            subsumptions,
        })
    }

    /// Describes concepts in negation normal form to the rules, and derives their clashes.
    pub(super) fn prepare(&mut self, roots: &[ConceptId]) -> Result<()> {
        let Relations { root, has, opposite, some, only, includes, .. } = self.relations;
        let mut todo = roots.to_vec();
        for it in roots.iter() {
            self.core.db.insert(root, &[it.value()]);
        }
        while let Some(concept) = todo.pop() {
            if self.nodes.contains_key(&concept) {
                continue;
            }
            let node = self.take_apart(concept);
            self.core.budget.spend(1)?;
            for &literal in &node.literals {
                self.core.db.insert(has, &[concept.value(), literal.value()]);
                if let Concept::Not(name) = self.core.ontology.terms[literal] {
                    self.core.db.insert(opposite, &[name.value(), literal.value()]);
                }
            }
            for (relation, edges) in [(some, &node.some), (only, &node.only)] {
                for (role, end) in edges.iter() {
                    self.core.db.insert(relation, &[concept.value(), role.value(), end.value()]);
                }
                todo.extend(edges.iter().map(|&(_, end)| end));
            }
            // The rules see a compact lcs as both its factors together, which can only add candidates.
            for body in
                node.includes.iter().chain(node.products.iter().flat_map(|(_, factors)| factors))
            {
                self.core.db.insert(includes, &[concept.value(), body.value()]);
                todo.push(*body);
            }
            if !node.products.is_empty() {
                self.questions = None;
            }
            self.nodes.insert(concept, Rc::new(node));
        }
        if let Some(questions) = &mut self.questions {
            questions.db = None;
        }
        self.core.run()
    }

    pub(super) fn take_apart(&self, concept: ConceptId) -> TreeNode {
        let mut node = TreeNode::default();
        for conjunct in self.core.ontology.terms.conjuncts(concept) {
            match (&self.core.ontology.terms[conjunct], self.core.terminology.get(conjunct)) {
                (&Concept::Some(role, end), _) => node.some.push((role, end)),
                (&Concept::Only(role, end), _) => node.only.push((role, end)),
                (_, Some(Definition::Full(body))) => node.includes.push(body),
                (_, Some(Definition::Lcs(left, right))) => {
                    node.products.push((conjunct, [left, right]))
                }
                (_, Some(Definition::Primitive(body))) => {
                    node.literals.push(conjunct);
                    node.includes.push(body);
                }
                (_, None) => node.literals.push(conjunct),
            }
        }
        node
    }
}

pub(super) fn remember<K: std::hash::Hash + Eq>(
    cache: &mut FxHashMap<K, bool>,
    limit: usize,
    key: K,
    answer: bool,
) -> bool {
    if cache.len() >= limit {
        cache.clear();
    }
    cache.insert(key, answer);
    answer
}
