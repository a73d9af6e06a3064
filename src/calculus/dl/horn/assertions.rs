//! The edges between individuals: those that the rules derive, and those of one model.
//!
//! Every entailed edge lies in each model. So the edges that only the model has are the only
//! candidates for more.

use rustc_hash::FxHashMap;

use super::calculus::HornCalculus;
use super::settle::work_per_step;
use crate::calculus::dl::search::{Assertions, Search};
use crate::datalog::Value;
use crate::rulebook::Field;
use crate::syntax::{ConceptId, RoleId};

impl HornCalculus<'_> {
    /// Each edge comes by its own role, and backwards by the inverse of that.
    pub fn derived_edges(&self) -> Vec<(ConceptId, RoleId, ConceptId)> {
        let db = &self.saturation.db;
        let individuals = self.ontology.individuals.iter();
        let by_point: FxHashMap<Value, ConceptId> =
            individuals.filter_map(|&it| Some((self.saturation.context(db, it)?, it))).collect();
        let edges = db.facts(self.saturation.relations.related).filter_map(|fact| {
            Some((*by_point.get(&fact[0])?, RoleId::from_value(fact[1]), *by_point.get(&fact[2])?))
        });
        edges.collect()
    }

    /// Those of a model, if the rules leave an individual open and the search finds one. The
    /// ontology must not be known to be inconsistent.
    pub fn assertions_of_a_model(&mut self) -> Option<Assertions> {
        let db = &self.saturation.db;
        if db.len(self.saturation.relations.undecided) == 0 || !self.has_searched {
            return None;
        }
        let clauses = self.saturation.clauses(&self.ontology.terms);
        let work = self.budget.saturating_mul(work_per_step(self.ontology));
        let mut search = Search::new(&clauses, work, self.runner.limits.cancellation.clone());
        let whole = self.runner.timed("search", || search.check_consistency());
        if whole.is_given_up {
            self.findings.open.extend(self.ontology.individuals.iter());
            return None;
        }
        Some(search.assertions())
    }
}
