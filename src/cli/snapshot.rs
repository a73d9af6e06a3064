//! `subsumer snapshot`

use std::path::PathBuf;

use clap::{Args, Subcommand};
use subsumer::{Answer, Recipe, Result, SnapshotCheck, Snapshots, Verdict};

use super::facts::Subject;
use super::options::{Global, Output, print};
use super::{progress, tell};

/// Record derived facts as text, and check later that they have not changed
#[derive(Args)]
#[command(after_help = "Example: subsumer snapshot check snapshots --rules my-rules")]
pub struct Snapshot {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Record one snapshot; without an input or a question, record all of the folder's again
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
        let warn = |warnings: &[String]| {
            warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")))
        };
        match self.action {
            Action::Check { folder, output } => {
                output.format::<SnapshotCheck>()?;
                let check = progress::during("deriving", &settings.progress, || {
                    Snapshots::new(folder).check(&settings)
                })?;
                warn(check.warnings());
                output.write(&check).map(|()| check.verdict())
            }
            Action::Record(record) => {
                let (snapshots, mut recipe) =
                    (Snapshots::new(&record.folder), record.subject.recipe());
                recipe.relations.clone_from(&record.relation);
                let inputs = &record.subject.inputs;
                if (inputs.strict || inputs.list_skipped)
                    && recipe
                        .derive(settings.clone(), None)?
                        .1
                        .is_some_and(|it| !super::session::warn(inputs, &it))
                {
                    return Ok(Verdict::Unknown);
                }
                let (paths, warnings) = progress::during("deriving", &settings.progress, || {
                    match recipe == Recipe::default() {
                        true => snapshots.record_again(&settings).map(|paths| (paths, Vec::new())),
                        false => snapshots
                            .record(&recipe, record.name.as_deref(), &settings)
                            .map(|(path, warnings)| (vec![path], warnings)),
                    }
                })?;
                warn(if inputs.strict || inputs.list_skipped { &[] } else { &warnings });
                print(|out| {
                    paths.iter().try_for_each(|path| writeln!(out, "recorded {}", path.display()))
                })
                .map(|()| Verdict::Yes)
            }
        }
    }
}
