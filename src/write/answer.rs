//! What all answers have in common.

use std::io::{self, Write};

use serde::Serialize;

use super::in_dl::InDl;
use super::inert::Inert;
use crate::calculus::Verdict;
use crate::export::Format;
use crate::syntax::Notation;

/// The result of a service. Its JSON form is what its `Serialize` gives.
///
/// ```
/// use subsumer::{Answer, Format, Loader, Reasoner, Verdict};
///
/// let hierarchy = Reasoner::new(Loader::new().parse("a.kb", "A SubClassOf B")?).classify()?;
/// assert_eq!(hierarchy.verdict(), Verdict::Yes);
/// assert_eq!(hierarchy.render(Format::Tsv)?, "subclass\tA\tB\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Answer {
    /// The formats that [`Self::write`] supports.
    const FORMATS: &'static [Format];

    /// Whether what was asked holds.
    fn verdict(&self) -> Verdict;

    /// Writes the answer in one of its formats.
    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()>;

    /// The answer as a string, in Manchester syntax.
    fn render(&self, format: Format) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.write(format, Notation::Manchester, &mut bytes)?;
        String::from_utf8(bytes).map_err(io::Error::other)
    }
}

/// Writes JSON, refuses a format that the answer does not have, and leaves the rest to `other`.
/// No control character of a user's text gets into a format that is meant for people.
pub(super) fn write_answer<A: Answer + Serialize>(
    answer: &A,
    format: Format,
    notation: Notation,
    out: &mut dyn Write,
    other: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match format {
        _ if !A::FORMATS.contains(&format) => Err(unsupported(format)),
        Format::Json => {
            let mut inert = io::BufWriter::new(Inert::json(out));
            match notation {
                Notation::Dl => serde_json::to_writer_pretty(&mut inert, &InDl(answer))?,
                Notation::Manchester => serde_json::to_writer_pretty(&mut inert, answer)?,
            }
            writeln!(inert)?;
            inert.flush()
        }
        Format::Text | Format::Markdown | Format::Dot => {
            let mut inert = io::BufWriter::new(Inert::text(out));
            other(&mut inert)?;
            inert.flush()
        }
        Format::Tsv
        | Format::Ofn
        | Format::Owl
        | Format::Ttl
        | Format::Owx
        | Format::Obo
        | Format::Html
        | Format::Nt
        | Format::Jsonld
        | Format::Csv
        | Format::Xml => other(out),
    }
}

pub(super) fn unsupported(format: Format) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("this answer has no {format} form"))
}

pub(super) const INCONSISTENT: &str = "The ontology is inconsistent.";
