//! The reasoning steps of a release: check, infer, materialize, relax and reduce.

mod draft;
mod obsolete;
mod options;
mod steps;

pub use options::{Equivalences, Releasing};

use super::classify::Hierarchy;
use super::completeness::Completeness;
use super::edges::object_properties;
use super::explain::Explanation;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Entity};
use crate::base::Result;
use crate::route::{Need, Request};
use crate::syntax::{self, BOTTOM, Document, Kind, Name};
use crate::task::PropertyGoals;
use draft::Draft;

/// At most so many root causes, or forbidden equivalences, are explained.
const EXPLAINED: usize = 5;

/// An ontology with its inferences, or the reasons why it cannot be released.
///
/// ```
/// use subsumer::{Loader, Reasoner, Releasing};
///
/// let text = "A SubClassOf B and C\nB DisjointWith C";
/// let ontology = Loader::new().keep_document().parse("a.kb", text)?;
/// let release = Reasoner::new(ontology).release(&Releasing::default())?;
/// assert!(release.document.is_none());
/// assert_eq!(release.unsatisfiable[0].iri(), "A");
/// assert_eq!(release.causes[0].explanations[0].axioms.len(), 2);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Release {
    /// The result. It is `None` if the next three fields show a fault.
    pub document: Option<Document>,
    /// Whether the ontology has a model.
    pub consistent: bool,
    /// The classes that can have no instance, and the properties that can relate nothing.
    pub unsatisfiable: Vec<Entity>,
    /// The pairs of equivalent classes that [`Releasing::equivalences`] forbids.
    pub forbidden: Vec<(Entity, Entity)>,
    /// The axioms behind the first few of those faults, root causes first.
    pub causes: Vec<Explanation>,
    /// What the first step that is not known to be complete could not use.
    pub completeness: Completeness,
}

impl Reasoner {
    /// Checks the ontology, and gives it back whole with its inferences. It has its annotations if
    /// it was read with [`Loader::keep_document`](crate::Loader::keep_document).
    pub fn release(&mut self, options: &Releasing) -> Result<Release> {
        let materialized = match options.materialize_all {
            true => object_properties(&self.ontology, &[""; 0])?,
            false if options.materialize.is_empty() => Vec::new(),
            false => object_properties(&self.ontology, &options.materialize)?,
        };
        let document = self.ontology.document();
        if let Some(warning) = obsolete::warning(&document, &self.ontology) {
            self.remark(warning);
        }
        let hierarchy = self.looking_for_faults(Self::classify)?;
        let mut release = self.check(&hierarchy, options.equivalences)?;
        if release.consistent && release.unsatisfiable.is_empty() && release.forbidden.is_empty() {
            let document =
                if options.keep_imports { document } else { document.with_imports_merged() };
            let mut draft = Draft::new(document, options);
            self.infer(&mut draft, &hierarchy, materialized, options, &mut release.completeness)?;
            if options.relax {
                draft.relax();
            }
            if options.reduce {
                self.reduce(&mut draft, options.preserve_annotated)?;
            }
            if !options.base.is_empty() {
                draft.keep_base(&options.base);
            }
            release.document = Some(draft.document);
        }
        self.completeness = release.completeness.clone();
        Ok(release)
    }

    /// Takes over the completeness of the last question, unless an earlier one was incomplete.
    fn note_completeness(&self, completeness: &mut Completeness) {
        if completeness.complete {
            completeness.clone_from(&self.completeness);
        }
    }

    fn check(&mut self, hierarchy: &Hierarchy, allowed: Equivalences) -> Result<Release> {
        let ontology = hierarchy.ontology();
        let class = |iri: &str| {
            ontology.terms.find_name(iri).map(|name| Entity::named(ontology, name, Kind::Class))
        };
        let pairs = if allowed == Equivalences::All {
            Vec::new()
        } else {
            hierarchy.equivalences(allowed == Equivalences::Asserted)
        };
        let mut release = Release {
            document: None,
            consistent: hierarchy.consistent,
            unsatisfiable: hierarchy.unsatisfiable.clone(),
            forbidden: pairs
                .into_iter()
                .filter_map(|(one, other)| class(one).zip(class(other)))
                .collect(),
            causes: Vec::new(),
            completeness: hierarchy.completeness.clone(),
        };
        if release.consistent {
            release.unsatisfiable.extend(self.looking_for_faults(Self::unsatisfiable_properties)?);
            self.note_completeness(&mut release.completeness);
        }
        if !release.consistent || !release.unsatisfiable.is_empty() {
            release.causes.push(self.explain_unsatisfiable(EXPLAINED)?);
        }
        for (one, other) in release.forbidden.iter().take(EXPLAINED) {
            let axiom = syntax::Axiom::Equivalent([one.concept(), other.concept()].into());
            release.causes.push(self.explain_axiom(&Axiom::of(ontology, axiom))?);
        }
        Ok(release)
    }

    fn unsatisfiable_properties(&mut self) -> Result<Vec<Entity>> {
        let answered = self.ask(|router, ontology| {
            let goals = PropertyGoals::new(ontology);
            router.consult(
                ontology,
                &Request::new("the classification", Need::Survey, &goals.concepts),
                |calculus| {
                    calculus.derive(&goals.concepts, &[])?;
                    let all = goals.names.iter().zip(&goals.concepts);
                    let empty =
                        all.filter(|(_, goal)| calculus.subsumers().is_below(**goal, BOTTOM));
                    Ok(empty.map(|(&name, _)| name).collect::<Vec<Name>>())
                },
            )
        })?;
        Ok(answered
            .value
            .iter()
            .map(|&name| Entity::named(&answered.ontology, name, Kind::Property))
            .collect())
    }

    fn infer(
        &mut self,
        draft: &mut Draft,
        hierarchy: &Hierarchy,
        materialized: Vec<Name>,
        options: &Releasing,
        completeness: &mut Completeness,
    ) -> Result<()> {
        draft.add_hierarchy(hierarchy, options.add_equivalences);
        if options.add_types {
            draft.add_types(&self.realize()?);
            self.note_completeness(completeness);
        }
        if options.add_property_assertions {
            let graph = self.edges_with_values()?;
            draft.add_values(&graph.values);
            self.note_completeness(completeness);
            if let Some(edges) = &graph.listing.table {
                draft.add_property_assertions(edges, &self.ontology.terms);
            }
        }
        if !materialized.is_empty()
            && let Some(edges) = self.edges_in(hierarchy, materialized)?.listing.table
        {
            self.note_completeness(completeness);
            self.materialize(draft, &edges)?;
            self.note_completeness(completeness);
        }
        Ok(())
    }
}
