//! Datalog programs on rows in memory.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use subsumer::workbench::Scalar;
use subsumer::{Program, Settings};

use crate::work::interruptibly;

type Rows = Vec<Vec<String>>;

/// A relation's name, the name and the kind of each of its columns, and its rows.
type Output = (String, Vec<(String, &'static str)>, Rows);

/// Returns the outputs of a program, and its warnings.
#[pyfunction]
pub fn run(
    py: Python<'_>,
    program: &str,
    facts: Vec<(String, Rows)>,
    functors: Vec<(String, Py<PyAny>)>,
    pragmas: Vec<(String, String)>,
) -> PyResult<(Vec<Output>, Vec<String>)> {
    let mut settings = Settings::default();
    settings.program.pragmas = pragmas;
    for (name, function) in functors {
        settings.functors.add(&name, move |arguments| {
            Python::attach(|py| {
                call(function.bind(py), arguments).map_err(|error| error.to_string())
            })
        });
    }
    let cancellation = settings.cancellation.clone();
    let work = || {
        let facts: Vec<_> = facts.iter().map(|(name, rows)| (&**name, &rows[..])).collect();
        let program = Program::from_rows(program, &facts, settings)?;
        let mut outputs = Vec::new();
        for (name, columns) in program.outputs() {
            let columns = columns.into_iter().map(|(name, kind)| (name.to_owned(), kind));
            outputs.push((name.to_owned(), columns.collect(), program.rows(name)?));
        }
        Ok((outputs, program.warnings().to_vec()))
    };
    py.detach(|| interruptibly(&cancellation, work))
}

fn call(function: &Bound<'_, PyAny>, arguments: &[Scalar]) -> PyResult<Scalar> {
    let py = function.py();
    let converted = arguments.iter().map(|argument| match argument {
        Scalar::Symbol(text) => text.into_bound_py_any(py),
        Scalar::Integer(integer) => integer.into_bound_py_any(py),
        Scalar::Float(float) => float.into_bound_py_any(py),
        _ => Err(PyTypeError::new_err("Python cannot take this kind of argument")),
    });
    let result = function.call1(PyTuple::new(py, converted.collect::<PyResult<Vec<_>>>()?)?)?;
    let text = result.extract().map(Scalar::Symbol);
    let integer = text.or_else(|_| result.extract().map(Scalar::Integer));
    integer.or_else(|_| result.extract().map(Scalar::Float))
}
