//! Compares the Horn rules, their certificate and the search with the judge of `small_models`.
//!
//! A small model refutes a wrong "yes". A wrong "no" shows as an axiom without a countermodel. Some
//! true countermodels are large or infinite, but those of the default seeds are not. `SEEDS=A..B`
//! tries others.

use subsumer::{Answer, Inferences, Loader, Logic, Method, Reasoner, Verdict};

use crate::common::{forced, seeds};
use crate::random_dl::{Axiom, CLASSES, Class, Generator, INDIVIDUALS, document};
use crate::small_models::has_model;

const LARGEST_MODEL: usize = 9;

/// The verdicts of `classify` and `realize` on the axioms that they speak of.
fn surveyed(reasoner: &mut Reasoner) -> Vec<(Axiom, Verdict)> {
    let mut all = Inferences::default();
    all.indirect = true;
    let hierarchy = reasoner.classify().unwrap().listing(all);
    let realization = reasoner.realize().unwrap().listing(all);
    let verdict = |is_found: bool, open: &[String], subject: &String| match is_found {
        true => Verdict::Yes,
        false if open.contains(subject) => Verdict::Unknown,
        false => Verdict::No,
    };
    let mut verdicts = Vec::new();
    for sup in 0..CLASSES {
        let iri = format!("http://x/A{sup}");
        let is_top = hierarchy.class(&iri).is_ok_and(|entry| {
            entry.equivalents.iter().any(|other| other.iri().ends_with("Thing"))
        });
        for sub in (0..CLASSES).filter(|&sub| sub != sup) {
            let subject = format!("http://x/A{sub}");
            let is_found = hierarchy.class(&subject).map_or(true, |entry| {
                let mut above = entry.superclasses.iter().chain(&entry.equivalents);
                is_top || above.any(|class| class.iri() == iri)
            });
            let axiom = Axiom::Sub(Class::Named(sub), Class::Named(sup));
            verdicts.push((axiom, verdict(is_found, &hierarchy.completeness.open, &subject)));
        }
        for individual in (0..INDIVIDUALS).filter(|_| !is_top) {
            let subject = format!("http://x/a{individual}");
            let entry = realization.individuals.iter().find(|it| it.individual.iri() == subject);
            let is_found = entry.is_none_or(|it| it.types.iter().any(|class| class.iri() == iri));
            let axiom = Axiom::Type(individual, Class::Named(sup));
            verdicts.push((axiom, verdict(is_found, &realization.completeness.open, &subject)));
        }
    }
    verdicts
}

/// Whether a small model has the axioms and not the question, for which `verdict` was given.
fn has_countermodel(axioms: &[Axiom], question: &Axiom, verdict: Verdict) -> bool {
    // It takes long to show that there is no large model, so "yes" gets small ones only.
    let largest = if verdict == Verdict::Yes { 4 } else { LARGEST_MODEL };
    (1..=largest).any(|size| has_model(axioms, question, size))
}

#[test]
fn the_rules_alone_decide_a_horn_ontology() {
    for seed in seeds(200) {
        let axioms = Generator::new(seed).horn_ontology();
        let text = document(&axioms);
        for (question, verdict) in surveyed(&mut forced(&text, Logic::Horn, Method::default())) {
            let is_refuted = has_countermodel(&axioms, &question, verdict);
            let expected = if is_refuted { Verdict::No } else { Verdict::Yes };
            assert_eq!(verdict, expected, "seed {seed}: {question} in\n{text}");
        }
    }
}

#[test]
fn every_verdict_agrees_with_a_search_for_small_models() {
    let mut faults = Vec::new();
    let mut entailed = 0;
    for seed in seeds(150) {
        let mut generator = Generator::new(seed);
        let axioms = generator.ontology();
        let questions: Vec<Axiom> = (0..5).map(|_| generator.axiom()).collect();
        let text = document(&axioms);
        let [by_rules, by_search] = [Logic::Horn, Logic::Dl].map(|logic| {
            let mut reasoner = forced(&text, logic, Method::default());
            let mut verdicts = surveyed(&mut reasoner);
            for question in &questions {
                let verdict = reasoner.entails(&question.to_string()).unwrap().verdict();
                verdicts.push((question.clone(), verdict));
            }
            verdicts
        });
        let mut known = std::collections::HashMap::new();
        let sure = by_rules.into_iter().filter(|(_, verdict)| *verdict != Verdict::Unknown);
        for (question, verdict) in by_search.into_iter().chain(sure) {
            // A key can keep the search from choosing the value that a question about data needs.
            let is_about_data =
                matches!(question, Axiom::DataSubrole(..) | Axiom::DisjointDataRoles);
            if verdict == Verdict::Unknown && is_about_data && text.contains("HasKey") {
                continue;
            }
            let is_refuted = *known
                .entry((question.to_string(), verdict == Verdict::Yes))
                .or_insert_with(|| has_countermodel(&axioms, &question, verdict));
            entailed += usize::from(!is_refuted);
            if verdict != if is_refuted { Verdict::No } else { Verdict::Yes } {
                faults.push(format!("seed {seed}: {verdict:?} for {question} in\n{text}"));
                break;
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(entailed > 100, "too few of the questions are entailed: {entailed}");
}

#[test]
fn an_explanation_is_minimal_and_each_of_its_steps_follows() {
    let mut explained = 0;
    for seed in seeds(150).step_by(3) {
        let mut generator = Generator::new(seed);
        let axioms = generator.ontology();
        let mut whole = forced(&document(&axioms), Logic::Dl, Method::default());
        for question in (0..6).map(|_| generator.axiom()) {
            let explanation = whole.explain(&question.to_string()).unwrap();
            let Some(found) = explanation.explanations.first() else { continue };
            let follows = |premises: Vec<subsumer::Axiom>, conclusion| {
                let names = Loader::new().parse("names.ofn", &document(&[])).unwrap();
                let mut reasoner = Reasoner::new(names.with_axioms(premises).unwrap());
                reasoner.entails_axioms([conclusion]).unwrap().verdict() == Verdict::Yes
            };
            let stated: Vec<_> = found.axioms.iter().map(|it| it.axiom.clone()).collect();
            assert!(follows(stated.clone(), &found.axiom), "seed {seed}: {question}");
            for index in 0..stated.len() {
                let fewer = [&stated[..index], &stated[index + 1..]].concat();
                assert!(!follows(fewer, &found.axiom), "seed {seed}: {question}");
            }
            for step in &found.steps {
                let earlier = step.steps.iter().map(|&it| found.steps[it].conclusion.clone());
                let grounds = step.axioms.iter().map(|&it| stated[it].clone()).chain(earlier);
                let grounds: Vec<_> = grounds.collect();
                let claim = Vec::from_iter(grounds.iter().map(ToString::to_string)).join("; ");
                let claim = format!("seed {seed}: {question}: {} from {claim}", step.conclusion);
                assert!(follows(grounds, &step.conclusion), "{claim}");
            }
            explained += usize::from(stated.len() > 1);
        }
    }
    assert!(explained > 10, "too few explanations have several axioms: {explained}");
}
