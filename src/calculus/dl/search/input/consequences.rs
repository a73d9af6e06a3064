//! The input facts of `horn.dl` that one concept sets off.

use super::derived::{Derived, Restriction, RoleIndex};
use crate::datalog::RelationId;
use crate::syntax::{BOTTOM, Concept, ConceptId, TOP, Terms};

/// What follows for a node that has some concept.
pub(crate) struct Consequences {
    pub told: Vec<ConceptId>,
    /// Those that need not be taken apart.
    pub recognised: Vec<ConceptId>,
    /// Another concept, and what follows from both. They are sorted.
    pub together: Vec<(ConceptId, ConceptId)>,
    /// Those of the other concepts that give ⊥ with it.
    pub excluded: Vec<ConceptId>,
    pub groups: Vec<ConceptId>,
    pub demands: Vec<Restriction>,
    pub universals: Vec<(RoleIndex, ConceptId)>,
    pub bounds: Vec<Restriction>,
    pub loop_role: Option<RoleIndex>,
    /// These three follow only if the node is given the concept.
    pub parts: Vec<ConceptId>,
    pub demand_parts: Vec<Restriction>,
    pub operands: Vec<ConceptId>,
    pub sorted_operands: Vec<ConceptId>,
    /// The cells of a data range, in order, if they are known.
    pub cells: Option<Vec<u32>>,
    /// Those of them that may also have values outside it, in order.
    pub unsure_cells: Vec<u32>,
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

impl Consequences {
    /// Looks them up. A search meets few of the concepts of a large ontology.
    pub(crate) fn of(
        concept: ConceptId,
        derived: &Derived<'_>,
        terms: &Terms,
        is_counted: bool,
    ) -> Self {
        let (db, relations) = (derived.db, derived.relations);
        let key = &[concept.0];
        let listed = |relation: RelationId| derived.concepts(relation, key);
        let is_in = |relation: RelationId| db.has(relation, key);
        // A user's own facts may name a restriction that does not exist. The rules pass over those too.
        let restrictions = |relation: RelationId| {
            listed(relation).into_iter().filter_map(|name| derived.restriction(name)).collect()
        };
        let universals = derived.pairs(relations.only, concept.0).into_iter();
        let operands = derived.pairs(relations.option, concept.0).into_iter();
        let cells: Vec<u32> = listed(relations.covers).into_iter().map(|cell| cell.0).collect();
        let unsure = derived.patterns.map_or(Vec::new(), |patterns| listed(patterns.unsure));
        let self_roles = listed(relations.has_self);
        let operands: Vec<ConceptId> = operands.map(|[_, operand]| ConceptId(operand)).collect();
        let mut sorted_operands = operands.clone();
        sorted_operands.sort_unstable();
        let together = together(concept, derived);
        Self {
            told: listed(relations.told),
            recognised: listed(relations.disjunct),
            excluded: together.iter().filter(|it| it.1 == BOTTOM).map(|it| it.0).collect(),
            together,
            groups: listed(relations.disjoint),
            demands: restrictions(relations.existential),
            universals: universals.map(|[role, to]| (derived.role(role), ConceptId(to))).collect(),
            // The bounds of ⊤ are listed under the roles that they count.
            bounds: if concept == TOP { Vec::new() } else { restrictions(relations.limit) },
            loop_role: self_roles.last().map(|role| derived.role(role.0)),
            parts: listed(relations.part),
            demand_parts: restrictions(relations.existential_part),
            operands,
            sorted_operands,
            cells: (!cells.is_empty() || is_in(relations.data_range)).then_some(cells),
            unsure_cells: unsure.into_iter().map(|cell| cell.0).collect(),
            weight: weight(&terms[concept]),
            is_compound: is_in(relations.compound),
            is_eager: is_in(relations.eager),
            is_individual: is_in(relations.individual),
            is_identified: is_in(relations.identified),
            is_doubtful: is_in(relations.doubtful),
            is_opaque: is_in(relations.opaque),
            is_arbitrary: is_in(relations.arbitrary),
            is_counted,
        }
    }
}

fn together(concept: ConceptId, derived: &Derived<'_>) -> Vec<(ConceptId, ConceptId)> {
    let Derived { db, relations, .. } = *derived;
    let as_left = db.starting_with(relations.conjunction, &[concept.0]).map(|it| (it[1], it[2]));
    let as_right =
        db.matches(relations.conjunction, &[None, Some(concept.0), None]).map(|it| (it[0], it[2]));
    let mut together: Vec<_> =
        as_left.chain(as_right).map(|(other, both)| (ConceptId(other), ConceptId(both))).collect();
    together.sort_unstable();
    together
}

/// A class comes last, since a model that lacks it shows that it is no subsumer.
fn weight(operand: &Concept) -> u8 {
    match operand {
        Concept::Not(_) => 0,
        Concept::Only(..) | Concept::Max(..) => 1,
        Concept::Some(..) | Concept::Min(..) | Concept::And(_) => 2,
        Concept::Bottom => u8::MAX,
        _ => 3,
    }
}
