//! The Horn rules, their certificate and the search, as a user meets them.

use crate::common::{Folder, check, functional, hierarchy, plain};

/// `A ⊑ D` takes two cases, so the rules leave A open. They close the other classes.
const CASES: &str = "\
A SubClassOf (B or C) and E
B and E SubClassOf D
C and E SubClassOf D
r InverseOf s
F SubClassOf G
";

#[test]
fn inverses_universals_and_functional_properties_need_no_search() {
    let text =
        "hasChild InverseOf hasParent\nFunctional: hasMother\nhasMother SubPropertyOf hasParent
        Child SubClassOf hasMother some Tall and hasMother some Kind
        Tall and Kind SubClassOf hasChild only Lucky";
    let run = Folder::new().with("a.kb", text).line("classify -i a.kb --format json");
    assert_eq!(run.err, "");
    let json = run.json(0);
    assert_eq!((&json["logic"], &json["complete"]), (&"horn".into(), &true.into()));
    assert_eq!(hierarchy(text), "subclass Child Lucky\n");
}

#[test]
fn a_loop_that_max_1_counts_needs_no_search() {
    let text = "Functional: inverse r\nr SubPropertyOf s
        A SubClassOf r some B\nB SubClassOf r Self\ns Self SubClassOf C
        Many SubClassOf r min 2 B
        D SubClassOf t Self and t max 1 E and t some E";
    let run = Folder::new().with("a.kb", text).line("classify -i a.kb --logic horn --format tsv");
    assert_eq!(run.err, "");
    assert_eq!(plain(&run.gave(1)), "subclass A B\nsubclass B C\nunsatisfiable Many\n");
}

#[test]
fn a_value_within_a_range_outside_owl_2_leaves_nothing_open() {
    let dated = "tag Range xsd:QName\nA SubClassOf tag value \"a:b\"^^xsd:QName";
    let mixed = format!("{dated}\nB SubClassOf tag some xsd:NOTATION");
    let folder = Folder::new().with("dated.kb", dated).with("mixed.kb", mixed);
    assert_eq!(folder.line("classify -i dated.kb --logic horn").err, "");
    let run = folder.line("classify -i mixed.kb --logic horn --list-open");
    assert!(run.err.contains("incomplete for 1 class") && run.err.contains("open: B\n"), "{run:?}");
}

#[test]
fn the_certificate_names_what_is_open_and_is_sure_of_the_rest() {
    let folder = Folder::new().with("a.kb", CASES);
    let run = folder.line("classify -i a.kb --logic horn --list-open");
    assert!(run.err.contains("incomplete for 1 class") && run.err.contains("open: A\n"), "{run:?}");
    let entails = |axiom| folder.run(&["entails", "-i", "a.kb", "--logic", "horn", axiom]).status;
    assert_eq!([entails("A ⊑ D"), entails("F ⊑ D"), entails("F ⊑ G")], [3, 1, 0]);
}

#[test]
fn the_search_takes_only_what_is_open() {
    let run = Folder::new().with("a.kb", CASES).line("classify -i a.kb --format tsv --stats");
    assert!(run.err.contains("search: 1 open goal") && !run.err.contains("incomplete"), "{run:?}");
    assert!(plain(&run.out).contains("subclass A D\n"));
}

#[test]
fn logic_el_gives_the_lower_bound() {
    let run = Folder::new().with("a.ofn", functional("InverseObjectProperties(:r :s)"));
    assert!(run.line("classify -i a.ofn --logic el").err.contains("incomplete"));
}

/// There are more pigeons than holes, which takes the search exponentially many steps to see.
fn pigeons(holes: usize) -> String {
    let mut text = "r InverseOf s\nEasy SubClassOf Plain\n".to_owned();
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!("P{pigeon}H{hole}")).collect();
        text += &format!("Loft SubClassOf {}\n", places.join(" or "));
        for (other, hole) in (0..pigeon).flat_map(|it| (0..holes).map(move |hole| (it, hole))) {
            text += &format!("P{pigeon}H{hole} DisjointWith P{other}H{hole}\n");
        }
    }
    text
}

#[test]
fn past_the_budget_the_answer_is_sound_and_says_how_to_go_on() {
    let folder = Folder::new().with("hard.kb", pigeons(11)).with("easy.kb", pigeons(4));
    let line = "classify -i hard.kb --format tsv --list-open --budget 5000";
    let run = folder.line(line);
    for part in ["a higher --budget lets it go on", "incomplete for 1 class", "open: Loft\n"] {
        assert!(run.err.contains(part), "{run:?}");
    }
    assert_eq!(run.err, folder.line(&format!("{line} --threads 1")).err);
    assert_eq!(plain(&run.gave(0)), "subclass Easy Plain\n");
    assert!(
        folder.line("classify -i easy.kb --format tsv").gave(1).contains("unsatisfiable\tLoft")
    );
}

#[test]
fn questions_that_no_structural_logic_covers_are_answered() {
    check(
        "",
        &[
            "r some (A or B) EquivalentTo r some A or r some B",
            "r some A and r some (not A) SubClassOf r min 2",
            "r min 3 and r max 1 A SubClassOf r min 2 (not A)",
        ],
        &[
            "r only (A or B) SubClassOf r only A or r only B",
            "r some A and r some B SubClassOf r min 2",
        ],
    );
    let cyclic = "Human SubClassOf parent min 2 and parent only Human";
    check(
        cyclic,
        &["Human SubClassOf parent some (parent min 2)"],
        &["Human SubClassOf parent max 2"],
    );
}

#[test]
fn facets_are_decided_by_their_values() {
    let text = "Adult EquivalentTo age some xsd:integer[>= 18]\nMinor EquivalentTo age some xsd:integer[< 18]
        Functional: age\nann age 18\nShort EquivalentTo code some xsd:string[maxLength 2]\nann code \"ab\"";
    check(
        text,
        &[
            "ann Type Adult and Short",
            "Adult DisjointWith Minor",
            "age some xsd:integer SubClassOf Adult or Minor",
            "size min 3 xsd:integer[> 0, < 3] SubClassOf Nothing",
        ],
        &["ann Type Minor", "age some xsd:decimal SubClassOf Adult or Minor"],
    );
}

#[test]
fn anonymous_individuals_in_a_question_ask_whether_there_are_any() {
    let folder = Folder::new()
        .with(
            "a.ofn",
            functional("ClassAssertion(ObjectSomeValuesFrom(:r :B) :a) Declaration(Class(:C))"),
        )
        .with("yes.ofn", functional("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:B _:x)"))
        .with("no.ofn", functional("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:C _:x)"));
    folder.line("entails -i a.ofn --axioms yes.ofn").gave(0);
    folder.line("entails -i a.ofn --axioms no.ofn").gave(1);
}

#[test]
fn an_ontology_outside_owl_2_dl_gets_a_sound_answer_and_the_reason() {
    let irregular = "r o s SubPropertyOf t\nt o r SubPropertyOf s\nr InverseOf u
        A SubClassOf r some (s some B)\nt some B SubClassOf C\nB SubClassOf u only D";
    let counted = "Transitive: r\nFunctional: r\nA SubClassOf C and r some (r some B)";
    for (text, reason) in [(irregular, "irregular"), (counted, "where OWL 2 DL forbids")] {
        let run = Folder::new().with("a.kb", text).line("classify -i a.kb --format tsv");
        assert!(run.err.contains("incomplete") && run.err.contains(reason), "{run:?}");
        assert_eq!(plain(&run.gave(0)), "subclass A C\n");
    }
}

#[test]
fn the_properties_are_classified_on_request() {
    let text = "r InverseOf s\nt InverseOf s\ns SubPropertyOf u\nv InverseOf u\nv SubPropertyOf w
        x Domain A\nx Domain not A\na d 1\nd SubPropertyOf e";
    let folder = Folder::new().with("a.kb", text);
    let expected = "equivalent r t\nsubproperty d e\nsubproperty r v\nsubproperty s u\n\
        subproperty t v\nsubproperty v w\nunsatisfiable x\n";
    assert_eq!(plain(&folder.line("classify -i a.kb --properties --format tsv").gave(1)), expected);
    assert!(folder.line("classify -i a.kb --properties").gave(1).contains("r SubPropertyOf v\n"));
    folder.line("classify -i a.kb --properties -o b.ofn").gave(1);
    folder.line("entails -i a.kb --axioms b.ofn").gave(0);
}

#[test]
fn query_and_diff_see_what_the_search_finds() {
    let without = CASES.replace("C and E SubClassOf D", "C and E SubClassOf C");
    let folder = Folder::new().with("a.kb", format!("{CASES}a Type A")).with("b.kb", without);
    let json = folder.run(&["query", "-i", "a.kb", "--format", "json", "D or G"]).json(0);
    assert_eq!(json["complete"], true);
    let text = folder.run(&["query", "-i", "a.kb", "--indirect", "D and E"]).gave(0);
    assert!(text.contains(" A\n") && text.contains(" a\n"), "{text}");
    assert!(folder.line("diff -i b.kb --new-input a.kb").gave(1).contains("A SubClassOf D"));
}

#[test]
fn facts_why_and_snapshots_work_on_the_horn_rules() {
    let folder =
        Folder::new().with("a.kb", "r InverseOf s\nA SubClassOf r some B\nB SubClassOf s only C");
    assert!(folder.line("facts -i a.kb subsumer").gave(0).contains("subsumer(A, C)"));
    assert!(folder.run(&["why", "-i", "a.kb", "subsumer(A, C)"]).gave(0).contains("ONLY2"));
    folder.line("snapshot record kept -i a.kb").gave(0);
    folder.line("snapshot check kept").gave(0);
    folder.line("rules export changed").gave(0);
    let rule = "has(m, b) :- predecessor(n, r, m), subrole(r, s), has_universal(n, s, b).";
    let rules = folder.read("changed/horn.dl");
    folder.write("changed/horn.dl", rules.replace(rule, "has(m, b) :- has(m, b)."));
    assert!(folder.line("snapshot check kept --rules changed").gave(1).contains("subsumer(A, C)"));
}

#[test]
fn a_terminology_too_large_for_ale_is_classified() {
    let line = |it| format!("A{it} SubClassOf A{} and r only A{} and s some B\n", it / 2, it / 3);
    let text: String = (1..3000).map(line).collect();
    let run = Folder::new().with("a.kb", text).line("classify -i a.kb --format tsv");
    assert!(!run.err.contains("incomplete"), "{}", run.err);
    assert_eq!(run.gave(0).lines().count(), 2999);
}

#[test]
fn a_kb_file_can_say_every_kind_of_axiom() {
    let text = "Pet DisjointUnionOf Cat, Dog\nDisjointProperties: r, s, t\nSameIndividual: a, b
        Datatype: Small EquivalentTo xsd:integer[< 3]\nTiny EquivalentTo size some Small\na size 2
        EquivalentClasses: Cat, Puss\nEquivalentProperties: t, u";
    let entailed = [
        "Pet and not Dog SubClassOf Puss",
        "s DisjointProperty r, u",
        "b Type Tiny",
        "Datatype: Small EquivalentTo: xsd:integer[<= 2]",
    ];
    check(text, &entailed, &["Pet DisjointUnionOf Cat, Tiny"]);
    let late = "A SubClassOf size some Small\nDatatype: Small EquivalentTo xsd:integer";
    Folder::new().with("a.kb", late).line("classify -i a.kb").refused(&["a.kb:2", "before it is"]);
}
