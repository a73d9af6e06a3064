//! Tells a document's format from its first block.

use crate::base::{Error, Result};
use crate::syntax::Format;

/// The tags that open an OBO file, besides `format-version`, which some files lack.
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

pub(super) fn detect(head: &str) -> Result<Format> {
    let refuse = |what: &str, hint: &str| Err(Error::new(what).hint(hint));
    let mut text = head.trim_start();
    while text.starts_with(['#', '!']) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let word = text.split(|c: char| !c.is_alphanumeric() && c != '-').next().unwrap_or_default();
    let after = text[word.len()..].trim_start();
    let first_line = text.lines().next().unwrap_or_default();
    Ok(match word {
        _ if head.trim().is_empty() => {
            return refuse("the file is empty", "if it was downloaded, download it again");
        }
        "version" if after.starts_with("https://git-lfs") => {
            return refuse("this is a Git LFS pointer, not an ontology", "run `git lfs pull`");
        }
        "Prefix" | "Ontology" if after.starts_with('(') => Format::Functional,
        "Prefix" | "Ontology" | "Class" | "ObjectProperty" | "DataProperty" | "Individual"
        | "AnnotationProperty"
            if after.starts_with(':') =>
        {
            Format::Manchester
        }
        _ if OBO_TAGS.contains(&word) && text[word.len()..].starts_with(':') => Format::Obo,
        _ if ["[Term]", "[Typedef]", "[Instance]"].iter().any(|it| text.starts_with(it)) => {
            Format::Obo
        }
        _ if ["prefix", "base"].contains(&&*word.to_lowercase())
            && after.split_whitespace().take(2).any(|it| it.contains('<')) =>
        {
            Format::Turtle
        }
        "" if text.starts_with('@') || (text.starts_with("_:") && is_triple(text)) => {
            Format::Turtle
        }
        "" if text.starts_with('<') => return markup(text),
        "" if is_json(text) => {
            return refuse(
                "this is JSON, which Subsumer does not read",
                "convert it to RDF/XML, Turtle or functional syntax",
            );
        }
        "" if text.starts_with('[') => Format::Turtle,
        _ if first_line.contains(": ") && head.contains("\n[Term]") => Format::Obo,
        _ if word.len() == 3 && word.starts_with(['4', '5']) && after.starts_with(':') => {
            return refuse(
                &format!("this is a server's error page: {first_line}"),
                "check the address that it came from",
            );
        }
        _ => Format::Kb,
    })
}

fn is_json(text: &str) -> bool {
    let inner = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    inner.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// Turtle and `.kb` can both start with a name. Only Turtle goes on with a predicate and has dots.
fn is_triple(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let is_predicate = |word: &str| word == "a" || word.starts_with('<');
    let ends_statement =
        |line: &str| line.split(" #").next().unwrap_or(line).trim_end().ends_with(['.', ';']);
    ends_statement(line)
        || (text.split_whitespace().nth(1).is_some_and(is_predicate)
            && text.lines().any(ends_statement))
}

fn markup(text: &str) -> Result<Format> {
    let tag = text[1..].split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default();
    let is_iri = text[1 + tag.len()..].starts_with('>')
        && (tag.is_empty() || tag.contains(['/', '#']) || tag.starts_with("urn:"));
    if is_iri {
        return Ok(if is_triple(text) { Format::Turtle } else { Format::Kb });
    }
    let root = super::xml::root_element(text).unwrap_or_default();
    let is_html = text.get(..14).is_some_and(|it| it.eq_ignore_ascii_case("<!doctype html"));
    match root.rsplit(':').next().unwrap_or(root) {
        name if is_html || ["html", "head", "body"].contains(&&*name.to_lowercase()) => {
            let hint = "a download may have saved an error page or a web view; fetch the raw file";
            Err(Error::new("this is an HTML page, not an ontology").hint(hint))
        }
        "Ontology" if !text.contains("rdf:about=") || text.contains("ontologyIRI=") => {
            Ok(Format::OwlXml)
        }
        "" => Err(Error::new("the XML has no root element: the file is truncated")),
        _ if root.ends_with("RDF") || text.contains(crate::syntax::vocabulary::RDF) => {
            Ok(Format::RdfXml)
        }
        _ => Err(Error::new(format!(
            "this is XML with the root <{root}>, neither RDF/XML nor OWL/XML"
        ))),
    }
}
