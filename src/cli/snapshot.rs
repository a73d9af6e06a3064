//! `subsumer snapshot`

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use subsumer::{
    Answer, Error, Format, Notation, Recipe, Result, Settings, SnapshotCheck, Snapshots, Verdict,
};

use super::advice::shell_word;
use super::facts::Subject;
use super::options::Global;
use super::output::Output;
use super::progress;
use super::session::warn;
use super::terminal::{print, print_lines, tell_error, tell_warnings};
use super::watch::watch;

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
    Check(Check),
    /// Show each snapshot that has changed, and ask whether to accept its new facts
    #[command(after_help = "Example: subsumer snapshot review snapshots --rules my-rules")]
    Review {
        /// The folder of the snapshots, or one snapshot
        #[arg(value_name = "PATH")]
        path: PathBuf,
    },
}

#[derive(Args)]
struct Check {
    /// The folder of the snapshots, with its subfolders; or one snapshot
    #[arg(value_name = "PATH")]
    path: PathBuf,
    /// Also list the rules that no snapshot exercises
    #[arg(long)]
    coverage: bool,
    /// Check again whenever a rule file, an input or a snapshot is saved, until Ctrl-C
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    output: Output,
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
        match self.action {
            Action::Check(check) if check.watch => {
                watch(|| check.paths(global), || check.run(global))
            }
            Action::Check(check) => check.run(global),
            Action::Review { path } => review(&path, &global.settings()?),
            Action::Record(record) => record.run(&global.settings()?),
        }
    }
}

/// Prints the warnings too.
fn check_each(path: &Path, settings: &Settings) -> Result<SnapshotCheck> {
    let check = progress::during("deriving", &settings.progress, || {
        Snapshots::new(path).check_each(settings)
    });
    let check = check.map_err(|error| error.with_hint(advice_if_empty(path)))?;
    tell_warnings(check.warnings());
    Ok(check)
}

/// Prints the errors of the snapshots that could not be checked, but for the last, which it returns.
fn errors_of(check: &SnapshotCheck) -> Result<()> {
    let mut last = None;
    for snapshot in &check.snapshots {
        if let Some(error) = snapshot.error.clone() {
            let named = error.with_hint(format!("so {} was not checked", snapshot.file.display()));
            last.replace(named).iter().for_each(tell_error);
        }
    }
    last.map_or(Ok(()), Err)
}

impl Check {
    fn paths(&self, global: &Global) -> Vec<PathBuf> {
        let mut paths = Snapshots::new(&self.path).dependencies();
        paths.extend(global.rules.clone());
        paths
    }

    fn run(&self, global: &Global) -> Result<Verdict> {
        self.output.format::<SnapshotCheck>()?;
        let mut check = check_each(&self.path, &global.settings()?)?;
        check.shows_coverage = self.coverage;
        let advice = (check.verdict() == Verdict::No)
            .then(|| format!("To accept the new facts: {}", check.accept));
        if check.snapshots.iter().any(|snapshot| snapshot.error.is_none()) {
            self.output.write_with_advice(&check, advice.as_deref())?;
        }
        errors_of(&check).map(|()| check.verdict())
    }
}

/// Status 1 if a change is left that was not accepted.
fn review(path: &Path, settings: &Settings) -> Result<Verdict> {
    let check = check_each(path, settings)?;
    let changed: Vec<_> = check.snapshots.iter().filter(|it| it.verdict() == Verdict::No).collect();
    let mut accepted = 0;
    for (number, snapshot) in (1..).zip(&changed) {
        print(|out| snapshot.write(Format::Text, Notation::Manchester, out))?;
        let choice = loop {
            print_lines([format!(
                "\n[{number} of {}] a: accept, r: reject, q: reject the rest",
                changed.len()
            )])?;
            let Some(Ok(line)) = std::io::stdin().lines().next() else { break 'q' };
            match line.trim().to_lowercase().as_str() {
                "a" | "accept" | "y" | "yes" => break 'a',
                "r" | "reject" | "n" | "no" => break 'r',
                "q" | "quit" => break 'q',
                _ => {}
            }
        };
        if choice == 'q' {
            break;
        } else if choice == 'a' {
            Snapshots::new(&snapshot.file).record_again(settings)?;
            accepted += 1;
        }
    }
    print_lines([format!("{accepted} accepted, {} rejected", changed.len() - accepted)])?;
    errors_of(&check).map(|()| if accepted == changed.len() { Verdict::Yes } else { Verdict::No })
}

impl Record {
    fn run(&self, settings: &Settings) -> Result<Verdict> {
        if self.subject.forces_logic() {
            let error = Error::new("a snapshot cannot have a forced logic");
            return Err(error.with_hint("--file names its rule file".to_owned()));
        }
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
