//! The classes and individuals around a concept.

use std::io::{self, Write};

use serde_json::json;

use super::answer::{Answer, Basis, INCONSISTENT, Inferences, unsupported};
use super::reasoner::{Reasoner, Work};
use crate::base::Result;
use crate::logic::{Taxonomy, Verdict};
use crate::syntax::{ConceptId, Notation};
use crate::write::{Format, tsv_field};

/// Where a concept lies in the hierarchy. Its verdict is no if the concept is unsatisfiable.
pub struct QueryResult {
    basis: Basis,
    concept: ConceptId,
    is_consistent: bool,
    /// False if the concept has constructors that the logic cannot use in full.
    is_covered: bool,
    /// The members of each of [`SECTIONS`]; `None` if the concept is unsatisfiable.
    sections: Option<[Vec<ConceptId>; 4]>,
}

/// Each section's word in TSV, its field in JSON, and its heading.
const SECTIONS: [[&str; 3]; 4] = [
    ["equivalent", "equivalents", "Equivalent classes"],
    ["superclass", "superclasses", "Superclasses"],
    ["subclass", "subclasses", "Subclasses"],
    ["instance", "instances", "Instances"],
];

impl Reasoner {
    /// Finds the equivalent classes, superclasses, subclasses and instances of a concept: the
    /// direct ones, or all if `inferences.indirect`.
    pub fn query(&mut self, concept: &str, inferences: Inferences) -> Result<QueryResult> {
        let concept = self.ontology_mut().parse_concept(concept)?;
        let (is_consistent, flaw, sections) = self.complete(&[concept], |work| {
            let terms = &mut work.ontology.terms;
            let flaw = work
                .completion
                .add_goal(terms, concept)
                .or(work.completion.add_pattern(terms, concept));
            let classes = work.ontology.classes.clone();
            work.derive(
                &classes
                    .iter()
                    .copied()
                    .chain(work.ontology.named_individuals())
                    .collect::<Vec<_>>(),
            )?;
            let taxonomy = work.taxonomy(&classes);
            Ok((
                taxonomy.is_some(),
                flaw,
                taxonomy
                    .and_then(|taxonomy| sections(work, &taxonomy, concept, inferences.indirect)),
            ))
        })?;
        self.ontology_mut().warnings.extend(flaw.map(|kind| {
            format!("the answer may be incomplete: the query has {kind}, which is outside EL")
        }));
        Ok(QueryResult {
            basis: self.basis(),
            concept,
            is_consistent,
            is_covered: flaw.is_none(),
            sections,
        })
    }
}

fn sections(
    work: &Work<'_>,
    taxonomy: &Taxonomy,
    concept: ConceptId,
    indirect: bool,
) -> Option<[Vec<ConceptId>; 4]> {
    let place = |it| taxonomy.place(it, &|it, visit| work.completion.each_subsumer(it, visit));
    let is_below = |it: ConceptId| work.completion.is_below(it, concept);
    let above = place(concept)?;
    let (equivalents, mut superclasses): (Vec<u32>, Vec<u32>) =
        above.iter().partition(|&&it| is_below(taxonomy.class(it)));
    let is_subclass = |&it: &u32| {
        taxonomy.is_satisfiable(it) && !equivalents.contains(&it) && is_below(taxonomy.class(it))
    };
    let all_subclasses: Vec<u32> = taxonomy.all().filter(is_subclass).collect();
    let is_direct = |above: &[u32]| {
        indirect || above.iter().all(|it| all_subclasses.binary_search(it).is_err())
    };
    let subclasses =
        all_subclasses.iter().copied().filter(|&it| is_direct(taxonomy.parents(it))).collect();
    let mut instances: Vec<ConceptId> =
        work.ontology.named_individuals().filter(|&it| is_below(it)).collect();
    instances.retain(|&it| is_direct(&place(it).unwrap_or_default()));
    instances.sort_by_key(|&it| work.ontology.terms.iri(it));
    if !indirect {
        superclasses = taxonomy.lowest(superclasses, &mut taxonomy.marks()).into();
    }
    let classes = |indexes: Vec<u32>| indexes.into_iter().map(|it| taxonomy.class(it)).collect();
    Some([classes(equivalents), classes(superclasses), classes(subclasses), instances])
}

impl QueryResult {
    fn iris(&self, section: usize) -> Vec<&str> {
        self.sections
            .iter()
            .flat_map(|sections| &sections[section])
            .map(|&it| self.basis.iri(it))
            .collect()
    }

    /// The IRIs of the classes equivalent to the concept.
    pub fn equivalents(&self) -> Vec<&str> {
        self.iris(0)
    }

    /// The IRIs of the classes strictly above it.
    pub fn superclasses(&self) -> Vec<&str> {
        self.iris(1)
    }

    /// The IRIs of the satisfiable classes strictly below it.
    pub fn subclasses(&self) -> Vec<&str> {
        self.iris(2)
    }

    /// The IRIs of its named instances.
    pub fn instances(&self) -> Vec<&str> {
        self.iris(3)
    }
}

impl Answer for QueryResult {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Tsv, Format::Json];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.sections.is_some())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = self.basis.ontology.printer().with_notation(notation);
        match (format, &self.sections) {
            (Format::Text, None) => writeln!(
                out,
                "{}",
                if self.is_consistent { "The concept is unsatisfiable." } else { INCONSISTENT }
            ),
            (Format::Text, Some(sections)) => {
                SECTIONS.iter().zip(sections).try_for_each(|([.., heading], members)| {
                    let mut names: Vec<String> =
                        members.iter().map(|&it| printer.entity(it)).collect();
                    names.sort_by_cached_key(|name| name.to_lowercase());
                    writeln!(out, "{heading} ({})", members.len())?;
                    names.iter().try_for_each(|name| writeln!(out, "  {name}"))
                })
            }
            (Format::Tsv, None) => writeln!(
                out,
                "{}",
                if self.is_consistent { "unsatisfiable" } else { "inconsistent" }
            ),
            (Format::Tsv, _) => [0, 3, 2, 1].into_iter().try_for_each(|section| {
                self.iris(section).iter().try_for_each(|iri| {
                    writeln!(out, "{}\t{}", SECTIONS[section][0], tsv_field(iri))
                })
            }),
            (Format::Json, sections) => {
                let mut fields = json!({ "concept": printer.concept(self.concept), "consistent": self.is_consistent, "satisfiable": sections.is_some() });
                for (i, [_, field, _]) in SECTIONS.iter().enumerate() {
                    fields[field] = self
                        .basis
                        .entities(sections.iter().flat_map(|sections| &sections[i]).copied());
                }
                fields["complete"] = json!(self.is_covered);
                self.basis.write_json(fields, out)
            }
            _ => unsupported(format),
        }
    }
}
