//! The steps of the lcs and the msc in EL and Prob-EL01: find, simplify, and compare with the exact one.

use super::Generalizing;
use super::answer::{Finding, Outcome};
use crate::base::Result;
use crate::generalize::{CompletionJudge, Depths, Generalizer, Judge, simplify};
use crate::service::reasoner::Work;
use crate::syntax::{BOTTOM, ConceptId};

/// How many distinct parts of results are simplified on one copy of the completion.
const PARTS_AT_ONCE: usize = 40_000;

#[derive(Clone, Copy)]
pub(super) struct Search {
    pub options: Generalizing,
    pub budget: usize,
    /// Whether an axiom or an input could not be used in full.
    pub has_gaps: bool,
}

impl Search {
    /// Answers each question. The completion must have run, as a model, with their inputs as goals.
    pub fn answer(
        self,
        work: &mut Work<'_>,
        questions: Vec<Vec<ConceptId>>,
    ) -> Result<Vec<Finding>> {
        let (runner, options) = (work.runner, self.options);
        let mut findings = runner.timed("multiply", || self.find(work, questions))?;
        if !runner.is_inspected() {
            runner.timed("simplify", || self.polish(work, &mut findings))?;
        }
        if options.checks_exactness
            && options.depth.is_some()
            && work.completion.dialect.owl().is_some()
        {
            self.check_exactness(work, &mut findings)?;
        }
        Ok(findings)
    }

    /// Answers each question, with concepts that are not yet simplified.
    fn find(self, work: &mut Work<'_>, questions: Vec<Vec<ConceptId>>) -> Result<Vec<Finding>> {
        let Self { options, budget, has_gaps } = self;
        let completion = &*work.completion;
        let mut generalizer = Generalizer::new(work.ontology, work.runner, completion, budget)?;
        let is_satisfiable = |input: &&ConceptId| {
            !completion.is_inconsistent() && !completion.is_below(**input, BOTTOM)
        };
        let starts = |generalizer: &mut Generalizer<'_>, inputs: &[ConceptId]| -> Result<Vec<_>> {
            let mut inputs: Vec<ConceptId> =
                inputs.iter().filter(is_satisfiable).copied().collect();
            inputs.sort_by(|&a, &b| generalizer.ontology.terms.compare(a, b));
            inputs.into_iter().map(|input| generalizer.start(input)).collect()
        };
        let all = starts(&mut generalizer, &questions.concat())?;
        let (mut has_failed, mut depths, is_single) =
            (generalizer.prepare(&all).is_err(), Depths::default(), questions.len() == 1);
        let mut findings = Vec::new();
        for inputs in questions {
            if generalizer.begin(has_failed)? {
                depths.clear();
            }
            let mut finding = Finding::new(inputs, Outcome::Concept(BOTTOM));
            let product = starts(&mut generalizer, &finding.inputs).and_then(|starts| {
                (!starts.is_empty())
                    .then(|| generalizer.product(&starts, options.depth))
                    .transpose()
            });
            has_failed = product.is_err();
            match product {
                Err(error) => finding.outcome = Outcome::Refused(error),
                Ok(None) if options.exists_only => finding.outcome = Outcome::Exists(Some(0)),
                Ok(None) => {}
                Ok(Some(node)) => {
                    finding.outcome = match generalizer.depth(node, &mut depths) {
                        Some(depth) if options.exists_only => Outcome::Exists(Some(depth)),
                        Some(_) => Outcome::Concept(generalizer.concept(node)),
                        None => Outcome::Cycle {
                            is_sure: !has_gaps && !generalizer.is_unsure(node, &mut depths),
                        },
                    };
                    finding.nearest = generalizer.nearest_classes(node);
                    finding.sketch = is_single.then(|| generalizer.sketch(node, &mut depths));
                }
            }
            finding.is_exact = options.depth.is_none().then_some(true);
            findings.push(finding);
        }
        generalizer.exhibit();
        Ok(findings)
    }

    /// A judge with the budget of so many questions.
    fn judge<'a>(self, work: &'a mut Work<'_>, questions: usize) -> Result<CompletionJudge<'a>> {
        CompletionJudge::new(
            work.ontology,
            work.runner,
            work.completion,
            self.budget.saturating_mul(questions),
        )
    }

    /// Makes the concepts irredundant, and cuts down those that are larger than is wanted.
    fn polish(self, work: &mut Work<'_>, findings: &mut [Finding]) -> Result<()> {
        let mut rest =
            findings.iter_mut().filter_map(|it| Some((it.outcome.concept()?, it))).peekable();
        while rest.peek().is_some() {
            let (mut raw, mut group, mut parts) = (Vec::new(), Vec::new(), 0);
            while let Some((concept, finding)) = rest.next_if(|_| parts < PARTS_AT_ONCE) {
                parts += work.ontology.terms.closure([concept]).len();
                raw.push(concept);
                group.push(finding);
            }
            let mut judge = self.judge(work, raw.len())?;
            let mut results = simplify(&mut judge, &raw)?;
            if let Some(most) = self.options.size {
                let mut cut = Vec::new();
                for (&(concept, _), finding) in results.iter().zip(&mut group) {
                    let size = judge.ontology().terms.measure(concept).size;
                    finding.abridged_from = (size > most.get() as u128).then_some(size);
                    cut.extend(
                        finding.abridged_from.map(|_| judge.graph.abridge(concept, most.get())),
                    );
                }
                let abridged =
                    results.iter_mut().zip(&group).filter(|it| it.1.abridged_from.is_some());
                abridged
                    .zip(simplify(&mut judge, &cut)?)
                    .for_each(|((result, _), cut)| *result = cut);
            }
            for (finding, (concept, is_irredundant)) in group.into_iter().zip(results) {
                (finding.outcome, finding.is_irredundant) =
                    (Outcome::Concept(concept), is_irredundant && judge.is_thorough);
                finding.is_exact = finding.abridged_from.map_or(finding.is_exact, |_| Some(false));
            }
        }
        Ok(())
    }

    /// A bounded result is exact if the exact one exists and is above it.
    fn check_exactness(self, work: &mut Work<'_>, findings: &mut [Finding]) -> Result<()> {
        let is_open = |it: &&mut Finding| it.is_exact.is_none() && it.outcome.concept().is_some();
        let open: Vec<&mut Finding> = findings.iter_mut().filter(is_open).collect();
        if open.is_empty() {
            return Ok(());
        }
        let questions = open.iter().map(|it| it.inputs.clone()).collect();
        // This is only a remark on the answer, so it gets a part of the budget.
        let (options, budget) = (Generalizing { depth: None, ..self.options }, self.budget / 4);
        let exact = Self { options, budget, ..self }.find(work, questions)?;
        let (mut compared, mut pairs) = (Vec::new(), Vec::new());
        for (finding, exact) in open.into_iter().zip(exact) {
            match (finding.outcome.concept(), exact.outcome) {
                (Some(bounded), Outcome::Concept(exact)) => {
                    pairs.push((bounded, exact));
                    compared.push(finding);
                }
                (_, Outcome::Cycle { is_sure: true }) => finding.is_exact = Some(false),
                _ => {}
            }
        }
        let mut judge = self.judge(work, pairs.len())?;
        let holds = judge.are_below(&pairs)?;
        compared.into_iter().zip(holds).for_each(|(finding, holds)| {
            finding.is_exact = (holds || judge.is_thorough).then_some(holds)
        });
        Ok(())
    }
}
