//! Asks for least common subsumers and most specific concepts.

use std::path::Path;

use super::described::Described;
use super::generalization::{Finding, Generalization, Generalizations, Outcome};
use super::reasoner::{Reasoner, Work};
use crate::base::{Error, Input, Result};
use crate::generalize::{CompletionJudge, Depths, Generalizer, simplify};
use crate::logic::{Logic, Route, Terminology};
use crate::syntax::{BOTTOM, ConceptId, Features};

/// What is wanted of a least common subsumer or a most specific concept. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalizing {
    /// The greatest role depth. `None` asks for the exact concept, which may not exist.
    pub depth: Option<u32>,
    /// Only decide whether the concept exists, without building it.
    pub exists_only: bool,
    /// Write it as definitions that name its repeated parts, which takes polynomial space.
    pub shared: bool,
    /// Find out whether a bounded result is already the exact one.
    pub checks_exactness: bool,
}

impl Reasoner {
    /// The least common subsumer of concepts.
    pub fn lcs(
        &mut self,
        concepts: &[impl AsRef<str>],
        options: Generalizing,
    ) -> Result<Generalization> {
        let inputs = concepts
            .iter()
            .map(|it| self.ontology_mut().parse_concept(it.as_ref()))
            .collect::<Result<_>>()?;
        self.generalize(vec![inputs], options)?.into_single()
    }

    /// The least common subsumer for each line of a file, which has concepts with tabs between them.
    pub fn lcs_batch(
        &mut self,
        path: impl AsRef<Path>,
        options: Generalizing,
    ) -> Result<Generalizations> {
        let (mut input, mut questions) = (Input::open(path.as_ref())?, Vec::new());
        let file = input.name.clone();
        input.for_each_line(|number, line| {
            let concepts: Vec<&str> =
                line.split('\t').map(str::trim).filter(|it| !it.is_empty()).collect();
            match concepts[..] {
                [] => {}
                [first, ..] if first.starts_with('#') => {}
                [_] => {
                    return Err(Error::new(
                        "a question needs two or more concepts, with tabs between them",
                    )
                    .on_line(&file, number));
                }
                _ => {
                    let parsed = concepts
                        .iter()
                        .map(|it| self.ontology_mut().parse_concept(it))
                        .collect::<Result<_>>();
                    questions.push(parsed.map_err(|error| error.on_line(&file, number))?);
                }
            }
            Ok(())
        })?;
        if questions.is_empty() {
            return Err(Error::new("it has no questions").in_file(&file));
        }
        self.generalize(questions, options)
    }

    /// The most specific concept that has all these individuals as instances.
    pub fn msc(
        &mut self,
        individuals: &[impl AsRef<str>],
        options: Generalizing,
    ) -> Result<Generalization> {
        let inputs = individuals
            .iter()
            .map(|it| self.ontology_mut().parse_individual(it.as_ref()))
            .collect::<Result<_>>()?;
        self.generalize_in_el(vec![inputs], options, None)?.into_single()
    }

    /// The most specific concept of each named individual.
    pub fn msc_all(&mut self, options: Generalizing) -> Result<Generalizations> {
        let mut individuals: Vec<ConceptId> = self.ontology.named_individuals().collect();
        individuals.sort_by_key(|&it| self.ontology.terms.iri(it));
        if individuals.is_empty() {
            return Err(Error::new("the ontology has no named individuals"));
        }
        self.generalize_in_el(individuals.into_iter().map(|it| vec![it]).collect(), options, None)
    }

    fn generalize(
        &mut self,
        questions: Vec<Vec<ConceptId>>,
        options: Generalizing,
    ) -> Result<Generalizations> {
        let (logic, terminology) = match self.route(&questions.concat())? {
            Route::Completion(reason) => return self.generalize_in_el(questions, options, reason),
            Route::Eliro => {
                return Err(Error::new(
                    "the lcs is not supported in ELIRO1, which `inverse` and role conjunction need",
                ));
            }
            Route::Terminology(logic, _) if options.depth.is_some() => {
                return Err(Error::new(format!(
                    "in {} the lcs always exists, and --depth does not apply",
                    logic.name()
                )));
            }
            Route::Terminology(logic, terminology) => (logic, terminology),
        };
        let advice =
            if logic == Logic::Ale { "use --compact, which is polynomial, or " } else { "" };
        let mut described = self.described(logic, terminology, "the lcs", advice)?;
        let mut find = |inputs: Vec<ConceptId>| {
            described.budget().spent = 0;
            let result =
                if options.exists_only { Ok(None) } else { described.lcs(&inputs).map(Some) };
            Finding::built(inputs, result)
        };
        let findings = questions.into_iter().map(&mut find).collect();
        Ok(self.generalizations(findings, options, logic))
    }

    /// The least ALE concept above an ALC concept.
    pub fn approximate(&mut self, concept: &str, options: Generalizing) -> Result<Generalization> {
        let ontology = self.ontology_mut();
        let (concept, mut terminology) =
            (ontology.parse_concept(concept)?, Terminology::new(ontology)?);
        let normal = terminology.normal(ontology, concept)?;
        let alc = Features::all(&[
            Features::OR,
            Features::NOT,
            Features::ONLY,
            Features::SOME,
            Features::SOME_THING,
            Features::BOTTOM,
        ]);
        let (of_terminology, of_concept) =
            (terminology.features(&ontology.terms), Features::of(&ontology.terms, [normal]));
        if let Some((_, name)) =
            (of_terminology | of_concept).each().find(|(it, _)| !it.is_within(alc))
        {
            return Err(Error::new(format!("ALC does not have {name}")));
        }
        // The ALE reasoner must not meet a union, so a terminology with one is only read, and unfolded.
        let plain = if of_terminology.has_any(Features::OR) {
            Terminology::default()
        } else {
            terminology.clone()
        };
        let Described::Ale(mut ale) = self.described(Logic::Ale, plain, "the approximation", "")?
        else {
            unreachable!("the logic is ALE")
        };
        let result = (!options.exists_only).then(|| {
            let raw = ale.approximate(normal, &terminology)?;
            Described::Ale(ale).polish(raw)
        });
        self.generalizations(
            vec![Finding::built(vec![concept], result.transpose())],
            options,
            Logic::Ale,
        )
        .into_single()
    }

    fn generalizations(
        &mut self,
        findings: Vec<Finding>,
        options: Generalizing,
        logic: Logic,
    ) -> Generalizations {
        if findings.iter().any(|it| it.outcome.concept().is_some() && !it.is_irredundant) {
            let warning = "a result is too large to try each place in it: a conjunct that only its surroundings imply may remain";
            self.ontology_mut().warnings.push(warning.to_owned());
        }
        Generalizations { basis: self.basis(), findings, options, logic }
    }

    /// `reason` is why no logic covers the question, should EL not do so either.
    fn generalize_in_el(
        &mut self,
        questions: Vec<Vec<ConceptId>>,
        options: Generalizing,
        reason: Option<Error>,
    ) -> Result<Generalizations> {
        let (inputs, budget) = (questions.concat(), self.budget);
        if questions.iter().any(Vec::is_empty) {
            return Err(Error::new("there is nothing to generalize"));
        } else if options.depth.is_none() && self.ontology.has_probabilities(&inputs) {
            return Err(Error::new("with probabilities, only the bounded concept can be computed")
                .hint("give a role depth with --depth"));
        }
        let (findings, flaw) = self.complete(&inputs, |work| {
            let flaw = inputs.iter().fold(None, |flaw, &input| {
                flaw.or(work.completion.add_goal(&mut work.ontology.terms, input))
            });
            work.completion.want_model(work.ontology);
            work.derive(&[])?;
            work.engine.exhibit(work.completion.file(), &work.completion.db);
            let has_gaps = flaw.is_some() || !work.completion.gaps(work.ontology).is_empty();
            let mut findings = find(work, questions, options, budget, has_gaps)?;
            polish(work, &mut findings)?;
            if options.checks_exactness
                && options.depth.is_some()
                && work.completion.dialect.owl().is_some()
            {
                check_exactness(work, &mut findings, options, budget, has_gaps)?;
            }
            Ok((findings, flaw))
        })?;
        self.refuse_if_uncovered(reason, flaw.is_some())?;
        self.ontology_mut().warnings.extend(flaw.map(|kind| {
            format!("the answer may not be least: an input has {kind}, which is outside EL")
        }));
        Ok(self.generalizations(findings, options, self.completion_logic()))
    }
}

/// Answers each question, with concepts that are not yet simplified.
fn find(
    work: &mut Work<'_>,
    questions: Vec<Vec<ConceptId>>,
    options: Generalizing,
    budget: usize,
    has_gaps: bool,
) -> Result<Vec<Finding>> {
    let completion = &*work.completion;
    let mut generalizer = Generalizer::new(work.ontology, work.engine, completion, budget)?;
    let is_satisfiable =
        |input: &&ConceptId| !completion.is_inconsistent() && !completion.is_below(**input, BOTTOM);
    let starts = |generalizer: &mut Generalizer<'_>, inputs: &[ConceptId]| -> Result<Vec<_>> {
        let mut inputs: Vec<ConceptId> = inputs.iter().filter(is_satisfiable).copied().collect();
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
            (!starts.is_empty()).then(|| generalizer.product(&starts, options.depth)).transpose()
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

fn polish(work: &mut Work<'_>, findings: &mut [Finding]) -> Result<()> {
    let mut built: Vec<(ConceptId, &mut Finding)> =
        findings.iter_mut().filter_map(|it| Some((it.outcome.concept()?, it))).collect();
    let mut judge = CompletionJudge {
        ontology: work.ontology,
        engine: work.engine,
        completion: work.completion.clone(),
    };
    let raw: Vec<ConceptId> = built.iter().map(|it| it.0).collect();
    for ((_, finding), (concept, is_irredundant)) in
        built.iter_mut().zip(simplify(&mut judge, &raw)?)
    {
        (finding.outcome, finding.is_irredundant) = (Outcome::Concept(concept), is_irredundant);
    }
    Ok(())
}

/// A bounded result is exact if the exact one exists and is above it.
fn check_exactness(
    work: &mut Work<'_>,
    findings: &mut [Finding],
    options: Generalizing,
    budget: usize,
    has_gaps: bool,
) -> Result<()> {
    let questions = findings.iter().map(|it| it.inputs.clone()).collect();
    let exact = find(
        work,
        questions,
        Generalizing { depth: None, exists_only: false, ..options },
        budget,
        has_gaps,
    )?;
    let mut completion = work.completion.clone();
    for (bounded, exact) in findings
        .iter()
        .zip(&exact)
        .filter_map(|(a, b)| a.outcome.concept().zip(b.outcome.concept()))
    {
        completion.add_goal(&mut work.ontology.terms, bounded);
        completion.add_pattern(&mut work.ontology.terms, exact);
    }
    completion.run(work.ontology, work.engine)?;
    for (finding, exact) in findings.iter_mut().zip(exact) {
        finding.is_exact = match (finding.outcome.concept(), exact.outcome) {
            (Some(bounded), Outcome::Concept(exact)) => Some(completion.is_below(bounded, exact)),
            (_, Outcome::Cycle { is_sure: true }) => Some(false),
            _ => None,
        };
    }
    Ok(())
}
