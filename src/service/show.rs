//! The structures behind ALE, ALN and FL0: normal forms, trees, graphs and automata.

use std::sync::Arc;

use serde::Serialize;

use super::evidence::arrow_text;
use super::finding::check_printable;
use super::phrase::Phrase;
use super::reasoner::Reasoner;
use super::terms::{Axiom, ClassExpression};
use crate::base::{Error, Result, plural};
use crate::calculus;
use crate::calculus::{Arrow, Logic, StructuralCalculus, StructuralReasoner};
use crate::route::{Chosen, Need, Request};
use crate::syntax::{self, ConceptId, Ontology, RoleId};

/// A structure that a concept has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// ALE: the product of two or more concepts' ε-trees, which is their compact lcs.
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
    /// ALE: the normalization graph, which is the ε-tree with a node for each clash.
    Normalization,
    /// ALN: the language L(A, P) of a concept A and a name P: the words after which A has P.
    Language,
}

impl Structure {
    fn logic(self) -> Logic {
        match self {
            Self::Weak
            | Self::Strong
            | Self::Tree
            | Self::Epsilon
            | Self::Product
            | Self::Normalization => Logic::Ale,
            Self::Canonical
            | Self::Graph
            | Self::Automaton
            | Self::Powerset
            | Self::Excluding
            | Self::Language => Logic::Aln,
        }
    }
}

/// A structure, ready to be listed or drawn.
#[derive(Debug, Clone, Serialize)]
pub struct Picture(pub(crate) Shown);

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum Shown {
    Concept {
        concept: ClassExpression,
    },
    /// With `more`, there are longer words too.
    Words {
        words: Vec<Vec<Phrase>>,
        more: bool,
        #[serde(skip)]
        are_excluding: bool,
    },
    Diagram(Diagram),
}

/// A labelled graph. Its first node is the root.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Diagram {
    /// For a product: the `.kb` axiom that names it.
    pub definition: Option<Axiom>,
    /// For a product of more than two: the axioms that name the products of the first ones.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub earlier_definitions: Vec<Axiom>,
    pub nodes: Vec<DiagramNode>,
    pub edges: Vec<DiagramEdge>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct DiagramNode {
    pub name: String,
    pub label: ClassExpression,
    /// Whether it is a candidate clash, or an excluding state.
    pub clash: bool,
}

/// The index of an edge's start, its label, the index of its end, and its kind.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct DiagramEdge(pub usize, pub Phrase, pub usize, #[serde(skip)] pub Arrow);

/// A structure in the terms of the question's overlay.
enum Built {
    Concept(ConceptId),
    Diagram(calculus::Diagram),
    Words(Vec<Vec<RoleId>>, bool),
}

const SHOWN_WORDS: usize = 100;

impl Reasoner {
    /// Builds a structure for one concept. A language takes two, and a product two or more.
    pub fn show(&mut self, structure: Structure, concepts: &[impl AsRef<str>]) -> Result<Picture> {
        let wanted = match structure {
            Structure::Product => concepts.len().max(2),
            Structure::Language => 2,
            _ => 1,
        };
        if concepts.len() != wanted {
            return Err(Error::invalid(format!(
                "this needs {}, not {}",
                plural(wanted, "concept"),
                concepts.len()
            )));
        }
        let answered = self.ask_unprepared(|router, ontology| {
            let asked = concepts
                .iter()
                .map(|it| ontology.parse_concept(it.as_ref()))
                .collect::<Result<_>>()?;
            let request =
                Request { what: "the structure", need: Need::Structure(structure.logic()), asked };
            let consulted = router.consult(ontology, &request, |chosen| match chosen {
                Chosen::Structural(calculus) => build(calculus, structure, &request.asked),
                _ => Err(Error::unsupported("only ALE and ALN have such structures")),
            })?;
            if let Built::Concept(concept) = consulted.value {
                check_printable(ontology, concept)
                    .map_err(|error| error.hint("a tree or a graph of it may be smaller"))?;
            }
            let factors = if structure == Structure::Product { &request.asked[..] } else { &[] };
            Ok(consulted.map(|built| (built, definitions(ontology, factors))))
        })?;
        let (built, definitions) = answered.value;
        let ontology = &answered.ontology;
        Ok(Picture(match built {
            Built::Concept(concept) => {
                Shown::Concept { concept: ClassExpression::of(ontology, concept) }
            }
            Built::Words(words, more) => {
                let role = |&role: &RoleId| Phrase::printed(ontology, |printer| printer.role(role));
                Shown::Words {
                    words: words.iter().map(|word| word.iter().map(role).collect()).collect(),
                    more,
                    are_excluding: structure == Structure::Excluding,
                }
            }
            Built::Diagram(diagram) => Shown::Diagram(Diagram::new(ontology, diagram, definitions)),
        }))
    }
}

/// The axioms that name the compact lcs of some factors, which each take one more of them.
fn definitions(ontology: &mut Ontology, factors: &[ConceptId]) -> Vec<syntax::Axiom> {
    let Some((&(mut product), others)) = factors.split_first() else { return Vec::new() };
    let define = |(count, &factor): (usize, &ConceptId)| {
        let name = if count == factors.len() { "Lcs".to_owned() } else { format!("Lcs{count}") };
        let earlier = std::mem::replace(&mut product, ontology.fresh_class(&name));
        syntax::Axiom::Lcs(product, earlier, factor)
    };
    (2..).zip(others).map(define).collect()
}

fn build(
    calculus: &mut StructuralCalculus<'_>,
    structure: Structure,
    concepts: &[ConceptId],
) -> Result<Built> {
    let concept = concepts[0];
    Ok(match &mut calculus.reasoner {
        StructuralReasoner::Ale(ale) => match structure {
            Structure::Tree => Built::Diagram(ale.tree(concept, "v")?),
            Structure::Epsilon => Built::Diagram(ale.epsilon_tree(concept, "v")?),
            Structure::Product => Built::Diagram(ale.product_graph(concepts)?),
            Structure::Normalization => Built::Diagram(ale.normalization_graph(concept)?),
            _ => Built::Concept(ale.normal_form(concept, structure == Structure::Strong)?),
        },
        StructuralReasoner::Aln(aln) => match structure {
            Structure::Graph => Built::Diagram(aln.description_graph(concept)?),
            Structure::Automaton => Built::Diagram(aln.semi_automaton(concept)?),
            Structure::Powerset => Built::Diagram(aln.powerset_automaton(concept)?),
            Structure::Excluding => {
                let (words, more) = aln.excluding_words(concept, SHOWN_WORDS)?;
                Built::Words(words, more)
            }
            Structure::Language => {
                let (words, more) = aln.language(concept, concepts[1], SHOWN_WORDS)?;
                Built::Words(words, more)
            }
            _ => Built::Concept(aln.canonical_forms(&[concept])?[0]),
        },
    })
}

impl Diagram {
    fn new(
        ontology: &Arc<Ontology>,
        diagram: calculus::Diagram,
        mut definitions: Vec<syntax::Axiom>,
    ) -> Self {
        let nodes = diagram.nodes.into_iter().map(|node| DiagramNode {
            name: node.name,
            label: ClassExpression::of(ontology, node.label),
            clash: node.is_marked,
        });
        let edges = diagram.edges.into_iter().map(|(from, arrow, to)| {
            DiagramEdge(
                from,
                Phrase::printed(ontology, |printer| arrow_text(arrow, printer)),
                to,
                arrow,
            )
        });
        Self {
            definition: definitions.pop().map(|axiom| Axiom::of(ontology, axiom)),
            earlier_definitions: definitions
                .into_iter()
                .map(|axiom| Axiom::of(ontology, axiom))
                .collect(),
            nodes: nodes.collect(),
            edges: edges.collect(),
        }
    }
}
