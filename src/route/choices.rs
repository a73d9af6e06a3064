//! What the user has chosen, by naming a logic or by changing, adding or asking for rules.

use crate::base::Result;
use crate::calculus::Logic;
use crate::rulebook::{Additions, EL_FILE, HORN_FILE, Rules, SHARED_RELATIONS};

/// Which rule file a completion may use.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum RuleChoice {
    /// `el.dl`, or `horn.dl` if that omits something.
    #[default]
    Either,
    /// Only `el.dl`. Unless the user has said so, this has the reason for it.
    El(Option<String>),
    Horn,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    pub logic: Option<Logic>,
    pub rules: RuleChoice,
}

/// Which facts someone wants to see.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Wish<'a> {
    /// The rule file, by its full name.
    pub file: Option<&'a str>,
    pub relations: &'a [String],
    /// Whether they are the facts of the calculus that gives the answer. If not, they are EL's.
    pub follows_logic: bool,
}

impl Choices {
    pub fn new(logic: Option<Logic>, rules: &Rules) -> Self {
        let rules = match logic {
            Some(Logic::Horn | Logic::Dl) => RuleChoice::Horn,
            Some(_) => RuleChoice::El(None),
            // Whoever has changed only the rules of EL wants to see what those give.
            None if rules.is_changed(EL_FILE) && !rules.is_changed(HORN_FILE) => RuleChoice::El(
                Some(format!("{EL_FILE} has changed rules and {HORN_FILE} has none")),
            ),
            None => RuleChoice::Either,
        };
        Self { logic, rules }
    }

    /// The choices for one side of a comparison. If the other side is bound to EL, so is this one.
    pub fn beside(&self, other: &Self) -> Self {
        match (&self.rules, &other.rules) {
            (RuleChoice::Either, RuleChoice::El(Some(_))) => {
                Self { logic: self.logic, rules: other.rules.clone() }
            }
            _ => self.clone(),
        }
    }

    /// The choices that lead to EL for a reason, unless the user has chosen otherwise.
    pub fn preferring_el(&self, reason: &str) -> Self {
        match self.rules {
            RuleChoice::Either => {
                Self { logic: self.logic, rules: RuleChoice::El(Some(reason.to_owned())) }
            }
            _ => self.clone(),
        }
    }

    pub fn is_bound_to_el(&self) -> bool {
        matches!(self.rules, RuleChoice::El(_))
    }

    /// The choices that lead to one of the two completions, if `file` is one.
    pub fn bound_to(&self, file: &str) -> Self {
        let rules = match file {
            HORN_FILE => RuleChoice::Horn,
            EL_FILE => RuleChoice::El(None),
            _ => self.rules.clone(),
        };
        Self { logic: self.logic, rules }
    }

    /// The choices for a derivation whose facts are looked at.
    pub fn for_facts(&self, rules: &Rules, wish: Wish<'_>) -> Result<Self> {
        let rules = match (wish.file, &self.rules) {
            (Some(file @ (EL_FILE | HORN_FILE)), _) => self.bound_to(file).rules,
            (_, RuleChoice::Either) if !wish.follows_logic => RuleChoice::El(None),
            (None, RuleChoice::Either) => by_what_is_read(rules, wish.relations)?,
            (_, usual) => usual.clone(),
        };
        Ok(Self { logic: self.logic, rules })
    }
}

/// The rule file that has the relations which are asked for, and which the added rules use.
fn by_what_is_read(rules: &Rules, relations: &[String]) -> Result<RuleChoice> {
    let because = |reason: String| Ok(RuleChoice::El(Some(reason)));
    let mut needs_horn = false;
    for name in relations.iter().filter(|name| !SHARED_RELATIONS.contains(&name.as_str())) {
        let has = |file| -> Result<bool> {
            Ok(rules.compile(file, Additions::Excluded)?.compiled.program.find(name).is_some())
        };
        if has(EL_FILE)? {
            return because(format!("`{name}` is a relation of {EL_FILE}"));
        }
        needs_horn |= has(HORN_FILE)?;
    }
    if rules.has_additions() && !needs_horn {
        let fits_el = rules.compile(EL_FILE, Additions::Included).is_ok();
        match rules.compile(HORN_FILE, Additions::Included) {
            Err(_) => return because(format!("the added rules use what only {EL_FILE} has")),
            Ok(_) if !fits_el => needs_horn = true,
            Ok(horn) if horn.extends_an_answer => {
                return because(format!(
                    "the added rules give `subsumer` facts, from which only {EL_FILE} goes on"
                ));
            }
            Ok(_) => {}
        }
    }
    Ok(if needs_horn { RuleChoice::Horn } else { RuleChoice::Either })
}
