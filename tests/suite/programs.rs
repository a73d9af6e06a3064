//! What surrounds a user's program: the preprocessor, the kinds of file, the flags and the warnings.

use std::io::Read;

use crate::common::{Folder, rows};

#[test]
fn macros_and_conditions_work_as_in_c() {
    for (text, expected) in [
        ("#define N 2\nout(N).", "2"),
        ("#define TWICE(x) (x) + (x)\nout(TWICE(TWICE(1))).", "4"),
        ("#define NAME(a, b) a ## b\nNAME(o, ut)(NAME(1, 2)).", "12"),
        ("#define TEXT(x) #x\nout(strlen(TEXT(a \"b\"))).", "5"),
        ("#define ALL(...) out(max(__VA_ARGS__)).\nALL(1,\n3, // three\n2)", "3"),
        ("#define out(x) out(x + 1)\nout(1).", "2"),
        (
            "#define LONG out(1). \\\n out(2).\nLONG\n#undef LONG\n#ifndef LONG\nout(3).\n#endif",
            "1 2 3",
        ),
        (
            "#if 0\n#if 1\nout(1).\n#endif\n#elif defined(__SOUFFLE__) && RAM_DOMAIN_SIZE == 1 << 5\nout(2).\n#else\nout(3).\n#endif",
            "2",
        ),
        ("#define X 1\nout(strlen(\"X # Y\")). /* # X */", "5"),
    ] {
        assert_eq!(rows(&format!(".decl out(x: number)\n{text}"), "out"), expected, "{text}");
    }
}

#[test]
fn a_fault_in_or_after_a_macro_names_its_line() {
    let doubling: String = (0..40).map(|i| format!("#define M{} M{i} M{i}\n", i + 1)).collect();
    for (text, place, cause) in [
        ("#define F(a, b) a\n.decl n(x: number) n(F(1,\n2)).\nn(y).", "p.dl:4", "unbound"),
        ("#define F(a) a\nF(1, 2)", "p.dl:2", "1 parameter"),
        ("#define F(a) a\nF(1", "p.dl:2", "never closed"),
        ("\n#if 1", "p.dl:2", "`#endif`"),
        ("#endif", "p.dl:1", "no `#if`"),
        ("#if 1 / 0\n#endif", "p.dl:1", "zero"),
        ("#error not yet", "p.dl:1", "not yet"),
        ("#defin X", "p.dl:1", "`#defin`"),
        (&format!("{doubling}M40"), "p.dl:41", "limit of 8 MiB"),
    ] {
        Folder::new().with("p.dl", text).line("run p.dl").refused(&[place, cause]);
    }
}

#[test]
fn an_include_shares_macros_and_can_stand_in_a_component() {
    let program =
        "#define V 1\n#include \"value.dl\"\n#undef V\n#define V LAST\n#include <value.dl>
        .include \"out.dl\" .include \"p.dl\"
        .comp C {\n#include \"out.dl\"\n out(7). } .init c = C";
    let folder = Folder::new()
        .with("p.dl", program)
        .with("lib/value.dl", ".include \"out.dl\" out(V).")
        .with("lib/out.dl", ".decl out(x: number) .output out");
    folder.line("run p.dl -I lib -M LAST=3 -j auto").gave(0);
    assert_eq!([folder.read("out.csv"), folder.read("c.out.csv")], ["1\n3\n", "7\n"]);
    folder.line("snapshot record kept --program p.dl -I lib -M LAST=3 --relation out").gave(0);
    folder.line("snapshot check kept").gave(0);
    assert!(folder.read("kept/p.dl.snapshot").contains("out(3)"));
}

const ROW: &str =
    ".type R = [s: symbol, rest: R] .type S = {number} .decl t(s: symbol, n: float, r: R, set: S)";

#[test]
fn quoted_and_json_files_read_back_what_was_written() {
    let fact = "t(\"a,\\\"b\\\"\\nc\", 1.5, [\"x\", nil], {2, -1}).";
    for (options, file, written) in [
        ("rfc4180=true", "t.csv", "\"a,\"\"b\"\"\nc\",1.5,\"[\"\"x\"\", nil]\",\"{-1, 2}\"\n"),
        ("IO=jsonfile", "t.json", "[[\"a,\\\"b\\\"\\nc\", 1.5, [\"x\", null], [-1, 2]]]\n"),
        (
            "IO=jsonfile, format=object",
            "t.json",
            "[{\"s\": \"a,\\\"b\\\"\\nc\", \"n\": 1.5, \"r\": {\"s\": \"x\", \"rest\": null}, \"set\": [-1, 2]}]\n",
        ),
    ] {
        let folder =
            Folder::new().with("write.dl", format!("{ROW} {fact} .output t({options})")).with(
                "read.dl",
                format!("{ROW} {fact} .input t({options}, filename=\"{file}\") .printsize t"),
            );
        folder.line("run write.dl").gave(0);
        assert_eq!(folder.read(file), written);
        assert_eq!(folder.line("run read.dl").gave(0), "t\t1\n");
    }
}

#[test]
fn a_bad_quoted_or_json_file_is_refused_with_its_line() {
    for (options, text, cause) in [
        ("rfc4180=true", "a,1\n\"b,2\n", "never closed"),
        ("rfc4180=true", "a,1\nb\n", "1 field"),
        ("IO=jsonfile", "[[\"a\", 1],\n[\"b\", true]]", "`true` is not a 32-bit number"),
        ("IO=jsonfile", "[[\"a\", 1],\n{\"s\": \"b\"}]", "the fields (s, n)"),
        ("IO=jsonfile", "[[\"a\", 1],\n[", "no JSON list"),
    ] {
        let program = format!(".decl t(s: symbol, n: number) .input t({options}, filename=\"in\")");
        Folder::new()
            .with("p.dl", program)
            .with("in", text)
            .line("run p.dl")
            .refused(&["in:2", cause]);
    }
}

#[test]
fn options_and_pragmas_choose_fields_folders_and_compression() {
    let program = ".pragma \"fact-dir\" \"in\" .pragma \"output-dir\" \"out\"
        .decl t(a: symbol, b: number) .input t(columns=\"2:0\") .output t(compress=true)";
    let folder = Folder::new().with("p.dl", program).with("in/t.facts", "1\tskipped\tx\n");
    folder.line("run p.dl").gave(0);
    let mut text = String::new();
    let file = std::fs::File::open(folder.path("out/t.csv.gz")).unwrap();
    flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    assert_eq!(text, "x\t1\n");
    folder.line("run p.dl -F .").refused(&["t.facts"]);
}

#[test]
fn the_encoding_of_facts_is_guessed_aloud_or_set() {
    let folder =
        Folder::new().with("p.dl", ".decl t(s: symbol) .input t").with("t.facts", b"\xe4\xe0\n");
    let guessed = folder.line("facts --program p.dl t");
    assert!(guessed.err.contains("Windows-1252"), "{guessed:?}");
    let set = folder.line("facts --program p.dl t --encoding windows-1251");
    assert_eq!((&*set.out, &*set.err), ("t(да)\n", ""));
    folder.line("run p.dl --encoding utf-8").refused(&["t.facts:1", "not valid UTF-8"]);
    folder.line("run p.dl --encoding klingon").refused(&["`klingon` is unknown"]);
}

#[test]
fn likely_mistakes_get_warnings_unless_they_are_switched_off() {
    let program = ".type T <: symbol .decl a(x: symbol, y: symbol)
        .decl b(x: T) b(x) :- a(x, typo), a(_fine, x).
        b(\"x\") :- match(\"[\", \"x\").";
    let folder = Folder::new().with("p.dl", program);
    let warnings = folder.line("run p.dl").err;
    for part in [
        "p.dl:1: the relation `a` has no rule",
        "p.dl:2: the variable `typo`",
        "any `symbol`",
        "no regular expression",
    ] {
        assert!(warnings.contains(part), "no {part} in {warnings}");
    }
    assert_eq!(warnings.lines().count(), 4);
    assert_eq!(folder.line("run p.dl -w").err, "");
}

#[test]
fn an_overflow_names_the_pragma_that_wraps() {
    let folder = Folder::new().with("p.dl", ".decl n(x: number) n(2 ^ 31).");
    folder.line("run p.dl").refused(&["overflow", "`.pragma \"wrap-overflow\"`"]);
}

#[test]
fn two_programs_are_compared_by_their_outputs() {
    let old = ".decl inner, out(x: number) .output out inner(1). out(x) :- inner(x). out(2).";
    let folder = Folder::new()
        .with("old.dl", old)
        .with("same.dl", ".decl out(x: number) .output out out(range(1, 3)).")
        .with("new.dl", old.replace("out(2)", "out(3)"));
    folder.line("diff --program old.dl --new-program same.dl").gave(0);
    let text = folder.line("diff --program old.dl --new-program new.dl").gave(1);
    assert_eq!(text, "1 relation compared: 1 fact gained, 1 lost\n- out(2)\n+ out(3)\n");
}

#[test]
fn values_and_choices_do_not_depend_on_the_threads() {
    let program = ".type S = {number} .decl n(x: number) n(range(0, 30000)).
        .decl group(k: number, s: S) group(k, collect x : { n(x), x % 50 = k }) :- n(k), k < 50.
        .decl id(x: number, id: number, o: number) id(x, autoinc(), ord(to_string(x * 7 % 1009))) :- n(x).
        .decl pick(k: number, x: number) choice-domain k pick(x % 100, x) :- id(x, _, _).
        .output group, id, pick";
    let folder = Folder::new().with("p.dl", program);
    let outputs =
        ["1", "2", "7"].map(|threads| folder.line(&format!("run p.dl -D - -j {threads}")).gave(0));
    assert!(outputs[0].lines().count() > 30_000 && outputs.iter().all(|it| *it == outputs[0]));
}
