//! The one error type: a cause, where it lies, and what to do about it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::controls::{escape_controls, escape_terminal_codes};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an input or a request was refused.
///
/// ```
/// use subsumer::{ErrorKind, Loader};
///
/// let error = Loader::new().parse("bad.kb", "A SubClassOf B\nC SubClassOf").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.location().unwrap().to_string(), "bad.kb:2");
/// ```
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}{}", .0.location.as_ref().map_or(String::new(), |l| format!("{l}: ")), .0.message)]
pub struct Error(Box<Details>);

/// What a program can tell errors apart by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// An ontology, a question, a file of facts or a snapshot is malformed.
    Syntax,
    /// A name means nothing in the ontology or the rule file.
    UnknownName,
    /// A name could mean several entities.
    AmbiguousName,
    /// An imported ontology was not found.
    MissingImport,
    /// The file of an `.input` relation was not found.
    MissingFacts,
    /// A rule file is wrong, or its arithmetic has failed.
    Rules,
    /// No logic covers the question.
    Unsupported,
    /// The arguments of a call do not fit together.
    InvalidRequest,
    /// A file would be overwritten that has been edited.
    AlreadyExists,
    /// The input is beyond one of the fixed limits.
    Limit,
    /// The work needs more than [`Settings::budget`](crate::Settings::budget).
    Budget,
    /// A derivation needs more than [`Settings::max_facts`](crate::Settings::max_facts).
    TooManyFacts,
    /// A recursion needs more than [`Settings::max_rounds`](crate::Settings::max_rounds).
    TooManyRounds,
    /// A derivation needs more than [`Settings::max_memory`](crate::Settings::max_memory).
    OutOfMemory,
    /// The result is too large to print as one expression.
    TooLarge,
    /// The work was stopped by its [`Cancellation`](crate::Cancellation).
    Cancelled,
    /// The ontology has no model, so that it entails every triple.
    Inconsistent,
    /// The error was made by [`Error::new`].
    #[default]
    Other,
}

#[derive(Debug, Clone, Default)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    /// Part of the offending line, and the bytes of it to underline.
    excerpt: Option<(String, Range<usize>)>,
    hints: Vec<String>,
    further: Vec<Error>,
}

/// What is wrong, as told by a part of a reader that does not know the file or the line.
#[derive(Debug, Clone)]
pub(crate) struct Cause {
    pub text: Cow<'static, str>,
    /// `Other` leaves the kind to the reader.
    pub kind: ErrorKind,
}

impl Cause {
    /// The input is beyond a fixed limit.
    pub const fn limit(text: &'static str) -> Self {
        Self { text: Cow::Borrowed(text), kind: ErrorKind::Limit }
    }

    pub fn named_limit(text: String) -> Self {
        Self { text: text.into(), kind: ErrorKind::Limit }
    }
}

impl From<String> for Cause {
    fn from(text: String) -> Self {
        Self { text: text.into(), kind: ErrorKind::Other }
    }
}

impl From<&str> for Cause {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// A place in a user's file.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The file, as the user named it.
    pub file: String,
    /// The line, counted from 1, if the cause lies on one.
    pub line: Option<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", escape_controls(&self.file)),
            None => f.write_str(&escape_controls(&self.file)),
        }
    }
}

/// No more mistakes than this are reported at once.
const MOST_ERRORS: usize = 20;

/// How many bytes of a long line are shown on each side of the cause.
const CONTEXT: usize = 200;

impl Error {
    /// An error with this cause and no location.
    pub fn new(message: impl Into<String>) -> Self {
        let message = escape_terminal_codes(&message.into()).into_owned();
        Self(Box::new(Details { message, ..Details::default() }))
    }

    /// Adds advice on what to do next, after any that the error has.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.0.hints.extend(hint.into().map(|hint| escape_terminal_codes(&hint).into_owned()));
        self
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The advice on what to do next.
    pub fn hints(&self) -> &[String] {
        &self.0.hints
    }

    /// The other mistakes that were found in the same rule files, up to 19 of them.
    pub fn further_errors(&self) -> &[Self] {
        &self.0.further
    }

    /// The cause, without its location.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the cause lies, if it lies in a file.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The error as the command prints it: the cause, the offending line and a hint.
    pub fn render(&self, colour: bool) -> String {
        let Details { message, location, excerpt, hints, .. } = &*self.0;
        let mut group = match (location, excerpt) {
            (Some(Location { file, line: Some(line) }), Some((text, span))) => {
                Level::ERROR.primary_title(message).element(
                    Snippet::source(text)
                        .path(escape_controls(file))
                        .line_start(*line)
                        .annotation(AnnotationKind::Primary.span(span.clone())),
                )
            }
            _ => Group::with_title(Level::ERROR.primary_title(self.to_string())),
        };
        for hint in hints {
            group = group.element(Level::HELP.message(hint));
        }
        let own = if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
        self.0.further.iter().fold(own, |all, error| all + "\n\n" + &error.render(colour))
    }

    /// The first of some mistakes, with the others attached. `Ok` if there are none.
    pub(crate) fn of_all(errors: Vec<Self>) -> Result<()> {
        let mut all: Vec<Self> = Vec::new();
        for mut error in errors {
            let further = std::mem::take(&mut error.0.further);
            for error in std::iter::once(error).chain(further) {
                let is_same = |it: &Self| {
                    it.location() == error.location() && it.message() == error.message()
                };
                if all.len() < MOST_ERRORS && !all.iter().any(is_same) {
                    all.push(error);
                }
            }
        }
        let files: Vec<_> = all.iter().map(|it| it.location().map(|it| it.file.clone())).collect();
        all.sort_by_key(|error| {
            let file =
                files.iter().position(|it| it.as_ref() == error.location().map(|it| &it.file));
            (file, error.location().map(|it| it.line))
        });
        let mut all = all.into_iter();
        let Some(mut first) = all.next() else { return Ok(()) };
        first.0.further = all.collect();
        Err(first)
    }

    /// Notes a mistake and goes on, unless there are enough of them or this one is a limit.
    pub(crate) fn gather(errors: &mut Vec<Self>, outcome: Result<()>) -> Result<()> {
        let Err(error) = outcome else { return Ok(()) };
        let must_stop = error.kind() == ErrorKind::Limit || errors.len() >= 4 * MOST_ERRORS;
        errors.push(error);
        if must_stop { Self::of_all(std::mem::take(errors)) } else { Ok(()) }
    }

    pub(crate) fn hint(self, hint: &str) -> Self {
        self.with_hint(hint.to_owned())
    }

    pub(crate) fn io(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        Self::new(format!("cannot {action} {}: {cause}", path.display())).of_kind(ErrorKind::Io)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new("the work was cancelled").of_kind(ErrorKind::Cancelled)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(message).of_kind(ErrorKind::Unsupported)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(message).of_kind(ErrorKind::InvalidRequest)
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn of(cause: impl Into<Cause>) -> Self {
        let Cause { text, kind } = cause.into();
        Self::new(text).of_kind(kind)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(message).of_kind(ErrorKind::Limit)
    }

    /// Gives the error a kind, unless it has one.
    pub(crate) fn or_kind(self, kind: ErrorKind) -> Self {
        if self.kind() == ErrorKind::Other { self.of_kind(kind) } else { self }
    }

    /// Names the file, unless the error has a location already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.location.get_or_insert_with(|| Location { file: file.to_owned(), line: None });
        self
    }

    pub(crate) fn on_line(mut self, file: &str, line: usize) -> Self {
        self.0.location = Some(Location { file: file.to_owned(), line: Some(line) });
        self
    }

    /// Points at the bytes `span` of `text`, which starts on line `first_line` of `file`.
    pub(crate) fn at(self, file: &str, first_line: usize, text: &str, span: Range<usize>) -> Self {
        let floor = |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i));
        let floor = |at| floor(at).unwrap_or(0);
        let start = floor(span.start);
        let line = first_line + text[..start].matches('\n').count();
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |i| start + i);
        let from = floor(start.saturating_sub(CONTEXT)).max(line_start);
        let to = floor(start + CONTEXT).min(line_end);
        let end = floor(span.end).clamp(start, to);
        let mut error = self.on_line(file, line);
        let [before, marked, after] =
            [from..start, start..end, end..to].map(|part| escape_terminal_codes(&text[part]));
        let marked_bytes = before.len()..before.len() + marked.len();
        error.0.excerpt = Some(([before, marked, after].concat(), marked_bytes));
        error
    }
}
