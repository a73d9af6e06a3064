//! The statements of a document one by one, for comparing them and for showing them.

use std::io;

use super::format::Format;
use super::functional::{can_spell, push_line};
use super::layout::Layout;
use super::names::Names;
use super::screen::Screened;
use crate::syntax::swrl::Rule;
use crate::syntax::{Axiom, Document, Entry, Name, Statement, Terms};

/// Spells single statements in functional syntax.
pub(crate) struct StatementSpeller<'a> {
    terms: &'a Terms,
    prefixed: Names<'a>,
}

pub(crate) struct ListedStatement {
    /// The entity that an editor shows it under.
    pub subject: Option<Name>,
    /// With full IRIs, so that it is the same in every document.
    pub key: String,
    /// With the document's prefixes.
    pub text: String,
}

fn line(names: &Names<'_>, entry: &Entry) -> String {
    let mut text = String::new();
    push_line(names, entry, &mut text);
    text.pop();
    text
}

/// The same, with the atoms of a rule sorted. Their order means nothing, and the OWL API changes it.
fn key(names: &Names<'_>, entry: &Entry) -> String {
    let Some(Axiom::Rule(rule)) = entry.statement.axiom() else { return line(names, entry) };
    let spelled = |rule: Rule| {
        let statement = Statement::Logical(Axiom::Rule(Box::new(rule)));
        line(names, &Entry { statement, ..entry.clone() })
    };
    let mut sorted = Rule::clone(rule);
    for atoms in [&mut sorted.body, &mut sorted.head] {
        atoms.sort_by_cached_key(|it| spelled(Rule { body: [it.clone()].into(), head: [].into() }));
    }
    spelled(sorted)
}

impl<'a> StatementSpeller<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut prefixes = document.prefixes.clone();
        prefixes.push(("obo".to_owned(), crate::syntax::vocabulary::OBO.to_owned()));
        Self { terms: &document.terms, prefixed: Names::new(&document.terms, &prefixes, &[]) }
    }

    /// With prefixes. It is empty for what functional syntax cannot say.
    pub fn short(&self, entry: &Entry) -> String {
        match &entry.statement {
            Statement::Logical(Axiom::Unread(_, text)) => text.to_string(),
            Statement::Logical(axiom)
                if matches!(axiom, Axiom::Lcs(..)) || !can_spell(self.terms, axiom.concepts()) =>
            {
                String::new()
            }
            _ => line(&self.prefixed, entry),
        }
    }
}

/// The header and the statements that a written file would have, in its order.
pub(crate) fn list_statements(document: &Document) -> io::Result<Vec<ListedStatement>> {
    let Screened { entries, annotations, .. } = Screened::new(document, Format::Ofn)?;
    let speller = StatementSpeller::new(document);
    let full = Names::new(&document.terms, &[], &[]);
    let heading = &document.heading;
    let iris = heading
        .iri
        .iter()
        .map(|iri| ("Ontology", iri))
        .chain(heading.version_iri.iter().map(|iri| ("Version", iri)));
    let header = iris
        .chain(heading.imports.iter().map(|iri| ("Import", iri)))
        .map(|(word, iri)| format!("{word}(<{iri}>)"));
    let mut all: Vec<_> =
        header.map(|text| ListedStatement { subject: None, key: text.clone(), text }).collect();
    for annotation in annotations.chunks(1) {
        let [key, text] = [&full, &speller.prefixed]
            .map(|names| super::functional::annotations(names, annotation));
        all.push(ListedStatement { subject: None, key, text });
    }
    for group in Layout::new(document, &entries, &annotations).groups {
        for entry in &group.entries {
            all.push(ListedStatement {
                subject: group.subject,
                key: key(&full, entry),
                text: speller.short(entry),
            });
        }
    }
    Ok(all)
}
