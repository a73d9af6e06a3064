//! The rule files do the reasoning: a wrong rule in any of them changes an answer.

use crate::common::{Folder, root};

/// The exit status with the built-in rules, and with one more rule in one file.
fn statuses(file: &str, wrong: &str, arguments: &[&str]) -> [i32; 2] {
    let text = std::fs::read_to_string(root().join("rules").join(file)).unwrap();
    let folder = Folder::new()
        .with(&format!("wrong/{file}"), format!("{text}\n{wrong}\n"))
        .with("a.cgif", "[A: *x]")
        .with("b.cgif", "[B: *x]");
    let right = folder.run(arguments).status;
    [right, folder.run(&[arguments, &["--rules", "wrong"]].concat()).status]
}

#[test]
fn a_wrong_rule_changes_an_answer_of_each_rule_file() {
    let cases: [(&str, &str, &[&str], [i32; 2]); 6] = [
        (
            "horn.dl",
            "has(m, b) :- needs(m, e, _), some(e, _, b).",
            &["entails", "r some A and r max 1 SubClassOf A"],
            [1, 0],
        ),
        (
            "el.dl",
            "subsumer(c, b) :- subsumer(c, e), (existential(e, _, b); existential_part(e, _, b)).",
            &["entails", "r some A SubClassOf A"],
            [1, 0],
        ),
        (
            "prob_el.dl",
            "subsumer(c, b) :- subsumer(c, e), possibly(e, b).",
            &["entails", "P>0 A SubClassOf A"],
            [1, 0],
        ),
        (
            "ale.dl",
            "clash(u, u) :- root(u). empty(n) :- suspect(n).",
            &["entails", "r some A and r only B SubClassOf Nothing"],
            [1, 0],
        ),
        (
            "aln.dl",
            "fails(c, d) :- comparison(c, d). fails(c, d) :- question(c, d).",
            &["entails", "r min 2 SubClassOf r min 1"],
            [0, 1],
        ),
        (
            "homomorphism.dl",
            "has(t, x) :- needs(_, _, t), typed(x, _).",
            &["graph", "project", "a.cgif", "b.cgif"],
            [1, 0],
        ),
    ];
    for (file, wrong, arguments, expected) in cases {
        assert_eq!(statuses(file, wrong, arguments), expected, "{file}");
    }
}

#[test]
fn a_wrong_rule_of_locality_changes_a_module() {
    let text = std::fs::read_to_string(root().join("rules/module.dl")).unwrap();
    let folder = Folder::new()
        .with("wrong/module.dl", text + "may_hold(c) :- class(c).")
        .with("a.kb", "A SubClassOf B");
    let extract = "extract -i a.kb --method BOT --term B";
    assert!(!folder.line(extract).gave(0).contains("SubClassOf"));
    assert!(folder.line(&format!("{extract} --rules wrong")).gave(0).contains("SubClassOf"));
}

#[test]
fn a_wrong_rule_of_simulation_changes_an_lcs() {
    let text = std::fs::read_to_string(root().join("rules/simulation.dl")).unwrap();
    let folder = Folder::new().with("wrong/simulation.dl", text + "holds(x, y) :- question(x, y).");
    let lcs = [
        "lcs",
        "r some (s some A) and r some (t some B)",
        "r some (s some A) and r some (t some B) and C",
    ];
    assert_eq!(folder.run(&lcs).gave(0), "(r some (s some A)) and (r some (t some B))\n");
    assert_ne!(folder.run(&[&lcs[..], &["--rules", "wrong"]].concat()).out, folder.run(&lcs).out);
}

#[test]
fn the_rules_of_ale_decide_a_clash_and_the_search_takes_over_past_the_budget() {
    let question = "r some (s some A) and r only (s only (not A)) SubClassOf Nothing";
    let text = std::fs::read_to_string(root().join("rules/ale.dl")).unwrap();
    let without_climbing = text.replace("empty(n) :- child(n, m), empty(m).", "");
    let folder = Folder::new().with("wrong/ale.dl", without_climbing);
    folder.run(&["entails", question]).gave(0);
    folder.run(&["entails", question, "--rules", "wrong"]).gave(1);
    folder.run(&["entails", question, "--rules", "wrong", "--budget", "50"]).gave(0);
}
