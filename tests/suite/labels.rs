//! Labels in several languages, and synonyms.

use crate::common::{Folder, check, functional};
use crate::inputs::TURTLE;

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const EXACT: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";

fn annotations() -> [(String, &'static str, &'static str); 4] {
    let label = "http://www.w3.org/2000/01/rdf-schema#label".to_owned();
    [
        (label.clone(), "cor", ""),
        (label, "Herz", "de"),
        (format!("{SKOS}prefLabel"), "heart", "en"),
        (EXACT.to_owned(), "blood pump", ""),
    ]
}

/// One ontology in each syntax, in which A has the annotations.
fn documents() -> [String; 4] {
    let each = |write: &dyn Fn(&str, &str, &str) -> String| -> String {
        annotations().iter().map(|(property, text, tag)| write(property, text, tag)).collect()
    };
    let literal =
        |text: &str, tag: &str| format!("\"{text}\"{}{tag}", "@".repeat(tag.len().min(1)));
    [
        functional(&format!(
            "SubClassOf(:A :B) {}",
            each(&|property, text, tag| format!(
                "AnnotationAssertion(<{property}> :A {})",
                literal(text, tag)
            ))
        )),
        format!(
            "{TURTLE}:A rdfs:subClassOf :B . {}",
            each(&|property, text, tag| format!(":A <{property}> {} .", literal(text, tag)))
        ),
        format!(
            "Prefix: : <http://x/> Class: A SubClassOf: B {}",
            each(&|property, text, tag| format!(
                " Annotations: <{property}> {}",
                literal(text, tag)
            ))
        ),
        format!(
            "<Ontology xml:base='http://x/'><SubClassOf><Class IRI='A'/><Class IRI='B'/></SubClassOf>{}</Ontology>",
            each(&|property, text, tag| format!(
                "<AnnotationAssertion><AnnotationProperty IRI='{property}'/><IRI>A</IRI>
                <Literal xml:lang='{tag}'>{text}</Literal></AnnotationAssertion>"
            ))
        ),
    ]
}

#[test]
fn every_label_names_its_class_and_one_is_printed() {
    for text in documents() {
        let names = ["cor", "Herz", "heart", "'blood pump'"];
        let axioms = names.map(|name| format!("{name} SubClassOf B"));
        check(&text, &axioms.each_ref().map(String::as_str), &[]);
        let folder = Folder::new().with("in", &text);
        for (flag, label) in
            [("", "heart"), (" --language de", "Herz"), (" --language fr", "heart")]
        {
            assert_eq!(folder.line(&format!("lcs -i in A A{flag}")).gave(0), format!("{label}\n"));
        }
    }
}

#[test]
fn a_label_that_two_classes_have_in_any_language_is_ambiguous() {
    let text = format!(
        "{TURTLE}:A rdfs:subClassOf :B ; rdfs:label 'poison'@en, 'Gift'@de . :B rdfs:label 'Gift'@en ."
    );
    let folder = Folder::new().with("in", text);
    folder.line("query -i in Gift").refused(&["ambiguous", "<http://x/A>", "<http://x/B>"]);
    assert_eq!(folder.line("lcs -i in B B").gave(0), "B\n");
}

#[test]
fn a_synonym_serves_where_no_label_does() {
    let text = "[Term]\nid: X:1\nname: cell death\nsynonym: \"demise\" EXACT []
        synonym: \"last phase\" EXACT []\nsynonym: \"apoptosis\" NARROW []\nsynonym: \"decay\" RELATED []
        [Term]\nid: X:2\nname: last phase\nsynonym: \"apoptosis\" NARROW []\nrelationship: part_of X:1\n";
    let folder = Folder::new().with("in", text);
    let meaning = |name: &str| folder.run(&["lcs", "-i", "in", name, name]);
    assert_eq!(meaning("demise").err, "");
    assert_eq!(meaning("demise").gave(0), "'cell death'\n");
    assert_eq!(meaning("last phase").gave(0), "'last phase'\n");
    let narrow = meaning("apoptosis");
    assert!(
        narrow.err.contains("narrow synonym") && narrow.err.contains("(last phase)"),
        "{narrow:?}"
    );
    assert_eq!(narrow.gave(0), "'cell death'\n");
    meaning("decay").refused(&["'cell death' (synonym: decay)"]);
    meaning("demize").refused(&["'cell death' (synonym: demise)"]);
}

#[test]
fn a_snapshot_that_names_no_language_keeps_its_spelling() {
    let folder = Folder::new().with("in", &documents()[0]).with(
        "kept/old.snapshot",
        "subsumer snapshot 1\ninput: ../in\nrelations: told\n\ntold(cor, B)\n\nend: 1\n",
    );
    folder.line("snapshot record kept -i in --relation told --name new").gave(0);
    assert!(
        folder
            .read("kept/new.snapshot")
            .contains("language: en\nrelations: told\n\ntold(heart, B)")
    );
    folder.line("snapshot check kept").gave(0);
}
