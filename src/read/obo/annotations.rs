//! Maps the lines of an OBO document that have no logical meaning, for a whole document.

use super::clause::{Clause, Pairs, Tag, Word, unescape};
use super::mapper::Mapper;
use super::value::{Value, Xref};
use crate::syntax::obo_tags::{
    LOGICAL_QUALIFIERS, Mapping, OBO_ONLY, OBSOLESCENCE_REASON, REVERSIBLE_CHAIN, SCOPES,
    TERMS_MERGED, is_boolean, property_of,
};
use crate::syntax::vocabulary::{BOOLEAN, DEPRECATED, LABEL, OBO, OBO_IN_OWL};
use crate::syntax::{Annotation, AnnotationValue, Kind, Name, Statement};

const MALFORMED: &str = "malformed part of an OBO line";

impl<'a> Mapper<'a> {
    /// A line's tag and its value, if the whole document is kept.
    fn written(&self, clause: &Clause) -> Option<(&'a str, &'a str)> {
        Some(self.document.written.as_ref()?.line(clause.written?))
    }

    fn literal(&mut self, text: &str) -> AnnotationValue {
        AnnotationValue::Literal(self.ontology.terms.literal(text, "", ""))
    }

    fn boolean(&mut self, text: &str) -> AnnotationValue {
        AnnotationValue::Literal(self.ontology.terms.literal(text, BOOLEAN, ""))
    }

    fn assert(&mut self, subject: Name, annotation: Annotation, line: usize) {
        let Annotation { property, value, annotations } = annotation;
        self.ontology.state(Statement::Annotation(subject, property, value), annotations, line);
    }

    /// The property of a tag or a qualifier. One with a standard label gets it when it is first used.
    fn property(&mut self, tag: &str) -> Name {
        if let Some(&known) = self.properties.get(tag) {
            return known;
        }
        let is_relation = |this: &mut Self| {
            let word = this.document.words.find(tag);
            word.is_some_and(|word| {
                this.ontology.aliases.iter().any(|it| it.0 == tag) && this.is_metadata(word)
            })
        };
        let mapping = Mapping::of(tag);
        let property = if mapping.is_none() && (tag.contains(':') || is_relation(self)) {
            self.name_of(tag)
        } else {
            self.ontology.terms.name(&property_of(tag))
        };
        self.properties.insert(tag.to_owned(), property);
        if let Some(mapping) = mapping.filter(|it| !it.label.is_empty()) {
            let label =
                Annotation::new(self.ontology.terms.name(LABEL), self.literal(mapping.label));
            self.assert(property, label, 0);
        }
        property
    }

    fn note(&mut self, tag: &str, text: &str) -> Annotation {
        Annotation::new(self.property(tag), self.literal(text))
    }

    fn qualifiers(&mut self, pairs: Pairs<'_>) -> Vec<Annotation> {
        let plain = pairs
            .into_iter()
            .filter(|(key, _)| !key.is_empty() && !LOGICAL_QUALIFIERS.contains(key));
        plain.map(|(key, value)| self.note(&unescape(key), &unescape(value))).collect()
    }

    /// The annotations of the axiom that a logical line states.
    pub fn axiom_annotations(&mut self, clause: &Clause) -> Vec<Annotation> {
        let Some((tag, text)) = self.written(clause) else { return Vec::new() };
        let mut value = Value::new(text);
        while value.word().is_some() {}
        let mut annotations = self.qualifiers(value.finish().0);
        if tag == "equivalent_to_chain" {
            let property = self.ontology.terms.name(REVERSIBLE_CHAIN);
            annotations.push(Annotation::new(property, self.literal("true")));
        }
        annotations
    }

    pub fn header_annotations(&mut self) {
        let Some(written) = &self.document.written else { return };
        self.ontology.add_prefix("obo", OBO);
        self.ontology.add_prefix("oboInOwl", OBO_IN_OWL);
        for (index, &line) in (0..).zip(&written.header_lines) {
            match written.line(index) {
                ("ontology" | "data-version" | "import" | "idspace" | "owl-axioms", _) => {}
                (tag @ ("subsetdef" | "synonymtypedef"), text) => {
                    self.define_property(tag, text, line)
                }
                (tag, text) => {
                    let tag = if tag == "remark" { "comment" } else { tag };
                    if let Some(annotation) = self.annotation(tag, text) {
                        self.ontology.annotate(annotation);
                    }
                }
            }
        }
    }

    /// A subset or a type of synonyms is an annotation property below a standard one.
    fn define_property(&mut self, tag: &str, text: &str, line: usize) {
        let mut value = Value::new(text);
        let Some(id) = value.word() else { return self.ontology.pass_over(MALFORMED) };
        let property = self.name_of(&id);
        if let Some(description) = value.quoted() {
            let note = self.note(if tag == "subsetdef" { "comment" } else { "name" }, &description);
            self.assert(property, note, line);
        }
        if let Some(scope) = value.word() {
            let scope = AnnotationValue::Name(self.property(&scope));
            let note = Annotation::new(self.property("scope"), scope);
            self.assert(property, note, line);
        }
        let statement = Statement::SubAnnotationProperty(property, self.property(tag));
        let annotations = self.finish(value);
        self.ontology.state(statement, annotations, line);
    }

    /// Declares the entity of a stanza, and adds its annotations.
    pub fn describe(&mut self, id: Word, kind: Kind, clauses: &[&Clause]) {
        let Some(first) = clauses.first().filter(|it| it.written.is_some()) else { return };
        let document = self.document;
        let subject = self.name(id);
        self.ontology.state(Statement::Declaration(kind, subject), Vec::new(), first.line);
        let id = document.words.text(id);
        if self.ontology.terms[subject] != document.header.iri(id)
            && kind != Kind::Class
            && !id.contains(':')
        {
            let shorthand = self.note("shorthand", id);
            self.assert(subject, shorthand, first.line);
        }
        let mut has_namespace = false;
        for clause in clauses {
            let Some((tag, text)) = self.written(clause) else { continue };
            has_namespace |= tag == "namespace";
            if let Some(annotation) = self.line_annotation(subject, kind, clause, tag, text) {
                self.assert(subject, annotation, clause.line);
            }
        }
        if let Some(namespace) =
            document.header.default_namespace.as_ref().filter(|_| !has_namespace)
        {
            let note = self.note("namespace", namespace);
            self.assert(subject, note, first.line);
        }
    }

    /// The annotation that a line of a stanza gives its entity, unless it is a logical axiom.
    fn line_annotation(
        &mut self,
        subject: Name,
        kind: Kind,
        clause: &Clause,
        tag: &str,
        text: &str,
    ) -> Option<Annotation> {
        let is_true = || self.document.words.text(clause.first).eq_ignore_ascii_case("true");
        match (clause.tag, clause.second) {
            (Tag::AltId, _) if matches!(kind, Kind::Class | Kind::Property) => {
                self.merge(clause, kind, subject);
                self.annotation(tag, text).filter(|_| kind == Kind::Class)
            }
            (Tag::Relationship, Some(object)) if self.is_metadata(clause.first) => {
                Some(Annotation {
                    property: self.name(clause.first),
                    value: AnnotationValue::Name(self.name(object)),
                    annotations: self.axiom_annotations(clause),
                })
            }
            (Tag::IsA, _) if kind == Kind::AnnotationProperty => {
                let statement = Statement::SubAnnotationProperty(subject, self.name(clause.first));
                let annotations = self.axiom_annotations(clause);
                self.ontology.state(statement, annotations, clause.line);
                None
            }
            (Tag::Relationship, _) if matches!(kind, Kind::Property | Kind::AnnotationProperty) => {
                self.keep_for_obo(subject, clause);
                None
            }
            (Tag::Is(_), _) if kind == Kind::Property && is_true() => None,
            (Tag::Is(_) | Tag::IsMetadata | Tag::IsClassLevel, _) => self.annotation(tag, text),
            (other, _) if other.is_logical() && kind != Kind::AnnotationProperty => None,
            _ => self.annotation(tag, text),
        }
    }

    /// Keeps a line that has no form in OWL, so that it can be written as OBO again.
    pub fn keep_for_obo(&mut self, subject: Name, clause: &Clause) {
        let Some((tag, text)) = self.written(clause) else { return };
        let mut value = Value::new(text);
        let property = self.ontology.terms.name(&[OBO_ONLY, tag].concat());
        let line = Annotation::new(property, self.literal(&value.text()));
        let annotations = self.finish(value);
        self.assert(subject, Annotation { annotations, ..line }, clause.line);
    }

    /// An alternative id is an obsolete entity that has been merged into `kept`.
    fn merge(&mut self, clause: &Clause, kind: Kind, kept: Name) {
        let merged = self.name(clause.first);
        self.ontology.terms.declare(merged, kind);
        self.ontology.state(Statement::Declaration(kind, merged), Vec::new(), clause.line);
        let notes = [
            (DEPRECATED, self.boolean("true")),
            (&property_of("replaced_by"), AnnotationValue::Name(kept)),
            (OBSOLESCENCE_REASON, AnnotationValue::Name(self.ontology.terms.name(TERMS_MERGED))),
        ];
        for (property, value) in notes {
            let note = Annotation::new(self.ontology.terms.name(property), value);
            self.assert(merged, note, clause.line);
        }
    }

    /// A line as an annotation.
    fn annotation(&mut self, tag: &str, text: &str) -> Option<Annotation> {
        let mut value = Value::new(text);
        let Some(mut annotation) = self.without_qualifiers(tag, &mut value) else {
            self.ontology.pass_over(MALFORMED);
            return None;
        };
        annotation.annotations.extend(self.finish(value));
        Some(annotation)
    }

    fn finish(&mut self, value: Value<'_>) -> Vec<Annotation> {
        let (pairs, has_more) = value.finish();
        if has_more {
            self.ontology.pass_over(MALFORMED);
        }
        self.qualifiers(pairs)
    }

    fn without_qualifiers(&mut self, tag: &str, value: &mut Value<'_>) -> Option<Annotation> {
        Some(match tag {
            "def" | "expand_assertion_to" | "expand_expression_to" => {
                let text = value.quoted().unwrap_or_else(|| value.text());
                Annotation { annotations: self.xrefs(value.xrefs()), ..self.note(tag, &text) }
            }
            "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym"
            | "related_synonym" => self.synonym(tag, value)?,
            "xref" | "xref_analog" | "xref_unknown" | "xref_unk" => {
                let (id, description) = value.xref();
                let annotations =
                    description.map(|text| self.note("name", &text)).into_iter().collect();
                Annotation { annotations, ..self.note("xref", &id) }
            }
            "subset" | "replaced_by" | "consider" | "use_term" => {
                let property = self.property(if tag == "use_term" { "consider" } else { tag });
                Annotation::new(property, AnnotationValue::Name(self.name_of(&value.word()?)))
            }
            "property_value" => {
                let property = self.name_of(&value.quoted().or_else(|| value.word())?);
                let quoted = value.quoted();
                let is_quoted = quoted.is_some();
                let text = quoted.or_else(|| value.word())?;
                let datatype = value.word().map(|id| self.document.header.iri(&id));
                let value = match datatype.or(is_quoted.then(String::new)) {
                    Some(datatype) => {
                        AnnotationValue::Literal(self.ontology.terms.literal(&text, &datatype, ""))
                    }
                    None => AnnotationValue::Name(self.name_of(&text)),
                };
                Annotation::new(property, value)
            }
            _ if is_boolean(tag) => Annotation::new(
                self.property(tag),
                self.boolean(&value.word()?.to_ascii_lowercase()),
            ),
            _ if tag.contains(char::is_whitespace) || tag.is_empty() => return None,
            _ => self.note(tag, &value.text()),
        })
    }

    fn synonym(&mut self, tag: &str, value: &mut Value<'_>) -> Option<Annotation> {
        let text = value.quoted()?;
        let mut scope =
            tag.strip_suffix("_synonym").map_or("RELATED".to_owned(), str::to_ascii_uppercase);
        let mut annotations = Vec::new();
        while let Some(word) = value.word() {
            if SCOPES.contains(&&*word) {
                scope = word.into_owned();
            } else {
                let kind = AnnotationValue::Name(self.name_of(&word));
                annotations.push(Annotation::new(self.property("has_synonym_type"), kind));
            }
        }
        annotations.extend(self.xrefs(value.xrefs()));
        Some(Annotation { annotations, ..self.note(&scope, &text) })
    }

    /// The standard mapping has no place for the description of a cross-reference in a list.
    fn xrefs(&mut self, xrefs: Vec<Xref<'_>>) -> Vec<Annotation> {
        let annotation = |(id, description): Xref<'_>| {
            let mut annotation = self.note("xref", &id);
            if let Some(text) = description {
                let property = self.ontology.terms.name(&[OBO_ONLY, "description"].concat());
                annotation.annotations.push(Annotation::new(property, self.literal(&text)));
            }
            annotation
        };
        xrefs.into_iter().map(annotation).collect()
    }
}
