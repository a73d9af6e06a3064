//! A checked program: every name resolved, every variable bound, one head and no `;` in each rule.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::argument::Sort;
use super::channel::Channel;
use super::rule::{Atom, Column, Literal, RelationId, Rule};
use super::sources::{Sources, Span};
use super::width::Width;

#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    pub sources: Sources,
    pub relations: Vec<Relation>,
    /// The relations with the tag `@on_demand` that nothing uses. They have no rules here.
    pub on_demand: Vec<Relation>,
    pub renamings: Vec<Renaming>,
    pub clauses: Vec<Clause>,
    pub rules: Vec<Rule>,
    /// The subsumptive rules. Each one's head is the fact that it retires, and its first two atoms
    /// are that fact and the one that replaces it.
    pub retirements: Vec<Rule>,
    /// The facts that the text states with constants alone, each with its clause.
    pub facts: Vec<(Atom, usize)>,
    /// The symbol constants. Whoever runs the program gives each a value.
    pub symbols: Vec<Symbol>,
    pub composites: Vec<Composite>,
    pub constructors: Vec<Constructor>,
    /// What each `.functor` declares.
    pub functors: Vec<Signature>,
    pub width: Width,
    /// Where a functor first takes or makes the text of a symbol.
    pub text_functor: Option<Span>,
    /// The key and the value of each `.pragma`.
    pub pragmas: Vec<(String, String)>,
    /// What is allowed, but likely a mistake.
    pub doubts: Vec<(Span, String)>,
    /// Where a head may first get a value of a declared type that is wider than its column's.
    pub widening: Option<(Span, String)>,
}

/// A functor that is computed outside the program.
#[derive(Debug, Clone)]
pub(crate) struct Signature {
    pub name: String,
    pub parameters: Vec<Column>,
    pub result: Column,
    /// Whether Soufflé would give it its tables of symbols and records.
    pub is_stateful: bool,
}

/// A relation of a file has had two names. Either one stands for the one that is declared.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Renaming {
    pub file: &'static str,
    pub old: &'static str,
    pub new: &'static str,
}

/// A record type, an algebraic type or a set type.
#[derive(Debug, Clone)]
pub(crate) struct Composite {
    pub name: String,
    /// Indexes into the program's constructors. A record type has one, which has no name.
    pub constructors: Range<usize>,
    /// The type of the members, if it is a set type. That has no constructor.
    pub member: Option<Column>,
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
    /// Whether its rules take the place of its atoms in other rules.
    pub is_inline: bool,
    /// Whether it is inline, and its rules leave variables for its atoms to bind.
    pub has_no_facts: bool,
    /// Whether it is an `eqrel`.
    pub is_equivalence: bool,
    /// The columns of each `choice-domain`. No two facts agree on all the columns of one.
    pub keys: Vec<Vec<usize>>,
    /// Its recursion ends once it has this many facts.
    pub size_limit: Option<usize>,
    /// Whether its comment has the tag `@steering`: its facts only decide what is derived, and are
    /// no reason for anything.
    pub is_steering: bool,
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

impl Relation {
    pub fn is_output(&self) -> bool {
        self.prints_size || !self.outputs.is_empty()
    }
}

impl Program {
    pub fn relation(&self, id: RelationId) -> &Relation {
        &self.relations[id.0]
    }

    pub fn find(&self, name: &str) -> Option<RelationId> {
        let position = |name| self.relations.iter().position(|relation| relation.name == name);
        position(name).or_else(|| position(self.other_name(name)?)).map(RelationId)
    }

    /// The earlier or the later name of a relation that was renamed.
    pub fn other_name(&self, name: &str) -> Option<&'static str> {
        let renaming = self.renamings.iter().find(|it| it.old == name || it.new == name)?;
        Some(if renaming.old == name { renaming.new } else { renaming.old })
    }

    /// Its doubts as messages, in the order of the text.
    pub fn warnings(&self) -> Vec<String> {
        let mut doubts: Vec<_> = self.doubts.iter().chain(&self.widening).collect();
        doubts.sort_by_key(|(span, cause)| (span.file, span.start, cause));
        doubts.dedup();
        let message = |(span, cause): &(Span, String)| {
            format!("{}: {cause}", self.sources.short_location(*span))
        };
        let is_quiet =
            self.pragma("no-warn").is_some() || self.pragma("suppress-warnings") == Some("*");
        doubts.into_iter().filter(|_| !is_quiet).map(message).collect()
    }

    /// The value of the last pragma with this key.
    pub fn pragma(&self, key: &str) -> Option<&str> {
        self.pragmas.iter().rfind(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    /// The folder that is given, or if that is empty, the one that a pragma names.
    pub fn folder<'a>(&'a self, pragma: &str, given: &'a Path) -> &'a Path {
        self.pragma(pragma).filter(|_| given.as_os_str().is_empty()).map_or(given, Path::new)
    }

    /// The constructor of a record type, or `None` for another composite type.
    pub fn record(&self, composite: usize) -> Option<usize> {
        let mut constructors = self.composites[composite].constructors.clone();
        constructors.next().filter(|&first| self.constructors[first].name.is_none())
    }

    /// The type of the members, if the sort is that of a set type.
    pub fn member(&self, sort: Sort) -> Option<&Column> {
        let Sort::Composite(composite) = sort else { return None };
        self.composites[composite].member.as_ref()
    }

    /// Whether its facts can differ from those that are stated.
    pub fn is_derived(&self, relation: RelationId) -> bool {
        self.is_filtered(relation) || self.rules.iter().any(|rule| rule.head.relation == relation)
    }

    /// Whether it does not simply keep the facts that it is given.
    pub fn is_filtered(&self, id: RelationId) -> bool {
        let relation = self.relation(id);
        relation.is_equivalence
            || !relation.keys.is_empty()
            || relation.size_limit.is_some()
            || self.retirements.iter().any(|rule| rule.head.relation == id)
    }

    /// A relation and all those that its facts can depend on.
    pub fn sources_of(&self, relation: RelationId) -> FxHashSet<RelationId> {
        let mut found = FxHashSet::from_iter([relation]);
        let mut count = 0;
        while count < found.len() {
            count = found.len();
            for rule in self.rules.iter().chain(&self.retirements) {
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
                Literal::Aggregate(aggregate) => aggregate.literals().any(orders),
                Literal::Atom(_) | Literal::Not(_) => false,
            }
        }
        self.rules.iter().chain(&self.retirements).flat_map(|rule| &rule.body).any(orders)
    }

    pub fn relation_ids(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relations.len()).map(RelationId)
    }
}
