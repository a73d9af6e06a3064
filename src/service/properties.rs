//! The hierarchy of the properties.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::completeness::Completeness;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Entity, as_iris};
use crate::base::Result;
use crate::calculus::Logic;
use crate::route::{Need, Request};
use crate::syntax::{self, BOTTOM, Kind, RoleId};
use crate::task::PropertyGoals;

/// The inferred hierarchy of an ontology's object properties and data properties. Its verdict is
/// no if one is unsatisfiable, which means that it can relate nothing.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let text = "r InverseOf s\ns SubPropertyOf t\nu InverseOf t";
/// let hierarchy = Reasoner::new(Loader::new().parse("a.kb", text)?).classify_properties()?;
/// assert_eq!(hierarchy.properties[0].property.iri(), "r");
/// assert_eq!(hierarchy.properties[0].superproperties[0].iri(), "u");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PropertyHierarchy {
    /// Whether the ontology has a model. If not, no properties are listed.
    pub consistent: bool,
    /// The satisfiable properties, in the order of their IRIs, without OWL's own.
    pub properties: Vec<PropertyEntry>,
    /// The properties that can relate nothing.
    pub unsatisfiable: Vec<Entity>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// What the other fields say, as axioms.
    #[serde(skip)]
    inferred: Vec<syntax::Axiom>,
}

/// A property with its neighbours in the hierarchy.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct PropertyEntry {
    /// The property.
    #[serde(flatten)]
    pub property: Entity,
    /// The other properties that relate the same pairs.
    #[serde(serialize_with = "as_iris")]
    pub equivalents: Vec<Entity>,
    /// The properties directly and strictly above it.
    #[serde(serialize_with = "as_iris")]
    pub superproperties: Vec<Entity>,
}

/// For each property, the indexes of those above it, its own included. `None` if it is unsatisfiable.
type Order = Vec<Option<Vec<usize>>>;

impl Reasoner {
    /// Derives the hierarchy of all the properties.
    pub fn classify_properties(&mut self) -> Result<PropertyHierarchy> {
        let answered = self.ask(|router, ontology| {
            let goals = PropertyGoals::new(ontology);
            let request = Request::new("the classification", Need::Survey, &goals.concepts);
            let consulted = router.consult(ontology, &request, |calculus| {
                calculus.derive(&goals.concepts, &goals.concepts)?;
                let derived = calculus.subsumers();
                let indexes: FxHashMap<syntax::ConceptId, usize> =
                    goals.concepts.iter().copied().zip(0..).collect();
                let above = |&goal: &syntax::ConceptId| {
                    let mut others = vec![indexes[&goal]];
                    derived.each_subsumer(goal, &mut |it| others.extend(indexes.get(&it)));
                    others.sort_unstable();
                    others.dedup();
                    (!derived.is_below(goal, BOTTOM)).then_some(others)
                };
                let order: Order = goals.concepts.iter().map(above).collect();
                Ok(Some(order).filter(|_| !derived.is_inconsistent()))
            })?;
            Ok(consulted.map(|order| (goals, order)))
        })?;
        let (goals, order) = answered.value;
        let mut hierarchy = PropertyHierarchy {
            consistent: order.is_some(),
            properties: Vec::new(),
            unsatisfiable: Vec::new(),
            logic: answered.logic,
            completeness: answered.completeness,
            inferred: Vec::new(),
        };
        match order {
            Some(order) => hierarchy.fill(&goals, &order),
            None => hierarchy.inferred.push(syntax::Axiom::SubClass(syntax::TOP, BOTTOM)),
        }
        Ok(hierarchy)
    }
}

impl PropertyHierarchy {
    /// The inferences as axioms. An inconsistent ontology gives `Thing SubClassOf Nothing`.
    pub fn axioms(&self) -> impl Iterator<Item = Axiom> {
        self.inferred.iter().map(|axiom| Axiom::of(&self.completeness.ontology, axiom.clone()))
    }

    fn fill(&mut self, goals: &PropertyGoals, order: &Order) {
        let ontology = self.completeness.ontology.clone();
        let entity = |&index: &usize| Entity::named(&ontology, goals.names[index], Kind::Property);
        let role = |index: usize| -> RoleId { goals.roles[index] };
        let is_below =
            |sub: usize, sup| order[sub].as_ref().is_some_and(|it| it.binary_search(&sup).is_ok());
        for (own, above) in order.iter().enumerate() {
            let Some(above) = above else {
                self.unsatisfiable.push(entity(&own));
                self.inferred.push(goals.emptiness(&ontology.terms, own));
                continue;
            };
            let others = above.iter().copied().filter(|&it| it != own);
            let (equivalent, strict): (Vec<usize>, Vec<usize>) =
                others.partition(|&it| is_below(it, own));
            let is_direct =
                |&sup: &usize| !strict.iter().any(|&it| is_below(it, sup) && !is_below(sup, it));
            let direct: Vec<usize> = strict.iter().copied().filter(is_direct).collect();
            for &other in equivalent.iter().filter(|&&other| other > own) {
                self.inferred.push(syntax::Axiom::EquivalentRoles([role(own), role(other)].into()));
            }
            for &sup in &direct {
                self.inferred.push(syntax::Axiom::SubRole([role(own)].into(), role(sup)));
            }
            self.properties.push(PropertyEntry {
                property: entity(&own),
                equivalents: equivalent.iter().map(entity).collect(),
                superproperties: direct.iter().map(entity).collect(),
            });
        }
    }
}
