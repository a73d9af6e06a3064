//! The answers of lcs, msc and approximation.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Generalizing;
use super::shared::Definer;
use super::sketch::{cycle, draw};
use crate::base::{Error, Result, grouped};
use crate::generalize::Sketch;
use crate::logic::{Logic, Verdict};
use crate::service::answer::{Answer, Basis, unsupported};
use crate::syntax::{ConceptId, MAX_NESTING, Measure, Naming, Notation, Ontology, Printer};
use crate::write::Format;

/// The most names and constructors that are printed as one expression.
const MAX_PRINTED: u128 = 100_000;

/// A least common subsumer, a most specific concept or an approximation, or the reason why there
/// is none. Its verdict says whether it exists.
pub struct Generalization(Generalizations);

/// The answers to many such questions. The verdict is yes if all the concepts exist, and unknown
/// if none is known not to exist but some question is undecided or was over the budget.
pub struct Generalizations {
    pub(super) basis: Basis,
    pub(super) findings: Vec<Finding>,
    pub(super) options: Generalizing,
    pub(super) logic: Logic,
}

pub(super) struct Finding {
    pub inputs: Vec<ConceptId>,
    pub outcome: Outcome,
    pub nearest: Vec<ConceptId>,
    pub is_exact: Option<bool>,
    pub is_irredundant: bool,
    /// The size of the least concept, if it was cut down.
    pub abridged_from: Option<u128>,
    pub sketch: Option<Sketch>,
}

pub(super) enum Outcome {
    Concept(ConceptId),
    /// It exists, within this role depth if that is known, and was not built.
    Exists(Option<u32>),
    /// There is an uncovered cycle. Unless `is_sure`, a concept might exist all the same.
    Cycle {
        is_sure: bool,
    },
    Refused(Error),
}

impl Outcome {
    pub fn concept(&self) -> Option<ConceptId> {
        if let Self::Concept(concept) = self { Some(*concept) } else { None }
    }

    fn verdict(&self) -> Verdict {
        match self {
            Self::Concept(_) | Self::Exists(_) => Verdict::Yes,
            Self::Cycle { is_sure: true } => Verdict::No,
            Self::Cycle { is_sure: false } | Self::Refused(_) => Verdict::Unknown,
        }
    }
}

impl Finding {
    /// For the logics where the concept always exists: the concept if it was wanted, with whether
    /// it is irredundant.
    pub fn built(inputs: Vec<ConceptId>, result: Result<Option<(ConceptId, bool)>>) -> Self {
        let is_irredundant = !matches!(result, Ok(Some((_, false))));
        let outcome = result.map_or_else(Outcome::Refused, |built| {
            built.map_or(Outcome::Exists(None), |(concept, _)| Outcome::Concept(concept))
        });
        Self { is_exact: Some(true), is_irredundant, ..Self::new(inputs, outcome) }
    }

    pub fn new(inputs: Vec<ConceptId>, outcome: Outcome) -> Self {
        Self {
            inputs,
            outcome,
            nearest: Vec::new(),
            is_exact: None,
            is_irredundant: true,
            abridged_from: None,
            sketch: None,
        }
    }
}

/// Whether a concept is small enough to print as one expression, and shallow enough to read back.
fn is_printable(Measure { size, nesting, .. }: Measure) -> bool {
    size <= MAX_PRINTED && (nesting as usize) < MAX_NESTING
}

/// Refuses a concept that is not printable.
pub(in crate::service) fn check_printable(ontology: &Ontology, concept: ConceptId) -> Result<()> {
    let measure = ontology.terms.measure(concept);
    if is_printable(measure) {
        return Ok(());
    }
    let (size, depth) = (size_text(measure.size), grouped(measure.role_depth));
    Err(Error::new(format!(
        "the concept is too large to print as one expression: its size is {size}, at role depth {depth}"
    )))
}

pub(super) fn size_text(size: u128) -> String {
    if size == u128::MAX { "more than 10^38".to_owned() } else { grouped(size) }
}

impl Generalizations {
    pub(super) fn into_single(self) -> Result<Generalization> {
        match &self.findings[0].outcome {
            Outcome::Refused(error) => Err(error.clone()),
            &Outcome::Concept(concept) if !self.options.shared => {
                let hint = "--shared names its repeated parts, --exists only decides, and --depth or --size bounds it";
                check_printable(&self.basis.ontology, concept)
                    .map(|()| Generalization(self))
                    .map_err(|error| error.hint(hint))
            }
            _ => Ok(Generalization(self)),
        }
    }

    /// Each question's verdict and concept, in Manchester syntax, if that was built and is not too large.
    pub fn results(&self) -> impl Iterator<Item = (Verdict, Option<String>)> {
        self.findings
            .iter()
            .map(|it| (it.outcome.verdict(), self.text(it, self.basis.ontology.printer())))
    }

    fn text(&self, finding: &Finding, printer: Printer<'_>) -> Option<String> {
        finding
            .outcome
            .concept()
            .filter(|&it| is_printable(self.basis.ontology.terms.measure(it)))
            .map(|it| printer.concept(it))
    }

    fn depth(&self, finding: &Finding) -> Option<u32> {
        match finding.outcome {
            Outcome::Concept(concept) => {
                Some(self.basis.ontology.terms.measure(concept).role_depth)
            }
            Outcome::Exists(depth) => depth,
            Outcome::Cycle { .. } | Outcome::Refused(_) => None,
        }
    }

    fn json(&self, finding: &Finding, printer: Printer<'_>, definer: &mut Definer<'_>) -> Value {
        let concept = finding.outcome.concept();
        let number = |size: u128| u64::try_from(size).map_or(json!(size as f64), Value::from);
        let step = |(from, role, to)| json!({ "from": from, "role": role, "to": to });
        json!({
            "answer": finding.outcome.verdict(),
            "inputs": finding.inputs.iter().map(|&it| printer.value(it)).collect::<Value>(),
            "concept": self.text(finding, printer),
            "definitions": concept.filter(|_| self.options.shared).map(|it| definer.definitions(it, "")),
            "depth": self.depth(finding),
            "size": concept.map(|it| number(self.basis.ontology.terms.measure(it).size)),
            "abridged_from": finding.abridged_from.map(number),
            "exact": finding.is_exact.filter(|_| finding.outcome.verdict() == Verdict::Yes),
            "nearest_superclasses": self.basis.entities(finding.nearest.iter().copied()),
            "cycle": finding.sketch.as_ref().filter(|it| !it.cycle.is_empty()).map(|it| cycle(it, printer).map(step).collect::<Value>()),
            "refusal": if let Outcome::Refused(error) = &finding.outcome { Some(error.message()) } else { None },
        })
    }

    /// An outcome on one line.
    fn summary(&self, finding: &Finding, printer: Printer<'_>) -> String {
        match &finding.outcome {
            &Outcome::Concept(concept) => self.text(finding, printer).unwrap_or_else(|| {
                format!(
                    "exists, but is too large to print: size {}",
                    size_text(self.basis.ontology.terms.measure(concept).size)
                )
            }),
            Outcome::Exists(Some(depth)) => format!("exists, at role depth {depth}"),
            Outcome::Exists(None) => "exists".to_owned(),
            Outcome::Cycle { is_sure: true } => "does not exist".to_owned(),
            Outcome::Cycle { is_sure: false } => "unknown".to_owned(),
            Outcome::Refused(error) => format!("unknown: {}", error.message()),
        }
    }
}

impl Generalization {
    /// The concept in Manchester syntax, if it exists, was built, and is not too large to print.
    pub fn concept(&self) -> Option<String> {
        self.0.results().next()?.1
    }

    fn write_text(&self, printer: Printer<'_>, out: &mut dyn Write) -> io::Result<()> {
        const SHOWN: usize = 12;
        let (all, finding) = (&self.0, &self.0.findings[0]);
        match (&finding.outcome, &finding.sketch) {
            (&Outcome::Concept(it), _) if all.options.shared => Definer::new(printer)
                .definitions(it, "")
                .iter()
                .try_for_each(|line| writeln!(out, "{line}")),
            (Outcome::Cycle { is_sure }, Some(sketch)) => {
                let verdict = if *is_sure {
                    "No such concept exists"
                } else {
                    "Unknown whether such a concept exists"
                };
                writeln!(
                    out,
                    "{verdict}: each greater depth gives a more specific one, along this uncovered cycle."
                )?;
                cycle(sketch, printer)
                    .take(SHOWN)
                    .try_for_each(|(from, role, to)| writeln!(out, "  {from} ─{role}→ {to}"))?;
                if sketch.cycle.len() > SHOWN {
                    writeln!(out, "  and {} more steps", grouped(sketch.cycle.len() - SHOWN))?;
                }
                if !is_sure {
                    writeln!(out, "Nominals, Self or skipped axioms might cover it.")?;
                }
                writeln!(out, "--depth K gives the best concept of role depth K.")
            }
            _ => writeln!(out, "{}", all.summary(finding, printer)),
        }
    }
}

impl Answer for Generalization {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv, Format::Dot];

    fn verdict(&self) -> Verdict {
        self.0.verdict()
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let (all, printer) = (&self.0, self.0.basis.ontology.printer().with_notation(notation));
        let finding = &all.findings[0];
        match format {
            Format::Text => self.write_text(printer, out),
            Format::Json => {
                let mut fields = all.json(finding, printer, &mut Definer::new(printer));
                fields["logic"] = json!(all.logic);
                all.basis.write_json(fields, out)
            }
            Format::Dot => match &finding.sketch {
                Some(sketch) => write!(out, "{}", draw(sketch, printer)),
                None => Err(io::Error::other(
                    "there is no canonical model to draw; `subsumer show` draws the structures of ALE and ALN",
                )),
            },
            _ => all.write(format, notation, out),
        }
    }
}

impl Answer for Generalizations {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv];

    fn verdict(&self) -> Verdict {
        self.findings.iter().fold(Verdict::Yes, |verdict, it| verdict.and(it.outcome.verdict()))
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = self.basis.ontology.printer().with_notation(notation);
        let mut definer = Definer::new(printer);
        let inputs = |it: &Finding, printer: Printer<'_>| {
            it.inputs.iter().map(|&it| printer.value(it)).collect::<Vec<_>>()
        };
        match format {
            // One `.kb` file, in which each question has names of its own.
            Format::Text if self.options.shared => {
                (1..).zip(&self.findings).try_for_each(|(number, it)| {
                    let question = inputs(it, printer).join(", ");
                    match it.outcome.concept() {
                        Some(concept) => {
                            let lines = definer.definitions(concept, &format!("_{number}"));
                            writeln!(out, "# {question}\n{}", lines.join("\n"))
                        }
                        None => writeln!(out, "# {question}: {}", self.summary(it, printer)),
                    }
                })
            }
            Format::Text => self.findings.iter().try_for_each(|it| {
                writeln!(out, "{}: {}", inputs(it, printer).join(", "), self.summary(it, printer))
            }),
            Format::Tsv => self.findings.iter().try_for_each(|it| {
                let (printer, answer) =
                    (printer.with_naming(Naming::Iris), it.outcome.verdict().word());
                let depth = self.depth(it).map_or(String::new(), |it| it.to_string());
                writeln!(
                    out,
                    "{answer}\t{depth}\t{}\t{}",
                    self.text(it, printer).unwrap_or_default(),
                    inputs(it, printer).join("\t")
                )
            }),
            Format::Json => {
                let results: Value =
                    self.findings.iter().map(|it| self.json(it, printer, &mut definer)).collect();
                self.basis.write_json(
                    json!({ "answer": self.verdict(), "logic": self.logic, "results": results }),
                    out,
                )
            }
            _ => unsupported(format),
        }
    }
}
