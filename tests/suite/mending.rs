//! Why not, repairs, proposed definitions and similar terms.

use std::collections::BTreeSet;

use subsumer::{Generalizing, Measure, Ranking, Verdict};

use crate::common::{Folder, el_reasoner, functional, holds, reasoner, seeds};

fn texts<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|it| it.to_string()).collect()
}

fn suggestions(text: &str, axiom: &str) -> Vec<String> {
    let found = reasoner(text).explain(axiom).unwrap().suggestions;
    found.iter().map(|it| texts(&it.axioms).join("; ")).collect()
}

fn concept(random: &mut fastrand::Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 2 } else { 5 }) {
        0 | 1 => ["A", "B", "C", "D"][random.usize(..4)].to_owned(),
        2 => format!("({} and {})", concept(random, depth - 1), concept(random, depth - 1)),
        _ => format!("({} some {})", ["r", "s"][random.usize(..2)], concept(random, depth - 1)),
    }
}

fn terminology(random: &mut fastrand::Rng, count: usize) -> Vec<String> {
    let axiom = |_| match random.usize(..12) {
        0 => "r SubPropertyOf s".to_owned(),
        1 => format!("r Range {}", concept(random, 0)),
        2 => format!("{} EquivalentTo {}", concept(random, 0), concept(random, 2)),
        _ => format!("{} SubClassOf {}", concept(random, 1), concept(random, 1)),
    };
    (0..count).map(axiom).collect()
}

#[test]
fn a_gap_is_named_and_the_least_addition_comes_first() {
    let text = "Killer EquivalentTo Cell and has some Toxic\nT SubClassOf Cell and has some Harsh";
    let explanation = reasoner(text).explain("T SubClassOf Killer").unwrap();
    assert_eq!(texts(&explanation.gaps[0].has), ["Cell"]);
    assert_eq!(texts(&explanation.gaps[0].lacks), ["has some Toxic"]);
    assert_eq!(
        suggestions(text, "T SubClassOf Killer")[..2],
        ["T SubClassOf has some Toxic", "Harsh SubClassOf Toxic"]
    );
    let barred = format!("{text}\nHarsh DisjointWith Toxic");
    assert!(
        !suggestions(&barred, "T SubClassOf Killer").contains(&"Harsh SubClassOf Toxic".to_owned())
    );
}

#[test]
fn there_are_suggestions_when_the_verdict_is_unknown_and_beyond_el() {
    let text = "Vegan EquivalentTo Person and eats only Plant\nann Type Person\nB EquivalentTo Person and Tall";
    let explanation = el_reasoner(text).explain("ann Type B").unwrap();
    assert_eq!(explanation.answer, Verdict::Unknown);
    assert_eq!(texts(&explanation.suggestions[0].axioms), ["ann Type Tall"]);
    assert_eq!(suggestions(text, "ann Type Vegan")[0], "ann Type eats only Plant");
}

#[test]
fn each_suggestion_works_and_each_counterexample_has_a_model() {
    let mut suggested = 0;
    for seed in seeds(120) {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = terminology(&mut random, 4).join("\n") + "\nC DisjointWith D";
        let question = format!("A SubClassOf {}", concept(&mut random, 2));
        let explanation = reasoner(&text).explain(&question).unwrap();
        let before = reasoner(&text).classify().unwrap().unsatisfiable.len();
        for suggestion in &explanation.suggestions {
            let mut mended = reasoner(&format!("{text}\n{}", texts(&suggestion.axioms).join("\n")));
            assert!(holds(&mut mended, &question), "seed {seed}");
            assert_eq!(mended.classify().unwrap().unsatisfiable.len(), before, "seed {seed}");
            suggested += 1;
        }
        let with_instance =
            format!("{text}\n{}", texts(&explanation.counterexample).join("\n").replace("_:", ""));
        assert!(
            explanation.answer == Verdict::Yes
                || reasoner(&with_instance).classify().unwrap().consistent,
            "seed {seed}"
        );
    }
    assert!(suggested > 30);
}

#[test]
fn the_repairs_are_all_the_minimal_sets() {
    for seed in seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let lines = terminology(&mut random, 5);
        let follows_without = |removed: usize| {
            let kept = (0..5).filter(|it| removed >> it & 1 == 0).map(|it| &lines[it]);
            holds(&mut reasoner(&texts(kept).join("\n")), "A SubClassOf B")
        };
        let found = reasoner(&lines.join("\n")).repair(Some("A SubClassOf B"), 40).unwrap();
        assert_eq!(found.needed, follows_without(0), "seed {seed}");
        if found.needed {
            let working: Vec<usize> = (0..32).filter(|&it| !follows_without(it)).collect();
            let is_minimal =
                |set: &usize| working.iter().all(|other| other == set || other & set != *other);
            let given = found
                .repairs
                .iter()
                .map(|it| it.remove.iter().map(|it| 1 << (it.location.line.unwrap() - 1)).sum());
            assert_eq!(
                BTreeSet::from_iter(given),
                BTreeSet::from_iter(working.iter().copied().filter(is_minimal)),
                "seed {seed}"
            );
            assert!(found.exhaustive && found.repairs.is_sorted_by_key(|it| it.cost));
        }
    }
}

#[test]
fn by_default_a_repair_leaves_no_class_unsatisfiable() {
    let text = "A SubClassOf B\nA SubClassOf C\nB DisjointWith C\nD SubClassOf Nothing\na Type A";
    let found = reasoner(text).repair(None, 1).unwrap();
    assert_eq!(
        texts(found.repairs[0].remove.iter().map(|it| &it.axiom)),
        ["B DisjointWith C", "D SubClassOf Nothing"]
    );
    assert_eq!(reasoner("").repair(Some("A SubClassOf A"), 1).unwrap().answer, Verdict::No);
}

/// No classical repair that only removes assertions may keep more than an optimal one does.
#[test]
fn an_optimal_repair_is_sound_and_no_removal_keeps_more() {
    let mut repaired = 0;
    for seed in seeds(80) {
        let mut random = fastrand::Rng::with_seed(seed);
        let schema = terminology(&mut random, 2).join("\n");
        let unwanted = concept(&mut random, 2);
        let data = [
            format!("a Type {unwanted} and {}", concept(&mut random, 1)),
            "a r b".into(),
            "b s a".into(),
            format!("b Type {}", concept(&mut random, 1)),
        ];
        let whole = format!("{}\n{schema}", data.join("\n"));
        let question = format!("a Type {unwanted}");
        let probes: Vec<String> = (0..24)
            .map(|it| format!("{} Type {}", ["a", "b"][it % 2], concept(&mut random, 2)))
            .collect();
        let kept = |text: &str| {
            let axioms: Vec<subsumer::Axiom> =
                probes.iter().map(|it| it.parse().unwrap()).collect();
            let decisions = reasoner(text).entails_axioms(&axioms).unwrap().decisions;
            BTreeSet::from_iter((0..24).filter(|&it| decisions[it].answer == Verdict::Yes))
        };
        let without = |removed: &[subsumer::SourceAxiom]| {
            let lines = (1..)
                .zip(whole.lines())
                .filter(|(line, _)| removed.iter().all(|it| it.location.line != Some(*line)));
            texts(lines.map(|it| it.1)).join("\n")
        };
        let found = reasoner(&whole).repair(Some(&question), 100).unwrap();
        let mut optimal = Vec::new();
        for repair in &found.optimal {
            let text = format!(
                "{}\n{}",
                without(&repair.remove),
                texts(&repair.add).join("\n").replace("_:", "")
            );
            assert!(!holds(&mut reasoner(&text), &question), "seed {seed}");
            optimal.push(kept(&text));
            assert!(kept(&text).is_subset(&kept(&whole)), "seed {seed}");
            repaired += 1;
        }
        for repair in
            found.repairs.iter().filter(|it| it.remove.iter().all(|it| it.location.line <= Some(4)))
        {
            assert!(
                optimal.iter().any(|it| kept(&without(&repair.remove)).is_subset(it)),
                "seed {seed}"
            );
        }
    }
    assert!(repaired > 40);
}

#[test]
fn a_patch_deletes_the_lines_of_an_axiom_and_no_other() {
    let obo = "[Term]\nid: X:1\nintersection_of: X:2\nintersection_of: part_of X:3\nname: one\n";
    let folder = Folder::new()
        .with("a.obo", obo)
        .with(
            "a.ofn",
            functional("SubClassOf(Annotation(rdfs:comment \":-)\")\n:A :B)\nSubClassOf(:C :D)"),
        )
        .with("a.ttl", "<http://x/A> rdfs:subClassOf <http://x/B> , <http://x/C> .");
    let deleted = |file, axiom| {
        let patch = folder.run(&["repair", "-i", file, axiom, "--patch"]).gave(0);
        texts(patch.lines().skip(2).filter(|it| it.starts_with('-')))
    };
    assert_eq!(
        deleted("a.obo", "X:1 SubClassOf X:2"),
        ["-intersection_of: X:2", "-intersection_of: part_of X:3"]
    );
    assert_eq!(deleted("a.ofn", "A SubClassOf B").len(), 2);
    folder
        .run(&["repair", "-i", "a.ttl", "A SubClassOf B", "--patch"])
        .refused(&["a.ttl:1", "no lines of its own"]);
}

#[test]
fn a_definition_has_only_what_keeps_the_siblings_out_and_can_be_pasted() {
    let stanza = |id: u8, parent: u8, wholes: &[u8]| {
        format!("[Term]\nid: X:{id}\nis_a: X:{parent}\n")
            + &texts(wholes.iter().map(|it| format!("relationship: part_of X:{it}\n"))).concat()
    };
    let obo = [
        stanza(2, 1, &[]),
        stanza(3, 2, &[8, 9]),
        stanza(4, 2, &[8, 9]),
        stanza(5, 1, &[9]),
        stanza(6, 1, &[8]),
    ]
    .concat();
    let folder = Folder::new().with(
        "a.obo",
        obo.replace(
            "is_a: X:1\nrelationship: part_of X:8\n",
            "is_a: X:7\nrelationship: part_of X:8\n",
        ),
    );
    let stanzas = folder.line("define -i a.obo X:2 --format obo").gave(0);
    assert!(
        stanzas.contains("intersection_of: X:1\n")
            && stanzas.contains("part_of X:8\n")
            && !stanzas.contains("X:9"),
        "{stanzas}"
    );
    let second = folder.line("define -i a.obo X:2 --pick 2 --format json").json(0);
    assert_eq!(second["suggestions"][0]["newcomer_count"], 1);
    assert!(
        folder
            .line("lcs -i a.obo X:5 X:3 --name X:10 --format obo")
            .gave(0)
            .contains("id: X:10\nintersection_of: X:1\n")
    );
}

#[test]
fn the_scores_follow_their_definitions() {
    let text = "A SubClassOf P and r some X\nB SubClassOf P and r some X\nC SubClassOf P\nD SubClassOf Q\nE SubClassOf Q";
    let best = |measure| {
        let mut options = Ranking::default();
        options.measure = measure;
        let found = reasoner(text).similar(&["A"], options).unwrap().matches.remove(0);
        (found.other.to_string(), found.score, found.common.to_string())
    };
    assert_eq!(best(Measure::Information), ("B".into(), 2.0, "r some X".into()));
    assert_eq!(best(Measure::Jaccard), ("P".into(), 0.5, "P".into()));
    assert_eq!(best(Measure::Resnik).1, 1.0);
    assert_eq!(
        reasoner(text).compare_sets(&["A", "D"], &["B"], Measure::Information).unwrap().score,
        Some(1.5)
    );
}

#[test]
fn the_exact_lcs_uses_horn_axioms_probabilities_and_no_distant_cycle() {
    let mut exact = Generalizing::default();
    exact.checks_exactness = true;
    let lcs = |text: &str, inputs: [&str; 2]| reasoner(text).lcs(&inputs, exact).unwrap();
    let horn = "r InverseOf q\nq some V SubClassOf S\nA SubClassOf V and r some W\nB SubClassOf r some (S and W)";
    assert_eq!(lcs(horn, ["A", "B"]).concept().unwrap(), "r some (S and W)");
    let endless = "r InverseOf q\nA SubClassOf P and r some A\nB SubClassOf P and r some B\nq some A SubClassOf Q";
    assert_eq!(lcs(endless, ["A", "B"]).finding.answer, Verdict::Unknown);
    assert_eq!(lcs("", ["P>0 (A and B)", "P=1 (A and C)"]).concept().unwrap(), "P>0 A");
    assert_eq!(
        lcs("X EquivalentTo r only X", ["r min 2", "r min 3"]).concept().unwrap(),
        "r min 2"
    );
}

#[test]
fn a_projection_unfolds_definitions_without_making_cycles() {
    let folder = Folder::new()
        .with("a.kb", "Day SubClassOf next some Day")
        .with("path.cgif", "[Day: *x] [Day: *y] [Day: *z] (next ?x ?y) (next ?y ?z)")
        .with("loop.cgif", "[Day: *x] (next ?x ?x)")
        .with("day.cgif", "[Day: *d]");
    folder.line("graph project -i a.kb path.cgif day.cgif").gave(0);
    assert_ne!(folder.line("graph project -i a.kb loop.cgif day.cgif").status, 0);
}
