//! The stated and the entailed triples, as an answer.

use std::fmt;
use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result, abridged};
use crate::route::Router;
use crate::service::completeness::Completeness;
use crate::service::reasoner::Reasoner;
use crate::syntax::{Ontology, StatedTriple, Triple};
use crate::task::{Reading, TripleTable, entail};

/// The error about an inconsistency lists so many of its axioms.
const LISTED_AXIOMS: usize = 12;

/// Which triples a query sees.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Regime {
    /// The stated ones, and those that OWL 2 entails
    #[default]
    Owl,
    /// Only the stated ones
    None,
}

/// How queries are answered. Start from the default.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Querying {
    /// Which triples they see.
    pub entailment: Regime,
    /// Whether the triples that the imports state are left out. Their axioms are still reasoned with.
    pub ignores_imports: bool,
    /// The number of a row to explain, counted from 1.
    pub explained_row: Option<usize>,
}

/// The triples that an ontology states, and those that it entails between its own names, blank nodes
/// and literals.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let text = "@prefix : <http://e.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
///     :mother rdfs:subPropertyOf :parent . :ann :mother :eve .";
/// let mut reasoner = Reasoner::new(Loader::new().keep_triples().parse("a.ttl", text)?);
/// let entailed: Vec<[String; 3]> = reasoner.triples()?.without_stated().iter().collect();
/// assert_eq!(entailed, [["<http://e.org/ann>", "<http://e.org/parent>", "<http://e.org/eve>"]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Triples {
    /// What could not be used.
    pub completeness: Completeness,
    pub(super) table: Arc<TripleTable>,
    /// The stated triples of the documents that are no RDF.
    pub(super) mapped: Arc<[StatedTriple]>,
    pub(super) reading: Arc<Reading>,
    /// Finds the proofs.
    pub(super) router: Arc<Router>,
    excludes_stated: bool,
}

impl Reasoner {
    /// Derives every triple. It is an error of the kind [`ErrorKind::Inconsistent`] if there is no model.
    ///
    /// Without [`Loader::keep_triples`](crate::Loader::keep_triples), the stated triples are only
    /// those of the logical axioms and the labels.
    pub fn triples(&mut self) -> Result<Triples> {
        self.read_triples(&Querying::default(), |_| Ok(Reading::all()))
    }

    /// Derives those that `read` asks for.
    pub(super) fn read_triples(
        &mut self,
        options: &Querying,
        read: impl FnOnce(&mut Ontology) -> Result<Reading>,
    ) -> Result<Triples> {
        let answered = self.ask_unprepared(|router, ontology| {
            let reading = read(ontology)?;
            let needs_mapping = ontology.triples.is_none() || ontology.written.is_some();
            let mapped = if needs_mapping {
                ontology.mapped_triples(ontology.document())?
            } else {
                Vec::new()
            };
            let kept = ontology.triples.clone().unwrap_or_default();
            let source_count =
                if options.ignores_imports { ontology.input_count.max(1) } else { u32::MAX };
            let stated = kept.iter().chain(&mapped).filter(|it| it.origin.source < source_count);
            let table = entail(router, ontology, stated, &reading)?;
            Ok(table.map(|table| (table, mapped, reading)))
        })?;
        let (Some(table), mapped, reading) = answered.value else { return Err(self.clash()?) };
        Ok(Triples {
            completeness: answered.completeness,
            table: Arc::new(table),
            mapped: mapped.into(),
            reading: Arc::new(reading),
            router: Arc::new(self.router.uncached()),
            excludes_stated: false,
        })
    }

    /// The error that says why the ontology is inconsistent.
    fn clash(&mut self) -> Result<Error> {
        let explanation = self.explain_unsatisfiable(1)?;
        let axioms = explanation.explanations.first().map_or(&[][..], |it| &it.axioms);
        let mut error = Error::new("the ontology is inconsistent, so every triple would follow")
            .of_kind(ErrorKind::Inconsistent);
        for source in axioms.iter().take(LISTED_AXIOMS) {
            error = error.with_hint(format!(
                "the clash has {} ({})",
                abridged(&source.axiom.to_string()),
                source.location
            ));
        }
        let further = axioms.len().saturating_sub(LISTED_AXIOMS);
        Ok(error.with_hint((further > 0).then(|| format!("it has {further} more axioms"))))
    }
}

impl Triples {
    /// Leaves out those that a file states.
    #[must_use]
    pub fn without_stated(self) -> Self {
        Self { excludes_stated: true, ..self }
    }

    /// Each triple, with its nodes spelled as in N-Triples. Those of one subject come together.
    pub fn iter(&self) -> impl Iterator<Item = [String; 3]> {
        self.nodes().map(|triple| self.spelled(triple))
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.completeness.ontology
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Triple> {
        self.ontology().terms.names().flat_map(|subject| {
            let pattern = [Some(subject), None, None];
            let stated = self.table.stated(pattern).filter(|_| !self.excludes_stated);
            let mut triples: Vec<Triple> =
                stated.chain(self.table.only_entailed(pattern)).collect();
            triples.sort_unstable();
            triples
        })
    }

    pub(super) fn spelled(&self, triple: Triple) -> [String; 3] {
        triple.map(|node| self.ontology().terms.rdf_term(node).to_string())
    }
}

impl fmt::Debug for Triples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triples").field("completeness", &self.completeness).finish_non_exhaustive()
    }
}
