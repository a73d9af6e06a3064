//! The user's rules are an input of the route, and a derivation can be asked under either calculus.

use subsumer::{Derivation, Question, Recipe, Rules, Settings};

use crate::common::{Folder, root};

const BEYOND_EL: &str = "A SubClassOf r some B\nA SubClassOf r only C\nr InverseOf s
D EquivalentTo r some (B and C)\n";
const RELEASED_HORN: &str = include_str!("../released/horn.dl");

fn built_in(name: &str) -> String {
    Rules::built_in().text(name).unwrap()
}

fn with_changed_el() -> Folder {
    let changed = built_in("el") + "subsumer(c, d) :- link(c, \"s\", d).\n";
    Folder::new().with("a.kb", BEYOND_EL).with("rules/el.dl", changed)
}

#[test]
fn a_comment_or_an_empty_addition_changes_nothing() {
    let commented = format!("// Mine.\n{}", built_in("el").replace(":- ", ":-  /* if */ "));
    let folder =
        Folder::new().with("a.kb", BEYOND_EL).with("rules/el.dl", commented).with("none.dl", "");
    let run = folder.line("classify -i a.kb --rules rules --format tsv");
    assert_eq!((&*run.out, &*run.err), ("subclass\tA\tD\n", ""));
    let run = folder.line("facts -i a.kb --with none.dl subsumer(A,D)");
    assert_eq!((&*run.out, &*run.err), ("subsumer(A, D)\n", ""));
}

#[test]
fn other_rules_for_el_alone_mean_el_and_a_note_says_so() {
    let folder = with_changed_el();
    let note = "EL was used, and not OWL 2 DL, because el.dl has changed rules";
    let run = folder.line("classify -i a.kb --rules rules --format tsv");
    assert!(run.out.is_empty() && run.err.contains(note), "{run:?}");
    // The other side would gain `A SubClassOf D` by the logic, and not by the rules.
    let run = folder.line("diff -i a.kb --new-rules rules");
    assert!(run.status == 0 && run.err.contains(note), "{run:?}");
    // A copy of an earlier release's file is no change.
    folder.write("rules/horn.dl", RELEASED_HORN);
    assert!(folder.line("classify -i a.kb --rules rules").err.contains(note));
}

#[test]
fn a_changed_file_that_goes_unused_gets_a_warning() {
    let changed = built_in("horn") + "has(m, b) :- has(m, a), told(b, a).\n";
    let folder = Folder::new().with("a.kb", "A SubClassOf B").with("rules/horn.dl", changed);
    let warning = "horn.dl has changed rules, but the answer did not need that file";
    assert!(folder.line("classify -i a.kb --rules rules").err.contains(warning));
    assert_eq!(folder.line("classify -i a.kb --rules rules --logic horn").err, "");
}

#[test]
fn added_rules_get_the_file_that_they_are_written_for() {
    let with = |rule: &str| {
        let rules = format!(".decl mine(c: Concept)\n{rule}");
        Folder::new()
            .with("a.kb", BEYOND_EL)
            .with("mine.dl", rules)
            .line("facts -i a.kb --with mine.dl mine")
    };
    let shared = with(r#"mine(c) :- subsumer(c, "D"), c != "D"."#);
    assert_eq!((&*shared.out, &*shared.err), ("mine(A)\n", ""));
    let of_el = with(r#"mine(c) :- link(c, "r", "B")."#);
    assert!(of_el.out == "mine(A)\n" && of_el.err.contains("only el.dl has"), "{of_el:?}");
    assert_eq!(with(r#"mine(c) :- start(c, m), wonders(c, _, _), has(m, c)."#).gave(1), "");
}

#[test]
fn the_format_does_not_decide_whether_there_is_an_answer() {
    let kb = "A SubClassOf C or D\nA SubClassOf E\nB SubClassOf E\nr InverseOf s\n";
    let folder = Folder::new().with("a.kb", kb);
    folder.line("convert -i a.kb -o a.ofn").gave(0);
    let [kb, ofn] = ["a.kb", "a.ofn"].map(|file| folder.run(&["lcs", "-i", file, "A", "B"]));
    assert_eq!((kb.status, &*kb.out), (ofn.status, &*ofn.out));
    assert_eq!(kb.out, "E\n");
}

fn derived(folder: &Folder, file: Option<&str>) -> Derivation {
    let mut recipe = Recipe::default();
    recipe.inputs = vec![folder.path("a.kb")];
    recipe.file = file.map(str::to_owned);
    recipe.follows_logic = true;
    recipe.derive(Settings::default(), None).unwrap().0
}

#[test]
fn both_calculi_give_the_shared_relations_the_same_facts() {
    let kb = "Transitive: partOf\npartOf SubPropertyOf in\nValve SubClassOf partOf some Heart
Heart SubClassOf Organ and partOf some Body\nv Type Valve\nv partOf h\nh partOf b\n";
    let folder = Folder::new().with("a.kb", kb);
    let [mut el, mut horn] = ["el", "horn"].map(|file| derived(&folder, Some(file)));
    for pattern in ["has_edge(?a, partOf, ?b)", "has_type", "has_value(?a, in, ?b)"] {
        let rows = el.facts(pattern).unwrap().rows();
        assert_eq!(rows, horn.facts(pattern).unwrap().rows(), "{pattern}");
        assert!(rows.len() > 1, "{pattern}");
    }
    assert!(horn.why("has_edge(Valve, in, Body)").unwrap().holds);
    assert!(el.why("has_value(v, partOf, b)").unwrap().holds);
}

#[test]
fn a_relation_of_the_users_takes_the_place_of_one_on_demand() {
    let rules = ".decl has_edge(n: number)\nhas_edge(1).";
    let folder = Folder::new().with("a.kb", "a r b").with("mine.dl", rules);
    assert_eq!(folder.line("facts -i a.kb --with mine.dl has_edge").gave(0), "has_edge(1)\n");
    assert_eq!(
        folder.line("facts -i a.kb --with mine.dl has_value").gave(0),
        "has_value({a}, r, {b})\n"
    );
}

#[test]
fn what_the_search_finds_is_a_fact_with_its_cases() {
    let pets = root().join("examples/pets.kb");
    let folder = Folder::new().with("a.kb", std::fs::read(pets).unwrap());
    let why = derived(&folder, None).why("subsumer(Lodger, Calm)").unwrap();
    let rules: Vec<_> = why.steps.iter().filter_map(|step| step.rule.as_deref()).collect();
    assert!(why.holds && rules.contains(&"FOUND0") && rules.contains(&"CASES"), "{rules:?}");
    assert!(why.steps.iter().any(|step| step.source.is_some()));
}

#[test]
fn further_rules_give_what_a_fresh_derivation_with_them_gives() {
    let folder = Folder::new().with("a.kb", BEYOND_EL);
    for (file, rules) in [
        ("el", r#".decl n(c: Concept, r: Role) n(c, r) :- link(c, r, _), !subsumer(c, "D")."#),
        ("el", r#"told("B", "C"). .decl n(c: Concept) n(c) :- subsumer(c, "r some B")."#),
        ("horn", r#"has(m, "A") :- has(m, "B"). .decl n(c: Concept) n(c) :- subsumer(c, "D")."#),
    ] {
        let extended = derived(&folder, Some(file)).with_rules("mine.dl", rules).unwrap();
        let mut settings = Settings::default();
        settings.rules = settings.rules.with_added_text("mine.dl", rules);
        let ontology = subsumer::Loader::new().load(&[folder.path("a.kb")]).unwrap();
        let mut reasoner = subsumer::Reasoner::with_settings(ontology, settings);
        let fresh = reasoner.derivation(&Question::Classify, Some(file), None).unwrap();
        let names = ["n", "subsumer"].map(String::from);
        assert_eq!(extended.lines(&names).unwrap(), fresh.lines(&names).unwrap(), "{rules}");
    }
}

#[test]
fn every_relation_of_the_released_horn_rules_keeps_its_name() {
    let folder = Folder::new().with("a.kb", BEYOND_EL).with("old/horn.dl", RELEASED_HORN);
    let mut derivation = derived(&folder, None);
    let declared = RELEASED_HORN.lines().filter_map(|line| line.strip_prefix(".decl "));
    for name in declared.filter_map(|rest| rest.split('(').next()) {
        assert_eq!(derivation.facts(name).unwrap().relation, name);
    }
    // A snapshot of that release has no edition, and has the old names.
    folder.line("snapshot record snapshots -i a.kb --rules old --name old").gave(0);
    let snapshot = folder.read("snapshots/old.snapshot").replace("edition: 3\n", "");
    assert!(snapshot.contains("\nbrings("));
    folder.write("snapshots/old.snapshot", snapshot);
    folder.line("snapshot check snapshots").gave(0);
}
