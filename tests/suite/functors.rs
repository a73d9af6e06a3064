//! Functors that Rust or a C library computes.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use subsumer::workbench::Scalar;
use subsumer::{Program, Settings};

use crate::common::Folder;

#[test]
fn a_closure_is_called_once_for_each_list_of_arguments() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let mut settings = Settings::default();
    settings.functors.add("square", move |arguments| {
        counter.fetch_add(1, Relaxed);
        let [Scalar::Integer(x)] = arguments else { panic!("{arguments:?}") };
        Ok(Scalar::Integer(x * x))
    });
    let text = ".functor square(number): number .decl n(x: number) n(range(-2, 1)).
        .decl s(x: number) s(@square(x)) :- n(x). s(m + 1) :- m = max @square(x) : n(x).";
    let program = Program::from_text(text, &[], settings.clone()).unwrap();
    assert_eq!(
        (program.rows("s").unwrap().concat().join(" "), calls.load(Relaxed)),
        ("0 1 4 5".to_owned(), 3)
    );
    let text = ".functor square(number): number .decl n(x: number) n(@square(65536)).";
    let error = Program::from_text(text, &[], settings).unwrap_err().to_string();
    assert!(error.contains("4294967296") && error.contains("no `number`"), "{error}");
}

const LIBRARY: &str = r#"
    #include <stdint.h>
    #include <stdio.h>
    static char buffer[100];
    static const char *first;
    const char *label(const char *text, int32_t number, float part) {
        snprintf(buffer, sizeof buffer, "%s %d %.1f", text, number, part);
        return buffer;
    }
    const char *earliest(const char *text) { return first ? first : (first = text); }
    uint64_t twice(uint64_t number) { return 2 * number; }
    const char *nothing(void) { return 0; }
"#;

fn with_library() -> Folder {
    let folder = Folder::new().with("mine.c", LIBRARY);
    let mut compiler = Command::new("cc");
    compiler
        .args(["-shared", "-fPIC", "-o"])
        .arg(folder.path(&format!("libmine{}", std::env::consts::DLL_SUFFIX)));
    assert!(compiler.arg(folder.path("mine.c")).status().unwrap().success());
    folder
}

#[test]
fn a_library_is_called_only_if_a_flag_names_it() {
    let text = r#".pragma "libraries" "mine" .functor label(symbol, number, float): symbol
        .functor earliest(symbol): symbol .decl s(x: symbol) .output s
        s(@label("a", x, 0.5)) :- x = range(-1, 1). s(@earliest(cat(@earliest("b"), "c")))."#;
    let folder = with_library().with("p.dl", text);
    folder.line("rules check p.dl").gave(0);
    folder.line("run p.dl").refused(&["p.dl:3", "no code"]);
    folder.line("run p.dl -l other").refused(&["libother"]);
    folder.line("run p.dl -L . -l mine").gave(0);
    assert_eq!(folder.read("s.csv"), "a -1 0.5\na 0 0.5\nb\n");
    assert!(folder.line("why --program p.dl -l mine s(b)").gave(0).starts_with("s(b)"));
}

#[test]
fn a_library_gets_numbers_of_the_programs_width() {
    let text =
        ".functor twice(unsigned): unsigned .decl u(x: unsigned) .output u u(@twice(5000000000)).";
    let folder = with_library().with("p.dl", text);
    assert!(folder.line("run p.dl -lmine --bits 64 -D -").gave(0).contains("\n10000000000\n"));
}

#[test]
fn what_a_library_cannot_do_is_refused() {
    let folder = with_library();
    for (declaration, cause) in [("symbol", "null pointer"), ("symbol stateful", "`stateful`")] {
        folder.write(
            "p.dl",
            format!(".functor nothing(): {declaration} .decl s(x: symbol) s(@nothing())."),
        );
        folder.line("run p.dl -lmine").refused(&["p.dl:1", "`@nothing`", cause]);
    }
}
