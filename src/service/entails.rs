//! Whether axioms follow from the ontology.

use std::path::Path;

use serde::Serialize;

use super::completeness::Completeness;
use super::evidence::Evidence;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Purpose};
use crate::base::Result;
use crate::calculus::{Calculus, Logic, Method, Ruling, Verdict};
use crate::read::Loader;
use crate::route::{Need, Request};
use crate::syntax::{self, Ontology};

/// Why an answer is incomplete if its verdict is unknown though every axiom was used.
pub(super) const UNDECIDED: &str = "the question could not be decided within the budget";

/// The verdicts on one or more axioms.
///
/// ```
/// use subsumer::{Axiom, Loader, Reasoner, Verdict};
///
/// let mut reasoner = Reasoner::new(Loader::new().parse("a.kb", "A SubClassOf B")?);
/// let axioms: [Axiom; 2] = ["A SubClassOf B".parse()?, "B SubClassOf A".parse()?];
/// let entailment = reasoner.entails_axioms(&axioms)?;
/// assert_eq!(entailment.decisions[0].answer, Verdict::Yes);
/// assert_eq!(entailment.answer, Verdict::No);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Entailment {
    /// Yes if all the axioms are entailed, no if some is not, and otherwise unknown.
    pub answer: Verdict,
    /// The logic that was used.
    pub logic: Logic,
    /// The method that was used, in FL0 and ALN.
    pub method: Option<Method>,
    /// One for each axiom, in their order.
    #[serde(rename = "axioms")]
    pub decisions: Vec<Decision>,
    /// What could not be used or decided.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// Whether a list of axioms was asked about, as opposed to one.
    #[serde(skip)]
    pub(crate) is_list: bool,
}

/// The verdict on one axiom.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Decision {
    /// The axiom, with its names as the ontology has them.
    pub axiom: Axiom,
    /// Whether it is entailed.
    pub answer: Verdict,
    pub(crate) evidence: Option<Evidence>,
}

impl Reasoner {
    /// Decides one axiom, given as a `.kb` line or in functional syntax.
    pub fn entails(&mut self, axiom: &str) -> Result<Entailment> {
        let entailment = self.decide(|ontology| Ok(vec![ontology.parse_axiom(axiom)?]))?;
        Ok(Entailment { is_list: false, ..entailment })
    }

    /// Decides typed axioms, in one derivation.
    pub fn entails_axioms<'a>(
        &mut self,
        axioms: impl IntoIterator<Item = &'a Axiom>,
    ) -> Result<Entailment> {
        self.decide(|ontology| {
            axioms.into_iter().map(|axiom| axiom.copy_to(ontology, Purpose::Question)).collect()
        })
    }

    /// Decides every logical axiom of another ontology, in one derivation.
    pub fn entails_all(&mut self, loader: &Loader, path: impl AsRef<Path>) -> Result<Entailment> {
        self.decide(|ontology| {
            let axioms = loader.load_beside(ontology, path.as_ref())?;
            Ok(axioms.into_iter().map(|stated| stated.axiom).collect())
        })
    }

    fn decide(
        &mut self,
        read: impl FnOnce(&mut Ontology) -> Result<Vec<syntax::Axiom>>,
    ) -> Result<Entailment> {
        let answered = self.ask(|router, ontology| {
            let axioms = read(ontology)?;
            let request = Request::about_axioms(ontology, Need::Decision, &axioms);
            let asked: Vec<_> = axioms.iter().flat_map(syntax::Axiom::concepts).collect();
            let consulted = router.folding(ontology, &asked, |router, ontology, _| {
                router.consult(ontology, &request, |calculus| decide(&mut **calculus, &axioms))
            })?;
            Ok(consulted.map(|rulings| axioms.into_iter().zip(rulings)))
        })?;

        let ontology = &answered.ontology;
        let decisions = answered.value.map(|(axiom, ruling)| Decision {
            axiom: Axiom::of(ontology, axiom),
            answer: ruling.verdict,
            evidence: ruling
                .evidence
                .map(|(pair, evidence)| Evidence::new(ontology, pair, evidence)),
        });
        let decisions: Vec<Decision> = decisions.collect();
        let mut completeness = answered.completeness;
        if decisions.iter().any(|decision| decision.answer == Verdict::Unknown) {
            completeness = self.doubt(UNDECIDED);
        }
        let has_method = matches!(answered.logic, Logic::Fl0 | Logic::Aln);
        Ok(Entailment {
            answer: decisions
                .iter()
                .fold(Verdict::Yes, |verdict, decision| verdict.and(decision.answer)),
            logic: answered.logic,
            method: has_method.then_some(self.router.method),
            decisions,
            completeness,
            is_list: true,
        })
    }
}

/// Decides axioms, and warns if they hold only because the ontology is inconsistent.
pub(super) fn decide(calculus: &mut dyn Calculus, axioms: &[syntax::Axiom]) -> Result<Vec<Ruling>> {
    let rulings = calculus.decide(axioms)?;
    if calculus.subsumers().is_inconsistent() {
        calculus
            .ontology_mut()
            .warn("the ontology is inconsistent, so it entails everything".to_owned());
    }
    Ok(rulings)
}

impl Entailment {
    /// Each axiom, in Manchester syntax with labels, and its verdict.
    #[deprecated(note = "the field `decisions` has the axioms themselves")]
    pub fn axioms(&self) -> impl Iterator<Item = (String, Verdict)> {
        self.decisions.iter().map(|decision| (decision.axiom.to_string(), decision.answer))
    }
}
