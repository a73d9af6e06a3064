//! The class hierarchy.

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::answer::{Answer, Basis, INCONSISTENT, Inferences, unsupported};
use super::reasoner::Reasoner;
use super::tree::write_tree;
use crate::base::Result;
use crate::logic::{Route, Taxonomy, Verdict};
use crate::syntax::{Axiom, BOTTOM, ConceptId, Notation, TOP};
use crate::write::{Format, entity_json, write_ontology};

/// The inferred hierarchy of an ontology's classes. Its verdict is no if a class is unsatisfiable.
pub struct Hierarchy {
    pub(super) basis: Basis,
    /// `None` if the ontology is inconsistent.
    pub(super) taxonomy: Option<Taxonomy>,
    inferences: Inferences,
    /// The pairs of a class and a superclass that are left out.
    asserted: FxHashSet<(ConceptId, ConceptId)>,
}

/// One line of the answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Inference {
    Equivalent(ConceptId, ConceptId),
    Subclass(ConceptId, ConceptId),
    Unsatisfiable(ConceptId),
}

impl Reasoner {
    /// Derives the hierarchy of all the classes.
    pub fn classify(&mut self) -> Result<Hierarchy> {
        let taxonomy = self.taxonomy()?;
        Ok(self.hierarchy(taxonomy))
    }

    /// `None` if the ontology is inconsistent.
    pub(super) fn taxonomy(&mut self) -> Result<Option<Taxonomy>> {
        let reason = match self.classification_route()? {
            Route::Terminology(logic, terminology) => {
                match self.described(logic, terminology, "the classification", "")?.taxonomy() {
                    Err(error) if self.ontology.has_owl() && error.location().is_none() => {
                        self.ontology_mut().warnings.push(format!(
                            "{} in {}, so EL was used",
                            error.message(),
                            logic.name()
                        ));
                        None
                    }
                    outcome => return outcome.map(Some),
                }
            }
            Route::Completion(reason) => reason,
            Route::Eliro => None,
        };
        let taxonomy = self.complete(&[], |work| {
            let classes = work.ontology.classes.clone();
            work.derive(&classes)?;
            Ok(work.taxonomy(&classes))
        })?;
        self.refuse_if_uncovered(reason, false).map(|()| taxonomy)
    }

    /// A terminology that the completion can use in full is classified far faster by that.
    pub(super) fn classification_route(&mut self) -> Result<Route> {
        let route = self.route(&[])?;
        if matches!(route, Route::Terminology(..)) && self.logic.is_none() {
            self.complete(&[], |_| Ok(()))?;
            return Ok(if self.gaps.is_empty() { Route::Completion(None) } else { route });
        }
        Ok(route)
    }

    pub(super) fn hierarchy(&self, taxonomy: Option<Taxonomy>) -> Hierarchy {
        Hierarchy {
            basis: self.basis(),
            taxonomy,
            inferences: Inferences::default(),
            asserted: FxHashSet::default(),
        }
    }
}

impl Hierarchy {
    /// Chooses the inferences that the answer lists.
    #[must_use]
    pub fn listing(mut self, inferences: Inferences) -> Self {
        self.asserted =
            if inferences.exclude_asserted { self.stated_pairs() } else { FxHashSet::default() };
        Self { inferences, ..self }
    }

    /// Whether the ontology has a model. If not, the other methods find no classes.
    pub fn is_consistent(&self) -> bool {
        self.taxonomy.is_some()
    }

    /// The IRIs of the classes strictly above the class with this IRI, without owl:Thing.
    pub fn superclasses(&self, iri: &str) -> Vec<&str> {
        let Some(taxonomy) = &self.taxonomy else { return Vec::new() };
        let class = taxonomy.classes.binary_search_by_key(&iri, |&class| self.basis.iri(class));
        class
            .iter()
            .flat_map(|&class| self.above(taxonomy, class as u32))
            .map(|it| self.basis.iri(it))
            .collect()
    }

    /// The IRIs of the classes that can have no instance.
    pub fn unsatisfiable(&self) -> Vec<&str> {
        self.empty_classes().map(|class| self.basis.iri(class)).collect()
    }

    /// The pairs of equivalent classes, by their IRIs. With `only_new`, those that no chain of
    /// `EquivalentClasses` axioms between names states.
    pub fn equivalences(&self, only_new: bool) -> Vec<(&str, &str)> {
        let terms = &self.basis.ontology.terms;
        let mut stated = petgraph::unionfind::UnionFind::<u32>::new(terms.concept_count());
        for axiom in self.basis.ontology.axioms.iter().filter(|_| only_new) {
            if let Axiom::Equivalent(all) = &axiom.axiom {
                let named: Vec<_> = all.iter().filter(|&&it| terms.name_of(it).is_some()).collect();
                named.windows(2).for_each(|pair| _ = stated.union(pair[0].0, pair[1].0));
            }
        }
        self.equivalent_pairs()
            .filter(|(a, b)| !stated.equiv(a.0, b.0))
            .map(|(a, b)| (terms.iri(a), terms.iri(b)))
            .collect()
    }

    /// Whether one class is below another, by their IRIs. A class that the ontology lacks is below
    /// what owl:Thing is below.
    pub(super) fn is_below(&self, sub: &str, sup: &str) -> bool {
        let Some(taxonomy) = &self.taxonomy else { return true };
        let index = |iri| {
            taxonomy
                .classes
                .binary_search_by_key(&iri, |&class| self.basis.iri(class))
                .ok()
                .map(|it| it as u32)
        };
        let start = index(sub).unwrap_or(taxonomy.top());
        sub == sup
            || !taxonomy.is_satisfiable(start)
            || index(sup).is_some_and(|sup| taxonomy.is_below(start, sup))
    }

    fn stated_pairs(&self) -> FxHashSet<(ConceptId, ConceptId)> {
        let mut pairs = FxHashSet::default();
        for stated in &self.basis.ontology.axioms {
            match &stated.axiom {
                Axiom::SubClass(sub, sup) => _ = pairs.insert((*sub, *sup)),
                Axiom::Equivalent(all) => {
                    pairs.extend(all.iter().flat_map(|&a| all.iter().map(move |&b| (a, b))))
                }
                _ => {}
            }
        }
        pairs
    }

    fn above<'a>(&'a self, taxonomy: &'a Taxonomy, class: u32) -> impl Iterator<Item = ConceptId> {
        let above =
            if self.inferences.indirect { taxonomy.above(class) } else { taxonomy.parents(class) };
        let is_listed = move |&&it: &&u32| {
            let is_equivalent = self.inferences.indirect && taxonomy.is_below(it, class);
            !taxonomy.is_top(it) && !is_equivalent
        };
        let is_new = move |sup: &ConceptId| !self.asserted.contains(&(taxonomy.class(class), *sup));
        above.iter().filter(is_listed).map(|&it| taxonomy.class(it)).filter(is_new)
    }

    fn empty_classes(&self) -> impl Iterator<Item = ConceptId> {
        self.taxonomy.iter().flat_map(|taxonomy| {
            taxonomy.all().filter(|&it| !taxonomy.is_satisfiable(it)).map(|it| taxonomy.class(it))
        })
    }

    fn equivalent_pairs(&self) -> impl Iterator<Item = (ConceptId, ConceptId)> {
        self.taxonomy.iter().flat_map(|taxonomy| {
            let pairs = move |a| {
                taxonomy
                    .equivalents(a)
                    .filter(move |&b| a < b)
                    .map(move |b| (taxonomy.class(a), taxonomy.class(b)))
            };
            taxonomy.all().flat_map(pairs)
        })
    }

    /// All the lines, in the order of their TSV form.
    pub(super) fn inferences(&self) -> impl Iterator<Item = Inference> {
        let is_stated = |a, b| self.asserted.contains(&(a, b));
        let equivalences =
            self.equivalent_pairs().filter(move |&(a, b)| !(is_stated(a, b) && is_stated(b, a)));
        let subclasses = self.taxonomy.iter().flat_map(move |taxonomy| {
            taxonomy.all().flat_map(move |sub| {
                self.above(taxonomy, sub)
                    .map(move |sup| Inference::Subclass(taxonomy.class(sub), sup))
            })
        });
        let empty = self
            .empty_classes()
            .filter(move |&class| !is_stated(class, BOTTOM))
            .map(Inference::Unsatisfiable);
        equivalences.map(|(a, b)| Inference::Equivalent(a, b)).chain(subclasses).chain(empty)
    }

    fn axioms(&self) -> Vec<Axiom> {
        let inconsistency = self.taxonomy.is_none().then_some(Axiom::SubClass(TOP, BOTTOM));
        self.inferences().map(Inference::axiom).chain(inconsistency).collect()
    }

    fn write_tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = crate::write::Table::default();
        if !self.is_consistent() {
            table.row(["inconsistent"]);
        }
        for inference in self.inferences() {
            let (kind, class, other) = match inference {
                Inference::Equivalent(a, b) => ("equivalent", a, Some(b)),
                Inference::Subclass(a, b) => ("subclass", a, Some(b)),
                Inference::Unsatisfiable(a) => ("unsatisfiable", a, None),
            };
            table.row(
                [kind, self.basis.iri(class)].into_iter().chain(other.map(|it| self.basis.iri(it))),
            );
        }
        table.write_sorted(out)
    }

    fn json(&self) -> Value {
        let iris = |classes: &mut dyn Iterator<Item = ConceptId>| -> Value {
            classes.map(|it| self.basis.iri(it)).collect()
        };
        let classes = self.taxonomy.iter().flat_map(|taxonomy| {
            taxonomy.all().filter(|&it| taxonomy.is_satisfiable(it) && it != taxonomy.top()).map(
                |class| {
                    let mut entry = entity_json(&self.basis.ontology, taxonomy.class(class));
                    entry["equivalents"] = iris(
                        &mut taxonomy
                            .equivalents(class)
                            .filter(|&it| it != class)
                            .map(|it| taxonomy.class(it)),
                    );
                    entry["superclasses"] = iris(&mut self.above(taxonomy, class));
                    entry
                },
            )
        });
        json!({
            "consistent": self.is_consistent(),
            "classes": classes.collect::<Value>(),
            "unsatisfiable": self.basis.entities(self.empty_classes()),
        })
    }
}

impl Inference {
    pub(super) fn axiom(self) -> Axiom {
        match self {
            Self::Equivalent(a, b) => Axiom::Equivalent([a, b].into()),
            Self::Subclass(sub, sup) => Axiom::SubClass(sub, sup),
            Self::Unsatisfiable(class) => Axiom::SubClass(class, BOTTOM),
        }
    }
}

impl Answer for Hierarchy {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Tsv, Format::Json, Format::Ofn, Format::Owl, Format::Ttl];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.is_consistent() && self.empty_classes().next().is_none())
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        let printer = || self.basis.ontology.printer().with_notation(notation);
        match (format, &self.taxonomy) {
            (Format::Text, None) => writeln!(out, "{INCONSISTENT}"),
            (Format::Text, Some(taxonomy)) if self.inferences == Inferences::default() => {
                write_tree(taxonomy, printer(), out)
            }
            (Format::Text, _) => self
                .inferences()
                .try_for_each(|it| writeln!(out, "{}", printer().axiom(&it.axiom()))),
            (Format::Tsv, _) => self.write_tsv(out),
            (Format::Json, _) => self.basis.write_json(self.json(), out),
            (Format::Ofn | Format::Owl | Format::Ttl, _) => {
                write_ontology(&self.basis.ontology, &self.axioms(), false, format, out)
            }
            _ => unsupported(format),
        }
    }
}
