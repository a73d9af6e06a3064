//! Where an answer goes, and in which format.

use std::io::{self, BufWriter, IntoInnerError, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::Args;
use flate2::Compression;
use flate2::write::GzEncoder;
use liblzma::write::XzEncoder;
use subsumer::{Answer, Error, Format, Notation, Result};

use super::terminal::{inert, print, tell};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to FILE, which is replaced only if all goes well; its extension picks the format, and .gz or .xz packs it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// text (the default), json, and where they fit tsv, markdown, html, dot, ofn, owl, ttl, nt, jsonld, csv or xml
    #[arg(long, value_enum, hide_possible_values = true)]
    pub format: Option<Format>,
    /// How concepts are written
    #[arg(long, value_enum, default_value_t)]
    pub notation: Notation,
}

impl Output {
    /// The format to write an `A` in. Called before the work, so that a mistake costs no time.
    pub fn format<A: Answer>(&self) -> Result<Format> {
        self.format_among(A::FORMATS)
    }

    pub fn format_among(&self, allowed: &[Format]) -> Result<Format> {
        choose_format(self.output.as_deref(), self.format, allowed)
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
    if let Some(path) = file
        && ["zip", "bz2", "zst"].iter().any(|it| has_extension(path, it))
    {
        return Err(Error::new(format!(
            "cannot pack {} as its name says; .gz and .xz can be written",
            path.display()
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

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn is_packed(path: &Path) -> bool {
    has_extension(path, "gz") || has_extension(path, "xz")
}

/// The files that the command reads.
static INPUTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Has [`write_file`] keep a copy of any of these files that it replaces.
pub fn protect(inputs: Vec<PathBuf>) {
    *INPUTS.lock().unwrap_or_else(PoisonError::into_inner) =
        inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
}

/// Replaces a file once all is written. It is packed if its name ends in `.gz` or `.xz`.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let is_input =
        |path: PathBuf| path.is_file() && INPUTS.lock().is_ok_and(|all| all.contains(&path));
    if path.canonicalize().is_ok_and(is_input) {
        let copy = subsumer::back_up(path)?;
        tell(&format!(
            "warning: the output replaces the input {}, which is kept as {}",
            path.display(),
            copy.display()
        ));
    }
    subsumer::write_atomically(path, |out| {
        if has_extension(path, "gz") {
            buffered(GzEncoder::new(out, Compression::default()), write)?.finish().map(drop)
        } else if has_extension(path, "xz") {
            buffered(XzEncoder::new(out, XZ_LEVEL), write)?.finish().map(drop)
        } else {
            write(out)
        }
    })
}

/// The default of `xz`.
const XZ_LEVEL: u32 = 6;

fn buffered<W: Write>(
    packer: W,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<W> {
    let mut buffer = BufWriter::with_capacity(1 << 16, packer);
    write(&mut buffer)?;
    buffer.into_inner().map_err(IntoInnerError::into_error)
}
