//! Answers SPARQL queries.

use indexmap::IndexSet;
use oxrdf::{BlankNode, Term, Variable};
use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::GraphPattern;

use super::expressions::Preparer;
use super::graph::{Querying, Regime, Triples};
use super::nodes::{Meter, failure, length};
use super::reasons::TripleReason;
use super::sparql::{Sparql, on_large_stack};
use super::walk::pattern_mut;
use crate::base::{Error, Result, plural};
use crate::service::completeness::Completeness;
use crate::service::reasoner::Reasoner;
use crate::task::Reading;

/// What a query gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Rows,
    /// There is one empty row if the answer is yes.
    Truth,
    /// Each row is a triple.
    Graph,
}

pub(super) type Row = Vec<Option<Term>>;

/// The answer to a query. Without an ORDER BY, the rows are sorted by their text.
///
/// ```
/// use subsumer::{Loader, Querying, Reasoner, Sparql};
///
/// let text = "@prefix : <http://e.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
///     :Probe rdfs:subClassOf :Sensor . :p1 a :Probe .";
/// let mut reasoner = Reasoner::new(Loader::new().keep_triples().parse("a.ttl", text)?);
/// let query = Sparql::parse("q.rq", "SELECT ?x { ?x a <http://e.org/Sensor> }")?;
/// let answers = reasoner.sparql(&[query], &Querying::default())?;
/// assert_eq!(answers[0].rows(), [[Some("<http://e.org/p1>".to_owned())]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solutions {
    /// The name of the query.
    pub query: String,
    /// The names of the columns. Those of triples are `subject`, `predicate` and `object`.
    pub variables: Vec<String>,
    /// If a row was to be explained: the triples that it matches, each with its reason.
    pub explanation: Option<Vec<TripleReason>>,
    /// What could not be used.
    pub completeness: Completeness,
    pub(crate) form: Form,
    pub(crate) terms: Vec<Row>,
}

impl Solutions {
    /// The fields of each row, spelled as in N-Triples. An ASK has one empty row if it holds.
    pub fn rows(&self) -> Vec<Vec<Option<String>>> {
        self.terms.iter().map(spelled).collect()
    }
}

fn spelled(row: &Row) -> Vec<Option<String>> {
    row.iter().map(|term| term.as_ref().map(Term::to_string)).collect()
}

impl Reasoner {
    /// Answers some queries. What they read is derived once for all of them.
    pub fn sparql(&mut self, queries: &[Sparql], options: &Querying) -> Result<Vec<Solutions>> {
        let mut prepared: Vec<Query> =
            on_large_stack(|| queries.iter().map(|it| Query::clone(&it.query)).collect());
        let mut testing_absence = Vec::new();
        let triples = self.read_triples(options, |ontology| {
            if options.entailment == Regime::None {
                return Ok(Reading::default());
            }
            let mut preparer =
                Preparer { ontology, reading: Reading { has_evident: true, ..Reading::default() } };
            for (Sparql { name, .. }, query) in queries.iter().zip(&mut prepared) {
                if on_large_stack(|| preparer.prepare(name, query))? {
                    testing_absence.push(name);
                }
            }
            Ok(preparer.reading)
        })?;
        for name in testing_absence.into_iter().filter(|_| !triples.completeness.complete) {
            self.remark(format!(
                "{name} counts or tests for absence, and triples may be missing: so even the rows that it lists may be wrong"
            ));
        }
        let answer = |(Sparql { name, .. }, query): (&Sparql, Query)| {
            let work = || on_large_stack(|| triples.answer(name, query, options.explained_row));
            self.router.runner.timed("query", work).map_err(|error| error.in_file(name))
        };
        queries.iter().zip(prepared).map(answer).collect()
    }
}

impl Triples {
    fn answer(
        &self,
        name: &str,
        mut query: Query,
        explained_row: Option<usize>,
    ) -> Result<Solutions> {
        let (form, variables, mut rows) = self.evaluate(&query, collect)?;
        if form == Form::Graph {
            rows = self.with_steady_blank_nodes(rows);
        }
        if !is_ordered(pattern_mut(&mut query)) {
            rows.sort_by_cached_key(spelled);
        }
        let explain = |number: usize| {
            let missing = || {
                Error::invalid(format!(
                    "there is no row {number} among {}",
                    plural(rows.len(), "row")
                ))
            };
            let row = rows.get(number.wrapping_sub(1)).ok_or_else(missing)?;
            let triples = match form {
                Form::Graph => {
                    return Err(Error::invalid(
                        "only a row of a SELECT or an ASK can be explained",
                    ));
                }
                _ => self.witnesses(query, &variables, row)?,
            };
            self.reasons(&triples)
        };
        Ok(Solutions {
            explanation: explained_row.map(explain).transpose()?,
            query: name.to_owned(),
            variables: variables.into_iter().map(Variable::into_string).collect(),
            completeness: self.completeness.clone(),
            form,
            terms: rows,
        })
    }

    /// Numbers the blank nodes that a template has made, which are random, and drops repeated triples.
    fn with_steady_blank_nodes(&self, mut rows: Vec<Row>) -> Vec<Row> {
        let mut made = IndexSet::new();
        for term in rows.iter_mut().flatten().flatten() {
            if term.is_blank_node() && self.ontology().terms.find_rdf_term(term.as_ref()).is_none()
            {
                *term =
                    BlankNode::new_unchecked(format!("made{}", made.insert_full(term.clone()).0))
                        .into();
            }
        }
        rows.into_iter().collect::<IndexSet<Row>>().into_iter().collect()
    }
}

fn collect(results: QueryResults<'_>, meter: &Meter) -> Result<(Form, Vec<Variable>, Vec<Row>)> {
    // Sorting takes a second copy of each text.
    let kept = |row: Row| {
        meter
            .take(row.iter().map(|it| 2 * (size_of_val(it) + it.as_ref().map_or(0, length))).sum());
        row
    };
    Ok(match results {
        QueryResults::Boolean(holds) => {
            (Form::Truth, Vec::new(), Vec::from_iter(holds.then(Row::new)))
        }
        QueryResults::Solutions(solutions) => {
            let variables = solutions.variables().to_vec();
            let rows = solutions.map(|row| Ok(kept(row.map_err(failure)?.values().to_vec())));
            (Form::Rows, variables, rows.collect::<Result<_>>()?)
        }
        QueryResults::Graph(triples) => {
            let rows = triples.map(|triple| {
                let oxrdf::Triple { subject, predicate, object } = triple.map_err(failure)?;
                Ok(kept(vec![Some(subject.into()), Some(predicate.into()), Some(object)]))
            });
            let variables = ["subject", "predicate", "object"].map(Variable::new_unchecked);
            (Form::Graph, variables.into(), rows.collect::<Result<_>>()?)
        }
    })
}

fn is_ordered(pattern: &GraphPattern) -> bool {
    use GraphPattern::{Distinct, OrderBy, Project, Reduced, Slice};
    match pattern {
        Slice { inner, .. } | Distinct { inner } | Reduced { inner } | Project { inner, .. } => {
            is_ordered(inner)
        }
        other => matches!(other, OrderBy { .. }),
    }
}
