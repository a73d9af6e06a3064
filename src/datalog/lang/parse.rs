//! Parses the directives of a rule file. Rules are in [`super::parse_rule`].

use super::ast::{Branch, Declaration, Definition, Directive, File, Name, Type};
use super::lex::{self, Kind, Token, unsupported};
use super::sources::{Sources, Span};
use crate::base::{Error, Result, did_you_mean};

pub(super) struct Parser<'a> {
    sources: &'a Sources,
    pub tokens: Vec<Token>,
    pub at: usize,
    /// How many components, brackets and operators enclose the current token.
    pub depth: usize,
}

pub(super) fn file(sources: &Sources, file: usize) -> Result<File> {
    let mut parser = Parser { sources, tokens: lex::tokens(sources, file)?, at: 0, depth: 0 };
    parser.items(&Kind::End)
}

/// The pragmas that would change what is read, derived or written. All others only tune Soufflé.
const EFFECTIVE_PRAGMAS: [&str; 4] = ["fact-dir", "output-dir", "include-dir", "macro"];

impl Parser<'_> {
    /// The directives and the clauses up to a token, which is not taken.
    pub fn items(&mut self, end: &Kind) -> Result<File> {
        let mut parsed = File::default();
        loop {
            match self.peek().clone() {
                token if token == *end => return Ok(parsed),
                Kind::End => return Err(self.expected("`}` at the end of the component")),
                Kind::Directive(name) => self.directive(&name, &mut parsed)?,
                Kind::Sign(".") => return Err(self.unknown_directive()),
                _ => parsed.clauses.push(self.clause()?),
            }
        }
    }

    pub fn peek(&self) -> &Kind {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> &Kind {
        self.tokens.get(self.at + count).map_or(&Kind::End, |token| &token.kind)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span { end: self.tokens[self.at - 1].span.end, ..first }
    }

    pub fn eat(&mut self, sign: &'static str) -> bool {
        let found = *self.peek() == Kind::Sign(sign);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, sign: &'static str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.sources.error(self.span(), message)
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let Span { file, start, end } = self.span();
        match self.peek() {
            Kind::End => self.error(format!("expected {wanted}, but the file ends")),
            _ => self.error(format!(
                "expected {wanted}, found `{}`",
                crate::base::shortened(&self.sources.text(file)[start..end])
            )),
        }
    }

    pub fn name(&mut self, wanted: &str) -> Result<Name> {
        let Kind::Name(text) = self.peek().clone() else { return Err(self.expected(wanted)) };
        let span = self.span();
        self.at += 1;
        Ok(Name { text, span })
    }

    /// How many tokens the name here has, with its dots, as in `graph.edge`.
    pub fn name_length(&self) -> usize {
        let is_name = |token: &Token| matches!(token.kind, Kind::Name(_));
        let mut length = usize::from(is_name(&self.tokens[self.at]));
        while length > 0
            && let [before, dot, after, ..] = &self.tokens[self.at + length - 1..]
            && dot.kind == Kind::Sign(".")
            && is_name(after)
            && before.span.end + 1 == after.span.start
        {
            length += 2;
        }
        length
    }

    /// A name that may have the names of components' instances before it.
    pub fn qualified_name(&mut self, wanted: &str) -> Result<Name> {
        let length = self.name_length();
        let first = self.name(wanted)?.span;
        self.at += length - 1;
        let span = self.since(first);
        Ok(Name { text: self.sources.text(span.file)[span.start..span.end].to_owned(), span })
    }

    /// One or more items with `sign` between them.
    pub fn separated<T>(
        &mut self,
        sign: &'static str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items in round brackets, with commas between them.
    pub fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.between("(", ")", item)
    }

    /// Any number of items in brackets of some kind, with commas between them.
    pub fn between<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(open)?;
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.separated(",", item)?;
        if self.eat(close) { Ok(items) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    fn unknown_directive(&self) -> Error {
        match self.ahead(1) {
            Kind::Name(name) => self
                .error(format!("unknown directive `.{name}`"))
                .with_hint(did_you_mean(name, lex::DIRECTIVES.into_iter())),
            _ => self.expected("a rule or a directive"),
        }
    }

    fn directive(&mut self, kind: &str, file: &mut File) -> Result<()> {
        let Token { span, doc, .. } = self.tokens[self.at].clone();
        self.at += 1;
        match kind {
            "decl" => self.declaration(&doc, file)?,
            "type" | "symbol_type" | "number_type" => file.types.push(self.type_definition(kind)?),
            "input" | "output" | "printsize" => self.io_directive(kind, file)?,
            "include" if self.depth > 0 => {
                return Err(self.sources.error(span, unsupported("an include within a component")));
            }
            "include" => {
                let Kind::Text(text) = self.peek().clone() else {
                    return Err(self.expected("a file name in quotes"));
                };
                file.includes.push(Name { text, span: self.span() });
                self.at += 1;
            }
            "comp" => file.components.push(self.component()?),
            "init" => file.instances.push(self.instance()?),
            "override" if self.depth > 0 => {
                file.overrides.push(self.qualified_name("a relation's name")?)
            }
            "override" => {
                return Err(self.sources.error(span, "`.override` can stand only in a component"));
            }
            "pragma" => self.pragma()?,
            "plan" => self.skip_plan()?,
            // Every file is included once in any case.
            "once" => {}
            _ => {
                return Err(self
                    .sources
                    .error(span, unsupported(&format!("the directive `.{kind}`"))));
            }
        }
        Ok(())
    }

    fn pragma(&mut self) -> Result<()> {
        match self.peek() {
            Kind::Text(key) if EFFECTIVE_PRAGMAS.contains(&key.as_str()) => {
                return Err(self.error(unsupported(&format!("the pragma `{key}`"))));
            }
            Kind::Text(_) => self.at += 1,
            _ => return Err(self.expected("the pragma's name in quotes")),
        }
        self.at += usize::from(matches!(self.peek(), Kind::Text(_)));
        Ok(())
    }

    /// Passes over `0:(2, 1), 1:(1, 2)`, since the planner picks the order of the joins itself.
    fn skip_plan(&mut self) -> Result<()> {
        let number = |parser: &mut Self| {
            if !matches!(parser.peek(), Kind::Number(_)) {
                return Err(parser.expected("a number"));
            }
            parser.at += 1;
            Ok(())
        };
        self.separated(",", |parser| {
            number(parser)?;
            parser.expect(":")?;
            parser.bracketed(number)
        })?;
        Ok(())
    }

    fn declaration(&mut self, doc: &str, file: &mut File) -> Result<()> {
        let names = self.separated(",", |parser| parser.name("a relation's name"))?;
        let columns = self.bracketed(Self::column)?;
        let mut is_overridable = false;
        while let Kind::Name(word) = self.peek().clone()
            && *self.ahead(self.name_length()) != Kind::Sign("(")
        {
            match word.as_str() {
                // These tune Soufflé and do not change what is derived.
                "btree" | "brie" | "inline" | "no_inline" | "magic" | "no_magic" => {}
                "input" | "output" | "printsize" => {
                    file.directives.extend(names.iter().map(|name| Directive {
                        kind: word.clone(),
                        relation: name.clone(),
                        options: Vec::new(),
                    }));
                }
                "choice" => return Err(self.error(unsupported("`choice-domain`"))),
                "overridable" => is_overridable = true,
                "eqrel" | "btree_delete" => {
                    return Err(self.error(unsupported(&format!("the qualifier `{word}`"))));
                }
                _ => break,
            }
            self.at += 1;
        }
        let declare = |name| Declaration {
            name,
            columns: columns.clone(),
            is_overridable,
            doc: doc.to_owned(),
        };
        file.declarations.extend(names.into_iter().map(declare));
        Ok(())
    }

    /// `name: Type`
    fn column(&mut self) -> Result<(Name, Name)> {
        let name = self.name("a column's name")?;
        self.expect(":")?;
        Ok((name, self.qualified_name("a type")?))
    }

    fn type_definition(&mut self, kind: &str) -> Result<Type> {
        let name = self.name("a type's name")?;
        let definition = if self.eat("<:") {
            Definition::Subtype(self.qualified_name("a type")?)
        } else if !self.eat("=") {
            let base = if kind == "number_type" { "number" } else { "symbol" };
            Definition::Subtype(Name { text: base.to_owned(), span: name.span })
        } else if *self.peek() == Kind::Sign("[") {
            Definition::Composite(vec![Branch {
                name: None,
                fields: self.between("[", "]", Self::column)?,
            }])
        } else if *self.ahead(1) == Kind::Sign("{") {
            Definition::Composite(self.separated("|", |parser| {
                let name = Some(parser.name("a branch's name")?);
                Ok(Branch { name, fields: parser.between("{", "}", Self::column)? })
            })?)
        } else {
            Definition::Union(self.separated("|", |parser| parser.qualified_name("a type"))?)
        };
        Ok(Type { name, definition })
    }

    fn io_directive(&mut self, kind: &str, file: &mut File) -> Result<()> {
        let relations = self.separated(",", |parser| parser.qualified_name("a relation's name"))?;
        let mut options = Vec::new();
        if *self.peek() == Kind::Sign("(") {
            options = self.bracketed(|parser| {
                let key = parser.name("an option")?;
                parser.expect("=")?;
                let (Kind::Name(value) | Kind::Text(value)) = parser.peek().clone() else {
                    return Err(parser.expected("the option's value"));
                };
                parser.at += 1;
                Ok((key, value))
            })?;
        }
        file.directives.extend(relations.into_iter().map(|relation| Directive {
            kind: kind.to_owned(),
            relation,
            options: options.clone(),
        }));
        Ok(())
    }
}
