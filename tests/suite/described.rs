//! ALE, ALN, FL0 and the approximation of ALC.

use proptest::prelude::*;
use subsumer::{Answer, Format, Generalizing, Logic, Method, Reasoner, Structure};

use crate::common::{Folder, check, forced, functional, hierarchy, holds, reasoner, seeded};
use crate::generalize::{lcs, weakenings};
use crate::random::Concept;
use crate::tableau::is_below;

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Ale,
    Aln,
    Alc,
}

fn concept(language: Language) -> BoxedStrategy<Concept> {
    let name = || (0..2u32).prop_map(Concept::Class);
    let numbers = (0..2u32, 0..3u32, any::<bool>()).prop_map(|(role, count, is_min)| {
        if is_min { Concept::Min(role, count) } else { Concept::Max(role, count) }
    });
    let numbers = if language == Language::Aln { numbers.boxed() } else { name().boxed() };
    let leaf = prop_oneof![6 => name(), 3 => name().prop_map(|it| Concept::Not(it.into())), 6 => numbers, 1 => Just(Concept::Top), 1 => Just(Concept::Bottom)];
    let compound = move |inner: BoxedStrategy<Concept>| {
        (0..8, prop_oneof![4 => Just(0), 1 => Just(1)], inner.clone(), inner).prop_map(
            move |(kind, role, a, b)| match kind {
                0 | 1 => Concept::Only(role, a.into()),
                2 | 3 if language != Language::Aln => Concept::Some(role, a.into()),
                4 | 5 if language == Language::Alc => {
                    if kind == 4 {
                        Concept::Or(a.into(), b.into())
                    } else {
                        Concept::Not(a.into())
                    }
                }
                _ => a.and(b),
            },
        )
    };
    leaf.prop_recursive(5, 24, 2, compound).boxed()
}

/// Checks that `result` is above both inputs, below each probe that is, and irredundant.
fn check_least(reasoner: &mut Reasoner, result: &str, [a, b]: [&Concept; 2], probes: &[Concept]) {
    for probe in probes {
        assert_eq!(
            holds(reasoner, &format!("{result} SubClassOf {probe}")),
            is_below(a, probe) && is_below(b, probe),
            "{result} and {probe}"
        );
    }
    for weaker in weakenings(result).iter().filter(|_| result != "Thing") {
        assert!(
            !holds(reasoner, &format!("{weaker} SubClassOf {result}")),
            "{result} is no more than {weaker}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn ale_agrees_with_the_tableau(a in concept(Language::Ale), b in concept(Language::Ale), c in concept(Language::Ale)) {
        let (reasoner, both) = (&mut forced("", Logic::Ale, Method::default()), a.clone().and(b));
        for (sub, sup) in [(&both, &c), (&both, &Concept::Bottom), (&c, &a)] {
            prop_assert_eq!(holds(reasoner, &format!("{sub} SubClassOf {sup}")), is_below(sub, sup));
        }
        for structure in [Structure::Weak, Structure::Strong] {
            let normal = reasoner.show(structure, &[both.to_string()]).unwrap().render(Format::Text).unwrap();
            prop_assert!(holds(reasoner, &format!("{} EquivalentTo {both}", normal.trim())), "{}", normal);
        }
    }

    #[test]
    fn both_methods_for_aln_agree_with_the_tableau(a in concept(Language::Aln), b in concept(Language::Aln), c in concept(Language::Aln)) {
        let (both, definitions) = (a.clone().and(b.clone()), format!("X EquivalentTo {a}\nY SubClassOf X and {b}"));
        for method in [Method::Automata, Method::Structural] {
            let reasoner = &mut forced(&definitions, Logic::Aln, method);
            prop_assert_eq!(holds(reasoner, &format!("Y SubClassOf {c}")), is_below(&both, &c));
            prop_assert_eq!(holds(reasoner, &format!("{c} SubClassOf X")), is_below(&c, &a));
        }
    }

    #[test]
    fn the_lcs_in_aln_is_least(a in concept(Language::Aln), b in concept(Language::Aln), probes in prop::collection::vec(concept(Language::Aln), 6)) {
        let reasoner = &mut forced("", Logic::Aln, Method::default());
        let result = lcs(reasoner, &[&a, &b], None).unwrap();
        check_least(reasoner, &result, [&a, &b], &[probes, vec![a.clone(), b.clone()]].concat());
    }

    #[test]
    fn the_lcs_in_ale_is_least_and_equals_its_compact_form(
        a in concept(Language::Ale), b in concept(Language::Ale), shared in concept(Language::Ale), probes in prop::collection::vec(concept(Language::Ale), 6),
    ) {
        let (a, b, reasoner) = (a.and(shared.clone()), b.and(shared.clone()), &mut forced("", Logic::Ale, Method::default()));
        let result = lcs(reasoner, &[&a, &b], None).unwrap();
        check_least(reasoner, &result, [&a, &b], &[&probes[..], &[shared]].concat());
        let saved = reasoner.show(Structure::Product, &[a.to_string(), b.to_string()]).unwrap().render(Format::Text).unwrap();
        let compact = &mut crate::common::reasoner(&saved);
        let nested = |it: &str| format!("(r0 only ({it})) and (r0 some (({it}) and {}))", probes[0]);
        for claim in [format!("Lcs EquivalentTo {result}"), format!("{} EquivalentTo {}", nested("Lcs"), nested(&result))] {
            prop_assert!(holds(compact, &claim), "{}", claim);
        }
    }

    #[test]
    fn the_approximation_is_below_just_the_ale_concepts_above_its_input(input in concept(Language::Alc), probes in prop::collection::vec(concept(Language::Ale), 10)) {
        let reasoner = &mut forced("", Logic::Ale, Method::default());
        let result = reasoner.approximate(&input.to_string(), Generalizing::default()).unwrap().concept().unwrap();
        check_least(reasoner, &result, [&input, &input], &probes);
    }
}

/// Each two of the three ∀-chains meet on some path, and no path has all three.
#[test]
fn a_candidate_clash_is_confirmed_before_it_counts() {
    let concept = "r some (r only (r some Thing)) and r some (r some Thing and r only Thing) and r only (r only (r only Nothing))";
    check(
        "",
        &[&format!("{concept} and r only (r some Thing) SubClassOf Nothing")],
        &[&format!("{concept} SubClassOf Nothing")],
    );
}

#[test]
fn a_failed_subsumption_has_a_shortest_witness() {
    for method in ["automata", "structural"] {
        let question =
            "r only (s only A and s max 2) SubClassOf r only (s only (r only B) and s max 1)";
        let json = Folder::new()
            .run(&["entails", question, "--method", method, "--format", "json"])
            .json(1);
        assert_eq!(
            (&json["logic"], &json["axioms"][0]["evidence"]),
            (&"aln".into(), &serde_json::json!({ "word": ["r"], "missing": "s max 1" }))
        );
    }
}

#[test]
fn the_logic_follows_from_the_constructors() {
    let logic = |axiom: &str| {
        Folder::new().run(&["entails", axiom, "--format", "json"]).json(0)["logic"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let cases = [
        ("r some A", "el"),
        ("P>0 A", "prob-el"),
        ("r only A", "fl0"),
        ("r max 1", "aln"),
        ("r some (not A)", "ale"),
        ("inverse r some A", "eliro"),
    ];
    for (concept, expected) in cases {
        assert_eq!(logic(&format!("{concept} and B SubClassOf {concept}")), expected);
    }
    Folder::new()
        .run(&["lcs", "r some A", "r max 1"])
        .refused(&["both a number restriction and `some`"]);
    Folder::new().run(&["lcs", "r only A", "B or C"]).refused(&["`or`", "approximate"]);
    Folder::new()
        .run(&["entails", "r some A SubClassOf B", "--logic", "aln"])
        .refused(&["ALN does not have `some`"]);
}

#[test]
fn a_terminology_is_classified_from_kb_or_owl() {
    let text = "Parent EquivalentTo child min 1\nProud EquivalentTo child min 2 and child only Happy\nLucky SubClassOf child only Happy and child min 3\nOdd SubClassOf Lucky and child only (not Happy)";
    assert_eq!(hierarchy(text), "subclass Lucky Proud\nsubclass Proud Parent\nunsatisfiable Odd\n");
    let axioms = "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) ObjectAllValuesFrom(:r :C))) EquivalentClasses(:D ObjectSomeValuesFrom(:r :C))";
    assert_eq!(hierarchy(&functional(axioms)), "subclass A D\n");
    assert_eq!(
        lcs(&mut reasoner(text), &[&"Lucky", &"child min 2 and child only (Happy and Rich)"], None)
            .unwrap(),
        "Proud"
    );
}

#[test]
fn a_terminology_is_never_unfolded() {
    let levels: String = (1..=80)
        .map(|i| format!("D{i} EquivalentTo r only D{0} and s only D{0} and r some D{0}\n", i - 1))
        .collect();
    check(
        &format!("{levels}E EquivalentTo r only D79 and s only D79 and r some Thing"),
        &["E EquivalentTo D80"],
        &["D80 SubClassOf D79"],
    );
}

#[test]
fn in_fl0_a_cyclic_or_general_tbox_is_refused_with_its_cause() {
    let run = |text: &str| Folder::new().with("in.kb", text).line("classify -i in.kb --logic fl0");
    run("A EquivalentTo r only B\nB SubClassOf C\nC SubClassOf s only A")
        .refused(&["in.kb:1", "A → B → C → A"]);
    run("A SubClassOf B\nr only A SubClassOf B").refused(&[
        "in.kb:2",
        "general",
        "r only A SubClassOf B",
    ]);
}

#[test]
fn exponential_work_stops_at_the_budget() {
    let unions: Vec<String> = (0..30).map(|i| format!("(r only A{i} or r only B{i})")).collect();
    Folder::new()
        .run(&["approximate", &unions.join(" and "), "--budget", "20000"])
        .refused(&["the approximation", "budget of 20,000"]);
    let run = Folder::new().run(&[
        "entails",
        "r some (r some A) and r only (r only B) SubClassOf r some (r some B)",
        "--budget",
        "6",
    ]);
    assert!(run.err.contains("budget"), "{run:?}");
    assert_eq!(run.gave(3), "unknown\n");
}
