//! Manchester documents.

use crate::common::{Folder, check, hierarchy, plain};

fn document(frames: &str) -> String {
    format!("Prefix: : <http://x/>\nOntology: <http://x/o>\n{frames}")
}

#[test]
fn a_name_has_the_kind_of_its_frame_wherever_that_stands() {
    let frames = "Class: B EquivalentTo: d some T\nClass: A SubClassOf: d value 1
        Class: C SubClassOf: e some integer\nClass: D EquivalentTo: e min 1
        DataProperty: d\nDataProperty: e\nDatatype: T EquivalentTo: xsd:integer";
    assert_eq!(hierarchy(&document(frames)), "subclass A B\nsubclass C D\n");
    let annotated =
        "Class: A SubClassOf: xsd:string\nClass: Annotations: rdfs:comment \"x\" xsd:string";
    assert_eq!(
        hierarchy(&document(annotated)),
        "subclass A http://www.w3.org/2001/XMLSchema#string\n"
    );
}

#[test]
fn no_space_need_follow_a_keyword() {
    let frames = "Class:A SubClassOf:B HasKey:r Class::B SubClassOf:<http://x/C>";
    assert_eq!(hierarchy(&document(frames)), "subclass A B\nsubclass B C\n");
    let with_prefix = "Prefix: Types: <http://x/> Class: Types:A SubClassOf: Types:B";
    assert_eq!(hierarchy(with_prefix), "subclass A B\n");
    let stray = Folder::new().with("in.omn", document("<http://x/v> stray Class: A"));
    stray.line("classify -i in.omn").refused(&["in.omn:3", "stray"]);
}

#[test]
fn a_keyword_can_be_a_name() {
    let frames = "Class: A SubClassOf: MAX AND NOT, VALUE some SOME, value value 1
        Class: B EquivalentTo: VALUE min 1 SOME and value some xsd:integer
        Class: NOT\nDataProperty: value";
    let text = document(frames);
    assert_eq!(hierarchy(&text), "subclass A B\nsubclass A MAX\nsubclass A NOT\n");
    check(&text, &["A SubClassOf MAX"], &["MAX SubClassOf A"]);
    check(&document("Class: A SubClassOf: NOT B"), &["A DisjointWith B"], &[]);
}

#[test]
fn a_frame_may_annotate_its_declaration() {
    let note = "\n  Annotations: rdfs:comment \"on the declaration\"@en, rdfs:label \"not B\"\n";
    let text = document(&format!(
        "AnnotationProperty: {note} remark
        Datatype: {note} Number
        DataProperty: {note} age Domain: B
        ObjectProperty: {note} r Domain: C
        Class: {note} A SubClassOf: r some B, age some xsd:integer
        Individual: {note} a Types: A"
    ));
    assert_eq!(hierarchy(&text), "subclass A B\nsubclass A C\n");
    let types = Folder::new().with("in.omn", text).line("realize -i in.omn --format tsv");
    assert_eq!(plain(&types.gave(0)), "type a A\n");
}
