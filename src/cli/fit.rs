//! `subsumer fit`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use subsumer::{Entity, Fitting, Result, Verdict};

use super::generalize::Names;
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// A note names at most so many examples.
const LISTED: usize = 20;

/// Learn the smallest concept that covers the positive examples and no negative one; status 1 if none is found
#[derive(Args)]
#[command(
    after_help = "Example: subsumer fit -i family.owl --positive aunts.txt --negative others.txt"
)]
pub struct Fit {
    /// The examples to cover: one individual or class a line
    #[arg(long, value_name = "FILE")]
    positive: PathBuf,
    /// The examples to leave out: one individual or class a line
    #[arg(long, value_name = "FILE")]
    negative: PathBuf,
    /// The greatest role depth
    #[arg(long, value_name = "K")]
    depth: Option<u32>,
    /// The most classes, properties, datatypes and literals in the concept
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    #[command(flatten)]
    names: Names,
    /// Use no thresholds on numbers and no tests of truth values
    #[arg(long)]
    no_data: bool,
    /// Print the N best concepts, one a line
    #[arg(long, value_name = "N", default_value = "1")]
    results: NonZeroUsize,
    /// Also cross-validate, with the examples in K parts
    #[arg(long, value_name = "K")]
    folds: Option<usize>,
    /// The seed by which the examples are dealt into those parts
    #[arg(long, default_value_t = 0, requires = "folds")]
    seed: u64,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Fit {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut options = Fitting::default();
        options.depth = self.depth;
        options.size = self.size;
        options.inverses = self.names.inverses;
        options.uses_data = !self.no_data;
        options.results = self.results;
        options.folds = self.folds;
        options.seed = self.seed;
        let mut session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        self.names.apply(&mut session.settings);
        session.reply(|reasoner| {
            let fit = reasoner.fit_files(&self.positive, &self.negative, options)?;
            Ok(Reply { notes: notes(&fit), ..Reply::new(fit) })
        })
    }
}

/// What the concepts get wrong, and what is known of better ones.
fn notes(fit: &subsumer::Fit) -> Vec<String> {
    let best = &fit.results[0];
    let score = format!("gets {} of {} examples right", best.correct, fit.examples);
    let subject = if fit.results.len() == 1 { "this one" } else { "the first" };
    let mut notes = vec![match fit.exists {
        Verdict::Yes => format!("a concept fits: {subject} {score}"),
        Verdict::No => format!("no concept fits; {subject} {score}"),
        Verdict::Unknown => format!("no fitting concept was found; {subject} {score}"),
    }];
    notes.extend(listing("positive examples that it misses", &best.false_negatives));
    notes.extend(listing("negative examples that it covers", &best.false_positives));
    let better = if fit.exists == Verdict::Yes { "smaller" } else { "better" };
    notes.push(if fit.proved_best {
        format!("it is proved best: there is no {better} concept")
    } else if fit.model_complete {
        format!("the budget ended before it was proved best; a higher --budget may find a {better} concept")
    } else {
        "it is not proved best, since the search does not see all that follows beyond the Horn rules".to_owned()
    });
    if fit.results.len() > 1 {
        let scores: Vec<String> = fit.results.iter().map(|it| it.correct.to_string()).collect();
        notes.push(format!("in their order, the concepts get {} right", scores.join(", ")));
    }
    if let Some(validation) = fit.cross_validation {
        let share = 100.0 * validation.correct as f64 / fit.examples as f64;
        notes.push(format!(
            "in {}-fold cross-validation, {} of {} unseen examples are right ({share:.1}%)",
            validation.folds, validation.correct, fit.examples
        ));
    }
    notes
}

fn listing(heading: &str, examples: &[Entity]) -> Option<String> {
    let names: Vec<String> = examples.iter().take(LISTED).map(ToString::to_string).collect();
    let rest = match examples.len() - names.len() {
        0 => String::new(),
        more => format!(" and {more} more, which --format tsv lists"),
    };
    (!examples.is_empty()).then(|| format!("{heading}: {}{rest}", names.join(", ")))
}
