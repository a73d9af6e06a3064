//! An answer is sure only where it is known, and says what it leaves out.

use crate::common::{Folder, functional, plain};

#[test]
fn the_warning_the_status_and_the_json_agree_on_completeness() {
    for (text, question) in [
        ("A SubClassOf r min 1001 B\nB SubClassOf D\nE EquivalentTo r min 1001 D", "classify"),
        ("A SubClassOf r min 9 B\nB SubClassOf D\nE EquivalentTo r min 9 D", "classify --budget 3"),
        ("A SubClassOf B or C", "classify --logic el"),
        ("A SubClassOf B or C", "classify"),
        ("A SubClassOf B", "query not(A) --logic horn"),
    ] {
        let folder = Folder::new().with("a.kb", text).with("a.ofn", "Ontology()");
        let line = format!("{question} -i a.kb -i a.ofn --format json");
        let run = folder.line(&line);
        let warnings = run.err.matches("incomplete").count();
        let is_complete = run.json(0)["complete"] == true;
        assert_eq!(warnings, usize::from(!is_complete), "{question}");
        folder.line(&format!("{line} --strict")).gave(if is_complete { 0 } else { 3 });
    }
}

#[test]
fn a_concept_is_exact_only_if_no_omitted_axiom_can_matter() {
    let data = "a r b\nb r c\na r c\n";
    let folder = Folder::new()
        .with("near.kb", format!("{data}r InverseOf q"))
        .with("far.kb", format!("{data}s InverseOf t"));
    folder.line("msc -i near.kb a --exists --logic el").gave(3);
    assert_ne!(folder.line("msc -i near.kb a --exists").status, 0);
    assert!(folder.line("msc -i near.kb a --format json --logic el").json(0)["exact"].is_null());
    assert_eq!(folder.line("msc -i far.kb a --format json").json(0)["exact"], true);
}

#[test]
fn diff_refuses_to_compare_two_logics() {
    let folder = Folder::new().with("a.kb", "r InverseOf s\nA SubClassOf B");
    folder.line("rules export new").gave(0);
    let runaway =
        ".decl runaway(n: number)\nrunaway(0).\nrunaway(n + 1), runaway(n + 7) :- runaway(n).\n";
    folder.write("new/horn.dl", folder.read("new/horn.dl") + runaway);
    folder.line("diff -i a.kb --new-rules new --max-facts 5000").refused(&["runaway"]);
}

#[test]
fn a_projection_fails_for_sure_only_if_no_definition_could_help() {
    let folder = Folder::new()
        .with("general.cgif", "[Parent *x]")
        .with("specific.cgif", "[Person *x] [Person *y] (child ?x ?y)");
    for (support, status) in [
        ("Parent EquivalentTo child some Person", 0),
        ("child some Person SubClassOf Parent or Guardian", 3),
        ("Parent SubClassOf Person\nCar SubClassOf has some Wheel", 1),
    ] {
        folder.write("a.kb", support);
        folder.line("graph project -i a.kb general.cgif specific.cgif").gave(status);
    }
}

#[test]
fn an_lcs_says_what_its_logic_leaves_out() {
    let folder = Folder::new()
        .with("aln.kb", "A SubClassOf r min 3\nB SubClassOf r min 2\n")
        .with("people.kb", "ada Type Person");
    assert_eq!(
        folder.run(&["lcs", "(r and s) some A", "(r and s) some B"]).gave(0),
        "(r and s) some Thing\n"
    );
    assert!(
        folder.run(&["lcs", "inverse r some A", "inverse r some B"]).err.contains("--inverses")
    );
    assert!(folder.line("lcs -i aln.kb A B --depth 1").err.contains("ALN"));
    folder.line("lcs -i people.kb ada Person").refused(&["msc"]);
}

#[test]
fn data_values_are_listed_and_added() {
    let axioms =
        "SubDataPropertyOf(:d :e) SubClassOf(:A DataHasValue(:d \"x\"@en)) ClassAssertion(:A :a)
        DataPropertyAssertion(:d :b \"05\"^^xsd:int) ObjectPropertyAssertion(:r :a :b)";
    let cases = "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B DataHasValue(:f \"y\")) SubClassOf(:C DataSomeValuesFrom(:f DataOneOf(\"y\")))";
    let folder = Folder::new()
        .with("el.ofn", functional(axioms))
        .with("dl.ofn", functional(&format!("{axioms} {cases}")));
    let five = "\"5\"^^<http://www.w3.org/2001/XMLSchema#integer>";
    let edges =
        |line: &str| plain(&folder.line(&format!("edges {line} --format tsv --strict")).gave(0));
    assert_eq!(edges("-i el.ofn --property e"), format!("a e \"x\"@en\nb e {five}\n"));
    assert_eq!(
        edges("-i dl.ofn --values"),
        format!("a d \"x\"@en\na e \"x\"@en\na f \"y\"\na r b\nb d {five}\nb e {five}\n")
    );
    let released = folder.line("reason -i el.ofn --add-property-assertions").gave(0);
    assert_eq!(released.matches("DataPropertyAssertion").count(), 4, "{released}");
    assert!(released.contains("DataPropertyAssertion(:e :b \"05\"^^xsd:int)"));
}

#[test]
fn diff_sees_edges_on_request() {
    let parts = "A SubClassOf p some B\nB SubClassOf p some C\nC SubClassOf D\nA2 SubClassOf A\na p b\nb p c\n";
    let folder =
        Folder::new().with("old.kb", format!("{parts}Transitive: p")).with("new.kb", parts);
    folder.line("diff -i old.kb --new-input new.kb").gave(0);
    let lost = folder
        .line("diff -i old.kb --new-input new.kb --edges --reasons --format json")
        .json(1)["lost"]
        .take();
    let axioms: Vec<&str> =
        lost.as_array().unwrap().iter().map(|it| it["axiom"].as_str().unwrap()).collect();
    assert_eq!(axioms, ["A SubClassOf p some C", "a p c"]);
    assert_eq!(lost[0]["reason"].as_array().unwrap().len(), 3);
}

#[test]
fn a_base_has_its_own_chains_and_no_foreign_equivalences() {
    let equivalence = |genus| {
        format!(
            "EquivalentClasses(ObjectIntersectionOf({genus} ObjectSomeValuesFrom(:r <urn:own:Q>)) ObjectSomeValuesFrom(:s :B))"
        )
    };
    let axioms = [
        "SubObjectPropertyOf(ObjectPropertyChain(:r <urn:own:p>) :t)".to_owned(),
        equivalence(":Foreign"),
        equivalence("<urn:own:Own>"),
    ];
    let base = Folder::new()
        .with("a.ofn", functional(&axioms.join("\n")))
        .line("reason -i a.ofn --base urn:own:")
        .gave(0);
    assert!(base.contains("ObjectPropertyChain") && !base.contains("Foreign"), "{base}");
    assert_eq!(base.matches("EquivalentClasses").count(), 1);
}

#[test]
fn a_module_of_an_annotation_property_has_those_above_it() {
    let axioms = "Declaration(AnnotationProperty(:a)) SubAnnotationPropertyOf(:a :b) SubAnnotationPropertyOf(:b :c) SubAnnotationPropertyOf(:x :a)";
    let module =
        Folder::new().with("a.ofn", functional(axioms)).line("extract -i a.ofn --term a").gave(0);
    assert_eq!(module.matches("SubAnnotationPropertyOf").count(), 2, "{module}");
}

#[test]
fn a_query_counts_what_is_indirect() {
    let folder = Folder::new().with("a.kb", "B SubClassOf A\nC SubClassOf B\nb Type B\nc Type C");
    assert!(
        folder
            .line("query -i a.kb A")
            .gave(0)
            .contains("Instances (0)\n  (and 2 more, indirectly)\n--all")
    );
    assert_eq!(folder.line("query -i a.kb A --format json").json(0)["indirect_subclasses"], 1);
}

#[test]
fn no_two_fitting_concepts_cover_the_same_examples() {
    let folder = Folder::with_examples().with("yes", "ann\nbo").with("no", "cy\ndee");
    let fit = folder
        .line("fit -i examples/owners.kb --positive yes --negative no --results 5 --format json")
        .json(0);
    let mistakes = fit["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["false_negatives"], it["false_positives"]));
    assert_eq!(mistakes.collect::<std::collections::BTreeSet<_>>().len(), 5);
}
