//! Where an answer goes, and in which format.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Answer, Error, Format, Notation, Result};

use super::terminal::{inert, print};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to FILE, which is replaced only if all goes well; its extension picks the format
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// text (the default), json, and where they fit tsv, markdown, dot, ofn, owl or ttl
    #[arg(long, value_enum, hide_possible_values = true)]
    format: Option<Format>,
    /// How concepts are written
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
}

impl Output {
    /// The format to write an `A` in. Called before the work, so that a mistake costs no time.
    pub fn format<A: Answer>(&self) -> Result<Format> {
        let formats: Vec<String> = A::FORMATS.iter().map(Format::to_string).collect();
        let refuse = |message: String| {
            Err(Error::new(message).with_hint(format!("--format can be {}", formats.join(", "))))
        };
        if let Some(folder) = self.output.as_deref().and_then(Path::parent)
            && !folder.as_os_str().is_empty()
            && !folder.is_dir()
        {
            return Err(Error::new(format!(
                "cannot write the output: there is no folder {}",
                folder.display()
            )));
        }
        let path = self.output.as_deref().filter(|path| path.extension().is_some());
        match (self.format.or_else(|| Format::of_path(path?)), path) {
            (None, Some(path)) => {
                refuse(format!("the extension of {} does not tell a format", path.display()))
            }
            (Some(format), _) if !A::FORMATS.contains(&format) => {
                refuse(format!("this command cannot write {format}"))
            }
            (format, _) => Ok(format.unwrap_or_default()),
        }
    }

    /// The file to write, unless it is standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn write<A: Answer>(&self, answer: &A) -> Result<()> {
        self.write_with_advice(answer, None)
    }

    /// The advice is the last line of the text form, and is left out of the others.
    pub fn write_with_advice<A: Answer>(&self, answer: &A, advice: Option<&str>) -> Result<()> {
        let format = self.format::<A>()?;
        let write = |out: &mut dyn Write| {
            answer.write(format, self.notation, out)?;
            match advice {
                Some(advice) if format == Format::Text => writeln!(out, "{}", inert(advice)),
                _ => Ok(()),
            }
        };
        match self.file() {
            Some(path) => subsumer::write_atomically(path, write),
            None => print(write),
        }
    }
}
