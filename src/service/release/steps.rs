//! The steps of a release that need the reasoner.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::draft::Draft;
use crate::base::Result;
use crate::route::{Consulted, Need, Request};
use crate::service::classify::Hierarchy;
use crate::service::edges::DataValue;
use crate::service::realize::Realization;
use crate::service::reasoner::Reasoner;
use crate::syntax::{Axiom, Concept, ConceptId, Literal, Name, Normalizer, Ontology, TOP, Terms};
use crate::task::{Edges, Taxonomy, redundant_subsumptions};

fn name(terms: &Terms, concept: ConceptId) -> Name {
    terms.name_of(concept).expect("it is a class or an individual")
}

impl Draft {
    /// Adds each class's direct superclasses, and removes the indirect ones that have no annotations.
    pub fn add_hierarchy(&mut self, hierarchy: &Hierarchy, with_equivalences: bool) {
        let Some(taxonomy) = &hierarchy.taxonomy else { return };
        let terms = &hierarchy.ontology().terms;
        for class in taxonomy.all().filter(|&it| it != taxonomy.top()) {
            let sub = self.class(name(terms, taxonomy.class(class)));
            for &parent in taxonomy.parents(class).iter().filter(|&&it| it != taxonomy.top()) {
                let sup = self.class(name(terms, taxonomy.class(parent)));
                self.add(Axiom::SubClass(sub, sup));
            }
        }
        for (one, other) in hierarchy.listed_equivalences().filter(|_| with_equivalences) {
            let both = [one, other].map(|class| self.class(name(terms, class)));
            self.add(Axiom::Equivalent(both.into()));
        }
        self.remove_subsumptions(|written, entry, sides| {
            let index = |it: ConceptId| {
                let name = written.name_of(it).filter(|_| !written[it].is_value())?;
                taxonomy.index(terms.find_class(name)?)
            };
            let [Some(sub), Some(sup)] = sides.map(index) else { return false };
            // Between equivalent classes, the axioms may be all that makes them so.
            let is_indirect = !taxonomy.parents(sub).contains(&sup) && !taxonomy.is_below(sup, sub);
            entry.annotations.is_empty() && (is_indirect || (sub == sup && sub != taxonomy.top()))
        });
    }

    pub fn add_types(&mut self, realization: &Realization) {
        let terms = &realization.completeness.ontology.terms;
        for entry in &realization.individuals {
            let individual =
                self.document.terms.individual(name(terms, entry.individual.concept()));
            for class in &entry.types {
                let class = self.class(name(terms, class.concept()));
                self.add(Axiom::Type(individual, class));
            }
        }
    }

    /// Adds those that are not stated, each with its literal as the document spells it, if it does.
    pub fn add_values(&mut self, values: &[DataValue]) {
        let Some(first) = values.first() else { return };
        let Ontology { terms, axioms, .. } = &*first.subject.ontology;
        let mut stated = FxHashSet::default();
        for it in axioms.iter() {
            if let Axiom::Related(role, subject, value) = it.axiom {
                stated.extend(terms.role_name(role).map(|property| (subject, property, value)));
            }
        }
        let mut spellings: FxHashMap<Literal, ConceptId> = FxHashMap::default();
        for concept in self.document.terms.concept_ids() {
            if let Concept::Literal(it) = &self.document.terms[concept] {
                spellings
                    .entry(Literal::new(&it.text, &it.datatype, &it.language))
                    .or_insert(concept);
            }
        }
        for &DataValue { assertion: (individual, property, value), .. } in values {
            let Concept::Literal(literal) = &terms[value] else { continue };
            if !stated.contains(&(individual, property, value)) {
                let written = &mut self.document.terms;
                let value = match spellings.get(literal) {
                    Some(&spelled) => spelled,
                    None => written.literal(&literal.text, &literal.datatype, &literal.language),
                };
                let axiom = Axiom::Related(
                    written.role(property),
                    written.individual(name(terms, individual)),
                    value,
                );
                self.add(axiom);
            }
        }
    }

    /// `terms` are those of the edges.
    pub fn add_property_assertions(&mut self, edges: &Edges, terms: &Terms) {
        for node in edges.nodes().filter(|&node| !edges.is_class(node)) {
            for (property, object) in edges.all(node) {
                let written = &mut self.document.terms;
                let [subject, object] =
                    [node, object].map(|it| written.individual(name(terms, edges.concept(it))));
                let axiom = Axiom::Related(written.role(property), subject, object);
                self.add(axiom);
            }
        }
    }
}

impl Reasoner {
    /// Puts each `P some B` that is above a class into the hierarchy, and adds it where it is a parent.
    pub(super) fn materialize(&mut self, draft: &mut Draft, edges: &Edges) -> Result<()> {
        let of_class = |node| if edges.is_class(node) { edges.all(node) } else { Vec::new() };
        let collect = |mut all: FxHashSet<_>, more: Vec<_>| {
            all.extend(more);
            all
        };
        let parts: Vec<FxHashSet<_>> = edges
            .nodes()
            .into_par_iter()
            .with_min_len(4096)
            .map(of_class)
            .fold(FxHashSet::default, collect)
            .collect();
        let mut pairs: Vec<_> = parts.into_iter().flatten().collect();
        pairs.sort_unstable();
        pairs.dedup();
        let answered = self.ask(|router, ontology| {
            let terms = &mut ontology.terms;
            let restriction = |&(property, object)| {
                let role = terms.role(property);
                terms.some(role, edges.concept(object))
            };
            let patterns: Vec<ConceptId> = pairs.iter().map(restriction).collect();
            let goals = [&ontology.classes[..], &patterns].concat();
            let request = Request::new("the materialization", Need::Completion, &[]);
            router.consult(ontology, &request, |calculus| {
                calculus.derive(&goals, &patterns)?;
                Ok(Taxonomy::new(&calculus.ontology().terms, &goals, calculus.subsumers()))
            })
        })?;
        let (taxonomy, terms) = (answered.value, &answered.ontology.terms);
        for class in taxonomy.all() {
            let Concept::Class(sub) = terms[taxonomy.class(class)] else { continue };
            for &parent in taxonomy.parents(class) {
                let Concept::Some(role, filler) = terms[taxonomy.class(parent)] else { continue };
                if filler != taxonomy.class(class) && filler != TOP {
                    let written = &mut draft.document.terms;
                    let (role, filler) = (
                        written.role(terms.role_names(role)[0].0),
                        written.class(name(terms, filler)),
                    );
                    let axiom = Axiom::SubClass(written.class(sub), written.some(role, filler));
                    draft.add(axiom);
                }
            }
        }
        Ok(())
    }

    pub(super) fn reduce(&mut self, draft: &mut Draft, preserves_annotated: bool) -> Result<()> {
        let document = &draft.document;
        let answered = self.ask_unprepared(|router, ontology| {
            let mut normalizer = Normalizer::new(&document.terms);
            let mut axioms: IndexSet<Axiom, FxBuildHasher> = IndexSet::default();
            // The two sides of each subsumption that may go, as written and as reasoned with.
            let mut candidates = Vec::new();
            for (index, entry) in document.all_entries().enumerate() {
                let Some(written) = entry.statement.axiom() else { continue };
                let axiom = normalizer.axiom(written, &mut ontology.terms);
                if let (&Axiom::SubClass(left, right), &Axiom::SubClass(sub, sup)) =
                    (written, &axiom)
                    && index < document.entries.len()
                {
                    candidates.push(([left, right], (sub, sup)));
                }
                axioms.insert(axiom);
            }
            let removable = candidates.iter().map(|it| it.1).collect();
            let redundant =
                redundant_subsumptions(router, ontology, &Vec::from_iter(axioms), &removable)?;
            let sides =
                candidates.into_iter().filter(|(_, pair)| redundant.contains(pair)).map(|it| it.0);
            Ok(Consulted::without_logic(FxHashSet::from_iter(sides)))
        })?;
        draft.remove_subsumptions(|_, entry, sides| {
            answered.value.contains(&sides)
                && (!preserves_annotated || entry.annotations.is_empty())
        });
        Ok(())
    }
}
