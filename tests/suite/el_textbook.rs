//! `rules/el.dl` against the textbook rules, compiled by crepe, on random TBoxes.

use std::collections::{BTreeSet, HashMap};

use crepe::crepe;
use proptest::prelude::*;
use subsumer::Inferences;

use crate::common::{holds, reasoner, seeded};
use crate::random::{self, Axiom, CLASSES, Concept};

const TOP: u32 = 0;
const BOTTOM: u32 = 1;

crepe! {
    @input struct Name(u32);
    @input struct Told(u32, u32);
    @input struct Conjunction(u32, u32, u32);
    @input struct Exists(u32, u32, u32);
    @input struct Restriction(u32, u32, u32);
    @input struct Subrole(u32, u32);
    @input struct Chain(u32, u32, u32);
    @output struct Below(u32, u32);
    struct Link(u32, u32, u32);

    Below(c, c) <- Name(c);
    Below(c, TOP) <- Name(c);
    Below(c, b) <- Below(c, a), Told(a, b);
    Below(c, b) <- Below(c, a1), Conjunction(a1, a2, b), Below(c, a2);
    Link(c, r, b) <- Below(c, a), Exists(a, r, b);
    Below(c, b) <- Link(c, r, d), Below(d, a), Restriction(r, a, b);
    Below(c, BOTTOM) <- Link(c, _, d), Below(d, BOTTOM);
    Link(c, s, d) <- Link(c, r, d), Subrole(r, s);
    Link(c, t, e) <- Link(c, r, d), Link(d, s, e), Chain(r, s, t);
}

/// Gives every concept a name that is equivalent to it, with no thought for polarity.
#[derive(Default)]
struct Textbook {
    program: Crepe,
    names: HashMap<Concept, u32>,
    /// For each role, its ranges and those of the roles above it.
    ranges: HashMap<u32, Vec<Concept>>,
}

impl Textbook {
    fn name(&mut self, concept: &Concept) -> u32 {
        if let Some(&name) = self.names.get(concept) {
            return name;
        }
        let name = match concept {
            Concept::Top => TOP,
            Concept::Bottom => BOTTOM,
            _ => self.names.len() as u32 + 2,
        };
        self.names.insert(concept.clone(), name);
        self.program.extend([Name(name)]);
        match concept {
            Concept::And(left, right) => {
                let (left, right) = (self.name(left), self.name(right));
                self.program.extend([Told(name, left), Told(name, right)]);
                self.program.extend([Conjunction(left, right, name)]);
            }
            Concept::Some(role, filler) => {
                let ranges = self.ranges.get(role).cloned().unwrap_or_default();
                let successor = ranges.into_iter().fold((**filler).clone(), Concept::and);
                let (filler, successor) = (self.name(filler), self.name(&successor));
                self.program.extend([Exists(name, *role, successor)]);
                self.program.extend([Restriction(*role, filler, name)]);
            }
            _ => {}
        }
        name
    }

    fn new(axioms: &[Axiom]) -> Self {
        let mut book = Self::default();
        for axiom in axioms {
            if let Axiom::Range(role, range) = axiom {
                let mut below = BTreeSet::from([*role]);
                for subrole in axioms.iter().cycle().take(axioms.len() * 3) {
                    below.extend(if let Axiom::Subrole(r, s) = subrole {
                        below.contains(s).then_some(*r)
                    } else {
                        None
                    });
                }
                below
                    .into_iter()
                    .for_each(|role| book.ranges.entry(role).or_default().push(range.clone()));
            }
        }
        for axiom in axioms {
            let mut told = |sub: &Concept, sup: &Concept| {
                let told = Told(book.name(sub), book.name(sup));
                book.program.extend([told]);
            };
            match axiom {
                Axiom::Sub(sub, sup) => told(sub, sup),
                Axiom::Equivalent(a, b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(sub, sup)| told(sub, sup))
                }
                Axiom::Disjoint(a, b) => told(&a.clone().and(b.clone()), &Concept::Bottom),
                Axiom::Domain(role, class) => {
                    told(&Concept::Some(*role, Concept::Top.into()), class)
                }
                Axiom::Subrole(r, s) => book.program.extend([Subrole(*r, *s)]),
                Axiom::Chain(r, s, t) => book.program.extend([Chain(*r, *s, *t)]),
                Axiom::Range(..) => {}
            }
        }
        book
    }

    fn decide(mut self, questions: &[(Concept, Concept)]) -> Vec<bool> {
        let names: Vec<_> =
            questions.iter().map(|(sub, sup)| (self.name(sub), self.name(sup))).collect();
        self.name(&Concept::Top);
        let (below,) = self.program.run();
        names
            .into_iter()
            .map(|(sub, sup)| {
                [Below(sub, sup), Below(sub, BOTTOM)].iter().any(|it| below.contains(it))
            })
            .collect()
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn classification_agrees_with_the_textbook(axioms in random::el_tbox()) {
        let classes: Vec<Concept> = (0..CLASSES).map(Concept::Class).collect();
        let pairs: Vec<_> = classes.iter().flat_map(|a| classes.iter().map(move |b| (a.clone(), b.clone()))).collect();
        let expected = Textbook::new(&axioms).decide(&pairs);
        let declared: String = classes.iter().map(|class| format!("{class} SubClassOf Thing\n")).collect();
        let mut inferences = Inferences::default();
        inferences.indirect = true;
        let hierarchy = reasoner(&(declared + &random::text(&axioms))).classify().unwrap().listing(inferences);
        let (equivalent, empty) = (hierarchy.equivalences(false), hierarchy.unsatisfiable());
        for ((sub, sup), expected) in pairs.iter().zip(expected) {
            let (sub, sup) = (&*sub.to_string(), &*sup.to_string());
            let is_below = sub == sup
                || !hierarchy.is_consistent()
                || empty.contains(&sub)
                || hierarchy.superclasses(sub).contains(&sup)
                || [(sub, sup), (sup, sub), (sup, "http://www.w3.org/2002/07/owl#Thing")].iter().any(|it| equivalent.contains(it));
            prop_assert_eq!(is_below, expected, "{} below {} in\n{}", sub, sup, random::text(&axioms));
        }
    }

    /// One reasoner answers all the questions, so each builds on the facts of the last.
    #[test]
    fn a_series_of_questions_agrees_with_the_textbook(
        axioms in random::el_tbox(),
        questions in prop::collection::vec((random::el_concept(), random::el_concept()), 6),
    ) {
        let mut reasoner = reasoner(&random::text(&axioms));
        for ((sub, sup), expected) in questions.iter().zip(Textbook::new(&axioms).decide(&questions)) {
            let question = format!("{sub} SubClassOf {sup}");
            prop_assert_eq!(holds(&mut reasoner, &question), expected, "{} in\n{}", question, random::text(&axioms));
        }
    }
}
