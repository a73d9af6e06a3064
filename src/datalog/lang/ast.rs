//! A rule file as it was written, before names and types are checked.

use super::arithmetic::{Comparison, Fold, Operator};
use super::sources::Span;

#[derive(Debug, Clone)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(super) struct File {
    pub types: Vec<Type>,
    pub declarations: Vec<Declaration>,
    pub directives: Vec<Directive>,
    pub clauses: Vec<Clause>,
    pub includes: Vec<Name>,
}

#[derive(Debug)]
pub(super) struct Type {
    pub name: Name,
    /// True for `T <: U`; false for `T = U` and `T = U | V`.
    pub is_subtype: bool,
    pub bases: Vec<Name>,
}

#[derive(Debug)]
pub(super) struct Declaration {
    pub name: Name,
    /// Each column's name and type.
    pub columns: Vec<(Name, Name)>,
    pub doc: String,
}

/// `.input`, `.output` or `.printsize`, for one relation.
#[derive(Debug)]
pub(super) struct Directive {
    pub kind: String,
    pub relation: Name,
    pub options: Vec<(Name, String)>,
}

#[derive(Debug)]
pub(super) struct Clause {
    pub heads: Vec<Atom>,
    /// The body in disjunctive normal form. A fact has one empty alternative.
    pub alternatives: Vec<Vec<Literal>>,
    pub doc: String,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(super) struct Atom {
    pub relation: Name,
    pub arguments: Vec<Term>,
}

#[derive(Debug, Clone)]
pub(super) enum Literal {
    Atom(Atom),
    Not(Atom),
    Compare(Comparison, Term, Term),
}

#[derive(Debug, Clone)]
pub(super) struct Term {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(super) enum Shape {
    Variable(String),
    Wildcard,
    Number(i32),
    Symbol(String),
    Arithmetic(Operator, Box<[Term; 2]>),
    Aggregate(Fold, Option<Box<Term>>, Vec<Literal>),
}

impl Literal {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.arguments.iter().collect(),
            Self::Compare(_, left, right) => vec![left, right],
        }
    }
}

impl Term {
    /// Visits the variables that stand outside every aggregate.
    pub fn each_variable<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        match &self.shape {
            Shape::Variable(name) => visit(name, self.span),
            Shape::Arithmetic(_, terms) => terms.iter().for_each(|term| term.each_variable(visit)),
            Shape::Wildcard | Shape::Number(_) | Shape::Symbol(_) | Shape::Aggregate(..) => {}
        }
    }
}
