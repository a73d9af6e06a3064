//! Lists, checks and exports the rule files.

use std::path::{Path, PathBuf};

use crate::base::{Error, Result, did_you_mean};
use crate::datalog::{Compiled, Program};
use crate::logic::{Rules, el};
use crate::write::Staged;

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
}

impl RuleFile {
    fn new(name: String, path: Option<PathBuf>, Compiled { program, .. }: &Compiled) -> Self {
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
        }
    }
}

/// Checks that a program has the relations that Rust reads and writes in the built-in file `name`.
fn check_interface(name: &str, program: &Program) -> Result<()> {
    match name {
        "el.dl" => el::Relations::find(program).and(el::OwlRelations::find(program)).map(drop),
        "prob_el.dl" => {
            el::Relations::find(program).and(el::ProbRelations::find(program)).map(drop)
        }
        "simulation.dl" => crate::generalize::SimulationRelations::find(program).map(drop),
        "ale.dl" => crate::logic::ale::Relations::find(program).map(drop),
        "aln.dl" => crate::logic::aln::Relations::find(program).map(drop),
        "homomorphism.dl" => crate::logic::graphs::Relations::find(program).map(drop),
        _ => Ok(()),
    }
}

impl Rules {
    /// Checks the rule files in use, and describes them.
    pub fn files(&self) -> Result<Vec<RuleFile>> {
        let file = |name: &str| {
            let compiled = self.compile(name, false)?;
            check_interface(name, &compiled.program)?;
            Ok(RuleFile::new(
                name.to_owned(),
                self.source(name).transpose()?.and_then(|it| it.path),
                &compiled,
            ))
        };
        Self::names().map(file).collect()
    }

    /// Checks a user's file. Under the name of a built-in file it must be able to replace that;
    /// with `base`, to be added on top of that built-in file; otherwise to run by itself.
    pub fn check(&self, path: impl AsRef<Path>, base: Option<&str>) -> Result<RuleFile> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let compiled = match base {
            Some(base) => self.clone().with_addition(path).compile(&Self::known(base)?, true)?,
            None => self.compile_program(path)?,
        };
        check_interface(&name, &compiled.program)
            .map(|()| RuleFile::new(name, Some(path.to_owned()), &compiled))
    }

    /// The text of a rule file in use, by its name with or without `.dl`.
    pub fn text(&self, name: &str) -> Result<String> {
        Ok(self
            .source(&Self::known(name)?)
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
            let (path, text) = (folder.join(name), self.text(name)?);
            if !overwrite && std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
                return Err(Error::new(format!("{} exists and has another text", path.display()))
                    .hint("--force replaces it"));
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

    fn known(name: &str) -> Result<String> {
        let file = format!("{}.dl", name.trim_end_matches(".dl"));
        let all = || format!("there are {}", Self::names().collect::<Vec<_>>().join(", "));
        let unknown = || {
            Error::new(format!("there is no rule file {file}"))
                .with_hint(did_you_mean(&file, Self::names()).unwrap_or_else(all))
        };
        if Self::names().any(|it| it == file) { Ok(file) } else { Err(unknown()) }
    }
}
