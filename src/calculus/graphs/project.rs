//! Encodes two graphs for the rules, which derive each node's candidate images.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::forest::{Binary, Bundle, EdgeLabel, Forest, cut};
use super::guess::{Typed, guess};
use super::search::{Search, Wanted};
use super::support::Support;
use crate::base::{Budget, Result};
use crate::datalog::{Database, Value};
use crate::rulebook::{Field, GraphRelations as Relations, RuleRunner};
use crate::syntax::{Concept, Graph, Naming, Ontology, RoleId, TOP};

/// How a projection was decided.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Path {
    /// The general graph is a forest: polynomial time.
    Tree,
    /// It became one when its cycles were cut at individuals: polynomial time.
    Cut,
    Search,
}

#[derive(Debug)]
pub(crate) struct Outcome {
    /// Both graphs in normal form, which is what the numbers refer to.
    pub general: Graph,
    pub specific: Graph,
    pub path: Path,
    /// Each homomorphism found, as the image of each node.
    pub homomorphisms: Vec<Vec<usize>>,
    /// A node that has no image, or the first argument of a relation that has none.
    pub stranded: Option<usize>,
    /// Whether the search ended because its budget did.
    pub is_cut_short: bool,
}

/// With up to so many pairs of vertices, the rules derive all the candidates at once.
const FEW_PAIRS: usize = 10_000;

/// A graph's vertices as symbols, with their types.
struct Encoded {
    binary: Binary,
    vertices: Vec<Value>,
    /// For each vertex, its types, each with those above it.
    types: Vec<Vec<(Value, Vec<Value>)>>,
}

/// Projects `general` into `specific`, root to root if both have one.
pub(crate) fn project(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    support: &Support,
    [general, specific]: [&Graph; 2],
    wanted: Wanted,
    budget: Budget,
) -> Result<Outcome> {
    let general = general.normal_form();
    let specific = specific.normal_form();
    let tree = cut(&general);
    let is_rooted = general.root.is_some() && specific.root.is_some();
    let mut ours = encode(ontology, support, &tree, is_rooted);
    let mut theirs = encode(ontology, support, &specific, is_rooted);
    let forest = ours.binary.forest(tree.root);
    let positions = (0..tree
        .relations
        .iter()
        .chain(&specific.relations)
        .map(|it| it.1.len())
        .max()
        .unwrap_or(0))
        .map(|it| format!("argument {}", it + 1));
    let positions: Vec<Value> = positions.map(|text| ontology.terms.name(&text).value()).collect();
    let label = |edge_label| match edge_label {
        EdgeLabel::Role(role) => role.value(),
        EdgeLabel::Argument(position) => positions[position],
    };
    let derive = |ontology: &mut Ontology, ours: &Encoded, theirs: &Encoded| -> Result<_> {
        let mut db = runner.start("homomorphism.dl", ontology)?;
        let relations = Relations::find(db.program())?;
        insert_specific(&mut db, relations, support, theirs, &label);
        insert_general(&mut db, relations, ours, &forest, &label);
        runner.run(&mut db, ontology)?;
        Ok((db, relations))
    };
    let is_large = ours.vertices.len() * theirs.vertices.len() > FEW_PAIRS;
    let mut confirmed = None;
    if is_large
        && wanted == Wanted::One
        && !runner.is_recording()
        && let Some(images) = guess(&ours.typed(), &forest, &theirs.typed())
    {
        let types = [ours.types.clone(), theirs.types.clone()];
        pin(ontology, &mut ours, &mut theirs, &images);
        let (db, relations) = derive(ontology, &ours, &theirs)?;
        let holds = ours.vertices.iter().all(|&vertex| db.has(relations.image, &[vertex]));
        confirmed = holds.then_some((db, relations));
        [ours.types, theirs.types] = types;
    }
    let (db, relations) = confirmed.map_or_else(|| derive(ontology, &ours, &theirs), Ok)?;
    runner.record("homomorphism.dl", || db.clone());

    let has_cycles = !Binary::new(&general).forest(None).chords.is_empty();
    let path = if !forest.chords.is_empty() {
        Path::Search
    } else if has_cycles {
        Path::Cut
    } else {
        Path::Tree
    };
    // The lowest vertex without an image is the cause; those above it only lack it.
    let stranded = forest
        .order
        .iter()
        .rev()
        .copied()
        .find(|&vertex| !db.has(relations.image, &[ours.vertices[vertex]]));
    let mut search = Search {
        db: &db,
        relations,
        binary: &ours.binary,
        forest: &forest,
        nodes: &ours.vertices,
        label: &label,
        budget,
    };
    let found = if stranded.is_some() { Vec::new() } else { search.run(wanted) };
    let numbers: FxHashMap<Value, usize> = theirs.vertices.iter().copied().zip(0..).collect();
    // Choices that differ only in the image of a relation are one homomorphism.
    let homomorphisms: IndexSet<Vec<usize>> = found
        .iter()
        .map(|images| images[..general.nodes.len()].iter().map(|image| numbers[image]).collect())
        .collect();
    let stranded = stranded.and_then(|vertex| match vertex.checked_sub(tree.nodes.len()) {
        Some(reified) => general.relations[ours.binary.reified[reified]].1.first().copied(),
        None => general.nodes.iter().enumerate().position(|(index, it)| {
            index == vertex
                || (vertex >= general.nodes.len()
                    && it.individuals == tree.nodes[vertex].individuals)
        }),
    });
    Ok(Outcome {
        is_cut_short: search.budget.is_spent(),
        general,
        specific,
        path,
        homomorphisms: homomorphisms.into_iter().collect(),
        stranded,
    })
}

impl Encoded {
    fn typed(&self) -> Typed<'_> {
        let own = |types: &Vec<(Value, _)>| types.iter().map(|it| it.0).collect();
        Typed { binary: &self.binary, types: self.types.iter().map(own).collect() }
    }
}

/// Gives each vertex, as its first type, one that only its guessed image has.
fn pin(ontology: &mut Ontology, ours: &mut Encoded, theirs: &mut Encoded, images: &[usize]) {
    for (index, types) in theirs.types.iter_mut().enumerate() {
        let own = ontology.terms.name(&format!("vertex {index} itself")).value();
        types.insert(0, (own, vec![own]));
    }
    for (types, &image) in ours.types.iter_mut().zip(images) {
        types.insert(0, theirs.types[image][0].clone());
    }
}

fn encode(ontology: &mut Ontology, support: &Support, graph: &Graph, is_rooted: bool) -> Encoded {
    let binary = Binary::new(graph);
    let alone = |value: Value| (value, vec![value]);
    let mut names = graph.labels();
    names.extend(binary.reified.iter().map(|relation| format!("relation {}", relation + 1)));
    let mut types = vec![Vec::new(); binary.vertices];
    for (node, types) in graph.nodes.iter().zip(&mut types) {
        types.extend(node.individuals.iter().map(|it| alone(it.value())));
        types.extend(node.types.iter().chain([&TOP]).map(|&it| {
            (it.value(), support.types(it).iter().chain([&it]).map(|it| it.value()).collect())
        }));
    }
    if let Some(root) = graph.root.filter(|_| is_rooted) {
        types[root].insert(0, alone(ontology.terms.name("the root").value()));
    }
    let mut of_role = |role: RoleId, make: &mut dyn FnMut(&mut Ontology, RoleId) -> Value| {
        (make(ontology, role), support.roles(role).iter().map(|&it| make(ontology, it)).collect())
    };
    for &(node, role) in &binary.loops {
        types[node].push(of_role(role, &mut |ontology, role| {
            ontology.terms.intern(Concept::HasSelf(role)).value()
        }));
    }
    for (types, &relation) in types[graph.nodes.len()..].iter_mut().zip(&binary.reified) {
        let (role, arguments) = &graph.relations[relation];
        types.push(of_role(*role, &mut |ontology, role| {
            let text = format!(
                "{}/{}",
                ontology.printer().with_naming(Naming::Iris).role(role),
                arguments.len()
            );
            ontology.terms.name(&text).value()
        }));
    }
    Encoded {
        vertices: names.iter().map(|name| ontology.terms.name(name).value()).collect(),
        binary,
        types,
    }
}

fn insert_specific(
    db: &mut Database,
    relations: Relations,
    support: &Support,
    graph: &Encoded,
    label: &dyn Fn(EdgeLabel) -> Value,
) {
    let mut types = FxHashSet::default();
    let mut edge_labels = FxHashSet::default();
    for (&vertex, (own, above)) in graph
        .vertices
        .iter()
        .zip(&graph.types)
        .flat_map(|(vertex, types)| types.iter().map(move |it| (vertex, it)))
    {
        db.insert(relations.typed, &[vertex, *own]);
        if types.insert(*own) {
            for &sup in above.iter() {
                db.insert(relations.subtype, &[*own, sup]);
            }
        }
    }
    let edges = graph.binary.bundles.iter().flat_map(|bundle| {
        bundle
            .edges
            .iter()
            .map(|&(_, edge_label, is_forward)| (bundle.ends, edge_label, is_forward))
    });
    // A loop is a type to a loop of the general graph, and an edge to any other.
    let loops =
        graph.binary.loops.iter().map(|&(node, role)| ([node; 2], EdgeLabel::Role(role), true));
    for (ends, edge_label, is_forward) in edges.chain(loops) {
        db.insert(
            relations.arc,
            &[
                graph.vertices[ends[usize::from(!is_forward)]],
                label(edge_label),
                graph.vertices[ends[usize::from(is_forward)]],
            ],
        );
        if edge_labels.insert(edge_label) {
            let above =
                if let EdgeLabel::Role(role) = edge_label { support.roles(role) } else { &[] };
            for sup in above.iter().map(|it| it.value()).chain([label(edge_label)]) {
                db.insert(relations.subrole, &[label(edge_label), sup]);
            }
        }
    }
}

fn insert_general(
    db: &mut Database,
    relations: Relations,
    graph: &Encoded,
    forest: &Forest,
    label: &dyn Fn(EdgeLabel) -> Value,
) {
    let mut children = vec![0; graph.vertices.len()];
    for &vertex in forest.order.iter().rev() {
        let node = graph.vertices[vertex];
        let mut labels = 0;
        // ⊤ says nothing, unless it is the only type.
        let types = graph.types[vertex]
            .iter()
            .map(|it| it.0)
            .filter(|&it| it != TOP.value() || graph.types[vertex].len() == 1);
        let types = (0..)
            .zip(types)
            .map(|(index, it)| db.insert(relations.needs, &[node, index, it]))
            .count();
        if let Some((parent, bundle)) = forest.parents[vertex] {
            db.insert(relations.child, &[graph.vertices[parent], children[parent], node]);
            children[parent] += 1;
            for (role, down) in graph.binary.bundles[bundle].seen_from(parent, label) {
                db.insert(relations.label, &[node, labels, role, down]);
                db.insert(relations.used, &[role, down]);
                labels += 1;
            }
        }
        db.insert(relations.counts, &[node, types as Value, children[vertex], labels]);
    }
    for chord in forest.chords.iter().map(|&chord| &graph.binary.bundles[chord]) {
        for (role, down) in chord.seen_from(chord.ends[0], label) {
            db.insert(relations.used, &[role, down]);
        }
    }
}

impl Bundle {
    /// Each edge's label, with 1 if it starts at `upper` and 0 if it ends there.
    pub(super) fn seen_from<'a>(
        &'a self,
        upper: usize,
        label: &'a dyn Fn(EdgeLabel) -> Value,
    ) -> impl Iterator<Item = (Value, Value)> + 'a {
        self.edges.iter().map(move |&(_, edge_label, is_forward)| {
            (label(edge_label), Value::from(is_forward == (self.ends[0] == upper)))
        })
    }
}
