//! Which assertions about individuals a module gets.

use rustc_hash::FxHashSet;

use crate::syntax::{Axiom, Concept, ConceptId, Name, Ontology};

/// Which individuals a module has. Only with all of them does it keep every entailment about its terms.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Individuals {
    /// All that locality asks for
    #[default]
    Include,
    /// Those that are stated to be in one of the module's classes
    Minimal,
    /// Those that the module's definitions use
    Definitions,
    /// None
    Exclude,
}

/// The individuals that an assertion is about. Any other axiom has none.
fn subjects(axiom: &Axiom) -> Vec<ConceptId> {
    match *axiom {
        Axiom::Type(subject, _)
        | Axiom::Related(_, subject, _)
        | Axiom::Unrelated(_, subject, _) => vec![subject],
        Axiom::Same(ref all) | Axiom::Different(ref all) => all.to_vec(),
        _ => Vec::new(),
    }
}

impl Individuals {
    /// The indexes of the axioms that the module is sought among.
    pub(crate) fn candidates(self, ontology: &Ontology) -> Vec<usize> {
        let all = 0..ontology.axioms.len();
        all.filter(|&index| {
            self == Self::Include || subjects(&ontology.axioms[index].axiom).is_empty()
        })
        .collect()
    }

    /// Adds the assertions about the wanted individuals to the `axioms` and the `signature` of a module.
    pub(crate) fn complete(
        self,
        ontology: &Ontology,
        axioms: &mut Vec<usize>,
        signature: &mut FxHashSet<Name>,
    ) {
        let terms = &ontology.terms;
        let is_individual = |it: &ConceptId| matches!(terms[*it], Concept::Nominal(_));
        let mut wanted = FxHashSet::default();
        match self {
            Self::Include | Self::Exclude => return,
            Self::Minimal => {
                for stated in ontology.axioms.iter() {
                    if let Axiom::Type(individual, class) = stated.axiom
                        && terms.name_of(class).is_some_and(|it| signature.contains(&it))
                    {
                        wanted.insert(individual);
                    }
                }
            }
            Self::Definitions => {
                let definitions = axioms
                    .iter()
                    .map(|&it| &ontology.axioms[it].axiom)
                    .filter(|it| matches!(it, Axiom::Equivalent(_)));
                wanted.extend(
                    terms
                        .closure(definitions.flat_map(Axiom::concepts))
                        .into_iter()
                        .filter(is_individual),
                );
            }
        }
        axioms.extend((0..ontology.axioms.len()).filter(|&it| {
            subjects(&ontology.axioms[it].axiom).iter().any(|it| wanted.contains(it))
        }));
        axioms.sort_unstable();
        signature.extend(wanted.into_iter().filter_map(|it| terms.name_of(it)));
    }
}
