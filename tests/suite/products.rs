//! What a release needs beside reasoning: annotations, OBO Graphs, profiles and stated differences.

use serde_json::json;

use crate::common::{Folder, functional};

const TERMS: &str = r#"ontology: x

[Term]
id: X:1
name: one
def: "The first." [Web:http://x/a]
synonym: "uno" EXACT []
synonym: "uno solo" EXACT []
is_a: X:2 {source="me"}
intersection_of: X:2
intersection_of: BFO:0000050 X:3
relationship: BFO:0000050 X:3
"#;

#[test]
fn obo_graphs_has_nodes_edges_and_definitions_and_reads_back() {
    let folder = Folder::new().with("x.obo", TERMS);
    folder.line("convert -i x.obo -o x.json").gave(0);
    let text = folder.read("x.json").replace("http://purl.obolibrary.org/obo/", "");
    let graph = &serde_json::from_str::<serde_json::Value>(&text).unwrap()["graphs"][0];
    let node = graph["nodes"].as_array().unwrap().iter().find(|it| it["id"] == "X_1").unwrap();
    assert_eq!(
        node["meta"]["definition"],
        json!({"val": "The first.", "xrefs": ["Web:http://x/a"]})
    );
    assert_eq!(graph["edges"][1], json!({"sub": "X_1", "pred": "BFO_0000050", "obj": "X_3"}));
    assert_eq!(graph["logicalDefinitionAxioms"][0]["genusIds"], json!(["X_2"]));
    assert_eq!(
        folder.line("convert -i x.json --format obo").gave(0),
        folder.line("convert -i x.obo --format obo").gave(0)
    );
    let explained = folder.run(&["explain", "-i", "x.json", "uno SubClassOf X:2"]).gave(0);
    assert!(
        explained.contains("one SubClassOf") || explained.contains("one EquivalentTo"),
        "{explained}"
    );
}

#[test]
fn broken_obo_graphs_has_its_line_and_a_cut_definition_is_skipped() {
    let folder = Folder::new()
        .with("bad.json", "{\"graphs\": [{\"edges\": [\n{\"sub\": \"X:1\",\n\"pred\": 7}]}]}")
        .with("cut.json", r#"{"graphs": [{"logicalDefinitionAxioms": [{"definedClassId": "X:1", "genusIds": ["X:2"]}]}]}"#);
    folder.line("classify -i bad.json").refused(&["bad.json:3", "expected a string"]);
    folder.run(&["entails", "-i", "cut.json", "X:2 SubClassOf X:1"]).gave(3);
}

#[test]
fn obo_has_the_owl_apis_escapes_and_order_and_can_do_without_owl_axioms() {
    let folder =
        Folder::new().with("x.obo", TERMS).with("more.kb", "BFO:0000050 some X:3 SubClassOf X:4");
    let version = "http://purl.obolibrary.org/obo/x/releases/1/x-base.owl";
    folder
        .line(&format!(
            "convert -i x.obo -i more.kb --no-owl-axioms --version-iri {version} -o y.obo"
        ))
        .gave(0);
    let text = folder.read("y.obo");
    assert!(
        text.contains("data-version: x/releases/1/x-base.owl\n") && !text.contains("owl-axioms"),
        "{text}"
    );
    assert!(
        text.contains("[Web:http\\://x/a]\nsynonym: \"uno\" EXACT []\nsynonym: \"uno solo\""),
        "{text}"
    );
    assert!(folder.line("convert -i y.obo").gave(0).contains(version));
}

#[test]
fn the_ontology_can_be_annotated() {
    let folder = Folder::new().with("a.ofn", functional("SubClassOf(:A :B)"));
    let text = folder
        .line("reason -i a.ofn --annotation owl:versionInfo 2 --link-annotation :kind IAO:1")
        .gave(0);
    assert!(
        text.contains("Annotation(owl:versionInfo \"2\")")
            && text.contains("Annotation(:kind <http://purl.obolibrary.org/obo/IAO_1>)"),
        "{text}"
    );
    folder.line("convert -i a.ofn --annotation dc:title T").refused(&["dc:title", "prefix"]);
}

#[test]
fn a_module_has_the_individuals_that_are_asked_for() {
    let text = "A EquivalentTo r value x\nx Type C\ny Type A\nz Type D";
    let folder = Folder::new().with("a.kb", text);
    for (which, count, individual) in [
        ("include", 3, "#z>"),
        ("minimal", 1, "#y>"),
        ("definitions", 1, "#x>"),
        ("exclude", 0, ""),
    ] {
        let module = folder
            .line(&format!("extract -i a.kb --method BOT --term A --individuals {which}"))
            .gave(0);
        let assertions: Vec<&str> =
            module.lines().filter(|it| it.starts_with("ClassAssertion")).collect();
        assert!(
            assertions.len() == count && assertions.concat().contains(individual),
            "{which}: {module}"
        );
    }
}

#[test]
fn each_violation_of_a_profile_has_its_line() {
    let axioms =
        "Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s)) Declaration(Class(:A))
        SubClassOf(:A :B)
        Declaration(Class(:D)) Declaration(Datatype(:D))
        SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :r)
        SubClassOf(:A ObjectMaxCardinality(1 :r))
        SubObjectPropertyOf(ObjectPropertyChain(:s :s) :s)";
    let folder = Folder::with_examples().with("a.ofn", functional(axioms));
    let faults = |profile: &str| {
        let report =
            folder.line(&format!("verify -i a.ofn --profile {profile} --format json")).json(1);
        let rows = report["checks"][0]["violations"].as_array().unwrap().iter();
        Vec::from_iter(
            rows.map(|row| format!("{} {}", row[0].as_str().unwrap(), row[1].as_str().unwrap())),
        )
    };
    let found = faults("DL");
    let expected = [
        "4 the class B is not declared",
        "5 the class D is also a datatype",
        "5 the datatype",
        "6 the chains are irregular",
        "7 r is not simple",
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    assert!(
        expected
            .iter()
            .all(|it| found.iter().any(|fault| fault.starts_with(&format!("a.ofn:{it}")))),
        "{found:#?}"
    );
    assert!(faults("EL").contains(&"a.ofn:7 EL has no cardinality restriction".to_owned()));
    folder.line("verify -i examples/heart.kb --profile EL").gave(0);
}

#[test]
fn a_new_label_and_a_deleted_axiom_are_stated_changes() {
    let new =
        TERMS.replace("name: one", "name: first").replace("relationship: BFO:0000050 X:3\n", "");
    let folder = Folder::new().with("old.obo", TERMS).with("new.obo", new);
    folder.line("diff -i old.obo --new-input new.obo").gave(0);
    let changes = &folder
        .line("diff -i old.obo --new-input new.obo --stated --format json")
        .json(1)["stated"];
    assert_eq!(changes[0]["added"], json!(["AnnotationAssertion(rdfs:label obo:X_1 \"first\")"]));
    assert_eq!(changes[0]["removed"].as_array().unwrap().len(), 2);
    folder.line("convert -i old.obo -o old.owl").gave(0);
    folder.line("diff -i old.obo --new-input old.owl --stated").gave(0);
}

#[test]
fn the_order_of_a_rules_atoms_is_no_stated_change() {
    let rule = |first: &str, second: &str| {
        let [first, second, head] =
            [first, second, "C"].map(|it| format!("ClassAtom(:{it} Variable(:x))"));
        functional(&format!("DLSafeRule(Body({first} {second}) Head({head}))"))
    };
    let folder = Folder::new()
        .with("ab.ofn", rule("A", "B"))
        .with("ba.ofn", rule("B", "A"))
        .with("ac.ofn", rule("A", "C"));
    folder.line("diff -i ab.ofn --new-input ba.ofn --stated").gave(0);
    assert!(
        folder.line("diff -i ab.ofn --new-input ac.ofn --stated").gave(1).contains("DLSafeRule")
    );
}
