//! Lists the axioms that a completion has not used in full.

use rustc_hash::FxHashSet;

use super::completion::Completion;
use crate::calculus::common::OmittedAxiom;
use crate::rulebook::Field;
use crate::syntax::{Axiom, Name, Ontology, Role, RoleId, Terms};

const UNMET_RANGE: &str = "ObjectPropertyChain whose last property lacks the range of its result";

impl Completion {
    /// The axioms that were not used in full, in their order.
    pub fn omissions(&self, ontology: &Ontology) -> Vec<OmittedAxiom> {
        let mut omissions = self.state.omissions.to_vec();
        omissions.extend(self.state.data.omissions(ontology, self.axiom_indexes(ontology)));
        omissions.extend(self.chains_with_unmet_range(ontology));
        omissions.sort_by_key(|omission| omission.axiom);
        omissions.dedup_by_key(|omission| omission.axiom);
        // Manchester syntax states a symmetric axiom in the frame of each of its members.
        let mut seen = FxHashSet::default();
        omissions.retain(|omission| {
            let axiom = &ontology.axioms[omission.axiom].axiom;
            matches!(axiom, Axiom::Unread(..)) || seen.insert(axiom.sorted())
        });
        omissions
    }

    /// The chains that break the restriction of OWL 2 EL on ranges, as the rules have found.
    fn chains_with_unmet_range(&self, ontology: &Ontology) -> Vec<OmittedAxiom> {
        let terms = &ontology.terms;
        let facts = self.db.facts(self.relations.unmet_range);
        let unmet: FxHashSet<Vec<Name>> =
            facts.map(|fact| names(terms, fact.into_iter().map(RoleId::from_value))).collect();
        if unmet.is_empty() {
            return Vec::new();
        }
        let mut omissions = Vec::new();
        for axiom in self.axiom_indexes(ontology) {
            let Axiom::SubRole(chain, sup) = &ontology.axioms[axiom].axiom else { continue };
            let mut roles = chain.to_vec();
            // A chain of inverses was encoded as its mirror image.
            if let Role::Inverse(_) = terms[*sup] {
                roles.reverse();
            }
            if unmet.contains(&names(terms, roles.into_iter().chain([*sup]))) {
                omissions.push(OmittedAxiom { axiom, kind: UNMET_RANGE, is_weakened: true });
            }
        }
        omissions
    }
}

/// The property names in some roles, one after the other.
fn names(terms: &Terms, roles: impl Iterator<Item = RoleId>) -> Vec<Name> {
    roles.flat_map(|role| terms.role_names(role)).map(|(name, _)| name).collect()
}
