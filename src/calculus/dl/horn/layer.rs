//! The contexts of one derivation, and the steps that lead from each to its neighbours.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::datalog::{Database, RelationId, Value};
use crate::rulebook::{Field, HornRelations};
use crate::syntax::{ConceptId, RoleId};

/// A successor of a context in the rules' model.
pub(super) struct Successor {
    pub demand: ConceptId,
    pub filler: ConceptId,
    /// All the roles that lead to it.
    pub roles: Vec<RoleId>,
    /// The largest context that it is known to lie in.
    pub context: Value,
    /// Whether that stands for a point.
    pub is_at_point: bool,
}

/// What every instance of a context has around it.
pub(super) struct Surroundings {
    /// In the order of their demands.
    pub successors: Vec<Successor>,
    pub loops: Vec<RoleId>,
    /// The points that the context stands for.
    pub points: Vec<Value>,
}

/// The main derivation, or one in which a goal is assumed to have an instance.
#[derive(Clone)]
pub(super) struct Layer {
    pub db: Database,
    relations: HornRelations,
    surroundings: FxHashMap<Value, Rc<Surroundings>>,
    predecessors: FxHashMap<Value, Vec<(RoleId, Value)>>,
}

impl Layer {
    pub fn new(db: Database, relations: HornRelations) -> Self {
        Self {
            db,
            relations,
            surroundings: FxHashMap::default(),
            predecessors: FxHashMap::default(),
        }
    }

    /// Takes up a later state of its derivation, in which a context may have more predecessors.
    pub fn follow(&mut self, db: &Database) {
        self.db = db.clone();
        self.predecessors.clear();
    }

    /// The next column of the facts that start with `key`, sorted.
    pub fn column(&self, relation: RelationId, key: &[Value]) -> Vec<Value> {
        let mut values: Vec<Value> =
            self.db.starting_with(relation, key).map(|fact| fact[key.len()]).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    /// The last two columns of the facts about a context: a role, and another context. They are sorted.
    fn links(&self, relation: RelationId, context: Value) -> Vec<(RoleId, Value)> {
        let facts = self.db.starting_with(relation, &[context]);
        let mut links: Vec<_> = facts.map(|fact| (RoleId::from_value(fact[1]), fact[2])).collect();
        links.sort_unstable();
        links
    }

    pub fn is_point(&self, context: Value) -> bool {
        self.db.has(self.relations.same_as_point, &[context, context])
    }

    /// The first of the points that a context stands for, if it has an instance.
    pub fn inhabited_point(&self, context: Value) -> Option<Value> {
        let point = *self.column(self.relations.same_as_point, &[context]).first()?;
        self.db.has(self.relations.inhabited, &[context]).then_some(point)
    }

    pub fn related(&self, point: Value) -> Vec<(RoleId, Value)> {
        self.links(self.relations.related, point)
    }

    /// The predecessors of a context that have an instance, each with the role that leads back to it.
    pub fn inhabited_predecessors(&mut self, context: Value) -> Vec<(RoleId, Value)> {
        if let Some(known) = self.predecessors.get(&context) {
            return known.clone();
        }
        let mut all = self.links(self.relations.predecessor, context);
        all.retain(|&(_, from)| self.db.has(self.relations.inhabited, &[from]));
        self.predecessors.insert(context, all.clone());
        all
    }

    /// The contexts that stand for a point.
    pub fn standing_for(&self, point: Value) -> Vec<Value> {
        let facts = self.db.matches(self.relations.same_as_point, &[None, Some(point)]);
        let mut contexts: Vec<Value> = facts.map(|fact| fact[0]).collect();
        contexts.sort_unstable();
        contexts
    }

    pub fn surroundings(&mut self, context: Value) -> Rc<Surroundings> {
        if let Some(known) = self.surroundings.get(&context) {
            return known.clone();
        }
        let [demands, loops, points] =
            [self.relations.needs, self.relations.loops, self.relations.same_as_point]
                .map(|it| self.column(it, &[context]));
        let around = Rc::new(Surroundings {
            successors: demands.into_iter().filter_map(|it| self.successor(context, it)).collect(),
            loops: loops.into_iter().map(RoleId::from_value).collect(),
            points,
        });
        self.surroundings.insert(context, around.clone());
        around
    }

    fn successor(&self, context: Value, demand: Value) -> Option<Successor> {
        let relations = &self.relations;
        let mut contexts = self.column(relations.target, &[demand]);
        contexts.extend(self.column(relations.refined_target, &[context, demand]));
        // Each context that a successor has grown to has all that the earlier ones have.
        let size = |&it: &Value| self.db.starting_with(relations.has, &[it]).count();
        let largest =
            if let [only] = contexts[..] { only } else { contexts.into_iter().max_by_key(size)? };
        let roles = self.column(relations.needs, &[context, demand]);
        Some(Successor {
            demand: ConceptId::from_value(demand),
            filler: ConceptId::from_value(
                self.db.starting_with(relations.some, &[demand]).next()?[2],
            ),
            roles: roles.into_iter().map(RoleId::from_value).collect(),
            context: largest,
            is_at_point: self.db.has(relations.same_as_point, &[largest]),
        })
    }
}
