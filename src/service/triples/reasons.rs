//! Why a triple holds: the line that states it, or the axioms that entail it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::graph::Triples;
use crate::base::{Location, Result};
use crate::calculus::Verdict;
use crate::route::{Need, Request};
use crate::service::explain::Justification;
use crate::syntax::vocabulary::{NOTHING, THING};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Name, TOP, Terms, Triple};

/// Why one triple holds.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TripleReason {
    /// Its nodes, spelled as in N-Triples.
    pub triple: [String; 3],
    /// The first place that states it, if one does.
    pub stated: Option<Location>,
    /// Otherwise: the axioms that entail it, unless the budget ran out.
    pub justification: Option<Justification>,
}

impl Triples {
    /// The triples must hold.
    pub(crate) fn reasons(&self, triples: &[Triple]) -> Result<Vec<TripleReason>> {
        let ontology = self.ontology();
        let mut places: FxHashMap<Triple, Option<Location>> =
            triples.iter().map(|&it| (it, None)).collect();
        for stated in ontology.triples.iter().flat_map(|it| it.iter()).chain(self.mapped.iter()) {
            if let Some(place @ None) = places.get_mut(&stated.triple) {
                *place = Some(ontology.location(stated.origin));
            }
        }
        let entailed: Vec<Triple> =
            triples.iter().copied().filter(|it| places[it].is_none()).collect();
        let justifications = self.justify(&entailed)?;
        let reason = |triple: &Triple| TripleReason {
            triple: self.spelled(*triple),
            stated: places[triple].clone(),
            justification: justifications.get(triple).cloned(),
        };
        Ok(triples.iter().map(reason).collect())
    }

    fn justify(&self, triples: &[Triple]) -> Result<FxHashMap<Triple, Justification>> {
        if triples.is_empty() {
            return Ok(FxHashMap::default());
        }
        let mut overlay = self.ontology().overlay();
        let axioms: Vec<Axiom> =
            triples.iter().map(|&it| self.axiom(&mut overlay.terms, it)).collect();
        let asked: Vec<Axiom> =
            axioms.iter().map(|it| as_inclusion(&mut overlay.terms, it)).collect();
        let request = Request::about_axioms(&mut overlay, Need::Explanation, &asked);
        let found = self.router.uncached().consult(&mut overlay, &request, |calculus| {
            let rulings = calculus.decide(&asked)?;
            let proved: Vec<usize> =
                (0..asked.len()).filter(|&it| rulings[it].verdict == Verdict::Yes).collect();
            let justifications =
                calculus.justify(&Vec::from_iter(proved.iter().map(|&it| asked[it].clone())))?;
            Ok(proved.into_iter().zip(justifications))
        })?;
        let ontology = Arc::new(overlay);
        let justified = found.value.map(|(index, mut found)| {
            // A last step may only say the one before it again, as an inclusion.
            if let [.., before, _] = &found.steps[..]
                && before.conclusion == axioms[index]
            {
                found.steps.pop();
            }
            (triples[index], Justification::new(&ontology, axioms[index].clone(), found))
        });
        Ok(justified.collect())
    }

    /// What an entailed triple says.
    fn axiom(&self, terms: &mut Terms, [subject, predicate, object]: Triple) -> Axiom {
        let words = self.table.words;
        match predicate {
            it if it == words.has_type => {
                Axiom::Type(terms.individual(subject), self.class(terms, object))
            }
            it if it == words.same_as => {
                Axiom::Same([subject, object].map(|it| terms.individual(it)).into())
            }
            it if it == words.subclass => {
                Axiom::SubClass(self.class(terms, subject), self.class(terms, object))
            }
            it if it == words.same_class => {
                Axiom::Equivalent([subject, object].map(|it| self.class(terms, it)).into())
            }
            it if it == words.subproperty => {
                Axiom::SubRole([terms.role(subject)].into(), terms.role(object))
            }
            it if it == words.same_property => {
                Axiom::EquivalentRoles([subject, object].map(|it| terms.role(it)).into())
            }
            it if it == words.domain => {
                Axiom::Domain(terms.role(subject), self.class(terms, object))
            }
            it if it == words.range => Axiom::Range(terms.role(subject), self.class(terms, object)),
            _ => {
                let value = match terms.literal_of_node(object) {
                    Some(literal) => {
                        terms.literal(&literal.text, &literal.datatype, &literal.language)
                    }
                    None => terms.individual(object),
                };
                Axiom::Related(terms.role(predicate), terms.individual(subject), value)
            }
        }
    }

    fn class(&self, terms: &mut Terms, node: Name) -> ConceptId {
        match (self.reading.expressions.iter().find(|it| it.0 == node), &terms[node]) {
            (Some(&(_, expression)), _) => expression,
            (_, THING) => TOP,
            (_, NOTHING) => BOTTOM,
            _ => terms.class(node),
        }
    }
}

/// An assertion as an inclusion, in which an anonymous individual is that very one and not just any.
fn as_inclusion(terms: &mut Terms, axiom: &Axiom) -> Axiom {
    match *axiom {
        Axiom::Type(individual, class) => Axiom::SubClass(individual, class),
        Axiom::Related(role, subject, value) => Axiom::SubClass(subject, terms.some(role, value)),
        Axiom::Same(ref pair) => Axiom::SubClass(pair[0], pair[1]),
        _ => axiom.clone(),
    }
}
