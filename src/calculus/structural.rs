//! FL0, ALN and ALE behind the interface of all the logics. They reason on an acyclic terminology,
//! by comparing the structures of two concepts.

use rustc_hash::FxHashMap;

use crate::base::{Budget, ErrorKind, Result};
use crate::calculus::Logic;
use crate::calculus::ale::Ale;
use crate::calculus::aln::{Aln, Method};
use crate::calculus::common::{
    Calculus, Definition, Evidence, Justification, OmittedAxiom, Ruling, SubsumerTable, Subsumers,
    Subsumptions, Terminology, TerminologyRun, Verdict, minimize, reachable, selection, unread,
};
use crate::calculus::el::{Dialect, steps_from};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, TOP};

/// A concept, and one that it may be below.
type Pair = (ConceptId, ConceptId);

#[expect(clippy::large_enum_variant, reason = "a question has only one")]
pub(crate) enum StructuralReasoner<'a> {
    Ale(Ale<'a>),
    Aln(Aln<'a>),
}

pub(crate) struct StructuralCalculus<'a> {
    pub reasoner: StructuralReasoner<'a>,
    pub logic: Logic,
    method: Method,
    derived: SubsumerTable,
}

impl<'a> StructuralCalculus<'a> {
    pub(crate) fn new(
        (logic, method): (Logic, Method),
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        terminology: Terminology,
        budget: Budget,
    ) -> Result<Self> {
        let reasoner = match logic {
            Logic::Ale => StructuralReasoner::Ale(Ale::new(ontology, runner, terminology, budget)?),
            _ => StructuralReasoner::Aln(Aln::new(ontology, runner, terminology, budget)?),
        };
        Ok(Self { reasoner, logic, method, derived: SubsumerTable::default() })
    }

    fn core(&self) -> &TerminologyRun<'a> {
        match &self.reasoner {
            StructuralReasoner::Ale(ale) => &ale.core,
            StructuralReasoner::Aln(aln) => &aln.core,
        }
    }

    fn core_mut(&mut self) -> &mut TerminologyRun<'a> {
        match &mut self.reasoner {
            StructuralReasoner::Ale(ale) => &mut ale.core,
            StructuralReasoner::Aln(aln) => &mut aln.core,
        }
    }

    pub fn terminology(&self) -> &Terminology {
        &self.core().terminology
    }

    /// Gives the next of several questions the whole budget.
    pub fn renew_budget(&mut self) {
        self.core_mut().budget.spent = 0;
    }

    /// For each pair, whether the first concept is below the second.
    pub fn are_below(&mut self, pairs: &[Pair]) -> Result<Vec<bool>> {
        Ok(self.compare(pairs)?.0)
    }

    /// The same, and in ALN a witness for the first pair that fails.
    fn compare(&mut self, pairs: &[Pair]) -> Result<(Vec<bool>, Option<Evidence>)> {
        match &mut self.reasoner {
            StructuralReasoner::Ale(ale) => Ok((ale.are_below(pairs)?, None)),
            StructuralReasoner::Aln(aln) => aln.are_below(pairs, self.method),
        }
    }

    /// Decides whether all the pairs hold, with a witness for one that does not. In ALE, a single
    /// one that holds comes with its homomorphism.
    fn rule_on(&mut self, pairs: &[Pair], has_omissions: bool) -> Result<Ruling> {
        let (holds, mut evidence) = self.compare(pairs)?;
        let failure = holds.iter().position(|holds| !holds);
        let mut ruling = Ruling::from(Verdict::of_derivation(failure.is_none(), has_omissions));
        let shown = failure.or((pairs.len() == 1).then_some(0)).map(|index| pairs[index]);
        if let (StructuralReasoner::Ale(ale), Some((sub, sup))) = (&mut self.reasoner, shown) {
            // The verdict stands even if the budget does not reach for the evidence.
            evidence = ale.evidence(sub, sup).ok().flatten();
        }
        if ruling.verdict != Verdict::Unknown {
            ruling.evidence = shown.zip(evidence);
        }
        Ok(ruling)
    }

    /// The primitive names among a concept's conjuncts, once its definitions are followed, and
    /// whether a compact lcs is among them too.
    fn primitive_names(&self, concept: ConceptId) -> (Vec<ConceptId>, bool) {
        let terms = &self.ontology().terms;
        let mut names = self.terminology().conjuncts(terms, concept);
        names.retain(|&conjunct| matches!(terms[conjunct], Concept::Class(_)));
        let count = names.len();
        names.retain(|&name| !matches!(self.terminology().get(name), Some(Definition::Lcs(..))));
        let has_lcs = names.len() < count;
        (names, has_lcs)
    }

    /// Whether the axioms at some indexes entail all the pairs.
    fn follows_from(&mut self, indexes: &[usize], pairs: &[Pair]) -> Result<bool> {
        let mut part = selection(self.ontology(), indexes);
        let terminology = Terminology::new(&mut part)?;
        self.renew_budget();
        let core = self.core();
        let kind = (self.logic, self.method);
        let mut calculus = StructuralCalculus::new(
            kind,
            &mut part,
            core.runner,
            terminology,
            core.budget.clone(),
        )?;
        Ok(calculus.are_below(pairs)?.into_iter().all(|holds| holds))
    }
}

impl Calculus for StructuralCalculus<'_> {
    fn ontology(&self) -> &Ontology {
        self.core().ontology
    }

    fn ontology_mut(&mut self) -> &mut Ontology {
        self.core_mut().ontology
    }

    /// A primitive class is above just the concepts that have its name. A defined class must be
    /// tested, but only for those that have all of its own primitive names.
    fn derive(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        let defined = self.terminology().defined();
        let defined: Vec<_> = defined.map(|class| (class, self.primitive_names(class).0)).collect();
        let mut pairs = Vec::new();
        let mut owners = Vec::new();
        for &goal in goals.iter().chain([&TOP]) {
            // A terminology says nothing of an individual.
            let is_individual = matches!(self.ontology().terms[goal], Concept::Nominal(_));
            let concept = self.core_mut().normal(if is_individual { TOP } else { goal })?;
            let (names, has_lcs) = self.primitive_names(concept);
            let mut tested = [patterns, &[BOTTOM]].concat();
            if has_lcs {
                tested.extend(self.ontology().classes.iter());
            } else {
                let fitting =
                    defined.iter().filter(|(_, own)| own.iter().all(|it| names.contains(it)));
                tested.extend(fitting.map(|(class, _)| class));
            }
            self.core_mut().budget.spend(tested.len())?;
            owners.resize(owners.len() + tested.len(), goal);
            pairs.extend(tested.into_iter().map(|sup| (concept, sup)));
            self.derived.0.insert(goal, names);
        }
        let holds = self.are_below(&pairs)?;
        for ((goal, (_, sup)), holds) in owners.into_iter().zip(pairs).zip(holds) {
            if holds {
                self.derived.0.entry(goal).or_default().push(sup);
            }
        }
        Ok(())
    }

    fn subsumers(&self) -> &dyn Subsumers {
        &self.derived
    }

    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>> {
        let has_omissions = !self.omissions().is_empty();
        let mut rulings = Vec::new();
        for axiom in axioms {
            let question = Subsumptions::new(&mut self.ontology_mut().terms, axiom);
            self.renew_budget();
            rulings.push(match self.rule_on(&question.pairs, has_omissions) {
                Err(error) if error.kind() == ErrorKind::Budget => {
                    self.ontology_mut()
                        .warn(format!("the answer is incomplete: {}", error.message()));
                    Verdict::Unknown.into()
                }
                outcome => outcome?,
            });
        }
        Ok(rulings)
    }

    /// The steps come from the rules for EL, if those can take them.
    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        let mut justifications = Vec::new();
        for axiom in axioms {
            let pairs = Subsumptions::new(&mut self.ontology_mut().terms, axiom).pairs;
            let candidates = reachable(self.ontology(), axiom.concepts());
            let axioms = minimize(&candidates, |indexes| self.follows_from(indexes, &pairs))?;
            let core = self.core_mut();
            let steps = steps_from(&axioms, axiom, Dialect::Owl, core.ontology, core.runner)?;
            justifications.push(Justification { axioms, steps });
        }
        Ok(justifications)
    }

    fn dependencies(&self, unsatisfiable: &[ConceptId]) -> Vec<Vec<usize>> {
        let terms = &self.ontology().terms;
        let indexes: FxHashMap<ConceptId, usize> = unsatisfiable.iter().copied().zip(0..).collect();
        let of_class = |&class: &ConceptId| {
            let mut found = Vec::new();
            let mut reached = indexmap::IndexSet::from([class]);
            let mut next = 0;
            while let Some(&concept) = reached.get_index(next) {
                next += 1;
                match (&terms[concept], self.terminology().get(concept)) {
                    _ if concept != class && indexes.contains_key(&concept) => {
                        found.push(indexes[&concept])
                    }
                    (_, Some(Definition::Full(body) | Definition::Primitive(body))) => {
                        reached.insert(body);
                    }
                    (inner @ (Concept::And(_) | Concept::Some(..)), _) => {
                        reached.extend(inner.operands())
                    }
                    _ => {}
                }
            }
            found
        };
        unsatisfiable.iter().map(of_class).collect()
    }

    fn omissions(&self) -> Vec<OmittedAxiom> {
        unread(self.ontology())
    }
}
