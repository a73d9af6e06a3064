//! Finds values for the data successors of a node.
//!
//! A cell is *quiet* for a successor if a value in it would set off no axiom that has not been set
//! off. A successor with a quiet cell of endless values is *free*, and needs no more thought. Any
//! other is put inside or outside each range that it is tested against, and those that must differ
//! then get their values together.

use rustc_hash::FxHashMap;

use super::graph::{Choice, Event, Tableau};
use super::node::{Mark, NodeId};
use super::reasons::Reason;
use crate::base::grow_stack;
use crate::syntax::ConceptId;

/// A cell, and which of its values.
type DataValue = (u32, u32);

/// Successors that have finitely many values each, some of which must differ.
struct Puzzle {
    /// For each successor, its cells with their sizes.
    cells: Vec<Vec<(u32, u32)>>,
    /// For each successor, the earlier ones that it must differ from.
    rivals: Vec<Vec<usize>>,
    values: Vec<DataValue>,
    work_left: usize,
}

impl Puzzle {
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

impl Tableau<'_> {
    /// Whether the values of a cell lie in a range. `None` if that is not known of all of them.
    fn covers(&self, range: ConceptId, cell: u32) -> Option<bool> {
        let range = &self.clauses[range];
        let is_covered = range.cells.as_ref()?.binary_search(&cell).is_ok();
        range.unsure_cells.binary_search(&cell).is_err().then_some(is_covered)
    }

    /// A range that bears on a value, and that may have only a part of a cell.
    fn unsure_range(&self, value: NodeId, cell: u32) -> Option<ConceptId> {
        let marked = self[value].all(Mark::Has).chain(self[value].all(Mark::Banned));
        let mut ranges = marked.map(|(range, _)| range).chain(self.untested(value));
        ranges.find(|&range| self.clauses[range].unsure_cells.binary_search(&cell).is_ok())
    }

    /// The cells that the label of a value leaves. Those of literals come last.
    pub fn cells_left(&self, value: NodeId) -> impl Iterator<Item = u32> {
        let inside =
            self[value].all(Mark::Has).filter_map(|(range, _)| self.clauses[range].cells.as_ref());
        let fewest = inside.min_by_key(|cells| cells.len()).into_iter().flatten();
        fewest.rev().copied().filter(move |&cell| {
            self[value].all(Mark::Has).all(|(range, _)| self.covers(range, cell) != Some(false))
                && self[value]
                    .all(Mark::Banned)
                    .all(|(range, _)| self.covers(range, cell) != Some(true))
        })
    }

    /// The ranges that a value is tested against and that its label does not have.
    fn untested(&self, value: NodeId) -> impl Iterator<Item = ConceptId> {
        let tested = self[value].edges.iter().flat_map(|edge| &self.clauses.role(edge.role).tested);
        tested.copied().filter(move |&range| !self[value].has(range))
    }

    fn is_quiet(&self, value: NodeId, cell: u32) -> bool {
        self.untested(value).all(|range| self.covers(range, cell) != Some(true))
            && self.unsure_range(value, cell).is_none()
    }

    pub fn is_free(&self, value: NodeId) -> bool {
        let mut cells =
            self.cells_left(value).take_while(|&cell| cell >= self.clauses.first_endless_cell);
        cells.any(|cell| !self.clauses.capacities.contains_key(&cell) && self.is_quiet(value, cell))
    }

    /// The reasons for all that is known of a value.
    pub fn value_reason(&mut self, value: NodeId) -> Reason {
        let edges = self[value].edges.iter().map(|edge| edge.reason);
        let all: Vec<Reason> = self[value].label.values().copied().chain(edges).collect();
        self.reasons.join_all(all)
    }

    /// Why two values of one node must differ, if they must.
    fn rivalry(&self, one: NodeId, other: NodeId) -> Option<[Reason; 2]> {
        self.difference(one, other).or_else(|| {
            self[one].edges.iter().find_map(|edge| {
                let apart = &self.clauses.role(edge.role).apart;
                Some([
                    edge.reason,
                    self[other].edges.iter().find(|it| apart.contains(&it.role))?.reason,
                ])
            })
        })
    }

    fn may_have_rivals(&self, value: NodeId) -> bool {
        !self[value].tags.is_empty()
            || self[value].edges.iter().any(|edge| !self.clauses.role(edge.role).apart.is_empty())
    }

    /// Takes one step towards values for a node's data successors, and returns whether one was needed.
    pub fn find_values(&mut self, node: NodeId) -> bool {
        let values: Vec<NodeId> =
            self.children(node).filter(|&child| self[child].is_data).collect();
        if self.join_stand_ins(&values) {
            return true;
        }
        let mut tight = Vec::new();
        for &value in &values {
            self.work += 8 + self.untested(value).count();
            let is_free = self.is_free(value);
            self.doubt_unknown_ranges(node, value, is_free);
            if is_free {
                continue;
            }
            let cells: Vec<u32> = self.cells_left(value).collect();
            self.work += cells.len() * (1 + self.untested(value).count());
            let has_rivals = self.may_have_rivals(value);
            // Whichever values the others get, such a cell has one left.
            let has_room = |cell| {
                self.clauses.capacities.get(&cell).is_none_or(|&size| size as usize >= values.len())
            };
            if cells
                .iter()
                .any(|&cell| (!has_rivals || has_room(cell)) && self.is_quiet(value, cell))
            {
                continue;
            } else if self.narrow(value, &cells) {
                return true;
            }
            if let Some(range) = cells.iter().find_map(|&cell| self.unsure_range(value, cell)) {
                self.doubt(range);
            }
            tight.push((value, cells));
        }
        self.edit(node).state.needs_values = false;
        !tight.is_empty() && self.separate_values(&tight)
    }

    /// In a question, a literal or a datatype may stand for any value. Two successors with one such
    /// literal are one, and it must be settled which other successors have that value too.
    fn join_stand_ins(&mut self, values: &[NodeId]) -> bool {
        let mut holders = FxHashMap::default();
        for &value in values {
            let Some((range, reason)) =
                self[value].all(Mark::Has).find(|it| self.clauses[it.0].is_arbitrary)
            else {
                continue;
            };
            if let Some((other, because)) =
                holders.insert(range, (value, reason)).filter(|_| self.clauses[range].is_identified)
            {
                let both = self.reasons.join(reason, because);
                self.events.push_back(Event::Merge(value, other, both));
                return true;
            }
            let is_unsettled = |&&other: &&NodeId| {
                other != value && !self.is_free(other) && self.difference(value, other).is_none()
            };
            if let Some(&other) = values.iter().filter(|_| !self.is_free(value)).find(is_unsettled)
            {
                self.choose(Choice::Merge(value, other));
                return true;
            }
        }
        false
    }

    /// A range with unknown cells does no harm if it is all that is asked of a value.
    fn doubt_unknown_ranges(&mut self, owner: NodeId, value: NodeId, is_free: bool) {
        let clauses = self.clauses;
        let own = || self[value].all(Mark::Has).map(|(range, _)| range);
        let opaque: Vec<ConceptId> = own().filter(|&it| clauses[it].is_opaque).collect();
        let is_alone = is_free
            && self.untested(value).next().is_none()
            && !self.may_have_rivals(value)
            && opaque.len() == 1;
        let mut doubtful: Vec<ConceptId> =
            self.untested(value).filter(|&it| clauses[it].is_opaque).collect();
        // Keys compare a literal of a question with those of other nodes, which only holds if it is free.
        let is_named = self[owner].all(Mark::Has).any(|(it, _)| clauses[it].is_identified);
        let is_compared = is_named && !is_free && !clauses.keys.is_empty();
        doubtful.extend(own().filter(|&it| clauses[it].is_arbitrary && is_compared));
        doubtful.extend(opaque.into_iter().filter(|_| !is_alone));
        for range in doubtful {
            self.doubt(range);
        }
    }

    /// Puts a value inside or outside one more range, or fails if it has no cells. Returns whether
    /// it has done either.
    fn narrow(&mut self, value: NodeId, cells: &[u32]) -> bool {
        let inside = |range: ConceptId| {
            cells.iter().filter(|&&cell| self.covers(range, cell) == Some(true)).count()
        };
        let noticed =
            self.untested(value).map(|range| (range, inside(range))).find(|(_, count)| *count > 0);
        match noticed {
            Some((range, count)) if count < cells.len() => self.choose(Choice::Ban(value, range)),
            Some((range, _)) => {
                let reason = self.value_reason(value);
                self.add(value, range, reason);
            }
            None if cells.is_empty()
                && self[value].all(Mark::Has).any(|it| self.clauses[it.0].cells.is_some()) =>
            {
                let reason = self.value_reason(value);
                self.fail(reason);
            }
            None => return false,
        }
        true
    }

    /// Fails, and returns true, if the values that must differ cannot.
    fn separate_values(&mut self, tight: &[(NodeId, Vec<u32>)]) -> bool {
        let size = |cell: u32| self.clauses.capacities.get(&cell).copied().unwrap_or(u32::MAX);
        let tight: Vec<_> = tight.iter().filter(|(_, cells)| !cells.is_empty()).collect();
        let cells = tight
            .iter()
            .map(|(_, cells)| cells.iter().map(|&it| (it, size(it))).collect())
            .collect();
        let mut reasons = Vec::new();
        let mut rivals = vec![Vec::new(); tight.len()];
        for (index, (value, _)) in tight.iter().enumerate() {
            for (earlier, (other, _)) in tight[..index].iter().enumerate() {
                if let Some(both) = self.rivalry(*value, *other) {
                    rivals[index].push(earlier);
                    reasons.extend(both);
                }
            }
        }
        self.work += tight.len() * tight.len();
        let work_left = self.work_limit.saturating_sub(self.work);
        let mut puzzle = Puzzle { cells, rivals, values: Vec::new(), work_left };
        let is_solved = if self.is_crowded(&tight, &puzzle) { Some(false) } else { puzzle.solve() };
        self.work += work_left - puzzle.work_left;
        match is_solved {
            Some(true) => return false,
            None => self.work = self.work.max(self.work_limit + 1),
            Some(false) => {
                reasons.dedup();
                reasons.extend(tight.iter().map(|(value, _)| self.value_reason(*value)));
                let all = self.reasons.join_all(reasons);
                self.fail(all);
            }
        }
        true
    }

    /// Whether the successors of one demand are more than their cells have values.
    fn is_crowded(&self, tight: &[&(NodeId, Vec<u32>)], puzzle: &Puzzle) -> bool {
        let mut groups: FxHashMap<u32, (u64, FxHashMap<u32, u32>)> = FxHashMap::default();
        for ((value, _), cells) in tight.iter().zip(&puzzle.cells) {
            for tag in &self[*value].tags {
                let (count, all_cells) = groups.entry(tag.group).or_default();
                *count += 1;
                all_cells.extend(cells.iter().copied());
            }
        }
        groups
            .values()
            .any(|(count, cells)| *count > cells.values().map(|&size| u64::from(size)).sum())
    }
}
