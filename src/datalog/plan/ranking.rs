//! Recognises the subsumptive rules that keep the least or the greatest value for each key.

use crate::datalog::lang::{Comparison, Expr, Literal, Program, RelationId, Rule, Sort};

/// A rule such as `best(k, a) <= best(k, b) :- a < b`. It needs no join of the relation with itself.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Ranking {
    /// The columns in which the two facts agree.
    pub key: Vec<usize>,
    pub column: usize,
    /// How the value of the retired fact compares with that of the other.
    pub comparison: Comparison,
    pub sort: Sort,
}

impl Ranking {
    /// `None` unless all the subsumptive rules of the relation come to one ranking.
    pub(super) fn of(program: &Program, relation: RelationId) -> Option<Self> {
        let mut all =
            program.retirements.iter().filter(|it| it.head.relation == relation).map(Self::of_rule);
        let first = all.next()??;
        all.all(|other| other.as_ref() == Some(&first)).then_some(first)
    }

    /// The last premise of such a rule only says that the two facts differ.
    fn of_rule(rule: &Rule) -> Option<Self> {
        let [Literal::Atom(loser), Literal::Atom(winner), Literal::Compare(test), _] =
            &rule.body[..]
        else {
            return None;
        };
        let pairs: Vec<_> = loser.arguments.iter().zip(&winner.arguments).collect();
        let (column, comparison) =
            pairs.iter().enumerate().find_map(|(column, &(&lost, &won))| {
                let mut sides = [Expr::Leaf(lost), Expr::Leaf(won)];
                if test.sides == sides {
                    return Some((column, test.comparison));
                }
                sides.reverse();
                (test.sides == sides).then(|| (column, test.comparison.mirrored()))
            })?;
        let key: Vec<usize> = (0..pairs.len()).filter(|&it| pairs[it].0 == pairs[it].1).collect();
        // Each field must be a variable of its own, but for those that the key shares.
        let mut vars: Vec<_> = loser.vars().chain(winner.vars()).collect();
        vars.sort_unstable();
        vars.dedup();
        let is_free = vars.len() + key.len() == 2 * pairs.len()
            && loser.vars().count() + winner.vars().count() == 2 * pairs.len();
        // With further columns, two facts that tie would retire each other.
        let may_tie = comparison.accepts(std::cmp::Ordering::Equal) && key.len() + 1 < pairs.len();
        let is_ranking = is_free && comparison.needs_order() && !key.contains(&column) && !may_tie;
        is_ranking.then_some(Self { key, column, comparison, sort: test.sort })
    }
}
