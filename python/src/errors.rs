//! Turns an error into the exception for its kind.

use clap::ValueEnum;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use subsumer::{Error, ErrorKind};

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Syntax => "ParseError",
        ErrorKind::UnknownName => "UnknownNameError",
        ErrorKind::AmbiguousName => "AmbiguousNameError",
        ErrorKind::MissingImport => "MissingImportError",
        ErrorKind::Inconsistent => "InconsistentError",
        ErrorKind::Rules => "RulesError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::InvalidRequest | ErrorKind::MissingFacts => "RequestError",
        ErrorKind::Limit
        | ErrorKind::Budget
        | ErrorKind::TooManyFacts
        | ErrorKind::TooManyRounds
        | ErrorKind::OutOfMemory
        | ErrorKind::TooLarge => "LimitError",
        _ => "SubsumerError",
    };
    let location = error.location();
    let file = location.map(|it| &it.file);
    let arguments = (error.message(), file, location.and_then(|it| it.line), error.hints());
    raised(py, class, arguments)
}

/// An error in the arguments of a call.
pub fn bad_request(py: Python<'_>, message: &str) -> PyErr {
    raised(py, "RequestError", (message,))
}

/// An exception of a class in `subsumer.errors`, or else the failure to make it.
pub fn raised<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    let made =
        py.import("subsumer.errors").and_then(|module| module.getattr(class)?.call1(arguments));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// The value of a flag that has a few, by its name on the command line.
pub fn choice<T: ValueEnum>(py: Python<'_>, flag: &str, name: &str) -> PyResult<T> {
    T::from_str(name, true).map_err(|_| bad_request(py, &format!("there is no {flag} `{name}`")))
}
