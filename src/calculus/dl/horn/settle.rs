//! Hands the goals that the certificate leaves open to the search.

use std::collections::BTreeSet;

use super::certify::Findings;
use super::saturation::Saturation;
use crate::base::{plural, with_commas};
use crate::calculus::dl::search::{Clauses, Search, Settled, Swrl, Wanted, WantedLiteral};
use crate::rulebook::{Effort, Field, RuleRunner};
use crate::syntax::Terms;
use crate::syntax::{BOTTOM, ConceptId, Ontology, TOP};

/// Which subsumers of each goal matter.
pub(super) type WantedOf<'a> = &'a dyn Fn(ConceptId) -> Wanted<'a>;

/// How many units of the search's work one step of the budget allows. A small ontology gets fewer,
/// since a long search in one is seldom near its end.
pub(super) fn work_per_step(ontology: &Ontology) -> usize {
    ontology.axioms.len().clamp(20, 500)
}

impl Saturation {
    /// What the search reads of the derivation.
    pub(super) fn clauses<'a>(&'a self, terms: &'a Terms) -> Clauses<'a> {
        let swrl = Swrl {
            rules: &self.state.rules,
            only_values: &self.state.only_values,
            definitions: &self.state.definitions,
        };
        Clauses::new(&self.db, &self.relations, terms, swrl)
    }

    /// Closes the open goals of `findings` as far as `work` allows, and takes from that what it uses.
    /// Returns the literals that SWRL rules have computed, for want of which a goal may stay open.
    pub(super) fn settle(
        &self,
        ontology: &Ontology,
        runner: &RuleRunner,
        findings: &mut Findings,
        wanted: WantedOf<'_>,
        work: &mut usize,
    ) -> Vec<WantedLiteral> {
        let db = &self.db;
        let _note = runner.note_search(self.subject_of_search(ontology, findings));
        let clauses = self.clauses(&ontology.terms);
        let mut search = Search::new(&clauses, *work, runner.limits.cancellation.clone());
        let whole = search.check_consistency();
        findings.is_inconsistent = whole.subsumers.contains(&BOTTOM);
        findings.has_passed_budget = whole.is_given_up;
        if !whole.is_given_up {
            let mut open = std::mem::take(&mut findings.open);
            open.extend(findings.open_assuming.drain(..).map(|(goal, _)| goal));
            open.retain(|_| !findings.is_inconsistent);
            // With a model of the individuals, the rules' own model serves for what is closed and apart from them.
            let (mut searched, others): (Vec<_>, Vec<_>) = open.into_iter().partition(|&goal| {
                let relations = [self.relations.open, self.relations.linked];
                self.context(db, goal)
                    .is_some_and(|it| relations.iter().any(|&relation| db.has(relation, &[it])))
            });
            searched.sort_by_cached_key(|&goal| {
                (goal != TOP, self.goals.subsumers(db, goal).count(), goal.value())
            });
            let results =
                search.settle(searched.iter().map(|&goal| (goal, wanted(goal))).collect());
            let others = others.into_iter().map(|goal| (goal, whole.clone()));
            for (goal, settled) in searched.into_iter().zip(results).chain(others) {
                self.note(goal, settled, findings);
            }
        }
        *work = work.saturating_sub(search.effort.work);
        runner.add_search(Effort {
            work: search.effort.work.div_ceil(work_per_step(ontology)),
            ..search.effort
        });
        search.wanted_literals()
    }

    /// What is open, in words.
    fn subject_of_search(&self, ontology: &Ontology, findings: &Findings) -> String {
        let goals = findings.open.iter().chain(findings.open_assuming.iter().map(|it| &it.0));
        let (individuals, classes): (Vec<ConceptId>, Vec<ConceptId>) =
            goals.filter(|&&goal| goal != TOP).partition(|&&goal| ontology.terms[goal].is_value());
        let classes = match classes.len() {
            0 if individuals.is_empty() => return "the ontology".to_owned(),
            0 => return plural(individuals.len(), "individual"),
            1 => "1 class".to_owned(),
            count => format!("{} classes", with_commas(count)),
        };
        if individuals.is_empty() {
            return classes;
        }
        format!("{classes} and {}", plural(individuals.len(), "individual"))
    }

    fn note(&self, goal: ConceptId, settled: Settled, findings: &mut Findings) {
        let Settled { subsumers, is_given_up, doubts } = settled;
        let is_empty = subsumers.contains(&BOTTOM);
        if !subsumers.is_empty() {
            let known = findings
                .assuming
                .entry(goal)
                .or_insert_with(|| self.goals.subsumers(&self.db, goal).collect());
            let all: BTreeSet<ConceptId> = known.iter().copied().chain(subsumers).collect();
            *known = all.into_iter().collect();
        }
        findings.has_passed_budget |= is_given_up;
        if is_given_up && self.is_open(&self.db, goal) {
            findings.open.push(goal);
        } else if is_given_up || (!doubts.is_empty() && !is_empty) {
            findings.open_assuming.push((goal, doubts));
        }
    }
}
