//! Derives a recursive relation only for the values that later rules can look up in one of its columns.
//!
//! This is the method of magic sets, for one relation and one column. A helper holds the *demand*:
//! those values, and the ones that the recursion looks up to answer them. Each rule that feeds the
//! demand reads single atoms, so it costs no more than a pass over their facts.

use super::compiled::Compiled;
use crate::datalog::lang::{Argument, Atom, Literal, RelationId, Rule};

/// `components` are those of the relations that depend on each other, lowest first.
pub(super) fn restrict(
    compiled: &mut Compiled,
    components: &[Vec<RelationId>],
    outputs: &[RelationId],
) {
    let mut graph = Graph::of(compiled);
    for component in components.iter().rev() {
        let &[relation] = &component[..] else { continue };
        let is_candidate = graph.reads[relation.0].contains(&relation)
            && relation.0 < compiled.program.relations.len()
            && !outputs.contains(&relation)
            && !compiled.program.is_filtered(relation);
        if !is_candidate {
            continue;
        }
        let is_needed = reachable(&graph.reads, outputs);
        let is_above = reachable(&graph.readers, &[relation]);
        let helper = RelationId(compiled.arities.len());
        let feeding = |column| {
            let demand = Demand { relation, column, helper, is_above: &is_above };
            let rules = compiled.rules.iter().filter(|rule| is_needed[rule.head.relation.0]);
            let rules = rules.map(|rule| demand.fed_by(rule)).collect::<Option<Vec<_>>>()?;
            Some((demand, rules.concat()))
        };
        let choices = (0..compiled.arities[relation.0]).filter_map(feeding);
        let best = choices.min_by_key(|(_, rules)| rules.len()).filter(|_| is_needed[relation.0]);
        let Some((demand, rules)) = best else { continue };
        compiled.new_helper(1);
        for rule in compiled.rules.iter_mut().filter(|rule| rule.head.relation == relation) {
            // A premise that passes the column on has been restricted already.
            let argument = rule.head.arguments[demand.column];
            let passes_on = |atom: &Atom| {
                atom.relation == relation && atom.arguments[demand.column] == argument
            };
            if !rule.body.iter().filter_map(Literal::positive).any(passes_on) {
                rule.body.push(Literal::Atom(demand.atom(argument)));
            }
        }
        compiled.rules.extend(rules);
        graph = Graph::of(compiled);
    }
}

struct Demand<'a> {
    relation: RelationId,
    column: usize,
    helper: RelationId,
    /// For each relation, whether it depends on the restricted one.
    is_above: &'a [bool],
}

impl Demand<'_> {
    fn atom(&self, argument: Argument) -> Atom {
        Atom { relation: self.helper, arguments: vec![argument] }
    }

    /// The rules that give the values which `rule` looks up, or `None` if it may look up any.
    fn fed_by(&self, rule: &Rule) -> Option<Vec<Rule>> {
        let is_own = rule.head.relation == self.relation;
        let mut rules = Vec::new();
        for literal in &rule.body {
            let mut is_read = false;
            literal.each_relation(&mut |read, _| is_read |= read == self.relation);
            let wanted = match literal {
                // Its numbers would depend on which matches there are.
                _ if is_own && literal.counter().is_some() => return None,
                _ if !is_read => continue,
                Literal::Atom(atom) | Literal::Not(atom) => atom.arguments[self.column],
                _ => return None,
            };
            let body = match wanted {
                Argument::Any => return None,
                Argument::Constant(..) | Argument::Symbol(_) => Vec::new(),
                _ if is_own && wanted == rule.head.arguments[self.column] => continue,
                _ if is_own => self.within_recursion(rule, wanted)?,
                _ => self.outside_recursion(rule, wanted)?,
            };
            rules.push(Rule { head: self.atom(wanted), body, ..rule.clone() });
        }
        Some(rules)
    }

    /// The atoms of a later rule that give a variable its values before the relation is needed.
    fn outside_recursion(&self, rule: &Rule, wanted: Argument) -> Option<Vec<Literal>> {
        let atoms = rule.body.iter().filter_map(Literal::positive);
        let sources =
            atoms.filter(|it| it.arguments.contains(&wanted) && !self.is_above[it.relation.0]);
        let alone = |atom: &Atom| {
            let kept = |&it: &Argument| {
                if it.var().is_some() && it != wanted { Argument::Any } else { it }
            };
            Literal::Atom(Atom {
                relation: atom.relation,
                arguments: atom.arguments.iter().map(kept).collect(),
            })
        };
        Some(sources.map(alone).collect::<Vec<_>>()).filter(|body| !body.is_empty())
    }

    /// An atom that leads from a value in demand to the one that a recursive premise looks up.
    fn within_recursion(&self, rule: &Rule, wanted: Argument) -> Option<Vec<Literal>> {
        let given = rule.head.arguments[self.column];
        let step = rule.body.iter().filter_map(Literal::positive).find(|atom| {
            let is_known = atom.relation != self.relation || atom.arguments[self.column] == given;
            is_known && atom.arguments.contains(&given) && atom.arguments.contains(&wanted)
        })?;
        Some(vec![Literal::Atom(self.atom(given)), Literal::Atom(step.clone())])
    }
}

/// For each relation, those that its rules read, and those whose rules read it.
struct Graph {
    reads: Vec<Vec<RelationId>>,
    readers: Vec<Vec<RelationId>>,
}

impl Graph {
    fn of(compiled: &Compiled) -> Self {
        let empty = vec![Vec::new(); compiled.arities.len()];
        let mut graph = Self { reads: empty.clone(), readers: empty };
        let mut add = |reader: RelationId, read: RelationId| {
            graph.reads[reader.0].push(read);
            graph.readers[read.0].push(reader);
        };
        for rule in &compiled.rules {
            for literal in &rule.body {
                literal.each_relation(&mut |read, _| add(rule.head.relation, read));
            }
        }
        for (&relation, &retired) in &compiled.retired {
            add(relation, retired);
        }
        graph
    }
}

fn reachable(edges: &[Vec<RelationId>], start: &[RelationId]) -> Vec<bool> {
    let mut is_reached = vec![false; edges.len()];
    let mut waiting = start.to_vec();
    while let Some(next) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[next.0], true) {
            waiting.extend(&edges[next.0]);
        }
    }
    is_reached
}
