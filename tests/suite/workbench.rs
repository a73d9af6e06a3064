//! `facts`, `why`, `explain`, `diff`, `snapshot` and `rules`.

use proptest::prelude::*;
use subsumer::{Answer, Question, Verdict};

use crate::common::{Folder, holds, reasoner, seeded};
use crate::formats::everything;
use crate::random;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn an_explanation_entails_its_axiom_and_no_part_of_it_does(axioms in random::el_tbox(), sub in random::class(), sup in random::el_concept()) {
        let (text, axiom) = (random::text(&axioms), format!("{sub} SubClassOf {sup}"));
        let explanation = reasoner(&text).explain(&axiom).unwrap();
        prop_assert_eq!(explanation.verdict() == Verdict::Yes, holds(&mut reasoner(&text), &axiom));
        for justification in &explanation.explanations {
            let lines: Vec<String> = justification.axioms.iter().map(|it| it.axiom.to_string()).collect();
            prop_assert!(holds(&mut reasoner(&lines.join("\n")), &axiom));
            for left_out in 0..lines.len() {
                let rest = [&lines[..left_out], &lines[left_out + 1..]].concat().join("\n");
                prop_assert_ne!(crate::common::verdict(&mut reasoner(&rest), &axiom), Verdict::Yes);
            }
        }
    }

    #[test]
    fn every_fact_has_a_proof_and_the_order_of_the_axioms_changes_none(axioms in random::el_tbox()) {
        let reversed: Vec<_> = axioms.iter().rev().cloned().collect();
        let [mut one, other] = [&axioms, &reversed].map(|it| reasoner(&random::text(it)).derivation(&Question::Classify, None, None).unwrap());
        let lines = one.lines(&[]).unwrap();
        prop_assert_eq!(&lines, &other.lines(&[]).unwrap());
        for fact in lines.iter().step_by(5) {
            prop_assert_eq!(one.why(fact).unwrap().verdict(), Verdict::Yes, "{}", fact);
        }
    }
}

#[test]
fn exported_facts_reproduce_the_derivation() {
    let folder = Folder::new().with("in.ofn", everything("ofn"));
    folder.line("rules export rules").gave(0);
    for file in ["horn.dl", "el.dl"] {
        folder.line(&format!("facts -i in.ofn --file {file} --export {file}")).gave(0);
        let ours = folder.line(&format!("facts -i in.ofn --file {file} --format tsv")).gave(0);
        let again = format!("facts --program rules/{file} -F {file} --format tsv");
        assert_eq!(folder.line(&again).gave(0), ours);
    }
    folder.line("run rules/el.dl -F el.dl -D out").gave(0);
    assert!(folder.read("out/subsumer.csv").contains("A\tD\n"));
}

#[test]
fn patterns_have_constants_and_variables() {
    let folder = Folder::new().with(
        "in.kb",
        "'a, b' SubClassOf r some ('a, b' and B)\nr some B SubClassOf C\nB SubClassOf r some B",
    );
    let facts = |pattern: &str| folder.run(&["facts", "-i", "in.kb", pattern]);
    assert_eq!(
        facts("link(?x, _, ?x)").gave(0),
        "link(B, r, B)\nlink(B and 'a, b', r, B and 'a, b')\n"
    );
    assert_eq!(facts("subsumer('a, b', r some B)").gave(0), "subsumer('a, b', r some B)\n");
    assert_eq!(facts("subsumer(C, B)").gave(1), "");
    facts("subsumers").refused(&["did you mean `subsumer`"]);
    facts("link(?x)").refused(&["link(from, role, to)"]);
    assert!(
        folder
            .line("facts -i in.kb --normal-form")
            .gave(0)
            .contains("B SubClassOf r some B  # existential\n")
    );
}

#[test]
fn added_rules_and_own_programs_can_be_inspected() {
    let added = ".decl cardiac(c: Concept)\n/// MINE: below heart disease.\ncardiac(c) :- subsumer(c, \"HeartDisease\"), !told(c, _), c < \"HeartDisease\".";
    let folder = Folder::with_examples().with("mine.dl", added);
    assert_eq!(
        folder.line("facts -i examples/heart.kb --with mine.dl cardiac --format tsv").gave(0),
        "Carditis\nEndocarditis\nHeartAttack\n"
    );
    assert!(
        folder
            .line("why -i examples/heart.kb --with mine.dl cardiac(Carditis)")
            .gave(0)
            .starts_with("cardiac(Carditis)  [MINE, !told(Carditis, _)")
    );
    folder.line("rules check mine.dl --on el").gave(0);
    let why = |fact: &str| {
        folder
            .line(&format!("why --program examples/ancestors.dl -F examples {fact} --format json"))
    };
    assert_eq!(why("ancestor(ada,dana)").json(0)["steps"].as_array().unwrap().len(), 4);
    assert_eq!(why("ancestor(ada,nobody)").json(1)["rules"][0]["failing"], "ancestor(ben, nobody)");
    assert_eq!(
        why("ancestors(ada,3)").json(0)["steps"][0]["conditions"][0],
        "3 = count : { ancestor(ada, _) }"
    );
}

#[test]
fn unsatisfiable_classes_are_explained_root_causes_first() {
    let folder = Folder::new().with("in.kb", "A SubClassOf r some (B and Z)\nC SubClassOf Z\nZ SubClassOf X and Y\nX DisjointWith Y\nFine SubClassOf X");
    let json = folder.line("explain -i in.kb --unsatisfiable --format json").json(0);
    assert_eq!(
        json["explanations"].as_array().unwrap().iter().map(|it| &it["axiom"]).collect::<Vec<_>>(),
        ["Z SubClassOf Nothing"]
    );
    assert_eq!(
        json["derived"],
        serde_json::json!([{ "class": "A", "cause": "Z" }, { "class": "C", "cause": "Z" }])
    );
    folder.write("more.kb", "c Type C");
    assert!(
        folder
            .line("explain -i in.kb -i more.kb --unsatisfiable")
            .gave(0)
            .starts_with("The ontology is inconsistent\nbecause of 4 axioms")
    );
    folder.line("explain -i more.kb --unsatisfiable").gave(1);
}

#[test]
fn an_explanation_written_as_an_ontology_entails_its_axiom() {
    let folder = Folder::new().with("in.ofn", everything("ofn"));
    let axioms = [
        "c Type P",
        "J SubClassOf D",
        "Q SubClassOf Measured",
        "K SubClassOf Target",
        "W SubClassOf U",
        "a DifferentFrom f",
        "b not r c",
        "w o u o t SubPropertyOf v",
        "u InverseOf v",
        "b Type M",
        "G SubClassOf Nothing",
        "Measured HasKey r, e",
    ];
    for (axiom, extension) in
        axioms.iter().flat_map(|axiom| ["ofn", "owl", "ttl"].map(|extension| (axiom, extension)))
    {
        let file = format!("out.{extension}");
        folder.run(&["explain", "-i", "in.ofn", axiom, "-o", &file]).gave(0);
        folder.run(&["entails", "-i", &file, axiom]).gave(0);
    }
}

#[test]
fn users_text_stays_text_in_markdown_and_dot() {
    let folder = Folder::new().with("in.kb", "'`a` <b> \"c\" \\\\N' SubClassOf B\nB SubClassOf C");
    let markdown = folder
        .run(&[
            "explain",
            "-i",
            "in.kb",
            "'`a` <b> \"c\" \\\\N' SubClassOf C",
            "--format",
            "markdown",
        ])
        .gave(0);
    assert!(markdown.starts_with("### `` '`a` <b> \"c\" \\\\N' SubClassOf C ``\n"), "{markdown}");
    let dot = folder
        .run(&["why", "-i", "in.kb", "subsumer('`a` <b> \"c\" \\\\N', C)", "--format", "dot"])
        .gave(0);
    assert!(dot.contains(r#"[label="subsumer('`a` <b> \"c\" \\\\N', C)\n[CR1]""#), "{dot}");
}

#[test]
fn a_diff_lists_what_only_one_side_entails() {
    let folder = Folder::new()
        .with("old.kb", "A SubClassOf C\nD SubClassOf C\nx Type A")
        .with("new.kb", "A SubClassOf B\nB SubClassOf C\nD SubClassOf Nothing\nx Type C");
    let text = folder.line("diff -i old.kb --new-input new.kb").gave(1);
    assert_eq!(
        text,
        "Gained: 3 inferences\n+ A SubClassOf B\n+ B SubClassOf C\n+ D SubClassOf Nothing\n\nLost: 1 inference\n- x Type A\n"
    );
    let json = folder.line("diff -i old.kb --new-input new.kb --reasons --format json").json(1);
    assert_eq!(
        json["lost"][0]["reason"],
        serde_json::json!([{ "axiom": "x Type A", "file": "old.kb", "line": 3 }])
    );
    folder.line("diff -i old.kb --new-input old.kb").gave(0);
}

#[test]
fn a_snapshot_check_notices_changes_and_never_writes() {
    let folder = Folder::new().with("in.kb", "A SubClassOf B");
    folder.line("snapshot check snaps").refused(&["snaps", "snapshot record"]);
    folder.line("snapshot record snaps -i in.kb --relation subsumer").gave(0);
    let recorded = folder.read("snaps/in.kb.snapshot");
    folder.line("snapshot check snaps --threads 1").gave(0);
    folder.write("in.kb", "B SubClassOf A");
    let report = folder.line("snapshot check snaps").gave(1);
    assert!(
        report.contains("- subsumer(A, B)\n+ subsumer(B, A)\n")
            && report.ends_with("subsumer snapshot record snaps\n"),
        "{report}"
    );
    assert_eq!(folder.read("snaps/in.kb.snapshot"), recorded);
    folder.line("snapshot record snaps").gave(0);
    folder.line("snapshot check snaps").gave(0);
    let damaged = [
        String::new(),
        recorded[..recorded.len() / 2].to_owned(),
        recorded.replace("subsumer(A, B)\n", ""),
        recorded.replace("input:", "source:"),
    ];
    for text in damaged {
        folder.write("snaps/in.kb.snapshot", text);
        folder.line("snapshot check snaps").refused(&["in.kb.snapshot:", "damaged"]);
    }
    folder.write("snaps/in.kb.snapshot", recorded.replace("snapshot 1", "snapshot 99"));
    folder.line("snapshot check snaps").refused(&["format 99"]);
}

/// What users have recorded must open in every later release.
#[test]
fn a_snapshot_of_format_1_opens() {
    let snapshot = "subsumer snapshot 1\r\ninput: ../in.kb\r\nentails: A SubClassOf B\r\nrelations: subsumer\r\n\r\n\
        subsumer(A, A)\r\nsubsumer(A, B)\r\nsubsumer(A, Thing)\r\nsubsumer(Thing, Thing)\r\n\r\nend: 4\r\n";
    Folder::new()
        .with("in.kb", "A SubClassOf B")
        .with("snaps/one.snapshot", snapshot)
        .line("snapshot check snaps")
        .gave(0);
}

#[test]
fn rule_files_are_exported_and_checked() {
    let folder = Folder::new();
    assert_eq!(
        folder.line("rules export mine").gave(0).lines().count(),
        folder.line("rules list").gave(0).lines().count()
    );
    assert_eq!(folder.line("rules show aln").gave(0), folder.read("mine/aln.dl"));
    folder.write("mine/aln.dl", folder.read("mine/aln.dl").replace("excluding", "barred"));
    folder.line("rules check mine").refused(&["aln.dl", "`excluding` is missing"]);
    folder.line("rules export mine").refused(&["aln.dl", "--force"]);
    folder.line("rules export mine --force").gave(0);
    folder.line("rules check --rules mine").gave(0);
}
