//! What all answers have in common.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Value, json};

use crate::logic::{Gap, Verdict};
use crate::syntax::{ConceptId, Notation, Ontology};
use crate::write::{Format, entity_json, write_json};

/// The result of a service.
pub trait Answer {
    /// The formats that [`Self::write`] supports.
    const FORMATS: &'static [Format];

    /// Whether what was asked holds.
    fn verdict(&self) -> Verdict;

    /// Writes the answer as the command prints it.
    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()>;

    /// The answer as a string, in Manchester syntax.
    fn render(&self, format: Format) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.write(format, Notation::Manchester, &mut bytes)?;
        String::from_utf8(bytes).map_err(io::Error::other)
    }
}

/// Which inferences an answer lists. By default the direct ones, asserted or not.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inferences {
    /// Also list those that follow from the direct ones.
    pub indirect: bool,
    /// Leave out those that the ontology states as axioms.
    pub exclude_asserted: bool,
}

/// The ontology that an answer is about, and what of it the answer could not use.
#[derive(Clone)]
pub(super) struct Basis {
    pub ontology: Arc<Ontology>,
    pub gaps: Vec<Gap>,
}

impl Basis {
    pub fn iri(&self, entity: ConceptId) -> &str {
        self.ontology.terms.iri(entity)
    }

    pub fn entities(&self, entities: impl IntoIterator<Item = ConceptId>) -> Value {
        entities.into_iter().map(|entity| entity_json(&self.ontology, entity)).collect()
    }

    /// Writes `fields`, followed by whether the answer is complete and what was left out.
    pub fn write_json(&self, mut fields: Value, out: &mut dyn Write) -> io::Result<()> {
        let count = |is_weakened: bool| {
            let mut kinds: BTreeMap<&str, usize> = BTreeMap::new();
            self.gaps
                .iter()
                .filter(|gap| gap.is_weakened == is_weakened)
                .for_each(|gap| *kinds.entry(gap.kind).or_default() += 1);
            json!(kinds)
        };
        fields["complete"] = json!(self.gaps.is_empty() && fields["complete"] != false);
        fields["skipped"] = count(false);
        fields["weakened"] = count(true);
        write_json(&fields, out)
    }
}

pub(super) fn unsupported(format: Format) -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, format!("this answer has no {format} form")))
}

pub(super) const INCONSISTENT: &str =
    "The ontology is inconsistent. `subsumer explain --unsatisfiable` shows why.";
