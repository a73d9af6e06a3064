//! The engine rewrites rules to spare work. That must change no result.

use subsumer::{Program, Settings};

use crate::common::{rows, seeds};

fn random_pairs(random: &mut fastrand::Rng, name: &str, count: usize, most: i32) -> String {
    let pair = |_| format!("{name}({}, {}). ", random.i32(-most..most), random.i32(-most..most));
    format!(".decl {name}(a: number, b: number) {}\n", String::from_iter((0..count).map(pair)))
}

const RECURSIONS: [&str; 7] = [
    "p(x, z) :- p(x, y), e(y, z).",
    "p(x, z) :- e(x, y), p(y, z).",
    "p(x, z) :- p(x, y), p(y, z).",
    "p(x, z) :- e(a, x), p(a, b), e(b, z).",
    "p(x, y) :- p(y, x), !s(x, y).",
    "p(1, z) :- p(2, y), e(y, z).",
    "p(x + 1, y) :- p(x, y), x < 9.",
];
const READERS: [&str; 8] = [
    "out(x, y) :- s(x, _), p(x, y).",
    "out(x, y) :- s(_, y), p(x, y).",
    "out(0, y) :- p(1, y).",
    "out(x, y) :- s(x, y), !p(x, y).",
    "out(x, z) :- s(x, _), p(x, y), p(y, z).",
    "out(x, n) :- s(x, _), n = count : p(x, _).",
    "out(x, y) :- s(x, y), e(y, z), q(z, _), z > 0.",
    "out(x, y) :- s(x, _), q(x, y).",
];

#[test]
fn outputs_are_those_of_the_whole_derivation() {
    for seed in seeds(300) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = random_pairs(random, "e", 22, 8) + &random_pairs(random, "s", 3, 8);
        text += ".decl p, q, out(a: number, b: number) p(x, y) :- e(x, y). q(x, y) :- e(x, m), p(m, y). q(x, z) :- q(x, y), s(y, z).";
        for _ in 0..random.usize(1..3) {
            text.extend(
                [*random.choice(&RECURSIONS).unwrap(), *random.choice(&READERS).unwrap()]
                    .map(|it| format!("{it}\n")),
            );
        }
        let focused =
            Program::from_text(&format!("{text} .output out"), &[], Settings::default()).unwrap();
        let whole = Program::from_text(&text, &[], Settings::default()).unwrap();
        for relation in ["out", "p"] {
            assert_eq!(focused.rows(relation).unwrap(), whole.rows(relation).unwrap(), "{text}");
        }
    }
}

#[test]
fn a_closure_is_built_only_from_where_it_is_read() {
    for step in ["p(x, y), e(y, z)", "e(x, y), p(y, z)", "p(x, y), p(y, z)"] {
        let text = format!(
            ".decl e, p(a: number, b: number) e(x, x + 1) :- x = range(0, 5000).
            p(x, y) :- e(x, y). p(x, z) :- {step}. .decl start, out(a: number) start(4990).
            .output out out(y) :- start(x), p(x, y)."
        );
        let mut settings = Settings::default();
        settings.max_facts = 6000;
        assert_eq!(
            Program::from_text(&text, &[], settings).unwrap().rows("out").unwrap().len(),
            10
        );
    }
}

#[test]
fn a_solved_equation_neither_overflows_nor_wraps() {
    let numbers = ".decl n, out(x: number) n(2147483647). n(-2147483647). n(4). n(5).";
    assert_eq!(rows(&format!("{numbers} out(w) :- n(y), n(w), w - 1 = y."), "out"), "5");
    assert_eq!(
        rows(
            &format!("{numbers} .decl k(x: number) k(4). out(w) :- k(y), n(w), w > 0, 9 - w = y."),
            "out"
        ),
        "5"
    );
}

#[test]
fn a_premise_that_only_has_to_exist_is_found() {
    for seed in seeds(10) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let facts = random_pairs(random, "e", 300, 100) + ".decl out(a: number, b: number)";
        for test in [
            "y != a, y != b, y > 96",
            "y < a, y >= b",
            "y != a, y > b + 150",
            "y * 2 = a + b",
            "y % 50 = a, y - 9 < b",
        ] {
            let exists = format!("{facts} out(a, b) :- e(a, b), e(y, _), {test}.");
            let listed = format!(
                "{facts} .decl all(a: number, b: number, y: number) out(a, b) :- all(a, b, _).
                all(a, b, y) :- e(a, b), e(y, _), {test}."
            );
            assert_eq!(rows(&exists, "out"), rows(&listed, "out"), "seed {seed}: {test}");
        }
    }
}

#[test]
fn a_ranking_retires_what_its_rule_does() {
    for seed in seeds(30) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let edges = random_pairs(random, "e", 30, 6);
        for (sides, test) in [
            ("d(x, m, _) <= d(x, n, _)", "n < m"),
            ("d(x, m, v) <= d(x, n, v)", "m >= n"),
            ("d(_, m, _) <= d(_, n, _)", "m < n"),
        ] {
            // The added premise is always true, but makes the rule an ordinary one.
            let result = |further| {
                let text = format!(
                    "{edges} .decl d(x: number, n: number, via: number) d(x, x, y) :- e(x, y).
                    d(y, n + 1, x) :- d(x, n, _), e(x, y), n < 9. {sides} :- {test}{further}."
                );
                rows(&text, "d")
            };
            assert_eq!(result(""), result(", n < 99"), "seed {seed}: {sides}");
        }
    }
}

#[test]
fn counts_over_an_equivalence_are_those_of_its_pairs() {
    for seed in seeds(10) {
        let edges = random_pairs(&mut fastrand::Rng::with_seed(seed), "e", 12, 10);
        let counts = |relation: &str| {
            let text = format!(
                "{edges} .decl same(a: number, b: number) eqrel same(x, y) :- e(x, y).
                .decl pairs, out(a: number, b: number) pairs(x, y) :- same(x, y).
                out(97, n) :- n = count : R(_, _). out(98, n) :- n = count : R(x, x).
                out(x, n) :- x = range(-11, 0), n = count : R(x, _). out(x, n) :- x = range(0, 11), n = count : R(_, x)."
            );
            rows(&text.replace('R', relation), "out")
        };
        assert_eq!(counts("same"), counts("pairs"), "seed {seed}");
    }
}

#[test]
fn a_large_relation_that_grows_slowly_has_each_fact_once() {
    let text = ".decl p(a: number, b: number) .decl size(n: number) .output size
        p(x, 0) :- x = range(0, 1000). p(x, y + 1) :- p(x, y), y < 1499. p(x, y / 2) :- p(x, y), x < 99.
        size(n) :- n = count : p(_, _).";
    assert_eq!(rows(text, "size"), "1500000");
}
