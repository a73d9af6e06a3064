//! The structures behind ALE, ALN and FL0: normal forms, trees, graphs and automata.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Value, json};

use super::answer::{Answer, unsupported};
use super::described::Described;
use super::reasoner::Reasoner;
use crate::base::{Error, Result, counted};
use crate::logic::{Arrow, Diagram, Logic, Route, Verdict, route};
use crate::syntax::{Axiom, ConceptId, Kind, Notation, Ontology, Printer, RoleId, Spelling};
use crate::write::{Drawing, Format, write_json};

/// A structure that a concept has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Structure {
    /// ALE: the weak normal form, which merges the `only` of each conjunction.
    Weak,
    /// ALE: the strong normal form, which also copies them into each `some`.
    Strong,
    /// ALE: the description tree of the weak normal form.
    Tree,
    /// ALE: that tree with its ε-edges and its candidate clashes.
    Epsilon,
    /// ALE: the product of two concepts' ε-trees, which is their compact lcs.
    Product,
    /// ALN: the canonical form, which equivalent concepts share.
    Canonical,
    /// ALN: the canonical description graph.
    Graph,
    /// ALN: the semi-automaton.
    Automaton,
    /// ALN: the powerset automaton, with its excluding states.
    Powerset,
    /// ALN: the shortest excluding words. Their extensions are excluding too.
    Excluding,
}

/// A structure, ready to be listed or drawn.
pub struct Picture {
    ontology: Arc<Ontology>,
    content: Content,
    /// For a product: the `.kb` axiom that names it.
    definition: Option<Axiom>,
}

enum Content {
    Concept(ConceptId),
    Diagram(Diagram),
    /// With whether there are more.
    Words(Vec<Vec<RoleId>>, bool),
}

const SHOWN_WORDS: usize = 100;

impl Reasoner {
    /// Builds a structure for one concept, or for two if it is their product.
    pub fn show(&mut self, structure: Structure, concepts: &[impl AsRef<str>]) -> Result<Picture> {
        let concepts = concepts
            .iter()
            .map(|it| self.ontology_mut().parse_concept(it.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        let wanted = 1 + usize::from(structure == Structure::Product);
        if concepts.len() != wanted {
            return Err(Error::new(format!(
                "this needs {}, not {}",
                counted(wanted, "concept"),
                concepts.len()
            )));
        }
        let logic =
            if (structure as u8) <= Structure::Product as u8 { Logic::Ale } else { Logic::Aln };
        let Route::Terminology(_, terminology) =
            route(self.ontology_mut(), &concepts, Some(logic))?
        else {
            unreachable!("the logic was forced")
        };
        let content = match (
            self.described(logic, terminology, "the structure", "")?,
            structure,
            concepts[0],
        ) {
            (Described::Ale(mut ale), Structure::Tree, it) => Content::Diagram(ale.tree(it, "v")?),
            (Described::Ale(mut ale), Structure::Epsilon, it) => {
                Content::Diagram(ale.epsilon_tree(it, "v")?)
            }
            (Described::Ale(mut ale), Structure::Product, it) => {
                Content::Diagram(ale.product_graph(it, concepts[1])?)
            }
            (Described::Ale(mut ale), _, it) => {
                Content::Concept(ale.normal_form(it, structure == Structure::Strong)?)
            }
            (Described::Aln(mut aln, _), Structure::Graph, it) => {
                Content::Diagram(aln.description_graph(it)?)
            }
            (Described::Aln(mut aln, _), Structure::Automaton, it) => {
                Content::Diagram(aln.semi_automaton(it)?)
            }
            (Described::Aln(mut aln, _), Structure::Powerset, it) => {
                Content::Diagram(aln.powerset_automaton(it)?)
            }
            (Described::Aln(mut aln, _), Structure::Excluding, it) => aln
                .excluding_words(it, SHOWN_WORDS)
                .map(|(words, more)| Content::Words(words, more))?,
            (Described::Aln(mut aln, _), _, it) => Content::Concept(aln.canonical_forms(&[it])?[0]),
        };
        if let Content::Concept(concept) = content {
            super::generalize::check_printable(&self.ontology, concept)
                .map_err(|error| error.hint("a tree or a graph of it may be smaller"))?;
        }
        let definition = (structure == Structure::Product)
            .then(|| Axiom::Lcs(fresh_class(self.ontology_mut(), "Lcs"), concepts[0], concepts[1]));
        Ok(Picture { ontology: self.ontology.clone(), content, definition })
    }
}

/// A class with this name, or with underscores after it if the ontology has that name.
pub(super) fn fresh_class(ontology: &mut Ontology, name: &str) -> ConceptId {
    let mut name = name.to_owned();
    while !ontology.meanings(&name, Spelling::Bare, Kind::Class).is_empty() {
        name.push('_');
    }
    let name = ontology.terms.name(&name);
    ontology.terms.class(name)
}

pub(super) fn arrow_text(arrow: Arrow, printer: Printer<'_>) -> String {
    match (arrow, printer.notation) {
        (Arrow::Some(role), Notation::Dl) => format!("∃{}", printer.role(role)),
        (Arrow::Only(role), Notation::Dl) => format!("∀{}", printer.role(role)),
        (Arrow::Some(role), _) => format!("{} some", printer.role(role)),
        (Arrow::Only(role), _) => format!("{} only", printer.role(role)),
        (Arrow::Role(role), _) => printer.role(role),
        (Arrow::Epsilon, _) => "ε".to_owned(),
    }
}

impl Picture {
    fn write_text(&self, printer: Printer<'_>, out: &mut dyn Write) -> io::Result<()> {
        let margin = if self.definition.is_some() { "# " } else { "" };
        match &self.content {
            Content::Concept(concept) => writeln!(out, "{}", printer.concept(*concept)),
            Content::Words(words, _) if words.is_empty() => {
                writeln!(out, "There is no excluding word.")
            }
            Content::Words(words, has_more) => {
                let spelled = |word: &[RoleId]| {
                    if word.is_empty() {
                        "ε".to_owned()
                    } else {
                        word.iter().map(|&it| printer.role(it)).collect::<Vec<_>>().join(" ")
                    }
                };
                words.iter().try_for_each(|word| writeln!(out, "{}", spelled(word)))?;
                has_more.then(|| writeln!(out, "... and longer ones")).unwrap_or(Ok(()))
            }
            Content::Diagram(Diagram { nodes, edges }) => {
                if let Some(definition) = &self.definition {
                    writeln!(
                        out,
                        "{}\n# The product of the two ε-trees: {}, {}.",
                        printer.axiom(definition),
                        counted(nodes.len(), "node"),
                        counted(edges.len(), "edge")
                    )?;
                }
                let mut outgoing = vec![Vec::new(); nodes.len()];
                edges.iter().for_each(|&(from, arrow, to)| {
                    outgoing[from].push(format!(
                        "{} {}",
                        arrow_text(arrow, printer),
                        nodes[to].name
                    ))
                });
                nodes.iter().zip(outgoing).try_for_each(|(node, edges)| {
                    let (mark, arrow) = (
                        if node.is_marked { " (clash)" } else { "" },
                        if edges.is_empty() { "" } else { "  →  " },
                    );
                    writeln!(
                        out,
                        "{margin}{}: {}{mark}{arrow}{}",
                        node.name,
                        printer.concept(node.label),
                        edges.join(", ")
                    )
                })
            }
        }
    }

    fn json(&self, printer: Printer<'_>) -> Value {
        match &self.content {
            Content::Concept(concept) => json!({ "concept": printer.concept(*concept) }),
            Content::Words(words, has_more) => {
                json!({ "words": words.iter().map(|word| word.iter().map(|&it| printer.role(it)).collect::<Value>()).collect::<Value>(), "more": has_more })
            }
            Content::Diagram(Diagram { nodes, edges }) => json!({
                "definition": self.definition.as_ref().map(|it| printer.axiom(it)),
                "nodes": nodes.iter().map(|it| json!({ "name": it.name, "label": printer.concept(it.label), "clash": it.is_marked })).collect::<Value>(),
                "edges": edges.iter().map(|&(from, arrow, to)| json!([from, arrow_text(arrow, printer), to])).collect::<Value>(),
            }),
        }
    }
}

fn draw(Diagram { nodes, edges }: &Diagram, printer: Printer<'_>) -> Drawing {
    let (mut drawing, is_automaton) =
        (Drawing::default(), edges.iter().any(|edge| matches!(edge.1, Arrow::Role(_))));
    for (index, node) in nodes.iter().enumerate() {
        let style = [
            if index == 0 { "peripheries=2" } else { "" },
            if node.is_marked { Drawing::MARKED } else { "" },
        ]
        .join(" ");
        drawing.node(index, &format!("{}\n{}", node.name, printer.concept(node.label)), &style);
    }
    for &(from, arrow, to) in edges {
        let undirected = if is_automaton { "" } else { " dir=none constraint=false" };
        let style = if arrow == Arrow::Epsilon {
            [Drawing::DASHED, undirected].concat()
        } else {
            String::new()
        };
        drawing.edge(
            from,
            to,
            &if arrow == Arrow::Epsilon && !is_automaton {
                String::new()
            } else {
                arrow_text(arrow, printer)
            },
            &style,
        );
    }
    drawing
}

impl Answer for Picture {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        Verdict::Yes
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = self.ontology.printer().with_notation(notation);
        match (format, &self.content) {
            (Format::Text, _) => self.write_text(printer, out),
            (Format::Json, _) => write_json(&self.json(printer), out),
            (Format::Dot, Content::Diagram(diagram)) => write!(out, "{}", draw(diagram, printer)),
            _ => unsupported(format),
        }
    }
}
