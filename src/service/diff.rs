//! The inferences gained and lost between two ontologies, or two sets of rules.

use serde::Serialize;

use super::classify::Hierarchy;
use super::explain::SourceAxiom;
use super::inferences::Inferences;
use super::realize::Realization;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Entity};
use crate::base::Result;
use crate::logic::Request;
use crate::syntax::vocabulary::THING;
use crate::syntax::{self, BOTTOM, TOP};

/// What a comparison reports. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparing {
    /// List every inference that only one side has, not just its direct ones.
    pub indirect: bool,
    /// Give a minimal set of axioms for each.
    pub reasons: bool,
}

/// The subsumptions between classes, and the classes of individuals, that only one of two
/// reasoners entails. Its verdict is yes if there are none.
///
/// ```
/// use subsumer::{Comparing, Loader, Reasoner};
///
/// let mut old = Reasoner::new(Loader::new().parse("old.kb", "A SubClassOf B")?);
/// let mut new = Reasoner::new(Loader::new().parse("new.kb", "A SubClassOf B and C")?);
/// let difference = old.diff(&mut new, Comparing::default())?;
/// assert_eq!(difference.gained[0].axiom.to_string(), "A SubClassOf C");
/// assert!(difference.lost.is_empty());
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What only the new side entails.
    pub gained: Vec<Change>,
    /// What only the old side entails.
    pub lost: Vec<Change>,
    /// Whether both sides used every axiom in full.
    pub complete: bool,
}

/// An inference that only one side has.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The inference.
    pub axiom: Axiom,
    kind: ChangeKind,
    /// The class or the individual that it is about.
    pub subject: Entity,
    /// The superclass, or the class of the individual.
    pub class: Entity,
    /// The axioms that are responsible for it, if they were asked for.
    pub reason: Option<Vec<SourceAxiom>>,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum ChangeKind {
    Subclass,
    Type,
}

/// All that one reasoner infers.
struct Side {
    hierarchy: Hierarchy,
    realization: Realization,
}

impl Reasoner {
    /// Compares what this reasoner infers with what `new` does.
    pub fn diff(&mut self, new: &mut Reasoner, options: Comparing) -> Result<Difference> {
        let listing = Inferences { indirect: options.indirect, exclude_asserted: false };
        let (before, after) = rayon::join(|| self.side(listing), || new.side(listing));
        let before = before?;
        let after = after?;
        Ok(Difference {
            gained: new.changes(&after, &before, options)?,
            lost: self.changes(&before, &after, options)?,
            complete: before.hierarchy.completeness.complete
                && after.hierarchy.completeness.complete,
        })
    }

    fn side(&mut self, listing: Inferences) -> Result<Side> {
        let realization = self.realize()?.listing(listing);
        Ok(Side { realization, hierarchy: self.classify()?.listing(listing) })
    }

    /// The inferences of this reasoner's `side` that the `other` lacks.
    fn changes(&mut self, side: &Side, other: &Side, options: Comparing) -> Result<Vec<Change>> {
        // These axioms have only the ontology's own names, which every overlay shares.
        let axioms = side.only(other);
        let ontology = side.hierarchy.ontology();
        let mut reasons = Vec::new();
        if options.reasons && !axioms.is_empty() {
            let request = Request::survey("the explanation", &[]);
            reasons = self
                .ask(|door, overlay| {
                    door.consult(overlay, &request, |calculus| calculus.justify(&axioms))
                })?
                .value;
        }
        let mut changes = Vec::new();
        for (index, axiom) in axioms.into_iter().enumerate() {
            let ends = axiom.concepts();
            let is_type = matches!(axiom, syntax::Axiom::Type(..));
            changes.push(Change {
                axiom: Axiom::of(ontology, axiom),
                kind: if is_type { ChangeKind::Type } else { ChangeKind::Subclass },
                subject: Entity::of(ontology, ends[0]),
                class: Entity::of(ontology, ends[1]),
                reason: reasons.get(index).map(|found| SourceAxiom::all(ontology, &found.axioms)),
            });
        }
        Ok(changes)
    }
}

impl Side {
    /// The listed inferences that the other side does not entail.
    fn only(&self, other: &Self) -> Vec<syntax::Axiom> {
        if !other.hierarchy.consistent {
            return Vec::new();
        } else if !self.hierarchy.consistent {
            return vec![syntax::Axiom::SubClass(TOP, BOTTOM)];
        }
        let terms = &self.hierarchy.ontology().terms;
        let mut axioms = Vec::new();
        let mut compare = |sub, sup| {
            if !other.hierarchy.is_below(terms.iri(sub), terms.iri(sup)) {
                axioms.push(syntax::Axiom::SubClass(sub, sup));
            }
        };
        for (a, b) in self.hierarchy.listed_equivalences() {
            compare(a, b);
            compare(b, a);
        }
        for entry in &self.hierarchy.classes {
            for sup in &entry.superclasses {
                compare(entry.class.concept(), sup.concept());
            }
        }
        for class in self.hierarchy.listed_unsatisfiable() {
            compare(class, BOTTOM);
        }
        for entry in &self.realization.individuals {
            for class in
                entry.types.iter().filter(|class| !other.has_type(&entry.individual, class))
            {
                axioms.push(syntax::Axiom::Type(entry.individual.concept(), class.concept()));
            }
        }
        axioms
    }

    fn has_type(&self, individual: &Entity, class: &Entity) -> bool {
        let types =
            self.realization.entry(individual.iri()).into_iter().flat_map(|entry| &entry.types);
        types
            .map(Entity::iri)
            .chain([THING])
            .any(|known| self.hierarchy.is_below(known, class.iri()))
    }
}

impl Difference {
    /// The axioms that only the new side entails, in Manchester syntax.
    #[deprecated(note = "the field `gained` has the axioms themselves")]
    pub fn gained(&self) -> Vec<String> {
        self.gained.iter().map(|change| change.axiom.to_string()).collect()
    }

    /// The axioms that only the old side entails, in Manchester syntax.
    #[deprecated(note = "the field `lost` has the axioms themselves")]
    pub fn lost(&self) -> Vec<String> {
        self.lost.iter().map(|change| change.axiom.to_string()).collect()
    }
}
