//! Datalog programs on rows in memory.

use pyo3::prelude::*;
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
) -> PyResult<(Vec<Output>, Vec<String>)> {
    let settings = Settings::default();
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
