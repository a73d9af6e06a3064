//! How imports are found, and what follows if one is not.

use crate::common::{Folder, plain};
use crate::inputs::TURTLE;

const BOTH: &str = "subclass A B\nsubclass B C\n";

fn document(name: &str, imports: &[&str], axiom: &str) -> String {
    let imports: String = imports.iter().map(|it| format!("Import(<http://x/{it}>)\n")).collect();
    format!("Prefix(:=<http://x/>) Ontology(<http://x/{name}>\n{imports}{axiom})")
}

fn importing(import: &str) -> Folder {
    Folder::new().with("a.ofn", document("a", &[import], "SubClassOf(:A :B)"))
}

#[track_caller]
fn classified(folder: &Folder, flags: &str) -> String {
    plain(&folder.line(format!("classify -i a.ofn --format tsv {flags}").trim()).gave(0))
}

#[test]
fn imports_resolve_offline() {
    let folder = importing("b")
        .with("more files/b.ofn", document("b", &["a"], "SubClassOf(:B :C)"))
        .with("other.xml", "<catalog><group xml:base='more%20files/'><uri name='http://x/b' uri='b.ofn'/></group></catalog>");
    folder.line("classify -i a.ofn").refused(&["a.ofn:2", "<http://x/b>", "--ignore-imports"]);
    let merged =
        folder.run(&["classify", "-i", "a.ofn", "-i", "more files/b.ofn", "--format", "tsv"]);
    assert_eq!(plain(&merged.gave(0)), BOTH);
    assert_eq!(classified(&folder, "--catalog other.xml"), BOTH);
    folder.write("catalog-v001.xml", folder.read("other.xml"));
    assert_eq!(classified(&folder, ""), BOTH);
}

#[test]
fn without_an_import_no_answer_is_complete() {
    let folder = Folder::new()
        .with("a.ofn", document("a", &["gone", "gone#", "lost"], "SubClassOf(:A :B)"))
        .with("b.ofn", document("b", &["gone"], "SubClassOf(:X ObjectAllValuesFrom(:r :B))"));
    let run = |command: &[&str]| {
        folder.run(&[command, &["-i", "a.ofn", "--ignore-imports", "--format", "json"]].concat())
    };
    let answer = run(&["entails", "B SubClassOf A", "-i", "b.ofn"]).json(3);
    assert_eq!(
        (&answer["complete"], &answer["skipped"]["missing import"]),
        (&false.into(), &2.into())
    );
    // In a logic that does not go through EL, too.
    run(&["entails", "X SubClassOf r only (A or A)", "-i", "b.ofn"]).json(3);
    run(&["entails", "X SubClassOf r only (B and B) and Thing", "-i", "b.ofn"]).json(0);
    run(&["entails", "A and <http://x/r> only A SubClassOf <http://x/r> only B"]).json(0);
    assert_eq!(run(&["classify"]).json(0)["complete"], false);
    assert!(run(&["classify"]).err.contains("incomplete"));
    assert_eq!(run(&["classify", "--strict"]).gave(3), "");
}

#[test]
fn a_catalog_is_searched_in_the_order_of_its_standard() {
    let right = "<uri name='http://x/lib/b' uri='lib/right'/>";
    let wrong = "<uri name='http://x/lib/b' uri='lib/wrong'/>";
    let rewrite = |start: &str, prefix: &str| {
        format!("<rewriteURI uriStartString='http://x/{start}' rewritePrefix='{prefix}'/>")
    };
    for (entries, next) in [
        (format!("{right}{wrong}"), ""),
        (format!("{}{right}", rewrite("", "none/")), ""),
        ([rewrite("", "none/"), rewrite("lib/", "lib/new-"), rewrite("lib/", "none/")].concat(), ""),
        (format!("<nextCatalog catalog='next.xml'/>{}", rewrite("lib/", "lib/new-")), wrong),
        ("<uriSuffix uriSuffix='b' uri='lib/wrong'/><uriSuffix uriSuffix='/b' uri='lib/right'/>".into(), ""),
        ("<systemSuffix systemIdSuffix='/b' uri='lib/right'/>".into(), ""),
        ("<rewriteSystem systemIdStartString='http://x/lib/' rewritePrefix='lib/new-'/>".into(), ""),
        ("<nextCatalog catalog='gone.xml'/><nextCatalog catalog='catalog-v001.xml'/><nextCatalog catalog='next.xml'/>".into(), right),
        ("<delegateURI uriStartString='http://x/' catalog='next.xml'/>".into(), right),
        ("<group xml:base='lib/index.xml'><system systemId='http://x/lib/b' uri='right'/></group>".into(), ""),
    ] {
        let folder = importing("lib/b")
            .with("catalog-v001.xml", format!("<catalog>{entries}</catalog>"))
            .with("next.xml", format!("<catalog>{next}</catalog>"))
            .with("lib/wrong", document("lib/b", &[], ""))
            .with("lib/right", document("lib/b", &[], "SubClassOf(:B :C)"))
            .with("lib/new-b", document("lib/b", &[], "SubClassOf(:B :C)"));
        assert_eq!(classified(&folder, ""), BOTH, "{entries}");
    }
}

#[test]
fn an_unlisted_import_is_found_beside_the_input_by_either_of_its_iris() {
    let padding = ":P rdfs:comment \"a long note that comes first\" .\n".repeat(40_000);
    for (import, name, text) in [
        ("b", "x.ofn", document("b", &[], "SubClassOf(:B :C)")),
        ("b/2", "x.ofn", document("b> <http://x/b/2", &[], "SubClassOf(:B :C)")),
        ("b", "x.omn", "Prefix: : <http://x/> Ontology: :b Class: B SubClassOf: C".into()),
        ("b/2", "x.ttl", format!("{TURTLE}{padding}:b a owl:Ontology ; owl:versionIRI <http://x/b/2> . :B rdfs:subClassOf :C .")),
        ("b/2", "x.obo", "ontology: b\ndata-version: http://x/b/2\nidspace: X http://x/\n[Term]\nid: X:B\nis_a: X:C".into()),
        ("b", "x.owx", "<Ontology ontologyIRI='http://x/b'><SubClassOf><Class IRI='B'/><Class IRI='C'/></SubClassOf></Ontology>".into()),
    ] {
        let folder = importing(import).with(name, text).with("broken.owl", "<html>");
        assert_eq!(classified(&folder, ""), BOTH, "{name}");
    }
    let twice =
        importing("b").with("x.ofn", document("b", &[], "")).with("y.ofn", document("b", &[], ""));
    twice.line("classify -i a.ofn").refused(&["x.ofn", "y.ofn"]);
}

#[test]
fn a_file_with_another_iri_gets_the_catalog_line_that_would_do() {
    let folder = importing("b").with("lib/c.ofn", document("c", &[], "SubClassOf(:B :C)"));
    let line = "<uri name=\"http://x/b\" uri=\"lib/c.ofn\"/>";
    folder.line("classify -i a.ofn -i lib/c.ofn").refused(&["has the IRI <http://x/c>", line]);
    folder.write("catalog-v001.xml", format!("<catalog>{line}</catalog>"));
    assert_eq!(classified(&folder, "-i lib/c.ofn"), BOTH);
}

#[test]
fn calling_an_import_an_ontology_does_not_load_it() {
    let text = format!("{TURTLE}:b a owl:Ontology . :a a owl:Ontology ; owl:imports :b .");
    Folder::new().with("a.ttl", text).line("classify -i a.ttl").refused(&["<http://x/b>"]);
}

#[test]
fn declarations_count_in_the_documents_that_import_them() {
    let folder = Folder::new()
        .with("a.omn", "Prefix: : <http://x/> Ontology: Import: <http://x/b> Class: A SubClassOf: d some T")
        .with("b.ofn", document("b", &[], "DatatypeDefinition(:T xsd:integer) SubClassOf(DataSomeValuesFrom(:d xsd:decimal) :B)"));
    assert_eq!(plain(&folder.line("classify -i a.omn --format tsv").gave(0)), "subclass A B\n");
}
