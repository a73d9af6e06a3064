//! Derives the facts of snapshots again, and compares them with the recorded ones.

use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};
use serde::{Serialize, Serializer};

use super::compare::{RelationChange, counts, without};
use super::snapshot::{Snapshots, current_facts, folder_of};
use super::snapshot_file::SnapshotFile;
use crate::base::{Error, ErrorKind, Result};
use crate::service::settings::Settings;

/// The facts that differ from the recorded ones. Its verdict is yes if there are none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SnapshotCheck {
    /// One for each snapshot, in the order of their names.
    pub snapshots: Vec<SnapshotChanges>,
    /// The shell command that records the new facts.
    pub accept: String,
    /// For each rule file or program that a snapshot uses, the rules that none exercises.
    pub coverage: Vec<Coverage>,
    /// Whether the text has the coverage.
    #[serde(skip)]
    pub shows_coverage: bool,
    #[serde(skip)]
    warnings: Vec<String>,
}

/// How the facts differ from those of one snapshot.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SnapshotChanges {
    /// The snapshot's file.
    #[serde(serialize_with = "as_displayed")]
    pub file: PathBuf,
    /// The facts that are derived now, and were not recorded.
    pub new: Vec<String>,
    /// The facts that were recorded, and are no longer derived.
    pub gone: Vec<String>,
    /// The counts for each relation that differs, the outputs first.
    pub counts: Vec<RelationChange>,
    /// Why it could not be checked, if it could not.
    #[serde(serialize_with = "as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

fn as_displayed<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

fn as_message<S: Serializer>(error: &Option<Error>, serializer: S) -> Result<S::Ok, S::Error> {
    error.as_ref().map(Error::to_string).serialize(serializer)
}

/// Which rules of a file have given no fact in any snapshot.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The rule file or the program.
    pub file: String,
    /// How many rules it has.
    pub rules: usize,
    /// The names of those that gave no fact.
    pub unexercised: Vec<String>,
}

/// What the derivations of some snapshots have shown beside their facts.
#[derive(Default)]
struct Tally {
    warnings: Vec<String>,
    /// For each file, each rule with whether it has given a fact.
    rules: IndexMap<String, IndexMap<String, bool>>,
    /// The warnings about changed files that no snapshot so far has used.
    unused: Option<Vec<String>>,
}

impl Snapshots {
    /// Derives every snapshot's facts again and compares. It never writes. It is an error if any
    /// snapshot cannot be checked.
    pub fn check(&self, settings: &Settings) -> Result<SnapshotCheck> {
        let check = self.check_each(settings)?;
        check.snapshots.iter().find_map(|it| it.error.clone()).map_or(Ok(check), Err)
    }

    /// The same, but it goes on past a snapshot that cannot be checked, and notes the error there.
    pub fn check_each(&self, settings: &Settings) -> Result<SnapshotCheck> {
        let mut snapshots = Vec::new();
        let mut tally = Tally::default();
        for file in self.paths()? {
            let mut changes = SnapshotChanges {
                file,
                new: Vec::new(),
                gone: Vec::new(),
                counts: Vec::new(),
                error: None,
            };
            match tally.check(&mut changes, settings) {
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                outcome => changes.error = outcome.err(),
            }
            snapshots.push(changes);
        }
        let mut accept = format!("subsumer snapshot record {}", shell_word(&self.folder));
        if let Some(rules) = settings.rules.path() {
            accept += &format!(" --rules {}", shell_word(rules));
        }
        let coverage = tally.rules.into_iter().map(|(file, rules)| Coverage {
            file,
            rules: rules.len(),
            unexercised: rules
                .into_iter()
                .filter(|(_, has_fired)| !has_fired)
                .map(|it| it.0)
                .collect(),
        });
        let warnings = [tally.warnings, tally.unused.unwrap_or_default()].concat();
        Ok(SnapshotCheck {
            snapshots,
            accept,
            coverage: coverage.collect(),
            shows_coverage: false,
            warnings,
        })
    }

    /// The files and the folders that a check reads, as far as the snapshots name them.
    pub fn dependencies(&self) -> Vec<PathBuf> {
        let mut paths = IndexSet::from([self.folder.clone()]);
        for file in self.paths().unwrap_or_default() {
            paths.extend(
                SnapshotFile::read(&file, folder_of(&file))
                    .map_or(Vec::new(), |it| it.recipe.paths()),
            );
        }
        paths.into_iter().collect()
    }
}

impl Tally {
    fn check(&mut self, changes: &mut SnapshotChanges, settings: &Settings) -> Result<()> {
        let snapshot = SnapshotFile::read(&changes.file, folder_of(&changes.file))?;
        let recorded = snapshot.facts()?;
        let (current, derivation, warnings) = current_facts(&snapshot.recipe, settings)?;
        let program = derivation.db.program();
        changes.new = without(&current, &recorded);
        changes.gone = without(&recorded, &current);
        changes.counts = counts(program, &changes.new, &changes.gone);

        // A changed file that this snapshot does not use may be meant for another one.
        let unused = derivation.runner.unused_changes();
        let own = warnings.iter().filter(|warning| !unused.contains(warning));
        self.warnings.extend(own.map(|warning| format!("{}: {warning}", changes.file.display())));
        self.unused
            .get_or_insert_with(|| unused.clone())
            .retain(|warning| unused.contains(warning));

        let file = derivation.file().unwrap_or(program.sources.name(0));
        let rules = self.rules.entry(file.to_owned()).or_default();
        for (name, stats) in derivation.db.rule_stats() {
            *rules.entry(name.to_owned()).or_default() |= stats.facts > 0;
        }
        Ok(())
    }
}

fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    if text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c)) {
        text
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}

impl SnapshotCheck {
    /// The warnings of the derivations.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
