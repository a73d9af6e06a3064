//! The first pass over a Manchester document: its header, and the kind of each entity.
//!
//! A name may be used long before its frame, and only the frame says whether it is a data property
//! or a datatype. So the frames are read in a second pass, once all the documents are outlined.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use super::names::{DocumentNames, Scope};
use crate::base::{Cause, Input, MAX_LINE_BYTES, Result};
use crate::read::header::{Header, Import};
use crate::read::structure::entity_kind;
use crate::syntax::notation::is_keyword;
use crate::syntax::vocabulary::PREFIXES;
use crate::syntax::{Kind, Ontology};

/// A document whose entities are declared and whose axioms are still to be read.
pub(in crate::read) struct Outline {
    file: String,
    text: String,
    /// The keywords, such as `value`, that the document has a frame for.
    framed_keywords: FxHashSet<String>,
}

impl Outline {
    /// `header` gets what was read of it, even if the rest of the document is broken.
    pub fn read(input: &mut Input, ontology: &mut Ontology, header: &mut Header) -> Result<Self> {
        let mut quotes = QuoteWatch::default();
        let text = input.read_all_checked(|block| quotes.check(block))?;
        let mut outline =
            Self { file: input.name.clone(), text, framed_keywords: Default::default() };
        let mut scope = outline.scope();
        let mut parser = Parser::new(&outline.text, &outline.file, 1, ontology, &mut scope);
        while !parser.rest().is_empty() {
            parser.outline_step(header)?;
        }
        if let Scope::Document(names) = scope {
            outline.framed_keywords = names.framed_keywords;
        }
        Ok(outline)
    }

    pub fn read_frames(&self, ontology: &mut Ontology) -> Result<()> {
        let mut scope = self.scope();
        Parser::new(&self.text, &self.file, 1, ontology, &mut scope).frames()
    }

    fn scope(&self) -> Scope {
        let prefixes = PREFIXES.map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()));
        Scope::Document(DocumentNames {
            prefixes: FxHashMap::from_iter(prefixes),
            framed_keywords: self.framed_keywords.clone(),
        })
    }
}

/// Notices a string that goes on beyond the limit, before the whole file is in memory.
#[derive(Default)]
struct QuoteWatch {
    is_in_string: bool,
    /// The bytes since the last quote.
    length: usize,
}

impl QuoteWatch {
    fn check(&mut self, block: &str) -> Result<(), Cause> {
        self.length += block.len();
        for position in memchr::memchr_iter(b'"', block.as_bytes()) {
            let backslashes = block[..position].bytes().rev().take_while(|&it| it == b'\\').count();
            if backslashes % 2 == 0 {
                self.is_in_string = !self.is_in_string;
                self.length = block.len() - position;
            }
        }
        if self.is_in_string && self.length > MAX_LINE_BYTES {
            return Err(Cause::limit("a string is longer than the limit of 256 MiB"));
        }
        Ok(())
    }
}

impl Parser<'_> {
    /// Takes in a line of the header or the start of a frame, or passes over one token.
    fn outline_step(&mut self, header: &mut Header) -> Result<()> {
        let Some(keyword) = self.eat_section() else { return self.skip_token() };
        match keyword {
            "Prefix" => self.prefix_declaration()?,
            "Ontology" => {
                header.iris = self.ontology_iris()?;
                header.version_iri = header.iris.get(1).cloned();
            }
            "Import" => {
                let line = self.current_line();
                let typed = self.needed_name("an IRI")?;
                header.imports.push(Import::new(&self.iri_of(&typed)?, line));
            }
            "Individual" => self.declare_subject(Kind::Individual)?,
            _ if let Some(kind) = entity_kind(keyword) => self.declare_subject(kind)?,
            _ => {}
        }
        Ok(())
    }

    /// Declares the name that a frame is about, unless it is only the start of an expression.
    fn declare_subject(&mut self, kind: Kind) -> Result<()> {
        // The OWL API writes the annotations of a declaration before the name.
        self.leading_annotations()?;
        let start = self.at;
        let word = self.word();
        if is_keyword(word) {
            self.at += word.len();
            if self.is_at_section()
                && let Scope::Document(names) = self.scope
            {
                names.framed_keywords.insert(word.to_owned());
            }
            self.at = start;
        }
        if let Some(typed) = self.typed_name(false)
            && self.is_at_section()
        {
            let name = self.resolve(&typed, kind)?;
            self.ontology.terms.declare(name, kind);
        }
        Ok(())
    }
}
