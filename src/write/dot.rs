//! Drawings for Graphviz.

use std::fmt::{Display, Write};

/// A directed graph under construction. Labels are users' text, and attributes are ours.
#[derive(Debug, Clone, Default)]
pub(super) struct Drawing {
    body: String,
    clusters: usize,
}

/// Labels are broken at the first space after this many characters.
const LINE: usize = 36;

fn quoted(label: &str) -> String {
    let mut text = String::from('"');
    let mut column = 0;
    for c in label.chars() {
        column += 1;
        match c {
            '\n' | ' ' if c == '\n' || column > LINE => {
                text.push_str("\\n");
                column = 0;
            }
            '"' | '\\' => text.extend(['\\', c]),
            '&' => text.push_str("&amp;"),
            _ if c.is_control() => text.push(' '),
            _ => text.push(c),
        }
    }
    text + "\""
}

impl Drawing {
    /// Marks what an answer rests on.
    pub const MARKED: &str = "color=\"#c0392b\" fontcolor=\"#c0392b\" penwidth=2";
    pub const SHADED: &str = "style=\"rounded,filled\" fillcolor=\"#e8eef4\"";
    pub const DASHED: &str = "style=dashed color=\"#2471a3\" fontcolor=\"#2471a3\"";

    pub fn node(&mut self, id: impl Display, label: &str, attributes: &str) {
        _ = writeln!(self.body, "  \"{id}\" [label={} {attributes}]", quoted(label));
    }

    pub fn edge(&mut self, from: impl Display, to: impl Display, label: &str, attributes: &str) {
        _ = writeln!(self.body, "  \"{from}\" -> \"{to}\" [label={} {attributes}]", quoted(label));
    }

    /// Puts what `draw` adds in a titled frame.
    pub fn cluster(&mut self, title: &str, draw: impl FnOnce(&mut Self)) {
        self.clusters += 1;
        _ = writeln!(
            self.body,
            "  subgraph cluster{} {{ label={} color=gray",
            self.clusters,
            quoted(title)
        );
        draw(self);
        self.body.push_str("  }\n");
    }
}

impl Display for Drawing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let font = "fontname=\"Helvetica\" fontsize=11";
        write!(
            f,
            "digraph {{\n  graph [{font}]\n  node [shape=box style=rounded {font}]\n  edge [{font}]\n{}}}\n",
            self.body
        )
    }
}
