//! Gives an `eqrel` the rules that it stands for, since a proof needs its pairs one by one.

use std::sync::Arc;

use crate::base::Result;
use crate::datalog::database::Database;
use crate::datalog::lang::{Argument, Atom, Clause, Literal, Program, RelationId, Rule, Var};
use crate::datalog::plan::Compiled;

type Pair = [usize; 2];

/// The name, the head and the body of each rule, with numbers for the variables.
const LAWS: [(&str, Pair, &[Pair]); 3] = [
    ("reflexivity", [0, 0], &[[0, 1]]),
    ("symmetry", [1, 0], &[[0, 1]]),
    ("transitivity", [0, 2], &[[0, 1], [1, 2]]),
];

impl Database {
    /// If a relation depends on an equivalence: the same facts, derived with rules for that.
    pub fn with_equivalences_spelled_out(&self, relation: RelationId) -> Result<Option<Self>> {
        let mut needed: Vec<RelationId> = self.program().sources_of(relation).into_iter().collect();
        needed.retain(|&id| self.program().relation(id).is_equivalence);
        needed.sort_unstable();
        if needed.is_empty() {
            return Ok(None);
        }
        let mut program = self.program().clone();
        for id in needed {
            add_laws(&mut program, id);
        }
        let mut db = self.restarted_as(Arc::new(Compiled::new(program)?));
        db.record_rounds();
        db.run_for(&[relation]).map(Some)
    }
}

fn add_laws(program: &mut Program, id: RelationId) {
    let relation = &mut program.relations[id.0];
    relation.is_equivalence = false;
    let atom = |pair: &Pair| Atom {
        relation: id,
        arguments: pair.map(|it| Argument::Var(Var(it))).into(),
    };
    for (name, head, body) in LAWS {
        let mut variables = vec![relation.columns[0].clone(); 3];
        for (variable, name) in variables.iter_mut().zip(["x", "y", "z"]) {
            name.clone_into(&mut variable.name);
        }
        let body = body.iter().map(atom).map(Literal::Atom).collect();
        program.rules.push(Rule {
            head: atom(&head),
            body,
            variables,
            clause: program.clauses.len(),
        });
        let doc = format!("`{}` is an `eqrel`.", relation.name);
        program.clauses.push(Clause { name: name.to_owned(), doc, span: relation.span });
    }
}
