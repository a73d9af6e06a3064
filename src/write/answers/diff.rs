//! Writes the inferences that were gained and lost.

use std::io::{self, Write};

use crate::base::plural;
use crate::calculus::Verdict;
use crate::service::{Change, Difference};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::format::Format;
use crate::write::prose::Prose;

impl Answer for Difference {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Markdown, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.gained.is_empty() && self.lost.is_empty())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            if self.verdict() == Verdict::Yes {
                return writeln!(out, "No inference was gained or lost.");
            }
            write_side(&self.gained, ("Gained", "+"), Prose::new(format), notation, out)?;
            writeln!(out)?;
            write_side(&self.lost, ("Lost", "-"), Prose::new(format), notation, out)
        })
    }
}

fn write_side(
    changes: &[Change],
    (title, sign): (&str, &str),
    prose: Prose,
    notation: Notation,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Prose { heading, blank_line, .. } = prose;
    let bullet = if prose.is_markdown { "-" } else { sign };
    let inner_bullet = if prose.is_markdown { "  -" } else { "     " };
    writeln!(out, "{heading}{title}: {}{blank_line}", plural(changes.len(), "inference"))?;
    for change in changes {
        writeln!(out, "{bullet} {}", prose.code(&change.axiom.in_notation(notation)))?;
        for source in change.reason.iter().flatten() {
            let text = prose.code(&source.axiom.in_notation(notation));
            writeln!(out, "{inner_bullet} {text}  ({})", prose.code(&source.location.to_string()))?;
        }
    }
    Ok(())
}
