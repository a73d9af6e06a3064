//! Writes repairs.

use std::io::{self, Write};

use crate::base::{plural, with_commas};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Repairs, SourceAxiom};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::prose::Prose;

/// The text lists so many of the inferences that a repair loses.
const LISTED: usize = 5;

impl Answer for Repairs {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Markdown, Format::Json];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match (self.needed, self.answer) {
            (false, Verdict::Yes) => writeln!(out, "There is nothing to repair."),
            (false, _) => {
                writeln!(out, "Nothing to repair was found, but some axioms could not be used.")
            }
            (true, Verdict::No) => {
                writeln!(out, "There is no repair: the axiom holds in every ontology.")
            }
            (true, _) => write_prose(self, Prose::new(format), notation, out),
        })
    }
}

fn write_prose(
    found: &Repairs,
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Prose { heading, bullet, blank_line, .. } = prose;
    let write_removed = |sources: &[SourceAxiom], out: &mut dyn Write| {
        sources.iter().try_for_each(|it| {
            writeln!(
                out,
                "{bullet}remove  {}  ({})",
                prose.code(&it.axiom.in_notation(notation)),
                prose.code(&it.location.to_string())
            )
        })
    };
    for (number, repair) in (1..).zip(&found.repairs) {
        writeln!(
            out,
            "{heading}Repair {number}, which costs {}:{blank_line}",
            plural(repair.cost, "inference")
        )?;
        write_removed(&repair.remove, out)?;
        for axiom in repair.lost.iter().take(LISTED) {
            writeln!(out, "{bullet}loses   {}", prose.code(&axiom.in_notation(notation)))?;
        }
        if repair.lost.len() > LISTED {
            writeln!(out, "{bullet}and {} more", with_commas(repair.cost - LISTED))?;
        }
        write!(out, "{blank_line}")?;
    }
    for (number, repair) in (1..).zip(&found.optimal) {
        writeln!(
            out,
            "{heading}Optimal repair {number}, which only weakens assertions:{blank_line}"
        )?;
        write_removed(&repair.remove, out)?;
        for axiom in &repair.add {
            writeln!(out, "{bullet}add     {}", prose.code(&axiom.in_notation(notation)))?;
        }
        write!(out, "{blank_line}")?;
    }
    Ok(())
}
