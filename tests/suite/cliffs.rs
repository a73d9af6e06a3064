//! Inputs on which the work could grow faster than the answer. Limits on facts and steps show that it does not.

use subsumer::{Answer, Format, Loader, Reasoner, Rules, Settings};

use crate::common::{Folder, seeds};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_chain_of_possibilities_takes_quadratically_many_facts() {
    let text =
        lines(100, |i| format!("A{i} SubClassOf P>0 A{}\nC{i} EquivalentTo P>0 A{i}", i + 1));
    let tsv = Folder::new()
        .with("a.kb", text)
        .line("classify -i a.kb --format tsv --max-facts 200000")
        .gave(0);
    assert!(tsv.contains("subclass\tA41\tC42\n") && tsv.contains("subclass\tC41\tC42\n"));
}

#[test]
fn many_possibilities_of_one_class_take_linearly_many_facts() {
    let text = lines(1000, |i| format!("X SubClassOf P>0 A{i}\nC{i} EquivalentTo P>0 A{i}"));
    let tsv = Folder::new()
        .with("a.kb", text)
        .line("classify -i a.kb --format tsv --max-facts 100000")
        .gave(0);
    assert_eq!(tsv.matches("subclass\tX\t").count(), 1000);
}

#[test]
fn the_lcs_of_many_possibilities_takes_linearly_many_steps() {
    let concept = |own| lines(1000, |i| format!("P>0 (A{i} and {own}{i})")).replace('\n', " and ");
    let run = Folder::new().run(&[
        "lcs",
        &concept("B"),
        &concept("C"),
        "--depth",
        "0",
        "--budget",
        "50000",
        "--max-facts",
        "500000",
    ]);
    let lcs = run.gave(0);
    assert_eq!((lcs.matches("P>0 A").count(), lcs.contains(['B', 'C'])), (1000, false));
}

fn probabilistic(random: &mut fastrand::Rng, depth: u32) -> String {
    match random.u8(..if depth == 0 { 1 } else { 9 }) {
        0 | 1 => format!("A{}", random.u8(..6)),
        2 | 3 => format!(
            "({} and {})",
            probabilistic(random, depth - 1),
            probabilistic(random, depth - 1)
        ),
        4 => format!("(r some {})", probabilistic(random, depth - 1)),
        5 => format!("(P=1 {})", probabilistic(random, depth - 1)),
        _ => format!("(P>0 {})", probabilistic(random, depth - 1)),
    }
}

#[test]
fn sharing_the_witnesses_changes_no_hierarchy() {
    for seed in seeds(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = String::from("D EquivalentTo P>0 A0");
        for number in 0..random.u8(3..12) {
            let [name, one, other] = [0, 2, 2].map(|depth| probabilistic(&mut random, depth));
            text += &match random.u8(..14) {
                0 => format!("\n{name} DisjointWith {one}"),
                1 => format!("\nr Range {one}"),
                2..=4 => format!("\n{one} SubClassOf {other}"),
                5 | 6 => format!("\n{name} EquivalentTo {one}"),
                7..=9 => format!("\nD{number} EquivalentTo {one}"),
                _ => format!("\n{name} SubClassOf {one}"),
            };
        }
        // An added rule could read any world, so with one no witness is shared.
        let [shared, unshared] =
            [Rules::built_in(), Rules::built_in().with_added_text("own.dl", "")].map(|rules| {
                let mut settings = Settings::default();
                settings.rules = rules;
                let mut reasoner =
                    Reasoner::with_settings(Loader::new().parse("a.kb", &text).unwrap(), settings);
                reasoner.classify().unwrap().render(Format::Tsv).unwrap()
            });
        assert_eq!(shared, unshared, "seed {seed}\n{text}");
    }
}

fn graph(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> String {
    let edges: String = edges.map(|(from, to)| format!("(r ?x{from} ?x{to})\n")).collect();
    lines(nodes, |i| format!("[T: *x{i}]")) + &edges
}

#[test]
fn a_tree_projects_into_a_renamed_copy_with_linearly_many_facts() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges: Vec<_> = (1..2000).map(|it| (random.usize(..it), it)).collect();
    let mut names: Vec<usize> = (0..2000).collect();
    random.shuffle(&mut names);
    let folder = Folder::new()
        .with("a.cgif", graph(2000, edges.iter().copied()))
        .with("b.cgif", graph(2000, edges.iter().map(|&(from, to)| (names[from], names[to]))));
    folder.line("graph project a.cgif b.cgif --max-facts 100000").gave(0);
}

#[test]
fn only_an_even_cycle_projects_into_a_bipartite_graph() {
    let both_ways = (0..3).flat_map(|a| (3..6).flat_map(move |b| [(a, b), (b, a)]));
    let folder = Folder::new().with("k33.cgif", graph(6, both_ways));
    for (length, status) in [(21, 1), (22, 0), (201, 1)] {
        folder.write("cycle.cgif", graph(length, (0..length).map(|it| (it, (it + 1) % length))));
        folder.line("graph project cycle.cgif k33.cgif --budget 20000").gave(status);
    }
}

/// How many lines of a command's TSV end in a word, with at most so many facts.
fn rows_within(command: &str, text: &str, facts: usize, end: &str) -> usize {
    let run = Folder::new()
        .with("a.kb", text)
        .line(&format!("{command} -i a.kb --format tsv --max-facts {facts}"));
    run.gave(0).lines().filter(|line| line.ends_with(end)).count()
}

#[test]
fn equal_individuals_take_linearly_many_facts() {
    let edges = lines(500, |i| format!("i{i} r o{i}"));
    let stated = lines(499, |i| format!("i{i} SameAs i{}", i + 1));
    let forced = format!("Functional: f\n{}", lines(500, |i| format!("x f i{i}")));
    for equalities in [stated, forced] {
        let text =
            format!("{equalities}\n{edges}\ni7 Type A\nB EquivalentTo r value o3 and {{i9}}");
        assert_eq!(rows_within("realize", &text, 40_000, "\tB"), 500);
        let folder = Folder::new().with("a.kb", text);
        folder.run(&["entails", "-i", "a.kb", "i400 SameAs i2", "--max-facts", "40000"]).gave(0);
        let query =
            folder.line("query -i a.kb A --indirect --format json --max-facts 40000").json(0);
        assert_eq!(query["instances"].as_array().unwrap().len(), 500);
    }
}

#[test]
fn a_transitive_path_takes_linearly_many_facts() {
    let path = lines(1000, |i| format!("i{i} next i{}", i + 1));
    let text =
        format!("Transitive: next\nBefore EquivalentTo next some End\ni1000 Type End\n{path}");
    assert_eq!(rows_within("realize", &text, 30_000, "\tBefore"), 1000);
}

#[test]
fn a_wide_disjoint_union_takes_linearly_many_facts() {
    let text =
        format!("Top DisjointUnionOf {}", lines(1000, |i| format!("C{i}")).replace('\n', ", "));
    assert_eq!(rows_within("classify --logic dl", &text, 60_000, "\tTop"), 1000);
}
