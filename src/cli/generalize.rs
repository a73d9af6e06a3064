//! `subsumer lcs`, `subsumer msc` and `subsumer approximate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use subsumer::{Format, Generalization, Generalizing, Result, Structure, Verdict};

use super::options::{Choice, Global, Inputs, Output};
use super::session::Session;

/// The flags of the commands that build a concept.
#[derive(Args)]
pub struct Building {
    /// Only decide whether the concept exists, and at which role depth
    #[arg(long, conflicts_with = "shared")]
    exists: bool,
    /// Print .kb definitions that name the concept's repeated parts
    #[arg(long)]
    shared: bool,
}

/// The flags that bound a concept in EL.
#[derive(Args, Default)]
struct Bounds {
    /// The greatest role depth [default: the exact concept, if it exists]
    #[arg(long, value_name = "K")]
    depth: Option<u32>,
    /// Cut a larger concept down to its N most telling names and constructors
    #[arg(long, value_name = "N", conflicts_with = "exists")]
    size: Option<NonZeroUsize>,
}

/// Find the least common subsumer: what concepts have in common; status 1 if none exists
#[derive(Args)]
#[command(after_help = "Example: subsumer lcs -i go.obo --depth 2 'mitosis' 'meiosis'")]
pub struct Lcs {
    /// Two or more concepts, or labels
    #[arg(value_name = "CONCEPT", num_args = 2.., required_unless_present = "batch")]
    concepts: Vec<String>,
    /// Answer each line of FILE, which has concepts with tabs between them
    #[arg(long, value_name = "FILE", conflicts_with = "concepts")]
    batch: Option<PathBuf>,
    #[command(flatten)]
    bounds: Bounds,
    /// For two ALE concepts: print the compact form, which is polynomial, as a .kb definition
    #[arg(long, conflicts_with_all = ["batch", "depth", "size", "exists", "shared"])]
    compact: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

/// Find the most specific concept of individuals; status 1 if none exists
#[derive(Args)]
#[command(after_help = "Example: subsumer msc -i family.owl --depth 1 F2F14 F2F17")]
pub struct Msc {
    /// One or more individuals
    #[arg(value_name = "INDIVIDUAL", required_unless_present = "all")]
    individuals: Vec<String>,
    /// Answer for each named individual by itself
    #[arg(long, conflicts_with = "individuals")]
    all: bool,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

/// Find the least ALE concept above an ALC concept
#[derive(Args)]
#[command(
    after_help = "Example: subsumer approximate '(r some A and r only B) or r some (A and B and C)'"
)]
pub struct Approximate {
    /// A concept with and, or, not, some and only
    concept: String,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Approximate {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&Bounds::default(), &self.output)?;
        Session { global, inputs: &self.inputs, output: &self.output }
            .answer(|reasoner| reasoner.approximate(&self.concept, options))
    }
}

impl Building {
    fn options(&self, bounds: &Bounds, output: &Output) -> Result<Generalizing> {
        let mut options = Generalizing::default();
        (options.depth, options.size) = (bounds.depth, bounds.size);
        (options.exists_only, options.shared) = (self.exists, self.shared);
        options.checks_exactness = output.format::<Generalization>()? == Format::Json;
        Ok(options)
    }
}

impl Lcs {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&self.bounds, &self.output)?;
        let session = Session { global, inputs: &self.inputs, output: &self.output };
        let settings = self.choice.settings(global)?;
        match &self.batch {
            None if self.compact => {
                session.answer(|reasoner| reasoner.show(Structure::Product, &self.concepts))
            }
            Some(path) => {
                session.answer_with(settings, |reasoner| reasoner.lcs_batch(path, options))
            }
            None => session.answer_with(settings, |reasoner| reasoner.lcs(&self.concepts, options)),
        }
    }
}

impl Msc {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&self.bounds, &self.output)?;
        let session = Session { global, inputs: self.inputs.required()?, output: &self.output };
        match self.all {
            true => session.answer(|reasoner| reasoner.msc_all(options)),
            false => session.answer(|reasoner| reasoner.msc(&self.individuals, options)),
        }
    }
}
