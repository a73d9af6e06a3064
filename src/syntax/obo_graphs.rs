//! The objects of OBO Graphs JSON, for its reader and its writer. The fields have the format's names.

use serde::{Deserialize, Serialize};

use super::concept::Kind;

/// For each kind of entity, the `type` and the `propertyType` of its node.
pub(crate) const NODE_TYPES: [(Kind, &str, Option<&str>); 5] = [
    (Kind::Class, "CLASS", None),
    (Kind::Individual, "INDIVIDUAL", None),
    (Kind::Property, "PROPERTY", Some("OBJECT")),
    (Kind::DataProperty, "PROPERTY", Some("DATA")),
    (Kind::AnnotationProperty, "PROPERTY", Some("ANNOTATION")),
];

/// The annotations of a graph, a node or an edge.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Meta {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub definition: Option<Box<Value>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comments: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub subsets: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synonyms: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub xrefs: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub basic_property_values: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub deprecated: bool,
}

/// One annotation.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Value {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub synonym_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pred: Option<String>,
    pub val: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub xrefs: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meta: Option<Meta>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Node {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lbl: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "type")]
    pub kind: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub property_type: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meta: Option<Meta>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Edge {
    pub sub: String,
    pub pred: String,
    pub obj: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meta: Option<Meta>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct EquivalentNodes {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub representative_node_id: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub node_ids: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Definition {
    pub defined_class_id: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub genus_ids: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub restrictions: Vec<Restriction>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Restriction {
    pub property_id: String,
    pub filler_id: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct DomainAndRange {
    pub predicate_id: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub domain_class_ids: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub range_class_ids: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub all_values_from_edges: Vec<Edge>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Chain {
    pub predicate_id: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub chain_predicate_ids: Vec<String>,
}
