//! The questions.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::ValueEnum;
use pyo3::prelude::*;
use subsumer::{
    Answer, Cancellation, Fitting, Generalizing, Inferences, Loader, Logic, Rules, Settings,
};

use crate::errors::bad_request;
use crate::reply::Reply;
use crate::work::interruptibly;

#[pyclass(frozen, module = "subsumer._native")]
pub struct Reasoner {
    inner: Mutex<subsumer::Reasoner>,
    cancellation: Cancellation,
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
}

/// The keyword arguments of `lcs`, `msc` and `fit`.
#[derive(FromPyObject)]
struct Bounds {
    depth: Option<u32>,
    size: Option<NonZeroUsize>,
    inverses: bool,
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
    /// Calls from several threads take turns.
    fn with<T: Send>(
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
        self.with(py, |reasoner| Ok(Reply::new(question(reasoner)?, reasoner.warnings())))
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
        let logic = |name: String| {
            Logic::from_str(&name, true)
                .map_err(|_| bad_request(py, &format!("there is no logic `{name}`")))
        };
        settings.logic = options.logic.map(logic).transpose()?;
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
        let load = || {
            settings.rules = options.rules.map_or(Ok(Rules::built_in()), Rules::from_folder)?;
            let ontology =
                text.map_or_else(|| loader.load(&paths), |text| loader.parse("the text", &text))?;
            Ok(subsumer::Reasoner::with_settings(ontology, settings))
        };
        let inner = Mutex::new(py.detach(|| interruptibly(&cancellation, load))?);
        Ok(Self { inner, cancellation })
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
}
