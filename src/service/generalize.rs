//! Least common subsumers, most specific concepts and approximations.

use std::path::Path;

use serde::Serialize;

use super::completeness::Completeness;
use super::finding::{Definitions, Finding, check_printable, size_text};
use super::reasoner::Reasoner;
use super::terms::{ClassExpression, Entity, Purpose};
use super::vocabulary::NameLimits;
use crate::base::{Error, ErrorKind, Input, Result, plural, shortened};
use crate::calculus::{Logic, Verdict};
use crate::route::{Consulted, Need, Request, Router};
use crate::syntax::{Concept, ConceptId, Kind, Ontology};
use crate::task::generalize::{Definer, Found, Generalizing, Outcome, approximate, generalize};

/// A least common subsumer, a most specific concept or an approximation, or the reason why there
/// is none. Its verdict says whether it exists.
///
/// ```
/// use subsumer::{Generalizing, Ontology, Reasoner};
///
/// let mut reasoner = Reasoner::new(Ontology::default());
/// let lcs = reasoner.lcs(&["r some (A and B)", "r some (A and C)"], Generalizing::default())?;
/// assert_eq!(lcs.finding.concept, Some("r some A".parse()?));
/// assert_eq!(lcs.finding.depth, Some(1));
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Generalization {
    /// What was found.
    #[serde(flatten)]
    pub finding: Finding,
    /// The class that the concept defines in a format for ontologies. By default it is `Result`.
    #[serde(skip)]
    pub class: Entity,
    /// The concept in functional syntax, with full IRIs.
    pub functional: Option<String>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// The answers to many such questions.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Generalizations {
    /// Yes if all the concepts exist, no if some does not, and otherwise unknown.
    pub answer: Verdict,
    /// The logic that was used.
    pub logic: Logic,
    /// One for each question, in their order.
    #[serde(rename = "results")]
    pub findings: Vec<Finding>,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// Whether the concepts are written as definitions.
    #[serde(skip)]
    pub(crate) is_shared: bool,
}

type AllFound = Result<Consulted<Vec<Found>>>;

impl Reasoner {
    /// The least common subsumer of concepts.
    pub fn lcs(
        &mut self,
        concepts: &[impl AsRef<str>],
        options: Generalizing,
    ) -> Result<Generalization> {
        self.find_one(options, |router, ontology, limits| {
            let inputs = concepts
                .iter()
                .map(|it| parse_input(ontology, it.as_ref()))
                .collect::<Result<_>>()?;
            lcs(router, ontology, &[inputs], options, limits)
        })
    }

    /// The same as [`Self::lcs`], for typed concepts.
    pub fn lcs_of(
        &mut self,
        concepts: &[ClassExpression],
        options: Generalizing,
    ) -> Result<Generalization> {
        self.find_one(options, |router, ontology, limits| {
            let inputs = concepts
                .iter()
                .map(|it| it.copy_to(ontology, Purpose::Question))
                .collect::<Result<_>>()?;
            lcs(router, ontology, &[inputs], options, limits)
        })
    }

    /// The least common subsumer for each line of a file, which has concepts with tabs between them.
    pub fn lcs_batch(
        &mut self,
        path: impl AsRef<Path>,
        options: Generalizing,
    ) -> Result<Generalizations> {
        self.find(options, |router, ontology, limits| {
            let questions = read_batch(path.as_ref(), ontology)?;
            lcs(router, ontology, &questions, options, limits)
        })
    }

    /// The most specific concept that has all these individuals as instances.
    pub fn msc(
        &mut self,
        individuals: &[impl AsRef<str>],
        options: Generalizing,
    ) -> Result<Generalization> {
        self.find_one(options, |router, ontology, limits| {
            let inputs = individuals
                .iter()
                .map(|it| ontology.parse_individual(it.as_ref()))
                .collect::<Result<_>>()?;
            msc(router, ontology, &[inputs], options, limits)
        })
    }

    /// The same as [`Self::msc`], for typed individuals.
    pub fn msc_of(
        &mut self,
        individuals: &[Entity],
        options: Generalizing,
    ) -> Result<Generalization> {
        self.find_one(options, |router, ontology, limits| {
            let inputs = individuals
                .iter()
                .map(|it| it.asked_individual(ontology))
                .collect::<Result<_>>()?;
            msc(router, ontology, &[inputs], options, limits)
        })
    }

    /// The most specific concept of each named individual.
    pub fn msc_all(&mut self, options: Generalizing) -> Result<Generalizations> {
        self.find(options, |router, ontology, limits| {
            let mut questions: Vec<Vec<ConceptId>> =
                ontology.named_individuals().map(|it| vec![it]).collect();
            questions.sort_by_key(|question| ontology.terms.iri(question[0]));
            if questions.is_empty() {
                return Err(Error::invalid("the ontology has no named individuals"));
            }
            msc(router, ontology, &questions, options, limits)
        })
    }

    /// The least ALE concept above an ALC concept.
    pub fn approximate(&mut self, concept: &str, options: Generalizing) -> Result<Generalization> {
        self.find_one(options, |router, ontology, _| {
            let concept = ontology.parse_concept(concept)?;
            approximate(router, ontology, concept, options)
        })
    }

    /// The same as [`Self::approximate`], for a typed concept.
    pub fn approximate_expression(
        &mut self,
        concept: &ClassExpression,
        options: Generalizing,
    ) -> Result<Generalization> {
        self.find_one(options, |router, ontology, _| {
            let concept = concept.copy_to(ontology, Purpose::Question)?;
            approximate(router, ontology, concept, options)
        })
    }

    /// For a single question, a refusal or a concept that cannot be printed is an error.
    fn find_one(
        &mut self,
        options: Generalizing,
        question: impl FnOnce(&mut Router, &mut Ontology, &NameLimits) -> AllFound,
    ) -> Result<Generalization> {
        let mut all = self.find(options, |router, ontology, limits| {
            let consulted = question(router, ontology, limits)?;
            match &consulted.value[0].outcome {
                Outcome::Refused(error) => return Err(error.clone()),
                Outcome::Concept(concept) if !options.shared => {
                    check_printable(ontology, *concept)?
                }
                _ => {}
            }
            Ok(consulted)
        })?;
        let finding = all.findings.remove(0);
        let functional = finding.concept.as_ref().and_then(ClassExpression::functional);
        Ok(Generalization {
            finding,
            class: Entity::class("Result"),
            functional,
            logic: all.logic,
            completeness: all.completeness,
        })
    }

    fn find(
        &mut self,
        options: Generalizing,
        question: impl FnOnce(&mut Router, &mut Ontology, &NameLimits) -> AllFound,
    ) -> Result<Generalizations> {
        let limits = self.name_limits.clone();
        let answered = self.ask(|router, ontology| {
            let consulted = question(router, ontology, &limits)?;
            Ok(consulted.map(|found| with_definitions(ontology, found, options)))
        })?;
        let mut findings = Vec::new();
        for (found, definitions) in answered.value {
            if found.outcome.concept().is_some() && !found.is_irredundant {
                self.remark("testing each conjunct of a result would take too long, so a redundant one may remain");
            }
            if found.outcome.concept().is_some() && found.may_lack_parts {
                self.remark("a result may not be the least: too many paths lead to one class, so only some were followed back");
            }
            findings.push(Finding::new(&answered.ontology, found, definitions));
        }
        self.remark_on_abridged(&findings);
        Ok(Generalizations {
            answer: findings
                .iter()
                .fold(Verdict::Yes, |verdict, finding| verdict.and(finding.answer)),
            logic: answered.logic,
            findings,
            completeness: answered.completeness,
            is_shared: options.shared,
        })
    }

    fn remark_on_abridged(&mut self, findings: &[Finding]) {
        let sizes: Vec<u128> =
            findings.iter().filter_map(|finding| finding.abridged_from).collect();
        match sizes[..] {
            [] => {}
            [size] if findings.len() == 1 => {
                self.remark(format!("the concept is cut down from size {}, so it is not the least", size_text(size)));
            }
            _ => self.remark(format!(
                "the size bound has cut down {}; such a result is a common subsumer, but not the least",
                plural(sizes.len(), "concept")
            )),
        }
    }
}

const MSC_HINT: &str = "the lcs is for concepts; the msc says what individuals have in common";

fn parse_input(ontology: &mut Ontology, text: &str) -> Result<ConceptId> {
    ontology.parse_concept(text).map_err(|error| {
        let is_individual = error.kind() == ErrorKind::UnknownName
            && ontology.known_name(text, &[Kind::Individual]).is_ok();
        if is_individual { error.hint(MSC_HINT) } else { error }
    })
}

fn lcs(
    router: &mut Router,
    ontology: &mut Ontology,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
    limits: &NameLimits,
) -> AllFound {
    for &input in questions.iter().flatten() {
        if let Concept::Class(name) = ontology.terms[input]
            && ontology.terms.is(name, Kind::Individual)
            && !ontology.classes.contains(&input)
        {
            let message =
                format!("`{}` is an individual, and not a class", shortened(&ontology.terms[name]));
            return Err(Error::new(message).of_kind(ErrorKind::UnknownName).hint(MSC_HINT));
        }
    }
    let request = Request::new("the lcs", Need::Lcs(options.shape()), &questions.concat());
    let vocabulary = limits.resolve(ontology)?;
    generalize(router, ontology, &request, questions, options, vocabulary)
}

fn msc(
    router: &mut Router,
    ontology: &mut Ontology,
    questions: &[Vec<ConceptId>],
    options: Generalizing,
    limits: &NameLimits,
) -> AllFound {
    let request = Request::new("the msc", Need::Msc(options.shape()), &questions.concat());
    let vocabulary = limits.resolve(ontology)?;
    generalize(router, ontology, &request, questions, options, vocabulary)
}

/// Names the repeated parts of each concept, if that is wanted.
fn with_definitions(
    ontology: &mut Ontology,
    all: Vec<Found>,
    options: Generalizing,
) -> Vec<(Found, Definitions)> {
    let mut definer = Definer::default();
    let mut defined = Vec::new();
    for (number, found) in (1..).zip(all) {
        let mut definitions = Definitions::default();
        if let Some(concept) = found.outcome.concept()
            && options.shared
        {
            definitions.plain = Some(definer.definitions(ontology, concept, ""));
            definitions.numbered = definer.definitions(ontology, concept, &format!("_{number}"));
        }
        defined.push((found, definitions));
    }
    defined
}

/// The concepts of each line that is neither blank nor a comment.
fn read_batch(path: &Path, ontology: &mut Ontology) -> Result<Vec<Vec<ConceptId>>> {
    let mut input = Input::open(path)?;
    let file = input.name.clone();
    let malformed = |cause: &str| Error::new(cause).of_kind(ErrorKind::Syntax);
    let mut questions = Vec::new();
    input.for_each_line(|number, line| {
        let concepts: Vec<&str> =
            line.split('\t').map(str::trim).filter(|it| !it.is_empty()).collect();
        let parsed = match concepts[..] {
            [] => return Ok(()),
            [first, ..] if first.starts_with('#') => return Ok(()),
            [_] => Err(malformed("a question needs two or more concepts, with tabs between them")),
            _ => concepts.iter().map(|concept| ontology.parse_concept(concept)).collect(),
        };
        questions.push(parsed.map_err(|error| error.on_line(&file, number))?);
        Ok(())
    })?;
    if questions.is_empty() {
        return Err(malformed("it has no questions").in_file(&file));
    }
    Ok(questions)
}

impl Generalization {
    /// The concept in Manchester syntax, if it exists, was built, and is not too large to print.
    pub fn concept(&self) -> Option<String> {
        self.finding.concept.as_ref().map(ToString::to_string)
    }
}

impl Generalizations {
    /// Each question's verdict and concept, in Manchester syntax, if that was built and is not too large.
    #[deprecated(note = "the field `findings` has the concepts themselves")]
    pub fn results(&self) -> impl Iterator<Item = (Verdict, Option<String>)> {
        self.findings.iter().map(|it| (it.answer, it.concept.as_ref().map(ToString::to_string)))
    }
}
