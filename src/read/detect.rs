//! Tells a document's format from its start.

use super::rdf::has_quads;
use super::xml::{MAX_PROLOG_BYTES, root_tag};
use crate::base::{Error, Input, Result, shortened};
use crate::syntax::Format;
use crate::syntax::notation::AXIOM_WORDS;
use crate::syntax::vocabulary::RDF;

/// The tags that may open an OBO file that has no stanza near its start.
const OBO_TAGS: [&str; 12] = [
    "format-version",
    "data-version",
    "ontology",
    "date",
    "saved-by",
    "auto-generated-by",
    "subsetdef",
    "synonymtypedef",
    "default-namespace",
    "remark",
    "import",
    "idspace",
];

const JSON_LD_WORDS: [&str; 4] = ["\"@context\"", "\"@id\"", "\"@graph\"", "\"@type\""];

const OBO_STANZAS: [&str; 3] = ["[Term]", "[Typedef]", "[Instance]"];

/// The keywords that open a Manchester document, and are no part of a `.kb` file.
const MANCHESTER_KEYWORDS: [&str; 12] = [
    "Prefix",
    "Ontology",
    "Import",
    "Annotations",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "Datatype",
    "EquivalentClasses",
    "SameIndividual",
];

/// The format of an input, whose text stays to be read.
pub(super) fn detect(input: &mut Input) -> Result<Format> {
    let name = input.name.clone();
    loop {
        let head = input.look_ahead()?;
        let is_long = head.len() >= MAX_PROLOG_BYTES;
        let is_blank = head.trim().is_empty();
        let is_markup = head.trim_start().starts_with('<');
        let error = match of_text(head) {
            Ok(Some(Format::Turtle | Format::Kb)) if name.ends_with(".nq") || has_quads(head) => {
                return Ok(Format::NQuads);
            }
            Ok(Some(format)) => return Ok(format),
            Err(error) => error,
            Ok(None) if is_long => Error::limit(
                "the text before the first statement is longer than the limit of 16 MiB",
            ),
            Ok(None) if !input.is_finished() => continue,
            Ok(None) if is_blank => {
                Error::new("the file is empty").hint("if it was downloaded, download it again")
            }
            Ok(None) if is_markup => {
                Error::new("the XML has no root element: the file is truncated")
            }
            Ok(None) => return Ok(Format::Kb),
        };
        return Err(error.in_file(&name));
    }
}

/// `None` if the text has only comments and the like so far.
fn of_text(head: &str) -> Result<Option<Format>> {
    let refuse = |what: &str, hint: &str| Err(Error::new(what).hint(hint));
    let mut text = head.trim_start();
    while text.starts_with(['#', '!']) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let word = text.split(|c: char| !c.is_alphanumeric() && c != '-').next().unwrap_or_default();
    let after = text[word.len()..].trim_start();
    let first_line = text.lines().next().unwrap_or_default();
    let has_colon = after.starts_with(':');
    let has_stanza = || OBO_STANZAS.iter().any(|it| text.lines().any(|line| line.trim() == *it));
    Ok(Some(match word {
        _ if text.is_empty() => return Ok(None),
        "version" if after.starts_with("https://git-lfs") => {
            return refuse("this is a Git LFS pointer, not an ontology", "run `git lfs pull`");
        }
        "Prefix" | "Ontology" if after.starts_with('(') => Format::Functional,
        _ if has_colon && MANCHESTER_KEYWORDS.contains(&word) => Format::Manchester,
        _ if OBO_STANZAS.iter().any(|it| text.starts_with(it)) => Format::Obo,
        _ if has_colon && OBO_TAGS.contains(&word) && after[1..].starts_with([' ', '\t']) => {
            Format::Obo
        }
        _ if is_directive(word, after) => Format::Turtle,
        "" if text.starts_with('@') => Format::Turtle,
        "" if text.starts_with('<') && !starts_with_iri(text) => return of_markup(text),
        "" if is_json(text) && text.contains("\"graphs\"") && !text.contains("\"@id\"") => {
            Format::OboGraphs
        }
        "" if is_json(text) && JSON_LD_WORDS.iter().any(|word| text.contains(word)) => {
            Format::JsonLd
        }
        "" if is_json(text) => {
            return refuse(
                "this is JSON, but neither JSON-LD nor OBO Graphs",
                "convert it to RDF/XML, Turtle or functional syntax",
            );
        }
        "" if text.starts_with(['[', '{']) && (!text.starts_with('{') || is_triple(&text[1..])) => {
            Format::Turtle
        }
        _ if opens_graph(first_line) => Format::Turtle,
        _ if word.len() == 3 && word.starts_with(['4', '5']) && has_colon => {
            return refuse(
                &format!("this is a server's error page: {}", shortened(first_line)),
                "check the address that it came from",
            );
        }
        _ if first_line.contains(':') && has_stanza() => Format::Obo,
        "format-version" | "data-version" if has_colon => Format::Obo,
        _ if is_triple(text) => Format::Turtle,
        _ => Format::Kb,
    }))
}

/// Whether a text starts with `PREFIX name: <` or `BASE <`.
fn is_directive(word: &str, after: &str) -> bool {
    let Some((name, _)) = after.split_once('<') else { return false };
    match &*word.to_lowercase() {
        "base" => name.is_empty(),
        "prefix" => name.trim_end().strip_suffix(':').is_some_and(|it| !it.contains([' ', '\n'])),
        _ => false,
    }
}

/// Whether a line is the start of a named graph in TriG.
fn opens_graph(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    matches!(words[..], [name, "{", ..] | ["GRAPH" | "graph", name, "{"] if name.starts_with('<'))
}

fn is_json(text: &str) -> bool {
    let inner = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    inner.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// Turtle and `.kb` can both start with a name. Only Turtle goes on with a predicate, and ends its
/// statements with dots.
fn is_triple(text: &str) -> bool {
    let ends_statement =
        |line: &str| line.split(" #").next().unwrap_or(line).trim_end().ends_with(['.', ';']);
    let is_term = |word: &str| word.starts_with('<') || word.contains(':');
    let mut words = text.split_whitespace();
    let Some(subject) = words.next().filter(|word| is_term(word)) else { return false };
    let goes_on_with_predicate = subject.contains("><")
        || words.next().is_some_and(|word| word == "a" || (is_term(word) && !is_axiom_word(word)));
    goes_on_with_predicate
        && text.lines().any(|line| !line.starts_with('#') && ends_statement(line))
}

fn is_axiom_word(word: &str) -> bool {
    AXIOM_WORDS.iter().any(|it| it.eq_ignore_ascii_case(word.trim_end_matches(':')))
}

/// Whether the `<` at the start opens an IRI, as opposed to a tag.
fn starts_with_iri(text: &str) -> bool {
    let inner = text[1..].split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default();
    let Some(after) = text[1 + inner.len()..].strip_prefix('>') else { return false };
    if inner.starts_with(['!', '?']) || (inner.ends_with('/') && !inner.contains(":/")) {
        return false;
    }
    // A name such as `<A>` could be a tag too, so the next word decides.
    let next = after.split_whitespace().next().unwrap_or_default();
    inner.is_empty()
        || inner.contains(['/', '#', '@'])
        || inner.starts_with("urn:")
        || is_axiom_word(next)
        || (!text.contains("</") && is_triple(text))
}

fn of_markup(text: &str) -> Result<Option<Format>> {
    let is_html = text.get(..14).is_some_and(|it| it.eq_ignore_ascii_case("<!doctype html"));
    let root = if is_html { Some(("html", "")) } else { root_tag(text).map_err(Error::of)? };
    let Some((root, attributes)) = root else { return Ok(None) };
    let names_a_node = attributes.split_whitespace().any(|attribute| {
        let name = attribute.split('=').next().unwrap_or(attribute);
        matches!(name.rsplit(':').next(), Some("about" | "ID" | "nodeID"))
    });
    match root.rsplit(':').next().unwrap_or(root) {
        name if ["html", "head", "body"].contains(&&*name.to_lowercase()) => {
            let hint = "a download may have saved an error page or a web view; fetch the raw file";
            Err(Error::new("this is an HTML page, not an ontology").hint(hint))
        }
        "Ontology" if !names_a_node => Ok(Some(Format::OwlXml)),
        name if name == "RDF" || text.contains(RDF) => Ok(Some(Format::RdfXml)),
        _ => Err(Error::new(format!(
            "this is XML with the root <{}>, neither RDF/XML nor OWL/XML",
            shortened(root)
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::{Format, of_text};

    #[test]
    fn a_first_line_does_not_mislead() {
        for (text, format) in [
            ("<!--####-->\n<rdf:RDF/>", Format::RdfXml),
            ("<!--http://x/a--><Ontology/>", Format::OwlXml),
            ("<Ontology><Literal>rdf:about=</Literal></Ontology>", Format::OwlXml),
            ("<Ontology/>", Format::OwlXml),
            ("<A> a owl:Class .", Format::Turtle),
            ("<mailto:a@x> <http://x/p> <http://x/o> .", Format::Turtle),
            ("<http://x/s><http://x/p><http://x/o>.", Format::Turtle),
            ("owl:Thing\n  rdfs:label 'all' .", Format::Turtle),
            ("# Ontology(\nBASE<http://x/>", Format::Turtle),
            ("property_value: a b\n\n[Typedef]\nid: r", Format::Obo),
            ("format-version:1.2", Format::Obo),
            ("Datatype: T", Format::Manchester),
            ("base SubClassOf <http://x/B>", Format::Kb),
            ("prefix SubClassOf <http://x/B>", Format::Kb),
            ("ontology:A SubClassOf B", Format::Kb),
            ("<http://x/A> SubClassOf B\n# A sentence.", Format::Kb),
            ("<A> SubClassOf <B>", Format::Kb),
            ("X:1 X:r X:2", Format::Kb),
        ] {
            assert_eq!(of_text(text).unwrap(), Some(format), "{text}");
        }
    }
}
