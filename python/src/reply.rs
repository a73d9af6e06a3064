//! An answer of any type.

use std::io;

use pyo3::prelude::*;
use subsumer::{Answer, Format};

use crate::errors::bad_request;
use crate::errors::choice;

type Render = Box<dyn Fn(Format) -> io::Result<String> + Send + Sync>;

#[pyclass(frozen, module = "subsumer._native")]
pub struct Reply {
    render: Render,
    /// What the command would print as warnings.
    #[pyo3(get)]
    warnings: Vec<String>,
    /// Whether it is known to have every inference.
    #[pyo3(get)]
    complete: bool,
}

impl Reply {
    pub fn new(
        answer: impl Answer + Send + Sync + 'static,
        warnings: Vec<String>,
        complete: bool,
    ) -> Self {
        Self { render: Box::new(move |format| answer.render(format)), warnings, complete }
    }
}

#[pymethods]
impl Reply {
    /// The answer as the command would write it in this format.
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = choice(py, "format", format)?;
        py.detach(|| (self.render)(format)).map_err(|cause| bad_request(py, &cause.to_string()))
    }
}
