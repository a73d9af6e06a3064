//! Text that depends on the notation, and the notation in which answers are serialised.

use std::cell::Cell;
use std::fmt;

use serde::{Serialize, Serializer};

use crate::syntax::{Notation, Ontology, Printer};

thread_local! {
    /// Serde passes no context to what it serialises, so the notation is kept here meanwhile.
    static NOTATION: Cell<Notation> = const { Cell::new(Notation::Manchester) };
}

/// Runs `work`, in which concepts and axioms are serialised in this notation.
pub(crate) fn with_notation<T>(notation: Notation, work: impl FnOnce() -> T) -> T {
    struct Restore(Notation);
    impl Drop for Restore {
        fn drop(&mut self) {
            NOTATION.set(self.0);
        }
    }
    let _restore = Restore(NOTATION.replace(notation));
    work()
}

/// The notation to serialise in. It is Manchester syntax, except within [`with_notation`].
pub(super) fn serial_notation() -> Notation {
    NOTATION.get()
}

/// A piece of text that may have concepts in it, such as a fact. It displays in Manchester syntax.
#[derive(Clone, PartialEq, Eq)]
pub struct Phrase {
    manchester: String,
    /// `None` if it is the same.
    dl: Option<String>,
}

impl Phrase {
    pub(super) fn new(spell: impl Fn(Notation) -> String) -> Self {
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
        serializer.serialize_str(self.in_notation(serial_notation()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notation_holds_only_within_its_scope() {
        let phrase = Phrase::new(|notation| format!("{notation:?}"));
        let json = || serde_json::to_string(&phrase).unwrap();
        assert_eq!(with_notation(Notation::Dl, json), "\"Dl\"");
        assert_eq!(json(), "\"Manchester\"");
    }
}
