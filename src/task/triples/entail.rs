//! Derives the triples that someone reads.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{Derived, derive};
use super::reading::{Reading, Words};
use super::table::TripleTable;
use super::usage::Usage;
use crate::base::Result;
use crate::calculus::{SubsumerTable, Verdict};
use crate::datalog::{Database, RelationId};
use crate::route::{Aliases, Consulted, Need, Request, Router};
use crate::rulebook::TRIPLES_FILE;
use crate::rulebook::{Field, HORN_FILE, TripleRelations};
use crate::syntax::vocabulary::OWL;
use crate::syntax::{Axiom, Concept, ConceptId, Kind, Name, Ontology, RoleId, StatedTriple};
use crate::task::edges::{Edges, data_assertions};
use crate::task::taxonomy::Taxonomy;

type Edge = (ConceptId, RoleId, ConceptId);

/// The facts for `triples.dl`, while they are gathered.
struct Gathering<'a> {
    db: Database,
    relations: TripleRelations,
    reading: &'a Reading,
    words: Words,
    usage: &'a Usage,
    /// Those whose values are read.
    properties: &'a [Name],
    /// The individuals that are the same, by their numbers.
    same: UnionFind<u32>,
    /// What has been omitted so far.
    consulted: Consulted<()>,
}

/// The result is `None` if the ontology is inconsistent. That is only checked if anything entailed is read.
pub(crate) fn entail<'a>(
    router: &Router,
    ontology: &mut Ontology,
    stated: impl Iterator<Item = &'a StatedTriple>,
    reading: &Reading,
) -> Result<Consulted<Option<TripleTable>>> {
    let words = Words::new(&mut ontology.terms);
    let mut db = router.runner.start(TRIPLES_FILE, ontology)?;
    let relations = TripleRelations::find(db.program())?;
    for StatedTriple { triple, .. } in stated {
        db.insert(relations.stated, &triple.map(Field::value));
    }
    let mut properties = ontology.property_names.to_vec();
    properties.retain(|&it| reading.wants(it) && !ontology.terms[it].starts_with(OWL));
    if properties.is_empty() && !words.all().any(|word| reading.wants(word)) {
        router.runner.run(&mut db, ontology)?;
        return Ok(Consulted::without_logic(Some(TripleTable::new(
            db,
            relations,
            words,
            reading,
            Vec::new(),
        ))));
    }
    let asked: Vec<ConceptId> = reading.expressions.iter().map(|it| it.1).collect();
    let usage = Usage::of(ontology, &asked);
    let mut router = router.afresh();
    // Only the Horn rules tell the edges between individuals without a walk through the model.
    if !ontology.individuals.is_empty() && !router.choices.is_bound_to_el() {
        router.choices = router.choices.bound_to(HORN_FILE);
    }
    let axioms = ontology.axioms.clone();
    if !usage.may_choose_equalities {
        leave_out_inert_values(ontology, &usage);
    }
    router.prepare(ontology)?;
    let same = UnionFind::new(ontology.terms.concept_count());
    let consulted = Consulted::without_logic(());
    let gathering = Gathering {
        db,
        relations,
        reading,
        words,
        usage: &usage,
        properties: &properties,
        same,
        consulted,
    };
    let table = router.folding(ontology, &asked, |router, ontology, aliases| {
        gathering.finish(router, ontology, aliases)
    });
    ontology.axioms = axioms;
    table
}

/// Most data has many values from which nothing follows but that there is one. The calculus is told
/// only that, and `triples.dl` passes the values on. The axioms keep their indexes.
fn leave_out_inert_values(ontology: &mut Ontology, usage: &Usage) {
    let Ontology { axioms, terms, .. } = ontology;
    let any = terms.any_literal();
    let mut demands: FxHashMap<RoleId, Option<ConceptId>> = FxHashMap::default();
    for index in 0..axioms.len() {
        let Axiom::Related(role, subject, value) = axioms[index].axiom else { continue };
        if !matches!(&terms[value], Concept::Literal(literal) if literal.is_understood) {
            continue;
        }
        let demand = demands.entry(role).or_insert_with(|| {
            let name = terms.role_name(role).filter(|&it| !terms[it].starts_with(OWL))?;
            (terms.is_data_role(role) && usage.is_inert(name)).then(|| terms.some(role, any))
        });
        if let Some(demand) = *demand {
            axioms[index].axiom = Axiom::Type(subject, demand);
        }
    }
}

fn insert_pairs(db: &mut Database, relation: RelationId, pairs: &[(Name, Name)]) {
    for (one, other) in pairs {
        db.insert(relation, &[one.value(), other.value()]);
    }
}

impl Gathering<'_> {
    fn finish(
        mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        aliases: &Aliases,
    ) -> Result<Consulted<Option<TripleTable>>> {
        let Self { reading, words, .. } = self;
        let reads_individuals = !self.properties.is_empty()
            || reading.wants(words.has_type)
            || reading.wants(words.same_as);
        let individuals =
            if reads_individuals { ontology.individuals.to_vec() } else { Vec::new() };
        let derived = derive(router, ontology, &individuals, reading, words)?;
        let Some(mut derived) = self.consulted.absorb(derived) else {
            return Ok(self.consulted.map(|()| None));
        };
        let has_chosen_equalities = self.find_equalities(router, ontology, &derived)?;
        let equal = self.insert_representatives(ontology, &individuals, aliases);
        self.insert_schema(ontology, &derived);
        for (individual, class) in std::mem::take(&mut derived.instances) {
            let individual = self.node(ontology, individual).value();
            self.db.insert(self.relations.instance, &[individual, class.value()]);
        }
        if !individuals.is_empty() {
            self.add_literals(router, ontology, &derived, has_chosen_equalities)?;
            self.add_edges(router, ontology, derived)?;
        }
        // The facts of the calculus make room for those that come now.
        *router = router.afresh();
        router.runner.run(&mut self.db, ontology)?;
        router.runner.record(TRIPLES_FILE, || self.db.clone());
        let table = TripleTable::new(self.db, self.relations, words, reading, equal);
        Ok(self.consulted.map(|()| Some(table)))
    }

    /// The name of the representative of an individual.
    fn node(&self, ontology: &Ontology, individual: ConceptId) -> Name {
        let representative = self.same.try_find(individual.0).map_or(individual, ConceptId);
        ontology.terms.name_of(representative).expect("an individual has a name")
    }

    /// Those of some assertions that are entailed.
    fn confirmed<T>(
        &mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        candidates: Vec<(T, Axiom)>,
    ) -> Result<Vec<T>> {
        let (candidates, axioms): (Vec<T>, Vec<Axiom>) = candidates.into_iter().unzip();
        if axioms.is_empty() {
            return Ok(candidates);
        }
        let request = Request::about_axioms(ontology, Need::Completion, &axioms);
        let rulings = router.consult(ontology, &request, |calculus| calculus.decide(&axioms))?;
        let decided = candidates.into_iter().zip(self.consulted.absorb(rulings));
        Ok(decided.filter(|(_, ruling)| ruling.verdict == Verdict::Yes).map(|it| it.0).collect())
    }

    /// Returns whether the model has individuals as one that need not be.
    fn find_equalities(
        &mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        derived: &Derived,
    ) -> Result<bool> {
        let is_own: FxHashSet<ConceptId> = derived.same.iter().map(|it| it.0).collect();
        for (one, other) in derived.same.iter().filter(|pair| is_own.contains(&pair.1)) {
            self.same.union(one.0, other.0);
        }
        let mut candidates = Vec::new();
        for group in derived.model.iter().flat_map(|model| &model.same) {
            let is_listed =
                |it: &&ConceptId| ontology.individuals.contains(it) && self.same.find(it.0) == it.0;
            let group: Vec<ConceptId> = group.iter().filter(is_listed).copied().collect();
            for (index, &one) in group.iter().enumerate() {
                candidates.extend(
                    group[..index].iter().map(|&other| ((one, other), Axiom::SubClass(one, other))),
                );
            }
        }
        let count = candidates.len();
        let confirmed = self.confirmed(router, ontology, candidates)?;
        for (one, other) in &confirmed {
            self.same.union(one.0, other.0);
        }
        Ok(confirmed.len() < count)
    }

    /// Returns the groups of several individuals that are the same, each with its representative first.
    fn insert_representatives(
        &mut self,
        ontology: &Ontology,
        individuals: &[ConceptId],
        aliases: &Aliases,
    ) -> Vec<Vec<Name>> {
        let mut groups: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        for &individual in individuals {
            let representative = self.node(ontology, individual);
            for name in aliases.spelled_out(individual).filter_map(|it| ontology.terms.name_of(it))
            {
                self.db
                    .insert(self.relations.representative, &[name.value(), representative.value()]);
                if name != representative {
                    groups.entry(representative).or_insert_with(|| vec![representative]).push(name);
                }
            }
        }
        groups.into_values().collect()
    }

    fn insert_schema(&mut self, ontology: &mut Ontology, derived: &Derived) {
        let Self { db, relations, reading, .. } = self;
        for word in self
            .words
            .all()
            .filter(|&word| reading.wants(word))
            .chain(self.properties.iter().copied())
        {
            db.insert(relations.wanted, &[word.value()]);
        }
        if reading.has_evident {
            db.insert(relations.evident, &[]);
        }
        for &name in ontology.property_names.iter() {
            let role = ontology.terms.role(name).value();
            db.insert(relations.property, &[role, name.value()]);
            db.insert(relations.subrole, &[role, role]);
        }
        for (relation, facts) in [relations.subrole, relations.inverse, relations.chain]
            .into_iter()
            .zip(&derived.role_facts)
        {
            for fact in facts {
                db.insert(relation, fact);
            }
        }
        insert_pairs(db, relations.subclass, &derived.subclasses);
        insert_pairs(db, relations.subproperty, &derived.subproperties);
        insert_pairs(db, relations.domain, &derived.domains);
        insert_pairs(db, relations.range, &derived.ranges);
    }

    fn insert_edges(&mut self, ontology: &Ontology, edges: impl IntoIterator<Item = Edge>) {
        for (subject, role, object) in edges {
            let [subject, object] = [subject, object].map(|it| self.node(ontology, it).value());
            self.db.insert(self.relations.related, &[subject, role.value(), object]);
        }
    }

    /// Adds the edges of the calculus, those of hidden paths, and those that hold in every case.
    fn add_edges(
        &mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        derived: Derived,
    ) -> Result<()> {
        let mut walked = self.properties.to_vec();
        walked.retain(|&it| {
            !ontology.terms.is(it, Kind::DataProperty)
                && (derived.edges.is_none() || self.usage.has_hidden_paths(it))
        });
        self.insert_edges(ontology, derived.edges.into_iter().flatten());
        if !walked.is_empty() {
            let no_classes =
                Arc::new(Taxonomy::new(&ontology.terms, &[], &SubsumerTable::default()));
            let edges = Edges::derive(
                router,
                ontology,
                no_classes,
                ontology.individuals.to_vec(),
                walked.clone(),
            )?;
            let edges = self.consulted.absorb(edges);
            let edges: Vec<Edge> = edges
                .assertions()
                .map(|(from, name, to)| (from, ontology.terms.role(name), to))
                .collect();
            self.insert_edges(ontology, edges);
        }
        let Some(model) = derived.model else { return Ok(()) };
        router.runner.run(&mut self.db, ontology)?;
        let certain = self.db.clone();
        let is_own: FxHashSet<ConceptId> = ontology.individuals.iter().copied().collect();
        self.insert_edges(
            ontology,
            model.edges.into_iter().filter(|it| is_own.contains(&it.0) && is_own.contains(&it.2)),
        );
        router.runner.run(&mut self.db, ontology)?;
        let possible = std::mem::replace(&mut self.db, certain);
        let mut candidates = Vec::new();
        for fact in possible.facts(self.relations.entailed) {
            let [subject, property, object] =
                [0, 1, 2].map(|column| Name::from_value(fact[column]));
            if !self.db.contains(self.relations.entailed, &fact) && !walked.contains(&property) {
                let terms = &mut ontology.terms;
                let edge =
                    (terms.individual(subject), terms.role(property), terms.individual(object));
                candidates.push((edge, Axiom::SubClass(edge.0, terms.some(edge.1, edge.2))));
            }
        }
        let confirmed = self.confirmed(router, ontology, candidates)?;
        self.insert_edges(ontology, confirmed);
        Ok(())
    }

    /// Adds the literals that individuals have beside the stated ones.
    fn add_literals(
        &mut self,
        router: &mut Router,
        ontology: &mut Ontology,
        derived: &Derived,
        has_chosen_equalities: bool,
    ) -> Result<()> {
        for name in ontology.terms.names().filter(|&it| ontology.terms.is_literal_node(it)) {
            self.db.insert(self.relations.literal, &[name.value()]);
        }
        let mut asked = self.properties.to_vec();
        asked.retain(|&it| ontology.terms.is(it, Kind::DataProperty));
        if !has_chosen_equalities {
            asked.retain(|&it| self.usage.has_hidden_values(it));
        } else if !self.usage.may_choose_equalities
            && asked.iter().any(|&it| self.usage.is_inert(it))
        {
            // The values that could be shared in every case have been left out.
            self.consulted.open.extend(derived.model.iter().flat_map(|model| model.same.concat()));
        }
        if asked.is_empty() {
            return Ok(());
        }
        let values = data_assertions(router, ontology, ontology.individuals.to_vec(), &asked)?;
        // A value that is stated, however it is written, is not added in its canonical form.
        let mut stated: FxHashMap<(Name, ConceptId), Vec<RoleId>> = FxHashMap::default();
        for axiom in ontology.axioms.iter() {
            if let Axiom::Related(role, subject, value) = axiom.axiom
                && ontology.terms.is_data_role(role)
            {
                stated.entry((self.node(ontology, subject), value)).or_default().push(role);
            }
        }
        let subroles: FxHashSet<&[u32]> = derived.role_facts[0].iter().map(Vec::as_slice).collect();
        for (individual, property, value) in self.consulted.absorb(values) {
            let subject = self.node(ontology, individual);
            let role = ontology.terms.role(property).value();
            let mut stating = stated.get(&(subject, value)).into_iter().flatten();
            if !stating.any(|below| subroles.contains(&[below.value(), role][..]))
                && let Concept::Literal(literal) = ontology.terms[value].clone()
            {
                let node = ontology.terms.node_of_literal(&literal);
                self.db.insert(self.relations.related, &[subject.value(), role, node.value()]);
            }
        }
        Ok(())
    }
}
