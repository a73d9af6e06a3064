//! Writes the steps from a minimal set of axioms to what they entail.
//!
//! What the rules derive gets the steps of their proof. Anything else is split into cases, each of
//! which needs fewer axioms. Every step is checked to follow from the grounds that it lists.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::negation::NormalForms;
use super::prove::{Judge, Proved, prove};
use crate::base::Result;
use crate::calculus::common::{Inference, StepWriter, Subsumptions, has_stand_in, minimize};
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, TOP, Terms};

/// After so many trials no more splits are tried, and each case that is left is one step.
const MOST_TRIALS: usize = 3000;

/// Some axioms of the justification, by their indexes in it.
type Premises = Vec<usize>;

/// Statements to show, each with the axioms that it needs.
type Claims = Vec<(Axiom, Premises)>;

struct Writer<'a> {
    ontology: &'a mut Ontology,
    runner: &'a RuleRunner,
    judge: Judge<'a>,
    /// The indexes in the ontology of the justification's axioms.
    axioms: &'a [usize],
    steps: Vec<Inference>,
    trials: usize,
}

/// The steps from the axioms at some indexes, which are sorted, to an axiom that they entail.
pub(super) fn steps(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    judge: Judge<'_>,
    axioms: &[usize],
    axiom: &Axiom,
) -> Result<Vec<Inference>> {
    if axioms.len() < 2 {
        return Ok(Vec::new());
    }
    let mut writer = Writer { ontology, runner, judge, axioms, steps: Vec::new(), trials: 0 };
    writer.show(axiom.clone(), (0..axioms.len()).collect())?;
    Ok(writer.steps)
}

/// A subsumption as the axiom that a user would write.
fn subsumption(terms: &Terms, sub: ConceptId, sup: ConceptId) -> Axiom {
    match terms[sub] {
        Concept::Nominal(_) => Axiom::Type(sub, sup),
        _ => Axiom::SubClass(sub, sup),
    }
}

impl Writer<'_> {
    fn axiom(&self, index: usize) -> &Axiom {
        &self.ontology.axioms[self.axioms[index]].axiom
    }

    fn follows(&mut self, conclusion: &Axiom, axioms: &[usize], steps: &[usize]) -> Result<bool> {
        self.trials += 1;
        let stated = axioms.iter().map(|&index| self.axiom(index).clone());
        let shown = steps.iter().map(|&index| self.steps[index].conclusion.clone());
        (self.judge)(self.ontology, stated.chain(shown).collect(), conclusion)
    }

    /// Those of `premises` that a conclusion needs beside some steps. They must suffice.
    fn needed(
        &mut self,
        conclusion: &Axiom,
        premises: &[usize],
        steps: &[usize],
    ) -> Result<Premises> {
        minimize(premises, |part| self.follows(conclusion, part, steps))
    }

    fn push(&mut self, step: Inference) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds the steps to a conclusion that needs all the `premises`. Returns the index of the last.
    fn show(&mut self, conclusion: Axiom, premises: Premises) -> Result<usize> {
        if let Some(known) = self.steps.iter().position(|step| step.conclusion == conclusion) {
            return Ok(known);
        }
        let first = self.steps.len();
        let rule = if premises.len() < 2
            || self.add_proof(&conclusion, &premises)?
            || self.add_parts(&conclusion, &premises)?
        {
            "CONCLUDE"
        } else if self.add_cases(&conclusion, &premises)? {
            "CASES"
        } else {
            "SEARCH"
        };
        if self.steps[first..].last().is_some_and(|step| step.conclusion == conclusion) {
            return Ok(self.steps.len() - 1);
        }
        let used: BTreeSet<usize> =
            self.steps[first..].iter().flat_map(|step| &step.steps).copied().collect();
        let steps: Vec<usize> = (first..self.steps.len()).filter(|it| !used.contains(it)).collect();
        let axioms = self.needed(&conclusion, &premises, &steps)?;
        Ok(self.push(Inference {
            conclusion,
            rule: rule.to_owned(),
            written: None,
            all_rules: Vec::new(),
            axioms,
            steps,
        }))
    }

    /// Adds the steps of the rules' proof, if they have one.
    fn add_proof(&mut self, conclusion: &Axiom, premises: &[usize]) -> Result<bool> {
        let selection = premises.iter().map(|&index| self.axioms[index]).collect();
        let proved = prove(self.ontology, self.runner, Some(selection), conclusion)?;
        let Some(Proved { proofs, origins }) = proved else { return Ok(false) };
        let mut writer = StepWriter::new(&mut self.ontology.terms, self.axioms, &origins);
        for (db, proof) in &proofs {
            writer.add(db, proof);
        }
        let first = self.steps.len();
        for mut step in writer.finish() {
            step.steps.iter_mut().for_each(|index| *index += first);
            // Chains and datatypes work through the encoding, so a proof does not name their axioms.
            if !self.follows(&step.conclusion, &step.axioms, &step.steps)? {
                // A step may also hold only on the assumption that the subclass has an instance.
                if !self.follows(&step.conclusion, premises, &[])? {
                    self.steps.truncate(first);
                    break;
                }
                step.axioms = self.needed(&step.conclusion, premises, &step.steps)?;
            }
            self.push(step);
        }
        Ok(true)
    }

    /// Adds a step for each claim, and those that lead to it.
    fn add_claims(&mut self, claims: Claims) -> Result<()> {
        for (claim, needed) in claims {
            let is_stated = matches!(needed[..], [only] if *self.axiom(only) == claim);
            if !needed.is_empty() && !is_stated {
                self.show(claim, needed)?;
            }
        }
        Ok(())
    }

    fn with_premises(&mut self, claims: Vec<Axiom>, premises: &[usize]) -> Result<Claims> {
        let each = |claim| self.needed(&claim, premises, &[]).map(|needed| (claim, needed));
        claims.into_iter().map(each).collect()
    }

    /// The subsumptions that a conclusion comes to, unless they have stand-ins.
    fn pairs(&mut self, conclusion: &Axiom) -> Vec<(ConceptId, ConceptId)> {
        let terms = &mut self.ontology.terms;
        let pairs = Subsumptions::beyond_el(terms, conclusion).pairs;
        let concepts = pairs.iter().flat_map(|&(sub, sup)| [sub, sup]).collect();
        if has_stand_in(terms, concepts) { Vec::new() } else { pairs }
    }

    /// Adds steps for the parts of a conclusion, if it has several or its superclass is defined.
    fn add_parts(&mut self, conclusion: &Axiom, premises: &[usize]) -> Result<bool> {
        let mut pairs = self.pairs(conclusion);
        let mut is_unfolded = false;
        if let [(sub, sup)] = pairs[..] {
            let is_named = matches!(self.ontology.terms[sup], Concept::Class(_));
            let definition = premises.iter().find_map(|&index| match self.axiom(index) {
                Axiom::Equivalent(all) if is_named && all.contains(&sup) => {
                    all.iter().copied().find(|&it| it != sup)
                }
                _ => None,
            });
            is_unfolded = definition.is_some();
            let conjuncts = self.ontology.terms.conjuncts(definition.unwrap_or(sup));
            pairs = conjuncts.into_iter().map(|conjunct| (sub, conjunct)).collect();
        }
        if pairs.len() < 2 && !is_unfolded {
            return Ok(false);
        }
        let parts = pairs.iter().map(|&(sub, sup)| subsumption(&self.ontology.terms, sub, sup));
        let claims = self.with_premises(parts.collect(), premises)?;
        // A cycle of definitions could be unfolded without end.
        if is_unfolded && !are_easier(&claims, premises) {
            return Ok(false);
        }
        self.add_claims(claims)?;
        Ok(true)
    }

    /// Adds steps for the cases of a conclusion, if it has any that need fewer axioms.
    fn add_cases(&mut self, conclusion: &Axiom, premises: &[usize]) -> Result<bool> {
        let [(sub, sup)] = self.pairs(conclusion)[..] else { return Ok(false) };
        let mut concepts = vec![sub, sup];
        concepts.extend(premises.iter().flat_map(|&index| self.axiom(index).concepts()));
        let terms = &mut self.ontology.terms;
        let mut subjects = vec![sub];
        if sup == BOTTOM && sub == TOP {
            // An ontology is inconsistent if one of its individuals can be in none of the cases.
            let is_individual = |&it: &ConceptId| matches!(terms[it], Concept::Nominal(_));
            subjects.extend(terms.closure(concepts.clone()).into_iter().filter(is_individual));
        }
        let mut found = Vec::new();
        for cases in splits(terms, concepts) {
            for &subject in &subjects {
                if self.trials < MOST_TRIALS {
                    found.extend(self.split(subject, sup, &cases, premises)?);
                }
            }
        }
        // The split that divides the axioms most evenly is the easiest to follow.
        let hardest = |claims: &Claims| claims.iter().map(|(_, needed)| needed.len()).max();
        let Some(best) = found.into_iter().min_by_key(hardest) else { return Ok(false) };
        self.add_claims(best)?;
        Ok(true)
    }

    /// That the cases cover `sub`, and that `sub` ⊑ `sup` in each, if all that is true and easier.
    fn split(
        &mut self,
        sub: ConceptId,
        sup: ConceptId,
        cases: &[ConceptId],
        premises: &[usize],
    ) -> Result<Option<Claims>> {
        let union = self.ontology.terms.or(cases.iter().copied());
        let mut claims = vec![subsumption(&self.ontology.terms, sub, union)];
        if !self.follows(&claims[0], premises, &[])? {
            return Ok(None);
        }
        for &case in cases {
            let narrower = self.ontology.terms.and([sub, case]);
            claims.push(subsumption(&self.ontology.terms, narrower, sup));
        }
        let mut claims = self.with_premises(claims, premises)?;
        if !are_easier(&claims, premises) {
            return Ok(None);
        }
        // A case that cannot occur is better called impossible.
        for (claim, needed) in &mut claims[1..] {
            let impossible = subsumption(&self.ontology.terms, claim.concepts()[0], BOTTOM);
            if self.follows(&impossible, needed, &[])? {
                *claim = impossible;
            }
        }
        Ok(Some(claims))
    }
}

fn are_easier(claims: &Claims, premises: &[usize]) -> bool {
    claims.iter().all(|(_, needed)| needed.len() < premises.len())
}

/// Ways to split into cases that some concepts suggest, the most natural first: the operands of a
/// union, a successor in each operand, and last a concept and its complement.
fn splits(terms: &mut Terms, concepts: Vec<ConceptId>) -> IndexSet<Vec<ConceptId>> {
    let mut parts = terms.closure(concepts);
    parts.retain(|&it| it != TOP && it != BOTTOM && !terms.is_data_range(it));
    let unions: Vec<Vec<ConceptId>> = parts
        .iter()
        .filter(|&&it| matches!(terms[it], Concept::Or(_)))
        .map(|&it| terms[it].operands().to_vec())
        .collect();
    let mut splits: IndexSet<Vec<ConceptId>> = unions.iter().cloned().collect();
    for &part in &parts {
        let Concept::Some(role, filler) = terms[part] else { continue };
        if terms.is_data_role(role) {
            continue;
        }
        for operands in &unions {
            let is_the_union = terms[filler].operands()[..] == operands[..] || filler == TOP;
            let case = |&operand: &ConceptId| {
                let narrower = if is_the_union { operand } else { terms.and([filler, operand]) };
                terms.some(role, narrower)
            };
            splits.insert(operands.iter().map(case).collect());
        }
    }
    let mut forms = NormalForms::default();
    for part in parts {
        let normal = forms.normal(terms, part);
        splits.insert(vec![part, forms.negated(terms, normal)]);
    }
    splits
}
