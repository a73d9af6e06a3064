//! Finds the facts that match a pattern. A plain atom is looked up, and any other pattern is a rule
//! that is added to the derivation.

use super::body::Body;
use super::derivation::Derivation;
use super::fields::{is_variable, unquoted, variable_hint};
use super::focus::focus_of;
use super::symbols::Symbols;
use super::translate::{as_rule, is_open, resolve};
use crate::base::Result;
use crate::datalog::{Fields, Goal, RelationId};

/// A pattern, with a derivation that has all its matches.
pub(super) struct Pattern {
    pub derivation: Derivation,
    /// The relation of the matches, with the constants that they have.
    pub goal: Goal,
    /// For a sole atom, the name that it gives its relation, and that relation.
    pub atom: Option<(String, RelationId)>,
    /// Each column's text.
    fields: Vec<String>,
}

/// The name of a pattern's rule in messages.
const SOURCE: &str = "the pattern";

impl Derivation {
    pub(super) fn pattern(&mut self, text: &str) -> Result<Pattern> {
        // What is derived for one question serves the next, but does not show among the facts.
        let mut explored = self.explored.take().unwrap_or_else(|| Box::new(self.clone()));
        let pattern = explored.explore(text);
        self.explored = Some(explored);
        Ok(self.with_own_fact(pattern?))
    }

    /// Further links can make a fact needless, as those of a transitive role do with what it relays.
    /// A pattern that is such a fact is matched here, where it was seen.
    fn with_own_fact(&self, pattern: Pattern) -> Pattern {
        let Pattern { derivation, goal, atom: Some((name, asked)), fields } = &pattern else {
            return pattern;
        };
        if let Some(fact) = goal.fields.iter().copied().collect::<Option<Vec<_>>>()
            && *asked == goal.relation
            && !derivation.db.has(goal.relation, &fact)
            && let Some(relation) = self.db.program().find(name)
            && self.db.has(relation, &fact)
        {
            let goal = Goal { relation, fields: goal.fields.clone() };
            let atom = Some((name.clone(), relation));
            return Pattern { derivation: self.clone(), goal, atom, fields: fields.clone() };
        }
        pattern
    }

    fn explore(&mut self, text: &str) -> Result<Pattern> {
        let body = Body::parse(text)?;
        if let Symbols::Terms(ontology) = &mut self.symbols {
            let focus = focus_of(std::sync::Arc::make_mut(ontology), &body)?;
            self.widen(focus)?;
        }
        self.wake(&body.relations())?;
        let Some((name, fields)) = body.sole_atom() else { return self.by_rule(text, &body, None) };
        let (relation, fields) = resolve(&self.db, name, fields)?;
        let atom = Some((name.to_owned(), relation));
        let columns = self.db.program().relation(relation).columns.clone();
        if fields.iter().zip(&columns).any(|(field, column)| is_open(field, column)) {
            return self.by_rule(text, &body, atom);
        }
        let mut constants = Vec::new();
        for (field, column) in fields.iter().zip(&columns) {
            let value = (!is_variable(field))
                .then(|| self.symbols.parse(&self.db, &unquoted(field), column));
            constants
                .push(value.transpose().map_err(|error| error.with_hint(variable_hint(field)))?);
        }
        self.complete(&[relation])?;
        let fields = fields.into_iter().map(str::to_owned).collect();
        Ok(Pattern {
            derivation: self.clone(),
            goal: Goal { relation, fields: constants },
            atom,
            fields,
        })
    }

    fn by_rule(
        &mut self,
        text: &str,
        body: &Body<'_>,
        atom: Option<(String, RelationId)>,
    ) -> Result<Pattern> {
        let mut head = "pattern".to_owned();
        while self.db.program().find(&head).is_some() {
            head.push('_');
        }
        let rule = as_rule(&self.db, text, body, &head)?;
        let read: Vec<_> =
            body.relations().iter().filter_map(|name| self.db.program().find(name)).collect();
        self.complete(&read)?;
        let derivation = self.extended(SOURCE, &rule, &[head.clone()])?;
        let program = derivation.db.program();
        let relation = program.find(&head).expect("the rule declares it");
        let count = program.relation(relation).columns.len();
        let atom = atom.and_then(|(name, _)| Some((name.clone(), program.find(&name)?)));
        Ok(Pattern {
            goal: Goal { relation, fields: vec![None; count] },
            atom,
            fields: vec!["_".to_owned(); count],
            derivation,
        })
    }
}

impl Pattern {
    pub fn matches(&self) -> Vec<Fields> {
        // For each column, the first one that has the same named variable, or else itself.
        let mut firsts: Vec<usize> = (0..self.fields.len()).collect();
        for (column, field) in
            self.fields.iter().enumerate().filter(|(_, field)| field.starts_with('?'))
        {
            firsts[column] = self.fields.iter().position(|other| other == field).unwrap_or(column);
        }
        let agrees =
            |fact: &Fields| fact.iter().zip(&firsts).all(|(&value, &first)| fact[first] == value);
        self.derivation.db.matches(self.goal.relation, &self.goal.fields).filter(agrees).collect()
    }

    /// Advice on each constant that no fact has in its column, and so may be meant as a variable.
    pub fn doubts(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        for (column, (field, constant)) in self.fields.iter().zip(&self.goal.fields).enumerate() {
            if let Some(hint) = variable_hint(field)
                && self
                    .derivation
                    .db
                    .facts(self.goal.relation)
                    .all(|fact| Some(fact[column]) != *constant)
            {
                doubts.push(hint);
            }
        }
        doubts
    }
}
