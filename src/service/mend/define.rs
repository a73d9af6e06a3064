//! Proposed definitions of a class.

use serde::Serialize;

use crate::base::{Error, Result};
use crate::calculus::Logic;
use crate::service::completeness::Completeness;
use crate::service::reasoner::Reasoner;
use crate::service::terms::{Axiom, ClassExpression, Entity};
use crate::syntax::{self, Concept};
use crate::task::likeness::define;

/// Definitions that take in some examples and keep their siblings out. Its verdict is no if there is none.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let text = "Lion SubClassOf Animal and eats some Meat and livesIn some Land
///     Shark SubClassOf Animal and eats some Meat
///     Cow SubClassOf Animal and livesIn some Land";
/// let found = Reasoner::new(Loader::new().parse("a.kb", text)?).define("Carnivore", &["Lion", "Shark"], 1)?;
/// assert_eq!(found.suggestions[0].concept, "Animal and eats some Meat".parse()?);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Proposals {
    /// The class that is to be defined.
    pub class: Entity,
    /// The classes and the individuals that each definition takes in.
    pub examples: Vec<Entity>,
    /// The best comes first. None makes a class unsatisfiable.
    pub suggestions: Vec<Proposal>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// One definition: a genus with a few differentiae.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Proposal {
    /// What the class would be equivalent to.
    pub concept: ClassExpression,
    /// The same in functional syntax, with full IRIs.
    pub functional: Option<String>,
    /// The axiom that says so.
    pub axiom: Axiom,
    /// The highest classes and the individuals that would newly fall under the class.
    pub newcomers: Vec<Entity>,
    /// How many there are, with all those below them.
    pub newcomer_count: usize,
}

impl Reasoner {
    /// Proposes up to `most` definitions of a class, which may be new. Each example names a class or an
    /// individual. Without any, the subclasses and the instances of the class serve, or else the class itself.
    pub fn define(
        &mut self,
        class: &str,
        examples: &[impl AsRef<str>],
        most: usize,
    ) -> Result<Proposals> {
        let limits = self.name_limits.clone();
        let answered = self.ask(|router, ontology| {
            let class = ontology.parse_concept(class)?;
            if !matches!(ontology.terms[class], Concept::Class(_)) {
                return Err(Error::invalid("only a named class can be defined"));
            }
            let examples = examples
                .iter()
                .map(|it| ontology.known_term(it.as_ref()))
                .collect::<Result<Vec<_>>>()?;
            let vocabulary = limits.resolve(ontology)?;
            Ok(define(router, ontology, class, &examples, &vocabulary, most.max(1))?
                .map(|found| (class, found)))
        })?;
        let (class, found) = answered.value;
        let ontology = &answered.ontology;
        let suggestions = found.proposals.into_iter().map(|it| {
            let concept = ClassExpression::of(ontology, it.body);
            Proposal {
                functional: concept.functional(),
                concept,
                axiom: Axiom::of(ontology, syntax::Axiom::Equivalent([class, it.body].into())),
                newcomers: Entity::all(ontology, it.newcomers),
                newcomer_count: it.newcomer_count,
            }
        });
        Ok(Proposals {
            class: Entity::of(ontology, class),
            examples: Entity::all(ontology, found.examples),
            suggestions: suggestions.collect(),
            logic: answered.logic,
            completeness: answered.completeness,
        })
    }
}
