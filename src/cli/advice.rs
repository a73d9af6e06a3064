//! Advice that names flags and commands, which the library's messages never do.

use subsumer::{Error, ErrorKind};

/// What any command can say about an error.
pub fn on_error(error: Error) -> Error {
    let hint = match error.kind() {
        ErrorKind::MissingImport => {
            "-i and --catalog can name the file; --ignore-imports goes on without it"
        }
        ErrorKind::MissingFacts => "-F names the folder of the facts",
        ErrorKind::Budget => "raise --budget",
        ErrorKind::TooManyFacts => "raise --max-facts",
        ErrorKind::OutOfMemory => "raise --max-memory",
        ErrorKind::TooManyRounds => "raise --max-rounds",
        ErrorKind::Rules if error.to_string().contains("no loaded library") => {
            "-L DIR -l NAME loads one"
        }
        _ if error.message().contains("is not a 32-bit") => "--bits 64 widens the numbers",
        _ => return error,
    };
    error.with_hint(hint.to_owned())
}

/// Makes a function that adds a hint to the errors of one kind.
pub fn on(kind: ErrorKind, hint: &str) -> impl FnOnce(Error) -> Error {
    move |error| if error.kind() == kind { error.with_hint(hint.to_owned()) } else { error }
}

pub const ON_INCONSISTENCY: &str = "`subsumer explain --unsatisfiable` shows why.";

pub const ON_CLASH: &str = "with --entailment none, a query sees only the stated triples";

/// Names the command for a question that is refused, and whose hint speaks of an approximation.
pub fn with_union_advice(error: Error) -> Error {
    if error.hints().iter().any(|hint| hint.contains("approximation")) {
        error.with_hint("`subsumer approximate` finds it".to_owned())
    } else {
        error
    }
}

/// A text as one word of a shell command.
pub fn shell_word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c)) {
        text.to_owned()
    } else if text.contains('\'') && !text.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
