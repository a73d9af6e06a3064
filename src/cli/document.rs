//! Where a whole ontology goes, in which format, and under which IRIs.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use subsumer::{Document, Error, Format, Losses, Result, Verdict};

use super::options::Inputs;
use super::output::{choose_format, write_file};
use super::terminal::{inert, print, tell};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct DocumentOutput {
    /// Write to FILE, which is replaced only if all goes well; its extension picks the format, and .gz or .xz packs it
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// ofn (the default), owl, ttl, owx, obo, or json for OBO Graphs
    #[arg(long, value_enum, hide_possible_values = true)]
    format: Option<Format>,
    /// Give the result this ontology IRI
    #[arg(long, value_name = "IRI", value_parser = absolute_iri)]
    ontology_iri: Option<String>,
    /// Give the result this version IRI
    #[arg(long, value_name = "IRI", value_parser = absolute_iri)]
    version_iri: Option<String>,
    /// In OBO, put each statement that a line cannot hold exactly into the header's owl-axioms
    #[arg(long)]
    exact_obo: bool,
    /// In OBO, leave out the header's owl-axioms, and so all that no line can hold
    #[arg(long, conflicts_with = "exact_obo")]
    no_owl_axioms: bool,
    /// Annotate the ontology with a text; may be repeated
    #[arg(long, value_names = ["PROPERTY", "TEXT"], num_args = 2)]
    annotation: Vec<String>,
    /// Annotate the ontology with an IRI; may be repeated
    #[arg(long, value_names = ["PROPERTY", "IRI"], num_args = 2)]
    link_annotation: Vec<String>,
}

fn absolute_iri(text: &str) -> Result<String, String> {
    oxiri::Iri::parse(text).map(|_| text.to_owned()).map_err(|cause| cause.to_string())
}

impl DocumentOutput {
    /// Called before the work, so that a mistake costs no time.
    pub fn format(&self) -> Result<Format> {
        choose_format(self.output.as_deref(), self.format, Document::FORMATS)
    }

    /// Under `--strict`, a file that would lack something is not written, and the verdict is unknown.
    pub fn write(&self, document: &Document, inputs: &Inputs) -> Result<Verdict> {
        let format = self.format()?;
        let document = self.adjusted(document.clone())?;
        let mut losses = Losses::new();
        let mut write = |out: &mut dyn Write, may_refuse: bool| {
            losses = document.write(format, out)?;
            if may_refuse && !losses.is_empty() {
                Err(io::Error::other("it is not whole"))
            } else {
                Ok(())
            }
        };
        let written = match self.output.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) => write_file(path, |out| write(out, inputs.strict)),
            // Functional syntax and OBO have no escapes for what a terminal would obey.
            None if io::stdout().is_terminal() => print(|out| {
                let mut bytes = Vec::new();
                write(&mut bytes, false)?;
                out.write_all(inert(&String::from_utf8_lossy(&bytes)).as_bytes())
            }),
            None => print(|out| write(out, false)),
        };
        if !losses.is_empty() {
            let counts: Vec<String> =
                losses.iter().map(|(kind, count)| format!("{kind}: {count}")).collect();
            tell(&format!(
                "warning: the {format} output leaves out or changes some things ({})",
                counts.join("; ")
            ));
            if format == Format::Obo && !self.exact_obo && !self.no_owl_axioms {
                tell("note: --exact-obo keeps such statements in the header's owl-axioms");
            }
            if inputs.strict {
                tell("error: --strict allows no such loss");
                return Ok(Verdict::Unknown);
            }
        }
        written.map(|()| Verdict::Yes)
    }

    fn adjusted(&self, mut document: Document) -> Result<Document> {
        if self.exact_obo {
            document = document.with_exact_obo();
        }
        if self.no_owl_axioms {
            document = document.without_owl_axioms();
        }
        for pair in self.annotation.chunks_exact(2) {
            document = document.with_annotation(&pair[0], &pair[1])?;
        }
        for pair in self.link_annotation.chunks_exact(2) {
            document = document.with_link_annotation(&pair[0], &pair[1])?;
        }
        if let Some(iri) = &self.ontology_iri {
            document = document.with_iri(iri);
        }
        match &self.version_iri {
            Some(_) if document.iri().is_none() => {
                Err(Error::new("a version IRI needs an ontology IRI")
                    .with_hint("give one with --ontology-iri".to_owned()))
            }
            Some(iri) => Ok(document.with_version_iri(iri)),
            None => Ok(document),
        }
    }
}
