//! Records derived facts as text, and checks them again.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::derivation::Derivation;
use super::facts::sorted_rows;
use super::recipe::Recipe;
use crate::base::{Error, Input, Result, counted, grouped};
use crate::logic::Verdict;
use crate::service::answer::unsupported;
use crate::service::{Answer, Settings};
use crate::syntax::{Notation, escape_controls};
use crate::write::{Format, Staged, write_json};

const MAGIC: &str = "subsumer snapshot ";
const VERSION: &str = "1";
const EXTENSION: &str = "snapshot";
/// How many changed facts of one relation the text form lists.
const SHOWN: usize = 25;

/// A folder of snapshots. Each says which files and which question it was made from.
#[derive(Debug, Clone)]
pub struct Snapshots {
    folder: PathBuf,
}

/// The facts that differ from the recorded ones. Its verdict is yes if there are none.
pub struct SnapshotCheck {
    /// For each snapshot: its file, and the lines that are new (true) or gone (false).
    results: Vec<(PathBuf, Vec<(String, bool)>)>,
    accept: String,
    warnings: Vec<String>,
}

impl Derivation {
    /// The facts of these relations, or of all the derived ones, one a line, sorted by their bytes.
    pub fn lines(&self, relations: &[String]) -> Result<Vec<String>> {
        let (program, shower) = (self.db.program(), self.shower(Notation::Manchester));
        let derived = program
            .relation_ids()
            .filter(|&id| relations.is_empty() && program.is_derived(id))
            .map(Ok);
        let mut lines = Vec::new();
        for id in derived.chain(relations.iter().map(|name| self.relation(name))) {
            let (id, relation) = id.map(|id| (id, program.relation(id)))?;
            let rows =
                sorted_rows(relation, &self.db.facts(id).collect::<Vec<_>>(), &|value, column| {
                    shower.field(value, column)
                });
            lines.extend(rows.iter().map(|row| format!("{}({})", relation.name, row.join(", "))));
        }
        lines.par_sort_unstable();
        lines.dedup();
        Ok(lines)
    }
}

impl Snapshots {
    /// The snapshots in a folder, which need not exist yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Records one snapshot, under `name` or else a name made from its files. Returns its path, and
    /// the warnings of its derivation.
    pub fn record(
        &self,
        recipe: &Recipe,
        name: Option<&str>,
        settings: &Settings,
    ) -> Result<(PathBuf, Vec<String>)> {
        let path = self
            .folder
            .join(format!("{}.{EXTENSION}", name.map_or_else(|| recipe.name(), str::to_owned)));
        let (derivation, reasoner) = recipe.derive(settings.clone(), None)?;
        let lines = derivation.lines(&recipe.relations)?;
        let warnings = reasoner.as_ref().map(|it| it.warnings()).unwrap_or_default();
        let mut recipe = recipe.clone();
        if reasoner.is_some_and(|it| it.ontology.labels.has_alternatives()) {
            recipe.language.get_or_insert_with(|| "en".to_owned());
        }
        std::fs::create_dir_all(&self.folder)
            .map_err(|cause| Error::io("create", &self.folder, &cause))?;
        self.stage(&path, &recipe, &lines)?.commit().map(|()| (path, warnings))
    }

    /// Records every snapshot of the folder again, and returns their paths. None is replaced
    /// unless all succeed.
    pub fn record_again(&self, settings: &Settings) -> Result<Vec<PathBuf>> {
        let paths = self.paths()?;
        let stage = |path: &PathBuf| {
            let (recipe, _) = self.read(path, false)?;
            self.stage(path, &recipe, &current(&recipe, settings, &mut Vec::new())?)
        };
        paths
            .iter()
            .map(stage)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .try_for_each(Staged::commit)
            .map(|()| paths)
    }

    /// Derives every snapshot's facts again and compares. It never writes.
    pub fn check(&self, settings: &Settings) -> Result<SnapshotCheck> {
        let (mut results, mut warnings) = (Vec::new(), Vec::new());
        for path in self.paths()? {
            let (recipe, recorded) = self.read(&path, true)?;
            let now = current(&recipe, settings, &mut warnings)?;
            let only = |one: &[String], other: &[String], is_new| -> Vec<_> {
                one.iter()
                    .filter(|line| other.binary_search(line).is_err())
                    .map(|line| (line.clone(), is_new))
                    .collect()
            };
            let mut changes = [only(&now, &recorded, true), only(&recorded, &now, false)].concat();
            changes.sort_unstable();
            results.push((path, changes));
        }
        let rules = settings
            .rules
            .folder()
            .map_or(String::new(), |folder| format!(" --rules {}", shell_word(folder)));
        Ok(SnapshotCheck {
            results,
            accept: format!("subsumer snapshot record {}{rules}", shell_word(&self.folder)),
            warnings,
        })
    }

    fn paths(&self) -> Result<Vec<PathBuf>> {
        let hint = format!(
            "record one with `subsumer snapshot record {} -i FILE`",
            shell_word(&self.folder)
        );
        let entries = std::fs::read_dir(&self.folder)
            .map_err(|cause| Error::io("read", &self.folder, &cause).hint(&hint))?;
        let mut paths: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|it| it.extension().is_some_and(|it| it == EXTENSION))
            .collect();
        paths.sort();
        if paths.is_empty() {
            Err(Error::new(format!("{} has no snapshot", self.folder.display())).hint(&hint))
        } else {
            Ok(paths)
        }
    }

    fn stage(&self, path: &Path, recipe: &Recipe, lines: &[String]) -> Result<Staged> {
        let header = recipe.header(&self.folder)?.join("\n");
        Staged::new(path, |out| {
            writeln!(out, "{MAGIC}{VERSION}\n{header}\n")?;
            lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
            writeln!(out, "\nend: {}", lines.len())
        })
    }

    /// A snapshot's recipe and its facts. Unless `is_checked`, only the header must be whole.
    fn read(&self, path: &Path, is_checked: bool) -> Result<(Recipe, Vec<String>)> {
        let mut input = Input::open(path)?;
        let text = input.read_all()?;
        let damaged = |line: usize, cause: &str| {
            Error::new(format!("the snapshot is damaged: {cause}"))
                .on_line(&input.name, line)
                .hint("restore it, or record it again")
        };
        let mut lines = (1..).zip(text.lines());
        match lines.next().and_then(|(_, line)| line.strip_prefix(MAGIC)) {
            Some(VERSION) => {}
            Some(other) => {
                return Err(Error::new(format!(
                    "the snapshot has format {other}, and this version reads format {VERSION}"
                ))
                .on_line(&input.name, 1));
            }
            None => {
                return Err(damaged(
                    1,
                    if text.is_empty() {
                        "it is empty"
                    } else {
                        "its first line is not that of a snapshot"
                    },
                ));
            }
        }
        let mut recipe = Recipe { keeps_one_label: true, ..Recipe::default() };
        for (number, line) in lines.by_ref().take_while(|(_, line)| !line.is_empty()) {
            recipe
                .read_line(line, &self.folder)
                .ok_or_else(|| damaged(number, "this line of its header is unknown"))?;
        }
        let mut facts: Vec<(usize, &str)> =
            lines.filter(|(_, line)| is_checked && !line.is_empty()).collect();
        let end = facts.pop().and_then(|(_, line)| line.strip_prefix("end: ")?.parse().ok());
        if let Some((number, _)) =
            facts.iter().find(|(_, line)| !line.ends_with(')') || !line.contains('('))
        {
            return Err(damaged(*number, "this line is not a fact"));
        } else if let Some(pair) = facts.windows(2).find(|pair| pair[0].1 >= pair[1].1) {
            return Err(damaged(pair[1].0, "its facts are out of order"));
        } else if is_checked && end != Some(facts.len()) {
            return Err(damaged(
                text.lines().count(),
                "it does not end with the number of its facts",
            ));
        }
        Ok((recipe, facts.into_iter().map(|(_, line)| line.to_owned()).collect()))
    }
}

fn current(
    recipe: &Recipe,
    settings: &Settings,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    let (derivation, reasoner) = recipe.derive(settings.clone(), None)?;
    warnings.extend(reasoner.iter().flat_map(|it| it.warnings()));
    derivation.lines(&recipe.relations)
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

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (path, changes) in self.results.iter().filter(|(_, changes)| !changes.is_empty()) {
            let new = changes.iter().filter(|it| it.1).count();
            writeln!(
                out,
                "{}: {} new, {} gone",
                path.display(),
                counted(new, "fact"),
                grouped(changes.len() - new)
            )?;
            let mut relations: BTreeMap<&str, Vec<&(String, bool)>> = BTreeMap::new();
            changes.iter().for_each(|it| {
                relations.entry(it.0.split('(').next().unwrap_or_default()).or_default().push(it)
            });
            for (relation, changes) in relations {
                changes.iter().take(SHOWN).try_for_each(|(line, is_new)| {
                    writeln!(out, "{} {}", if *is_new { '+' } else { '-' }, escape_controls(line))
                })?;
                if changes.len() > SHOWN {
                    writeln!(
                        out,
                        "  and {} more of {relation}; --format json lists all",
                        grouped(changes.len() - SHOWN)
                    )?;
                }
            }
            writeln!(out)?;
        }
        match self.verdict() {
            Verdict::Yes => writeln!(
                out,
                "{} checked: no fact differs.",
                counted(self.results.len(), "snapshot")
            ),
            _ => writeln!(out, "To accept the new facts: {}", self.accept),
        }
    }
}

impl Answer for SnapshotCheck {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.results.iter().all(|(_, changes)| changes.is_empty()))
    }

    fn write(&self, format: Format, _: Notation, out: &mut dyn Write) -> io::Result<()> {
        let entry = |(path, changes): &(PathBuf, Vec<(String, bool)>)| {
            let lines = |is_new: bool| {
                changes.iter().filter(|it| it.1 == is_new).map(|it| &*it.0).collect::<Value>()
            };
            json!({ "file": path.display().to_string(), "new": lines(true), "gone": lines(false) })
        };
        match format {
            Format::Text => self.write_text(out),
            Format::Json => write_json(
                &json!({ "snapshots": self.results.iter().map(entry).collect::<Value>(), "accept": self.accept }),
                out,
            ),
            _ => unsupported(format),
        }
    }
}
