//! Patterns, why and why not, and the shell.

use std::io::Write;
use std::process::Stdio;

use serde_json::Value;
use subsumer::{Derivation, Rules, Settings};

use crate::common::{Folder, Run};

const ROADS: &str = r#".type Trip = [from: symbol, rest: Trip]
.type Places = {symbol}
.type Shape = Dot {} | Line {length: number}
.decl road(a: symbol, b: symbol, km: number)
road("a", "b", 5). road("b", "c", 20). road("c", "d d", 7).
.decl reach(a: symbol, b: symbol)
/// STEP: a road reaches its end.
reach(a, b) :- road(a, b, _).
/// MORE: and so on.
reach(a, c) :- reach(a, b), road(b, c, _).
.decl trip(t: Trip, s: Shape)
trip([a, [b, nil]], $Line(km)) :- road(a, b, km).
.decl ends(s: Places)
ends({a, b}) :- road(a, b, _).
"#;

fn rows(pattern: &str) -> String {
    let mut derivation = Derivation::of_program_text(ROADS, &[], Settings::default()).unwrap();
    let table = derivation.facts(pattern).unwrap_or_else(|error| panic!("{pattern}: {error}"));
    Vec::from_iter(table.rows().iter().map(|row| row.join(" "))).join("; ")
}

#[test]
fn a_pattern_is_any_body_of_a_rule() {
    for (pattern, expected) in [
        ("road(?x, ?y, _), road(?y, ?z, _)", "a b c; b c d d"),
        ("reach(?x, ?y), !road(?x, ?y, _), ?x != a", "b d d"),
        ("road(?x, _, ?km), ?km < 7", "a 5"),
        ("road(?x, _, ?km), ?twice = ?km * 2, ?twice >= 40", "b 20 40"),
        ("road(?x, \"d d\", _); road(?x, b, _)", "a; c"),
        ("road(?x, _, _), ?n = count : { reach(?x, _) }", "a 3; b 2; c 1"),
        ("?far = max ?km : { road(_, _, ?km) }", "20"),
        ("reach(a, ?y), match(\"d.*\", ?y)", "d d"),
        ("trip([b, _], _)", "[b, [c, nil]] $Line(20)"),
        ("trip([?x, [c, nil]], $Line(?km)), ?km > 0", "b 20"),
        ("ends({?x, b}), ?x != b", "a; c"),
        ("ends(?s), a in ?s, ?x in ?s", "{a, b} a; {a, b} b"),
        ("reach(a, b), !reach(b, a)", ""),
    ] {
        assert_eq!(rows(pattern), expected, "{pattern}");
    }
}

#[test]
fn a_wrong_pattern_is_refused_with_its_cause() {
    let folder = Folder::new().with("p.dl", ROADS);
    let deep = format!("{}reach(a, b){}", "(".repeat(5000), ")".repeat(5000));
    for (pattern, cause) in [
        ("road(?x, ?y), reach(?x, ?y)", "`road` has 3 columns"),
        ("road(?x, _, _), raech(?x, _)", "no relation `raech`"),
        ("road(?x, _, _), ?x < ?other", "?other"),
        ("road(?x, _, _),, reach(?x, _)", "not of the form"),
        (&deep, "limit of 100"),
    ] {
        folder.run(&["facts", "--program", "p.dl", pattern]).refused(&[cause]);
    }
}

#[test]
fn matches_are_counted_and_limited() {
    let folder = Folder::new().with("p.dl", ROADS);
    assert_eq!(folder.line("facts --program p.dl reach --count").gave(0), "6\n");
    assert_eq!(folder.line("facts --program p.dl reach(_,a) --count").gave(1), "0\n");
    let run = folder.line("facts --program p.dl reach(a,?y),road(?y,_,_) --limit 1");
    assert_eq!(run.out, "?y = b\n");
    assert!(run.err.contains("the first 1 of 2 matches"), "{run:?}");
}

fn without_rule(file: &str, rule: &str) -> String {
    let text = Rules::built_in().text(file).unwrap();
    let start = text.find(&format!("/// {rule}: ")).unwrap();
    let body = start + text[start..].find('\n').unwrap();
    [&text[..start], &text[body + text[body..].find(".\n").unwrap() + 1..]].concat()
}

#[test]
fn why_not_follows_the_closest_attempt_down() {
    let folder = Folder::with_examples().with("mine.dl", without_rule("el", "CHAIN"));
    let question = ["why", "-i", "examples/heart.kb", "HeartAttack SubClassOf HeartDisease"];
    assert!(folder.run(&question).gave(0).starts_with("subsumer(HeartAttack, HeartDisease)  ["));
    let text = folder.run(&[&question[..], &["--rules", "mine.dl"]].concat()).gave(1);
    assert!(
        text.contains("  fails  subsumer(HeartAttack, locatedIn some Heart)\n    CR4"),
        "{text}"
    );
    assert!(!text.contains("Thing") && !text.contains("KEY3"), "{text}");

    let kb = "A SubClassOf r some B\nA SubClassOf r only C\nD EquivalentTo r some (B and C and E)";
    let text = Folder::new().with("a.kb", kb).line("why -i a.kb subsumer(A,D)").gave(1);
    assert!(text.contains("fails  has({B, C}, E)"), "{text}");
}

#[test]
fn why_takes_a_pattern() {
    let folder = Folder::new().with("p.dl", ROADS);
    let why = |pattern| folder.run(&["why", "--program", "p.dl", pattern]);
    assert!(why("reach(?x, c)").gave(0).starts_with("reach(a, c)  [MORE]"));
    assert!(why("reach(a, ?y), !road(a, ?y, _)").gave(0).contains("reach(a, c)  [MORE]"));
    assert!(why("reach(c, ?y), road(?y, _, _)").gave(1).contains("fails  "));
}

#[test]
fn a_long_proof_is_short_in_text_and_whole_on_request() {
    let names = Vec::from_iter((0..300).map(|index| format!("Conjunct{index}")));
    let parts = String::from_iter(names.iter().map(|name| format!("A SubClassOf {name}\n")));
    let folder =
        Folder::new().with("a.kb", format!("{parts}D EquivalentTo {}", names.join(" and ")));
    let text = folder.line("why -i a.kb subsumer(A,D)").gave(0);
    assert!(text.len() < 200_000 && text.contains(" … "), "{}", text.len());
    assert!(folder.line("why -i a.kb subsumer(A,D) --levels 3").gave(0).contains("--levels"));
    let whole = folder.line("why -i a.kb subsumer(A,D) --format json").json(0);
    assert!(whole["steps"].as_array().unwrap().len() > 900);
}

fn shell(folder: &Folder, flags: &str, lines: &str) -> Run {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(lines.as_bytes()).unwrap();
    std::io::Seek::rewind(&mut input).unwrap();
    let arguments: Vec<&str> = ["shell"].into_iter().chain(flags.split(' ')).collect();
    Run::of(folder.command(&arguments).stdin(input))
}

#[test]
fn each_command_of_the_shell_gets_one_line_of_json() {
    let lines = "entails Endocarditis SubClassOf HeartDisease
facts 'subsumer(?x, HeartDisease)' --count
facts subsumer(?x, locatedIn some Tissue)
nonsense
why subsumer(Heart, Disease)
add told(Heart, Disease)
why subsumer(Heart, Disease)
add broken(x) :- subsumer(x, _).
lcs Myocarditis HeartAttack
classify --format tsv
quit
classify";
    let out = shell(&Folder::with_examples(), "-i examples/heart.kb --format json", lines).gave(0);
    let answers: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let exits = Vec::from_iter(answers.iter().map(|answer| answer["exit"].as_u64().unwrap()));
    assert_eq!(exits, [0, 0, 0, 2, 1, 0, 0, 2, 0, 0, 0]);
    assert_eq!((&answers[0]["answer"], &answers[1]["count"]), (&"yes".into(), &5.into()));
    assert!(answers[2]["facts"].to_string().contains("Endocarditis"), "{}", answers[2]);
    assert!(answers[5]["gained"].to_string().contains("subsumer(Heart, Disease)"));
    assert!(answers[7]["error"].as_str().unwrap().contains("`broken` is not declared"));
    assert!(answers[9]["output"].as_str().unwrap().starts_with("subclass\t"));
}

#[test]
fn the_shell_reloads_a_program_and_keeps_what_was_added() {
    let folder = Folder::new().with("p.dl", ROADS);
    let mut command = folder.command(&["shell", "--program", "p.dl", "--format", "json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap()));
    let mut ask = |line: &str| -> Value {
        writeln!(input, "{line}").unwrap();
        serde_json::from_str(&lines.next().unwrap().unwrap()).unwrap()
    };
    assert!(ask("add road(z, a, 1)")["gained"].to_string().contains("reach(z, c)"));
    folder.write("p.dl", ROADS.replace("reach(a, b), road", "reach(a, b), oops"));
    assert_eq!(ask("reload")["exit"], 2);
    assert_eq!(ask("facts reach(z, _)")["count"], 4);
    folder.write("p.dl", ROADS.replace("road(b, c, _).", "road(b, c, km), km < 10."));
    assert!(ask("reload")["lost"].to_string().contains("reach(z, c)"));
    assert_eq!(ask("facts reach(z, _)")["count"], 2);
    ask("quit");
    assert!(child.wait().unwrap().success());
}
