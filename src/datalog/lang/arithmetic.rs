//! Expressions, comparisons and folds.

use std::cmp::Ordering;

use super::argument::{Argument, Sort, Var};
use super::sources::Span;

/// Functors over leaves: arguments in a rule, and operands in a plan.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Expr<Leaf = Argument> {
    Leaf(Leaf),
    Apply(Functor, Box<[Expr<Leaf>]>, Span),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Functor {
    /// An operator on two numbers of this sort.
    Arithmetic(Operator, Sort),
    /// From a value of the first sort to the value of the second that means the same.
    Convert(Sort, Sort),
    Text(TextFunctor),
    /// A functor on the sets of the composite type with this index.
    OnSets(SetFunctor, usize),
    /// The bits of a value of any sort, as a number.
    Ordinal,
    /// The `autoinc()` with this index. It has a new number for each list of operands.
    Counter(usize),
    /// Has each number from its first operand up to its second, and so stands only in `x = range(...)`.
    Range(Sort),
    /// A number with these bits, which is too large to be its own value.
    Large(Sort, u64),
    /// The program's `.functor` with this index.
    Foreign(usize),
    /// Makes a value with the constructor of this index.
    Construct(usize),
    /// The field with this position. It has no value unless its operand has this constructor.
    Field {
        constructor: usize,
        position: usize,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TextFunctor {
    Concatenate,
    Length,
    Substring,
    /// The last two are constraints. They give 1 if they hold, and 0 if not.
    Contains,
    Match,
}

impl Functor {
    /// Whether it gives 1 if it holds, and 0 if not.
    pub fn is_constraint(self) -> bool {
        match self {
            Self::Text(functor) => functor.is_constraint(),
            Self::OnSets(functor, _) => SetFunctor::INFIX.contains(&functor),
            _ => false,
        }
    }
}

impl TextFunctor {
    pub fn name(self) -> &'static str {
        ["cat", "strlen", "substr", "contains", "match"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Concatenate, Self::Length, Self::Substring, Self::Contains, Self::Match];
        all.into_iter().find(|functor| functor.name() == name)
    }

    pub fn is_constraint(self) -> bool {
        matches!(self, Self::Contains | Self::Match)
    }

    /// How many operands it takes, unless it takes any number.
    pub fn arity(self) -> Option<usize> {
        [None, Some(1), Some(3), Some(2), Some(2)][self as usize]
    }

    pub fn operand(self, position: usize) -> Sort {
        if self == Self::Substring && position > 0 { Sort::Number } else { Sort::Symbol }
    }

    pub fn result(self) -> Sort {
        if matches!(self, Self::Concatenate | Self::Substring) {
            Sort::Symbol
        } else {
            Sort::Number
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum SetFunctor {
    /// The set of its operands.
    Literal,
    Union,
    Intersection,
    Difference,
    Size,
    /// Has each member of its operand, and so stands only in an equation, as a range does.
    Members,
    /// The last two are constraints. They give 1 if they hold, and 0 if not.
    Has,
    Subset,
}

impl SetFunctor {
    /// Those that are written before their operands.
    pub const PREFIX: [Self; 4] = [Self::Union, Self::Intersection, Self::Difference, Self::Size];
    /// Those that are written between their operands.
    pub const INFIX: [Self; 2] = [Self::Has, Self::Subset];

    pub fn name(self) -> &'static str {
        ["", "union", "intersection", "difference", "size", "in", "in", "subset"][self as usize]
    }

    /// How many operands it takes, unless it takes any number.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::Literal | Self::Union => None,
            Self::Size | Self::Members => Some(1),
            _ => Some(2),
        }
    }

    pub fn gives_set(self) -> bool {
        matches!(self, Self::Literal | Self::Union | Self::Intersection | Self::Difference)
    }

    /// Whether the operand at a position is a member, and not a set.
    pub fn takes_member(self, position: usize) -> bool {
        self == Self::Literal || (self == Self::Has && position == 0)
    }
}

/// The functors that convert to each sort.
pub(crate) const CONVERSIONS: [(&str, Sort); 4] = [
    ("to_string", Sort::Symbol),
    ("to_number", Sort::Number),
    ("to_unsigned", Sort::Unsigned),
    ("to_float", Sort::Float),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Min,
    Max,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    And,
    Or,
    Xor,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fold {
    Count,
    Sum,
    Min,
    Max,
    Mean,
    /// The set of the values.
    Collect,
}

impl Expr {
    pub fn vars(&self) -> Vec<Var> {
        match self {
            Self::Leaf(argument) => argument.var().into_iter().collect(),
            Self::Apply(_, operands, _) => operands.iter().flat_map(Self::vars).collect(),
        }
    }
}

/// Why arithmetic failed, and where.
pub(crate) type Fault = (String, Span);

impl<Leaf: Copy> Expr<Leaf> {
    pub fn map<New>(&self, convert: &impl Fn(Leaf) -> New) -> Expr<New> {
        match self {
            Self::Leaf(leaf) => Expr::Leaf(convert(*leaf)),
            Self::Apply(functor, operands, span) => Expr::Apply(
                *functor,
                operands.iter().map(|operand| operand.map(convert)).collect(),
                *span,
            ),
        }
    }

    /// Whether it has many values: the numbers of a range, or the members of a set.
    pub fn is_generator(&self) -> bool {
        matches!(self, Self::Apply(Functor::Range(_) | Functor::OnSets(SetFunctor::Members, _), ..))
    }

    /// Whether its arithmetic starts from `ord`. Such a number only tells values apart, and so may wrap around.
    pub fn has_ordinal(&self) -> bool {
        match self {
            Self::Apply(Functor::Ordinal, ..) => true,
            Self::Apply(Functor::Arithmetic(..), operands, _) => {
                operands.iter().any(Self::has_ordinal)
            }
            _ => false,
        }
    }

    /// Whether it can give a symbol, a record, a set or a counter's number that there has not been before.
    pub fn makes_values(&self) -> bool {
        let Self::Apply(functor, operands, _) = self else { return false };
        let is_new = match *functor {
            Functor::Construct(_) | Functor::Counter(_) | Functor::Foreign(_) => true,
            Functor::OnSets(functor, _) => functor.gives_set(),
            Functor::Convert(_, to) => to == Sort::Symbol,
            Functor::Text(functor) => functor.result() == Sort::Symbol,
            Functor::Arithmetic(..)
            | Functor::Large(..)
            | Functor::Range(_)
            | Functor::Field { .. }
            | Functor::Ordinal => false,
        };
        is_new || operands.iter().any(Self::makes_values)
    }
}

impl Comparison {
    pub const ALL: [Self; 6] =
        [Self::Equal, Self::Unequal, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    pub fn sign(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">="][self as usize]
    }

    pub fn negated(self) -> Self {
        [Self::Unequal, Self::Equal, Self::AtLeast, Self::Greater, Self::AtMost, Self::Less]
            [self as usize]
    }

    /// The comparison that says the same with its sides exchanged.
    pub fn mirrored(self) -> Self {
        [Self::Equal, Self::Unequal, Self::Greater, Self::AtLeast, Self::Less, Self::AtMost]
            [self as usize]
    }

    pub fn needs_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }
}

impl Operator {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "^",
            Self::Min => "min",
            Self::Max => "max",
            Self::BitAnd => "band",
            Self::BitOr => "bor",
            Self::BitXor => "bxor",
            Self::ShiftLeft => "bshl",
            Self::ShiftRight => "bshr",
            Self::ShiftRightUnsigned => "bshru",
            Self::And => "land",
            Self::Or => "lor",
            Self::Xor => "lxor",
        }
    }

    /// Whether it is written before its operands, as in `min(a, b)`.
    pub fn is_functor(self) -> bool {
        matches!(self, Self::Min | Self::Max)
    }

    /// Whether it is for integers only.
    pub fn needs_integers(self) -> bool {
        !matches!(
            self,
            Self::Add
                | Self::Subtract
                | Self::Multiply
                | Self::Divide
                | Self::Power
                | Self::Min
                | Self::Max
        )
    }
}

impl Fold {
    pub fn name(self) -> &'static str {
        ["count", "sum", "min", "max", "mean", "collect"][self as usize]
    }

    /// Whether two matches with the same value are as good as one.
    pub fn ignores_repeats(self) -> bool {
        matches!(self, Self::Min | Self::Max | Self::Collect)
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Count, Self::Sum, Self::Min, Self::Max, Self::Mean, Self::Collect]
            .into_iter()
            .find(|fold| fold.name() == name)
    }
}
