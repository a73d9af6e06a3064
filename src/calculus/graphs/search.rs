//! Chooses images among the candidates, from the top of the forest down.
//!
//! Only a chord can make a choice fail. So without chords nothing is ever undone, and with them
//! only the vertices on the way to a chord are searched. Whether the rest can be placed depends only
//! on the placed vertices that it touches, so a failure is remembered by their images.

use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;

use super::forest::{Binary, EdgeLabel, Forest};
use crate::base::Budget;
use crate::datalog::{Database, Value};
use crate::rulebook::GraphRelations as Relations;

/// How many homomorphisms to find.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    One,
    All,
}

pub(super) struct Search<'a> {
    pub db: &'a Database,
    pub relations: Relations,
    pub binary: &'a Binary,
    pub forest: &'a Forest,
    pub nodes: &'a [Value],
    pub label: &'a dyn Fn(EdgeLabel) -> Value,
    pub budget: Budget,
}

/// A vertex to place, and the chords that join it to vertices placed before it.
type Stage = (usize, Vec<usize>);

/// A failure is remembered if at most so many placed vertices touch the rest.
const MAX_BORDER: usize = 6;

impl Search<'_> {
    /// The wanted homomorphisms, each as the image of every vertex. Fewer if the budget runs out.
    pub fn run(&mut self, wanted: Wanted) -> Vec<Vec<Value>> {
        let trees = self.stages();
        let mut images = vec![0; self.nodes.len()];
        let mut found = Vec::new();
        // The trees are independent, so one's failure must not be retried for each choice in another.
        if !trees.iter().all(|stages| self.place(stages, &mut images, &mut |_| false)) {
            return found;
        } else if wanted == Wanted::One {
            return vec![images];
        }
        self.place(&trees.concat(), &mut images, &mut |images| {
            found.push(images.to_vec());
            true
        });
        found
    }

    /// For each tree, its vertices in the order in which they are placed: first those on the way to
    /// a chord, and of these the one with the most chords to placed vertices.
    fn stages(&self) -> Vec<Vec<Stage>> {
        let count = self.nodes.len();
        let mut chords = vec![Vec::new(); count];
        let mut children = vec![Vec::new(); count];
        let mut is_core = vec![false; count];
        for &chord in self.forest.chords.iter() {
            for &end in self.binary.bundles[chord].ends.iter() {
                chords[end].push(chord);
            }
        }
        for &vertex in self.forest.order.iter().rev() {
            is_core[vertex] |= !chords[vertex].is_empty();
            if let Some((parent, _)) = self.forest.parents[vertex] {
                is_core[parent] |= is_core[vertex];
                children[parent].push(vertex);
            }
        }
        let mut closed = vec![Vec::new(); count];
        let mut is_placed = vec![false; count];
        let tree = |&root: &usize| {
            let mut stages = Vec::new();
            let mut ready = BinaryHeap::from([(true, 0, std::cmp::Reverse(root))]);
            while let Some((.., std::cmp::Reverse(vertex))) = ready.pop() {
                if std::mem::replace(&mut is_placed[vertex], true) {
                    continue;
                }
                stages.push((vertex, std::mem::take(&mut closed[vertex])));
                let others: Vec<usize> = chords[vertex]
                    .iter()
                    .map(|&chord| self.binary.bundles[chord].ends.iter().sum::<usize>() - vertex)
                    .collect();
                for (&other, &chord) in others.iter().zip(&chords[vertex]) {
                    closed[other].push(chord);
                }
                let is_ready = |&&it: &&usize| {
                    self.forest.parents[it].is_some_and(|(parent, _)| is_placed[parent])
                };
                ready.extend(
                    children[vertex]
                        .iter()
                        .chain(others.iter().filter(is_ready))
                        .map(|&it| (is_core[it], closed[it].len(), std::cmp::Reverse(it))),
                );
            }
            stages
        };
        self.forest
            .order
            .iter()
            .filter(|&&vertex| self.forest.parents[vertex].is_none())
            .map(tree)
            .collect()
    }

    fn candidates(&self, vertex: usize, images: &[Value]) -> Box<dyn Iterator<Item = Value> + '_> {
        let node = self.nodes[vertex];
        match self.forest.parents[vertex] {
            None => {
                Box::new(self.db.starting_with(self.relations.image, &[node]).map(|fact| fact[1]))
            }
            Some((parent, bundle)) => {
                let key = [node, self.binary.bundles[bundle].edges.len() as Value, images[parent]];
                Box::new(self.db.starting_with(self.relations.along, &key).map(|fact| fact[3]))
            }
        }
    }

    fn holds(&self, chord: usize, images: &[Value]) -> bool {
        let bundle = &self.binary.bundles[chord];
        let [upper, lower] = bundle.ends;
        bundle.seen_from(upper, self.label).all(|(role, down)| {
            self.db.has(self.relations.joins, &[role, down, images[lower], images[upper]])
        })
    }

    /// For each stage up to the last chord: the earlier vertices that it or a later one touches,
    /// unless they are many.
    fn borders(&self, stages: &[Stage]) -> Vec<Option<Vec<usize>>> {
        let count =
            stages.iter().rposition(|(_, chords)| !chords.is_empty()).map_or(0, |last| last + 1);
        let mut border = BTreeSet::new();
        let mut borders = vec![None; count];
        for ((vertex, chords), own) in stages.iter().zip(&mut borders).rev() {
            border.extend(chords.iter().flat_map(|&chord| self.binary.bundles[chord].ends));
            border.extend(self.forest.parents[*vertex].map(|(parent, _)| parent));
            border.remove(vertex);
            *own = (border.len() <= MAX_BORDER).then(|| border.iter().copied().collect());
        }
        borders
    }

    /// Backtracks through the stages. `found` gets each complete choice and says whether to go on.
    /// True if it said to stop.
    fn place(
        &mut self,
        stages: &[Stage],
        images: &mut [Value],
        found: &mut dyn FnMut(&[Value]) -> bool,
    ) -> bool {
        let mut budget = self.budget.clone();
        let borders = self.borders(stages);
        let situation = |stage: usize, images: &[Value]| {
            let border = borders.get(stage)?.as_ref()?;
            Some((stage, border.iter().map(|&vertex| images[vertex]).collect::<Vec<_>>()))
        };
        let mut failures = FxHashSet::default();
        // For each open stage, the candidates that are left.
        let mut open = Vec::new();
        // How many of the first open stages have led to a homomorphism.
        let mut fruitful = 0;
        let is_stopped = 'search: loop {
            match stages.get(open.len()) {
                Some(_)
                    if situation(open.len(), images).is_some_and(|it| failures.contains(&it)) => {}
                Some(&(vertex, _)) => open.push(self.candidates(vertex, images)),
                None if !found(images) => break true,
                None if budget.spend(images.len()).is_err() => break false,
                None => fruitful = open.len(),
            }
            loop {
                let Some(next) = open.last_mut().map(Iterator::next) else { break 'search false };
                let (vertex, chords) = &stages[open.len() - 1];
                match next {
                    None => {
                        open.pop();
                        if fruitful > open.len() {
                            fruitful = open.len();
                        } else if let Some(failure) = situation(open.len(), images) {
                            failures.insert(failure);
                            if budget.spend(1).is_err() {
                                break 'search false;
                            }
                        }
                    }
                    Some(_) if !chords.is_empty() && budget.spend(1).is_err() => {
                        break 'search false;
                    }
                    Some(image) => {
                        images[*vertex] = image;
                        if chords.iter().all(|&chord| self.holds(chord, images)) {
                            break;
                        }
                    }
                }
            }
        };
        drop(open);
        self.budget = budget;
        is_stopped
    }
}
