//! Writes what checks have found.

use std::io::{self, Write};

use super::solutions::write_table;
use crate::base::plural;
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Check, Verification};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::tsv::Table;

impl Answer for Verification {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv];

    fn verdict(&self) -> Verdict {
        if self.checks.iter().any(|check| !check.violations.is_empty()) {
            Verdict::No
        } else if self.completeness.complete {
            Verdict::Yes
        } else {
            Verdict::Unknown
        }
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| {
            let mut table = Table::default();
            for Check { name, columns, violations } in &self.checks {
                if format == Format::Tsv {
                    violations.iter().for_each(|row| table.row([name].into_iter().chain(row)));
                } else if violations.is_empty() {
                    writeln!(out, "pass  {name}")?;
                } else {
                    writeln!(out, "FAIL  {name}: {}", plural(violations.len(), "violation"))?;
                    write_table(&self.completeness.ontology, "      ", columns, violations, out)?;
                }
            }
            table.write(out)
        })
    }
}
