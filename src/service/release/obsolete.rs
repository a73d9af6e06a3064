//! Finds the axioms that still use an obsolete entity.

use rustc_hash::FxHashSet;

use crate::base::{plural, shortened};
use crate::syntax::vocabulary::{DEPRECATED, OBO_IN_OWL};
use crate::syntax::{Axiom, Document, Name, Ontology, Statement, TOP, Terms};

/// A warning names at most so many axioms.
const LISTED: usize = 5;

/// A warning about those of the document's own axioms, if there are any.
pub(super) fn warning(document: &Document, ontology: &Ontology) -> Option<String> {
    let terms = &document.terms;
    let obsolete = document.all_entries().filter_map(|entry| match entry.statement {
        Statement::Annotation(subject, property, value) if &terms[property] == DEPRECATED => {
            matches!(value.text(terms), Some("true" | "1")).then_some(subject)
        }
        _ => None,
    });
    let obsolete: FxHashSet<Name> = obsolete.collect();
    let mut uses = Vec::new();
    for entry in document.entries.iter().filter(|_| !obsolete.is_empty()) {
        let Some(axiom) = entry.statement.axiom().filter(|axiom| !only_files_it(axiom, terms))
        else {
            continue;
        };
        let mut used = None;
        axiom.visit_entities(terms, &mut |_, name| used = used.or(obsolete.get(&name).copied()));
        uses.extend(used.map(|name| (entry.origin, name)));
    }
    let describe = |&(origin, name): &(_, Name)| {
        format!("{} has <{}>", ontology.location(origin), shortened(&terms[name]))
    };
    let listed: Vec<String> = uses.iter().take(LISTED).map(describe).collect();
    let rest = if uses.len() > LISTED { ", and more" } else { "" };
    (!uses.is_empty()).then(|| {
        format!(
            "obsolete terms are used in {}: {}{rest}",
            plural(uses.len(), "axiom"),
            listed.join(", ")
        )
    })
}

/// Whether an axiom only puts its entity below owl:Thing, or below one that collects what is obsolete.
fn only_files_it(axiom: &Axiom, terms: &Terms) -> bool {
    let collects = |name: Option<Name>| {
        name.and_then(|name| terms[name].strip_prefix(OBO_IN_OWL))
            .is_some_and(|word| word.starts_with("Obsolete"))
    };
    match *axiom {
        Axiom::SubClass(_, sup) | Axiom::Type(_, sup) => sup == TOP || collects(terms.name_of(sup)),
        Axiom::SubRole(_, sup) => collects(terms.role_name(sup)),
        _ => false,
    }
}
