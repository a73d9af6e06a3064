//! OWL/XML.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::feed::{Blocks, LineReader, Position};
use super::header::{Header, Import};
use super::pieces::Rest;
use super::structure::{self, Item};
use super::wrapper::Wrapper;
use super::xml::{append_text, attribute, resolve};
use crate::base::{Cause, Input, Result};
use crate::syntax::swrl::SWRL_RULE;
use crate::syntax::vocabulary::{PLAIN_LITERAL, PREFIXES, RDF, has_scheme};
use crate::syntax::{Axiom, Label, LabelKind, MAX_NESTING, Ontology, TOO_DEEP};

struct Element {
    keyword: String,
    /// Where its arguments start among the reader's items.
    first: usize,
    line: usize,
    /// A literal's datatype and language.
    literal: (String, String),
    /// The base outside it, if it sets one of its own.
    outer_base: Option<Base>,
}

/// What relative IRIs are resolved against.
#[derive(Clone, Default)]
struct Base {
    iri: String,
    /// False while it is only the ontology's IRI, for want of an `xml:base`.
    is_declared: bool,
}

struct Reader<'a> {
    ontology: &'a mut Ontology,
    header: Header,
    /// The IRI of the file.
    location: &'a str,
    base: Base,
    prefixes: FxHashMap<String, String>,
    open: Vec<Element>,
    items: Vec<Item>,
    text: String,
    /// How many elements are open within one that is passed over.
    skipping: usize,
}

type Step<T = ()> = Result<T, Cause>;

/// `location` is the IRI of the file. `header` gets what was read of it, even if the rest of the
/// document is broken.
pub(super) fn read(
    input: &mut Input,
    location: &str,
    ontology: &mut Ontology,
    header: &mut Header,
) -> Result<()> {
    let file = input.name.clone();
    let mut imports = Vec::new();
    let mut blocks = Blocks::of_xml(input);
    let mut rest = Rest::default();
    blocks.read(&mut rest.text)?;
    if let Some(wrapper) =
        Wrapper::of_xml(&rest.text, "Ontology").filter(|_| !ontology.is_recording())
    {
        let empty = ontology.piece();
        let parse_piece = |piece: Rest| {
            let position = Position::default();
            let mut part = empty.piece();
            let mut reader = Reader::new(&mut part, location);
            reader.document(LineReader::new(piece, None, &position), &position).ok()?;
            let Reader { header, prefixes, .. } = reader;
            Some(((part, header.imports), prefixes))
        };
        wrapper.take_pieces(&mut rest, &mut blocks, parse_piece, |(part, found), lines| {
            ontology.absorb(part, lines);
            imports.extend(found.into_iter().map(|it| Import { line: lines + it.line, ..it }));
        })?;
    }
    let position = Position::default();
    let mut reader = Reader::new(ontology, location);
    reader.header.imports = imports;
    let outcome = reader.document(LineReader::new(rest, Some(&mut blocks), &position), &position);
    *header = reader.header;
    outcome.map_err(|cause| position.error(&file, cause))
}

impl<'a> Reader<'a> {
    fn new(ontology: &'a mut Ontology, location: &'a str) -> Self {
        Self {
            ontology,
            header: Header::default(),
            location,
            base: Base::default(),
            prefixes: PREFIXES
                .map(|(prefix, iri)| (prefix.into(), iri.into()))
                .into_iter()
                .collect(),
            open: Vec::new(),
            items: Vec::new(),
            text: String::new(),
            skipping: 0,
        }
    }

    fn document(&mut self, text: LineReader<'_, '_>, position: &Position) -> Step {
        text.each_xml_event(|event| match event {
            Event::Start(element) => self.start(element, position.line()),
            Event::End(_) => self.end(),
            _ if self.skipping > 0 => Ok(()),
            _ => append_text(event, &mut self.text),
        })
    }

    /// Applies an element's `xml:base`, if it has one, and returns the base outside it.
    fn enter_base(&mut self, element: &BytesStart<'_>) -> Step<Option<Base>> {
        if !element.attributes_raw().contains("xml:base") {
            return Ok(None);
        }
        let Some(reference) = attribute(element, "xml:base")? else { return Ok(None) };
        let outer = if self.base.iri.is_empty() { self.location } else { &self.base.iri };
        let inner = Base { iri: resolve(outer, &reference), is_declared: true };
        Ok(Some(std::mem::replace(&mut self.base, inner)))
    }

    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Step {
        let keyword: &str = element.local_name().into_inner();
        if self.open.len() + self.skipping > MAX_NESTING + 2 {
            return Err(TOO_DEEP);
        } else if self.skipping > 0
            || (structure::is_annotation(keyword) && !self.ontology.is_recording())
        {
            self.skipping += 1;
            return Ok(());
        }
        self.text.clear();
        let mut opened = Element {
            keyword: keyword.to_owned(),
            first: self.items.len(),
            line,
            literal: Default::default(),
            outer_base: self.enter_base(element)?,
        };
        let get = |name| attribute(element, name);
        let need = |name| {
            get(name)?
                .ok_or_else(|| Cause::from(format!("<{keyword}> lacks the attribute `{name}`")))
        };
        match keyword {
            "Ontology" => {
                let iris = [get("ontologyIRI")?, get("versionIRI")?];
                self.header.iris = iris.iter().flatten().map(|iri| self.absolute(iri)).collect();
                self.header.version_iri = self.header.iris.get(1).cloned();
                if !self.base.is_declared {
                    self.base.iri = self.header.iris.first().cloned().unwrap_or_default();
                }
            }
            "Prefix" => {
                let prefix = need("name")?;
                let iri = self.absolute(&need("IRI")?);
                self.ontology.add_prefix(&prefix, &iri);
                self.prefixes.insert(prefix, iri);
            }
            "Literal" => {
                let datatype = get("datatypeIRI")?.map(|iri| self.absolute(&iri));
                let is_plain =
                    |iri: &str| iri == PLAIN_LITERAL || iri.strip_prefix(RDF) == Some("langString");
                // Here the language of a plain literal is an attribute, and an `@` is just text.
                opened.literal = match datatype.filter(|iri| !is_plain(iri)) {
                    Some(datatype) => (datatype, String::new()),
                    None => (String::new(), get("xml:lang")?.unwrap_or_default()),
                };
            }
            "AnonymousIndividual" => {
                self.items.push(Item::Name(self.ontology.anonymous(&need("nodeID")?), None))
            }
            "FacetRestriction" => self.push_name(&need("facet")?),
            _ if keyword.ends_with("Cardinality") => {
                let count = need("cardinality")?
                    .trim()
                    .parse()
                    .map_err(|_| "the cardinality is not a 32-bit number")?;
                self.items.push(Item::Number(count));
            }
            _ if structure::entity_kind(keyword).is_some()
                || matches!(keyword, "Variable" | "BuiltInAtom") =>
            {
                match get("abbreviatedIRI")? {
                    Some(name) => self.push_name(&self.expand(&name)?),
                    None => self.push_name(&need("IRI")?),
                }
            }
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

    fn absolute(&self, iri: &str) -> String {
        let base = &self.base.iri;
        let is_suffix = iri.starts_with('/') || base.ends_with('#');
        if has_scheme(iri) || base.is_empty() {
            iri.to_owned()
        } else if is_suffix
            && !iri.starts_with(['#', '.'])
            && !(iri.starts_with('/') && base.ends_with('/'))
        {
            // The OWL API shortens an IRI by cutting the base off its front.
            [base, iri].concat()
        } else {
            resolve(base, iri)
        }
    }

    fn push_name(&mut self, iri: &str) {
        let name = self.ontology.terms.name(&self.absolute(iri));
        self.items.push(Item::Name(name, None));
    }

    /// Takes in a literal, which may be the value of an annotation.
    fn literal(&mut self, text: &str, datatype: &str, language: &str) {
        let parent = self.open.last().filter(|_| !self.ontology.is_recording());
        let terms = &mut self.ontology.terms;
        let Some(parent) = parent.filter(|it| it.keyword == "AnnotationAssertion") else {
            return self.items.push(Item::Concept(terms.literal(text, datatype, language)));
        };
        if let [Item::Name(property, _), Item::Name(name, _)] = self.items[parent.first..]
            && let Some(kind) = LabelKind::of_property(&terms[property])
        {
            self.ontology.labels.add(Label { name, kind, text, language });
        }
    }

    fn end(&mut self) -> Step {
        if self.skipping > 0 {
            self.skipping -= 1;
            return Ok(());
        }
        let Some(Element { keyword, first, line, literal, outer_base }) = self.open.pop() else {
            return Ok(());
        };
        let text = std::mem::take(&mut self.text);
        match keyword.as_str() {
            "Ontology" | "Prefix" | "AnonymousIndividual" | "FacetRestriction" => {}
            "Import" => {
                let written = Import::new(text.trim(), line);
                self.header.imports.push(Import { iri: self.absolute(text.trim()), ..written });
            }
            "IRI" => self.push_name(text.trim()),
            "AbbreviatedIRI" => self.push_name(&self.expand(text.trim())?),
            "Literal" => self.literal(&text, &literal.0, &literal.1),
            "AnnotationAssertion" if !self.ontology.is_recording() => self.items.truncate(first),
            _ => {
                let outermost = self.open.get(1).map_or(&keyword, |it| &it.keyword);
                let item = match structure::build(
                    &mut self.ontology.terms,
                    &keyword,
                    &self.items[first..],
                ) {
                    // SWRL is no part of OWL 2, so a rule that cannot be read does not spoil the file.
                    Err(cause) if outermost == "DLSafeRule" => {
                        Item::axiom(Axiom::Unread(SWRL_RULE, cause.text.into()))
                    }
                    item => item?,
                };
                self.items.truncate(first);
                if self.open.len() != 1 {
                    self.items.push(item);
                } else if !item.add_to(self.ontology, line) {
                    return Err(format!("expected an axiom, found <{keyword}>").into());
                }
            }
        }
        if let Some(base) = outer_base {
            self.base = base;
        }
        Ok(())
    }
}
