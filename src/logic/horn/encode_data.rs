//! Encodes data ranges as the cells that they cover.

use super::cells::Cells;
use super::encoder::{Encoder, Use};
use super::negation::any_literal;
use super::stretch::Size;
use crate::datalog::RelationId;
use crate::logic::Field;
use crate::logic::reduction::ARBITRARY;
use crate::logic::relations::HornRelations;
use crate::syntax::{Concept, ConceptId, Datatype, RoleId};

/// The relations whose facts change when a data range is added.
pub(super) fn cell_relations(relations: &HornRelations) -> [RelationId; 3] {
    [relations.covers, relations.capacity, relations.infinite]
}

impl Encoder<'_> {
    /// Introduces a data range. Its cells follow once all the ranges are known.
    pub fn data_range(&mut self, range: ConceptId) {
        if !self.is_first(range, Use::Entity) {
            return;
        }
        self.state.data_ranges.push(range);
        let any = any_literal(self.terms);
        self.data_range(any);
        // If its own cells turn out to be unknown, these are what is known of it.
        let wider = match self.terms[range].clone() {
            Concept::Facets(base, _) => vec![base],
            Concept::And(operands) => operands.to_vec(),
            Concept::Literal(literal) if !literal.is_understood => {
                let name = self.terms.name(&literal.datatype);
                vec![self.terms.intern(Concept::Datatype(name))]
            }
            Concept::Literal(_) => Vec::new(),
            _ => self.state.definitions.get(&range).copied().into_iter().chain([any]).collect(),
        };
        for wider in wider.into_iter().filter(|&wider| wider != range) {
            crate::base::grow_stack(|| self.data_range(wider));
            self.db.insert(self.relations.told, &[range.value(), wider.value()]);
        }
        self.blame(range, "data range that needs cases");
        if let Concept::Literal(_) = self.terms[range] {
            self.mark(self.relations.identified, range);
        }
    }

    /// Introduces a data range that an axiom tests values against.
    pub fn watch(&mut self, range: ConceptId) {
        self.data_range(range);
        if range != any_literal(self.terms) && !self.is_arbitrary(range) {
            self.mark(self.relations.watched, range);
        }
    }

    /// Notes that it matters whether two values of a role are equal, if it is a data property.
    pub fn compare_values(&mut self, role: RoleId) {
        if self.terms.is_data_role(role) {
            self.db.insert(self.relations.compared, &[role.value()]);
        }
    }

    fn is_arbitrary(&self, range: ConceptId) -> bool {
        match &self.terms[range] {
            Concept::Datatype(name) => self.terms[*name].starts_with(ARBITRARY),
            Concept::Literal(literal) => literal.datatype.starts_with(ARBITRARY),
            _ => false,
        }
    }

    /// Divides the values into cells, and says which of them each data range covers.
    pub fn cells(&mut self) {
        let definitions = self.state.definitions.clone();
        let mut cells = Cells::new(self.terms, &self.state.data_ranges, &definitions);
        for (cell, size) in (0..).zip(cells.sizes()) {
            match size {
                Size::Finite(count) => self.db.insert(self.relations.capacity, &[cell, count]),
                Size::Infinite => self.db.insert(self.relations.infinite, &[cell]),
            }
        }
        let mut unknown = Vec::new();
        for &range in self.state.data_ranges.iter() {
            let Some(covered) = cells.of(range) else {
                unknown.push(range);
                continue;
            };
            self.db.insert(self.relations.data_range, &[range.value()]);
            for cell in covered {
                self.db.insert(self.relations.covers, &[range.value(), cell]);
            }
        }
        for range in unknown {
            self.unknown_range(range);
        }
    }

    fn unknown_range(&mut self, range: ConceptId) {
        if self.is_arbitrary(range) {
            return self.mark(self.relations.arbitrary, range);
        }
        self.mark(self.relations.opaque, range);
        let construct = match &self.terms[range] {
            Concept::Literal(literal) if Datatype::from_iri(&literal.datatype).is_some() => {
                self.mark(self.relations.doubtful, range);
                "ill-typed literal"
            }
            Concept::Facets(..) => {
                self.mark(self.relations.doubtful, range);
                "DatatypeRestriction with a pattern or an unknown facet"
            }
            _ => "datatype outside OWL 2",
        };
        if let Some(cause) = self.state.causes.get_mut(&range) {
            cause.1 = construct;
        }
    }
}
