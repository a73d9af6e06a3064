//! Ways to get rid of an unwanted inference.

use std::sync::Arc;

use serde::Serialize;

use crate::base::{ErrorKind, Result, abridged};
use crate::calculus::{Logic, Verdict};
use crate::route::{Consulted, Need, Request, Router};
use crate::service::completeness::Completeness;
use crate::service::explain::SourceAxiom;
use crate::service::reasoner::Reasoner;
use crate::service::terms::{Axiom, with_functional};
use crate::syntax::{self, BOTTOM, ConceptId, Ontology, TOP};
use crate::task::mend::{Damage, Removals, Weakening, optimal_repairs, repairs};
use crate::task::subsumer_table;

/// Minimal changes after which an axiom no longer follows, or no class is unsatisfiable.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let text = "Bat SubClassOf Bird\nBat SubClassOf Mammal\nBird DisjointWith Mammal";
/// let found = Reasoner::new(Loader::new().parse("a.kb", text)?).repair(None, 3)?;
/// assert_eq!(found.repairs.len(), 3);
/// assert_eq!(found.repairs[1].lost[0].to_string(), "Bat SubClassOf Bird");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Repairs {
    /// Yes if there is a repair, or if none is needed. No if the axiom holds in every ontology.
    pub answer: Verdict,
    /// Whether anything unwanted was found to follow.
    pub needed: bool,
    /// The least damaging comes first.
    pub repairs: Vec<Repair>,
    /// Whether there are no other minimal sets of axioms to remove.
    pub exhaustive: bool,
    /// For a class assertion under an EL ontology: the repairs that only weaken assertions.
    pub optimal: Vec<OptimalRepair>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// Axioms to remove, of which none can stay.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Repair {
    /// The axioms, in the order of the files.
    pub remove: Vec<SourceAxiom>,
    /// How many subsumptions between classes, and classes of individuals, would be lost. For a class
    /// that is unsatisfiable now, these are the ones that another repair keeps.
    pub cost: usize,
    /// Those of them that no other accounts for.
    pub lost: Vec<Axiom>,
}

/// A change to the assertions that keeps as many instance relationships as can be kept.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct OptimalRepair {
    /// The assertions to remove.
    pub remove: Vec<SourceAxiom>,
    /// Weaker ones to add in their place.
    #[serde(serialize_with = "with_functional")]
    pub add: Vec<Axiom>,
}

#[derive(Default)]
struct Found {
    /// Whether something unwanted follows.
    verdict: Option<Verdict>,
    removals: Removals,
    optimal: Vec<Weakening>,
}

impl Reasoner {
    /// Finds up to `most` repairs for an axiom. Without one, they make every class satisfiable.
    pub fn repair(&mut self, axiom: Option<&str>, most: usize) -> Result<Repairs> {
        let answered = self.ask(|router, ontology| {
            let axiom = axiom.map(|text| ontology.parse_axiom(text)).transpose()?;
            find(router, ontology, axiom, most.max(1))
        })?;
        let Found { verdict, removals, optimal } = answered.value;
        let mut completeness = answered.completeness;
        if removals.is_unsure || verdict == Some(Verdict::Unknown) {
            completeness = self.doubt("it could not be decided that nothing unwanted is left");
        }
        let ontology = &answered.ontology;
        let needed = verdict == Some(Verdict::Yes);
        let optimal = optimal.into_iter().map(|it| OptimalRepair {
            remove: SourceAxiom::all(ontology, &it.removed),
            add: it.added.into_iter().map(|axiom| Axiom::of(ontology, axiom)).collect(),
        });
        Ok(Repairs {
            answer: match needed {
                true => Verdict::from_bool(!removals.found.is_empty()),
                false if completeness.complete => Verdict::Yes,
                false => Verdict::Unknown,
            },
            needed,
            exhaustive: removals.are_all || !needed,
            repairs: removals
                .found
                .into_iter()
                .map(|(removed, damage)| Repair::new(ontology, &removed, damage))
                .collect(),
            optimal: optimal.collect(),
            logic: answered.logic,
            completeness,
        })
    }
}

fn find(
    router: &mut Router,
    ontology: &mut Ontology,
    axiom: Option<syntax::Axiom>,
    most: usize,
) -> Result<Consulted<Found>> {
    let goals: Vec<ConceptId> =
        ontology.classes.iter().copied().chain(ontology.named_individuals()).chain([TOP]).collect();
    let request = Request::about_axioms(ontology, Need::Completion, axiom.as_slice());
    let consulted = router.consult(ontology, &request, |calculus| {
        let verdict = calculus.decide(axiom.as_slice())?.first().map(|ruling| ruling.verdict);
        let is_needed = verdict.is_none_or(|it| it == Verdict::Yes);
        Ok((verdict, subsumer_table(&mut **calculus, if is_needed { &goals } else { &[] }, &[])?))
    })?;
    let (verdict, before) = &consulted.value;
    let unwanted: Vec<syntax::Axiom> = match &axiom {
        Some(axiom) => Vec::from_iter((*verdict == Some(Verdict::Yes)).then(|| axiom.clone())),
        None => {
            let empty = goals
                .iter()
                .rev()
                .filter(|&&it| !ontology.terms[it].is_value() && !before.is_satisfiable(it));
            empty.map(|&class| syntax::Axiom::SubClass(class, BOTTOM)).collect()
        }
    };
    let mut found = Found { verdict: *verdict, ..Found::default() };
    if !unwanted.is_empty() {
        found.verdict = Some(Verdict::Yes);
        found.removals = repairs(router, ontology, &unwanted, before, most)?;
        if let Some(syntax::Axiom::Type(individual, class)) = axiom
            && before.is_satisfiable(TOP)
        {
            found.optimal = optimal(router, ontology, (individual, class), most)?;
        }
    }
    Ok(consulted.map(|_| found))
}

/// Where they cannot be found, a warning says why.
fn optimal(
    router: &Router,
    ontology: &mut Ontology,
    assertion: (ConceptId, ConceptId),
    most: usize,
) -> Result<Vec<Weakening>> {
    let cause = match optimal_repairs(router, ontology, assertion, most) {
        Ok(Ok(found)) => return Ok(found),
        Ok(Err(index)) => {
            let stated = &ontology.axioms[index];
            let text = ontology.printer().axiom(&stated.axiom);
            format!(
                "the method cannot take {} ({})",
                abridged(&text),
                ontology.location(stated.origin)
            )
        }
        Err(error) if error.kind() == ErrorKind::Budget => error.message().to_owned(),
        Err(error) => return Err(error),
    };
    ontology.warn(format!("no optimal repair is given: {cause}"));
    Ok(Vec::new())
}

impl Repair {
    fn new(ontology: &Arc<Ontology>, removed: &[usize], damage: Damage) -> Self {
        let axiom = |(sub, sup): (ConceptId, ConceptId)| {
            let is_individual = ontology.terms[sub].is_value();
            Axiom::of(
                ontology,
                if is_individual {
                    syntax::Axiom::Type(sub, sup)
                } else {
                    syntax::Axiom::SubClass(sub, sup)
                },
            )
        };
        Self {
            remove: SourceAxiom::all(ontology, removed),
            cost: damage.count,
            lost: damage.direct.into_iter().map(axiom).collect(),
        }
    }
}
