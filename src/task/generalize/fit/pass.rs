//! One search for concepts by size, within a depth, a width and an amount of work.
//!
//! Each region has a table with the concepts of each size that are worth having as its filler. A
//! concept is an atom, `r some C` for a `C` of the next region, or one of those added to a smaller
//! concept. It is dropped if it cannot be part of a better result than those known, or if a
//! concept that is no larger has all its wanted nodes and no further unwanted one.

use std::cmp::Reverse;
use std::hash::Hasher;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::region::{Reach, Region, Regions};
use crate::base::{Cancellation, grow_stack};
use crate::syntax::{ConceptId, TOP};

/// What it costs to look at one concept, beside its bits, in operations on words.
const OVERHEAD: usize = 30;

/// And what it costs to go to a level of a table, however few concepts that has.
const LEVEL_OVERHEAD: usize = 400;

/// A concept, with how many examples it gets right.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub concept: ConceptId,
    pub correct: usize,
    pub size: usize,
    /// A hash of the examples that it covers.
    pub coverage: u64,
}

/// The best concepts so far.
pub(super) struct Ranking {
    /// The best comes first.
    pub best: Vec<Candidate>,
    pub room: usize,
}

impl Ranking {
    /// Whether a concept would enter. Of two that are as good, the earlier one stays.
    pub fn admits(&self, correct: usize, size: usize) -> bool {
        self.best
            .get(self.room - 1)
            .is_none_or(|last| (correct, Reverse(size)) > (last.correct, Reverse(last.size)))
    }

    pub fn offer(&mut self, candidate: Candidate) {
        // Of the concepts that cover the same examples, only the smallest is kept.
        let is_alike =
            |it: &Candidate| it.concept == candidate.concept || it.coverage == candidate.coverage;
        if self.best.iter().any(|it| is_alike(it) && it.size <= candidate.size) {
            return;
        }
        self.best.retain(|it| !is_alike(it));
        self.best.push(candidate);
        self.best.sort_by_key(|it| (Reverse(it.correct), it.size));
        self.best.truncate(self.room);
    }
}

/// The coverages of the concepts that cover every example, none, and just the positive ones.
pub(super) const COVERS_ALL: u64 = 0;
pub(super) const COVERS_NONE: u64 = 1;
pub(super) const COVERS_POSITIVE: u64 = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub depth: u32,
    /// How many concepts of one size a table keeps.
    pub width: usize,
    pub size: usize,
    /// Only concepts that get at least so many examples right are of interest.
    pub correct: usize,
    /// The pass ends when the work of the regions has come to this.
    pub work: usize,
}

/// Which bounds have kept a pass from trying all that could be better.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Shortfall {
    pub depth: bool,
    pub width: bool,
    pub size: bool,
    pub work: bool,
}

struct Entry {
    concept: ConceptId,
    members: FixedBitSet,
    is_conjunction: bool,
}

/// How a concept is made. Only one that is kept is built.
#[derive(Clone, Copy)]
enum Recipe {
    Atom(usize),
    /// The position of a branch, the region that it leads to, and an entry there.
    Some(usize, usize, usize),
    /// Two entries, each by its size and its position.
    And([(usize, usize); 2]),
}

struct Table {
    /// The entries of each size.
    levels: Vec<Rc<[Entry]>>,
    /// The hashes of the sets that have been met.
    seen: FxHashSet<u64>,
}

/// A region, and how many roles lead to it.
#[derive(Clone, Copy)]
struct RegionAtDepth {
    region: usize,
    depth: usize,
}

pub(super) struct Pass<'p, 'a> {
    regions: &'p mut Regions<'a>,
    ranking: &'p mut Ranking,
    bounds: Bounds,
    cancellation: &'p Cancellation,
    negatives: usize,
    tables: FxHashMap<usize, Table>,
    shortfall: Shortfall,
    /// The greatest size of an entry, with the roles that lead to its region.
    largest: usize,
}

impl<'p, 'a> Pass<'p, 'a> {
    /// Offers the ranking each concept that it finds.
    pub fn run(
        regions: &'p mut Regions<'a>,
        ranking: &'p mut Ranking,
        bounds: Bounds,
        cancellation: &'p Cancellation,
    ) -> Shortfall {
        let examples = regions.get(0);
        let negatives = examples.unwanted.count_ones(..);
        let (tables, shortfall) = Default::default();
        let mut pass = Self {
            regions,
            ranking,
            bounds,
            cancellation,
            negatives,
            tables,
            shortfall,
            largest: 0,
        };
        // A new entry is an atom, or is made of two earlier ones or of a role and one.
        let mut size = 1;
        while pass.ranking.admits(examples.nodes.len(), size)
            && size <= 2 * pass.largest + 4
            && !pass.is_spent()
        {
            if size > bounds.size {
                pass.shortfall.size = true;
                break;
            }
            pass.level(RegionAtDepth { region: 0, depth: 0 }, size);
            size += 1;
        }
        pass.shortfall
    }

    fn is_spent(&mut self) -> bool {
        self.shortfall.work |=
            self.regions.work > self.bounds.work || self.cancellation.check().is_err();
        self.shortfall.work
    }

    /// Whether a concept that has so many positive examples and is at least so large can be of use.
    fn is_promising(&self, positives: usize, size: usize) -> bool {
        let correct = positives + self.negatives;
        positives > 0 && correct >= self.bounds.correct && self.ranking.admits(correct, size)
    }

    /// The entries of a size.
    fn level(&mut self, place: RegionAtDepth, size: usize) -> Rc<[Entry]> {
        let region = self.regions.get(place.region);
        let table = self.tables.entry(place.region).or_insert_with(|| {
            let members = region.set(0..region.nodes.len());
            let seen = FxHashSet::from_iter([hash(&members)]);
            Table {
                levels: vec![Rc::new([Entry { concept: TOP, members, is_conjunction: false }])],
                seen,
            }
        });
        for next in table.levels.len()..=size {
            let recipes = grow_stack(|| self.recipes(place, &region, next));
            let entries = self.select(place, &region, next, recipes);
            self.table(place).levels.push(entries.into());
        }
        self.table(place).levels[size].clone()
    }

    fn table(&mut self, place: RegionAtDepth) -> &mut Table {
        self.tables.get_mut(&place.region).expect("its first level has been made")
    }

    /// The ways to make a promising concept of a size whose set is new.
    fn recipes(
        &mut self,
        place: RegionAtDepth,
        region: &Region,
        size: usize,
    ) -> Vec<(Recipe, Reach)> {
        let mut found = Vec::new();
        self.shortfall.width |= region.lacks_atoms && size == 3;
        self.regions.work += LEVEL_OVERHEAD + 8 * size + region.atoms.len();
        for (position, atom) in
            region.atoms.iter().enumerate().filter(|(_, atom)| atom.size == size)
        {
            if self.is_promising(atom.reach.positive, place.depth + size) {
                found.extend(self.consider(
                    place,
                    size,
                    Recipe::Atom(position),
                    &atom.members,
                    Some(atom.reach),
                ));
            }
        }
        let mut members = region.set([]);
        if place.depth as u32 >= self.bounds.depth {
            self.shortfall.depth =
                self.shortfall.depth || self.has_promising_branch(place, region, size);
        } else {
            for (position, branch) in self.regions.branches(place.region).iter().enumerate() {
                if !self.is_promising(branch.positives, place.depth + size) || self.is_spent() {
                    continue;
                }
                self.regions.work += 2 * OVERHEAD;
                let next = self.regions.follow(place.region, position);
                for filler in 0..self
                    .level(RegionAtDepth { region: next, depth: place.depth + 1 }, size - 1)
                    .len()
                {
                    let recipe = Recipe::Some(position, next, filler);
                    self.fill(place, size, recipe, &mut members);
                    found.extend(self.consider(place, size, recipe, &members, None));
                }
            }
        }
        let levels = self.table(place).levels.clone();
        for small in 1..=size / 2 {
            let [parts, others] = [&levels[small], &levels[size - small]];
            for (i, part) in parts.iter().enumerate().filter(|(_, it)| !it.is_conjunction) {
                if self.is_spent() {
                    return found;
                }
                for (j, other) in others.iter().enumerate() {
                    if 2 * small == size && j <= i && !other.is_conjunction {
                        continue;
                    }
                    members.clone_from(&part.members);
                    members.intersect_with(&other.members);
                    if members != part.members && members != other.members {
                        let recipe = Recipe::And([(small, i), (size - small, j)]);
                        found.extend(self.consider(place, size, recipe, &members, None));
                    }
                    self.regions.work += OVERHEAD / 2 + members.as_slice().len();
                }
            }
        }
        found
    }

    /// Whether one more role could be of use. The edges of a region are read only to find that out.
    fn has_promising_branch(&mut self, place: RegionAtDepth, region: &Region, size: usize) -> bool {
        let has_edges =
            region.wanted.ones().any(|it| !self.regions.graph.edges(region.nodes[it]).is_empty());
        has_edges
            && self
                .regions
                .branches(place.region)
                .iter()
                .any(|it| self.is_promising(it.positives, place.depth + size))
    }

    /// Offers a concept for the examples to the ranking. Returns it if it is new and promising.
    fn consider(
        &mut self,
        place: RegionAtDepth,
        size: usize,
        recipe: Recipe,
        members: &FixedBitSet,
        known: Option<Reach>,
    ) -> Option<(Recipe, Reach)> {
        self.regions.work += OVERHEAD + members.as_slice().len();
        let is_new = self.table(place).seen.insert(hash(members));
        if !is_new && (place.depth > 0 || self.ranking.room == 1) {
            return None;
        }
        let region = self.regions.get(place.region);
        let reach = known.unwrap_or_else(|| match place.depth {
            0 => Reach {
                positive: members.intersection_count(&region.wanted),
                negative: members.intersection_count(&region.unwanted),
            },
            _ => region.reach(members, &mut self.regions.work),
        });
        let correct = reach.positive + self.negatives - reach.negative;
        if place.depth == 0 && self.ranking.admits(correct, size) {
            let concept = self.build(place, size, recipe);
            let region = self.regions.get(place.region);
            let has_every_positive = reach.positive == region.wanted.count_ones(..);
            let coverage = match (reach.positive, reach.negative) {
                (0, 0) => COVERS_NONE,
                (_, 0) if has_every_positive => COVERS_POSITIVE,
                (_, negative) if has_every_positive && negative == self.negatives => COVERS_ALL,
                _ => hash(members),
            };
            self.ranking.offer(Candidate { concept, correct, size, coverage });
        }
        (is_new && self.is_promising(reach.positive, place.depth + size)).then_some((recipe, reach))
    }

    /// Keeps the concepts that no other outdoes, as far as the width allows. Those come first that
    /// would get most examples right by themselves.
    fn select(
        &mut self,
        place: RegionAtDepth,
        region: &Region,
        size: usize,
        mut recipes: Vec<(Recipe, Reach)>,
    ) -> Vec<Entry> {
        if recipes.is_empty() {
            return Vec::new();
        }
        self.regions.work += recipes.len() * OVERHEAD;
        recipes.sort_by_key(|(_, reach)| {
            (Reverse(reach.positive + self.negatives - reach.negative), Reverse(reach.positive))
        });
        let smaller = self.table(place).levels.clone();
        let mut entries: Vec<Entry> = Vec::new();
        let mut members = region.set([]);
        for (recipe, reach) in recipes {
            if !self.is_promising(reach.positive, place.depth + size) || self.is_spent() {
                continue;
            }
            self.fill(place, size, recipe, &mut members);
            let mut rivals = smaller.iter().flat_map(|level| level.iter()).chain(&entries);
            if rivals.any(|rival| outdoes(region, &rival.members, &members, &mut self.regions.work))
            {
                continue;
            } else if entries.len() == self.bounds.width {
                self.shortfall.width = true;
                break;
            }
            self.largest = self.largest.max(place.depth + size);
            self.regions.work += 20 * OVERHEAD + 4 * members.as_slice().len();
            let concept = self.build(place, size, recipe);
            entries.push(Entry {
                concept,
                members: members.clone(),
                is_conjunction: matches!(recipe, Recipe::And(_)),
            });
        }
        entries
    }

    /// Puts the nodes of a concept into `members`.
    fn fill(
        &mut self,
        place: RegionAtDepth,
        size: usize,
        recipe: Recipe,
        members: &mut FixedBitSet,
    ) {
        self.regions.work += OVERHEAD + members.as_slice().len();
        match recipe {
            Recipe::Atom(position) => {
                members.clone_from(&self.regions.get(place.region).atoms[position].members)
            }
            Recipe::Some(position, next, filler) => {
                let branch = &self.regions.branches(place.region)[position];
                let ends = &self.tables[&next].levels[size - 1][filler].members;
                members.clear();
                for end in ends.ones() {
                    let starts = branch.starts(end);
                    members.extend(starts.iter().map(|&start| start as usize));
                    self.regions.work += 4 + 2 * starts.len();
                }
            }
            Recipe::And(parts) => {
                let [left, right] =
                    parts.map(|(size, at)| &self.tables[&place.region].levels[size][at].members);
                members.clone_from(left);
                members.intersect_with(right);
            }
        }
    }

    fn build(&mut self, place: RegionAtDepth, size: usize, recipe: Recipe) -> ConceptId {
        match recipe {
            Recipe::Atom(position) => self.regions.get(place.region).atoms[position].concept,
            Recipe::Some(position, next, filler) => {
                let role = self.regions.branches(place.region)[position].role;
                self.regions
                    .graph
                    .edge_concept(role, self.tables[&next].levels[size - 1][filler].concept)
            }
            Recipe::And(parts) => {
                let parts =
                    parts.map(|(size, at)| self.tables[&place.region].levels[size][at].concept);
                self.regions.graph.ontology.terms.and(parts)
            }
        }
    }
}

/// Whether `one` has all the wanted nodes of `other`, and no unwanted one that `other` lacks.
fn outdoes(region: &Region, one: &FixedBitSet, other: &FixedBitSet, work: &mut usize) -> bool {
    let sets = one.as_slice().iter().zip(other.as_slice());
    let kinds = region.wanted.as_slice().iter().zip(region.unwanted.as_slice());
    let worse = sets.zip(kinds).position(|((one, other), (wanted, unwanted))| {
        (other & !one & wanted) | (one & !other & unwanted) != 0
    });
    *work += 3 + worse.unwrap_or(one.as_slice().len());
    worse.is_none()
}

fn hash(set: &FixedBitSet) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytemuck::cast_slice(set.as_slice()));
    hasher.finish()
}
