//! Logical axioms.

use serde::{Serialize, Serializer};
use std::str::FromStr;
use std::sync::Arc;

use super::by_text::traits_by_text;
use super::entity::Entity;
use super::expression::{ClassExpression, assemble, parts};
use super::transfer::{Purpose, Transfer};
use crate::base::{Error, Result};
use crate::export::functional_axiom;
use crate::syntax::{self, Kind, Naming, Notation, Ontology};

/// A logical axiom.
///
/// The common kinds have constructors. Every kind can be parsed from a `.kb` line or from
/// functional syntax.
///
/// ```
/// use subsumer::{Axiom, Entity};
///
/// let axiom = Axiom::sub_class(Entity::class("Carditis"), Entity::class("Disease"));
/// assert_eq!(axiom, "SubClassOf(Carditis Disease)".parse()?);
/// assert_eq!(axiom.to_string(), "Carditis SubClassOf Disease");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone)]
pub struct Axiom {
    pub(crate) ontology: Arc<Ontology>,
    pub(crate) stored: syntax::Axiom,
}

impl Axiom {
    /// Every instance of `sub` is an instance of `sup`.
    pub fn sub_class(sub: impl Into<ClassExpression>, sup: impl Into<ClassExpression>) -> Self {
        Self::build(|ontology| {
            let ends = parts([sub.into(), sup.into()], ontology)?;
            Ok(syntax::Axiom::SubClass(ends[0], ends[1]))
        })
    }

    /// The two expressions have the same instances.
    pub fn equivalent_classes(
        left: impl Into<ClassExpression>,
        right: impl Into<ClassExpression>,
    ) -> Self {
        Self::build(|ontology| {
            let members = parts([left.into(), right.into()], ontology)?;
            Ok(syntax::Axiom::Equivalent(members.into()))
        })
    }

    /// The two expressions have no instance in common.
    pub fn disjoint_classes(
        left: impl Into<ClassExpression>,
        right: impl Into<ClassExpression>,
    ) -> Self {
        Self::build(|ontology| {
            let members = parts([left.into(), right.into()], ontology)?;
            Ok(syntax::Axiom::Disjoint(members.into()))
        })
    }

    /// Whatever `sub` relates, `sup` relates too.
    pub fn sub_property(sub: &Entity, sup: &Entity) -> Self {
        Self::build(|ontology| {
            let sub = sub.role_in(ontology, Purpose::Part)?;
            Ok(syntax::Axiom::SubRole([sub].into(), sup.role_in(ontology, Purpose::Part)?))
        })
    }

    /// The individual is an instance of the class.
    pub fn class_assertion(individual: &Entity, class: impl Into<ClassExpression>) -> Self {
        Self::build(|ontology| {
            let individual = individual.concept_in(ontology, Kind::Individual, Purpose::Part)?;
            Ok(syntax::Axiom::Type(individual, class.into().copy_to(ontology, Purpose::Part)?))
        })
    }

    /// The property relates one individual to another.
    pub fn property_assertion(subject: &Entity, property: &Entity, object: &Entity) -> Self {
        Self::build(|ontology| {
            let role = property.role_in(ontology, Purpose::Part)?;
            let subject = subject.concept_in(ontology, Kind::Individual, Purpose::Part)?;
            let object = object.concept_in(ontology, Kind::Individual, Purpose::Part)?;
            Ok(syntax::Axiom::Related(role, subject, object))
        })
    }

    /// Its keyword in functional syntax, such as `SubClassOf`.
    pub fn keyword(&self) -> &'static str {
        let is_data =
            self.stored.roles().iter().any(|&role| self.ontology.terms.is_data_role(role));
        self.stored.keyword(is_data)
    }

    /// The class expressions directly in it, in the order in which it is displayed. An individual
    /// `a` stands as `{a}`.
    pub fn class_expressions(&self) -> Vec<ClassExpression> {
        let concepts = self.stored.concepts().into_iter();
        concepts.map(|concept| ClassExpression::of(&self.ontology, concept)).collect()
    }

    /// Its text in a notation, with labels.
    pub fn in_notation(&self, notation: Notation) -> String {
        self.ontology.printer().with_notation(notation).axiom(&self.stored)
    }

    /// Its text in a notation, with full IRIs.
    pub fn with_iris(&self, notation: Notation) -> String {
        self.ontology
            .printer()
            .with_notation(notation)
            .with_naming(Naming::Iris)
            .axiom(&self.stored)
    }

    /// Its text in functional syntax, with full IRIs. `None` if OWL cannot express it.
    pub fn functional(&self) -> Option<String> {
        functional_axiom(&self.ontology.terms, &self.stored)
    }

    pub(in crate::service) fn of(ontology: &Arc<Ontology>, stored: syntax::Axiom) -> Self {
        Self { ontology: ontology.clone(), stored }
    }

    pub(in crate::service) fn copy_to(
        &self,
        ontology: &mut Ontology,
        purpose: Purpose,
    ) -> Result<syntax::Axiom> {
        Transfer::new(&self.ontology, ontology, purpose).axiom(&self.stored)
    }

    fn build(build: impl FnOnce(&mut Ontology) -> Result<syntax::Axiom>) -> Self {
        let (ontology, stored) = assemble(build);
        Self { ontology, stored }
    }
}

impl FromStr for Axiom {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut ontology = Ontology::default();
        let stored = ontology.parse_axiom(text)?;
        ontology.index_names();
        Ok(Self { ontology: Arc::new(ontology), stored })
    }
}

traits_by_text!(Axiom);

/// Serialises each axiom as an object with the fields `axiom` and `functional`.
pub(in crate::service) fn with_functional<S: Serializer>(
    axioms: &[Axiom],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Both<'a> {
        axiom: &'a Axiom,
        functional: Option<String>,
    }
    serializer
        .collect_seq(axioms.iter().map(|axiom| Both { axiom, functional: axiom.functional() }))
}
