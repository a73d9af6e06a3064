//! Writes conceptual graphs and their projections.

use std::io::{self, Write};

use crate::base::plural;
use crate::calculus::{Path, Verdict};
use crate::export::Format;
use crate::service::{GraphView, NamedGraph, Projection};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::dot::Drawing;

impl Answer for GraphView {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Dot => {
                let mut drawing = Drawing::default();
                draw(&self.graph, &mut drawing, "n", &self.obstruction);
                write!(out, "{drawing}")
            }
            _ => writeln!(out, "{}", self.text.in_notation(notation)),
        })
    }
}

impl Answer for Projection {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        self.answer
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Dot => write!(out, "{}", draw_projection(self)),
            _ => write_projection(self, out),
        })
    }
}

fn write_projection(projection: &Projection, out: &mut dyn Write) -> io::Result<()> {
    let Projection { general, specific, .. } = projection;
    let all = &projection.homomorphisms.images;
    let how = match projection.path {
        Path::Tree => "the general graph is a tree, so no search was needed",
        Path::Cut => "its cycles were cut at individuals, so no search was needed",
        Path::Search => "by a search among the candidate images",
    };
    writeln!(out, "{} ({how})", projection.answer.word())?;
    for (number, images) in (1..).zip(all) {
        if all.len() > 1 {
            writeln!(out, "homomorphism {number} of {}:", all.len())?;
        }
        for (node, &image) in general.nodes.iter().zip(images) {
            writeln!(out, "  {} → {}", node.description, specific.nodes[image].description)?;
        }
    }
    if projection.is_cut_short {
        writeln!(out, "The budget ran out after {}.", plural(all.len(), "homomorphism"))?;
    } else if let Some(node) = projection.stranded {
        writeln!(
            out,
            "{} has no image that has its types and its relations.",
            general.nodes[node].description
        )?;
    } else if all.is_empty() {
        writeln!(out, "No choice among the candidate images has all the relations.")?;
    }
    Ok(())
}

/// Both graphs, with the first homomorphism as dashed arrows.
fn draw_projection(projection: &Projection) -> Drawing {
    let mut drawing = Drawing::default();
    drawing.cluster("general", |drawing| {
        draw(&projection.general, drawing, "g", projection.stranded.as_slice())
    });
    drawing.cluster("specific", |drawing| draw(&projection.specific, drawing, "s", &[]));
    let style = format!("{} constraint=false", Drawing::DASHED);
    for (node, image) in projection.homomorphisms.images.first().into_iter().flatten().enumerate() {
        drawing.edge(format!("g{node}"), format!("s{image}"), "", &style);
    }
    drawing
}

/// Concepts are boxes. A binary relation is an arrow, and any other an oval with numbered edges.
fn draw(graph: &NamedGraph, drawing: &mut Drawing, prefix: &str, marked: &[usize]) {
    let id = |node: usize| format!("{prefix}{node}");
    for (index, node) in graph.nodes.iter().enumerate() {
        let border = if graph.root == Some(index) { "peripheries=2" } else { "" };
        let colour = if marked.contains(&index) { Drawing::MARKED } else { "" };
        let without_brackets = &node.description[1..node.description.len() - 1];
        drawing.node(
            id(index),
            without_brackets.trim_start_matches(": "),
            &format!("style=solid {border} {colour}"),
        );
    }
    for (index, relation) in graph.relations.iter().enumerate() {
        if let [from, to] = relation.arguments[..] {
            drawing.edge(id(from), id(to), &relation.name, "");
            continue;
        }
        let oval = format!("{prefix}r{index}");
        drawing.node(&oval, &relation.name, "shape=ellipse");
        for (position, &argument) in (1..).zip(&relation.arguments) {
            drawing.edge(&oval, id(argument), &format!("{position}"), "dir=none");
        }
    }
}
