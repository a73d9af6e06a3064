//! The planner, the evaluator and the prover against a naive evaluator, on random programs.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::Arc;

use fastrand::Rng;

use crate::datalog::{
    Compiled, Database, Fact, Limits, Loading, Program, Promise, Proof, RelationId, Source,
};

const VALUES: i32 = 4;
const VARIABLES: usize = 5;

#[derive(Clone, Copy)]
enum Argument {
    Var(usize),
    Number(i32),
    Any,
}

#[derive(Clone)]
struct Atom(usize, Vec<Argument>);

enum Literal {
    Atom(Atom),
    Not(Atom),
    Less(usize, usize),
    Equal(usize, usize),
    /// `x = (y + z) % VALUES`
    Sum(usize, usize, usize),
    /// `x = count : atom`
    Count(usize, Atom),
}

type Facts = Vec<BTreeSet<Vec<i32>>>;

/// Relation `i` lies in stratum `i / 2`, and a rule negates or counts only lower strata.
struct Random {
    arities: Vec<usize>,
    rules: Vec<(Atom, Vec<Literal>)>,
}

impl Random {
    fn new(rng: &mut Rng) -> Self {
        let arities: Vec<usize> =
            (0..8).map(|_| [0, 1, 1, 2, 2, 2, 2, 3, 3, 5, 9][rng.usize(..11)]).collect();
        let mut program = Self { arities, rules: Vec::new() };
        program.rules = (0..rng.usize(2..9)).map(|_| program.rule(rng)).collect();
        program
    }

    fn atom(&self, rng: &mut Rng, relation: usize, variables: &[usize], allows_any: bool) -> Atom {
        let argument = |_| match rng.usize(..12) {
            1 | 2 if allows_any => Argument::Any,
            1.. if !variables.is_empty() => Argument::Var(variables[rng.usize(..variables.len())]),
            _ => Argument::Number(rng.i32(0..VALUES)),
        };
        Atom(relation, (0..self.arities[relation]).map(argument).collect())
    }

    fn rule(&self, rng: &mut Rng) -> (Atom, Vec<Literal>) {
        let head = rng.usize(2..8);
        let all = (0..VARIABLES).collect::<Vec<_>>();
        let mut body = Vec::new();
        let mut bound = Vec::new();
        for _ in 0..rng.usize(1..5) {
            let relation = rng.usize(..=head | 1);
            let atom = self.atom(rng, relation, &all, true);
            bound.extend(
                atom.1
                    .iter()
                    .filter_map(|it| if let Argument::Var(var) = it { Some(*var) } else { None }),
            );
            body.push(Literal::Atom(atom));
        }
        for _ in 0..rng.usize(..3) * usize::from(!bound.is_empty()) {
            let [x, y] = [0; 2].map(|_| bound[rng.usize(..bound.len())]);
            let any = rng.usize(..VARIABLES);
            let lower = rng.usize(..head & !1);
            let (literal, binds) = match rng.usize(..6) {
                0 | 1 => (Literal::Not(self.atom(rng, lower, &bound, true)), x),
                2 => (Literal::Less(x, y), x),
                3 => (Literal::Equal(any, y), any),
                4 => (Literal::Sum(any, x, y), any),
                _ => (Literal::Count(any, self.atom(rng, lower, &bound, true)), any),
            };
            body.push(literal);
            bound.push(binds);
        }
        rng.shuffle(&mut body);
        (self.atom(rng, head, &bound, false), body)
    }

    fn facts(&self, rng: &mut Rng) -> Facts {
        let relation = |(i, &arity): (usize, &usize)| {
            let count = rng.usize(..if i < 2 { 14 } else { 3 });
            (0..count).map(|_| (0..arity).map(|_| rng.i32(0..VALUES)).collect()).collect()
        };
        self.arities.iter().enumerate().map(relation).collect()
    }

    fn text(&self) -> String {
        let atom = |Atom(relation, arguments): &Atom| {
            let argument = |it: &Argument| match it {
                Argument::Var(var) => format!("x{var}"),
                Argument::Number(number) => number.to_string(),
                Argument::Any => "_".to_owned(),
            };
            format!(
                "r{relation}({})",
                arguments.iter().map(argument).collect::<Vec<_>>().join(", ")
            )
        };
        let literal = |it: &Literal| match it {
            Literal::Atom(it) => atom(it),
            Literal::Not(it) => format!("!{}", atom(it)),
            Literal::Less(x, y) => format!("x{x} < x{y}"),
            Literal::Equal(x, y) => format!("x{x} = x{y}"),
            Literal::Sum(x, y, z) => format!("x{x} = (x{y} + x{z}) % {VALUES}"),
            Literal::Count(x, it) => format!("x{x} = (count : {}) % {VALUES}", atom(it)),
        };
        let mut text = String::new();
        for (relation, &arity) in self.arities.iter().enumerate() {
            let columns: Vec<String> = (0..arity).map(|i| format!("c{i}: number")).collect();
            writeln!(text, ".decl r{relation}({})", columns.join(", ")).unwrap();
        }
        for (head, body) in &self.rules {
            writeln!(
                text,
                "{} :- {}.",
                atom(head),
                body.iter().map(literal).collect::<Vec<_>>().join(", ")
            )
            .unwrap();
        }
        text
    }

    /// The head of a rule under each assignment of values to variables that satisfies its body.
    fn consequences(
        &self,
        rule: usize,
        positive: &Facts,
        negative: &Facts,
    ) -> Vec<(usize, Vec<i32>)> {
        let (head, body) = &self.rules[rule];
        let consequence = |code: i32| {
            let value = |var: usize| code / VALUES.pow(var as u32) % VALUES;
            let field = |argument: &Argument| match *argument {
                Argument::Var(var) => Some(value(var)),
                Argument::Number(number) => Some(number),
                Argument::Any => None,
            };
            let matches = |Atom(relation, arguments): &Atom, facts: &Facts| {
                let fits = |fact: &&Vec<i32>| {
                    fact.iter()
                        .zip(arguments)
                        .all(|(&it, argument)| field(argument).is_none_or(|field| field == it))
                };
                facts[*relation].iter().filter(fits).count() as i32
            };
            let holds = |literal: &Literal| match literal {
                Literal::Atom(atom) => matches(atom, positive) > 0,
                Literal::Not(atom) => matches(atom, negative) == 0,
                Literal::Less(x, y) => value(*x) < value(*y),
                Literal::Equal(x, y) => value(*x) == value(*y),
                Literal::Sum(x, y, z) => value(*x) == (value(*y) + value(*z)) % VALUES,
                Literal::Count(x, atom) => value(*x) == matches(atom, negative) % VALUES,
            };
            body.iter().all(holds).then(|| (head.0, head.1.iter().filter_map(field).collect()))
        };
        (0..VALUES.pow(VARIABLES as u32)).filter_map(consequence).collect()
    }

    fn evaluate(&self, mut facts: Facts) -> Facts {
        for stratum in 1..4 {
            let rules =
                || (0..self.rules.len()).filter(|&rule| self.rules[rule].0.0 / 2 == stratum);
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for (relation, fact) in rules()
                    .flat_map(|rule| self.consequences(rule, &facts, &facts))
                    .collect::<Vec<_>>()
                {
                    has_grown |= facts[relation].insert(fact);
                }
            }
        }
        facts
    }

    fn database(&self) -> Database {
        let source = Source { name: "random.dl".to_owned(), text: self.text(), path: None };
        let compiled = Program::load(vec![source], Loading::default())
            .and_then(Compiled::new)
            .unwrap_or_else(|error| panic!("{}", error.render(false)));
        Database::new(Arc::new(compiled), Vec::new(), Limits::default(), Arc::default())
    }

    fn contents(&self, db: &Database) -> Facts {
        let relation = |(i, &arity): (usize, &usize)| {
            let facts: BTreeSet<Vec<i32>> = db
                .starting_with(RelationId(i), &[])
                .map(|fact| fact[..arity].iter().map(|it| it.cast_signed()).collect())
                .collect();
            assert_eq!(facts.len(), db.len(RelationId(i)), "a fact is stored twice");
            facts
        };
        self.arities.iter().enumerate().map(relation).collect()
    }
}

fn insert(db: &mut Database, facts: &Facts) {
    for (relation, facts) in facts.iter().enumerate() {
        for fact in facts.iter() {
            db.insert(
                RelationId(relation),
                &fact.iter().map(|it| it.cast_unsigned()).collect::<Vec<_>>(),
            );
        }
    }
}

/// Facts come in three instalments, so that later runs extend and retract what earlier ones derived.
#[test]
fn every_run_gives_what_a_naive_evaluator_gives() {
    let mut derived = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let program = Random::new(rng);
        let mut db = program.database();
        let mut stated = vec![BTreeSet::new(); 8];
        for instalment in 0..3 {
            let facts = program.facts(rng);
            let before = (db.clone(), program.contents(&db));
            insert(&mut db, &facts);
            db.run_with(Promise::None).unwrap();
            for (stated, facts) in stated.iter_mut().zip(facts) {
                stated.extend(facts);
            }
            let expected = program.evaluate(stated.clone());
            assert_eq!(
                program.contents(&db),
                expected,
                "seed {seed}, instalment {instalment}:\n{}",
                program.text()
            );
            assert_eq!(program.contents(&before.0), before.1, "a copy has changed");
            derived += expected
                .iter()
                .zip(&stated)
                .map(|(all, stated)| all.len() - stated.len())
                .sum::<usize>();
        }
    }
    assert!(derived > 5_000, "the programs derive only {derived} facts");
}

/// Checks each step with the naive evaluator alone, and the height against a breadth-first search.
#[test]
fn every_proof_is_valid_and_shallowest() {
    let mut steps = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let program = Random::new(rng);
        let stated = program.facts(rng);
        let mut db = program.database();
        db.record_rounds();
        insert(&mut db, &stated);
        db.run_with(Promise::None).unwrap();
        let all = program.evaluate(stated.clone());
        assert_eq!(program.contents(&db), all, "recording rounds changes the facts");

        let mut reached = stated.clone();
        let mut layer = Vec::new();
        layer.extend(
            stated.iter().enumerate().flat_map(|(relation, facts)| {
                facts.iter().map(move |fact| (relation, fact.clone()))
            }),
        );
        for height in 0.. {
            for (relation, fields) in &layer {
                let fact = Fact {
                    relation: RelationId(*relation),
                    fields: fields.iter().map(|it| it.cast_unsigned()).collect(),
                };
                let proof = db.prover().prove(&fact).unwrap();
                assert_eq!(proof.steps[0].fact, fact);
                assert_eq!(
                    check(&program, &proof, 0, &stated, &all),
                    height,
                    "seed {seed}, {fact:?}:\n{}",
                    program.text()
                );
                steps += proof.steps.len() - 1;
            }
            layer = (0..program.rules.len())
                .flat_map(|rule| program.consequences(rule, &reached, &all))
                .collect();
            layer.retain(|(relation, fact)| reached[*relation].insert(fact.clone()));
            if layer.is_empty() {
                break;
            }
        }
    }
    assert!(steps > 1000, "only {steps} steps were checked");
}

/// The height of a step, once it and all below it are found to be valid.
fn check(program: &Random, proof: &Proof, index: usize, stated: &Facts, all: &Facts) -> usize {
    let plain = |fact: &Fact| {
        (fact.relation.0, fact.fields.iter().map(|it| it.cast_signed()).collect::<Vec<_>>())
    };
    let step = &proof.steps[index];
    let mut premises = vec![BTreeSet::new(); 8];
    let (relation, fields) = plain(&step.fact);
    let Some((rule, _)) = step.rule else {
        assert!(stated[relation].contains(&fields));
        return 0;
    };
    for (relation, fields) in step.premises.iter().map(|&it| plain(&proof.steps[it].fact)) {
        premises[relation].insert(fields);
    }
    assert!(program.consequences(rule, &premises, all).contains(&(relation, fields)));
    1 + step.premises.iter().map(|&it| check(program, proof, it, stated, all)).max().unwrap_or(0)
}
