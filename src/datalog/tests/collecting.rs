//! Collecting and retiring within a recursion, against a naive evaluator that follows the manual.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::datalog::{
    Compiled, Database, Fact, Limits, Loading, Program, Promise, RelationId, Source,
};

const VALUES: u32 = 6;
const DECLARATIONS: &str =
    ".type S = {number} .decl e, p(x: number, y: number) .decl s(x: number, members: S)";
const E: RelationId = RelationId(0);
const P: RelationId = RelationId(1);
const S: RelationId = RelationId(2);

type Pair = (u32, u32);
type Set = BTreeSet<u32>;

#[derive(Debug, Clone, Default, PartialEq)]
struct Facts {
    e: BTreeSet<Pair>,
    p: BTreeSet<Pair>,
    s: BTreeSet<(u32, Set)>,
}

/// A rule's text, and what it means.
enum Meaning {
    Pairs(fn(&Facts) -> Vec<Pair>),
    Collects(fn(&Facts) -> Vec<(u32, Set)>),
    RetiresPair(fn(Pair, Pair) -> bool),
    RetiresSubset,
}

fn successors(pairs: &BTreeSet<Pair>, x: u32) -> impl Iterator<Item = u32> {
    pairs.iter().filter(move |pair| pair.0 == x).map(|pair| pair.1)
}

const RULES: [(&str, Meaning); 11] = [
    (
        "p(x, z) :- p(x, y), e(y, z).",
        Meaning::Pairs(|f| {
            f.p.iter().flat_map(|&(x, y)| successors(&f.e, y).map(move |z| (x, z))).collect()
        }),
    ),
    (
        "p(y, x) :- s(x, m), y in m.",
        Meaning::Pairs(|f| f.s.iter().flat_map(|(x, m)| m.iter().map(move |&y| (y, *x))).collect()),
    ),
    (
        "p(x, size(m) % 6) :- s(x, m).",
        Meaning::Pairs(|f| f.s.iter().map(|(x, m)| (*x, m.len() as u32 % 6)).collect()),
    ),
    (
        "p(x, y) :- s(x, m), s(y, n), m subset n.",
        Meaning::Pairs(|f| {
            f.s.iter()
                .flat_map(|(x, m)| {
                    f.s.iter().filter(|(_, n)| m.is_subset(n)).map(|(y, _)| (*x, *y))
                })
                .collect()
        }),
    ),
    (
        "s(x, m) :- e(x, _), m = collect y : p(x, y).",
        Meaning::Collects(|f| {
            f.e.iter().map(|&(x, _)| (x, successors(&f.p, x).collect())).collect()
        }),
    ),
    (
        "s(x, union(m, {y})) :- p(x, y), m = collect z : { p(y, z), !e(z, _) }.",
        Meaning::Collects(|f| {
            let is_end = |&z: &u32| successors(&f.e, z).next().is_none();
            f.p.iter()
                .map(|&(x, y)| (x, successors(&f.p, y).filter(is_end).chain([y]).collect()))
                .collect()
        }),
    ),
    (
        "s(0, m) :- m = collect y : { s(_, n), y in n, y > 2; p(y, y) }.",
        Meaning::Collects(|f| {
            let large = f.s.iter().flat_map(|(_, n)| n).copied().filter(|&y| y > 2);
            vec![(0, large.chain(f.p.iter().filter(|it| it.0 == it.1).map(|it| it.0)).collect())]
        }),
    ),
    ("s(x, m) <= s(x, n) :- m subset n.", Meaning::RetiresSubset),
    ("p(x, y) <= p(x, z) :- y + 3 < z.", Meaning::RetiresPair(|a, b| a.0 == b.0 && a.1 + 3 < b.1)),
    (
        "p(x, y) <= p(u, v) :- x + 2 < u, y <= v.",
        Meaning::RetiresPair(|a, b| a.0 + 2 < b.0 && a.1 <= b.1),
    ),
    (
        "s(x, m) :- e(_, x), m = collect y : { e(y, _), !p(x, y) }.",
        Meaning::Collects(|f| {
            let lacking =
                |x| f.e.iter().map(|it| it.0).filter(|&y| !f.p.contains(&(x, y))).collect();
            f.e.iter().map(|&(_, x)| (x, lacking(x))).collect()
        }),
    ),
];

/// Applies every rule to all the facts in each round. A retired fact never comes back.
fn evaluate(rules: &[usize], stated: &Facts) -> Facts {
    let meanings = || rules.iter().map(|&index| &RULES[index].1);
    let mut alive = stated.clone();
    let mut ever = stated.clone();
    loop {
        let before = alive.clone();
        for meaning in meanings() {
            match meaning {
                Meaning::RetiresPair(retires) => {
                    alive.p.retain(|&a| !before.p.iter().any(|&b| a != b && retires(a, b)))
                }
                Meaning::RetiresSubset => alive.s.retain(|a| {
                    !before.s.iter().any(|b| a != b && a.0 == b.0 && a.1.is_subset(&b.1))
                }),
                _ => {}
            }
        }
        let mut new = Facts::default();
        for meaning in meanings() {
            if let Meaning::Pairs(derive) = meaning {
                new.p.extend(derive(&alive).into_iter().filter(|&it| ever.p.insert(it)));
            }
        }
        for meaning in meanings().filter(|_| new.p.is_empty()) {
            if let Meaning::Collects(derive) = meaning {
                new.s.extend(derive(&alive).into_iter().filter(|it| ever.s.insert(it.clone())));
            }
        }
        if new == Facts::default() {
            return alive;
        }
        alive.p.extend(new.p);
        alive.s.extend(new.s);
    }
}

/// Some of the rules, among which `p` and `s` depend on each other.
fn choose_rules(rng: &mut Rng) -> Vec<usize> {
    let mut rules: Vec<usize> = (0..RULES.len()).filter(|_| rng.usize(..3) == 0).collect();
    rules.extend([rng.usize(1..4), rng.usize(4..7)]);
    // A `collect` cannot negate a relation whose facts are retired.
    if rules.contains(&10) {
        rules.retain(|rule| !matches!(RULES[*rule].1, Meaning::RetiresPair(_)));
    }
    rules
}

fn contents(db: &Database) -> Facts {
    let pairs = |relation| db.facts(relation).map(|fact| (fact[0], fact[1])).collect();
    let sets = db
        .facts(S)
        .map(|fact| (fact[0], db.values.composites.members(fact[1]).into_iter().collect()));
    Facts { e: pairs(E), p: pairs(P), s: sets.collect() }
}

#[test]
fn collecting_and_retiring_give_what_a_naive_evaluator_gives_and_can_be_proved() {
    let mut sets = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let rules = choose_rules(rng);
        let text =
            rules.iter().fold(DECLARATIONS.to_owned(), |text, &rule| text + "\n" + RULES[rule].0);
        let source = Source { name: "random.dl".to_owned(), text: text.clone(), path: None };
        let compiled =
            Program::load(vec![source], Loading::default()).and_then(Compiled::new).unwrap();
        let mut db =
            Database::new(Arc::new(compiled), Vec::new(), Limits::default(), Arc::default());
        let mut stated = Facts::default();
        for _ in 0..2 {
            for (relation, pairs) in [(E, &mut stated.e), (P, &mut stated.p)] {
                for _ in 0..rng.usize(1..4) {
                    let pair = (rng.u32(..VALUES), rng.u32(..VALUES));
                    db.insert(relation, &[pair.0, pair.1]);
                    pairs.insert(pair);
                }
            }
            db.run_with(Promise::None).unwrap();
            assert_eq!(contents(&db), evaluate(&rules, &stated), "seed {seed}:\n{text}");
        }
        let mut db = db.restarted();
        db.record_rounds();
        db.run_with(Promise::None).unwrap();
        for relation in [P, S] {
            for fields in db.facts(relation) {
                let fact = Fact { relation, fields: fields[..].into() };
                assert!(db.prover().prove(&fact).is_some(), "seed {seed}, {fact:?}:\n{text}");
            }
        }
        sets += db.len(S);
    }
    assert!(sets > 2000, "the programs collect only {sets} sets");
}
