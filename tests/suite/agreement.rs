//! Every service reaches the logics the same way, so none may disagree with another.

use proptest::prelude::*;
use subsumer::{Answer, Comparing, Format, Generalizing, Inferences, Logic, Reasoner, Verdict};

use crate::common::{Folder, functional, holds, reasoner, seeded};
use crate::random;

const ALE: &str =
    "X EquivalentTo r some A and r only B\nY EquivalentTo r some (A and B)\nZ SubClassOf A";

fn all_inferences() -> Inferences {
    let mut inferences = Inferences::default();
    inferences.indirect = true;
    inferences
}

#[test]
fn query_explain_and_diff_use_the_logic_that_classify_uses() {
    let mut ale = reasoner(ALE);
    assert_eq!(ale.classify().unwrap().superclasses("X"), ["Y"]);

    let query = ale.query("Y", Inferences::default()).unwrap();
    assert_eq!((query.subclasses(), query.logic), (vec!["X"], Logic::Ale));
    assert!(query.completeness.complete);
    assert!(ale.realize().unwrap().completeness.complete);

    let explanation = ale.explain("X SubClassOf Y").unwrap();
    let lines: Vec<_> =
        explanation.explanations[0].axioms.iter().map(|it| it.location.line).collect();
    assert_eq!(lines, [Some(1), Some(2)]);
    assert_eq!(ale.explain("Y SubClassOf X").unwrap().answer, Verdict::No);

    let mut options = Comparing::default();
    options.reasons = true;
    let difference = reasoner("Z SubClassOf A").diff(&mut ale, options).unwrap();
    assert_eq!(difference.gained[0].axiom.to_string(), "X SubClassOf Y");
    assert_eq!(difference.gained[0].reason.as_ref().unwrap().len(), 2);
}

#[test]
fn an_unsatisfiable_class_is_explained_in_aln() {
    let text = "Many EquivalentTo r min 2\nOdd EquivalentTo Many and r max 1\nOdder SubClassOf Odd";
    let explanation = reasoner(text).explain_unsatisfiable(5).unwrap();
    assert_eq!(explanation.logic, Logic::Aln);
    assert_eq!(explanation.explanations.len(), 1);
    assert_eq!(explanation.explanations[0].axioms.len(), 2);
    assert_eq!(explanation.derived[0].class.iri(), "Odder");
}

#[test]
fn a_query_can_be_in_eliro() {
    let mut support = reasoner("Cat SubClassOf Pet");
    let result =
        support.query("r some (Cat and inverse r some Thing) and Cat", all_inferences()).unwrap();
    assert_eq!(result.logic, Logic::Eliro);
    assert_eq!(result.superclasses(), ["Cat", "Pet", "http://www.w3.org/2002/07/owl#Thing"]);
}

#[test]
fn every_command_takes_a_forced_logic() {
    let folder = Folder::new().with("in.kb", ALE);
    for command in ["classify", "realize", "query Y", "explain --unsatisfiable"] {
        let json = |flags: &str| -> serde_json::Value {
            serde_json::from_str(
                &folder.line(&format!("{command} -i in.kb --format json{flags}")).out,
            )
            .unwrap()
        };
        assert_eq!(json("")["logic"], "ale", "{command}");
        let forced = json(" --logic el");
        assert_eq!(
            (&forced["logic"], &forced["complete"]),
            (&"el".into(), &false.into()),
            "{command}"
        );
    }
}

#[test]
fn omissions_do_not_depend_on_earlier_questions() {
    let text = functional(
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :A)
         SubClassOf(:A DataSomeValuesFrom(:d xsd:boolean)) SubClassOf(:B :A)",
    );
    let report = |reasoner: &mut Reasoner| {
        reasoner.entails("A SubClassOf B").unwrap().render(Format::Json).unwrap()
    };
    let first = report(&mut reasoner(&text));
    let mut used = reasoner(&text);
    used.entails("A SubClassOf d value true").unwrap();
    used.query("t some (r only A)", Inferences::default()).unwrap();
    used.classify().unwrap();
    used.lcs(&["A", "B"], Generalizing::default()).unwrap();
    assert_eq!(report(&mut used), first);
}

#[test]
fn a_name_from_a_question_does_not_become_a_class() {
    let mut reasoner = reasoner("A SubClassOf B");
    reasoner.entails("New SubClassOf A").unwrap();
    let hierarchy = reasoner.classify().unwrap();
    assert_eq!(hierarchy.classes.len(), 2);
    assert!(hierarchy.class("New").is_err());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_query_and_a_hierarchy_agree_with_entailment(axioms in random::el_tbox(), concept in random::el_concept()) {
        let mut reasoner = reasoner(&random::text(&axioms));
        let result = reasoner.query(&concept.to_string(), all_inferences()).unwrap();
        for entry in reasoner.classify().unwrap().classes.iter().filter(|_| result.satisfiable) {
            let class = &entry.class;
            let is_equivalent = result.equivalents.contains(class);
            prop_assert_eq!(is_equivalent || result.subclasses.contains(class), holds(&mut reasoner, &format!("{class} SubClassOf {concept}")));
            prop_assert_eq!(is_equivalent || result.superclasses.contains(class), holds(&mut reasoner, &format!("{concept} SubClassOf {class}")));
        }
    }
}
