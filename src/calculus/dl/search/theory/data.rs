//! Finds values for the data successors of a node.
//!
//! A cell is *quiet* for a successor if a value in it would set off no axiom that has not been set
//! off. A successor with a quiet cell of endless values is *free*, and needs no more thought. Any
//! other is put inside or outside each range that it is tested against, and those that must differ
//! then get their values together.

use rustc_hash::FxHashMap;

use crate::base::grow_stack;
use crate::calculus::dl::search::model::{Choice, Mark, NodeId, Reason, Status};
use crate::calculus::dl::search::tableau::{Event, Tableau};
use crate::syntax::ConceptId;

/// A cell, and which of its values.
type DataValue = (u32, u32);

/// Successors that have finitely many values each, some of which must differ.
struct DataConstraints {
    /// For each successor, its cells with their sizes.
    cells: Vec<Vec<(u32, u32)>>,
    /// For each successor, the earlier ones that it must differ from.
    rivals: Vec<Vec<usize>>,
    values: Vec<DataValue>,
    work_left: usize,
}

impl DataConstraints {
    /// Whether the successors that have no value yet can get one. `None` if the work runs out.
    fn solve(&mut self) -> Option<bool> {
        let next = self.values.len();
        let Some(cells) = self.cells.get(next).cloned() else { return Some(true) };
        let mut taken: Vec<DataValue> =
            self.rivals[next].iter().map(|&rival| self.values[rival]).collect();
        taken.sort_unstable();
        for (cell, size) in cells {
            self.work_left = self.work_left.checked_sub(1 + next)?;
            // The values of a cell that nothing has yet are all alike, so only one of them is tried.
            let used =
                self.values.iter().filter(|it| it.0 == cell).map(|it| it.1 + 1).max().unwrap_or(0);
            for index in
                (0..size.min(used + 1)).filter(|&it| taken.binary_search(&(cell, it)).is_err())
            {
                self.values.push((cell, index));
                if grow_stack(|| self.solve())? {
                    return Some(true);
                }
                self.values.pop();
            }
        }
        Some(false)
    }
}

/// Whether the values of a cell lie in a range. `None` if that is not known of all of them.
fn covers(tableau: &Tableau<'_>, range: ConceptId, cell: u32) -> Option<bool> {
    let range = &tableau.clauses[range];
    let is_covered = range.cells.as_ref()?.binary_search(&cell).is_ok();
    range.unsure_cells.binary_search(&cell).is_err().then_some(is_covered)
}

/// A range that bears on a value, and that may have only a part of a cell.
fn unsure_range(tableau: &Tableau<'_>, value: NodeId, cell: u32) -> Option<ConceptId> {
    let marked = tableau[value].all(Mark::Has).chain(tableau[value].all(Mark::Banned));
    let mut ranges = marked.map(|(range, _)| range).chain(untested(tableau, value));
    ranges.find(|&range| tableau.clauses[range].unsure_cells.binary_search(&cell).is_ok())
}

/// The cells that the label of a value leaves. Those of literals come last.
pub(crate) fn cells_left(tableau: &Tableau<'_>, value: NodeId) -> impl Iterator<Item = u32> {
    let inside = tableau[value]
        .all(Mark::Has)
        .filter_map(|(range, _)| tableau.clauses[range].cells.as_ref());
    let fewest = inside.min_by_key(|cells| cells.len()).into_iter().flatten();
    fewest.rev().copied().filter(move |&cell| {
        tableau[value].all(Mark::Has).all(|(range, _)| covers(tableau, range, cell) != Some(false))
            && tableau[value]
                .all(Mark::Banned)
                .all(|(range, _)| covers(tableau, range, cell) != Some(true))
    })
}

/// The ranges that a value is tested against and that its label does not have.
fn untested(tableau: &Tableau<'_>, value: NodeId) -> impl Iterator<Item = ConceptId> {
    let tested =
        tableau[value].edges.iter().flat_map(|edge| &tableau.clauses.role(edge.role).tested);
    tested.copied().filter(move |&range| !tableau[value].has(range))
}

fn is_quiet(tableau: &Tableau<'_>, value: NodeId, cell: u32) -> bool {
    untested(tableau, value).all(|range| covers(tableau, range, cell) != Some(true))
        && unsure_range(tableau, value, cell).is_none()
}

pub(crate) fn is_free(tableau: &Tableau<'_>, value: NodeId) -> bool {
    let mut cells =
        cells_left(tableau, value).take_while(|&cell| cell >= tableau.clauses.first_endless_cell);
    cells.any(|cell| {
        !tableau.clauses.capacities.contains_key(&cell) && is_quiet(tableau, value, cell)
    })
}

/// The reasons for all that is known of a value.
pub(crate) fn value_reason(tableau: &mut Tableau<'_>, value: NodeId) -> Reason {
    let edges = tableau[value].edges.iter().map(|edge| edge.reason);
    let all: Vec<Reason> = tableau[value].label.values().copied().chain(edges).collect();
    tableau.reasons.join_all(all)
}

/// Why two values of one node must differ, if they must.
fn rivalry(tableau: &Tableau<'_>, one: NodeId, other: NodeId) -> Option<[Reason; 2]> {
    tableau.difference(one, other).or_else(|| {
        tableau[one].edges.iter().find_map(|edge| {
            let apart = &tableau.clauses.role(edge.role).apart;
            Some([
                edge.reason,
                tableau[other].edges.iter().find(|it| apart.contains(&it.role))?.reason,
            ])
        })
    })
}

fn may_have_rivals(tableau: &Tableau<'_>, value: NodeId) -> bool {
    !tableau[value].tags.is_empty()
        || tableau[value].proxy.is_some()
        || tableau[value].edges.iter().any(|edge| !tableau.clauses.role(edge.role).apart.is_empty())
}

/// Takes one step towards values for a node's data successors, and returns whether one was needed.
pub(crate) fn find_values(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let values: Vec<NodeId> =
        tableau.children(node).filter(|&child| tableau[child].is_data).collect();
    let has_proxies = values.iter().any(|&value| tableau[value].proxy.is_some());
    if has_proxies && values.iter().any(|&value| stand_in(tableau, value).is_some()) {
        drop_proxies(tableau, node, &values);
        return true;
    } else if join_stand_ins(tableau, &values) {
        return true;
    }
    let total: u64 = values.iter().map(|&value| tableau.multiplicity(node, value)).sum();
    let mut tight = Vec::new();
    for &value in &values {
        tableau.work += 8 + untested(tableau, value).count();
        let is_free = is_free(tableau, value);
        doubt_unknown_ranges(tableau, node, value, is_free);
        if is_free {
            continue;
        }
        let cells: Vec<u32> = cells_left(tableau, value).collect();
        tableau.work += cells.len() * (1 + untested(tableau, value).count());
        let has_rivals = may_have_rivals(tableau, value);
        // Whichever values the others get, such a cell has one left.
        let has_room = |cell| {
            tableau.clauses.capacities.get(&cell).is_none_or(|&size| u64::from(size) >= total)
        };
        if cells
            .iter()
            .any(|&cell| (!has_rivals || has_room(cell)) && is_quiet(tableau, value, cell))
        {
            continue;
        } else if narrow(tableau, value, &cells) {
            return true;
        } else if tableau[value].proxy.is_some() {
            drop_proxies(tableau, node, &values);
            return true;
        }
        if let Some(range) = cells.iter().find_map(|&cell| unsure_range(tableau, value, cell)) {
            tableau.doubt(range);
        }
        tight.push((value, cells));
    }
    let is_unfinished = !tight.is_empty() && separate_values(tableau, &tight);
    tableau.edit(node).state.needs_values = is_unfinished;
    is_unfinished
}

/// The values may be too few for all that a proxy stands for. So each gets a node of its own.
fn drop_proxies(tableau: &mut Tableau<'_>, node: NodeId, values: &[NodeId]) {
    for &value in values {
        if tableau[value].proxy.is_some() {
            tableau.remove(value, Status::Pruned);
        }
    }
    let state = &mut tableau.edit(node).state;
    state.has_scarce_values = true;
    state.needs_successors = true;
}

/// A range of a value that stands for any values, and why the value has it.
fn stand_in(tableau: &Tableau<'_>, value: NodeId) -> Option<(ConceptId, Reason)> {
    tableau[value].all(Mark::Has).find(|it| tableau.clauses[it.0].is_arbitrary)
}

/// In a question, a literal or a datatype may stand for any value. Two successors with one such
/// literal are one, and it must be settled which other successors have that value too.
fn join_stand_ins(tableau: &mut Tableau<'_>, values: &[NodeId]) -> bool {
    let mut holders = FxHashMap::default();
    for &value in values {
        let Some((range, reason)) = stand_in(tableau, value) else { continue };
        if let Some((other, because)) =
            holders.insert(range, (value, reason)).filter(|_| tableau.clauses[range].is_identified)
        {
            let both = tableau.reasons.join(reason, because);
            tableau.events.push_back(Event::Merge(value, other, both));
            return true;
        }
        let is_unsettled = |&&other: &&NodeId| {
            other != value && !is_free(tableau, other) && tableau.difference(value, other).is_none()
        };
        if let Some(&other) = values.iter().filter(|_| !is_free(tableau, value)).find(is_unsettled)
        {
            tableau.choose(Choice::Merge(value, other));
            return true;
        }
    }
    false
}

/// A range with unknown cells does no harm if it is all that is asked of a value.
fn doubt_unknown_ranges(tableau: &mut Tableau<'_>, owner: NodeId, value: NodeId, is_free: bool) {
    let clauses = tableau.clauses;
    let own = || tableau[value].all(Mark::Has).map(|(range, _)| range);
    let opaque: Vec<ConceptId> = own().filter(|&it| clauses[it].is_opaque).collect();
    let is_alone = is_free
        && untested(tableau, value).next().is_none()
        && !may_have_rivals(tableau, value)
        && opaque.len() == 1;
    let mut doubtful: Vec<ConceptId> =
        untested(tableau, value).filter(|&it| clauses[it].is_opaque).collect();
    // Keys compare a literal of a question with those of other nodes, which only holds if it is free.
    let is_named = tableau[owner].state.name.is_some();
    let is_compared = is_named && !is_free && !clauses.keys.is_empty();
    doubtful.extend(own().filter(|&it| clauses[it].is_arbitrary && is_compared));
    doubtful.extend(opaque.into_iter().filter(|_| !is_alone));
    for range in doubtful {
        tableau.doubt(range);
    }
}

/// Puts a value inside or outside one more range, or fails if it has no cells. Returns whether
/// it has done either.
fn narrow(tableau: &mut Tableau<'_>, value: NodeId, cells: &[u32]) -> bool {
    let inside = |range: ConceptId| {
        cells.iter().filter(|&&cell| covers(tableau, range, cell) == Some(true)).count()
    };
    let noticed =
        untested(tableau, value).map(|range| (range, inside(range))).find(|(_, count)| *count > 0);
    match noticed {
        Some((range, count)) if count < cells.len() => tableau.choose(Choice::Ban(value, range)),
        Some((range, _)) => {
            let reason = value_reason(tableau, value);
            tableau.add(value, range, reason);
        }
        None if cells.is_empty()
            && tableau[value].all(Mark::Has).any(|it| tableau.clauses[it.0].cells.is_some()) =>
        {
            let reason = value_reason(tableau, value);
            tableau.fail(reason);
        }
        None => return false,
    }
    true
}

/// Fails, and returns true, if the values that must differ cannot.
fn separate_values(tableau: &mut Tableau<'_>, tight: &[(NodeId, Vec<u32>)]) -> bool {
    let size = |cell: u32| tableau.clauses.capacities.get(&cell).copied().unwrap_or(u32::MAX);
    let tight: Vec<_> = tight.iter().filter(|(_, cells)| !cells.is_empty()).collect();
    let cells =
        tight.iter().map(|(_, cells)| cells.iter().map(|&it| (it, size(it))).collect()).collect();
    let mut reasons = Vec::new();
    let mut rivals = vec![Vec::new(); tight.len()];
    for (index, (value, _)) in tight.iter().enumerate() {
        for (earlier, (other, _)) in tight[..index].iter().enumerate() {
            if let Some(both) = rivalry(tableau, *value, *other) {
                rivals[index].push(earlier);
                reasons.extend(both);
            }
        }
    }
    tableau.work += tight.len() * tight.len();
    let work_left = tableau.work_left();
    let mut constraints = DataConstraints { cells, rivals, values: Vec::new(), work_left };
    let is_solved =
        if is_crowded(tableau, &tight, &constraints) { Some(false) } else { constraints.solve() };
    tableau.work += work_left - constraints.work_left;
    match is_solved {
        Some(true) => return false,
        None => tableau.give_up(),
        Some(false) => {
            reasons.dedup();
            reasons.extend(tight.iter().map(|(value, _)| value_reason(tableau, *value)));
            let all = tableau.reasons.join_all(reasons);
            tableau.fail(all);
        }
    }
    true
}

/// Whether the successors of one demand are more than their cells have values.
fn is_crowded(
    tableau: &Tableau<'_>,
    tight: &[&(NodeId, Vec<u32>)],
    constraints: &DataConstraints,
) -> bool {
    let mut groups: FxHashMap<u32, (u64, FxHashMap<u32, u32>)> = FxHashMap::default();
    for ((value, _), cells) in tight.iter().zip(&constraints.cells) {
        for tag in &tableau[*value].tags {
            let (count, all_cells) = groups.entry(tag.group).or_default();
            *count += 1;
            all_cells.extend(cells.iter().copied());
        }
    }
    groups.values().any(|(count, cells)| *count > cells.values().map(|&size| u64::from(size)).sum())
}
