//! Picks the logic that covers a question.

use super::terminology::Terminology;
use super::unfolding::Definitions;
use crate::base::{Error, Result};
use crate::syntax::{Axiom, Characteristic, ConceptId, Features, Ontology};

/// A description logic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Logic {
    /// OWL 2 EL, with general axioms.
    El,
    /// Prob-EL01: EL with `P>0` and `P=1`.
    #[cfg_attr(feature = "cli", value(alias = "prob", alias = "prob-el01"))]
    ProbEl,
    /// `and` and `only`.
    Fl0,
    /// FL0 with negated names and number restrictions.
    Aln,
    /// FL0 with negated names and `some`.
    Ale,
    /// ELIRO1: EL with inverse roles, role conjunction and individuals, with acyclic definitions.
    #[cfg_attr(feature = "cli", value(alias = "eliro1"))]
    Eliro,
    /// Horn OWL 2 DL. It takes any ontology, and says which classes and individuals it leaves open.
    Horn,
    /// OWL 2 DL: the Horn rules, and a search for what they leave open.
    #[cfg_attr(feature = "cli", value(alias = "owl-dl", alias = "sroiq"))]
    Dl,
}

/// When a question that goes to a completion gets the Horn rules in place of EL's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum HornUse {
    Never,
    /// If EL omits something.
    IfNeeded,
    Always,
}

/// What the Horn rules have no facts for.
pub(super) const BEYOND_OWL: Features =
    Features::all(&[Features::PROBABILITY, Features::ROLE_AND, Features::LCS]);

/// Whether EL omits some axiom, as far as that shows without encoding them.
pub(super) fn plainly_leaves_el(ontology: &Ontology) -> bool {
    let is_beyond = |axiom: &Axiom| match *axiom {
        Axiom::Characteristic(Characteristic::Transitive | Characteristic::Reflexive, _) => false,
        Axiom::Characteristic(_, role) => !ontology.terms.is_data_role(role),
        _ => matches!(axiom, Axiom::Inverse(..) | Axiom::DisjointRoles(_) | Axiom::Rule(_)),
    };
    ontology.axioms.iter().any(|stated| is_beyond(&stated.axiom))
}

/// How a question is to be answered.
pub(super) enum Route {
    /// By completion. The error says why no logic covers the question. It applies only if the
    /// completion then turns out to omit something.
    Completion(Option<Error>),
    /// In FL0, ALN or ALE.
    Terminology(Logic, Terminology),
    Eliro,
}

pub(super) const BEYOND_EL: Features = Features::all(&[
    Features::OR,
    Features::QUALIFIED,
    Features::ONLY,
    Features::NUMBER,
    Features::NOT,
    Features::INVERSE,
    Features::ROLE_AND,
    Features::LCS,
]);

impl Logic {
    /// Those that decide every question which they take.
    const ALL: [Self; 6] = [Self::El, Self::ProbEl, Self::Fl0, Self::Aln, Self::Ale, Self::Eliro];

    pub(crate) fn name(self) -> &'static str {
        ["EL", "Prob-EL01", "FL0", "ALN", "ALE", "ELIRO1", "Horn OWL 2 DL", "OWL 2 DL"]
            [self as usize]
    }

    fn features(self) -> Features {
        use Features as F;
        match self {
            Self::El => F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::NOMINAL, F::SELF, F::DATA]),
            Self::ProbEl => F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::PROBABILITY]),
            Self::Horn | Self::Dl => BEYOND_OWL.complement(),
            Self::Fl0 => F::ONLY,
            Self::Aln => F::all(&[F::ONLY, F::NOT, F::NUMBER, F::SOME_THING, F::BOTTOM]),
            Self::Ale => F::all(&[F::ONLY, F::NOT, F::SOME, F::SOME_THING, F::BOTTOM, F::LCS]),
            Self::Eliro => {
                F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::NOMINAL, F::INVERSE, F::ROLE_AND])
            }
        }
    }
}

/// The route for a question about the concepts `asked`, in the logic `forced` if one is.
pub(super) fn route(
    ontology: &mut Ontology,
    asked: &[ConceptId],
    forced: Option<Logic>,
) -> Result<Route> {
    let features = ontology.features | Features::of(&ontology.terms, asked.iter().copied());
    let lacking = |logic: Logic, features: Features| {
        let (_, name) = features.each().find(|(it, _)| !it.is_within(logic.features()))?;
        Some(Error::unsupported(format!("{} does not have {name}", logic.name())))
    };
    match forced {
        Some(Logic::El) if features.has_any(Features::PROBABILITY) => {
            Err(Error::unsupported("EL does not have probabilities"))
        }
        Some(logic @ (Logic::El | Logic::ProbEl)) => {
            Ok(Route::Completion(lacking(logic, features)))
        }
        Some(logic @ (Logic::Horn | Logic::Dl)) => {
            lacking(logic, features).map_or(Ok(Route::Completion(None)), Err)
        }
        Some(Logic::Eliro) => lacking(Logic::Eliro, features)
            .map_or_else(|| eliro_definitions(ontology).map(|_| Route::Eliro), Err),
        Some(logic) => {
            let (terminology, features) = as_terminology(ontology, asked)?;
            // ≤0 r and ≥1 r have become ∀r.⊥ and ∃r.⊤ by now.
            lacking(logic, features).map_or(Ok(Route::Terminology(logic, terminology)), Err)
        }
        None if !features.has_any(BEYOND_EL) => Ok(Route::Completion(None)),
        None => Ok(choose(ontology, asked, features)
            .unwrap_or_else(|error| Route::Completion(Some(error)))),
    }
}

fn choose(ontology: &mut Ontology, asked: &[ConceptId], features: Features) -> Result<Route> {
    if features.is_within(Logic::Eliro.features()) {
        // The Horn rules take definitions without unfolding them, but have no role conjunction.
        let is_for_horn =
            eliro_definitions(ontology)?.has_structure && !features.has_any(Features::ROLE_AND);
        return Ok(if is_for_horn { Route::Completion(None) } else { Route::Eliro });
    }
    let fitting = |features: Features| {
        [Logic::Fl0, Logic::Aln, Logic::Ale]
            .into_iter()
            .find(|logic| features.is_within(logic.features()))
    };
    // A terminology has no axioms about properties.
    if fitting(features).is_none() && plainly_leaves_el(ontology) {
        return Err(clash(features));
    }
    match as_terminology(ontology, asked) {
        Ok((terminology, normal)) => {
            Ok(Route::Terminology(fitting(normal).ok_or_else(|| clash(normal))?, terminology))
        }
        Err(error) => Err(if fitting(features).is_some() { error } else { clash(features) }),
    }
}

/// The ontology as a terminology, and the features of it and of `asked` in negation normal form.
fn as_terminology(ontology: &mut Ontology, asked: &[ConceptId]) -> Result<(Terminology, Features)> {
    let mut terminology = Terminology::new(ontology)?;
    let asked = asked
        .iter()
        .map(|&concept| terminology.normal(ontology, concept))
        .collect::<Result<Vec<_>>>()?;
    let features = terminology.features(&ontology.terms) | Features::of(&ontology.terms, asked);
    Ok((terminology, features))
}

/// ELIRO1 takes a hierarchy of names, as conceptual graphs do, and acyclic definitions.
fn eliro_definitions(ontology: &Ontology) -> Result<Definitions> {
    Definitions::new(ontology, 0..ontology.axioms.len())
}

fn clash(features: Features) -> Error {
    let is_covered =
        |features: Features| Logic::ALL.iter().any(|logic| features.is_within(logic.features()));
    let pairs = features.each().flat_map(|a| features.each().map(move |b| (a, b)));
    let alone = features.each().find(|(it, _)| !is_covered(*it)).map(|(_, name)| name.to_owned());
    let together = || {
        pairs
            .clone()
            .find(|(a, b)| !is_covered(a.0 | b.0))
            .map(|(a, b)| format!("both {} and {}", a.1, b.1))
    };
    let all = || {
        format!("all of {}", features.each().map(|(_, name)| name).collect::<Vec<_>>().join(", "))
    };
    let hint = features.has_any(Features::OR).then(|| {
        "approximation turns a concept with `or`, or `not` before a conjunction, into ALE"
            .to_owned()
    });
    Error::unsupported(format!(
        "no supported logic has {}",
        alone.or_else(together).unwrap_or_else(all)
    ))
    .with_hint(hint)
}
