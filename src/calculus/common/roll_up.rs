//! Rewrites the assertions of a question that have anonymous individuals.
//!
//! Together they ask whether there are such individuals. Where their edges form a tree, that is a
//! class expression: `a r _:x` and `_:x Type B` become `a Type r some B`.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use crate::base::grow_stack;
use crate::syntax::vocabulary::TOP_PROPERTY;
use crate::syntax::{Axiom, Concept, ConceptId, Role, RoleId, TOP, Terms};

/// What the assertions say of one anonymous individual.
#[derive(Default)]
struct Description {
    classes: Vec<ConceptId>,
    /// Its edges to other anonymous individuals, by their indexes.
    edges: Vec<(RoleId, usize)>,
    /// An edge by which a named individual leads to it.
    anchor: Option<(ConceptId, RoleId)>,
}

/// The axioms, with each assertion about a tree of anonymous individuals replaced by one that says
/// what the whole tree does.
pub(crate) fn roll_up(terms: &mut Terms, axioms: &[Axiom]) -> Vec<Axiom> {
    let mut individuals: IndexMap<ConceptId, Description> = IndexMap::new();
    // For each axiom that is an assertion about an anonymous individual, that one's index.
    let subjects: Vec<Option<usize>> =
        axioms.iter().map(|axiom| describe(terms, axiom, &mut individuals)).collect();
    let mut trees = UnionFind::new(individuals.len());
    let mut cyclic = Vec::new();
    for (from, description) in individuals.values().enumerate() {
        for &(_, to) in description.edges.iter().filter(|edge| edge.1 >= from) {
            if !trees.union(from, to) {
                cyclic.push(from);
            }
        }
    }
    let mut rolled = vec![None; individuals.len()];
    let anchored = (0..individuals.len()).filter(|&index| individuals[index].anchor.is_some());
    for root in anchored.chain(0..individuals.len()) {
        let tree = trees.find(root);
        if rolled[tree].is_some() || cyclic.iter().any(|&it| trees.equiv(it, root)) {
            continue;
        }
        let concept = subtree(terms, &individuals, root, root);
        rolled[tree] = Some(match individuals[root].anchor {
            Some((named, role)) => Axiom::Type(named, terms.some(role, concept)),
            None => {
                let top = terms.name(TOP_PROPERTY);
                let anywhere = terms.intern_role(Role::Named(top));
                Axiom::SubClass(TOP, terms.some(anywhere, concept))
            }
        });
    }
    let replaced = |(axiom, subject): (&Axiom, Option<usize>)| {
        subject.and_then(|it| rolled[trees.find(it)].clone()).unwrap_or_else(|| axiom.clone())
    };
    axioms.iter().zip(subjects).map(replaced).collect()
}

fn describe(
    terms: &mut Terms,
    axiom: &Axiom,
    individuals: &mut IndexMap<ConceptId, Description>,
) -> Option<usize> {
    let mut index = |terms: &Terms, value: ConceptId| {
        matches!(terms[value], Concept::Nominal(name) if terms.is_anonymous(name)).then(|| {
            let entry = individuals.entry(value);
            let index = entry.index();
            entry.or_default();
            index
        })
    };
    match *axiom {
        Axiom::Type(individual, class) => {
            let subject = index(terms, individual)?;
            individuals[subject].classes.push(class);
            Some(subject)
        }
        Axiom::Related(role, from, to) => match [from, to].map(|it| index(terms, it)) {
            [Some(from), Some(to)] => {
                individuals[from].edges.push((role, to));
                individuals[to].edges.push((terms.inverse(role), from));
                Some(from)
            }
            [Some(from), None] => {
                individuals[from].classes.push(terms.some(role, to));
                Some(from)
            }
            [None, Some(to)] => {
                individuals[to].anchor = Some((from, role));
                let back = terms.inverse(role);
                individuals[to].classes.push(terms.some(back, from));
                Some(to)
            }
            [None, None] => None,
        },
        _ => None,
    }
}

fn subtree(
    terms: &mut Terms,
    individuals: &IndexMap<ConceptId, Description>,
    own: usize,
    parent: usize,
) -> ConceptId {
    let mut conjuncts = individuals[own].classes.clone();
    for &(role, child) in individuals[own].edges.iter().filter(|edge| edge.1 != parent) {
        let filler = grow_stack(|| subtree(terms, individuals, child, own));
        conjuncts.push(terms.some(role, filler));
    }
    terms.and(conjuncts)
}
