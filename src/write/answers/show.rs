//! Writes the structures of ALE, ALN and FL0.

use std::io::{self, Write};

use crate::base::plural;
use crate::calculus::{Arrow, Verdict};
use crate::export::Format;
use crate::service::{Diagram, DiagramEdge, Phrase, Picture, Shown};
use crate::syntax::Notation;
use crate::write::answer::{Answer, unsupported, write_answer};
use crate::write::dot::Drawing;

impl Answer for Picture {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        Verdict::Yes
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match (format, &self.0) {
            (Format::Dot, Shown::Diagram(diagram)) => write!(out, "{}", draw(diagram, notation)),
            (Format::Dot, _) => Err(unsupported(format)),
            (_, Shown::Concept { concept }) => writeln!(out, "{}", concept.in_notation(notation)),
            (_, Shown::Words { words, more, are_excluding }) => {
                if words.is_empty() {
                    writeln!(
                        out,
                        "There is no {} word.",
                        if *are_excluding { "excluding" } else { "such" }
                    )?;
                }
                write_words(words, notation, out)?;
                if *more { writeln!(out, "... and longer ones") } else { Ok(()) }
            }
            (_, Shown::Diagram(diagram)) => write_diagram(diagram, notation, out),
        })
    }
}

fn write_words(words: &[Vec<Phrase>], notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    for word in words {
        let roles: Vec<&str> = word.iter().map(|role| role.in_notation(notation)).collect();
        writeln!(out, "{}", if roles.is_empty() { "ε".to_owned() } else { roles.join(" ") })?;
    }
    Ok(())
}

/// A product is a `.kb` file, with its definition first and its nodes as comments.
fn write_diagram(diagram: &Diagram, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    let Diagram { definition, earlier_definitions, nodes, edges } = diagram;
    let comment = if definition.is_some() { "# " } else { "" };
    if let Some(definition) = definition {
        for axiom in earlier_definitions.iter().chain([definition]) {
            writeln!(out, "{}", axiom.in_notation(notation))?;
        }
        let count = if earlier_definitions.is_empty() {
            "two".to_owned()
        } else {
            (earlier_definitions.len() + 2).to_string()
        };
        writeln!(
            out,
            "# The product of the {count} ε-trees: {}, {}.",
            plural(nodes.len(), "node"),
            plural(edges.len(), "edge")
        )?;
    }
    let mut outgoing = vec![Vec::new(); nodes.len()];
    for DiagramEdge(from, label, to, _) in edges {
        outgoing[*from].push(format!("{} {}", label.in_notation(notation), nodes[*to].name));
    }
    for (node, edges) in nodes.iter().zip(outgoing) {
        let label = node.label.in_notation(notation);
        let mark = if node.clash { " (clash)" } else { "" };
        let arrow = if edges.is_empty() { "" } else { "  →  " };
        writeln!(out, "{comment}{}: {label}{mark}{arrow}{}", node.name, edges.join(", "))?;
    }
    Ok(())
}

fn draw(diagram: &Diagram, notation: Notation) -> Drawing {
    let mut drawing = Drawing::default();
    for (index, node) in diagram.nodes.iter().enumerate() {
        let border = if index == 0 { "peripheries=2" } else { "" };
        let colour = if node.clash { Drawing::MARKED } else { "" };
        let label = format!("{}\n{}", node.name, node.label.in_notation(notation));
        drawing.node(index, &label, &format!("{border} {colour}"));
    }
    let is_automaton =
        diagram.edges.iter().any(|DiagramEdge(.., arrow)| matches!(arrow, Arrow::Role(_)));
    for DiagramEdge(from, label, to, arrow) in &diagram.edges {
        let label = label.in_notation(notation);
        match arrow {
            Arrow::Epsilon if is_automaton => drawing.edge(from, to, label, Drawing::DASHED),
            // In a tree, an ε-edge has no direction.
            Arrow::Epsilon => drawing.edge(
                from,
                to,
                "",
                &format!("{} dir=none constraint=false", Drawing::DASHED),
            ),
            _ => drawing.edge(from, to, label, ""),
        }
    }
    drawing
}
