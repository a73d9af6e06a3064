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
    pub components: Vec<Component>,
    pub instances: Vec<Instance>,
    /// In a component: the relations whose inherited rules it drops.
    pub overrides: Vec<Name>,
}

impl File {
    pub fn append(&mut self, other: Self) {
        self.types.extend(other.types);
        self.declarations.extend(other.declarations);
        self.directives.extend(other.directives);
        self.clauses.extend(other.clauses);
        self.includes.extend(other.includes);
        self.components.extend(other.components);
        self.instances.extend(other.instances);
        self.overrides.extend(other.overrides);
    }
}

/// `.comp Name<T> : Base<T> { ... }`
#[derive(Debug)]
pub(super) struct Component {
    /// Its name and its parameters.
    pub signature: Signature,
    pub bases: Vec<Signature>,
    pub body: File,
}

/// `Name<A, B>`. Each argument is a type or a component.
#[derive(Debug, Clone)]
pub(super) struct Signature {
    pub name: Name,
    pub arguments: Vec<Name>,
}

/// `.init name = Component<A>`
#[derive(Debug)]
pub(super) struct Instance {
    pub name: Name,
    pub component: Signature,
}

#[derive(Debug, Clone)]
pub(super) struct Type {
    pub name: Name,
    /// True for `T <: U`; false for `T = U` and `T = U | V`.
    pub is_subtype: bool,
    pub bases: Vec<Name>,
}

#[derive(Debug, Clone)]
pub(super) struct Declaration {
    pub name: Name,
    /// Each column's name and type.
    pub columns: Vec<(Name, Name)>,
    /// Whether a component that inherits it may drop its rules.
    pub is_overridable: bool,
    pub doc: String,
}

/// `.input`, `.output` or `.printsize`, for one relation.
#[derive(Debug, Clone)]
pub(super) struct Directive {
    pub kind: String,
    pub relation: Name,
    pub options: Vec<(Name, String)>,
}

#[derive(Debug, Clone)]
pub(super) struct Clause {
    pub heads: Vec<Atom>,
    /// The body in disjunctive normal form. A fact has one empty alternative.
    pub alternatives: Vec<Vec<Literal>>,
    pub doc: String,
    pub span: Span,
    /// Whether it is a copy that an `.init` has made.
    pub is_instantiated: bool,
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

impl Atom {
    /// Visits the name of its relation, and those of the atoms in its aggregates.
    pub fn each_relation(&mut self, visit: &mut dyn FnMut(&mut Name)) {
        visit(&mut self.relation);
        for term in &mut self.arguments {
            term.each_relation(visit);
        }
    }
}

impl Literal {
    pub fn each_relation(&mut self, visit: &mut dyn FnMut(&mut Name)) {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.each_relation(visit),
            Self::Compare(_, left, right) => {
                left.each_relation(visit);
                right.each_relation(visit);
            }
        }
    }

    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.arguments.iter().collect(),
            Self::Compare(_, left, right) => vec![left, right],
        }
    }
}

impl Term {
    fn each_relation(&mut self, visit: &mut dyn FnMut(&mut Name)) {
        match &mut self.shape {
            Shape::Arithmetic(_, terms) => {
                for term in terms.iter_mut() {
                    term.each_relation(visit);
                }
            }
            Shape::Aggregate(_, value, body) => {
                if let Some(value) = value {
                    value.each_relation(visit);
                }
                for literal in body {
                    literal.each_relation(visit);
                }
            }
            Shape::Variable(_) | Shape::Wildcard | Shape::Number(_) | Shape::Symbol(_) => {}
        }
    }

    /// Visits the variables that stand outside every aggregate.
    pub fn each_variable<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        match &self.shape {
            Shape::Variable(name) => visit(name, self.span),
            Shape::Arithmetic(_, terms) => terms.iter().for_each(|term| term.each_variable(visit)),
            Shape::Wildcard | Shape::Number(_) | Shape::Symbol(_) | Shape::Aggregate(..) => {}
        }
    }
}
