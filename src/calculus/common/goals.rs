//! What the completions of `el.dl`, `prob_el.dl` and `horn.dl` have in common: which axioms they
//! cover, and the relations by which a goal is assumed, read off and proved.

use rustc_hash::FxHashMap;

use super::interface::{Subsumers, Trace};
use super::origins::{Origins, leaves, rule_names};
use super::reduction::Subsumptions;
use crate::datalog::{Database, Fact, Proof, Prover, RelationId};
use crate::rulebook::{Additions, Field};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Terms};

/// What a completion covers.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scope {
    /// The indexes of the axioms to use, if not all.
    pub selection: Option<Vec<usize>>,
    /// Whether to remember the axiom behind each fact and the round of each, for one run.
    pub keeps_origins: bool,
    pub additions: Additions,
}

impl Scope {
    /// Only the axioms at some indexes.
    pub fn of(selection: Vec<usize>) -> Self {
        Self { selection: Some(selection), ..Self::default() }
    }

    pub fn with_origins(self) -> Self {
        Self { keeps_origins: true, ..self }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Goals {
    /// `None` for a calculus without individuals in classes.
    pub assumed: Option<RelationId>,
    pub subsumer: RelationId,
    pub inconsistent: RelationId,
}

/// All the subsumers of each goal that has more than the main derivation shows.
pub(crate) type Gains = FxHashMap<ConceptId, Vec<ConceptId>>;

impl Goals {
    /// A copy of the facts in which some goals have instances, ready to run.
    pub fn assume(self, db: &Database, goals: &[ConceptId]) -> Database {
        let mut db = db.clone();
        if let Some(assumed) = self.assumed {
            for goal in goals {
                db.insert(assumed, &[goal.value()]);
            }
        }
        db
    }

    pub fn subsumers(self, db: &Database, goal: ConceptId) -> impl Iterator<Item = ConceptId> {
        db.starting_with(self.subsumer, &[goal.value()]).map(|fact| ConceptId::from_value(fact[1]))
    }

    pub fn has(self, db: &Database, goal: ConceptId, subsumer: ConceptId) -> bool {
        db.has(self.subsumer, &[goal.value(), subsumer.value()])
    }

    pub fn is_inconsistent(self, db: &Database) -> bool {
        db.len(self.inconsistent) > 0
    }

    /// A proof that `sub` is below `sup`, that it is empty, or that there is no model.
    pub fn prove(self, prover: &mut Prover<'_>, sub: ConceptId, sup: ConceptId) -> Option<Proof> {
        self.facts_that_show(sub, sup).iter().find_map(|fact| prover.prove(fact))
    }

    fn facts_that_show(self, sub: ConceptId, sup: ConceptId) -> [Fact; 3] {
        let below = |sup: ConceptId| Fact {
            relation: self.subsumer,
            fields: [sub.value(), sup.value()].into(),
        };
        let inconsistent = Fact { relation: self.inconsistent, fields: [].into() };
        [below(sup), below(BOTTOM), inconsistent]
    }

    /// For each question, the axioms at the leaves of its proofs in a database that has run.
    /// `None` for one that the facts do not prove.
    pub fn leaves(
        self,
        db: &Database,
        origins: &Origins,
        questions: &[Subsumptions],
    ) -> Vec<Option<Vec<usize>>> {
        let mut prover = db.prover();
        let mut of_question = |question: &Subsumptions| {
            let pairs = question.pairs.iter().map(|&(sub, sup)| self.prove(&mut prover, sub, sup));
            let proofs: Vec<Proof> = pairs.collect::<Option<_>>()?;
            (question.is_reduced && !proofs.is_empty()).then(|| leaves(origins, proofs.iter()))
        };
        questions.iter().map(&mut of_question).collect()
    }

    /// Like [`Self::leaves`], with the rules too, and from the first proof that is found.
    pub fn traces(
        self,
        db: &Database,
        origins: &Origins,
        questions: &[Subsumptions],
    ) -> Vec<Option<Trace>> {
        let mut prover = db.prover();
        let mut of_question = |question: &Subsumptions| {
            let pairs = question.pairs.iter().map(|&(sub, sup)| {
                self.facts_that_show(sub, sup).iter().find_map(|fact| prover.prove_quickly(fact))
            });
            let proofs: Vec<Proof> = pairs.collect::<Option<_>>()?;
            let rules = proofs.iter().flat_map(|proof| rule_names(db, proof)).collect();
            let axioms = leaves(origins, proofs.iter());
            (question.is_reduced && !proofs.is_empty()).then_some(Trace { axioms, rules })
        };
        questions.iter().map(&mut of_question).collect()
    }
}

/// A completion that has run.
pub(crate) trait Completed: Sync {
    /// Its relations, its facts, and what further derivations and the search have added.
    fn results(&self) -> (Goals, &Database, &Gains);

    /// Whether something beside the rules has shown that there is no model.
    fn is_refuted(&self) -> bool {
        false
    }
}

impl<T: Completed> Subsumers for T {
    fn is_inconsistent(&self) -> bool {
        let (goals, db, _) = self.results();
        self.is_refuted() || goals.is_inconsistent(db)
    }

    fn each_subsumer(&self, goal: ConceptId, visit: &mut dyn FnMut(ConceptId)) {
        let (goals, db, gains) = self.results();
        match gains.get(&goal) {
            Some(subsumers) => subsumers.iter().copied().for_each(visit),
            None => goals.subsumers(db, goal).for_each(visit),
        }
    }

    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        let (goals, db, gains) = self.results();
        [pattern, BOTTOM].into_iter().any(|sup| match gains.get(&goal) {
            Some(subsumers) => subsumers.contains(&sup),
            None => goals.has(db, goal, sup),
        })
    }
}

/// The class and the definition of an axiom that defines a class by a conjunction or an existential.
pub(crate) fn as_definition(terms: &Terms, axiom: &Axiom) -> Option<(ConceptId, ConceptId)> {
    let Axiom::Equivalent(both) = axiom else { return None };
    let &[a, b] = &both[..] else { return None };
    let is_definition = |&(class, body): &(ConceptId, ConceptId)| {
        matches!(
            (&terms[class], &terms[body]),
            (Concept::Class(_), Concept::And(_) | Concept::Some(..))
        )
    };
    [(a, b), (b, a)].into_iter().find(is_definition)
}
