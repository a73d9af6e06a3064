//! One ontology gives one result in every format, and horned-owl agrees on what the files say.

use std::io::{BufReader, Cursor};

use horned_owl::io::{ParserConfiguration, ofn, owx};
use horned_owl::model::{Component, RcStr};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::ontology::set::SetOntology;
use subsumer::{Answer, Format, Loader, Reasoner, Verdict};

use crate::common::{Folder, plain, root};

pub const EXTENSIONS: [&str; 5] = ["ofn", "owx", "owl", "ttl", "omn"];

pub fn everything(extension: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/data/everything.{extension}"))).unwrap()
}

/// The hierarchy, the types, what was left out, and a label.
fn results(text: &str) -> String {
    let mut reasoner = Reasoner::new(
        Loader::new().parse("test", text).unwrap_or_else(|error| panic!("{}", error.render(false))),
    );
    let tsv = reasoner.classify().unwrap().render(Format::Tsv).unwrap()
        + &reasoner.realize().unwrap().render(Format::Tsv).unwrap();
    let warnings = reasoner.warnings().join("\n");
    let label = reasoner.entails("Café SubClassOf B").unwrap().decisions.remove(0).axiom;
    format!("{}{warnings}\n{label}", plain(&tsv))
}

#[test]
fn every_format_gives_the_same_result() {
    let expected = results(&everything("ofn"));
    insta::with_settings!({ snapshot_path => root().join("snapshots"), prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("everything", expected);
    });
    for extension in EXTENSIONS {
        assert_eq!(results(&everything(extension)), expected, "{extension}");
    }
}

#[test]
fn every_format_entails_all_the_axioms_of_every_other() {
    for (one, other) in EXTENSIONS.iter().flat_map(|one| EXTENSIONS.map(|other| (one, other))) {
        let mut reasoner = Reasoner::new(Loader::new().parse("test", &everything(one)).unwrap());
        let answer = reasoner
            .entails_all(&Loader::new(), root().join(format!("tests/data/everything.{other}")))
            .unwrap();
        let failures: Vec<_> = answer
            .decisions
            .iter()
            .filter(|it| it.answer != Verdict::Yes)
            .map(|it| &it.axiom)
            .collect();
        assert_eq!((failures, answer.decisions.len() >= 50), (vec![], true), "{one} and {other}");
    }
}

fn horned(text: &str) -> SetOntology<RcStr> {
    ofn::reader::read(&mut BufReader::new(Cursor::new(text)), ParserConfiguration::default())
        .unwrap()
        .0
}

#[test]
fn what_horned_owl_reads_and_writes_again_gives_the_same_result() {
    let ontology: RcComponentMappedOntology = horned(&everything("ofn")).into();
    let expected = results(&everything("ofn"));
    let functional = ofn::writer::write(Vec::new(), &ontology, None).unwrap();
    let xml = owx::writer::write(Vec::new(), &ontology, None).unwrap();
    let rdf = horned_owl::io::rdf::writer::write(Vec::new(), &ontology, None).unwrap();
    for bytes in [functional, xml, rdf] {
        assert_eq!(results(&String::from_utf8(bytes).unwrap()), expected);
    }
}

#[test]
fn inferences_written_as_an_ontology_read_back() {
    let folder = Folder::new().with("in.ofn", everything("ofn"));
    for (command, status) in [("classify", 1), ("realize", 0)] {
        let expected = folder.line(&format!("{command} -i in.ofn --format tsv")).gave(status);
        for extension in ["ofn", "owl", "ttl"] {
            folder.line(&format!("{command} -i in.ofn -o out.{extension}")).gave(status);
            assert_eq!(
                folder.line(&format!("{command} -i out.{extension} --format tsv")).gave(status),
                expected,
                "{extension}"
            );
        }
        let is_logical = |it: &Component<RcStr>| {
            matches!(
                it,
                Component::SubClassOf(_)
                    | Component::EquivalentClasses(_)
                    | Component::ClassAssertion(_)
            )
        };
        assert_eq!(
            horned(&folder.read("out.ofn")).iter().filter(|it| is_logical(&it.component)).count(),
            expected.lines().count()
        );
    }
}

#[test]
fn the_names_of_a_kb_file_survive_a_format_that_needs_iris() {
    let folder = Folder::new().with("in.kb", "'odd <name> \"1\"' SubClassOf B");
    for extension in ["ofn", "owl", "ttl"] {
        folder.line(&format!("classify -i in.kb -o out.{extension}")).gave(0);
        assert_eq!(
            folder.line(&format!("classify -i out.{extension} --format tsv")).gave(0),
            "subclass\todd <name> \"1\"\tB\n"
        );
    }
}
