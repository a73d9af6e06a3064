//! DL-safe SWRL rules: their syntaxes, their built-ins and their limits.

use crate::common::{Folder, check, functional, plain};

#[test]
fn rules_and_axioms_feed_each_other() {
    let text = "Rule: parent(?x, ?y), brother(?y, ?z) -> uncle(?x, ?z)
        Rule: Nephew(?x), uncle(?x, ?y) -> Proud(?y)
        child InverseOf parent\nuncle Domain Nephew\nbob child ann\nbob brother carl
        dora Type parent some (brother value carl)";
    check(text, &["ann uncle carl", "carl Type Proud"], &["dora uncle carl", "bob Type Nephew"]);
}

#[test]
fn built_ins_compare_and_compute() {
    let cases = [
        ("greaterThan(?v, 17)", "18", "17"),
        ("lessThanOrEqual(?v, 2.5)", "2", "3"),
        ("add(?w, ?v, 1), multiply(?u, ?w, 2), equal(?u, 10)", "4", "5"),
        ("divide(?w, 1, ?v), equal(?w, 0.25)", "4", "0"),
        ("mod(1, ?v, 2)", "7", "8"),
        ("stringConcat(?w, ?v, \"c\"), equal(?w, \"abc\")", "\"ab\"", "\"b\""),
        ("stringLength(2, ?v)", "\"äö\"", "\"a\""),
        ("startsWith(?v, \"ab\")", "\"abc\"", "\"cab\""),
        ("upperCase(?w, ?v), contains(?w, \"B\")", "\"abc\"", "\"ac\""),
        ("matches(?v, \"^a+$\")", "\"aa\"", "\"ab\""),
    ];
    for (atoms, fitting, other) in cases {
        let text = format!("a d {fitting}\nb d {other}\nRule: d(?x, ?v), {atoms} -> Hit(?x)");
        check(&text, &["a Type Hit"], &["b Type Hit"]);
    }
}

#[test]
fn a_computed_value_reaches_the_axioms() {
    let text = "a width 3\na height 4\nLarge EquivalentTo area some xsd:integer[> 10]
        Rule: width(?x, ?w), height(?x, ?h), multiply(?s, ?w, ?h) -> area(?x, ?s)";
    check(text, &["a area 12", "a Type Large"], &["a area 7"]);
    let run = Folder::new().with("a.kb", text).run(&["explain", "-i", "a.kb", "a Type Large"]);
    assert!(run.gave(0).contains("because of 4 axioms"));
}

const RULE: &str = "DLSafeRule(Body(DataPropertyAtom(:d Variable(:x) Variable(:v)) \
    BuiltInAtom(<http://www.w3.org/2003/11/swrlb#greaterThan> Variable(:v) \"1\"^^xsd:integer)) \
    Head(ClassAtom(:B Variable(:x))))";
const FACT: &str = "DataPropertyAssertion(:d :a \"2\"^^xsd:integer)";

#[test]
fn a_rule_is_read_from_every_syntax() {
    let manchester = "Prefix: : <http://x/>\nOntology:\nClass: B\nDataProperty: d
Individual: a\n  Facts: d 2\nRule: d(?x, ?v), greaterThan(?v, 1) -> B(?x)";
    let integer = "datatypeIRI=\"http://www.w3.org/2001/XMLSchema#integer\"";
    let owl_xml = format!(
        "<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\" xml:base=\"http://x/\">
        <DataPropertyAssertion><DataProperty IRI=\"http://x/d\"/><NamedIndividual IRI=\"http://x/a\"/>
        <Literal {integer}>2</Literal></DataPropertyAssertion>
        <DLSafeRule><Body><DataPropertyAtom><DataProperty IRI=\"http://x/d\"/>
        <Variable IRI=\"urn:x\"/><Variable IRI=\"urn:v\"/></DataPropertyAtom>
        <BuiltInAtom IRI=\"http://www.w3.org/2003/11/swrlb#greaterThan\"><Variable IRI=\"urn:v\"/>
        <Literal {integer}>1</Literal></BuiltInAtom></Body>
        <Head><ClassAtom><Class IRI=\"http://x/B\"/><Variable IRI=\"urn:x\"/></ClassAtom></Head>
        </DLSafeRule></Ontology>"
    );
    let folder = Folder::new()
        .with("a.ofn", functional(&format!("{FACT} {RULE}")))
        .with("a.omn", manchester)
        .with("a.owx", owl_xml);
    for written in ["b.ofn", "b.owl", "b.ttl"] {
        folder.run(&["explain", "-i", "a.ofn", "-o", written, "a Type B"]).gave(0);
    }
    for file in ["a.ofn", "a.omn", "a.owx", "b.ofn", "b.owl", "b.ttl"] {
        let run = folder.line(&format!("realize -i {file} --format tsv --strict"));
        assert_eq!(plain(&run.gave(0)), "type a B\n", "{file}");
    }
}

#[test]
fn a_rule_that_cannot_be_applied_is_counted() {
    let unknown = RULE.replace("greaterThan", "isLucky");
    let folder = Folder::new()
        .with("unknown.ofn", functional(&format!("{FACT} {unknown}")))
        .with("a.ofn", functional(&format!("{FACT} {RULE}")));
    for line in ["realize -i unknown.ofn", "realize -i a.ofn --logic el"] {
        let run = folder.line(line);
        assert!(run.err.contains("incomplete") && run.err.contains("skipped 1 axiom"), "{run:?}");
        folder.line(&format!("{line} --strict")).gave(3);
    }
}

#[test]
fn a_rule_that_counts_for_ever_stops_at_the_budget() {
    let folder = Folder::new().with("a.kb", "a d 0\nRule: d(?x, ?v), add(?w, ?v, 1) -> d(?x, ?w)");
    let entails =
        |axiom| folder.run(&["entails", "-i", "a.kb", "--budget", "100000", axiom]).status;
    assert_eq!([entails("a d 3"), entails("a d -1")], [0, 3]);
}
