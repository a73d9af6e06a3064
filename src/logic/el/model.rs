//! Reads the canonical model off a completion, one element at a time.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::completion::Completion;
use super::dialect::ModelRelations;
use crate::base::{Result, grow_stack};
use crate::datalog::{Database, Value};
use crate::logic::Field;
use crate::logic::relations::{ElRelations, WORLDS};
use crate::syntax::vocabulary::TOP_PROPERTY;
use crate::syntax::{Concept, ConceptId, RoleId, TOP, Terms};

/// An element of the canonical model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    pub context: ConceptId,
    setting: Setting,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Setting {
    /// The completion itself; with probabilities, the actual world.
    Plain,
    /// The completion under the assumption with this index.
    Assuming(usize),
    /// An element of Prob-EL01 with this home, in this world.
    World(Value, Value),
    /// The same, reached by a modality. Modalities need not nest, so it has none of its own.
    Within(Value, Value),
}

/// What the completion says of an element.
pub(crate) struct Description {
    /// All its named classes, in the order of their ids.
    pub classes: Vec<ConceptId>,
    pub edges: Vec<(RoleId, Element)>,
    /// The roles that lead from it to itself.
    pub loops: Vec<RoleId>,
    /// The concept over the user's names that the element is the canonical instance of, if any, and
    /// its role depth.
    pub concept: Option<(ConceptId, u32)>,
    /// Whether nominals or Self may give it a structure that no such concept has.
    pub is_exotic: bool,
}

pub(crate) struct Model {
    db: Database,
    relations: ElRelations,
    model_relations: ModelRelations,
    has_nominals: bool,
    /// For each contingent goal, the facts on the assumption that it has an instance.
    assumptions: IndexMap<ConceptId, Database, FxBuildHasher>,
    plain_depths: FxHashMap<ConceptId, Option<u32>>,
    /// `P>0` and `P=1` as roles, which lead from an element to its positive worlds.
    pub modalities: [RoleId; 2],
    /// How many facts the assumptions have added.
    pub assumed_facts: usize,
    /// The worlds 0, ε and 1.
    worlds: [Value; 3],
}

impl Model {
    /// The completion must have run after [`Completion::want_model`].
    pub fn new(completion: &Completion, terms: &mut Terms) -> Self {
        let modalities = ["P>0", "P=1"]
            .map(|text| crate::syntax::Role::Named(terms.name(text)))
            .map(|role| terms.intern_role(role));
        Self {
            db: completion.db.clone(),
            relations: completion.relations,
            model_relations: completion.model_relations,
            has_nominals: completion.state.has_nominals,
            assumptions: IndexMap::default(),
            plain_depths: FxHashMap::default(),
            modalities,
            assumed_facts: 0,
            worlds: WORLDS.map(|text| terms.name(text).value()),
        }
    }

    /// Whether elements have worlds, as in Prob-EL01. Even one without roles then has edges.
    pub fn has_worlds(&self) -> bool {
        matches!(self.model_relations, ModelRelations::WithWorlds(_))
    }

    /// Takes up the contexts that the completion has gained.
    pub fn follow(&mut self, completion: &Completion) {
        self.db = completion.db.clone();
    }

    pub fn plain(context: ConceptId) -> Element {
        Element { context, setting: Setting::Plain }
    }

    /// The element that a goal starts at.
    pub fn start(
        &mut self,
        completion: &Completion,
        terms: &Terms,
        goal: ConceptId,
    ) -> Result<Element> {
        if !completion.is_contingent(goal) || matches!(terms[goal], Concept::Nominal(_)) {
            return Ok(Self::plain(goal));
        }
        let index = match self.assumptions.get_index_of(&goal) {
            Some(index) => index,
            None => {
                let db = completion.assume(goal).run_for(&[self.relations.subsumer])?;
                self.assumed_facts += db.size().saturating_sub(completion.db.size());
                self.assumptions.insert_full(goal, db).0
            }
        };
        Ok(Element { context: goal, setting: Setting::Assuming(index) })
    }

    /// The named roles above a role, itself included.
    pub fn superroles(&self, terms: &Terms, role: RoleId) -> Vec<RoleId> {
        if let Some(index) = self.modalities.iter().position(|&it| it == role) {
            return self.modalities[..=index].to_vec();
        }
        let above = self
            .db
            .starting_with(self.relations.subrole, &[role.value()])
            .map(|fact| RoleId::from_value(fact[1]));
        above.filter(|&it| Self::is_printable(terms, it)).collect()
    }

    fn is_printable(terms: &Terms, role: RoleId) -> bool {
        terms.role_name(role).is_some()
            && !terms.is_data_role(role)
            && !terms.role_is(role, TOP_PROPERTY)
    }

    pub fn describe(&mut self, terms: &mut Terms, element: Element) -> Description {
        let context = element.context.value();
        let [actual, positive, certain] = self.worlds;
        let (subsumers, mut edges, loops): (Vec<Value>, Vec<_>, Vec<RoleId>) = match self
            .model_relations
        {
            ModelRelations::Plain(owl) => {
                let db = if let Setting::Assuming(index) = element.setting {
                    &self.assumptions[index]
                } else {
                    &self.db
                };
                let edge = |fact: &[Value]| {
                    (
                        RoleId::from_value(fact[1]),
                        Element { context: ConceptId::from_value(fact[2]), ..element },
                    )
                };
                (
                    db.starting_with(self.relations.subsumer, &[context])
                        .map(|fact| fact[1])
                        .collect(),
                    db.starting_with(owl.link, &[context]).map(edge).collect(),
                    db.starting_with(owl.loops, &[context])
                        .map(|fact| RoleId::from_value(fact[1]))
                        .collect(),
                )
            }
            ModelRelations::WithWorlds(prob) => {
                let (home, world) = if let Setting::World(home, world)
                | Setting::Within(home, world) = element.setting
                {
                    (home, world)
                } else {
                    (actual, actual)
                };
                let setting = if world == actual {
                    Setting::Plain
                } else {
                    Setting::World(positive, positive)
                };
                let edge = |fact: &[Value]| {
                    (
                        RoleId::from_value(fact[3]),
                        Element { context: ConceptId::from_value(fact[4]), setting },
                    )
                };
                let mut edges: Vec<_> =
                    self.db.starting_with(prob.link, &[context, home, world]).map(edge).collect();
                let is_within = matches!(element.setting, Setting::Within(..));
                let worlds = self
                    .db
                    .starting_with(prob.world, &[context, home])
                    .map(|fact| fact[2])
                    .filter(|&it| !is_within && it != actual);
                let modal = |other| {
                    (
                        self.modalities[usize::from(other == certain)],
                        Element { setting: Setting::Within(home, other), ..element },
                    )
                };
                edges.extend(worlds.map(modal));
                (
                    self.db
                        .starting_with(prob.holds, &[context, home, world])
                        .map(|fact| fact[3])
                        .collect(),
                    edges,
                    Vec::new(),
                )
            }
        };
        edges.retain(|&(role, _)| {
            self.modalities.contains(&role) || Self::is_printable(terms, role)
        });
        // A class that occurs only under an assumption is no context, but is still below itself.
        let itself = (element.setting == Setting::Plain).then_some(element.context);
        let subsumers = subsumers.into_iter().map(ConceptId::from_value).chain(itself);
        let mut classes: Vec<ConceptId> =
            subsumers.clone().filter(|&it| matches!(terms[it], Concept::Class(_))).collect();
        classes.sort_unstable();
        classes.dedup();
        let is_nominal = |it: ConceptId| matches!(terms[it], Concept::Nominal(_));
        let is_individual = is_nominal(element.context);
        let holds_nominal = subsumers.clone().any(is_nominal);
        let concept =
            self.concept(terms, element.context).filter(|_| element.setting == Setting::Plain);
        let is_exotic = (self.has_nominals && holds_nominal)
            || subsumers
                .clone()
                .any(|it| matches!(terms[it], Concept::HasSelf(_)) && self.is_stated(it))
            || (concept.is_none() && !is_individual);
        Description { classes, edges, loops, concept, is_exotic }
    }

    /// Whether an axiom can give this concept, as opposed to only asking for it.
    fn is_stated(&self, concept: ConceptId) -> bool {
        let relations = [self.relations.told, self.relations.part, self.relations.range];
        relations.into_iter().any(|relation| {
            self.db.matches(relation, &[None, Some(concept.value())]).next().is_some()
        })
    }

    /// A context as a printable concept: its ∃r⁻.⊤, if it has one, stands for the ranges of r.
    fn concept(&mut self, terms: &mut Terms, context: ConceptId) -> Option<(ConceptId, u32)> {
        let mut conjuncts = Vec::new();
        for conjunct in terms.conjuncts(context) {
            match terms[conjunct] {
                Concept::Some(role, TOP) if terms.role_name(role).is_none() => {
                    let role = terms.inverse(role);
                    conjuncts.extend(
                        self.db
                            .starting_with(self.relations.range_of, &[role.value()])
                            .map(|fact| ConceptId::from_value(fact[1])),
                    );
                }
                _ => conjuncts.push(conjunct),
            }
        }
        let concept = terms.and(conjuncts);
        Some((concept, self.plain_depth(terms, concept)?))
    }

    /// The role depth of a concept that has only what results are made of.
    fn plain_depth(&mut self, terms: &Terms, concept: ConceptId) -> Option<u32> {
        let own = match terms[concept] {
            Concept::Top | Concept::Class(_) => return Some(0),
            _ if let Some(&known) = self.plain_depths.get(&concept) => return known,
            Concept::And(_) | Concept::Possibly(_) | Concept::Certainly(_) => 0,
            Concept::Some(role, _) if Self::is_printable(terms, role) => 1,
            _ => return None,
        };
        let mut operands = terms[concept].operands().into_iter();
        let depth = grow_stack(|| {
            operands.try_fold(own, |most, it| Some(most.max(own + self.plain_depth(terms, it)?)))
        });
        self.plain_depths.insert(concept, depth);
        depth
    }
}
