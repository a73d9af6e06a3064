//! Finds the best concepts for some examples, by passes of growing depth and width.

use super::existence::{Existence, decide};
use super::pass::{Bounds, COVERS_ALL, COVERS_NONE, COVERS_POSITIVE, Candidate, Pass, Ranking};
use super::region::Regions;
use super::{Examples, Fitting, size};
use crate::base::Result;
use crate::calculus::Verdict;
use crate::syntax::{BOTTOM, Ontology, TOP};
use crate::task::generalize::search::{Search, starts};

/// How many operations on words one step of the budget allows.
const WORK_PER_STEP: usize = 700;
/// The part of the budget for the products.
const PRODUCT_SHARE: usize = 8;
/// How many concepts of one size a table keeps in the first round. Each round has four times as many.
const FIRST_WIDTH: usize = 8;
/// The greatest size in the first round, and how much each round adds to it.
const FIRST_SIZE: usize = 12;
const SIZE_STEP: usize = 4;

pub(super) struct Learned {
    /// The best comes first.
    pub best: Vec<Candidate>,
    /// Whether some concept fits.
    pub exists: Verdict,
    /// Whether no concept is better than the first.
    pub is_proved: bool,
}

struct Learner<'a> {
    search: Search<'a>,
    options: Fitting,
    examples: Examples,
    ranking: Ranking,
    /// Whether a part of the model was left out.
    is_cut: bool,
}

/// The options of `search` have the greatest depth.
pub(super) fn learn(
    search: Search<'_>,
    ontology: &mut Ontology,
    all: &Examples,
    options: Fitting,
) -> Result<Learned> {
    // Every concept is above an example that can have no instance, so that one has no say.
    let mut examples = all.clone();
    examples.positive.retain(|&it| !search.model.is_below(it, BOTTOM));
    examples.negative.retain(|&it| !search.model.is_below(it, BOTTOM));
    let is_possible = examples.negative.len() == all.negative.len();
    let mut ranking = Ranking { best: Vec::new(), room: options.results.get() };
    ranking.offer(Candidate {
        concept: TOP,
        correct: examples.positive.len(),
        size: 0,
        coverage: COVERS_ALL,
    });
    if options.size != Some(0) {
        ranking.offer(Candidate {
            concept: BOTTOM,
            correct: examples.negative.len(),
            size: 1,
            coverage: COVERS_NONE,
        });
    }
    let mut learner = Learner { search, options, examples, ranking, is_cut: false };
    let (exists, is_proved) = if learner.examples.positive.is_empty() {
        (Verdict::Yes, true)
    } else {
        learner.run(ontology)?
    };
    Ok(Learned {
        best: learner.ranking.best,
        exists: if is_possible { exists } else { Verdict::No },
        is_proved: is_proved && !learner.is_cut,
    })
}

impl Learner<'_> {
    fn has_fit(&self) -> bool {
        self.ranking.best[0].correct == self.examples.count()
    }

    /// Whether a concept fits, and whether the best one has been found.
    fn run(&mut self, ontology: &mut Ontology) -> Result<(Verdict, bool)> {
        let work = self.search.budget.saturating_mul(WORK_PER_STEP);
        let all = self.examples.count();
        // A concept that fits has only parts that hold for every positive example, and those are few.
        let has_tried_all = self.rounds(ontology, all, work / 8)?;
        let mut exists = Verdict::Unknown;
        if self.has_fit() {
            exists = Verdict::Yes;
        } else if has_tried_all && self.options.size.is_none() && !self.is_cut {
            exists = Verdict::No;
        } else if !has_tried_all {
            let search = self.search.at_depth(self.options.depth, PRODUCT_SHARE);
            match search.runner.timed("multiply", || {
                decide(search, ontology, &self.examples, self.options.uses_data)
            })? {
                Existence::Shown(concept) => {
                    let size = size(&ontology.terms, concept);
                    if self.options.size.is_none_or(|most| size <= most) {
                        self.ranking.offer(Candidate {
                            concept,
                            correct: all,
                            size,
                            coverage: COVERS_POSITIVE,
                        });
                    }
                }
                Existence::Refuted => exists = Verdict::No,
                Existence::Unknown => {}
            }
        }
        let may_fit = !has_tried_all && exists != Verdict::No;
        let mut is_proved = has_tried_all;
        if may_fit {
            is_proved = self.rounds(ontology, all, if self.has_fit() { work } else { work / 4 })?;
        }
        let has_enough = self.ranking.best.len() == self.ranking.room
            && self.ranking.best.iter().all(|it| it.correct == all);
        if !has_enough {
            let is_settled = self.has_fit() && is_proved;
            is_proved = self.rounds(ontology, 0, work / 2)? || is_settled;
        }
        let otherwise = if is_proved && !self.is_cut { Verdict::No } else { exists };
        Ok((if self.has_fit() { Verdict::Yes } else { otherwise }, is_proved))
    }

    /// Looks for the concepts that get at least `correct` examples right. True if it has tried them all.
    fn rounds(&mut self, ontology: &mut Ontology, correct: usize, work: usize) -> Result<bool> {
        let Self { search, options, examples, ranking, .. } = self;
        let mut graph = search.at_depth(None, 1).graph(ontology);
        graph.assumable_facts = search.budget;
        let mut nodes = starts(&mut graph, &examples.positive)?;
        nodes.extend(starts(&mut graph, &examples.negative)?);
        let mut regions = Regions::new(graph, nodes, examples.positive.len(), options.uses_data);
        let cancellation = &search.runner.limits.cancellation;
        let most_size = options.size.unwrap_or(usize::MAX);
        let most_depth = options.depth.unwrap_or(u32::MAX);
        let mut bounds = Bounds {
            depth: 0,
            width: FIRST_WIDTH,
            size: FIRST_SIZE.min(most_size),
            correct,
            work: 0,
        };
        let mut has_tried_all = false;
        let mut allowance = work / 4;
        while !has_tried_all && regions.work < work {
            bounds.work = work.min(regions.work.saturating_add(allowance.max(1)));
            for depth in 0..=most_depth {
                bounds.depth = depth;
                let short = search
                    .runner
                    .timed("fit", || Pass::run(&mut regions, ranking, bounds, cancellation));
                cancellation.check()?;
                if short.work || !short.depth || depth == most_depth {
                    has_tried_all =
                        !short.work && !short.width && (!short.size || bounds.size == most_size);
                    break;
                }
            }
            allowance += allowance / 4;
            bounds.width = bounds.width.saturating_mul(4);
            bounds.size = most_size.min(bounds.size + SIZE_STEP);
        }
        self.is_cut |= regions.graph.is_cut();
        Ok(has_tried_all)
    }
}
