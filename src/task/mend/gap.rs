//! Gives `gap.dl` a part of the canonical model, and the concepts that ought to match it.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::calculus::modalities;
use crate::calculus::{Element, Vocabulary};
use crate::datalog::{Database, RelationId, Value};
use crate::route::Chosen;
use crate::rulebook::{Field, GAP_FILE, GapRelations, RuleRunner};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, RoleId, TOP, Terms};
use crate::task::model_reader::ModelReader;

/// So many definitions are unfolded within each other.
const UNFOLDINGS: usize = 3;
/// Once so many concepts are wanted, no further one is unfolded.
const MAX_CONCEPTS: usize = 1_000;
/// The model is read so many edges deep, and until it has so many nodes.
const MAX_DEPTH: u32 = 3;
const MAX_NODES: usize = 2_000;

/// An index into [`Gap::nodes`].
pub(super) type Node = Value;

/// The facts of `gap.dl`, with what its nodes stand for.
pub(super) struct Gap {
    db: Database,
    pub relations: GapRelations,
    pub reader: ModelReader,
    /// Each with its distance from a root.
    pub nodes: IndexMap<Element, u32>,
    /// The node of the subclass of each pair.
    pub roots: Vec<Node>,
    pub conditions: Conditions,
}

/// What the axioms state to be enough for each class.
#[derive(Default)]
pub(super) struct Conditions {
    definitions: FxHashMap<ConceptId, Vec<ConceptId>>,
    subclasses: FxHashMap<ConceptId, Vec<ConceptId>>,
}

impl Conditions {
    fn of(ontology: &mut Ontology) -> Self {
        let Ontology { terms, axioms, .. } = ontology;
        let mut conditions = Self::default();
        for stated in axioms.iter() {
            let (sub, sup) = match stated.axiom {
                Axiom::SubClass(sub, sup) => (sub, sup),
                Axiom::Domain(role, class) => (terms.some(role, TOP), class),
                Axiom::Equivalent(ref all) => {
                    for &class in all.iter().filter(|&&it| matches!(terms[it], Concept::Class(_))) {
                        let bodies = all.iter().filter(|&&it| it != class);
                        conditions.definitions.entry(class).or_default().extend(bodies);
                    }
                    continue;
                }
                _ => continue,
            };
            for class in terms.conjuncts(sup) {
                conditions.subclasses.entry(class).or_default().push(sub);
            }
        }
        conditions
    }

    pub fn definitions(&self, class: ConceptId) -> &[ConceptId] {
        self.definitions.get(&class).map_or(&[], Vec::as_slice)
    }

    /// A named subclass stands for its definitions. By itself it would be a mere guess.
    fn sufficient(&self, terms: &Terms, concept: ConceptId) -> Vec<ConceptId> {
        if let Concept::Or(operands) = &terms[concept] {
            return operands.to_vec();
        }
        let mut conditions = Vec::new();
        for &sub in self.subclasses.get(&concept).into_iter().flatten() {
            match terms[sub] {
                Concept::Class(_) => conditions.extend(self.definitions(sub)),
                _ => conditions.push(sub),
            }
        }
        conditions.retain(|&it| !terms.conjuncts(it).contains(&concept));
        conditions
    }
}

impl Gap {
    /// Each pair is a subclass, and a concept that ought to be above it.
    pub fn derive(
        chosen: &mut Chosen<'_>,
        runner: &RuleRunner,
        pairs: &[(ConceptId, ConceptId)],
    ) -> Result<Self> {
        let (subs, sups): (Vec<ConceptId>, Vec<ConceptId>) = pairs.iter().copied().unzip();
        let conditions = Conditions::of(chosen.ontology_mut());
        let mut db = runner.start(GAP_FILE, chosen.ontology_mut())?;
        let relations = GapRelations::find(db.program())?;
        let terms = &chosen.ontology().terms;
        let concepts = insert_concepts(&mut db, relations, terms, &conditions, &sups);

        // The calculus decides the parts that the user is told about, whatever they are made of.
        let bodies = sups.iter().flat_map(|&sup| conditions.definitions(sup)).chain(&sups);
        let parts: Vec<ConceptId> =
            bodies.flat_map(|&it| terms.conjuncts(it)).chain(sups.clone()).collect();
        let classes = concepts.iter().copied().filter(|&it| matches!(terms[it], Concept::Class(_)));
        let goals: Vec<ConceptId> = subs.iter().copied().chain(classes).collect();
        chosen.derive(&subs, &parts)?;
        let known: Vec<Vec<ConceptId>> = subs
            .iter()
            .map(|&sub| {
                parts.iter().copied().filter(|&it| chosen.subsumers().is_below(sub, it)).collect()
            })
            .collect();

        let reader = ModelReader::new(chosen.derive_model(&goals, &Vocabulary::default())?);
        let mut gap =
            Self { db, relations, reader, nodes: IndexMap::new(), roots: Vec::new(), conditions };
        for (&(sub, sup), known) in pairs.iter().zip(known) {
            let root = gap.nodes.insert_full(gap.reader.model.plain(sub), 0).0 as Node;
            gap.roots.push(root);
            gap.db.insert(relations.asked, &[root, sup.value()]);
            for concept in known {
                gap.db.insert(relations.has, &[root, concept.value()]);
            }
        }
        gap.insert_model(&mut chosen.ontology_mut().terms, &concepts);
        runner.run(&mut gap.db, chosen.ontology())?;
        runner.record(GAP_FILE, || gap.db.clone());
        Ok(gap)
    }

    /// Beyond the roots, only the edges that a wanted role can match are read.
    fn insert_model(&mut self, terms: &mut Terms, concepts: &IndexSet<ConceptId>) {
        let wanted_roles: IndexSet<RoleId> =
            concepts.iter().filter_map(|&it| terms[it].role()).collect();
        let to_worlds = modalities(terms);
        let mut next = 0;
        while let Some((&element, &depth)) = self.nodes.get_index(next) {
            let node = next as Node;
            next += 1;
            let description = self.reader.model.describe(terms, element);
            for concept in description.classes.iter().chain(&description.individuals).chain(&[TOP])
            {
                if concepts.contains(concept) {
                    self.db.insert(self.relations.has, &[node, concept.value()]);
                }
            }
            if depth == MAX_DEPTH || wanted_roles.is_empty() || self.nodes.len() > MAX_NODES {
                continue;
            }
            let mut edges = self.reader.model.edges(terms, element, Some(MAX_DEPTH - depth));
            edges.sort_by(|a, b| {
                terms.compare_roles(a.0, b.0).then_with(|| terms.compare(a.1.context, b.1.context))
            });
            for (role, end) in edges {
                let above = self.reader.superroles(terms, role);
                if to_worlds.contains(&role)
                    || (depth > 0 && !above.iter().any(|it| wanted_roles.contains(it)))
                {
                    continue;
                }
                let entry = self.nodes.entry(end);
                self.db.insert(self.relations.edge, &[node, role.value(), entry.index() as Node]);
                entry.or_insert(depth + 1);
                for sup in above.iter() {
                    self.db.insert(self.relations.subrole, &[role.value(), sup.value()]);
                }
            }
        }
    }

    pub fn element(&self, node: Node) -> Element {
        *self.nodes.get_index(node as usize).expect("it is a node").0
    }

    pub fn lacks(&self, node: Node, concept: ConceptId) -> bool {
        self.db.has(self.relations.lacks, &[node, concept.value()])
    }

    /// The last fields of the facts of a relation `by_…` about a node and a concept.
    pub fn ways(&self, relation: RelationId, node: Node, concept: ConceptId) -> Vec<Value> {
        self.db.starting_with(relation, &[node, concept.value()]).map(|fact| fact[2]).collect()
    }

    /// The edges of a node that have the right role for something that it lacks.
    pub fn near_misses(&self, node: Node) -> Vec<(RoleId, Node)> {
        let ends: IndexSet<Node> = self
            .db
            .starting_with(self.relations.by_successor, &[node])
            .map(|fact| fact[2])
            .collect();
        let edges = self.db.starting_with(self.relations.edge, &[node]);
        edges
            .filter(|fact| ends.contains(&fact[2]))
            .map(|fact| (RoleId::from_value(fact[1]), fact[2]))
            .collect()
    }
}

/// Describes some concepts, their parts and the conditions for those. Returns them all.
fn insert_concepts(
    db: &mut Database,
    relations: GapRelations,
    terms: &Terms,
    conditions: &Conditions,
    asked: &[ConceptId],
) -> IndexSet<ConceptId> {
    let mut all = IndexSet::new();
    let mut latest = asked.to_vec();
    for unfoldings in 0..=UNFOLDINGS {
        let mut new = terms.closure(std::mem::take(&mut latest));
        new.retain(|&concept| all.insert(concept));
        for concept in new {
            match terms[concept] {
                Concept::Some(role, filler) => {
                    db.insert(relations.some, &[concept.value(), role.value(), filler.value()])
                }
                Concept::And(ref operands) => {
                    db.insert(relations.width, &[concept.value(), operands.len() as Value]);
                    for (index, operand) in (0..).zip(operands) {
                        db.insert(relations.conjunct, &[concept.value(), index, operand.value()]);
                    }
                }
                _ => {}
            }
            if unfoldings == UNFOLDINGS
                || (unfoldings > 0 && all.len() + latest.len() > MAX_CONCEPTS)
            {
                continue;
            }
            let mut sufficient = conditions.sufficient(terms, concept);
            sufficient.truncate(MAX_CONCEPTS);
            for (relation, bodies) in [
                (relations.definition, conditions.definitions(concept)),
                (relations.sufficient, &sufficient),
            ] {
                for &body in bodies {
                    db.insert(relation, &[concept.value(), body.value()]);
                    latest.push(body);
                }
            }
        }
    }
    all
}
