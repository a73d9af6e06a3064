//! Reads the canonical model off the facts of the Horn rules, one element at a time.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layer::Layer;
use super::saturation::Saturation;
use super::unravel::{Unravelled, Unravelling};
use crate::base::Result;
use crate::calculus::common::{
    CanonicalModel, Description, Element, ModelKind, Setting, Vocabulary,
};
use crate::datalog::{Promise, Value};
use crate::rulebook::{Field, RuleRunner};
use crate::syntax::{BOTTOM, Concept, ConceptId, Ontology, RoleId, TOP, Terms};

/// The conjunctions of a role's superroles are listed if it has no more than these.
const MAX_CONJUNCTS: usize = 10;
/// A further derivation takes as long as one new fact for so many of those that there are.
const FACTS_PER_COST: usize = 8;

/// Stands for the context of a class that has none.
const NO_CONTEXT: Value = Value::MAX;

#[derive(Clone)]
pub(super) struct HornModel {
    saturation: Saturation,
    tree: Unravelling,
    vocabulary: Vocabulary,
    /// Whether an edge can be followed backwards.
    leads_back: bool,
    /// For each contingent goal, the layer in which it has an instance.
    assumptions: FxHashMap<ConceptId, usize>,
    /// The subsumers of the goals for which more is known than the main derivation has.
    found: Rc<FxHashMap<ConceptId, Vec<ConceptId>>>,
}

impl HornModel {
    /// The saturation must have run, with a goal for each class that some context has.
    pub fn new(
        saturation: &Saturation,
        terms: &Terms,
        vocabulary: &Vocabulary,
        found: FxHashMap<ConceptId, Vec<ConceptId>>,
    ) -> Self {
        let role_box = (*saturation.state.role_box).clone();
        let tree =
            Unravelling::new(&saturation.db, saturation.relations, role_box, terms, vocabulary);
        Self {
            saturation: saturation.clone(),
            leads_back: tree.leads_back(),
            tree,
            vocabulary: vocabulary.clone(),
            assumptions: FxHashMap::default(),
            found: found.into(),
        }
    }

    fn element(&self, place: usize) -> Element {
        Element { context: self.tree.places[place], setting: Setting::Place(place) }
    }

    fn start(&mut self, layer: usize, goal: ConceptId) -> Element {
        let context = self.saturation.context(&self.saturation.db, goal);
        let place = self.tree.root(layer, context.unwrap_or(NO_CONTEXT));
        Element { context: goal, setting: Setting::Place(place) }
    }

    fn index(element: Element) -> usize {
        let Setting::Place(index) = element.setting else { unreachable!("it is of another model") };
        index
    }

    /// The conjunctions of two or more of some roles, none of which is below another.
    fn conjunctions(&mut self, terms: &mut Terms, roles: &[RoleId]) -> Vec<RoleId> {
        self.tree.is_cut |= roles.len() > MAX_CONJUNCTS;
        let mut sets: Vec<Vec<RoleId>> = vec![Vec::new()];
        for &role in roles.iter().take(MAX_CONJUNCTS) {
            let is_apart = |&other: &RoleId| {
                !self.tree.is_subrole(role, other) && !self.tree.is_subrole(other, role)
            };
            let larger = sets.iter().filter(|set| set.iter().all(is_apart));
            sets.extend(larger.map(|set| [&set[..], &[role]].concat()).collect::<Vec<_>>());
        }
        sets.into_iter().filter(|set| set.len() > 1).map(|set| terms.role_and(set)).collect()
    }
}

impl CanonicalModel for HornModel {
    fn kind(&self) -> ModelKind {
        ModelKind::Horn
    }

    fn copy(&self) -> Box<dyn CanonicalModel> {
        Box::new(self.clone())
    }

    fn extend(
        &mut self,
        ontology: &mut Ontology,
        runner: &RuleRunner,
        goals: &[ConceptId],
        patterns: &[ConceptId],
    ) -> Result<usize> {
        let known = self.saturation.db.size();
        for &goal in goals {
            self.saturation.add_goal(&mut ontology.terms, goal);
        }
        for &pattern in patterns {
            self.saturation.add_pattern(&mut ontology.terms, pattern);
        }
        self.saturation.run(ontology, runner)?;
        self.tree.follow(&self.saturation.db, &ontology.terms, &self.vocabulary);
        self.leads_back = self.leads_back || self.tree.leads_back();
        Ok(self.saturation.db.size().saturating_sub(known) + known / FACTS_PER_COST)
    }

    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        let Saturation { db, relations, .. } = &self.saturation;
        let has = |sup: ConceptId| {
            db.has(relations.subsumer, &[goal.value(), sup.value()])
                || self.found.get(&goal).is_some_and(|all| all.contains(&sup))
        };
        self.saturation.goals.is_inconsistent(db) || has(pattern) || has(BOTTOM)
    }

    /// A point that an instance of the goal leads to also gains the edge back.
    fn is_contingent(&self, goal: ConceptId) -> bool {
        let Saturation { db, relations, .. } = &self.saturation;
        let is_linked = |context| db.has(relations.linked, &[context]);
        self.saturation.is_contingent(db, goal)
            || (self.leads_back && self.saturation.context(db, goal).is_some_and(is_linked))
    }

    fn plain(&mut self, goal: ConceptId) -> Element {
        self.start(0, goal)
    }

    fn assuming(&mut self, _: &Terms, goal: ConceptId) -> Result<(Element, usize)> {
        if let Some(&layer) = self.assumptions.get(&goal) {
            return Ok((self.start(layer, goal), 0));
        }
        let mut db = self.saturation.goals.assume(&self.saturation.db, &[goal]);
        db.run_with(Promise::KeepsSets)?;
        let cost = db.size() / FACTS_PER_COST;
        let layer = self.tree.layers.len();
        self.tree.layers.push(Layer::new(db, self.saturation.relations));
        self.assumptions.insert(goal, layer);
        Ok((self.start(layer, goal), cost))
    }

    fn describe(&mut self, terms: &mut Terms, element: Element) -> Description {
        let Unravelled { layer, context, parent, .. } = self.tree.place(Self::index(element));
        let goal =
            if *context == NO_CONTEXT { Some(element.context) } else { self.tree.name(*context) };
        let has =
            self.tree.layers[*layer].db.starting_with(self.saturation.relations.has, &[*context]);
        let found = goal.and_then(|goal| self.found.get(&goal)).into_iter().flatten().copied();
        let mut classes: Vec<ConceptId> =
            has.map(|fact| ConceptId::from_value(fact[1])).chain(found).chain(goal).collect();
        let individuals = classes
            .iter()
            .copied()
            .filter(|&it| matches!(terms[it], Concept::Nominal(_)))
            .collect();
        classes.retain(|&it| match terms[it] {
            Concept::Class(_) => true,
            Concept::Nominal(name) => self.vocabulary.has_individuals && !terms.is_anonymous(name),
            _ => false,
        });
        classes.sort_unstable();
        classes.dedup();
        let is_class = |&it: &ConceptId| it == TOP || matches!(terms[it], Concept::Class(_));
        let class = goal.filter(is_class).filter(|_| *layer == 0 && parent.is_none());
        Description {
            classes,
            individuals,
            loops: Vec::new(),
            concept: class.map(|class| (class, 0)),
            is_exotic: false,
        }
    }

    fn edges(
        &mut self,
        terms: &mut Terms,
        element: Element,
        depth: Option<u32>,
    ) -> Vec<(RoleId, Element)> {
        let mut edges = self.tree.edges(Self::index(element), depth);
        if self.vocabulary.has_role_conjunctions {
            let merge = |group: &[(RoleId, usize)]| {
                (terms.role_and(group.iter().map(|edge| edge.0).collect()), group[0].1)
            };
            edges = edges.chunk_by(|a, b| a.1 == b.1).map(merge).collect();
        }
        edges.into_iter().map(|(role, end)| (role, self.element(end))).collect()
    }

    fn edges_by(
        &mut self,
        terms: &mut Terms,
        element: Element,
        depth: Option<u32>,
        roles: &[RoleId],
    ) -> Vec<(RoleId, Element)> {
        self.tree.focus = (!self.vocabulary.has_role_conjunctions).then(|| roles.to_vec());
        let edges = self.edges(terms, element, depth);
        self.tree.focus = None;
        edges
    }

    fn values(&mut self, terms: &Terms, element: Element) -> Vec<(RoleId, ConceptId)> {
        let &Unravelled { layer, context, .. } = self.tree.place(Self::index(element));
        let layer = &mut self.tree.layers[layer];
        let mut values = Vec::new();
        for successor in &layer.surroundings(context).successors {
            match terms[successor.filler] {
                Concept::Literal(_) => {
                    let above = |role: &RoleId| {
                        layer.column(self.saturation.relations.subrole, &[role.value()])
                    };
                    let roles = successor.roles.iter().flat_map(above);
                    values.extend(roles.map(|role| (RoleId::from_value(role), successor.filler)));
                }
                // A threshold can hold for a value that is only known to lie in a range.
                Concept::Facets(..) => self.tree.is_cut = true,
                _ => {}
            }
        }
        values
    }

    fn superroles(&mut self, terms: &mut Terms, role: RoleId) -> Vec<RoleId> {
        let conjuncts = terms.role_conjuncts(role);
        let subrole = self.saturation.relations.subrole;
        let above =
            conjuncts.iter().flat_map(|it| self.tree.layers[0].column(subrole, &[it.value()]));
        let mut roles: Vec<RoleId> =
            above.map(RoleId::from_value).chain(conjuncts.iter().copied()).collect();
        roles.retain(|&it| self.vocabulary.has_role(terms, it));
        roles.sort_unstable();
        roles.dedup();
        if self.vocabulary.has_role_conjunctions {
            let conjunctions = self.conjunctions(terms, &roles);
            roles.extend(conjunctions);
        }
        roles
    }

    fn allow(&mut self, steps: usize) {
        self.tree.steps_left = steps;
    }

    fn is_cut(&self) -> bool {
        self.tree.is_cut
    }

    fn forget_cut(&mut self) {
        self.tree.is_cut = self.saturation.state.role_box.irregular.is_some();
    }
}
