//! The ids by which an OBO file names entities.

use rustc_hash::FxHashMap;

use crate::export::layout::Layout;
use crate::export::names::Names;
use crate::syntax::absolute;
use crate::syntax::obo_tags::tag_of;
use crate::syntax::vocabulary::{OBO, OBO_IN_OWL, PREFIXES, RDFS, has_scheme, obo_iri};
use crate::syntax::{Name, Statement, Terms};

pub(super) struct Ids<'a> {
    terms: &'a Terms,
    /// The value of the tag `ontology`.
    pub ontology: String,
    /// The prefixes that are declared by `idspace`, with their namespaces.
    pub spaces: Vec<(String, String)>,
    /// Whether each id must be read as the IRI that it was made for.
    pub is_exact: bool,
    shorthands: FxHashMap<Name, &'a str>,
    labels: FxHashMap<Name, &'a str>,
}

impl<'a> Ids<'a> {
    pub fn new(layout: &Layout<'a>) -> Self {
        let terms = layout.terms;
        let iri = layout.document.heading.iri.as_deref().map(absolute).unwrap_or_default();
        let ontology = iri
            .strip_prefix(OBO)
            .and_then(|rest| rest.strip_suffix(".owl"))
            .unwrap_or(&iri)
            .to_owned();
        let is_space = |(prefix, namespace): &(String, String)| {
            !prefix.is_empty()
                && !namespace.starts_with(OBO)
                && namespace != OBO_IN_OWL
                && !PREFIXES.iter().any(|it| it.1 == namespace)
        };
        let spaces = Names::new(terms, &layout.document.prefixes, &[])
            .prefixes
            .into_iter()
            .filter(is_space)
            .collect();
        let mut ids = Self {
            terms,
            ontology,
            spaces,
            is_exact: layout.document.has_exact_obo,
            shorthands: FxHashMap::default(),
            labels: FxHashMap::default(),
        };
        for entry in layout.entries() {
            let Statement::Annotation(subject, property, value) = entry.statement else { continue };
            let Some(text) = value.text(terms) else { continue };
            if terms[property].ends_with("#shorthand")
                && !text.is_empty()
                && !text.contains([' ', ':'])
            {
                ids.shorthands.insert(subject, text);
            } else if terms[property].ends_with("#label")
                && tag_of(&terms[property]) == Some("name")
            {
                ids.labels.entry(subject).or_insert(text);
            }
        }
        ids
    }

    pub fn label(&self, name: Name) -> Option<&'a str> {
        self.labels.get(&name).copied()
    }

    pub fn shorthand(&self, name: Name) -> Option<&'a str> {
        self.shorthands.get(&name).copied()
    }

    pub fn of(&self, name: Name) -> String {
        self.shorthand(name).map_or_else(|| self.of_iri(&self.terms[name]), str::to_owned)
    }

    /// The id for an IRI, whatever shorthand its entity has.
    pub fn of_iri(&self, iri: &str) -> String {
        let iri = absolute(iri);
        let within = |(prefix, namespace): (&str, &str)| {
            let local = iri.strip_prefix(namespace).filter(|local| !local.is_empty())?;
            Some((local.len(), format!("{prefix}:{local}")))
        };
        let own = self.spaces.iter().map(|(prefix, namespace)| (&**prefix, &**namespace));
        if let Some(fragment) = self.bare(&iri) {
            return fragment.to_owned();
        }
        // The OWL API reads only some of the names with a standard prefix, but those of OWL among them.
        let prefixed = own.chain([PREFIXES[0]]).filter_map(within).min().map(|(_, id)| id);
        prefixed.or_else(|| standard_id(&iri)).unwrap_or(iri)
    }

    /// Subsets, types of synonyms and local relations have ids without a prefix, whichever OBO
    /// ontology they come from. So have `seeAlso` and `isDefinedBy`.
    fn bare<'i>(&self, iri: &'i str) -> Option<&'i str> {
        let (namespace, fragment) = iri.split_once('#')?;
        let is_customary = namespace.starts_with(OBO)
            || matches!(iri.strip_prefix(RDFS), Some("seeAlso" | "isDefinedBy"));
        let is_bare = self.is_own(namespace) || (is_customary && !self.is_exact);
        (is_bare && !fragment.is_empty() && !fragment.starts_with('_') && !fragment.contains(':'))
            .then_some(fragment)
    }

    /// Whether a reader puts the ids without a prefix into this namespace.
    fn is_own(&self, namespace: &str) -> bool {
        match &*self.ontology {
            "" => namespace.strip_prefix(OBO) == Some("TEMP"),
            ontology if has_scheme(ontology) => namespace == ontology,
            ontology => namespace.strip_prefix(OBO) == Some(ontology),
        }
    }

    /// Whether the id of an entity is read as another IRI.
    pub fn is_changed(&self, name: Name) -> bool {
        let iri = absolute(&self.terms[name]);
        let is_kept_whole =
            || ["http:", "https:", "ftp:", "urn:"].iter().any(|it| iri.starts_with(it));
        match self.bare(&iri) {
            _ if self.shorthand(name).is_some() => false,
            Some(_) => !iri.split_once('#').is_some_and(|(namespace, _)| self.is_own(namespace)),
            None => !is_kept_whole() && self.of_iri(&iri) == iri,
        }
    }
}

/// An id such as `GO:0008150`, if that stands for the IRI.
fn standard_id(iri: &str) -> Option<String> {
    let rest = iri.strip_prefix(OBO)?;
    let (space, local) = rest.split_once("#_").or_else(|| rest.rsplit_once('_'))?;
    let mut read = String::new();
    obo_iri(space, local, &mut read);
    let is_plain = |part: &str| !part.is_empty() && !part.contains(['/', '#', ':']);
    let is_ambiguous = space.contains('_') && !local.bytes().all(|it| it.is_ascii_digit());
    (read == iri && is_plain(space) && is_plain(local) && !is_ambiguous)
        .then(|| format!("{space}:{local}"))
}
