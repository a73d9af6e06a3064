//! Where an answer goes, and in which format.

use std::io::{self, BufWriter, IntoInnerError, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use flate2::Compression;
use flate2::write::GzEncoder;
use subsumer::{Answer, Error, Format, Notation, Result};

use super::terminal::{inert, print};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to FILE, which is replaced only if all goes well; its extension picks the format, and .gz packs it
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
        choose_format(self.output.as_deref(), self.format, A::FORMATS)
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
            Some(path) => write_file(path, write),
            None => print(write),
        }
    }
}

/// The format that is asked for, or else that of the file's extension, or else the first of `allowed`.
pub fn choose_format(
    file: Option<&Path>,
    asked: Option<Format>,
    allowed: &[Format],
) -> Result<Format> {
    let formats: Vec<String> = allowed.iter().map(Format::to_string).collect();
    let refuse = |message: String| {
        Err(Error::new(message).with_hint(format!("--format can be {}", formats.join(", "))))
    };
    if let Some(folder) = file.and_then(Path::parent)
        && !folder.as_os_str().is_empty()
        && !folder.is_dir()
    {
        return Err(Error::new(format!(
            "cannot write the output: there is no folder {}",
            folder.display()
        )));
    }
    let plain =
        file.map(|path| if is_packed(path) { path.with_extension("") } else { path.to_owned() });
    let plain = plain.filter(|path| path.extension().is_some());
    match (asked.or_else(|| Format::of_path(plain.as_deref()?)), plain.and(file)) {
        (None, Some(path)) => {
            refuse(format!("the extension of {} does not tell a format", path.display()))
        }
        (Some(format), _) if !allowed.contains(&format) => {
            refuse(format!("this command cannot write {format}"))
        }
        (format, _) => Ok(format.unwrap_or(allowed[0])),
    }
}

fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Replaces a file once all is written. It is gzipped if its name ends in `.gz`.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    subsumer::write_atomically(path, |out| {
        if !is_packed(path) {
            return write(out);
        }
        let mut packer =
            BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::default()));
        write(&mut packer)?;
        packer.into_inner().map_err(IntoInnerError::into_error)?.finish().map(drop)
    })
}
