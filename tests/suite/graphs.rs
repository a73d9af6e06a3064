//! Conceptual graphs and ELIRO1.

use std::collections::BTreeSet;

use proptest::prelude::*;
use subsumer::{Answer, ConceptualGraph, Format, GraphForm, Reasoner, Verdict};

use crate::common::{Folder, check, reasoner, seeded};

const SUPPORT: &str = "T0 SubClassOf T1\nr0 SubPropertyOf r1";

/// Each node's type and individual, and each relation with its arguments.
#[derive(Debug, Clone)]
struct Graph(Vec<(Option<u32>, Option<u32>)>, Vec<(u32, Vec<usize>)>);

impl Graph {
    fn cgif(&self) -> String {
        let name = |prefix: &str, number: Option<u32>| {
            number.map_or(String::new(), |it| format!("{prefix}{it}"))
        };
        let nodes = self.0.iter().enumerate().map(|(i, &(kind, individual))| {
            format!("[{}: *n{i} {}]", name("T", kind), name("I", individual))
        });
        let relations = self.1.iter().map(|(role, arguments)| {
            format!(
                "(r{role}{})",
                arguments.iter().map(|it| format!(" ?n{it}")).collect::<String>()
            )
        });
        nodes.chain(relations).collect::<Vec<_>>().join(" ")
    }

    /// The first node with the same individual.
    fn merged(&self, node: usize) -> usize {
        self.0
            .iter()
            .position(|other| other.1.is_some() && other.1 == self.0[node].1)
            .unwrap_or(node)
    }

    /// Tries every mapping.
    fn homomorphisms(&self, specific: &Self) -> usize {
        let (size, is_below) =
            (specific.0.len(), |sub: u32, sup: u32| sub == sup || (sub, sup) == (0, 1));
        let mapping = |code: usize| {
            (0..self.0.len())
                .map(|node| specific.merged(code / size.pow(node as u32) % size))
                .collect::<Vec<_>>()
        };
        let fits = |(node, &(kind, individual)): (usize, &(Option<u32>, Option<u32>)),
                    images: &[usize]| {
            let mut types = (0..size)
                .filter(|&it| specific.merged(it) == images[node])
                .filter_map(|it| specific.0[it].0);
            kind.is_none_or(|kind| types.any(|it| is_below(it, kind)))
                && individual.is_none_or(|_| specific.0[images[node]].1 == individual)
        };
        let is_kept = |(role, arguments): &(u32, Vec<usize>), images: &[usize]| {
            specific.1.iter().any(|(other, ends)| {
                is_below(*other, *role)
                    && ends
                        .iter()
                        .map(|&it| specific.merged(it))
                        .eq(arguments.iter().map(|&it| images[it]))
            })
        };
        let all = (0..size.pow(self.0.len() as u32)).map(mapping);
        all.filter(|images| {
            self.0.iter().enumerate().all(|it| fits(it, images))
                && self.1.iter().all(|it| is_kept(it, images))
        })
        .collect::<BTreeSet<_>>()
        .len()
    }
}

fn graph(relations: std::ops::Range<usize>, typed: f64) -> impl Strategy<Value = Graph> {
    let node =
        (prop::option::weighted(typed, 0..3u32), prop::option::weighted(typed / 2.0, 0..2u32));
    prop::collection::vec(node, 1..5).prop_flat_map(move |nodes| {
        let arguments = prop_oneof![6 => prop::collection::vec(0..nodes.len(), 2), 1 => prop::collection::vec(0..nodes.len(), 3)];
        prop::collection::vec((0..2u32, arguments), relations.clone()).prop_map(move |relations| Graph(nodes.clone(), relations))
    })
}

fn are_equivalent(reasoner: &mut Reasoner, a: &ConceptualGraph, b: &ConceptualGraph) -> bool {
    [(a, b), (b, a)].into_iter().all(|(general, specific)| {
        reasoner.project(general, specific, false).unwrap().verdict() == Verdict::Yes
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn projection_finds_what_brute_force_does(general in graph(0..5, 0.3), specific in graph(3..14, 0.8)) {
        let reasoner = &mut reasoner(SUPPORT);
        let [ours, theirs] = [&general, &specific].map(|graph| reasoner.parse_graph(&graph.cgif(), None).unwrap());
        let expected = general.homomorphisms(&specific);
        prop_assert_eq!(reasoner.project(&ours, &theirs, true).unwrap().homomorphisms().len(), expected);
        prop_assert_eq!(reasoner.project(&ours, &theirs, false).unwrap().homomorphisms().len(), expected.min(1));
    }

    #[test]
    fn each_transformation_and_translation_keeps_the_meaning(graph in graph(0..6, 0.8)) {
        let reasoner = &mut reasoner(SUPPORT);
        let original = reasoner.parse_graph(&graph.cgif(), Some("n0")).unwrap();
        for form in [GraphForm::Unchanged, GraphForm::Normal, GraphForm::Expanded, GraphForm::Reduced, GraphForm::Cut, GraphForm::Concept] {
            let view = reasoner.view(&original, form).unwrap();
            let text = view.render(Format::Text).unwrap();
            if view.verdict() == Verdict::Yes {
                let back = if form == GraphForm::Concept { reasoner.graph_of(&text) } else { reasoner.parse_graph(&text, None) }.unwrap();
                prop_assert!(are_equivalent(reasoner, &original, &back), "{:?}: {}", form, text);
            }
        }
    }
}

#[test]
fn eliro_needs_one_witness_and_has_no_unique_names() {
    check(
        SUPPORT,
        &[
            "(r0 and inverse s) some T0 SubClassOf r1 some (T1 and s some Thing)",
            "{a} and r0 some ({a} and {b} and T0) SubClassOf T1 and inverse r0 some {b}",
        ],
        &[
            "r some A and s some A SubClassOf (r and s) some A",
            "inverse r some A SubClassOf r some A",
        ],
    );
}

#[test]
fn the_output_says_which_path_was_taken() {
    let path = |general: &str| {
        let folder = Folder::new().with("g.cgif", general).with("s.cgif", "(r Tom Tom)");
        folder.line("graph project g.cgif s.cgif --format json").json(0)["path"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let triangle = |first: &str| format!("(r [: *a {first}] [*b]) (r ?b [*c]) (r ?c ?a)");
    assert_eq!(
        [path("(r [*a] [*b]) (r ?b ?a) (r ?b ?b)"), path(&triangle("Tom")), path(&triangle(""))],
        ["tree", "cut", "search"]
    );
}

#[test]
fn a_failure_names_the_node_and_a_long_search_is_unknown() {
    let clique = |size: usize| -> String {
        let edges = (0..size).flat_map(|a| {
            (0..size).filter(move |&b| a != b).map(move |b| format!("(r ?n{a} ?n{b})"))
        });
        (0..size).map(|node| format!("[*n{node}]")).chain(edges).collect()
    };
    let folder = Folder::new()
        .with("12.cgif", clique(12))
        .with("11.cgif", clique(11))
        .with("cat.cgif", "(r [*x] [Cat: *y])");
    assert!(folder.line("graph project 12.cgif 11.cgif --budget 5000").gave(3).contains("budget"));
    assert!(
        folder.line("graph project cat.cgif 11.cgif").gave(1).contains("[Cat: ?y] has no image")
    );
    assert!(
        folder
            .line("graph to-concept 11.cgif")
            .gave(1)
            .contains("passes through no individual: ?n0 ─ ?n1 ─ ?n2 ─ ?n0")
    );
}

#[test]
fn roots_go_to_roots() {
    let folder =
        Folder::new().with("g.cgif", "/* root: ?x */ (r [*x] [*y])").with("s.cgif", "(r A B)");
    folder.line("graph project g.cgif s.cgif --specific-root A").gave(0);
    folder.line("graph project g.cgif s.cgif --specific-root B").gave(1);
    folder.line("graph project g.cgif s.cgif").refused(&["--specific-root"]);
}

#[test]
fn cgif_is_read_in_all_its_simple_forms() {
    let text = "/* a (comment] */ (Between ?x [Town: \"Le Mans\"] Paris ; so far) [Cat *x] [Pet: ?x] (Hungry ?x) [Dog] [: Rex]";
    let formula = Folder::new().with("g.cgif", text).line("graph formula g.cgif").gave(0);
    assert_eq!(
        formula,
        "∃x ∃x3 (Hungry(x) ∧ Cat(x) ∧ Pet(x) ∧ Town(\"Le Mans\") ∧ Dog(x3) ∧ Between(x, \"Le Mans\", Paris))\n"
    );
}

#[test]
fn what_is_beyond_simple_graphs_is_named() {
    let cases = [
        ("~[ [Cat] ]", "negation"),
        ("[Proposition: [Cat]]", "context"),
        ("[If: [Cat]]", "`If`"),
        ("[Cat: @every *x]", "universal quantifier"),
        ("(Add 1 2 | *x)", "actor"),
        ("(r ?y ?y)", "no defining label"),
        ("[*x] [*x]", "defined twice"),
        ("(r [Cat", "truncated"),
    ];
    for (text, cause) in cases {
        Folder::new()
            .with("g.cgif", format!("[Dog]\n{text}"))
            .line("graph show g.cgif")
            .refused(&["g.cgif:2", cause]);
    }
}
