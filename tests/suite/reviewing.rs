//! Reviewing a change: its differences with their reasons, snapshots, mistakes and the profile.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use subsumer::Rules;

use crate::common::{Folder, Run};

const CHAIN: &str = "link(c, t, e) :- link(c, r, d), link(d, s, e), composes(r, s, t).";

fn with_broken_chain() -> Folder {
    let rules = Rules::built_in().text("el").unwrap();
    Folder::with_examples().with("mine.dl", rules.replace(CHAIN, &CHAIN.replace(").", "), c = e.")))
}

#[test]
fn a_difference_names_the_changed_rule() {
    let folder = with_broken_chain();
    let diff = |flags: &str| {
        folder.line(&format!("diff -i examples/heart.kb --new-rules mine.dl {flags}")).gave(1)
    };
    assert!(diff("--reasons").contains("the rule CHAIN  ← changed"));
    assert!(diff("--proofs").contains("S1  Endocarditis SubClassOf locatedIn some HeartWall"));
    let facts = diff("--relation link --proofs");
    assert!(
        facts.contains("- link(Endocarditis, locatedIn, Heart)\n      by the rule CHAIN"),
        "{facts}"
    );
    assert!(facts.contains("link(Endocarditis, locatedIn, Heart)  [CHAIN]"), "{facts}");
}

#[test]
fn a_difference_marks_the_changed_axiom() {
    let folder = Folder::new()
        .with("old.kb", "A SubClassOf B\nC EquivalentTo B and D")
        .with("new.kb", "A SubClassOf B\nC EquivalentTo D and B\nB SubClassOf D")
        .with("mine.dl", ".decl low(c: Concept)\nlow(c) :- subsumer(c, \"C\").");
    let text = folder.line("diff -i old.kb --new-input new.kb --reasons").gave(1);
    assert!(text.contains("B SubClassOf D  (new.kb:3)  ← changed"), "{text}");
    assert!(!text.contains("(new.kb:2)  ←"), "{text}");
    let text = folder.line("diff -i old.kb --new-input new.kb --with mine.dl --reasons").gave(1);
    assert!(
        text.contains("+ low(A)\n      by the axiom B SubClassOf D (new.kb:3)\n+ low(B)"),
        "{text}"
    );
}

#[test]
fn a_difference_that_comes_from_a_negation_says_so() {
    let old = ".decl a, b, c(x: number) .output c\na(1). a(2).\nc(x) :- a(x), !b(x).\nb(1).\n";
    let folder = Folder::new().with("old.dl", old).with("new.dl", format!("{old}b(2)."));
    let text = folder.line("diff --program old.dl --new-program new.dl --reasons").gave(1);
    assert!(text.ends_with("- c(2)\n      perhaps by !b(2)\n"), "{text}");
}

fn with_snapshots() -> Folder {
    let folder = with_broken_chain().with("gone.kb", "A SubClassOf B");
    folder.line("snapshot record checks/deep -i examples/heart.kb").gave(0);
    folder.line("snapshot record checks -i examples/heart.kb --relation subsumer").gave(0);
    folder
}

#[test]
fn a_check_starts_with_counts_and_goes_on_past_a_missing_input() {
    let folder = with_snapshots();
    folder.line("snapshot record checks -i gone.kb").gave(0);
    std::fs::remove_file(folder.path("gone.kb")).unwrap();
    let run = folder.line("snapshot check checks --rules mine.dl");
    assert!(run.status == 2 && run.err.contains("gone.kb.snapshot was not checked"), "{run:?}");
    let lines: Vec<&str> = run.out.lines().collect();
    assert!(lines[0].starts_with("checks/deep/heart.kb.snapshot: 0 facts new"), "{run:?}");
    assert!(
        lines[2].ends_with("subsumer (output)") && run.out.contains("checks/heart.kb.snapshot")
    );
    let one = "snapshot check checks/deep/heart.kb.snapshot --rules mine.dl --format markdown";
    assert!(folder.line(one).gave(1).contains("| `subsumer` (output) | 0 | 8 |"));
}

#[test]
fn coverage_lists_the_rules_that_gave_no_fact() {
    let text = with_snapshots().line("snapshot check checks --coverage").gave(0);
    assert!(text.contains("not exercised: KEY0") && !text.contains("CHAIN"), "{text}");
}

#[test]
fn a_review_accepts_only_what_it_is_told_to() {
    let folder = with_snapshots();
    let mut command = folder.command(&["snapshot", "review", "checks", "--rules", "mine.dl"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"what\nr\na\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    folder.line("snapshot check checks/deep").gave(0);
    folder.line("snapshot check checks/heart.kb.snapshot --rules mine.dl").gave(0);
}

#[test]
fn a_watched_check_runs_again_after_a_save() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B");
    folder.line("snapshot record checks -i a.kb --relation subsumer").gave(0);
    let mut command = folder.command(&["snapshot", "check", "checks", "--watch"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let first = lines.next();
    folder.write("a.kb", "A SubClassOf B\nB SubClassOf C");
    let gained = lines.find(|line| line.starts_with("+ subsumer(A"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(first.unwrap(), "1 snapshot checked: no fact differs.");
    assert_eq!(gained.unwrap(), "+ subsumer(A, C)");
}

#[test]
fn every_mistake_is_reported_at_once() {
    let syntax =
        ".decl a(x: number)\na(1) :- .\n.comp C {\n  a(2 3).\n}\na(4).\n.decl b(x number)\n";
    let types = ".decl a(x: number)\nb(1).\na(x) :- a(y).\n#ifdef MORE\na(\"s\").\n#endif\n";
    let folder = Folder::new().with("syntax.dl", syntax).with("types.dl", types);
    let Run { status, err, .. } = folder.line("rules check syntax.dl types.dl -M MORE");
    let places = Vec::from_iter(
        err.lines()
            .filter_map(|line| line.trim().strip_prefix("--> ")?.rsplit_once(':'))
            .map(|it| it.0),
    );
    let expected =
        ["syntax.dl:2", "syntax.dl:4", "syntax.dl:7", "types.dl:2", "types.dl:3", "types.dl:5"];
    assert_eq!((status, places), (2, expected.to_vec()), "{err}");
}

#[test]
fn the_profile_has_every_rule_and_comes_after_a_limit_too() {
    let program = ".decl n, never, none(x: number) .output n, never\nn(0).
/// NEXT: counts on.\nn(x + 1) :- n(x), x < 50.\n/// IDLE: has nothing to do.\nnever(x) :- n(x), none(x).";
    let folder = Folder::new().with("p.dl", program);
    let text = folder.line("run p.dl -w --stats").err;
    assert!(text.contains("never fired: IDLE") && text.contains("rounds: 51"), "{text}");
    let run = folder.line("run p.dl -w --stats=json --max-rounds 20");
    let profile: serde_json::Value = serde_json::from_str(run.err.lines().next().unwrap()).unwrap();
    let file = &profile["files"]["p.dl"];
    assert_eq!(
        (run.status, &file["rules"]["NEXT"]["facts"], &file["sizes"]["n"]),
        (2, &20.into(), &21.into())
    );
}

#[test]
fn users_text_stays_text_on_every_page() {
    let kb = "'<script><b>' SubClassOf '<!--'\n'<!--' SubClassOf C";
    let folder = Folder::new().with("a.kb", kb).with("b.kb", "X SubClassOf Y");
    folder.line("snapshot record checks -i b.kb").gave(0);
    folder.write("b.kb", kb);
    folder.write("c.kb", "X SubClassOf Y");
    let axiom = "'<script><b>' SubClassOf C";
    for command in [
        &["why", "-i", "a.kb", axiom][..],
        &["explain", "-i", "a.kb", axiom],
        &["diff", "-i", "a.kb", "--new-input", "c.kb", "--proofs"],
        &["snapshot", "check", "checks"],
    ] {
        let page = folder.run(&[command, &["--format", "html"]].concat()).out;
        assert!(page.contains("\\u003cscript>\\u003cb>"), "{command:?}");
        assert_eq!(
            (page.matches("</script>").count(), page.contains("<!--") || page.contains("<b>")),
            (2, false)
        );
    }
}

#[test]
fn each_of_many_differences_names_its_change() {
    let below = String::from_iter((0..80).map(|index| format!("A{index} SubClassOf r some B\n")));
    let old = format!("{below}D EquivalentTo r some C");
    let folder = Folder::new().with("new.kb", format!("{old}\nB SubClassOf C")).with("old.kb", old);
    let json = folder.line("diff -i old.kb --new-input new.kb --reasons --format json").json(1);
    let gained = json["gained"].as_array().unwrap();
    assert_eq!(gained.len(), 81);
    for change in gained {
        let changed = change["changed_axioms"][0].as_u64().unwrap() as usize;
        assert_eq!(change["reason"][changed]["line"], 82, "{change}");
    }
}
