//! Annotations as lines, and as the qualifiers of lines.

use super::ids::Ids;
use super::line::{Line, LineOwner, escaped, quoted};
use crate::base::escape_controls;
use crate::syntax::obo_tags::{
    LOGICAL_QUALIFIERS, OBO_ONLY, SCOPES, is_boolean, property_of, tag_of,
};
use crate::syntax::vocabulary::{BOOLEAN, RDFS, XSD};
use crate::syntax::{Annotation, AnnotationValue, Concept, Datatype, Losses, Name, Terms};

const LANGUAGE: &str = "language tag";
const RETYPED: &str = "annotation value that became plain text or an id";
const NESTED: &str = "annotation of an annotation";

/// Makes lines, and counts what they do not hold.
pub(super) struct Liner<'a> {
    pub terms: &'a Terms,
    pub ids: &'a Ids<'a>,
    pub losses: Losses,
}

/// The tags of logical lines, which an annotation with such a property must not be taken for.
fn is_logical(tag: &str) -> bool {
    matches!(
        tag,
        "is_a"
            | "relationship"
            | "intersection_of"
            | "union_of"
            | "equivalent_to"
            | "disjoint_from"
            | "instance_of"
            | "domain"
            | "range"
            | "inverse_of"
            | "transitive_over"
            | "holds_over_chain"
            | "equivalent_to_chain"
            | "id"
            | "property_value"
            | "synonym"
            | "import"
            | "ontology"
            | "idspace"
            | "data-version"
            | "subsetdef"
            | "synonymtypedef"
            | "remark"
    )
}

/// Whether a tag can have this value here. The OWL API refuses a whole file for one that it cannot.
fn can_hold(place: LineOwner, tag: &str, value: AnnotationValue, terms: &Terms) -> bool {
    let text = value.text(terms).map(str::trim);
    match tag {
        "alt_id" | "consider" | "creation_date" | "has_synonym_type" | "namespace"
        | "replaced_by" | "subset" => text.is_none_or(|text| !text.contains(' ')),
        "date" => text.is_some_and(is_header_date),
        "expand_assertion_to" | "expand_expression_to" => place == LineOwner::Typedef,
        _ => true,
    }
}

/// Whether a text starts as `31:12:2020 23:59` does.
fn is_header_date(text: &str) -> bool {
    let is_digit = |it: char| it.is_ascii_digit();
    let after_hours = [':', ':', ' ', ':'].into_iter().try_fold(text, |rest, separator| {
        rest.strip_prefix(is_digit)?.trim_start_matches(is_digit).strip_prefix(separator)
    });
    after_hours.is_some_and(|minutes| minutes.starts_with(is_digit))
}

/// Only the colon after the name of the database stays as it is.
fn cross_reference(id: &str) -> String {
    let parts: Vec<String> = id.splitn(2, ':').map(|part| escaped(part, "\",]!{:")).collect();
    parts.join(":")
}

impl Liner<'_> {
    pub fn lose(&mut self, kind: &'static str) {
        *self.losses.entry(kind).or_default() += 1;
    }

    /// What `make` gives. Where exactness is wanted, nothing if that has lost something.
    pub fn attempt<T>(&mut self, make: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = std::mem::take(&mut self.losses);
        let made = make(self).filter(|_| !self.ids.is_exact || self.losses.is_empty());
        let own = std::mem::replace(&mut self.losses, before);
        for (kind, count) in own.into_iter().filter(|_| made.is_some()) {
            *self.losses.entry(kind).or_default() += count;
        }
        made
    }

    /// A text without the white space around it, which a line cannot hold outside quotes.
    fn trimmed(&mut self, value: AnnotationValue, datatype: Option<&str>) -> String {
        let text = self.text(value, datatype);
        if text.trim().len() < text.len() {
            self.lose("white space around a text");
        }
        text.trim().to_owned()
    }

    pub fn id(&self, name: Name) -> String {
        escaped(&self.ids.of(name), " !{\"[")
    }

    /// A line whose value is some ids. Its comment has the labels of the last one and of those with a prefix.
    pub fn of_ids(&self, tag: &str, names: &[Name]) -> Line {
        let ids: Vec<String> = names.iter().map(|&name| self.id(name)).collect();
        let is_named = |&at: &usize| at + 1 == ids.len() || ids[at].contains(':');
        let named = (0..ids.len()).filter(is_named);
        let labels: Vec<&str> = named.filter_map(|at| self.ids.label(names[at])).collect();
        Line { comment: escape_controls(&labels.join(" ")), ..Line::new(tag, ids.join(" ")) }
    }

    /// A value as text. It is counted as changed unless it has this datatype; `None` asks for an IRI.
    fn text(&mut self, value: AnnotationValue, datatype: Option<&str>) -> String {
        let (text, is_kept) = match value {
            AnnotationValue::Name(name) => (self.ids.of_iri(&self.terms[name]), datatype.is_none()),
            AnnotationValue::Literal(literal) => {
                let Concept::Literal(literal) = &self.terms[literal] else { return String::new() };
                if !literal.language.is_empty() {
                    self.lose(LANGUAGE);
                }
                (
                    literal.text.clone(),
                    datatype == Some(if literal.is_plain() { "" } else { &literal.datatype }),
                )
            }
        };
        if !is_kept {
            self.lose(RETYPED);
        }
        text
    }

    /// The same for an annotation within a line, which has no place for its own annotations.
    fn inner_text(&mut self, annotation: &Annotation, datatype: Option<&str>) -> String {
        for _ in &annotation.annotations {
            self.lose(NESTED);
        }
        self.text(annotation.value, datatype)
    }

    pub fn qualify<'n>(
        &mut self,
        line: &mut Line,
        annotations: impl IntoIterator<Item = &'n Annotation>,
    ) {
        for annotation in annotations {
            let iri = &self.terms[annotation.property];
            let key = tag_of(iri).map_or_else(|| self.ids.of_iri(iri), str::to_owned);
            if tag_of(iri).is_none() && !key.contains(':') {
                self.lose("qualifier that is read as another property");
            }
            if LOGICAL_QUALIFIERS.contains(&&*key) {
                self.lose("annotation with the name of a logical qualifier");
                continue;
            }
            line.qualify(&key, &self.inner_text(annotation, Some("")));
        }
    }

    /// The line for an annotation, if it can have one. `is_relation` says that its property has a stanza.
    pub fn annotation(
        &mut self,
        place: LineOwner,
        annotation: &Annotation,
        is_relation: bool,
    ) -> Option<Line> {
        let Annotation { property, value, ref annotations } = *annotation;
        let iri = &self.terms[property];
        let is_anonymous = |it: AnnotationValue| matches!(it, AnnotationValue::Name(name) if self.terms.is_anonymous(name));
        if is_anonymous(value) || annotations.iter().any(|it| is_anonymous(it.value)) {
            return None;
        }
        let is_standard = |tag: &&str| match place {
            LineOwner::Header => place.rank(tag).is_some() || *tag == "comment",
            _ => place.rank(tag).is_some() || SCOPES.contains(tag),
        };
        let tag = tag_of(iri)
            .filter(is_standard)
            .filter(|tag| !is_logical(tag) && can_hold(place, tag, value, self.terms))
            .or(iri.strip_prefix(OBO_ONLY));
        let mut rest: Vec<&Annotation> = annotations.iter().collect();
        let mut line = match (tag, value) {
            (Some(tag), _) if value.text(self.terms).is_none_or(|text| !text.trim().is_empty()) => {
                self.tagged(
                    place,
                    if place == LineOwner::Header && tag == "comment" { "remark" } else { tag },
                    value,
                    &mut rest,
                )?
            }
            (Some(_), _) => return None,
            (None, AnnotationValue::Name(object)) if is_relation && place == LineOwner::Term => {
                self.of_ids("relationship", &[property, object])
            }
            (None, _) => self.property_value(place, property, value)?,
        };
        self.qualify(&mut line, rest);
        Some(line)
    }

    fn property_value(
        &mut self,
        place: LineOwner,
        property: Name,
        value: AnnotationValue,
    ) -> Option<Line> {
        let object = match value {
            AnnotationValue::Name(name) => escaped(&self.ids.of_iri(&self.terms[name]), " !{\"["),
            AnnotationValue::Literal(literal) => {
                let Concept::Literal(literal) = &self.terms[literal] else { return None };
                // The OWL API refuses a whole file for one line with another datatype, such as xsd:date.
                let is_built_in = Datatype::from_iri(&literal.datatype)
                    .is_some_and(Datatype::is_in_owl)
                    || literal.datatype.strip_prefix(RDFS) == Some("Literal");
                let datatype = match literal.datatype.strip_prefix(XSD) {
                    _ if literal.is_plain() => "xsd:string".to_owned(),
                    Some(local) if is_built_in => format!("xsd:{local}"),
                    None if is_built_in => literal.datatype.clone(),
                    // Unlike a statement, an ontology annotation has no place in `owl-axioms`.
                    _ if place == LineOwner::Header => {
                        self.lose(RETYPED);
                        "xsd:string".to_owned()
                    }
                    _ => return None,
                };
                if !literal.language.is_empty() {
                    self.lose(LANGUAGE);
                }
                format!("{} {datatype}", quoted(&literal.text))
            }
        };
        Some(Line::new("property_value", format!("{} {object}", self.id(property))))
    }

    /// A line with a tag of its own. What it holds of the annotations is taken out of `rest`.
    fn tagged(
        &mut self,
        place: LineOwner,
        tag: &str,
        value: AnnotationValue,
        rest: &mut Vec<&Annotation>,
    ) -> Option<Line> {
        let terms = self.terms;
        let mut take = |tag: &str, most: usize| -> Vec<&Annotation> {
            let property = property_of(tag);
            let is_wanted = |it: &mut &Annotation| {
                terms[it.property] == property && can_hold(place, tag, it.value, terms)
            };
            rest.extract_if(.., is_wanted).take(most).collect()
        };
        Some(match tag {
            "def" | "expand_assertion_to" | "expand_expression_to" => {
                let xrefs = if tag == "def" { take("xref", usize::MAX) } else { Vec::new() };
                Line::new(
                    tag,
                    format!("{} {}", quoted(&self.text(value, Some(""))), self.xrefs(&xrefs)),
                )
            }
            _ if SCOPES.contains(&tag) => {
                let mut words = vec![quoted(&self.text(value, Some(""))), tag.to_owned()];
                let mut kinds = take("has_synonym_type", usize::MAX);
                words.extend(
                    kinds.pop().map(|kind| escaped(&self.inner_text(kind, None), " !{\"[")),
                );
                for _ in kinds {
                    self.lose("further type of a synonym");
                }
                words.push(self.xrefs(&take("xref", usize::MAX)));
                Line::new("synonym", words.join(" "))
            }
            "xref" => {
                let mut text = cross_reference(&self.trimmed(value, Some("")));
                for label in take("name", 1) {
                    text.extend([" ", &quoted(&self.inner_text(label, Some("")))]);
                }
                Line::new(tag, text)
            }
            "subset" | "replaced_by" | "consider" => {
                Line::new(tag, escaped(&self.trimmed(value, None), " !{\"["))
            }
            _ if is_boolean(tag) => {
                value.text(terms).filter(|text| matches!(*text, "true" | "false"))?;
                Line::new(tag, self.text(value, Some(BOOLEAN)))
            }
            _ => Line::new(tag, escaped(&self.trimmed(value, Some("")), "!{}")),
        })
    }

    fn xrefs(&mut self, xrefs: &[&Annotation]) -> String {
        let mut texts = Vec::new();
        for xref in xrefs {
            let id = match xref.value {
                AnnotationValue::Name(name) => {
                    self.lose(RETYPED);
                    self.terms[name].to_owned()
                }
                literal => self.trimmed(literal, Some("")),
            };
            if id.is_empty() {
                self.lose("empty cross-reference");
                continue;
            }
            let mut text = cross_reference(&id);
            for (index, note) in xref.annotations.iter().enumerate() {
                if index == 0 && self.terms[note.property].starts_with(OBO_ONLY) {
                    text.extend([" ", &quoted(&self.inner_text(note, Some("")))]);
                } else {
                    self.lose(NESTED);
                }
            }
            texts.push(text);
        }
        texts.sort_by_cached_key(|text| text.to_lowercase());
        format!("[{}]", texts.join(", "))
    }
}
