//! The bounded lcs and msc under the Horn rules, with inverses, and with fewer names.

use subsumer::{Generalizing, Verdict};

use crate::common::{Folder, reasoner, seeds, verdict};
use crate::random_horn::Horn;

fn answer(text: &str, arguments: &[&str]) -> String {
    let run = Folder::new().with("a.kb", text).run(&[arguments, &["-i", "a.kb"]].concat());
    assert_eq!(run.err, "");
    run.gave(0).trim_end().to_owned()
}

#[test]
fn a_bounded_result_is_above_the_inputs_and_below_every_other_such_concept() {
    let mut compared = 0;
    for seed in seeds(60) {
        let mut horn = Horn(fastrand::Rng::with_seed(seed));
        let text = horn.ontology(2 + seed as usize % 5, 3);
        let mut reasoner = reasoner(&text);
        let mut options = Generalizing::default();
        options.depth = Some(2);
        options.inverses = horn.0.bool();
        let (inputs, verb, found) = if horn.0.bool() {
            let inputs = ["a0".to_owned(), format!("a{}", horn.0.u8(..2))];
            (inputs.clone(), "Type", reasoner.msc(&inputs, options))
        } else {
            let shared = horn.concept(2, true);
            let inputs = [0, 1].map(|_| format!("{shared} and {}", horn.concept(2, true)));
            (inputs.clone(), "SubClassOf", reasoner.lcs(&inputs, options))
        };
        let case = format!("seed {seed}: {inputs:?}\n{text}");
        let found = found.unwrap_or_else(|error| panic!("{error}\n{case}"));
        let is_least = found.completeness.complete
            && !reasoner.warnings().iter().any(|it| it.contains("least"));
        assert!(found.finding.depth <= Some(2), "{case}");
        let result = found.concept().unwrap();
        let is_common = |reasoner: &mut _, concept: &str| {
            inputs
                .iter()
                .all(|it| verdict(reasoner, &format!("{it} {verb} {concept}")) == Verdict::Yes)
        };
        assert!(is_common(&mut reasoner, &result), "{result}\n{case}");
        for _ in 0..if is_least { 30 } else { 0 } {
            let other = horn.concept(2, options.inverses);
            if is_common(&mut reasoner, &other) {
                compared += 1;
                let is_below = verdict(&mut reasoner, &format!("{result} SubClassOf {other}"));
                assert_eq!(is_below, Verdict::Yes, "{result} against {other}\n{case}");
            }
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_successor_has_its_edge_back() {
    let text = "hasPart InverseOf partOf\nX SubClassOf W and hasPart some B\nY SubClassOf V and partOf some (B and hasPart some W)";
    let inputs = ["lcs", "hasPart some (B and partOf some W)", "X", "--depth", "2"];
    assert_eq!(answer(text, &inputs), "hasPart some (B and (partOf some W))");
}

#[test]
fn a_functional_property_joins_two_successors() {
    let text = "Thing SubClassOf r max 1\nX SubClassOf r some A and r some B\nY SubClassOf r some (A and B and C)";
    assert_eq!(answer(text, &["lcs", "X", "Y", "--depth", "1"]), "r some (A and B)");
}

#[test]
fn inverses_show_only_on_request() {
    let text =
        "ann owns tom\nbo owns rex\nann Type Person\nbo Type Person\ntom Type Pet\nrex Type Pet";
    assert_eq!(answer(text, &["msc", "tom", "rex", "--depth", "1"]), "Pet");
    assert_eq!(
        answer(text, &["msc", "tom", "rex", "--depth", "1", "--inverses"]),
        "Pet and (inverse owns some Person)"
    );
    let json = Folder::new()
        .with("a.kb", text)
        .line("msc tom rex --depth 1 --inverses -i a.kb --format json")
        .json(0);
    assert_eq!(json["exact"], true);
}

#[test]
fn eliro_concepts_have_an_exact_lcs() {
    let lcs = |left, right| Folder::new().run(&["lcs", left, right, "--inverses"]).gave(0);
    assert_eq!(lcs("inverse r some (A and B)", "inverse r some (A and C)"), "inverse r some A\n");
    assert_eq!(lcs("(r and s and t) some A", "(r and s) some (A and B)"), "(r and s) some A\n");
    assert_eq!(lcs("r some A and s some A", "(r and s) some A"), "(r some A) and (s some A)\n");
    assert_eq!(lcs("r some {a} and s some {a}", "(r and s) some B"), "(r and s) some Thing\n");
    assert_eq!(
        lcs("{a} and r some (s some {a})", "(r and inverse s) some B"),
        "(r and inverse s) some Thing\n"
    );
    assert_eq!(lcs("A and r some {a}", "B and r some {a}"), "r value a\n");
    assert_eq!(
        lcs("A and r some B", "r some (B and inverse r some A)"),
        "r some (B and (inverse r some A))\n"
    );
}

#[test]
fn eliro_takes_acyclic_definitions() {
    let text = "Fan EquivalentTo (knows and likes) some Star\nStar SubClassOf inverse follows some Person\nGroupie SubClassOf Fan";
    crate::common::check(
        text,
        &[
            "Groupie SubClassOf likes some (inverse follows some Person)",
            "(knows and likes and meets) some Star SubClassOf Fan",
        ],
        &[
            "knows some Star and likes some Star SubClassOf Fan",
            "inverse follows some Person SubClassOf Star",
        ],
    );
    let mut with_more =
        reasoner(&format!("{text}\nStalker SubClassOf (knows and likes and trails) some Star"));
    assert_eq!(with_more.classify().unwrap().superclasses("Stalker"), ["Fan"]);
    let cyclic = Folder::new().with("a.kb", "A SubClassOf (r and s) some A");
    cyclic
        .run(&["entails", "-i", "a.kb", "A SubClassOf B", "--logic", "eliro"])
        .refused(&["a.kb:1", "cycle"]);
}

#[test]
fn properties_and_classes_can_be_left_out() {
    let text = "Organ SubClassOf Thingy\nHeart SubClassOf Organ\nr SubPropertyOf s\nX SubClassOf Organ and r some Heart and t some Heart";
    let lcs = |flags: &[&str]| {
        answer(text, &[&["lcs", "X", "X and Thing", "--depth", "1"], flags].concat())
    };
    let text_has = |flags: &[&str], expected: &str| {
        assert_eq!(lcs(&[&["--exclude-class", "X"], flags].concat()), expected)
    };
    text_has(&[], "Organ and (r some Heart) and (t some Heart)");
    text_has(&["--property", "s"], "Organ and (s some Heart)");
    text_has(&["--property", "t", "--exclude-class", "Organ"], "Thingy and (t some Heart)");
    text_has(&["--property", "t", "--exclude-above", "Organ"], "t some Heart");
    let folder = Folder::new().with("a.kb", text);
    folder
        .line("lcs -i a.kb X Heart --exclude-class Orgen")
        .refused(&["no class `Orgen`", "did you mean Organ?"]);
}

#[test]
fn a_bounded_msc_reads_only_what_its_depth_reaches() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    for individual in 0..1000 {
        text += &format!("a{individual} Type C{}\n", individual % 7);
        for _ in 0..5 {
            text += &format!("a{individual} r a{}\n", random.u32(..1000));
        }
    }
    assert_eq!(answer(&text, &["msc", "a3", "--depth", "0", "--budget", "10"]), "C3");
    assert!(
        answer(&text, &["msc", "a3", "--depth", "2", "--budget", "500"])
            .starts_with("C3 and (r some (C")
    );
}
