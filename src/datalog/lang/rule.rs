//! A checked rule: one head, no `;`, and only variables and constants in its atoms.

use super::argument::{Argument, Sort, Var};
use super::arithmetic::{Comparison, Expr, Fold, Functor};
use super::sources::Span;

/// The most columns of a relation, and the most variables that a rule can hold at one time.
pub(crate) const MAX_ARITY: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RelationId(pub usize);

#[derive(Debug, Clone, Default)]
pub(crate) struct Column {
    pub name: String,
    pub type_name: String,
    pub sort: Sort,
}

#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub head: Atom,
    pub body: Vec<Literal>,
    pub variables: Vec<Column>,
    pub clause: usize,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub relation: RelationId,
    pub arguments: Vec<Argument>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    Atom(Atom),
    Not(Atom),
    Compare(Test),
    Aggregate(Aggregate),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub comparison: Comparison,
    pub sides: [Expr; 2],
    /// That of both sides.
    pub sort: Sort,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Aggregate {
    pub result: Var,
    pub fold: Fold,
    /// What is folded; 1 for `count`.
    pub value: Expr,
    /// That of the value.
    pub sort: Sort,
    /// The variables that the enclosing rule binds.
    pub outer: Vec<Var>,
    /// The body in disjunctive normal form.
    pub alternatives: Vec<Vec<Literal>>,
    pub span: Span,
}

impl Rule {
    /// Adds a variable that stands for no text of the rule. It is shown as a number.
    pub fn new_variable(&mut self) -> Var {
        self.variables.push(Column {
            name: "_".to_owned(),
            type_name: String::new(),
            sort: Sort::Number,
        });
        Var(self.variables.len() - 1)
    }
}

impl Aggregate {
    /// Whether finding its matches can make a value that there has not been before.
    pub fn matches_make_values(&self) -> bool {
        self.value.makes_values() || self.literals().any(Literal::makes_values)
    }

    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.alternatives.iter().flatten()
    }

    /// A literal that holds if no match of `body` goes with the values of the `outer` variables,
    /// and the aggregate that it needs.
    pub fn none_of(body: Vec<Literal>, outer: Vec<Var>, result: Var, span: Span) -> [Literal; 2] {
        let number = |value| Expr::Leaf(Argument::Constant(Sort::Number, value));
        let count = Self {
            result,
            fold: Fold::Count,
            value: number(1),
            sort: Sort::Number,
            outer,
            alternatives: vec![body],
            span,
        };
        let is_zero = Literal::equation(Expr::Leaf(Argument::Var(result)), number(0), Sort::Number);
        [Literal::Aggregate(count), is_zero]
    }
}

/// `bound` and all the variables that `body` binds, given those.
pub(crate) fn bound_by(body: &[Literal], mut bound: Vec<Var>) -> Vec<Var> {
    bound.extend(body.iter().filter_map(Literal::positive).flat_map(Atom::vars));
    while let Some(var) = body.iter().find_map(|literal| match literal {
        Literal::Compare(test) => test.assignment(|var| bound.contains(&var)).map(|(var, _)| var),
        Literal::Aggregate(it) if it.outer.iter().all(|var| bound.contains(var)) => {
            Some(it.result).filter(|var| !bound.contains(var))
        }
        _ => None,
    }) {
        bound.push(var);
    }
    bound
}

impl Atom {
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.arguments.iter().filter_map(|argument| argument.var())
    }
}

impl Literal {
    pub fn equation(left: Expr, right: Expr, sort: Sort) -> Self {
        Self::Compare(Test { comparison: Comparison::Equal, sides: [left, right], sort })
    }

    /// The literal with other variables, within its aggregates too.
    pub fn renamed(&self, new: &impl Fn(Var) -> Var) -> Self {
        let argument = |it: Argument| it.var().map_or(it, |var| Argument::Var(new(var)));
        let atom = |atom: &Atom| Atom {
            relation: atom.relation,
            arguments: atom.arguments.iter().copied().map(argument).collect(),
        };
        let body = |body: &Vec<Self>| body.iter().map(|literal| literal.renamed(new)).collect();
        match self {
            Self::Atom(it) => Self::Atom(atom(it)),
            Self::Not(it) => Self::Not(atom(it)),
            Self::Compare(test) => Self::Compare(Test {
                sides: test.sides.each_ref().map(|side| side.map(&argument)),
                ..*test
            }),
            Self::Aggregate(it) => Self::Aggregate(Aggregate {
                result: new(it.result),
                value: it.value.map(&argument),
                outer: it.outer.iter().copied().map(new).collect(),
                alternatives: it.alternatives.iter().map(body).collect(),
                ..*it
            }),
        }
    }

    /// Where `autoinc()` stands, if this is the equation that takes its number.
    pub fn counter(&self) -> Option<Span> {
        match self {
            Self::Compare(Test {
                sides: [_, Expr::Apply(Functor::Counter(_), _, span)], ..
            }) => Some(*span),
            _ => None,
        }
    }

    /// The variables that the literal shares with its rule, with repeats.
    pub fn vars(&self) -> Vec<Var> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.vars().collect(),
            Self::Compare(test) => test.sides.iter().flat_map(Expr::vars).collect(),
            Self::Aggregate(aggregate) => [&aggregate.outer[..], &[aggregate.result]].concat(),
        }
    }

    /// Whether it can make a value that there has not been before.
    pub fn makes_values(&self) -> bool {
        match self {
            Self::Compare(test) => test.sides.iter().any(Expr::makes_values),
            Self::Aggregate(it) => it.fold == Fold::Collect || it.matches_make_values(),
            Self::Atom(_) | Self::Not(_) => false,
        }
    }

    /// The variable of `x = range(...)` or of `x in set`.
    pub fn generated(&self) -> Option<Var> {
        match self {
            Self::Compare(Test { sides: [Expr::Leaf(number), range], .. })
                if range.is_generator() =>
            {
                number.var()
            }
            _ => None,
        }
    }

    pub fn positive(&self) -> Option<&Atom> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    /// Visits each relation that the literal reads, and says whether more facts there can only
    /// make the literal hold more often.
    pub fn each_relation(&self, visit: &mut dyn FnMut(RelationId, bool)) {
        match self {
            Self::Atom(atom) => visit(atom.relation, true),
            Self::Not(atom) => visit(atom.relation, false),
            Self::Compare(_) => {}
            Self::Aggregate(aggregate) => {
                for literal in aggregate.literals() {
                    literal.each_relation(&mut |relation, _| visit(relation, false));
                }
            }
        }
    }
}

impl Test {
    /// If this is `x = e` with `x` unbound and all of `e` bound: `x` and `e`.
    pub fn assignment(&self, is_bound: impl Fn(Var) -> bool) -> Option<(Var, &Expr)> {
        let [left, right] = &self.sides;
        [(left, right), (right, left)].into_iter().find_map(|pair| match pair {
            (&Expr::Leaf(Argument::Var(target)), source)
                if self.comparison == Comparison::Equal
                    && !is_bound(target)
                    && source.vars().into_iter().all(&is_bound) =>
            {
                Some((target, source))
            }
            _ => None,
        })
    }

    /// Whether a join can test it: it has no functor, which could fail, and needs no special order.
    pub fn is_plain(&self) -> bool {
        let has_special_order =
            self.comparison.needs_order() && matches!(self.sort, Sort::Unsigned | Sort::Float);
        matches!(self.sides, [Expr::Leaf(_), Expr::Leaf(_)]) && !has_special_order
    }
}
