//! For a fact that does not hold: where each rule that could give it gets stuck.

use std::ops::ControlFlow;

use super::fact::{Binding, Fact};
use super::matcher::is_ready;
use crate::datalog::database::Database;
use crate::datalog::lang::{Literal, Rule};

/// The first premise of a rule that fails, however those before it are matched.
pub(crate) struct Obstacle<'a> {
    /// A position in the program's rules.
    pub rule: usize,
    /// The premises that can hold together, and then the one that cannot join them.
    pub premises: Vec<&'a Literal>,
    /// One match of those that hold.
    pub binding: Binding,
}

impl Database {
    pub fn obstacles<'a>(&'a self, fact: &'a Fact) -> Vec<Obstacle<'a>> {
        let obstacle = |(index, rule, head): (usize, &'a Rule, Binding)| {
            let premises = in_order(rule, &head);
            let mut binding = head.clone();
            let holding = (1..=premises.len()).take_while(|&count| {
                let keep = &mut |found: &Binding| {
                    binding.clone_from(found);
                    ControlFlow::Break(())
                };
                self.solve(&premises[..count], &head, keep).is_break()
            });
            let premises = premises.get(..=holding.count())?.to_vec();
            Some(Obstacle { rule: index, premises, binding })
        };
        self.rules_for(fact).filter_map(obstacle).collect()
    }
}

/// The body as it is written, except that a test comes only once its variables are bound.
fn in_order<'a>(rule: &'a Rule, head: &Binding) -> Vec<&'a Literal> {
    let mut waiting: Vec<_> = rule.body.iter().collect();
    let mut ordered: Vec<_> = Vec::new();
    let mut bound = head.clone();
    while let Some(next) =
        waiting.iter().position(|literal| literal.positive().is_some() || is_ready(literal, &bound))
    {
        for var in waiting[next].vars() {
            bound[var.0] = Some(0);
        }
        ordered.push(waiting.remove(next));
    }
    ordered
}
