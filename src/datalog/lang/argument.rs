//! Values, and what stands for them in a rule.

/// One field of a fact: the bits of a number, or the number of a symbol, a record or a set.
pub(crate) type Value = u32;

/// The value `nil`, which every record type has.
pub(crate) const NIL: Value = 0;

/// What the values of a type are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    #[default]
    Symbol,
    Number,
    Unsigned,
    Float,
    /// A record type, an algebraic type or a set type, by its index in the program.
    Composite(usize),
}

impl Sort {
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Unsigned | Self::Float)
    }
}

/// A variable, numbered within its rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Var(Var),
    /// A number or `nil`.
    Constant(Sort, Value),
    /// An index into the program's symbol constants.
    Symbol(usize),
    Any,
}

impl Argument {
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }
}
