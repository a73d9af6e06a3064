//! `subsumer diff`

use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{
    Answer, Comparing, Derivation, Difference, FactDifference, Reasoner, Result, Rules, Verdict,
};

use super::options::{Choice, Global, Inputs};
use super::output::Output;
use super::program::ProgramFlags;
use super::progress;
use super::session::warn;
use super::terminal::tell;

/// List the inferences gained and lost by a new ontology, new rules or a new program; status 1 if there are any
#[derive(Args)]
#[command(
    after_help = "Example: subsumer diff -i release.owl --new-input edit.owl --reasons --format markdown"
)]
pub struct Diff {
    /// The new version of the ontology; repeat it to merge several
    #[arg(long, value_name = "FILE", required_unless_present_any = ["new_rules", "new_program"])]
    new_input: Vec<PathBuf>,
    /// The folder of the new rule files
    #[arg(long, value_name = "DIR")]
    new_rules: Option<PathBuf>,
    /// A Datalog program, whose outputs are compared in place of an ontology's inferences
    #[arg(long, value_name = "FILE", requires = "new_program", conflicts_with_all = ["inputs", "new_input", "new_rules", "indirect", "reasons", "edges"])]
    program: Option<PathBuf>,
    /// The new version of that program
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
    /// Give a minimal set of axioms for each inference
    #[arg(long, visible_alias = "explain")]
    reasons: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Diff {
    fn compare_programs(&self, old: &Path, new: &Path, global: &Global) -> Result<Verdict> {
        self.output.format::<FactDifference>()?;
        let mut settings = global.settings()?;
        settings.program = self.program_flags.options();
        let derive = |path| -> Result<Derivation> {
            let derivation = progress::during("deriving", &settings.progress, || {
                Derivation::of_program(path, self.program_flags.fact_folder(), settings.clone())
            })?;
            self.program_flags.warn(derivation.warnings());
            if global.stats {
                tell(derivation.statistics().trim_end());
            }
            Ok(derivation)
        };
        let difference = derive(old)?.diff(&derive(new)?)?;
        self.output.write(&difference).map(|()| difference.verdict())
    }

    pub fn run(self, global: &Global) -> Result<Verdict> {
        if let (Some(old), Some(new)) = (&self.program, &self.new_program) {
            return self.compare_programs(old, new, global);
        }
        self.output.format::<Difference>()?;
        let mut options = Comparing::default();
        options.indirect = self.indirect;
        options.reasons = self.reasons;
        options.edges = self.edges;
        let mut settings = global.settings()?;
        self.choice.apply(&mut settings);
        let facts = settings.progress.clone();
        let mut new_settings = settings.clone();
        if let Some(folder) = &self.new_rules {
            new_settings.rules = Rules::from_folder(folder)?;
        }

        let loader = self.inputs.required()?.loader().without_synonyms();
        let load_old = || loader.load(&self.inputs.inputs);
        let load_new =
            || (!self.new_input.is_empty()).then(|| loader.load(&self.new_input)).transpose();
        let (old, new) = progress::during("reading", &facts, || rayon::join(load_old, load_new));
        let old = old?;
        let mut new = Reasoner::with_settings(new?.unwrap_or_else(|| old.clone()), new_settings);
        let mut old = Reasoner::with_settings(old, settings);
        let difference = progress::during("reasoning", &facts, || old.diff(&mut new, options))?;

        let mut may_go_on = true;
        if old.warnings() != new.warnings() || self.inputs.list_skipped {
            may_go_on &= warn(&self.inputs, &old);
        }
        may_go_on &= warn(&self.inputs, &new);
        if !may_go_on {
            return Ok(Verdict::Unknown);
        }
        self.output.write(&difference)?;
        if global.stats {
            tell(&format!("old:\n{}\nnew:\n{}", old.statistics(), new.statistics().trim_end()));
        }
        Ok(difference.verdict())
    }
}
