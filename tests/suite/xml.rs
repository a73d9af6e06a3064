//! RDF/XML and OWL/XML as they are found in use, and the limits on them.

use std::collections::BTreeSet;

use crate::common::{Folder, check, functional, hierarchy, plain};
use crate::inputs::{classify, gzip};

const NAMESPACES: &str = "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'
    xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#' xmlns:owl='http://www.w3.org/2002/07/owl#'
    xmlns='http://x/'";

fn rdf(body: &str) -> String {
    format!("<rdf:RDF {NAMESPACES} xml:base='http://x/'>\n{body}\n</rdf:RDF>")
}

#[test]
fn rdf_xml_that_bends_the_rules_is_read_as_the_owl_api_reads_it() {
    let below_b = "<rdfs:subClassOf rdf:resource='B'/>";
    for (body, class) in [
        (format!("<owl:Class rdf:ID='1.0'>{below_b}</owl:Class>"), "#1.0"),
        ("<owl:Class about='A'><rdfs:subClassOf resource='B'/></owl:Class>".to_owned(), "A"),
        (format!("<owl:Class ID='A' stray='x'>{below_b}</owl:Class>"), "#A"),
        (
            format!(
                "<owl:Class rdf:about='A'><rdfs:comment>a<!-- b -->c<![CDATA[<]]>&amp;</rdfs:comment>
                <rdfs:comment rdf:parseType='Literal'/>{below_b}</owl:Class>"
            ),
            "A",
        ),
        (
            "<owl:Class rdf:about='A'><rdfs:subClassOf rdf:resource='_:genid1'/></owl:Class>
            <owl:Class rdf:nodeID='_:genid1'><owl:intersectionOf parseType='Collection'>
            <owl:Class rdf:about='B'/></owl:intersectionOf></owl:Class>"
                .to_owned(),
            "A",
        ),
    ] {
        let run = classify(rdf(&body));
        assert_eq!(run.err, "", "{body}");
        assert_eq!(plain(&run.gave(0)), format!("subclass {class} B\n"));
    }
}

#[test]
fn every_form_of_rdf_xml_gives_the_assertions_that_another_parser_finds() {
    let text = rdf("<owl:ObjectProperty rdf:about='r'/><owl:DatatypeProperty rdf:about='d'/>
        <A rdf:about='a' d='ignored' xmlns:x='http://x/' x:d='attribute' xml:lang='en'>
          <r rdf:resource='b' rdf:type='B'/> <d>text</d> <d xml:lang=''>untagged</d> <d/>
          <d rdf:datatype='http://www.w3.org/2001/XMLSchema#integer'>7</d>
          <r xml:base='inner/'><rdf:Description rdf:about='../c' xml:base='deep/'><r rdf:resource=''/></rdf:Description></r>
          <r rdf:ID='statement' rdf:resource='#e'/>
        </A>".replace(" d='ignored'", "").as_str());
    let parser = oxrdfio::RdfParser::from_format(oxrdfio::RdfFormat::RdfXml);
    let text_for_other = text.replace("xml:base='inner/'", "xml:base='http://x/inner/'");
    let text_for_other =
        text_for_other.replace("xml:base='deep/'", "xml:base='http://x/inner/deep/'");
    let triples =
        parser.lenient().for_slice(&text_for_other).map(|quad| format!("{} .\n", quad.unwrap()));
    let triples: String = triples.collect::<String>().replace("\"@ ", "\" ");
    let axioms = |text: &str| {
        let folder = Folder::new().with("in", text);
        let lines = folder.line("entails -i in --axioms in --format tsv").gave(0);
        lines.lines().map(str::to_owned).collect::<BTreeSet<_>>()
    };
    assert_eq!(axioms(&text), axioms(&triples));
    assert_eq!(axioms(&text).len(), 11);
}

#[test]
fn a_base_may_be_relative_and_on_any_element() {
    let owl = "<Ontology xml:base='http://x/o/'><SubClassOf xml:base='part/'><Class IRI='A'/>
        <Class xml:base='http://x/other' IRI='#B'/></SubClassOf>
        <SubClassOf><Class IRI='C'/><Class IRI='../D'/></SubClassOf></Ontology>";
    assert_eq!(hierarchy(owl), "subclass o/C D\nsubclass o/part/A other#B\n");
    let triples = rdf("<owl:Class xml:base='part/' rdf:about='A'>
        <rdfs:subClassOf xml:base='../other' rdf:resource='#B'/><rdfs:subClassOf rdf:resource='C'/>
        </owl:Class>");
    assert_eq!(hierarchy(&triples), "subclass part/A other#B\nsubclass part/A part/C\n");
}

#[test]
fn an_at_sign_in_a_plain_literal_is_text() {
    let plain = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
    let owl = format!(
        "<Ontology xml:base='http://x/'><DataPropertyAssertion><DataProperty IRI='d'/>
        <NamedIndividual IRI='a'/><Literal datatypeIRI='{plain}'>ada@home</Literal>
        </DataPropertyAssertion></Ontology>"
    );
    check(&owl, &["a d \"ada@home\""], &["a d \"ada\"@home"]);
    let assertions = format!(
        "DataPropertyAssertion(:d :a \"ada@x.org\"^^<{plain}>) DataPropertyAssertion(:d :a \"hi@en\"^^<{plain}>)"
    );
    check(&functional(&assertions), &["a d \"ada@x.org\"", "a d \"hi\"@en"], &[]);
}

#[test]
fn xml_literals_are_compared_as_xml() {
    let document = |other: &str| {
        rdf(&format!(
            "<owl:DatatypeProperty rdf:about='d'/><owl:FunctionalProperty rdf:about='d'/>
            <A rdf:about='a'><d rdf:parseType='Literal'><p b='1' a='2'/></d>
            <d rdf:datatype='http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral'><![CDATA[{other}]]></d></A>"
        ))
    };
    assert_eq!(classify(document("<p a=\"2\"  b=\"1\" xmlns='http://x/'></p >")).gave(0), "");
    assert_eq!(classify(document("<p a='2' b='1'/>")).gave(1), "inconsistent\n");
}

#[test]
fn parameter_entities_declare_others_within_limits() {
    let body =
        rdf("<owl:Class rdf:about='&a;A'><rdfs:subClassOf rdf:resource='&b;B'/></owl:Class>");
    let document = |subset: &str| format!("<!DOCTYPE rdf:RDF [{subset}]>\n{body}");
    let subset = "<!ENTITY % host 'http://x/'> <!ENTITY % far SYSTEM 'far.dtd'> %far;
        <!ENTITY % names '<!ENTITY a &#34;%host;&#34;>'> %names; <!ENTITY b '%host;50%25/'>";
    assert_eq!(hierarchy(&document(subset)), "subclass A 50%25/B\n");
    let bomb: String = (1..40).map(|i| format!("<!ENTITY % e{i} '%e{0};%e{0};'>", i - 1)).collect();
    classify(document(&format!("<!ENTITY % e0 'boom'>{bomb}"))).refused(&["limit of 16 MiB"]);
    classify(document("<!ENTITY % e '&#37;e;'> %e;")).refused(&["refers to itself"]);
}

#[test]
fn a_long_prolog_keeps_its_entities() {
    let comment = format!("<!--{}-->", "a note\n".repeat(200_000));
    let body = rdf("<owl:Class rdf:about='&x;A'><rdfs:subClassOf rdf:resource='B'/></owl:Class>");
    let text = format!("{comment}<!DOCTYPE rdf:RDF [<!ENTITY x 'http://x/'>]>{body}");
    assert_eq!(hierarchy(&text), "subclass A B\n");
}

#[test]
fn xml_beyond_the_limits_is_refused() {
    let doctype = "<!DOCTYPE rdf:RDF [<!ENTITY e 'boom'>]>";
    classify(rdf(doctype)).refused(&["in.dat:4", "DOCTYPE", "limit"]);
    classify(format!("<Ontology>{doctype}</Ontology>")).refused(&["DOCTYPE", "limit"]);
    let deep = ["<A><r>".repeat(50_000), "</r></A>".repeat(50_000)].concat();
    classify(rdf(&deep)).refused(&["limit of 64,000 elements"]);
}

#[test]
fn one_huge_text_in_a_small_archive_is_refused() {
    let block = gzip("some text\n".repeat(1 << 20).as_bytes());
    for start in [
        &rdf("<A><rdfs:comment>")[..rdf("<A><rdfs:comment>").rfind('\n').unwrap()],
        "<Ontology><Annotation><Literal>",
        "Ontology: Annotations: rdfs:comment \"",
        "@prefix : <http://x/> . :a :d '''",
    ] {
        classify([gzip(start.as_bytes()), block.repeat(40)].concat())
            .refused(&["limit of 256 MiB"]);
    }
}
