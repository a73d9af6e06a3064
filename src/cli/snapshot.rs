//! `subsumer snapshot`

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use subsumer::{Answer, Recipe, Result, Settings, SnapshotCheck, Snapshots, Verdict};

use super::advice::shell_word;
use super::facts::Subject;
use super::options::Global;
use super::output::Output;
use super::progress;
use super::session::warn;
use super::terminal::{print_lines, tell_warnings};

/// Record derived facts as text, and check later that they have not changed
#[derive(Args)]
#[command(after_help = "Example: subsumer snapshot check snapshots --rules my-rules")]
pub struct Snapshot {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Record one snapshot; without an input or a question, record the one with --name again, or all of the folder's
    #[command(after_help = "Example: subsumer snapshot record snapshots -i examples/heart.kb")]
    Record(Box<Record>),
    /// Derive the facts of every snapshot again; status 1 if any differ
    #[command(after_help = "Example: subsumer snapshot check snapshots --rules my-rules")]
    Check {
        /// The folder of the snapshots
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args)]
struct Record {
    /// The folder of the snapshots
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The snapshot's name [default: made from the names of its files]
    #[arg(long)]
    name: Option<String>,
    /// Record only this relation; repeat it for several [default: all the derived ones]
    #[arg(long, value_name = "NAME")]
    relation: Vec<String>,
    #[command(flatten)]
    subject: Subject,
}

impl Snapshot {
    pub fn run(self, global: &Global) -> Result<Verdict> {
        let settings = global.settings()?;
        match self.action {
            Action::Check { folder, output } => check(&folder, &output, &settings),
            Action::Record(record) => record.run(&settings),
        }
    }
}

fn check(folder: &Path, output: &Output, settings: &Settings) -> Result<Verdict> {
    output.format::<SnapshotCheck>()?;
    let check =
        progress::during("deriving", &settings.progress, || Snapshots::new(folder).check(settings));
    let check = check.map_err(|error| error.with_hint(advice_if_empty(folder)))?;
    tell_warnings(check.warnings());
    let advice = (check.verdict() == Verdict::No)
        .then(|| format!("To accept the new facts: {}", check.accept));
    output.write_with_advice(&check, advice.as_deref())?;
    Ok(check.verdict())
}

impl Record {
    fn run(&self, settings: &Settings) -> Result<Verdict> {
        let snapshots = Snapshots::new(&self.folder);
        let mut recipe = self.subject.recipe();
        recipe.relations.clone_from(&self.relation);
        let inputs = &self.subject.inputs;
        // These flags need the reasoner, which a recording does not hand out.
        let mut told = Vec::new();
        if (inputs.strict || inputs.list_skipped)
            && let (_, Some(reasoner)) = recipe.derive(settings.clone(), None)?
        {
            if !warn(inputs, &reasoner) {
                return Ok(Verdict::Unknown);
            }
            told = reasoner.warnings();
        }
        let mut blank = Recipe::default();
        blank.follows_logic = true;
        let paths = if recipe == blank {
            let paths = progress::during("deriving", &settings.progress, || match &self.name {
                Some(name) => snapshots.record_one_again(name, settings).map(|path| vec![path]),
                None => snapshots.record_again(settings),
            });
            paths.map_err(|error| error.with_hint(advice_if_empty(&self.folder)))?
        } else {
            let record = || snapshots.record(&recipe, self.name.as_deref(), settings);
            let (path, mut warnings) = progress::during("deriving", &settings.progress, record)?;
            warnings.retain(|warning| !told.contains(warning));
            tell_warnings(&warnings);
            vec![path]
        };
        print_lines(paths.iter().map(|path| format!("recorded {}", path.display())))?;
        Ok(Verdict::Yes)
    }
}

fn advice_if_empty(folder: &Path) -> Option<String> {
    let mut files = folder.read_dir().into_iter().flatten().flatten();
    if files.any(|file| file.path().extension().is_some_and(|extension| extension == "snapshot")) {
        return None;
    }
    Some(format!(
        "record one with `subsumer snapshot record {} -i FILE`",
        shell_word(&folder.to_string_lossy())
    ))
}
