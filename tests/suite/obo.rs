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
        assert_eq!(
            answer.axioms().filter(|(_, verdict)| *verdict != Verdict::Yes).collect::<Vec<_>>(),
            []
        );
        answer.axioms().count()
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
