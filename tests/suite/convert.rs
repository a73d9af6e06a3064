//! The command `convert`.

use crate::common::{Folder, functional};

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

const OBO: &str = r#"format-version: 1.2
data-version: releases/2020-01-01
subsetdef: slim "A slim"
synonymtypedef: short "Abbreviation" EXACT
default-namespace: anatomy
remark: A remark
ontology: x

[Term]
id: X:1
name: heart \! {source="a"}
alt_id: X:9
def: "A \"pump\"." [ISBN:1 "A book", PMID:1] {editor="b"}
subset: slim
synonym: "H" EXACT short [A:1]
xref: A:2 "cor"
is_a: X:2 {is_inferred="true"} ! organ
relationship: part_of X:2 {cardinality="1"} ! organ
property_value: X:weight "300" xsd:integer

[Term]
id: X:2
name: organ
namespace: other

[Typedef]
id: part_of
name: part of
xref: BFO:0000050
is_cyclic: true
is_transitive: true
union_of: X:5

[Instance]
id: X:7
name: mine
instance_of: X:1 ! heart ! 

"#;

#[test]
fn an_obo_file_is_written_as_it_was_read() {
    let text = OBO.replace("heart ! \n", "heart !\n");
    let run = Folder::new().with("in.obo", &text).line("convert -i in.obo --format obo");
    assert_eq!((&*run.err, &*run.out), ("", &*text));
}

#[test]
fn what_only_obo_can_say_is_counted_and_strict_refuses_it() {
    let folder = Folder::new().with("in.obo", OBO).with("out.ofn", "old");
    let run = folder.line("convert -i in.obo -o out.ofn --strict");
    assert!(run.status == 3 && run.err.contains("without an OWL form: 2"), "{run:?}");
    assert_eq!(folder.read("out.ofn"), "old");
    folder.line("convert -i in.obo -o out.ofn").gave(0);
    let text = folder.read("out.ofn");
    for line in [
        "<http://purl.obolibrary.org/obo/x/releases/2020-01-01/x.owl>",
        "SubClassOf(Annotation(oboInOwl:is_inferred \"true\") obo:X_1 obo:X_2)",
        "AnnotationAssertion(oboInOwl:hasOBONamespace obo:X_1 \"anatomy\")",
        "AnnotationAssertion(obo:IAO_0100001 obo:X_9 obo:X_1)",
        "AnnotationAssertion(oboInOwl:shorthand obo:BFO_0000050 \"part_of\")",
    ] {
        assert!(text.lines().any(|it| it == line), "{line}\n{text}");
    }
}

#[test]
fn obo_keeps_a_nested_definition_and_an_iri_that_only_looks_like_an_id() {
    let definition = "ObjectIntersectionOf(:B ObjectIntersectionOf(ObjectSomeValuesFrom(:r :C) ObjectSomeValuesFrom(:s <http://y/D_1>)))";
    let axiom = format!("EquivalentClasses(:A {definition})");
    let folder =
        Folder::new().with("in.ofn", functional(&format!("{axiom} SubClassOf(:A <http://y/D_1>)")));
    folder.line("convert -i in.ofn -o out.obo").gave(0);
    folder.line("entails -i out.obo --axioms in.ofn").gave(0);
    folder.line("entails -i in.ofn --axioms out.obo").gave(0);
}

#[test]
fn no_obo_line_has_a_datatype_outside_owl_2() {
    let text = functional(
        "Annotation(:issued \"2020\"^^xsd:gYear) Declaration(Class(:A))
        AnnotationAssertion(:made :A \"2021-02-03\"^^xsd:date)
        AnnotationAssertion(:rank :A \"4\"^^xsd:integer)",
    );
    let folder = Folder::new().with("in.ofn", text);
    let run = folder.line("convert -i in.ofn -o out.obo");
    assert!(run.err.contains("became plain text or an id: 1"), "{run:?}");
    let written = folder.read("out.obo");
    let values = written.lines().filter_map(|line| line.strip_prefix("property_value: http://x/"));
    assert_eq!(Vec::from_iter(values), ["issued \"2020\" xsd:string", "rank \"4\" xsd:integer"]);
    let read_back = folder.line("convert -i out.obo --format ofn").gave(0);
    assert!(read_back.contains("\"2021-02-03\"^^xsd:date"), "{read_back}");
}

#[test]
fn a_value_that_its_obo_tag_cannot_have_is_written_as_a_property_value() {
    let converted = |statements: &str| {
        let statements = statements.replace("<oio:", &format!("<{OBO_IN_OWL}"));
        let folder = Folder::new().with("in.ofn", functional(&statements));
        folder.line("convert -i in.ofn -o out.obo").gave(0);
        (folder.read("out.obo"), folder.line("convert -i out.obo --format ofn").gave(0))
    };
    for property in ["creation_date", "consider", "hasAlternativeId", "hasOBONamespace", "inSubset"]
    {
        let (written, read_back) = converted(&format!(
            "Declaration(Class(:A)) AnnotationAssertion(<oio:{property}> :A \"two words\")"
        ));
        let line = format!("\nproperty_value: {OBO_IN_OWL}{property} \"two words\" xsd:string\n");
        assert!(written.contains(&line), "{written}");
        assert!(read_back.contains("\"two words\""), "{read_back}");
    }

    let (written, _) = converted("Annotation(<oio:date> \"2020-12-31\")");
    assert!(written.contains(&format!("\nproperty_value: {OBO_IN_OWL}date ")), "{written}");
    let (written, _) = converted("Annotation(<oio:date> \"31:12:2020 23:59\")");
    assert!(written.contains("\ndate: 31:12:2020 23:59\n"), "{written}");

    let (written, _) = converted(
        "Declaration(Class(:A))
        AnnotationAssertion(Annotation(<oio:hasSynonymType> \"lay term\") <oio:hasExactSynonym> :A \"a\")
        AnnotationAssertion(<http://purl.obolibrary.org/obo/IAO_0000424> :A \"{b}\")",
    );
    assert!(written.contains("\"a\" EXACT [] {has_synonym_type=\"lay term\"}"), "{written}");
    assert!(written.contains("\nproperty_value: IAO:0000424 \"{b}\" xsd:string\n"), "{written}");
}

#[test]
fn an_annotation_on_the_label_of_an_xref_or_the_type_of_a_synonym_is_counted_or_kept() {
    let text = functional(&format!(
        "Declaration(Class(:A))
        AnnotationAssertion(Annotation(Annotation(:by \"first\") rdfs:label \"a\") <{OBO_IN_OWL}hasDbXref> :A \"X:1\")
        AnnotationAssertion(Annotation(Annotation(:by \"second\") <{OBO_IN_OWL}hasSynonymType> :lay)
            <{OBO_IN_OWL}hasExactSynonym> :A \"b\")"
    ));
    let folder = Folder::new().with("in.ofn", text);
    let run = folder.line("convert -i in.ofn -o out.obo");
    assert!(run.err.contains("annotation of an annotation: 2"), "{run:?}");
    folder.line("convert -i in.ofn --exact-obo --strict -o out.obo").gave(0);
    let read_back = folder.line("convert -i out.obo --format ofn").gave(0);
    assert!(read_back.contains("\"first\"") && read_back.contains("\"second\""), "{read_back}");
}

#[test]
fn what_a_subsetdef_or_a_list_of_xrefs_cannot_hold_is_counted_or_kept() {
    let text = functional(&format!(
        "SubAnnotationPropertyOf(Annotation(rdfs:comment \"why\"@en) :slim <{OBO_IN_OWL}SubsetProperty>)
        AnnotationAssertion(rdfs:comment :slim \"One\") AnnotationAssertion(rdfs:comment :slim \"Two\")
        Declaration(Class(:A))
        AnnotationAssertion(Annotation(<{OBO_IN_OWL}hasDbXref> \"\") <{OBO_IN_OWL}hasExactSynonym> :A \"b\")"
    ));
    let folder = Folder::new().with("in.ofn", text);
    let run = folder.line("convert -i in.ofn -o out.obo");
    for loss in ["language tag: 1", "has no stanza: 1", "empty cross-reference: 1"] {
        assert!(run.err.contains(loss), "{run:?}");
    }
    folder.line("convert -i in.ofn --exact-obo --strict -o out.obo").gave(0);
    let read_back = folder.line("convert -i out.obo --format ofn").gave(0);
    for kept in ["\"why\"@en", "\"One\"", "\"Two\"", "hasDbXref \"\""] {
        assert!(read_back.contains(kept), "{kept} in {read_back}");
    }
}

#[test]
fn an_annotation_on_the_replacement_of_a_merged_term_is_counted_or_kept() {
    let obo = "http://purl.obolibrary.org/obo/";
    let text = functional(&format!(
        "Declaration(Class(:Old)) Declaration(Class(:New))
        AnnotationAssertion(owl:deprecated :Old \"true\"^^xsd:boolean)
        AnnotationAssertion(<{obo}IAO_0000231> :Old <{obo}IAO_0000227>)
        AnnotationAssertion(Annotation(rdfs:comment \"why\") <{obo}IAO_0100001> :Old :New)"
    ));
    let folder = Folder::new().with("in.ofn", text);
    let run = folder.line("convert -i in.ofn -o out.obo");
    assert!(run.err.contains("has no stanza: 1"), "{run:?}");
    folder.line("convert -i in.ofn --exact-obo --strict -o out.obo").gave(0);
    let read_back = folder.line("convert -i out.obo --format ofn").gave(0);
    assert!(read_back.contains("\"why\""), "{read_back}");
}

#[test]
fn imports_stay_unless_they_are_merged() {
    let folder = Folder::new()
        .with("a.ofn", "Ontology(<urn:a> Import(<urn:b>) Import(<urn:gone>) Annotation(rdfs:comment \"a\") SubClassOf(<urn:A> <urn:B>))")
        .with("b.ofn", "Ontology(<urn:b> Annotation(rdfs:comment \"b\") SubClassOf(<urn:B> <urn:C>))");
    folder.line("convert -i a.ofn").refused(&["urn:gone"]);
    let counts = |flags| {
        let text = folder.line(&format!("convert -i a.ofn --ignore-imports{flags}")).gave(0);
        ["Import(<urn:b>)", "Import(<urn:gone>)", "SubClassOf(", "Annotation("]
            .map(|it| text.matches(it).count())
    };
    assert_eq!(counts(""), [1, 1, 1, 1]);
    assert_eq!(counts(" --merge-imports"), [0, 1, 2, 1]);
    assert_eq!(counts(" -i b.ofn"), [0, 1, 2, 1]);
}

#[test]
fn a_file_is_packed_and_renamed_on_request() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B");
    folder
        .line("convert -i a.kb -o a.ttl.gz --version-iri urn:v")
        .refused(&["needs an ontology IRI"]);
    folder.line("convert -i a.kb -o a.ttl.gz --ontology-iri urn:o --version-iri urn:v").gave(0);
    assert!(std::fs::read(folder.path("a.ttl.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
    assert!(folder.line("convert -i a.ttl.gz").gave(0).contains("Ontology(<urn:o>\n<urn:v>\n"));
    folder.line("convert -i a.kb -o a.tsv").refused(&["cannot write tsv"]);
}

#[test]
fn manchester_annotations_reach_their_axioms() {
    let text = "Prefix: : <http://x/>\nOntology: <urn:o>\nAnnotations: rdfs:comment \"whole\"\nClass: A\n\
        Annotations: Annotations: rdfs:comment \"why\" rdfs:label \"a\"@en\n\
        SubClassOf: Annotations: rdfs:seeAlso <urn:s> B and (C and r value i)\nAnnotationProperty: p\nSubPropertyOf: rdfs:label";
    let written = Folder::new().with("a.omn", text).line("convert -i a.omn").gave(0);
    for line in [
        "Annotation(rdfs:comment \"whole\")",
        "AnnotationAssertion(Annotation(rdfs:comment \"why\") rdfs:label :A \"a\"@en)",
        "SubClassOf(Annotation(rdfs:seeAlso <urn:s>) :A ObjectIntersectionOf(:B ObjectIntersectionOf(:C ObjectHasValue(:r :i))))",
        "SubAnnotationPropertyOf(:p rdfs:label)",
    ] {
        assert!(written.lines().any(|it| it == line), "{line}\n{written}");
    }
}

#[test]
fn what_a_format_cannot_hold_is_counted() {
    let folder = Folder::new()
        .with("a.kb", "A SubClassOf P>0 B\nA SubClassOf C")
        .with("a.ofn", functional("AnnotationAssertion(<http://x/1> :A \"a\") AnnotationAssertion(rdfs:label :A \"\u{1}\")"));
    assert!(folder.line("convert -i a.kb").err.contains("compact lcs: 1"));
    let warning = folder.line("convert -i a.ofn --format owl").err;
    assert!(warning.contains("XML name: 1") && warning.contains("in a literal: 1"), "{warning}");
    assert_eq!(folder.line("convert -i a.ofn --format ttl").err, "");
}

#[test]
fn deep_and_shared_expressions_end_well() {
    let deep = format!(
        "SubClassOf(:A {}:B{})",
        "ObjectIntersectionOf(:C ObjectSomeValuesFrom(:r ".repeat(4900),
        "))".repeat(4900)
    );
    let notes = format!(
        "SubClassOf({}{}:A :B)",
        "Annotation(".repeat(200),
        "rdfs:label \"a\") ".repeat(200)
    );
    let doubling = (0..60).map(|i| {
        format!("_:n{i} owl:intersectionOf (_:n{0} [ owl:complementOf _:n{0} ]) .\n", i + 1)
    });
    let shared = format!(
        "<urn:A> rdfs:subClassOf _:n0 .\n{}_:n60 owl:complementOf <urn:B> .",
        doubling.collect::<String>()
    );
    let folder = Folder::new()
        .with("deep.ofn", functional(&deep))
        .with("notes.ofn", functional(&notes))
        .with("shared.ttl", shared);
    for format in ["ofn", "owl", "ttl", "owx", "obo"] {
        folder.line(&format!("convert -i deep.ofn -o out.{format}")).gave(0);
        assert_eq!(
            folder.line(&format!("convert -i out.{format}")).gave(0).matches("ValuesFrom").count(),
            4900
        );
    }
    folder.line("convert -i notes.ofn").refused(&["notes.ofn:3", "limit of 100"]);
    folder.line("convert -i shared.ttl").refused(&["10,000,000 parts"]);
}
