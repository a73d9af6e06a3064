//! The command `reason`.

use subsumer::{Format, Loader, Reasoner, Releasing, Verdict};

use crate::common::{Folder, functional, reasoner, seeds};
use crate::random_horn::Horn;

/// The logical axioms of the result, without their namespace and with shorter keywords.
fn released(text: &str, flags: &str) -> Vec<String> {
    let written =
        Folder::new().with("in", text).line(format!("reason -i in {flags}").trim()).gave(0);
    let is_logical = |line: &&str| {
        line.ends_with(')')
            && !["Prefix", "Decl", "Annotation", "#", ")"].iter().any(|it| line.starts_with(it))
    };
    let short = |line: &str| {
        line.replace("<urn:subsumer:kb#", ":")
            .replace('>', "")
            .replace("ObjectSomeValuesFrom", "some")
    };
    written.lines().filter(is_logical).map(short).collect()
}

fn subsumptions(text: &str, flags: &str) -> Vec<String> {
    released(text, flags)
        .iter()
        .filter_map(|it| Some(it.strip_prefix("SubClassOf(")?.strip_suffix(')')?.to_owned()))
        .collect()
}

#[test]
fn direct_superclasses_are_added_and_indirect_ones_go_unless_annotated() {
    let text = functional(
        "EquivalentClasses(:B ObjectSomeValuesFrom(:r :X)) SubClassOf(:A ObjectSomeValuesFrom(:r :X))
        SubClassOf(:B :C) SubClassOf(:A :C) SubClassOf(Annotation(rdfs:comment \"\") :C :D) SubClassOf(Annotation(rdfs:comment \"\") :A :D)",
    );
    let annotated = ["Annotation(rdfs:comment \"\") :A :D", "Annotation(rdfs:comment \"\") :C :D"];
    assert_eq!(
        subsumptions(&text, "--exclude-asserted"),
        [":A :B", annotated[0], ":A some(:r :X)", ":B :C", annotated[1]]
    );
    assert!(subsumptions(&text, "").contains(&":C :D".to_owned()));
    let marked = subsumptions(&text, "--mark-inferred");
    assert_eq!(marked.iter().filter(|it| it.contains("is_inferred")).count(), 1, "{marked:?}");
    assert_eq!(subsumptions(&text, "--exclude-asserted --reduce").len(), 4);
    assert_eq!(subsumptions(&text, "--exclude-asserted --reduce --preserve-annotated").len(), 5);
}

#[test]
fn two_classes_below_each_other_keep_both_axioms() {
    let text = "A SubClassOf B\nB SubClassOf A";
    assert_eq!(subsumptions(text, "--reduce"), [":A :B", ":B :A"]);
    assert!(released(text, "--add-equivalences").contains(&"EquivalentClasses(:A :B)".to_owned()));
}

#[test]
fn relaxing_takes_only_what_follows() {
    let text = "A EquivalentTo B and r max 1 C and s min 2 D and t some (E and F)";
    assert_eq!(
        subsumptions(text, "--relax"),
        [":A :B", ":A some(:s :D)", ":A some(:t ObjectIntersectionOf(:E :F))"]
    );
}

#[test]
fn a_cardinality_does_not_displace_the_edge_that_it_was_relaxed_to() {
    assert!(
        subsumptions("A SubClassOf r min 2 B", "--relax --reduce")
            .contains(&":A some(:r :B)".to_owned())
    );
}

#[test]
fn only_the_direct_restrictions_are_materialized_in_any_logic() {
    let text = "Transitive: p\nq SubPropertyOf p\nA SubClassOf q some B\nB SubClassOf p some C\nB SubClassOf D\nE SubClassOf A";
    let added = |text: &str, flags| {
        let before = subsumptions(text, "");
        subsumptions(text, flags).into_iter().filter(|it| !before.contains(it)).collect::<Vec<_>>()
    };
    assert_eq!(added(text, "--materialize p"), [":A some(:p :B)"]);
    assert_eq!(
        added("A SubClassOf p some B and p only C\nD EquivalentTo B and C", "--materialize p"),
        [":A some(:p :D)"]
    );
    assert_eq!(
        added("A SubClassOf p some B or p some C\nB or C SubClassOf D", "--materialize-all"),
        [":A some(:p :D)"]
    );
}

#[test]
fn reducing_keeps_an_axiom_that_its_own_way_round_needs() {
    let text = "Transitive: p\nA SubClassOf p some B\nB SubClassOf p some C\nA SubClassOf p some C";
    assert_eq!(subsumptions(text, "--reduce"), [":A some(:p :B)", ":B some(:p :C)"]);
    let cyclic = text.replace("B SubClassOf p some C", "B SubClassOf p some A");
    assert!(subsumptions(&cyclic, "--reduce").contains(&":A some(:p :C)".to_owned()));
}

/// An axiom that no step removes, so that both sides know all the names.
const NAMES: &str = "\nZ DisjointWith A and B and C and r some (s some (t some Z))";

#[test]
fn a_release_means_what_its_source_means() {
    let mut compared = 0;
    for seed in seeds(80) {
        let text = Horn(fastrand::Rng::with_seed(seed)).ontology(6, 3) + NAMES;
        let mut options = Releasing::default();
        (options.materialize_all, options.relax, options.reduce) = (true, true, true);
        (options.add_types, options.add_property_assertions) = (true, true);
        let ontology = Loader::new().keep_document().parse("a.kb", &text).unwrap();
        let Some(document) = Reasoner::new(ontology).release(&options).unwrap().document else {
            continue;
        };
        let mut bytes = Vec::new();
        document.write(Format::Ofn, &mut bytes).unwrap();
        let written = String::from_utf8(bytes).unwrap();
        for (premises, conclusions) in [(&text, &written), (&written, &text)] {
            let axioms: Vec<_> = reasoner(conclusions).ontology().axioms().collect();
            let answer = reasoner(premises).entails_axioms(&axioms).unwrap().answer;
            assert_eq!(answer, Verdict::Yes, "seed {seed}\n{text}\n{written}");
        }
        compared += 1;
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn a_fault_leaves_the_output_as_it_was_and_shows_its_cause() {
    for (text, parts) in [
        ("a Type A\nA SubClassOf Nothing", ["inconsistent", "in.kb:2"]),
        (
            "A SubClassOf B and C\nB DisjointWith C\nD SubClassOf A",
            ["unsatisfiable: A; D", "in.kb:2"],
        ),
        ("r Domain B and C\nB DisjointWith C", ["unsatisfiable: r", "in.kb:1"]),
        ("A EquivalentTo r some C\nB EquivalentTo r some C", ["forbids: A and B", "in.kb:2"]),
    ] {
        let folder = Folder::new().with("in.kb", text).with("out.owl", "old");
        let run = folder.line("reason -i in.kb --equivalences asserted -o out.owl");
        assert!(run.status == 1 && parts.iter().all(|it| run.err.contains(it)), "{run:?}");
        assert_eq!(folder.read("out.owl"), "old");
    }
}

#[test]
fn imports_are_merged_kept_or_left_out_of_a_base() {
    let folder = Folder::new()
        .with("x.obo", "ontology: x\nimport: y\n\n[Term]\nid: X:1\nis_a: Y:1\nrelationship: r Y:3\n")
        .with("y.obo", "ontology: y\n\n[Term]\nid: Y:1\nname: one\nis_a: Y:2\n\n[Term]\nid: Y:3\nis_obsolete: true\n");
    let counts = |flags| {
        let run = folder.line(&format!("reason -i x.obo{flags}"));
        assert!(run.err.contains("obsolete terms are used in 1 axiom: x.obo:7"), "{run:?}");
        ["Import(", "SubClassOf(obo:X", "SubClassOf(obo:Y", "\"one\""]
            .map(|it| run.out.matches(it).count())
    };
    assert_eq!(counts(""), [0, 2, 1, 1]);
    assert_eq!(counts(" --keep-imports"), [1, 2, 0, 0]);
    assert_eq!(counts(" --base X"), [0, 2, 0, 0]);
}

#[test]
fn individuals_get_types_and_assertions_on_request() {
    let text = "r Domain A\nr InverseOf s\na r b";
    let axioms = released(text, "--add-types --add-property-assertions");
    for axiom in ["ClassAssertion(:A :a)", "ObjectPropertyAssertion(:s :b :a)"] {
        assert!(
            axioms.contains(&axiom.to_owned()) && !released(text, "").contains(&axiom.to_owned()),
            "{axioms:?}"
        );
    }
}
