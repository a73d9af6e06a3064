//! Finds a minimal set of the user's axioms that entails an axiom, and the steps between them.
//!
//! One derivation over the whole ontology gives a proof. The axioms at its leaves are then cut
//! down, each trial being a completion of just those axioms.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Completion, Origins, Scope};
use crate::base::{Result, deep};
use crate::datalog::{Database, Fact, Proof};
use crate::logic::{Field, RuleRunner, Verdict};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Naming, Ontology, RoleId, TOP, Terms};

/// Axioms that entail another, none of which can be left out.
#[derive(Debug, Clone, Default)]
pub(crate) struct Justification {
    /// Their places in the ontology, in order.
    pub axioms: Vec<usize>,
    /// Each step follows from the axioms and the earlier steps that it lists.
    pub steps: Vec<Inference>,
}

#[derive(Debug, Clone)]
pub(crate) struct Inference {
    pub conclusion: Axiom,
    pub rule: String,
    /// Places in [`Justification::axioms`].
    pub axioms: Vec<usize>,
    /// Places in [`Justification::steps`].
    pub steps: Vec<usize>,
}

pub(crate) struct Justifier<'a> {
    ontology: &'a mut Ontology,
    runner: &'a RuleRunner,
    has_probabilities: bool,
    /// The whole ontology, encoded and not yet run.
    encoded: Completion,
    origins: Origins,
}

impl<'a> Justifier<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        has_probabilities: bool,
    ) -> Result<Self> {
        let mut encoded = Completion::new(
            ontology,
            runner,
            Scope { has_probabilities, keeps_origins: true, ..Scope::default() },
        )?;
        Ok(Self { ontology, runner, has_probabilities, origins: encoded.take_origins(), encoded })
    }

    /// The axiom must be entailed.
    pub fn justify(&mut self, axiom: &Axiom) -> Result<Justification> {
        let (kind, sorted) = (std::mem::discriminant(axiom), axiom.sorted());
        let is_it =
            |other: &Axiom| std::mem::discriminant(other) == kind && other.sorted() == sorted;
        if let Some(place) = self.ontology.axioms.iter().position(|it| is_it(&it.axiom))
            && !self.entails(Vec::new(), axiom)?
        {
            return Ok(Justification { axioms: vec![place], steps: Vec::new() });
        }
        let proofs = self.prove(self.encoded.clone(), axiom)?;
        let leaves =
            proofs.iter().flat_map(|(_, proof)| &proof.steps).filter(|step| step.rule.is_none());
        let mut candidates: Vec<usize> =
            leaves.filter_map(|step| origin(&self.origins, &step.fact)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        // A weakened axiom can lend a term its consequences without being a leaf.
        if !self.entails(candidates.clone(), axiom)? {
            candidates = (0..self.ontology.axioms.len()).collect();
        }
        let mut axioms = self.minimize(&[], &candidates, true, axiom)?;
        axioms.sort_unstable();
        let scope = Scope {
            has_probabilities: self.has_probabilities,
            selection: Some(axioms.clone()),
            keeps_origins: true,
            ..Scope::default()
        };
        let mut completion = Completion::new(self.ontology, self.runner, scope)?;
        let origins = completion.take_origins();
        let mut steps = Steps {
            axioms: &axioms,
            origins: &origins,
            steps: Vec::new(),
            known: FxHashMap::default(),
        };
        for (db, proof) in self.prove(completion, axiom)? {
            steps.support(&mut self.ontology.terms, &db, &proof, 0, &mut FxHashMap::default());
        }
        // Steps about the stand-ins of a question on properties or keys would tell the user nothing.
        let (mut steps, printer) = (steps.steps, self.ontology.printer().with_naming(Naming::Iris));
        if steps
            .iter()
            .any(|step| printer.axiom(&step.conclusion).contains(super::question::ARBITRARY))
        {
            steps.clear();
        }
        Ok(Justification { axioms, steps })
    }

    fn entails(&mut self, selection: Vec<usize>, axiom: &Axiom) -> Result<bool> {
        let scope = Scope {
            has_probabilities: self.has_probabilities,
            selection: Some(selection),
            ..Scope::default()
        };
        let mut completion = Completion::new(self.ontology, self.runner, scope)?;
        let question = completion.ask(self.ontology, axiom);
        completion.run(self.ontology, self.runner)?;
        Ok(completion.answer(&question, false) == Verdict::Yes)
    }

    /// Junker's QuickXplain: a minimal part of `candidates` that entails the axiom together with `kept`.
    fn minimize(
        &mut self,
        kept: &[usize],
        candidates: &[usize],
        may_suffice: bool,
        axiom: &Axiom,
    ) -> Result<Vec<usize>> {
        if may_suffice && self.entails(kept.to_vec(), axiom)? {
            return Ok(Vec::new());
        } else if candidates.len() <= 1 {
            return Ok(candidates.to_vec());
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let of_second = self.minimize(&[kept, first].concat(), second, true, axiom)?;
        let of_first =
            self.minimize(&[kept, &of_second].concat(), first, !of_second.is_empty(), axiom)?;
        Ok([of_first, of_second].concat())
    }

    /// A proof for each of the subsumptions that the axiom comes to.
    fn prove(
        &mut self,
        mut completion: Completion,
        axiom: &Axiom,
    ) -> Result<Vec<(Database, Proof)>> {
        let (mut pairs, relations) =
            (completion.ask(self.ontology, axiom).pairs, completion.relations);
        pairs.extend(pairs.is_empty().then_some((TOP, BOTTOM)));
        let mut proofs = Vec::new();
        for (sub, sup) in pairs {
            let mut db = completion.assume(sub);
            self.runner.run(&mut db, self.ontology)?;
            let below = |sup: ConceptId| Fact {
                relation: relations.subsumer,
                fields: [sub.value(), sup.value()].into(),
            };
            let facts = [
                below(sup),
                below(BOTTOM),
                Fact { relation: relations.inconsistent, fields: [].into() },
            ];
            let proof = self.runner.timed("prove", || facts.iter().find_map(|fact| db.prove(fact)));
            proofs.extend(proof.map(|proof| (db, proof)));
        }
        Ok(proofs)
    }
}

fn origin(origins: &Origins, fact: &Fact) -> Option<usize> {
    origins.get(&(fact.relation, fact.fields[..].into())).copied()
}

/// Turns proofs into steps between axioms, passing through the facts that only the rules care about.
struct Steps<'a> {
    axioms: &'a [usize],
    origins: &'a Origins,
    steps: Vec<Inference>,
    known: FxHashMap<Axiom, usize>,
}

/// The axioms and the steps that a fact rests on.
type Support = (IndexSet<usize>, IndexSet<usize>);

impl Steps<'_> {
    fn support(
        &mut self,
        terms: &mut Terms,
        db: &Database,
        proof: &Proof,
        index: usize,
        done: &mut FxHashMap<usize, Support>,
    ) -> Support {
        let (step, program) = (&proof.steps[index], db.program());
        let name = &*program.relation(step.fact.relation).name;
        let Some((rule, _)) = step.rule else {
            let axiom = origin(self.origins, &step.fact)
                .and_then(|place| self.axioms.binary_search(&place).ok());
            return (axiom.into_iter().collect(), IndexSet::new());
        };
        if let Some(support) = done.get(&index) {
            return support.clone();
        }
        let mut support = Support::default();
        for &premise in
            step.premises.iter().filter(|_| !program.relation(step.fact.relation).is_steering)
        {
            let (axioms, steps) = deep(|| self.support(terms, db, proof, premise, done));
            support.0.extend(axioms);
            support.1.extend(steps);
        }
        // What rests on no axiom is evident, and what only restates one is that axiom.
        let is_evident = support.1.is_empty() && support.0.len() <= 1 && index > 0;
        if let Some(conclusion) = conclusion(terms, name, &step.fact.fields).filter(|_| !is_evident)
        {
            let place = *self.known.entry(conclusion.clone()).or_insert_with(|| {
                let [axioms, steps] = [&support.0, &support.1].map(|places| {
                    let mut places: Vec<usize> = places.iter().copied().collect();
                    places.sort_unstable();
                    places
                });
                self.steps.push(Inference {
                    conclusion,
                    rule: program.clauses[program.rules[rule].clause].name.clone(),
                    axioms,
                    steps,
                });
                self.steps.len() - 1
            });
            support = (IndexSet::new(), IndexSet::from([place]));
        }
        done.insert(index, support.clone());
        support
    }
}

/// A fact as an axiom, if it says one thing about the actual world.
fn conclusion(terms: &mut Terms, relation: &str, fields: &[u32]) -> Option<Axiom> {
    let is_actual = |value: u32| matches!(crate::logic::Term::of(value), crate::logic::Term::Text(name) if &terms[name] == "0");
    let (sub, sup) = match (relation, fields) {
        ("subsumer", &[sub, sup]) => (sub, ConceptId::from_value(sup)),
        ("holds", &[sub, home, world, sup]) if is_actual(home) && is_actual(world) => {
            (sub, ConceptId::from_value(sup))
        }
        ("link", &[sub, role, end]) if terms.role_name(RoleId::from_value(role)).is_some() => {
            (sub, terms.some(RoleId::from_value(role), ConceptId::from_value(end)))
        }
        ("inconsistent", []) => (TOP.value(), BOTTOM),
        _ => return None,
    };
    let sub = ConceptId::from_value(sub);
    let is_individual = matches!(terms[sub], Concept::Nominal(_));
    (sub != sup && sup != TOP).then_some(if is_individual {
        Axiom::Type(sub, sup)
    } else {
        Axiom::SubClass(sub, sup)
    })
}

impl Completion {
    /// For each unsatisfiable class, the others that it is below or needs an instance of.
    pub fn empty_dependencies(&self, empty: &[ConceptId]) -> Vec<Vec<usize>> {
        let places: FxHashMap<ConceptId, usize> = empty.iter().copied().zip(0..).collect();
        let dependencies = |&class: &ConceptId| {
            let (mut found, mut seen, mut todo) =
                (IndexSet::new(), FxHashSet::from_iter([class]), vec![class]);
            while let Some(context) = todo.pop() {
                let subsumers = self.db.starting_with(self.relations.subsumer, &[context.value()]);
                found.extend(
                    subsumers
                        .filter_map(|fact| places.get(&ConceptId::from_value(fact[1])).copied()),
                );
                let ends = self
                    .dialect
                    .owl()
                    .into_iter()
                    .flat_map(|owl| self.db.starting_with(owl.link, &[context.value()]));
                for end in ends
                    .map(|fact| ConceptId::from_value(fact[2]))
                    .filter(|&end| self.is_below(end, BOTTOM))
                {
                    match places.get(&end) {
                        Some(&place) => _ = found.insert(place),
                        None => todo.extend(seen.insert(end).then_some(end)),
                    }
                }
            }
            found.into_iter().collect()
        };
        empty.iter().map(dependencies).collect()
    }
}
