//! The files of a program, and positions in them.

use std::path::{Path, PathBuf};

use crate::base::{Error, Input, Result};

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

    fn identity(&self) -> PathBuf {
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
}

impl Sources {
    /// Adds a file, unless it is there already.
    pub(super) fn add(&mut self, source: Source) {
        let identity = source.identity();
        if self.files.iter().all(|known| known.identity() != identity) {
            self.line_ends.push(memchr::memchr_iter(b'\n', source.text.as_bytes()).collect());
            self.files.push(source);
        }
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

    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        Error::new(message).at(self.name(span.file), 1, self.text(span.file), span.start..span.end)
    }
}
