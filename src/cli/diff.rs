//! `subsumer diff`

use std::path::PathBuf;

use clap::Args;
use subsumer::{Answer, Comparing, Difference, Reasoner, Result, Rules, Verdict};

use super::options::{Global, Inputs, Output};
use super::session::warn;
use super::{progress, tell};

/// List the inferences gained and lost by a new ontology or new rules; status 1 if there are any
#[derive(Args)]
#[command(
    after_help = "Example: subsumer diff -i release.owl --new-input edit.owl --reasons --format markdown"
)]
pub struct Diff {
    /// The new version of the ontology; repeat it to merge several
    #[arg(long, value_name = "FILE", required_unless_present = "new_rules")]
    new_input: Vec<PathBuf>,
    /// The folder of the new rule files
    #[arg(long, value_name = "DIR")]
    new_rules: Option<PathBuf>,
    /// List the indirect inferences too
    #[arg(long)]
    indirect: bool,
    /// Give a minimal set of axioms for each inference
    #[arg(long, visible_alias = "explain")]
    reasons: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

impl Diff {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        self.output.format::<Difference>()?;
        let (settings, loader, mut options) =
            (global.settings()?, self.inputs.required()?.loader(), Comparing::default());
        (options.indirect, options.reasons) = (self.indirect, self.reasons);
        let (mut new_settings, facts) = (settings.clone(), settings.progress.clone());
        if let Some(folder) = &self.new_rules {
            new_settings.rules = Rules::from_folder(folder)?;
        }
        let load_new =
            || (!self.new_input.is_empty()).then(|| loader.load(&self.new_input)).transpose();
        let (old, new) = progress::during("reading", &facts, || {
            rayon::join(|| loader.load(&self.inputs.inputs), load_new)
        });
        let (old, new) = (old?, new?);
        let mut new = Reasoner::with_settings(new.unwrap_or_else(|| old.clone()), new_settings);
        let mut old = Reasoner::with_settings(old, settings);
        let difference = progress::during("reasoning", &facts, || old.diff(&mut new, options))?;
        let sides = if old.warnings() == new.warnings() && !self.inputs.list_skipped {
            vec![&new]
        } else {
            vec![&old, &new]
        };
        if sides.into_iter().filter(|side| !warn(&self.inputs, side)).count() > 0 {
            return Ok(Verdict::Unknown);
        }
        self.output.write(&difference)?;
        if global.stats {
            tell(&format!("old:\n{}\nnew:\n{}", old.statistics(), new.statistics().trim_end()));
        }
        Ok(difference.verdict())
    }
}
