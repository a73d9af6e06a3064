//! Lists, checks and exports the rule files.

use std::path::{Path, PathBuf};

use crate::base::{Error, ErrorKind, Result, Staged};
use crate::rulebook::{Additions, Checked, ProgramOptions, Rules};

/// A rule file that has passed its checks.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleFile {
    /// Its name, such as `el.dl`.
    pub name: String,
    /// Where it was read from, unless it is built in.
    pub path: Option<PathBuf>,
    /// The first sentence of its opening comment.
    pub summary: String,
    /// How many relations it declares.
    pub relations: usize,
    /// The name and the comment of each of its rules.
    pub rules: Vec<(String, String)>,
    /// What is odd about it, though it can be used.
    pub warnings: Vec<String>,
}

impl RuleFile {
    fn at(path: &Path, checked: &Checked) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self::new(name, Some(path.to_owned()), checked)
    }

    fn new(name: String, path: Option<PathBuf>, checked: &Checked) -> Self {
        let program = &checked.compiled.program;
        let comment = program
            .sources
            .text(0)
            .lines()
            .map_while(|line| line.strip_prefix("//"))
            .map(str::trim)
            .take_while(|it| !it.is_empty());
        let comment = comment.collect::<Vec<_>>().join(" ");
        let mut clauses: Vec<usize> = program.rules.iter().map(|rule| rule.clause).collect();
        clauses.dedup();
        let rules = clauses
            .into_iter()
            .map(|it| (program.clauses[it].name.clone(), program.clauses[it].doc.clone()))
            .collect();
        Self {
            name,
            path,
            summary: comment.split_inclusive(". ").next().unwrap_or_default().trim().to_owned(),
            relations: program.relations.len(),
            rules,
            warnings: checked.warnings.clone(),
        }
    }
}

impl Rules {
    /// Checks the rule files in use, and describes them.
    pub fn files(&self) -> Result<Vec<RuleFile>> {
        let file = |name: &str| {
            let compiled = self.compile(name, Additions::Excluded)?;
            Ok(RuleFile::new(
                name.to_owned(),
                self.source(name).transpose()?.and_then(|it| it.path),
                &compiled,
            ))
        };
        let all: Vec<Result<RuleFile>> = Self::names().map(file).collect();
        Error::of_all(all.iter().filter_map(|it| it.as_ref().err().cloned()).collect())?;
        all.into_iter().collect()
    }

    /// Checks a user's file. Under the name of a built-in file it must be able to replace that;
    /// with `base`, to be added on top of that built-in file; otherwise to run by itself.
    pub fn check(&self, path: impl AsRef<Path>, base: Option<&str>) -> Result<RuleFile> {
        let path = path.as_ref();
        let Some(base) = base else { return self.check_program(path, &ProgramOptions::default()) };
        Ok(RuleFile::at(
            path,
            &self.clone().with_addition(path).compile(base, Additions::Included)?,
        ))
    }

    /// Checks a file that stands by itself, with macros and folders for its includes.
    pub fn check_program(
        &self,
        path: impl AsRef<Path>,
        options: &ProgramOptions,
    ) -> Result<RuleFile> {
        let checked = self.compile_file(path.as_ref(), options)?;
        let mut file = RuleFile::at(path.as_ref(), &checked);
        if let Some((span, cause)) =
            checked.compiled.program.widening.as_ref().filter(|_| options.legacy)
        {
            let location = checked.compiled.program.sources.short_location(*span);
            file.warnings.retain(|warning| *warning != format!("{location}: {cause}"));
        }
        Ok(file)
    }

    /// The text of a rule file in use, by its name with or without `.dl`.
    pub fn text(&self, name: &str) -> Result<String> {
        Ok(self
            .source(Self::known(name)?)
            .transpose()?
            .map(|source| source.text)
            .unwrap_or_default())
    }

    /// Writes the rule files in use to a folder, and returns their paths. A file there with
    /// another text is replaced only if `overwrite`.
    pub fn export(&self, folder: impl AsRef<Path>, overwrite: bool) -> Result<Vec<PathBuf>> {
        let folder = folder.as_ref();
        std::fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        let stage = |name: &str| {
            let path = folder.join(name);
            let text = self.text(name)?;
            if !overwrite && std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
                return Err(Error::new(format!("{} exists and has another text", path.display()))
                    .of_kind(ErrorKind::AlreadyExists));
            }
            Staged::new(&path, |out| out.write_all(text.as_bytes()))
        };
        Self::names()
            .map(stage)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .try_for_each(Staged::commit)?;
        Ok(Self::names().map(|name| folder.join(name)).collect())
    }
}
