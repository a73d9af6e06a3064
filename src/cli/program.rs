//! The flags that say how a user's own Datalog program is read. They are named as Soufflé's are.

use std::path::PathBuf;

use clap::Args;
use subsumer::ProgramOptions;

use super::terminal::tell_warnings;

#[derive(Args)]
pub struct ProgramFlags {
    /// The folder of the program's .facts files [default: the current one]
    #[arg(short = 'F', long, value_name = "DIR")]
    fact_dir: Option<PathBuf>,
    /// Look for the program's included files in DIR too
    #[arg(short = 'I', long, value_name = "DIR")]
    include_dir: Vec<PathBuf>,
    /// Define macros for the program, with spaces between them
    #[arg(short = 'M', long = "macro", value_name = "NAME[=TEXT]")]
    macros: Vec<String>,
    /// Set a pragma, in place of the program's own
    #[arg(short = 'P', long = "pragma", value_name = "KEY[:VALUE]")]
    pragmas: Vec<String>,
    /// How many bits the program's numbers have [default: 32]
    #[arg(long, value_name = "N", value_parser = ["32", "64"])]
    bits: Option<String>,
    /// The encoding of the .facts files, such as latin1 [default: guessed]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Only warn where a head may get a value of a wider type than its column's
    #[arg(long)]
    legacy: bool,
    /// Print no warnings about the program
    #[arg(short = 'w', long)]
    no_warn: bool,
}

impl ProgramFlags {
    /// An empty path leaves the choice to the program.
    pub fn fact_folder(&self) -> PathBuf {
        self.fact_dir.clone().unwrap_or_default()
    }

    pub fn options(&self) -> ProgramOptions {
        let mut options = ProgramOptions::default();
        options.include_folders.clone_from(&self.include_dir);
        options.macros = self.macros.iter().flat_map(|list| definitions(list)).collect();
        options.encoding.clone_from(&self.encoding);
        for pragma in &self.pragmas {
            let (key, value) = pragma.split_once(':').unwrap_or((pragma, "true"));
            options.pragmas.push((key.to_owned(), value.to_owned()));
        }
        options.pragmas.extend(self.bits.clone().map(|bits| ("bits".to_owned(), bits)));
        options.legacy = self.legacy;
        options
    }

    pub fn warn(&self, warnings: &[String]) {
        if !self.no_warn {
            tell_warnings(warnings);
        }
    }
}

/// Splits at the spaces that are not within quotes.
fn definitions(list: &str) -> Vec<String> {
    let mut is_quoted = false;
    let parts = list.split(|c| {
        is_quoted ^= c == '"';
        c == ' ' && !is_quoted
    });
    parts.filter(|part| !part.is_empty()).map(str::to_owned).collect()
}
