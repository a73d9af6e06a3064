//! Turns questions about all the properties into questions about concepts.

use crate::calculus::arbitrary_filler;
use crate::syntax::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, OWL};
use crate::syntax::{Axiom, ConceptId, Kind, Name, Ontology, RoleId, Terms};

/// The properties of an ontology, without OWL's own, in the order of their IRIs.
pub(crate) struct PropertyGoals {
    pub names: Vec<Name>,
    pub roles: Vec<RoleId>,
    /// For each property r, the concept ∃r.X with a new name X. These are ordered as the
    /// properties are, and one is unsatisfiable if its property is.
    pub concepts: Vec<ConceptId>,
    /// The object property and the data property that relate nothing.
    bottoms: [RoleId; 2],
}

impl PropertyGoals {
    pub fn new(ontology: &mut Ontology) -> Self {
        let mut names = ontology.property_names.to_vec();
        let terms = &mut ontology.terms;
        names.retain(|&name| !terms[name].starts_with(OWL));
        names.sort_by(|&one, &other| terms[one].cmp(&terms[other]));
        let roles: Vec<RoleId> = names.iter().map(|&name| terms.role(name)).collect();
        let goal = |&role: &RoleId| {
            let filler = arbitrary_filler(terms, role);
            terms.some(role, filler)
        };
        let concepts = roles.iter().map(goal).collect();
        let kinds = [(BOTTOM_PROPERTY, Kind::Property), (BOTTOM_DATA_PROPERTY, Kind::DataProperty)];
        let bottoms = kinds.map(|(iri, kind)| {
            let name = terms.name(iri);
            terms.declare(name, kind);
            terms.role(name)
        });
        Self { names, roles, concepts, bottoms }
    }

    /// The axiom that the property at `index` relates nothing.
    pub fn emptiness(&self, terms: &Terms, index: usize) -> Axiom {
        let role = self.roles[index];
        Axiom::SubRole([role].into(), self.bottoms[usize::from(terms.is_data_role(role))])
    }
}
