//! Values, and what stands for them in a rule.

/// One field of a fact: a symbol's number, or the bits of an `i32`.
pub(crate) type Value = u32;

/// A variable, numbered within its rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Var(Var),
    Number(i32),
    /// An index into the program's symbol constants.
    Symbol(usize),
    Any,
}

impl Argument {
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }
}
