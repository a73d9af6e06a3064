//! Finds the subsumers of goals with as few models as possible.
//!
//! One model of a goal bounds its subsumers: they are all in its label. Those that needed no choice
//! are proved. For the others, the *candidates*, the search looks for models without them.

use std::collections::BTreeSet;

use super::input::Clauses;
use super::model::{Choice, Level, Mark, NodeId};
use super::solve::{self, Outcome};
use super::tableau::{Tableau, WantedLiteral};
use crate::base::Cancellation;
use crate::rulebook::Effort;
use crate::syntax::RoleId;
use crate::syntax::{BOTTOM, ConceptId};
use indexmap::IndexMap;

/// A goal's first try gets this fraction of the work, so that a hard one does not starve the rest.
const FIRST_SHARE: usize = 200;
/// A search with fewer clashes than this is not hard, however long it takes.
const FEW_CLASHES: u32 = 50;
/// The graph starts afresh once the goals have added so many nodes to it.
const MOST_KEPT_NODES: usize = 300_000;

/// Which subsumers of a goal matter.
#[derive(Clone)]
pub(crate) enum Wanted<'a> {
    All(&'a dyn Fn(ConceptId) -> bool),
    Only(Vec<ConceptId>),
}

/// What the search has found out about one goal.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settled {
    /// Subsumers that it has proved, with ⊥ if the goal is unsatisfiable.
    pub subsumers: Vec<ConceptId>,
    /// Whether the work ran out before all was decided.
    pub is_given_up: bool,
    /// The concepts because of which a graph was not known to be a model.
    pub doubts: BTreeSet<ConceptId>,
}

/// What a model says about the individuals.
#[derive(Default)]
pub(crate) struct Assertions {
    /// Each comes by its own role, and backwards by the inverse of that.
    pub edges: Vec<(ConceptId, RoleId, ConceptId)>,
    /// The groups of several individuals that are one element.
    pub same: Vec<Vec<ConceptId>>,
}

struct Task<'a> {
    goal: ConceptId,
    wanted: Wanted<'a>,
    /// Whether some model of the goal has been found.
    has_model: bool,
    settled: Settled,
}

impl Task<'_> {
    fn is_done(&self) -> bool {
        self.has_model && matches!(&self.wanted, Wanted::Only(candidates) if candidates.is_empty())
            || self.settled.subsumers.contains(&BOTTOM)
    }

    fn candidates(&self) -> &[ConceptId] {
        if let Wanted::Only(candidates) = &self.wanted { candidates } else { &[] }
    }

    /// Reads a model off. `level` is that of the assumption that the goal has the instance `root`.
    fn learn(&mut self, tableau: &mut Tableau<'_>, root: NodeId, level: Level) {
        let (node, _) = tableau.resolve(root);
        let mut candidates = match &self.wanted {
            Wanted::All(matters) => {
                tableau[node].all(Mark::Has).map(|it| it.0).filter(|&it| matters(it)).collect()
            }
            Wanted::Only(candidates) => candidates.clone(),
        };
        let known = tableau.clauses.derived.known(self.goal).map_or(&[][..], |known| &known.has);
        candidates.retain(|&candidate| {
            if !tableau[node].has(candidate) || known.binary_search(&candidate).is_ok() {
                return false;
            }
            let is_proved = tableau.is_proved(root, candidate, level);
            self.settled.subsumers.extend(is_proved.then_some(candidate));
            !is_proved
        });
        self.wanted = Wanted::Only(candidates);
        self.has_model = true;
        self.settled.doubts.extend(&tableau.doubts);
    }
}

pub(crate) struct Search<'a> {
    /// A model of the ontology. Each goal adds its instance, as far as that fits the choices made.
    model: Tableau<'a>,
    /// The level and the number of nodes that it had before any goal.
    base: (Level, usize),
    /// A graph without any choice, for what does not fit those of the model.
    fresh: Option<Tableau<'a>>,
    /// Whether a goal with few clashes may pass its share of the work. That ends once it has been in vain.
    finishes_large_models: bool,
    work: usize,
    pub effort: Effort,
    cancellation: Cancellation,
}

impl<'a> Search<'a> {
    /// `work` is how many units it may take in all.
    pub fn new(clauses: &'a Clauses<'a>, work: usize, cancellation: Cancellation) -> Self {
        Self {
            model: solve::start(clauses),
            base: (0, 0),
            fresh: None,
            finishes_large_models: true,
            work,
            effort: Effort::default(),
            cancellation,
        }
    }

    fn work_left(&self) -> usize {
        if self.cancellation.ends_searches() {
            0
        } else {
            self.work.saturating_sub(self.effort.work)
        }
    }

    /// The literals that SWRL rules have computed, and that the facts lack.
    pub fn wanted_literals(&self) -> Vec<WantedLiteral> {
        let tableaux = [&self.model].into_iter().chain(&self.fresh);
        tableaux.flat_map(|tableau| &tableau.rule_memory.wanted).cloned().collect()
    }

    /// Looks for a model of the ontology. The result has ⊥ if there is none. Unless it has that or
    /// is given up, [`Self::settle`] may follow.
    pub fn check_consistency(&mut self) -> Settled {
        let outcome =
            find_model(&mut self.model, 0, self.work, &mut self.effort, &self.cancellation);
        self.base = (self.model.level(), self.model.node_count());
        Settled {
            subsumers: Vec::from_iter(matches!(outcome, Outcome::Clash(_)).then_some(BOTTOM)),
            is_given_up: outcome == Outcome::GivenUp,
            doubts: self.model.doubts.iter().copied().collect(),
        }
    }

    /// Those of the model that [`Self::check_consistency`] has found.
    pub fn assertions(&self) -> Assertions {
        let model = &self.model;
        let mut names: IndexMap<NodeId, Vec<ConceptId>> = IndexMap::new();
        for individual in &model.clauses.individuals {
            let node = model.follow(model.homes[individual], &mut Vec::new());
            names.entry(node).or_default().push(*individual);
        }
        let mut assertions = Assertions::default();
        for (&node, subjects) in &names {
            for edge in &model[node].edges {
                let Some(role) = model.clauses.role(edge.role).id else { continue };
                for &object in names.get(&edge.to).into_iter().flatten() {
                    assertions
                        .edges
                        .extend(subjects.iter().map(|&subject| (subject, role, object)));
                }
            }
        }
        assertions.same = names.into_values().filter(|group| group.len() > 1).collect();
        assertions
    }

    /// The results are in the order of the goals. It is best if general goals come first.
    pub fn settle(&mut self, goals: Vec<(ConceptId, Wanted<'_>)>) -> Vec<Settled> {
        self.effort.goals += goals.len();
        let task =
            |(goal, wanted)| Task { goal, wanted, has_model: false, settled: Settled::default() };
        let mut tasks: Vec<Task<'_>> = goals.into_iter().map(task).collect();
        let (mut individuals, mut concepts): (Vec<_>, Vec<_>) =
            tasks.iter_mut().partition(|task| self.model.homes.contains_key(&task.goal));
        for task in &mut individuals {
            let home = self.model.homes[&task.goal];
            task.learn(&mut self.model, home, 0);
        }
        let mut share = (self.work / FIRST_SHARE).max(1);
        while self.work_left() > 0 {
            let is_last = share >= self.work_left();
            for task in &mut concepts {
                self.settle_concept(task, share);
            }
            self.settle_individuals(&mut individuals, share.saturating_mul(FIRST_SHARE / 10));
            concepts.retain(|task| !task.is_done());
            if is_last || (concepts.is_empty() && individuals.is_empty()) {
                break;
            }
            share = share.saturating_mul(8);
        }
        let result = |task: Task<'_>| Settled { is_given_up: !task.is_done(), ..task.settled };
        tasks.into_iter().map(result).collect()
    }

    /// Each test may take so much `work`.
    fn settle_concept(&mut self, task: &mut Task<'_>, work: usize) {
        if self.model.node_count() > self.base.1 + MOST_KEPT_NODES {
            self.model.undo(self.base.0);
        }
        let mut fits_model = true;
        while !task.is_done() && self.work_left() > 0 {
            let work = work.min(self.work_left());
            let before = (task.has_model, task.candidates().len());
            let tableau =
                if fits_model { &mut self.model } else { fresh(&mut self.fresh, &self.model) };
            let level = tableau.level();
            let doubts = tableau.doubts.len();
            let assumption = tableau.checkpoint(Choice::Assume);
            let root = tableau.add_root(task.goal, 0, assumption);
            tableau.propagate();
            set_candidates(tableau, [(root, task.candidates())]);
            let clashes = tableau.clash_count;
            let mut outcome =
                find_model(tableau, level + 1, work, &mut self.effort, &self.cancellation);
            // A model that is only large is worth finishing, since later goals share most of it.
            if outcome == Outcome::GivenUp
                && self.finishes_large_models
                && tableau.clash_count - clashes < FEW_CLASHES
            {
                let work = self.work.saturating_sub(self.effort.work) / 2;
                outcome =
                    find_model(tableau, level + 1, work, &mut self.effort, &self.cancellation);
                self.finishes_large_models = outcome != Outcome::GivenUp;
            }
            tableau.candidates.clear();
            match outcome {
                Outcome::Model => task.learn(tableau, root, level + 1),
                Outcome::Clash(reason) if tableau.reasons.is_only(reason, level + 1) => {
                    task.settled.subsumers.push(BOTTOM)
                }
                Outcome::Clash(_) | Outcome::GivenUp => {}
            }
            let is_kept = outcome == Outcome::Model
                && fits_model
                && !tableau[root].is_gone()
                && (doubts > 0 || tableau.doubts.is_empty());
            if !is_kept {
                tableau.undo(level);
            }
            let is_stuck = before == (task.has_model, task.candidates().len());
            if outcome == Outcome::GivenUp || (is_stuck && !fits_model) {
                break;
            }
            fits_model &= !is_stuck;
        }
        for tableau in self
            .fresh
            .iter_mut()
            .chain([&mut self.model])
            .filter(|_| !task.settled.subsumers.is_empty())
        {
            tableau.lemmas.insert(task.goal, task.settled.subsumers.clone());
        }
    }

    /// One model can rule out candidates of all the individuals. It removes the tasks that are done.
    fn settle_individuals(&mut self, tasks: &mut Vec<&mut Task<'_>>, work: usize) {
        loop {
            tasks.retain(|task| !task.is_done());
            if tasks.is_empty() || self.work_left() == 0 {
                return;
            }
            let work = work.min(self.work_left());
            let count = |tasks: &[&mut Task<'_>]| {
                tasks.iter().map(|it| it.candidates().len()).sum::<usize>()
            };
            let before = count(tasks);
            let tableau = fresh(&mut self.fresh, &self.model);
            let candidates: Vec<_> =
                tasks.iter().map(|task| (tableau.homes[&task.goal], task.candidates())).collect();
            set_candidates(tableau, candidates);
            let outcome = find_model(tableau, 0, work, &mut self.effort, &self.cancellation);
            tableau.candidates.clear();
            for task in tasks.iter_mut().filter(|_| outcome == Outcome::Model) {
                let home = tableau.homes[&task.goal];
                task.learn(tableau, home, 0);
            }
            tableau.undo(0);
            for task in tasks.iter() {
                let (node, reason) = tableau.resolve(tableau.homes[&task.goal]);
                for &subsumer in &task.settled.subsumers {
                    tableau.give(node, subsumer, reason);
                }
            }
            tableau.propagate();
            if count(tasks) == before {
                return;
            }
        }
    }
}

fn fresh<'a, 'b>(slot: &'b mut Option<Tableau<'a>>, model: &Tableau<'a>) -> &'b mut Tableau<'a> {
    slot.get_or_insert_with(|| {
        let mut tableau = solve::start(model.clauses);
        tableau.lemmas.clone_from(&model.lemmas);
        tableau
    })
}

/// Has some roots lack some concepts if they can.
fn set_candidates<'a>(
    tableau: &mut Tableau<'_>,
    candidates: impl IntoIterator<Item = (NodeId, &'a [ConceptId])>,
) {
    for (root, concepts) in candidates {
        let (node, _) = tableau.resolve(root);
        tableau.candidates.entry(node).or_default().extend(concepts);
        tableau.queue(node);
    }
}

fn find_model(
    tableau: &mut Tableau<'_>,
    floor: Level,
    work: usize,
    effort: &mut Effort,
    cancellation: &Cancellation,
) -> Outcome {
    let clashes = tableau.clash_count;
    let outcome = solve::solve(tableau, floor, work, cancellation);
    effort.tests += 1;
    effort.clashes += (tableau.clash_count - clashes) as usize;
    effort.choices += std::mem::take(&mut tableau.choice_count);
    effort.work += std::mem::take(&mut tableau.work);
    outcome
}
