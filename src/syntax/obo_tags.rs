//! The tags of the OBO format that stand for annotation properties.

use super::vocabulary::{OBO, OBO_IN_OWL, OWL, RDFS};

/// The namespace of the properties for what only the OBO format can say.
pub(crate) const OBO_ONLY: &str = "urn:subsumer:obo#";

/// A tag whose property does not follow from its name alone, or has a standard label.
pub(crate) struct Mapping {
    pub tag: &'static str,
    namespace: &'static str,
    local: &'static str,
    /// The label that the property gets where the tag is used, if any.
    pub label: &'static str,
}

const fn to(
    tag: &'static str,
    namespace: &'static str,
    local: &'static str,
    label: &'static str,
) -> Mapping {
    Mapping { tag, namespace, local, label }
}

/// For a tag that is its own local name and its own label.
const fn same(tag: &'static str) -> Mapping {
    to(tag, OBO_IN_OWL, tag, tag)
}

const MAPPINGS: [Mapping; 33] = [
    to("name", RDFS, "label", ""),
    to("comment", RDFS, "comment", ""),
    to("is_obsolete", OWL, "deprecated", ""),
    to("def", OBO, "IAO_0000115", "definition"),
    to("expand_expression_to", OBO, "IAO_0000424", "expand expression to"),
    to("expand_assertion_to", OBO, "IAO_0000425", "expand assertion to"),
    to("is_anti_symmetric", OBO, "IAO_0000427", "antisymmetric property"),
    to("replaced_by", OBO, "IAO_0100001", "term replaced by"),
    to("format-version", OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
    to("namespace-id-rule", OBO_IN_OWL, "NamespaceIdRule", "namespace-id-rule"),
    to("subsetdef", OBO_IN_OWL, "SubsetProperty", "subset_property"),
    to("synonymtypedef", OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
    to("namespace", OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
    to("alt_id", OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
    to("xref", OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
    to("subset", OBO_IN_OWL, "inSubset", "in_subset"),
    to("scope", OBO_IN_OWL, "hasScope", "has_scope"),
    to("has_synonym_type", OBO_IN_OWL, "hasSynonymType", "has_synonym_type"),
    to("BROAD", OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
    to("NARROW", OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
    to("EXACT", OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
    to("RELATED", OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
    to("created_by", OBO_IN_OWL, "created_by", "created by"),
    to("creation_date", OBO_IN_OWL, "creation_date", "creation date"),
    same("id"),
    same("consider"),
    same("shorthand"),
    same("logical-definition-view-relation"),
    same("treat-xrefs-as-equivalent"),
    same("treat-xrefs-as-genus-differentia"),
    same("treat-xrefs-as-reverse-genus-differentia"),
    same("treat-xrefs-as-relationship"),
    same("treat-xrefs-as-is_a"),
];

/// The scopes of a synonym.
pub(crate) const SCOPES: [&str; 4] = ["EXACT", "NARROW", "BROAD", "RELATED"];

/// The qualifiers that change the meaning of a line, and so are no annotations.
pub(crate) const LOGICAL_QUALIFIERS: [&str; 7] = [
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_only",
    "all_some",
    "gci_relation",
    "gci_filler",
];

/// The property that says why a term is obsolete, and its value for one that was merged into another.
pub(crate) const OBSOLESCENCE_REASON: &str = "http://purl.obolibrary.org/obo/IAO_0000231";
pub(crate) const TERMS_MERGED: &str = "http://purl.obolibrary.org/obo/IAO_0000227";

/// Marks a chain that comes from `equivalent_to_chain`.
pub(crate) const REVERSIBLE_CHAIN: &str =
    "http://purl.obolibrary.org/obo/IAO_isReversiblePropertyChain";

impl Mapping {
    pub fn of(tag: &str) -> Option<&'static Self> {
        MAPPINGS.iter().find(|it| it.tag == tag)
    }

    pub fn of_property(iri: &str) -> Option<&'static Self> {
        MAPPINGS.iter().find(|it| iri.strip_suffix(it.local) == Some(it.namespace))
    }
}

/// The IRI of a tag's property.
pub(crate) fn property_of(tag: &str) -> String {
    match Mapping::of(tag) {
        Some(mapping) => [mapping.namespace, mapping.local].concat(),
        None => [OBO_IN_OWL, tag].concat(),
    }
}

/// The tag or the qualifier that stands for a property, if one does.
pub(crate) fn tag_of(iri: &str) -> Option<&str> {
    let own = || iri.strip_prefix(OBO_IN_OWL).filter(|&tag| Mapping::of(tag).is_none());
    Mapping::of_property(iri).map(|it| it.tag).or_else(own)
}

/// Whether a tag takes `true` or `false`.
pub(crate) fn is_boolean(tag: &str) -> bool {
    matches!(
        tag,
        "builtin"
            | "is_anonymous"
            | "is_obsolete"
            | "is_anti_symmetric"
            | "is_cyclic"
            | "is_reflexive"
            | "is_symmetric"
            | "is_asymmetric"
            | "is_transitive"
            | "is_functional"
            | "is_inverse_functional"
            | "is_metadata_tag"
            | "is_class_level"
    )
}
