//! Whether axioms follow from the ontology.

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::answer::{Answer, Basis, unsupported};
use super::reasoner::Reasoner;
use crate::base::{Error, Result};
use crate::logic::Verdict;
use crate::read::Loader;
use crate::syntax::{Axiom, Naming, Notation};
use crate::write::Format;

/// The verdicts on one or more axioms. Its own verdict is yes if all are entailed, and no if some
/// is not.
pub struct Entailment {
    basis: Basis,
    rulings: Vec<Ruling>,
    /// Whether the axioms came from a file, and so are listed with their verdicts.
    is_list: bool,
}

pub(super) struct Ruling {
    pub axiom: Axiom,
    pub verdict: Verdict,
    /// The construct in the axiom itself that leaves it unknown.
    pub flaw: Option<&'static str>,
}

impl Reasoner {
    /// Decides one axiom, given as a `.kb` line or in functional syntax.
    pub fn entails(&mut self, axiom: &str) -> Result<Entailment> {
        let axiom = self.ontology_mut().parse_axiom(axiom)?;
        let rulings = self.decide(vec![axiom])?;
        Ok(Entailment { basis: self.basis(), rulings, is_list: false })
    }

    /// Decides every logical axiom of another ontology, in one derivation.
    pub fn entails_all(&mut self, loader: &Loader, path: impl AsRef<Path>) -> Result<Entailment> {
        let axioms = loader.load_beside(self.ontology_mut(), path.as_ref())?;
        if axioms.is_empty() {
            return Err(Error::new("it has no logical axioms to check")
                .in_file(&path.as_ref().display().to_string()));
        }
        let rulings = self.decide(axioms.into_iter().map(|stated| stated.axiom).collect())?;
        Ok(Entailment { basis: self.basis(), rulings, is_list: true })
    }

    pub(super) fn decide(&mut self, axioms: Vec<Axiom>) -> Result<Vec<Ruling>> {
        let asked: Vec<_> = axioms.iter().flat_map(Axiom::concepts).collect();
        let (rulings, is_inconsistent) = self.complete(&asked, |work| {
            let questions: Vec<_> =
                axioms.iter().map(|axiom| work.completion.ask(work.ontology, axiom)).collect();
            work.derive(&[])?;
            let gaps = work.completion.gaps(work.ontology);
            // An axiom that was skipped is entailed all the same.
            let skipped: FxHashSet<&Axiom> =
                gaps.iter().map(|gap| &work.ontology.axioms[gap.axiom].axiom).collect();
            let ruling = |(axiom, question): (Axiom, &crate::logic::el::Subsumptions)| {
                let is_stated = skipped.contains(&axiom) && !matches!(axiom, Axiom::Unread(..));
                let verdict = if is_stated {
                    Verdict::Yes
                } else {
                    work.completion.answer(question, !gaps.is_empty())
                };
                Ruling {
                    axiom,
                    verdict,
                    flaw: question.flaw.filter(|_| verdict == Verdict::Unknown),
                }
            };
            Ok((
                axioms.into_iter().zip(&questions).map(ruling).collect::<Vec<_>>(),
                work.completion.is_inconsistent(),
            ))
        })?;
        let warnings = &mut self.ontology_mut().warnings;
        warnings.extend(
            is_inconsistent
                .then(|| "the ontology is inconsistent, so it entails everything".to_owned()),
        );
        let flaw = rulings.iter().find_map(|ruling| ruling.flaw);
        warnings.extend(
            flaw.map(|kind| format!("a question has {kind}, which cannot be decided in EL")),
        );
        Ok(rulings)
    }
}

impl Entailment {
    /// Each axiom, in Manchester syntax with labels, and its verdict.
    pub fn axioms(&self) -> impl Iterator<Item = (String, Verdict)> {
        self.rulings
            .iter()
            .map(|ruling| (self.basis.ontology.printer().axiom(&ruling.axiom), ruling.verdict))
    }
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Yes => "entailed",
        Verdict::No => "not-entailed",
        Verdict::Unknown => "unknown",
    }
}

impl Answer for Entailment {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        self.rulings.iter().fold(Verdict::Yes, |verdict, ruling| verdict.and(ruling.verdict))
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = self.basis.ontology.printer().with_notation(notation);
        match format {
            Format::Text if self.is_list => self.rulings.iter().try_for_each(|it| {
                writeln!(out, "{:<14}{}", word(it.verdict), printer.axiom(&it.axiom))
            }),
            Format::Text => writeln!(out, "{}", format!("{:?}", self.verdict()).to_lowercase()),
            Format::Tsv => {
                let line = |it: &Ruling| {
                    format!(
                        "{}\t{}",
                        word(it.verdict),
                        printer.with_naming(Naming::Iris).axiom(&it.axiom)
                    )
                };
                let mut lines: Vec<String> = self.rulings.iter().map(line).collect();
                lines.sort_unstable();
                lines.iter().try_for_each(|line| writeln!(out, "{line}"))
            }
            Format::Json => {
                let axioms = self
                    .rulings
                    .iter()
                    .map(|it| json!({ "axiom": printer.axiom(&it.axiom), "answer": it.verdict }));
                let is_covered = self.rulings.iter().all(|it| it.flaw.is_none());
                self.basis.write_json(json!({ "answer": self.verdict(), "logic": "el", "axioms": axioms.collect::<Value>(), "complete": is_covered }), out)
            }
            _ => unsupported(format),
        }
    }
}
