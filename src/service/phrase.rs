//! Text that depends on the notation.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::base::abridged;
use crate::syntax::{Notation, Ontology, Printer};

/// Serialises a text that depends on the notation. It displays in Manchester syntax, and with the
/// alternate flag `{:#}` in DL notation. So a serialiser picks one by how it formats the text.
pub(super) struct Spelled<F>(pub F);

impl<F: Fn(Notation) -> T, T: AsRef<str>> Serialize for Spelled<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&fmt::from_fn(|f| {
            let notation = if f.alternate() { Notation::Dl } else { Notation::Manchester };
            f.write_str(self.0(notation).as_ref())
        }))
    }
}

/// A piece of text that may have concepts in it, such as a fact. It displays in Manchester syntax.
#[derive(Clone, PartialEq, Eq)]
pub struct Phrase {
    manchester: String,
    /// `None` if it is the same.
    dl: Option<String>,
}

impl Phrase {
    pub(crate) fn new(spell: impl Fn(Notation) -> String) -> Self {
        let manchester = spell(Notation::Manchester);
        let dl = Some(spell(Notation::Dl)).filter(|dl| *dl != manchester);
        Self { manchester, dl }
    }

    /// A text that is the same in every notation.
    pub(super) fn plain(text: String) -> Self {
        Self { manchester: text, dl: None }
    }

    pub(super) fn printed(ontology: &Ontology, print: impl Fn(Printer<'_>) -> String) -> Self {
        Self::new(|notation| print(ontology.printer().with_notation(notation)))
    }

    /// Without the middle, if it is very long and that is wanted.
    pub(super) fn abridged_if(self, is_wanted: bool) -> Self {
        if is_wanted {
            Self::new(|notation| abridged(self.in_notation(notation)).into_owned())
        } else {
            self
        }
    }

    /// The text in a notation.
    pub fn in_notation(&self, notation: Notation) -> &str {
        match &self.dl {
            Some(dl) if notation == Notation::Dl => dl,
            _ => &self.manchester,
        }
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.manchester)
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.manchester, f)
    }
}

impl Serialize for Phrase {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Spelled(|notation| self.in_notation(notation)).serialize(serializer)
    }
}
