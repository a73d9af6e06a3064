//! Derives one stratum: runs rounds until nothing is new.

use std::sync::Arc;

use super::round::{Round, Variant};
use super::stop::Stop;
use crate::datalog::database::Database;
use crate::datalog::lang::Literal;
use crate::datalog::plan::{Start, Stratum};
use crate::datalog::store::{Batch, Growing, Rows};

/// The facts that a relation gains, and the same by their rounds if those are recorded.
type Gain = (Batch, Vec<(usize, Batch)>);

/// A rule that may have work in this run.
struct ActiveRule {
    variant: Variant,
    /// The positions in the stratum of the growing relations that its positive atoms read.
    needs: Vec<usize>,
    /// The position of the growing relation whose new facts it starts from. Without one, it runs once.
    trigger: Option<usize>,
}

/// The facts that `stratum` gains, for each of its relations, if they are at most `budget`.
///
/// `stated` has the facts that were inserted. Unless `from_scratch`, the stratum was complete
/// before they and the lower strata's fresh facts came.
pub(crate) fn evaluate(
    db: &Database,
    stratum: &Stratum,
    stated: Vec<Option<Rows>>,
    from_scratch: bool,
    mut budget: usize,
) -> Result<Vec<Gain>, Stop> {
    let new_growing = |relation: &crate::datalog::RelationId| {
        Growing::new(db.compiled.arities[relation.0], &db.tables[relation.0])
    };
    let mut growing: Vec<Growing> = stratum.relations.iter().map(new_growing).collect();
    let mut active_rules = active_rules(db, stratum, from_scratch);
    let mut new = Round::new(db, stratum, &growing, budget).admit(stated)?;
    let mut rounds: Vec<Vec<_>> = growing.iter().map(|_| Vec::new()).collect();
    for round in 0.. {
        for ((growing, new), rounds) in growing.iter_mut().zip(new).zip(&mut rounds) {
            let recorded = new.first().filter(|_| round > 0 && db.history.is_some());
            rounds.extend(
                recorded
                    .map(|rows| (round, Batch::new(growing.first_order().clone(), rows.clone()))),
            );
            if growing.recent_len > 0 || !new.is_empty() {
                growing.advance(new);
                budget -= growing.recent_len;
                db.stats.progress(growing.recent_len);
            }
        }
        let has_facts = |growing: &[Growing], position: usize| {
            growing[position].len > 0 || !db.tables[stratum.relations[position].0].is_empty()
        };
        let mut active = Vec::new();
        for ActiveRule { variant, needs, trigger } in &mut active_rules {
            let is_due = trigger.map_or(round == 0, |position| growing[position].recent_len > 0);
            if is_due && needs.iter().all(|&position| has_facts(&growing, position)) {
                prepare(db, stratum, variant, &mut growing)?;
                active.push(&*variant);
            }
        }
        if active.is_empty() {
            break;
        } else if round >= db.limits.rounds {
            let position = growing.iter().position(|it| it.recent_len > 0).unwrap_or(0);
            return Err(Stop::TooManyRounds(stratum.relations[position]));
        }
        new = Round::new(db, stratum, &growing, budget).derive(&active)?;
    }
    Ok(growing.into_iter().map(Growing::complete).zip(rounds).collect())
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
        let mut add = |start, trigger| {
            active_rules.push(ActiveRule {
                variant: Variant { rule, start, plan: None },
                needs: needs.clone(),
                trigger,
            });
        };
        if from_scratch && needs.is_empty() {
            add(Start::Whole, None);
        }
        for (index, literal) in db.compiled.rules[rule].body.iter().enumerate() {
            let Literal::Atom(atom) = literal else { continue };
            let trigger = stratum.position(atom.relation);
            let takes_inputs = !from_scratch && (needs.is_empty() || !db.is_extending);
            if trigger.is_some() || (takes_inputs && db.tables[atom.relation.0].fresh().is_some()) {
                add(Start::New(index), trigger);
            }
        }
    }
    active_rules
}
