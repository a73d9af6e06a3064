//! Explanations for people who do not read rules: which of their own axioms are responsible.

use std::sync::Arc;

use serde::Serialize;

use super::completeness::Completeness;
use super::entails::{UNDECIDED, decide};
use super::reasoner::{Answered, Reasoner};
use super::root_causes::RootCauses;
use super::terms::{Axiom, ClassExpression, Entity, Purpose, as_iri, as_iris};
use super::why_not::{Gap, Suggestion, spelled_out};
use crate::base::ErrorKind;
use crate::base::{Location, Result};
use crate::calculus;
use crate::calculus::{Calculus, Logic, Verdict};
use crate::route::{Chosen, Consulted, Need, Request, Router};
use crate::syntax::{self, BOTTOM, ConceptId, Kind, Name, Ontology, TOP};
use crate::task::mend::{WhyNot, why_not};
use crate::task::{PropertyGoals, alternatives};

/// Minimal sets of axioms behind entailments.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let ontology = Loader::new().parse("a.kb", "A SubClassOf B\nD SubClassOf C\nB SubClassOf C")?;
/// let explanation = Reasoner::new(ontology).explain("A SubClassOf C")?;
/// let sources = &explanation.explanations[0].axioms;
/// assert_eq!(sources[1].axiom.to_string(), "B SubClassOf C");
/// assert_eq!(sources[1].location.line, Some(3));
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// Yes if there was something to explain.
    pub answer: Verdict,
    /// For each entailment that is explained, up to [`Settings::justifications`](crate::Settings).
    pub explanations: Vec<Justification>,
    /// The unsatisfiable classes that are root causes, and the unsatisfiable properties, that lie beyond the limit.
    #[serde(serialize_with = "as_iris")]
    pub unexplained: Vec<Entity>,
    /// The classes that are unsatisfiable because another is.
    pub derived: Vec<DependentClass>,
    /// For an axiom that was not derived: what its subject has of what it needs, and what it lacks.
    pub gaps: Vec<Gap>,
    /// Assertions about an instance of that subject, with the successors that come nearest to what it
    /// lacks. If the answer is no, the ontology has a model in which they all hold.
    pub counterexample: Vec<Axiom>,
    /// Up to five additions that would make the axiom follow. The likeliest comes first.
    pub suggestions: Vec<Suggestion>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// For an axiom that was not derived: a subclass and a superclass whose subsumption it needs,
    /// if that can be said with the ontology's names.
    #[serde(skip)]
    pub missing: Option<(ClassExpression, ClassExpression)>,
    #[serde(skip)]
    pub(crate) subject: Subject,
}

/// What was to be explained.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Axiom,
    UnsatisfiableClasses,
}

/// An entailment, with axioms that entail it and of which none can be left out.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Justification {
    /// The entailment.
    pub axiom: Axiom,
    /// The responsible axioms, in the order of the files.
    pub axioms: Vec<SourceAxiom>,
    /// A proof from those axioms. Each step comes after the steps that it uses.
    pub steps: Vec<ProofStep>,
}

/// An axiom of the ontology, and where it was read.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SourceAxiom {
    /// The axiom.
    pub axiom: Axiom,
    /// Its file and line.
    #[serde(flatten)]
    pub location: Location,
    /// Its index among the ontology's axioms.
    #[serde(skip)]
    pub(crate) index: usize,
}

/// One step of a [`Justification`].
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ProofStep {
    /// What the step shows.
    pub conclusion: Axiom,
    /// The name of the rule that it applies.
    pub rule: String,
    /// That rule as it is written, if a rule file has it.
    #[serde(skip)]
    pub(crate) written: Option<String>,
    /// The indexes of the justification's axioms that it uses.
    pub axioms: Vec<usize>,
    /// The indexes of the earlier steps that it uses.
    pub steps: Vec<usize>,
}

/// A class that is unsatisfiable because another is.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct DependentClass {
    /// The class.
    #[serde(serialize_with = "as_iri")]
    pub class: Entity,
    /// A root cause that it depends on.
    #[serde(serialize_with = "as_iri")]
    pub cause: Entity,
}

/// An explanation in the terms of the question's overlay.
#[derive(Default)]
struct Explained {
    /// `None` if it only depends on whether there are justifications and omissions.
    verdict: Option<Verdict>,
    justified: Vec<(syntax::Axiom, calculus::Justification)>,
    unexplained: Vec<ConceptId>,
    unexplained_properties: Vec<Name>,
    derived: Vec<(ConceptId, ConceptId)>,
    missing: Option<(ConceptId, ConceptId)>,
    why_not: WhyNot,
}

impl Reasoner {
    /// Finds a minimal set of the ontology's axioms that entails an axiom. If there is none, it says what
    /// is lacking, and suggests additions.
    pub fn explain(&mut self, axiom: &str) -> Result<Explanation> {
        self.explain_with(|ontology| ontology.parse_axiom(axiom))
    }

    /// The same as [`Self::explain`], for a typed axiom.
    pub fn explain_axiom(&mut self, axiom: &Axiom) -> Result<Explanation> {
        self.explain_with(|ontology| axiom.copy_to(ontology, Purpose::Question))
    }

    /// Explains an inconsistency, or else up to `limit` unsatisfiable properties and classes that are
    /// not so merely because another class is.
    ///
    /// Once the rules have found one, only a short search looks for others.
    pub fn explain_unsatisfiable(&mut self, limit: usize) -> Result<Explanation> {
        self.looking_for_faults(|reasoner| reasoner.explain_faults(limit))
    }

    fn explain_faults(&mut self, limit: usize) -> Result<Explanation> {
        let most = self.justifications;
        let answered = self.ask(|router, ontology| {
            let properties = PropertyGoals::new(ontology);
            let request = Request::new("the explanation", Need::Survey, &[]);
            let consulted = router.consult(ontology, &request, |calculus| {
                unsatisfiable(calculus, &properties, limit)
            })?;
            with_alternatives(consulted, router, ontology, most)
        })?;
        Ok(Explanation::new(answered, Subject::UnsatisfiableClasses))
    }

    fn explain_with(
        &mut self,
        read: impl FnOnce(&mut Ontology) -> Result<syntax::Axiom>,
    ) -> Result<Explanation> {
        let most = self.justifications;
        let mut answered = self.ask(|router, ontology| {
            let axioms = [read(ontology)?];
            let users_names = ontology.terms.name_count();
            let request = Request::about_axioms(ontology, Need::Explanation, &axioms);
            let mut consulted = router.consult(ontology, &request, |calculus| {
                let ruling = decide(&mut **calculus, &axioms)?.remove(0);
                let mut explained =
                    Explained { verdict: Some(ruling.verdict), ..Explained::default() };
                if ruling.verdict == Verdict::Yes {
                    explained.justified = justify(&mut **calculus, axioms.to_vec())?;
                }
                // An axiom about properties is decided with the help of new names.
                let terms = &calculus.ontology().terms;
                explained.missing = ruling.failed.filter(|&(sub, sup)| {
                    let mut names =
                        terms.closure([sub, sup]).into_iter().filter_map(|it| terms.name_of(it));
                    names.all(|name| (name.0 as usize) < users_names)
                });
                Ok(explained)
            })?;
            if consulted.value.verdict != Some(Verdict::Yes) {
                // The verdict stands even if this passes a limit.
                match why_not(router, ontology, &axioms[0]) {
                    Ok(found) => consulted.value.why_not = found,
                    Err(error) if error.kind() == ErrorKind::Rules => return Err(error),
                    Err(error) => {
                        ontology.warn(format!("no additions are suggested: {}", error.message()))
                    }
                }
            }
            with_alternatives(consulted, router, ontology, most)
        })?;
        if answered.value.verdict == Some(Verdict::Unknown) {
            answered.completeness = self.doubt(UNDECIDED);
        }
        Ok(Explanation::new(answered, Subject::Axiom))
    }
}

/// The axioms must be entailed.
fn justify(
    calculus: &mut dyn Calculus,
    axioms: Vec<syntax::Axiom>,
) -> Result<Vec<(syntax::Axiom, calculus::Justification)>> {
    if axioms.is_empty() {
        return Ok(Vec::new());
    }
    let justifications = calculus.justify(&axioms)?;
    Ok(axioms.into_iter().zip(justifications).collect())
}

/// Adds justifications until each entailment has `most` of them, or has no more.
fn with_alternatives(
    mut consulted: Consulted<Explained>,
    router: &Router,
    ontology: &mut Ontology,
    most: usize,
) -> Result<Consulted<Explained>> {
    for (axiom, first) in std::mem::take(&mut consulted.value.justified) {
        let all = alternatives(router, ontology, &axiom, first, most)?;
        consulted.value.justified.extend(all.into_iter().map(|found| (axiom.clone(), found)));
    }
    Ok(consulted)
}

fn unsatisfiable(
    calculus: &mut Chosen<'_>,
    properties: &PropertyGoals,
    limit: usize,
) -> Result<Explained> {
    let mut classes = calculus.ontology().classes.to_vec();
    // The logics of terminologies have no axioms that could make a property unsatisfiable.
    let has_links = matches!(calculus, Chosen::El(_) | Chosen::Horn(_));
    let linked: &[ConceptId] = if has_links { &properties.concepts } else { &[] };
    calculus.derive(&[&classes, linked].concat(), &[])?;
    let mut empty_properties = Vec::new();
    let mut explained = Explained::default();
    let mut roots = vec![TOP];
    if !calculus.subsumers().is_inconsistent() {
        let is_empty = |&index: &usize| calculus.subsumers().is_below(linked[index], BOTTOM);
        empty_properties.extend((0..linked.len()).filter(is_empty));
        classes.retain(|&class| calculus.subsumers().is_below(class, BOTTOM));
        classes.sort_by_key(|&class| calculus.ontology().terms.iri(class));
        let causes = RootCauses::new(&calculus.dependencies(&classes));
        roots = causes.roots.iter().map(|&root| classes[root]).collect();
        explained.derived =
            causes.effects.iter().map(|&(class, cause)| (classes[class], classes[cause])).collect();
    }
    explained.unexplained = roots.split_off(roots.len().min(limit.max(1)));
    let room = limit.max(1) - roots.len();
    let beyond = empty_properties.split_off(empty_properties.len().min(room));
    explained.unexplained_properties = beyond.iter().map(|&it| properties.names[it]).collect();
    let terms = &calculus.ontology().terms;
    let mut axioms: Vec<_> = roots.iter().map(|&it| syntax::Axiom::SubClass(it, BOTTOM)).collect();
    axioms.extend(empty_properties.iter().map(|&index| properties.emptiness(terms, index)));
    explained.justified = justify(&mut **calculus, axioms)?;
    Ok(explained)
}

impl SourceAxiom {
    pub(super) fn all(ontology: &Arc<Ontology>, indexes: &[usize]) -> Vec<Self> {
        let source = |&index: &usize| {
            let stated = &ontology.axioms[index];
            Self {
                axiom: Axiom::of(ontology, stated.axiom.clone()),
                location: ontology.location(stated.origin),
                index,
            }
        };
        indexes.iter().map(source).collect()
    }
}

impl Justification {
    pub(super) fn new(
        ontology: &Arc<Ontology>,
        axiom: syntax::Axiom,
        found: calculus::Justification,
    ) -> Self {
        let steps = found.steps.into_iter().map(|step| ProofStep {
            conclusion: Axiom::of(ontology, step.conclusion),
            rule: step.rule,
            written: step.written,
            axioms: step.axioms,
            steps: step.steps,
        });
        Self {
            axiom: Axiom::of(ontology, axiom),
            axioms: SourceAxiom::all(ontology, &found.axioms),
            steps: steps.collect(),
        }
    }
}

impl Explanation {
    /// For each thing explained, the responsible axioms in Manchester syntax.
    #[deprecated(note = "the field `explanations` has the axioms themselves")]
    pub fn justifications(&self) -> Vec<Vec<String>> {
        let texts =
            |it: &Justification| it.axioms.iter().map(|source| source.axiom.to_string()).collect();
        self.explanations.iter().map(texts).collect()
    }

    fn new(answered: Answered<Explained>, subject: Subject) -> Self {
        let Answered { value: explained, logic, ontology, completeness } = answered;
        let is_found = !explained.justified.is_empty();
        let answer =
            explained.verdict.unwrap_or(Verdict::of_derivation(is_found, !completeness.complete));

        let explanations = explained
            .justified
            .into_iter()
            .map(|(axiom, found)| Justification::new(&ontology, axiom, found));
        let derived = explained.derived.into_iter().map(|(class, cause)| DependentClass {
            class: Entity::of(&ontology, class),
            cause: Entity::of(&ontology, cause),
        });
        let mut unexplained = Entity::all(&ontology, explained.unexplained);
        let property = |name| Entity::named(&ontology, name, Kind::Property);
        unexplained.extend(explained.unexplained_properties.into_iter().map(property));
        let expression = |concept| ClassExpression::of(&ontology, concept);
        let (gaps, counterexample, suggestions) = spelled_out(&ontology, explained.why_not);
        Self {
            answer,
            gaps,
            counterexample,
            suggestions,
            explanations: explanations.collect(),
            unexplained,
            derived: derived.collect(),
            logic,
            completeness,
            missing: explained.missing.map(|(sub, sup)| (expression(sub), expression(sup))),
            subject,
        }
    }
}
