//! Carries out the `#` lines of each file, and gathers the files that it includes.

use std::path::{Path, PathBuf};

use super::condition;
use super::macros::Macros;
use super::pieces::{Kind, Piece, joined, split, trimmed};
use crate::base::{Cause, Error, Result, grow_stack, shortened};
use crate::datalog::lang::program::Renaming;
use crate::datalog::lang::sources::{Source, Sources, Span};
use crate::datalog::lang::width::Width;

/// How often a program may include a file, all files together.
const MAX_INCLUSIONS: usize = 10_000;
const MAX_INCLUDE_DEPTH: usize = 200;

/// What a program's text needs from outside.
#[derive(Clone, Copy)]
pub(crate) struct Loading<'a> {
    /// Each is `NAME` or `NAME=TEXT`.
    pub macros: &'a [String],
    /// The key and the value of each pragma that is set from outside.
    pub pragmas: &'a [(String, String)],
    /// Where an included file is looked for if it does not lie beside the file that includes it.
    pub folders: &'a [PathBuf],
    /// Finds an included file that is in none of those places.
    pub store: &'a dyn Fn(&str) -> Option<Result<Source>>,
    pub renamings: &'a [Renaming],
}

impl Default for Loading<'_> {
    fn default() -> Self {
        Self { macros: &[], pragmas: &[], folders: &[], store: &|_| None, renamings: &[] }
    }
}

struct Preprocessor<'a> {
    loading: Loading<'a>,
    sources: Sources,
    macros: Macros,
    /// The files that stand at the top of the program, and not within a component.
    outermost: Vec<usize>,
    /// The files that are being read, outermost first.
    open: Vec<usize>,
    /// The files that have said `#pragma once`.
    once: Vec<usize>,
    /// How many braces are open.
    braces: usize,
}

/// An `#if` whose `#endif` has not come yet.
struct Conditional {
    start: usize,
    is_active: bool,
    /// Whether no later branch can be taken.
    is_decided: bool,
}

/// The files without macros, and the indexes of those that stand at the top of the program.
///
/// An include within a component becomes `.include` and the file's index.
pub(in crate::datalog::lang) fn preprocess(
    roots: Vec<Source>,
    loading: Loading<'_>,
) -> Result<(Sources, Vec<usize>)> {
    let mut preprocessor = Preprocessor {
        loading,
        sources: Sources::default(),
        macros: Macros::default(),
        outermost: (0..roots.len()).collect(),
        open: Vec::new(),
        once: Vec::new(),
        braces: 0,
    };
    // These are the macros that Soufflé defines.
    let bits = loading.pragmas.iter().rfind(|(key, _)| key == Width::PRAGMA);
    let domain = format!("RAM_DOMAIN_SIZE={}", bits.map_or("32", |(_, value)| value));
    for definition in
        ["__SOUFFLE__", &domain].into_iter().chain(loading.macros.iter().map(String::as_str))
    {
        let (name, text) = definition.split_once('=').unwrap_or((definition, "1"));
        let defined =
            preprocessor.macros.define(&split(&format!("{name} {text}").replace('\n', " ")));
        defined.map_err(|cause| {
            Error::invalid(format!("{} in `{}`", cause.text, shortened(definition)))
        })?;
    }
    let files: Vec<usize> = roots.into_iter().map(|root| preprocessor.sources.add(root)).collect();
    for file in files {
        preprocessor.file(file)?;
    }
    // A file that is included again adds nothing, unless the macros have made another text of it.
    let Preprocessor { sources, mut outermost, .. } = preprocessor;
    let mut seen = rustc_hash::FxHashSet::default();
    outermost.retain(|&file| seen.insert((sources.identity(file), sources.text(file))));
    Ok((sources, outermost))
}

impl Preprocessor<'_> {
    fn error(&self, start: usize, message: impl Into<Cause>) -> Error {
        let file = self.open[self.open.len() - 1];
        let line = self.sources.text(file)[start..].lines().next().unwrap_or_default();
        self.sources.error(Span { file, start, end: start + line.len() }, message)
    }

    fn file(&mut self, file: usize) -> Result<()> {
        let text = self.sources.text(file);
        let has_directive = ["#", ".include", ".once", "__LINE__", "__FILE__", "__INCLUDE__"]
            .iter()
            .any(|it| text.contains(it));
        if !has_directive && !self.macros.could_change(text) {
            return Ok(());
        }
        self.open.push(file);
        let pieces = split(text);
        let mut output = String::new();
        let mut conditionals: Vec<Conditional> = Vec::new();
        let mut rest = &pieces[..];
        while !rest.is_empty() {
            let is_active = conditionals.last().is_none_or(|last| last.is_active);
            let (plain, directive) = next_directive(rest);
            if is_active {
                self.plain(plain, &mut output)?;
            } else {
                output += &line_ends_of(plain);
            }
            if let Some((hash, line)) = directive.split_first() {
                self.directive(
                    hash.start,
                    &with_plain_blanks(line),
                    &mut conditionals,
                    &mut output,
                )?;
                output += &line_ends_of(directive);
            }
            rest = &rest[plain.len() + directive.len()..];
        }
        if let Some(unclosed) = conditionals.pop() {
            return Err(self.error(unclosed.start, "this condition has no `#endif`"));
        }
        self.open.pop();
        self.sources.set_text(file, output);
        Ok(())
    }

    /// Expands the text between two directives.
    fn plain(&mut self, pieces: &[Piece], output: &mut String) -> Result<()> {
        let expanded =
            self.macros.expand(pieces).map_err(|(cause, start)| self.error(start, cause))?;
        for piece in expanded {
            match piece.text.as_str() {
                "{" => self.braces += 1,
                "}" => self.braces = self.braces.saturating_sub(1),
                _ => {}
            }
            let file = self.open[self.open.len() - 1];
            let span = Span { file, start: piece.start, end: piece.start };
            *output += &match piece.text.as_str() {
                "__LINE__" => self.sources.line(span).to_string(),
                "__FILE__" => format!("{:?}", self.sources.name(file)),
                "__INCLUDE__" => {
                    let names: Vec<&str> =
                        self.open.iter().map(|&it| self.sources.name(it)).collect();
                    format!("{:?}", names.join(";"))
                }
                text if text.starts_with('\\') && piece.is_blank() => "\n".to_owned(),
                _ => piece.text,
            };
        }
        Ok(())
    }

    /// `line` is what follows the `#`, or the dot of `.include` or `.once`.
    fn directive(
        &mut self,
        start: usize,
        line: &[Piece],
        conditionals: &mut Vec<Conditional>,
        output: &mut String,
    ) -> Result<()> {
        let Some((name, rest)) = trimmed(line).split_first() else { return Ok(()) };
        let rest = trimmed(rest);
        let outcome = match name.text.as_str() {
            "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" => {
                self.branch(name, rest, conditionals)
            }
            _ if conditionals.last().is_some_and(|last| !last.is_active) => Ok(()),
            "include" => return self.include(start, rest, output),
            "define" => self.macros.define(rest),
            "undef" => {
                self.macros.remove(&joined(rest));
                Ok(())
            }
            "error" => {
                Err(format!("the program stops itself: {}", shortened(&joined(rest))).into())
            }
            "once" | "pragma" if name.text == "once" || joined(rest) == "once" => {
                self.once.extend(self.open.last());
                Ok(())
            }
            "pragma" | "warning" | "line" => Ok(()),
            other => Err(format!("unknown preprocessor line `#{}`", shortened(other)).into()),
        };
        outcome.map_err(|cause| self.error(start, cause))
    }

    /// Opens, continues or closes a conditional. The error is a cause.
    fn branch(
        &mut self,
        name: &Piece,
        rest: &[Piece],
        conditionals: &mut Vec<Conditional>,
    ) -> Result<(), Cause> {
        if name.text.starts_with("if") {
            let is_decided = conditionals.last().is_some_and(|outer| !outer.is_active);
            conditionals.push(Conditional { start: name.start, is_active: false, is_decided });
        }
        let mut current =
            conditionals.pop().ok_or_else(|| format!("this `#{}` has no `#if`", name.text))?;
        current.is_active = match name.text.as_str() {
            "endif" => return Ok(()),
            _ if current.is_decided => false,
            "ifdef" => self.macros.has(&joined(rest)),
            "ifndef" => !self.macros.has(&joined(rest)),
            "else" => true,
            _ => condition::holds(rest, &mut self.macros)?,
        };
        current.is_decided |= current.is_active;
        conditionals.push(current);
        Ok(())
    }

    fn include(&mut self, start: usize, name: &[Piece], output: &mut String) -> Result<()> {
        let name =
            joined(&self.macros.expand(name).map_err(|(cause, _)| self.error(start, cause))?);
        let inner = |open, close| name.trim().strip_prefix(open)?.strip_suffix(close);
        let name = inner('"', '"').or_else(|| inner('<', '>'));
        let name = name.ok_or_else(|| self.error(start, "expected a file name in quotes"))?;
        let source = self
            .find(name)
            .ok_or_else(|| self.error(start, format!("cannot find the file `{name}`")))??;
        if self.sources.count() > MAX_INCLUSIONS || self.open.len() > MAX_INCLUDE_DEPTH {
            let message = Cause::limit(
                "the includes pass the limit of 10,000 files, or of 200 within each other",
            );
            return Err(self.error(start, message));
        }
        let identity = source.identity();
        if self.open.iter().chain(&self.once).any(|&file| *self.sources.identity(file) == identity)
        {
            return Ok(());
        }
        let file = self.sources.add(source);
        if self.braces == 0 {
            self.outermost.push(file);
        } else {
            *output += &format!(" .include {file} ");
        }
        grow_stack(|| self.file(file))
    }

    fn find(&self, name: &str) -> Option<Result<Source>> {
        let beside = self.sources.folder(self.open[self.open.len() - 1]);
        let folders = beside.into_iter().chain(self.loading.folders.iter().map(PathBuf::as_path));
        match folders.map(|folder| folder.join(name)).find(|path| path.is_file()) {
            Some(path) => Some(Source::read(&path)),
            None => (self.loading.store)(name).or_else(|| {
                // A program in a file may also name a path from the current folder.
                let path = Path::new(name);
                (beside.is_some() && path.is_file()).then(|| Source::read(path))
            }),
        }
    }
}

/// The pieces before the next directive, and those of the directive.
fn next_directive(pieces: &[Piece]) -> (&[Piece], &[Piece]) {
    for (index, piece) in pieces.iter().enumerate() {
        let (before, rest) = pieces.split_at(index);
        let word = rest.get(1).map_or("", |next| &next.text);
        let is_atom = rest.get(2).is_some_and(|next| next.text == "(");
        let length = match (piece.text.as_str(), word) {
            ("#" | ".", "include") if let Some(length) = quoted_include_length(rest) => length,
            (".", "once") if !is_atom && !ends_in_word(before) => 2,
            ("#", _) => rest.iter().position(|it| it.kind == Kind::LineEnd).unwrap_or(rest.len()),
            (".", "include") if !is_atom && !ends_in_word(before) => 2,
            _ => continue,
        };
        return (before, &rest[..length]);
    }
    (pieces, &[])
}

/// An include of a name in quotes ends with that name, so that more can follow on its line.
fn quoted_include_length(pieces: &[Piece]) -> Option<usize> {
    let name = 2 + pieces[2..].iter().position(|piece| !piece.is_blank())?;
    pieces[name].text.starts_with('"').then_some(name + 1)
}

fn ends_in_word(pieces: &[Piece]) -> bool {
    pieces.last().is_some_and(|last| last.kind == Kind::Word)
}

fn line_ends_of(pieces: &[Piece]) -> String {
    "\n".repeat(pieces.iter().map(Piece::line_ends).sum())
}

/// The pieces with one space for each run of blanks.
fn with_plain_blanks(pieces: &[Piece]) -> Vec<Piece> {
    let mut pieces = pieces.to_vec();
    pieces.dedup_by(|a, b| a.is_blank() && b.is_blank());
    for piece in pieces.iter_mut().filter(|piece| piece.is_blank()) {
        " ".clone_into(&mut piece.text);
    }
    pieces
}
