//! A document on its way to a release, and the steps that only edit it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::options::Releasing;
use crate::syntax::obo_tags::property_of;
use crate::syntax::vocabulary::OBO;
use crate::syntax::{
    Annotation, AnnotationValue, Axiom, Concept, ConceptId, Document, Entry, Kind, Name,
    SourceLine, Statement, Terms,
};

pub(super) struct Draft {
    pub document: Document,
    /// The axioms that it has, each with whether a copy without annotations is still to be added.
    known: FxHashMap<Axiom, bool>,
    /// The annotations of an added axiom.
    marks: Vec<Annotation>,
}

impl Draft {
    pub fn new(mut document: Document, options: &Releasing) -> Self {
        let mut marks = Vec::new();
        if options.mark_inferred {
            let value = AnnotationValue::Literal(document.terms.literal("true", "", ""));
            marks.push(Annotation::new(document.terms.name(&property_of("is_inferred")), value));
        }
        let repeats = !options.mark_inferred && !options.exclude_asserted;
        let mut known: FxHashMap<Axiom, bool> = FxHashMap::default();
        for (index, entry) in document.all_entries().enumerate() {
            if let Some(axiom) = entry.statement.axiom() {
                let is_own = index < document.entries.len();
                *known.entry(axiom.clone()).or_insert(true) &=
                    repeats && is_own && !entry.annotations.is_empty();
            }
        }
        Self { document, known, marks }
    }

    pub fn add(&mut self, axiom: Axiom) {
        let entry = Entry::new(
            &self.document.terms,
            Statement::Logical(axiom),
            self.marks.clone(),
            SourceLine::default(),
        );
        let Some(axiom) = entry.statement.axiom() else { return };
        if self.known.insert(axiom.clone(), false) != Some(false) {
            self.document.entries.push(entry);
        }
    }

    pub fn class(&mut self, name: Name) -> ConceptId {
        self.document.terms.class(name)
    }

    /// Removes the subsumptions that pass a test, which is given each one's entry and its two sides.
    pub fn remove_subsumptions(
        &mut self,
        mut test: impl FnMut(&Terms, &Entry, [ConceptId; 2]) -> bool,
    ) {
        let Document { entries, terms, .. } = &mut self.document;
        entries.retain(|entry| {
            let Some(axiom @ &Axiom::SubClass(sub, sup)) = entry.statement.axiom() else {
                return true;
            };
            let is_removed = test(terms, entry, [sub, sup]);
            if is_removed && entry.annotations.is_empty() {
                self.known.remove(axiom);
            }
            !is_removed
        });
    }

    /// Gives each class the names and the `some` among the conjuncts of its definitions and superclasses.
    pub fn relax(&mut self) {
        let terms = &mut self.document.terms;
        let is_named = |terms: &Terms, it: ConceptId| {
            matches!(terms[it], Concept::Class(_) | Concept::Top | Concept::Bottom)
        };
        let mut pending: Vec<(ConceptId, ConceptId)> = Vec::new();
        for axiom in self.document.entries.iter().filter_map(|entry| entry.statement.axiom()) {
            let (subs, sups) = match axiom {
                Axiom::SubClass(sub, sup) => (std::slice::from_ref(sub), std::slice::from_ref(sup)),
                Axiom::Equivalent(all) => (&all[..], &all[..]),
                _ => continue,
            };
            for &sup in sups.iter().filter(|&&it| !is_named(terms, it)) {
                pending
                    .extend(subs.iter().filter(|&&it| is_named(terms, it)).map(|&sub| (sub, sup)));
            }
        }
        let mut relaxed = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some((sub, sup)) = pending.pop() {
            match terms[sup] {
                Concept::And(ref all) if seen.insert((sub, sup)) => {
                    pending.extend(all.iter().map(|&it| (sub, it)))
                }
                Concept::Some(role, filler)
                | Concept::Min(1.., role, filler)
                | Concept::Exactly(1.., role, filler)
                    if !terms.is_data_role(role) && !terms[filler].is_value() =>
                {
                    relaxed.push(Axiom::SubClass(sub, terms.some(role, filler)));
                }
                _ if is_named(terms, sup) && sub != sup => relaxed.push(Axiom::SubClass(sub, sup)),
                _ => {}
            }
        }
        for axiom in relaxed {
            self.add(axiom);
        }
    }

    /// Keeps only what is about the entities in some namespaces, and drops the imports.
    pub fn keep_base(&mut self, namespaces: &[String]) {
        let start = |it: &String| if it.contains(':') { it.clone() } else { format!("{OBO}{it}_") };
        let starts: Vec<String> = namespaces.iter().map(start).collect();
        let Document { entries, terms, heading, imported, .. } = &mut self.document;
        let is_own = |name: Name| starts.iter().any(|start| terms[name].starts_with(start));
        entries.retain(|entry| {
            let Some(axiom) = entry.statement.axiom() else {
                return entry.statement.subject(terms).is_some_and(|(_, name)| is_own(name));
            };
            subjects(axiom, entry, terms).into_iter().any(is_own)
                || matches!(axiom, Axiom::Unread(..))
        });
        heading.imports.clear();
        *imported = Default::default();
    }
}

/// The entities that an axiom is about. For a general axiom, those are the entities on its left,
/// and for a general equivalence the named conjuncts of its sides.
fn subjects(axiom: &Axiom, entry: &Entry, terms: &Terms) -> Vec<Name> {
    let mut names = Vec::new();
    match axiom {
        Axiom::Equivalent(all) if all.iter().all(|&it| terms.name_of(it).is_none()) => {
            let conjuncts = all.iter().flat_map(|&it| terms.conjuncts(it));
            return conjuncts.filter_map(|it| terms.name_of(it)).collect();
        }
        Axiom::SubRole(chain, _) if chain.len() > 1 => {}
        Axiom::Equivalent(all)
        | Axiom::Disjoint(all)
        | Axiom::Same(all)
        | Axiom::Different(all) => {
            names.extend(all.iter().filter_map(|&it| terms.name_of(it)));
        }
        Axiom::EquivalentRoles(_) | Axiom::DisjointRoles(_) | Axiom::Inverse(..) => {}
        _ => names.extend(entry.statement.subject(terms).map(|(_, name)| name)),
    }
    if names.is_empty() {
        let left =
            if let Axiom::SubClass(sub, _) = *axiom { &Axiom::SubClass(sub, sub) } else { axiom };
        left.visit_entities(terms, &mut |kind, name| {
            // A property on the left does not make an axiom about classes the project's own.
            let is_incidental = matches!(axiom, Axiom::SubClass(..)) && kind != Kind::Class;
            names.extend((!is_incidental).then_some(name));
        });
    }
    names
}
