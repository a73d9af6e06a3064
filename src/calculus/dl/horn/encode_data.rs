//! Encodes data ranges as the cells that they cover.

use std::collections::BTreeSet;

use super::encoder::{Encoder, Use};
use crate::calculus::common::ARBITRARY;
use crate::calculus::dl::data::{Cells, Extent, Size};
use crate::datalog::{Program, RelationId};
use crate::rulebook::{Field, ForcedValueRelations, HornRelations, PatternRelations};
use crate::syntax::{Concept, ConceptId, Datatype, RoleId};

/// The relations whose facts change when a data range is added.
pub(super) fn cell_relations(relations: &HornRelations, program: &Program) -> Vec<RelationId> {
    let mut all = vec![relations.covers, relations.capacity, relations.infinite];
    all.extend(PatternRelations::find(program).map(|it| it.unsure));
    all
}

impl Encoder<'_> {
    /// Introduces a data range. Its cells follow once all the ranges are known.
    pub fn data_range(&mut self, range: ConceptId) {
        if !self.is_first(range, Use::Entity) {
            return;
        }
        self.state.data_ranges.push(range);
        let any = self.terms.any_literal();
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
        if range != self.terms.any_literal() && !self.is_arbitrary(range) {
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
        let mut only_values = Vec::new();
        for (number, cell) in (0..).zip(cells.all()) {
            match cell.size {
                Size::Finite(count) => self.db.insert(self.relations.capacity, &[number, count]),
                Size::Infinite => self.db.insert(self.relations.infinite, &[number]),
            }
            if !self.state.valued.is_empty() {
                only_values.push(cell.only_value());
            }
        }
        self.state.only_values = only_values.into();
        let patterns = PatternRelations::find(self.db.program()).ok();
        let mut unknown = Vec::new();
        for &range in self.state.data_ranges.iter() {
            let can_be_stated = |extent: &Extent| extent.unsure.is_empty() || patterns.is_some();
            let Some(extent) = cells.of(range).filter(can_be_stated) else {
                unknown.push(range);
                continue;
            };
            self.db.insert(self.relations.data_range, &[range.value()]);
            for cell in extent.possible {
                self.db.insert(self.relations.covers, &[range.value(), cell]);
            }
            if let Some(patterns) = patterns
                && !extent.unsure.is_empty()
            {
                for cell in extent.unsure {
                    self.db.insert(patterns.unsure, &[range.value(), cell]);
                }
                if let Some(cause) = self.state.causes.get_mut(&range) {
                    cause.1 = "pattern or other facet that is decided only for known values";
                }
            }
        }
        for range in unknown {
            self.unknown_range(range);
        }
    }

    /// Introduces a literal for each value that the last run has found to be the only one left, since
    /// keys and SWRL rules read literals. Returns whether any is new.
    pub fn name_forced_values(&mut self) -> bool {
        let Ok(ForcedValueRelations { forced_value }) =
            ForcedValueRelations::find(self.db.program())
        else {
            return false;
        };
        let cells: BTreeSet<u32> = self.db.facts(forced_value).map(|fact| fact[2]).collect();
        let known = self.state.data_ranges.len();
        for cell in cells {
            if let Some(Some(literal)) = self.state.only_values.get(cell as usize) {
                let literal = self.terms.intern(Concept::Literal(Box::new(literal.clone())));
                self.data_range(literal);
            }
        }
        self.state.data_ranges.len() > known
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
                "DatatypeRestriction with an unknown datatype or facet"
            }
            _ => "datatype outside OWL 2",
        };
        if let Some(cause) = self.state.causes.get_mut(&range) {
            cause.1 = construct;
        }
    }
}
