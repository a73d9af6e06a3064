//! Files as they are published: RDF outside OWL 2 DL, and the corners of Turtle, OBO, XML and catalogs.

use crate::common::{Folder, check, functional, hierarchy, plain};

fn turtle(triples: &str) -> String {
    format!("@prefix : <http://x/> .\n{triples}\n")
}

#[test]
fn a_property_can_have_both_things_and_text() {
    let schema = ":by a rdf:Property ; rdfs:domain :Work ; rdfs:range :Agent .";
    for data in [":a :by :ann . :b :by \"Bo\" .", ":b :by \"Bo\" . :a :by :ann ."] {
        let text = turtle(&format!("{schema} {data}"));
        check(&text, &["a Type Work", "b Type Work", "ann Type Agent"], &["ann Type Work"]);
        let folder = Folder::new().with("a.ttl", text);
        for file in ["b.ofn", "b.ttl", "b.owl"] {
            folder.line(&format!("convert -i a.ttl -o {file} --strict")).gave(0);
            let types = folder.line(&format!("realize -i {file} --format tsv --strict")).gave(0);
            assert_eq!(plain(&types), "type a Work\ntype ann Agent\ntype b Work\n", "{file}");
        }
    }
}

#[test]
fn an_inverse_functional_data_property_is_a_key() {
    for kind in ["owl:DatatypeProperty", "rdf:Property"] {
        let text = turtle(&format!(
            ":h a {kind}, owl:InverseFunctionalProperty . :a :h \"x\" . :b :h \"x\" . :c :h \"y\" ."
        ));
        check(&text, &["a SameAs b"], &["a SameAs c"]);
        let folder =
            Folder::new().with("a.ttl", &text).with("blank.ttl", text + "[] :h \"y\" ; a :A .");
        assert!(folder.line("convert -i a.ttl").gave(0).contains("HasKey(owl:Thing () (:h))"));
        folder.run(&["entails", "-i", "blank.ttl", "c Type A"]).gave(3);
    }
}

#[test]
fn a_list_of_one_and_a_plain_property_are_written_as_valid_owl() {
    let text = turtle(
        ":A rdfs:subClassOf [ owl:intersectionOf (:B) ] ; owl:disjointUnionOf (:C) .
        [] a owl:AllDisjointClasses ; owl:members (:A) . :p a rdf:Property ; :expects :A .",
    );
    let written = Folder::new().with("a.ttl", text).line("convert -i a.ttl").gave(0);
    for line in [
        "SubClassOf(:A :B)",
        "EquivalentClasses(:A :C)",
        "AnnotationProperty(:p)",
        "AnnotationAssertion(:expects :p :A)",
    ] {
        assert!(written.contains(line), "{written}");
    }
    assert!(!written.contains("Disjoint"), "{written}");
}

#[test]
fn an_unclosed_iri_is_an_error() {
    for triples in [
        ":A rdfs:subClassOf <http://x/B . :B :p <http://x/C> .",
        "@prefix a: <http://a/ .\n@prefix b: <http://b/> .",
    ] {
        Folder::new()
            .with("a.ttl", turtle(triples))
            .line("classify -i a.ttl")
            .refused(&["a.ttl:", "closing `>`"]);
    }
}

#[test]
fn a_relative_reference_finds_its_file_from_any_folder() {
    let folder = Folder::new()
        .with("one/a.ttl", turtle(":A rdfs:subClassOf <../two/größe+(1)%20x.ttl#B> ."))
        .with("two/größe+(1) x.ttl", turtle("<#B> rdfs:subClassOf :C ."));
    folder
        .run(&["entails", "-i", "one/a.ttl", "-i", "one/../two/größe+(1) x.ttl", "A SubClassOf C"])
        .gave(0);
}

#[test]
fn obo_lines_go_on_after_a_backslash_and_stay_in_their_stanza() {
    let obo = "format-version: 1.2\n[Term]\nid: X:1\nis_a: X\\\n:2\nname: stray\\\nis_a: X:3\n[Other Kind] ! new\nis_a: X:4\n";
    assert_eq!(hierarchy(obo), "subclass X_1 X_2\nsubclass X_1 X_3\n");
}

#[test]
fn an_entity_has_its_character_references_resolved_once() {
    let xml = "<!DOCTYPE Ontology [<!ENTITY x \"http://x/\"> <!ENTITY a \"&#38;x;A&#38;#38;\">]>
        <Ontology xmlns=\"http://www.w3.org/2002/07/owl#\"><SubClassOf><Class IRI=\"&a;\"/><Class IRI=\"&x;B\"/></SubClassOf></Ontology>";
    assert_eq!(hierarchy(xml), "subclass A& B\n");
}

#[test]
fn a_catalog_is_read_in_its_order_and_its_scope() {
    let catalog = |entries: &str| {
        format!(
            "<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">{entries}</catalog>"
        )
    };
    let wrong = "<uri name=\"urn:base\" uri=\"../wrong.ofn\"/>";
    let right = "<uri name=\"urn:base\" uri=\"../right.ofn\"/>";
    let folder = Folder::new()
        .with("a/main.ofn", functional("Import(<urn:base>)"))
        .with("b/first.ofn", "Ontology(Import(<../empty.ofn>))")
        .with("b/catalog-v001.xml", catalog(wrong))
        .with("empty.ofn", "Ontology()")
        .with("right.ofn", functional("SubClassOf(:A :B)"))
        .with("wrong.ofn", functional("SubClassOf(:A :C)"))
        .with("a/next.xml", catalog(right))
        .with("a/broken.xml", "<catalog><uri");
    let classify = |entries: &str| {
        folder.write("a/catalog-v001.xml", catalog(entries));
        let run = folder.line("classify -i b/first.ofn -i a/main.ofn --format tsv");
        assert_eq!(plain(&run.out), "subclass A B\n", "{entries}: {run:?}");
        run.err
    };
    classify(
        "<system systemId=\"urn:base\" uri=\"../wrong.ofn\"/><nextCatalog catalog=\"next.xml\"/>",
    );
    classify(&format!("<note>{wrong}</note>{right}"));
    assert!(
        classify("<nextCatalog catalog=\"broken.xml\"/><nextCatalog catalog=\"next.xml\"/>")
            .contains("broken.xml")
    );
    folder.write("a/beside.ofn", "Prefix(:=<http://x/>) Ontology(<urn:base> SubClassOf(:A :B))");
    let warning = classify("<uri name=\"urn:base\" uri=\"gone.ofn\"/>");
    assert!(warning.contains("gone.ofn") && warning.contains("beside.ofn"), "{warning}");
}

#[test]
fn a_name_is_found_however_it_is_typed() {
    check("Jose\u{301} Type A\nJos\u{e9} Type B", &["Jos\u{e9} Type A and B"], &[]);
    check(
        "Prefix: : <http://x/>\nOntology:\nClass: A\nObjectProperty: r Range: A\nIndividual: 7\nIndividual: a Facts: r 7",
        &["7 Type A", "a r 7"],
        &[],
    );
    let odd = functional(
        "SubClassOf(:A :B) SubClassOf(:A <http://y/\u{202e}#>) AnnotationAssertion(rdfs:label :B \"b\u{202e}\u{1b}\")",
    );
    let folder = Folder::new().with("a.ofn", odd).with("a.kb", "ann born 2020-01-05");
    let printed = folder.line("lcs -i a.ofn A A --exclude-class A").gave(0);
    assert!(printed.is_ascii() && printed.contains("\\u{202e}"), "{printed}");
    folder.run(&["entails", "-i", "a.ofn", &format!("A SubClassOf {}", printed.trim())]).gave(0);
    assert!(folder.line("realize -i a.kb").err.contains("\"2020-01-05\"^^xsd:date"));
}
