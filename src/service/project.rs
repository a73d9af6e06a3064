//! Projections between conceptual graphs.

use serde::{Serialize, Serializer};

use super::completeness::Completeness;
use super::graph::{ConceptualGraph, NamedGraph};
use super::reasoner::Reasoner;
use crate::base::{Error, Result};
use crate::calculus::{OmittedAxiom, Path, Verdict, Wanted, project};
use crate::route::Router;
use crate::rulebook::RuleRunner;
use crate::syntax::{Axiom, Concept, ConceptId, Graph, Ontology, Terms};
use crate::task::unfold_graph;
use crate::task::{Locality, Module};

/// The homomorphisms from one conceptual graph into another.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Projection {
    /// Whether there is one. It is unknown if the search ran out of budget, or if none was found
    /// but the support could not be used in full.
    pub answer: Verdict,
    pub(crate) path: Path,
    pub(crate) homomorphisms: Homomorphisms,
    /// The name of the node that has no image.
    no_image: Option<String>,
    pub(crate) general: NamedGraph,
    pub(crate) specific: NamedGraph,
    /// What could not be used or searched.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// Whether the search ended because its budget did.
    #[serde(skip)]
    pub is_cut_short: bool,
    /// The index of the node that has no image.
    #[serde(skip)]
    pub(crate) stranded: Option<usize>,
}

/// There may be millions, so each is kept as numbers and spelled only when it is needed.
#[derive(Debug, Clone)]
pub(crate) struct Homomorphisms {
    /// For each homomorphism, the image of each node.
    pub images: Vec<Vec<usize>>,
    general_names: Vec<String>,
    specific_names: Vec<String>,
}

impl Homomorphisms {
    fn pairs(&self, images: &[usize]) -> impl Iterator<Item = (&String, &String)> {
        self.general_names.iter().zip(images.iter().map(|&image| &self.specific_names[image]))
    }
}

/// A list of objects, each of which gives the nodes' images by name.
impl Serialize for Homomorphisms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct One<'a>(&'a Homomorphisms, &'a [usize]);
        impl Serialize for One<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.pairs(self.1))
            }
        }
        serializer.collect_seq(self.images.iter().map(|images| One(self, images)))
    }
}

impl Reasoner {
    /// Finds a homomorphism from `general` into the normal form of `specific`, or `all` of them.
    /// The ontology is the support. If there is none, `specific` is unfolded by the definitions of its types.
    pub fn project(
        &mut self,
        general: &ConceptualGraph,
        specific: &ConceptualGraph,
        all: bool,
    ) -> Result<Projection> {
        if general.graph.root.is_some() && specific.graph.root.is_none() {
            return Err(Error::invalid(
                "the general graph has a root and the specific one has none",
            ));
        }
        let answered = self.ask(|router, ontology| {
            let graphs = [&general.copy_to(ontology)?, &specific.copy_to(ontology)?];
            let wanted = if all { Wanted::All } else { Wanted::One };
            let attempt = |router: &mut Router, ontology: &mut Ontology, graphs: [&Graph; 2]| {
                let support = router.support(ontology, &graphs)?;
                let budget = router.runner.budget(router.budget, "the search");
                let outcome =
                    project(ontology, &router.runner, &support.value, graphs, wanted, budget)?;
                Ok::<_, Error>(support.map(|_| outcome))
            };
            let mut consulted = attempt(router, ontology, graphs)?;
            let is_found = !consulted.value.homomorphisms.is_empty();
            if is_found && !all {
                return Ok(consulted);
            }
            let unused = unused_by_projection(ontology, &router.runner, graphs)?;
            if !is_found && !unused.is_empty() {
                let unfolded = unfold_graph(router, ontology, graphs[0], graphs[1])?;
                let second = attempt(router, ontology, [graphs[0], &unfolded])?;
                if !second.value.homomorphisms.is_empty() {
                    consulted = second;
                }
            }
            if all || consulted.value.homomorphisms.is_empty() {
                consulted.omissions.extend(unused);
                consulted.omissions.sort_by_key(|omission| omission.axiom);
                consulted.omissions.dedup_by_key(|omission| omission.axiom);
            }
            Ok(consulted)
        })?;
        let outcome = answered.value;
        let mut completeness = answered.completeness;
        let is_found = !outcome.homomorphisms.is_empty() && !outcome.is_cut_short;
        if outcome.is_cut_short {
            completeness = self.doubt("the search needs more than the budget");
        }
        let general = NamedGraph::new(&answered.ontology, &outcome.general);
        let specific = NamedGraph::new(&answered.ontology, &outcome.specific);
        let names = |graph: &NamedGraph| graph.nodes.iter().map(|node| node.name.clone()).collect();
        Ok(Projection {
            answer: Verdict::of_derivation(is_found, !completeness.complete),
            path: outcome.path,
            homomorphisms: Homomorphisms {
                images: outcome.homomorphisms,
                general_names: names(&general),
                specific_names: names(&specific),
            },
            no_image: outcome.stranded.map(|node| general.nodes[node].name.clone()),
            general,
            specific,
            completeness,
            is_cut_short: outcome.is_cut_short,
            stranded: outcome.stranded,
        })
    }
}

impl Projection {
    /// Each homomorphism, as each node of the general graph with its image. A node is `?label`, or
    /// its individual.
    pub fn homomorphisms(&self) -> Vec<Vec<(String, String)>> {
        let all = &self.homomorphisms;
        let owned = |(node, image): (&String, &String)| (node.clone(), image.clone());
        all.images.iter().map(|images| all.pairs(images).map(owned).collect()).collect()
    }
}

/// The axioms that say more than the order of names, and that can bear on whether one graph
/// follows from another. A projection uses them only in part.
fn unused_by_projection(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    graphs: [&Graph; 2],
) -> Result<Vec<OmittedAxiom>> {
    let is_order = |terms: &Terms, axiom: &Axiom| {
        let is_name = |&it: &ConceptId| matches!(terms[it], Concept::Class(_) | Concept::Top);
        match axiom {
            Axiom::SubClass(sub, sup) => is_name(sub) && terms.conjuncts(*sup).iter().all(is_name),
            Axiom::Equivalent(all) => all.iter().all(is_name),
            Axiom::SubRole(chain, _) => chain.len() == 1,
            other => matches!(other, Axiom::EquivalentRoles(_)),
        }
    };
    let terms = &ontology.terms;
    if runner.is_recording() || ontology.axioms.iter().all(|it| is_order(terms, &it.axiom)) {
        return Ok(Vec::new());
    }
    let mut seeds = Vec::new();
    for graph in graphs {
        let entities =
            graph.nodes.iter().flat_map(|node| node.types.iter().chain(&node.individuals));
        seeds.extend(entities.filter_map(|&it| terms.name_of(it)));
        seeds.extend(graph.relations.iter().filter_map(|it| terms.role_name(it.0)));
    }
    let mut axioms = Module::new(ontology, runner, &seeds, Locality::Star)?.value.axioms;
    axioms.retain(|&index| !is_order(&ontology.terms, &ontology.axioms[index].axiom));
    let kind = "axiom that does more than order types and relations";
    Ok(axioms.into_iter().map(|axiom| OmittedAxiom { axiom, kind, is_weakened: true }).collect())
}
