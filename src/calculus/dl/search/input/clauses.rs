//! The input facts of `horn.dl`, listed under the concept or the role that sets each off.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::consequences::Consequences;
use super::derived::{Derived, Restriction, RoleIndex};
use crate::calculus::dl::swrl::Steps;
use crate::datalog::{Database, Value};
use crate::rulebook::Field;
use crate::rulebook::HornRelations;
use crate::syntax::RoleId;
use crate::syntax::{ConceptId, Literal, TOP, Terms};

#[derive(Clone, Default)]
pub(crate) struct RoleClauses {
    /// `None` for the role that only a user's own facts have.
    pub id: Option<RoleId>,
    pub inverse: RoleIndex,
    /// The roles above it.
    above: FixedBitSet,
    pub ranges: Vec<ConceptId>,
    /// The bounds that count its edges at every node.
    pub bounds: Vec<Restriction>,
    pub is_counted: bool,
    pub is_data: bool,
    /// Whether chains give it values, which markers show.
    pub has_markers: bool,
    pub apart: Vec<RoleIndex>,
    /// The concepts that a loop of it gives.
    pub selves: Vec<ConceptId>,
    /// For a data property, the data ranges that axioms test its values against.
    pub tested: Vec<ConceptId>,
}

pub(crate) struct Key {
    pub class: ConceptId,
    pub roles: Vec<RoleIndex>,
}

/// The SWRL rules of the ontology, and what is needed to compute with their literals.
#[derive(Clone, Copy)]
pub(crate) struct Swrl<'a> {
    /// Each with the concept that stands for it.
    pub rules: &'a [(ConceptId, Steps)],
    /// For each cell that has one value, that value.
    pub only_values: &'a [Option<Literal>],
    /// Those of the defined datatypes.
    pub definitions: &'a FxHashMap<ConceptId, ConceptId>,
}

pub(crate) struct Clauses<'a> {
    /// Each is read when it is first wanted.
    concepts: Vec<OnceCell<Box<Consequences>>>,
    pub terms: &'a Terms,
    pub swrl: Swrl<'a>,
    /// The fillers of the bounds, except ⊤.
    counted_fillers: FxHashSet<ConceptId>,
    pub(crate) roles: Vec<RoleClauses>,
    pub(crate) individuals: Vec<ConceptId>,
    pub(crate) keys: Vec<Key>,
    /// Each concept ∃r.{a} that shows a value of a chain, with r and a.
    pub(crate) markers: FxHashMap<ConceptId, (RoleIndex, ConceptId)>,
    /// The number of values of each finite cell.
    pub(crate) capacities: FxHashMap<u32, u32>,
    /// The cells before this one are finite, as those of the literals are.
    pub(crate) first_endless_cell: u32,
    pub(crate) derived: Derived<'a>,
}

impl RoleClauses {
    #[inline]
    pub fn is_below(&self, role: RoleIndex) -> bool {
        self.above.contains(role as usize)
    }
}

impl std::ops::Index<ConceptId> for Clauses<'_> {
    type Output = Consequences;

    #[inline]
    fn index(&self, concept: ConceptId) -> &Consequences {
        self.concepts[concept.0 as usize].get_or_init(|| {
            let is_counted = self.counted_fillers.contains(&concept);
            Box::new(Consequences::of(concept, &self.derived, self.terms, is_counted))
        })
    }
}

impl<'a> Clauses<'a> {
    /// `db` must have run.
    pub fn new(
        db: &'a Database,
        relations: &'a HornRelations,
        terms: &'a Terms,
        swrl: Swrl<'a>,
    ) -> Self {
        let derived = Derived::new(db, relations, terms);
        let mut clauses = Self {
            concepts: (0..terms.concept_count()).map(|_| OnceCell::new()).collect(),
            terms,
            swrl,
            counted_fillers: FxHashSet::default(),
            roles: vec![RoleClauses::default(); derived.role_count()],
            individuals: derived
                .rows(relations.individual)
                .iter()
                .map(|&[it]| ConceptId(it))
                .collect(),
            keys: Vec::new(),
            markers: FxHashMap::default(),
            capacities: derived
                .rows(relations.capacity)
                .iter()
                .map(|&[cell, count]| (cell, count))
                .collect(),
            first_endless_cell: derived.rows(relations.infinite).first().map_or(0, |&[cell]| cell),
            derived,
        };
        clauses.read_roles(relations);
        clauses.read_bounds(relations);
        clauses.read_values(relations);
        clauses
    }

    #[inline]
    pub(crate) fn role(&self, role: RoleIndex) -> &RoleClauses {
        &self.roles[role as usize]
    }

    fn role_mut(&mut self, role: Value) -> &mut RoleClauses {
        &mut self.roles[self.derived.role(role) as usize]
    }

    fn roles_below(&mut self, sup: RoleIndex) -> impl Iterator<Item = &mut RoleClauses> {
        self.roles.iter_mut().filter(move |role| role.is_below(sup))
    }

    fn read_roles(&mut self, relations: &HornRelations) {
        for [role, inverse] in self.derived.rows(relations.inverse) {
            self.role_mut(role).id = Some(RoleId::from_value(role));
            self.role_mut(role).inverse = self.derived.role(inverse);
            self.role_mut(role).is_data = !self.derived.db.has(relations.object_role, &[role]);
        }
        for [sub, sup] in self.derived.rows(relations.subrole) {
            let sup = self.derived.role(sup) as usize;
            self.role_mut(sub).above.grow_and_insert(sup);
        }
        for [role, range] in self.derived.rows(relations.range_of) {
            self.role_mut(role).ranges.push(ConceptId(range));
        }
        for pair in self.derived.rows::<2>(relations.apart) {
            let [one, other] = pair.map(|role| self.derived.role(role));
            self.roles[one as usize].apart.push(other);
            self.roles[other as usize].apart.push(one);
        }
        for [concept, role] in self.derived.rows(relations.has_self) {
            let role = self.derived.role(role);
            for below in self.roles_below(role) {
                below.selves.push(ConceptId(concept));
            }
        }
    }

    fn read_bounds(&mut self, relations: &HornRelations) {
        for [sub, name] in self.derived.rows(relations.limit) {
            let Some(bound) = self.derived.restriction(ConceptId(name)) else { continue };
            self.counted_fillers.extend((bound.filler != TOP).then_some(bound.filler));
            for role in self.roles_below(bound.role) {
                role.is_counted = true;
                role.bounds.extend((sub == TOP.0).then_some(bound));
            }
        }
    }

    fn read_values(&mut self, relations: &HornRelations) {
        for [role, range] in self.derived.rows(relations.tested_range) {
            self.role_mut(role).tested.push(ConceptId(range));
        }
        for [marker, role, value] in self.derived.rows(relations.marker) {
            self.role_mut(role).has_markers = true;
            self.markers.insert(ConceptId(marker), (self.derived.role(role), ConceptId(value)));
        }
        for [class, key, _] in self.derived.rows(relations.key) {
            let roles = self.derived.db.starting_with(relations.key_role, &[key]);
            let mut roles: Vec<RoleIndex> = roles.map(|fact| self.derived.role(fact[2])).collect();
            roles.sort_unstable();
            self.keys.push(Key { class: ConceptId(class), roles });
        }
    }
}
