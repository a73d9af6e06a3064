//! Large files are read in pieces on several threads, with the same outcome as on one.

use crate::common::{Folder, Run, functional, plain};
use crate::formats::everything;

/// Enough lines of any format for several pieces.
const COUNT: usize = 9_000;

fn many(line: impl Fn(usize) -> String) -> String {
    (0..COUNT).map(line).collect()
}

fn line_of(text: &str, part: &str) -> usize {
    text[..text.find(part).unwrap()].matches('\n').count() + 1
}

/// Runs a command on one thread and on three, and checks that they agree in everything.
#[track_caller]
fn agreed(text: &str, command: &str) -> Run {
    let folder = Folder::new().with("in", text);
    let [one, three] = [1, 3].map(|threads| folder.line(&format!("{command} -i in -j {threads}")));
    assert_eq!((one.status, &one.err), (three.status, &three.err));
    assert!(one.out == three.out);
    three
}

const CLASSIFY: &str = "classify --format tsv --list-skipped --logic el";

fn axioms(name: &str) -> String {
    many(|i| format!("SubClassOf(Annotation(rdfs:comment \"{i:60}\") :{name}{i} :{name})\n"))
}

#[test]
fn every_kind_of_axiom_survives_in_a_piece() {
    let text = everything("ofn");
    let (start, end) = (text.find("\nDeclaration(").unwrap() + 1, text.rfind(')').unwrap());
    let text = [&text[..start], &axioms("Early"), &text[start..end], &axioms("Late"), ")"].concat();
    for command in [CLASSIFY, "classify", "realize", "facts --normal-form"] {
        assert!(agreed(&text, command).status < 2);
    }
}

#[test]
fn functional_syntax_is_not_cut_within_a_string() {
    let quoted = many(|i| format!("SubClassOf(:Quoted{i} :{i:060})\n"));
    let text = functional(&format!(
        "ClassAssertion(:A _:x)\n{}AnnotationAssertion(rdfs:comment :A \"\n{quoted}\")\n{}{}\n{}",
        axioms("A"),
        axioms("B"),
        "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :y _:x) SubClassOf(ObjectSomeValuesFrom(:r :A) :Y)",
        axioms("C"),
    ));
    let run = agreed(&text, CLASSIFY);
    assert!(run.err.contains(&format!("in:{}: skipped", line_of(&text, "Functional"))));
    assert_eq!(run.gave(0).lines().count(), 3 * COUNT);
    assert_eq!(plain(&agreed(&text, "realize --format tsv").gave(0)), "type y Y\n");

    let broken = text.replace(":B5000 :B", ":B5000");
    agreed(&broken, CLASSIFY).refused(&[&format!("in:{}:", line_of(&broken, ":B5000"))]);
    let closed = text.replace(":B5000 :B)", ":B5000 :B))");
    agreed(&closed, CLASSIFY).refused(&["after the ontology's closing bracket"]);
}

#[test]
fn obo_stanzas_keep_their_lines_and_their_header() {
    let terms = |space: &str| {
        many(|i| format!("[Term]\nid: {space}:{i}\ndef: \"{i:60}\" []\nis_a: X:top\n\n"))
    };
    let text = format!(
        "ontology: x\nidspace: X http://x/\n\n{}{}{}{}",
        terms("X"),
        "[Term]\nid: X:7\nis_a X:8\nrelationship: part X:1 {gci_relation=\"part\", gci_filler=\"X:2\"}\n",
        terms("Y"),
        "[Term]\nid: X:whole\nintersection_of: X:top\nintersection_of: part X:1\n",
    );
    let run = agreed(&text, CLASSIFY);
    assert!(run.err.contains(&format!("in:{}: skipped", line_of(&text, "is_a X:8"))));
    assert!(plain(&run.gave(0)).starts_with("subclass Y_0 top\n"));
    assert!(agreed(&text, "facts --normal-form").gave(0).contains("part some '2'"));

    let broken = text.replace("id: Y:5000\n", "id: Y:5000\nid: again\n");
    agreed(&broken, CLASSIFY).refused(&[&format!("in:{}:", line_of(&broken, "id: again"))]);
}

#[test]
fn rdf_xml_is_cut_only_between_descriptions() {
    let class = |name: &str, i: usize| {
        format!(
            "  <owl:Class rdf:about='&x;{name}{i}'>\n    <rdfs:subClassOf rdf:resource='#{name}'/>\n  </owl:Class>\n"
        )
    };
    let classes = |name: &str| many(|i| class(name, i));
    let traps = [
        String::new(),
        format!("  <!--\n{}  -->\n", classes("Hidden")),
        format!(
            "  <owl:Class rdf:about='#A'>\n{}  </owl:Class>\n",
            many(|i| format!("  <rdfs:comment>{i:60}</rdfs:comment>\n"))
        ),
    ];
    for trap in traps {
        let text = format!(
            "<?xml version='1.0'?>\n<!DOCTYPE rdf:RDF [ <!ENTITY x 'http://x/'> ]>
<rdf:RDF xml:base='http://x/' xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'
    xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#' xmlns:owl='http://www.w3.org/2002/07/owl#'>
  <owl:Class rdf:about='#A'><rdfs:subClassOf rdf:nodeID='far'/></owl:Class>
{}  <owl:FunctionalProperty rdf:about='#r'/>
  <owl:Restriction rdf:nodeID='far'><owl:onProperty rdf:resource='#r'/><owl:someValuesFrom rdf:resource='#B'/></owl:Restriction>
{trap}{}</rdf:RDF>\n",
            classes("A"),
            classes("B"),
        );
        let run = agreed(&text, CLASSIFY);
        let line = line_of(&text, "FunctionalProperty");
        assert!(
            run.err.starts_with("warning: ") && run.err.contains(&format!("in:{line}: skipped"))
        );
        assert_eq!((run.err.lines().count(), run.gave(0).lines().count()), (2, 2 * COUNT));

        let broken = text.replace("&x;B5000'>", "&x;B5000'></wrong>");
        agreed(&broken, CLASSIFY).refused(&[&format!("in:{}", line_of(&broken, "</wrong>"))]);
        agreed(&text[..text.find("  <owl:Class rdf:about='&x;B8000").unwrap()], CLASSIFY)
            .refused(&["truncated"]);
    }
}

#[test]
fn turtle_follows_its_directives() {
    let classes = |name: &str| {
        many(|i| format!(":{name}{i} rdfs:comment \"{i:60}\" ;\n    rdfs:subClassOf :{name} .\n"))
    };
    let traps = [
        (String::new(), "B0 B"),
        (format!(":A rdfs:comment '''\n{}''' .\n", classes("Hidden")), "B0 B"),
        ("prefix : <http://x/new/>\n".to_owned(), "new/B0 new/B"),
    ];
    for (trap, expected) in traps {
        let text = format!(
            "# A note\n@prefix : <http://x/> .\n\nPREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
@prefix owl: <http://www.w3.org/2002/07/owl#> .\n:A rdfs:subClassOf _:far .\n{}:r a owl:FunctionalProperty .
_:far owl:onProperty :r ; owl:someValuesFrom :B .\n{trap}{}",
            classes("A"),
            classes("B"),
        );
        let run = agreed(&text, CLASSIFY);
        assert!(run.err.contains(&format!("in:{}: skipped", line_of(&text, "FunctionalProperty"))));
        assert_eq!((run.err.lines().count(), run.out.lines().count()), (2, 2 * COUNT));
        assert!(plain(&run.gave(0)).contains(expected));
        agreed(&text.replace("@prefix : <", "@prefix ?? <"), CLASSIFY).refused(&["in:2"]);
    }
}

#[test]
fn owl_xml_keeps_its_prefixes_and_its_imports() {
    let axioms = |name: &str| {
        many(|i| {
            format!(
                "  <SubClassOf>\n    <Class IRI='#{name}{i:020}'/>\n    <Class abbreviatedIRI='p:{name}'/>\n  </SubClassOf>\n"
            )
        })
    };
    let text = format!(
        "<Ontology xml:base='http://x/'>\n  <Prefix name='p' IRI='http://x/'/>\n  <Prefix name='q' IRI='http://x/q'/>
{}  <Import>http://x/other</Import>\n  <FunctionalObjectProperty><ObjectProperty IRI='#r'/></FunctionalObjectProperty>
{}  <Prefix name='p' IRI='http://x/new/'/>\n{}</Ontology>",
        axioms("A"),
        axioms("B"),
        axioms("C"),
    );
    agreed(&text, CLASSIFY).refused(&[&format!("in:{}", line_of(&text, "<Import>"))]);
    let run = agreed(&text, &format!("{CLASSIFY} --ignore-imports"));
    assert!(run.err.contains(&format!("in:{}: skipped", line_of(&text, "<Functional"))));
    let hierarchy = plain(&run.gave(0));
    assert_eq!([" A\n", " B\n", " new/C\n"].map(|it| hierarchy.matches(it).count()), [COUNT; 3]);
    agreed(&text.replacen("name='p' ", "", 1), CLASSIFY).refused(&["in:2", "`name`"]);
}
