//! The canonical model of an ontology, as the lcs, the msc and fitting read it.

use rustc_hash::FxHashSet;

use super::reduction::ARBITRARY;
use crate::base::Result;
use crate::datalog::Value;
use crate::rulebook::{RuleRunner, Term};
use crate::syntax::vocabulary::TOP_PROPERTY;
use crate::syntax::{Concept, ConceptId, Kind, Name, Ontology, Role, RoleId, Terms};

/// An element of a canonical model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    /// The concept or the individual that it was made for.
    pub context: ConceptId,
    pub(crate) setting: Setting,
}

impl Element {
    /// The C of the `P>0 C` whose witness it is, if it is one.
    pub fn witnessed(self, terms: &Terms) -> Option<ConceptId> {
        let Setting::Within(_, world) = self.setting else { return None };
        let Concept::Possibly(inner) = terms[Term::of(world).concept()?] else { return None };
        Some(inner)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Setting {
    /// The completion itself; with probabilities, the actual world.
    Plain,
    /// The completion under the assumption with this index.
    Assuming(usize),
    /// An element of Prob-EL01 with this home, in this world.
    World(Value, Value),
    /// The same, reached by a modality. Modalities need not nest, so it has none of its own.
    Within(Value, Value),
    /// The place with this index in the model of the Horn rules.
    Place(usize),
}

/// What the rules say of an element, apart from its edges.
pub(crate) struct Description {
    /// All its named classes, in the order of their ids.
    pub classes: Vec<ConceptId>,
    /// The individuals that it is.
    pub individuals: Vec<ConceptId>,
    /// The roles that lead from it to itself.
    pub loops: Vec<RoleId>,
    /// The concept over the user's names that the element is the canonical instance of, if any, and
    /// its role depth.
    pub concept: Option<(ConceptId, u32)>,
    /// Whether nominals or Self may give it a structure that no such concept has.
    pub is_exotic: bool,
}

/// Which rules a model is read off.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModelKind {
    El,
    /// Its elements have worlds. Even one without roles then has edges.
    Prob,
    /// A successor depends on its predecessor, so the model can be an infinite tree.
    Horn,
}

/// A model in which each goal's element has just the concepts that are above the goal. It is read
/// off the derived facts, one element at a time.
pub(crate) trait CanonicalModel {
    fn kind(&self) -> ModelKind;

    /// A copy, which can be extended without changing this one.
    fn copy(&self) -> Box<dyn CanonicalModel>;

    /// Adds goals and derives what follows. With patterns, the goals are only for [`Self::is_below`].
    /// Returns the cost, in facts.
    fn extend(
        &mut self,
        ontology: &mut Ontology,
        runner: &RuleRunner,
        goals: &[ConceptId],
        patterns: &[ConceptId],
    ) -> Result<usize>;

    /// Whether a goal has been found to be below a class or a pattern, or to have no instance.
    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool;

    /// Whether more follows for a goal once it is assumed to have an instance.
    fn is_contingent(&self, goal: ConceptId) -> bool;

    /// The element of a goal or a class, without that assumption.
    fn plain(&mut self, goal: ConceptId) -> Element;

    /// The element of a contingent goal, and the cost of the derivation for it, in facts.
    fn assuming(&mut self, terms: &Terms, goal: ConceptId) -> Result<(Element, usize)>;

    fn describe(&mut self, terms: &mut Terms, element: Element) -> Description;

    /// The edges of an element, which will be followed for `depth` steps in all.
    fn edges(
        &mut self,
        terms: &mut Terms,
        element: Element,
        depth: Option<u32>,
    ) -> Vec<(RoleId, Element)>;

    /// Those by the roles below some others, and perhaps more.
    fn edges_by(
        &mut self,
        terms: &mut Terms,
        element: Element,
        depth: Option<u32>,
        _roles: &[RoleId],
    ) -> Vec<(RoleId, Element)> {
        self.edges(terms, element, depth)
    }

    /// The literals that an element is known to have, each with its data property.
    fn values(&mut self, _terms: &Terms, _element: Element) -> Vec<(RoleId, ConceptId)> {
        Vec::new()
    }

    /// The roles above a role.
    fn superroles(&mut self, terms: &mut Terms, role: RoleId) -> Vec<RoleId>;

    /// Lets the reading of edges take so many more steps. After those it leaves out the costly ones.
    fn allow(&mut self, _steps: usize) {}

    /// Whether an edge has been left out so far, to keep the work in bounds.
    fn is_cut(&self) -> bool {
        false
    }

    /// Makes [`Self::is_cut`] speak only of the edges that are read from now on.
    fn forget_cut(&mut self) {}
}

/// `P>0` and `P=1` as roles, which lead from an element to its positive worlds.
pub(crate) fn modalities(terms: &mut Terms) -> [RoleId; 2] {
    ["P>0", "P=1"].map(|text| Role::Named(terms.name(text))).map(|role| terms.intern_role(role))
}

/// What a concept that is read off a model may be made of. The default is all of EL.
#[derive(Debug, Clone, Default)]
pub(crate) struct Vocabulary {
    pub has_inverses: bool,
    pub has_role_conjunctions: bool,
    pub has_individuals: bool,
    /// The properties, if not all may be used.
    pub properties: Option<FxHashSet<Name>>,
    pub excluded_classes: FxHashSet<ConceptId>,
    /// Classes that are excluded together with all that are above them.
    pub excluded_upwards: Vec<ConceptId>,
}

impl Vocabulary {
    /// Whether it lacks some class or property.
    pub fn is_limited(&self) -> bool {
        self.properties.is_some()
            || !self.excluded_classes.is_empty()
            || !self.excluded_upwards.is_empty()
    }

    /// Whether it has an object property or a data property.
    pub fn has_property(&self, terms: &Terms, name: Name) -> bool {
        &terms[name] != TOP_PROPERTY
            && !terms[name].starts_with(ARBITRARY)
            && self.properties.as_ref().is_none_or(|all| all.contains(&name))
    }

    /// Whether a role may stand before `some` and a class.
    pub fn has_role(&self, terms: &Terms, role: RoleId) -> bool {
        let has = |name| self.has_property(terms, name) && !terms.is(name, Kind::DataProperty);
        match terms[role] {
            Role::Named(name) => has(name),
            Role::Inverse(name) => self.has_inverses && has(name),
            Role::And(ref all) => {
                self.has_role_conjunctions && all.iter().all(|&it| self.has_role(terms, it))
            }
            Role::Chain(..) => false,
        }
    }

    /// Whether it has all the names of an EL concept.
    pub fn has_names_of(&self, terms: &Terms, concept: ConceptId) -> bool {
        let has = |part: &ConceptId| match terms[*part] {
            Concept::Some(role, _) => self.has_role(terms, role),
            _ => !self.excluded_classes.contains(part),
        };
        !self.is_limited() || terms.closure([concept]).iter().all(has)
    }
}
