//! The input facts of `horn.dl`, listed under the concept or the role that sets each off.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::derived::Derived;
use crate::datalog::{Database, RelationId, Value};
use crate::logic::relations::HornRelations;
use crate::syntax::{BOTTOM, Concept, ConceptId, TOP, Terms};

/// A role's index in [`Clauses::roles`].
pub(super) type RoleIndex = u32;

/// `min` or `max`: a `count` of neighbours by `role` that are a `filler`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Restriction {
    /// The concept that says so.
    pub name: ConceptId,
    pub count: u32,
    pub role: RoleIndex,
    pub filler: ConceptId,
}

/// What follows for a node that has some concept.
#[derive(Clone, Default)]
pub(crate) struct Consequences {
    pub told: Vec<ConceptId>,
    /// Those that need not be taken apart.
    pub recognised: Vec<ConceptId>,
    /// Another concept, and what follows from both. They are sorted.
    pub together: Vec<(ConceptId, ConceptId)>,
    pub groups: Vec<ConceptId>,
    pub demands: Vec<Restriction>,
    pub universals: Vec<(RoleIndex, ConceptId)>,
    pub bounds: Vec<Restriction>,
    pub loop_role: Option<RoleIndex>,
    /// These three follow only if the node is given the concept.
    pub parts: Vec<ConceptId>,
    pub demand_parts: Vec<Restriction>,
    pub operands: Vec<ConceptId>,
    /// The cells of a data range, in order, if they are known.
    pub cells: Option<Vec<u32>>,
    /// How much choosing it as an operand is likely to add to a model.
    pub weight: u8,
    pub is_compound: bool,
    pub is_eager: bool,
    pub is_individual: bool,
    /// Whether it is a named individual or a literal.
    pub is_identified: bool,
    pub is_doubtful: bool,
    pub is_opaque: bool,
    pub is_arbitrary: bool,
    /// Whether it is the filler of a bound.
    pub is_counted: bool,
}

#[derive(Clone, Default)]
pub(super) struct RoleClauses {
    pub inverse: RoleIndex,
    /// The roles above it.
    above: FixedBitSet,
    pub ranges: Vec<ConceptId>,
    /// The bounds that count its edges at every node.
    pub bounds: Vec<Restriction>,
    pub is_counted: bool,
    pub is_data: bool,
    pub apart: Vec<RoleIndex>,
    /// The concepts that a loop of it gives.
    pub selves: Vec<ConceptId>,
    /// For a data property, the data ranges that axioms test its values against.
    pub tested: Vec<ConceptId>,
}

pub(super) struct Key {
    pub class: ConceptId,
    pub roles: Vec<RoleIndex>,
}

pub(crate) struct Clauses<'a> {
    concepts: Vec<Consequences>,
    pub(super) roles: Vec<RoleClauses>,
    pub(super) individuals: Vec<ConceptId>,
    pub(super) keys: Vec<Key>,
    /// Each concept ∃r.{a} that shows a value of a chain, with r and a.
    pub(super) markers: FxHashMap<ConceptId, (RoleIndex, ConceptId)>,
    /// The number of values of each finite cell.
    pub(super) capacities: FxHashMap<u32, u32>,
    /// The cells before this one are finite, as those of the literals are.
    pub(super) first_endless_cell: u32,
    pub(super) derived: Derived<'a>,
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
        &self.concepts[concept.0 as usize]
    }
}

impl<'a> Clauses<'a> {
    /// `db` must have run.
    pub fn new(db: &'a Database, relations: &'a HornRelations, terms: &Terms) -> Self {
        let derived = Derived::new(db, relations, terms.concept_count());
        let mut clauses = Self {
            concepts: vec![Consequences::default(); terms.concept_count()],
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
        clauses.read_concepts(relations, terms);
        clauses.read_restrictions(relations);
        clauses.read_values(relations);
        clauses
    }

    #[inline]
    pub(super) fn role(&self, role: RoleIndex) -> &RoleClauses {
        &self.roles[role as usize]
    }

    fn concept_mut(&mut self, concept: Value) -> &mut Consequences {
        &mut self.concepts[concept as usize]
    }

    fn role_mut(&mut self, role: Value) -> &mut RoleClauses {
        &mut self.roles[self.derived.role(role) as usize]
    }

    fn roles_below(&mut self, sup: RoleIndex) -> impl Iterator<Item = &mut RoleClauses> {
        self.roles.iter_mut().filter(move |role| role.is_below(sup))
    }

    fn read_roles(&mut self, relations: &HornRelations) {
        for [role, inverse] in self.derived.rows(relations.inverse) {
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
            self.concept_mut(concept).loop_role = Some(role);
            for below in self.roles_below(role) {
                below.selves.push(ConceptId(concept));
            }
        }
    }

    fn read_concepts(&mut self, relations: &HornRelations, terms: &Terms) {
        type List = fn(&mut Consequences) -> &mut Vec<ConceptId>;
        let lists: [(RelationId, List); 4] = [
            (relations.told, |it| &mut it.told),
            (relations.disjunct, |it| &mut it.recognised),
            (relations.disjoint, |it| &mut it.groups),
            (relations.part, |it| &mut it.parts),
        ];
        for (relation, list) in lists {
            for [sub, sup] in self.derived.rows(relation) {
                list(self.concept_mut(sub)).push(ConceptId(sup));
            }
        }
        type Flag = fn(&mut Consequences) -> &mut bool;
        let flags: [(RelationId, Flag); 7] = [
            (relations.compound, |it| &mut it.is_compound),
            (relations.eager, |it| &mut it.is_eager),
            (relations.individual, |it| &mut it.is_individual),
            (relations.identified, |it| &mut it.is_identified),
            (relations.doubtful, |it| &mut it.is_doubtful),
            (relations.opaque, |it| &mut it.is_opaque),
            (relations.arbitrary, |it| &mut it.is_arbitrary),
        ];
        for (relation, flag) in flags {
            for [concept] in self.derived.rows(relation) {
                *flag(self.concept_mut(concept)) = true;
            }
        }
        for [left, right, both] in self.derived.rows(relations.conjunction) {
            self.concept_mut(left).together.push((ConceptId(right), ConceptId(both)));
            self.concept_mut(right).together.push((ConceptId(left), ConceptId(both)));
        }
        for concept in &mut self.concepts {
            concept.together.sort_unstable();
        }
        for [union, _, operand] in self.derived.rows(relations.option) {
            self.concept_mut(union).operands.push(ConceptId(operand));
            self.concept_mut(operand).weight = weight(&terms[ConceptId(operand)]);
        }
        self.concept_mut(BOTTOM.0).weight = u8::MAX;
    }

    fn read_restrictions(&mut self, relations: &HornRelations) {
        let counts: FxHashMap<Value, u32> = self
            .derived
            .rows(relations.at_least)
            .into_iter()
            .map(|[name, count]| (name, count))
            .collect();
        let mut restrictions = FxHashMap::default();
        let demands = self.derived.rows(relations.some).into_iter().map(|[name, role, filler]| {
            [name, counts.get(&name).copied().unwrap_or(1), role, filler]
        });
        for [name, count, role, filler] in demands.chain(self.derived.rows(relations.at_most)) {
            let role = self.derived.role(role);
            restrictions.insert(
                name,
                Restriction { name: ConceptId(name), count, role, filler: ConceptId(filler) },
            );
        }
        // A user's own facts may name a restriction that does not exist. The rules pass over those too.
        let listed = |clauses: &Self, relation| -> Vec<(Value, Restriction)> {
            let rows = clauses.derived.rows(relation).into_iter();
            rows.filter_map(|[sub, name]| Some((sub, *restrictions.get(&name)?))).collect()
        };
        for (sub, demand) in listed(self, relations.existential) {
            self.concept_mut(sub).demands.push(demand);
        }
        for (sub, demand) in listed(self, relations.existential_part) {
            self.concept_mut(sub).demand_parts.push(demand);
        }
        for (sub, bound) in listed(self, relations.limit) {
            self.concept_mut(bound.filler.0).is_counted = bound.filler != TOP;
            if sub != TOP.0 {
                self.concept_mut(sub).bounds.push(bound);
            }
            for role in self.roles_below(bound.role) {
                role.is_counted = true;
                role.bounds.extend((sub == TOP.0).then_some(bound));
            }
        }
        for [sub, role, filler] in self.derived.rows(relations.only) {
            let role = self.derived.role(role);
            self.concept_mut(sub).universals.push((role, ConceptId(filler)));
        }
    }

    fn read_values(&mut self, relations: &HornRelations) {
        for [range] in self.derived.rows(relations.data_range) {
            self.concept_mut(range).cells = Some(Vec::new());
        }
        for [range, cell] in self.derived.rows(relations.covers) {
            self.concept_mut(range).cells.get_or_insert_default().push(cell);
        }
        for [role, range] in self.derived.rows(relations.watches) {
            self.role_mut(role).tested.push(ConceptId(range));
        }
        for [marker, role, value] in self.derived.rows(relations.marker) {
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

/// A class comes last, since a model that lacks it shows that it is no subsumer.
fn weight(operand: &Concept) -> u8 {
    match operand {
        Concept::Not(_) => 0,
        Concept::Only(..) | Concept::Max(..) => 1,
        Concept::Some(..) | Concept::Min(..) | Concept::And(_) => 2,
        _ => 3,
    }
}
