//! Parses the directives of a rule file. Rules are in [`super::parse_rule`].

use super::ast::{Branch, Declaration, Definition, Directive, File, Functor, Name, Type};
use super::lex::{self, Kind, Token, unsupported};
use super::parse::Parser;
use super::sources::Sources;
use crate::base::{Error, Result, did_you_mean};

/// `depth` is how many components enclose the file.
pub(super) fn parse_file(sources: &Sources, file: usize, depth: usize) -> Result<File> {
    let mut parser = Parser { sources, tokens: lex::tokens(sources, file)?, at: 0, depth };
    parser.items(&Kind::End)
}

impl Parser<'_> {
    /// The directives and the clauses up to a token, which is not taken.
    pub fn items(&mut self, end: &Kind) -> Result<File> {
        let mut parsed = File::default();
        let mut errors = Vec::new();
        while self.peek() != end {
            let (start, depth) = (self.at, self.depth);
            let outcome = match self.peek().clone() {
                Kind::End => {
                    errors.push(self.expected("`}` at the end of the component"));
                    break;
                }
                Kind::Directive(name) => self.directive(&name, &mut parsed),
                Kind::Sign(".") => Err(self.unknown_directive()),
                _ => self.clause().map(|clause| parsed.clauses.push(clause)),
            };
            if outcome.is_err() {
                self.depth = depth;
                self.skip_item(start);
            }
            Error::gather(&mut errors, outcome)?;
        }
        Error::of_all(errors).map(|()| parsed)
    }

    /// After a mistake in the item that begins at `start`: goes on to where the next one may begin.
    /// That is a directive, or the first token of a line after a full stop.
    fn skip_item(&mut self, start: usize) {
        let is_component = self.tokens[start].kind == Kind::Directive("comp".to_owned());
        if is_component && *self.peek() == Kind::Sign("}") {
            self.at += 1;
            return;
        }
        self.at = self.at.max(start + 1).min(self.tokens.len() - 1);
        while !matches!(self.peek(), Kind::End | Kind::Directive(_)) {
            let last = &self.tokens[self.at - 1];
            let gap = self.sources.text(last.span.file).get(last.span.end..self.span().start);
            if last.kind == Kind::Sign(".") && gap.is_some_and(|gap| gap.contains('\n')) {
                return;
            }
            self.at += 1;
        }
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
            "input" | "output" | "printsize" | "limitsize" => self.io_directive(kind, file)?,
            // The preprocessor has put the file's index in place of its name.
            "include" => {
                let index = self
                    .natural()
                    .ok()
                    .filter(|&index| span.file < index && index < self.sources.count());
                let index = index
                    .ok_or_else(|| self.sources.error(span, "expected a file name in quotes"))?;
                file.append(self.nested(|parser| parse_file(parser.sources, index, parser.depth))?);
            }
            "functor" => file.functors.push(self.functor_declaration()?),
            "comp" => file.components.push(self.component()?),
            "init" => file.instances.push(self.instance()?),
            "override" if self.depth > 0 => {
                file.overrides.push(self.qualified_name("a relation's name")?)
            }
            "override" => {
                return Err(self.sources.error(span, "`.override` can stand only in a component"));
            }
            "pragma" => {
                let (key, value) = self.pragma()?;
                file.pragmas.push((Name { text: key, span }, value));
            }
            // The planner picks its own orders.
            "plan" => _ = self.separated(",", Self::join_order)?,
            _ => {
                return Err(self
                    .sources
                    .error(span, unsupported(&format!("the directive `.{kind}`"))));
            }
        }
        Ok(())
    }

    fn text(&mut self) -> Option<String> {
        let Kind::Text(text) = self.peek().clone() else { return None };
        self.at += 1;
        Some(text)
    }

    fn natural(&mut self) -> Result<usize> {
        let &Kind::Number(number) = self.peek() else { return Err(self.expected("a number")) };
        self.at += 1;
        Ok(number as usize)
    }

    fn pragma(&mut self) -> Result<(String, String)> {
        let key = self.text().ok_or_else(|| self.expected("the pragma's name in quotes"))?;
        Ok((key, self.text().unwrap_or_default()))
    }

    /// One part of a `.plan`, such as `0:(2, 1)`.
    fn join_order(&mut self) -> Result<()> {
        self.natural()?;
        self.expect(":")?;
        self.bracketed(Self::natural).map(drop)
    }

    /// `name(a: T, U): V stateful`
    fn functor_declaration(&mut self) -> Result<Functor> {
        let name = self.name("the functor's name")?;
        let parameters = self.bracketed(|parser| {
            if *parser.ahead(1) == Kind::Sign(":") {
                parser.at += 2;
            }
            parser.qualified_name("a type")
        })?;
        self.expect(":")?;
        let result = self.qualified_name("a type")?;
        Ok(Functor { name, parameters, result, is_stateful: self.eat_word("stateful") })
    }

    fn declaration(&mut self, doc: &str, file: &mut File) -> Result<()> {
        let names = self.separated(",", |parser| parser.name("a relation's name"))?;
        if *self.peek() == Kind::Sign("=") {
            return Err(self.error(unsupported("`debug_delta`")));
        }
        let mut declaration = Declaration {
            name: names[0].clone(),
            columns: self.bracketed(Self::column)?,
            is_overridable: false,
            is_inline: false,
            is_equivalence: false,
            keys: Vec::new(),
            doc: doc.to_owned(),
        };
        let mut forbids_inline = false;
        while let Kind::Name(word) = self.peek().clone()
            && *self.ahead(self.name_length()) != Kind::Sign("(")
        {
            match word.as_str() {
                // These tune Soufflé and do not change what is derived.
                "btree" | "btree_delete" | "brie" | "magic" | "no_magic" => {}
                "input" | "output" | "printsize" => {
                    file.directives.extend(names.iter().map(|name| Directive {
                        kind: word.clone(),
                        relation: name.clone(),
                        options: Vec::new(),
                    }));
                }
                "choice" => {
                    declaration.keys.extend(self.choice_domains()?);
                    continue;
                }
                "inline" => declaration.is_inline = true,
                "no_inline" => forbids_inline = true,
                "overridable" => declaration.is_overridable = true,
                "eqrel" => declaration.is_equivalence = true,
                _ => break,
            }
            self.at += 1;
        }
        declaration.is_inline &= !forbids_inline;
        file.declarations
            .extend(names.into_iter().map(|name| Declaration { name, ..declaration.clone() }));
        Ok(())
    }

    /// `choice-domain a, (b, c)`
    fn choice_domains(&mut self) -> Result<Vec<Vec<Name>>> {
        if !(self.eat_word("choice") && self.eat("-") && self.eat_word("domain")) {
            return Err(self.expected("`choice-domain`"));
        }
        let column = |parser: &mut Self| parser.name("a column's name");
        self.separated(",", |parser| match parser.peek() {
            Kind::Sign("(") => parser.bracketed(column),
            _ => Ok(vec![column(parser)?]),
        })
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
        } else if self.eat("{") {
            let element = self.qualified_name("the type of the set's members")?;
            self.expect("}")?;
            Definition::Set(element)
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
                let value = match parser.peek().clone() {
                    Kind::Name(value) | Kind::Text(value) => value,
                    Kind::Number(value) => value.to_string(),
                    _ => return Err(parser.expected("the option's value")),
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
