//! The built-in rule files, and the user's replacements and additions.

use std::path::{Path, PathBuf};

use crate::base::{Error, Result, did_you_mean};
use crate::datalog::{Compiled, Program, Source};

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../rules/", $name)))),*] };
}
const BUILT_IN: &[(&str, &str)] =
    &built_in!["el.dl", "prob_el.dl", "simulation.dl", "ale.dl", "aln.dl", "homomorphism.dl"];

/// The rule files to reason with.
#[derive(Debug, Clone, Default)]
pub struct Rules {
    folder: Option<PathBuf>,
    additions: Vec<PathBuf>,
}

impl Rules {
    /// The rule files that are compiled in.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// Each `.dl` file in `folder` replaces the built-in file of its name.
    pub fn from_folder(folder: impl Into<PathBuf>) -> Result<Self> {
        let folder = folder.into();
        let entries = std::fs::read_dir(&folder)
            .map_err(|cause| Error::io("read the rules in", &folder, &cause))?;
        let names: Vec<String> = entries
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .collect();
        if !Self::names().any(|name| names.iter().any(|it| it == name)) {
            let near = names
                .iter()
                .filter(|it| it.ends_with(".dl"))
                .find_map(|it| did_you_mean(it, Self::names()));
            return Err(Error::new(format!(
                "{} has no file that replaces a built-in rule file",
                folder.display()
            ))
            .with_hint(near.unwrap_or_else(|| {
                format!("write them with `subsumer rules export {}`", folder.display())
            })));
        }
        Ok(Self { folder: Some(folder), additions: Vec::new() })
    }

    /// Adds a file of rules that may use and extend the relations of the rule file that a
    /// [`Derivation`](crate::Derivation) shows. Other answers do not depend on it.
    #[must_use]
    pub fn with_addition(mut self, file: impl Into<PathBuf>) -> Self {
        self.additions.push(file.into());
        self
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub(crate) fn additions(&self) -> &[PathBuf] {
        &self.additions
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The file in use under a built-in file's name.
    pub(crate) fn source(&self, name: &str) -> Option<Result<Source>> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
        Some(
            match self.folder.as_ref().map(|folder| folder.join(name)).filter(|path| path.exists())
            {
                Some(path) => Source::read(&path),
                None => Ok(Source { name: name.to_owned(), text: (*text).to_owned(), path: None }),
            },
        )
    }

    /// Compiles the built-in file `name` or its replacement, with the additions if `is_extended`.
    pub(crate) fn compile(&self, name: &str, is_extended: bool) -> Result<Compiled> {
        let additions =
            self.additions.iter().filter(|_| is_extended).map(|path| Source::read(path));
        let compiled =
            self.load(self.source(name).into_iter().chain(additions).collect::<Result<_>>()?)?;
        let is_added = |file: usize| {
            self.additions
                .iter()
                .any(|path| path.display().to_string() == compiled.program.sources.name(file))
        };
        match compiled
            .program
            .relations
            .iter()
            .find(|it| !it.inputs.is_empty() && is_added(it.span.file))
        {
            Some(it) => Err(compiled
                .program
                .sources
                .error(it.span, "added rules cannot have an .input relation")
                .hint("state its facts in the file")),
            None => Ok(compiled),
        }
    }

    /// Compiles a user's own program, which may include built-in files, with the additions.
    pub(crate) fn compile_program(&self, path: &Path) -> Result<Compiled> {
        let files = [path].into_iter().chain(self.additions.iter().map(PathBuf::as_path));
        self.load(files.map(Source::read).collect::<Result<_>>()?)
    }

    fn load(&self, roots: Vec<Source>) -> Result<Compiled> {
        Compiled::new(Program::load(roots, &|name| self.source(name))?)
    }
}
