//! Encodes how literals and datatypes lie to each other, as inclusions and disjointness.

use super::encoder::Encoder;
use crate::logic::{Field, Gap};
use crate::syntax::vocabulary::LITERAL;
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Datatype, Ontology, Overlap, RoleId, TOP};

/// What the ontology does with data, which decides whether a datatype outside OWL 2 EL can matter.
#[derive(Clone, Default)]
pub(super) struct DataUse {
    datatypes: Vec<(ConceptId, Datatype)>,
    literals: Vec<(ConceptId, Datatype)>,
    /// Some value is said to exist without saying which.
    pub is_loose: bool,
    /// Something depends on which value it is.
    pub is_picky: bool,
    pub is_functional: bool,
    /// Whether any datatype or literal is outside OWL 2 EL.
    has_suspects: bool,
}

impl Encoder<'_> {
    /// rdfs:Literal as a concept of its own, since data values must not get the subsumers of ⊤.
    pub fn any_literal(&mut self) -> ConceptId {
        let name = self.terms.name(LITERAL);
        self.terms.intern(Concept::Datatype(name))
    }

    pub fn filler(&mut self, role: RoleId, filler: ConceptId) -> ConceptId {
        if filler == TOP && self.terms.is_data_role(role) { self.any_literal() } else { filler }
    }

    pub fn note_positive_data(&mut self, role: RoleId, filler: ConceptId) {
        self.memory.data.is_loose |=
            self.terms.is_data_role(role) && !matches!(self.terms[filler], Concept::Literal(_));
    }

    pub fn note_negative_data(&mut self, role: RoleId, filler: ConceptId) {
        self.memory.data.is_picky |= self.terms.is_data_role(role) && filler != self.any_literal();
    }

    pub fn data_range(&mut self, range: ConceptId) {
        let any = self.any_literal();
        if range == any {
            return;
        }
        self.structural(self.relations.told, &[range.value(), any.value()]);
        let (space, is_literal) = match &self.terms[range] {
            Concept::Literal(literal) => (literal.space(), true),
            Concept::Datatype(name) => (Datatype::from_iri(&self.terms[*name]), false),
            _ => return,
        };
        self.memory.data.has_suspects |=
            space.is_none_or(|space| !is_literal && !space.is_convex());
        if let Some(owl) = self.dialect.owl().filter(|_| is_literal) {
            self.structural(owl.identified, &[range.value()]);
        }
        let Some(space) = space else { return };
        let mut data = std::mem::take(&mut self.memory.data);
        data.datatypes.iter().for_each(|&other| self.relate((range, space), other));
        if is_literal {
            self.structural(self.relations.disjoint, &[range.value(), any.value()]);
            data.literals.push((range, space));
        } else {
            data.datatypes
                .iter()
                .chain(&data.literals)
                .for_each(|&other| self.relate(other, (range, space)));
            data.datatypes.push((range, space));
        }
        self.memory.data = data;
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

impl DataUse {
    /// Why the datatypes and literals in `axiom` may have consequences that the rules miss.
    pub fn flaw(
        &self,
        ontology: &Ontology,
        axiom: &Axiom,
        defined: &[ConceptId],
    ) -> Option<&'static str> {
        let compares = self.is_picky || self.is_functional;
        ontology.terms.closure(axiom.concepts()).into_iter().find_map(|concept| {
            match &ontology.terms[concept] {
                Concept::Literal(it)
                    if !it.is_understood && Datatype::from_iri(&it.datatype).is_some() =>
                {
                    Some("ill-typed literal")
                }
                Concept::Literal(it) if !it.is_understood && compares => {
                    Some("datatype outside OWL 2")
                }
                Concept::Datatype(name) if !defined.contains(&concept) => {
                    match Datatype::from_iri(&ontology.terms[*name]) {
                        Some(space) => (!space.is_convex() && self.is_loose && self.is_picky)
                            .then_some("datatype outside OWL 2 EL"),
                        None => compares.then_some("datatype outside OWL 2"),
                    }
                }
                _ => None,
            }
        })
    }

    pub fn defined(ontology: &Ontology) -> Vec<ConceptId> {
        let defined = |axiom: &Axiom| {
            if let Axiom::DatatypeDefinition(datatype, _) = axiom { Some(*datatype) } else { None }
        };
        ontology.axioms.iter().filter_map(|stated| defined(&stated.axiom)).collect()
    }

    pub fn has_suspects(&self) -> bool {
        self.has_suspects
    }

    pub fn gaps(&self, ontology: &Ontology, axioms: impl Iterator<Item = usize>) -> Vec<Gap> {
        if !self.has_suspects {
            return Vec::new();
        }
        let defined = Self::defined(ontology);
        let gap = |axiom: usize| {
            Some(Gap {
                axiom,
                kind: self.flaw(ontology, &ontology.axioms[axiom].axiom, &defined)?,
                is_weakened: true,
            })
        };
        axioms.filter_map(gap).collect()
    }
}
