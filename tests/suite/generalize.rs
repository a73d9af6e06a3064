//! The lcs and the msc in EL: their defining properties, and the cases that mislead.

use std::num::NonZeroUsize;

use proptest::prelude::*;
use subsumer::{Answer, Generalizing, Reasoner, Verdict};

use crate::common::{Folder, holds, reasoner, seeded};
use crate::random::{self, Concept};

pub fn within(depth: impl Into<Option<u32>>) -> Generalizing {
    let mut options = Generalizing::default();
    options.depth = depth.into();
    options
}

pub fn lcs(
    reasoner: &mut Reasoner,
    inputs: &[&dyn ToString],
    depth: impl Into<Option<u32>>,
) -> Option<String> {
    reasoner
        .lcs(&inputs.iter().map(|it| it.to_string()).collect::<Vec<_>>(), within(depth))
        .unwrap()
        .concept()
}

fn msc(text: &str, individuals: &[&str], depth: impl Into<Option<u32>>) -> Option<String> {
    reasoner(text).msc(individuals, within(depth)).unwrap().concept()
}

fn role_depth(concept: &str) -> u32 {
    let (mut outer, mut depth, mut deepest) = (Vec::new(), 0, 0);
    for word in concept.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        match word {
            "(" => outer.push(depth),
            ")" => depth = outer.pop().unwrap(),
            "some" => depth += 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The concept with each of its conjuncts, at any depth, replaced in turn by `Thing`.
pub fn weakenings(concept: &str) -> Vec<String> {
    let spaced = format!("( {} )", concept.replace('(', "( ").replace(')', " )"));
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let without = |start: usize, end: usize| {
        [&words[..start], &["Thing"], &words[end + 1..]].concat().join(" ")
    };
    let (mut open, mut all) = (Vec::new(), Vec::new());
    for (at, &word) in words.iter().enumerate() {
        match word {
            "(" => open.push(at),
            ")" => all.push(without(open.pop().unwrap(), at)),
            _ if word.starts_with('A') && words[at - 1] != "not" => all.push(without(at, at)),
            _ => {}
        }
    }
    all
}

/// The properties that define the bounded lcs of `a` and `b`.
pub fn check_bounded(
    reasoner: &mut Reasoner,
    [a, b]: [&Concept; 2],
    probes: &[Concept],
    depth: u32,
) {
    let result = lcs(reasoner, &[a, b], depth).unwrap();
    let mut is_below = |sub: &dyn ToString, sup: &dyn ToString| {
        holds(reasoner, &format!("{} SubClassOf {}", sub.to_string(), sup.to_string()))
    };
    assert!(is_below(a, &result) && is_below(b, &result), "{result} is not above the inputs");
    assert!(role_depth(&result) <= depth, "{result} is too deep");
    for probe in probes.iter().chain([a, b]).filter(|probe| probe.role_depth() <= depth) {
        assert!(
            !(is_below(a, probe) && is_below(b, probe)) || is_below(&result, probe),
            "{result} is not below {probe}"
        );
    }
    if result != "Thing" && !is_below(&"Thing", &"Nothing") {
        weakenings(&result).iter().for_each(|weaker| {
            assert!(!is_below(weaker, &result), "{result} is no more than {weaker}")
        });
    }
    let deeper = lcs(reasoner, &[a, b], depth + 1).unwrap();
    assert!(
        holds(reasoner, &format!("{deeper} SubClassOf {result}")),
        "{deeper} is not below {result}"
    );
    assert_eq!(lcs(reasoner, &[b, a], depth).unwrap(), result);
}

const EXTRAS: [&str; 7] = [
    "A0 SubClassOf {o}",
    "A1 SubClassOf {o}",
    "A1 SubClassOf r0 value o",
    "o Type A2",
    "A3 SubClassOf r1 Self",
    "r1 Self SubClassOf A4",
    "owl:topObjectProperty some A1 SubClassOf A2",
];

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_bounded_lcs_is_least_and_irredundant(
        axioms in random::el_tbox(), a in random::el_concept(), b in random::el_concept(), shared in random::el_concept(),
        probes in prop::collection::vec(random::el_concept(), 8), depth in 0..3u32,
    ) {
        let probes = [probes, vec![shared.clone()]].concat();
        check_bounded(&mut reasoner(&random::text(&axioms)), [&a.and(shared.clone()), &b.and(shared)], &probes, depth);
    }

    #[test]
    fn nominals_self_and_the_top_property_leave_it_least_and_irredundant(
        axioms in random::el_tbox(), extras in prop::sample::subsequence(&EXTRAS[..], 1..4),
        parts in prop::array::uniform4(random::el_concept()), probes in prop::collection::vec(random::el_concept(), 4), depth in 1..3u32,
    ) {
        let [a, b, one, other] = parts;
        let shared = Concept::Some(0, one.into()).and(Concept::Some(1, other.into()));
        check_bounded(&mut reasoner(&(random::text(&axioms) + &extras.join("\n"))), [&a.and(shared.clone()), &b.and(shared)], &probes, depth);
    }

    /// Two at a time or all at once, and alone or after other questions.
    #[test]
    fn the_lcs_of_three_is_that_of_two_and_the_third(axioms in random::el_tbox(), inputs in prop::array::uniform3(random::el_concept()), shared in random::el_concept(), depth in 1..4u32) {
        let (reasoner, [a, b, c]) = (&mut reasoner(&random::text(&axioms)), inputs.map(|it| it.and(shared.clone())));
        let two = lcs(reasoner, &[&a, &b], depth).unwrap();
        let (stepwise, at_once) = (lcs(reasoner, &[&two, &c], depth).unwrap(), lcs(reasoner, &[&a, &b, &c], depth).unwrap());
        let folder = Folder::new().with("batch", format!("{b}\t{c}\n{c}\t{a}\n{a}\t{b}\t{c}\n"));
        let batch = reasoner.lcs_batch(folder.path("batch"), within(depth)).unwrap().findings.pop().unwrap().concept.unwrap().to_string();
        for other in [stepwise, batch] {
            prop_assert!(holds(reasoner, &format!("{at_once} EquivalentTo {other}")), "{} and {}", at_once, other);
        }
    }

    #[test]
    fn an_abridged_result_fits_its_size_and_is_above_the_whole(axioms in random::el_tbox(), parts in prop::array::uniform3(random::el_concept()), size in 1..7usize) {
        let (reasoner, [a, b, c]) = (&mut reasoner(&random::text(&axioms)), parts);
        let (inputs, mut options) = ([a.clone().and(b.clone()).and(c), a.and(b)].map(|it| it.to_string()), within(3));
        let whole = reasoner.lcs(&inputs, options).unwrap().concept().unwrap();
        options.size = NonZeroUsize::new(size);
        let short = reasoner.lcs(&inputs, options).unwrap().concept().unwrap();
        let words = |text: &str| text.split(' ').filter(|it| !["and", "some"].contains(it)).count();
        prop_assert!(words(&short) <= size && (short == whole) == (words(&whole) <= size), "{} for {}", short, whole);
        prop_assert!(holds(reasoner, &format!("{whole} SubClassOf {short}")), "{}", short);
    }

    /// The exact concept is below every bounded one; if there is none, the bounded ones keep growing.
    #[test]
    fn the_exact_lcs_is_the_limit_of_the_bounded_ones(axioms in random::el_tbox(), a in random::el_concept(), b in random::el_concept(), is_cyclic: bool) {
        let cycles = if is_cyclic { "A0 SubClassOf r0 some A0\nA1 SubClassOf r0 some A1\n" } else { "" };
        let reasoner = &mut reasoner(&(random::text(&axioms) + cycles));
        // Along a cycle of several edges, the concept grows only once in each round.
        let [shallow, deep] = [3, 6].map(|depth| lcs(reasoner, &[&a, &b], depth).unwrap());
        match lcs(reasoner, &[&a, &b], None) {
            Some(exact) => {
                let claims = [format!("{exact} SubClassOf {deep}"), format!("{a} SubClassOf {exact}"), format!("{b} SubClassOf {exact}")];
                prop_assert!(claims.iter().all(|claim| holds(reasoner, claim)));
            }
            None => prop_assert!(!holds(reasoner, &format!("{shallow} SubClassOf {deep}")), "{}", shallow),
        }
    }

    #[test]
    fn the_msc_has_its_individuals_and_is_least(
        axioms in random::el_tbox(), edges in prop::collection::vec((0..4, 0..2, 0..4), 1..6), types in prop::collection::vec(random::class(), 4),
        probes in prop::collection::vec(random::el_concept(), 8), depth in 0..3u32,
    ) {
        let edges: String = edges.iter().map(|(from, role, to)| format!("i{from} r{role} i{to}\n")).collect();
        let types: String = types.iter().enumerate().map(|(i, class)| format!("i{i} Type {class}\n")).collect();
        let reasoner = &mut reasoner(&[random::text(&axioms), edges, types].concat());
        let result = reasoner.msc(&["i0", "i1"], within(depth)).unwrap().concept().unwrap();
        let has_both = |reasoner: &mut Reasoner, concept: &dyn ToString| ["i0", "i1"].iter().all(|it| holds(reasoner, &format!("{it} Type {}", concept.to_string())));
        prop_assert!(has_both(reasoner, &result) && role_depth(&result) <= depth);
        for probe in probes.iter().filter(|probe| probe.role_depth() <= depth) {
            prop_assert!(!has_both(reasoner, probe) || holds(reasoner, &format!("{result} SubClassOf {probe}")), "{} and {}", result, probe);
        }
    }
}

#[test]
fn a_name_is_preferred_to_its_definition_at_any_depth() {
    let reasoner = &mut reasoner(
        "D EquivalentTo A and r some B\nX SubClassOf s some (A and C and r some B)\nY SubClassOf s some (A and r some (B and C))",
    );
    assert_eq!(lcs(reasoner, &[&"X", &"Y"], None).unwrap(), "s some D");
    assert_eq!(lcs(reasoner, &[&"X", &"X and Y"], 0).unwrap(), "X");
    assert_eq!(lcs(reasoner, &[&"Nothing", &"t some (t some A)"], 1).unwrap(), "t some Thing");
}

#[test]
fn roles_generalize_too() {
    let reasoner = &mut reasoner(
        "son SubPropertyOf child\ndaughter SubPropertyOf child\nTransitive: in\nchild Range Person",
    );
    assert_eq!(
        lcs(reasoner, &[&"son some (A and B)", &"daughter some A"], None).unwrap(),
        "child some A"
    );
    assert_eq!(lcs(reasoner, &[&"in some (in some A)", &"in some A"], 1).unwrap(), "in some A");
}

#[test]
fn a_cycle_matters_only_if_nothing_covers_it() {
    assert_eq!(msc("x next x\nx Type A", &["x"], None), None);
    assert_eq!(
        msc("x next x\nx Type A", &["x"], 2).unwrap(),
        "A and (next some (A and (next some A)))"
    );
    assert_eq!(msc("x next x\nx Type A\nA SubClassOf next some A", &["x"], None).unwrap(), "A");
    assert_eq!(msc("x next x\nnext some (next some Thing) SubClassOf next some B\nB SubClassOf next some B", &["x"], None).unwrap(), "next some B");
    assert_eq!(
        msc("x next y\ny next y\nx next z\nz Type B\nB SubClassOf next some B", &["x"], None)
            .unwrap(),
        "next some B"
    );
    assert_eq!(msc("x next x\ny next z", &["x", "y"], None).unwrap(), "next some Thing");
}

#[test]
fn nominals_and_self_reason_but_are_not_printed() {
    assert_eq!(
        msc("x Type r some ({y} and B)\nx s y\nReflexive: t", &["x"], None).unwrap(),
        "(r some B) and (s some B)"
    );
    let unsure = reasoner("x Type A\nq some A SubClassOf r value y\nz q x\ny r y")
        .msc(&["z"], within(None))
        .unwrap();
    assert_eq!(unsure.verdict(), Verdict::Unknown);
}

/// Two tori have a product far beyond the budget, but a cycle in it is near.
#[test]
fn a_cycle_is_found_without_the_whole_product() {
    let torus = |name: &str, size: usize| -> String {
        let cell = |i: usize| {
            format!(
                "{name}{i} SubClassOf Cell and on some {name}{} and back some {name}{} and up some {name}{}\n",
                (i + 1) % size,
                (i + size - 1) % size,
                (i + 31) % size
            )
        };
        (0..size).map(cell).collect()
    };
    let folder = Folder::new().with("in.kb", torus("A", 997) + &torus("B", 1009));
    assert!(folder.line("lcs -i in.kb A0 B0 --budget 100000").gave(1).contains("uncovered cycle"));
    folder
        .line("lcs -i in.kb A0 B0 --budget 1000 --depth 900")
        .refused(&["budget of 1,000", "--depth"]);
}

#[test]
fn an_exponential_result_is_shared_or_refused() {
    let folder = Folder::new().with(
        "in.kb",
        (0..40).map(|i| format!("x{i} l x{0}\nx{i} r x{0}\n", i + 1)).collect::<String>(),
    );
    folder.line("msc -i in.kb x0").refused(&["too large", "3,298,534,883,326", "--shared"]);
    assert_eq!(folder.line("msc -i in.kb x0 --exists").gave(0), "exists, at role depth 40\n");
    let run = folder.line("msc -i in.kb x0 --shared");
    assert_eq!(run.err, "", "it is known to be irredundant");
    folder.write("shared.kb", run.gave(0));
    assert_eq!(folder.read("shared.kb").lines().count(), 40);
    folder.run(&["entails", "-i", "in.kb", "-i", "shared.kb", "x0 Type Result"]).gave(0);
    folder.run(&["entails", "-i", "in.kb", "-i", "shared.kb", "x1 Type Result"]).gave(1);
}

#[test]
fn the_command_answers_many_questions_and_describes_one() {
    let folder = Folder::new().with("in.kb", "A SubClassOf C and r some A\nB SubClassOf C and r some B\nD SubClassOf C\nx r x\ny Type D").with("pairs", "A\tB\n# note\nA\tD\n");
    assert_eq!(
        folder.line("lcs -i in.kb --batch pairs").gave(1),
        "A, B: does not exist\nA, D: C\n"
    );
    assert_eq!(
        folder.line("lcs -i in.kb --batch pairs --shared").gave(1),
        "# A, B: does not exist\n# A, D\nResult_2 EquivalentTo C\n"
    );
    assert_eq!(
        folder.line("msc -i in.kb --all --exists --format tsv").gave(1),
        "no\t\t\tx\nyes\t0\t\ty\n"
    );
    let json = folder.line("lcs -i in.kb A B --depth 1 --format json").json(0);
    let fields =
        ["concept", "depth", "size", "exact", "logic"].map(|field| json[field].to_string());
    assert_eq!(fields, ["\"C and (r some C)\"", "1", "3", "false", "\"el\""]);
    assert_eq!(json["nearest_superclasses"][0]["iri"], "C");
    assert_eq!(folder.line("lcs -i in.kb A D --depth 1 --format json").json(0)["exact"], true);
    assert!(
        folder
            .line("lcs -i in.kb A B --format dot")
            .gave(1)
            .contains("\"0\" -> \"0\" [label=\"r\" color")
    );
    folder.write("pairs", "A\tB\nA B\n");
    folder.line("lcs -i in.kb --batch pairs").refused(&["pairs:2", "tabs"]);
}

#[test]
fn a_part_of_a_filler_goes_if_its_surroundings_imply_it() {
    let reasoner = &mut reasoner("X and r some A SubClassOf r some (A and B)\nq Range C");
    let inner = "X and r some (A and B)";
    let [a, b] = ["D", "E"].map(|it| format!("{it} and s some (s some ({inner}))"));
    assert_eq!(lcs(reasoner, &[&a, &b], None).unwrap(), "s some (s some (X and (r some A)))");
    let [a, b] = ["D", "E"].map(|it| format!("{it} and s some (q some (A and C))"));
    assert_eq!(lcs(reasoner, &[&a, &b], None).unwrap(), "s some (q some A)");
    let [a, b] = ["D", "E"].map(|it| format!("{it} and r some (One and B) and s some (One and B)"));
    let result = lcs(&mut crate::common::reasoner("One SubClassOf {o}"), &[&a, &b], None).unwrap();
    assert_eq!(result.matches('B').count(), 1, "{result}");
}

/// Siblings that differ only below their own successors.
#[test]
fn a_successor_goes_only_if_another_simulates_it_to_the_end() {
    let text = "x r a\nx r b\nx r c\na Type s some (t some (A and B and C))\nb Type s some (t some (A and B and D))
        c Type s some (t some (A and B))";
    assert_eq!(
        msc(text, &["x"], None).unwrap(),
        "(r some (s some (t some (A and B and C)))) and (r some (s some (t some (A and B and D))))"
    );
}

#[test]
fn thousands_of_distinct_successors_fit_a_small_budget() {
    let part = |i: usize| format!("x has y{i}\ny{i} Type A{}\nz has y{i}\n", i / 2);
    let folder = Folder::new().with("in.kb", (0..8000).map(part).collect::<String>());
    for line in ["msc -i in.kb x", "msc -i in.kb x z --depth 2"] {
        let concept = folder.line(&format!("{line} --budget 100000")).gave(0);
        assert_eq!(concept.matches("has some A").count(), 4000);
    }
}

#[test]
fn a_long_result_can_be_cut_down_to_what_says_most() {
    let details: String = (0..40).map(|i| format!(" and near some Spot{i}")).collect();
    let text = format!(
        "Joint SubClassOf Organ\nOrgan SubClassOf Part\nhinge SubPropertyOf has
        Knee SubClassOf Region and hinge some Joint{details}\nElbow SubClassOf Region and hinge some Joint{details}"
    );
    let folder = Folder::new().with("in.kb", text);
    let run = folder.line("lcs -i in.kb Knee Elbow");
    assert!(run.err.contains("size 83; --size 25"), "{}", run.err);
    let run = folder.line("lcs -i in.kb Knee Elbow --size 4");
    assert!(run.err.contains("from size 83, so it is not the least"), "{}", run.err);
    assert_eq!(run.gave(0), "Region and (hinge some Joint)\n");
    let json = folder.line("lcs -i in.kb Knee Elbow --size 4 --format json").json(0);
    assert_eq!((&json["abridged_from"], &json["exact"]), (&83.into(), &false.into()));
    assert_eq!(folder.line("lcs -i in.kb Knee Elbow --size 83").err, "");
    folder.write("pairs", "Knee\tElbow\nJoint\tOrgan\n");
    assert!(
        folder.line("lcs -i in.kb --batch pairs").err.contains("would cut down 1 of the concepts")
    );
    assert!(
        folder.line("lcs -i in.kb --batch pairs --size 9").err.contains("has cut down 1 concept")
    );
    folder
        .run(&["lcs", "r only A", "r only B", "--size", "3"])
        .refused(&["a size does not apply", "--size"]);
}

/// Each trial of a concept that says something of a nominal is a derivation of its own.
#[test]
fn simplification_stops_at_the_budget_and_says_so() {
    let names = |from: usize| (from..from + 40).map(|i| format!(" and N{i}")).collect::<String>();
    let shared = format!("r some (One{}) and s some (One{})", names(0), names(20));
    let folder = Folder::new().with(
        "in.kb",
        format!("One SubClassOf {{o}}\nA SubClassOf {shared}\nB SubClassOf {shared}"),
    );
    let [full, short] =
        ["", " --budget 500"].map(|flag| folder.line(&format!("lcs -i in.kb A B{flag}")));
    assert!(
        full.err.lines().all(|it| it.contains("--size")) && short.err.contains("may remain"),
        "{}",
        short.err
    );
    let (full, short) = (full.gave(0), short.gave(0));
    assert_eq!(full.matches('N').count(), 60);
    folder
        .run(&["entails", "-i", "in.kb", &format!("{} EquivalentTo {}", full.trim(), short.trim())])
        .gave(0);
}

#[test]
fn a_chain_through_self_makes_a_restriction_with_the_same_filler_redundant() {
    let reasoner = &mut reasoner("r o s SubPropertyOf s\nB SubClassOf s Self");
    let shared = "r some (A and B) and s some (A and B)";
    let result = lcs(reasoner, &[&format!("C and {shared}"), &format!("D and {shared}")], 1);
    assert_eq!(result.unwrap(), "r some (A and B)");
}
