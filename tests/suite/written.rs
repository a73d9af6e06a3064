//! What is written stays loadable and stays text, whatever the names are.

use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::RcStr;
use horned_owl::ontology::set::SetOntology;
use oxrdfio::{RdfFormat, RdfParser};

use crate::common::{Folder, functional};

/// Checks that a strict parser of another project reads the text, and returns its triples.
#[track_caller]
fn read_by_another_parser(text: &str, format: &str) -> Vec<String> {
    if format == "ofn" {
        let read = ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::default());
        let _: (SetOntology<RcStr>, _) = read.unwrap_or_else(|error| panic!("{error}\n{text}"));
        return Vec::new();
    }
    let format = if format == "owl" { RdfFormat::RdfXml } else { RdfFormat::Turtle };
    let quads = RdfParser::from_format(format).for_slice(text);
    quads.map(|quad| quad.unwrap_or_else(|error| panic!("{error}\n{text}")).to_string()).collect()
}

#[test]
fn odd_names_are_written_so_that_others_can_read_them() {
    let names = [
        "'100%'",
        "'50%25'",
        "'a#b [c]'",
        "'bell\u{7}\u{9b}'",
        "<http://x/id/22298006>",
        "<http://x/a#b#100%>",
    ];
    let axioms: String =
        names.iter().map(|name| format!("{name} SubClassOf B\na Type {name}\n")).collect();
    let folder = Folder::new().with("in.kb", axioms);
    for command in ["classify", "realize"] {
        let expected = folder.line(&format!("{command} -i in.kb --format tsv")).gave(0);
        for format in ["ofn", "owl", "ttl"] {
            folder.line(&format!("{command} -i in.kb -o out.{format}")).gave(0);
            read_by_another_parser(&folder.read(&format!("out.{format}")), format);
            let again = folder.line(&format!("{command} -i out.{format} --format tsv")).gave(0);
            assert_eq!(again, expected.replace("b#100%", "b%23100%25"), "{format}");
        }
    }
}

#[test]
fn an_assertion_with_an_inverse_is_one_triple() {
    let axioms = "ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b) ObjectPropertyDomain(:r :A)
        AnnotationAssertion(rdfs:label :A \"bell\u{7}\")";
    let folder = Folder::new().with("in.ofn", functional(axioms));
    for format in ["owl", "ttl"] {
        let text = folder.run(&["explain", "-i", "in.ofn", "b Type A", "--format", format]).gave(0);
        let triples = read_by_another_parser(&text, format);
        assert!(triples.contains(&"<http://x/b> <http://x/r> <http://x/a>".to_owned()));
        assert!(!text.contains("inverseOf") && !text.contains('\u{7}'));
    }
}

#[test]
fn what_rdf_xml_cannot_hold_is_refused_before_anything_is_written() {
    for (axiom, cause) in [
        ("ObjectPropertyAssertion(<http://x/123> :a :b)", "XML name"),
        ("DataPropertyAssertion(:d :a \"\u{1}\")", "control characters"),
    ] {
        let folder = Folder::new().with("in.ofn", functional(axiom));
        let explain = |format| folder.run(&["explain", "-i", "in.ofn", axiom, "--format", format]);
        explain("owl").refused(&[cause, "Turtle"]);
        read_by_another_parser(&explain("ttl").gave(0), "ttl");
    }
}

#[test]
fn a_failed_check_of_equivalences_leaves_the_output_as_it_was() {
    let folder =
        Folder::new().with("in.kb", "A EquivalentTo B").with("out.ofn", "the last release");
    let run = folder.line("classify -i in.kb --equivalences none -o out.ofn");
    assert!(run.err.contains("<A> and <B> are equivalent") && run.status == 1, "{run:?}");
    assert_eq!(folder.read("out.ofn"), "the last release");
    folder.line("classify -i in.kb --equivalences asserted -o out.ofn").gave(0);
    assert!(folder.read("out.ofn").contains("EquivalentClasses"));
}

#[test]
fn no_escape_character_from_a_file_reaches_the_terminal() {
    let code = "\u{1b}[31m\u{9b}";
    let axioms = format!(
        "Import(<http://x/{code}>) SubClassOf(<http://x/A{code}> :B) ClassAssertion(:B <http://x/a{code}>)
        AnnotationAssertion(rdfs:label :B \"B{code}\") FunctionalObjectProperty(<http://x/r{code}>)"
    );
    let folder = Folder::new()
        .with("in.ofn", functional(&axioms))
        .with("bad.ofn", functional(&format!("Sub{code}(:A)")))
        .with("g.cgif", format!("[\"T{code}\": *x]"))
        .with("p.dl", format!("/// N{code}: doc{code}\n.decl p(x: symbol)\n/// R{code}: {code}\np(\"{code}\") :- 1 < 2."));
    for line in [
        "classify -i in.ofn",
        "classify -i bad.ofn",
        "classify -i in.ofn --ignore-imports --list-skipped",
        "classify -i in.ofn --ignore-imports --format tsv",
        "classify -i in.ofn --ignore-imports --format json",
        "realize -i in.ofn --ignore-imports",
        "facts -i in.ofn --ignore-imports subsumer",
        "graph show g.cgif",
        "facts --program p.dl --stats",
        "why --program p.dl p(x)",
        "rules check p.dl",
    ] {
        let run = folder.line(line);
        assert!(run.out.len() + run.err.len() > 0);
        assert!(!(run.out + &run.err).contains(['\u{1b}', '\u{9b}']), "{line}");
    }
}

#[test]
fn a_tsv_field_stays_text_in_a_spreadsheet() {
    let folder = Folder::new()
        .with("in.kb", "'=1+1' SubClassOf '@B'\n'#' SubClassOf '-1'\n'+a' Type '=1+1'")
        .with("p.dl", ".decl p(x: symbol, n: number)\n.output p\np(\"=A1\", -1).");
    let tsv = |line: &str| folder.line(&format!("{line} --format tsv")).gave(0);
    assert_eq!(tsv("classify -i in.kb"), "subclass\t#\t-1\nsubclass\t'=1+1\t'@B\n");
    assert_eq!(tsv("realize -i in.kb"), "type\t'+a\t'=1+1\n");
    assert_eq!(tsv("facts --program p.dl p"), "'=A1\t-1\n");
    folder.line("run p.dl").gave(0);
    assert_eq!(folder.read("p.csv"), "=A1\t-1\n");
}

#[test]
fn a_failed_check_of_equivalences_leaves_the_output_file_alone() {
    let folder =
        Folder::new().with("in.kb", "A SubClassOf B\nB SubClassOf A").with("out.ofn", "old");
    let run = folder.line("classify -i in.kb --equivalences asserted -o out.ofn");
    assert_eq!((run.status, &*run.err), (1, "error: <A> and <B> are equivalent\n"));
    assert_eq!(folder.read("out.ofn"), "old");
}

#[test]
fn no_control_character_of_a_file_is_printed() {
    let axioms = "AnnotationAssertion(rdfs:label :A \"a\u{1b}[2Jb\u{9b}\") SubClassOf(:A :B) ClassAssertion(:A <urn:\u{1b}c>)
        SubClassOf(:B DataHasValue(:d \"\u{1b}]0;x\u{7}\")) SymmetricObjectProperty(<urn:\u{1b}r>)";
    let program =
        "/// R: \u{1b}[1m.\n.decl a(x: symbol)\n/// S: \u{1b}[1m.\na(x) :- a(x).\na(\"\u{1b}\").";
    let folder =
        Folder::new().with("\u{1b}.ofn", crate::common::functional(axioms)).with("p.dl", program);
    let mut printed = String::new();
    for command in [
        "classify",
        "realize",
        "query A",
        "lcs A B",
        "msc --all",
        "facts subsumer",
        "why subsumer(A,B)",
        "facts --normal-form",
    ] {
        for format in ["text", "json", "tsv", "dot"] {
            let run =
                folder.line(&format!("{command} -i \u{1b}.ofn --list-skipped --format {format}"));
            assert!(format != "text" || run.status == 0, "{run:?}");
            printed += &(run.out + &run.err);
        }
    }
    for command in ["facts --program p.dl", "facts --program p.dl a", "why --program p.dl a(b)"] {
        printed += &folder.line(command).out;
    }
    assert!(printed.contains("a\\u{1b}[2Jb"));
    assert_eq!(printed.chars().find(|c| c.is_control() && !"\n\t".contains(*c)), None);
}

#[test]
fn no_tsv_field_is_a_formula() {
    let folder = Folder::new().with("in.kb", "'=A' SubClassOf '@B'\n'+i' Type '=A'");
    for command in [
        "classify",
        "realize",
        "query '@B' --all",
        "facts subsumer",
        "msc --all",
        "entails --axioms in.kb",
    ] {
        let table = folder.line(&format!("{command} -i in.kb --format tsv")).gave(0);
        assert!(table.contains("'=A"), "{table}");
        assert!(
            !table.split(['\t', '\n']).any(|field| field.starts_with(['=', '@', '+'])),
            "{table}"
        );
    }
}
