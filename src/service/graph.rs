//! Conceptual graphs: reading them, transforming them and translating them.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::answer::{Answer, unsupported};
use super::reasoner::Reasoner;
use crate::base::{Input, Result};
use crate::logic::Verdict;
use crate::logic::graphs::{Obstruction, Support, cut, from_concept, to_concept};
use crate::syntax::{ConceptId, Graph, Notation, Ontology};
use crate::write::{Drawing, Format, GraphPrinter, write_json};

/// A simple conceptual graph. It uses the names of the reasoner that made it, and is for that
/// reasoner only.
#[derive(Debug, Clone)]
pub struct ConceptualGraph(pub(super) Graph);

/// What a graph can be turned into.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphForm {
    /// The graph itself.
    Unchanged,
    /// One node for each individual.
    Normal,
    /// With all the types and relations that the support puts above its own.
    Expanded,
    /// Without the types and relations that its others imply.
    Reduced,
    /// With its cycles cut at individuals.
    Cut,
    /// The ELIRO1 concept of its root, or of its first node.
    Concept,
    /// Its first-order formula.
    Formula,
}

/// A graph, a formula or a concept. Its verdict is no if no concept expresses the graph.
pub struct GraphView {
    ontology: Arc<Ontology>,
    graph: Graph,
    content: Content,
}

enum Content {
    Graph,
    Formula,
    Concept(ConceptId),
    Obstructed(Obstruction),
}

impl Reasoner {
    /// Reads a CGIF file. `root` is a coreference label or an individual; without it, a comment
    /// `/* root: ?x */` gives the root.
    pub fn read_graph(
        &mut self,
        path: impl AsRef<Path>,
        root: Option<&str>,
    ) -> Result<ConceptualGraph> {
        self.ontology_mut().read_graph(Input::open(path.as_ref())?, root).map(ConceptualGraph)
    }

    /// Reads CGIF from memory.
    pub fn parse_graph(&mut self, cgif: &str, root: Option<&str>) -> Result<ConceptualGraph> {
        self.ontology_mut()
            .read_graph(Input::from_text("the graph", cgif)?, root)
            .map(ConceptualGraph)
    }

    /// The rooted tree of an ELIRO1 concept.
    pub fn graph_of(&mut self, concept: &str) -> Result<ConceptualGraph> {
        let (budget, concept) = (self.budget, self.ontology_mut().parse_concept(concept)?);
        from_concept(self.ontology_mut(), concept, budget).map(ConceptualGraph)
    }

    /// Transforms or translates a graph.
    pub fn view(
        &mut self,
        ConceptualGraph(graph): &ConceptualGraph,
        form: GraphForm,
    ) -> Result<GraphView> {
        let (graph, content) = match form {
            GraphForm::Unchanged => (graph.clone(), Content::Graph),
            GraphForm::Normal => (graph.normal_form(), Content::Graph),
            GraphForm::Expanded => (self.support(&[graph])?.expand(graph), Content::Graph),
            GraphForm::Reduced => (self.support(&[graph])?.reduce(graph), Content::Graph),
            GraphForm::Cut => (cut(&graph.normal_form()), Content::Graph),
            GraphForm::Formula => (graph.clone(), Content::Formula),
            GraphForm::Concept => match to_concept(&mut self.ontology_mut().terms, graph) {
                Ok(concept) => super::generalize::check_printable(&self.ontology, concept)
                    .map(|()| (graph.clone(), Content::Concept(concept)))?,
                Err((obstruction, graph)) => (graph, Content::Obstructed(obstruction)),
            },
        };
        Ok(GraphView { ontology: self.ontology.clone(), graph, content })
    }

    pub(super) fn support(&mut self, graphs: &[&Graph]) -> Result<Support> {
        self.complete(&[], |work| Support::new(work.ontology, work.runner, work.completion, graphs))
    }
}

pub(super) fn graph_json(printer: &GraphPrinter<'_>, graph: &Graph) -> Value {
    let node = |node| json!({ "name": printer.reference(node), "types": printer.types(node), "individuals": printer.individuals(node) });
    let relations = graph
        .relations
        .iter()
        .map(|(role, arguments)| json!({ "type": printer.role(*role), "arguments": arguments }));
    json!({ "nodes": (0..graph.nodes.len()).map(node).collect::<Value>(), "relations": relations.collect::<Value>(), "root": graph.root })
}

impl GraphView {
    fn text(&self, printer: &GraphPrinter<'_>, notation: Notation) -> String {
        let reason = match &self.content {
            Content::Graph => return printer.cgif(),
            Content::Formula => return printer.formula(),
            Content::Concept(concept) => {
                return self.ontology.printer().with_notation(notation).concept(*concept);
            }
            Content::Obstructed(Obstruction::Cycle(nodes)) => {
                format!(
                    "this cycle passes through no individual: {}",
                    nodes
                        .iter()
                        .chain(&nodes[..1])
                        .map(|&it| printer.reference(it))
                        .collect::<Vec<_>>()
                        .join(" ─ ")
                )
            }
            Content::Obstructed(Obstruction::Unreachable(node)) => {
                format!("{} is not connected to the root", printer.node(*node))
            }
            Content::Obstructed(Obstruction::Arity(relation)) => format!(
                "the relation {} does not have two arguments",
                printer.role(self.graph.relations[*relation].0)
            ),
        };
        format!("No ELIRO1 concept expresses the graph: {reason}")
    }
}

impl Answer for GraphView {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(!matches!(self.content, Content::Obstructed(_)))
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = GraphPrinter::new(self.ontology.printer(), &self.graph);
        let marked = match &self.content {
            Content::Obstructed(Obstruction::Cycle(nodes)) => &nodes[..],
            Content::Obstructed(Obstruction::Unreachable(node)) => std::slice::from_ref(node),
            _ => &[],
        };
        match format {
            Format::Text => writeln!(out, "{}", self.text(&printer, notation)),
            Format::Json => {
                let fields = json!({ "answer": self.verdict(), "text": self.text(&printer, notation), "graph": graph_json(&printer, &self.graph), "obstruction": marked });
                write_json(&fields, out)
            }
            Format::Dot => {
                let mut drawing = Drawing::default();
                printer.draw(&mut drawing, "n", marked);
                write!(out, "{drawing}")
            }
            _ => unsupported(format),
        }
    }
}
