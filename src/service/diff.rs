//! The inferences gained and lost between two ontologies, or two sets of rules.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::classify::Hierarchy;
use super::edges::object_properties;
use super::explain::{Justification, ProofStep, SourceAxiom};
use super::inferences::Inferences;
use super::realize::Realization;
use super::reasoner::Reasoner;
use super::stated_changes::{StatedChange, stated_changes};
use super::terms::{Axiom, Entity, StatedAxioms};
use crate::base::Result;
use crate::calculus::{self, Calculus, Logic};
use crate::route::{Chosen, Consulted, Need, Request};
use crate::rulebook::Rules;
use crate::syntax::vocabulary::THING;
use crate::syntax::{self, BOTTOM, Concept, ConceptId, Kind, Name, TOP};
use crate::task::Edges;

/// What a comparison reports. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparing {
    /// List every inference that only one side has, not just its direct ones.
    pub indirect: bool,
    /// Give the axioms behind each. See [`Change::minimal`].
    pub reasons: bool,
    /// Also compare each `A SubClassOf P some B` between names, and each assertion between individuals.
    pub edges: bool,
    /// Give the steps from those axioms to each inference too.
    pub proofs: bool,
    /// Also compare the stated axioms. The annotations are compared too if both ontologies were read
    /// with [`Loader::keep_document`](crate::Loader::keep_document).
    pub stated: bool,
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
    /// The entities whose statements differ, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stated: Option<Vec<StatedChange>>,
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
    /// For an edge, its property.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property: Option<Entity>,
    /// The superclass, the class of the individual, or the other end of the edge.
    pub class: Entity,
    /// The axioms that are responsible for it, if they were asked for.
    pub reason: Option<Vec<SourceAxiom>>,
    /// Whether none of those axioms can be left out. If a side has more than 50 inferences of its
    /// own and no proofs are asked for, a reason may be the axioms that one proof uses.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub minimal: bool,
    /// The indexes of those axioms that the other side does not state.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changed_axioms: Vec<usize>,
    /// With the reason: the names of the rules in its proof that the other side does not have.
    /// If neither those nor its axioms show a change, all the rules that only one side has.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changed_rules: Vec<String>,
    /// The steps from the axioms to the inference, on the side that has it, if they were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<ProofStep>,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum ChangeKind {
    Subclass,
    Type,
    Edge,
}

/// For more inferences than this, cutting down each reason would take far longer than the comparison.
const MAX_MINIMIZED: usize = 50;

/// Why one side has an inference.
struct Reason {
    found: calculus::Justification,
    is_minimal: bool,
    /// The names of the rules in its proof.
    rules: Vec<String>,
}

/// Finds a reason for each axiom. With `may_trace`, what one proof uses will do, if that shows a change.
fn reasons(
    calculus: &mut dyn Calculus,
    axioms: &[syntax::Axiom],
    may_trace: bool,
    changed_rules: &[String],
    is_changed: &mut dyn FnMut(usize) -> bool,
) -> Result<Vec<Reason>> {
    let traces = if may_trace { calculus.trace(axioms)? } else { vec![None; axioms.len()] };
    let mut traced = Vec::new();
    let mut others = Vec::new();
    for (axiom, trace) in axioms.iter().zip(traces) {
        let reason = trace.map(|trace| Reason {
            rules: trace.rules,
            found: calculus::Justification { axioms: trace.axioms, steps: Vec::new() },
            is_minimal: false,
        });
        let reason = reason.filter(|it| {
            it.rules.iter().any(|rule| changed_rules.contains(rule))
                || it.found.axioms.iter().any(|&index| is_changed(index))
        });
        if reason.is_none() {
            others.push(axiom.clone());
        }
        traced.push(reason);
    }
    let justified = if others.is_empty() { Vec::new() } else { calculus.justify(&others)? };
    let mut justified = justified.into_iter().map(|found| Reason {
        rules: found.steps.iter().flat_map(|step| step.all_rules.clone()).collect(),
        found,
        is_minimal: true,
    });
    Ok(traced.into_iter().filter_map(|reason| reason.or_else(|| justified.next())).collect())
}

/// All that one reasoner infers.
struct Side {
    hierarchy: Hierarchy,
    realization: Realization,
    edges: Option<Arc<Edges>>,
    rules: Rules,
}

impl Reasoner {
    /// Compares what this reasoner infers with what `new` does.
    ///
    /// If the changed rules of one side bind it to EL, the other side uses EL too.
    pub fn diff(&mut self, new: &mut Reasoner, options: Comparing) -> Result<Difference> {
        let own = self.router.choose(self.router.choices.beside(&new.router.choices));
        let others = new.router.choose(new.router.choices.beside(&own));
        let difference = self.compare(new, options);
        self.router.choose(own);
        new.router.choose(others);
        difference
    }

    fn compare(&mut self, new: &mut Reasoner, options: Comparing) -> Result<Difference> {
        let (before, after) = rayon::join(|| self.side(options), || new.side(options));
        let before = before?;
        let after = after?;
        // The answer of EL on one side alone would hide what the other side's rules give.
        if let (Some(error), None) | (None, Some(error)) =
            (self.router.survey_failure(), new.router.survey_failure())
        {
            return Err(error.clone());
        }
        let complete = self.completeness.complete && new.completeness.complete;
        let (gained, lost) = rayon::join(
            || new.changes(&after, &before, options),
            || self.changes(&before, &after, options),
        );
        let stated =
            options.stated.then(|| stated_changes(&self.ontology, &new.ontology)).transpose()?;
        Ok(Difference { gained: gained?, lost: lost?, stated, complete })
    }

    /// Afterwards the reasoner's completeness is that of the whole side.
    fn side(&mut self, options: Comparing) -> Result<Side> {
        let listing = Inferences { indirect: options.indirect, exclude_asserted: false };
        let realization = self.realize()?.listing(listing);
        let hierarchy = self.classify()?.listing(listing);
        let mut edges = None;
        if options.edges {
            let properties = object_properties(&self.ontology, &[""; 0])?;
            edges = self.edges_in(&hierarchy, properties)?.listing.table;
        }
        for earlier in [&hierarchy.completeness, &realization.completeness] {
            self.keep_if_incomplete(earlier);
        }
        Ok(Side { hierarchy, realization, edges, rules: self.router.runner.rules.clone() })
    }

    /// The inferences of this reasoner's `side` that the `other` lacks.
    fn changes(&mut self, side: &Side, other: &Side, options: Comparing) -> Result<Vec<Change>> {
        // These axioms have only the ontology's own names, which every overlay shares.
        let plain = side.only(other);
        let edges = side.edges_only(other, options);
        let completeness = self.completeness.clone();
        let own = side.hierarchy.ontology();
        let mut others = None;
        let mut known = FxHashMap::default();
        let mut is_changed = |index: usize| {
            *known.entry(index).or_insert_with(|| {
                let others =
                    others.get_or_insert_with(|| StatedAxioms::of(other.hierarchy.ontology()));
                !others.contains(&Axiom::of(own, own.axioms[index].axiom.clone()))
            })
        };
        let answered = self.ask(|router, ontology| {
            let mut axioms = plain;
            for (subject, property, object) in edges {
                let role = ontology.terms.role(property);
                axioms.push(match ontology.terms[subject] {
                    Concept::Nominal(_) => syntax::Axiom::Related(role, subject, object),
                    _ => syntax::Axiom::SubClass(subject, ontology.terms.some(role, object)),
                });
            }
            if !(options.reasons || options.proofs) || axioms.is_empty() {
                return Ok(Consulted::without_logic((axioms, Vec::new())));
            }
            let request = Request::new("the explanation", Need::Survey, &[]);
            let may_trace = axioms.len() > MAX_MINIMIZED && !options.proofs;
            let reasons = router.consult(ontology, &request, |calculus| {
                let logic =
                    if matches!(calculus, Chosen::Horn(_)) { Logic::Horn } else { Logic::El };
                // Only a trace is judged by these, and finding them compiles both sides' rules.
                let changed_rules = if may_trace {
                    side.rules.rules_not_in(&other.rules, logic.file())?
                } else {
                    Vec::new()
                };
                reasons(&mut **calculus, &axioms, may_trace, &changed_rules, &mut is_changed)
            })?;
            Ok(reasons.map(|reasons| (axioms, reasons)))
        })?;
        self.completeness = completeness;
        let (axioms, reasons) = answered.value;
        let ontology = &answered.ontology;
        let mut changed_rules = Vec::new();
        let mut all_changed = IndexSet::<String>::new();
        if !reasons.is_empty() {
            changed_rules = side.rules.rules_not_in(&other.rules, answered.logic.file())?;
            all_changed.extend(changed_rules.clone());
            all_changed.extend(other.rules.rules_not_in(&side.rules, answered.logic.file())?);
        }
        let mut reasons = reasons.into_iter();
        let mut changes = Vec::new();
        for axiom in axioms {
            let ends = axiom.concepts();
            let (kind, role, object) = match (&axiom, &ontology.terms[ends[1]]) {
                (&syntax::Axiom::Related(role, ..), _) => (ChangeKind::Edge, Some(role), ends[1]),
                (_, &Concept::Some(role, filler)) => (ChangeKind::Edge, Some(role), filler),
                (syntax::Axiom::Type(..), _) => (ChangeKind::Type, None, ends[1]),
                _ => (ChangeKind::Subclass, None, ends[1]),
            };
            let property = role.and_then(|role| ontology.terms.role_name(role));
            let mut change = Change {
                axiom: Axiom::of(ontology, axiom.clone()),
                kind,
                subject: Entity::of(ontology, ends[0]),
                property: property.map(|name| Entity::named(ontology, name, Kind::Property)),
                class: Entity::of(ontology, object),
                reason: None,
                minimal: false,
                changed_axioms: Vec::new(),
                changed_rules: Vec::new(),
                steps: Vec::new(),
            };
            if let Some(Reason { found, is_minimal, rules }) = reasons.next() {
                change.minimal = is_minimal;
                change.changed_rules =
                    changed_rules.iter().filter(|it| rules.contains(it)).cloned().collect();
                let Justification { axioms, steps, .. } =
                    Justification::new(ontology, axiom, found);
                change.changed_axioms =
                    (0..axioms.len()).filter(|&it| is_changed(axioms[it].index)).collect();
                // A rule can also matter through what it keeps from being derived.
                if change.changed_rules.is_empty() && change.changed_axioms.is_empty() {
                    change.changed_rules = all_changed.iter().cloned().collect();
                }
                change.reason = Some(axioms);
                change.steps = if options.proofs { steps } else { Vec::new() };
            }
            changes.push(change);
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

    /// The edges that the other side does not entail, each as its subject, property and object.
    fn edges_only(&self, other: &Self, options: Comparing) -> Vec<(ConceptId, Name, ConceptId)> {
        let Some((own, others)) = self.edges.as_ref().zip(other.edges.as_ref()) else {
            return Vec::new();
        };
        let terms = [self, other].map(|side| &side.hierarchy.ontology().terms);
        let mut edges = own.without(others, terms);
        if !options.indirect {
            edges = own.without_inherited(&edges);
        }
        edges
            .into_iter()
            .map(|(subject, property, object)| {
                (own.concept(subject), property, own.concept(object))
            })
            .collect()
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
