//! Writes least common subsumers, most specific concepts and approximations.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::base::with_commas;
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::Axiom;
use crate::service::{Finding, Generalization, Generalizations, node_name, size_text};
use crate::syntax::{Naming, Notation, Printer, RoleId};
use crate::task::generalize::Sketch;
use crate::write::answer::{Answer, write_answer};
use crate::write::dot::Drawing;
use crate::write::ontology::{Labels, write_ontology};
use crate::write::tsv::Table;

/// How many steps of a cycle the text lists.
const SHOWN_STEPS: usize = 12;

impl Answer for Generalization {
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Json,
        Format::Tsv,
        Format::Dot,
        Format::Ofn,
        Format::Owl,
        Format::Ttl,
        Format::Owx,
        Format::Obo,
    ];

    fn verdict(&self) -> Verdict {
        self.finding.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match (format, &self.finding.sketch) {
            (Format::Tsv, _) => table(std::slice::from_ref(&self.finding), notation).write(out),
            (Format::Dot, Some(sketch)) => {
                let printer = self.completeness.ontology.printer().with_notation(notation);
                write!(out, "{}", draw(sketch, printer))
            }
            (Format::Dot, None) => {
                Err(io::Error::other("there is no canonical model to draw, since only EL has one"))
            }
            (Format::Text, _) => write_one(&self.finding, notation, out),
            _ => write_definition(self, format, out),
        })
    }
}

impl Answer for Generalizations {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Tsv];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Tsv => table(&self.findings, notation).write(out),
            _ => write_many(self, notation, out),
        })
    }
}

/// The ontology has no axiom if there is no concept.
fn write_definition(
    answer: &Generalization,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let whole =
        answer.finding.concept.iter().map(|it| Axiom::equivalent_classes(&answer.class, it));
    let axioms = answer.finding.definitions.clone().unwrap_or_else(|| whole.collect());
    let ontology = axioms.first().map_or(&answer.completeness.ontology, |it| &it.ontology);
    let stored: Vec<_> = axioms.iter().map(|it| it.stored.clone()).collect();
    write_ontology(ontology, &stored, Labels::Omitted, format, out)
}

/// A finding on one line.
fn summary(finding: &Finding, notation: Notation) -> String {
    if let Some(concept) = &finding.concept {
        return concept.in_notation(notation);
    } else if let Some(size) = finding.size {
        return format!("exists, but is too large to print: size {}", size_text(size));
    } else if let Some(error) = &finding.refusal {
        return format!("unknown: {}", error.message());
    }
    match (finding.answer, finding.depth) {
        (Verdict::Yes, Some(depth)) => format!("exists, at role depth {depth}"),
        (Verdict::Yes, None) => "exists".to_owned(),
        (Verdict::No, _) => "does not exist".to_owned(),
        (Verdict::Unknown, _) => "unknown".to_owned(),
    }
}

fn write_one(finding: &Finding, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    if let Some(definitions) = &finding.definitions {
        return definitions
            .iter()
            .try_for_each(|axiom| writeln!(out, "{}", axiom.in_notation(notation)));
    }
    let Some(cycle) = finding.cycle.as_ref().filter(|_| finding.answer != Verdict::Yes) else {
        return writeln!(out, "{}", summary(finding, notation));
    };
    let is_sure = finding.answer == Verdict::No;
    let verdict =
        if is_sure { "No such concept exists" } else { "Unknown whether such a concept exists" };
    writeln!(
        out,
        "{verdict}: greater depths keep giving more specific ones, along this uncovered cycle."
    )?;
    for step in cycle.iter().take(SHOWN_STEPS) {
        let [from, role, to] =
            [&step.from, &step.role, &step.to].map(|it| it.in_notation(notation));
        writeln!(out, "  {from} ─{role}→ {to}")?;
    }
    if cycle.len() > SHOWN_STEPS {
        writeln!(out, "  and {} more steps", with_commas(cycle.len() - SHOWN_STEPS))?;
    }
    if !is_sure {
        writeln!(out, "Nominals, Self or skipped axioms might cover it.")?;
    }
    Ok(())
}

/// With definitions, the text is one `.kb` file, in which each question has names of its own.
fn write_many(all: &Generalizations, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    let comment = if all.is_shared { "# " } else { "" };
    for finding in &all.findings {
        let question = inputs(finding, notation, Naming::Labels).join(", ");
        if finding.numbered_definitions.is_empty() {
            writeln!(out, "{comment}{question}: {}", summary(finding, notation))?;
            continue;
        }
        writeln!(out, "{comment}{question}")?;
        for axiom in &finding.numbered_definitions {
            writeln!(out, "{}", axiom.in_notation(notation))?;
        }
    }
    Ok(())
}

fn inputs(finding: &Finding, notation: Notation, naming: Naming) -> Vec<String> {
    finding.inputs.iter().map(|input| input.as_value(notation, naming)).collect()
}

fn table(findings: &[Finding], notation: Notation) -> Table {
    let mut table = Table::default();
    for finding in findings {
        let mut row = vec![
            finding.answer.word().to_owned(),
            finding.depth.map_or(String::new(), |depth| depth.to_string()),
            finding.concept.as_ref().map_or(String::new(), |concept| concept.with_iris(notation)),
        ];
        row.extend(inputs(finding, notation, Naming::Iris));
        table.row(row);
    }
    table
}

/// The cycle is marked, the covered nodes are shaded, and the root has a double border.
fn draw(sketch: &Sketch, printer: Printer<'_>) -> Drawing {
    let mut drawing = Drawing::default();
    let cycle: FxHashMap<usize, _> =
        sketch.cycle_steps().map(|(from, role, to)| (from, (role, to))).collect();
    for (index, node) in sketch.nodes.iter().enumerate() {
        let name = node_name(sketch, index, printer);
        let mut label = name.clone();
        for class in
            node.classes.iter().map(|&class| printer.concept(class)).filter(|class| *class != name)
        {
            label += &format!("\n: {class}");
        }
        let colour = match cycle.get(&index) {
            Some(_) => Drawing::MARKED,
            None if node.is_covered => Drawing::SHADED,
            None => "",
        };
        let border = if index == 0 { " peripheries=2" } else { "" };
        drawing.node(index, &label, &format!("{colour}{border}"));
        for &(role, end) in &node.edges {
            let style = if cycle.get(&index) == Some(&(role, end)) { Drawing::MARKED } else { "" };
            drawing.edge(index, end, &edge_label(role, printer), style);
        }
    }
    if sketch.is_cut {
        drawing.node("more", "Further nodes are left out.", "shape=plaintext");
    }
    drawing
}

/// An edge to another world has a probability for its name, which needs no quotes.
fn edge_label(role: RoleId, printer: Printer<'_>) -> String {
    let terms = &printer.ontology.terms;
    match terms.role_name(role).map(|name| &terms[name]) {
        Some(name) if name.starts_with("P>") || name.starts_with("P=") => name.to_owned(),
        _ => printer.role(role),
    }
}
