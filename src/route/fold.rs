//! Lets one individual stand for many that are plainly the same.
//!
//! The rules copy each fact of an individual to all that are equal to it, which is cubic. So the
//! assertions are rewritten to a *representative*, and the others are spelled out only in the answer.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::request::Consulted;
use super::router::Router;
use crate::base::Result;
use crate::rulebook::{Field, IdentityRelations, Rules};
use crate::syntax::Characteristic;
use crate::syntax::Terms;
use crate::syntax::{Axiom, ConceptId, Ontology, SourceLine, Stated};

/// Fewer equal individuals than this are left to the rules.
const FEWEST_FOLDED: usize = 16;

/// For each representative, the individuals that it stands for beside itself.
#[derive(Debug, Default)]
pub(crate) struct Aliases(FxHashMap<ConceptId, Vec<ConceptId>>);

impl Aliases {
    /// The same as [`Self::spelled_out`], without the anonymous ones.
    pub fn named(&self, individual: ConceptId, terms: &Terms) -> impl Iterator<Item = ConceptId> {
        self.spelled_out(individual).filter(|&it| !terms.iri(it).starts_with("_:"))
    }

    /// An individual, and those that it stands for.
    pub fn spelled_out(&self, individual: ConceptId) -> impl Iterator<Item = ConceptId> {
        [individual].into_iter().chain(self.0.get(&individual).into_iter().flatten().copied())
    }
}

impl Router {
    /// Puts a question to an ontology that lacks the aliases. The individuals in `asked` stay.
    pub fn folding<T>(
        &mut self,
        ontology: &mut Ontology,
        asked: &[ConceptId],
        question: impl FnOnce(&mut Router, &mut Ontology, &Aliases) -> Result<Consulted<T>>,
    ) -> Result<Consulted<T>> {
        let representatives = self.representatives(ontology)?;
        if representatives.is_empty() {
            return question(self, ontology, &Aliases::default());
        }
        let axioms = ontology.axioms.clone();
        let individuals = ontology.individuals.clone();
        let aliases = fold(ontology, &representatives, asked);
        let outcome = question(&mut self.uncached(), ontology, &aliases);
        ontology.axioms = axioms;
        ontology.individuals = individuals;
        let mut consulted = outcome?;
        consulted.open = consulted.open.iter().flat_map(|&it| aliases.spelled_out(it)).collect();
        Ok(consulted)
    }

    /// For each individual that another one can stand for, that one.
    fn representatives(&self, ontology: &Ontology) -> Result<FxHashMap<ConceptId, ConceptId>> {
        let mut representatives = FxHashMap::default();
        // Whoever changes the rules or looks at the facts must find every individual in them.
        if ontology.individuals.len() < FEWEST_FOLDED
            || self.runner.is_recording()
            || Rules::names().any(|file| self.runner.rules.is_changed(file))
        {
            return Ok(representatives);
        }
        let mut classes = UnionFind::<u32>::new(ontology.terms.concept_count());
        for stated in ontology.axioms.iter() {
            let Axiom::Same(all) = &stated.axiom else { continue };
            for pair in all.windows(2) {
                classes.union(pair[0].0, pair[1].0);
            }
        }
        let identifies = |stated: &Stated| {
            use Characteristic::{Functional, InverseFunctional};
            matches!(
                stated.axiom,
                Axiom::Key(..) | Axiom::Characteristic(Functional | InverseFunctional, _)
            )
        };
        if let Some(db) = self.encoded()
            && ontology.axioms.iter().any(identifies)
            && let Ok(IdentityRelations { identified_by }) = IdentityRelations::find(db.program())
        {
            let mut firsts = FxHashMap::default();
            for fact in self.runner.run_for(db, ontology, &[identified_by])?.facts(identified_by) {
                let individual = ConceptId::from_value(fact[3]).0;
                classes.union(
                    *firsts.entry([fact[0], fact[1], fact[2]]).or_insert(individual),
                    individual,
                );
            }
        }
        let mut members: Vec<(u32, ConceptId)> =
            ontology.individuals.iter().map(|&it| (classes.find_mut(it.0), it)).collect();
        // Keys and SWRL rules apply only to a representative that has a name.
        let is_anonymous =
            |it| ontology.terms.name_of(it).is_some_and(|it| ontology.terms.is_anonymous(it));
        members.sort_by_key(|&(class, individual)| (class, is_anonymous(individual)));
        for equal in members.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() >= FEWEST_FOLDED) {
            representatives.extend(equal[1..].iter().map(|&(_, alias)| (alias, equal[0].1)));
        }
        Ok(representatives)
    }
}

/// Rewrites the assertions. An individual that anything else mentions stays, and is said to be the
/// same as its representative. The axioms keep their indexes.
fn fold(
    ontology: &mut Ontology,
    representatives: &FxHashMap<ConceptId, ConceptId>,
    asked: &[ConceptId],
) -> Aliases {
    let mut mentioned = asked.to_vec();
    for Stated { axiom, .. } in ontology.axioms.iter_mut() {
        if matches!(axiom, Axiom::Type(..) | Axiom::Related(..) | Axiom::Same(_)) {
            axiom.rename(|it| *it = representatives.get(it).copied().unwrap_or(*it), |_| {});
        }
        mentioned.extend(axiom.concepts());
    }
    let mentioned: FxHashSet<ConceptId> = ontology.terms.closure(mentioned).into_iter().collect();
    let mut aliases = Aliases::default();
    let Ontology { individuals, axioms, .. } = ontology;
    individuals.retain(|&individual| {
        let Some(&representative) = representatives.get(&individual) else { return true };
        if mentioned.contains(&individual) {
            let axiom = Axiom::Same([individual, representative].into());
            axioms.push(Stated { axiom, origin: SourceLine::default() });
        } else {
            aliases.0.entry(representative).or_default().push(individual);
        }
        mentioned.contains(&individual)
    });
    aliases
}
