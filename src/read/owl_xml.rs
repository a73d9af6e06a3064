//! OWL/XML.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::Header;
use super::feed::{Blocks, Feed, Watch};
use super::pieces::Rest;
use super::structure::{self, Item};
use super::wrapper::Wrapper;
use super::xml::{append_text, attribute};
use crate::base::{Input, Result};
use crate::syntax::vocabulary::{LABEL, PREFIXES, has_scheme};
use crate::syntax::{Axiom, MAX_NESTING, Ontology, TOO_DEEP};

struct Element {
    keyword: String,
    /// Where its arguments start among the reader's items.
    first: usize,
    line: usize,
    /// A literal's datatype and language.
    literal: (String, String),
}

struct Reader<'a> {
    ontology: &'a mut Ontology,
    header: Header,
    base: String,
    prefixes: FxHashMap<String, String>,
    open: Vec<Element>,
    items: Vec<Item>,
    text: String,
    /// How many elements are open within one that is passed over.
    skipping: usize,
}

type Step<T = ()> = Result<T, String>;

pub(super) fn read(input: &mut Input, ontology: &mut Ontology) -> Result<Header> {
    let (file, reading, mut imports) = (input.name.clone(), ontology.reading, Vec::new());
    let (mut blocks, mut rest) = (Blocks::new(input, true), Rest::default());
    blocks.read(&mut rest.text)?;
    if let Some(wrapper) = Wrapper::of_xml(&rest.text, "Ontology") {
        let parse_piece = |document: Rest| {
            let (watch, mut part) = (Watch::default(), Ontology { reading, ..Ontology::default() });
            let mut reader = Reader::new(&mut part);
            reader.document(Feed::starting_with(document, None, &watch), &watch).ok()?;
            let Reader { header, prefixes, .. } = reader;
            Some(((part, header.imports), prefixes))
        };
        wrapper.take_pieces(&mut rest, &mut blocks, parse_piece, |(part, found), lines| {
            ontology.absorb(part, lines);
            imports.extend(found.into_iter().map(|(iri, line)| (iri, lines + line)));
        })?;
    }
    let (watch, mut reader) = (Watch::default(), Reader::new(ontology));
    reader.header.imports = imports;
    let feed = Feed::starting_with(rest, Some(&mut blocks), &watch);
    reader.document(feed, &watch).map_err(|cause| watch.error(&file, &cause))?;
    Ok(reader.header)
}

impl<'a> Reader<'a> {
    fn new(ontology: &'a mut Ontology) -> Self {
        let prefixes =
            PREFIXES.into_iter().map(|(prefix, iri)| (prefix.into(), iri.into())).collect();
        let (header, base, open, items, text) = Default::default();
        Self { ontology, header, base, prefixes, open, items, text, skipping: 0 }
    }

    fn document(&mut self, feed: Feed<'_, '_>, watch: &Watch) -> Step {
        let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(feed), Vec::new());
        xml.config_mut().expand_empty_elements = true;
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(|error| error.to_string())? {
                Event::Eof if self.open.is_empty() => return Ok(()),
                Event::Eof => return Err("`</Ontology>` is missing".to_owned()),
                Event::Start(element) => self.start(&element, watch.line())?,
                Event::End(_) => self.end()?,
                _ if self.skipping > 0 => {}
                event => append_text(&event, &mut self.text)?,
            }
        }
    }

    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Step {
        let keyword: &str = element.local_name().into_inner();
        if self.open.len() + self.skipping > MAX_NESTING + 2 {
            return Err(TOO_DEEP.to_owned());
        } else if self.skipping > 0 || structure::is_annotation(keyword) || keyword == "DLSafeRule"
        {
            if self.skipping == 0 && keyword == "DLSafeRule" {
                self.ontology.add(Axiom::Unread("SWRL rule", "DLSafeRule".into()), line);
            }
            self.skipping += 1;
            return Ok(());
        }
        self.text.clear();
        let mut opened = Element {
            keyword: keyword.to_owned(),
            first: self.items.len(),
            line,
            literal: Default::default(),
        };
        let get = |name| attribute(element, name);
        let need =
            |name| get(name)?.ok_or_else(|| format!("<{keyword}> lacks the attribute `{name}`"));
        match keyword {
            "Ontology" => {
                self.header.iris =
                    [get("ontologyIRI")?, get("versionIRI")?].into_iter().flatten().collect();
                self.base = get("xml:base")?
                    .or_else(|| self.header.iris.first().cloned())
                    .unwrap_or_default();
            }
            "Prefix" => {
                let (prefix, iri) = (need("name")?, need("IRI")?);
                self.ontology.add_prefix(&prefix, &iri);
                self.prefixes.insert(prefix, iri);
            }
            "Literal" => {
                opened.literal =
                    (get("datatypeIRI")?.unwrap_or_default(), get("xml:lang")?.unwrap_or_default())
            }
            "AnonymousIndividual" => {
                self.items.push(Item::Name(self.ontology.anonymous(&need("nodeID")?)))
            }
            "FacetRestriction" => self.push_name(&need("facet")?),
            _ if keyword.ends_with("Cardinality") => {
                let count = need("cardinality")?
                    .trim()
                    .parse()
                    .map_err(|_| "the cardinality is not a 32-bit number")?;
                self.items.push(Item::Number(count));
            }
            _ if structure::entity_kind(keyword).is_some() => match get("abbreviatedIRI")? {
                Some(name) => self.push_name(&self.expand(&name)?),
                None => self.push_name(&need("IRI")?),
            },
            _ => {}
        }
        self.open.push(opened);
        Ok(())
    }

    fn expand(&self, name: &str) -> Step<String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let base = self
            .prefixes
            .get(prefix)
            .ok_or_else(|| format!("the prefix `{prefix}:` is not declared"))?;
        Ok([base, local].concat())
    }

    fn push_name(&mut self, iri: &str) {
        // OWLAPI shortens an IRI by cutting the base off its front, so that is how it is restored.
        let base = match has_scheme(iri) {
            true => "",
            false if iri.starts_with('#') => self.base.trim_end_matches('#'),
            false if iri.starts_with('/') || self.base.ends_with(['#', '/']) => &self.base,
            false => &self.base[..self.base.rfind('/').map_or(self.base.len(), |at| at + 1)],
        };
        self.items.push(Item::Name(self.ontology.terms.name(&[base, iri].concat())));
    }

    fn end(&mut self) -> Step {
        if self.skipping > 0 {
            self.skipping -= 1;
            return Ok(());
        }
        let Some(Element { keyword, first, line, literal }) = self.open.pop() else {
            return Ok(());
        };
        let (terms, text) = (&mut self.ontology.terms, std::mem::take(&mut self.text));
        match keyword.as_str() {
            "Ontology" | "Prefix" | "AnonymousIndividual" | "FacetRestriction" => {}
            "Import" => self.header.imports.push((text.trim().to_owned(), line)),
            "IRI" => self.push_name(text.trim()),
            "AbbreviatedIRI" => self.push_name(&self.expand(text.trim())?),
            "Literal" => {
                let is_label =
                    |item: &Item| matches!(item, Item::Name(name) if &terms[*name] == LABEL);
                match self
                    .open
                    .last()
                    .filter(|parent| parent.keyword == "AnnotationAssertion")
                    .map(|parent| &self.items[parent.first..])
                {
                    Some([property, Item::Name(subject)]) if is_label(property) => {
                        terms.offer_label(*subject, &text, &literal.1)
                    }
                    Some(_) => {}
                    None => {
                        self.items.push(Item::Concept(terms.literal(&text, &literal.0, &literal.1)))
                    }
                }
            }
            "AnnotationAssertion" => self.items.truncate(first),
            _ => {
                let item = structure::build(terms, &keyword, &self.items[first..])?;
                self.items.truncate(first);
                match (item, self.open.len()) {
                    (Item::Axiom(axiom), 1) => self.ontology.add(axiom, line),
                    (Item::Done, 1) => {}
                    (_, 1) => return Err(format!("expected an axiom, found <{keyword}>")),
                    (item, _) => self.items.push(item),
                }
            }
        }
        Ok(())
    }
}
