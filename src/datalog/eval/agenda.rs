//! The rules of a stratum, and when each has work to do.

use std::sync::Arc;

use super::round::Variant;
use super::stop::Stop;
use crate::datalog::database::{Database, Promise};
use crate::datalog::lang::Literal;
use crate::datalog::plan::{Start, Stratum};
use crate::datalog::store::Growing;

/// When a rule runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// As soon as a round's facts are in, and before any other rule sees them.
    Retiring,
    Regular,
    /// Once the regular rules have nothing more to give.
    Pause,
}

/// A rule that may have work in this run.
struct ActiveRule {
    variant: Variant,
    phase: Phase,
    /// The positions in the stratum of the growing relations that its positive atoms read.
    needs: Vec<usize>,
    /// The position of the growing relation whose new facts it starts from. Without one, it runs once.
    trigger: Option<usize>,
}

pub(super) struct Agenda<'a> {
    db: &'a Database,
    stratum: &'a Stratum,
    rules: Vec<ActiveRule>,
}

impl<'a> Agenda<'a> {
    pub fn new(db: &'a Database, stratum: &'a Stratum, from_scratch: bool) -> Self {
        Self { db, stratum, rules: active_rules(db, stratum, from_scratch) }
    }

    /// The rules of a phase that have work in a round, planned and with their indexes made.
    pub fn due(
        &mut self,
        phase: Phase,
        round: usize,
        growing: &mut [Growing],
    ) -> Result<Vec<&Variant>, Stop> {
        let Self { db, stratum, rules } = self;
        let mut due = Vec::new();
        for ActiveRule { variant, needs, trigger, .. } in
            rules.iter_mut().filter(|it| it.phase == phase)
        {
            let has_facts = |&position: &usize| {
                growing[position].len > 0 || !db.tables[stratum.relations[position].0].is_empty()
            };
            let is_triggered =
                trigger.map_or(round == 0, |position| growing[position].recent_len > 0);
            if is_triggered && needs.iter().all(has_facts) {
                prepare(db, stratum, variant, growing)?;
                due.push(&*variant);
            }
        }
        Ok(due)
    }
}

/// Plans a variant and makes the indexes that it needs, unless that is done.
fn prepare(
    db: &Database,
    stratum: &Stratum,
    variant: &mut Variant,
    growing: &mut [Growing],
) -> Result<(), Stop> {
    if variant.plan.is_none() {
        let plan = db.plans.get(db, stratum, variant.rule, variant.start)?;
        for lookup in &plan.lookups {
            if let Some(position) = stratum.position(lookup.relation) {
                growing[position].require(&lookup.order);
            }
        }
        variant.plan = Some(Arc::clone(&plan));
    }
    Ok(())
}

fn active_rules(db: &Database, stratum: &Stratum, from_scratch: bool) -> Vec<ActiveRule> {
    let mut active_rules = Vec::new();
    for &(hoisted, plain) in &stratum.rules {
        let atoms = |rule: usize| db.compiled.rules[rule].body.iter().filter_map(Literal::positive);
        let rule =
            if atoms(hoisted).any(|atom| db.given_up[atom.relation.0]) { plain } else { hoisted };
        // A rule that reads an empty finished relation costs nothing, not even an index.
        if atoms(rule).any(|atom| {
            stratum.position(atom.relation).is_none() && db.tables[atom.relation.0].is_empty()
        }) {
            continue;
        }
        let needs: Vec<usize> =
            atoms(rule).filter_map(|atom| stratum.position(atom.relation)).collect();
        let head = db.compiled.rules[rule].head.relation;
        let phase =
            if atoms(rule).next().is_some_and(|first| db.compiled.due.contains(&first.relation)) {
                Phase::Pause
            } else if let Some((relation, _)) = db.compiled.retired.iter().find(|it| *it.1 == head)
            {
                if db.compiled.rankings.contains_key(relation) {
                    continue;
                }
                Phase::Retiring
            } else {
                Phase::Regular
            };
        let mut add = |start, trigger| {
            active_rules.push(ActiveRule {
                variant: Variant { rule, start, plan: None },
                phase,
                needs: needs.clone(),
                trigger,
            });
        };
        if from_scratch && needs.is_empty() {
            add(Start::Whole, None);
        }
        for (index, literal) in db.compiled.rules[rule].body.iter().enumerate() {
            let Literal::Atom(atom) = literal else { continue };
            if phase == Phase::Pause && index > 0 {
                break;
            }
            let trigger = stratum.position(atom.relation);
            let takes_inputs =
                !from_scratch && (needs.is_empty() || db.promise != Promise::Unconnected);
            if trigger.is_some() || (takes_inputs && db.tables[atom.relation.0].fresh().is_some()) {
                add(Start::New(index), trigger);
            }
        }
    }
    active_rules
}
