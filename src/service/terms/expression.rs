//! Class expressions.

use std::str::FromStr;
use std::sync::Arc;

use super::by_text::traits_by_text;
use super::entity::{Entity, EntityKind};
use super::transfer::{Purpose, Transfer};
use crate::base::{Error, Result};
use crate::export::functional_concept;
use crate::syntax::{BOTTOM, Concept, ConceptId, Kind, Naming, Notation, Ontology, TOP};

/// A class expression, also called a concept.
///
/// It is parsed from Manchester syntax or DL notation, or built from its parts. Its names are
/// looked up when a reasoner is asked about it, just as the names in a typed question are.
/// Two expressions are equal if they differ at most in the order of `and` and `or`.
///
/// ```
/// use subsumer::{ClassExpression, Entity, Notation};
///
/// let located = ClassExpression::some(&Entity::object_property("locatedIn"), Entity::class("Heart"));
/// let built = ClassExpression::and([located, Entity::class("Disease").into()]);
/// assert_eq!(built, "Disease and locatedIn some Heart".parse()?);
/// assert_eq!(built.in_notation(Notation::Dl), "Disease ⊓ ∃locatedIn.Heart");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone)]
pub struct ClassExpression {
    ontology: Arc<Ontology>,
    concept: ConceptId,
}

/// Makes a store for a term that `build` puts together from parts.
pub(super) fn assemble<T>(build: impl FnOnce(&mut Ontology) -> Result<T>) -> (Arc<Ontology>, T) {
    let mut ontology = Ontology::default();
    let term = build(&mut ontology).expect("copying a part looks up no name, so it cannot fail");
    ontology.index_names();
    (Arc::new(ontology), term)
}

/// Copies expressions into the store of a term that they are parts of.
pub(super) fn parts(
    expressions: impl IntoIterator<Item = impl Into<ClassExpression>>,
    ontology: &mut Ontology,
) -> Result<Vec<ConceptId>> {
    expressions.into_iter().map(|part| part.into().copy_to(ontology, Purpose::Part)).collect()
}

impl ClassExpression {
    /// `owl:Thing`
    pub fn thing() -> Self {
        Self::build(|_| Ok(TOP))
    }

    /// `owl:Nothing`
    pub fn nothing() -> Self {
        Self::build(|_| Ok(BOTTOM))
    }

    /// The intersection of some expressions.
    pub fn and(operands: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::build(|ontology| parts(operands, ontology).map(|all| ontology.terms.and(all)))
    }

    /// The union of some expressions.
    pub fn or(operands: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::build(|ontology| parts(operands, ontology).map(|all| ontology.terms.or(all)))
    }

    /// `not operand`
    pub fn complement(operand: impl Into<Self>) -> Self {
        Self::build(|ontology| {
            let operand = operand.into().copy_to(ontology, Purpose::Part)?;
            Ok(ontology.terms.intern(Concept::Not(operand)))
        })
    }

    /// `property some filler`
    pub fn some(property: &Entity, filler: impl Into<Self>) -> Self {
        Self::restriction(property, &filler.into(), Concept::Some)
    }

    /// `property only filler`
    pub fn only(property: &Entity, filler: impl Into<Self>) -> Self {
        Self::restriction(property, &filler.into(), Concept::Only)
    }

    /// `property min count filler`
    pub fn at_least(count: u32, property: &Entity, filler: impl Into<Self>) -> Self {
        Self::restriction(property, &filler.into(), |role, filler| {
            Concept::Min(count, role, filler)
        })
    }

    /// `property max count filler`
    pub fn at_most(count: u32, property: &Entity, filler: impl Into<Self>) -> Self {
        Self::restriction(property, &filler.into(), |role, filler| {
            Concept::Max(count, role, filler)
        })
    }

    /// The class that it is, or the individual if it is `{a}`.
    pub fn as_entity(&self) -> Option<Entity> {
        Entity::try_of(&self.ontology, self.concept)
    }

    /// The operands of an intersection. Any other expression is its own only conjunct, except that
    /// `owl:Thing` has none.
    pub fn conjuncts(&self) -> Vec<Self> {
        let conjuncts = self.ontology.terms.conjuncts(self.concept);
        conjuncts.into_iter().map(|conjunct| Self::of(&self.ontology, conjunct)).collect()
    }

    /// Its text in a notation, with labels.
    pub fn in_notation(&self, notation: Notation) -> String {
        self.ontology.printer().with_notation(notation).concept(self.concept)
    }

    /// Its text in a notation, with full IRIs.
    pub fn with_iris(&self, notation: Notation) -> String {
        self.ontology
            .printer()
            .with_notation(notation)
            .with_naming(Naming::Iris)
            .concept(self.concept)
    }

    /// Its text in functional syntax, with full IRIs. `None` if OWL cannot express it.
    pub fn functional(&self) -> Option<String> {
        functional_concept(&self.ontology.terms, self.concept)
    }

    /// Its text, without the braces if it is one individual.
    pub(crate) fn as_value(&self, notation: Notation, naming: Naming) -> String {
        self.ontology.printer().with_notation(notation).with_naming(naming).value(self.concept)
    }

    pub(in crate::service) fn of(ontology: &Arc<Ontology>, concept: ConceptId) -> Self {
        Self { ontology: ontology.clone(), concept }
    }

    pub(in crate::service) fn copy_to(
        &self,
        ontology: &mut Ontology,
        purpose: Purpose,
    ) -> Result<ConceptId> {
        Transfer::new(&self.ontology, ontology, purpose).concept(self.concept)
    }

    fn build(build: impl FnOnce(&mut Ontology) -> Result<ConceptId>) -> Self {
        let (ontology, concept) = assemble(build);
        Self { ontology, concept }
    }

    fn restriction(
        property: &Entity,
        filler: &Self,
        make: impl FnOnce(crate::syntax::RoleId, ConceptId) -> Concept,
    ) -> Self {
        Self::build(|ontology| {
            let role = property.role_in(ontology, Purpose::Part)?;
            let filler = filler.copy_to(ontology, Purpose::Part)?;
            Ok(ontology.terms.intern(make(role, filler)))
        })
    }
}

/// A class stands for itself, and an individual `a` for `{a}`. A property stands for the class
/// with its name.
impl From<&Entity> for ClassExpression {
    fn from(entity: &Entity) -> Self {
        match entity.kind() {
            EntityKind::Class | EntityKind::Individual => {
                Self::of(&entity.ontology, entity.concept())
            }
            _ => Self::build(|ontology| entity.concept_in(ontology, Kind::Class, Purpose::Part)),
        }
    }
}

impl From<Entity> for ClassExpression {
    fn from(entity: Entity) -> Self {
        Self::from(&entity)
    }
}

impl From<&ClassExpression> for ClassExpression {
    fn from(expression: &ClassExpression) -> Self {
        expression.clone()
    }
}

impl FromStr for ClassExpression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut ontology = Ontology::default();
        let concept = ontology.parse_concept(text)?;
        ontology.index_names();
        Ok(Self { ontology: Arc::new(ontology), concept })
    }
}

traits_by_text!(ClassExpression);
