//! Decides what becomes of a round's new facts, for the relations that do not keep them all.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::database::Database;
use crate::datalog::lang::{RelationId, Value};
use crate::datalog::store::{Fields, Growing, Matches, Rows};

pub(super) enum Admission {
    /// For each `choice-domain`: its columns, and the values that they have in some fact.
    Choice(Vec<(Vec<usize>, FxHashSet<Fields>)>),
    Equivalence(Classes),
}

/// The classes of an equivalence so far.
#[derive(Default)]
pub(crate) struct Classes {
    representative: FxHashMap<Value, Value>,
    /// By their representative.
    members: FxHashMap<Value, Vec<Value>>,
}

impl Admission {
    /// `None` for an ordinary relation.
    pub fn of(db: &Database, id: RelationId) -> Option<Self> {
        let relation = db.program().relations.get(id.0)?;
        if relation.is_equivalence {
            let mut classes = Classes::default();
            for fact in db.stored(id, &[None, None]) {
                classes.representative.insert(fact[0], fact[1]);
                classes.members.entry(fact[1]).or_default().push(fact[0]);
            }
            return Some(Self::Equivalence(classes));
        }
        let taken = |key: &Vec<usize>| {
            (key.clone(), db.facts(id).map(|fact| project(&fact, key)).collect())
        };
        (!relation.keys.is_empty()).then(|| Self::Choice(relation.keys.iter().map(taken).collect()))
    }

    pub fn into_classes(self) -> Option<Classes> {
        if let Self::Equivalence(classes) = self { Some(classes) } else { None }
    }

    /// The facts to store in place of `new`. Both have them once for each order of `growing`.
    pub fn admit(&mut self, new: &[Rows], growing: &Growing) -> Vec<Rows> {
        let Some(rows) = new.first() else { return Vec::new() };
        let mut facts: Vec<Fields> =
            Matches::new([rows.run()].into_iter().collect(), growing.first_order()).collect();
        // The choice must not depend on the index that the planner has picked.
        facts.sort_unstable();
        match self {
            Self::Choice(domains) => facts.retain(|fact| {
                let is_free =
                    domains.iter().all(|(key, taken)| !taken.contains(&project(fact, key)));
                if is_free {
                    for (key, taken) in domains.iter_mut() {
                        taken.insert(project(fact, key));
                    }
                }
                is_free
            }),
            Self::Equivalence(classes) => facts = classes.unite_all(&facts),
        }
        if facts.is_empty() {
            return Vec::new();
        }
        growing
            .orders()
            .map(|order| Rows::gather(facts.iter().map(|fact| &fact[..]), order))
            .collect()
    }
}

fn project(fact: &[Value], columns: &[usize]) -> Fields {
    columns.iter().map(|&column| fact[column]).collect()
}

impl Classes {
    /// Unites the classes of each pair. Returns the values that have a new representative, with that.
    ///
    /// The smaller class joins the larger, so a value gets a logarithmic number of representatives.
    fn unite_all(&mut self, pairs: &[Fields]) -> Vec<Fields> {
        let mut moved = FxHashSet::default();
        for pair in pairs {
            let mut classes = [pair[0], pair[1]].map(|value| {
                *self.representative.entry(value).or_insert_with(|| {
                    self.members.insert(value, vec![value]);
                    moved.insert(value);
                    value
                })
            });
            classes.sort_by_key(|class| self.members[class].len());
            let [smaller, larger] = classes;
            if smaller != larger {
                let members = self.members.remove(&smaller).unwrap_or_default();
                self.representative.extend(members.iter().map(|&member| (member, larger)));
                moved.extend(&members);
                self.members.entry(larger).or_default().extend(members);
            }
        }
        moved.into_iter().map(|value| [value, self.representative[&value]][..].into()).collect()
    }

    pub fn is_current(&self, fact: &[Value]) -> bool {
        self.representative.get(&fact[0]) == Some(&fact[1])
    }

    pub fn pairs(&self) -> usize {
        self.members.values().map(|class| class.len() * class.len()).sum()
    }
}
