//! Domains and ranges of roles with chains, against a plain closure of the assertions.

use std::collections::BTreeSet;

use fastrand::Rng;
use subsumer::Verdict;

use crate::common::{Folder, reasoner, seeds, verdict};

const ROLES: usize = 5;
const INDIVIDUALS: usize = 7;

/// A role's number, and whether it is inverted.
type Role = (usize, bool);
type Edge = (usize, Role, usize);

/// Its axioms say that a chain implies a role, that a role has a range, and that there is an edge.
struct Ontology {
    chains: Vec<(Vec<Role>, Role)>,
    /// The class `Ci` is the range of the role at the index i.
    ranges: Vec<Role>,
    edges: Vec<Edge>,
}

fn role(random: &mut Rng, among: usize) -> Role {
    (random.usize(..among), random.u8(..4) == 0)
}

/// A regular chain: only at one of its ends may it have a role that is not below its result.
fn chain(random: &mut Rng) -> (Vec<Role>, Role) {
    let result = (random.usize(1..ROLES), false);
    let mut roles: Vec<Role> = (0..random.usize(1..3)).map(|_| role(random, result.0)).collect();
    match random.u8(..6) {
        0 => roles = vec![result, result],
        1 => roles.push(result),
        2 => roles.insert(0, result),
        _ => {}
    }
    (roles, result)
}

impl Ontology {
    fn new(random: &mut Rng) -> Self {
        let edge = |random: &mut Rng| {
            let role = (random.usize(..ROLES), false);
            (random.usize(..INDIVIDUALS), role, random.usize(..INDIVIDUALS))
        };
        Self {
            chains: (0..random.usize(2..8)).map(|_| chain(random)).collect(),
            ranges: (0..3).map(|_| role(random, ROLES)).collect(),
            edges: (0..9).map(|_| edge(random)).collect(),
        }
    }

    fn text(&self) -> String {
        let name = |&(role, is_inverse): &Role| {
            format!("{}r{role}", if is_inverse { "inverse " } else { "" })
        };
        let chains = self.chains.iter().map(|(roles, result)| {
            let roles: Vec<String> = roles.iter().map(name).collect();
            format!("{} SubPropertyOf {}\n", roles.join(" o "), name(result))
        });
        // The two ways to say it are encoded differently.
        let ranges = self.ranges.iter().enumerate().map(|(class, role)| match class {
            0 => format!("{} some Thing SubClassOf C{class}\n", name(&(role.0, !role.1))),
            _ => format!("Thing SubClassOf {} only C{class}\n", name(role)),
        });
        let edges = self.edges.iter().map(|(a, role, b)| format!("a{a} {} a{b}\n", name(role)));
        chains.chain(ranges).chain(edges).collect()
    }

    fn closure(&self) -> BTreeSet<Edge> {
        let mut edges = BTreeSet::from_iter(self.edges.iter().copied());
        loop {
            let known = edges.clone();
            edges.extend(known.iter().map(|&(a, (role, inverted), b)| (b, (role, !inverted), a)));
            let step = |ends: BTreeSet<usize>, role: &Role| -> BTreeSet<usize> {
                let fits = |edge: &&Edge| edge.1 == *role && ends.contains(&edge.0);
                known.iter().filter(fits).map(|edge| edge.2).collect()
            };
            for (roles, result) in &self.chains {
                for start in 0..INDIVIDUALS {
                    let ends = roles.iter().fold(BTreeSet::from([start]), step);
                    edges.extend(ends.into_iter().map(|end| (start, *result, end)));
                }
            }
            if edges == known {
                return edges;
            }
        }
    }
}

#[test]
fn a_range_holds_just_at_the_ends_of_the_paths_of_its_role() {
    for seed in seeds(150) {
        let ontology = Ontology::new(&mut Rng::with_seed(seed));
        let (text, edges) = (ontology.text(), ontology.closure());
        let mut reasoner = reasoner(&text);
        for (class, role) in ontology.ranges.iter().enumerate() {
            for individual in BTreeSet::from_iter(edges.iter().map(|edge| edge.0)) {
                let is_end = edges.iter().any(|edge| edge.1 == *role && edge.2 == individual);
                let question = format!("a{individual} Type C{class}");
                let found = verdict(&mut reasoner, &question);
                let expected = if is_end { Verdict::Yes } else { Verdict::No };
                assert_eq!(found, expected, "seed {seed}: {question}\n{text}");
            }
        }
    }
}

#[test]
fn a_range_sends_no_state_that_a_shorter_path_covers() {
    let text = "partOf o within SubPropertyOf within
        Transitive: within
        Thing SubClassOf within only Place
        A SubClassOf partOf some B and within some C";
    let folder = Folder::new().with("a.kb", text);
    let targets = folder.line("facts -i a.kb --file horn.dl --format tsv target").gave(0);
    assert_eq!(targets, "partOf some B\t{B}\nwithin some C\t{C, Place}\n");
}
