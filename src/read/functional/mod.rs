//! OWL 2 functional syntax, read one block at a time.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::header::{Header, Import};
use super::pieces::Rest;
use super::structure::{self, Item};
use crate::base::{Cause, Error, Input, MAX_LINE_BYTES, Result, shortened};
use crate::syntax::swrl::SWRL_RULE;
use crate::syntax::vocabulary::{PLAIN_LITERAL, PREFIXES};
use crate::syntax::{Axiom, Label, LabelKind, MAX_NESTING, Name, Ontology, Statement, TOO_DEEP};

mod scanner;
use scanner::{Halt, Scanner, Step, Token};

/// What lasts from one block to the next.
struct Reader<'o> {
    ontology: &'o mut Ontology,
    header: Header,
    prefixes: FxHashMap<String, String>,
    /// Whether a name that is not an IRI or a declared prefixed name may be a label or an OBO id.
    is_question: bool,
    /// Why a name in a question could not be resolved.
    name_error: Option<Error>,
    stage: Stage,
    has_axioms: bool,
    iri: String,
    items: Vec<Item>,
    /// Each open keyword's bytes, and where its arguments start in `items`.
    open: Vec<(Range<usize>, usize)>,
}

#[derive(PartialEq)]
enum Stage {
    Before,
    Inside,
    After,
}

/// These begin most lines of a large file, and never stand within another axiom.
const OUTERMOST: [&str; 7] = [
    "AnnotationAssertion(",
    "Declaration(",
    "SubClassOf(",
    "EquivalentClasses(",
    "ClassAssertion(",
    "ObjectPropertyAssertion(",
    "DataPropertyAssertion(",
];

/// `header` gets what was read of it, even if the rest of the document is broken.
pub(super) fn read(input: &mut Input, ontology: &mut Ontology, header: &mut Header) -> Result<()> {
    let mut reader = Reader::new(ontology, false);
    let outcome = read_blocks(input, &mut reader);
    *header = reader.header;
    outcome
}

fn read_blocks(input: &mut Input, reader: &mut Reader<'_>) -> Result<()> {
    let mut rest = Rest::default();
    // An axiom that outgrew the last block is parsed again, so the blocks must grow quickly.
    let mut wanted = 0;
    loop {
        let Rest { text, line } = &mut rest;
        let mut is_last = false;
        while !is_last && text.len() <= wanted {
            is_last = !input.read_block(text)?;
        }
        let mut scanner = Scanner::new(text, *line, is_last);
        let had_axioms = reader.has_axioms;
        let (start, halt) = input.read_ahead_during(|| {
            loop {
                // Comments are passed first, so that they are not kept for the next block.
                scanner.has_more();
                let start = scanner.at;
                match reader.statement(&mut scanner) {
                    // The header is over, so the rest can be read in pieces.
                    Ok(()) if reader.has_axioms && !had_axioms => break (scanner.at, None),
                    Ok(()) => {}
                    Err(halt) => break (start, Some(halt)),
                }
            }
        })?;
        match halt {
            Some(Halt::Wrong(cause, span)) => {
                return Err(Error::of(cause).at(&input.name, *line, text, span));
            }
            Some(Halt::Ended) if is_last && reader.stage == Stage::After => {
                return Ok(());
            }
            Some(Halt::Ended) if is_last => {
                let end = text.trim_end().len();
                let error = Error::new(
                    "the file ends before the ontology's closing bracket: it is truncated",
                );
                return Err(error.at(&input.name, *line, text, end..end));
            }
            Some(Halt::Ended) if text.len() - start > MAX_LINE_BYTES => {
                let error = Error::limit("the axiom is longer than the limit of 256 MiB");
                return Err(error.on_line(&input.name, *line));
            }
            _ => *line += memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count(),
        }
        text.drain(..start);
        wanted = if halt.is_some() { 2 * text.len() } else { 0 };
        if reader.has_axioms && reader.stage == Stage::Inside && !reader.ontology.is_recording() {
            reader.read_pieces(input, &mut rest)?;
        }
    }
}

/// Whether `text` starts as an axiom of functional syntax does.
pub(super) fn starts_axiom(text: &str) -> bool {
    let is_unknown = |keyword: &str| {
        structure::build(&mut Default::default(), keyword, &[])
            .is_err_and(|cause| cause.text.contains("not a keyword"))
    };
    let keyword = text.split_once('(').map_or("", |(keyword, _)| keyword.trim());
    let is_other = structure::entity_kind(keyword).is_some() || keyword.contains("Annotation");
    !keyword.is_empty() && !is_other && !is_unknown(keyword)
}

/// Reads one axiom from the command line. `Ok(None)` if it has no logical meaning.
pub(super) fn axiom(text: &str, ontology: &mut Ontology) -> Result<Option<Axiom>> {
    let mut reader = Reader::new(ontology, true);
    let mut scanner = Scanner::new(text, 1, true);
    let parsed = match scanner.token() {
        Ok(Token::Open(keyword)) => reader.axiom(&mut scanner, keyword),
        other => other.and_then(|_| Err(scanner.wrong("expected an axiom"))),
    };
    let (cause, span) = match parsed {
        Ok(_) if scanner.token().is_ok() => {
            ("expected the end after the axiom".into(), scanner.last())
        }
        Ok(Some(Item::Statement(Statement::Logical(axiom), _))) => return Ok(Some(axiom)),
        Ok(_) => return Ok(None),
        Err(Halt::Wrong(cause, span)) => (cause, span),
        Err(Halt::Ended) => ("a closing bracket is missing".into(), text.len()..text.len()),
    };
    Err(reader.name_error.unwrap_or_else(|| Error::of(cause)).at("the question", 1, text, span))
}

impl<'o> Reader<'o> {
    fn new(ontology: &'o mut Ontology, is_question: bool) -> Self {
        Self {
            ontology,
            header: Header::default(),
            prefixes: PREFIXES
                .into_iter()
                .map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()))
                .collect(),
            is_question,
            name_error: None,
            stage: Stage::Before,
            has_axioms: false,
            iri: String::new(),
            items: Vec::new(),
            open: Vec::new(),
        }
    }

    /// Reads axioms on all threads, each piece into an ontology of its own.
    fn read_pieces(&mut self, input: &mut Input, rest: &mut Rest) -> Result<()> {
        let prefixes = &self.prefixes;
        let empty = self.ontology.piece();
        let parse = |piece: &str| {
            let mut part = empty.piece();
            let mut reader = Reader::new(&mut part, false);
            let mut scanner = Scanner::new(piece, 1, false);
            reader.prefixes = prefixes.clone();
            reader.stage = Stage::Inside;
            reader.has_axioms = true;
            while scanner.has_more() {
                reader.statement(&mut scanner).ok()?;
            }
            (reader.stage == Stage::Inside && reader.header.imports.is_empty()).then_some(part)
        };
        rest.take_pieces(
            |text| input.read_block(text),
            |line| OUTERMOST.iter().any(|it| line.trim_start_matches([' ', '\t']).starts_with(it)),
            parse,
            |part, lines| self.ontology.absorb(part, lines),
        )
    }

    /// Reads a prefix, the ontology's opening or closing, or an axiom. If the block ends first,
    /// nothing has happened that a second reading would do twice.
    fn statement(&mut self, scanner: &mut Scanner<'_>) -> Step<()> {
        match (scanner.token()?, &self.stage) {
            (Token::Open("Prefix"), Stage::Before) => {
                let (prefix, iri) = scanner.prefix_declaration()?;
                self.ontology.add_prefix(prefix, iri);
                self.prefixes.insert(prefix.to_owned(), iri.to_owned());
            }
            (Token::Open("Ontology"), Stage::Before) => self.stage = Stage::Inside,
            (_, Stage::Before) => return Err(scanner.wrong("expected `Prefix(` or `Ontology(`")),
            (_, Stage::After) => {
                return Err(scanner.wrong("there is text after the ontology's closing bracket"));
            }
            (Token::Close, _) => self.stage = Stage::After,
            (Token::Open("Import"), _) => {
                let line = scanner.line(scanner.last().start);
                let token = scanner.token()?;
                let iri = self.expand(scanner, token)?.to_owned();
                scanner.close()?;
                self.header.imports.push(Import::new(&iri, line));
            }
            (Token::Open(keyword), _) => {
                let start = scanner.last().start;
                self.has_axioms = true;
                if let Some(item) = self.axiom(scanner, keyword)? {
                    item.add_to(self.ontology, scanner.line(start));
                }
            }
            (token @ (Token::Iri(_) | Token::Word(_)), _)
                if self.header.iris.len() < 2 && !self.has_axioms =>
            {
                let iri = self.expand(scanner, token)?.to_owned();
                self.header.iris.push(iri);
                self.header.version_iri = self.header.iris.get(1).cloned();
            }
            _ => return Err(scanner.wrong("expected an axiom")),
        }
        Ok(())
    }

    /// Reads up to the bracket that closes `keyword`.
    fn axiom(&mut self, scanner: &mut Scanner<'_>, keyword: &str) -> Step<Option<Item>> {
        let start = scanner.last().start;
        let is_recording = self.ontology.is_recording();
        match keyword {
            "AnnotationAssertion" if !is_recording => self.annotation(scanner).map(|()| None),
            _ if !is_recording && structure::is_annotation(keyword) => {
                scanner.skip_brackets().map(|()| None)
            }
            // SWRL is no part of OWL 2, so a rule that cannot be read does not spoil the file.
            "DLSafeRule" => {
                let mut whole = scanner.clone();
                match self.structure(scanner, keyword) {
                    Err(Halt::Wrong(..)) if !self.is_question => {
                        whole.skip_brackets()?;
                        *scanner = whole;
                        let text = shortened(scanner.since(start));
                        Ok(Some(Item::axiom(Axiom::Unread(SWRL_RULE, text.into()))))
                    }
                    outcome => outcome,
                }
            }
            _ => self.structure(scanner, keyword),
        }
    }

    /// Builds an axiom from its brackets, with a stack of its own in place of recursion.
    fn structure(&mut self, scanner: &mut Scanner<'_>, keyword: &str) -> Step<Option<Item>> {
        let start = scanner.last().start;
        self.items.clear();
        self.open.clear();
        self.open.push((start..start + keyword.len(), 0));
        while let Some((span, first)) = self.open.last().cloned() {
            let item = match scanner.token()? {
                Token::Open("Annotation") if !self.ontology.is_recording() => {
                    scanner.skip_brackets()?;
                    continue;
                }
                Token::Open(_) if self.open.len() > MAX_NESTING => {
                    return Err(scanner.wrong(TOO_DEEP));
                }
                Token::Open(keyword) => {
                    let start = scanner.last().start;
                    self.open.push((start..start + keyword.len(), self.items.len()));
                    continue;
                }
                Token::Close => {
                    let built = structure::build(
                        &mut self.ontology.terms,
                        scanner.slice(span.clone()),
                        &self.items[first..],
                    );
                    self.open.pop();
                    self.items.truncate(first);
                    built.map_err(|cause| Halt::Wrong(cause, span))?
                }
                Token::Text(text) => {
                    let (datatype, language) = self.literal_suffix(scanner)?;
                    Item::Concept(self.ontology.terms.literal(
                        &scanner::unescape(text),
                        &datatype,
                        language,
                    ))
                }
                Token::Word(word) if word.bytes().all(|it| it.is_ascii_digit()) => {
                    Item::Number(word.parse().map_err(|_| {
                        scanner
                            .wrong(Cause::limit("the number is above the limit of 4,294,967,295"))
                    })?)
                }
                token => Item::Name(self.name(scanner, token)?, None),
            };
            self.items.push(item);
        }
        match self.items.pop() {
            Some(item @ (Item::Statement(..) | Item::Annotation(_))) => Ok(Some(item)),
            _ => Err(Halt::Wrong(
                format!("expected an axiom, found `{keyword}`").into(),
                start..start + keyword.len(),
            )),
        }
    }

    /// Keeps a label, and passes over any other annotation.
    fn annotation(&mut self, scanner: &mut Scanner<'_>) -> Step<()> {
        let mut property = scanner.token()?;
        while let Token::Open(_) = property {
            scanner.skip_brackets()?;
            property = scanner.token()?;
        }
        if let Some(kind) = self.label_kind(scanner, property)? {
            let subject = scanner.token()?;
            let name = self.name(scanner, subject)?;
            match scanner.token()? {
                Token::Text(text) => {
                    let (datatype, language) = scanner.literal_suffix()?;
                    let is_plain = matches!(datatype, Some(Token::Word(it) | Token::Iri(it)) if it.ends_with("PlainLiteral"));
                    // The label is added last, as the block may end first.
                    scanner.skip_brackets()?;
                    let label = Label { name, kind, text: &scanner::unescape(text), language };
                    self.ontology
                        .labels
                        .add_literal(label, if is_plain { PLAIN_LITERAL } else { "" });
                    return Ok(());
                }
                Token::Close | Token::Open(_) => return Err(scanner.wrong("expected the label")),
                Token::Iri(_) | Token::Word(_) => {}
            }
        } else if let Token::Close = property {
            return Err(scanner.wrong("expected an annotation property"));
        }
        scanner.skip_brackets()
    }

    /// The kind of label that an annotation property gives, if that kind is kept.
    fn label_kind(
        &mut self,
        scanner: &Scanner<'_>,
        property: Token<'_>,
    ) -> Step<Option<LabelKind>> {
        let (Token::Word(text) | Token::Iri(text)) = property else { return Ok(None) };
        // The ending spares most annotations the expansion of their prefix.
        let may_be_kept = text.ends_with("abel")
            || (text.ends_with("Synonym") && !self.ontology.labels.skips_synonyms);
        if !may_be_kept {
            return Ok(None);
        }
        Ok(self.expand(scanner, property).ok().and_then(LabelKind::of_property))
    }

    fn literal_suffix<'t>(&mut self, scanner: &mut Scanner<'t>) -> Step<(String, &'t str)> {
        let (datatype, language) = scanner.literal_suffix()?;
        let datatype =
            datatype.map(|token| self.expand(scanner, token).map(str::to_owned)).transpose()?;
        Ok((datatype.unwrap_or_default(), language))
    }

    fn name(&mut self, scanner: &Scanner<'_>, token: Token<'_>) -> Step<Name> {
        match token {
            Token::Iri(iri) => Ok(self.ontology.terms.name(iri)),
            Token::Word(word) if word.starts_with("_:") => Ok(self.ontology.anonymous(word)),
            Token::Word(word) if self.is_question => {
                super::question::any_entity(self.ontology, word)
                    .map_err(|error| scanner.wrong(self.name_error.insert(error).message()))
            }
            _ => {
                self.expand(scanner, token)?;
                Ok(self.ontology.terms.name(&self.iri))
            }
        }
    }

    fn expand(&mut self, scanner: &Scanner<'_>, token: Token<'_>) -> Step<&str> {
        self.iri.clear();
        match token {
            Token::Iri(iri) => self.iri.push_str(iri),
            Token::Word(word) if let Some((prefix, local)) = word.split_once(':') => {
                let undeclared = || {
                    scanner.wrong(format!("the prefix `{}:` is not declared", shortened(prefix)))
                };
                self.iri.push_str(self.prefixes.get(prefix).ok_or_else(undeclared)?);
                self.iri.extend(local.split('\\'));
            }
            _ => return Err(scanner.wrong("expected an IRI or a prefixed name")),
        }
        Ok(&self.iri)
    }
}
