//! No command replaces a file that the user may still need.

use crate::common::Folder;

fn snapshots(folder: &Folder) -> Vec<String> {
    let files = std::fs::read_dir(folder.path("kept")).unwrap();
    let mut names: Vec<String> =
        files.map(|it| it.unwrap().file_name().display().to_string()).collect();
    names.sort();
    names
}

#[test]
fn a_snapshot_of_something_else_is_never_lost() {
    let folder = Folder::new().with("a/t.kb", "A SubClassOf B").with("b/t.kb", "C SubClassOf D");
    for line in ["-i a/t.kb", "-i b/t.kb", "-i b/t.kb", "-i ./a/t.kb"] {
        folder.line(&format!("snapshot record kept {line}")).gave(0);
    }
    assert_eq!(snapshots(&folder), ["t.kb-2.snapshot", "t.kb.snapshot"]);
    assert!(folder.read("kept/t.kb.snapshot").contains("subsumer(A, B)"));
    let renamed = folder.line("snapshot record kept -i b/t.kb --name t.kb");
    assert!(renamed.err.contains("t.kb.snapshot.bak"), "{renamed:?}");
    assert!(folder.read("kept/t.kb.snapshot.bak").contains("subsumer(A, B)"));
}

#[test]
fn recording_again_keeps_the_relations_and_touches_only_the_named_snapshot() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B").with("b.kb", "A SubClassOf B");
    folder.line("snapshot record kept -i a.kb --relation subsumer").gave(0);
    folder.line("snapshot record kept -i b.kb").gave(0);
    let before = folder.read("kept/a.kb.snapshot");
    folder.line("snapshot record kept -i a.kb").gave(0);
    assert_eq!(folder.read("kept/a.kb.snapshot"), before);
    let folder = folder.with("a.kb", "A SubClassOf C").with("b.kb", "A SubClassOf C");
    folder.line("snapshot record kept --name b.kb").gave(0);
    assert_eq!(folder.read("kept/a.kb.snapshot"), before);
    assert!(folder.read("kept/b.kb.snapshot").contains("subsumer(A, C)"));
    folder.line("snapshot record kept --name c.kb").refused(&["c.kb.snapshot"]);
}

#[test]
fn an_input_that_an_answer_replaces_is_kept() {
    let text = "Ontology(SubClassOf(<a:A> <a:B>) ClassAssertion(<a:A> <a:a>))";
    let folder = Folder::new().with("x.ofn", text);
    assert_eq!(folder.line("convert -i x.ofn -o x.ofn").err, "");
    let converted = folder.read("x.ofn");
    assert!(folder.line("realize -i x.ofn -o ./x.ofn").err.contains("x.ofn.bak"));
    assert!(folder.line("classify -i x.ofn -o x.ofn").err.contains("x.ofn.bak2"));
    assert_eq!(folder.read("x.ofn.bak"), converted);
}

#[test]
fn an_output_is_packed_as_its_name_says() {
    let folder = Folder::new().with("a.kb", "A SubClassOf B");
    folder.line("convert -i a.kb -o a.ofn.xz").gave(0);
    assert!(std::fs::read(folder.path("a.ofn.xz")).unwrap().starts_with(b"\xfd7zXZ"));
    folder.run(&["entails", "-i", "a.ofn.xz", "A SubClassOf B"]).gave(0);
    folder.line("convert -i a.kb -o a.ofn.bz2 --format ofn").refused(&[".xz"]);
}
