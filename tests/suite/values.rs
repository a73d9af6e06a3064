//! Records, algebraic types, floats, unsigned numbers, text functors and ranges in rules.

use subsumer::{Derivation, Program, Settings};

use crate::common::{Folder, rows};

const LISTS: &str = r#"
    .type List = [head: symbol, tail: List]
    .decl word(w: symbol) .decl list(l: List, length: number) .decl first(w: symbol)
    word("a"). word("b, c").
    list(nil, 0).
    /// CONS: a word goes before a list.
    list([w, l], n + 1) :- word(w), list(l, n), n < 2.
    first(w) :- list([w, [_, nil]], _).
"#;

const TERMS: &str = "
    .type Term = Zero {} | Number {n: number} | Sum {left: Term, right: Term}
    .decl term(t: Term) .decl value(t: Term, v: number) .decl total(v: number)
    term($Sum($Number(2), $Sum($Zero, $Number(3)))).
    term(l), term(r) :- term($Sum(l, r)).
    value($Zero(), 0).
    value(t, n) :- term(t), t = $Number(n).
    value($Sum(l, r), x + y) :- term($Sum(l, r)), value(l, x), value(r, y).
    total(max v : value(_, v)).
";

#[test]
fn records_and_branches_are_made_and_taken_apart() {
    assert_eq!(rows(LISTS, "list").matches(",2").count(), 4);
    assert_eq!(rows(LISTS, "first"), "a b, c");
    assert_eq!(rows(TERMS, "total"), "5");
    let others = format!(
        "{TERMS} .decl leaf(t: Term) leaf(t) :- term(t), t != $Number(3), !term($Sum(t, $Number(3))), t = $Number(_)."
    );
    assert_eq!(rows(&others, "leaf"), "$Number(2)");
}

#[test]
fn each_functor_has_its_value() {
    for (sort, term, expected) in [
        ("symbol", r#"cat("a", "b", to_string(1 + 2))"#, "ab3"),
        ("symbol", r#"substr("heart", 1, 3)"#, "ear"),
        ("symbol", r#"substr("heart", 3, 9)"#, "rt"),
        ("symbol", r#"substr("heart", 9, 1)"#, ""),
        ("symbol", "to_string(1.5)", "1.500000"),
        ("number", r#"strlen("é") + to_number("-0x10")"#, "-14"),
        ("number", "to_number(-2.7)", "-2"),
        ("number", "0xffffffff", "-1"),
        ("number", "as(4294967295u, number)", "-1"),
        ("unsigned", "4000000000 / 3 + 1u", "1333333334"),
        ("unsigned", "max(1, 3000000000) bshr 31", "1"),
        ("unsigned", "bnot 0", "4294967295"),
        ("float", "1 / 4 + 2 ^ -1", "0.75"),
        ("float", "-0.0", "0"),
        ("float", "to_float(3) / 0", "inf"),
        ("float", "as(2, float)", "2"),
        ("float", "mean i : { i = range(1, 5) }", "2.5"),
        ("float", "sum f : { f = range(0.0, 1.0, 0.25) }", "1.5"),
        ("float", "min f : { f = range(1.5, -2.0) }", "-1.5"),
        ("number", "count : { i = range(0, 10), i % 2 = 0 }", "5"),
        ("number", "range(3, 0)", "1 2 3"),
        ("number", "range(2147483646, 2147483647, 5)", "2147483646"),
    ] {
        assert_eq!(rows(&format!(".decl r(x: {sort}) r({term})."), "r"), expected, "{term}");
    }
}

#[test]
fn values_compare_by_their_sort() {
    for (sort, facts, condition, expected) in [
        ("unsigned", "n(1). n(3000000000).", "x > 2", "3000000000"),
        ("float", "n(-2.0). n(-1.0). n(0.0).", "x < -1.5; x = -0.0", "-2 0"),
        ("symbol", r#"n("b"). n(cat("a", "z")). n("c")."#, r#"x < cat("b", "b")"#, "az b"),
        (
            "symbol",
            r#"n("heart"). n("art"). n("ear")."#,
            r#"contains("art", x), !match("h.*|ar", x)"#,
            "art",
        ),
        ("number", "n(3). n(4). n(2000000000).", "x = range(0, 2000000001, 2)", "2000000000 4"),
    ] {
        assert_eq!(
            rows(&format!(".decl n, r(x: {sort}) {facts} r(x) :- n(x), ({condition})."), "r"),
            expected,
            "{condition}"
        );
    }
}

#[test]
fn files_hold_every_sort_of_value() {
    let program = ".type P = [s: symbol, f: float, next: P] .type T = A {} | B {u: unsigned, p: P}
        .decl r(p: P, t: T, f: float) .input r(delimiter=\",\") .output r";
    let facts = "[\"x, y\", 1e3, [z,-0.5,nil]],$B(7, nil),10\nnil,$A,9.5\n";
    let folder = Folder::new().with("p.dl", program).with("r.facts", facts);
    folder.line("run p.dl").gave(0);
    assert_eq!(
        folder.read("r.csv"),
        "[\"x, y\", 1000, [z, -0.5, nil]]\t$B(7, nil)\t10\nnil\t$A\t9.5\n"
    );
    for (line, cause) in [
        ("[a, 1],$A,1", "expected `,`"),
        ("nil,$C,1", "no branch `C`"),
        ("nil x,$A,1", "after the value"),
        ("nil,$A,x", "32-bit float"),
    ] {
        folder.write("r.facts", format!("nil,$A,1\n{line}\n"));
        folder.line("run p.dl").refused(&["r.facts:2", cause]);
    }
}

#[test]
fn every_fact_reads_back_and_has_a_proof() {
    let numbers = ".decl f(x: float, s: symbol) f(x, to_string(x)) :- x = range(0.0, 0.5, 0.1). .decl m(x: float) m(mean x : f(x, _)).";
    for program in [LISTS, TERMS, numbers] {
        let mut derivation =
            Derivation::of_program_text(program, &[], Settings::default()).unwrap();
        let facts = derivation.lines(&[]).unwrap();
        assert!(facts.len() > 5);
        for fact in facts {
            assert_eq!(derivation.facts(&fact).unwrap().rows().len(), 1, "{fact}");
            assert_eq!(derivation.why(&fact).unwrap().steps[0].fact.to_string(), fact);
        }
    }
    let mut derivation = Derivation::of_program_text(LISTS, &[], Settings::default()).unwrap();
    assert_eq!(derivation.why("list([z, nil], 1)").unwrap().rules[0].rule, "CONS");
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let program =
        ".type P = [a: number, b: symbol] .decl n(x: number) .decl p(p: P) .decl any(x: number)
        n(range(0, 20000)). p([x % 977, to_string(x)]) :- n(x). any(x) :- p([x, _]). .output p";
    let folder = Folder::new().with("p.dl", program);
    for command in ["run p.dl -D -", "why --program p.dl any(0)"] {
        assert_eq!(
            folder.line(&format!("{command} -j 1")).gave(0),
            folder.line(&format!("{command} -j 4")).gave(0)
        );
    }
}

#[test]
fn added_rules_can_pair_concepts_but_not_read_their_text() {
    let pairs =
        ".type Pair = [sub: Concept, sup: Concept] .decl pair(p: Pair) pair([c, d]) :- told(c, d).";
    let text = ".decl size(n: number) size(strlen(c)) :- goal(c).";
    let folder =
        Folder::new().with("in.kb", "A SubClassOf B").with("pairs.dl", pairs).with("text.dl", text);
    assert_eq!(folder.line("facts -i in.kb --with pairs.dl pair([A,B])").gave(0), "pair([A, B])\n");
    folder.line("facts -i in.kb --with text.dl size").refused(&["text.dl:1", "no text"]);
}

#[test]
fn a_program_keeps_its_own_meaning_for_a_word() {
    let program = ".type float <: symbol .decl cat(mean: float, range: number) cat(\"a\", 2).
        .decl r(x: number) r(mean - 1) :- cat(_, mean), range = mean.";
    assert_eq!(rows(program, "r"), "1");
}

#[test]
fn a_faulty_value_is_refused_with_its_line() {
    let types = ".type P = [a: number, b: P] .type T = A {} | B {n: number} .decl p(p: P) .decl t(t: T) .decl n(n: number) .decl s(s: symbol)\n";
    for (line, cause) in [
        ("p([1]).", "has 2 fields, not 1"),
        ("p([\"a\", nil]).", "wrong type"),
        ("n([1, nil]).", "wrong type"),
        ("t(nil).", "wrong type"),
        ("t($C).", "no algebraic type has a branch `C`"),
        ("p([_, nil]).", "`_` can stand only"),
        ("n(1) :- p(x), p(y), x < y.", "no order"),
        ("n(1.5).", "`float` where `number`"),
        (".decl f(f: float) f(1.5 band 1).", "needs integers"),
        (".decl u(u: unsigned) u(-1).", "not a 32-bit unsigned"),
        (".decl u(u: unsigned) u(1 - 2).", "overflow in 1 - 2"),
        ("n(to_number(\"x\")).", "not a 32-bit number"),
        ("n(to_number(3000000000.0)).", "overflow"),
        ("s(as(1, symbol)).", "`number` cannot be cast"),
        ("s(substr(\"é\", 0, 1)).", "cuts a character"),
        ("n(1) :- match(\"a)(b\", \"ab\").", "cannot be used"),
        ("s(\"a\"). s(cat(x, x)) :- s(x).", "limit of 16 MiB"),
        (".type U <: P", "no subtypes"),
        (".type U = A {}", "defined twice"),
    ] {
        Folder::new()
            .with("p.dl", format!("{types}{line}"))
            .line("run p.dl")
            .refused(&["p.dl:2", cause]);
    }
}

#[test]
fn a_deep_record_is_written_and_a_vast_one_is_refused() {
    let grow = |fields: &str, depth| {
        let program = format!(
            ".type P = [a: P, b: P] .decl p(p: P, n: number) .decl last(p: P)
            p(nil, 0). p([{fields}], n + 1) :- p(x, n), n < {depth}. last(x) :- p(x, {depth})."
        );
        Program::from_text(&program, &[], Settings::default()).unwrap().rows("last")
    };
    assert_eq!(grow("x, nil", 30_000).unwrap()[0][0].matches('[').count(), 30_000);
    assert!(grow("x, x", 100).unwrap_err().message().contains("limit of 64 MiB"));
}

#[test]
fn a_guessed_encoding_of_facts_is_named() {
    let program = ".decl r(s: symbol) .input r .output r";
    let folder = Folder::new().with("p.dl", program).with("r.facts", b"plain\ncaf\xe9\n");
    let warning = folder.line("run p.dl").err;
    assert!(warning.contains("r.facts:2") && warning.contains("Windows-1252"), "{warning}");
    assert_eq!(folder.read("r.csv"), "café\nplain\n");
}
