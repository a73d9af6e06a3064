//! Searches for a shallowest derivation of a fact.
//!
//! A fact's round bounds its height from below, and leads straight to some derivation. But a round
//! takes no account of the heights in lower strata, so the search then asks for ever lower ones.

use std::ops::ControlFlow;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fact::{Binding, Fact};
use super::matcher::Matcher;
use crate::base::grow_stack;
use crate::datalog::database::Database;
use crate::datalog::lang::{Fold, Literal, RelationId};

/// A derivation in which each fact stands once. The first step is its conclusion.
pub(crate) struct Proof {
    pub steps: Vec<Step>,
}

pub(crate) struct Step {
    pub fact: Fact,
    /// The rule, as a position in the program's rules, and its binding. `None` for a stated fact.
    pub rule: Option<(usize, Binding)>,
    /// The steps for the rule's positive atoms, and for the members of the sets that it collects.
    pub premises: Vec<usize>,
}

/// One way to derive a fact. An atom with a `_` may have several facts to choose from.
struct Instance {
    rule: usize,
    binding: Binding,
    premises: Vec<Vec<usize>>,
}

struct Known {
    /// The round that derived it; 0 if it was stated.
    round: usize,
    /// No derivation is lower than this.
    at_least: usize,
    best: Option<Derived>,
    instances: Option<Rc<[Instance]>>,
}

#[derive(Clone)]
struct Derived {
    height: usize,
    /// As in [`Step::rule`].
    rule: Option<(usize, Binding)>,
    premises: Vec<usize>,
}

/// Finds proofs, and remembers their parts for the next ones.
pub(crate) struct Prover<'a> {
    db: &'a Database,
    facts: IndexMap<Fact, Known, FxBuildHasher>,
    strata: FxHashMap<RelationId, usize>,
}

impl Database {
    /// The database must have run once, recording its rounds.
    pub fn prover(&self) -> Prover<'_> {
        let strata = self.compiled.strata.iter().enumerate();
        let strata =
            strata.flat_map(|(i, stratum)| stratum.relations.iter().map(move |&it| (it, i)));
        Prover { db: self, facts: IndexMap::default(), strata: strata.collect() }
    }
}

impl Prover<'_> {
    /// A shallowest proof, or `None` if the fact does not hold.
    pub fn prove(&mut self, fact: &Fact) -> Option<Proof> {
        let goal = self.derived(fact)?;
        while self
            .height(goal)
            .and_then(|height| height.checked_sub(1))
            .is_some_and(|lower| self.is_within(goal, lower))
        {}
        Some(self.proof(goal))
    }

    /// The same with any proof, which is found faster.
    pub fn prove_quickly(&mut self, fact: &Fact) -> Option<Proof> {
        let goal = self.derived(fact)?;
        Some(self.proof(goal))
    }

    fn derived(&mut self, fact: &Fact) -> Option<usize> {
        self.db.contains(fact.relation, &fact.fields).then_some(())?;
        let goal = self.fact(fact.clone());
        self.descend(goal).map(|()| goal)
    }

    fn fact(&mut self, fact: Fact) -> usize {
        self.facts.get_index_of(&fact).unwrap_or_else(|| {
            let round = self.db.round(fact.relation, &fact.fields);
            let best =
                (round == 0).then_some(Derived { height: 0, rule: None, premises: Vec::new() });
            self.facts.insert_full(fact, Known { round, at_least: round, best, instances: None }).0
        })
    }

    fn height(&self, fact: usize) -> Option<usize> {
        self.facts[fact].best.as_ref().map(|best| best.height)
    }

    fn instances(&mut self, index: usize) -> Rc<[Instance]> {
        if let Some(instances) = &self.facts[index].instances {
            return instances.clone();
        }
        let mut instances = Vec::new();
        _ = self.each_instance(index, &mut |_, instance| {
            instances.push(instance);
            ControlFlow::Continue(())
        });
        self.facts[index].instances.insert(instances.into()).clone()
    }

    fn each_instance(
        &mut self,
        index: usize,
        visit: &mut dyn FnMut(&Self, Instance) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let db = self.db;
        let fact = self.facts.keys()[index].clone();
        let stratum = &db.compiled.strata[self.strata[&fact.relation]];
        let matcher = Matcher::at(db, stratum, self.facts[index].round);
        for (rule, written, binding) in db.rules_for(&db.program().rules, &fact) {
            matcher.solve(&written.body.iter().collect::<Vec<_>>(), &binding, &mut |binding| {
                let premises = self.premises(matcher, &written.body, binding);
                visit(self, Instance { rule, binding: binding.clone(), premises })
            })?;
        }
        ControlFlow::Continue(())
    }

    /// The facts that each positive atom can be, and those behind each member of a collected set.
    fn premises(
        &mut self,
        matcher: Matcher<'_>,
        body: &[Literal],
        binding: &Binding,
    ) -> Vec<Vec<usize>> {
        let mut premises = Vec::new();
        for literal in body {
            match literal {
                Literal::Atom(atom) => {
                    let facts = matcher.facts(atom, binding);
                    premises.push(
                        facts
                            .map(|it| {
                                self.fact(Fact { relation: atom.relation, fields: it[..].into() })
                            })
                            .collect(),
                    );
                }
                Literal::Aggregate(aggregate) if aggregate.fold == Fold::Collect => {
                    let mut members = FxHashSet::default();
                    for (inner, body) in matcher.matches_of(aggregate, binding) {
                        if members.insert(self.db.evaluate(&aggregate.value, &inner)) {
                            premises.extend(self.premises(matcher.collecting(), body, &inner));
                        }
                    }
                }
                _ => {}
            }
        }
        premises
    }

    /// Where a fact lies in the order of evaluation.
    fn moment(&self, fact: usize) -> (usize, usize) {
        (self.strata[&self.facts.keys()[fact].relation], self.facts[fact].round)
    }

    fn record(&mut self, fact: usize, instance: &Instance, premises: Vec<usize>) {
        let height =
            1 + premises.iter().filter_map(|&premise| self.height(premise)).max().unwrap_or(0);
        if self.height(fact).is_none_or(|known| height < known) {
            let rule = Some((instance.rule, instance.binding.clone()));
            self.facts[fact].best = Some(Derived { height, rule, premises });
        }
    }

    /// Finds a derivation from premises that were evaluated earlier.
    fn descend(&mut self, fact: usize) -> Option<()> {
        if self.facts[fact].best.is_none() {
            let mut found = None;
            _ = self.each_instance(fact, &mut |prover, instance| {
                let earliest = |choices: &Vec<usize>| {
                    let first = choices.iter().copied().min_by_key(|&it| prover.moment(it));
                    first.filter(|&it| prover.moment(it) < prover.moment(fact))
                };
                let premises: Option<Vec<usize>> = instance.premises.iter().map(earliest).collect();
                found = premises.map(|premises| (instance, premises));
                if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let (instance, premises) = found?;
            grow_stack(|| premises.iter().try_for_each(|&premise| self.descend(premise)))?;
            self.record(fact, &instance, premises);
        }
        Some(())
    }

    /// Whether a fact has a derivation of at most this height. If so, it is recorded.
    fn is_within(&mut self, fact: usize, height: usize) -> bool {
        if self.height(fact).is_some_and(|known| known <= height) {
            return true;
        } else if height < self.facts[fact].at_least {
            return false;
        }
        for instance in self.instances(fact).iter() {
            if instance
                .premises
                .iter()
                .any(|choices| choices.iter().all(|&it| self.facts[it].at_least >= height))
            {
                continue;
            }
            let lower = |choices: &Vec<usize>| {
                choices.iter().copied().find(|&it| grow_stack(|| self.is_within(it, height - 1)))
            };
            if let Some(premises) = instance.premises.iter().map(lower).collect() {
                self.record(fact, instance, premises);
                return true;
            }
        }
        self.facts[fact].at_least = height + 1;
        false
    }

    fn proof(&self, goal: usize) -> Proof {
        let mut order = indexmap::IndexSet::<usize>::from([goal]);
        let mut steps = Vec::new();
        while let Some((fact, known)) =
            order.get_index(steps.len()).and_then(|&index| self.facts.get_index(index))
        {
            let best = known.best.as_ref().expect("each premise of a derivation is derived");
            let premises =
                best.premises.iter().map(|&premise| order.insert_full(premise).0).collect();
            steps.push(Step { fact: fact.clone(), rule: best.rule.clone(), premises });
        }
        Proof { steps }
    }
}
