//! Decides whether a datatype outside OWL 2 EL makes an answer incomplete.

use crate::calculus::common::{OmittedAxiom, OmittedConstruct};
use crate::syntax::{Axiom, Concept, ConceptId, Datatype, Ontology};

/// What the ontology does with data, which decides whether a datatype outside OWL 2 EL can matter.
#[derive(Clone, Default)]
pub(super) struct DataUse {
    pub datatypes: Vec<(ConceptId, Datatype)>,
    pub literals: Vec<(ConceptId, Datatype)>,
    /// Some value is said to exist without saying which.
    pub is_loose: bool,
    /// Something depends on which value it is.
    pub is_picky: bool,
    pub is_functional: bool,
    /// Whether any datatype or literal is outside OWL 2 EL.
    pub has_suspects: bool,
}

impl DataUse {
    /// Why the datatypes and literals in `axiom` may have consequences that the rules miss.
    fn omitted(
        &self,
        ontology: &Ontology,
        axiom: &Axiom,
        defined: &[ConceptId],
    ) -> OmittedConstruct {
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

    fn defined(ontology: &Ontology) -> Vec<ConceptId> {
        let defined = |axiom: &Axiom| {
            if let Axiom::DatatypeDefinition(datatype, _) = axiom { Some(*datatype) } else { None }
        };
        ontology.axioms.iter().filter_map(|stated| defined(&stated.axiom)).collect()
    }

    /// Why the datatypes of a question may have consequences that the rules miss.
    pub fn omitted_in_question(&self, ontology: &Ontology, axiom: &Axiom) -> OmittedConstruct {
        self.has_suspects.then(|| self.omitted(ontology, axiom, &Self::defined(ontology)))?
    }

    pub fn omissions(
        &self,
        ontology: &Ontology,
        axioms: impl Iterator<Item = usize>,
    ) -> Vec<OmittedAxiom> {
        if !self.has_suspects {
            return Vec::new();
        }
        let defined = Self::defined(ontology);
        let omission = |axiom: usize| {
            Some(OmittedAxiom {
                axiom,
                kind: self.omitted(ontology, &ontology.axioms[axiom].axiom, &defined)?,
                is_weakened: true,
            })
        };
        axioms.filter_map(omission).collect()
    }
}
