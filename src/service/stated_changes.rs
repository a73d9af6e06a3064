//! The statements that two ontologies do not share.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::base::{Error, Result};
use crate::export::{ListedStatement, list_statements};
use crate::syntax::Ontology;

/// The axioms and the annotations of one entity that only one side states, in functional syntax.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct StatedChange {
    /// That of the entity. It is `None` for the header and for the axioms that are about no one entity.
    pub iri: Option<String>,
    /// Its label, as the new side has it if it has one.
    pub label: Option<String>,
    /// What only the new side states.
    pub added: Vec<String>,
    /// What only the old side states.
    pub removed: Vec<String>,
}

/// In the order of the entities' IRIs. The imports' own statements are left out.
pub(super) fn stated_changes(old: &Ontology, new: &Ontology) -> Result<Vec<StatedChange>> {
    let documents = [old.document(), new.document()];
    let (before, after) =
        rayon::join(|| list_statements(&documents[0]), || list_statements(&documents[1]));
    let failed = |cause: std::io::Error| Error::limit(cause.to_string());
    let sides = [before.map_err(failed)?, after.map_err(failed)?];
    let mut changes: IndexMap<Option<&str>, StatedChange> = IndexMap::new();
    for (own, other) in [(0, 1), (1, 0)] {
        let shared: FxHashSet<&str> = sides[other].iter().map(|it| &*it.key).collect();
        for ListedStatement { subject, text, .. } in
            sides[own].iter().filter(|it| !shared.contains(&*it.key))
        {
            let change =
                changes.entry(subject.map(|name| &documents[own].terms[name])).or_default();
            if own == 0 { &mut change.removed } else { &mut change.added }.push(text.clone());
        }
    }
    changes.sort_keys();
    let named = changes.into_iter().map(|(iri, change)| {
        let label = [new, old].into_iter().find_map(|side| side.label(side.terms.find_name(iri?)?));
        StatedChange { iri: iri.map(str::to_owned), label: label.map(str::to_owned), ..change }
    });
    Ok(named.collect())
}
