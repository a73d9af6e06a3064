//! Encodes how literals and datatypes lie to each other, as inclusions and disjointness.

use super::encoder::Encoder;
use crate::rulebook::Field;
use crate::syntax::{BOTTOM, Concept, ConceptId, Datatype, Overlap, RoleId};

impl Encoder<'_> {
    pub fn filler(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        if self.terms.is_data_role(role) { self.terms.as_data_range(filler) } else { filler }
    }

    pub fn note_positive_data(&mut self, role: RoleId, filler: ConceptId) {
        self.state.data.is_loose |=
            self.terms.is_data_role(role) && !matches!(self.terms[filler], Concept::Literal(_));
    }

    pub fn note_negative_data(&mut self, role: RoleId, filler: ConceptId) {
        self.state.data.is_picky |=
            self.terms.is_data_role(role) && filler != self.terms.any_literal();
    }

    pub fn data_range(&mut self, range: ConceptId) {
        let any = self.terms.any_literal();
        if range == any {
            return;
        }
        self.structural(self.relations.told, &[range.value(), any.value()]);
        let (space, is_literal) = match &self.terms[range] {
            Concept::Literal(literal) => (literal.space(), true),
            Concept::Datatype(name) => (Datatype::from_iri(&self.terms[*name]), false),
            _ => return,
        };
        self.state.data.has_suspects |= space.is_none_or(|space| !is_literal && !space.is_convex());
        if is_literal {
            self.structural(self.optional.identified, &[range.value()]);
        }
        let Some(space) = space else { return };
        let mut data = std::mem::take(&mut self.state.data);
        for &other in data.datatypes.iter() {
            self.relate((range, space), other);
        }
        if is_literal {
            self.structural(self.relations.disjoint, &[range.value(), any.value()]);
            data.literals.push((range, space));
        } else {
            for &other in data.datatypes.iter().chain(&data.literals) {
                self.relate(other, (range, space));
            }
            data.datatypes.push((range, space));
        }
        self.state.data = data;
    }

    fn relate(
        &mut self,
        (range, space): (ConceptId, Datatype),
        (datatype, other): (ConceptId, Datatype),
    ) {
        let is_literal = matches!(self.terms[range], Concept::Literal(_));
        match space.overlap(other) {
            Overlap::Within => {
                self.structural(self.relations.told, &[range.value(), datatype.value()])
            }
            Overlap::Partial if !is_literal => {}
            _ => self.structural(
                self.relations.conjunction,
                &[range.value(), datatype.value(), BOTTOM.value()],
            ),
        }
    }
}
