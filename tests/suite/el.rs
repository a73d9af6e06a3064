//! The parts of OWL 2 EL beyond the textbook rules, and the services on them.

use subsumer::{Answer, Format, Inferences, Verdict};

use crate::common::{check, el_reasoner, functional, hierarchy, plain, reasoner, verdict};

#[test]
fn a_range_holds_for_the_successor_and_not_for_its_filler() {
    check(
        "A SubClassOf r some B\nr SubPropertyOf s\ns Range C\na r b",
        &[
            "A SubClassOf r some (B and C)",
            "b Type C",
            "r Range C",
            "s value c SubClassOf s some C",
        ],
        &["B SubClassOf C", "a Type C", "s Range B"],
    );
}

#[test]
fn a_chain_whose_last_role_lacks_the_range_is_reported() {
    let mut unmet = el_reasoner("r o s SubPropertyOf t\nt Range C\nA SubClassOf r some (s some B)");
    assert_eq!(verdict(&mut unmet, "A SubClassOf t some C"), Verdict::Unknown);
    assert_eq!(unmet.omissions().map(|it| it.location.line).collect::<Vec<_>>(), [Some(1)]);
    let met = "r o s SubPropertyOf t\nt Range C\ns Range D\nD SubClassOf C\nA SubClassOf r some (s some B)";
    check(met, &["A SubClassOf t some C"], &["B SubClassOf C"]);
}

#[test]
fn self_is_more_than_a_loop_among_classes() {
    check(
        "A SubClassOf r some A\nB SubClassOf r Self\nr SubPropertyOf s\ns Range C\na r a\nReflexive: t",
        &[
            "B SubClassOf s Self and C and r some B",
            "a Type s Self",
            "A SubClassOf t Self",
            "Reflexive: t",
        ],
        &["A SubClassOf r Self", "A SubClassOf C", "Reflexive: r"],
    );
}

#[test]
fn what_follows_from_one_class_having_an_instance_does_not_leak() {
    let text = "A SubClassOf r some ({x} and B) and s some ({x} and C)
        t some B SubClassOf D\nE SubClassOf t value x\nF SubClassOf A and E\ns some B SubClassOf G";
    assert_eq!(hierarchy(text), "subclass A G\nsubclass F A\nsubclass F D\nsubclass F E\n");
    check(text, &["A SubClassOf s some B"], &["x Type B", "E SubClassOf D"]);
    check(&format!("{text}\ny Type A"), &["x Type B and C", "E SubClassOf D"], &[]);
}

#[test]
fn a_class_is_unsatisfiable_if_its_instance_would_contradict_a_distant_individual() {
    let text = "A SubClassOf r some ({x} and B)\ny s x\ny Type C\ns some B DisjointWith C";
    assert_eq!(hierarchy(text), "unsatisfiable A\n");
}

#[test]
fn individuals_can_be_the_same_or_different() {
    check(
        "a SameAs b\nb Type A\nc Type B\nA DisjointWith B\na r d\ne not r d",
        &["a Type A", "b r d", "a DifferentFrom c", "b DifferentFrom e", "e not r d"],
        &["a SameAs c", "a DifferentFrom d", "c not r d"],
    );
    assert_eq!(hierarchy("a SameAs b\na DifferentFrom b"), "inconsistent\n");
}

#[test]
fn keys_identify_named_individuals_only() {
    let text = functional(
        "HasKey(:P (:at) (:id)) ClassAssertion(:A :a) SubClassOf(:A :P)
         ClassAssertion(:P :b) ClassAssertion(:P :c) ClassAssertion(:P _:d) ClassAssertion(:B _:d)
         DataPropertyAssertion(:id :a \"1\"^^xsd:int) DataPropertyAssertion(:id :b \"01\"^^xsd:integer)
         DataPropertyAssertion(:id :c \"1\"^^xsd:int) DataPropertyAssertion(:id _:d \"1\"^^xsd:int)
         ObjectPropertyAssertion(:at :a :x) ObjectPropertyAssertion(:at :b :x) ObjectPropertyAssertion(:at _:d :x)",
    );
    check(
        &text,
        &["a SameAs b", "b Type A", "HasKey(:A (:at) (:id))"],
        &["a SameAs c", "a Type B", "HasKey(:P () (:id))"],
    );
}

#[test]
fn literals_are_compared_by_value() {
    let same = [
        ("5", "\"+05.00\"^^xsd:decimal"),
        ("0.5", "\"2/4\"^^owl:rational"),
        ("-0.125", "\"-1/8\"^^owl:rational"),
        ("0", "\"-0\"^^xsd:byte"),
        ("\"a\"", "\"a\"^^xsd:NCName"),
        ("\"a\"@en", "\"a@EN\"^^rdf:PlainLiteral"),
        ("true", "\"1\"^^xsd:boolean"),
        ("1e2", "\"100\"^^xsd:double"),
        ("\"0A\"^^xsd:hexBinary", "\"0a\"^^xsd:hexBinary"),
        (
            "\"2024-01-01T00:00:00Z\"^^xsd:dateTime",
            "\"2023-12-31T24:00:00.0+00:00\"^^xsd:dateTimeStamp",
        ),
    ];
    for (one, other) in same {
        check("", &[&format!("d value {one} EquivalentTo d value {other}")], &[]);
    }
    for (one, other) in [
        ("5", "6"),
        ("5", "5e0"),
        ("5", "\"5\""),
        ("\"a\"", "\"a\"@en"),
        ("\"a\"", "\"a\"^^xsd:anyURI"),
    ] {
        check(
            "Functional: d\nd Range rdfs:Literal",
            &[&format!("d value {one} DisjointWith d value {other}")],
            &[&format!("d value {one} SubClassOf d value {other}")],
        );
    }
}

#[test]
fn datatypes_form_a_hierarchy() {
    check(
        "d Range xsd:decimal\nThing SubClassOf A\nd SubPropertyOf e\ne Domain B",
        &[
            "d value 3 SubClassOf e some xsd:nonNegativeInteger and B",
            "d some rdfs:Literal SubClassOf e some owl:real",
            "d value \"x\" SubClassOf Nothing",
            "e some (xsd:string and xsd:integer) SubClassOf Nothing",
            "e value \"x\" SubClassOf e some xsd:token",
            "d Range owl:rational",
        ],
        &[
            "d value -3 SubClassOf d some xsd:nonNegativeInteger",
            "e value \"a  b\" SubClassOf e some xsd:token",
            "d Range xsd:integer",
        ],
    );
}

#[test]
fn a_functional_data_property_has_one_value() {
    check(
        "Functional: f\np SubPropertyOf f\nq SubPropertyOf f\nf Range rdfs:Literal",
        &[
            "p value 1 and q some rdfs:Literal SubClassOf q value 1",
            "p some xsd:string DisjointWith q some xsd:integer",
            "Functional: p",
        ],
        &["p value 1 SubClassOf q value 1", "p value 1 DisjointWith q some xsd:integer"],
    );
    assert_eq!(hierarchy("Functional: f\na f 1\na f 2"), "inconsistent\n");
}

#[test]
fn a_datatype_outside_the_profile_is_reported_only_where_it_can_matter() {
    check(
        "d Range xsd:boolean\na d true\nd value true SubClassOf A",
        &["a Type A"],
        &["a d false"],
    );
    let cases =
        "A SubClassOf d some xsd:boolean\nd value true SubClassOf B\nd value false SubClassOf B";
    assert_eq!(verdict(&mut el_reasoner(cases), "A SubClassOf B"), Verdict::Unknown);
    check(cases, &["A SubClassOf B"], &[]);
    assert_eq!(verdict(&mut el_reasoner("a d \"x\"^^xsd:integer"), "a Type A"), Verdict::Unknown);
}

#[test]
fn the_top_property_sees_every_instance() {
    let text =
        "owl:topObjectProperty some A SubClassOf B\nC SubClassOf r some A\nD SubClassOf Thing";
    assert_eq!(hierarchy(text), "subclass A B\nsubclass C B\n");
    check(
        text,
        &["C SubClassOf r some B", "r SubPropertyOf owl:topObjectProperty"],
        &["D SubClassOf B"],
    );
    check(&format!("{text}\nc Type C"), &["D SubClassOf B"], &[]);
}

#[test]
fn role_axioms_can_be_asked_about() {
    check(
        "r SubPropertyOf s\ns SubPropertyOf r\nTransitive: s\ns o t SubPropertyOf u\nu Domain A",
        &[
            "Transitive: r",
            "r o s o t SubPropertyOf u",
            "r EquivalentProperty s",
            "r some (t some Thing) SubClassOf A",
        ],
        &["t o s SubPropertyOf u", "Transitive: t", "r Domain A"],
    );
}

#[test]
fn a_long_conjunction_is_recognised() {
    let all: Vec<String> = (0..37).map(|i| format!("A{i}")).collect();
    let text =
        format!("D EquivalentTo {}\nB SubClassOf {}", all.join(" and "), all[1..].join(" and "));
    check(&text, &["B and A0 SubClassOf D"], &["B SubClassOf D"]);
}

#[test]
fn one_question_derives_only_what_it_needs() {
    let chain: String = (0..3000).map(|i| format!("C{i} SubClassOf C{}\n", i + 1)).collect();
    let mut settings = subsumer::Settings::default();
    settings.max_facts = 20_000;
    let mut reasoner = subsumer::Reasoner::with_settings(
        subsumer::Loader::new().parse("chain", &chain).unwrap(),
        settings,
    );
    assert_eq!(verdict(&mut reasoner, "C0 SubClassOf C3000"), Verdict::Yes);
    assert!(reasoner.classify().is_err_and(|error| error.message().contains("20,000 facts")));
}

#[test]
fn realization_and_queries_give_direct_or_all_results() {
    let mut reasoner = reasoner(
        "B SubClassOf A\nC SubClassOf B\nD EquivalentTo B\nc Type C\nb Type B and A\nx r b",
    );
    let mut all = Inferences::default();
    all.indirect = true;
    assert_eq!(
        plain(&reasoner.realize().unwrap().render(Format::Tsv).unwrap()),
        "type b B\ntype b D\ntype c C\n"
    );
    assert_eq!(reasoner.realize().unwrap().listing(all).types("c"), ["A", "B", "C", "D"]);
    let direct = reasoner.query("A and D", Inferences::default()).unwrap();
    let found =
        [direct.equivalents(), direct.superclasses(), direct.subclasses(), direct.instances()];
    assert_eq!(found, [vec!["B", "D"], vec!["A"], vec!["C"], vec!["b"]]);
    assert_eq!(reasoner.query("A", all).unwrap().subclasses(), ["B", "C", "D"]);
    assert_eq!(reasoner.query("r some A", all).unwrap().instances(), ["x"]);
    assert_eq!(reasoner.query("r some Nothing", all).unwrap().verdict(), Verdict::No);
}
