//! `subsumer run`: the rule language, its errors and its limits.

use crate::common::{Folder, rows};

/// The rows of the relation `out`, with spaces for tabs and `;` between rows.
fn output(program: &str) -> String {
    let folder = Folder::new().with("p.dl", format!("{program}\n.output out"));
    folder.line("run p.dl").gave(0);
    folder.read("out.csv").trim_end().replace('\t', " ").replace('\n', ";")
}

const NUMBERS: &str = ".decl n(x: number) n(1). n(2). n(3).\n";

#[test]
fn the_language_has_souffles_meaning() {
    let cases = [
        (".decl out(x: number) out(x * x - 2) :- n(x).", "-1;2;7"),
        (".decl out(x: number) out(-7 / 2). out(-7 % 2). out(2 ^ 3 ^ 2). out(-2 ^ 2). out(0x1F).", "-4;-3;-1;31;512"),
        (".decl out(x: number) out(min(x, 2) + max(x, 0, 2)) :- n(x).", "3;4;5"),
        (".decl out(x: number) out(x) :- n(x), (x = 1; x > 2).", "1;3"),
        (".decl out(x: number) out(x) :- n(x), !(x = 1; n(x + 1)).", "3"),
        (".decl out(x: number) out(x) :- n(x), (x + 1) * 2 >= 6, true.", "2;3"),
        (".decl out, other(x: number) out(x), other(x) :- n(x), x != 2. out(x + 10) :- other(x).", "1;3;11;13"),
        (".decl out(x: number) out(6 / x) :- n(y), x = y - 1, x != 0.", "3;6"),
        (".decl out(x: number, c: number) out(x, c) :- n(x), c = count : { n(y), y < x }.", "1 0;2 1;3 2"),
        (".decl out(x: number, m: number) out(x, m) :- n(x), m = max y : { n(y), y < x }.", "2 1;3 2"),
        (".decl out(x: number) out(sum x : { n(x), n(_) }). out(min x + 1 : n(x)).", "2;6"),
        (".decl out(x: number) out(x) :- n(x), x = count : n(_).", "3"),
        (".decl out(x: number) out(s) :- s = sum c : { n(x), c = count : { n(y), y <= x } }.", "6"),
        (".decl s, out(x: symbol) s(\"b\"). s(\"a\"). s(\"c\"). out(x) :- s(x), x < \"c\".", "a;b"),
        (".decl out() out() :- !n(4).", "()"),
        (".decl out(x: number) out(-2147483648). out(2147483647).", "-2147483648;2147483647"),
        (".type A <: symbol .type B <: symbol .type C = A | B .decl a(x: A) .decl out(x: C) a(\"v\"). out(x) :- a(x).", "v"),
        (
            ".decl out(a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number)
             out(x, x, x, x, x, x, x, x, 0) :- n(x), x = 1.
             out(b, c, d, e, f, g, h, a, i + 1) :- out(a, b, c, d, e, f, g, h, i), i < 1.",
            "1 1 1 1 1 1 1 1 0;1 1 1 1 1 1 1 1 1",
        ),
    ];
    for (program, expected) in cases {
        assert_eq!(output(&format!("{NUMBERS}{program}")), expected, "{program}");
    }
}

#[test]
fn an_error_points_at_its_line() {
    let cases = [
        ("n(x) :- n(x) n(x).", "expected `.`"),
        ("n(x) :- n(y).", "`x` is unbound"),
        ("n(x) :- n(x), !n(y), y > 1.", "`y` is unbound"),
        ("n(1, 2).", "wrong arity"),
        ("n(\"one\").", "wrong type"),
        (".decl s(x: symbol) n(x) :- s(x).", "wrong type"),
        (
            ".type A <: symbol .type B <: symbol .decl a(x: A) .decl b(x: B) a(x) :- b(x).",
            "wrong type",
        ),
        ("n(x) :- m(x).", "`m` is not declared"),
        (".decl m(x: number) m(x) :- n(x), !m(x).", "negation in a cycle"),
        ("n(c) :- c = count : n(_).", "aggregation in a cycle"),
        ("n(x * 65536) :- n(x).", "overflow"),
        (".decl m(x: number) m(1 / (x - 2)) :- n(x).", "division by zero"),
        (".decl m(x: number) m(s) :- s = sum 2000000000 : n(_).", "overflow"),
        ("n(2147483648).", "32-bit"),
        ("n(_).", "`_`"),
        (".decl n(y: number)", "already declared"),
        (".include \"nowhere.dl\"", "cannot find"),
        ("/* open", "never closed"),
        (".decl m(x: number, c: number) m(x, c) :- c = count : n(x).", "`x` is unbound outside"),
        ("n(autoinc()) :- n(_).", "recursive rule"),
        (".decl m(x: number) m(autoinc()).", "must be constant"),
        (".decl m(x: number) choice-domain y", "no column `y`"),
        (".decl m(x: number, y: symbol) eqrel", "two columns of one type"),
        (".decl m(x: number) n(x) <= m(y) :- x < y.", "one relation"),
        ("n(@f(1)).", "not declared"),
        (".limitsize n", "needs a number"),
        (".type A <: number .type B <: A .decl a(x: A) .decl b(x: B) b(x) :- a(x).", "any `A`"),
        (".dcl m(x: number)", "did you mean `decl`"),
    ];
    for (line, cause) in cases {
        Folder::new()
            .with("p.dl", format!("{NUMBERS}{line}"))
            .line("run p.dl")
            .refused(&["p.dl:2", cause]);
    }
}

#[test]
fn a_construct_outside_the_subset_is_named() {
    let cases = [
        (".functor f(x: number): number stateful n(@f(1)).", "C++"),
        (".input n(IO=tape)", "IO=tape"),
        (".decl d = debug_delta(n)", "`debug_delta`"),
        (".lattice L<> {}", "`.lattice`"),
    ];
    for (line, name) in cases {
        Folder::new().with("p.dl", format!("{NUMBERS}{line}")).line("run p.dl").refused(&[
            "p.dl:2",
            name,
            "outside the supported subset",
        ]);
    }
}

#[test]
fn files_are_read_and_written_as_souffle_does() {
    let program =
        ".include \"lib/edges.dl\" .decl path(x: symbol, y: symbol) .output path .printsize path
        path(x, y) :- edge(x, y, _). path(x, z) :- path(x, y), edge(y, z, w), w > 0.";
    let folder = Folder::new()
        .with("p.dl", program)
        .with("lib/edges.dl", ".decl edge(x: symbol, y: symbol, w: number) .input edge")
        .with("in/edge.facts", "\u{feff}b\tc d\t1\r\na\tb\t-1\r\n\r\n");
    assert_eq!(folder.line("run p.dl -F in -D out").gave(0), "path\t3\n");
    assert_eq!(folder.read("out/path.csv"), "a\tb\na\tc d\nb\tc d\n");
    folder.line("run p.dl").refused(&["edge.facts", "-F"]);
    folder.write("in/edge.facts", "a\tb\t1\na\tb\n");
    folder.line("run p.dl -F in").refused(&["edge.facts:2", "3 columns", "2 fields"]);
    folder.write("in/edge.facts", "a\tb\tmany\n");
    folder.line("run p.dl -F in").refused(&["edge.facts:1", "`many`"]);
}

#[test]
fn a_runaway_program_is_stopped_and_writes_nothing() {
    let folder = Folder::new()
        .with("count.dl", ".decl n(x: number) .output n n(0). n(x + 1) :- n(x).")
        .with(
            "product.dl",
            ".decl n(x: number) n(0). n(x + 1) :- n(x), x < 3000.
         .decl p(x: number, y: number, z: number) p(x, y, z) :- n(x), n(y), n(z).",
        );
    folder.line("run count.dl --max-facts 500").refused(&["500 facts", "`n`", "--max-facts"]);
    folder.line("run count.dl --max-rounds 500").refused(&["500 rounds", "--max-rounds"]);
    folder.line("run product.dl --max-facts 100000").refused(&["100,000 facts", "`p`"]);
    folder.line("run product.dl --max-memory 4").refused(&[
        "4 MiB of memory",
        "`p`",
        "--max-memory",
    ]);
    folder.write("words.dl", ".decl w(x: symbol) w(\"\"). w(cat(x, \"abcdefgh\")) :- w(x).");
    folder.line("run words.dl --max-memory 4").refused(&["4 MiB of memory", "`w`"]);
    assert!(!folder.path("n.csv").exists());
}

/// Joined from left to right, each of these rules would look at 10¹² rows or more.
#[test]
fn a_naive_order_does_not_explode() {
    let program = ".decl n(x: number) n(1). n(2 * x), n(2 * x + 1) :- n(x), x < 16384.
        .decl e(x: number, y: number) e(x, x + 1) :- n(x).
        .decl walk(x: number, z: number) walk(x, z) :- n(x), n(y), n(z), e(x, y), e(y, z).
        .decl some(x: number) some(x) :- n(x), n(a), n(b), e(a, b).
        .decl hub(x: number, y: number) hub(0, x), hub(x, 0) :- n(x).
        .decl triangle(x: number) triangle(x) :- hub(x, y), hub(y, z), hub(z, x).
        .decl reach(x: number) reach(1). reach(z) :- hub(x, y), hub(y, z), reach(x), x = 1.
        .printsize walk, some, triangle, reach";
    let sizes = Folder::new().with("p.dl", program).line("run p.dl").gave(0);
    assert_eq!(sizes, "walk\t32765\nsome\t32767\ntriangle\t0\nreach\t32767\n");
}

#[test]
fn deep_nesting_is_refused() {
    for rule in [
        format!("n({}1{}).", "(".repeat(50_000), ")".repeat(50_000)),
        format!("n(1{}).", "+1".repeat(50_000)),
    ] {
        Folder::new()
            .with("p.dl", format!("{NUMBERS}{rule}"))
            .line("run p.dl")
            .refused(&["limit of 200"]);
    }
}

#[test]
fn a_long_path_gives_the_same_facts_through_narrow_and_wide_stretches() {
    // The path has a fan of 10,000 nodes at 300, and edges that lead back to known nodes.
    let program = ".decl edge(x: number, y: number)
        edge(x, x + 1) :- x = range(0, 9000).
        edge(x, x / 2) :- x = range(0, 9000).
        edge(300, y) :- y = range(20000, 30000).
        edge(29999, 40000).
        edge(50000, 50001).
        .decl reached(x: number) .output reached
        reached(0).
        reached(y) :- reached(x), edge(x, y).";
    let folder = Folder::new().with("path.dl", program);
    folder.line("run path.dl").gave(0);
    let written = std::fs::read_to_string(folder.path("reached.csv")).unwrap();
    let mut reached: Vec<u32> = written.lines().map(|line| line.parse().unwrap()).collect();
    reached.sort_unstable();
    assert_eq!(reached, (0..=9000).chain(20000..30000).chain([40000]).collect::<Vec<_>>());
}

#[test]
fn the_limit_on_rounds_is_as_exact_for_a_long_recursion_as_for_a_short_one() {
    for last in [10, 9000] {
        let program =
            format!(".decl n(x: number) .printsize n n(0). n(x + 1) :- n(x), x < {last}.");
        let folder = Folder::new().with("count.dl", program);
        // The last round finds that nothing more follows.
        let needed = last + 1;
        let enough = folder.line(&format!("run count.dl --max-rounds {needed}"));
        assert_eq!(enough.gave(0), format!("n\t{}\n", last + 1));
        folder.line(&format!("run count.dl --max-rounds {}", needed - 1)).refused(&["rounds"]);
    }
}

#[test]
fn a_few_growing_facts_meet_all_their_partners_among_many_new_ones() {
    // Each round adds 5,000 facts to `wave`, and one to `marked`. All three relations grow together.
    let program = ".decl wave(x: number, step: number)
        .decl marked(x: number)
        .decl hit(x: number, step: number)
        wave(x, 0) :- x = range(0, 5000).
        wave(x, step + 1) :- wave(x, step), step < 6, marked(0).
        marked(700 * step) :- wave(0, step).
        marked(x) :- hit(x, _).
        hit(x, step) :- wave(x, step), marked(x).";
    let mut expected = Vec::new();
    for x in (0..=4200).step_by(700) {
        expected.extend((0..=6).map(|step| format!("{x},{step}")));
    }
    expected.sort();
    assert_eq!(rows(program, "hit"), expected.join(" "));
}
