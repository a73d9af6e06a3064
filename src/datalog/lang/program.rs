//! A checked program: every name resolved, every variable bound, one head and no `;` in each rule.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::argument::{Argument, Sort, Var};
use super::arithmetic::{Comparison, Expr, Fold};
use super::sources::{Sources, Span};

/// The most columns of a relation, and the most variables that a rule can hold at one time.
pub(crate) const MAX_ARITY: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RelationId(pub usize);

#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    pub sources: Sources,
    pub relations: Vec<Relation>,
    pub clauses: Vec<Clause>,
    pub rules: Vec<Rule>,
    /// The facts that the text states with constants alone, each with its clause.
    pub facts: Vec<(Atom, usize)>,
    /// The symbol constants. Whoever runs the program gives each a value.
    pub symbols: Vec<Symbol>,
    pub composites: Vec<Composite>,
    pub constructors: Vec<Constructor>,
    /// Where a functor first takes or makes the text of a symbol.
    pub text_functor: Option<Span>,
}

/// A record type or an algebraic type.
#[derive(Debug, Clone)]
pub(crate) struct Composite {
    pub name: String,
    /// Indexes into the program's constructors. A record type has one, which has no name.
    pub constructors: Range<usize>,
}

/// The fields of a record type, or one branch of an algebraic type.
#[derive(Debug, Clone)]
pub(crate) struct Constructor {
    pub name: Option<String>,
    pub composite: usize,
    pub fields: Vec<Column>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Relation {
    pub name: String,
    pub columns: Vec<Column>,
    pub doc: String,
    pub span: Span,
    pub inputs: Vec<Channel>,
    pub outputs: Vec<Channel>,
    pub prints_size: bool,
    /// Whether its comment has the tag `@steering`: its facts only decide what is derived, and are
    /// no reason for anything.
    pub is_steering: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Column {
    pub name: String,
    pub type_name: String,
    pub sort: Sort,
}

/// Where `.input` reads a relation or `.output` writes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Channel {
    /// `None` for standard output.
    pub file: Option<String>,
    pub delimiter: String,
    pub has_header: bool,
}

impl Channel {
    /// The line with the names of a relation's columns.
    pub fn header(&self, relation: &Relation) -> String {
        let names: Vec<&str> = relation.columns.iter().map(|column| &*column.name).collect();
        names.join(&self.delimiter)
    }
}

/// A fact or a rule as the user wrote it.
#[derive(Debug, Clone)]
pub(crate) struct Clause {
    /// The word before the colon in its comment, or else its file and line.
    pub name: String,
    pub doc: String,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub text: String,
    /// The type of the column that it stands in, or of the variable that it is compared with.
    pub type_name: String,
    /// Whether the column is declared a plain `symbol`, and its type is only inferred.
    pub is_guessed: bool,
    pub span: Span,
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
    pub body: Vec<Literal>,
    pub span: Span,
}

impl Program {
    pub fn relation(&self, id: RelationId) -> &Relation {
        &self.relations[id.0]
    }

    pub fn find(&self, name: &str) -> Option<RelationId> {
        self.relations.iter().position(|relation| relation.name == name).map(RelationId)
    }

    /// The constructor of a record type, or `None` for an algebraic type.
    pub fn record(&self, composite: usize) -> Option<usize> {
        let first = self.composites[composite].constructors.start;
        self.constructors[first].name.is_none().then_some(first)
    }

    /// Whether some rule has the relation as its head.
    pub fn is_derived(&self, relation: RelationId) -> bool {
        self.rules.iter().any(|rule| rule.head.relation == relation)
    }

    /// A relation and all those that its facts can depend on.
    pub fn sources_of(&self, relation: RelationId) -> FxHashSet<RelationId> {
        let mut found = FxHashSet::from_iter([relation]);
        let mut count = 0;
        while count < found.len() {
            count = found.len();
            for rule in &self.rules {
                if found.contains(&rule.head.relation) {
                    for literal in &rule.body {
                        literal.each_relation(&mut |read, _| _ = found.insert(read));
                    }
                }
            }
        }
        found
    }

    /// Whether some rule compares symbols with `<` or its kin.
    pub fn orders_symbols(&self) -> bool {
        fn orders(literal: &Literal) -> bool {
            match literal {
                Literal::Compare(test) => {
                    test.sort == Sort::Symbol && test.comparison.needs_order()
                }
                Literal::Aggregate(aggregate) => aggregate.body.iter().any(orders),
                Literal::Atom(_) | Literal::Not(_) => false,
            }
        }
        self.rules.iter().flat_map(|rule| &rule.body).any(orders)
    }

    pub fn relation_ids(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relations.len()).map(RelationId)
    }
}

impl Atom {
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.arguments.iter().filter_map(|argument| argument.var())
    }
}

impl Literal {
    /// The variables that the literal shares with its rule, with repeats.
    pub fn vars(&self) -> Vec<Var> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.vars().collect(),
            Self::Compare(test) => test.sides.iter().flat_map(Expr::vars).collect(),
            Self::Aggregate(aggregate) => [&aggregate.outer[..], &[aggregate.result]].concat(),
        }
    }

    /// Whether it can make a symbol or a record.
    pub fn makes_values(&self) -> bool {
        match self {
            Self::Compare(test) => test.sides.iter().any(Expr::makes_values),
            Self::Aggregate(it) => {
                it.value.makes_values() || it.body.iter().any(Self::makes_values)
            }
            Self::Atom(_) | Self::Not(_) => false,
        }
    }

    /// The variable of `x = range(...)`.
    pub fn ranged(&self) -> Option<Var> {
        match self {
            Self::Compare(Test { sides: [Expr::Leaf(number), range], .. }) if range.is_range() => {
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
                for literal in &aggregate.body {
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
