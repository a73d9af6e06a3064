//! Reads the types, the edges and the hierarchies off a calculus.

use rustc_hash::FxHashMap;

use super::reading::{Reading, Words};
use crate::base::Result;
use crate::calculus::{ARBITRARY, Assertions};
use crate::datalog::{Database, Value};
use crate::route::{Chosen, Consulted, Need, Request, Router};
use crate::syntax::vocabulary::{NOTHING, THING};
use crate::syntax::{BOTTOM, Concept, ConceptId, Name, Ontology, RoleId, TOP};
use crate::task::property_goals::PropertyGoals;

/// The relations about roles that `triples.dl` takes over, if the calculus has them.
const ROLE_RELATIONS: [&str; 3] = ["subrole", "inverse", "chain"];

#[derive(Default)]
pub(super) struct Derived {
    pub instances: Vec<(ConceptId, Name)>,
    pub same: Vec<(ConceptId, ConceptId)>,
    /// `None` if the calculus does not tell them.
    pub edges: Option<Vec<(ConceptId, RoleId, ConceptId)>>,
    /// If an individual is open: what one model has.
    pub model: Option<Assertions>,
    /// The facts of each of [`ROLE_RELATIONS`].
    pub role_facts: [Vec<Vec<Value>>; 3],
    pub subclasses: Vec<(Name, Name)>,
    pub subproperties: Vec<(Name, Name)>,
    pub domains: Vec<(Name, Name)>,
    pub ranges: Vec<(Name, Name)>,
}

/// The concepts whose subsumers give the triples about classes and properties. Each comes with the
/// subject of those triples.
#[derive(Default)]
struct Goals {
    classes: Vec<(Name, ConceptId)>,
    properties: Vec<(Name, ConceptId)>,
    domains: Vec<(Name, ConceptId)>,
    ranges: Vec<(Name, ConceptId)>,
}

impl Goals {
    fn new(ontology: &mut Ontology, reading: &Reading, words: Words) -> Self {
        let mut goals = Self::default();
        if reading.wants(words.subclass) || reading.wants(words.same_class) {
            let Ontology { terms, classes, .. } = ontology;
            goals.classes.extend(classes.iter().filter_map(|&it| Some((terms.name_of(it)?, it))));
            goals.classes.extend([(terms.name(THING), TOP)].iter().chain(&reading.expressions));
        }
        let PropertyGoals { names, roles, concepts, .. } = PropertyGoals::new(ontology);
        if reading.wants(words.subproperty) || reading.wants(words.same_property) {
            goals.properties.extend(names.iter().copied().zip(concepts));
        }
        let terms = &mut ontology.terms;
        for (name, role) in names.into_iter().zip(roles).filter(|_| reading.has_evident) {
            if reading.wants(words.domain) {
                goals.domains.push((name, terms.some(role, TOP)));
            }
            if reading.wants(words.range) && !terms.is_data_role(role) {
                let inverse = terms.inverse(role);
                goals.ranges.push((name, terms.some(inverse, TOP)));
            }
        }
        goals
    }
}

fn concepts(named: &[(Name, ConceptId)]) -> impl Iterator<Item = ConceptId> {
    named.iter().map(|it| it.1)
}

/// `None` if the ontology is inconsistent. `individuals` are those whose triples are read.
pub(super) fn derive(
    router: &mut Router,
    ontology: &mut Ontology,
    individuals: &[ConceptId],
    reading: &Reading,
    words: Words,
) -> Result<Consulted<Option<Derived>>> {
    let goals = Goals::new(ontology, reading, words);
    let patterns: Vec<ConceptId> =
        concepts(&goals.properties).chain(concepts(&reading.expressions)).collect();
    let asked: Vec<ConceptId> =
        concepts(&goals.domains).chain(concepts(&goals.ranges)).chain(patterns.clone()).collect();
    let all: Vec<ConceptId> =
        concepts(&goals.classes).chain(asked.clone()).chain(individuals.iter().copied()).collect();
    let mut names: FxHashMap<ConceptId, Vec<Name>> = FxHashMap::default();
    for (iri, concept) in [(THING, TOP), (NOTHING, BOTTOM)] {
        names.insert(concept, vec![ontology.terms.name(iri)]);
    }
    for &(name, expression) in &reading.expressions {
        names.entry(expression).or_default().push(name);
    }
    let request = Request::new("the triples", Need::Completion, &asked);
    router.consult(ontology, &request, |chosen| {
        chosen.derive(&all, &patterns)?;
        if chosen.subsumers().is_inconsistent() {
            return Ok(None);
        }
        let reader = Reader { chosen, names: &names };
        let mut derived = Derived {
            subclasses: reader.with_classes(&goals.classes),
            subproperties: reader.subproperties(&goals.properties),
            domains: reader.with_classes(&goals.domains),
            ranges: reader.with_classes(&goals.ranges),
            ..Derived::default()
        };
        reader.read_individuals(individuals, reading.wants(words.has_type), &mut derived);
        match chosen {
            Chosen::Horn(calculus) => {
                derived.role_facts = role_facts(&calculus.saturation.db);
                derived.edges = Some(calculus.derived_edges());
                if !individuals.is_empty() {
                    derived.model = calculus.assertions_of_a_model();
                }
            }
            Chosen::El(calculus) => derived.role_facts = role_facts(&calculus.completion.db),
            Chosen::Structural(_) | Chosen::Eliro(_) => {
                unreachable!("the request is for a completion")
            }
        }
        Ok(Some(derived))
    })
}

fn role_facts(db: &Database) -> [Vec<Vec<Value>>; 3] {
    let facts = |relation| db.facts(relation).map(|fact| fact.to_vec());
    ROLE_RELATIONS.map(|name| db.program().find(name).into_iter().flat_map(facts).collect())
}

struct Reader<'a, 'c> {
    chosen: &'a Chosen<'c>,
    /// The names of the concepts that are no classes and yet stand in triples.
    names: &'a FxHashMap<ConceptId, Vec<Name>>,
}

impl Reader<'_, '_> {
    /// Visits each name that a concept has as a class.
    fn each_name(&self, concept: ConceptId, visit: &mut impl FnMut(Name)) {
        let terms = &self.chosen.ontology().terms;
        if let Concept::Class(name) = terms[concept]
            && !terms[name].starts_with(ARBITRARY)
        {
            visit(name);
        }
        self.names.get(&concept).into_iter().flatten().copied().for_each(visit);
    }

    /// The name of each goal, with that of each class above it.
    fn with_classes(&self, goals: &[(Name, ConceptId)]) -> Vec<(Name, Name)> {
        let mut pairs = Vec::new();
        for &(name, goal) in goals {
            let mut add = |class| pairs.push((name, class));
            self.each_name(goal, &mut add);
            self.chosen.subsumers().each_subsumer(goal, &mut |it| self.each_name(it, &mut add));
        }
        pairs
    }

    fn subproperties(&self, goals: &[(Name, ConceptId)]) -> Vec<(Name, Name)> {
        let names: FxHashMap<ConceptId, Name> =
            goals.iter().map(|&(name, goal)| (goal, name)).collect();
        let mut pairs = Vec::new();
        for &(name, goal) in goals {
            pairs.push((name, name));
            self.chosen.subsumers().each_subsumer(goal, &mut |it| {
                pairs.extend(names.get(&it).map(|&sup| (name, sup)))
            });
        }
        pairs
    }

    fn read_individuals(
        &self,
        individuals: &[ConceptId],
        wants_types: bool,
        derived: &mut Derived,
    ) {
        let terms = &self.chosen.ontology().terms;
        for &individual in individuals {
            self.chosen.subsumers().each_subsumer(individual, &mut |subsumer| {
                if subsumer != individual && matches!(terms[subsumer], Concept::Nominal(_)) {
                    derived.same.push((individual, subsumer));
                }
                if wants_types {
                    self.each_name(subsumer, &mut |class| {
                        derived.instances.push((individual, class))
                    });
                }
            });
        }
    }
}
