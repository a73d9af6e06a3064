//! Turns the clauses of a program into its rules, its facts and its subsumptive rules.

use rustc_hash::FxHashSet;

use super::argument::{Argument, Sort};
use super::arithmetic::{Comparison, Expr};
use super::checker::Checker;
use super::inline::Inlining;
use super::lower::{Draft, lower};
use super::program::Clause;
use super::rule::{Literal, Rule, Test};
use super::shadow::{separate_folded_variables, separate_in_head};
use super::untyped::without_untyped_records;
use super::{ast, lint};
use crate::base::{Error, Result};

impl Checker {
    pub fn clauses(&mut self, clauses: &[ast::Clause]) -> Result<()> {
        let mut drafts = Vec::new();
        let mut retirements = Vec::new();
        let mut is_defined = vec![false; self.program.relations.len()];
        let mut errors = Vec::new();
        for clause in clauses {
            let outcome = self.add_clause(clause).and_then(|index| {
                for head in &clause.heads {
                    let relation = self.relation(&head.relation)?;
                    if let Some(dominator) = &clause.dominator {
                        self.check_sides(head, dominator)?;
                        self.program.relations[relation.0].is_inline = false;
                        retirements.extend(self.drafts(clause, head, index)?);
                    } else {
                        is_defined[relation.0] = true;
                        drafts.extend(self.drafts(clause, head, index)?);
                    }
                }
                Ok(())
            });
            Error::gather(&mut errors, outcome)?;
        }
        let inlining = Inlining::new(&self.program, &drafts);
        for draft in retirements.into_iter().flat_map(|draft| inlining.expand(draft)) {
            let rule = draft.grounded(&self.program.sources);
            let added = rule.map(|rule| self.program.retirements.extend(for_distinct_facts(&rule)));
            Error::gather(&mut errors, added)?;
        }
        errors.extend(self.add_rules(drafts, &inlining).err());
        Error::of_all(errors)?;
        let empty = lint::empty_relations(&self.program, &is_defined);
        self.program.doubts.extend(empty);
        Ok(())
    }

    /// Notes a clause's name and comment, and returns its index.
    fn add_clause(&mut self, clause: &ast::Clause) -> Result<usize> {
        let named =
            clause.doc.split_once(':').filter(|(name, _)| !name.is_empty() && !name.contains(' '));
        let (name, doc) = match named {
            Some((name, doc)) => (name.to_owned(), doc.trim().to_owned()),
            None => (self.program.sources.short_location(clause.span), clause.doc.clone()),
        };
        self.program.clauses.push(Clause { name, doc, span: clause.span });
        self.program.doubts.extend(lint::single_variables(clause));
        Ok(self.program.clauses.len() - 1)
    }

    fn check_sides(&self, dominated: &ast::Atom, dominator: &ast::Atom) -> Result<()> {
        let id = self.relation(&dominated.relation)?;
        let relation = self.program.relation(id);
        let cause = if self.relation(&dominator.relation)? != id {
            "a subsumptive rule must compare two facts of one relation"
        } else if relation.columns.is_empty() {
            "a subsumptive rule needs a relation with columns"
        } else if relation.is_equivalence || !relation.keys.is_empty() {
            "a relation with `eqrel` or `choice-domain` cannot have a subsumptive rule"
        } else {
            return Ok(());
        };
        Err(self.program.sources.error(dominator.relation.span, cause))
    }

    /// One for each alternative of the clause's body.
    fn drafts(
        &mut self,
        clause: &ast::Clause,
        head: &ast::Atom,
        index: usize,
    ) -> Result<Vec<Draft>> {
        let mut drafts = Vec::new();
        for body in &clause.alternatives {
            let mut head = head.clone();
            let sides = clause.dominator.iter().flat_map(|dominator| [&head, dominator]);
            let mut body: Vec<_> =
                sides.cloned().map(ast::Literal::Atom).chain(body.iter().cloned()).collect();
            separate_folded_variables(&mut body, &FxHashSet::default());
            separate_in_head(&mut head.arguments, &body);
            let head = Some(&head).filter(|_| clause.dominator.is_none());
            let is_fact = body.is_empty();
            for body in without_untyped_records(self, head, body) {
                let draft = lower(self, head, &body, index)?;
                if let Some(span) =
                    draft.rule.body.iter().find_map(Literal::counter).filter(|_| is_fact)
                {
                    return Err(self
                        .program
                        .sources
                        .error(span, "a fact must be constant, and `autoinc()` is not"));
                }
                drafts.push(draft);
            }
        }
        Ok(drafts)
    }

    fn add_rules(&mut self, drafts: Vec<Draft>, inlining: &Inlining) -> Result<()> {
        // The rules of an inline relation need not stand alone, as long as nothing reads it.
        let mut unbound: Vec<(_, Error)> = Vec::new();
        let mut errors = Vec::new();
        for draft in drafts.into_iter().flat_map(|draft| inlining.expand(draft)) {
            let relation = draft.rule.head.relation;
            match draft.grounded(&self.program.sources) {
                Ok(rule) if rule.body.is_empty() => {
                    self.program.facts.push((rule.head, rule.clause))
                }
                Ok(rule) => self.program.rules.push(rule),
                Err(error) if inlining.has(relation) => unbound.push((relation, error)),
                Err(error) => Error::gather(&mut errors, Err(error))?,
            }
        }
        Error::of_all(errors)?;
        let program = &mut self.program;
        for (id, _) in &unbound {
            program.relations[id.0].has_no_facts = true;
        }
        program.rules.retain(|rule| !program.relations[rule.head.relation.0].has_no_facts);
        let mut read = FxHashSet::default();
        for literal in program.rules.iter().chain(&program.retirements).flat_map(|rule| &rule.body)
        {
            literal.each_relation(&mut |relation, _| _ = read.insert(relation));
        }
        let needed = unbound
            .into_iter()
            .find(|(id, _)| read.contains(id) || program.relation(*id).is_output());
        needed.map_or(Ok(()), |(_, error)| Err(error))
    }
}

/// No fact retires itself, so there is one rule for each column in which the two sides can differ.
fn for_distinct_facts(rule: &Rule) -> Vec<Rule> {
    let dominator = rule.body[1].positive().expect("the two sides come first");
    let pairs =
        rule.head.arguments.iter().zip(&dominator.arguments).filter(|(left, right)| left != right);
    let differing = |(&left, &right): (&Argument, &Argument)| {
        let sides = [Expr::Leaf(left), Expr::Leaf(right)];
        let sort = [left, right]
            .iter()
            .find_map(|it| it.var())
            .map_or(Sort::Number, |var| rule.variables[var.0].sort);
        let test = Literal::Compare(Test { comparison: Comparison::Unequal, sides, sort });
        Rule { body: [&rule.body[..], &[test]].concat(), ..rule.clone() }
    };
    pairs.map(differing).collect()
}
