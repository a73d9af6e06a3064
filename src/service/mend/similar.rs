//! The classes or the individuals that are most like others.

use serde::Serialize;

use crate::base::{Error, Result};
use crate::calculus::Logic;
use crate::service::completeness::Completeness;
use crate::service::reasoner::Reasoner;
use crate::service::terms::{ClassExpression, Entity};
use crate::syntax::{ConceptId, Ontology};
use crate::task::likeness::{Measure, Scorer};

/// How terms are ranked. Start from the default.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranking {
    /// The score. [`Settings::properties`](crate::Settings::properties) chooses the properties that count.
    pub measure: Measure,
    /// How many terms are listed for each that is asked about. The default is 10.
    pub most: usize,
}

impl Default for Ranking {
    fn default() -> Self {
        Self { measure: Measure::default(), most: 10 }
    }
}

/// Pairs of terms, each with its score.
///
/// ```
/// use subsumer::{Loader, Ranking, Reasoner};
///
/// let text = "Lion SubClassOf eats some Meat\nShark SubClassOf eats some Meat\nCow SubClassOf eats some Grass";
/// let found = Reasoner::new(Loader::new().parse("a.kb", text)?).similar(&["Lion"], Ranking::default())?;
/// assert_eq!(found.matches[0].other.to_string(), "Shark");
/// assert_eq!(found.matches[0].common.to_string(), "eats some Meat");
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Similarity {
    /// How the pairs are scored.
    pub measure: Measure,
    /// For two sets: the mean of the two sides' mean scores.
    pub score: Option<f64>,
    /// In a ranking, the best come first. For two sets, each term of each comes with its best match.
    pub matches: Vec<Match>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// Two terms, and how alike they are.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// The term that was asked about.
    pub term: Entity,
    /// The one that is like it.
    pub other: Entity,
    /// The higher, the more alike.
    pub score: f64,
    /// What the two have in common.
    pub common: ClassExpression,
}

type Pair = (ConceptId, ConceptId, f64);

impl Reasoner {
    /// For each of some classes or individuals, the others of its kind that are most like it.
    pub fn similar(&mut self, names: &[impl AsRef<str>], options: Ranking) -> Result<Similarity> {
        self.score([names, &[]], options.measure, |scorer, ontology, [asked, _]| {
            let mut pairs = Vec::new();
            for &term in asked {
                let is_alike = |&it: &ConceptId| {
                    it != term && ontology.terms[it].is_value() == ontology.terms[term].is_value()
                };
                let others: Vec<ConceptId> =
                    scorer.terms().iter().copied().filter(is_alike).collect();
                let ranked = ranked(scorer, ontology, term, &others).into_iter();
                pairs.extend(ranked.take_while(|pair| pair.2 > 0.0).take(options.most));
            }
            (pairs, None)
        })
    }

    /// Compares two sets of terms by the mean of their best matches, as phenotype matching does.
    pub fn compare_sets<S: AsRef<str>>(
        &mut self,
        left: &[S],
        right: &[S],
        measure: Measure,
    ) -> Result<Similarity> {
        if right.is_empty() {
            return Err(Error::invalid("there is nothing to compare"));
        }
        self.score([left, right], measure, |scorer, ontology, [left, right]| {
            let mut best = |own: &[ConceptId], others| {
                Vec::from_iter(own.iter().map(|&it| ranked(scorer, ontology, it, others)[0]))
            };
            let sides = [best(left, right), best(right, left)];
            let mean = |pairs: &Vec<Pair>| {
                pairs.iter().map(|pair| pair.2).sum::<f64>() / pairs.len() as f64
            };
            (sides.concat(), Some(sides.iter().map(mean).sum::<f64>() / 2.0))
        })
    }

    fn score<S: AsRef<str>>(
        &mut self,
        names: [&[S]; 2],
        measure: Measure,
        pick: impl FnOnce(&mut Scorer, &Ontology, [&[ConceptId]; 2]) -> (Vec<Pair>, Option<f64>),
    ) -> Result<Similarity> {
        if names[0].is_empty() {
            return Err(Error::invalid("there is nothing to compare"));
        }
        let limits = self.name_limits.clone();
        let answered = self.ask(|router, ontology| {
            let [left, right] = names.map(|all| {
                all.iter().map(|it| ontology.known_term(it.as_ref())).collect::<Result<Vec<_>>>()
            });
            let sets = [left?, right?];
            let asked = sets.concat();
            // Rarity is counted among the terms of the kinds that are asked about.
            let mut population = asked.clone();
            if asked.iter().any(|&it| ontology.terms[it].is_value()) {
                population.extend(ontology.named_individuals());
            }
            if asked.iter().any(|&it| !ontology.terms[it].is_value()) {
                population.extend(ontology.classes.iter());
            }
            let vocabulary = limits.resolve(ontology)?;
            Ok(Scorer::new(router, ontology, &asked, population, &vocabulary, measure)?.map(
                |mut scorer| {
                    let (pairs, score) = pick(&mut scorer, ontology, [&sets[0], &sets[1]]);
                    let with_concept = |pair: Pair| {
                        (pair, scorer.common_concept(&mut ontology.terms, pair.0, pair.1))
                    };
                    (Vec::from_iter(pairs.into_iter().map(with_concept)), score)
                },
            ))
        })?;
        let (pairs, score) = answered.value;
        let ontology = &answered.ontology;
        let matches = pairs.into_iter().map(|((term, other, score), common)| Match {
            term: Entity::of(ontology, term),
            other: Entity::of(ontology, other),
            score,
            common: ClassExpression::of(ontology, common),
        });
        Ok(Similarity {
            measure,
            score,
            matches: matches.collect(),
            logic: answered.logic,
            completeness: answered.completeness,
        })
    }
}

/// The best come first. Of those with one score, the one with the fewest superclasses does.
fn ranked(
    scorer: &mut Scorer,
    ontology: &Ontology,
    term: ConceptId,
    others: &[ConceptId],
) -> Vec<Pair> {
    let mut pairs: Vec<Pair> =
        others.iter().map(|&other| (term, other, scorer.score(term, other))).collect();
    pairs.sort_by_cached_key(|pair| scorer.height(&ontology.terms, pair.1));
    pairs.sort_by(|one, other| other.2.total_cmp(&one.2));
    pairs
}
