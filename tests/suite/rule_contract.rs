//! What a user's rules may rely on, and the advice that the workbench gives.

use std::process::Command;

use crate::common::{Folder, Run, root};

const PARTS: &str = "A SubClassOf partOf some B";
const CLIMB: &str = "subsumer(c, d) :- link(c, \"partOf\", d).\n";

fn built_in(name: &str) -> String {
    std::fs::read_to_string(root().join("rules").join(name)).unwrap()
}

/// Replaces a word in the code of a rule file.
fn renamed(text: &str, old: &str, new: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let words = text.split_inclusive(|c| !is_word(c));
    words
        .map(|word| {
            if word.trim_end_matches(|c| !is_word(c)) == old {
                word.replacen(old, new, 1)
            } else {
                word.to_owned()
            }
        })
        .collect()
}

#[test]
fn what_a_users_rule_or_pattern_reads_is_derived() {
    let folder = Folder::new()
        .with("in.kb", PARTS)
        .with("climb.dl", CLIMB)
        .with("mine/el.dl", built_in("el.dl") + CLIMB);
    assert_eq!(folder.line("facts -i in.kb link").gave(0), "link(A, partOf, B)\n");
    folder.line("why -i in.kb link(A,partOf,B)").gave(0);
    folder.line("why -i in.kb --with climb.dl subsumer(A,B)").gave(0);
    assert_eq!(
        folder.line("classify -i in.kb --rules mine --format tsv").gave(0),
        "subclass\tA\tB\n"
    );
    folder.run(&["entails", "-i", "in.kb", "--rules", "mine", "A SubClassOf B"]).gave(0);
}

#[test]
fn a_snapshot_of_links_says_how_to_get_them_all() {
    let folder = Folder::new().with("in.kb", PARTS);
    let warning = folder.line("snapshot record kept -i in.kb --relation link").err;
    folder.write("all.dl", warning.split('`').nth(3).unwrap());
    let run = folder.line("snapshot record all -i in.kb --relation link --with all.dl");
    assert_eq!(run.err, "");
    assert!(folder.read("all/in.kb.snapshot").contains("link(A, partOf, B)"));
}

#[test]
fn renaming_a_type_or_an_inner_relation_changes_no_answer() {
    let folder = Folder::with_examples();
    let commands: [&[&str]; 3] = [
        &["classify", "-i", "examples/heart.kb"],
        &["explain", "-i", "examples/heart.kb", "Endocarditis SubClassOf HeartDisease"],
        &["facts", "-i", "examples/heart.kb", "subsumer(Carditis, ?above)"],
    ];
    for (old, new) in
        [("Concept", "Class"), ("Role", "Property"), ("context", "started"), ("followed", "traced")]
    {
        let edited = renamed(&built_in("el.dl"), old, new);
        assert_ne!(edited, built_in("el.dl"));
        folder.write("mine/el.dl", edited);
        for command in commands {
            let with_rules = folder.run(&[command, &["--rules", "mine"]].concat());
            assert_eq!(with_rules.gave(0), folder.run(command).gave(0), "{old}");
        }
    }
}

#[test]
fn an_input_that_is_never_filled_gets_a_warning() {
    let edited = built_in("el.dl") + ".decl mine(c: Concept)\n.input mine\n";
    let folder = Folder::new().with("in.kb", PARTS).with("mine/el.dl", edited);
    for command in ["rules check mine", "classify -i in.kb --rules mine"] {
        let run = folder.line(command);
        assert!(run.err.contains("`mine` is an .input relation"), "{run:?}");
        run.gave(0);
    }
}

#[test]
#[cfg(unix)]
fn a_failed_explanation_gives_a_suggestion_or_a_command_that_runs() {
    let folder = Folder::new()
        .with("my in.kb", "'a b' SubClassOf r some C\nx Type C\nr SubPropertyOf s")
        .with("ale.kb", "A EquivalentTo r only B");
    for (file, axiom, status, output) in [
        ("my in.kb", "'a b' SubClassOf s some (C and D)", 1, "does not hold"),
        ("my in.kb", "'a b' EquivalentTo r some C", 1, "does not hold"),
        ("my in.kb", "x Type 'a b'", 1, "does not hold"),
        ("my in.kb", "C DisjointWith 'a b'", 1, "does not hold"),
        ("my in.kb", "s SubPropertyOf r", 0, "relations of el.dl"),
        ("ale.kb", "A SubClassOf r only C", 1, "is missing"),
    ] {
        let text = folder.run(&["explain", "-i", file, axiom]).gave(1);
        let Some((_, arguments)) = text.split_once(": subsumer ") else {
            assert!(text.contains("would make it follow"), "{text}");
            continue;
        };
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("\"$0\" {arguments}"), env!("CARGO_BIN_EXE_subsumer")]);
        let printed = Run::of(shell.current_dir(folder.path(""))).gave(status);
        assert!(printed.contains(output), "{text}{printed}");
    }
}

#[test]
fn a_bare_word_in_a_pattern_gets_a_hint_about_variables() {
    let program = ".decl ancestor(a: symbol, b: symbol)\nancestor(\"Ada\", \"Eve\").\n.decl age(n: number)\nage(1).";
    let folder = Folder::new().with("p.dl", program);
    let run = folder.line("facts --program p.dl ancestor(x,\"Eve\")");
    assert_eq!(
        (run.status, &*run.err),
        (1, "note: `x` is a constant here; a variable is written `?x`\n")
    );
    assert_eq!(folder.line("facts --program p.dl ancestor(Ada,\"Ada\")").err, "");
    folder.line("facts --program p.dl age(n)").refused(&["needs a number", "`?n`"]);
}

#[test]
fn each_rules_comment_stands_alone() {
    for file in subsumer::Rules::built_in().files().unwrap() {
        for (name, comment) in file.rules {
            let first = comment.split(' ').next().unwrap();
            let leans =
                ["and", "so", "or", "nor", "it", "these", "to", "otherwise"].contains(&first);
            assert!(!leans && comment.split(' ').count() > 2, "{}: {name}: {comment}", file.name);
        }
    }
}

#[test]
fn a_missing_steering_relation_gets_a_warning_only_if_it_may_have_been_renamed() {
    let untagged = built_in("prob_el.dl").replace("@steering", "");
    let mut older = untagged.replace(".decl mixes(operand: Concept, other: Concept)", "");
    older.replace_range(older.find("/// MIX0").unwrap()..older.find("/// SHOW").unwrap(), "");
    let folder = Folder::new()
        .with("renamed/prob_el.dl", renamed(&untagged, "mixes", "blends"))
        .with("older/prob_el.dl", older);
    let warns = |rules: &str| {
        let run = folder.line(&format!("rules check --rules {rules}"));
        assert_eq!(run.status, 0, "{}", run.err);
        run.err.contains("there is no relation `mixes`")
    };
    assert!(warns("renamed"));
    assert!(!warns("older"));
}
