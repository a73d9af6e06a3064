//! Expressions, comparisons and folds, and what they mean.

use std::cmp::Ordering;

use super::argument::{Argument, Value, Var};
use super::sources::Span;

/// Arithmetic over leaves: arguments in a rule, and operands in a plan.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Expr<Leaf = Argument> {
    Leaf(Leaf),
    Apply(Operator, Box<[Expr<Leaf>; 2]>, Span),
}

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
            Self::Apply(operator, operands, span) => {
                let operands = operands.each_ref().map(|operand| operand.map(convert));
                Expr::Apply(*operator, Box::new(operands), *span)
            }
        }
    }

    pub fn evaluate(&self, value_of: &impl Fn(Leaf) -> Value) -> Result<Value, Fault> {
        match self {
            Self::Leaf(leaf) => Ok(value_of(*leaf)),
            Self::Apply(operator, operands, span) => {
                let left = operands[0].evaluate(value_of)?.cast_signed();
                let right = operands[1].evaluate(value_of)?.cast_signed();
                operator.apply(left, right).map(i32::cast_unsigned).map_err(|cause| (cause, *span))
            }
        }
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

    fn apply(self, left: i32, right: i32) -> Result<i32, String> {
        let failure = |cause| format!("{cause} in {left} {} {right}", self.sign());
        let result = match self {
            Self::Divide | Self::Remainder if right == 0 => {
                return Err(failure("division by zero"));
            }
            Self::Power if left == 0 && right < 0 => return Err(failure("division by zero")),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => Some(left.wrapping_rem(right)),
            Self::Power if right < 0 && left.unsigned_abs() > 1 => Some(0),
            Self::Power => left.checked_pow(right.unsigned_abs()),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            // A shift uses the five lowest bits of its distance.
            Self::ShiftLeft => Some(left.wrapping_shl(right.cast_unsigned())),
            Self::ShiftRight => Some(left.wrapping_shr(right.cast_unsigned())),
            Self::ShiftRightUnsigned => {
                Some(left.cast_unsigned().wrapping_shr(right.cast_unsigned()).cast_signed())
            }
            Self::And => Some(i32::from(left != 0 && right != 0)),
            Self::Or => Some(i32::from(left != 0 || right != 0)),
            Self::Xor => Some(i32::from((left != 0) != (right != 0))),
        };
        result.ok_or_else(|| failure("arithmetic overflow"))
    }
}

impl Fold {
    pub fn name(self) -> &'static str {
        ["count", "sum", "min", "max"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Count, Self::Sum, Self::Min, Self::Max].into_iter().find(|fold| fold.name() == name)
    }
}
