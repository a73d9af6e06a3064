//! Gives a user's program the triples that it reads.

use std::str::FromStr;

use oxrdf::Term;

use super::graph::Querying;
use super::graph::Triples;
use crate::base::{ErrorKind, Result};
use crate::datalog::{Argument, Database, Program, RelationId, Sort, Value, Values};
use crate::rulebook::atoms;
use crate::service::reasoner::Reasoner;
use crate::syntax::{Name, Terms, Triple};
use crate::task::{Reading, Words};

/// The input relation with all the triples, and the one with the stated triples.
pub(crate) const TRIPLE_INPUTS: [&str; 2] = ["triple", "stated"];

/// Fills those of [`TRIPLE_INPUTS`] that a program has, and returns them with the triples. Unless it is
/// `inspected`, it gets only the triples with the predicates that its rules name.
pub(crate) fn feed(
    reasoner: &mut Reasoner,
    options: &Querying,
    db: &mut Database,
    values: &mut Values,
    is_inspected: bool,
) -> Result<(Vec<RelationId>, Triples)> {
    let program = db.program();
    let [all, stated] = TRIPLE_INPUTS
        .map(|name| program.find(name).filter(|&id| !program.relation(id).inputs.is_empty()));
    let fed: Vec<RelationId> = all.into_iter().chain(stated).collect();
    for relation in fed.iter().map(|&id| program.relation(id)) {
        if !relation.columns.iter().map(|it| it.sort).eq([Sort::Symbol; 3]) {
            let cause = format!(
                "`{}` gets the ontology's triples, so it must have three symbols",
                relation.name
            );
            return Err(program.sources.error(relation.span, cause).of_kind(ErrorKind::Rules));
        }
    }
    if fed.is_empty() {
        reasoner.remark(format!(
            "{} has no `.input triple` or `.input stated`, so it reads no ontology",
            program.sources.name(0)
        ));
    }
    let triples = reasoner.read_triples(options, |ontology| {
        // A program may name one of these though no file does.
        Words::new(&mut ontology.terms);
        Ok(all.map_or_else(Reading::default, |id| {
            reading(program, id, &ontology.terms, is_inspected)
        }))
    })?;
    let Triples { table, reading, .. } = &triples;
    let terms = &triples.ontology().terms;
    let mut symbols: Vec<Option<Value>> = vec![None; terms.name_count()];
    let mut symbol = |node: Name| {
        *symbols[node.0 as usize]
            .get_or_insert_with(|| values.give(&terms.rdf_term(node).to_string()))
    };
    if let Some(relation) = all {
        for triple in table.matches([None; 3]).filter(|it| reading.wants(it[1])) {
            db.insert(relation, &triple.map(&mut symbol));
        }
    }
    if let Some(relation) = stated {
        for triple in table.stated([None; 3]) {
            db.insert(relation, &triple.map(&mut symbol));
        }
    }
    Ok((fed, triples))
}

fn reading(program: &Program, triple: RelationId, terms: &Terms, is_inspected: bool) -> Reading {
    let mut reading = Reading {
        is_all: is_inspected || program.relation(triple).is_output(),
        ..Reading::default()
    };
    let bodies =
        program.rules.iter().chain(&program.retirements).flat_map(|rule| atoms(&rule.body));
    for atom in bodies.filter(|it| it.relation == triple) {
        match atom.arguments[1] {
            Argument::Symbol(index) => {
                reading.predicates.extend(node(terms, &program.symbols[index].text))
            }
            _ => reading.is_all = true,
        }
    }
    reading
}

fn node(terms: &Terms, symbol: &str) -> Option<Name> {
    terms.find_rdf_term(Term::from_str(symbol).ok()?.as_ref())
}

impl Triples {
    /// The triple that a fact of a program has, if it holds. The program may have made the fact up.
    pub(crate) fn of_symbols(&self, symbols: &[String]) -> Option<Triple> {
        let nodes = [0, 1, 2].map(|column| node(&self.ontology().terms, symbols.get(column)?));
        self.table.matches(nodes).next().filter(|_| !nodes.contains(&None))
    }
}
