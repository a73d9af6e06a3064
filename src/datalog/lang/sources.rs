//! The files of a program, and positions in them.

use std::path::{Path, PathBuf};

use crate::base::{Cause, Error, Input, Result};

/// Some bytes of one of a program's files.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

/// One rule file.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    /// Its name in messages.
    pub name: String,
    pub text: String,
    /// Where it was read from, unless it is built in.
    pub path: Option<PathBuf>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        let mut input = Input::open(path)?;
        let text = input.read_all()?;
        Ok(Self { name: input.name, text, path: Some(path.to_owned()) })
    }

    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        let text = Input::from_text(name, text)?.read_all()?;
        Ok(Self { name: name.to_owned(), text, path: None })
    }

    /// The same for each path that leads to the file.
    pub(super) fn identity(&self) -> PathBuf {
        let on_disk = self.path.as_ref().and_then(|path| path.canonicalize().ok());
        on_disk.unwrap_or_else(|| PathBuf::from(&self.name))
    }
}

/// The files of a program.
#[derive(Debug, Default, Clone)]
pub(crate) struct Sources {
    files: Vec<Source>,
    /// Where each file's lines end.
    line_ends: Vec<Vec<usize>>,
    identities: Vec<PathBuf>,
}

impl Sources {
    /// Adds a file, and returns its index.
    pub(super) fn add(&mut self, source: Source) -> usize {
        self.line_ends.push(line_ends(&source.text));
        self.identities.push(source.identity());
        self.files.push(source);
        self.files.len() - 1
    }

    pub(super) fn set_text(&mut self, file: usize, text: String) {
        self.line_ends[file] = line_ends(&text);
        self.files[file].text = text;
    }

    pub(super) fn identity(&self, file: usize) -> &Path {
        &self.identities[file]
    }

    /// The folder that a file was read from.
    pub(super) fn folder(&self, file: usize) -> Option<&Path> {
        self.files[file].path.as_deref()?.parent()
    }

    pub fn count(&self) -> usize {
        self.files.len()
    }

    pub fn text(&self, file: usize) -> &str {
        &self.files[file].text
    }

    pub fn name(&self, file: usize) -> &str {
        &self.files[file].name
    }

    pub fn line(&self, span: Span) -> usize {
        self.line_ends[span.file].partition_point(|&end| end < span.start) + 1
    }

    /// `file:line`, with the file's folders left out.
    pub fn short_location(&self, span: Span) -> String {
        let name = self.name(span.file);
        format!("{}:{}", name.rsplit(['/', '\\']).next().unwrap_or(name), self.line(span))
    }

    pub fn error(&self, span: Span, cause: impl Into<Cause>) -> Error {
        Error::of(cause).at(self.name(span.file), 1, self.text(span.file), span.start..span.end)
    }
}

fn line_ends(text: &str) -> Vec<usize> {
    memchr::memchr_iter(b'\n', text.as_bytes()).collect()
}
