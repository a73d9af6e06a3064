//! Whether axioms follow from the ontology.

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::answer::{Answer, Basis, unsupported};
use super::reasoner::Reasoner;
use crate::base::Result;
use crate::logic::el::Subsumptions;
use crate::logic::{Evidence, Logic, Method, Route, Verdict};
use crate::read::Loader;
use crate::syntax::{Axiom, BOTTOM, ConceptId, Naming, Notation, Printer};
use crate::write::Format;

/// The verdicts on one or more axioms. Its own verdict is yes if all are entailed, and no if some
/// is not.
pub struct Entailment {
    basis: Basis,
    rulings: Vec<Ruling>,
    /// Whether the axioms came from a file, and so are listed with their verdicts.
    is_list: bool,
    logic: Logic,
    method: Option<Method>,
}

pub(super) struct Ruling {
    pub axiom: Axiom,
    pub verdict: Verdict,
    /// The construct in the axiom itself that the logic cannot use in full.
    pub flaw: Option<&'static str>,
    /// A subsumption that the axiom comes to, and why that holds or fails.
    pub evidence: Option<((ConceptId, ConceptId), Evidence)>,
}

impl Reasoner {
    /// Decides one axiom, given as a `.kb` line or in functional syntax.
    pub fn entails(&mut self, axiom: &str) -> Result<Entailment> {
        let axiom = self.ontology_mut().parse_axiom(axiom)?;
        self.decide(vec![axiom], false)
    }

    /// Decides every logical axiom of another ontology, in one derivation.
    pub fn entails_all(&mut self, loader: &Loader, path: impl AsRef<Path>) -> Result<Entailment> {
        let axioms = loader.load_beside(self.ontology_mut(), path.as_ref())?;
        self.decide(axioms.into_iter().map(|stated| stated.axiom).collect(), true)
    }

    fn decide(&mut self, axioms: Vec<Axiom>, is_list: bool) -> Result<Entailment> {
        let questions: Vec<Subsumptions> = axioms
            .iter()
            .map(|axiom| Subsumptions::new(&mut self.ontology_mut().terms, axiom))
            .collect();
        let asked: Vec<ConceptId> = questions
            .iter()
            .flat_map(|it| &it.pairs)
            .flat_map(|&(sub, sup)| [sub, sup])
            .filter(|&it| it != BOTTOM)
            .collect();
        let route = if questions.iter().all(|it| it.flaw.is_none()) {
            self.route(&asked)?
        } else {
            Route::Completion(None)
        };
        let ruling = |axiom, verdict, evidence| Ruling { axiom, verdict, flaw: None, evidence };
        let (logic, rulings) = match route {
            Route::Completion(reason) => {
                let rulings = self.decide_in_el(axioms)?;
                self.refuse_if_uncovered(reason, rulings.iter().any(|it| it.flaw.is_some()))?;
                let flaw = rulings
                    .iter()
                    .filter(|it| it.verdict == Verdict::Unknown)
                    .find_map(|it| it.flaw);
                self.ontology_mut().warnings.extend(
                    flaw.map(|kind| {
                        format!("a question has {kind}, which cannot be decided in EL")
                    }),
                );
                (self.completion_logic(), rulings)
            }
            Route::Eliro => {
                let mut holds = |it: &Subsumptions| {
                    it.pairs.iter().try_fold(true, |holds, &(sub, sup)| {
                        Ok(holds && self.is_below_in_eliro(sub, sup)?)
                    })
                };
                let rule = |(axiom, question)| {
                    holds(question).map(|holds| ruling(axiom, Verdict::from_bool(holds), None))
                };
                (Logic::Eliro, axioms.into_iter().zip(&questions).map(rule).collect::<Result<_>>()?)
            }
            Route::Terminology(logic, terminology) => {
                let (mut described, mut refusal) =
                    (self.described(logic, terminology, "the question", "")?, None);
                let rule = |(axiom, Subsumptions { pairs, .. }): (Axiom, &Subsumptions)| {
                    described.budget().spent = 0;
                    match described.decide(pairs) {
                        Ok((holds, evidence)) => Ok(ruling(
                            axiom,
                            Verdict::from_bool(holds),
                            evidence.map(|(index, it)| (pairs[index], it)),
                        )),
                        Err(error) if described.budget().is_spent() => {
                            refusal = Some(format!("{}; --budget raises it", error.message()));
                            Ok(ruling(axiom, Verdict::Unknown, None))
                        }
                        Err(error) => Err(error),
                    }
                };
                let rulings =
                    axioms.into_iter().zip(&questions).map(rule).collect::<Result<_>>()?;
                self.ontology_mut().warnings.extend(refusal);
                (logic, rulings)
            }
        };
        let mut rulings: Vec<Ruling> = rulings;
        for ruling in
            rulings.iter_mut().filter(|it| it.verdict == Verdict::No && !self.gaps.is_empty())
        {
            (ruling.verdict, ruling.evidence) = (Verdict::Unknown, None);
        }
        Ok(Entailment {
            basis: self.basis(),
            rulings,
            is_list,
            logic,
            method: matches!(logic, Logic::Fl0 | Logic::Aln).then_some(self.method),
        })
    }

    pub(super) fn decide_in_el(&mut self, axioms: Vec<Axiom>) -> Result<Vec<Ruling>> {
        let asked: Vec<_> = axioms.iter().flat_map(Axiom::concepts).collect();
        let (rulings, is_inconsistent) = self.complete(&asked, |work| {
            let questions: Vec<_> =
                axioms.iter().map(|axiom| work.completion.ask(work.ontology, axiom)).collect();
            work.derive(&[])?;
            work.runner.exhibit(work.completion.file(), &work.completion.db);
            let gaps = work.completion.gaps(work.ontology);
            // An axiom that was skipped is entailed all the same.
            let skipped: FxHashSet<Axiom> =
                gaps.iter().map(|gap| work.ontology.axioms[gap.axiom].axiom.sorted()).collect();
            let ruling = |(axiom, question): (Axiom, &Subsumptions)| {
                let is_stated =
                    skipped.contains(&axiom.sorted()) && !matches!(axiom, Axiom::Unread(..));
                let verdict = if is_stated {
                    Verdict::Yes
                } else {
                    work.completion.answer(question, !gaps.is_empty())
                };
                Ruling { axiom, verdict, flaw: question.flaw, evidence: None }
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

fn write_evidence(
    (sub, sup): (ConceptId, ConceptId),
    evidence: &Evidence,
    printer: Printer<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match evidence {
        Evidence::Witness { word, missing } => {
            let word: Vec<String> = word.iter().map(|&role| printer.role(role)).collect();
            let place = if word.is_empty() {
                "At the root".to_owned()
            } else {
                format!("After the word `{}`", word.join(" "))
            };
            let [sub, sup] = [sub, sup].map(|it| crate::base::shortened(&printer.concept(it)));
            writeln!(
                out,
                "{place}, `{}` is missing: `{sup}` has it and `{sub}` does not.",
                printer.concept(*missing)
            )
        }
        Evidence::Homomorphism(nodes, is_cut) => {
            writeln!(
                out,
                "The subsumer's nodes, and their images in the subsumee's strong normal form:"
            )?;
            for node in nodes {
                let edge = node
                    .edge
                    .map_or("root".to_owned(), |arrow| super::show::arrow_text(arrow, printer));
                writeln!(
                    out,
                    "  {}{edge}: {} → {}",
                    "  ".repeat(node.depth),
                    printer.concept(node.label),
                    printer.concept(node.image)
                )?;
            }
            is_cut.then(|| writeln!(out, "  ...")).unwrap_or(Ok(()))
        }
    }
}

fn evidence_json(evidence: &Evidence, printer: Printer<'_>) -> Value {
    match evidence {
        Evidence::Witness { word, missing } => {
            json!({ "word": word.iter().map(|&role| printer.role(role)).collect::<Value>(), "missing": printer.concept(*missing) })
        }
        Evidence::Homomorphism(nodes, is_cut) => {
            let node = |it: &crate::logic::Mapped| {
                let edge = it.edge.map(|arrow| super::show::arrow_text(arrow, printer));
                json!({ "depth": it.depth, "edge": edge, "label": printer.concept(it.label), "image": printer.concept(it.image) })
            };
            json!({ "homomorphism": nodes.iter().map(node).collect::<Value>(), "more": is_cut })
        }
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
            Format::Text => {
                writeln!(out, "{}", self.verdict().word())?;
                self.rulings[0]
                    .evidence
                    .iter()
                    .try_for_each(|(pair, evidence)| write_evidence(*pair, evidence, printer, out))
            }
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
                    .map(|it| json!({ "axiom": printer.axiom(&it.axiom), "answer": it.verdict, "evidence": it.evidence.as_ref().map(|it| evidence_json(&it.1, printer)) }));
                let is_covered = self.rulings.iter().all(|it| it.verdict != Verdict::Unknown);
                self.basis.write_json(json!({ "answer": self.verdict(), "logic": self.logic, "method": self.method, "axioms": axioms.collect::<Value>(), "complete": is_covered }), out)
            }
            _ => unsupported(format),
        }
    }
}
