//! A rule file as it was written, before names and types are checked.

use super::argument::Sort;
use super::arithmetic::{Comparison, Fold, Operator, SetFunctor, TextFunctor};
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
    /// The key and the value of each `.pragma`.
    pub pragmas: Vec<(Name, String)>,
    pub functors: Vec<Functor>,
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
        self.pragmas.extend(other.pragmas);
        self.functors.extend(other.functors);
        self.components.extend(other.components);
        self.instances.extend(other.instances);
        self.overrides.extend(other.overrides);
    }
}

/// `.functor name(T, U): V`
#[derive(Debug, Clone)]
pub(super) struct Functor {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub result: Name,
    pub is_stateful: bool,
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
    pub definition: Definition,
}

#[derive(Debug, Clone)]
pub(super) enum Definition {
    /// `T <: U`
    Subtype(Name),
    /// `T = U` or `T = U | V`
    Union(Vec<Name>),
    /// A record type, whose one branch has no name, or an algebraic type.
    Composite(Vec<Branch>),
    /// `T = {U}`
    Set(Name),
}

#[derive(Debug, Clone)]
pub(super) struct Branch {
    pub name: Option<Name>,
    /// Each field's name and type.
    pub fields: Vec<(Name, Name)>,
}

#[derive(Debug, Clone)]
pub(super) struct Declaration {
    pub name: Name,
    /// Each column's name and type.
    pub columns: Vec<(Name, Name)>,
    /// Whether a component that inherits it may drop its rules.
    pub is_overridable: bool,
    pub is_inline: bool,
    pub is_equivalence: bool,
    /// The columns of each `choice-domain`.
    pub keys: Vec<Vec<Name>>,
    pub doc: String,
}

/// `.input`, `.output`, `.printsize` or `.limitsize`, for one relation.
#[derive(Debug, Clone)]
pub(super) struct Directive {
    pub kind: String,
    pub relation: Name,
    pub options: Vec<(Name, String)>,
}

#[derive(Debug, Clone)]
pub(super) struct Clause {
    pub heads: Vec<Atom>,
    /// In a subsumptive rule `head <= other`: the other atom.
    pub dominator: Option<Atom>,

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
    /// An integer without a suffix, which can be of any numeric sort.
    Integer(i128),
    /// The same in hexadecimal or binary. As a signed number, it gives the bits.
    Bits(u64),
    /// The number whose bits are all set.
    AllBits,
    Unsigned(u64),
    Float(f64),
    Symbol(String),
    Nil,
    /// `[a, b]`, or with a name `$Branch(a, b)`.
    Composite(Option<Name>, Vec<Term>),
    Text(TextFunctor, Vec<Term>),
    /// `range(from, to)` or `range(from, to, step)`
    Range(Vec<Term>),
    /// `to_number(a)` and its kin.
    Convert(Sort, Box<Term>),
    /// `as(a, T)`
    Cast(Box<Term>, Name),
    Arithmetic(Operator, Box<[Term; 2]>),
    /// The body is in disjunctive normal form.
    Aggregate(Fold, Option<Box<Term>>, Vec<Vec<Literal>>),
    /// `{a, b}`, a functor on sets, or a constraint on sets.
    OnSets(SetFunctor, Vec<Term>),
    /// `ord(a)`
    Ordinal(Box<Term>),
    /// `autoinc()` or `$`
    Counter,
    /// `@name(a, b)`
    Foreign(Name, Vec<Term>),
}

impl Type {
    /// The types that must be resolved before it.
    pub fn bases(&self) -> &[Name] {
        match &self.definition {
            Definition::Subtype(base) => std::slice::from_ref(base),
            Definition::Union(members) => members,
            Definition::Composite(_) | Definition::Set(_) => &[],
        }
    }
}

impl Literal {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.arguments.iter().collect(),
            Self::Compare(_, left, right) => vec![left, right],
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Atom(atom) | Self::Not(atom) => atom.arguments.iter_mut().collect(),
            Self::Compare(_, left, right) => vec![left, right],
        }
    }
}

impl Term {
    /// The terms directly in it, unless it is an aggregate.
    pub fn operands(&self) -> &[Term] {
        match &self.shape {
            Shape::Arithmetic(_, terms) => &terms[..],
            Shape::Composite(_, terms)
            | Shape::Text(_, terms)
            | Shape::Range(terms)
            | Shape::OnSets(_, terms)
            | Shape::Foreign(_, terms) => terms,
            Shape::Convert(_, term) | Shape::Cast(term, _) | Shape::Ordinal(term) => {
                std::slice::from_ref(term)
            }
            _ => &[],
        }
    }

    /// The terms directly in it, those of an aggregate included.
    pub fn parts_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.shape {
            Shape::Arithmetic(_, terms) => terms.iter_mut().collect(),
            Shape::Composite(_, terms)
            | Shape::Text(_, terms)
            | Shape::Range(terms)
            | Shape::OnSets(_, terms)
            | Shape::Foreign(_, terms) => terms.iter_mut().collect(),
            Shape::Convert(_, term) | Shape::Cast(term, _) | Shape::Ordinal(term) => vec![term],
            Shape::Aggregate(_, value, alternatives) => {
                let body = alternatives.iter_mut().flatten().flat_map(Literal::terms_mut);
                value.as_deref_mut().into_iter().chain(body).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Visits each term within it, and then itself.
    pub fn each_mut(&mut self, visit: &mut impl FnMut(&mut Term)) {
        for part in self.parts_mut() {
            crate::base::grow_stack(|| part.each_mut(visit));
        }
        visit(self);
    }

    /// Visits the variables that stand outside every aggregate.
    pub fn each_variable<'a>(&'a self, visit: &mut impl FnMut(&'a str, Span)) {
        if let Shape::Variable(name) = &self.shape {
            visit(name, self.span);
        }
        for operand in self.operands() {
            operand.each_variable(visit);
        }
    }
}
