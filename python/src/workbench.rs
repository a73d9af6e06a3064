//! Derived facts, their proofs, and snapshots of them.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use subsumer::{Cancellation, Derivation, Question, Recipe, Rules, Settings, Snapshots, Workbench};

use crate::reasoner::Reasoner;
use crate::reply::Reply;
use crate::work::interruptibly;

/// Whose facts are meant. These are the command's flags of the same names.
#[derive(FromPyObject)]
pub struct Subject {
    entails: Option<String>,
    lcs: Vec<String>,
    msc: Vec<String>,
    depth: Option<u32>,
    program: Option<PathBuf>,
    fact_folder: Option<PathBuf>,
    file: Option<String>,
    additions: Vec<PathBuf>,
}

impl Subject {
    fn recipe(self) -> Recipe {
        let mut recipe = Recipe::default();
        recipe.question = match self.entails {
            Some(axiom) => Question::Entails(axiom),
            None if !self.lcs.is_empty() => Question::Lcs(self.lcs, self.depth),
            None if !self.msc.is_empty() => Question::Msc(self.msc, self.depth),
            None => Question::Classify,
        };
        recipe.program =
            self.program.map(|program| (program, self.fact_folder.unwrap_or(".".into())));
        recipe.file = self.file;
        recipe.additions = self.additions;
        recipe.follows_logic = true;
        recipe
    }
}

#[pyclass(frozen, module = "subsumer._native")]
pub struct Facts {
    inner: Mutex<Workbench>,
    cancellation: Cancellation,
}

impl Facts {
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Workbench) -> subsumer::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let workbench = &mut *self.inner.lock().unwrap_or_else(PoisonError::into_inner);
            interruptibly(&self.cancellation, || work(workbench))
        })
    }
}

/// Looks at the derivation that a pattern or a fact needs.
fn look<A: subsumer::Answer + Send + Sync + 'static>(
    workbench: &mut Workbench,
    focus: Option<&str>,
    question: impl FnOnce(&mut Derivation) -> subsumer::Result<A>,
) -> subsumer::Result<Reply> {
    let (derivation, reasoner) = workbench.derivation(focus)?;
    let answer = question(derivation)?;
    let mut warnings = derivation.warnings().to_vec();
    warnings.extend(reasoner.iter().flat_map(|it| it.warnings()));
    Ok(Reply::new(answer, warnings, reasoner.is_none_or(|it| it.completeness().complete)))
}

#[pymethods]
impl Facts {
    /// A program needs no reasoner, unless it reads triples.
    #[new]
    fn new(py: Python<'_>, reasoner: Option<&Reasoner>, subject: Subject) -> PyResult<Self> {
        let ontology =
            reasoner.map(|it| it.with(py, |it| Ok(it.ontology().clone()))).transpose()?;
        let settings = reasoner.map_or_else(Settings::default, Reasoner::settings);
        let cancellation = settings.cancellation.clone();
        Ok(Self {
            inner: Workbench::new(subject.recipe(), ontology, settings).into(),
            cancellation,
        })
    }

    /// The answer comes with its columns and its rows.
    fn facts(
        &self,
        py: Python<'_>,
        pattern: &str,
    ) -> PyResult<(Reply, Vec<String>, Vec<Vec<String>>)> {
        self.with(py, |workbench| {
            let mut table = (Vec::new(), Vec::new());
            let reply = look(workbench, Some(pattern), |derivation| {
                derivation
                    .facts(pattern)
                    .inspect(|found| table = (found.columns.clone(), found.rows()))
            })?;
            Ok((reply, table.0, table.1))
        })
    }

    fn relations(&self, py: Python<'_>) -> PyResult<Reply> {
        self.with(py, |workbench| look(workbench, None, |derivation| Ok(derivation.relations())))
    }

    fn why(&self, py: Python<'_>, fact: &str) -> PyResult<Reply> {
        self.with(py, |workbench| look(workbench, Some(fact), |derivation| derivation.why(fact)))
    }

    fn add(&self, py: Python<'_>, text: &str) -> PyResult<Reply> {
        self.with(py, |workbench| Ok(Reply::new(workbench.add(text)?, Vec::new(), true)))
    }
}

/// Runs work on snapshots, under the user's rules if there are any.
fn with_rules<T: Send>(
    py: Python<'_>,
    rules: Option<PathBuf>,
    work: impl FnOnce(&Settings) -> subsumer::Result<T> + Send,
) -> PyResult<T> {
    let mut settings = Settings::default();
    let cancellation = settings.cancellation.clone();
    py.detach(|| {
        interruptibly(&cancellation, || {
            settings.rules = rules.map_or(Ok(Rules::built_in()), Rules::from_path)?;
            work(&settings)
        })
    })
}

/// Returns the file, and the warnings.
#[pyfunction]
pub fn record_snapshot(
    py: Python<'_>,
    place: (PathBuf, Option<String>),
    inputs: Vec<PathBuf>,
    subject: Subject,
    relations: Vec<String>,
    rules: Option<PathBuf>,
) -> PyResult<(PathBuf, Vec<String>)> {
    let (folder, name) = place;
    let mut recipe = subject.recipe();
    recipe.inputs = inputs;
    recipe.relations = relations;
    with_rules(py, rules, |settings| {
        Snapshots::new(folder).record(&recipe, name.as_deref(), settings)
    })
}

#[pyfunction]
pub fn accept_snapshots(
    py: Python<'_>,
    folder: PathBuf,
    rules: Option<PathBuf>,
) -> PyResult<Vec<PathBuf>> {
    with_rules(py, rules, |settings| Snapshots::new(folder).record_again(settings))
}

#[pyfunction]
pub fn check_snapshots(py: Python<'_>, folder: PathBuf, rules: Option<PathBuf>) -> PyResult<Reply> {
    with_rules(py, rules, |settings| {
        let check = Snapshots::new(folder).check(settings)?;
        let warnings = check.warnings().to_vec();
        Ok(Reply::new(check, warnings, true))
    })
}
