//! The mapping from triples, on graphs that are not quite OWL 2 DL.

use crate::common::{Folder, Run, functional, plain};
use crate::inputs::{TURTLE, classify};

#[test]
fn declaring_owl_s_vocabulary_for_annotations_loses_no_axiom() {
    let words = "rdf:type rdf:first rdfs:subClassOf rdfs:domain owl:equivalentClass owl:imports
        owl:minCardinality owl:onProperty owl:intersectionOf owl:hasValue";
    let declarations: String =
        words.split_whitespace().map(|it| format!("{it} a owl:AnnotationProperty .\n")).collect();
    let triples = ":A rdfs:subClassOf :B , [ owl:onProperty :r ; owl:minCardinality 1 ] .
        :r rdfs:domain :C . :D owl:equivalentClass [ owl:intersectionOf ( :B :C ) ] .
        :A owl:minCardinality \"a mere note\" .";
    let run = classify(format!("{TURTLE}{declarations}{triples}"));
    assert_eq!(run.err, "");
    assert_eq!(plain(&run.gave(0)), "subclass A D\nsubclass D B\nsubclass D C\n");
    classify(format!("{TURTLE}{declarations}:o owl:imports :absent .")).refused(&["absent"]);
}

#[test]
fn an_annotated_axiom_counts_once_with_or_without_its_own_triple() {
    let quote = |subject, predicate, object| {
        format!(
            "[] a owl:Axiom ; owl:annotatedTarget {object} ; owl:annotatedSource {subject} ;
            owl:annotatedProperty {predicate} ; rdfs:comment \"why\" .\n"
        )
    };
    let only = "[ owl:onProperty :r ; owl:allValuesFrom :B ]";
    let triples = [
        quote(":A", "rdfs:subClassOf", ":B"),
        quote(":A", "rdfs:subClassOf", "[ owl:onProperty :r ; owl:someValuesFrom :B ]"),
        quote(":r", "rdfs:domain", ":C"),
        quote(":A", "rdf:type", "owl:Class"),
        quote(":A", "rdfs:comment", "\"a note\""),
        quote(":A", "rdfs:subClassOf", only),
        format!(":A rdfs:subClassOf {only} ."),
    ];
    let run = classify(format!("{TURTLE}{}", triples.concat()));
    assert!(run.err.contains("weakened 1 axiom ") && !run.err.contains("skipped 1"), "{}", run.err);
    assert_eq!(plain(&run.gave(0)), "subclass A B\nsubclass A C\n");
}

/// A has two `r`-values, of which at most one is a B. `word` is the predicate that names B.
fn bound_with(word: &str) -> Run {
    let text = format!(
        "{TURTLE}@prefix owl11: <http://www.w3.org/2006/12/owl11#> .
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality 2 ] ,
            [ owl:onProperty :r ; owl:maxCardinality 1 ; {word} :B ] .
        :C rdfs:subClassOf :A , [ owl:onProperty :r ; owl:allValuesFrom :B ] ."
    );
    Folder::new().with("in.ttl", text).line("classify -i in.ttl --format tsv")
}

#[test]
fn the_words_of_the_drafts_of_owl_2_keep_their_meaning() {
    let run = bound_with("owl11:onClass");
    assert_eq!(run.err, "");
    assert_eq!(plain(&run.gave(1)), "unsatisfiable C\n");
}

#[test]
fn a_cardinality_with_an_unknown_part_is_skipped() {
    for word in ["owl:onclass", ":onClass"] {
        let run = bound_with(word);
        assert!(run.err.contains("unmapped triple"), "{}", run.err);
        assert_eq!(plain(&run.gave(0)), "subclass C A\n");
    }
    let annotated = bound_with("rdfs:seeAlso");
    assert_eq!(plain(&annotated.gave(1)), "unsatisfiable A\nunsatisfiable C\n");
}

#[test]
fn an_empty_list_gives_the_top_or_the_bottom_class() {
    let triples = ":All owl:intersectionOf () . :None owl:unionOf () .
        :Nobody rdfs:subClassOf [ owl:oneOf () ] .";
    let run = classify(format!("{TURTLE}{triples}"));
    assert_eq!(run.err, "");
    let expected = "equivalent http://www.w3.org/2002/07/owl#Thing All\n\
        unsatisfiable Nobody\nunsatisfiable None\n";
    assert_eq!(plain(&run.gave(1)), expected);
}

#[test]
fn reasoning_with_labels_is_reported_as_skipped() {
    let run = classify(format!("{TURTLE}rdfs:label a owl:DatatypeProperty ; rdfs:domain :A ."));
    assert!(run.err.contains("1 unmapped triple"), "{}", run.err);
}

#[test]
fn a_misused_object_property_keeps_its_other_axioms() {
    let triples = ":r a owl:ObjectProperty ; rdfs:range owl:real , :B . :a :r :b .
        :A rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue 1 ] .";
    let run = Folder::new()
        .with("in.ttl", format!("{TURTLE}{triples}"))
        .line("realize -i in.ttl --format tsv");
    assert!(run.err.contains("2 unmapped triple"), "{}", run.err);
    assert_eq!(plain(&run.gave(0)), "type b B\n");
}

#[test]
fn an_ontology_is_an_individual_only_by_a_declared_property() {
    let triples = ":o a owl:Ontology ; :root :a ; :note :b ; :author \"someone\" .
        :root a owl:ObjectProperty ; rdfs:range :A . :note rdfs:range :B .
        :author a owl:ObjectProperty .";
    let run = Folder::new()
        .with("in.ttl", format!("{TURTLE}{triples}"))
        .line("realize -i in.ttl --format tsv");
    assert_eq!(run.err, "");
    assert_eq!(plain(&run.gave(0)), "type a A\n");
}

#[test]
fn a_reserved_name_that_is_declared_a_class_is_one_in_every_syntax() {
    for iri in [
        "http://www.w3.org/2001/XMLSchema#string",
        "http://www.w3.org/2000/01/rdf-schema#Literal",
        "http://www.w3.org/2000/01/rdf-schema#Resource",
    ] {
        let documents = [
            functional(&format!(
                "ObjectPropertyRange(:r <{iri}>) SubClassOf(:A <{iri}>) SubClassOf(:B ObjectHasSelf(:r))"
            )),
            format!(
                "{TURTLE}<{iri}> a owl:Class . :r a owl:ObjectProperty ; rdfs:range <{iri}> .
                :A rdfs:subClassOf <{iri}> . :B rdfs:subClassOf [ owl:onProperty :r ; owl:hasSelf true ] ."
            ),
            format!(
                "Prefix: : <http://x/>\nOntology:\nObjectProperty: r Range: <{iri}>
                Class: A SubClassOf: <{iri}>\nClass: B SubClassOf: r Self\nClass: <{iri}>"
            ),
        ];
        for document in documents {
            let expected = format!("subclass A {iri}\nsubclass B {iri}\n");
            assert_eq!(plain(&classify(&document).gave(0)), expected, "{document}");
        }
    }
}

#[test]
fn triples_that_map_to_no_axiom_are_reported() {
    let triples = ":A rdfs:subClassOf :B , [ owl:onProperty :r ; owl:someValueFrom :C ] .
        :B rdfs:subClassOf _:loop . _:loop owl:complementOf _:loop .
        :C owl:unionOf _:ring . _:ring rdf:first :A ; rdf:rest _:ring .
        :A <http://purl.org/dc/terms/creator> \"someone\" ; :undeclared \"note\" .";
    let run = Folder::new()
        .with("in.ttl", format!("{TURTLE}{triples}"))
        .line("classify -i in.ttl --format tsv --list-skipped");
    assert!(run.err.contains("4 unmapped triple") && run.err.contains("in.ttl:3: skipped (unmapped triple): [] <http://www.w3.org/2002/07/owl#someValueFrom>"), "{}", run.err);
    assert_eq!(plain(&run.gave(0)), "subclass A B\n");
}

#[test]
fn what_no_axiom_refers_to_costs_no_certainty() {
    let triples =
        ":o a owl:Ontology ; dcterms:creator (\"a\" (\"b\")) , [ a rdf:Bag ; rdf:_1 \"c\" ] .
        :A rdfs:subClassOf :B ; rdfs:seeAlso [ owl:unionOf (:A :B) ] .
        [ a owl:Restriction ; owl:onProperty [ owl:inverseOf :r ] ; owl:allValuesFrom :B ] .
        [ owl:onDatatype rdf:PlainLiteral ; owl:withRestrictions ([ rdf:langRange \"en\" ]) ] .";
    let run = classify(format!("{TURTLE}{triples}"));
    assert_eq!(run.err, "");
    assert_eq!(plain(&run.gave(0)), "subclass A B\n");
    assert!(
        classify(format!("{TURTLE}[ owl:members (:A :B) ] .")).err.contains("1 unmapped triple")
    );
    let facet = ":d rdfs:range [ owl:onDatatype rdf:PlainLiteral ; owl:withRestrictions ([ rdf:langRange 'en' ]) ] .";
    assert!(classify(format!("{TURTLE}{facet}")).err.contains("(1 DatatypeRestriction)"));
}

#[test]
fn the_top_and_the_bottom_property_make_assertions() {
    let run = classify(format!("{TURTLE}:a owl:topObjectProperty :b ."));
    assert_eq!((&*run.err, run.status), ("", 0));
    for triple in [":a owl:bottomObjectProperty :b .", ":a owl:bottomDataProperty 1 ."] {
        assert_eq!(classify(format!("{TURTLE}{triple}")).gave(1), "inconsistent\n");
    }
}

#[test]
fn an_annotation_property_that_is_also_a_logical_one_keeps_its_triples() {
    let early = format!("{TURTLE}:r a owl:AnnotationProperty . :a :r :b . :c :r \"a note\" .\n");
    let late = format!("{TURTLE}:r a owl:ObjectProperty ; rdfs:domain :A .");
    let folder =
        Folder::new().with("early", &early).with("late", &late).with("both", early + &late);
    for inputs in ["-i both", "-i early -i late", "-i -"] {
        let line = format!("realize --format tsv {inputs}");
        let mut command = folder.command(&line.split(' ').collect::<Vec<_>>());
        let run = Run::of(command.stdin(std::fs::File::open(folder.path("both")).unwrap()));
        assert_eq!((&*run.err, &*plain(&run.out)), ("", "type a A\n"), "{inputs}");
    }
}

#[test]
fn turtle_needs_no_standard_prefixes_and_takes_a_long_literal() {
    let long = "a line of text\n".repeat(1_200_000);
    let text = format!(
        "<http://x/A> rdfs:comment \'\'\'{long}\'\'\' ; rdfs:subClassOf <http://x/B> ; a owl:Class ."
    );
    assert_eq!(plain(&classify(format!("@base <http://x/> .\n{text}")).gave(0)), "subclass A B\n");
}

#[test]
fn an_annotated_axiom_without_its_own_triple_has_the_limit_on_nesting() {
    let nested = ["[ owl:complementOf ".repeat(11_000), ":B".into(), "]".repeat(11_000)].concat();
    let quote = format!(
        "[] owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {nested} ."
    );
    classify(format!("{TURTLE}{quote}")).refused(&["limit of 10,000"]);
}
