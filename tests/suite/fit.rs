//! Concepts that fit examples.

use std::collections::BTreeSet;

use subsumer::{Fitting, Inferences, Reasoner, Verdict};

use crate::common::{Folder, reasoner, seeds};
use crate::random_horn::{CLASSES, Horn, ROLES};

const PETS: &str = "Cat SubClassOf Pet\nDog SubClassOf Pet\nann Type owns some Cat\nbo Type owns some Dog\ncy Type owns some Car\ndee Type owns some Dog";

fn folder(text: &str, positive: &str, negative: &str) -> Folder {
    Folder::new()
        .with("a.kb", text)
        .with("p", positive.replace(' ', "\n"))
        .with("n", negative.replace(' ', "\n"))
}

const FIT: &str = "fit -i a.kb --positive p --negative n";

fn instances(reasoner: &mut Reasoner, concept: &str) -> BTreeSet<String> {
    let mut all = Inferences::default();
    all.indirect = true;
    reasoner.query(concept, all).unwrap().instances().into_iter().map(str::to_owned).collect()
}

fn size(concept: &str) -> usize {
    concept.split([' ', '(', ')']).filter(|it| CLASSES.contains(it) || ROLES.contains(it)).count()
}

/// The EL concepts with exactly so many names.
fn concepts(size: usize) -> Vec<String> {
    if size == 0 {
        return vec!["Thing".to_owned()];
    }
    let mut all: Vec<String> =
        CLASSES.iter().filter(|_| size == 1).map(|it| it.to_string()).collect();
    all.extend(
        concepts(size - 1).iter().flat_map(|it| ROLES.map(|role| format!("({role} some {it})"))),
    );
    for small in 1..=size / 2 {
        for part in concepts(small) {
            all.extend(
                concepts(size - small)
                    .iter()
                    .filter(|it| **it != part)
                    .map(|it| format!("({part} and {it})")),
            );
        }
    }
    all
}

#[test]
fn a_planted_concept_is_matched_by_one_that_is_no_larger() {
    let mut tried = 0;
    for seed in seeds(60) {
        let mut horn = Horn(fastrand::Rng::with_seed(seed));
        let text = horn.ontology(seed as usize % 4, 14);
        let mut reasoner = reasoner(&text);
        let mut options = Fitting::default();
        options.inverses = horn.0.bool();
        let planted = horn.concept(3, options.inverses);
        let covered = instances(&mut reasoner, &planted);
        let (positive, negative): (Vec<_>, Vec<_>) =
            (0..14).map(|it| format!("a{it}")).partition(|it| covered.contains(it));
        if positive.is_empty() || negative.is_empty() {
            continue;
        }
        tried += 1;
        let fit = reasoner.fit(&positive, &negative, options).unwrap();
        let found = fit.results[0].concept.to_string();
        assert_eq!(
            instances(&mut reasoner, &found),
            covered,
            "seed {seed}: {found} for {planted}\n{text}"
        );
        assert!(size(&found) <= size(&planted), "seed {seed}: {found} for {planted}\n{text}");
        assert_eq!((fit.answer, fit.results[0].size), (Verdict::Yes, size(&found)));
    }
    assert!(tried > 15, "{tried}");
}

#[test]
fn with_random_examples_no_small_concept_does_better() {
    let all: Vec<String> = (0..=3).flat_map(concepts).collect();
    for seed in seeds(6) {
        let mut horn = Horn(fastrand::Rng::with_seed(seed));
        let text = horn.ontology(2, 12);
        let mut reasoner = reasoner(&text);
        let (positive, negative): (Vec<_>, Vec<_>) =
            (0..12).map(|it| format!("a{it}")).partition(|it| it == "a0" || horn.0.bool());
        let mut options = Fitting::default();
        options.size = Some(3);
        let fit = reasoner.fit(&positive, &negative, options).unwrap();
        let score = |concept: &String| {
            let covered = instances(&mut reasoner, concept);
            let right = positive.iter().filter(|it| covered.contains(*it)).count()
                + negative.iter().filter(|it| !covered.contains(*it)).count();
            (12 - right, size(concept))
        };
        let best = all.iter().map(score).chain([(positive.len(), 1)]).min().unwrap();
        assert_eq!((12 - fit.results[0].correct, fit.results[0].size), best, "seed {seed}\n{text}");
        assert!(fit.proved_best || !fit.model_complete, "seed {seed}");
    }
}

#[test]
fn where_nothing_fits_the_wrong_examples_are_listed() {
    let folder = folder(PETS, "ann bo", "cy dee");
    let run = folder.line(FIT);
    assert!(
        run.err.contains("no concept fits; this one gets 3 of 4")
            && run.err.contains("proved best"),
        "{}",
        run.err
    );
    assert_eq!(run.gave(1), "owns some Pet\n");
    assert_eq!(
        folder.line(&format!("{FIT} --format tsv")).gave(1),
        "concept\towns some Pet\t3\t2\nfalse_positive\tdee\n"
    );
    let json = folder.line(&format!("{FIT} --format json")).json(1);
    assert_eq!(
        (&json["exists"], &json["results"][0]["false_positives"][0]["iri"]),
        (&"no".into(), &"dee".into())
    );
}

#[test]
fn a_product_shows_that_nothing_fits_cyclic_data() {
    let text = "a r a\na s a\na Type A\nb r c\nc r b\nb s b\nc s c\nb Type A\nc Type A";
    let json = folder(text, "a", "b").line(&format!("{FIT} --format json --budget 20000")).json(1);
    assert_eq!(json["exists"], "no");
}

#[test]
fn a_product_gives_a_fit_that_is_too_large_for_the_search() {
    let classes: Vec<String> = (0..40).map(|it| format!("C{it}")).collect();
    let mut text = format!("p Type r some ({})", classes.join(" and "));
    for lacking in &classes {
        let others: Vec<&str> =
            classes.iter().filter(|it| *it != lacking).map(|it| &**it).collect();
        text += &format!("\nn Type r some ({})", others.join(" and "));
    }
    let json = folder(&text, "p", "n").line(&format!("{FIT} --format json --budget 50000")).json(0);
    assert_eq!((&json["results"][0]["size"], &json["proved_best"]), (&41.into(), &false.into()));
}

#[test]
fn numbers_get_thresholds_and_truth_values_get_tests() {
    let text = "a age 40\nb age 63\nc age 39\nd age 70\ne age 50\na ill true\nb ill true\nc ill true\nd ill true\ne ill false";
    assert_eq!(folder(text, "a b d e", "c").line(FIT).gave(0), "age some xsd:integer[>= 40]\n");
    assert_eq!(folder(text, "a b c d", "e").line(FIT).gave(0), "ill value true\n");
    let between = folder(text, "a b e", "c d");
    assert_eq!(
        between.line(FIT).gave(0),
        "(age some xsd:integer[<= 63]) and (age some xsd:integer[>= 40])\n"
    );
    assert_eq!(between.line(&format!("{FIT} --no-data")).gave(1), "Thing\n");
}

#[test]
fn classes_are_examples_too_and_the_bounds_hold() {
    let text = "X SubClassOf r some (s some A)\nY SubClassOf r some (s some (A and B))\nZ SubClassOf r some (s some B)";
    let folder = folder(text, "X Y", "Z");
    assert_eq!(folder.line(FIT).gave(0), "r some (s some A)\n");
    for bound in ["--depth 1", "--size 2", "--exclude-class A", "--property r"] {
        assert_eq!(folder.line(&format!("{FIT} {bound}")).gave(1), "Thing\n", "{bound}");
    }
}

#[test]
fn inverses_and_several_results() {
    let text = "ann owns tom\nann Type Person\nann Type Kind\nrex Type Thing\nshop owns rex";
    let folder = folder(text, "tom", "rex");
    folder.line(FIT).gave(1);
    let both = folder.line(&format!("{FIT} --inverses --results 2")).gave(0);
    // `inverse owns some Person` covers the same examples as the first.
    assert_eq!(both, "inverse owns some Kind\nThing\n");
}

#[test]
fn cross_validation_counts_unseen_examples() {
    // Each positive example has a class of its own, which says nothing about the other.
    // Without one negative example, `Thing` is as good as any concept.
    let folder = folder("a Type A\nb Type B\nc Type C\nd Type C", "a b", "c d");
    let json = folder.line(&format!("{FIT} --folds 4 --format json")).json(1);
    assert_eq!(
        (&json["results"][0]["correct"], &json["cross_validation"]["correct"]),
        (&3.into(), &0.into())
    );
    folder.line(&format!("{FIT} --folds 5")).refused(&["from 2 to", "4"]);
}

#[test]
fn bad_examples_are_refused_with_their_line() {
    folder(PETS, "ann #note anne", "cy").line(FIT).refused(&[
        "p:3",
        "no individual or class `anne`",
        "did you mean ann",
    ]);
    folder(PETS, "ann", "cy ann").line(FIT).refused(&["n:2", "both a positive and a negative"]);
    folder(PETS, "", "cy").line(FIT).refused(&["no positive example"]);
    folder("a Type Nothing\nb Type B", "a", "b").line(FIT).refused(&["inconsistent"]);
}
