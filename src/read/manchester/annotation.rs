//! The annotations of a Manchester document. They are only built for a whole document.

use super::Parser;
use super::text::Typed;
use crate::base::{Result, grow_stack};
use crate::syntax::{
    Annotation, AnnotationValue, DEEP_ANNOTATION, Kind, Label, LabelKind, MAX_ANNOTATION_DEPTH,
    MAX_NESTING, Name, TOO_DEEP,
};

impl Parser<'_> {
    /// The annotations before an axiom or another annotation.
    pub(super) fn leading_annotations(&mut self) -> Result<Vec<Annotation>> {
        let (limit, cause) = if self.ontology.is_recording() {
            (MAX_ANNOTATION_DEPTH, DEEP_ANNOTATION)
        } else {
            (MAX_NESTING, TOO_DEEP)
        };
        let mut annotations = Vec::new();
        while self.eat("Annotations:") {
            self.depth += 1;
            if self.depth > limit {
                return Err(self.error_at(self.at..self.at, cause));
            }
            annotations.extend(grow_stack(|| self.annotations(None))?);
            self.depth -= 1;
        }
        Ok(annotations)
    }

    /// What follows `Annotations:`. If they are not built, the labels of `labelled` are still kept.
    pub(super) fn annotations(&mut self, labelled: Option<Name>) -> Result<Vec<Annotation>> {
        Ok(self.commas(|this| this.annotation(labelled))?.into_iter().flatten().collect())
    }

    fn annotation(&mut self, labelled: Option<Name>) -> Result<Option<Annotation>> {
        let annotations = self.leading_annotations()?;
        let property = self.needed_name("an annotation property")?;
        let value = match self.literal_parts()? {
            Some((text, datatype, language)) if self.ontology.is_recording() => Some(
                AnnotationValue::Literal(self.ontology.terms.literal(&text, &datatype, language)),
            ),
            Some((text, datatype, language)) => {
                let kind = self.iri_of(&property).ok().as_deref().and_then(LabelKind::of_property);
                if let Some((name, kind)) = labelled.zip(kind) {
                    let label = Label { name, kind, text: &text, language };
                    self.ontology.labels.add_literal(label, &datatype);
                }
                None
            }
            None => {
                let typed = self.needed_name("the annotation's value")?;
                self.recorded_name(&typed)?.map(AnnotationValue::Name)
            }
        };
        let parts = self.recorded_name(&property)?.zip(value);
        Ok(parts.map(|(property, value)| Annotation { property, value, annotations }))
    }

    /// A name that only a whole document needs.
    pub(super) fn recorded_name(&mut self, typed: &Typed<'_>) -> Result<Option<Name>> {
        self.ontology
            .is_recording()
            .then(|| self.resolve(typed, Kind::AnnotationProperty))
            .transpose()
    }
}
