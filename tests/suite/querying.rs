//! Entailed triples, SPARQL queries, checks, and programs that read triples.

use std::collections::BTreeSet;

use subsumer::{Loader, Querying, Reasoner, Sparql, Verdict};

use crate::common::{Folder, seeds, verdict};

const PREFIX: &str = "@prefix : <http://x/> .\n";

fn with_triples(text: &str) -> Reasoner {
    Reasoner::new(Loader::new().keep_triples().parse("test", text).unwrap())
}

/// The rows, with commas between the fields and spaces between the rows.
#[track_caller]
fn rows(turtle: &str, query: &str) -> String {
    let query = Sparql::parse("q.rq", &format!("PREFIX : <http://x/> {query}")).unwrap();
    let mut reasoner = with_triples(&format!("{PREFIX}{turtle}"));
    let answer = reasoner.sparql(&[query], &Querying::default()).unwrap().remove(0);
    assert!(answer.completeness.complete);
    let row = |row: Vec<Option<String>>| Vec::from_iter(row.into_iter().flatten()).join(",");
    let rows: Vec<String> = answer.rows().into_iter().map(row).collect();
    rows.join(" ").replace("<http://x/", "").replace('>', "")
}

#[test]
fn equal_individuals_share_their_triples_and_literals_stay_as_written() {
    let data = ":mother a owl:FunctionalProperty . :a :mother :b , :c . :b :age 007 .";
    assert_eq!(
        rows(data, "SELECT ?age { :c :age ?age }"),
        "\"007\"^^<http://www.w3.org/2001/XMLSchema#integer"
    );
    assert_eq!(rows(data, "SELECT ?x { :b owl:sameAs ?x }"), "b c");
}

#[test]
fn an_edge_that_needs_cases_is_entailed() {
    let data = ":r rdfs:subPropertyOf :t . :s rdfs:subPropertyOf :t .
        :a a [ owl:unionOf ( [ owl:onProperty :r ; owl:hasValue :b ] [ owl:onProperty :s ; owl:hasValue :b ] ) ] .";
    assert_eq!(rows(data, "SELECT ?p { :a ?p :b }"), "t");
}

#[test]
fn a_class_expression_in_a_query_finds_unnamed_successors() {
    let data =
        ":Car rdfs:subClassOf [ owl:onProperty :has ; owl:someValuesFrom :Wheel ] . :a a :Car .";
    assert_eq!(rows(data, "SELECT ?x { ?x :has ?y }"), "");
    assert_eq!(
        rows(data, "SELECT ?x { ?x a [ owl:onProperty :has ; owl:someValuesFrom :Wheel ] }"),
        "a"
    );
}

#[test]
fn the_triples_are_the_entailed_assertions() {
    let mut compared = 0;
    for seed in seeds(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut lines = vec!["a Type Thing\nb Type Thing\nc Type Thing".to_owned()];
        for _ in 0..7 {
            let [x, y] = [(); 2].map(|()| ["a", "b", "c"][random.usize(..3)]);
            let [r, s] = [(); 2].map(|()| ["r", "s", "t"][random.usize(..3)]);
            let [c, d] = [(); 2].map(|()| ["A", "B"][random.usize(..2)]);
            lines.push(match random.usize(..14) {
                0 => format!("{r} InverseOf {s}"),
                1 => format!("{r} SubPropertyOf {s}"),
                2 => "Transitive: t".to_owned(),
                3 => "r o s SubPropertyOf u".to_owned(),
                4 => "Functional: r".to_owned(),
                5 => format!("{c} SubClassOf {r} value {x}"),
                6 => format!("{x} Type ({r} value {y}) or ({s} value {y})"),
                7 => format!("{x} Type {c} or {d}"),
                8 => format!("{c} SubClassOf {r} some ({s} value {x})"),
                9 => format!("{r} some {c} SubClassOf {d}"),
                _ => format!("{x} {r} {y}"),
            });
        }
        let text = lines.join("\n");
        let mut reasoner = with_triples(&text);
        let triples = reasoner.triples().unwrap();
        if !triples.completeness.complete {
            continue;
        }
        compared += 1;
        let short = |node: &String| node.rsplit('#').next().unwrap().replace('>', "");
        let listed: BTreeSet<String> =
            triples.iter().map(|it| it.each_ref().map(short).join(" ")).collect();
        for x in ["a", "b", "c"] {
            let mut claims = Vec::from_iter(
                ["A", "B"].map(|class| (format!("{x} type {class}"), format!("{x} Type {class}"))),
            );
            for y in ["a", "b", "c"] {
                claims.extend(
                    ["r", "s", "t", "u"].map(|r| (format!("{x} {r} {y}"), format!("{x} {r} {y}"))),
                );
                claims.extend(
                    (x != y).then(|| (format!("{x} sameAs {y}"), format!("{x} SameAs {y}"))),
                );
            }
            for (triple, axiom) in claims {
                let is_entailed = verdict(&mut reasoner, &axiom) == Verdict::Yes;
                assert_eq!(listed.contains(&triple), is_entailed, "{triple}, seed {seed}:\n{text}");
            }
        }
    }
    assert!(compared * 2 > seeds(150).count());
}

#[test]
fn every_syntax_of_rdf_gives_the_same_triples() {
    let folder = Folder::new()
        .with("a.ttl", "<http://x/a> <http://x/p> \"é\"@fr .")
        .with("a.trig", "<http://x/g> { <http://x/a> <http://x/p> \"é\"@fr }")
        .with("a.nq", "<http://x/a> <http://x/p> \"é\"@fr <http://x/g> .\n")
        .with(
            "a.jsonld",
            r#"{"@id": "http://x/a", "http://x/p": {"@value": "é", "@language": "fr"}}"#,
        )
        .with("remote.jsonld", r#"{"@context": "http://x/context", "@id": "http://x/a"}"#);
    for file in ["a.ttl", "a.trig", "a.nq", "a.jsonld"] {
        assert_eq!(
            folder.run(&["triples", "-i", file]).gave(0),
            "<http://x/a> <http://x/p> \"é\"@fr .\n"
        );
    }
    folder.line("triples -i remote.jsonld").refused(&["http://x/context", "catalog"]);
}

#[test]
fn a_bad_query_is_refused_with_its_line_and_leaves_the_output_alone() {
    let folder = Folder::with_examples().with("out.csv", "old");
    let deep = format!("ASK {{ FILTER {}1{} }}", "(".repeat(99), ")".repeat(99));
    for (query, parts) in [
        ("SELECT ?x {\n?x a }", ["q.rq:2", "SPARQL"]),
        ("SELECT ?x {\nSERVICE <http://x/> { ?x ?p ?o } }", ["q.rq:2", "SERVICE"]),
        ("INSERT DATA { <a> <b> <c> }", ["q.rq", "update"]),
        (&deep, ["q.rq:1", "64 levels"]),
        ("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }", ["q.rq", "memory"]),
    ] {
        folder.write("q.rq", query);
        folder
            .line("sparql -i examples/building.ttl q.rq -o out.csv --max-memory 20")
            .refused(&parts);
        assert_eq!(folder.read("out.csv"), "old");
    }
}

#[test]
fn inconsistent_data_names_the_clash_and_can_be_asked_without_entailment() {
    let data = format!("{PREFIX}:A owl:disjointWith :B .\n:a a :A , :B .");
    let folder = Folder::new().with("a.ttl", data).with("q.rq", "ASK { ?x a <http://x/A> }");
    let run = folder.line("sparql -i a.ttl q.rq");
    assert!(run.err.contains("a.ttl:2") && run.err.contains("--entailment none"), "{run:?}");
    run.gave(1);
    assert_eq!(folder.line("sparql -i a.ttl q.rq --entailment none").gave(0), "yes\n");
}

#[test]
fn absence_gets_a_warning_when_triples_may_be_missing() {
    let query = "PREFIX : <http://example.org/building#>
        SELECT ?x { ?x :isIn ?room FILTER NOT EXISTS { ?x a :TemperatureSensor } }";
    let folder = Folder::with_examples().with("q.rq", query);
    let whole = folder.line("sparql -i examples/building.ttl q.rq");
    assert!(whole.err.is_empty() && !whole.out.contains("t1"), "{whole:?}");
    let partial = folder.line("sparql -i examples/building.ttl q.rq --logic horn");
    assert!(partial.err.contains("incomplete") && partial.err.contains("absence"), "{partial:?}");
}

#[test]
fn a_check_sees_only_the_stated_triples_unless_it_is_told_otherwise() {
    let query = "SELECT ?x { ?x a <http://example.org/building#TemperatureSensor> }";
    let folder =
        Folder::with_examples().with("checks/sensors.rq", query).with("checks/notes.txt", "?");
    folder.line("verify -i examples/building.ttl checks").gave(0);
    let report = folder
        .line("verify -i examples/building.ttl checks --entailment owl --format json")
        .json(1);
    assert_eq!(report["checks"][0]["violations"].as_array().unwrap().len(), 2);
}

#[test]
fn a_program_over_triples_can_be_run_compared_and_recorded() {
    let folder = Folder::with_examples();
    let program = "--program examples/unwatched.dl -i examples/building.ttl";
    folder.line("run examples/unwatched.dl -i examples/building.ttl -D .").gave(0);
    assert_eq!(folder.read("unwatched.csv"), "<http://example.org/building#lobby>\n");
    let fitted = folder.read("examples/building.ttl") + ":lobby :contains [ a :Probe ] .\n";
    folder.write("new.ttl", &fitted);
    assert!(folder.line(&format!("diff {program} --new-input new.ttl")).gave(1).contains("lobby"));
    folder.line(&format!("snapshot record kept {program}")).gave(0);
    folder.line("snapshot check kept").gave(0);
    folder.write("examples/building.ttl", fitted);
    assert!(folder.line("snapshot check kept").gave(1).contains("lobby"));
}

#[test]
fn a_union_is_not_evaluated_again_for_each_row_beside_it() {
    let classes: String =
        (0..2000).map(|n| format!("A{n} SubClassOf r some A{}\n", n + 1)).collect();
    let query = "SELECT (COUNT(*) AS ?n) {
        { ?x rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ?p ; owl:someValuesFrom ?y ] }
        UNION { ?x rdfs:subClassOf ?y } ?x a owl:Class . ?y a owl:Class }";
    let folder = Folder::new().with("a.kb", classes).with("q.rq", query);
    let counted = folder.line("sparql -i a.kb q.rq --entailment none --budget 5000 --format csv");
    assert_eq!(counted.gave(0).lines().last(), Some("2000"));
}

#[test]
fn nesting_that_doubles_the_work_of_parsing_has_a_limit() {
    for (start, end) in [("!(", ")"), ("replace (", ", 'a', 'b')"), ("(", " NOT IN (1, 2))")] {
        let nested = |depth| {
            let expression = format!("{}?c{}", start.repeat(depth), end.repeat(depth));
            Sparql::parse("q.rq", &format!("ASK {{ ?a ?b ?c FILTER({expression}) }}"))
        };
        assert!(nested(10).is_ok());
        assert!(nested(40).unwrap_err().to_string().contains("nest too deeply"));
    }
}
