//! The literals that individuals are entailed to have.

use indexmap::{IndexMap, IndexSet};
use petgraph::unionfind::UnionFind;

use crate::base::Result;
use crate::route::{Chosen, Consulted, Need, Request, Router};
use crate::syntax::{Axiom, Concept, ConceptId, Name, Ontology, RoleId};

/// Under the Horn rules each value is tested against each candidate, so only so many are asked about.
const MOST_CANDIDATES: usize = 2000;

/// An individual, a data property and a literal.
pub(crate) type DataAssertion = (ConceptId, Name, ConceptId);

/// The entailed assertions of some data properties, in the order of their IRIs and literals.
pub(crate) fn data_assertions(
    router: &mut Router,
    ontology: &mut Ontology,
    individuals: Vec<ConceptId>,
    properties: &[Name],
) -> Result<Consulted<Vec<DataAssertion>>> {
    let roles: Vec<RoleId> = properties.iter().map(|&name| ontology.terms.role(name)).collect();
    let request = Request::new("the values", Need::Completion, &[]);
    let mut consulted = router.consult(ontology, &request, |chosen| {
        let mut found = Vec::new();
        let mut candidates = candidates(chosen.ontology(), &roles);
        if let Chosen::Horn(calculus) = chosen {
            let leaves_open;
            (found, leaves_open) = calculus.derive_values(&individuals, &roles)?;
            candidates.extend(found.iter().map(|&(_, role, literal)| (role, literal)));
            if !leaves_open || candidates.len() > MOST_CANDIDATES {
                return calculus.certify(&individuals).map(|()| found);
            }
        }
        let terms = &mut chosen.ontology_mut().terms;
        let patterns: IndexMap<ConceptId, (RoleId, ConceptId)> = candidates
            .into_iter()
            .map(|(role, literal)| (terms.some(role, literal), (role, literal)))
            .collect();
        chosen.derive(&individuals, &Vec::from_iter(patterns.keys().copied()))?;
        for &individual in &individuals {
            chosen.subsumers().each_subsumer(individual, &mut |pattern| {
                found.extend(
                    patterns.get(&pattern).map(|&(role, literal)| (individual, role, literal)),
                );
            });
        }
        Ok(found)
    })?;
    let terms = &ontology.terms;
    let name = |role| terms.role_names(role)[0].0;
    consulted.value.sort_by_key(|&(individual, role, literal)| {
        let Concept::Literal(literal) = &terms[literal] else {
            unreachable!("a value is a literal")
        };
        (terms.iri(individual), &terms[name(role)], literal)
    });
    consulted.value.dedup();
    Ok(consulted.map(|all| {
        all.into_iter()
            .map(|(individual, role, literal)| (individual, name(role), literal))
            .collect()
    }))
}

/// Each of the `roles`, with each literal that an axiom has for it or for a property related to it.
fn candidates(ontology: &Ontology, roles: &[RoleId]) -> IndexSet<(RoleId, ConceptId)> {
    let terms = &ontology.terms;
    let mut families = UnionFind::<u32>::new(terms.name_count());
    let number = |role: RoleId| terms.role_names(role)[0].0.0;
    let mut mentions: Vec<(RoleId, ConceptId)> = Vec::new();
    for stated in ontology.axioms.iter() {
        match stated.axiom {
            Axiom::Related(role, _, filler) | Axiom::Range(role, filler) => {
                mentions.push((role, filler))
            }
            Axiom::DatatypeDefinition(_, range) => {
                mentions.extend(roles.iter().map(|&role| (role, range)))
            }
            Axiom::SubRole(..) | Axiom::EquivalentRoles(_) => {
                for pair in stated.axiom.roles().windows(2) {
                    families.union(number(pair[0]), number(pair[1]));
                }
            }
            _ => {}
        }
    }
    for concept in terms.concept_ids().map(|it| &terms[it]) {
        mentions.extend(concept.role().zip(concept.operands().first().copied()));
    }
    let mut candidates = IndexSet::new();
    for (mentioned, filler) in mentions.into_iter().filter(|it| terms.is_data_range(it.1)) {
        let literals = terms.closure([filler]).into_iter().filter(|&it| terms[it].is_value());
        for literal in literals {
            let related =
                roles.iter().filter(|&&role| families.equiv(number(role), number(mentioned)));
            candidates.extend(related.map(|&role| (role, literal)));
        }
    }
    candidates
}
