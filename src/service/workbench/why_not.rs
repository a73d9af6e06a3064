//! Why a fact does not hold.

use super::derivation::Derivation;
use super::pattern::Pattern;
use super::proof::{MissingPremise, Proving, StuckRule, Why};
use crate::datalog::{Attempt, Fact, Rejection};
use crate::service::phrase::Phrase;

/// How far failing premises are followed down, unless the caller says.
const LEVELS: usize = 5;
/// Beyond this, the search would mostly go round in circles.
const MOST_LEVELS: usize = 50;
/// How many rules an abridged answer has.
const SHOWN_RULES: usize = 3;

impl Pattern {
    /// The pattern has no match.
    pub(super) fn why_not(&self, text: &str, options: Proving) -> Why {
        let Self { derivation, goal, .. } = self;
        let levels = options.failing_levels.unwrap_or(LEVELS).min(MOST_LEVELS);
        let attempts = derivation.runner.timed("prove", || derivation.db.attempts(goal, levels));
        let mut shown = attempts.len();
        if options.is_abridged {
            let applicable = attempts.iter().filter(|attempt| attempt.can_apply).count();
            shown = SHOWN_RULES.min(if applicable > 0 { applicable } else { shown });
        }
        let is_lookup = self.atom.as_ref().is_some_and(|(_, relation)| *relation == goal.relation);
        let fields: Option<_> = goal.fields.iter().copied().collect();
        let fact =
            fields.filter(|_| is_lookup).map(|fields| Fact { relation: goal.relation, fields });
        let rejection = fact.as_ref().and_then(|fact| derivation.db.rejection(fact));
        let mut rules = Vec::from_iter(rejection.map(|it| derivation.rejected(&it)));
        rules.extend(attempts[..shown].iter().map(|attempt| derivation.stuck(attempt, options)));
        let fact = match fact {
            Some(fact) => Phrase::new(|notation| {
                derivation.printer(notation).fact(fact.relation, &fact.fields)
            }),
            None => Phrase::plain(text.trim().to_owned()),
        };
        Why {
            fact,
            holds: false,
            steps: Vec::new(),
            rules,
            hidden_rules: attempts.len() - shown,
            is_abridged: options.is_abridged,
        }
    }
}

impl Derivation {
    fn stuck(&self, attempt: &Attempt<'_>, options: Proving) -> StuckRule {
        let program = self.db.program();
        let clause = &program.clauses[program.rules[attempt.rule].clause];
        let spelled = |premise| {
            self.premise(attempt.rule, premise, &attempt.binding).abridged_if(options.is_abridged)
        };
        let mut missing = Vec::new();
        for failure in &attempt.failing {
            let attempts = failure.attempts.as_deref().unwrap_or_default();
            // Among few rules, even one that lacks an input says what to look at.
            let closest =
                attempts.first().filter(|it| it.can_apply || attempts.len() <= SHOWN_RULES);
            missing.push(MissingPremise {
                premise: spelled(failure.premise),
                closest: closest.map(|it| self.stuck(it, options)),
                is_dead_end: failure.attempts.is_some() && closest.is_none(),
            });
        }
        StuckRule {
            rule: clause.name.clone(),
            comment: clause.doc.clone(),
            holding: attempt.holding.iter().map(|premise| spelled(premise)).collect(),
            failing: missing[0].premise.clone(),
            missing,
            written: Some(self.written(attempt.rule)),
        }
    }

    fn rejected(&self, rejection: &Rejection) -> StuckRule {
        let program = self.db.program();
        let absent = |other: &Fact| {
            Phrase::new(|notation| {
                format!("!{}", self.printer(notation).fact(other.relation, &other.fields))
            })
        };
        let (rule, comment, failing) = match rejection {
            Rejection::Retired { clause, by } => (
                program.clauses[*clause].name.as_str(),
                "The fact was derived, and then retired for another.",
                absent(by),
            ),
            Rejection::Chosen(other) => {
                ("choice-domain", "Another fact with the same key was chosen.", absent(other))
            }
            Rejection::Limited(id) => {
                let limited = program.relation(*id);
                let failing =
                    format!("count : {} < {}", limited.name, limited.size_limit.unwrap_or(0));
                (".limitsize", "The recursion has ended at its limit.", Phrase::plain(failing))
            }
        };
        StuckRule {
            rule: rule.to_owned(),
            comment: comment.to_owned(),
            holding: Vec::new(),
            missing: vec![MissingPremise {
                premise: failing.clone(),
                closest: None,
                is_dead_end: false,
            }],
            failing,
            written: None,
        }
    }
}
