//! Makes concepts. Conjunctions and unions are flattened and sorted, so that equal ones are one.
//!
//! Terms that stay as written are only sorted. There `{a}` is a union with the one operand `a`.

use smallvec::SmallVec;

use super::store::Terms;
use crate::base::grow_stack;
use crate::syntax::concept::{BOTTOM, Concept, ConceptId, Kind, Name, RoleId, TOP};
use crate::syntax::values::Literal;
use crate::syntax::vocabulary::LITERAL;

impl Terms {
    pub fn declare(&mut self, name: Name, kind: Kind) {
        match kind {
            Kind::Class => _ = self.class(name),
            Kind::Individual => _ = self.individual(name),
            Kind::DataProperty => self.mark(name, Kind::Property),
            Kind::Property | Kind::Datatype | Kind::AnnotationProperty => {}
        }
        self.mark(name, kind);
    }

    pub fn individual(&mut self, name: Name) -> ConceptId {
        self.mark(name, Kind::Individual);
        self.intern(Concept::Nominal(name))
    }

    pub fn datatype(&mut self, name: Name) -> ConceptId {
        self.mark(name, Kind::Datatype);
        if &self[name] == LITERAL { TOP } else { self.intern(Concept::Datatype(name)) }
    }

    pub fn literal(&mut self, text: &str, datatype: &str, language: &str) -> ConceptId {
        let make = if self.is_as_written { Literal::as_written } else { Literal::new };
        self.intern(Concept::Literal(Box::new(make(text, datatype, language))))
    }

    pub fn some(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        self.intern(Concept::Some(role, filler))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        if self.is_as_written {
            return self.junction(operands.into_iter().collect(), TOP, Concept::And);
        }
        let flat = operands.into_iter().flat_map(|it| self.conjuncts(it)).collect();
        self.junction(flat, TOP, Concept::And)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = ConceptId>) -> ConceptId {
        let disjuncts = |it: ConceptId| match &self[it] {
            _ if self.is_as_written => SmallVec::from_elem(it, 1),
            Concept::Or(inner) => SmallVec::from_slice(inner),
            Concept::Bottom => SmallVec::new(),
            _ => SmallVec::<[ConceptId; 4]>::from_elem(it, 1),
        };
        self.junction(operands.into_iter().flat_map(disjuncts).collect(), BOTTOM, Concept::Or)
    }

    fn junction(
        &mut self,
        mut operands: Vec<ConceptId>,
        unit: ConceptId,
        make: fn(Box<[ConceptId]>) -> Concept,
    ) -> ConceptId {
        operands.sort_by(|&a, &b| self.compare(a, b));
        operands.dedup();
        match operands[..] {
            [] => unit,
            [only] if !self.is_as_written || !self[only].is_value() => only,
            _ => self.intern(make(operands.into())),
        }
    }

    /// rdfs:Literal as a concept of its own, since data values must not get the subsumers of ⊤.
    pub fn any_literal(&mut self) -> ConceptId {
        let name = self.name(LITERAL);
        self.intern(Concept::Datatype(name))
    }

    /// The filler of a data property, with [`Self::any_literal`] wherever it has ⊤.
    pub fn as_data_range(&mut self, filler: ConceptId) -> ConceptId {
        match self[filler] {
            Concept::Top => self.any_literal(),
            Concept::And(_) | Concept::Or(_) | Concept::Not(_) => {
                let operands = self[filler].operands().into_iter();
                let ranges: Vec<ConceptId> =
                    operands.map(|it| grow_stack(|| self.as_data_range(it))).collect();
                let mut ranges = ranges.into_iter();
                self.rebuild(filler, |same| ranges.next().unwrap_or(same))
            }
            _ => filler,
        }
    }

    /// A concept with each of its operands replaced.
    pub fn rebuild(
        &mut self,
        concept: ConceptId,
        replace: impl FnMut(ConceptId) -> ConceptId,
    ) -> ConceptId {
        let operands: SmallVec<[ConceptId; 4]> =
            self[concept].operands().into_iter().map(replace).collect();
        match &self[concept] {
            _ if operands == self[concept].operands() => concept,
            Concept::And(_) => self.and(operands),
            Concept::Or(_) => self.or(operands),
            other => self.intern(other.with_operands(&operands)),
        }
    }
}
