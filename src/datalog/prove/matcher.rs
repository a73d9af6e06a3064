//! Finds the matches of a rule's body when some of its variables are bound, one at a time.

use std::ops::ControlFlow;

use indexmap::IndexMap;

use super::fact::{Binding, Fact};
use crate::datalog::database::Database;
use crate::datalog::lang::{
    Aggregate, Argument, Atom, Comparison, Expr, Fold, Functor, Literal, Rule, SetFunctor, Test,
    Value,
};
use crate::datalog::plan::Stratum;
use crate::datalog::store::Fields;
use crate::datalog::values::Total;

type Visit<'a> = &'a mut dyn FnMut(&Binding) -> ControlFlow<()>;

impl Database {
    fn field(&self, argument: Argument, binding: &Binding) -> Option<Value> {
        argument.var().map_or_else(|| self.constant(argument), |var| binding[var.0])
    }

    /// An atom's fields as far as they are known.
    pub(crate) fn pattern(&self, atom: &Atom, binding: &Binding) -> Vec<Option<Value>> {
        atom.arguments.iter().map(|&argument| self.field(argument, binding)).collect()
    }

    /// `None` if a variable is unbound or the arithmetic fails.
    pub(crate) fn evaluate(&self, expr: &Expr, binding: &Binding) -> Option<Value> {
        let is_bound = expr.vars().iter().all(|var| binding[var.0].is_some());
        is_bound.then(|| {
            self.values
                .evaluate(expr, &|argument| self.field(argument, binding).unwrap_or(0))
                .ok()?
        })?
    }

    /// `binding` extended so that `atom` is the fact with these fields, if it can be.
    pub(super) fn unify(
        &self,
        atom: &Atom,
        fields: &[Value],
        binding: &Binding,
    ) -> Option<Binding> {
        let mut binding = binding.clone();
        for (&argument, &value) in atom.arguments.iter().zip(fields) {
            match (self.field(argument, &binding), argument) {
                (Some(known), _) if known != value => return None,
                (None, Argument::Var(var)) => binding[var.0] = Some(value),
                _ => {}
            }
        }
        Some(binding)
    }

    /// Those of `rules` whose head can be `fact`, each with its index and the binding that makes it so.
    pub(super) fn rules_for<'a>(
        &'a self,
        rules: &'a [Rule],
        fact: &'a Fact,
    ) -> impl Iterator<Item = (usize, &'a Rule, Binding)> {
        let rules =
            rules.iter().enumerate().filter(|(_, rule)| rule.head.relation == fact.relation);
        rules.filter_map(|(index, rule)| {
            Some((
                index,
                rule,
                self.unify(&rule.head, &fact.fields, &vec![None; rule.variables.len()])?,
            ))
        })
    }
}

/// Matches rules against the facts as a rule of one stratum has seen them.
#[derive(Clone, Copy)]
pub(super) struct Matcher<'a> {
    db: &'a Database,
    /// That stratum, and the round in which the rule gave its fact. Without them, the facts are the final ones.
    moment: Option<(&'a Stratum, usize)>,
    /// Whether it is within a `collect`, which saw just the facts that there were at its pause.
    is_collecting: bool,
}

impl<'a> Matcher<'a> {
    pub fn at_end(db: &'a Database) -> Self {
        Self { db, moment: None, is_collecting: false }
    }

    pub fn at(db: &'a Database, stratum: &'a Stratum, round: usize) -> Self {
        Self {
            db,
            moment: Some((stratum, round)).filter(|_| !stratum.is_monotone),
            is_collecting: false,
        }
    }

    pub fn collecting(self) -> Self {
        Self { is_collecting: true, ..self }
    }

    /// The facts that an atom can be. Within their stratum, facts were used before they were retired.
    pub fn facts(self, atom: &Atom, binding: &Binding) -> impl Iterator<Item = Fields> + use<'a> {
        let db = self.db;
        let relation = atom.relation;
        let pattern = db.pattern(atom, binding);
        let moment = self.moment.filter(|(stratum, _)| stratum.position(relation).is_some());
        let pause = moment.filter(|_| self.is_collecting).map(|(_, round)| round);
        let retired = moment.and(db.compiled.retired.get(&relation).copied()).map(|retired| {
            let was_alive =
                move |fact: &Fields| pause.is_none_or(|pause| db.round(retired, fact) >= pause);
            db.matches(retired, &pattern).filter(was_alive)
        });
        let all = db.matches(relation, &pattern).chain(retired.into_iter().flatten());
        all.filter(move |fact| pause.is_none_or(|pause| db.round(relation, fact) < pause))
    }

    /// Visits each extension of `binding` under which all of `goals` hold.
    pub(super) fn solve(
        &self,
        goals: &[&Literal],
        binding: &Binding,
        visit: Visit<'_>,
    ) -> ControlFlow<()> {
        if let Some(narrowed) = goals.iter().find_map(|goal| self.taken_apart(goal, binding)) {
            return narrowed.iter().try_for_each(|binding| self.solve(goals, binding, visit));
        }
        let Some(next) = goals
            .iter()
            .position(|goal| is_ready(goal, binding))
            .or_else(|| self.cheapest_atom(goals, binding))
        else {
            return visit(binding);
        };
        let rest = [&goals[..next], &goals[next + 1..]].concat();
        let mut proceed = |binding: Option<Binding>| {
            binding.map_or(ControlFlow::Continue(()), |binding| self.solve(&rest, &binding, visit))
        };
        match goals[next] {
            Literal::Atom(atom) => {
                // The values of a `_` make no difference, so one fact is enough if nothing else is open.
                let count =
                    if atom.vars().all(|var| binding[var.0].is_some()) { 1 } else { usize::MAX };
                let mut facts = self.facts(atom, binding).take(count);
                facts.try_for_each(|fields| proceed(self.db.unify(atom, &fields, binding)))
            }
            Literal::Not(atom) => {
                proceed(self.facts(atom, binding).next().is_none().then(|| binding.clone()))
            }
            Literal::Compare(test) if let Some(var) = goals[next].generated() => {
                let values = &self.db.values;
                let value_of = |argument| self.db.field(argument, binding).unwrap_or(0);
                if let Some(value) = binding[var.0] {
                    let is_among =
                        values.generates(&test.sides[1], &value_of, value).unwrap_or(false);
                    return proceed(is_among.then(|| binding.clone()));
                }
                let mut numbers = values.generate(&test.sides[1], &value_of).into_iter().flatten();
                numbers.try_for_each(|number| {
                    let mut binding = binding.clone();
                    binding[var.0] = Some(number);
                    proceed(Some(binding))
                })
            }
            Literal::Compare(test) => proceed(self.compare(test, binding)),
            Literal::Aggregate(aggregate) => {
                proceed(self.aggregate(aggregate, binding).and_then(|total| {
                    let mut binding = binding.clone();
                    (binding[aggregate.result.0].replace(total).is_none_or(|known| known == total))
                        .then_some(binding)
                }))
            }
        }
    }

    /// If the literal makes a known record or set of an unbound variable: the bindings in which that
    /// variable has each value that it could have there.
    pub(super) fn taken_apart(&self, literal: &Literal, binding: &Binding) -> Option<Vec<Binding>> {
        let Literal::Compare(Test {
            comparison: Comparison::Equal,
            sides: [Expr::Leaf(whole), made],
            ..
        }) = literal
        else {
            return None;
        };
        let Expr::Apply(functor, operands, _) = made else { return None };
        let whole = self.db.field(*whole, binding)?;
        let (position, var) =
            operands.iter().enumerate().find_map(|(position, operand)| match operand {
                Expr::Leaf(Argument::Var(var)) if binding[var.0].is_none() => {
                    Some((position, *var))
                }
                _ => None,
            })?;
        let composites = &self.db.values.composites;
        let values = match *functor {
            Functor::Construct(constructor) => {
                let parts =
                    composites.parts(whole).filter(|parts| parts[0] as usize == constructor);
                parts.map(|parts| parts[1 + position]).into_iter().collect()
            }
            Functor::OnSets(SetFunctor::Literal, _) => composites.members(whole),
            _ => return None,
        };
        let with_value = |value| {
            let mut binding = binding.clone();
            binding[var.0] = Some(value);
            binding
        };
        Some(values.into_iter().map(with_value).collect())
    }

    /// How many matches an atom has. One that would need a large new index counts as having many.
    pub(super) fn cost(&self, atom: &Atom, binding: &Binding) -> usize {
        let pattern = self.db.pattern(atom, binding);
        let size = self.db.len(atom.relation);
        if size > 100_000
            && pattern.iter().any(Option::is_some)
            && !self.db.has_index(atom.relation, &pattern)
        {
            return size / 256;
        }
        self.db.matches(atom.relation, &pattern).size_hint().0
    }

    fn cheapest_atom(&self, goals: &[&Literal], binding: &Binding) -> Option<usize> {
        let cost = |atom: &Atom| self.cost(atom, binding);
        goals
            .iter()
            .enumerate()
            .filter_map(|(index, goal)| Some((cost(goal.positive()?), index)))
            .min()
            .map(|(_, index)| index)
    }

    fn compare(&self, test: &Test, binding: &Binding) -> Option<Binding> {
        let mut binding = binding.clone();
        if let Some((var, expr)) = test.assignment(|var| binding[var.0].is_some()) {
            binding[var.0] = Some(self.db.evaluate(expr, &binding)?);
            return Some(binding);
        }
        let left = self.db.evaluate(&test.sides[0], &binding)?;
        let right = self.db.evaluate(&test.sides[1], &binding)?;
        self.db.holds(test.comparison, test.sort, left, right).then_some(binding)
    }

    /// The matches of an aggregate, each with the alternative that it is a match of.
    pub fn matches_of<'g>(
        self,
        aggregate: &'g Aggregate,
        binding: &Binding,
    ) -> IndexMap<Binding, &'g [Literal]> {
        let matcher = if aggregate.fold == Fold::Collect { self.collecting() } else { self };
        // Facts that differ only where an atom has `_` give the same match.
        let mut matches = IndexMap::new();
        for body in &aggregate.alternatives {
            _ = matcher.solve(&body.iter().collect::<Vec<_>>(), binding, &mut |binding| {
                matches.entry(binding.clone()).or_insert(&body[..]);
                ControlFlow::Continue(())
            });
        }
        matches
    }

    fn aggregate(&self, aggregate: &Aggregate, binding: &Binding) -> Option<Value> {
        let mut total = Total::default();
        for binding in self.matches_of(aggregate, binding).keys() {
            if let Some(value) = self.db.evaluate(&aggregate.value, binding) {
                total.add(
                    aggregate.fold,
                    aggregate.sort,
                    self.db.values.numbers(),
                    std::iter::once(value),
                );
            }
        }
        total.finish(aggregate.fold, aggregate.sort, &self.db.values).ok()?
    }
}

/// Whether a literal other than an atom has all the values that it needs.
pub(super) fn is_ready(literal: &Literal, binding: &Binding) -> bool {
    let is_bound = |var: crate::datalog::lang::Var| binding[var.0].is_some();
    match literal {
        Literal::Atom(_) => false,
        Literal::Compare(test) if test.assignment(is_bound).is_some() => true,
        Literal::Not(_) | Literal::Compare(_) => literal.vars().into_iter().all(is_bound),
        Literal::Aggregate(aggregate) => aggregate.outer.iter().copied().all(is_bound),
    }
}
