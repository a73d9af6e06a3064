//! Finds the triples behind one row of a query.

use indexmap::{IndexMap, IndexSet};
use oxrdf::Variable;
use spareval::{QueryResults, QuerySolution};
use spargebra::Query;
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::TermPattern;

use super::graph::Triples;
use super::nodes::failure;
use super::solutions::Row;
use super::walk::{Use, pattern_mut, visit_patterns};
use crate::base::Result;
use crate::syntax::{Name, Triple};

/// Of the matches that an aggregate has taken together, so many are shown.
const SHOWN_OF_GROUP: usize = 5;

/// The nodes that a path leads to, each with the triples of one way there.
type Ends = IndexMap<Name, Vec<Triple>>;

impl Triples {
    /// The query is put again with all its variables, and its patterns are filled in.
    pub(super) fn witnesses(
        &self,
        mut query: Query,
        columns: &[Variable],
        row: &Row,
    ) -> Result<Vec<Triple>> {
        let (mut pattern, keys) = without_modifiers(std::mem::take(pattern_mut(&mut query)));
        let mut parts = Vec::new();
        visit_patterns(&mut pattern, &mut |part, usage| {
            let nodes: Vec<&mut TermPattern> = match part {
                GraphPattern::Bgp { patterns } => {
                    patterns.iter_mut().flat_map(|it| [&mut it.subject, &mut it.object]).collect()
                }
                GraphPattern::Path { subject, object, .. } => vec![subject, object],
                _ => return,
            };
            for node in nodes {
                if let TermPattern::BlankNode(blank) = node {
                    *node = Variable::new_unchecked(format!("blank {}", blank.as_str())).into();
                }
            }
            parts.extend((usage == Use::Row).then(|| part.clone()));
        });
        let is_behind_row = |solution: &QuerySolution| {
            let mut fields = columns
                .iter()
                .zip(row)
                .filter(|(it, _)| keys.as_ref().is_none_or(|keys| keys.contains(it)));
            fields.all(|(column, field)| solution.get(column) == field.as_ref())
        };
        let count = if keys.is_some() { SHOWN_OF_GROUP } else { 1 };
        let open = Query::Select { dataset: None, pattern, base_iri: query.base_iri().cloned() };
        let solutions: Vec<QuerySolution> = self.evaluate(&open, |results, _| {
            let QueryResults::Solutions(solutions) = results else {
                unreachable!("the query is a SELECT")
            };
            let behind = solutions.filter(|it| it.as_ref().map_or(true, is_behind_row));
            behind.take(count).map(|it| it.map_err(failure)).collect()
        })?;
        let mut triples = IndexSet::new();
        for solution in &solutions {
            triples.extend(parts.iter().flat_map(|part| self.filled_in(part, solution)));
        }
        Ok(triples.into_iter().collect())
    }

    /// The triples of a basic pattern or a path. One of another branch than the solution's has none.
    fn filled_in(&self, part: &GraphPattern, solution: &QuerySolution) -> Vec<Triple> {
        let node = |pattern: &TermPattern| {
            self.ontology().terms.find_rdf_term(match pattern {
                TermPattern::NamedNode(node) => node.as_ref().into(),
                TermPattern::Literal(literal) => literal.as_ref().into(),
                TermPattern::Variable(variable) => solution.get(variable)?.as_ref(),
                TermPattern::BlankNode(_) => return None,
            })
        };
        let triples = match part {
            GraphPattern::Bgp { patterns } => patterns
                .iter()
                .map(|it| {
                    let pattern = [&it.subject, &it.predicate.clone().into(), &it.object].map(node);
                    self.table.matches(pattern).next().filter(|_| !pattern.contains(&None))
                })
                .collect(),
            GraphPattern::Path { subject, path, object } => {
                node(subject).zip(node(object)).and_then(|(start, end)| {
                    self.follow(path, false, &Ends::from([(start, Vec::new())])).swap_remove(&end)
                })
            }
            _ => None,
        };
        triples.unwrap_or_default()
    }

    fn follow(&self, path: &PropertyPathExpression, is_backwards: bool, starts: &Ends) -> Ends {
        use PropertyPathExpression as Is;
        let follow = |path, starts: &Ends| self.follow(path, is_backwards, starts);
        let name =
            |iri: &oxrdf::NamedNode| self.ontology().terms.find_rdf_term(iri.as_ref().into());
        let either = |mut ends: Ends, others: Ends| {
            for (end, way) in others {
                ends.entry(end).or_insert(way);
            }
            ends
        };
        match path {
            Is::NamedNode(iri) => {
                self.step(starts, is_backwards, &|predicate| Some(predicate) == name(iri))
            }
            Is::NegatedPropertySet(iris) => self.step(starts, is_backwards, &|predicate| {
                iris.iter().all(|it| name(it) != Some(predicate))
            }),
            Is::Reverse(inner) => self.follow(inner, !is_backwards, starts),
            Is::Sequence(first, second) if is_backwards => follow(first, &follow(second, starts)),
            Is::Sequence(first, second) => follow(second, &follow(first, starts)),
            Is::Alternative(one, other) => either(follow(one, starts), follow(other, starts)),
            Is::ZeroOrOne(inner) => either(starts.clone(), follow(inner, starts)),
            Is::ZeroOrMore(inner) | Is::OneOrMore(inner) => {
                let mut ends =
                    if matches!(path, Is::ZeroOrMore(_)) { starts.clone() } else { Ends::new() };
                let mut latest = starts.clone();
                while !latest.is_empty() {
                    latest = follow(inner, &latest);
                    latest.retain(|end, _| !ends.contains_key(end));
                    ends.extend(latest.clone());
                }
                ends
            }
        }
    }

    fn step(&self, starts: &Ends, is_backwards: bool, allows: &dyn Fn(Name) -> bool) -> Ends {
        let (from, to) = if is_backwards { (2, 0) } else { (0, 2) };
        let mut ends = Ends::new();
        for (&start, way) in starts {
            let mut pattern = [None; 3];
            pattern[from] = Some(start);
            for triple in self.table.matches(pattern).filter(|it| allows(it[1])) {
                ends.entry(triple[to]).or_insert_with(|| [&way[..], &[triple]].concat());
            }
        }
        ends
    }
}

/// The pattern before it is projected, sorted, cut or grouped. If it is grouped, the keys come too.
fn without_modifiers(mut pattern: GraphPattern) -> (GraphPattern, Option<Vec<Variable>>) {
    use GraphPattern::{Distinct, Extend, Filter, Group, OrderBy, Project, Reduced, Slice};
    while let Slice { inner, .. }
    | Distinct { inner }
    | Reduced { inner }
    | Project { inner, .. }
    | OrderBy { inner, .. } = pattern
    {
        pattern = *inner;
    }
    let mut below = &pattern;
    while let Extend { inner, .. } | Filter { inner, .. } = below {
        below = inner;
    }
    match below {
        Group { inner, variables, .. } => (GraphPattern::clone(inner), Some(variables.clone())),
        _ => (pattern, None),
    }
}
