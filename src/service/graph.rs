//! Conceptual graphs: reading them, transforming them and translating them.

use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::finding::check_printable;
use super::phrase::Phrase;
use super::reasoner::Reasoner;
use super::terms::{Purpose, Transfer};
use crate::base::{ErrorKind, Input, Result};
use crate::calculus::{Obstruction, Verdict, cut, from_concept, to_concept};
use crate::route::Consulted;
use crate::syntax::{Graph, GraphPrinter, Ontology};

/// A simple conceptual graph. Its names mean what they meant to the reasoner that read it, and any
/// reasoner can be asked about it.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let mut reasoner = Reasoner::new(Loader::new().parse("a.kb", "Cat SubClassOf Pet")?);
/// let general = reasoner.parse_graph("[Pet: *x]", None)?;
/// let specific = reasoner.parse_graph("[Cat: Tom]", None)?;
/// let images = reasoner.project(&general, &specific, false)?.homomorphisms();
/// assert_eq!(images, [[("?x".to_owned(), "Tom".to_owned())]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ConceptualGraph {
    ontology: Arc<Ontology>,
    pub(super) graph: Graph,
}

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
#[derive(Debug, Clone, Serialize)]
pub struct GraphView {
    pub(crate) answer: Verdict,
    /// The CGIF, the formula, the concept, or the reason why there is no concept.
    pub(crate) text: Phrase,
    pub(crate) graph: NamedGraph,
    /// The nodes that keep the graph from being a concept.
    pub(crate) obstruction: Vec<usize>,
}

/// A graph with its names spelled out.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct NamedGraph {
    pub nodes: Vec<NamedNode>,
    pub relations: Vec<NamedRelation>,
    pub root: Option<usize>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct NamedNode {
    /// `?label`, or its individual.
    pub name: String,
    pub types: Vec<String>,
    pub individuals: Vec<String>,
    /// The node for people, as in `[Person, Student: ?x]`.
    #[serde(skip)]
    pub description: String,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct NamedRelation {
    #[serde(rename = "type")]
    pub name: String,
    pub arguments: Vec<usize>,
}

impl NamedGraph {
    pub(crate) fn new(ontology: &Ontology, graph: &Graph) -> Self {
        let printer = GraphPrinter::new(ontology.printer(), graph);
        let nodes = (0..graph.nodes.len()).map(|node| NamedNode {
            name: printer.reference(node),
            types: printer.types(node),
            individuals: printer.individuals(node),
            description: printer.node(node),
        });
        let relations = graph.relations.iter().map(|(role, arguments)| NamedRelation {
            name: printer.role(*role),
            arguments: arguments.clone(),
        });
        Self { nodes: nodes.collect(), relations: relations.collect(), root: graph.root }
    }
}

impl ConceptualGraph {
    /// The graph in the terms of a question's overlay.
    pub(super) fn copy_to(&self, ontology: &mut Ontology) -> Result<Graph> {
        let mut transfer = Transfer::new(&self.ontology, ontology, Purpose::Graph);
        let mut graph = self.graph.clone();
        for node in &mut graph.nodes {
            for concept in node.types.iter_mut().chain(&mut node.individuals) {
                *concept = transfer.concept(*concept)?;
            }
        }
        for (role, _) in &mut graph.relations {
            *role = transfer.role(*role)?;
        }
        Ok(graph)
    }
}

impl Reasoner {
    /// Reads a CGIF file. `root` is a coreference label or an individual; without it, a comment
    /// `/* root: ?x */` gives the root.
    pub fn read_graph(
        &mut self,
        path: impl AsRef<Path>,
        root: Option<&str>,
    ) -> Result<ConceptualGraph> {
        self.make_graph(|ontology| ontology.read_graph(Input::open(path.as_ref())?, root))
    }

    /// Reads CGIF from memory.
    pub fn parse_graph(&mut self, cgif: &str, root: Option<&str>) -> Result<ConceptualGraph> {
        self.make_graph(|ontology| ontology.read_graph(Input::from_text("the graph", cgif)?, root))
    }

    /// The rooted tree of an ELIRO1 concept.
    pub fn graph_of(&mut self, concept: &str) -> Result<ConceptualGraph> {
        let budget = self.router.budget;
        self.make_graph(|ontology| {
            let concept = ontology.parse_concept(concept)?;
            from_concept(ontology, concept, budget)
        })
    }

    /// Transforms or translates a graph.
    pub fn view(&mut self, graph: &ConceptualGraph, form: GraphForm) -> Result<GraphView> {
        let answered = self.ask_unprepared(|router, ontology| {
            let graph = graph.copy_to(ontology)?;
            let graph = match form {
                GraphForm::Unchanged | GraphForm::Formula | GraphForm::Concept => {
                    Consulted::without_logic(graph)
                }
                GraphForm::Normal => Consulted::without_logic(graph.normal_form()),
                GraphForm::Cut => Consulted::without_logic(cut(&graph.normal_form())),
                GraphForm::Expanded => {
                    router.support(ontology, &[&graph])?.map(|it| it.expand(&graph))
                }
                GraphForm::Reduced => {
                    router.support(ontology, &[&graph])?.map(|it| it.reduce(&graph))
                }
            };
            let view = GraphView::new(ontology, &graph.value, form)?;
            Ok(graph.map(|_| view))
        });
        Ok(answered?.value)
    }

    fn make_graph(
        &mut self,
        make: impl FnOnce(&mut Ontology) -> Result<Graph>,
    ) -> Result<ConceptualGraph> {
        let answered =
            self.ask_unprepared(|_, ontology| make(ontology).map(Consulted::without_logic));
        let answered = answered.map_err(|error| error.or_kind(ErrorKind::Syntax))?;
        Ok(ConceptualGraph { ontology: answered.ontology, graph: answered.value })
    }
}

impl GraphView {
    fn new(ontology: &mut Ontology, graph: &Graph, form: GraphForm) -> Result<Self> {
        let text = match form {
            GraphForm::Formula => {
                Phrase::plain(GraphPrinter::new(ontology.printer(), graph).formula())
            }
            GraphForm::Concept => match to_concept(&mut ontology.terms, graph) {
                Ok(concept) => {
                    check_printable(ontology, concept)?;
                    Phrase::printed(ontology, |printer| printer.concept(concept))
                }
                Err((obstruction, graph)) => {
                    return Ok(Self::obstructed(ontology, &graph, obstruction));
                }
            },
            _ => Phrase::plain(GraphPrinter::new(ontology.printer(), graph).cgif()),
        };
        Ok(Self {
            answer: Verdict::Yes,
            text,
            graph: NamedGraph::new(ontology, graph),
            obstruction: Vec::new(),
        })
    }

    fn obstructed(ontology: &Ontology, graph: &Graph, obstruction: Obstruction) -> Self {
        let graph = NamedGraph::new(ontology, graph);
        let (reason, obstruction) = match obstruction {
            Obstruction::Cycle(nodes) => {
                let names: Vec<&str> =
                    nodes.iter().chain(&nodes[..1]).map(|&it| &*graph.nodes[it].name).collect();
                (format!("this cycle passes through no individual: {}", names.join(" ─ ")), nodes)
            }
            Obstruction::Unreachable(node) => (
                format!("{} is not connected to the root", graph.nodes[node].description),
                vec![node],
            ),
            Obstruction::Arity(relation) => {
                let name = &graph.relations[relation].name;
                (format!("the relation {name} does not have two arguments"), Vec::new())
            }
        };
        let text = Phrase::plain(format!("No ELIRO1 concept expresses the graph: {reason}"));
        Self { answer: Verdict::No, text, graph, obstruction }
    }
}
