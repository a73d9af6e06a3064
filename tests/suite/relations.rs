//! Relations that do more than keep their facts: equivalences, choices, subsumptive rules, limits
//! and inline relations. Also witnesses, alternatives in aggregates, and counters.

use crate::common::{Folder, rows};

#[test]
fn an_equivalence_is_closed_in_every_kind_of_premise() {
    let program = ".decl e(x: number, y: number) eqrel e(1, 2). e(3, 2). e(7, 7).
        e(x + 10, y + 10) :- e(x, y), x < 3, y < 3.
        .decl apart(x: number) apart(x) :- x = range(0, 5), !e(1, x).
        .decl size(x: number, n: number) size(x, count : e(x, _)) :- e(x, _), x > 2.";
    assert_eq!(
        rows(program, "e"),
        "1,1 1,2 1,3 11,11 11,12 12,11 12,12 2,1 2,2 2,3 3,1 3,2 3,3 7,7"
    );
    assert_eq!(rows(program, "apart"), "0 4");
    assert_eq!(rows(program, "size"), "11,2 12,2 3,3 7,1");
}

#[test]
fn an_equivalence_takes_linear_space() {
    let program =
        ".decl e(x: number, y: number) eqrel e(x, x + 1) :- x = range(1, 50000). .printsize e
        .decl far() far() :- e(1, 50000). .printsize far";
    let sizes = Folder::new().with("p.dl", program).line("run p.dl --max-facts 120000").gave(0);
    assert_eq!(sizes, "e\t2500000000\nfar\t1\n");
}

#[test]
fn an_equivalence_is_written_and_explained_pair_by_pair() {
    let program = ".decl e(x: symbol, y: symbol) eqrel .output e e(\"c\", \"a\"). e(\"b\", \"b\").";
    let folder = Folder::new().with("p.dl", program);
    folder.line("run p.dl").gave(0);
    assert_eq!(folder.read("e.csv"), "a\ta\na\tc\nb\tb\nc\ta\nc\tc\n");
    assert_eq!(folder.line("facts --program p.dl e(a,_)").gave(0), "e(a, a)\ne(a, c)\n");
    assert!(folder.line("why --program p.dl e(a,c)").gave(0).contains("symmetry"));
    folder.line("why --program p.dl e(a,b)").gave(1);
}

#[test]
fn a_choice_keeps_the_first_fact_for_each_key() {
    let program = ".decl edge(x: number, y: number) edge(1, 3). edge(1, 2). edge(2, 3). edge(3, 4). edge(2, 4). edge(4, 1).
        .decl tree(parent: number, child: number) choice-domain child
        tree(0, 1). tree(x, y) :- tree(_, x), edge(x, y).
        .decl matching(x: number, y: number) choice-domain x, y matching(x, y) :- edge(x, y).";
    assert_eq!(rows(program, "tree"), "0,1 1,2 1,3 2,4");
    assert_eq!(rows(program, "matching"), "1,2 2,3 3,4 4,1");
    let why = Folder::new().with("p.dl", program).line("why --program p.dl tree(3,4)").gave(1);
    assert!(why.contains("choice-domain") && why.contains("!tree(2, 4)"), "{why}");
}

const DISTANCES: &str = ".decl edge(x: number, y: number, w: number)
    edge(1, 2, 9). edge(1, 3, 1). edge(3, 2, 1). edge(2, 1, 1).
    .decl distance(x: number, d: number) distance(1, 0).
    distance(y, d + w) :- distance(x, d), edge(x, y, w).
    /// SHORTER: only the least distance is kept.
    distance(x, d) <= distance(x, e) :- e <= d.";

#[test]
fn a_subsumptive_rule_ends_a_recursion_over_a_cycle() {
    assert_eq!(rows(DISTANCES, "distance"), "1,0 2,2 3,1");
    let why =
        Folder::new().with("p.dl", DISTANCES).line("why --program p.dl distance(2,9)").gave(1);
    assert!(why.contains("SHORTER") && why.contains("!distance(2, 2)"), "{why}");
}

#[test]
fn a_proof_can_rest_on_a_fact_that_was_retired() {
    let program = ".decl n(x: number) n(0). n(x + 1) :- n(x), x < 3. n(x) <= n(y) :- x < y.";
    assert_eq!(rows(program, "n"), "3");
    assert!(
        Folder::new()
            .with("p.dl", program)
            .line("why --program p.dl n(3)")
            .gave(0)
            .contains("n(0)")
    );
}

#[test]
fn a_size_limit_ends_a_recursion() {
    let program = ".decl n(x: number) n(1). n(x + 1) :- n(x). .limitsize n(n=4)";
    assert_eq!(rows(program, "n"), "1 2 3 4");
    assert!(
        Folder::new()
            .with("p.dl", program)
            .line("why --program p.dl n(5)")
            .gave(1)
            .contains(".limitsize")
    );
}

#[test]
fn an_inline_relation_gets_its_variables_from_the_rule_that_uses_it() {
    let program = ".type P = [x: number, y: number] .decl n(x: number) n(1). n(2). n(3).
        .decl near(p: P) inline near([x, y]) :- x = y + 1; y = x + 1.
        .decl close, apart(x: number, y: number)
        close(x, y) :- n(x), n(y), near([x, y]). apart(x, y) :- n(x), n(y), x < y, !near([x, y]).";
    assert_eq!(rows(program, "close"), "1,2 2,1 2,3 3,2");
    assert_eq!(rows(program, "apart"), "1,3");
    let folder =
        Folder::new().with("p.dl", program).with("out.dl", format!("{program} .output near"));
    folder.line("facts --program p.dl near").refused(&["`near` is inline"]);
    folder.line("run out.dl").refused(&["out.dl:2", "unbound"]);
}

#[test]
fn aggregates_have_witnesses_alternatives_and_their_own_variables() {
    let facts = ".decl h(name: symbol, cm: number) h(\"a\", 1). h(\"b\", 5). h(\"c\", 5). .decl n(x: number) n(1). n(2).";
    for (rule, expected) in [
        (".decl out(s: symbol, m: number) out(s, m) :- m = max c : h(s, c).", "b,5 c,5"),
        (
            ".decl out(x: number, s: symbol) out(x, s) :- n(x), _ = min c : { h(s, c), c >= x }.",
            "1,a 2,b 2,c",
        ),
        (".decl out(c: number) out(count : { n(x); h(_, x), n(_) }).", "3"),
        (".decl out(c: number) out(sum x : { x = 1; x = 2; x = 1 }).", "3"),
        (".decl out(c: number) out(count : { false }).", "0"),
        (".decl out(x: number, s: number) out(x, s) :- n(x), s = sum x : n(x).", "1,3 2,3"),
    ] {
        assert_eq!(rows(&format!("{facts} {rule}"), "out"), expected, "{rule}");
    }
}

#[test]
fn a_counter_numbers_each_match_and_can_be_explained() {
    let program = ".decl s(x: symbol) s(\"a\"). s(\"b\"). s(\"c\"). .decl id(n: number) id(autoinc()) :- s(x), x != \"b\".";
    assert_eq!(rows(program, "id"), "0 1");
    assert!(
        Folder::new()
            .with("p.dl", program)
            .line("why --program p.dl id(1)")
            .gave(0)
            .contains("s(c)")
    );
}

#[test]
fn a_relation_can_have_many_columns() {
    let list = |item: &dyn Fn(usize) -> String| (0..40).map(item).collect::<Vec<_>>().join(",");
    let program = format!(
        ".decl w({}) w({}). w({}) :- w({}).",
        list(&|i| format!("c{i}: number")),
        list(&|i| i.to_string()),
        list(&|i| format!("x{}", (i + 1) % 40)),
        list(&|i| format!("x{i}"))
    );
    assert_eq!(rows(&program, "w").split(' ').count(), 40);
}

#[test]
fn smaller_features_have_souffles_meaning() {
    for (program, expected) in [
        (".decl out(x: number) out(1.0.0.2).", "16777218"),
        (".decl out(x: symbol) out(\"a\" + \"b\"). out(max(\"x\", \"z\", \"y\")).", "ab z"),
        (
            ".decl out(x: number) out(y) :- r = [1, [y, \"s\"]], r = [_, [4, \"s\"]], [1] != [2].",
            "4",
        ),
        (".decl s, out(x: symbol) s(\"b\"). s(\"a\"). out(x) :- s(x), s(y), ord(x) < ord(y).", "b"),
        (
            ".pragma \"wrap-overflow\" .decl out(x: number) out(2147483647 + 1). out(65536 * 65536).",
            "-2147483648 0",
        ),
        (
            ".pragma \"legacy\" .type A <: number .type B <: A .decl a(x: A) .decl out(x: B) a(1). out(x) :- a(x).",
            "1",
        ),
    ] {
        assert_eq!(rows(program, "out"), expected, "{program}");
    }
}
