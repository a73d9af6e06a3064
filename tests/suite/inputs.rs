//! Files as people save them, broken files, and imports.

use std::io::Write;

use crate::common::{Folder, Run, functional, plain};
use crate::formats::{EXTENSIONS, everything};

/// It uses EL, which counts more of the axioms that were read as skipped or weakened.
pub fn classify(content: impl AsRef<[u8]>) -> Run {
    Folder::new().with("in.dat", content).line("classify -i in.dat --format tsv --logic el")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

const RDF: &str = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">"#;
pub const TURTLE: &str = "@prefix : <http://x/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n";

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    let others =
        ["[Term]\nid: X:Café\nis_a: X:2\n".to_owned(), "# note\nCafé SubClassOf B\n".to_owned()];
    for text in EXTENSIONS.map(everything).into_iter().chain(others) {
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let latin1 = |text: &str| text.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let variants: [Vec<u8>; 9] = [
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
            text.replace('\n', "\r").into(),
            format!("\n\n  {}", text.trim_end()).into(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            latin1(&text),
            latin1(&text.replace(
                "<?xml version=\"1.0\"?>",
                "<?xml version=\"1.0\" encoding='ISO-8859-1'?>",
            )),
            gzip(text.as_bytes()),
            liblzma::encode_all(text.as_bytes(), 1).unwrap(),
        ];
        let clean = classify(&text);
        assert!(clean.out.contains("Café"), "{clean:?}");
        for (i, variant) in variants.iter().enumerate() {
            assert_eq!(
                classify(variant).gave(clean.status),
                clean.out,
                "variant {i} of {}",
                &text[..20]
            );
        }
    }
}

#[test]
fn a_guessed_encoding_is_reported() {
    assert!(
        classify(b"A SubClassOf B\nCaf\xe9 SubClassOf B")
            .err
            .contains("in.dat:2: the text is not UTF-8")
    );
}

#[test]
fn axioms_that_straddle_blocks_keep_their_meaning_and_their_lines() {
    let axioms: String = (0..30_000)
        .map(|i| format!("SubClassOf(Annotation(rdfs:comment \"é ( \\\" {i}\") :É{i} :B)\r\n"))
        .collect();
    let folder =
        Folder::new().with("in.ofn", functional(&format!("{axioms}FunctionalObjectProperty(:r)")));
    let run = folder.line("classify -i in.ofn --format tsv --list-skipped --logic el");
    assert!(run.err.contains("in.ofn:30003: skipped") && !run.err.contains("UTF-8"), "{}", run.err);
    assert_eq!(run.gave(0).lines().count(), 30_000);
}

#[test]
fn a_truncated_file_is_an_error() {
    for extension in ["ofn", "owx", "owl"] {
        let text = everything(extension);
        let line_end = text[..text.len() / 2].rfind('\n').unwrap();
        for end in [line_end, line_end + 12] {
            classify(&text.as_bytes()[..end]).refused(&["in.dat:", "truncated"]);
        }
    }
    classify(format!("{TURTLE}:A rdfs:subClassOf [ a owl:Restriction ;"))
        .refused(&["in.dat:3", "truncated"]);
    classify("Ontology: <http://x>\nClass: A SubClassOf: r some (B and")
        .refused(&["in.dat:2", "truncated"]);
    classify("[Term]\nid: X:1\n\n[Term]\n").refused(&["in.dat:4", "truncated"]);
    let packed = gzip(everything("ofn").as_bytes());
    classify(&packed[..packed.len() / 2]).refused(&["in.dat", "truncated"]);
}

#[test]
fn what_is_no_ontology_is_named() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b"<!DOCTYPE html><title>Not found</title>", "HTML"),
        (b"<?xml version='1.0'?><Error>NoSuchKey</Error>", "<Error>"),
        (b"404: Not Found", "error page"),
        (b"{\"error\": 404}", "JSON"),
        (b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
        (b"PK\x03\x04rest", "zip"),
    ];
    cases.iter().for_each(|(content, cause)| classify(content).refused(&["in.dat", cause]));
    assert!(classify("Ontology()").err.contains("no logical axioms"));
}

#[test]
fn a_syntax_error_has_its_line_and_cause() {
    classify(functional("SubClassOf(:A)")).refused(&["in.dat:3", "needs a class expression"]);
    classify(functional("SubClasOf(:A :B)")).refused(&["in.dat:3", "`SubClasOf` is not a keyword"]);
    classify(functional("SubClassOf(y:A :B)")).refused(&["in.dat:3", "`y:` is not declared"]);
    classify("A SubClassOf B\nA SubClasOf B").refused(&["in.dat:2", "did you mean `SubClassOf`"]);
    classify("A SubClassOf B\n\nA SubClassOf r some").refused(&["in.dat:3", "expected a class"]);
    classify(format!("{TURTLE}:A rdfs:subClassOf :B\n:C a owl:Class .")).refused(&["in.dat:4"]);
}

#[test]
fn entities_are_expanded_within_limits() {
    let body = format!(
        "{RDF}<!-- &bomb; --><rdf:Description rdf:about='&x;A'><rdfs:subClassOf rdf:resource='&x;B&amp;'/></rdf:Description></rdf:RDF>"
    );
    let bomb: String =
        (1..30).map(|i| format!("<!ENTITY e{i} '&e{0};&e{0};&e{0};'>", i - 1)).collect();
    let doctype = |x: &str| {
        format!(
            "<!DOCTYPE rdf:RDF [ <!-- it's ] --> <!ENTITY e0 'boom'>{bomb}<!ENTITY bomb '&e29;'>\n<!ENTITY x {x}> ]>\n{body}"
        )
    };
    assert_eq!(plain(&classify(doctype("'http://x/'")).gave(0)), "subclass A B&\n");
    classify(doctype("'&bomb;'")).refused(&["in.dat:3", "limit"]);
    classify(doctype("'&x;'")).refused(&["refers to itself"]);
    classify(doctype("SYSTEM 'secret.txt'")).refused(&["in.dat:3", "x"]);
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_beyond() {
    for (depth, is_allowed) in [(5_000, true), (30_000, false)] {
        let nested = |open: &str, middle: &str, close: &str| {
            [open.repeat(depth), middle.to_owned(), close.repeat(depth)].concat()
        };
        let documents = [
            functional(&format!(
                "SubClassOf(:A {})",
                nested("ObjectSomeValuesFrom(:r ", ":B", ")")
            )),
            format!("A SubClassOf {}", nested("r some (", "B", ")")),
            format!(
                "{TURTLE}:A rdfs:subClassOf {} .",
                nested("[ owl:onProperty :r ; owl:someValuesFrom ", ":B", "]")
            ),
            format!(
                "<Ontology><SubClassOf><Class IRI='A'/>{}</SubClassOf></Ontology>",
                nested("<ObjectComplementOf>", "<Class IRI='B'/>", "</ObjectComplementOf>")
            ),
        ];
        for document in documents {
            if is_allowed {
                drop(classify(document).gave(0))
            } else {
                classify(document).refused(&["limit of 10,000"])
            }
        }
    }
}

#[test]
fn anonymous_individuals_of_two_files_stay_apart() {
    let folder = Folder::new()
        .with("a.ofn", functional("ClassAssertion(:A _:x) DisjointClasses(:A :B)"))
        .with("b.ofn", functional("ClassAssertion(:B _:x)"));
    assert_eq!(folder.line("realize -i a.ofn -i b.ofn --format tsv").gave(0), "");
}

#[test]
fn a_gzip_file_may_be_padded_with_zeros() {
    let [first, second] = ["A SubClassOf B\n", "B SubClassOf C\n"].map(|it| gzip(it.as_bytes()));
    let padded = [&first[..], &[0; 7], &second, &[0; 70_000]].concat();
    assert_eq!(plain(&classify(padded).gave(0)), "subclass A B\nsubclass B C\n");
    classify([&first[..], b"\0\0and then some rubbish"].concat()).refused(&["damaged"]);
}

#[test]
fn a_member_that_is_listed_twice_counts_once() {
    let rest = "SubClassOf(:A :B)";
    for text in [
        functional(&format!("DifferentIndividuals(:a :b :a) DifferentIndividuals(:c :c) {rest}")),
        functional(&format!("DisjointClasses(:A :C :A) {rest}")),
        format!("{TURTLE}[] a owl:AllDifferent ; owl:distinctMembers (:a :b :a) . :A rdfs:subClassOf :B .
            [] a owl:AllDisjointClasses ; owl:members (:A :C :A) ."),
        "Prefix: : <http://x/> DifferentIndividuals: a, b, a DisjointClasses: A, C, A Class: A SubClassOf: B".into(),
        "DisjointClasses: A, C, A\nDifferentIndividuals: a, b, a\nA SubClassOf B".into(),
    ] {
        assert_eq!(plain(&classify(&text).gave(0)), "subclass A B\n", "{text}");
    }
    assert_eq!(plain(&classify(functional("DisjointClasses(:A :A)")).gave(1)), "unsatisfiable A\n");
    assert_eq!(classify(format!("{TURTLE}:a owl:differentFrom :a .")).gave(1), "inconsistent\n");
}

#[test]
fn a_number_beyond_the_limit_is_refused() {
    let digits = "7".repeat(5_000);
    for text in [
        functional(&format!("DataPropertyAssertion(:d :a \"{digits}\"^^xsd:integer)")),
        format!("{TURTLE}:a :d {digits}.5 ."),
        format!("\n\na d {digits}"),
    ] {
        classify(text).refused(&["in.dat:3", "limit of 4,096 digits"]);
    }
    classify(format!(
        "{TURTLE}:A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality {digits} ] ."
    ))
    .refused(&["in.dat:3", "limit"]);
    classify(format!("{TURTLE}:A rdfs:subClassOf :B ; rdfs:comment {digits} .")).gave(0);
}

#[test]
fn an_ontology_without_logical_axioms_is_entailed() {
    let folder = Folder::new()
        .with("a.kb", "A SubClassOf B")
        .with("b.ofn", functional("Declaration(Class(:A))"));
    let run = folder.line("entails -i a.kb --axioms b.ofn --format json");
    assert!(run.err.contains("no logical axioms in b.ofn"));
    assert_eq!(run.json(0)["answer"], "yes");
}
