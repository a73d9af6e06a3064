//! Decides where each statement of a document goes: into a stanza, into the header, or nowhere.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::annotations::Liner;
use super::line::{Line, LineOwner, quoted};
use crate::export::layout::{Group, Layout};
use crate::syntax::obo_tags::{Mapping, OBSOLESCENCE_REASON, TERMS_MERGED, tag_of};
use crate::syntax::vocabulary::obo_iri;
use crate::syntax::{Annotation, AnnotationValue, Axiom, Concept, Entry, Kind, Name, Statement};

const UNPLACED: &str = "annotation of something that has no stanza";

/// What a stanza is made of. Its lines are only made when it is written.
#[derive(Default)]
pub(super) struct Stanza<'a> {
    pub entries: Vec<&'a Entry>,
    /// The obsolete entities that have been merged into this one.
    pub merged: Vec<Name>,
    /// Whether it has `intersection_of`, and `union_of`. A second such axiom would mix with the first.
    is_defined: [bool; 2],
}

#[derive(Default)]
pub(super) struct Plan<'a> {
    pub header: Vec<Line>,
    pub stanzas: IndexMap<(LineOwner, Name), Stanza<'a>, FxBuildHasher>,
    /// What only the header's `owl-axioms` can hold.
    pub embedded: Vec<&'a Entry>,
    /// The annotation properties that have a stanza.
    pub relations: FxHashSet<Name>,
}

fn place_of(kind: Kind) -> LineOwner {
    match kind {
        Kind::Class => LineOwner::Term,
        Kind::Individual => LineOwner::Instance,
        _ => LineOwner::Typedef,
    }
}

fn as_annotation(entry: &Entry) -> Option<Annotation> {
    let Statement::Annotation(_, property, value) = entry.statement else { return None };
    Some(Annotation { property, value, annotations: entry.annotations.clone() })
}

impl<'a> Plan<'a> {
    /// `liner` counts what is lost, the lines' losses included.
    pub fn new(layout: &'a Layout<'a>, liner: &mut Liner<'_>) -> Self {
        let mut plan = Self::default();
        for group in &layout.groups {
            let is_relation = group.section.kind() == Some(Kind::AnnotationProperty)
                && value_of(liner, group, "is_metadata_tag").is_some();
            plan.relations.extend(group.subject.filter(|_| is_relation));
        }
        let mut declarations = Vec::new();
        for group in &layout.groups {
            declarations.extend(group.split().0.iter().map(|entry| &**entry));
            plan.annotations(group, liner);
            for entry in group.split().1 {
                match &entry.statement {
                    Statement::Annotation(..) => {}
                    Statement::Logical(axiom) => plan.axiom(axiom, entry, liner),
                    _ => plan.about_annotation_property(group, entry, liner),
                }
            }
        }
        plan.declarations(layout, declarations);
        plan
    }

    /// Embeds those that nothing else would bring back, and those with annotations.
    fn declarations(&mut self, layout: &Layout<'_>, declarations: Vec<&'a Entry>) {
        let mut implied: FxHashSet<Name> = self.stanzas.keys().map(|key| key.1).collect();
        implied.extend(self.stanzas.values().flat_map(|stanza| &stanza.merged));
        for axiom in layout.entries().filter_map(|entry| entry.statement.axiom()) {
            axiom.visit_entities(layout.terms, &mut |_, name| _ = implied.insert(name));
        }
        self.embedded.extend(declarations.into_iter().filter(|entry| match entry.statement {
            _ if !entry.annotations.is_empty() => true,
            Statement::Declaration(Kind::AnnotationProperty | Kind::Datatype, _) => false,
            Statement::Declaration(_, name) => !implied.contains(&name),
            _ => false,
        }));
    }

    fn annotations(&mut self, group: &'a Group<'a>, liner: &mut Liner<'_>) {
        let Some(subject) = group.subject else { return };
        let entries = group
            .entries
            .iter()
            .map(|it| &**it)
            .filter(|it| matches!(it.statement, Statement::Annotation(..)));
        let terms = liner.terms;
        let has_stanza = |kind: &Kind| match kind {
            Kind::AnnotationProperty => self.relations.contains(&subject),
            Kind::Individual => !terms.is_anonymous(subject),
            Kind::Class => {
                terms.find_class(subject).is_none_or(|it| matches!(terms[it], Concept::Class(_)))
            }
            Kind::Property => true,
            Kind::DataProperty | Kind::Datatype => false,
        };
        let Some(place) = group.section.kind().filter(has_stanza).map(place_of) else {
            for entry in
                entries.filter(|entry| !is_implied(liner, group, entry)).collect::<Vec<_>>()
            {
                self.leave_out(entry, UNPLACED, liner);
            }
            return;
        };
        let kept = merged_into(liner, group).filter(|_| place != LineOwner::Instance);
        if let Some(kept) = kept {
            self.stanzas.entry((place, kept)).or_default().merged.push(subject);
        }
        for entry in entries {
            let Some(annotation) = as_annotation(entry) else { continue };
            let iri = &terms[annotation.property];
            let tag = tag_of(iri);
            if kept.is_some() {
                let is_implied = iri == OBSOLESCENCE_REASON
                    || matches!(tag, Some("is_obsolete" | "replaced_by"));
                if !is_implied {
                    self.embedded.push(entry);
                } else if !entry.annotations.is_empty() {
                    self.leave_out(entry, UNPLACED, liner);
                }
                continue;
            }
            let is_relation = self.relations.contains(&annotation.property);
            let stanza = self.stanzas.entry((place, subject)).or_default();
            let is_id = matches!(tag, Some("id" | "shorthand"));
            if is_id && annotation.value.text(terms) == Some(&liner.ids.of(subject)) {
                continue;
            } else if is_id {
                self.leave_out(entry, "second id", liner);
            } else if liner.attempt(|it| it.annotation(place, &annotation, is_relation)).is_some() {
                stanza.entries.push(entry);
            } else {
                self.embedded.push(entry);
            }
        }
    }

    /// For what the OWL API's mapping drops.
    fn leave_out(&mut self, entry: &'a Entry, kind: &'static str, liner: &mut Liner<'_>) {
        if liner.ids.is_exact { self.embedded.push(entry) } else { liner.lose(kind) }
    }

    fn axiom(&mut self, axiom: &Axiom, entry: &'a Entry, liner: &mut Liner<'_>) {
        let Some(placed) = liner.attempt(|it| it.axiom(axiom, &entry.annotations)) else {
            return self.embedded.push(entry);
        };
        let stanza = self.stanzas.entry((place_of(placed.entity.0), placed.entity.1)).or_default();
        let definition = placed
            .lines
            .first()
            .and_then(|line| ["intersection_of", "union_of"].iter().position(|it| *it == line.tag));
        let is_second =
            definition.is_some_and(|index| std::mem::replace(&mut stanza.is_defined[index], true));
        if placed.lines.is_empty() || is_second {
            return self.embedded.push(entry);
        }
        stanza.entries.push(entry);
        // The stanza has only the first pair of these.
        self.embedded
            .extend(matches!(axiom, Axiom::Disjoint(all) if all.len() > 2).then_some(entry));
    }

    fn about_annotation_property(
        &mut self,
        group: &Group<'_>,
        entry: &'a Entry,
        liner: &mut Liner<'_>,
    ) {
        let Statement::SubAnnotationProperty(sub, sup) = entry.statement else {
            return self.embedded.push(entry);
        };
        let Some(tag @ ("subsetdef" | "synonymtypedef")) = tag_of(&liner.terms[sup]) else {
            return self.embedded.push(entry);
        };
        let description =
            value_of(liner, group, if tag == "subsetdef" { "comment" } else { "name" });
        let mut words = vec![
            liner.id(sub),
            quoted(description.and_then(|it| it.text(liner.terms)).unwrap_or_default()),
        ];
        if let (Some(AnnotationValue::Name(scope)), "synonymtypedef") =
            (value_of(liner, group, "scope"), tag)
        {
            words.extend(tag_of(&liner.terms[scope]).map(str::to_owned));
        }
        let line = Line::new(tag, words.join(" "));
        let qualified = liner.attempt(|it| {
            let mut line = line.clone();
            it.qualify(&mut line, &entry.annotations);
            Some(line)
        });
        self.embedded.extend(qualified.is_none().then_some(entry));
        self.header.push(qualified.unwrap_or(line));
    }

    /// The lines of a stanza, but for its id.
    pub fn lines(&self, place: LineOwner, stanza: &Stanza<'_>, liner: &mut Liner<'_>) -> Vec<Line> {
        let mut lines: Vec<Line> =
            stanza.merged.iter().map(|&name| Line::new("alt_id", liner.id(name))).collect();
        for entry in &stanza.entries {
            if let Some(annotation) = as_annotation(entry) {
                lines.extend(liner.annotation(
                    place,
                    &annotation,
                    self.relations.contains(&annotation.property),
                ));
            } else if let Some(axiom) = entry.statement.axiom() {
                lines.extend(
                    liner
                        .axiom(axiom, &entry.annotations)
                        .into_iter()
                        .flat_map(|placed| placed.lines),
                );
            }
        }
        lines
    }
}

/// The value of an entity's first annotation with this tag.
fn value_of(liner: &Liner<'_>, group: &Group<'_>, tag: &str) -> Option<AnnotationValue> {
    group.entries.iter().find_map(|entry| match entry.statement {
        Statement::Annotation(_, property, value)
            if tag_of(&liner.terms[property]) == Some(tag) =>
        {
            Some(value)
        }
        _ => None,
    })
}

/// The entity that lists this one as an alternative id, if it is obsolete because of a merge.
fn merged_into(liner: &Liner<'_>, group: &Group<'_>) -> Option<Name> {
    let terms = liner.terms;
    let is_merge = |entry: &Entry| {
        matches!(entry.statement, Statement::Annotation(_, property, AnnotationValue::Name(reason))
            if &terms[property] == OBSOLESCENCE_REASON && &terms[reason] == TERMS_MERGED)
    };
    group.entries.iter().find(|entry| is_merge(entry))?;
    value_of(liner, group, "is_obsolete")?;
    match value_of(liner, group, "replaced_by")? {
        AnnotationValue::Name(kept) => Some(kept),
        id => {
            let (space, local) = id.text(terms)?.split_once(':')?;
            let mut iri = String::new();
            obo_iri(space, local, &mut iri);
            terms.find_name(&iri)
        }
    }
}

/// Whether a reader brings back an annotation of an annotation property: a standard label, or a part
/// of the line that defines a subset or a type of synonyms.
fn is_implied(liner: &Liner<'_>, group: &Group<'_>, entry: &Entry) -> bool {
    let terms = liner.terms;
    let Statement::Annotation(subject, property, value) = entry.statement else { return false };
    let is_below = |tag| {
        group.entries.iter().any(|it| {
            matches!(it.statement, Statement::SubAnnotationProperty(_, sup) if tag_of(&terms[sup]) == Some(tag))
        })
    };
    // The line has only the first value, and only its text.
    let is_in_line = |tag| value_of(liner, group, tag) == Some(value);
    let is_plain_text = matches!(value, AnnotationValue::Literal(it)
        if matches!(&terms[it], Concept::Literal(it) if it.is_plain() && it.language.is_empty()));
    match tag_of(&terms[property]) {
        _ if !entry.annotations.is_empty() => false,
        Some("comment") => is_below("subsetdef") && is_in_line("comment") && is_plain_text,
        Some("scope") => is_below("synonymtypedef") && is_in_line("scope"),
        Some("name") => {
            let standard = Mapping::of_property(&terms[subject]).map(|it| it.label);
            (is_below("synonymtypedef") && is_in_line("name") && is_plain_text)
                || (standard.is_some() && standard == value.text(terms))
        }
        _ => false,
    }
}
