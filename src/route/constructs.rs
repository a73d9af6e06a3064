//! What an ontology and a question are made of, as far as the choice of a calculus depends on it.

use super::request::{Need, Request};
use crate::base::Result;
use crate::calculus::{Definitions, Logic, Terminology};
use crate::syntax::{Axiom, Characteristic, Features, Ontology};

/// With one of these, the inputs of an lcs are for FL0, ALN or ALE if the ontology is a terminology.
pub(super) const STRUCTURAL: Features = Features::all(&[
    Features::OR,
    Features::QUALIFIED,
    Features::ONLY,
    Features::NUMBER,
    Features::NOT,
    Features::LCS,
]);

pub(super) const BEYOND_EL: Features =
    Features::all(&[STRUCTURAL, Features::INVERSE, Features::ROLE_AND]);

#[derive(Debug, Clone, Default)]
pub(super) struct Constructs {
    pub stated: Features,
    pub asked: Features,
    /// Whether there is an ontology at all, beside the question.
    pub has_ontology: bool,
    /// Whether it has a SWRL rule, or an axiom about properties that EL lacks.
    pub has_axiom_beyond_el: bool,
    /// The features of both in negation normal form, or why the ontology is no terminology.
    /// It is `None` if no plan can depend on it.
    pub as_terminology: Option<Result<Features>>,
    /// Whether a definition is more than a list of names, or why ELIRO1 cannot unfold the
    /// definitions. It is `None` if no plan can depend on it.
    pub has_complex_definitions: Option<Result<bool>>,
}

impl Constructs {
    /// Also returns the ontology as a terminology, if it had to be read as one.
    pub fn of(
        ontology: &mut Ontology,
        request: &Request,
        chosen: Option<Logic>,
    ) -> (Self, Option<Terminology>) {
        let mut constructs = Self {
            stated: ontology.features,
            asked: Features::of(&ontology.terms, request.asked.iter().copied()),
            has_ontology: !ontology.sources.is_empty() || !ontology.axioms.is_empty(),
            has_axiom_beyond_el: ontology.axioms.iter().any(|it| is_beyond_el(ontology, &it.axiom)),
            ..Self::default()
        };
        let chosen = match request.need {
            Need::Completion | Need::Fit(_) => return (constructs, None),
            Need::Structure(logic) => Some(logic),
            _ => chosen,
        };
        let all = constructs.all();
        let is_free = chosen.is_none() && all.has_any(BEYOND_EL);
        if chosen == Some(Logic::Eliro) || (is_free && all.is_within(Logic::Eliro.features())) {
            let definitions = Definitions::new(ontology, 0..ontology.axioms.len());
            constructs.has_complex_definitions = Some(definitions.map(|it| it.has_structure));
        } else if matches!(chosen, Some(Logic::Fl0 | Logic::Aln | Logic::Ale))
            || (is_free && (structural_logic(all).is_some() || !constructs.has_axiom_beyond_el))
        {
            let read = as_terminology(ontology, request);
            constructs.as_terminology = Some(read.as_ref().map(|it| it.1).map_err(Clone::clone));
            return (constructs, read.ok().map(|it| it.0));
        }
        (constructs, None)
    }

    pub fn all(&self) -> Features {
        self.stated | self.asked
    }
}

/// The least of FL0, ALN and ALE that has some features.
pub(super) fn structural_logic(features: Features) -> Option<Logic> {
    [Logic::Fl0, Logic::Aln, Logic::Ale].into_iter().find(|it| features.is_within(it.features()))
}

fn is_beyond_el(ontology: &Ontology, axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::Characteristic(Characteristic::Transitive | Characteristic::Reflexive, _) => false,
        Axiom::Characteristic(_, role) => !ontology.terms.is_data_role(role),
        _ => matches!(axiom, Axiom::Inverse(..) | Axiom::DisjointRoles(_) | Axiom::Rule(_)),
    }
}

/// The ontology as a terminology, and the features of it and of the question in negation normal form.
fn as_terminology(ontology: &mut Ontology, request: &Request) -> Result<(Terminology, Features)> {
    let asked = &request.asked[..];
    let mut terminology =
        Terminology::around(ontology, matches!(request.need, Need::Lcs(_)).then_some(asked))?;
    let asked = asked
        .iter()
        .map(|&concept| terminology.normal(ontology, concept))
        .collect::<Result<Vec<_>>>()?;
    let features = terminology.features(&ontology.terms) | Features::of(&ontology.terms, asked);
    Ok((terminology, features))
}
