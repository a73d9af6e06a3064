//! Files of facts: what `run` writes reads back as the same facts, and others read as in Soufflé.

use proptest::prelude::*;
use subsumer::{Program, Settings};

use crate::common::{Folder, rows, seeded};

const TYPES: &str = ".type R = [s: symbol, n: number, r: R] .type T = A {} | B {s: symbol, t: symbol} .type S = {symbol}";

/// Each type of column, and a term of it that is made of the symbols `x` and `y`.
const COLUMNS: [(&str, &str); 10] = [
    ("symbol", "x"),
    ("symbol", "y"),
    ("number", "-strlen(x)"),
    ("unsigned", "4000000000"),
    ("float", "to_float(strlen(y)) / 3"),
    ("R", "[x, -1, [y, 2, nil]]"),
    ("R", "nil"),
    ("T", "$B(x, y)"),
    ("T", "$A"),
    ("S", "{x, y}"),
];

const OPTIONS: [&str; 13] = [
    "IO=file",
    "headers=true",
    "compress=true",
    "delimiter=\",\"",
    "delimiter=\", \"",
    "delimiter=\"::\"",
    "delimiter=\"-\"",
    "delimiter=\".\"",
    "rfc4180=true",
    "rfc4180=true, headers=true, delimiter=\";\"",
    "rfc4180=true, delimiter=\"-\"",
    "IO=jsonfile",
    "IO=jsonfile, format=\"object\"",
];

fn symbol() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "nil", ",", " ", "\t", "\n", "\r", "\"", "\\", "[", "]", "(", ")", "{", "}", ":", "-",
        "é", "\u{feff}", "\0",
    ];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..3).prop_map(|it| it.concat())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn what_is_written_reads_back_or_is_refused(
        columns in prop::collection::vec(prop::sample::select(COLUMNS.to_vec()), 0..3),
        options in prop::sample::select(OPTIONS.to_vec()),
        pairs in prop::collection::vec([symbol(), symbol()].prop_map(Vec::from), 0..3),
    ) {
        let declared: Vec<String> = columns.iter().enumerate().map(|(index, it)| format!("c{index}: {}", it.0)).collect();
        let terms: Vec<&str> = columns.iter().map(|it| it.1).collect();
        let variables: Vec<String> = (0..columns.len()).map(|index| format!("v{index}")).collect();
        let [declared, terms, variables] = [declared.join(", "), terms.join(", "), variables.join(", ")];
        let made = format!("{TYPES} .decl pair(x: symbol, y: symbol) .input pair(IO=jsonfile) .decl made, read({declared}) made({terms}) :- pair(x, y).");
        let folder = Folder::new().with("pair.json", serde_json::to_string(&pairs).unwrap());
        folder.write("write.dl", format!("{made} .output made(filename=\"made\", {options})"));
        folder.write("read.dl", format!(
            "{made} .input read(filename=\"made\", {options}) .decl differs() .output differs
             differs() :- made({variables}), !read({variables}); read({variables}), !made({variables})."
        ));
        let run = |file| Program::run(folder.path(file), folder.path(""), Settings::default());
        let written = run("write.dl").unwrap().write_outputs(Some(&folder.path("")), &mut Vec::new());
        if written.is_ok() {
            let read = run("read.dl").unwrap();
            prop_assert!(read.rows("differs").unwrap().is_empty() && read.warnings().iter().all(|it| !it.contains("field")));
        } else {
            let is_harmless = pairs.concat().concat().chars().all(char::is_alphabetic) && !options.contains(['-', '.']);
            prop_assert!(!is_harmless && !options.contains("json"), "{:?}", written);
        }
    }
}

/// Runs a program that copies a relation with these columns and options to standard output.
fn copied(columns: &str, options: &str, facts: &str) -> crate::common::Run {
    let program = format!("{TYPES} .decl p({columns}) .input p({options}) .output p(IO=json)");
    Folder::new().with("p.dl", program).with("p.facts", facts).line("run p.dl")
}

#[test]
fn fields_end_where_they_do_in_souffle() {
    for (columns, options, facts, expected) in [
        ("a: symbol", "rfc4180=true", "x\n\ny\n", r#"[[""],["x"],["y"]]"#),
        ("a: symbol, b: symbol", "rfc4180=true", "x,7\" long", r#"[["x","7\" long"]]"#),
        ("a: symbol, b: symbol", "delimiter=\",\"", "m[1,2],[x\n", r#"[["m[1,2]","[x"]]"#),
        (
            "r: R",
            "IO=file",
            "[:-(, 1, nil]\n[f(a, b), 2, nil]\n",
            r#"[[["f(a, b)",2,null]],[[":-(",1,null]]]"#,
        ),
    ] {
        assert_eq!(copied(columns, options, facts).json(0).to_string(), expected);
    }
    copied("a: symbol, b: symbol", "rfc4180=true", "x,y\nu,\"v\nw,\"z\"\n")
        .refused(&["p.facts:2", "quote"]);
}

#[test]
fn an_odd_file_is_read_with_a_warning() {
    let long = copied("a: symbol", "IO=file", "x\ny\t1\nz\t2\n");
    assert!(long.err.contains("p.facts:2") && long.err.contains("2 lines"), "{long:?}");
    assert_eq!(long.json(0).to_string(), r#"[["x"],["y"],["z"]]"#);
    assert!(
        copied("a: symbol, b: symbol", "headers=true", "b\ta\n1\t2\n").err.contains("`columns`")
    );
    assert_eq!(
        copied("a: symbol, b: symbol", "headers=true, columns=\"1:0\"", "b\ta\n1\t2\n").err,
        ""
    );
}

#[test]
fn only_an_input_that_is_needed_must_have_its_file() {
    let text =
        ".decl spare, out, more(x: number) .input spare .output out out(1). more(x) :- spare(x).";
    let program = Program::from_text(text, &[], Settings::default()).unwrap();
    assert_eq!(program.rows("out").unwrap(), [["1"]]);
    assert!(program.warnings().iter().any(|it| it.contains("no output needs `spare`")));
    assert_eq!(program.rows("more").unwrap_err().kind(), subsumer::ErrorKind::MissingFacts);
}

#[test]
fn two_relations_cannot_share_a_file() {
    let program = ".decl a, b(x: number) a(1). b(2). .output a, b(filename=\"both.csv\")";
    Folder::new().with("p.dl", program).line("run p.dl").refused(&["`a` and `b`"]);
}

#[test]
fn texts_are_read_as_souffle_reads_them() {
    for (sort, term, expected) in [
        ("number", r#"strlen("\a\b\f\v")"#, "4"),
        ("number", r#"to_number(" -12px")"#, "-12"),
        ("number", r#"to_number("0x1fg") + to_number("3.9")"#, "34"),
        ("float", r#"to_float("2.5e1e")"#, "25"),
    ] {
        assert_eq!(rows(&format!(".decl r(x: {sort}) r({term})."), "r"), expected, "{term}");
    }
    for (pattern, text) in [(r"\\<a\\>", "<a>"), ("[a[&&]+", "[&"), (r"\\A[[:digit:]]", "A1")] {
        let program = format!(
            ".decl r(x: number) r(1) :- match(\"{pattern}\", \"{text}\"), !match(\".\", \"\\r\")."
        );
        assert_eq!(rows(&program, "r"), "1", "{pattern}");
    }
}

#[test]
fn a_value_that_is_too_long_is_refused_and_never_replaced() {
    let program = ".type P = [a: P, b: P] .decl p(n: number, p: P) .decl last(p: P)
        p(0, nil). p(n + 1, [x, x]) :- p(n, x), n < 30. last(x) :- p(30, x).";
    let folder = Folder::new().with("p.dl", program);
    folder.line("facts --program p.dl last").refused(&["`last`", "64 MiB"]);
}

#[test]
fn tsv_tells_a_line_end_from_its_escape_and_a_fact_can_be_typed_back() {
    let program =
        ".decl s(x: symbol) s(\"a\\nb\"). s(\"a\\\\nb\"). s(\"c\\\\d\"). s(\"\u{202e}x\u{85}\").";
    let folder = Folder::new().with("p.dl", program);
    assert_eq!(
        folder.line("facts --program p.dl s --format tsv").gave(0),
        "a\\nb\na\\\\nb\nc\\d\n\\u{202e}x\\u{85}\n"
    );
    for fact in folder.line("facts --program p.dl s").gave(0).lines() {
        assert_eq!(folder.run(&["facts", "--program", "p.dl", fact]).gave(0).trim_end(), fact);
    }
}
