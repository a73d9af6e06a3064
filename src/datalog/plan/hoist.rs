//! Moves the parts of a rule's body that need to be joined only once into helper relations.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::compiled::Compiled;
use crate::datalog::lang::{Argument, Atom, Literal, MAX_ARITY, RelationId, Rule, Var};

/// Gives each part of a body that shares no variable with the rest of its rule a relation without
/// columns, so that it is tested once and not for every match of the rest.
///
/// A part that depends on the rule's own head stays, since a detour would add to its facts' rounds.
pub(super) fn conditions(compiled: &mut Compiled, level: &[usize]) {
    for index in 0..compiled.rules.len() {
        let mut rule = compiled.rules[index].clone();
        let groups = connected(&rule.body, (0..rule.body.len()).collect());
        let is_condition = |group: &&Vec<usize>| {
            let vars: Vec<Var> = group.iter().flat_map(|&i| rule.body[i].vars()).collect();
            group.len() > 1
                && groups.len() > 1
                && !group.iter().any(|&i| is_recursive(&rule.body[i], &rule, level))
                && !rule.head.vars().any(|var| vars.contains(&var))
        };
        let conditions: Vec<_> = groups.iter().filter(is_condition).cloned().collect();
        let helpers =
            conditions.iter().map(|group| helper(compiled, &rule, group, Vec::new())).collect();
        replace(&mut rule, &conditions.concat(), helpers);
        compiled.rules[index] = rule;
    }
}

/// Gives each aggregate that takes no variable from its rule a relation that holds its one value,
/// so that it is computed once and not for every batch of the rule's matches.
pub(super) fn constant_aggregates(compiled: &mut Compiled) {
    for index in 0..compiled.rules.len() {
        let mut rule = compiled.rules[index].clone();
        let mut atoms = rule.body.iter().filter_map(Literal::positive);
        if atoms.next().is_none_or(|first| compiled.due.contains(&first.relation)) {
            continue;
        }
        let mut moved = Vec::new();
        let mut helpers = Vec::new();
        for (position, literal) in rule.body.iter().enumerate() {
            if let Literal::Aggregate(aggregate) = literal
                && aggregate.outer.is_empty()
            {
                moved.push(position);
                helpers.push(helper(compiled, &rule, &[position], vec![aggregate.result]));
            }
        }
        replace(&mut rule, &moved, helpers);
        compiled.rules[index] = rule;
    }
}

/// In `out(x) :- a(x, k), b(k, y), c(y)`, gives `b(k, y), c(y)` a relation over `k`. So the values of
/// `y`, which only has to exist, are not gone through for each `x`.
///
/// One atom of such a part has all its variables, so the helper is no larger than that atom's relation.
pub(super) fn semijoins(compiled: &mut Compiled, level: &[usize]) {
    for index in 0..compiled.rules.len() {
        let mut rule = compiled.rules[index].clone();
        // [`Joins`] sees to the recursive rules.
        if rule.body.iter().any(|literal| is_recursive(literal, &rule, level)) {
            continue;
        }
        for var in (0..rule.variables.len()).map(Var) {
            if let Some((group, columns)) = existential_part(&rule, var) {
                let atom = helper(compiled, &rule, &group, columns);
                replace(&mut rule, &group, vec![atom]);
            }
        }
        compiled.rules[index] = rule;
    }
}

/// The literals that have `var`, and their other variables, if they are worth a helper.
fn existential_part(rule: &Rule, var: Var) -> Option<(Vec<usize>, Vec<Var>)> {
    let body = &rule.body;
    let (group, rest): (Vec<usize>, Vec<usize>) =
        (0..body.len()).partition(|&i| body[i].vars().contains(&var));
    let mut columns = IndexSet::<Var>::from_iter(group.iter().flat_map(|&i| body[i].vars()));
    let is_simple = |&i: &usize| match &body[i] {
        Literal::Compare(test) => test.is_plain(),
        other => !matches!(other, Literal::Aggregate(_)),
    };
    let atoms =
        |indexes: &[usize]| Vec::from_iter(indexes.iter().filter_map(|&i| body[i].positive()));
    let has_all = |atom: &&Atom| columns.iter().all(|&it| atom.vars().any(|own| own == it));
    let is_bounded = atoms(&group).iter().any(has_all);
    columns.shift_remove(&var);
    let multiplies = |atom: &&Atom| {
        atom.vars().any(|it| columns.contains(&it))
            && atom
                .vars()
                .any(|it| !columns.contains(&it) && rule.head.vars().any(|kept| kept == it))
    };
    let is_worth = group.len() > 1
        && !rule.head.vars().any(|it| it == var)
        && is_bounded
        && group.iter().all(is_simple)
        && atoms(&rest).iter().any(multiplies);
    is_worth.then(|| (group, columns.into_iter().collect()))
}

/// The joins among finished relations that have been hoisted, so that rules can share them.
#[derive(Default)]
pub(super) struct Joins(FxHashMap<(Vec<Literal>, Vec<Var>), Atom>);

impl Joins {
    /// A form of a recursive rule that reads each join among finished relations from a helper.
    pub fn rewrite(
        &mut self,
        compiled: &mut Compiled,
        index: usize,
        is_finished: &dyn Fn(RelationId) -> bool,
    ) -> usize {
        let mut rule = compiled.rules[index].clone();
        let body = &rule.body;
        let is_finished_atom =
            |i: &usize| body[*i].positive().is_some_and(|atom| is_finished(atom.relation));
        if (0..body.len()).all(|i| is_finished_atom(&i) || body[i].positive().is_none()) {
            return index;
        }
        let mut moved = Vec::new();
        let mut helpers = Vec::new();
        for mut group in connected(body, (0..body.len()).filter(is_finished_atom).collect()) {
            let vars: Vec<Var> = group.iter().flat_map(|&i| body[i].vars()).collect();
            group.extend((0..body.len()).filter(|i| {
                let is_filter = match &body[*i] {
                    Literal::Not(atom) => is_finished(atom.relation),
                    Literal::Compare(test) => test.is_plain(),
                    Literal::Atom(_) | Literal::Aggregate(_) => false,
                };
                is_filter
                    && !moved.contains(i)
                    && body[*i].vars().iter().all(|var| vars.contains(var))
            }));
            let rest = (0..body.len()).filter(|i| !group.contains(i)).flat_map(|i| body[i].vars());
            // In the order in which the rest of the rule has them, which is how they will be searched.
            let columns = rest.chain(rule.head.vars()).filter(|var| vars.contains(var));
            let columns = Vec::from_iter(IndexSet::<Var>::from_iter(columns));
            if group.len() > 1 && columns.len() <= MAX_ARITY {
                let key = (group.iter().map(|&i| body[i].clone()).collect(), columns.clone());
                let atom = self.0.entry(key).or_insert_with(|| {
                    let atom = helper(compiled, &rule, &group, columns);
                    let rule = compiled.rules.len() - 1;
                    compiled.push_stratum(vec![atom.relation], vec![(rule, rule)], true);
                    atom
                });
                helpers.push(atom.clone());
                moved.extend(group);
            }
        }
        if helpers.is_empty() {
            return index;
        }
        replace(&mut rule, &moved, helpers);
        compiled.rules.push(rule);
        compiled.rules.len() - 1
    }
}

/// Whether a literal of a rule reads a relation that depends on the rule's head.
fn is_recursive(literal: &Literal, rule: &Rule, level: &[usize]) -> bool {
    let mut found = false;
    literal.each_relation(&mut |read, _| found |= level[read.0] == level[rule.head.relation.0]);
    found
}

/// Adds a relation over `columns` and a rule that derives it from the literals `group` of `rule`.
fn helper(compiled: &mut Compiled, rule: &Rule, group: &[usize], columns: Vec<Var>) -> Atom {
    let relation = compiled.new_helper(columns.len());
    let head = Atom { relation, arguments: columns.into_iter().map(Argument::Var).collect() };
    let body = group.iter().map(|&i| rule.body[i].clone()).collect();
    compiled.rules.push(Rule { head: head.clone(), body, ..rule.clone() });
    head
}

fn replace(rule: &mut Rule, moved: &[usize], helpers: Vec<Atom>) {
    let kept = rule.body.drain(..).enumerate().filter(|(i, _)| !moved.contains(i));
    rule.body =
        kept.map(|(_, literal)| literal).chain(helpers.into_iter().map(Literal::Atom)).collect();
}

/// Splits the literals `members` into groups that are linked by shared variables.
fn connected(body: &[Literal], mut members: Vec<usize>) -> Vec<Vec<usize>> {
    let mut groups = Vec::new();
    while let Some(seed) = members.pop() {
        let mut group = vec![seed];
        let mut vars = body[seed].vars();
        while let Some(at) =
            members.iter().position(|&i| body[i].vars().iter().any(|var| vars.contains(var)))
        {
            vars.extend(body[members[at]].vars());
            group.push(members.remove(at));
        }
        group.sort_unstable();
        groups.push(group);
    }
    groups
}
