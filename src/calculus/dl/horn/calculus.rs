//! The Horn rules behind the interface of all the logics.

use std::cell::Cell;
use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::certify::Findings;
use super::justify::justify;
use super::model::HornModel;
use super::prove::all_traces;
use super::saturation::Saturation;
use super::settle::{WantedOf, work_per_step};
use crate::base::{Result, with_commas};
use crate::calculus::common::{
    Calculus, CanonicalModel, Completed, Gains, Goals, Justification, OmittedAxiom,
    OmittedConstruct, Ruling, Scope, Subsumers, Trace, Verdict, Vocabulary, roll_up,
};
use crate::calculus::dl::search::{Wanted, WantedLiteral};
use crate::datalog::Database;
use crate::rulebook::NeighbourRelations;
use crate::rulebook::{Field, FoundRelations, HORN_FILE, RuleRunner};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, RoleId, SourceLine, Stated, TOP};

/// How many facts one step of the budget allows the main derivation.
const FACTS_PER_STEP: usize = 25;
/// Each axiom beyond those of a large ontology allows it some more, since data takes facts in proportion.
const LARGE_ONTOLOGY: usize = 500_000;
const FACTS_PER_AXIOM: usize = 50;
/// A derivation for a contingent goal looks at the facts again. A step pays for so many of them.
const ASSUMED_FACTS_PER_STEP: usize = 1000;
/// What a derivation costs however few facts it has, in facts.
const LEAST_COST: usize = 20_000;

/// What deriving a fact again costs, in units of the search's work.
const WORK_PER_FACT: usize = 10;
/// A search that is in a hurry gets this fraction of the work.
const HURRIED_SHARE: usize = 100;

/// An individual, a data property and a literal.
type DataTriple = (ConceptId, RoleId, ConceptId);

/// Whether models are searched for where the rules leave a goal open.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Searching {
    Never,
    WithinBudget,
}

pub(crate) struct HornCalculus<'a> {
    pub ontology: &'a mut Ontology,
    pub runner: &'a RuleRunner,
    pub saturation: Saturation,
    pub(super) budget: usize,
    searching: Searching,
    work_left: usize,
    /// Whether the search has been needed.
    pub has_searched: bool,
    /// Whether an unsatisfiable goal is all that the caller waits for, so that the search is kept
    /// short once the rules have found one.
    pub hurries_after_clash: bool,
    /// The goals that have been asked about.
    goals: FxHashSet<ConceptId>,
    pub(super) findings: Findings,
    omitted_in_question: OmittedConstruct,
}

impl<'a> HornCalculus<'a> {
    pub(in crate::route) fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        mut saturation: Saturation,
        budget: usize,
        searching: Searching,
    ) -> Self {
        let allowed = budget.saturating_mul(FACTS_PER_STEP);
        let for_size = FACTS_PER_AXIOM * ontology.axioms.len().saturating_sub(LARGE_ONTOLOGY);
        saturation.db.limits.facts = runner.limits.facts.min(allowed.saturating_add(for_size));
        let (goals, findings) = Default::default();
        let work_left = budget.saturating_mul(work_per_step(ontology));
        Self {
            ontology,
            runner,
            saturation,
            budget,
            searching,
            work_left,
            has_searched: false,
            hurries_after_clash: false,
            goals,
            findings,
            omitted_in_question: None,
        }
    }

    /// Derives the canonical model around some goals. Their classes include what a search finds,
    /// if `searching` and the logic allow one.
    pub fn derive_model(
        &mut self,
        goals: &[ConceptId],
        vocabulary: &Vocabulary,
        searching: Searching,
    ) -> Result<Box<dyn CanonicalModel>> {
        if searching == Searching::Never {
            self.searching = searching;
        }
        self.derive(goals, &[])?;
        // Each class in the model needs an element of its own, which can bring further classes.
        let mut lacks_context = vec![false; self.ontology.terms.concept_count()];
        for class in self.ontology.terms.concept_ids() {
            lacks_context[class.0 as usize] =
                matches!(self.ontology.terms[class], Concept::Class(_))
                    && !self.goals.contains(&class);
        }
        loop {
            let has = self.saturation.db.facts(self.saturation.relations.has);
            let found = self.findings.assuming.values().flatten().copied();
            let mut classes: Vec<ConceptId> = has
                .map(|fact| ConceptId::from_value(fact[1]))
                .chain(found)
                .filter(|it| lacks_context.get_mut(it.0 as usize).is_some_and(std::mem::take))
                .collect();
            if classes.is_empty() {
                let found = self.findings.assuming.clone();
                return Ok(Box::new(HornModel::new(
                    &self.saturation,
                    &self.ontology.terms,
                    vocabulary,
                    found,
                )));
            }
            classes.sort_unstable();
            for class in classes {
                self.saturation.add_goal(&mut self.ontology.terms, class);
            }
            self.run()?;
        }
    }

    /// The literals that the rules give some individuals for some properties, and whether they leave
    /// one of the individuals open.
    pub fn derive_values(
        &mut self,
        individuals: &[ConceptId],
        roles: &[RoleId],
    ) -> Result<(Vec<DataTriple>, bool)> {
        self.saturation.want_literals(&mut self.ontology.terms, roles);
        self.run()?;
        let Saturation { db, relations, .. } = &self.saturation;
        let mut values = Vec::new();
        let mut add = |individual, role, value| {
            let role = RoleId::from_value(role);
            let value = ConceptId::from_value(value);
            if roles.contains(&role) && matches!(self.ontology.terms[value], Concept::Literal(_)) {
                values.push((individual, role, value));
            }
        };
        for fact in db.facts(relations.value) {
            add(ConceptId::from_value(fact[0]), fact[1], fact[2]);
        }
        // `value` has only named individuals.
        if let Ok(NeighbourRelations { valued_neighbour }) = NeighbourRelations::find(db.program())
        {
            for &individual in
                individuals.iter().filter(|it| !db.has(relations.identified, &[it.value()]))
            {
                let point = self.saturation.context(db, individual);
                for neighbour in
                    point.into_iter().flat_map(|it| db.starting_with(valued_neighbour, &[it]))
                {
                    for fact in db.starting_with(relations.has, &[neighbour[2]]) {
                        add(individual, neighbour[1], fact[1]);
                    }
                }
            }
        }
        Ok((values, individuals.iter().any(|&it| self.saturation.is_open(db, it))))
    }

    /// Looks for all the classes and `patterns` above some goals that the derivation so far lacks.
    pub fn settle_all(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        let mut matters = vec![false; self.ontology.terms.concept_count()];
        for concept in self.ontology.classes.iter().chain(patterns) {
            matters[concept.0 as usize] = true;
        }
        let matters = |concept: ConceptId| matters.get(concept.0 as usize) == Some(&true);
        self.settle(goals, &|_| Wanted::All(&matters))
    }

    /// Inserts what is known beyond the facts of `db`, and tells whether there is any such thing.
    /// Without the search, the facts are those of the rules alone.
    pub fn insert_findings(&self, db: &mut Database) -> bool {
        let (Ok(relations), Searching::WithinBudget) =
            (FoundRelations::find(db.program()), self.searching)
        else {
            return false;
        };
        let mut found = Vec::from_iter(self.findings.is_inconsistent.then_some([TOP, BOTTOM]));
        for (&goal, subsumers) in &self.findings.assuming {
            found.extend(subsumers.iter().map(|&subsumer| [goal, subsumer]));
        }
        found.retain(|&[goal, subsumer]| !self.saturation.goals.has(db, goal, subsumer));
        for pair in &found {
            db.insert(relations.found_by_search, &pair.map(Field::value));
        }
        !found.is_empty()
    }

    fn record(&self) {
        self.runner.record(HORN_FILE, || {
            let mut db = self.saturation.db.clone();
            self.insert_findings(&mut db);
            db
        });
    }

    /// Reads off what the derivation so far leaves open of some goals.
    pub fn certify(&mut self, goals: &[ConceptId]) -> Result<()> {
        let findings = self.certified(goals)?;
        self.findings.extend(findings);
        Ok(())
    }

    fn certified(&self, goals: &[ConceptId]) -> Result<Findings> {
        let db = &self.saturation.db;
        // If an individual is open, so is every contingent goal, and the search takes those too.
        let is_in_vain = self.searching == Searching::WithinBudget
            && db.len(self.saturation.relations.undecided) > 0;
        let runs = self.budget.saturating_mul(ASSUMED_FACTS_PER_STEP) / db.size().max(LEAST_COST);
        self.runner
            .timed("certify", || self.saturation.certify(goals, if is_in_vain { 0 } else { runs }))
    }

    fn run(&mut self) -> Result<()> {
        self.saturation.run(self.ontology, self.runner)?;
        self.record();
        Ok(())
    }

    /// Certifies some goals, and searches for what that leaves open.
    fn settle(&mut self, goals: &[ConceptId], wanted: WantedOf<'_>) -> Result<()> {
        let mut findings = self.certified(goals)?;
        let has_clash =
            || goals.iter().any(|&it| self.saturation.is_empty(&self.saturation.db, it));
        let is_hurried = self.hurries_after_clash && findings.has_open() && has_clash();
        let spared = if is_hurried { self.work_left - self.work_left / HURRIED_SHARE } else { 0 };
        self.work_left -= spared;
        while self.searching == Searching::WithinBudget
            && findings.has_open()
            && !self.findings.is_inconsistent
        {
            self.has_searched = true;
            let literals = self.runner.timed("search", || {
                let work = &mut self.work_left;
                self.saturation.settle(self.ontology, self.runner, &mut findings, wanted, work)
            });
            if !findings.has_open() || !self.introduce(literals)? {
                break;
            }
            findings = self.certified(goals)?;
        }
        self.work_left += spared;
        if findings.has_passed_budget {
            self.ontology.warn(self.why_the_search_ended(is_hurried));
        }
        self.findings.extend(findings);
        if self.findings.is_inconsistent {
            self.findings.open.clear();
            self.findings.open_assuming.clear();
        }
        self.record();
        Ok(())
    }

    /// Adds the literals that SWRL rules have computed in some case, so that the search can start
    /// again with them. Returns whether there are any, and whether the budget allows that.
    fn introduce(&mut self, literals: Vec<WantedLiteral>) -> Result<bool> {
        let cost = WORK_PER_FACT * self.saturation.db.size().max(LEAST_COST);
        if literals.is_empty() || self.work_left < cost || self.saturation.has_unanswered_calls() {
            return Ok(false);
        }
        self.work_left -= cost;
        let mut encoder = self.saturation.encoder(&mut self.ontology.terms);
        for literal in literals {
            encoder.wanted_literal(literal);
        }
        self.run()?;
        Ok(true)
    }

    fn why_the_search_ended(&self, is_hurried: bool) -> String {
        if self.runner.limits.cancellation.is_out_of_time() {
            return "the search was ended by the time limit".to_owned();
        } else if is_hurried {
            return "the search was cut short, since the rules have found a fault already"
                .to_owned();
        }
        let budget = with_commas(self.budget);
        format!(
            "the search needs more than the budget of {budget} steps; a higher budget lets it go on"
        )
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
        self.settle_all(&goals, patterns)
    }

    fn subsumers(&self) -> &dyn Subsumers {
        self
    }

    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>> {
        let axioms = &roll_up(&mut self.ontology.terms, axioms);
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
        let mut wanted: IndexMap<ConceptId, Vec<ConceptId>> = IndexMap::new();
        for (sub, sup) in unproved(self) {
            wanted.entry(sub).or_default().push(sup);
        }
        // What does not come to subsumptions still follows from an inconsistency.
        if questions.iter().any(|question| !question.is_reduced || question.omitted.is_some()) {
            wanted.entry(TOP).or_default();
        }
        let goals: Vec<ConceptId> = wanted.keys().copied().collect();
        self.settle(&goals, &|goal| Wanted::Only(wanted[&goal].clone()))?;
        let pairs = unproved(self);
        let goals: FxHashSet<ConceptId> = pairs.iter().map(|pair| pair.0).collect();
        self.findings.open.retain(|goal| goals.contains(goal));
        self.findings.open_assuming.retain(|(goal, _)| goals.contains(goal));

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

    fn trace(&mut self, axioms: &[Axiom]) -> Result<Vec<Option<Trace>>> {
        all_traces(self.ontology, self.runner, axioms)
    }

    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        let runner = self.runner;
        let searching = self.searching;
        let budget = self.budget;
        let has_doubts = Cell::new(false);
        let judge = |ontology: &Ontology, premises: Vec<Axiom>, axiom: &Axiom| {
            let scope = Scope::of((0..premises.len()).collect());
            let stated = |axiom| Stated { axiom, origin: SourceLine::default() };
            let mut trial = ontology.overlay();
            trial.axioms = Vec::from_iter(premises.into_iter().map(stated)).into();
            let saturation = Saturation::new(&mut trial, runner, scope)?;
            let mut calculus = HornCalculus::new(&mut trial, runner, saturation, budget, searching);
            // Once one trial has used up its work, the many others must not do so too.
            calculus.work_left /= if has_doubts.get() { 1000 } else { 1 };
            let verdict = calculus.decide(std::slice::from_ref(axiom))?[0].verdict;
            has_doubts.set(has_doubts.get() || calculus.findings.has_passed_budget);
            Ok(verdict == Verdict::Yes)
        };
        let rolled_up =
            |axiom| roll_up(&mut self.ontology.terms, std::slice::from_ref(axiom)).remove(0);
        let axioms: Vec<Axiom> = axioms.iter().map(rolled_up).collect();
        let justifications = justify(self.ontology, runner, &judge, &axioms)?;
        if has_doubts.get() {
            let warning = "a search passed the budget, so an explanation may have needless axioms";
            self.ontology.warn(warning.to_owned());
        }
        Ok(justifications)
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
                    // What only the search finds empty is open for the rules.
                    seen.extend(successors.filter(|&it| {
                        db.has(relations.has, &[it, BOTTOM.value()])
                            || db.has(relations.open, &[it])
                    }));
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

impl Completed for HornCalculus<'_> {
    fn results(&self) -> (Goals, &Database, &Gains) {
        (self.saturation.goals, &self.saturation.db, &self.findings.assuming)
    }

    fn is_refuted(&self) -> bool {
        self.findings.is_inconsistent
    }
}
