//! The classes and individuals around a concept.

use serde::Serialize;

use super::classify::taxonomy;
use super::completeness::Completeness;
use super::inferences::Inferences;
use super::reasoner::Reasoner;
use super::terms::{ClassExpression, Entity, Purpose, iris};
use crate::base::Result;
use crate::calculus::{Calculus, Logic};
use crate::route::{Aliases, Need, Request};
use crate::syntax::{ConceptId, Ontology};
use crate::task::Taxonomy;

/// Where a concept lies in the hierarchy. Its verdict is no if the concept is unsatisfiable.
///
/// ```
/// use subsumer::{Inferences, Loader, Reasoner};
///
/// let mut reasoner = Reasoner::new(Loader::new().load(&["examples/heart.kb"])?);
/// let result = reasoner.query("Disease and locatedIn some Heart", Inferences::default())?;
/// assert!(result.satisfiable);
/// assert_eq!(result.superclasses[0].to_string(), "Disease");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct QueryResult {
    /// The concept that was asked about.
    pub concept: ClassExpression,
    /// Whether the ontology has a model.
    pub consistent: bool,
    /// Whether the concept can have an instance. If not, the four lists are empty.
    pub satisfiable: bool,
    /// The classes that are equivalent to the concept.
    pub equivalents: Vec<Entity>,
    /// The classes strictly above it.
    pub superclasses: Vec<Entity>,
    /// The satisfiable classes strictly below it.
    pub subclasses: Vec<Entity>,
    /// Its named instances.
    pub instances: Vec<Entity>,
    /// How many more subclasses it has, which are indirect and so not listed.
    pub indirect_subclasses: usize,
    /// How many more instances it has, which belong to a subclass and so are not listed.
    pub indirect_instances: usize,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

#[derive(Default)]
struct Neighbours {
    equivalents: Vec<ConceptId>,
    superclasses: Vec<ConceptId>,
    subclasses: Vec<ConceptId>,
    instances: Vec<ConceptId>,
    indirect_subclasses: usize,
    indirect_instances: usize,
}

impl Reasoner {
    /// Finds the equivalent classes, superclasses, subclasses and instances of a concept: the
    /// direct ones, or all if `inferences.indirect`.
    pub fn query(&mut self, concept: &str, inferences: Inferences) -> Result<QueryResult> {
        self.query_with(|ontology| ontology.parse_concept(concept), inferences)
    }

    /// The same as [`Self::query`], for a typed concept.
    pub fn query_expression(
        &mut self,
        concept: &ClassExpression,
        inferences: Inferences,
    ) -> Result<QueryResult> {
        self.query_with(|ontology| concept.copy_to(ontology, Purpose::Question), inferences)
    }

    fn query_with(
        &mut self,
        read: impl FnOnce(&mut Ontology) -> Result<ConceptId>,
        inferences: Inferences,
    ) -> Result<QueryResult> {
        let answered = self.ask(|router, ontology| {
            let concept = read(ontology)?;
            let request = Request::new("the query", Need::Survey, &[concept]);
            router.folding(ontology, &[concept], |router, ontology, aliases| {
                let classes = ontology.classes.clone();
                let mut goals = vec![concept];
                goals.extend(classes.iter().copied().chain(ontology.named_individuals()));
                router.consult(ontology, &request, |calculus| {
                    calculus.derive(&goals, &[concept])?;
                    let Some(taxonomy) = taxonomy(&**calculus, &classes) else {
                        return Ok((concept, false, None));
                    };
                    Ok((
                        concept,
                        true,
                        neighbours(&**calculus, &taxonomy, aliases, concept, inferences),
                    ))
                })
            })
        })?;
        let (concept, consistent, neighbours) = answered.value;
        let ontology = &answered.ontology;
        let satisfiable = neighbours.is_some();
        let neighbours = neighbours.unwrap_or_default();
        Ok(QueryResult {
            concept: ClassExpression::of(ontology, concept),
            consistent,
            satisfiable,
            equivalents: Entity::all(ontology, neighbours.equivalents),
            superclasses: Entity::all(ontology, neighbours.superclasses),
            subclasses: Entity::all(ontology, neighbours.subclasses),
            instances: Entity::all(ontology, neighbours.instances),
            indirect_subclasses: neighbours.indirect_subclasses,
            indirect_instances: neighbours.indirect_instances,
            logic: answered.logic,
            completeness: answered.completeness,
        })
    }
}

/// `None` if the concept is unsatisfiable.
fn neighbours(
    calculus: &dyn Calculus,
    taxonomy: &Taxonomy,
    aliases: &Aliases,
    concept: ConceptId,
    inferences: Inferences,
) -> Option<Neighbours> {
    let derived = calculus.subsumers();
    let is_below = |index: u32| derived.is_below(taxonomy.class(index), concept);
    let above = taxonomy.classes_above(concept, derived)?;
    let (equivalents, mut superclasses): (Vec<u32>, Vec<u32>) =
        above.iter().partition(|&&index| is_below(index));
    let mut subclasses: Vec<u32> = taxonomy.all().collect();
    subclasses
        .retain(|&it| taxonomy.is_satisfiable(it) && !equivalents.contains(&it) && is_below(it));
    let ontology = calculus.ontology();
    let mut instances: Vec<ConceptId> = ontology
        .named_individuals()
        .filter(|&individual| derived.is_below(individual, concept))
        .collect();
    let spelled_out = |folded: &[ConceptId]| {
        let mut all: Vec<ConceptId> =
            folded.iter().flat_map(|&it| aliases.named(it, &ontology.terms)).collect();
        all.sort_by_key(|&individual| ontology.terms.iri(individual));
        all
    };

    let subclass_count = subclasses.len();
    let instance_count = spelled_out(&instances).len();
    if !inferences.indirect {
        let all_subclasses = subclasses.clone();
        let has_no_subclass =
            |classes: &[u32]| classes.iter().all(|it| all_subclasses.binary_search(it).is_err());
        subclasses.retain(|&index| has_no_subclass(taxonomy.parents(index)));
        instances.retain(|&it| {
            has_no_subclass(&taxonomy.classes_above(it, derived).unwrap_or_default())
        });
        superclasses = taxonomy.lowest(superclasses, &mut taxonomy.marks()).into();
    }
    let instances = spelled_out(&instances);
    let classes =
        |indexes: Vec<u32>| indexes.into_iter().map(|index| taxonomy.class(index)).collect();
    Some(Neighbours {
        indirect_subclasses: subclass_count - subclasses.len(),
        indirect_instances: instance_count - instances.len(),
        equivalents: classes(equivalents),
        superclasses: classes(superclasses),
        subclasses: classes(subclasses),
        instances,
    })
}

impl QueryResult {
    /// The IRIs of the classes equivalent to the concept.
    pub fn equivalents(&self) -> Vec<&str> {
        iris(&self.equivalents)
    }

    /// The IRIs of the classes strictly above it.
    pub fn superclasses(&self) -> Vec<&str> {
        iris(&self.superclasses)
    }

    /// The IRIs of the satisfiable classes strictly below it.
    pub fn subclasses(&self) -> Vec<&str> {
        iris(&self.subclasses)
    }

    /// The IRIs of its named instances.
    pub fn instances(&self) -> Vec<&str> {
        iris(&self.instances)
    }
}
