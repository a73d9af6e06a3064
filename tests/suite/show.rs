//! The normalization graph, the language L(A, P), and the compact lcs of many concepts.

use crate::common::Folder;

fn show(arguments: &[&str]) -> String {
    Folder::new().run(&[&["show"], arguments].concat()).gave(0)
}

#[test]
fn the_normalization_graph_has_only_the_clashes_that_a_neighbourhood_has() {
    let clashing = show(&["normalization", "s only (r some A and r only (not A))"]);
    assert!(clashing.ends_with("w0: Nothing (clash)  →  ε v1\n"), "{clashing}");
    let apart = show(&["normalization", "r some A and r some (not A) and r only B"]);
    assert!(!apart.contains("clash"), "{apart}");
    let joint =
        show(&["normalization", "r some (s only A) and r only (s only (not A) and t only B)"]);
    assert_eq!(joint.lines().last().unwrap().matches('ε').count(), 2, "{joint}");
}

#[test]
fn a_language_has_the_words_after_which_a_name_holds() {
    let folder = Folder::new().with("a.kb", "A EquivalentTo P and r only B and s only (r only Q)\nB EquivalentTo r only P and s only (P and t min 2)");
    let language = |atom| folder.run(&["show", "language", "A", atom, "-i", "a.kb"]);
    assert_eq!(language("P").gave(0), "ε\nr r\nr s\n");
    assert_eq!(language("t min 2").gave(0), "r s\n");
    assert_eq!(language("not P").gave(0), "There is no such word.\n");
    language("B").refused(&["undefined name"]);
}

#[test]
fn the_compact_lcs_of_three_concepts_is_their_lcs() {
    let inputs = [
        "r some (A and D) and r only (B and C)",
        "r some (A and B and C)",
        "r some (B and D) and r only A",
    ];
    let folder = Folder::new();
    folder.run(&[&["lcs", "--compact", "-o", "lcs.kb"], &inputs[..]].concat()).gave(0);
    assert!(folder.read("lcs.kb").contains("Lcs LcsOf Lcs2, "));
    folder.run(&["entails", "-i", "lcs.kb", "Lcs EquivalentTo r some (A and B)"]).gave(0);
}
