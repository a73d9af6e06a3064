//! Finds the facts that a ranking retires.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::datalog::database::Database;
use crate::datalog::lang::RelationId;
use crate::datalog::plan::Ranking;
use crate::datalog::store::{Fields, Growing, Matches, Rows, identity};

/// For each key of a ranked relation, the facts that have the best value so far.
pub(super) struct Leaders<'a> {
    db: &'a Database,
    ranking: &'a Ranking,
    best: FxHashMap<Fields, SmallVec<[Fields; 1]>>,
}

impl<'a> Leaders<'a> {
    /// `None` for a relation without a ranking.
    pub fn of(db: &'a Database, relation: RelationId) -> Option<Self> {
        let ranking = db.compiled.rankings.get(&relation)?;
        let mut leaders = Self { db, ranking, best: FxHashMap::default() };
        leaders.compete(db.facts(relation));
        Some(leaders)
    }

    /// Takes in the newest facts, and returns those that are beaten now.
    pub fn beaten(&mut self, growing: &Growing) -> Option<Rows> {
        let (order, view) = growing.views().next()?;
        let losers = self.compete(Matches::new([view.recent()].into_iter().collect(), order));
        (!losers.is_empty())
            .then(|| Rows::gather(losers.iter().map(|it| &it[..]), &identity(order.len())))
    }

    fn compete(&mut self, facts: Matches<'_>) -> Vec<Fields> {
        let &Ranking { ref key, column, comparison, sort } = self.ranking;
        let mut losers = Vec::new();
        for fact in facts {
            let best = self.best.entry(key.iter().map(|&it| fact[it]).collect()).or_default();
            match best.first().map(|leader| leader[column]).filter(|&it| it != fact[column]) {
                Some(value) if self.db.holds(comparison, sort, fact[column], value) => {
                    losers.push(fact)
                }
                Some(_) => losers.extend(std::mem::replace(best, [fact].into())),
                None => best.push(fact),
            }
        }
        losers
    }
}
