//! Prob-EL01: `rules/prob_el.dl` against the textbook rules in crepe, against EL, and in its lcs.

use std::collections::HashMap;

use crepe::crepe;
use proptest::prelude::*;
use subsumer::{Answer, Format, Loader, Logic, Reasoner, Settings};

use crate::common::{Folder, check, functional, holds, reasoner, seeded};
use crate::generalize::{check_bounded, lcs};
use crate::random::{self, Concept};

/// The worlds 0, ε and 1. The world of `P>0 A` has the name of that concept, as does ⊤.
const ZERO: u32 = 0;
const EPSILON: u32 = 1;
const ONE: u32 = 2;
const TOP: u32 = 3;

// Every element has every world, as in the source.
crepe! {
    @input struct Name(u32);
    @input struct Told(u32, u32);
    @input struct Conjunction(u32, u32, u32);
    @input struct Exists(u32, u32, u32);
    @input struct Possibly(u32, u32);
    @input struct Certainly(u32, u32);
    struct Family(u32);
    struct World(u32);
    struct Link(u32, u32, u32, u32, u32);
    @output struct Holds(u32, u32, u32, u32);

    Family(ZERO);
    Family(EPSILON);
    World(ONE);
    World(w) <- Family(w);
    World(p) <- Possibly(p, _);
    Holds(f, c, f, c) <- Family(f), Name(c);
    Holds(f, c, w, TOP) <- Family(f), Name(c), World(w);
    Holds(f, c, w, b) <- Holds(f, c, w, a), Told(a, b);
    Holds(f, c, w, b) <- Holds(f, c, w, a1), Conjunction(a1, a2, b), Holds(f, c, w, a2);
    Link(f, c, w, r, d) <- Holds(f, c, w, e), Exists(e, r, d);
    Holds(f, c, w, e) <- Link(f, c, w, r, d), let g = w.min(EPSILON), Exists(e, r, a), Holds(g, d, g, a);
    Holds(f, c, p, a) <- Holds(f, c, _, p), Possibly(p, a);
    Holds(f, c, w, a) <- Holds(f, c, w, p), Certainly(p, a), (w != ZERO);
    Holds(f, c, v, p) <- Holds(f, c, w, a), (w != ZERO), Possibly(p, a), World(v);
    Holds(f, c, v, p) <- Holds(f, c, ONE, a), Certainly(p, a), World(v);
    Holds(f, c, ONE, a) <- Holds(f, c, _, p), Certainly(p, a);
}

fn name(concept: &Concept, names: &mut HashMap<Concept, u32>, program: &mut Crepe) -> u32 {
    if let Some(&known) = names.get(concept) {
        return known;
    }
    let own = if *concept == Concept::Top { TOP } else { TOP + 1 + names.len() as u32 };
    names.insert(concept.clone(), own);
    let mut inner = |concept| name(concept, names, program);
    match concept {
        Concept::And(left, right) => {
            let (left, right) = (inner(left), inner(right));
            program.extend([Told(own, left), Told(own, right)]);
            program.extend([Conjunction(left, right, own)]);
        }
        Concept::Some(role, filler) => {
            [inner(filler)].map(|filler| program.extend([Exists(own, *role, filler)]))[0]
        }
        Concept::Possibly(concept) => {
            [inner(concept)].map(|inner| program.extend([Possibly(own, inner)]))[0]
        }
        Concept::Certainly(concept) => {
            [inner(concept)].map(|inner| program.extend([Certainly(own, inner)]))[0]
        }
        _ => {}
    }
    program.extend([Name(own)]);
    own
}

fn inclusions(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(Concept, Concept)>> {
    prop::collection::vec((random::prob_concept(), random::prob_concept()), count)
}

fn text(axioms: &[(Concept, Concept)]) -> String {
    axioms.iter().map(|(sub, sup)| format!("{sub} SubClassOf {sup}\n")).collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_rules_agree_with_the_textbook(axioms in inclusions(1..5), questions in inclusions(6..7)) {
        let (mut names, mut program) = (HashMap::new(), Crepe::new());
        let mut pair = |(sub, sup): &(Concept, Concept)| (name(sub, &mut names, &mut program), name(sup, &mut names, &mut program));
        let (told, asked): (Vec<_>, Vec<_>) = (axioms.iter().map(&mut pair).collect(), questions.iter().map(&mut pair).collect());
        program.extend(told.into_iter().map(|(sub, sup)| Told(sub, sup)));
        let ((derived,), mut reasoner) = (program.run(), reasoner(&text(&axioms)));
        for ((sub, sup), (a, b)) in questions.iter().zip(asked) {
            prop_assert_eq!(holds(&mut reasoner, &format!("{sub} SubClassOf {sup}")), derived.contains(&Holds(ZERO, a, ZERO, b)), "{} below {}", sub, sup);
        }
    }

    #[test]
    fn without_probabilities_it_is_el(axioms in random::el_tbox()) {
        let [el, prob] = [Logic::El, Logic::ProbEl].map(|logic| {
            let mut settings = Settings::default();
            settings.logic = Some(logic);
            let ontology = Loader::new().parse("test", &random::text(&axioms)).unwrap();
            Reasoner::with_settings(ontology, settings).classify().unwrap().render(Format::Tsv).unwrap()
        });
        prop_assert_eq!(el, prob);
    }

    #[test]
    fn the_bounded_lcs_is_least_and_irredundant(
        axioms in inclusions(1..4), a in random::prob_concept(), b in random::prob_concept(),
        probes in prop::collection::vec(random::prob_concept(), 10), depth in 0..2u32,
    ) {
        check_bounded(&mut reasoner(&(text(&axioms) + "Z SubClassOf P>0 Z")), [&a, &b], &probes, depth);
    }
}

#[test]
fn certainty_stated_in_the_actual_world_reaches_the_others() {
    check(
        "X SubClassOf P=1 A\nA SubClassOf B\nA DisjointWith C",
        &["X SubClassOf P=1 B", "X SubClassOf P>0 (B and P=1 A)", "X and P>0 C SubClassOf Nothing"],
        &["X SubClassOf B", "A SubClassOf P>0 A", "X and C SubClassOf Nothing"],
    );
}

#[test]
fn the_lcs_keeps_names_that_share_a_world() {
    assert_eq!(
        lcs(&mut reasoner(""), &[&"P>0 (A and B and C)", &"P=1 (A and B and D)"], 0).unwrap(),
        "P>0 (A and B)"
    );
}

#[test]
fn probabilities_merge_with_an_owl_ontology() {
    let axioms = "TransitiveObjectProperty(:in) SubClassOf(:V ObjectSomeValuesFrom(:in :H)) AnnotationAssertion(rdfs:label :V \"heart valve\")
        SubClassOf(:V ObjectHasSelf(:in))";
    let folder = Folder::new().with("base.ofn", functional(axioms)).with(
        "more.kb",
        "Murmur SubClassOf P>0 (in some 'heart valve')\nRisk EquivalentTo P>0 (in some H)",
    );
    let run = folder.line("classify -i base.ofn -i more.kb --format tsv");
    assert!(
        run.err.contains("1 Self with probabilities") && run.err.contains("Murmur, Risk"),
        "{}",
        run.err
    );
    assert_eq!(run.gave(0), "subclass\tMurmur\tRisk\n");
    assert_eq!(
        folder
            .run(&[
                "query",
                "-i",
                "base.ofn",
                "-i",
                "more.kb",
                "P>0 (in some Thing)",
                "--format",
                "tsv"
            ])
            .gave(0)
            .lines()
            .last(),
        Some("superclass\thttp://www.w3.org/2002/07/owl#Thing")
    );
    assert!(
        folder
            .run(&["explain", "-i", "base.ofn", "-i", "more.kb", "Murmur SubClassOf Risk"])
            .gave(0)
            .contains("because of 4 axioms")
    );
    assert!(
        folder
            .run(&[
                "why",
                "-i",
                "base.ofn",
                "-i",
                "more.kb",
                "holds(Murmur, 0, P>0 (in some V), Risk)"
            ])
            .gave(0)
            .contains("[PCR7")
    );
}

#[test]
fn other_probabilities_are_refused_and_an_lcs_needs_no_depth() {
    Folder::new()
        .run(&["entails", "P>0.5 A SubClassOf A"])
        .refused(&["`P>0.5`", "`P>0` (possibly) and `P=1` (certainly)"]);
    assert_eq!(Folder::new().run(&["lcs", "P>0 A", "P=1 A"]).gave(0), "P>0 A\n");
    check("P SubClassOf Q", &["P and P>0 P SubClassOf P>0 Q"], &[]);
}
