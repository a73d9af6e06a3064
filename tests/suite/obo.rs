//! The OBO format.

use subsumer::{Loader, Reasoner, Verdict};

use crate::common::{Folder, check, hierarchy, root};

/// `mapping.ofn` is OWLAPI's conversion of `mapping.obo`.
#[test]
fn the_mapping_to_owl_is_that_of_owlapi() {
    let [obo, owl] =
        ["obo", "ofn"].map(|extension| root().join(format!("tests/data/mapping.{extension}")));
    let axioms = |one, other| {
        let answer = Reasoner::new(Loader::new().load(&[one]).unwrap())
            .entails_all(&Loader::new(), other)
            .unwrap();
        assert_eq!(answer.answer, Verdict::Yes, "{:#?}", answer.decisions);
        answer.decisions.len()
    };
    assert_eq!((axioms(&obo, &owl), axioms(&owl, &obo)), (20, 20));
}

#[test]
fn broken_metadata_does_not_fail_a_load() {
    let text = "format-version: 1.2\ndate: yesterday\n\n[Term]\nid: X:1\nname:\ndef: \"never closed [\nand continued\n[a, b] here\n\
        synonym: {\nxref: \\\nalt_id:\nnonsense\nis_obsolete: maybe\nis_a: X:2\n";
    assert_eq!(hierarchy(text), "subclass X_1 X_2\n");
}

#[test]
fn a_broken_logical_line_is_not_dropped_in_silence() {
    let run = |line: &str| {
        Folder::new()
            .with("in.obo", format!("[Term]\nid: X:1\nis_a: X:2\n{line}\n"))
            .line("classify -i in.obo")
    };
    run("relationship: part_of").refused(&["in.obo:4", "two ids"]);
    run("id: X:3").refused(&["in.obo:4", "second `id`"]);
    assert!(run("is_a X:3").err.contains("1 malformed OBO line"));
}

#[test]
fn names_resolve_by_label_id_shorthand_and_iri() {
    let text = "[Term]\nid: X:1\nname: 5'-3' end\nrelationship: part_of X:2\n[Term]\nid: X:2\nname: 3' end processing\n\
        [Instance]\nid: X:9\nname: one\ninstance_of: X:1\n[Typedef]\nid: part_of\nname: is part of\nxref: BFO:0000050\n";
    let entailed = [
        "'5'-3' end' SubClassOf part_of some '3' end processing'",
        "'5\\'-3\\' end' SubClassOf 'is part of' some X_2",
        "<http://purl.obolibrary.org/obo/X_1> ⊑ ∃BFO:0000050.X:2",
        "SubClassOf(X:1 ObjectSomeValuesFrom(part_of owl:Thing))",
        "one Type X:1",
    ];
    check(text, &entailed, &["X:1 SubClassOf <http://x/new>"]);
}

#[test]
fn a_word_too_many_on_a_logical_line_is_refused() {
    for line in [
        "is_a: X:7 X:8",
        "relationship: r X:7 X:8",
        "intersection_of: r X:7 X:8",
        "disjoint_from: X:7 (a remark)",
        "is_a: X:7 {source=\"a\"} X:8",
        "is_a: X:7 {source=\"a\"",
        "is_a: X:7 {gci_relation=\"r\"}",
        "is_transitive: yes",
    ] {
        let folder = Folder::new().with("in.obo", format!("[Term]\nid: X:1\n{line}\n"));
        folder.line("classify -i in.obo").refused(&["in.obo:3"]);
    }
    let fine = "[Term]\nid: X:a\\ b\nis_a: X:2 {a=\"}, !\", b=c} ! one two\nalt_id: X:3 X:4\n";
    assert_eq!(hierarchy(fine), "subclass X_a b X_2\n");
}

#[test]
fn a_header_tag_with_a_logical_meaning_is_applied_or_reported() {
    let stanzas = "[Term]\nid: X:1\nintersection_of: X:2\nintersection_of: r X:3\nxref: Y:1
        [Typedef]\nid: has_part\nxref: BFO:0000051\n";
    let viewed = format!("logical-definition-view-relation: has_part\n{stanzas}");
    check(
        &viewed,
        &["X:1 EquivalentTo BFO:0000051 some (X:2 and r some X:3)"],
        &["X:1 SubClassOf X:2"],
    );
    let folder = Folder::new().with("in.obo", format!("treat-xrefs-as-is_a: Y\n{stanzas}"));
    assert!(folder.line("classify -i in.obo --list-skipped").err.contains("in.obo:1: skipped"));
    assert_eq!(
        hierarchy("idspace: E \"http://x/\" \"a note\"\n[Term]\nid: E:A\nis_a: E:B"),
        "subclass A B\n"
    );
}

#[test]
fn a_relation_is_the_same_by_its_cross_reference() {
    let text = "[Term]\nid: X:1\nrelationship: R:1 X:2\nrelationship: R:2 X:2
        [Typedef]\nid: note\nxref: R:1\nis_metadata_tag: true
        [Typedef]\nid: about\nxref: R:2\nis_class_level: true\n";
    let other = "X:1 SubClassOf <http://purl.obolibrary.org/obo/R_1> some X:2";
    check(text, &["X:1 SubClassOf about value X:2"], &["X:1 SubClassOf about some X:2", other]);
}
