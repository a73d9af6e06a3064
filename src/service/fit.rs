//! Concepts that fit positive and negative examples.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::completeness::Completeness;
use super::reasoner::Reasoner;
use super::terms::{ClassExpression, Entity};
use crate::base::{Error, Input, Result, shortened};
use crate::calculus::{Logic, Verdict};
use crate::syntax::{ConceptId, Ontology};
use crate::task::generalize::{Examples, Fitting, Scored, fit};

/// The concepts that best tell positive examples from negative ones. Its verdict is yes if the
/// first gets them all right.
///
/// ```
/// use subsumer::{Fitting, Loader, Reasoner};
///
/// let text = "Cat SubClassOf Pet\nDog SubClassOf Pet\nann Type owns some Cat\nbo Type owns some Dog\ncy Type owns some Car";
/// let mut reasoner = Reasoner::new(Loader::new().parse("pets.kb", text)?);
/// let fit = reasoner.fit(&["ann", "bo"], &["cy"], Fitting::default())?;
/// assert_eq!(fit.results[0].concept.to_string(), "owns some Pet");
/// assert!(fit.proved_best);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// Whether the first concept gets every example right.
    pub answer: Verdict,
    /// Whether any concept within the bounds does.
    pub exists: Verdict,
    /// Whether it is certain that no concept within the bounds gets more right than the first, and
    /// no smaller one as many.
    pub proved_best: bool,
    /// Whether the search could see all that follows from the ontology. If not, nothing is proved
    /// however high the budget.
    pub model_complete: bool,
    /// How many examples there are.
    pub examples: usize,
    /// One or more concepts. The best comes first.
    pub results: Vec<FittingConcept>,
    /// How well the method does on examples that it has not seen, if that was asked for.
    pub cross_validation: Option<CrossValidation>,
    /// The logic in which the examples were counted.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// A concept, and how it does on the examples.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FittingConcept {
    /// The concept.
    pub concept: ClassExpression,
    /// How many classes, properties, datatypes and literals it has.
    pub size: usize,
    /// How many examples it gets right.
    pub correct: usize,
    /// The positive examples that it does not cover.
    pub false_negatives: Vec<Entity>,
    /// The negative examples that it covers.
    pub false_positives: Vec<Entity>,
}

/// The outcome of learning a concept without each part of the examples, and testing it on that part.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct CrossValidation {
    /// The number of parts.
    pub folds: usize,
    /// The seed by which the examples were dealt into them.
    pub seed: u64,
    /// How many examples were got right.
    pub correct: usize,
}

/// The examples so far, each with whether it is positive.
#[derive(Default)]
struct Collector(IndexMap<ConceptId, bool>);

impl Reasoner {
    /// Finds the smallest concept that covers the positive examples and no negative one, or else the
    /// one that gets most of them right. Each example names an individual or a class.
    pub fn fit(
        &mut self,
        positive: &[impl AsRef<str>],
        negative: &[impl AsRef<str>],
        options: Fitting,
    ) -> Result<Fit> {
        self.fit_with(options, |ontology, collector| {
            positive.iter().try_for_each(|it| collector.add(ontology, it.as_ref(), true))?;
            negative.iter().try_for_each(|it| collector.add(ontology, it.as_ref(), false))
        })
    }

    /// The same as [`Self::fit`], for files with one example a line.
    pub fn fit_files(
        &mut self,
        positive: impl AsRef<Path>,
        negative: impl AsRef<Path>,
        options: Fitting,
    ) -> Result<Fit> {
        self.fit_with(options, |ontology, collector| {
            collector.read(ontology, positive.as_ref(), true)?;
            collector.read(ontology, negative.as_ref(), false)
        })
    }

    fn fit_with(
        &mut self,
        options: Fitting,
        collect: impl FnOnce(&mut Ontology, &mut Collector) -> Result<()>,
    ) -> Result<Fit> {
        let limits = self.name_limits.clone();
        let mut collector = Collector::default();
        let answered = self.ask(|router, ontology| {
            collect(ontology, &mut collector)?;
            let vocabulary = limits.resolve(ontology)?;
            fit(router, ontology, &collector.examples()?, options, vocabulary)
        })?;
        let fitted = answered.value;
        let examples = collector.0.len();
        let validation = |(folds, correct)| CrossValidation { folds, seed: options.seed, correct };
        Ok(Fit {
            answer: Verdict::from_bool(fitted.exists == Verdict::Yes),
            exists: fitted.exists,
            proved_best: fitted.is_proved,
            model_complete: fitted.is_model_whole,
            examples,
            results: fitted
                .results
                .into_iter()
                .map(|it| FittingConcept::new(&answered.ontology, it, examples))
                .collect(),
            cross_validation: options.folds.zip(fitted.held_out_correct).map(validation),
            logic: answered.logic,
            completeness: answered.completeness,
        })
    }
}

impl FittingConcept {
    fn new(ontology: &Arc<Ontology>, scored: Scored, examples: usize) -> Self {
        Self {
            concept: ClassExpression::of(ontology, scored.concept),
            size: scored.size,
            correct: examples - scored.wrong.count(),
            false_negatives: Entity::all(ontology, scored.wrong.positive),
            false_positives: Entity::all(ontology, scored.wrong.negative),
        }
    }
}

impl Collector {
    fn add(&mut self, ontology: &mut Ontology, text: &str, is_positive: bool) -> Result<()> {
        let example = ontology.known_term(text)?;
        if *self.0.entry(example).or_insert(is_positive) != is_positive {
            return Err(Error::invalid(format!(
                "`{}` is both a positive and a negative example",
                shortened(text)
            )));
        }
        Ok(())
    }

    /// Adds each line that is neither blank nor a comment.
    fn read(&mut self, ontology: &mut Ontology, path: &Path, is_positive: bool) -> Result<()> {
        let mut input = Input::open(path)?;
        let file = input.name.clone();
        input.for_each_line(|number, line| match line.trim() {
            text if text.is_empty() || text.starts_with('#') => Ok(()),
            text => {
                self.add(ontology, text, is_positive).map_err(|error| error.on_line(&file, number))
            }
        })?;
        self.examples().map(drop).map_err(|error| error.in_file(&file))
    }

    fn examples(&self) -> Result<Examples> {
        let of_kind =
            |kind: bool| self.0.iter().filter(|it| *it.1 == kind).map(|it| *it.0).collect();
        let examples = Examples { positive: of_kind(true), negative: of_kind(false) };
        if examples.positive.is_empty() {
            Err(Error::invalid("there is no positive example"))
        } else {
            Ok(examples)
        }
    }
}
