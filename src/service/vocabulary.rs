//! The user's limits on the names in a concept that Subsumer builds.

use super::settings::Settings;
use crate::base::Result;
use crate::calculus::Vocabulary;
use crate::syntax::{ConceptId, Kind, Ontology};

/// The names as they were typed.
#[derive(Clone)]
pub(super) struct NameLimits {
    properties: Vec<String>,
    excluded_classes: Vec<String>,
    excluded_upwards: Vec<String>,
}

impl NameLimits {
    pub fn of(settings: &Settings) -> Self {
        Self {
            properties: settings.properties.clone(),
            excluded_classes: settings.excluded_classes.clone(),
            excluded_upwards: settings.excluded_upwards.clone(),
        }
    }

    /// Must follow the reading of the question, whose names count as known.
    pub fn resolve(&self, ontology: &mut Ontology) -> Result<Vocabulary> {
        let properties = self
            .properties
            .iter()
            .map(|text| ontology.known_name(text, &[Kind::Property]).map(|it| it.0));
        let properties =
            Some(properties.collect::<Result<_>>()?).filter(|_| !self.properties.is_empty());
        let mut classes = |texts: &[String]| -> Result<Vec<ConceptId>> {
            let class = |text: &String| {
                let (name, _) = ontology.known_name(text, &[Kind::Class])?;
                Ok(ontology.terms.class(name))
            };
            texts.iter().map(class).collect()
        };
        Ok(Vocabulary {
            properties,
            excluded_classes: classes(&self.excluded_classes)?.into_iter().collect(),
            excluded_upwards: classes(&self.excluded_upwards)?,
            ..Vocabulary::default()
        })
    }
}
