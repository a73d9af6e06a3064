//! Tells whether an ontology states an axiom that comes from another one.

use rustc_hash::FxHashSet;

use super::axiom::Axiom;
use super::transfer::{Purpose, Transfer};
use crate::syntax::{self, Ontology};

pub(in crate::service) struct StatedAxioms {
    ontology: Ontology,
    axioms: FxHashSet<syntax::Axiom>,
}

impl StatedAxioms {
    pub fn of(ontology: &Ontology) -> Self {
        let axioms = ontology.axioms.iter().map(|stated| stated.axiom.sorted()).collect();
        Self { ontology: ontology.overlay(), axioms }
    }

    pub fn contains(&mut self, axiom: &Axiom) -> bool {
        let copy =
            Transfer::new(&axiom.ontology, &mut self.ontology, Purpose::Graph).axiom(&axiom.stored);
        copy.is_ok_and(|copy| self.axioms.contains(&copy.sorted()))
    }
}
