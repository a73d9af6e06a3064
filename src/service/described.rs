//! Answers questions in the logics that reason on a terminology: FL0, ALN and ALE.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::reasoner::Reasoner;
use crate::base::Result;
use crate::generalize::{Judge, simplify};
use crate::logic::ale::Ale;
use crate::logic::aln::Aln;
use crate::logic::{Budget, Calculus, Evidence, Logic, Method, Taxonomy, Terminology};
use crate::syntax::{BOTTOM, Concept, ConceptId, Ontology, TOP};

/// The reasoner for one of these logics.
pub(super) enum Described<'a> {
    Ale(Ale<'a>),
    Aln(Aln<'a>, Method),
}

impl Reasoner {
    /// `what` and `advice` are for the refusal when the budget runs out.
    pub(super) fn described(
        &mut self,
        logic: Logic,
        terminology: Terminology,
        what: &'static str,
        advice: &'static str,
    ) -> Result<Described<'_>> {
        self.gaps = crate::logic::unread(&self.ontology);
        let (ontology, budget) =
            (Arc::make_mut(&mut self.ontology), Budget::new(self.budget, what, advice));
        Ok(match logic {
            Logic::Ale => Described::Ale(Ale::new(ontology, &self.runner, terminology, budget)?),
            _ => {
                Described::Aln(Aln::new(ontology, &self.runner, terminology, budget)?, self.method)
            }
        })
    }
}

impl Judge for Described<'_> {
    fn ontology(&mut self) -> &mut Ontology {
        self.core().ontology
    }

    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        match self {
            Self::Ale(ale) => ale.are_below(pairs),
            Self::Aln(aln, method) => Ok(aln.are_below(pairs, *method)?.0),
        }
    }
}

impl<'a> Described<'a> {
    fn core(&mut self) -> &mut Calculus<'a> {
        match self {
            Self::Ale(ale) => &mut ale.core,
            Self::Aln(aln, _) => &mut aln.core,
        }
    }

    pub fn budget(&mut self) -> &mut Budget {
        &mut self.core().budget
    }

    /// Whether all the subsumptions hold, with a witness for one that does not. In ALE, a single
    /// one that holds comes with its homomorphism.
    pub fn decide(
        &mut self,
        pairs: &[(ConceptId, ConceptId)],
    ) -> Result<(bool, Option<(usize, Evidence)>)> {
        let (holds, witness) = match self {
            Self::Ale(ale) => (ale.are_below(pairs)?, None),
            Self::Aln(aln, method) => aln.are_below(pairs, *method)?,
        };
        let failure = holds.iter().position(|holds| !holds);
        let shown = failure.or((pairs.len() == 1).then_some(0));
        let evidence = match (self, shown) {
            // The verdict stands even if the budget does not reach for the evidence.
            (Self::Ale(ale), Some(index)) => {
                ale.evidence(pairs[index].0, pairs[index].1).ok().flatten()
            }
            _ => witness,
        };
        Ok((failure.is_none(), shown.zip(evidence)))
    }

    pub fn taxonomy(&mut self) -> Result<Taxonomy> {
        let (classes, terminology) =
            (self.ontology().classes.clone(), self.core().terminology.clone());
        let (limit, terms) = (self.budget().remaining(), &self.ontology().terms);
        let names = |class| {
            let is_name = |it: &ConceptId| {
                matches!(terms[*it], Concept::Class(_))
                    && !matches!(terminology.get(*it), Some(crate::logic::Definition::Lcs(..)))
            };
            terminology.conjuncts(terms, class).into_iter().filter(is_name).collect::<Vec<_>>()
        };
        // A primitive class is above just those that have its name; a defined one needs its own names first.
        let mut above: FxHashMap<ConceptId, Vec<ConceptId>> =
            classes.iter().chain([&TOP]).map(|&class| (class, names(class))).collect();
        let is_compact = |class| {
            terminology
                .conjuncts(terms, class)
                .into_iter()
                .any(|it| matches!(terminology.get(it), Some(crate::logic::Definition::Lcs(..))))
        };
        let mut pairs = Vec::new();
        for &sub in classes.iter().chain([&TOP]) {
            let may_be_above =
                |sup: &ConceptId| above[sup].iter().all(|name| above[&sub].contains(name));
            match is_compact(sub) {
                true => pairs.extend(classes.iter().map(|&sup| (sub, sup))),
                false => {
                    pairs.extend(terminology.defined().filter(may_be_above).map(|sup| (sub, sup)))
                }
            }
            pairs.push((sub, BOTTOM));
            if pairs.len() > limit {
                break;
            }
        }
        self.budget().spend(pairs.len())?;
        for (&(sub, sup), _) in
            pairs.iter().zip(self.are_below(&pairs)?).filter(|(_, holds)| *holds)
        {
            above.entry(sub).or_default().push(sup);
        }
        Ok(Taxonomy::new(&self.ontology().terms, &classes, &|class, visit| {
            above[&class].iter().copied().for_each(visit)
        }))
    }

    /// Makes a result irredundant, with the defined names that lie above it in place of their parts.
    pub fn polish(&mut self, concept: ConceptId) -> Result<(ConceptId, bool)> {
        let pairs: Vec<_> =
            self.core().terminology.defined().chain([BOTTOM]).map(|name| (concept, name)).collect();
        let holds = self.are_below(&pairs)?;
        if holds[holds.len() - 1] {
            return Ok((BOTTOM, true));
        }
        let names = pairs.iter().zip(holds).filter(|(_, holds)| *holds).map(|(pair, _)| pair.1);
        let concept = self.ontology().terms.and(names.chain([concept]));
        // A canonical description graph has nothing to spare, except by the terminology.
        if matches!(self, Self::Aln(..)) && self.core().terminology.is_empty() {
            return Ok((concept, true));
        }
        Ok(simplify(self, &[concept])?[0])
    }

    pub fn lcs(&mut self, concepts: &[ConceptId]) -> Result<(ConceptId, bool)> {
        let raw = match self {
            Self::Ale(ale) => ale.lcs(concepts)?,
            Self::Aln(aln, _) => aln.lcs(concepts)?,
        };
        self.polish(raw)
    }
}
