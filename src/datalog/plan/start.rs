//! Picks the atom that a plan starts from.

use super::estimate::Catalog;
use super::planner::Planner;
use super::steps::{Age, Plan};
use crate::datalog::lang::{Atom, Literal, Rule};

/// Indexes of up to so many facts are made without a thought.
const CHEAP_FACTS: usize = 1 << 15;
/// So are joins that are expected to give up to so many rows.
const CHEAP_ROWS: f64 = 2e5;
/// How many other starts are weighed.
const MAX_STARTS: usize = 16;

/// Which matches of a rule a plan finds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Start {
    /// All of them.
    Whole,
    /// Those that use a new fact for the body's literal with this index.
    New(usize),
}

/// `None` if the rule needs more than `MAX_ARITY` variables at one time.
pub(crate) fn plan(rule: &Rule, start: Start, catalog: &mut Catalog<'_>) -> Option<Plan> {
    match start {
        Start::New(index) => plan_from(rule, start, Some(index), catalog),
        Start::Whole => plan_whole(rule, catalog),
    }
}

/// Starts from the smallest relation, unless another start spares a large index or most of the rows.
fn plan_whole(rule: &Rule, catalog: &mut Catalog<'_>) -> Option<Plan> {
    let atoms = rule.body.iter().enumerate();
    let mut atoms: Vec<(usize, &Atom)> =
        atoms.filter_map(|(index, literal)| Some((index, literal.positive()?))).collect();
    // An atom without variables would leave all the work to one row, and so to one thread.
    atoms.sort_by_key(|(_, atom)| {
        (atom.vars().next().is_none(), catalog.shapes[&atom.relation].size() as u64)
    });
    let untouched = catalog.clone();
    let usual = plan_from(rule, Start::Whole, atoms.first().map(|&(index, _)| index), catalog)?;
    let usual_facts = facts_to_prepare(&usual, catalog);
    let usual_work = usual.rows + usual_facts as f64;
    if usual_facts <= CHEAP_FACTS && usual.rows <= CHEAP_ROWS {
        return Some(usual);
    }
    let others = atoms.iter().skip(1).take(MAX_STARTS).filter_map(|&(index, _)| {
        plan_from(rule, Start::Whole, Some(index), &mut untouched.clone())
    });
    let work = |plan: &Plan| plan.rows + facts_to_prepare(plan, catalog) as f64;
    let is_better = |other: &Plan| {
        let spares_index =
            other.steps.len() == 1 && facts_to_prepare(other, catalog) < usual_facts / 4;
        spares_index || work(other) < usual_work / 2.0
    };
    others.filter(is_better).min_by(|a, b| work(a).total_cmp(&work(b))).or(Some(usual))
}

/// How many facts a plan scans, or must sort into indexes that do not exist yet.
fn facts_to_prepare(plan: &Plan, catalog: &Catalog<'_>) -> usize {
    let size = |relation| catalog.shapes[relation].size() as usize;
    let scanned = plan.scan.iter().map(|scan| size(&scan.relation));
    let unsorted = plan.lookups.iter().filter(|it| !catalog.shapes[&it.relation].has(&it.order));
    scanned.chain(unsorted.map(|lookup| size(&lookup.relation))).sum()
}

/// `first` is the index of the literal to scan.
fn plan_from(
    rule: &Rule,
    start: Start,
    first: Option<usize>,
    catalog: &mut Catalog<'_>,
) -> Option<Plan> {
    let mut lookups = Vec::new();
    let head = rule.head.arguments.clone();
    let mut planner = Planner::new(catalog, &mut lookups, &rule.body, head, rule.variables.len());
    if let Start::New(index) = start {
        let earlier =
            planner.goals[..index].iter_mut().filter(|goal| goal.literal.positive().is_some());
        for goal in earlier {
            goal.age = Age::Old;
        }
        planner.goals[index].age = Age::New;
    }
    let scan = first.map(|index| planner.scan(index));
    let steps = planner.finish()?;
    let rows = planner.all_rows;
    Some(Plan {
        scan,
        steps,
        lookups,
        rows,
        makes_values: rule.body.iter().any(Literal::makes_values),
    })
}
