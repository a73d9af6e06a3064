//! Solves a node's bounds as arithmetic, once plain proxies have passed one of them.
//!
//! The sums say which kinds of successors are needed, and each kind gets one proxy. That there is
//! such a successor is a choice. If it leads to a clash, the features behind the clash are noted as
//! impossible, and the sums are solved again. The size of a number costs nothing.
//!
//! The parent and the roots among the neighbours are *fixed*: they are there whatever the sums say.
//! The proxies differ from them. Only if the sums fail is more chosen about a fixed neighbour.

use fixedbitset::FixedBitSet;

use super::successors::{keep_apart, new_child, serve, shortfall};
use super::tally::Tally;
use crate::calculus::dl::search::arithmetic::{Allowance, Exhausted, Problem, Share};
use crate::calculus::dl::search::model::{Choice, Feature, NodeId, Proxy, Reason, Status};
use crate::calculus::dl::search::tableau::Tableau;

/// Takes one step towards successors that keep the bounds, and returns whether one was needed.
pub(crate) fn count_successors(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let mut checked = Vec::new();
    for index in 0..tableau[node].counting().links.len() {
        let (bound, _) = tableau[node].counting().links[index];
        let is_data = tableau.clauses.role(bound.role).is_data;
        if checked.contains(&bound) || (is_data && tableau[node].state.has_scarce_values) {
            continue;
        }
        let tally = Tally::around(tableau, node, bound);
        if is_met(tableau, &tally) {
            checked.extend(tally.bounds.iter().map(|it| it.0));
            continue;
        }
        let allowed = tableau.work_left();
        let mut allowance = Allowance(allowed);
        let outcome = step(tableau, &tally, &mut allowance);
        tableau.work += allowed - allowance.0;
        if outcome.is_err() {
            tableau.give_up();
        }
        return true;
    }
    false
}

fn is_met(tableau: &Tableau<'_>, tally: &Tally) -> bool {
    tally.demands.iter().all(|it| shortfall(tableau, tally.node, it.0, None) == 0)
        && tally.bounds.iter().all(|it| tableau.total(tally.node, it.0, None) <= it.0.count.into())
}

fn step(
    tableau: &mut Tableau<'_>,
    tally: &Tally,
    allowance: &mut Allowance,
) -> Result<(), Exhausted> {
    let beside_fixed = tally.beside_fixed(tableau);
    let beside_all = tally.beside_children(tableau, beside_fixed.clone());
    if !tally.children.is_empty()
        && let Some(share) = beside_all.first_share(allowance)?.filter(|it| it.count > 0)
    {
        make_proxy(tableau, tally, &share);
        return Ok(());
    }
    let Some(share) = beside_fixed.first_share(allowance)? else {
        return decide_about_fixed(tableau, tally, allowance);
    };
    // The children are only witnesses, so others can take their place.
    for &child in &tally.children {
        tableau.remove(child, Status::Pruned);
    }
    if share.count > 0 {
        make_proxy(tableau, tally, &share);
    }
    Ok(())
}

fn make_proxy(tableau: &mut Tableau<'_>, tally: &Tally, share: &Share) {
    let mut features: Vec<Feature> = share.features.ones().map(|it| tally.feature(it)).collect();
    let (demand, of_demand) = tally.demands[share.features.minimum().expect("it serves a demand")];
    let is_forced = features.len() == 1 && tally.fixed.len() < demand.count as usize;
    features.push(Feature::IsNoneOf(tally.fixed[..].into()));
    if !is_forced {
        tableau.choose(Choice::Proxy(tally.node));
    }
    let level = tableau.level();
    let mut reason = || if is_forced { of_demand } else { tableau.reasons.choice(level) };
    let features: Box<[(Feature, Reason)]> =
        features.into_iter().map(|it| (it, reason())).collect();
    let child = new_child(tableau, tally.node, demand);
    for &(ref feature, reason) in &features {
        match feature {
            Feature::Serves(demand) => serve(tableau, child, *demand, reason),
            Feature::IsNoneOf(others) => keep_apart(tableau, child, others, reason),
            Feature::Avoids(bound) => {
                let roles = &tableau.clauses.roles;
                let mut edges = tableau[child].edges.iter();
                let is_counted =
                    |role: u32| roles[roles[role as usize].inverse as usize].is_below(bound.role);
                if let Some(of_edge) = edges.find(|it| is_counted(it.role)).map(|it| it.reason) {
                    let both = tableau.reasons.join(reason, of_edge);
                    tableau.ban(child, bound.filler, both);
                }
            }
        }
    }
    tableau.edit(child).proxy = Some(Box::new(Proxy { count: share.count, features }));
}

/// The sums fail with the fixed neighbours as they are. Reports a clash if they must fail, and else
/// chooses to have a fixed neighbour serve a demand, or to merge two.
fn decide_about_fixed(
    tableau: &mut Tableau<'_>,
    tally: &Tally,
    allowance: &mut Allowance,
) -> Result<(), Exhausted> {
    // A clash that rests on no fixed neighbour spares all the choices about them.
    let mut reasons = tally.reasons.clone();
    if at_best(tableau, tally, &[], &mut reasons).first_share(allowance)?.is_none() {
        tableau.fail_for(reasons);
        return Ok(());
    }
    let mut different: Vec<NodeId> = Vec::new();
    let mut mergeable = None;
    for &next in &tally.fixed {
        tableau.work += different.len() * (1 + tableau[next].tags.len());
        match different.iter().find(|&&it| tableau.difference(it, next).is_none()) {
            Some(&other) => mergeable = mergeable.or(Some(Choice::Merge(other, next))),
            None => {
                reasons.extend(
                    different.iter().filter_map(|&it| tableau.difference(it, next)).flatten(),
                );
                different.push(next);
            }
        }
    }
    let is_hopeless =
        at_best(tableau, tally, &different, &mut reasons).first_share(allowance)?.is_none();
    match next_to_serve(tableau, tally).or(mergeable) {
        Some(choice) if !is_hopeless => tableau.choose(choice),
        _ => {
            reasons.dedup();
            tableau.fail_for(reasons);
        }
    }
    Ok(())
}

/// What the further successors must meet in any model, if some fixed neighbours are `different`.
/// Adds what that rests on to `reasons`.
fn at_best<'a>(
    tableau: &Tableau<'_>,
    tally: &'a Tally,
    different: &[NodeId],
    reasons: &mut Vec<Reason>,
) -> Problem<'a> {
    let mut problem = tally.problem();
    let exempt = tally.exempt.iter().filter(|it| !different.contains(it)).count();
    for (need, &(demand, _)) in problem.needs.iter_mut().zip(&tally.demands) {
        *need -= exempt as i64;
        for &neighbour in different {
            *need -= i64::from(!tally.is_unfit(tableau, neighbour, demand, reasons));
        }
    }
    for (room, &(bound, _)) in problem.rooms.iter_mut().zip(&tally.bounds) {
        for edge in
            tableau.counted(tally.node, bound).iter().filter(|it| different.contains(&it.to))
        {
            *room -= 1;
            reasons.push(edge.reason);
            reasons.extend(tableau[edge.to].reason(bound.filler));
        }
    }
    problem
}

/// A fixed neighbour that could serve a demand which the fixed ones do not meet.
fn next_to_serve(tableau: &Tableau<'_>, tally: &Tally) -> Option<Choice> {
    let needs = tally.beside_fixed(tableau).needs;
    let unmet = tally.demands.iter().zip(needs).filter(|(_, need)| *need > 0);
    for (&(demand, _), _) in unmet {
        let mut serving = FixedBitSet::with_capacity(tally.fixed.len());
        serving.extend(
            tableau
                .matching(tally.node, demand)
                .filter_map(|it| tally.fixed.binary_search(&it.to).ok()),
        );
        let mut others = serving.zeroes().map(|index| tally.fixed[index]);
        if let Some(neighbour) =
            others.find(|&it| !tally.is_unfit(tableau, it, demand, &mut Vec::new()))
        {
            return Some(Choice::Serve(tally.node, neighbour, demand));
        }
    }
    None
}
