//! Locality modules.

use subsumer::{Format, Loader, Locality, Reasoner, Verdict};

use crate::common::{Folder, functional, reasoner, seeds, verdict};
use crate::random_dl::{Generator, document};

const CHAIN: &str =
    "SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :D) SubClassOf(:D :E) SubClassOf(:X :C)
    AnnotationAssertion(rdfs:label :C \"c\") AnnotationAssertion(rdfs:label :X \"x\")";

#[test]
fn each_method_keeps_its_part_with_the_annotations() {
    let folder = Folder::new().with("in.ofn", functional(CHAIN));
    for (method, expected, labels) in [("BOT", "BCD", 1), ("TOP", "ABCX", 2), ("star", "BC", 1)] {
        let text =
            folder.line(&format!("extract -i in.ofn --method {method} --term B --term D")).gave(0);
        let subs: String = text
            .lines()
            .filter_map(|line| line.strip_prefix("SubClassOf(:")?.chars().next())
            .collect();
        assert_eq!((&*subs, text.matches("rdfs:label").count()), (expected, labels), "{method}");
    }
}

#[test]
fn a_term_must_be_known_unless_it_is_in_a_file() {
    let folder = Folder::new()
        .with("in.ofn", functional(CHAIN))
        .with("terms", "# seeds\nhttp://x/D # the one\nY:1\n")
        .with("none", "Y:1");
    folder.line("extract -i in.ofn --term Z").refused(&["no class", "`Z`"]);
    folder.line("extract -i in.ofn --term-file none").refused(&["none of the terms"]);
    let run = folder.line("extract -i in.ofn --method BOT --term-file terms");
    assert!(run.err.contains("1 term that the ontology lacks, such as `Y:1` on line 3"), "{run:?}");
    assert_eq!(run.gave(0).matches("SubClassOf").count(), 1);
}

#[test]
fn why_tells_why_an_axiom_is_in() {
    let folder = Folder::new().with("in.ofn", functional(CHAIN));
    let why = |fact| folder.run(&["why", "-i", "in.ofn", "--extract", "BOT", "--term", "C", fact]);
    let proof = why("in_module(\"D SubClassOf E\")").gave(0);
    assert!(proof.contains("SUBCLASS") && proof.contains("seed(c)"), "{proof}");
    why("in_module(\"A SubClassOf B\")").gave(1);
    folder.line("snapshot record snapshots -i in.ofn --extract BOT --term C").gave(0);
    folder.line("snapshot check snapshots").gave(0);
}

#[test]
fn a_module_entails_what_the_ontology_does_about_its_terms() {
    let (mut smaller, mut entailed) = (0, 0);
    for seed in seeds(100) {
        let mut generator = Generator::new(seed);
        let text = document(&generator.ontology());
        let ontology = Loader::new().keep_document().parse("random.ofn", &text).unwrap();
        let mut whole = Reasoner::new(ontology.clone());
        for question in (0..8).map(|_| generator.axiom().to_string()) {
            if verdict(&mut whole, &question) != Verdict::Yes {
                continue;
            }
            let words = question
                .split([' ', '(', ')'])
                .filter(|word| word.starts_with(':') || word.starts_with("<http://x/"));
            let terms: Vec<&str> = words.chain(["<http://x/A0>"]).collect();
            for locality in [Locality::Bot, Locality::Top, Locality::Star] {
                let mut bytes = Vec::new();
                whole
                    .extract(locality, &terms, &[])
                    .unwrap()
                    .write(Format::Ofn, &mut bytes)
                    .unwrap();
                let mut part = reasoner(&String::from_utf8(bytes).unwrap());
                assert_eq!(
                    verdict(&mut part, &question),
                    Verdict::Yes,
                    "seed {seed}, {locality:?}: {question}\n{text}"
                );
                smaller += usize::from(part.ontology().axioms().len() < ontology.axioms().len());
            }
            entailed += 1;
        }
    }
    assert!(smaller > 50 && entailed > 50, "{smaller} {entailed}");
}
