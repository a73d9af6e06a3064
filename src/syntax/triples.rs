//! RDF triples. Each of their three nodes is a [`Name`]: an IRI, a blank node, or a literal as it was
//! written.

use oxrdf::{BlankNode, BlankNodeRef, NamedNode, Term, TermRef};
use percent_encoding::percent_decode_str;

use super::axiom::SourceLine;
use super::concept::Name;
use super::iri::absolute;
use super::terms::Terms;
use super::values::Literal;
use super::vocabulary::{KB, STRING};

pub(crate) type Triple = [Name; 3];

#[derive(Debug, Clone, Copy)]
pub(crate) struct StatedTriple {
    pub triple: Triple,
    pub origin: SourceLine,
}

/// What a blank node is called, before its number, if RDF does not allow its own label.
const NUMBERED: &str = "unnamed";

/// The name of a literal is `"`, then its datatype or `@` and its language, then NUL and its text.
fn literal_name(text: &str, datatype: &str, language: &str) -> String {
    match datatype {
        _ if !language.is_empty() => ["\"@", &language.to_ascii_lowercase(), "\0", text].concat(),
        STRING => ["\"\0", text].concat(),
        _ => ["\"", datatype, "\0", text].concat(),
    }
}

impl Terms {
    /// Either of the datatype and the language may be empty.
    pub fn literal_node(&mut self, text: &str, datatype: &str, language: &str) -> Name {
        self.verbatim(&literal_name(text, datatype, language))
    }

    pub fn node_of_literal(&mut self, literal: &Literal) -> Name {
        let datatype = if literal.is_plain() { "" } else { &literal.datatype };
        self.literal_node(&literal.text, datatype, &literal.language)
    }

    /// The text of a node that is a literal, with its datatype or `@` and its language.
    fn literal_parts(&self, node: Name) -> Option<(&str, &str)> {
        let (suffix, text) = self[node].strip_prefix('"')?.split_once('\0')?;
        Some((text, suffix))
    }

    pub fn is_literal_node(&self, node: Name) -> bool {
        self.literal_parts(node).is_some()
    }

    /// The value of a node that is a literal.
    pub fn literal_of_node(&self, node: Name) -> Option<Literal> {
        let (text, suffix) = self.literal_parts(node)?;
        Some(match suffix.strip_prefix('@') {
            Some(language) => Literal::new(text, "", language),
            None => Literal::new(text, suffix, ""),
        })
    }

    /// A node as other crates take it. It displays as in N-Triples.
    pub fn rdf_term(&self, node: Name) -> Term {
        use oxrdf::Literal as Written;
        let iri = |text: &str| NamedNode::new_unchecked(absolute(text));
        match (self.literal_parts(node), self[node].strip_prefix("_:")) {
            (Some((text, "")), _) => Written::new_simple_literal(text).into(),
            (Some((text, suffix)), _) => match suffix.strip_prefix('@') {
                Some(language) => {
                    Written::new_language_tagged_literal_unchecked(text, language).into()
                }
                None => Written::new_typed_literal(text, iri(suffix)).into(),
            },
            (None, Some(label)) if BlankNodeRef::new(label).is_ok() => {
                BlankNode::new_unchecked(label).into()
            }
            (None, Some(_)) => BlankNode::new_unchecked(format!("{NUMBERED}{}", node.0)).into(),
            (None, None) => iri(&self[node]).into(),
        }
    }

    /// The way back from [`Self::rdf_term`].
    pub fn find_rdf_term(&self, term: TermRef<'_>) -> Option<Name> {
        match term {
            TermRef::Literal(literal) => {
                let language = literal.language().unwrap_or_default();
                self.find_name(&literal_name(
                    literal.value(),
                    literal.datatype().as_str(),
                    language,
                ))
            }
            TermRef::BlankNode(node) => self.find_name(&node.to_string()).or_else(|| {
                let name = Name(node.as_str().strip_prefix(NUMBERED)?.parse().ok()?);
                ((name.0 as usize) < self.name_count()).then_some(name)
            }),
            TermRef::NamedNode(node) => self.find_name(node.as_str()).or_else(|| {
                let iri = node.as_str();
                let written =
                    percent_decode_str(iri.strip_prefix(KB).unwrap_or(iri)).decode_utf8().ok()?;
                self.find_name(&written).filter(|_| absolute(&written) == iri)
            }),
        }
    }
}
