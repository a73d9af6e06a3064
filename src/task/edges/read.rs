//! Reads the edges off the canonical model, and asks about each candidate where that is not enough.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{EdgeEnd, Edges, Property};
use crate::base::{Cancellation, Result, with_commas};
use crate::calculus::{CanonicalModel, Element, Vocabulary};
use crate::route::{Consulted, Need, Request, Router};
use crate::syntax::{Axiom, Characteristic, ConceptId, Name, Ontology, RoleId, Terms};
use crate::task::module::{Locality, Module};
use crate::task::taxonomy::Taxonomy;

/// It costs so many steps of the budget to ask about one `P some B`.
const STEPS_PER_CANDIDATE: usize = 20;
/// One step of the budget pays for so many steps along chains of properties.
const WALK_PER_STEP: usize = 25;

struct Reader {
    edges: Edges,
    properties: FxHashMap<Name, Property>,
    individuals: FxHashMap<ConceptId, EdgeEnd>,
}

impl Edges {
    /// The edges by some object properties. `taxonomy` is that of the ontology, which is consistent.
    pub fn derive(
        router: &mut Router,
        ontology: &mut Ontology,
        taxonomy: Arc<Taxonomy>,
        individuals: Vec<ConceptId>,
        properties: Vec<Name>,
    ) -> Result<Consulted<Self>> {
        let mut reader = Reader::new(ontology, taxonomy, individuals, properties);
        let request = Request::new("the edges", Need::Completion, &[]);
        let (runner, steps) = (router.runner.clone(), router.budget.saturating_mul(WALK_PER_STEP));
        let vocabulary = Vocabulary {
            properties: Some(reader.properties.keys().copied().collect()),
            ..Vocabulary::default()
        };
        let subjects = reader.subjects();
        let goals: Vec<ConceptId> =
            subjects.iter().map(|&node| reader.edges.concept(node)).collect();
        let mut consulted = router.consult(ontology, &request, |chosen| {
            let mut model = chosen.derive_model(&goals, &vocabulary)?;
            model.allow(steps);
            runner.timed("edges", || {
                reader.read(
                    &mut *model,
                    &mut chosen.ontology_mut().terms,
                    &subjects,
                    &runner.limits.cancellation,
                )
            })
        })?;
        let open: FxHashSet<ConceptId> =
            consulted.open.iter().chain(&consulted.value).copied().collect();
        let open: Vec<EdgeEnd> = subjects
            .into_iter()
            .filter(|&node| open.contains(&reader.edges.concept(node)))
            .collect();
        if !open.is_empty() {
            match reader.ask(router, ontology, &request, &open)? {
                Some(asked) => consulted = asked.map(|()| Vec::new()),
                None => {
                    reader.inherit(&open);
                    consulted.open = open.iter().map(|&node| reader.edges.concept(node)).collect();
                    let count = with_commas(open.len());
                    ontology.warn(format!("the edges from {count} of the entities are only those that the rules derive; fewer properties or a higher budget let each candidate be decided"));
                }
            }
        }
        for successors in &mut reader.edges.successors {
            successors.sort_unstable();
            successors.dedup();
        }
        Ok(consulted.map(|_| reader.edges))
    }
}

impl Reader {
    fn new(
        ontology: &Ontology,
        taxonomy: Arc<Taxonomy>,
        mut individuals: Vec<ConceptId>,
        mut properties: Vec<Name>,
    ) -> Self {
        let terms = &ontology.terms;
        properties.sort_unstable_by_key(|&name| &terms[name]);
        properties.dedup();
        individuals.sort_unstable_by_key(|&individual| terms.iri(individual));
        let mut reader = Self {
            properties: properties.iter().copied().zip(0..).collect(),
            individuals: individuals
                .iter()
                .copied()
                .zip(taxonomy.classes.len() as EdgeEnd..)
                .collect(),
            edges: Edges {
                successors: vec![Vec::new(); taxonomy.classes.len() + individuals.len()],
                is_transitive: vec![false; properties.len()],
                taxonomy,
                individuals,
                properties,
                subproperties: FxHashSet::default(),
                ends: Default::default(),
                stated: FxHashSet::default(),
            },
        };
        reader.note_stated(ontology);
        reader
    }

    fn property(&self, terms: &Terms, role: RoleId) -> Option<Property> {
        self.properties.get(&terms.role_name(role)?).copied()
    }

    /// Notes the assertions, and the properties that are said to be transitive or whose inverses are.
    fn note_stated(&mut self, ontology: &Ontology) {
        let terms = &ontology.terms;
        let name = |role: RoleId| terms.role_names(role)[0].0;
        let mut transitive = FxHashSet::default();
        let mut inverses = Vec::new();
        for stated in ontology.axioms.iter() {
            match stated.axiom {
                Axiom::Characteristic(Characteristic::Transitive, role) => {
                    _ = transitive.insert(name(role))
                }
                Axiom::SubRole(ref chain, sup) if chain[..] == [sup, sup] => {
                    _ = transitive.insert(name(sup))
                }
                Axiom::Inverse(one, other) => {
                    inverses.extend([(name(one), name(other)), (name(other), name(one))])
                }
                Axiom::Related(role, subject, object) => {
                    let ends = self.individuals.get(&subject).zip(self.individuals.get(&object));
                    let edge = ends.zip(self.property(terms, role));
                    self.edges.stated.extend(
                        edge.map(|((&subject, &object), property)| (subject, property, object)),
                    );
                }
                _ => {}
            }
        }
        let by_inverse =
            inverses.iter().filter(|(one, _)| transitive.contains(one)).map(|(_, other)| other);
        for &property in
            transitive.iter().chain(by_inverse).filter_map(|name| self.properties.get(name))
        {
            self.edges.is_transitive[property as usize] = true;
        }
    }

    /// The satisfiable classes without owl:Thing, and the individuals.
    fn subjects(&self) -> Vec<EdgeEnd> {
        let taxonomy = &self.edges.taxonomy;
        let is_subject = |&node: &EdgeEnd| {
            !self.edges.is_class(node) || (taxonomy.is_satisfiable(node) && node != taxonomy.top())
        };
        self.edges.nodes().filter(is_subject).collect()
    }

    /// The index of the end with some individuals, or with some classes and all those above them.
    fn end(&mut self, members: &[ConceptId]) -> Option<u32> {
        let taxonomy = &self.edges.taxonomy;
        let mut nodes: Vec<EdgeEnd> = members
            .iter()
            .filter_map(|it| taxonomy.index(*it).or(self.individuals.get(it).copied()))
            .collect();
        nodes.sort_unstable();
        let mut higher: Vec<EdgeEnd> = Vec::new();
        for &class in nodes.iter().filter(|&&node| self.edges.is_class(node)) {
            // The search may have found a parent that the model lacks.
            if !taxonomy
                .parents(class)
                .iter()
                .all(|&it| it == taxonomy.top() || nodes.binary_search(&it).is_ok())
            {
                higher.extend(taxonomy.above(class));
            }
        }
        nodes.extend(higher);
        nodes.sort();
        nodes.dedup();
        nodes.retain(|&node| node != taxonomy.top());
        (!nodes.is_empty()).then(|| self.edges.ends.insert_full(nodes.into()).0 as u32)
    }

    /// Returns the subjects for which the model may lack an edge.
    fn read(
        &mut self,
        model: &mut dyn CanonicalModel,
        terms: &mut Terms,
        subjects: &[EdgeEnd],
        cancellation: &Cancellation,
    ) -> Result<Vec<ConceptId>> {
        let mut above: FxHashMap<RoleId, Vec<Property>> = FxHashMap::default();
        let mut superproperties =
            |this: &Self, model: &mut dyn CanonicalModel, terms: &mut Terms, role| {
                let find = || {
                    let roles = model.superroles(terms, role).into_iter().chain([role]);
                    roles.filter_map(|it| this.property(terms, it)).collect()
                };
                above.entry(role).or_insert_with(find).clone()
            };
        let mut pairs = FxHashSet::default();
        for (sub, name) in (0..).zip(self.edges.properties.clone()) {
            let role = terms.role(name);
            pairs.extend(
                superproperties(self, model, terms, role).into_iter().map(|sup| (sub, sup)),
            );
        }
        self.edges.subproperties =
            pairs.iter().copied().filter(|&(sub, sup)| !pairs.contains(&(sup, sub))).collect();

        let mut ends: FxHashMap<(Element, bool), Option<u32>> = FxHashMap::default();
        let mut doubtful = Vec::new();
        for &subject in subjects {
            cancellation.check()?;
            let (goal, is_class) = (self.edges.concept(subject), self.edges.is_class(subject));
            let element = model.plain(goal);
            model.forget_cut();
            let mut edges = model.edges(terms, element, Some(1));
            edges.extend(
                model.describe(terms, element).loops.into_iter().map(|role| (role, element)),
            );
            let mut successors = Vec::new();
            for (role, end) in edges {
                let properties = superproperties(self, model, terms, role);
                if properties.is_empty() {
                    continue;
                }
                let end = *ends.entry((end, is_class)).or_insert_with(|| {
                    let description = model.describe(terms, end);
                    self.end(if is_class { &description.classes } else { &description.individuals })
                });
                successors.extend(properties.into_iter().zip(end.iter().copied().cycle()));
            }
            successors.sort_unstable();
            successors.dedup();
            successors.shrink_to_fit();
            self.edges.successors[subject as usize] = successors;
            doubtful.extend(
                (model.is_cut() || (is_class && model.is_contingent(goal))).then_some(goal),
            );
        }
        Ok(doubtful)
    }

    /// Asks for each `P some B` that the module of the open nodes allows. `None` if those are too many.
    fn ask(
        &mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        request: &Request,
        open: &[EdgeEnd],
    ) -> Result<Option<Consulted<()>>> {
        let goals: Vec<ConceptId> = open.iter().map(|&node| self.edges.concept(node)).collect();
        let seeds: Vec<Name> =
            goals.iter().filter_map(|&goal| ontology.terms.name_of(goal)).collect();
        let signature =
            Module::new(ontology, &router.runner, &seeds, Locality::Bot)?.value.signature;
        let has_kind = [false, true]
            .map(|is_class| open.iter().any(|&node| self.edges.is_class(node) == is_class));
        let mut objects = self.subjects();
        objects.retain(|&node| {
            let is_class = self.edges.is_class(node);
            let name = ontology.terms.name_of(self.edges.concept(node));
            has_kind[usize::from(is_class)]
                && (!is_class || name.is_some_and(|name| signature.contains(&name)))
        });
        let properties: Vec<(Property, Name)> = (0..)
            .zip(self.edges.properties.clone())
            .filter(|(_, name)| signature.contains(name))
            .collect();
        if properties.len().saturating_mul(objects.len()) > router.budget / STEPS_PER_CANDIDATE {
            return Ok(None);
        }
        let mut candidates = indexmap::IndexMap::new();
        for (property, name) in properties {
            let role = ontology.terms.role(name);
            for &object in &objects {
                candidates.insert(
                    ontology.terms.some(role, self.edges.concept(object)),
                    (property, object),
                );
            }
        }
        let patterns: Vec<ConceptId> = candidates.keys().copied().collect();
        let consulted = router.consult(ontology, request, |calculus| {
            calculus.derive(&goals, &patterns)?;
            for (&subject, &goal) in open.iter().zip(&goals) {
                let mut found: Vec<(Property, EdgeEnd)> = Vec::new();
                calculus
                    .subsumers()
                    .each_subsumer(goal, &mut |it| found.extend(candidates.get(&it)));
                found.retain(|&(_, object)| {
                    self.edges.is_class(object) == self.edges.is_class(subject)
                });
                found.sort_unstable();
                for same in found.chunk_by(|one, other| one.0 == other.0) {
                    let members: Vec<ConceptId> =
                        same.iter().map(|it| self.edges.concept(it.1)).collect();
                    let end = self.end(&members);
                    self.edges.successors[subject as usize].extend(end.map(|end| (same[0].0, end)));
                }
            }
            Ok(())
        })?;
        self.inherit(open);
        Ok(Some(consulted))
    }

    /// Gives open classes the edges of their superclasses, some of which only the search has found.
    fn inherit(&mut self, open: &[EdgeEnd]) {
        let Edges { taxonomy, successors, .. } = &mut self.edges;
        for &class in open.iter().filter(|&&node| (node as usize) < taxonomy.classes.len()) {
            let mut all: Vec<_> = taxonomy
                .above(class)
                .iter()
                .flat_map(|&it| &successors[it as usize])
                .copied()
                .collect();
            all.sort_unstable();
            all.dedup();
            successors[class as usize] = all;
        }
    }
}
