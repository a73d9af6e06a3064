//! Decides whether a neighbourhood is ⊥: by the rules, or by a search where they cannot.

use super::reasoner::{Ale, CACHE_ENTRIES, Member, Neighbourhood, remember};
use crate::base::{ErrorKind, Result, grow_stack};
use crate::datalog::{Promise, Value};
use crate::rulebook::Field;
use crate::syntax::{BOTTOM, Concept, ConceptId};

/// How many steps of the budget one fact about neighbourhoods stands for.
const STEPS_PER_FACT: usize = 10;

impl Ale<'_> {
    /// Whether the rules have a candidate clash among the members, or among the nodes of their products.
    fn is_suspect(&self, neighbourhood: &Neighbourhood) -> bool {
        let mut nodes = Vec::new();
        let mut todo = vec![neighbourhood];
        while let Some(neighbourhood) = todo.pop() {
            for member in neighbourhood.iter() {
                match member {
                    Member::TreeNode(concept) => nodes.push(concept.value()),
                    Member::Product(left, right) => todo.extend([left, right]),
                }
            }
        }
        nodes.sort_unstable();
        nodes.iter().any(|&node| {
            self.core
                .db
                .starting_with(self.relations.clash, &[node])
                .any(|fact| nodes.binary_search(&fact[1]).is_ok())
        })
    }

    pub(super) fn is_bottom(&mut self, neighbourhood: &Neighbourhood) -> Result<bool> {
        if !self.is_suspect(neighbourhood) {
            return Ok(false);
        } else if let Some(&known) = self.bottoms.get(neighbourhood) {
            return Ok(known);
        }
        let answer = match &neighbourhood[..] {
            [Member::Product(left, right)] => grow_stack(|| {
                Ok::<_, crate::Error>(self.is_bottom(left)? && self.is_bottom(right)?)
            })?,
            _ => match self.ask_the_rules(neighbourhood)? {
                Some(answer) => answer,
                None => grow_stack(|| self.search(neighbourhood))?,
            },
        };
        Ok(remember(
            &mut self.bottoms,
            CACHE_ENTRIES.max(self.nodes.len()),
            neighbourhood.clone(),
            answer,
        ))
    }

    /// `None` if the neighbourhood has a product, which the rules do not build, or if they have
    /// passed their share of the budget. They keep every neighbourhood, and those can be exponentially many.
    fn ask_the_rules(&mut self, neighbourhood: &Neighbourhood) -> Result<Option<bool>> {
        let node = |member: &Member| {
            if let Member::TreeNode(concept) = member { Some(concept.value()) } else { None }
        };
        let nodes: Option<Vec<Value>> = neighbourhood.iter().map(node).collect();
        let (Some(nodes), Some(questions)) = (nodes, &mut self.questions) else { return Ok(None) };
        let is_first = questions.db.is_none();
        let db = questions.db.get_or_insert_with(|| {
            let mut db = self.core.db.clone();
            db.limits.facts =
                db.limits.facts.min(db.size() + self.core.budget.limit / STEPS_PER_FACT);
            db
        });
        questions.count += 1;
        for node in nodes {
            db.insert(questions.relations.asked, &[questions.count, node]);
        }
        match self.core.runner.timed("derive", || db.run_with(Promise::UndoesNothing)) {
            Ok(()) => {
                self.core.runner.record("ale.dl", || db.clone());
                Ok(Some(db.contains(questions.relations.unsatisfiable, &[questions.count])))
            }
            Err(error) if error.kind() != ErrorKind::TooManyFacts => Err(error),
            // The earlier questions may have taken the room.
            Err(_) if !is_first => {
                questions.db = None;
                self.ask_the_rules(neighbourhood)
            }
            Err(_) => {
                self.questions = None;
                Ok(None)
            }
        }
    }

    /// Looks at one neighbourhood at a time, and so needs only polynomial space.
    fn search(&mut self, neighbourhood: &Neighbourhood) -> Result<bool> {
        let parts = self.parts(neighbourhood)?;
        let clashes = |&literal: &ConceptId| match self.core.ontology.terms[literal] {
            Concept::Not(name) => parts.literals.binary_search(&name).is_ok(),
            _ => literal == BOTTOM,
        };
        let mut is_bottom = parts.literals.iter().any(clashes);
        for index in 0..parts.some.len() {
            is_bottom = is_bottom || self.is_bottom(&self.some_child(&parts, index))?;
        }
        Ok(is_bottom)
    }
}
