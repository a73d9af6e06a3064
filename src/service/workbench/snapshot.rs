//! Records derived facts as text, and checks them again.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::derivation::{Basis, Derivation};
use super::recipe::{Edition, Recipe};
use super::snapshot_file::{SnapshotFile, stage};
use crate::base::{Error, ErrorKind, Result, Staged, back_up};
use crate::rulebook::{EL_FILE, HORN_FILE, Retuning};
use crate::service::program::find_relation;
use crate::service::settings::Settings;
use crate::syntax::Notation;

const EXTENSION: &str = "snapshot";
/// The derived relations of `ale.dl` that a snapshot has only from its second edition on.
const LATER_RELATIONS: [&str; 7] =
    ["unfolded_clash", "subject", "merges", "suspect", "child", "empty", "unsatisfiable"];

/// A folder of snapshots. Each says which files and which question it was made from.
///
/// ```
/// use subsumer::{Recipe, Settings, Snapshots};
///
/// # let folder = tempfile::tempdir().unwrap();
/// let mut recipe = Recipe::default();
/// recipe.inputs = vec!["examples/heart.kb".into()];
/// let snapshots = Snapshots::new(folder.path());
/// snapshots.record(&recipe, None, &Settings::default())?;
/// assert!(snapshots.check(&Settings::default())?.snapshots[0].new.is_empty());
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Snapshots {
    pub(super) folder: PathBuf,
}

impl Derivation {
    /// The facts of these relations, or of all the derived ones, one a line, sorted by their bytes.
    pub fn lines(&self, relations: &[String]) -> Result<Vec<String>> {
        let program = self.db.program();
        let mut names: Vec<&str> = relations.iter().map(String::as_str).collect();
        if relations.is_empty() {
            let derived = program.relation_ids().filter(|&id| program.is_derived(id));
            let listed = derived.map(|id| program.relation(id)).filter(|it| !it.has_no_facts);
            names.extend(listed.map(|relation| &*relation.name));
        }
        let printer = self.printer(Notation::Manchester);
        let mut lines = Vec::new();
        for name in names {
            let id = find_relation(&self.db, name)?;
            let facts: Vec<_> = self.db.facts(id).collect();
            printer.check_lengths(id, &facts)?;
            lines.extend(printer.facts(name, id, &facts));
        }
        lines.par_sort_unstable();
        lines.dedup();
        Ok(lines)
    }

    /// The first edition whose snapshots have its facts.
    fn edition(&self) -> Edition {
        let has_all = LATER_RELATIONS.iter().all(|name| self.db.program().find(name).is_some());
        match self.basis {
            Basis::Calculus { used_horn: true, .. } => Edition::Third,
            Basis::Calculus { file: EL_FILE, .. } if self.has_later_facts(EL_FILE) => {
                Edition::Fourth
            }
            Basis::Calculus { file: "ale.dl", .. } if has_all => Edition::Second,
            _ => Edition::First,
        }
    }

    /// Whether the relations that a file has gained since the last edition have any facts.
    fn has_later_facts(&self, file: &str) -> bool {
        let program = self.db.program();
        let later =
            Retuning::of(file, program.sources.text(0)).map_or(&[][..], |it| it.later_relations);
        let has_facts =
            |name: &&str| program.find(name).is_some_and(|id| self.db.facts(id).next().is_some());
        !self.runner.rules.has_former_clauses && later.iter().any(has_facts)
    }

    /// A warning if one of these relations lacks the links that no inference needs.
    fn warning_on_links(&self, relations: &[String]) -> Option<String> {
        let lacks_links = |name: &&String| {
            self.db.program().find(name).is_some_and(|id| self.with_missing_links(&[id]).is_some())
        };
        let name = relations.iter().find(lacks_links)?;
        Some(format!(
            "`{name}` is recorded only for the roles that an inference needs; \
             to record it for all, add the rule `wanted(r) :- role(r).`"
        ))
    }
}

impl Snapshots {
    /// The snapshots in a folder, which need not exist yet, and in its subfolders. To check or to
    /// record again, the path can also be that of one snapshot.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Records one snapshot, under `name` or else a name made from its files. Returns its path, and
    /// the warnings of its derivation.
    ///
    /// A snapshot of the same files and question is recorded again, with its relations unless others
    /// are named. Any other is never lost: a made name gets a number, and one that has the given
    /// name is kept as a copy.
    pub fn record(
        &self,
        recipe: &Recipe,
        name: Option<&str>,
        settings: &Settings,
    ) -> Result<(PathBuf, Vec<String>)> {
        let mut recipe = recipe.clone();
        let stem = name.map_or_else(|| recipe.name(), str::to_owned);
        let mut path = self.path(&stem);
        let mut number = 1;
        let mut replaces_another = false;
        // One whose header is damaged could not be checked anyway.
        while let Ok(old) = SnapshotFile::read(&path, &self.folder) {
            if recipe.repeats(&old.recipe, &self.folder) {
                recipe.relations = old.recipe.relations;
                recipe.file = old.recipe.file;
                break;
            } else if name.is_some() {
                replaces_another = true;
                break;
            }
            number += 1;
            path = self.path(&format!("{stem}-{number}"));
        }
        let (derivation, reasoner) = recipe.derive(settings.clone(), None)?;
        let facts = derivation.lines(&recipe.relations)?;
        let mut warnings = Vec::from_iter(derivation.warning_on_links(&recipe.relations));
        warnings.extend_from_slice(derivation.warnings());
        if let Basis::Calculus { file: HORN_FILE, .. } = derivation.basis {
            recipe.file = Some(HORN_FILE.to_owned());
        }
        recipe.edition = derivation.edition();
        if let Some((_, facts)) = &mut recipe.program {
            // The snapshot names the folder that was read, so that it can be checked from anywhere.
            *facts = Path::new(".").join(derivation.db.program().folder("fact-dir", facts));
        }
        if let Some(reasoner) = reasoner {
            warnings.extend(reasoner.warnings());
            if reasoner.ontology.labels.has_alternatives() {
                recipe.language.get_or_insert_with(|| "en".to_owned());
            }
        }
        std::fs::create_dir_all(&self.folder)
            .map_err(|cause| Error::io("create", &self.folder, &cause))?;
        let staged = stage(&path, &self.folder, &recipe, &facts)?;
        if replaces_another {
            let copy = back_up(&path)?;
            warnings.push(format!(
                "{} was a snapshot of something else, which is kept as {}",
                path.display(),
                copy.display()
            ));
        } else if number > 1 && !path.exists() {
            warnings.push(format!(
                "{} is a snapshot of something else, so this one has a name of its own",
                self.path(&stem).display()
            ));
        }
        staged.commit()?;
        Ok((path, warnings))
    }

    /// Records every snapshot of the folder again, and returns their paths. None is replaced
    /// unless all succeed.
    pub fn record_again(&self, settings: &Settings) -> Result<Vec<PathBuf>> {
        self.record_each(self.paths()?, settings)
    }

    /// Records only the snapshot with this name again, and returns its path.
    pub fn record_one_again(&self, name: &str, settings: &Settings) -> Result<PathBuf> {
        let path = self.path(name.strip_suffix(&format!(".{EXTENSION}")).unwrap_or(name));
        Ok(self.record_each(vec![path], settings)?.remove(0))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.{EXTENSION}"))
    }

    fn record_each(&self, paths: Vec<PathBuf>, settings: &Settings) -> Result<Vec<PathBuf>> {
        let mut staged = Vec::new();
        for path in &paths {
            let recipe = SnapshotFile::read(path, folder_of(path))?.recipe;
            let (facts, ..) = current_facts(&recipe, settings)?;
            staged.push(stage(path, folder_of(path), &recipe, &facts)?);
        }
        staged.into_iter().try_for_each(Staged::commit)?;
        Ok(paths)
    }

    /// The files of the snapshots, also those in subfolders, in order.
    pub(super) fn paths(&self) -> Result<Vec<PathBuf>> {
        if self.folder.is_file() {
            return Ok(vec![self.folder.clone()]);
        }
        let mut paths = Vec::new();
        for entry in walkdir::WalkDir::new(&self.folder).sort_by_file_name() {
            let entry = entry.map_err(|cause| {
                Error::io(
                    "read",
                    cause.path().unwrap_or(&self.folder).to_owned().as_path(),
                    &cause.into(),
                )
            })?;
            if entry.path().extension().is_some_and(|extension| extension == EXTENSION)
                && !entry.file_type().is_dir()
            {
                paths.push(entry.into_path());
            }
        }
        if paths.is_empty() {
            return Err(Error::new(format!("{} has no snapshot", self.folder.display()))
                .of_kind(ErrorKind::Io));
        }
        Ok(paths)
    }
}

/// The folder that the paths in a snapshot start from.
pub(super) fn folder_of(snapshot: &Path) -> &Path {
    snapshot.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The facts that a snapshot would have now, with their derivation and its warnings.
pub(super) fn current_facts(
    recipe: &Recipe,
    settings: &Settings,
) -> Result<(Vec<String>, Derivation, Vec<String>)> {
    let (derivation, reasoner) = recipe.derive(settings.clone(), None)?;
    let warnings = reasoner.map_or_else(|| derivation.warnings().to_vec(), |it| it.warnings());
    let mut lines = derivation.lines(&recipe.relations)?;
    if recipe.edition == Edition::First
        && recipe.relations.is_empty()
        && derivation.edition() == Edition::Second
    {
        lines.retain(|line| !LATER_RELATIONS.contains(&line.split('(').next().unwrap_or_default()));
    }
    if recipe.edition < Edition::Third && recipe.relations.is_empty() {
        let program = derivation.db.program();
        if let Basis::Calculus { file, .. } = derivation.basis
            && let Some(retuning) = Retuning::of(file, program.sources.text(0))
        {
            let later = retuning.later_relations;
            lines.retain(|line| !later.contains(&line.split('(').next().unwrap_or_default()));
        }
        let renamings = &program.renamings;
        for line in &mut lines {
            let name = line.split('(').next().unwrap_or_default();
            if let Some(renaming) = renamings.iter().find(|it| it.new == name) {
                line.replace_range(..name.len(), renaming.old);
            }
        }
        lines.par_sort_unstable();
    }
    Ok((lines, derivation, warnings))
}
