//! Lets spareval read the triples where they are, and holds it to the limits.
//!
//! spareval cannot be stopped within a join, a sort or a grouping. But all of those copy nodes. So a
//! node counts its copies, and unwinds the evaluation when they are too many.

use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use oxrdf::Term;
use spareval::{InternalQuad, QueryEvaluator, QueryResults, QueryableDataset};
use spargebra::Query;

use super::graph::Triples;
use super::joins::with_groups_evaluated_once;
use crate::base::{Budget, Error, ErrorKind, Result};
use crate::syntax::Name;

/// So many copies of a node are a step of the budget.
const COPIES_PER_STEP: usize = 256;
/// What a node takes in a row, with its share of the row and of a table around that.
const BYTES_PER_NODE: usize = 64;

pub(super) struct Meter {
    budget: RefCell<Budget>,
    copies: Cell<usize>,
    bytes: Cell<usize>,
    max_bytes: usize,
}

impl Meter {
    /// Counts memory that stays taken.
    pub fn take(&self, bytes: usize) {
        self.bytes.set(self.bytes.get().saturating_add(bytes));
        self.copies.set(self.copies.get() + 1);
        if self.bytes.get() > self.max_bytes {
            let message =
                format!("the query needs more than {} MiB of memory", self.max_bytes >> 20);
            resume_unwind(Box::new(Error::new(message).of_kind(ErrorKind::OutOfMemory)));
        } else if self.copies.get().is_multiple_of(COPIES_PER_STEP)
            && let Err(refusal) = self.budget.borrow_mut().spend(1)
        {
            resume_unwind(Box::new(refusal));
        }
    }

    fn node(&self, value: Value) -> Node<'_> {
        self.take(value.bytes());
        Node { value, meter: self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Known(Name),
    /// One that the query has made, and that no triple has.
    Made(Rc<Term>),
}

/// The length of a term's text.
pub(super) fn length(term: &Term) -> usize {
    match term {
        Term::NamedNode(node) => node.as_str().len(),
        Term::BlankNode(node) => node.as_str().len(),
        Term::Literal(literal) => literal.value().len(),
    }
}

impl Value {
    /// A made term is paid for by its first copy, and given back by its last.
    fn bytes(&self) -> usize {
        match self {
            Self::Made(term) if Rc::strong_count(term) == 1 => BYTES_PER_NODE + 2 * length(term),
            _ => BYTES_PER_NODE,
        }
    }
}

struct Node<'a> {
    value: Value,
    meter: &'a Meter,
}

impl Clone for Node<'_> {
    fn clone(&self) -> Self {
        self.meter.node(self.value.clone())
    }
}

impl Drop for Node<'_> {
    fn drop(&mut self) {
        self.meter.bytes.set(self.meter.bytes.get().saturating_sub(self.value.bytes()));
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.value.hash(hasher);
    }
}

#[derive(Clone, Copy)]
struct Dataset<'a> {
    triples: &'a Triples,
    meter: &'a Meter,
}

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Node<'a>;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Node<'a>>,
        predicate: Option<&Node<'a>>,
        object: Option<&Node<'a>>,
        graph: Option<Option<&Node<'a>>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Node<'a>>, Infallible>> + use<'a> {
        let Self { triples, meter } = *self;
        let mut can_match = matches!(graph, Some(None));
        let pattern = [subject, predicate, object].map(|node| match node?.value {
            Value::Known(name) => Some(name),
            Value::Made(_) => {
                can_match = false;
                None
            }
        });
        can_match.then(|| triples.table.matches(pattern)).into_iter().flatten().map(move |triple| {
            let [subject, predicate, object] = triple.map(|name| meter.node(Value::Known(name)));
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Node<'a>, Infallible> {
        let known = self.triples.ontology().terms.find_rdf_term(term.as_ref());
        Ok(self.meter.node(known.map_or_else(|| Value::Made(Rc::new(term)), Value::Known)))
    }

    fn externalize_term(&self, node: Node<'a>) -> Result<Term, Infallible> {
        Ok(match &node.value {
            Value::Known(name) => self.triples.ontology().terms.rdf_term(*name),
            Value::Made(term) => Term::clone(term),
        })
    }
}

impl Triples {
    /// Evaluates a query, and lets `read` take its results.
    pub(super) fn evaluate<T>(
        &self,
        query: &Query,
        read: impl FnOnce(QueryResults<'_>, &Meter) -> Result<T>,
    ) -> Result<T> {
        let limits = &self.router.runner.limits;
        limits.cancellation.start_clock();
        let budget =
            RefCell::new(Budget::new(self.router.budget, "the query", &limits.cancellation));
        let meter =
            Meter { budget, copies: Cell::new(0), bytes: Cell::new(0), max_bytes: limits.memory };
        let query = with_groups_evaluated_once(query);
        let evaluator = QueryEvaluator::new();
        let work = || {
            let results =
                evaluator.prepare(&query).execute(Dataset { triples: self, meter: &meter });
            read(results.map_err(failure)?, &meter)
        };
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| {
            Err(*cause.downcast::<Error>().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    }
}

pub(super) fn failure(cause: spareval::QueryEvaluationError) -> Error {
    Error::unsupported(cause.to_string())
}
