//! Why an axiom does not follow.

use std::sync::Arc;

use serde::Serialize;

use super::terms::{Axiom, ClassExpression, with_functional};
use crate::syntax::{self, ConceptId, Ontology};
use crate::task::mend::WhyNot;

/// How much a class or an individual has of a concept that it was expected to be below.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Gap {
    /// The class or the individual.
    pub subject: ClassExpression,
    /// What it was expected to be below.
    pub expected: ClassExpression,
    /// The definition of that, if it has one.
    pub definition: Option<ClassExpression>,
    /// The conjuncts of the definition, or else of the expected concept, that the subject has.
    pub has: Vec<ClassExpression>,
    /// The other conjuncts.
    pub lacks: Vec<ClassExpression>,
}

/// Axioms that would make a missing inference follow, and would make no class unsatisfiable.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// The axioms to add.
    #[serde(serialize_with = "with_functional")]
    pub axioms: Vec<Axiom>,
}

/// The gaps, the counterexample and the suggestions.
pub(super) fn spelled_out(
    ontology: &Arc<Ontology>,
    found: WhyNot,
) -> (Vec<Gap>, Vec<Axiom>, Vec<Suggestion>) {
    let expression = |concept: ConceptId| ClassExpression::of(ontology, concept);
    let axioms =
        |all: Vec<syntax::Axiom>| all.into_iter().map(|it| Axiom::of(ontology, it)).collect();
    let gaps = found.shortfalls.into_iter().map(|it| Gap {
        subject: expression(it.sub),
        expected: expression(it.sup),
        definition: it.definition.map(expression),
        has: it.has.into_iter().map(expression).collect(),
        lacks: it.lacks.into_iter().map(expression).collect(),
    });
    let suggestions = found.suggestions.into_iter().map(|all| Suggestion { axioms: axioms(all) });
    (gaps.collect(), axioms(found.counterexample), suggestions.collect())
}
