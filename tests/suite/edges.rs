//! The relation graph.

use std::collections::BTreeSet;

use subsumer::{Edge, EntityKind, RelationGraph, Verdict};

use crate::common::{Folder, reasoner, seeds, verdict};
use crate::random_dl::{Generator, document};
use crate::random_horn::Horn;

fn axiom(subject: &str, property: &str, object: &str, is_class: bool) -> String {
    match is_class {
        true => format!("<{subject}> SubClassOf <{property}> some <{object}>"),
        false => format!("ObjectPropertyAssertion(<{property}> <{subject}> <{object}>)"),
    }
}

fn axioms(graph: &RelationGraph) -> BTreeSet<String> {
    let of = |it: Edge| {
        axiom(
            it.subject.iri(),
            it.property.iri(),
            it.object.iri(),
            it.subject.kind() == EntityKind::Class,
        )
    };
    graph.edges().map(of).collect()
}

#[test]
fn the_edges_are_those_that_are_entailed() {
    let mut found = 0;
    for seed in seeds(120) {
        let text = match seed % 2 {
            0 => Horn(fastrand::Rng::with_seed(seed)).ontology(5, 3),
            _ => document(&Generator::new(seed).ontology()),
        };
        let mut reasoner = reasoner(&text);
        let graph = reasoner.edges(&[""; 0]).unwrap().with_indirect();
        let ontology = reasoner.ontology().clone();
        let classes: Vec<_> =
            ontology.classes().filter(|it| !graph.unsatisfiable.contains(it)).collect();
        let mut expected = BTreeSet::new();
        for property in ontology
            .properties()
            .filter(|it| it.kind() == EntityKind::ObjectProperty && graph.consistent)
        {
            for (entities, is_class) in
                [(classes.clone(), true), (ontology.individuals().collect(), false)]
            {
                for (subject, object) in
                    entities.iter().flat_map(|one| entities.iter().map(move |other| (one, other)))
                {
                    let axiom = axiom(subject.iri(), property.iri(), object.iri(), is_class);
                    expected
                        .extend((verdict(&mut reasoner, &axiom) == Verdict::Yes).then_some(axiom));
                }
            }
        }
        found += expected.len();
        assert!(graph.completeness.complete, "seed {seed}\n{text}");
        assert_eq!(axioms(&graph), expected, "seed {seed}\n{text}");
    }
    assert!(found > 300, "{found}");
}

#[test]
fn the_direct_edges_and_the_hierarchies_give_all_the_others() {
    for seed in seeds(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut frame = String::from("Transitive: r\ns SubPropertyOf r\nt SubPropertyOf s\n");
        frame.extend((0..5).map(|_| format!("A{} SubClassOf A{}\n", rng.u8(..8), rng.u8(..8))));
        let mut role = || ["r", "r", "s", "t"][rng.usize(..4)];
        let roles: Vec<_> = (0..8).map(|_| role()).collect();
        let stated: String = roles
            .iter()
            .map(|it| format!("A{} SubClassOf {it} some A{}\n", rng.u8(..8), rng.u8(..8)))
            .collect();
        let graph = reasoner(&format!("{frame}{stated}")).edges(&[""; 0]).unwrap();
        let direct: String = axioms(&graph).into_iter().map(|it| it + "\n").collect();
        let again = reasoner(&format!("{frame}{direct}")).edges(&[""; 0]).unwrap();
        assert_eq!(
            axioms(&again.with_indirect()),
            axioms(&graph.with_indirect()),
            "seed {seed}\n{frame}{stated}"
        );
    }
}

const HEART: &str = "[Term]\nid: X:1\nname: valve\nrelationship: part_of X:2\n[Term]\nid: X:2\nname: heart\nis_a: X:3\nrelationship: part_of X:4\n\
    [Term]\nid: X:5\nis_a: X:1\n[Typedef]\nid: part_of\nxref: BFO:0000050\nis_transitive: true\n";

#[test]
fn each_format_lists_the_direct_edges_or_all() {
    let folder = Folder::new().with("x.obo", HEART);
    let edges =
        |flags: &str| folder.line(&format!("edges -i x.obo {flags}")).gave(0).replace('\t', " ");
    assert_eq!(edges("--format tsv --curies"), "X:1 BFO:0000050 X:2\nX:2 BFO:0000050 X:4\n");
    assert_eq!(edges("--format tsv --indirect").lines().count(), 7);
    assert!(edges("--format tsv --curies --subclasses").ends_with("X:5 rdfs:subClassOf X:1\n"));
    assert!(edges("--property part_of").starts_with("valve BFO:0000050 heart\n"));
    assert!(edges("--format ttl").contains("obo:X_1 obo:BFO_0000050 obo:X_2 ."));
    assert!(
        edges("--format owl")
            .contains("<obo:BFO_0000050 rdf:resource=\"http://purl.obolibrary.org/obo/X_2\"/>")
    );
    assert_eq!(
        folder.line("edges -i x.obo --format json").json(0)["edges"][1]["object"],
        "http://purl.obolibrary.org/obo/X_4"
    );
    folder.line("edges -i x.obo --property partof").refused(&["no property"]);
}

#[test]
fn too_many_candidates_give_a_warning_and_an_unsatisfiable_class_status_1() {
    let folder = Folder::new()
        .with("a.kb", "A SubClassOf r some B or r some C\nB SubClassOf D\nC SubClassOf D")
        .with("b.kb", "A SubClassOf r some Nothing\nB SubClassOf r some C");
    assert_eq!(folder.line("edges -i a.kb --format tsv").gave(0), "A\tr\tD\n");
    let run = folder.line("edges -i a.kb --budget 60 --format json");
    assert_eq!(run.err.matches("incomplete").count(), 1, "{run:?}");
    assert_eq!(run.json(0)["complete"], false);
    assert_eq!(folder.line("edges -i b.kb --format tsv").gave(1), "B\tr\tC\n");
}
