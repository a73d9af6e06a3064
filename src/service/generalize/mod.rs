//! Asks for least common subsumers and most specific concepts.

mod answer;
mod el;
mod shared;
mod sketch;

use std::num::NonZeroUsize;
use std::path::Path;

use super::described::Described;

use super::reasoner::Reasoner;
use crate::base::{Error, Input, Result, counted};

use crate::logic::{Logic, Route, Terminology};
use crate::syntax::{ConceptId, Features};
pub(super) use answer::check_printable;
use answer::{Finding, size_text};
pub use answer::{Generalization, Generalizations};
use el::Search;

/// From this size on, a concept takes more than a few lines.
const LONG: u128 = 60;

/// What is wanted of a least common subsumer or a most specific concept. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalizing {
    /// The greatest role depth. `None` asks for the exact concept, which may not exist.
    pub depth: Option<u32>,
    /// In EL and Prob-EL01: the most names and constructors. A larger concept is cut down to its
    /// most telling conjuncts, which leaves a common subsumer that is not the least.
    pub size: Option<NonZeroUsize>,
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
            Route::Terminology(logic, _) if options.size.is_some() => {
                return Err(Error::new(format!("--size does not apply in {}", logic.name())));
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
            let warning = "trying each place in a result would take too long, so a redundant conjunct may remain";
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
            work.runner.exhibit(work.completion.file(), &work.completion.db);
            let has_gaps = flaw.is_some() || !work.completion.gaps(work.ontology).is_empty();
            Ok((Search { options, budget, has_gaps }.answer(work, questions)?, flaw))
        })?;
        self.refuse_if_uncovered(reason, flaw.is_some())?;
        self.ontology_mut().warnings.extend(flaw.map(|kind| {
            format!("the answer may not be least: an input has {kind}, which is outside EL")
        }));
        self.remark_on_size(&findings, options);
        Ok(self.generalizations(findings, options, self.completion_logic()))
    }

    /// Says that results are not the least if they were cut down, and how to cut down a long one.
    fn remark_on_size(&mut self, findings: &[Finding], options: Generalizing) {
        let is_read = options.size.is_none() && !options.shared;
        let sizes = findings
            .iter()
            .filter(|_| is_read)
            .filter_map(|it| it.outcome.concept())
            .map(|it| self.ontology.terms.measure(it).size);
        let long: Vec<u128> = sizes.filter(|&size| size >= LONG).collect();
        let abridged: Vec<u128> = findings.iter().filter_map(|it| it.abridged_from).collect();
        let remark = match (&abridged[..], &long[..], findings.len()) {
            ([], [], _) => return,
            (&[size], _, 1) => format!(
                "the concept is cut down from size {}, so it is not the least",
                size_text(size)
            ),
            (_, &[size], 1) => format!(
                "the concept has size {}; --size 25 gives its most telling parts",
                size_text(size)
            ),
            ([], _, _) => format!(
                "--size 25 would cut down {} of size {LONG} or more to the most telling parts",
                counted(long.len(), "concept")
            ),
            _ => format!(
                "--size has cut down {}; such a result is a common subsumer, but not the least",
                counted(abridged.len(), "concept")
            ),
        };
        self.ontology_mut().warnings.push(remark);
    }
}
