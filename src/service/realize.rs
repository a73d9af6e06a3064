//! The classes of each individual.

use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::answer::{Answer, Basis, INCONSISTENT, Inferences, unsupported};
use super::reasoner::Reasoner;
use crate::base::Result;
use crate::logic::{Taxonomy, Verdict};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Notation, TOP};
use crate::write::{Format, entity_json, tsv_field, write_ontology};

/// The inferred classes of an ontology's named individuals. Its verdict is no if the ontology is
/// inconsistent.
pub struct Realization {
    pub(super) basis: Basis,
    /// The classes that have instances; `None` if the ontology is inconsistent.
    taxonomy: Option<Taxonomy>,
    /// Each individual, in the order of their IRIs, with its direct classes.
    individuals: Vec<(ConceptId, Box<[u32]>)>,
    inferences: Inferences,
    asserted: FxHashSet<(ConceptId, ConceptId)>,
}

impl Reasoner {
    /// Derives the most specific classes of every named individual.
    pub fn realize(&mut self) -> Result<Realization> {
        let (taxonomy, individuals) = self.complete(&[], |work| {
            let mut individuals: Vec<ConceptId> = work.ontology.named_individuals().collect();
            individuals.par_sort_unstable_by_key(|&it| work.ontology.terms.iri(it));
            work.derive(&individuals)?;
            // Only the classes that have an instance need a place in the hierarchy.
            let mut classes = FxHashSet::default();
            for &goal in individuals.iter().chain([&TOP]) {
                work.completion.each_subsumer(goal, &mut |it| _ = classes.insert(it));
            }
            let classes: Vec<_> = classes
                .into_iter()
                .filter(|&it| matches!(work.ontology.terms[it], Concept::Class(_)))
                .collect();
            work.derive(&classes)?;
            let Some(taxonomy) = work.taxonomy(&classes) else { return Ok((None, Vec::new())) };
            let completion = &*work.completion;
            let direct = |marks: &mut Vec<bool>, &individual: &ConceptId| {
                let all =
                    taxonomy.place(individual, &|it, visit| completion.each_subsumer(it, visit));
                (individual, taxonomy.lowest(all.unwrap_or_default().into(), marks))
            };
            let individuals = individuals
                .par_iter()
                .with_min_len(1024)
                .map_init(|| taxonomy.marks(), direct)
                .collect();
            Ok((Some(taxonomy), individuals))
        })?;
        Ok(Realization {
            basis: self.basis(),
            taxonomy,
            individuals,
            inferences: Inferences::default(),
            asserted: FxHashSet::default(),
        })
    }
}

impl Realization {
    /// Chooses the inferences that the answer lists.
    #[must_use]
    pub fn listing(self, inferences: Inferences) -> Self {
        let axioms = self.basis.ontology.axioms.iter().filter(|_| inferences.exclude_asserted);
        let asserted = axioms
            .filter_map(
                |it| if let Axiom::Type(a, class) = it.axiom { Some((a, class)) } else { None },
            )
            .collect();
        Self { inferences, asserted, ..self }
    }

    /// The IRIs of the classes of the individual with this IRI, without owl:Thing.
    pub fn types(&self, iri: &str) -> Vec<&str> {
        let found = self
            .individuals
            .binary_search_by_key(&iri, |(individual, _)| self.basis.iri(*individual));
        found
            .iter()
            .flat_map(|&index| self.classes(index))
            .map(|class| self.basis.iri(class))
            .collect()
    }

    fn classes(&self, index: usize) -> Vec<ConceptId> {
        let (Some(taxonomy), (individual, direct)) = (&self.taxonomy, &self.individuals[index])
        else {
            return Vec::new();
        };
        let mut classes = direct.to_vec();
        if self.inferences.indirect {
            classes.extend(direct.iter().flat_map(|&class| taxonomy.above(class)));
            classes.sort_unstable();
            classes.dedup();
        }
        let classes = classes
            .into_iter()
            .filter(|&class| !taxonomy.is_top(class))
            .map(|class| taxonomy.class(class));
        classes.filter(|&class| !self.asserted.contains(&(*individual, class))).collect()
    }

    fn rows(&self) -> impl Iterator<Item = (ConceptId, Vec<ConceptId>)> {
        self.individuals
            .iter()
            .enumerate()
            .map(|(index, (individual, _))| (*individual, self.classes(index)))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (ConceptId, ConceptId)> {
        self.rows().flat_map(|(individual, classes)| {
            classes.into_iter().map(move |class| (individual, class))
        })
    }
}

impl Answer for Realization {
    const FORMATS: &'static [Format] = super::Hierarchy::FORMATS;

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.taxonomy.is_some())
    }

    fn write(&self, format: Format, _: Notation, out: &mut dyn Write) -> io::Result<()> {
        let (basis, is_consistent) = (&self.basis, self.taxonomy.is_some());
        match format {
            Format::Text if !is_consistent => writeln!(out, "{INCONSISTENT}"),
            Format::Text if self.individuals.is_empty() => {
                writeln!(out, "The ontology has no named individuals.")
            }
            Format::Text => self
                .rows()
                .filter(|row| !row.1.is_empty() || !self.inferences.exclude_asserted)
                .try_for_each(|(individual, classes)| {
                    let printer = basis.ontology.printer();
                    let classes: Vec<String> = classes
                        .iter()
                        .chain(classes.is_empty().then_some(&TOP))
                        .map(|&it| printer.entity(it))
                        .collect();
                    writeln!(out, "{}: {}", printer.entity(individual), classes.join(", "))
                }),
            Format::Tsv if !is_consistent => writeln!(out, "inconsistent"),
            Format::Tsv => self.pairs().try_for_each(|(a, class)| {
                writeln!(out, "type\t{}\t{}", tsv_field(basis.iri(a)), tsv_field(basis.iri(class)))
            }),
            Format::Json => {
                let individuals = self.rows().map(|(individual, classes)| {
                    let mut entry = entity_json(&basis.ontology, individual);
                    entry["types"] = basis.entities(classes);
                    entry
                });
                basis.write_json(json!({ "consistent": is_consistent, "individuals": individuals.collect::<Value>() }), out)
            }
            Format::Ofn | Format::Owl | Format::Ttl => {
                let types = self.pairs().map(|(individual, class)| Axiom::Type(individual, class));
                let axioms: Vec<Axiom> =
                    types.chain((!is_consistent).then_some(Axiom::SubClass(TOP, BOTTOM))).collect();
                write_ontology(&basis.ontology, &axioms, false, format, out)
            }
            _ => unsupported(format),
        }
    }
}
