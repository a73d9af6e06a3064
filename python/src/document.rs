//! Whole ontologies: as they were read, with their inferences, or as a module.

use std::path::PathBuf;

use pyo3::prelude::*;
use subsumer::{Answer, Format, Losses, Release, Releasing};

use crate::errors::{bad_request, choice, exception, raised};
use crate::reasoner::Reasoner;

#[pyclass(frozen, module = "subsumer._native")]
pub struct Document {
    inner: subsumer::Document,
    /// What the command would print as warnings.
    #[pyo3(get)]
    warnings: Vec<String>,
}

/// The keyword arguments of `reason`.
#[derive(FromPyObject)]
pub struct Steps {
    equivalences: String,
    materialize: Vec<String>,
    relax: bool,
    reduce: bool,
    add_types: bool,
    add_property_assertions: bool,
    exclude_asserted: bool,
    base: Vec<String>,
}

/// The keyword arguments of `write`.
#[derive(FromPyObject)]
pub struct Header {
    ontology_iri: Option<String>,
    version_iri: Option<String>,
    annotations: Vec<(String, String)>,
    link_annotations: Vec<(String, String)>,
    owl_axioms: bool,
}

/// Why an ontology cannot be released.
fn faults(release: &Release) -> String {
    let causes = release.causes.iter().filter_map(|cause| cause.render(Format::Text).ok());
    format!("the ontology cannot be released:\n{}", String::from_iter(causes).trim_end())
}

impl Document {
    fn with_header(&self, header: Header) -> subsumer::Result<subsumer::Document> {
        let mut document = self.inner.clone();
        if let Some(iri) = header.ontology_iri {
            document = document.with_iri(iri);
        }
        if let Some(iri) = header.version_iri {
            document = document.with_version_iri(iri);
        }
        for (property, text) in &header.annotations {
            document = document.with_annotation(property, text)?;
        }
        for (property, iri) in &header.link_annotations {
            document = document.with_link_annotation(property, iri)?;
        }
        Ok(if header.owl_axioms { document } else { document.without_owl_axioms() })
    }
}

#[pymethods]
impl Document {
    #[staticmethod]
    fn read(py: Python<'_>, reasoner: &Reasoner, merge_imports: bool) -> PyResult<Self> {
        reasoner.with(py, |reasoner| {
            let document = reasoner.ontology().document();
            let inner = if merge_imports { document.with_imports_merged() } else { document };
            Ok(Self { inner, warnings: reasoner.ontology().warnings().to_vec() })
        })
    }

    #[staticmethod]
    fn reason(py: Python<'_>, reasoner: &Reasoner, steps: Steps) -> PyResult<Self> {
        let mut options = Releasing::default();
        options.equivalences = choice(py, "choice of equivalences", &steps.equivalences)?;
        options.materialize = steps.materialize;
        options.relax = steps.relax;
        options.reduce = steps.reduce;
        options.add_types = steps.add_types;
        options.add_property_assertions = steps.add_property_assertions;
        options.exclude_asserted = steps.exclude_asserted;
        options.base = steps.base;
        let (release, warnings) =
            reasoner.with(py, |reasoner| Ok((reasoner.release(&options)?, reasoner.warnings())))?;
        match release.document {
            Some(inner) => Ok(Self { inner, warnings }),
            None => Err(raised(py, "ReleaseError", (faults(&release),))),
        }
    }

    #[staticmethod]
    fn extract(
        py: Python<'_>,
        reasoner: &Reasoner,
        terms: Vec<String>,
        method: &str,
        individuals: &str,
    ) -> PyResult<Self> {
        let locality = choice(py, "method", method)?;
        let individuals = choice(py, "choice of individuals", individuals)?;
        reasoner.with(py, |reasoner| {
            let inner = reasoner.extract_with(locality, &terms, &[], individuals)?;
            Ok(Self { inner, warnings: reasoner.warnings() })
        })
    }

    /// Returns the text, unless it goes to a file, and what the format could not hold.
    fn write(
        &self,
        py: Python<'_>,
        path: Option<PathBuf>,
        format: Option<&str>,
        header: Header,
    ) -> PyResult<(String, Losses)> {
        let format = match format {
            Some(name) => choice(py, "format", name)?,
            None => path
                .as_deref()
                .and_then(Format::of_path)
                .ok_or_else(|| bad_request(py, "the extension does not tell a format"))?,
        };
        let mut text = Vec::new();
        let mut losses = Losses::new();
        let written = py.detach(|| {
            let document = self.with_header(header)?;
            let mut write = |out: &mut dyn std::io::Write| {
                document.write(format, out).map(|found| losses = found)
            };
            match &path {
                Some(path) => subsumer::write_atomically(path, write),
                None => write(&mut text).map_err(|cause| subsumer::Error::new(cause.to_string())),
            }
        });
        written.map_err(|error| exception(py, &error))?;
        Ok((String::from_utf8_lossy(&text).into_owned(), losses))
    }
}
