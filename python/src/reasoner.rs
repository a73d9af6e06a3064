//! The questions.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use subsumer::{Answer, Cancellation, Fitting, Generalizing, Inferences, Loader, Rules, Settings};
use subsumer::{Comparing, Querying, Ranking, Regime, Repair, Sparql};

use crate::errors::bad_request;
use crate::errors::{choice, exception};
use crate::reply::Reply;
use crate::work::interruptibly;

#[pyclass(frozen, module = "subsumer._native")]
pub struct Reasoner {
    inner: Mutex<subsumer::Reasoner>,
    cancellation: Cancellation,
    settings: Settings,
}

/// The keyword arguments of the Python class.
#[derive(FromPyObject)]
struct Options {
    catalog: Option<PathBuf>,
    ignore_imports: bool,
    language: Option<String>,
    logic: Option<String>,
    rules: Option<PathBuf>,
    budget: Option<usize>,
    timeout: Option<f64>,
    /// `triples` or `document`, if more than the axioms is kept of the files.
    keeps: Option<String>,
}

/// The keyword arguments of `lcs`, `msc` and `fit`.
#[derive(FromPyObject)]
struct Bounds {
    depth: Option<u32>,
    size: Option<NonZeroUsize>,
    inverses: bool,
}

/// The repairs of one answer, to be written as patches.
#[pyclass(frozen, module = "subsumer._native")]
pub struct Patches(Vec<Repair>);

#[pymethods]
impl Patches {
    fn patch(&self, py: Python<'_>, index: usize) -> PyResult<Option<String>> {
        let patch = py.detach(|| self.0.get(index).map(Repair::patch).transpose());
        patch.map_err(|error| exception(py, &error))
    }
}

/// The keyword arguments of `diff`.
#[derive(FromPyObject)]
struct DiffFlags {
    indirect: bool,
    edges: bool,
    reasons: bool,
    stated: bool,
}

impl Bounds {
    fn generalizing(&self) -> Generalizing {
        let mut options = Generalizing::default();
        (options.depth, options.size, options.inverses) = (self.depth, self.size, self.inverses);
        options.checks_exactness = true;
        options
    }
}

fn inferences(indirect: bool) -> Inferences {
    let mut inferences = Inferences::default();
    inferences.indirect = indirect;
    inferences
}

impl Reasoner {
    /// The settings for work beside the reasoner, which Ctrl-C stops too.
    pub fn settings(&self) -> Settings {
        self.settings.clone()
    }

    /// Calls from several threads take turns.
    pub fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut subsumer::Reasoner) -> subsumer::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            let reasoner = &mut *self.inner.lock().unwrap_or_else(PoisonError::into_inner);
            interruptibly(&self.cancellation, || work(reasoner))
        })
    }

    fn ask<A: Answer + Send + Sync + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut subsumer::Reasoner) -> subsumer::Result<A> + Send,
    ) -> PyResult<Reply> {
        self.with(py, |reasoner| {
            let answer = question(reasoner)?;
            Ok(Reply::new(answer, reasoner.warnings(), reasoner.completeness().complete))
        })
    }
}

#[pymethods]
impl Reasoner {
    /// Reads `text` if there is one, and otherwise the files.
    #[new]
    fn new(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        text: Option<String>,
        options: Options,
    ) -> PyResult<Self> {
        let mut settings = Settings::default();
        settings.logic = options.logic.map(|name| choice(py, "logic", &name)).transpose()?;
        settings.budget = options.budget.unwrap_or(settings.budget);
        let seconds = |seconds: f64| {
            std::time::Duration::try_from_secs_f64(seconds)
                .map_err(|_| bad_request(py, &format!("{seconds} is no number of seconds")))
        };
        settings.timeout = options.timeout.map(seconds).transpose()?;
        let cancellation = settings.cancellation.clone();
        let mut loader =
            Loader::new().ignore_imports(options.ignore_imports).cancellation(cancellation.clone());
        if let Some(catalog) = options.catalog {
            loader = loader.catalog(catalog);
        }
        if let Some(language) = options.language {
            loader = loader.language(language);
        }
        loader = match options.keeps.as_deref() {
            Some("triples") => loader.keep_triples(),
            Some(_) => loader.keep_document(),
            None => loader,
        };
        let load = || {
            settings.rules = options.rules.map_or(Ok(Rules::built_in()), Rules::from_path)?;
            let ontology =
                text.map_or_else(|| loader.load(&paths), |text| loader.parse("the text", &text))?;
            Ok(subsumer::Reasoner::with_settings(ontology, settings.clone()))
        };
        let inner = Mutex::new(py.detach(|| interruptibly(&cancellation, load))?);
        Ok(Self { inner, cancellation, settings })
    }

    /// The IRI of the entity with this IRI, id or label.
    fn iri(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        self.with(py, |reasoner| Ok(reasoner.ontology().entity(name)?.iri().to_owned()))
    }

    fn entails(&self, py: Python<'_>, axiom: &str) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.entails(axiom))
    }

    fn classify(&self, py: Python<'_>, indirect: bool) -> PyResult<Reply> {
        self.ask(py, |reasoner| Ok(reasoner.classify()?.listing(inferences(indirect))))
    }

    fn classify_properties(&self, py: Python<'_>) -> PyResult<Reply> {
        self.ask(py, subsumer::Reasoner::classify_properties)
    }

    fn realize(&self, py: Python<'_>, indirect: bool) -> PyResult<Reply> {
        self.ask(py, |reasoner| Ok(reasoner.realize()?.listing(inferences(indirect))))
    }

    fn query(&self, py: Python<'_>, concept: &str, indirect: bool) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.query(concept, inferences(indirect)))
    }

    fn explain(&self, py: Python<'_>, axiom: &str) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.explain(axiom))
    }

    fn explain_unsatisfiable(&self, py: Python<'_>, limit: usize) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.explain_unsatisfiable(limit))
    }

    fn lcs(&self, py: Python<'_>, concepts: Vec<String>, bounds: Bounds) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.lcs(&concepts, bounds.generalizing()))
    }

    fn msc(&self, py: Python<'_>, individuals: Vec<String>, bounds: Bounds) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.msc(&individuals, bounds.generalizing()))
    }

    /// `validation` has the number of folds, and their seed.
    fn fit(
        &self,
        py: Python<'_>,
        examples: (Vec<String>, Vec<String>),
        bounds: Bounds,
        results: NonZeroUsize,
        validation: (Option<usize>, u64),
    ) -> PyResult<Reply> {
        let mut options = Fitting::default();
        (options.depth, options.size) = (bounds.depth, bounds.size.map(NonZeroUsize::get));
        (options.inverses, options.results) = (bounds.inverses, results);
        (options.folds, options.seed) = validation;
        self.ask(py, |reasoner| reasoner.fit(&examples.0, &examples.1, options))
    }

    fn edges(
        &self,
        py: Python<'_>,
        properties: Vec<String>,
        indirect: bool,
        subclasses: bool,
    ) -> PyResult<Reply> {
        self.ask(py, |reasoner| {
            let graph = reasoner.edges(&properties)?;
            let graph = if indirect { graph.with_indirect() } else { graph };
            Ok(if subclasses { graph.with_subclasses() } else { graph })
        })
    }

    fn repair(
        &self,
        py: Python<'_>,
        axiom: Option<&str>,
        most: usize,
    ) -> PyResult<(Reply, Patches)> {
        let mut repairs = Vec::new();
        let reply = self.ask(py, |reasoner| {
            reasoner.repair(axiom, most).inspect(|found| repairs.clone_from(&found.repairs))
        })?;
        Ok((reply, Patches(repairs)))
    }

    fn define(
        &self,
        py: Python<'_>,
        name: &str,
        examples: Vec<String>,
        most: usize,
    ) -> PyResult<Reply> {
        self.ask(py, |reasoner| reasoner.define(name, &examples, most))
    }

    /// Compares two sets if there is a second, and ranks otherwise.
    fn similar(
        &self,
        py: Python<'_>,
        sets: (Vec<String>, Vec<String>),
        measure: &str,
        most: usize,
        properties: Vec<String>,
    ) -> PyResult<Reply> {
        let mut options = Ranking::default();
        options.measure = choice(py, "measure", measure)?;
        options.most = most;
        let mut settings = self.settings();
        settings.properties = properties;
        self.with(py, |own| {
            let reasoner = &mut subsumer::Reasoner::with_settings(own.ontology().clone(), settings);
            let answer = match sets.1[..] {
                [] => reasoner.similar(&sets.0, options),
                _ => reasoner.compare_sets(&sets.0, &sets.1, options.measure),
            }?;
            Ok(Reply::new(answer, reasoner.warnings(), reasoner.completeness().complete))
        })
    }

    fn diff(&self, py: Python<'_>, new: &Self, flags: DiffFlags) -> PyResult<Reply> {
        let mut options = Comparing::default();
        options.indirect = flags.indirect;
        options.edges = flags.edges;
        options.reasons = flags.reasons;
        options.stated = flags.stated;
        // A copy needs no second lock, and lets a reasoner be compared with itself.
        let mut settings = new.settings();
        settings.cancellation = self.cancellation.clone();
        let ontology = new.with(py, |reasoner| Ok(reasoner.ontology().clone()))?;
        self.with(py, |old| {
            let mut new = subsumer::Reasoner::with_settings(ontology, settings);
            let difference = old.diff(&mut new, options)?;
            let is_complete = difference.complete;
            Ok(Reply::new(difference, [old.warnings(), new.warnings()].concat(), is_complete))
        })
    }

    fn triples(&self, py: Python<'_>, exclude_asserted: bool) -> PyResult<Reply> {
        self.ask(py, |reasoner| {
            reasoner.triples().map(|it| if exclude_asserted { it.without_stated() } else { it })
        })
    }

    /// Also returns whether the answer is made of triples.
    fn sparql(&self, py: Python<'_>, query: &str, entailment: &str) -> PyResult<(Reply, bool)> {
        let mut options = Querying::default();
        options.entailment = choice(py, "entailment", entailment)?;
        let query = Sparql::parse("the query", query).map_err(|error| exception(py, &error))?;
        let gives_triples = query.gives_triples();
        Ok((
            self.ask(py, |reasoner| Ok(reasoner.sparql(&[query], &options)?.remove(0)))?,
            gives_triples,
        ))
    }

    fn verify(&self, py: Python<'_>, checks: Vec<PathBuf>, entailment: &str) -> PyResult<Reply> {
        let mut options = Querying::default();
        options.entailment = choice(py, "entailment", entailment)?;
        options.ignores_imports = options.entailment == Regime::None;
        self.ask(py, |reasoner| reasoner.verify(&checks, &options, &self.settings))
    }

    fn verify_profile(&self, py: Python<'_>, profile: &str) -> PyResult<Reply> {
        let profile = choice(py, "profile", profile)?;
        self.ask(py, |reasoner| reasoner.verify_profile(profile))
    }
}
