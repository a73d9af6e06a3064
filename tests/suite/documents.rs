//! A document comes back the same from every format, for our readers and for those of horned-owl.

use std::collections::BTreeSet;

use horned_owl::io::{ParserConfiguration, RDFParserConfiguration, ofn, owx, rdf};
use horned_owl::model::{AnnotatedComponent, Component, RcStr};
use horned_owl::ontology::set::SetOntology;
use oxrdfio::RdfFormat;
use subsumer::{Document, Format, Loader, Losses};

use crate::common::{root, seeds};
use crate::random_document::Documents;

fn read(text: &str) -> Document {
    let ontology = Loader::new().keep_document().parse("random", text);
    ontology.unwrap_or_else(|error| panic!("{}\n{text}", error.render(false))).document()
}

fn write(document: &Document, format: Format) -> (String, Losses) {
    let mut bytes = Vec::new();
    let losses = document.write(format, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), losses)
}

/// The lines of the functional syntax that hold statements.
fn statements(document: &Document) -> BTreeSet<String> {
    let text = write(document, Format::Ofn).0;
    let is_statement =
        |line: &&str| !line.is_empty() && !line.starts_with('#') && !line.starts_with("Prefix(");
    text.lines().filter(is_statement).map(str::to_owned).collect()
}

fn random(seed: u64, is_full: bool) -> String {
    Documents { rng: fastrand::Rng::with_seed(seed), is_full }.document()
}

#[test]
fn a_document_is_the_same_after_each_format_of_owl() {
    for seed in seeds(300) {
        let document = read(&random(seed, true));
        for format in [Format::Ofn, Format::Owl, Format::Ttl, Format::Owx] {
            let (text, losses) = write(&document, format);
            let again = read(&text);
            assert_eq!(losses, Losses::new());
            assert_eq!(statements(&again), statements(&document), "seed {seed}\n{text}");
            assert_eq!(write(&again, format).0, text, "seed {seed}");
        }
    }
}

#[test]
fn exact_obo_loses_no_axiom_and_plain_obo_counts_what_it_changes() {
    let mut changed = 0;
    for seed in seeds(300) {
        let document = read(&random(seed, true));
        // A reader adds ids and the labels of standard properties, and the header has no place for embedding.
        let axioms = |document: &Document| -> BTreeSet<String> {
            let text =
                write(document, Format::Ofn).0.replace("oboInOwl:", "oio:").replace("obo:", ":");
            let start = text.find("\nDeclaration(").unwrap();
            let is_added = |line: &str| {
                [
                    "Declaration(",
                    "#",
                    "AnnotationAssertion(oio:id ",
                    "AnnotationAssertion(rdfs:label oio:",
                    "AnnotationAssertion(rdfs:label :IAO_",
                ]
                .iter()
                .any(|it| line.starts_with(it))
            };
            text[start..].lines().filter(|line| !is_added(line)).map(str::to_owned).collect()
        };
        let (text, _) = write(&document.clone().with_exact_obo(), Format::Obo);
        assert_eq!(axioms(&read(&text)), axioms(&document), "seed {seed}\n{text}");

        let (text, losses) = write(&document, Format::Obo);
        let is_annotation =
            |line: &String| line.contains("Annotation") && !line.contains("Cardinality(0");
        let lost: Vec<String> = axioms(&document)
            .difference(&axioms(&read(&text)))
            .filter(|it| is_annotation(it))
            .cloned()
            .collect();
        assert!(lost.is_empty() || !losses.is_empty(), "seed {seed}: {lost:?}\n{text}");
        changed += usize::from(!lost.is_empty());
    }
    assert!(changed > 50, "{changed}");
}

/// What horned-owl reads, without the declarations.
fn by_horned_owl(text: &str, format: Format) -> BTreeSet<String> {
    let mut bytes = text.as_bytes();
    let failed = |error| -> ! { panic!("{error}\n{text}") };
    let ontology: SetOntology<RcStr> = match format {
        Format::Ofn => {
            ofn::reader::read(&mut bytes, ParserConfiguration::default())
                .unwrap_or_else(|it| failed(it))
                .0
        }
        Format::Owx => {
            owx::reader::read(&mut bytes, ParserConfiguration::default())
                .unwrap_or_else(|it| failed(it))
                .0
        }
        _ => {
            let config = RDFParserConfiguration {
                common: ParserConfiguration::default(),
                format: Some(if format == Format::Ttl {
                    RdfFormat::Turtle
                } else {
                    RdfFormat::RdfXml
                }),
            };
            let read = rdf::reader::read::<RcStr, std::rc::Rc<AnnotatedComponent<RcStr>>, _, _>(
                &mut bytes, config,
            );
            read.unwrap_or_else(|it| failed(it)).0.into()
        }
    };
    let texts = ontology
        .iter()
        .filter(|it| !matches!(it.component, Component::DocIRI(_)))
        .map(|it| format!("{it:?}"));
    texts.filter(|text| !text.contains("component: Declare")).collect()
}

/// The order of operands is ours to choose, so texts are compared by the characters that they have.
fn unordered(texts: BTreeSet<String>) -> BTreeSet<Vec<char>> {
    let sorted = |text: String| {
        let mut characters: Vec<char> = text.chars().collect();
        characters.sort_unstable();
        characters
    };
    texts.into_iter().map(sorted).collect()
}

#[test]
fn horned_owl_reads_from_each_format_what_it_reads_from_the_source() {
    for seed in seeds(150) {
        let source = random(seed, false);
        let document = read(&source);
        let expected = by_horned_owl(&write(&document, Format::Ofn).0, Format::Ofn);
        assert!(
            unordered(by_horned_owl(&source, Format::Ofn)) == unordered(expected.clone()),
            "seed {seed}\n{source}"
        );
        for format in [Format::Owx, Format::Owl, Format::Ttl] {
            let text = write(&document, format).0;
            let found = by_horned_owl(&text, format);
            let differences: Vec<_> =
                found.symmetric_difference(&expected).filter(|it| !it.contains("HasKey")).collect();
            assert!(
                unordered(found.clone()) == unordered(expected.clone()),
                "seed {seed}, {format}: {differences:#?}"
            );
        }
    }
}

#[test]
fn a_kept_document_reasons_as_the_file_does() {
    use subsumer::{Answer, Reasoner};
    for name in [
        "everything.ofn",
        "everything.omn",
        "everything.owl",
        "everything.owx",
        "everything.ttl",
        "mapping.obo",
    ] {
        let [plain, kept] = [Loader::new(), Loader::new().keep_document()].map(|loader| {
            let ontology =
                loader.ignore_imports(true).load(&[root().join("tests/data").join(name)]).unwrap();
            let axioms: BTreeSet<_> = ontology.axioms().map(|it| it.keyword()).collect();
            (axioms, Reasoner::new(ontology).classify().unwrap().render(Format::Text).unwrap())
        });
        assert_eq!(plain, kept, "{name}");
    }
}

#[test]
fn the_order_of_the_axioms_changes_no_byte() {
    for seed in seeds(40) {
        let source = random(seed, true).replace("two\nlines", "one line");
        let (heading, body) = source.split_at(source.find("Declaration(").unwrap());
        let mut lines: Vec<&str> = body.lines().filter(|line| *line != ")").collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut lines);
        let shuffled = read(&format!("{heading}{}\n)", lines.join("\n")));
        for &format in Document::FORMATS {
            assert_eq!(write(&shuffled, format), write(&read(&source), format), "seed {seed}");
        }
    }
}
