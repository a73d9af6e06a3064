//! The search: counting by arithmetic, learning from clashes, SWRL rules within cases, and its limits.

use std::time::Duration;

use subsumer::{Loader, Logic, Reasoner, Settings, Verdict};

use crate::common::{Folder, check, functional, reasoner, seeds, verdict};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

fn with_budget(text: &str, budget: usize) -> Reasoner {
    let mut settings = Settings::default();
    settings.logic = Some(Logic::Dl);
    settings.budget = budget;
    Reasoner::with_settings(Loader::new().parse("a.kb", text).unwrap(), settings)
}

#[test]
fn the_size_of_a_number_costs_nothing() {
    for n in [2u64, 20, 1001, 2_000_000_000] {
        let board = format!(
            "Board SubClassOf member min {n} Lawyer and member min {n} Doctor and member max {}",
            n / 2 * 3
        );
        let mut reasoner = with_budget(&board, 20_000);
        let both = 2 * n - n / 2 * 3;
        let at_least = |count| format!("Board SubClassOf member min {count} (Lawyer and Doctor)");
        assert_eq!(verdict(&mut reasoner, &at_least(both)), Verdict::Yes, "{n}");
        assert_eq!(verdict(&mut reasoner, &at_least(both + 1)), Verdict::No, "{n}");
    }
}

#[test]
fn numbers_beyond_those_of_the_rules_are_told_apart() {
    check(
        "A SubClassOf r min 3000000000 and r max 4000000000 and (B or C)",
        &["A SubClassOf r min 2999999999"],
        &["A SubClassOf Nothing", "A SubClassOf r min 3000000001"],
    );
}

#[test]
fn named_neighbours_count_beside_the_numbers() {
    let members = lines(5, |i| format!("team has p{i}\np{i} Type not Doctor and P{i}"));
    let team = |most| {
        format!("{members}\nP0 DisjointWith P1\nteam Type has min 50 Doctor and has max {most}")
    };
    check(&team(51), &["Thing SubClassOf Nothing"], &[]);
    check(
        &team(52),
        &["team Type has max 50 Doctor"],
        &["p2 SameAs p0", "Thing SubClassOf Nothing"],
    );
    check(&team(53), &[], &["team Type has max 50 Doctor"]);
}

#[test]
fn many_data_values_are_counted_too() {
    check(
        "A SubClassOf d min 5000 xsd:string and d min 5000 xsd:integer\nB SubClassOf d min 1502 xsd:integer[>= 0, <= 1500]",
        &["A SubClassOf d min 10000", "B SubClassOf Nothing"],
        &["A SubClassOf d min 10001"],
    );
}

/// Demands and bounds over two classes, against a count of the four kinds of successors.
#[test]
fn random_sums_agree_with_trying_all_counts() {
    let fillers = ["A", "B", "(A and B)", "(A or B)", "(not A)", "(A and not B)", "Thing"];
    let kinds: [&[usize]; 7] = [&[1, 3], &[2, 3], &[3], &[1, 2, 3], &[0, 2], &[1], &[0, 1, 2, 3]];
    for seed in seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let limits: Vec<(bool, usize, usize)> =
            (0..5).map(|_| (random.bool(), random.usize(1..12), random.usize(..7))).collect();
        let is_possible = (0..12usize.pow(4)).any(|code| {
            limits.iter().all(|&(is_min, count, filler)| {
                let sum: usize =
                    kinds[filler].iter().map(|&it| code / 12usize.pow(it as u32) % 12).sum();
                if is_min { sum >= count } else { sum <= count }
            })
        });
        let written = limits.iter().map(|&(is_min, count, filler)| {
            format!("r {} {count} {}", if is_min { "min" } else { "max" }, fillers[filler])
        });
        let text = format!("C SubClassOf {}", written.collect::<Vec<_>>().join(" and "));
        let expected = if is_possible { Verdict::No } else { Verdict::Yes };
        assert_eq!(
            verdict(&mut with_budget(&text, 200_000), "C SubClassOf Nothing"),
            expected,
            "{text}"
        );
    }
}

/// Each individual is a variable, and each clause is a pattern of three that must not occur.
#[test]
fn random_clauses_agree_with_trying_all_assignments() {
    const VARIABLES: usize = 12;
    for seed in seeds(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let clauses: Vec<[(usize, bool); 3]> =
            (0..45).map(|_| [(); 3].map(|()| (random.usize(..VARIABLES), random.bool()))).collect();
        let satisfies = |bits: &u32| {
            clauses.iter().all(|it| it.iter().any(|&(at, sign)| (bits >> at & 1 == 1) == sign))
        };
        let models: Vec<u32> = (0..1 << VARIABLES).filter(satisfies).collect();
        let mut text = lines(VARIABLES, |i| format!("v{i} Type True or False"));
        text += "\nTrue DisjointWith False\nr0 some Thing and r1 some Thing SubClassOf Clause\n";
        for (index, clause) in clauses.iter().enumerate() {
            text += &lines(3, |at| format!("c{index} r{at} v{}", clause[at].0));
            let wrong =
                |at: usize| format!("r{at} some {}", if clause[at].1 { "False" } else { "True" });
            text +=
                &format!("\nc{index} Type not ({} and {} and {})\n", wrong(0), wrong(1), wrong(2));
        }
        let realization = reasoner(&text).realize().unwrap();
        assert!(realization.completeness.complete);
        assert_eq!(realization.consistent, !models.is_empty(), "seed {seed}");
        for at in (0..VARIABLES).filter(|_| realization.consistent) {
            let expected: &[&str] = match models.iter().filter(|&&bits| bits >> at & 1 == 1).count()
            {
                0 => &["False"],
                count if count == models.len() => &["True"],
                _ => &[],
            };
            assert_eq!(realization.types(&format!("v{at}")), expected, "seed {seed}");
        }
    }
}

/// So many pigeons, each in one of one hole fewer.
fn pigeons(count: usize) -> String {
    let holes = lines(count - 1, |hole| format!("H{hole}")).replace('\n', " or ");
    let apart = lines(count - 1, |hole| format!("H{hole} SubClassOf other only (not H{hole})"));
    let pairs = lines(count, |one| lines(one, |other| format!("p{one} other p{other}")));
    format!("{}\n{apart}\n{pairs}", lines(count, |pigeon| format!("p{pigeon} Type {holes}")))
}

#[test]
fn a_time_limit_ends_the_search_with_a_warning() {
    assert!(!reasoner(&pigeons(5)).realize().unwrap().consistent);
    let mut settings = Settings::default();
    settings.budget = usize::MAX / 1000;
    settings.timeout = Some(Duration::from_millis(50));
    let ontology = Loader::new().parse("a.kb", &pigeons(20)).unwrap();
    let mut reasoner = Reasoner::with_settings(ontology, settings);
    assert!(!reasoner.realize().unwrap().completeness.complete);
    assert_eq!(reasoner.warnings()[0], "the search was ended by the time limit");

    let folder = Folder::new().with("a.kb", pigeons(20));
    folder.run(&["entails", "-i", "a.kb", "p0 Type H0", "--timeout", "0"]).gave(3);
    folder.line("classify -i a.kb --timeout soon").refused(&["number of seconds"]);
}

#[test]
fn a_fault_that_the_rules_find_does_not_wait_for_the_search() {
    let mut reasoner = reasoner(&format!("{}\nA SubClassOf B and not B", pigeons(20)));
    let explanation = reasoner.explain_unsatisfiable(5).unwrap();
    assert_eq!(explanation.explanations[0].axiom.to_string(), "A SubClassOf Nothing");
    assert!(reasoner.warnings()[0].contains("cut short"));
}

#[test]
fn excluding_a_successor_outside_a_class_needs_no_search() {
    let text = "taxon some Mammal DisjointWith taxon some (not Mammal)\n\
                A SubClassOf taxon some Mammal and taxon some Pet\nB EquivalentTo taxon some (Mammal and Pet)";
    let hierarchy = reasoner(text).classify().unwrap();
    assert_eq!((hierarchy.logic, hierarchy.superclasses("A")), (Logic::Horn, vec!["B"]));
}

const ADD: &str = "<http://www.w3.org/2003/11/swrlb#add>";

#[test]
fn a_rule_computes_a_value_in_each_case() {
    let rule = |class, amount| {
        format!(
            "DLSafeRule(Body(ClassAtom({class} Variable(:x)) DataPropertyAtom(:price Variable(:x) Variable(:p))
             BuiltInAtom({ADD} Variable(:t) Variable(:p) \"{amount}\"^^xsd:integer))
             Head(DataPropertyAtom(:total Variable(:x) Variable(:t))))"
        )
    };
    let text = functional(&format!(
        "ClassAssertion(ObjectUnionOf(:Near :Far) :a) DataPropertyAssertion(:price :a \"10\"^^xsd:integer) {} {}",
        rule(":Near", 3),
        rule(":Far", 7)
    ));
    check(
        &text,
        &["a Type total some xsd:integer[> 12]"],
        &["a Type total some xsd:integer[> 13]"],
    );
}

#[test]
fn a_rule_applies_unless_two_individuals_are_the_same() {
    let text = functional(
        "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) ClassAssertion(:B :b)
         SubClassOf(ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B :C)) :Either) SubClassOf(:Two :Either)
         ClassAssertion(:C :c)
         DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) Variable(:y)) ObjectPropertyAtom(:r Variable(:x) Variable(:z))
           DifferentIndividualsAtom(Variable(:y) Variable(:z))) Head(ClassAtom(:Two Variable(:x))))",
    );
    check(&text, &["a Type Either"], &["a Type Two", "b SameAs c"]);
}
