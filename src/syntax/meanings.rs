//! Finds the entities that a typed name can mean. Printing uses it too, so that what is printed
//! reads back.

use smallvec::SmallVec;

use super::axiom::Axiom;
use super::concept::{ConceptId, Kind, Name};
use super::labels::LabelKind;
use super::notation::other_forms;
use super::ontology::Ontology;
use super::vocabulary::{PREFIXES, local_part, obo_id, obo_iri};
use crate::base::nearest;

/// How a name was typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `<...>`
    Iri,
    /// `'...'`
    Quoted,
    Bare,
}

pub(crate) type Names = SmallVec<[Name; 2]>;

/// How many entities are suggested for a mistyped name.
const SUGGESTED: usize = 5;

impl Ontology {
    /// The entities of this kind that the text can mean. More than one makes it ambiguous.
    pub(crate) fn meanings(&self, text: &str, spelling: Spelling, kind: Kind) -> Names {
        self.some_meanings(text, spelling, kind, usize::MAX)
    }

    /// Whether the text means this entity and no other. It is quick however many it could mean.
    pub(crate) fn means_only(
        &self,
        text: &str,
        spelling: Spelling,
        kind: Kind,
        name: Name,
    ) -> bool {
        self.some_meanings(text, spelling, kind, 2)[..] == [name]
    }

    /// It may stop once it has `enough` of them.
    fn some_meanings(&self, text: &str, spelling: Spelling, kind: Kind, enough: usize) -> Names {
        let names = self.exact_meanings(text, spelling, kind, enough);
        if !names.is_empty() || spelling == Spelling::Iri {
            return names;
        }
        self.in_order(
            other_forms(text)
                .flat_map(|form| self.exact_meanings(&form, spelling, kind, enough))
                .collect(),
        )
    }

    fn exact_meanings(&self, text: &str, spelling: Spelling, kind: Kind, enough: usize) -> Names {
        let terms = &self.terms;
        let fits = |name: &Name| terms.is(*name, kind);
        let exact: Names = terms.find_name(text).filter(fits).into_iter().collect();
        if spelling == Spelling::Iri || !exact.is_empty() {
            return exact;
        }
        let lexicon = self.lexicon();
        let labelled = |text: &str| -> Names {
            let mut last = None;
            let names = lexicon.labelled(&self.labels, text).filter(fits);
            names.filter(|&name| last.replace(name) != Some(name)).take(enough).collect()
        };
        let mut names = labelled(text);
        if spelling == Spelling::Bare || names.is_empty() {
            names.extend(lexicon.with_local_part(terms, text).filter(fits).take(enough));
            let aliases = self.aliases.iter().filter(|(alias, _)| alias == text);
            names.extend(aliases.map(|&(_, name)| name).filter(fits));
            let expansions = self.expansions(text);
            let prefixed: Names =
                expansions.iter().filter_map(|iri| terms.find_name(iri)).filter(fits).collect();
            if !prefixed.is_empty() {
                names = prefixed;
            }
        }
        if names.is_empty() {
            names = labelled(&text.replace('_', " "));
        }
        self.in_order(names)
    }

    /// The entities of this kind that have the text as a synonym of this scope.
    pub(crate) fn with_synonym(&self, text: &str, scope: LabelKind, kind: Kind) -> Names {
        let synonyms = self.lexicon().synonyms(&self.labels, text);
        let names = synonyms.filter(|synonym| synonym.kind == scope).map(|synonym| synonym.name);
        self.in_order(names.filter(|&name| self.terms.is(name, kind)).collect())
    }

    /// Those of some classes that no axiom describes by another of them, as a kind or a part of it.
    pub(crate) fn most_general(&self, classes: &[Name]) -> Names {
        let terms = &self.terms;
        let mut general = Names::from_slice(classes);
        for stated in self.axioms.iter() {
            let Axiom::SubClass(sub, sup) = stated.axiom else { continue };
            let Some(class) = terms.name_of(sub).filter(|name| classes.contains(name)) else {
                continue;
            };
            let mut mentioned = terms.closure([sup]).into_iter().filter_map(|it| terms.name_of(it));
            if mentioned.any(|other| other != class && classes.contains(&other)) {
                general.retain(|name| *name != class);
            }
        }
        general
    }

    /// A new class with this name, or with underscores after it if the name is taken.
    pub(crate) fn fresh_class(&mut self, name: &str) -> ConceptId {
        let mut name = name.to_owned();
        while !self.meanings(&name, Spelling::Bare, Kind::Class).is_empty() {
            name.push('_');
        }
        let name = self.terms.name(&name);
        self.terms.class(name)
    }

    fn in_order(&self, mut names: Names) -> Names {
        names.sort_unstable_by_key(|&name| &self.terms[name]);
        names.dedup();
        names
    }

    /// The IRIs that a prefixed name can stand for, last of them its IRI as an OBO id.
    fn expansions(&self, text: &str) -> Vec<String> {
        let Some((prefix, local)) = text.split_once(':') else { return Vec::new() };
        let declared =
            self.prefixes.iter().map(|(prefix, iri)| (&**prefix, &**iri)).chain(PREFIXES);
        let mut iris: Vec<String> =
            declared.filter(|it| it.0 == prefix).map(|it| [it.1, local].concat()).collect();
        let mut as_obo = String::new();
        obo_iri(prefix, local, &mut as_obo);
        iris.push(as_obo);
        iris
    }

    /// The labels, ids, local parts and synonyms of this kind that are nearest to a mistyped name.
    /// A synonym comes with the label of its entity.
    pub(crate) fn suggestions(&self, text: &str, kind: Kind) -> Vec<String> {
        let terms = &self.terms;
        let names = || terms.names().filter(|&name| terms.is(name, kind));
        let labels = || self.labels.iter().filter(|label| terms.is(label.name, kind));
        let mut ids = Vec::new();
        if text.contains(':') {
            ids.extend(names().filter_map(|name| obo_id(&terms[name])));
        }
        let candidates = labels()
            .map(|label| label.text)
            .chain(names().map(|name| local_part(&terms[name])))
            .chain(ids.iter().map(String::as_str));
        let quoted =
            |text: &str| if text.contains(' ') { format!("'{text}'") } else { text.into() };
        let mut suggestions = indexmap::IndexSet::new();
        for near in nearest(if ids.is_empty() { local_part(text) } else { text }, candidates) {
            let is_name = !self.meanings(near, Spelling::Bare, kind).is_empty();
            if is_name {
                suggestions.insert(quoted(near));
                continue;
            }
            for synonym in labels().filter(|label| label.text == near) {
                let entity = self.label(synonym.name).unwrap_or(&terms[synonym.name]);
                suggestions.insert(format!("{} (synonym: {near})", quoted(entity)));
            }
        }
        suggestions.into_iter().take(SUGGESTED).collect()
    }
}
