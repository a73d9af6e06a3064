//! The one function that picks the calculus.

use super::choices::{Choices, RuleChoice};
use super::constructs::{BEYOND_EL, Constructs, STRUCTURAL, structural_logic};
use super::request::{Need, Shape};
use crate::base::{Error, Result};
use crate::calculus::{BEYOND_OWL, Dialect, Logic, Searching};
use crate::syntax::Features;

/// The calculi to try, in order.
#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    pub attempts: Vec<Attempt>,
    /// What the user should know about the choice.
    pub warning: Option<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Attempt {
    pub by: Way,
    pub then: Then,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    El(Dialect),
    Horn(Searching),
    /// FL0, ALN or ALE.
    Terminology(Logic),
    /// ELIRO1, by unfolding and homomorphisms.
    Eliro,
    /// The Horn rules, which give ELIRO1 its canonical model.
    EliroModel,
}

/// What follows an attempt. Unless the condition holds, its answer stands.
#[derive(Debug, Clone)]
pub(super) enum Then {
    Stop,
    NextIfOmitting,
    NextIfOverBudget,
    WarnIfOmitting(String),
    RefuseIfOmitting(Error),
}

/// The logic that has all the constructs of a question.
enum Cover {
    /// One of the completions has them, or else the error says why no small logic does.
    Completion(Option<Error>),
    Terminology(Logic),
    Eliro,
}

/// The calculi that may answer a question, or why none can.
pub(super) fn plan(constructs: &Constructs, need: Need, choices: &Choices) -> Result<Plan> {
    let planner = Planner { constructs, need, choices };
    let mut warning = None;
    let attempts = match need {
        Need::Completion => planner.completion(None),
        Need::Decision | Need::Explanation | Need::Structure(_) => {
            planner.covering(planner.cover()?, Planner::completion)
        }
        Need::Classification | Need::Survey => planner.survey()?,
        Need::Fit(shape) if shape.has_inverses || planner.may_use_horn() => {
            planner.horn_model(Then::Stop)?
        }
        Need::Fit(_) => planner.el(None),
        Need::Lcs(shape) | Need::Msc(shape) => planner.generalization(shape, &mut warning)?,
    };
    Ok(Plan { attempts, warning })
}

#[derive(Clone, Copy)]
struct Planner<'a> {
    constructs: &'a Constructs,
    need: Need,
    choices: &'a Choices,
}

fn only(by: Way) -> Vec<Attempt> {
    vec![Attempt { by, then: Then::Stop }]
}

impl Planner<'_> {
    fn may_use_horn(self) -> bool {
        !matches!(self.choices.rules, RuleChoice::El(_))
            && !self.constructs.all().has_any(BEYOND_OWL)
    }

    fn by_el(self) -> Way {
        let has_probabilities = self.choices.logic == Some(Logic::ProbEl)
            || self.constructs.all().has_any(Features::PROBABILITY);
        Way::El(if has_probabilities { Dialect::Prob } else { Dialect::Owl })
    }

    fn by_horn(self) -> Way {
        match self.choices.logic {
            Some(Logic::Horn) => Way::Horn(Searching::Never),
            _ => Way::Horn(Searching::WithinBudget),
        }
    }

    /// EL alone. Its answer is sound, so it is given even if it omits something. Only a question
    /// without an ontology is refused then, since the part that is omitted is the question itself.
    fn el(self, uncovered: Option<Error>) -> Vec<Attempt> {
        let may_refuse = matches!(self.need, Need::Decision | Need::Classification | Need::Lcs(_))
            && !self.constructs.has_ontology;
        let then = match (uncovered, &self.choices.rules) {
            (Some(error), _) if may_refuse => Then::RefuseIfOmitting(error),
            (_, RuleChoice::El(Some(reason))) if !self.constructs.all().has_any(BEYOND_OWL) => {
                Then::WarnIfOmitting(format!("EL was used, and not OWL 2 DL, because {reason}"))
            }
            _ => Then::Stop,
        };
        vec![Attempt { by: self.by_el(), then }]
    }

    /// EL is the fastest, so it comes first if it may omit nothing. It also comes last.
    fn completion(self, uncovered: Option<Error>) -> Vec<Attempt> {
        if !self.may_use_horn() {
            return self.el(uncovered);
        }
        let mut attempts = Vec::new();
        if self.choices.rules == RuleChoice::Either && !self.constructs.has_axiom_beyond_el {
            attempts.push(Attempt { by: self.by_el(), then: Then::NextIfOmitting });
        }
        attempts.push(Attempt { by: self.by_horn(), then: Then::NextIfOverBudget });
        [attempts, only(self.by_el())].concat()
    }

    fn covering(
        self,
        cover: Cover,
        completion: fn(Self, Option<Error>) -> Vec<Attempt>,
    ) -> Vec<Attempt> {
        match cover {
            Cover::Completion(uncovered) => completion(self, uncovered),
            Cover::Terminology(logic) => only(Way::Terminology(logic)),
            Cover::Eliro => only(Way::Eliro),
        }
    }

    /// A completion takes all the classes at once, while the other calculi take them pair by pair.
    fn survey(self) -> Result<Vec<Attempt>> {
        let own = match self.cover()? {
            Cover::Completion(uncovered) => return Ok(self.completion(uncovered)),
            Cover::Eliro => only(Way::Eliro),
            Cover::Terminology(logic) => {
                let first = Attempt { by: Way::Terminology(logic), then: Then::NextIfOverBudget };
                let mut later = self.completion(None);
                later.retain(|attempt| !matches!(attempt.then, Then::NextIfOmitting));
                [vec![first], later].concat()
            }
        };
        if self.choices.logic.is_some() || self.constructs.asked.has_any(BEYOND_EL) {
            return Ok(own);
        }
        Ok([vec![Attempt { by: self.by_el(), then: Then::NextIfOmitting }], own].concat())
    }

    /// An exact result is first sought in the finite model of EL. The task asks again, for a
    /// completion, if what that omits can matter.
    fn generalization(self, shape: Shape, warning: &mut Option<String>) -> Result<Vec<Attempt>> {
        let Constructs { stated, asked, .. } = *self.constructs;
        let cover = self.cover();
        if matches!(cover, Ok(Cover::Eliro)) {
            return Ok(only(Way::EliroModel));
        } else if shape.has_inverses {
            return self.horn_model(Then::Stop);
        }
        let is_existential = self.choices.logic.is_none() && !asked.has_any(STRUCTURAL);
        let is_owl = !(stated | asked.without(Features::ROLE_AND)).has_any(BEYOND_OWL);
        if is_existential && is_owl && asked.has_any(Features::INVERSE) {
            return Ok([self.horn_model(Then::NextIfOverBudget)?, only(self.by_el())].concat());
        } else if !shape.is_bounded {
            return Ok(self.covering(cover?, Self::el));
        } else if !is_existential {
            return Ok(self.covering(cover?, Self::completion));
        }
        if let Ok(Cover::Terminology(logic)) = cover {
            *warning = Some(format!(
                "with a depth the result has only `and` and `some`; \
                 without one it is the lcs in {}, which can say more",
                logic.name()
            ));
        }
        Ok(self.completion(None))
    }

    /// The Horn rules, whether or not EL would do. The question may have role conjunctions, since a
    /// model need not recognise them.
    fn horn_model(self, then: Then) -> Result<Vec<Attempt>> {
        if let Some(logic) = self.choices.logic.filter(|it| !matches!(it, Logic::Horn | Logic::Dl))
        {
            return Err(Error::unsupported(format!("{} does not have `inverse`", logic.name())));
        }
        let given = self.constructs.stated | self.constructs.asked.without(Features::ROLE_AND);
        match given.each().find(|(it, _)| it.has_any(BEYOND_OWL)) {
            None => Ok(vec![Attempt { by: self.by_horn(), then }]),
            Some((_, name)) => {
                Err(Error::unsupported(format!("no supported logic has both `inverse` and {name}")))
            }
        }
    }

    fn cover(self) -> Result<Cover> {
        let features = self.constructs.all();
        let logic = match (self.need, self.choices.logic, &self.choices.rules) {
            (Need::Structure(logic), ..) | (_, Some(logic), _) => logic,
            (_, None, RuleChoice::Horn) => Logic::Horn,
            _ if !features.has_any(BEYOND_EL) => return Ok(Cover::Completion(None)),
            _ => return Ok(self.least_cover().unwrap_or_else(|it| Cover::Completion(Some(it)))),
        };
        let has_all =
            |features: Features| match features.each().find(|it| !it.0.is_within(logic.features()))
            {
                Some((_, name)) => {
                    Err(Error::unsupported(format!("{} does not have {name}", logic.name())))
                }
                None => Ok(()),
            };
        match logic {
            Logic::El if features.has_any(Features::PROBABILITY) => {
                Err(Error::unsupported("EL does not have probabilities"))
            }
            Logic::El | Logic::ProbEl => Ok(Cover::Completion(has_all(features).err())),
            Logic::Horn | Logic::Dl => has_all(features).map(|()| Cover::Completion(None)),
            Logic::Eliro => {
                has_all(features)?;
                self.constructs.has_complex_definitions.clone().transpose()?;
                Ok(Cover::Eliro)
            }
            // ≤0 r and ≥1 r have become ∀r.⊥ and ∃r.⊤ in the normal form.
            Logic::Fl0 | Logic::Aln | Logic::Ale => {
                has_all(self.constructs.as_terminology.clone().unwrap_or(Ok(features))?)?;
                Ok(Cover::Terminology(logic))
            }
        }
    }

    /// The least logic for a question beyond EL.
    fn least_cover(self) -> Result<Cover> {
        let features = self.constructs.all();
        if let Some(is_complex) = self.constructs.has_complex_definitions.clone().transpose()? {
            // The Horn rules take definitions without unfolding them, but have no role conjunction.
            let is_for_horn = is_complex && !features.has_any(Features::ROLE_AND);
            return Ok(if is_for_horn { Cover::Completion(None) } else { Cover::Eliro });
        }
        match self.constructs.as_terminology.clone() {
            Some(Ok(normal)) => {
                structural_logic(normal).map(Cover::Terminology).ok_or_else(|| clash(normal))
            }
            Some(Err(error)) if structural_logic(features).is_some() => Err(error),
            _ => Err(clash(features)),
        }
    }
}

/// Says which features no logic has together.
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

#[cfg(test)]
mod tests {
    use super::*;
    use Features as F;

    fn described(constructs: &Constructs, need: Need, choices: &Choices) -> String {
        let describe = |Attempt { by, then }: Attempt| {
            let then = format!("{then:?}");
            format!("{by:?} {}", then.split('(').next().unwrap())
        };
        match plan(constructs, need, choices) {
            Ok(plan) => Vec::from_iter(plan.attempts.into_iter().map(describe)).join(", "),
            Err(error) => error.message().to_owned(),
        }
    }

    #[test]
    fn the_table_of_plans() {
        let stating = |stated| Constructs { stated, has_ontology: true, ..Constructs::default() };
        let el = stating(F::SOME);
        let dl = Constructs { has_axiom_beyond_el: true, ..stating(F::OR) };
        let prob = stating(F::PROBABILITY);
        let fl0 = Constructs { as_terminology: Some(Ok(F::ONLY)), ..stating(F::ONLY) };
        let eliro = Constructs { has_complex_definitions: Some(Ok(false)), ..stating(F::INVERSE) };
        let bare = Constructs { asked: F::OR | F::PROBABILITY, ..Constructs::default() };
        let free = Choices::default();
        let changed = Choices { logic: None, rules: RuleChoice::El(Some("of a change".into())) };
        let horn = Choices { logic: Some(Logic::Horn), rules: RuleChoice::Horn };
        let exact = Shape { is_bounded: false, has_inverses: false };
        let bounded = Shape { is_bounded: true, ..exact };
        let searched = "Horn(WithinBudget) NextIfOverBudget, El(Owl) Stop";
        let el_first = format!("El(Owl) NextIfOmitting, {searched}");
        let in_pairs =
            format!("El(Owl) NextIfOmitting, Terminology(Fl0) NextIfOverBudget, {searched}");
        for (constructs, need, choices, expected) in [
            (&el, Need::Classification, &free, &*el_first),
            (&dl, Need::Classification, &free, searched),
            (&dl, Need::Decision, &changed, "El(Owl) WarnIfOmitting"),
            (&dl, Need::Decision, &horn, "Horn(Never) NextIfOverBudget, El(Owl) Stop"),
            (&prob, Need::Decision, &free, "El(Prob) Stop"),
            (&prob, Need::Decision, &horn, "Horn OWL 2 DL does not have a probability"),
            (&fl0, Need::Decision, &free, "Terminology(Fl0) Stop"),
            (&fl0, Need::Survey, &free, &in_pairs),
            (&fl0, Need::Completion, &free, &el_first),
            (&fl0, Need::Lcs(exact), &free, "Terminology(Fl0) Stop"),
            (&fl0, Need::Lcs(bounded), &free, &el_first),
            (&eliro, Need::Decision, &free, "Eliro Stop"),
            (&eliro, Need::Lcs(exact), &free, "EliroModel Stop"),
            (&dl, Need::Lcs(exact), &free, "El(Owl) Stop"),
            (&dl, Need::Msc(bounded), &free, searched),
            (&el, Need::Fit(bounded), &free, "Horn(WithinBudget) Stop"),
            (&bare, Need::Decision, &free, "El(Prob) RefuseIfOmitting"),
            (&bare, Need::Explanation, &free, "El(Prob) Stop"),
        ] {
            assert_eq!(described(constructs, need, choices), expected, "{need:?}, {constructs:?}");
        }
    }
}
