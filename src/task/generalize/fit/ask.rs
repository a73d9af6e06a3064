//! Takes the examples to the model, and the concepts that are found back to the reasoner.

use rustc_hash::FxHashSet;

use super::learn::{Learned, learn};
use super::{Examples, Fitting};
use crate::base::{Error, Result};
use crate::calculus::{Searching, Verdict, Vocabulary};
use crate::route::{Chosen, Consulted, Need, Request, Router, Shape};
use crate::syntax::{ConceptId, Ontology};
use crate::task::generalize::finding::Generalizing;
use crate::task::generalize::search::Search;

/// A concept, and the examples that it gets wrong.
pub(crate) struct Scored {
    pub concept: ConceptId,
    pub size: usize,
    pub wrong: Examples,
}

pub(crate) struct Fitted {
    /// The best comes first.
    pub results: Vec<Scored>,
    /// Whether some concept within the bounds fits.
    pub exists: Verdict,
    /// Whether no concept is better than the first.
    pub is_proved: bool,
    /// Whether the model had all that follows from the ontology.
    pub is_model_whole: bool,
    /// How many examples were got right by the concepts that were learned without them.
    pub held_out_correct: Option<usize>,
}

/// The examples to learn from, and those that are held out.
type Fold = [Examples; 2];

pub(crate) fn fit(
    router: &mut Router,
    ontology: &mut Ontology,
    examples: &Examples,
    options: Fitting,
    vocabulary: Vocabulary,
) -> Result<Consulted<Fitted>> {
    let folds = options
        .folds
        .map_or(Ok(Vec::new()), |count| deal(ontology, examples, count, options.seed))?;
    let vocabulary = Vocabulary { has_inverses: options.inverses, ..vocabulary };
    // What only the search finds of an individual's classes also counts where it is a successor.
    let goals = [&examples.all()[..], &vocabulary.excluded_upwards, &ontology.individuals].concat();
    let runner = router.runner.clone();
    let budget = router.budget;
    let find = |chosen: &mut Chosen<'_>| {
        let model = match chosen {
            Chosen::El(calculus) => calculus.derive_model(&goals)?,
            Chosen::Horn(calculus) => {
                calculus.derive_model(&goals, &vocabulary, Searching::WithinBudget)?
            }
            _ => unreachable!("the request needs a completion"),
        };
        if chosen.subsumers().is_inconsistent() {
            return Err(Error::invalid(
                "the ontology is inconsistent, so every concept covers every example",
            ));
        }
        let has_omissions =
            !chosen.omissions().is_empty() || matches!(chosen, Chosen::Horn(it) if it.has_searched);
        let bounded = Generalizing { depth: options.depth, ..Generalizing::default() };
        let search = Search {
            model: &*model,
            runner: &runner,
            vocabulary: &vocabulary,
            options: bounded,
            budget,
            has_omissions,
        };
        let one = Fitting { results: std::num::NonZeroUsize::MIN, ..options };
        let of_fold =
            |[seen, _]: &Fold| Ok(learn(search, chosen.ontology_mut(), seen, one)?.best[0].concept);
        let of_folds = folds.iter().map(of_fold).collect::<Result<Vec<_>>>()?;
        Ok((learn(search, chosen.ontology_mut(), examples, options)?, of_folds, !has_omissions))
    };
    let shape = Shape { is_bounded: options.depth.is_some(), has_inverses: options.inverses };
    let request = Request::new("the fitting", Need::Fit(shape), &[]);
    let (learned, of_folds, is_model_whole) = router.consult(ontology, &request, find)?.value;

    let concepts: Vec<ConceptId> =
        learned.best.iter().map(|it| it.concept).chain(of_folds.iter().copied()).collect();
    router.consult(ontology, &Request::new(request.what, Need::Completion, &concepts), |chosen| {
        chosen.derive(&examples.all(), &concepts)?;
        let wrong = |concept: ConceptId, examples: &Examples| {
            let mut wrong = examples.clone();
            wrong.positive.retain(|&it| !chosen.subsumers().is_below(it, concept));
            wrong.negative.retain(|&it| chosen.subsumers().is_below(it, concept));
            wrong
        };
        let correct = folds
            .iter()
            .zip(&of_folds)
            .map(|([_, unseen], &it)| unseen.count() - wrong(it, unseen).count());
        let results = learned.best.iter().map(|it| Scored {
            concept: it.concept,
            size: it.size,
            wrong: wrong(it.concept, examples),
        });
        let fitted = conclude(&learned, results.collect(), is_model_whole);
        Ok(Fitted { held_out_correct: options.folds.map(|_| correct.sum()), ..fitted })
    })
}

/// What the search has shown of the model holds of the ontology only if the model is whole.
fn conclude(learned: &Learned, mut results: Vec<Scored>, is_model_whole: bool) -> Fitted {
    results.sort_by_key(|it| (it.wrong.count(), it.size));
    let exists = match learned.exists {
        _ if results[0].wrong.count() == 0 => Verdict::Yes,
        Verdict::No if is_model_whole => Verdict::No,
        _ => Verdict::Unknown,
    };
    // No concept is smaller than one name, except `Thing`, which has been counted.
    let is_least = exists == Verdict::Yes && results[0].size <= 1;
    Fitted {
        results,
        exists,
        is_proved: is_least || (learned.is_proved && is_model_whole),
        is_model_whole,
        held_out_correct: None,
    }
}

/// Deals the examples of each kind into folds, in an order that only the seed decides.
fn deal(ontology: &Ontology, examples: &Examples, count: usize, seed: u64) -> Result<Vec<Fold>> {
    if !(2..=examples.count()).contains(&count) {
        let most = examples.count();
        return Err(Error::invalid(format!(
            "the number of folds must be from 2 to that of the examples, which is {most}"
        )));
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut shuffled = examples.clone();
    for kind in [&mut shuffled.positive, &mut shuffled.negative] {
        kind.sort_by_key(|&it| ontology.terms.iri(it));
        random.shuffle(kind);
    }
    let all = shuffled.all();
    let fold = |number: usize| {
        let unseen: FxHashSet<ConceptId> =
            all.iter().copied().skip(number).step_by(count).collect();
        [false, true].map(|is_unseen| {
            let mut part = examples.clone();
            part.positive.retain(|it| unseen.contains(it) == is_unseen);
            part.negative.retain(|it| unseen.contains(it) == is_unseen);
            part
        })
    };
    Ok((0..count).map(fold).collect())
}
