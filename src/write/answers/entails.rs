//! Writes the verdicts on axioms.

use std::io::{self, Write};

use crate::base::shortened;
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Entailment, Evidence};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::tsv::Table;

impl Answer for Entailment {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Tsv => table(self, notation).write_sorted(out),
            _ => write_text(self, notation, out),
        })
    }
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Yes => "entailed",
        Verdict::No => "not-entailed",
        Verdict::Unknown => "unknown",
    }
}

fn table(entailment: &Entailment, notation: Notation) -> Table {
    let mut table = Table::default();
    for decision in &entailment.decisions {
        table.row([word(decision.answer), &decision.axiom.with_iris(notation)]);
    }
    table
}

fn write_text(entailment: &Entailment, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    for decision in &entailment.decisions {
        if entailment.is_list {
            writeln!(out, "{:<14}{}", word(decision.answer), decision.axiom.in_notation(notation))?;
            continue;
        }
        writeln!(out, "{}", decision.answer.word())?;
        if let Some(evidence) = &decision.evidence {
            write_evidence(evidence, notation, out)?;
        }
    }
    Ok(())
}

fn write_evidence(evidence: &Evidence, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    match evidence {
        Evidence::Witness { word, missing, sub, sup } => {
            let roles: Vec<&str> = word.iter().map(|role| role.in_notation(notation)).collect();
            if roles.is_empty() {
                write!(out, "At the root")?;
            } else {
                write!(out, "After the word `{}`", roles.join(" "))?;
            }
            let missing = missing.in_notation(notation);
            let sub = shortened(&sub.in_notation(notation));
            let sup = shortened(&sup.in_notation(notation));
            writeln!(out, ", `{missing}` is missing: `{sup}` has it and `{sub}` does not.")
        }
        Evidence::Homomorphism { homomorphism, more } => {
            writeln!(
                out,
                "The subsumer's nodes, and their images in the subsumee's strong normal form:"
            )?;
            for node in homomorphism {
                let margin = "  ".repeat(node.depth + 1);
                let edge = node.edge.as_ref().map_or("root", |edge| edge.in_notation(notation));
                let label = node.label.in_notation(notation);
                writeln!(out, "{margin}{edge}: {label} → {}", node.image.in_notation(notation))?;
            }
            if *more {
                writeln!(out, "  ...")?;
            }
            Ok(())
        }
    }
}
