//! Projections between conceptual graphs, and subsumption in ELIRO1.

use std::io::{self, Write};
use std::path::Path as FilePath;
use std::sync::Arc;

use serde_json::{Value, json};

use super::answer::{Answer, Basis, unsupported};
use super::graph::{ConceptualGraph, graph_json};
use super::reasoner::Reasoner;
use crate::base::{Error, Result, counted};
use crate::logic::graphs::{Outcome, Path, from_concept, project};
use crate::logic::{Budget, Verdict};
use crate::syntax::{BOTTOM, ConceptId, Graph, Notation};
use crate::write::{Drawing, Format, GraphPrinter};

/// The homomorphisms from one conceptual graph into another. Its verdict is unknown if the search
/// ran out of budget, or if there is none but the support could not be used in full.
pub struct Projection {
    basis: Basis,
    outcome: Outcome,
}

impl Reasoner {
    /// Finds a homomorphism from `general` into the normal form of `specific`, or `all` of them.
    /// The ontology is the support.
    pub fn project(
        &mut self,
        general: &ConceptualGraph,
        specific: &ConceptualGraph,
        all: bool,
    ) -> Result<Projection> {
        if general.0.root.is_some() && specific.0.root.is_none() {
            return Err(Error::new("the general graph has a root and the specific one has none")
                .hint("name one with --specific-root"));
        }
        let outcome = self.find_homomorphisms([&general.0, &specific.0], all)?;
        Ok(Projection { basis: self.basis(), outcome })
    }

    pub(super) fn project_files(&mut self, general: &FilePath, specific: &FilePath) -> Result<()> {
        let (general, specific) =
            (self.read_graph(general, None)?, self.read_graph(specific, None)?);
        self.project(&general, &specific, false).map(drop)
    }

    fn find_homomorphisms(&mut self, graphs: [&Graph; 2], all: bool) -> Result<Outcome> {
        let support = self.support(&graphs)?;
        project(
            Arc::make_mut(&mut self.ontology),
            &self.runner,
            &support,
            graphs,
            all,
            Budget::new(self.budget, "the search", ""),
        )
    }

    /// A concept's graph is a tree once its individuals are cut, so this takes polynomial time.
    pub(super) fn is_below_in_eliro(&mut self, sub: ConceptId, sup: ConceptId) -> Result<bool> {
        let budget = self.budget;
        let (specific, general) = (
            from_concept(self.ontology_mut(), sub, budget)?,
            from_concept(self.ontology_mut(), sup, budget)?,
        );
        let is_empty = specific.nodes.iter().any(|node| node.types.contains(&BOTTOM));
        Ok(is_empty
            || !self.find_homomorphisms([&general, &specific], false)?.homomorphisms.is_empty())
    }
}

impl Projection {
    /// Each homomorphism, as each node of the general graph with its image. A node is `?label`, or
    /// its individual.
    pub fn homomorphisms(&self) -> Vec<Vec<(String, String)>> {
        let [general, specific] = self.printers();
        let pairs = |images: &Vec<usize>| {
            images
                .iter()
                .enumerate()
                .map(|(node, &image)| (general.reference(node), specific.reference(image)))
                .collect()
        };
        self.outcome.homomorphisms.iter().map(pairs).collect()
    }

    fn printers(&self) -> [GraphPrinter<'_>; 2] {
        [&self.outcome.general, &self.outcome.specific]
            .map(|graph| GraphPrinter::new(self.basis.ontology.printer(), graph))
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (Outcome { path, homomorphisms, stranded, is_cut_short, .. }, [general, specific]) =
            (&self.outcome, self.printers());
        let how = match path {
            Path::Tree => "the general graph is a tree, so no search was needed",
            Path::Cut => "its cycles were cut at individuals, so no search was needed",
            Path::Search => "by a search among the candidate images",
        };
        writeln!(out, "{} ({how})", self.verdict().word())?;
        for (index, images) in homomorphisms.iter().enumerate() {
            if homomorphisms.len() > 1 {
                writeln!(out, "homomorphism {} of {}:", index + 1, homomorphisms.len())?;
            }
            images.iter().enumerate().try_for_each(|(node, &image)| {
                writeln!(out, "  {} → {}", general.node(node), specific.node(image))
            })?;
        }
        match stranded {
            _ if *is_cut_short => writeln!(
                out,
                "The budget ran out after {}; --budget raises it.",
                counted(homomorphisms.len(), "homomorphism")
            ),
            Some(node) => writeln!(
                out,
                "{} has no image that has its types and its relations.",
                general.node(*node)
            ),
            None if homomorphisms.is_empty() => {
                writeln!(out, "No choice among the candidate images has all the relations.")
            }
            None => Ok(()),
        }
    }

    fn draw(&self) -> Drawing {
        let (mut drawing, [general, specific]) = (Drawing::default(), self.printers());
        drawing.cluster("general", |drawing| {
            general.draw(drawing, "g", self.outcome.stranded.as_slice())
        });
        drawing.cluster("specific", |drawing| specific.draw(drawing, "s", &[]));
        for (node, image) in
            self.outcome.homomorphisms.iter().take(1).flat_map(|images| images.iter().enumerate())
        {
            drawing.edge(
                format!("g{node}"),
                format!("s{image}"),
                "",
                &format!("{} constraint=false", Drawing::DASHED),
            );
        }
        drawing
    }
}

impl Answer for Projection {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        match self.outcome.homomorphisms.is_empty() {
            _ if self.outcome.is_cut_short => Verdict::Unknown,
            false => Verdict::Yes,
            true if self.basis.gaps.is_empty() => Verdict::No,
            true => Verdict::Unknown,
        }
    }

    fn write(&self, format: Format, _: Notation, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Dot => write!(out, "{}", self.draw()),
            Format::Json => {
                let [general, specific] = self.printers();
                let object = |pairs: Vec<(String, String)>| {
                    pairs
                        .into_iter()
                        .map(|(node, image)| (node, Value::from(image)))
                        .collect::<Value>()
                };
                let fields = json!({
                    "answer": self.verdict(),
                    "path": self.outcome.path,
                    "homomorphisms": self.homomorphisms().into_iter().map(object).collect::<Value>(),
                    "no_image": self.outcome.stranded.map(|node| general.reference(node)),
                    "general": graph_json(&general, &self.outcome.general),
                    "specific": graph_json(&specific, &self.outcome.specific),
                    "complete": !self.outcome.is_cut_short,
                });
                self.basis.write_json(fields, out)
            }
            _ => unsupported(format),
        }
    }
}
