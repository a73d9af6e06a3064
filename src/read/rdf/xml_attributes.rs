//! The names and attributes of an RDF/XML element, with their namespaces resolved.

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use crate::base::{Cause, shortened};
use crate::syntax::Namespaces;
use crate::syntax::vocabulary::RDF;

/// The attributes of one element, by what they mean in RDF/XML.
#[derive(Default)]
pub(super) struct Attributes {
    pub base: Option<String>,
    pub language: Option<String>,
    pub about: Option<String>,
    pub id: Option<String>,
    pub node_id: Option<String>,
    pub resource: Option<String>,
    pub datatype: Option<String>,
    pub parse_type: Option<String>,
    /// Each further attribute states a triple: its predicate and its value.
    pub properties: Vec<(String, String)>,
    /// The prefixes that the element declares, with their namespaces.
    pub prefixes: Vec<(String, String)>,
}

impl Attributes {
    /// Reads the attributes, and binds the namespaces that they declare.
    pub fn read(element: &BytesStart<'_>, namespaces: &mut Namespaces) -> Result<Self, Cause> {
        let mut attributes = Self::default();
        let mut others = smallvec::SmallVec::<[_; 2]>::new();
        for attribute in element.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let name = attribute.key.into_inner();
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|error| error.to_string())?.into_owned();
            match namespaces.declare(name, &value) {
                Some(prefix) => attributes.prefixes.push((prefix.to_owned(), value)),
                None => others.push((name, value)),
            }
        }
        for (name, value) in others {
            attributes.add(name, value, namespaces)?;
        }
        Ok(attributes)
    }

    fn add(&mut self, name: &str, value: String, namespaces: &Namespaces) -> Result<(), Cause> {
        let (namespace, local) = match name.split_once(':') {
            Some(("xml", "base")) => return set(&mut self.base, value),
            Some(("xml", "lang")) => return set(&mut self.language, value),
            Some(("xml", _)) => return Ok(()),
            Some((prefix, local)) => (namespace_of(prefix, namespaces)?, local),
            // The first version of RDF/XML let its own attributes go without a prefix.
            None if UNPREFIXED.contains(&name) => (RDF, name),
            None => return Ok(()),
        };
        let slot = match local {
            _ if namespace != RDF => None,
            "about" => Some(&mut self.about),
            "ID" => Some(&mut self.id),
            "nodeID" => Some(&mut self.node_id),
            "resource" => Some(&mut self.resource),
            "datatype" => Some(&mut self.datatype),
            "parseType" => Some(&mut self.parse_type),
            "bagID" => return Ok(()),
            "aboutEach" | "aboutEachPrefix" => {
                return Err(
                    format!("`rdf:{local}` was withdrawn from RDF, and is not supported").into()
                );
            }
            _ => None,
        };
        match slot {
            Some(slot) => return set(slot, value),
            None => self.properties.push(([namespace, local].concat(), value)),
        }
        Ok(())
    }
}

const UNPREFIXED: [&str; 8] =
    ["about", "ID", "nodeID", "resource", "datatype", "parseType", "type", "aboutEach"];

fn set(slot: &mut Option<String>, value: String) -> Result<(), Cause> {
    match slot.replace(value) {
        Some(_) => Err("the element has the same attribute twice".into()),
        None => Ok(()),
    }
}

/// The IRI that an element's name stands for.
pub(super) fn element_iri(
    element: &BytesStart<'_>,
    namespaces: &Namespaces,
) -> Result<String, Cause> {
    let name = element.name().into_inner();
    match name.split_once(':') {
        Some((prefix, local)) => Ok([namespace_of(prefix, namespaces)?, local].concat()),
        None => match namespaces.get("").filter(|namespace| !namespace.is_empty()) {
            Some(namespace) => Ok([namespace, name].concat()),
            None => Err(format!("the element <{}> has no namespace", shortened(name)).into()),
        },
    }
}

fn namespace_of<'a>(prefix: &str, namespaces: &'a Namespaces) -> Result<&'a str, Cause> {
    let undeclared = || format!("the prefix `{}:` is not declared", shortened(prefix));
    Ok(namespaces.get(prefix).ok_or_else(undeclared)?)
}
