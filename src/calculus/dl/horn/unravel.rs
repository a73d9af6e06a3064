//! Unravels the contexts of the Horn rules into a tree below each point.
//!
//! Many elements share a context, and differ in their predecessors. A *place* is a context with the
//! path that leads to it. The path is kept only as far as a wanted role leads back along it.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::automaton::Automaton;
use super::layer::{Layer, Successor};
use super::role_box::RoleBox;
use crate::base::grow_stack;
use crate::calculus::common::Vocabulary;
use crate::datalog::{Database, Value};
use crate::rulebook::{Field, HornRelations};
use crate::syntax::{ConceptId, RoleId, TOP, Terms};

/// A role with chains leads to a context by at most so many different paths.
const PATHS_PER_CONTEXT: usize = 8;
/// A path that has no depth to end at passes a context at most so often.
const RECURRENCES: usize = 3;
/// Beyond so many places, no further path is kept.
const MAX_PLACES: usize = 1 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Unravelled {
    /// Its index in [`Unravelling::layers`].
    pub layer: usize,
    pub context: Value,
    /// The place of its predecessor, and the roles that lead back there.
    pub parent: Option<(usize, Rc<[RoleId]>)>,
    /// With role conjunctions, the demand that it is the successor for. Two successors in one
    /// context must then stay apart, or their roles would seem to hold together.
    demand: Option<ConceptId>,
}

/// A set of roles, with all that are below them.
type Roles = Rc<FxHashSet<RoleId>>;

/// A role that chains imply.
#[derive(Clone)]
struct Chained {
    role: RoleId,
    automaton: Arc<Automaton>,
    letters: Roles,
}

#[derive(Clone)]
pub(super) struct Unravelling {
    pub layers: Vec<Layer>,
    relations: HornRelations,
    /// Each with a concept or an individual to call it by.
    pub places: IndexMap<Unravelled, ConceptId, FxBuildHasher>,
    /// The goal or the individual that each context was started for.
    names: FxHashMap<Value, ConceptId>,
    inverses: FxHashMap<RoleId, RoleId>,
    subroles: FxHashSet<(RoleId, RoleId)>,
    chained: Rc<[Chained]>,
    /// The roles along which a wanted role can lead.
    followed: Roles,
    has_role_conjunctions: bool,
    /// How many more steps the walks along chains may take before no further path is kept.
    pub steps_left: usize,
    /// The edges of the contexts that have been read since then.
    plain_edges: FxHashMap<usize, Vec<(RoleId, usize)>>,
    pub is_cut: bool,
    /// If only the edges by these roles are wanted, no other chain is walked.
    pub focus: Option<Vec<RoleId>>,
}

impl Unravelling {
    pub fn new(
        db: &Database,
        relations: HornRelations,
        mut role_box: RoleBox,
        terms: &Terms,
        vocabulary: &Vocabulary,
    ) -> Self {
        let mut tree = Self {
            layers: vec![Layer::new(db.clone(), relations)],
            relations,
            places: IndexMap::default(),
            names: FxHashMap::default(),
            inverses: FxHashMap::default(),
            subroles: FxHashSet::default(),
            chained: Rc::default(),
            followed: Roles::default(),
            has_role_conjunctions: vocabulary.has_role_conjunctions,
            steps_left: usize::MAX,
            plain_edges: FxHashMap::default(),
            is_cut: false,
            focus: None,
        };
        tree.follow(db, terms, vocabulary);
        let mut chained = Vec::new();
        for role in role_box.results().into_iter().filter(|role| tree.followed.contains(role)) {
            let Some(automaton) = role_box.automaton(terms, role) else { continue };
            let own: FxHashSet<RoleId> =
                automaton.steps.iter().flatten().map(|step| step.0).collect();
            let letters = tree.below(|role| own.contains(&role)).into();
            chained.push(Chained { role, automaton, letters });
        }
        Rc::make_mut(&mut tree.followed).extend(chained.iter().flat_map(|it| it.letters.iter()));
        Self { chained: chained.into(), is_cut: role_box.irregular.is_some(), ..tree }
    }

    /// Takes up the goals and the roles that the main derivation has gained.
    pub fn follow(&mut self, db: &Database, terms: &Terms, vocabulary: &Vocabulary) {
        let relations = self.relations;
        let pairs = |relation| {
            db.facts(relation).map(|it| (RoleId::from_value(it[0]), RoleId::from_value(it[1])))
        };
        self.layers[0].follow(db);
        self.names.extend(
            db.facts(relations.start).map(|fact| (fact[1], ConceptId::from_value(fact[0]))),
        );
        if self.inverses.len() < db.len(relations.inverse) {
            self.inverses.extend(pairs(relations.inverse));
            self.subroles.extend(pairs(relations.subrole));
            let wanted = self.below(|role| vocabulary.has_role(terms, role));
            Rc::make_mut(&mut self.followed).extend(wanted);
        }
    }

    /// The roles that are below one which passes a test.
    fn below(&self, test: impl Fn(RoleId) -> bool) -> FxHashSet<RoleId> {
        self.subroles.iter().filter(|&&(_, sup)| test(sup)).map(|&(sub, _)| sub).collect()
    }

    pub fn name(&self, context: Value) -> Option<ConceptId> {
        self.names.get(&context).copied()
    }

    /// Whether a wanted role can lead back along some edge.
    pub fn leads_back(&self) -> bool {
        let backs = self.layers[0].db.facts(self.relations.predecessor);
        backs.into_iter().any(|fact| self.followed.contains(&RoleId::from_value(fact[1])))
    }

    pub fn is_subrole(&self, sub: RoleId, sup: RoleId) -> bool {
        self.subroles.contains(&(sub, sup))
    }

    /// The place of a context that has no predecessor to speak of.
    pub fn root(&mut self, layer: usize, context: Value) -> usize {
        self.intern(Unravelled { layer, context, parent: None, demand: None }, TOP)
    }

    fn intern(&mut self, mut place: Unravelled, filler: ConceptId) -> usize {
        // Roles hold together only on the way to one place, so an individual must have no other.
        if self.has_role_conjunctions
            && let Some(context) = self.layers[place.layer].inhabited_point(place.context)
        {
            place = Unravelled { context, parent: None, demand: None, ..place };
        }
        match self.places.get_index_of(&place) {
            Some(index) => index,
            None => {
                let name = self.name(place.context).unwrap_or(filler);
                self.places.insert_full(place, name).0
            }
        }
    }

    pub fn place(&self, index: usize) -> &Unravelled {
        self.places.get_index(index).expect("it is a place").0
    }

    /// The edges of a place, those that chains give included, to be followed for `depth` steps.
    pub fn edges(&mut self, from: usize, depth: Option<u32>) -> Vec<(RoleId, usize)> {
        if self.steps_left > 0 {
            // An end that is not left again needs no way back.
            let is_last = depth == Some(1) && !self.has_role_conjunctions;
            return self.find_edges(from, is_last, depth.is_none());
        }
        self.is_cut = true;
        let from = self.without_path(from);
        if self.focus.is_some() {
            return self.find_edges(from, true, false);
        } else if !self.plain_edges.contains_key(&from) {
            let edges = self.find_edges(from, true, false);
            self.plain_edges.insert(from, edges);
        }
        self.plain_edges[&from].clone()
    }

    fn without_path(&mut self, index: usize) -> usize {
        let (place, &name) = self.places.get_index(index).expect("it is a place");
        if place.parent.is_none() {
            index
        } else {
            self.intern(Unravelled { parent: None, ..*place }, name)
        }
    }

    fn find_edges(&mut self, from: usize, is_last: bool, is_endless: bool) -> Vec<(RoleId, usize)> {
        let backs = if is_last { Roles::default() } else { self.followed.clone() };
        let followed = self.followed.clone();
        let mut edges = self.neighbours(from, &followed, &backs, is_endless);
        let first_roles: FxHashSet<RoleId> = edges.iter().map(|edge| edge.0).collect();
        for chained in self.chained.clone().iter() {
            let can_start = |&(letter, _): &(RoleId, usize)| {
                first_roles.iter().any(|&it| self.is_subrole(it, letter))
            };
            let is_wanted = self.focus.as_ref().is_none_or(|roles| {
                roles.iter().any(|&it| it == chained.role || self.is_subrole(chained.role, it))
            });
            if is_wanted && chained.automaton.steps[0].iter().any(can_start) {
                let backs = if is_last { &chained.letters } else { &backs };
                let ends = self.walk(from, chained, backs, is_endless);
                edges.extend(ends.into_iter().map(|end| (chained.role, end)));
            }
        }
        for (_, end) in edges.iter_mut().filter(|_| is_last) {
            *end = self.without_path(*end);
        }
        self.most_specific(edges)
    }

    /// Leaves out each edge for which there is one to the same end by a lower role.
    fn most_specific(&self, mut edges: Vec<(RoleId, usize)>) -> Vec<(RoleId, usize)> {
        edges.sort_unstable_by_key(|&(role, end)| (end, role));
        edges.dedup();
        let is_lower = |sub, sup| self.is_subrole(sub, sup) && !self.is_subrole(sup, sub);
        let mut kept = Vec::new();
        for group in edges.chunk_by(|a, b| a.1 == b.1) {
            kept.extend(
                group.iter().filter(|edge| !group.iter().any(|other| is_lower(other.0, edge.0))),
            );
        }
        kept
    }

    /// The ends of the paths that a role's automaton accepts.
    fn walk(
        &mut self,
        from: usize,
        chained: &Chained,
        backs: &Roles,
        is_endless: bool,
    ) -> Vec<usize> {
        let Chained { automaton, letters, .. } = chained;
        let mut seen = FxHashSet::from_iter([(from, 0)]);
        let mut paths: FxHashMap<(Value, usize), usize> = FxHashMap::default();
        let mut waiting = VecDeque::from([(from, 0)]);
        let mut ends = Vec::new();
        while let Some((place, state)) = waiting.pop_front() {
            let steps = &automaton.steps[state];
            ends.extend(automaton.is_final[state].then_some(place));
            if steps.is_empty() {
                continue;
            }
            let neighbours = self.neighbours(place, letters, backs, is_endless);
            self.steps_left = self.steps_left.saturating_sub(1 + neighbours.len() / 4);
            for (role, end) in neighbours {
                for &(letter, next) in steps {
                    if !self.is_subrole(role, letter) || !seen.insert((end, next)) {
                        continue;
                    }
                    let count = paths.entry((self.place(end).context, next)).or_default();
                    *count += 1;
                    if *count > PATHS_PER_CONTEXT {
                        self.is_cut = true;
                    } else {
                        waiting.push_back((end, next));
                    }
                }
            }
        }
        ends
    }

    /// The neighbours of a place by one step of `roles`. A successor keeps its way back if that is
    /// by one of `backs`.
    fn neighbours(
        &mut self,
        from: usize,
        roles: &Roles,
        backs: &Roles,
        is_endless: bool,
    ) -> Vec<(RoleId, usize)> {
        let Unravelled { layer, context, parent, .. } = self.place(from).clone();
        let mut edges = Vec::new();
        if let Some((parent, roles)) = parent {
            edges.extend(roles.iter().map(|&role| (role, parent)));
        }
        let around = self.layers[layer].surroundings(context);
        edges.extend(around.loops.iter().map(|&role| (role, from)));
        for successor in &around.successors {
            let is_related = around.points.contains(&context) && successor.is_at_point;
            if !is_related && successor.roles.iter().any(|role| roles.contains(role)) {
                let end = self.child(from, successor, backs, is_endless);
                edges.extend(successor.roles.iter().map(|&role| (role, end)));
            }
        }
        for &point in &around.points {
            for (role, other) in self.layers[layer].related(point) {
                if roles.contains(&role) {
                    edges.push((role, self.root(layer, other)));
                }
            }
            edges.extend(self.visitors(layer, point, roles));
        }
        edges.retain(|(role, _)| roles.contains(role));
        edges
    }

    fn child(
        &mut self,
        from: usize,
        successor: &Successor,
        backs: &Roles,
        is_endless: bool,
    ) -> usize {
        let inverses = successor.roles.iter().filter_map(|role| self.inverses.get(role).copied());
        let mut parent = None;
        if inverses.clone().any(|back| backs.contains(&back)) {
            let ancestors = std::iter::successors(Some(self.place(from)), |place| {
                place.parent.as_ref().map(|&(parent, _)| self.place(parent))
            });
            let recurs = is_endless
                && ancestors.filter(|place| place.context == successor.context).count()
                    >= RECURRENCES;
            if recurs || self.places.len() > MAX_PLACES {
                self.is_cut = true;
            } else {
                parent = Some((from, inverses.collect()));
            }
        }
        let layer = self.place(from).layer;
        let demand = self.has_role_conjunctions.then_some(successor.demand);
        self.intern(
            Unravelled { layer, context: successor.context, parent, demand },
            successor.filler,
        )
    }

    /// The edges from a point back to the elements that lead to it and are no points.
    fn visitors(&mut self, layer: usize, point: Value, roles: &Roles) -> Vec<(RoleId, usize)> {
        let mut edges = Vec::new();
        for context in self.layers[layer].standing_for(point) {
            for (back, from) in self.layers[layer].inhabited_predecessors(context) {
                if roles.contains(&back) && !self.layers[layer].is_point(from) {
                    let places = self.instances(layer, from, &mut IndexSet::default());
                    edges.extend(places.into_iter().map(|place| (back, place)));
                }
            }
        }
        edges
    }

    /// The places of a context that has an instance. `trail` has the contexts that are being asked about.
    fn instances(
        &mut self,
        layer: usize,
        context: Value,
        trail: &mut IndexSet<Value>,
    ) -> Vec<usize> {
        let mut predecessors = self.layers[layer].inhabited_predecessors(context);
        predecessors.retain(|(back, _)| self.followed.contains(back));
        if self.layers[layer].is_point(context) {
            predecessors.clear();
        }
        let mut places = Vec::new();
        let is_new = trail.insert(context);
        for (_, from) in predecessors {
            if !is_new || places.len() >= PATHS_PER_CONTEXT {
                self.is_cut = true;
                break;
            }
            let around = self.layers[layer].surroundings(from);
            for parent in grow_stack(|| self.instances(layer, from, trail)) {
                for successor in around.successors.iter().filter(|it| it.context == context) {
                    places.push(self.child(parent, successor, &self.followed.clone(), true));
                }
            }
        }
        if places.is_empty() { vec![self.root(layer, context)] } else { places }
    }
}
