//! `subsumer diff`

use std::path::PathBuf;

use clap::Args;
use subsumer::{
    Answer, Comparing, Difference, FactDifference, Reasoner, Result, Rules, Settings, Verdict,
};

use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::program::ProgramFlags;
use super::progress;
use super::progress::PROFILE;
use super::session::warn;

/// List the inferences gained and lost by a new ontology, new rules or a new program; status 1 if there are any
#[derive(Args)]
#[command(
    after_help = "Example: subsumer diff -i release.owl --new-input edit.owl --reasons --format markdown"
)]
pub struct Diff {
    /// The new version of the ontology; repeat it to merge several
    #[arg(long, value_name = "FILE", required_unless_present_any = ["new_rules", "new_program"])]
    new_input: Vec<PathBuf>,
    /// The new rule file, or the folder of the new rule files
    #[arg(long, value_name = "PATH")]
    new_rules: Option<PathBuf>,
    /// A Datalog program, whose outputs are compared in place of an ontology's inferences
    #[arg(long, value_name = "FILE", conflicts_with_all = ["indirect", "edges"])]
    program: Option<PathBuf>,
    /// The new version of that program [default: the same one]
    #[arg(long, value_name = "FILE", requires = "program")]
    new_program: Option<PathBuf>,
    #[command(flatten)]
    program_flags: ProgramFlags,
    /// List the indirect inferences too
    #[arg(long)]
    indirect: bool,
    /// Also list each `A SubClassOf P some B` and each property assertion that is gained or lost
    #[arg(long)]
    edges: bool,
    /// Also list the axioms and the annotations that the files state differently, by entity
    #[arg(long, conflicts_with_all = ["program", "relation", "with"])]
    stated: bool,
    /// Compare the facts of this relation, in place of the inferences; may be repeated
    #[arg(long, value_name = "NAME", conflicts_with_all = ["indirect", "edges"])]
    relation: Vec<String>,
    /// Add your own rules on both sides, and compare their relations
    #[arg(long, value_name = "FILE", conflicts_with_all = ["indirect", "edges"])]
    with: Vec<PathBuf>,
    /// Give the reason for each difference, and name the changed rules and axioms in it
    #[arg(long, visible_alias = "explain")]
    reasons: bool,
    /// Give the proof too, on the side that has one
    #[arg(long)]
    proofs: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Diff {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let mut options = Comparing::default();
        options.indirect = self.indirect;
        options.reasons = self.reasons;
        options.proofs = self.proofs;
        options.edges = self.edges;
        options.stated = self.stated;
        let mut settings = global.settings()?;
        self.choice.apply(&mut settings);
        let mut new_settings = settings.clone();
        if let Some(path) = &self.new_rules {
            new_settings.rules = Rules::from_path(path)?;
        }
        if self.program.is_some() || !self.relation.is_empty() || !self.with.is_empty() {
            self.compare_facts([settings, new_settings], options)
        } else {
            self.compare_inferences([settings, new_settings], options)
        }
    }

    fn compare_facts(&self, settings: [Settings; 2], options: Comparing) -> Result<Verdict> {
        self.output.format::<FactDifference>()?;
        let mut old = self.inputs.recipe();
        old.relations.clone_from(&self.relation);
        old.additions.clone_from(&self.with);
        old.program_options = self.program_flags.options();
        let mut new = old.clone();
        if !self.new_input.is_empty() {
            new.inputs.clone_from(&self.new_input);
        }
        old.program = self.program.clone().map(|it| (it, self.program_flags.fact_folder()));
        new.program = self
            .new_program
            .clone()
            .or(self.program.clone())
            .map(|it| (it, self.program_flags.fact_folder()));
        let facts = settings[0].progress.clone();
        let (difference, reasoners) =
            progress::during("deriving", &facts, || old.diff(&new, settings, options))?;
        self.program_flags.warn(difference.warnings());
        if let [Some(old), Some(new)] = &reasoners
            && !self.warn(old, new)
        {
            return Ok(Verdict::Unknown);
        }
        self.output.write(&difference).map(|()| difference.verdict())
    }

    /// False if the run must end because of `--strict`.
    fn warn(&self, old: &Reasoner, new: &Reasoner) -> bool {
        let is_told_by_new = old.warnings() == new.warnings() && !self.inputs.list_skipped;
        (is_told_by_new || warn(&self.inputs, old)) & warn(&self.inputs, new)
    }

    fn compare_inferences(
        &self,
        [settings, new_settings]: [Settings; 2],
        options: Comparing,
    ) -> Result<Verdict> {
        self.output.format::<Difference>()?;
        let facts = settings.progress.clone();
        let loader = self.inputs.required()?.loader().without_synonyms();
        let loader = if self.stated { loader.keep_document() } else { loader };
        let load_old = || loader.load(&self.inputs.inputs);
        let load_new =
            || (!self.new_input.is_empty()).then(|| loader.load(&self.new_input)).transpose();
        let (old, new) = progress::during("reading", &facts, || {
            PROFILE.timed("read", || rayon::join(load_old, load_new))
        });
        let old = old?;
        let mut new = Reasoner::with_settings(new?.unwrap_or_else(|| old.clone()), new_settings);
        let mut old = Reasoner::with_settings(old, settings);
        let difference = progress::during("reasoning", &facts, || {
            PROFILE.timed("reason", || old.diff(&mut new, options))
        })?;

        if !self.warn(&old, &new) {
            return Ok(Verdict::Unknown);
        }
        PROFILE.timed("write", || self.output.write(&difference))?;
        Ok(difference.verdict())
    }
}
