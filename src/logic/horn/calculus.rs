//! The Horn rules behind the interface of all the logics.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::certify::Findings;
use super::justify::justify;
use super::sample::Matters;
use super::saturation::{FILE, Saturation};
use crate::base::Result;
use crate::logic::{
    Calculus, Field, Justification, OmittedAxiom, OmittedConstruct, RuleRunner, Ruling, Subsumers,
    Verdict,
};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, TOP};

/// How many facts one step of the budget allows the main derivation.
const FACTS_PER_STEP: usize = 25;
/// Each further derivation looks at the facts again. A step pays for looking at so many of them:
/// for a contingent goal, and for a sample model.
const ASSUMED_FACTS_PER_STEP: usize = 1000;
const SAMPLED_FACTS_PER_STEP: usize = 25;
/// What a derivation costs however few facts it has, in facts.
const LEAST_COST: usize = 20_000;
/// Samples are not tried with a budget for fewer derivations than this.
const FEWEST_SAMPLED_RUNS: usize = 40;

/// Whether open goals are tried on sample models.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sampling {
    Never,
    WithinBudget,
}

pub(crate) struct HornCalculus<'a> {
    pub ontology: &'a mut Ontology,
    runner: &'a RuleRunner,
    pub saturation: Saturation,
    budget: usize,
    sampling: Sampling,
    /// The goals that have been asked about.
    goals: FxHashSet<ConceptId>,
    findings: Findings,
    omitted_in_question: OmittedConstruct,
}

impl<'a> HornCalculus<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        mut saturation: Saturation,
        budget: usize,
        sampling: Sampling,
    ) -> Self {
        saturation.db.limits.facts = runner.limits.facts.min(budget.saturating_mul(FACTS_PER_STEP));
        let (goals, findings) = Default::default();
        Self {
            ontology,
            runner,
            saturation,
            budget,
            sampling,
            goals,
            findings,
            omitted_in_question: None,
        }
    }

    /// Reads off what the derivation so far leaves open of some goals.
    pub fn certify(&mut self, goals: &[ConceptId]) -> Result<()> {
        let findings = self.runner.timed("certify", || {
            self.saturation.certify(goals, self.runs(ASSUMED_FACTS_PER_STEP))
        })?;
        self.findings.extend(findings);
        Ok(())
    }

    fn runs(&self, facts_per_step: usize) -> usize {
        self.budget.saturating_mul(facts_per_step) / self.saturation.db.size().max(LEAST_COST)
    }

    fn run(&mut self) -> Result<()> {
        self.saturation.run(self.ontology, self.runner)?;
        self.runner.exhibit(FILE, &self.saturation.db);
        Ok(())
    }

    /// Tries to close the open goals from the one with the index `first` on.
    fn sample(&mut self, first: usize, matters: Matters<'_>) -> Result<()> {
        let runs = self.runs(SAMPLED_FACTS_PER_STEP);
        if self.sampling == Sampling::WithinBudget
            && runs >= FEWEST_SAMPLED_RUNS
            && first < self.findings.open.len()
        {
            let open = self.findings.open.split_off(first);
            let open = self.runner.timed("sample", || {
                self.saturation.sample(&self.ontology.terms, open, matters, runs)
            })?;
            self.findings.open.extend(open);
        }
        Ok(())
    }

    /// For each concept because of which a goal is open: its axiom, and the construct at fault.
    fn causes(&self) -> BTreeSet<(Option<usize>, &'static str)> {
        let Findings { open, open_assuming, .. } = &self.findings;
        let mut concepts: BTreeSet<ConceptId> =
            open_assuming.iter().flat_map(|(_, causes)| causes).copied().collect();
        if !open.is_empty() {
            concepts.extend(self.saturation.causes(&self.saturation.db, open));
        }
        let blamed = |concept| {
            self.saturation.state.causes.get(concept).copied().unwrap_or((None, "a user's rule"))
        };
        let mut causes: BTreeSet<_> = concepts.iter().map(blamed).collect();
        if open_assuming.iter().any(|(_, causes)| causes.is_empty()) {
            let has_nominal = |axiom: &Axiom| {
                let inner =
                    axiom.concepts().into_iter().flat_map(|it| self.ontology.terms[it].operands());
                self.ontology
                    .terms
                    .closure(inner)
                    .iter()
                    .any(|&it| matches!(self.ontology.terms[it], Concept::Nominal(_)))
            };
            causes.insert((
                self.ontology.axioms.iter().position(|it| has_nominal(&it.axiom)),
                "individual in a class, past the budget",
            ));
        }
        causes
    }
}

impl Calculus for HornCalculus<'_> {
    fn ontology(&self) -> &Ontology {
        self.ontology
    }

    fn ontology_mut(&mut self) -> &mut Ontology {
        self.ontology
    }

    fn derive(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        let terms = &mut self.ontology.terms;
        let goals: Vec<ConceptId> =
            goals.iter().copied().chain([TOP]).filter(|&goal| self.goals.insert(goal)).collect();
        for &goal in &goals {
            self.saturation.add_goal(terms, goal);
        }
        for &pattern in patterns {
            self.saturation.add_pattern(terms, pattern);
        }
        self.run()?;
        let first = self.findings.open.len();
        self.certify(&goals)?;
        let classes: FxHashSet<ConceptId> = match self.findings.open.len() > first {
            true => self.ontology.classes.iter().chain(patterns).copied().collect(),
            false => FxHashSet::default(),
        };
        self.sample(first, &|_, concept| classes.contains(&concept))
    }

    fn subsumers(&self) -> &dyn Subsumers {
        self
    }

    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>> {
        let questions: Vec<_> = axioms
            .iter()
            .map(|axiom| self.saturation.ask(&mut self.ontology.terms, axiom))
            .collect();
        self.run()?;
        // An axiom that is stated is entailed, even if the rules cannot show it.
        let kinds: FxHashSet<_> = axioms.iter().map(std::mem::discriminant).collect();
        let stated = self
            .ontology
            .axioms
            .iter()
            .map(|it| &it.axiom)
            .filter(|it| kinds.contains(&std::mem::discriminant(*it)));
        let stated: FxHashSet<Axiom> =
            stated.filter(|it| !matches!(it, Axiom::Unread(..))).map(Axiom::sorted).collect();
        let is_stated: Vec<bool> =
            axioms.iter().map(|axiom| stated.contains(&axiom.sorted())).collect();
        let unproved = |this: &Self| -> IndexSet<(ConceptId, ConceptId)> {
            let pairs = questions
                .iter()
                .zip(&is_stated)
                .filter(|(_, is_stated)| !**is_stated)
                .flat_map(|(it, _)| &it.pairs);
            pairs.copied().filter(|&(sub, sup)| !this.is_below(sub, sup)).collect()
        };
        let goals: IndexSet<ConceptId> = unproved(self).iter().map(|pair| pair.0).collect();
        self.certify(&Vec::from_iter(goals))?;
        let pairs = unproved(self);
        let goals: FxHashSet<ConceptId> = pairs.iter().map(|pair| pair.0).collect();
        self.findings.open_assuming.retain(|(goal, _)| goals.contains(goal));
        self.sample(0, &|sub, sup| pairs.contains(&(sub, sup)))?;

        let open: FxHashSet<ConceptId> = self.open_goals().into_iter().collect();
        let mut rulings = Vec::new();
        for (question, is_stated) in questions.iter().zip(is_stated) {
            let failed: Vec<_> =
                question.pairs.iter().copied().filter(|pair| pairs.contains(pair)).collect();
            if is_stated || self.is_inconsistent() || (question.is_reduced && failed.is_empty()) {
                rulings.push(Verdict::Yes.into());
                continue;
            }
            let sure = failed.iter().copied().find(|(sub, _)| !open.contains(sub));
            let is_sure = sure.is_some()
                && self.saturation.state.skipped.is_empty()
                && question.omitted.is_none();
            self.omitted_in_question = self.omitted_in_question.or(question.omitted);
            let failed = sure.or(failed.first().copied());
            rulings.push(Ruling { failed, ..Verdict::of_derivation(false, !is_sure).into() });
        }
        if rulings.iter().all(|ruling| ruling.verdict != Verdict::Unknown) {
            self.findings.open.clear();
            self.findings.open_assuming.clear();
        }
        Ok(rulings)
    }

    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        axioms.iter().map(|axiom| justify(self.ontology, self.runner, axiom)).collect()
    }

    fn dependencies(&self, unsatisfiable: &[ConceptId]) -> Vec<Vec<usize>> {
        let Saturation { db, relations, .. } = &self.saturation;
        let indexes: FxHashMap<ConceptId, usize> = unsatisfiable.iter().copied().zip(0..).collect();
        let of_class = |&class: &ConceptId| {
            let mut found = IndexSet::new();
            let mut seen = IndexSet::<u32>::from_iter(self.saturation.context(db, class));
            let mut next = 0;
            while let Some(&context) = seen.get_index(next) {
                next += 1;
                let known = db
                    .starting_with(relations.has, &[context])
                    .filter_map(|it| indexes.get(&ConceptId::from_value(it[1])));
                let count = found.len();
                found.extend(known.copied());
                if next == 1 || found.len() == count {
                    let successors = db
                        .matches(relations.predecessor, &[None, None, Some(context)])
                        .map(|fact| fact[0]);
                    seen.extend(
                        successors.filter(|&it| db.has(relations.has, &[it, BOTTOM.value()])),
                    );
                }
            }
            found.sort_unstable();
            found.into_iter().collect()
        };
        unsatisfiable.iter().map(of_class).collect()
    }

    fn omissions(&self) -> Vec<OmittedAxiom> {
        let weakened = self.causes().into_iter().filter_map(|(axiom, kind)| {
            Some(OmittedAxiom { axiom: axiom?, kind, is_weakened: true })
        });
        let mut omissions: Vec<OmittedAxiom> =
            self.saturation.state.skipped.iter().copied().chain(weakened).collect();
        omissions.sort_by_key(|omission| omission.axiom);
        omissions.dedup_by_key(|omission| omission.axiom);
        omissions
    }

    fn omitted_in_question(&self) -> OmittedConstruct {
        self.omitted_in_question.or_else(|| {
            self.causes().first().filter(|(axiom, _)| axiom.is_none()).map(|(_, kind)| *kind)
        })
    }

    fn open_goals(&self) -> Vec<ConceptId> {
        self.findings
            .open
            .iter()
            .copied()
            .chain(self.findings.open_assuming.iter().map(|(goal, _)| *goal))
            .collect()
    }
}

impl Subsumers for HornCalculus<'_> {
    fn is_inconsistent(&self) -> bool {
        self.saturation.is_inconsistent(&self.saturation.db)
    }

    fn each_subsumer(&self, goal: ConceptId, visit: &mut dyn FnMut(ConceptId)) {
        match self.findings.assuming.get(&goal) {
            Some(subsumers) => subsumers.iter().copied().for_each(visit),
            None => self.saturation.subsumers(&self.saturation.db, goal).for_each(visit),
        }
    }

    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        [pattern, BOTTOM].into_iter().any(|sup| match self.findings.assuming.get(&goal) {
            Some(subsumers) => subsumers.contains(&sup),
            None => self
                .saturation
                .db
                .has(self.saturation.relations.subsumer, &[goal.value(), sup.value()]),
        })
    }
}
