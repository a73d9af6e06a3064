//! The native part of the Python package. It hands each answer over as JSON, and the Python files
//! beside it give that its types.

#[path = "../../src/cli/mod.rs"]
mod cli;
mod datalog;
mod document;
mod errors;
mod reasoner;
mod reply;
mod work;
mod workbench;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<reasoner::Reasoner>()?;
    module.add_class::<reasoner::Patches>()?;
    module.add_class::<reply::Reply>()?;
    module.add_class::<document::Document>()?;
    module.add_class::<workbench::Facts>()?;
    module.add_function(wrap_pyfunction!(workbench::record_snapshot, module)?)?;
    module.add_function(wrap_pyfunction!(workbench::accept_snapshots, module)?)?;
    module.add_function(wrap_pyfunction!(workbench::check_snapshots, module)?)?;
    module.add_function(wrap_pyfunction!(datalog::run, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
