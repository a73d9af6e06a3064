//! How a user's own program is read.

use std::path::PathBuf;

/// How a user's own Datalog program and its facts are read. Start from the default.
///
/// ```
/// use subsumer::{Program, Settings};
///
/// let mut settings = Settings::default();
/// settings.program.macros.push("LAST=2".to_owned());
/// let program = Program::from_text(".decl n(x: number) n(range(0, LAST)).", &[], settings)?;
/// assert_eq!(program.rows("n")?, [["0"], ["1"]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProgramOptions {
    /// Macros for the preprocessor, each as `NAME` or `NAME=TEXT`.
    pub macros: Vec<String>,
    /// The key and the value of pragmas that take the place of the program's own.
    /// `("bits", "64")` gives its numbers 64 bits.
    pub pragmas: Vec<(String, String)>,
    /// Where an included file is looked for if it does not lie beside the file that includes it.
    pub include_folders: Vec<PathBuf>,
    /// The encoding of the files of facts, such as `latin1` or `shift_jis`. By default it is guessed.
    pub encoding: Option<String>,
    /// Whether a value of a wider type in a head is only a warning, as with `.pragma "legacy"`.
    pub legacy: bool,
}
