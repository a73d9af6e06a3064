//! The typed side of the library: owned terms, plain answers, kinds of error and cancellation.

use std::collections::HashSet;
use std::sync::atomic::Ordering;

use proptest::prelude::*;
use subsumer::{
    Answer, Axiom, ClassExpression, Comparing, Derivation, Entity, EntityKind, ErrorKind, Format,
    Generalizing, GraphForm, Inferences, Loader, Ontology, Program, Question, Reasoner, Result,
    Rules, Settings, Structure, Verdict,
};

use crate::common::{reasoner, root, seeded};
use crate::random;

const OBO: &str = "format-version: 1.2\n\n[Term]\nid: X:1\nname: one thing\nis_a: X:2\n\n[Term]\nid: X:2\nname: two\n\n\
    [Term]\nid: X:3\nname: same\n\n[Term]\nid: X:4\nname: same\n\n[Instance]\nid: X:5\nname: five\ninstance_of: X:1\n";

fn kind<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn an_ontology_is_built_and_asked_without_text() {
    let class =
        |name: &str| Entity::class(&format!("http://x/{name}")).with_label(&name.to_lowercase());
    let [heart, wall, disease, carditis, cardiac] =
        ["Heart", "Wall", "Disease", "Carditis", "Cardiac"].map(class);
    let at = Entity::object_property("http://x/at");
    let case = Entity::individual("http://x/case");
    let located = |place: &Entity| {
        ClassExpression::and([(&disease).into(), ClassExpression::some(&at, place)])
    };
    let ontology = Ontology::default()
        .with_axioms([
            Axiom::sub_class(&wall, &heart),
            Axiom::equivalent_classes(&cardiac, located(&heart)),
            Axiom::sub_class(&carditis, located(&wall)),
            Axiom::class_assertion(&case, &carditis),
        ])
        .unwrap();
    let labels: HashSet<_> = ontology.classes().map(|it| it.label().unwrap().to_owned()).collect();
    assert_eq!(
        labels,
        ["heart", "wall", "disease", "carditis", "cardiac"].map(String::from).into()
    );
    assert_eq!(ontology.properties().collect::<Vec<_>>(), std::slice::from_ref(&at));
    assert_eq!(ontology.individuals().collect::<Vec<_>>(), std::slice::from_ref(&case));

    let mut reasoner = Reasoner::new(ontology);
    let goal = Axiom::sub_class(&carditis, &cardiac);
    assert_eq!(reasoner.entails_axioms([&goal]).unwrap().answer, Verdict::Yes);
    let justification = reasoner.explain_axiom(&goal).unwrap().explanations.remove(0);
    assert_eq!(justification.axioms[0].axiom, Axiom::sub_class(&wall, &heart));
    assert_eq!(justification.axioms[2].location.to_string(), "the added axioms:3");
    assert_eq!(justification.steps.last().unwrap().conclusion, goal);
    let result = reasoner.query_expression(&located(&wall), Inferences::default()).unwrap();
    assert_eq!(result.subclasses, std::slice::from_ref(&carditis));
    let lcs = reasoner.lcs_of(&[located(&wall), located(&heart)], Generalizing::default()).unwrap();
    assert_eq!(lcs.finding.concept.unwrap().as_entity(), Some(cardiac));
    let msc = reasoner.msc_of(&[case], Generalizing::default()).unwrap();
    assert_eq!(msc.finding.concept, Some(carditis.into()));
}

#[test]
fn every_kind_of_axiom_survives_being_copied_to_another_ontology() {
    let mut files: Vec<_> = std::fs::read_dir(root().join("tests/data"))
        .unwrap()
        .map(|it| it.unwrap().path())
        .collect();
    files.retain(|path| path.extension().is_some_and(|it| it == "ofn"));
    assert!(!files.is_empty());
    for file in files {
        let original = Loader::new().load(&[&file]).unwrap();
        let copy = Ontology::default().with_axioms(original.axioms()).unwrap();
        assert_eq!(copy.axioms().collect::<Vec<_>>(), original.axioms().collect::<Vec<_>>());
        let omissions =
            |ontology: Ontology| Reasoner::new(ontology).classify().unwrap().completeness.skipped;
        assert_eq!(omissions(copy), omissions(original));
    }
}

#[test]
fn names_resolve_the_same_everywhere() {
    let ontology = Loader::new().parse("x.obo", OBO).unwrap();
    let two = Entity::class("http://purl.obolibrary.org/obo/X_2");
    let mut reasoner = Reasoner::new(ontology.clone());
    let hierarchy = reasoner.classify().unwrap();
    let iri = "http://purl.obolibrary.org/obo/X_1";
    for name in ["X:1", "X_1", "one thing", "'one thing'", iri, &format!("<{iri}>")] {
        assert_eq!(hierarchy.superclasses(name), [two.iri()], "{name}");
        assert_eq!(ontology.entity(name).unwrap().label(), Some("one thing"));
        assert_eq!(
            reasoner.query(name, Inferences::default()).unwrap().superclasses,
            std::slice::from_ref(&two)
        );
    }
    assert_eq!(reasoner.realize().unwrap().types("five"), [iri]);
    assert_eq!(ontology.entity("five").unwrap().kind(), EntityKind::Individual);

    let typed: Axiom = "'one thing' SubClassOf two".parse().unwrap();
    assert_eq!(reasoner.entails_axioms([&typed]).unwrap().answer, Verdict::Yes);
    let extended = ontology.clone().with_axioms(["two SubClassOf X:3".parse().unwrap()]).unwrap();
    assert_eq!(Reasoner::new(extended).entails("X:1 SubClassOf X:3").unwrap().answer, Verdict::Yes);

    assert_eq!(kind(hierarchy.class("same")), ErrorKind::AmbiguousName);
    assert_eq!(kind(ontology.entity("same")), ErrorKind::AmbiguousName);
    assert_eq!(kind(ontology.entity("three")), ErrorKind::UnknownName);
    let unknown = ClassExpression::from(Entity::class("three"));
    assert_eq!(
        kind(reasoner.query_expression(&unknown, Inferences::default())),
        ErrorKind::UnknownName
    );
}

#[test]
fn an_answer_is_its_own_json() {
    fn check<A: Answer + serde::Serialize + std::fmt::Debug>(answer: Result<A>) {
        let answer = answer.unwrap();
        assert_eq!(
            serde_json::to_string_pretty(&answer).unwrap() + "\n",
            answer.render(Format::Json).unwrap()
        );
        assert!(format!("{answer:?}").len() < 20_000);
    }
    let mut small = reasoner("A SubClassOf r some B\na Type A");
    check(small.classify());
    check(small.realize());
    check(small.entails("A SubClassOf B"));
    check(small.query("A", Inferences::default()));
    check(small.explain("a Type r some Thing"));
    check(small.msc_all(Generalizing::default()));
    check(small.diff(&mut reasoner("A SubClassOf B"), Comparing::default()));
    let mut derivation = small.derivation(&Question::Classify, None, None).unwrap();
    check(derivation.facts("subsumer"));
    check(derivation.why("subsumer(a, A)"));
    check(derivation.normal_form());
}

#[test]
fn errors_have_a_kind_and_name_no_flag_or_command() {
    let limited = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        Reasoner::with_settings(
            Loader::new().load(&[root().join("examples/heart.kb")]).unwrap(),
            settings,
        )
    };
    let exact = Generalizing::default();
    let program = |text: &str, facts: &[(&str, &str)]| {
        Program::from_text(text, facts, Settings::default()).unwrap_err()
    };
    let input = ".decl a(x: number)\n.input a";
    let errors = [
        (ErrorKind::Io, Loader::new().load(&["no such file"]).unwrap_err()),
        (ErrorKind::Syntax, "A and".parse::<ClassExpression>().unwrap_err()),
        (ErrorKind::Syntax, "A and B".parse::<Entity>().unwrap_err()),
        (ErrorKind::Syntax, "SubClassOf(A".parse::<Axiom>().unwrap_err()),
        (ErrorKind::Syntax, reasoner("").parse_graph("[A", None).unwrap_err()),
        (ErrorKind::Syntax, program(input, &[("a", "x")])),
        (ErrorKind::Limit, "r some (".repeat(20_000).parse::<ClassExpression>().unwrap_err()),
        (
            ErrorKind::MissingImport,
            Loader::new().parse("a.ofn", "Ontology(Import(<urn:gone>))").unwrap_err(),
        ),
        (ErrorKind::MissingFacts, program(input, &[])),
        (ErrorKind::InvalidRequest, program(input, &[("a", ""), ("b", "")])),
        (ErrorKind::Rules, program("a(1).", &[])),
        (
            ErrorKind::Unsupported,
            reasoner("").entails("P>0 A or r only B SubClassOf r min 2").unwrap_err(),
        ),
        (ErrorKind::TooManyFacts, limited(|it| it.max_facts = 5).classify().unwrap_err()),
        (ErrorKind::TooManyRounds, limited(|it| it.max_rounds = 1).classify().unwrap_err()),
        (
            ErrorKind::Budget,
            limited(|it| it.budget = 1).lcs(&["Endocarditis", "HeartAttack"], exact).unwrap_err(),
        ),
        (ErrorKind::InvalidRequest, reasoner("").lcs(&["P>0 A", "P=1 A"], exact).unwrap_err()),
        (ErrorKind::InvalidRequest, reasoner("").lcs_of(&[], exact).unwrap_err()),
        (ErrorKind::InvalidRequest, reasoner("").msc_of(&[Entity::class("A")], exact).unwrap_err()),
        (ErrorKind::InvalidRequest, reasoner("").show(Structure::Product, &["A"]).unwrap_err()),
    ];
    for (kind, error) in errors {
        assert_eq!(error.kind(), kind, "{error}");
        let words = format!("{} {}", error.message(), error.hints().join(" "));
        assert!(!words.contains(" -") && !words.contains("subsumer "), "{words}");
    }
}

#[test]
fn a_graph_from_another_reasoner_keeps_its_meaning() {
    let mut reader = reasoner("Z SubClassOf Y\nY SubClassOf X\nq SubPropertyOf p");
    let general = reader.parse_graph("(sees [Pet: *x] [*y])", None).unwrap();
    let specific = reader.parse_graph("(chases [Cat: Tom] Jerry)", None).unwrap();
    let mut other = reasoner("Cat SubClassOf Pet\nchases SubPropertyOf sees");
    assert_eq!(other.project(&general, &specific, false).unwrap().answer, Verdict::Yes);
    assert!(
        other
            .view(&specific, GraphForm::Expanded)
            .unwrap()
            .render(Format::Text)
            .unwrap()
            .contains("Pet")
    );
}

#[test]
fn programs_and_rules_come_from_strings() {
    let rules = ".decl n(x: number)\n.input n\n.decl big(x: number)\n/// BIG: above one.\nbig(x) :- n(x), x > 1.";
    let mut derivation =
        Derivation::of_program_text(rules, &[("n", "1\n2\n")], Settings::default()).unwrap();
    assert_eq!(derivation.why("big(2)").unwrap().steps[0].rule.as_deref(), Some("BIG"));
    assert_eq!(derivation.why("big(1)").unwrap().rules[0].failing.to_string(), "1 > 1");

    let mut settings = Settings::default();
    let edited = Rules::built_in().text("el").unwrap() + "subsumer(c, \"B\") :- goal(c).";
    let added = ".decl mine(c: Concept)\nmine(c) :- subsumer(c, \"B\").";
    settings.rules =
        Rules::built_in().with_replacement("el", edited).unwrap().with_added_text("mine.dl", added);
    let mut changed =
        Reasoner::with_settings(Loader::new().parse("a.kb", "B SubClassOf A").unwrap(), settings);
    assert_eq!(changed.entails("A SubClassOf B").unwrap().answer, Verdict::Yes);
    let rows =
        changed.derivation(&Question::Classify, None, None).unwrap().facts("mine").unwrap().rows();
    assert!(rows.contains(&vec!["A".to_owned()]));
}

/// Cancels the work from another thread, once it has derived so many facts.
fn cancel_after(settings: &Settings, facts: u64) {
    let cancellation = settings.cancellation.clone();
    let progress = settings.progress.clone();
    std::thread::spawn(move || {
        while progress.load(Ordering::Relaxed) < facts {
            std::thread::yield_now();
        }
        cancellation.cancel();
    });
}

#[test]
fn another_thread_cancels_work_that_would_not_end() {
    let mut settings = Settings::default();
    settings.max_rounds = usize::MAX;
    cancel_after(&settings, 100);
    let endless = ".decl n(x: number)\nn(0).\nn(x + 1) :- n(x).";
    assert_eq!(kind(Program::from_text(endless, &[], settings.clone())), ErrorKind::Cancelled);
    let loader = Loader::new().cancellation(settings.cancellation);
    assert_eq!(kind(loader.load(&[root().join("examples/heart.kb")])), ErrorKind::Cancelled);
}

#[test]
fn a_rule_that_derives_nothing_is_cancelled_too() {
    let settings = Settings::default();
    cancel_after(&settings, 30_000);
    let fruitless =
        ".decl n(x: number)\nn(x) :- x = range(0, 30000).\n.decl p(x: number)\n.output p
        p(x) :- n(x), n(y), n(z), (x * y + z) % 7 = 9.";
    assert_eq!(kind(Program::from_text(fruitless, &[], settings)), ErrorKind::Cancelled);
}

#[test]
fn kept_answers_share_the_ontology() {
    let ontology = Loader::new().parse("x.obo", OBO).unwrap();
    let address = ontology.entity("two").unwrap().iri().as_ptr();
    let mut reasoner = Reasoner::new(ontology);
    let kept: Vec<_> = (0..3)
        .map(|_| reasoner.query("X:1 and <urn:new>", Inferences::default()).unwrap())
        .collect();
    let hierarchy = reasoner.classify().unwrap();
    assert_eq!(hierarchy.class("two").unwrap().class.iri().as_ptr(), address);
    let addresses: HashSet<_> =
        kept.iter().map(|result| result.superclasses[0].iri().as_ptr()).collect();
    assert_eq!(addresses, [hierarchy.class("X:1").unwrap().class.iri().as_ptr()].into());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn typed_axioms_read_back_and_mean_what_their_text_means(axioms in random::el_tbox()) {
        let text = random::text(&axioms);
        let typed: Vec<Axiom> = text.lines().map(|line| line.parse().unwrap()).collect();
        for axiom in &typed {
            prop_assert_eq!(&axiom.to_string().parse::<Axiom>().unwrap(), axiom);
        }
        let hierarchy = |mut reasoner: Reasoner| reasoner.classify().unwrap().render(Format::Tsv).unwrap();
        let built = Ontology::default().with_axioms(typed).unwrap();
        prop_assert_eq!(hierarchy(Reasoner::new(built)), hierarchy(reasoner(&text)));
    }
}
