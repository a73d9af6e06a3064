//! Writes proposed definitions, and similar terms.

use std::io::{self, Write};

use crate::base::{plural, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Match, Proposal, Proposals, Similarity};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::Table;

/// The text names so many of the terms that a definition takes in.
const LISTED: usize = 5;

impl Answer for Proposals {
    /// A format for ontologies has the axiom of the first proposal.
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Json,
        Format::Ofn,
        Format::Owl,
        Format::Ttl,
        Format::Owx,
        Format::Obo,
    ];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(!self.suggestions.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if format != Format::Text {
                let axiom = self.suggestions.first().map(|it| it.axiom.stored.clone());
                return write_ontology(
                    &self.completeness.ontology,
                    axiom.as_slice(),
                    Labels::Omitted,
                    format,
                    out,
                );
            } else if self.suggestions.is_empty() {
                return writeln!(
                    out,
                    "No definition was found: the examples share nothing that sets them apart."
                );
            }
            writeln!(
                out,
                "Definitions of {}, from {}:",
                self.class,
                plural(self.examples.len(), "example")
            )?;
            for (number, proposal) in (1..).zip(&self.suggestions) {
                writeln!(
                    out,
                    "{number}. {}\n   {}",
                    proposal.concept.in_notation(notation),
                    newcomers(proposal)
                )?;
            }
            Ok(())
        })
    }
}

fn newcomers(proposal: &Proposal) -> String {
    let names: Vec<String> =
        proposal.newcomers.iter().take(LISTED).map(ToString::to_string).collect();
    match proposal.newcomer_count - names.len() {
        _ if names.is_empty() => "takes in nothing new".to_owned(),
        0 => format!("newly takes in {}", names.join(", ")),
        more => format!("newly takes in {} and {} more", names.join(", "), with_commas(more)),
    }
}

impl Answer for Similarity {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(!self.matches.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if format == Format::Tsv {
                let mut table = Table::default();
                for Match { term, other, score, common } in &self.matches {
                    table.row([
                        term.iri(),
                        other.iri(),
                        &score.to_string(),
                        &common.with_iris(notation),
                    ]);
                }
                return table.write(out);
            } else if self.matches.is_empty() {
                return writeln!(out, "Nothing has more in common with it than everything has.");
            }
            let has_one_term = self.matches.iter().all(|it| it.term == self.matches[0].term);
            for Match { term, other, score, common } in &self.matches {
                let pair = if has_one_term {
                    other.listed()
                } else {
                    format!("{} and {}", term.listed(), other.listed())
                };
                writeln!(
                    out,
                    "{score:5.2}  {pair}\n       in common: {}",
                    common.in_notation(notation)
                )?;
            }
            self.score.iter().try_for_each(|score| writeln!(out, "{score:5.2}  on average"))
        })
    }
}
