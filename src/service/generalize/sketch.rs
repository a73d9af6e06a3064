//! Shows the part of the model behind an answer: its cycle as steps, or all of it as a drawing.

use rustc_hash::FxHashMap;

use crate::generalize::Sketch;
use crate::syntax::{Printer, RoleId};
use crate::write::Drawing;

fn node_name(sketch: &Sketch, node: usize, printer: Printer<'_>) -> String {
    let factors: Vec<String> =
        sketch.nodes[node].factors.iter().map(|&it| printer.value(it)).collect();
    if let [only] = &factors[..] { only.clone() } else { format!("({})", factors.join(", ")) }
}

/// Each step of the cycle: the index of its start, its role and the index of its end.
fn steps(sketch: &Sketch) -> impl Iterator<Item = (usize, RoleId, usize)> + '_ {
    let ends = sketch.cycle.iter().cycle().skip(1);
    sketch.cycle.iter().zip(ends).map(|(&(from, role), &(to, _))| (from, role, to))
}

/// Each step's start, role and end.
pub(super) fn cycle<'a>(
    sketch: &'a Sketch,
    printer: Printer<'a>,
) -> impl Iterator<Item = (String, String, String)> + 'a {
    steps(sketch).map(move |(from, role, to)| {
        (node_name(sketch, from, printer), printer.role(role), node_name(sketch, to, printer))
    })
}

pub(super) fn draw(sketch: &Sketch, printer: Printer<'_>) -> Drawing {
    let mut drawing = Drawing::default();
    let marked: FxHashMap<usize, _> =
        steps(sketch).map(|(from, role, to)| (from, (role, to))).collect();
    for (index, node) in sketch.nodes.iter().enumerate() {
        let (name, classes) =
            (node_name(sketch, index, printer), node.classes.iter().map(|&it| printer.concept(it)));
        let label = [name.clone()]
            .into_iter()
            .chain(classes.filter(|it| *it != name).map(|it| format!(": {it}")))
            .collect::<Vec<_>>()
            .join("\n");
        let style = if marked.contains_key(&index) {
            Drawing::MARKED
        } else if node.is_covered {
            Drawing::SHADED
        } else {
            ""
        };
        drawing.node(
            index,
            &label,
            &format!("{style}{}", if index == 0 { " peripheries=2" } else { "" }),
        );
        for &(role, end) in &node.edges {
            let name = printer
                .ontology
                .terms
                .role_name(role)
                .map(|it| &printer.ontology.terms[it])
                .filter(|it| it.starts_with("P>") || it.starts_with("P="));
            drawing.edge(
                index,
                end,
                &name.map_or_else(|| printer.role(role), str::to_owned),
                if marked.get(&index) == Some(&(role, end)) { Drawing::MARKED } else { "" },
            );
        }
    }
    if sketch.is_cut {
        drawing.node("more", "Further nodes are left out.", "shape=plaintext");
    }
    drawing
}
