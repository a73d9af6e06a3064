//! `subsumer lcs`, `subsumer msc` and `subsumer approximate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use subsumer::{
    Error, ErrorKind, Finding, Format, Generalization, Generalizations, Generalizing, Logic,
    Result, Settings, Structure, Verdict,
};

use super::advice::{on, with_union_advice};
use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::session::{Reply, Session};

/// The flags of the commands that build a concept.
#[derive(Args)]
pub struct Building {
    /// Only decide whether the concept exists, and at which role depth
    #[arg(long, conflicts_with = "shared")]
    exists: bool,
    /// Print .kb definitions that name the concept's repeated parts
    #[arg(long)]
    shared: bool,
    /// In ofn, owl, ttl, owx or obo: the IRI or the id of the class that the concept defines
    #[arg(long, value_name = "CLASS", conflicts_with_all = ["exists", "shared"])]
    name: Option<String>,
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
    #[command(flatten)]
    names: Names,
}

/// The flags that say what a concept may be made of.
#[derive(Args, Default)]
pub struct Names {
    /// Allow inverse properties in the concept
    #[arg(long)]
    pub inverses: bool,
    /// Use only this property; may be repeated
    #[arg(long = "property", value_name = "PROPERTY")]
    properties: Vec<String>,
    /// Leave this class out of the concept; may be repeated
    #[arg(long, value_name = "CLASS")]
    exclude_class: Vec<String>,
    /// Leave out this class and all the classes above it; may be repeated
    #[arg(long, value_name = "CLASS")]
    exclude_above: Vec<String>,
}

impl Names {
    pub fn apply(&self, settings: &mut Settings) {
        settings.properties.clone_from(&self.properties);
        settings.excluded_classes.clone_from(&self.exclude_class);
        settings.excluded_upwards.clone_from(&self.exclude_above);
    }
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
    /// For ALE concepts: print the compact form, which is polynomial, as a .kb definition
    #[arg(long, conflicts_with_all = ["batch", "depth", "size", "exists", "shared", "inverses", "properties", "exclude_class", "exclude_above"])]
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
    choice: Choice,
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

impl Building {
    fn named(&self, mut answer: Generalization) -> Result<Generalization> {
        if let Some(class) = &self.name {
            answer.class = class.parse()?;
        }
        Ok(answer)
    }

    fn options(&self, bounds: &Bounds, output: &Output) -> Result<Generalizing> {
        let mut options = Generalizing::default();
        options.depth = bounds.depth;
        options.size = bounds.size;
        options.inverses = bounds.names.inverses;
        options.exists_only = self.exists;
        options.shared = self.shared;
        options.checks_exactness =
            bounds.depth.is_none() || output.format::<Generalization>()? == Format::Json;
        Ok(options)
    }
}

impl Lcs {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&self.bounds, &self.output)?;
        let mut session = Session::new(global, &self.inputs, &self.output)?.choosing(&self.choice);
        self.bounds.names.apply(&mut session.settings);
        let outcome = match &self.batch {
            None if self.compact => {
                return session
                    .answer(|reasoner| reasoner.show(Structure::Product, &self.concepts));
            }
            None => session.reply(|reasoner| {
                Ok(one(self.building.named(reasoner.lcs(&self.concepts, options)?)?, options))
            }),
            Some(path) => {
                session.reply(|reasoner| Ok(many(reasoner.lcs_batch(path, options)?, options)))
            }
        };
        let on_budget = "in EL, give a small --depth; in ALE, use --compact, which is polynomial";
        outcome.map_err(advise).map_err(on(ErrorKind::Budget, on_budget))
    }
}

impl Msc {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&self.bounds, &self.output)?;
        let mut session =
            Session::new(global, self.inputs.required()?, &self.output)?.choosing(&self.choice);
        self.bounds.names.apply(&mut session.settings);
        let outcome = if self.all {
            session.reply(|reasoner| Ok(many(reasoner.msc_all(options)?, options)))
        } else {
            session.reply(|reasoner| {
                Ok(one(self.building.named(reasoner.msc(&self.individuals, options)?)?, options))
            })
        };
        outcome.map_err(advise).map_err(on(ErrorKind::Budget, "give a small --depth"))
    }
}

impl Approximate {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let options = self.building.options(&Bounds::default(), &self.output)?;
        let session = Session::new(global, &self.inputs, &self.output)?;
        let outcome = session
            .answer(|reasoner| self.building.named(reasoner.approximate(&self.concept, options)?));
        outcome.map_err(on(ErrorKind::TooLarge, "--shared names its repeated parts"))
    }
}

fn advise(error: Error) -> Error {
    let hint = match error.kind() {
        ErrorKind::TooLarge => {
            "--shared names its repeated parts, --exists only decides, and --depth or --size bounds it"
        }
        ErrorKind::InvalidRequest => {
            "--depth bounds the role depth and --size the size, in EL and Prob-EL01"
        }
        _ => return with_union_advice(error),
    };
    error.with_hint(hint.to_owned())
}

fn one(answer: Generalization, options: Generalizing) -> Reply<Generalization> {
    let notes = notes(std::slice::from_ref(&answer.finding), answer.logic, options);
    let reply = Reply { notes, ..Reply::new(answer) };
    reply.advising("--depth K gives the best concept of role depth K.", |it| {
        it.finding.answer != Verdict::Yes
    })
}

fn many(answer: Generalizations, options: Generalizing) -> Reply<Generalizations> {
    Reply { notes: notes(&answer.findings, answer.logic, options), ..Reply::new(answer) }
}

fn notes(findings: &[Finding], logic: Logic, options: Generalizing) -> Vec<String> {
    let mut notes = note_on_size(findings, logic, options);
    if !options.inverses && findings.iter().any(|finding| finding.has_inverse_input) {
        notes.push("an input has `inverse`; --inverses lets the result have it too".to_owned());
    }
    notes
}

/// From this size on, a concept takes more than a few lines.
const LONG: u128 = 60;

/// Says how to cut down the long results, if there are any.
fn note_on_size(findings: &[Finding], logic: Logic, options: Generalizing) -> Vec<String> {
    if options.size.is_some()
        || options.shared
        || matches!(logic, Logic::Fl0 | Logic::Aln | Logic::Ale)
    {
        return Vec::new();
    }
    let long: Vec<u128> =
        findings.iter().filter_map(|finding| finding.size).filter(|&size| size >= LONG).collect();
    match long[..] {
        [] => Vec::new(),
        [size] if findings.len() == 1 => {
            vec![format!("the concept has size {size}; --size 25 gives its most telling parts")]
        }
        _ => vec![format!(
            "--size 25 would cut down {} of the concepts, whose size is {LONG} or more, to the most telling parts",
            long.len()
        )],
    }
}
