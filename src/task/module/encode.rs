//! Turns axioms into the facts of `module.dl`.

use rustc_hash::FxHashSet;

use crate::base::grow_stack;
use crate::datalog::{Database, Value};
use crate::rulebook::{Field, ModuleRelations};
use crate::syntax::vocabulary::{
    BOTTOM_DATA_PROPERTY, BOTTOM_PROPERTY, TOP_DATA_PROPERTY, TOP_PROPERTY,
};
use crate::syntax::{
    Axiom, BOTTOM, Characteristic, Concept, ConceptId, Datatype, Kind, Name, Role, RoleId, TOP,
    Terms,
};

pub(super) struct Encoder<'a> {
    terms: &'a mut Terms,
    db: &'a mut Database,
    relations: ModuleRelations,
    /// The concepts and the roles that have their facts.
    encoded: FxHashSet<Value>,
}

impl<'a> Encoder<'a> {
    pub fn new(terms: &'a mut Terms, db: &'a mut Database, relations: ModuleRelations) -> Self {
        Self { terms, db, relations, encoded: FxHashSet::default() }
    }

    /// The value of an entity, and whether it is a property.
    fn entity(&mut self, kind: Kind, name: Name) -> (Value, bool) {
        match kind {
            Kind::Class => (self.terms.class(name).value(), false),
            Kind::Individual => (self.terms.individual(name).value(), false),
            Kind::Datatype => (self.terms.datatype(name).value(), false),
            _ => (self.terms.role(name).value(), true),
        }
    }

    pub fn seed(&mut self, name: Name) {
        for kind in [Kind::Class, Kind::Individual, Kind::Datatype, Kind::Property] {
            if self.terms.is(name, kind) {
                let (value, is_property) = self.entity(kind, name);
                self.db.insert(
                    if is_property { self.relations.seed_property } else { self.relations.seed },
                    &[value],
                );
            }
        }
    }

    pub fn axiom(&mut self, symbol: Value, axiom: &Axiom) {
        let relations = self.relations;
        let mut entities = Vec::new();
        axiom.visit_entities(self.terms, &mut |kind, name| entities.push((kind, name)));
        for (kind, name) in entities {
            let (value, is_property) = self.entity(kind, name);
            self.db.insert(
                if is_property { relations.mentions_property } else { relations.mentions },
                &[symbol, value],
            );
        }
        for (sub, sup) in self.subsumptions(axiom) {
            let fact = [symbol, self.concept(sub), self.concept(sup)];
            self.db.insert(relations.subclass, &fact);
        }
        for (sub, sup) in self.role_subsumptions(axiom) {
            let fact = [symbol, self.role(sub), self.role(sup)];
            self.db.insert(relations.subrole, &fact);
        }
        match axiom {
            Axiom::Disjoint(all) | Axiom::DisjointUnion(_, all) => {
                for (index, &member) in (0..).zip(all) {
                    let fact = [symbol, index, self.concept(member)];
                    self.db.insert(relations.disjoint, &fact);
                }
            }
            Axiom::DisjointRoles(all) => {
                for (index, &member) in (0..).zip(all) {
                    let fact = [symbol, index, self.role(member)];
                    self.db.insert(relations.disjoint_role, &fact);
                }
            }
            Axiom::Related(role, ..) | Axiom::Characteristic(Characteristic::Reflexive, role) => {
                let fact = [symbol, self.role(*role)];
                self.db.insert(relations.asserts, &fact);
            }
            Axiom::Same(all) | Axiom::Different(all) => {
                for individual in all {
                    self.db.insert(relations.about, &[symbol, individual.value()]);
                }
            }
            Axiom::DatatypeDefinition(datatype, _) => {
                self.db.insert(relations.about, &[symbol, datatype.value()])
            }
            _ => {}
        }
    }

    /// Subsumptions that are all local only if the axiom is. They need not mean the same.
    fn subsumptions(&mut self, axiom: &Axiom) -> Vec<(ConceptId, ConceptId)> {
        let terms = &mut *self.terms;
        match *axiom {
            Axiom::SubClass(sub, sup) => vec![(sub, sup)],
            Axiom::Equivalent(ref all) => around(all),
            Axiom::DisjointUnion(whole, ref parts) => {
                around(&[whole, terms.or(parts.iter().copied())])
            }
            Axiom::Lcs(class, left, right) => around(&[class, left, right]),
            Axiom::Type(_, class) => vec![(TOP, class)],
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                vec![(terms.some(role, TOP), class)]
            }
            Axiom::Characteristic(
                Characteristic::Reflexive | Characteristic::Symmetric | Characteristic::Transitive,
                _,
            ) => Vec::new(),
            Axiom::Characteristic(_, role) | Axiom::Unrelated(role, ..) => {
                vec![(terms.some(role, TOP), BOTTOM)]
            }
            Axiom::Key(class, ref roles) => {
                let valued: Vec<ConceptId> =
                    roles.iter().map(|&role| terms.some(role, TOP)).collect();
                vec![(terms.and(valued.into_iter().chain([class])), BOTTOM)]
            }
            Axiom::Rule(_) => vec![(TOP, BOTTOM)],
            _ => Vec::new(),
        }
    }

    fn role_subsumptions(&mut self, axiom: &Axiom) -> Vec<(RoleId, RoleId)> {
        match *axiom {
            Axiom::SubRole(ref chain, sup) => {
                let sub = chain
                    .iter()
                    .copied()
                    .reduce(|first, next| self.terms.intern_role(Role::Chain(first, next)));
                Vec::from_iter(sub.map(|sub| (sub, sup)))
            }
            Axiom::EquivalentRoles(ref all) => around(all),
            Axiom::Inverse(one, other) => around(&[one, other]),
            Axiom::Characteristic(Characteristic::Symmetric | Characteristic::Transitive, role) => {
                vec![(role, role)]
            }
            _ => Vec::new(),
        }
    }

    fn role(&mut self, role: RoleId) -> Value {
        let value = role.value();
        if !self.encoded.insert(value) {
            return value;
        }
        let relations = self.relations;
        match self.terms[role].clone() {
            Role::Named(name) | Role::Inverse(name) => {
                let property = self.terms.role(name).value();
                self.db.insert(relations.property, &[value, property]);
                match &self.terms[name] {
                    TOP_PROPERTY | TOP_DATA_PROPERTY => {
                        self.db.insert(relations.never_empty, &[value])
                    }
                    BOTTOM_PROPERTY | BOTTOM_DATA_PROPERTY => {
                        self.db.insert(relations.never_universal, &[value])
                    }
                    _ => {}
                }
            }
            Role::Chain(first, second) => {
                let fact = [value, grow_stack(|| self.role(first)), self.role(second)];
                self.db.insert(relations.chain, &fact);
            }
            Role::And(_) => {
                self.db.insert(relations.never_empty, &[value]);
                self.db.insert(relations.never_universal, &[value]);
            }
        }
        value
    }

    fn concept(&mut self, concept: ConceptId) -> Value {
        if self.encoded.insert(concept.value()) {
            grow_stack(|| self.describe(concept));
        }
        concept.value()
    }

    fn describe(&mut self, concept: ConceptId) {
        let relations = self.relations;
        let value = concept.value();
        let terms = &mut *self.terms;
        let (relation, operands) = match terms[concept].clone() {
            Concept::Class(_) => return self.db.insert(relations.class, &[value]),
            _ if terms.is_data_range(concept) => return self.db.insert(relations.opaque, &[value]),
            Concept::Top | Concept::Min(0, ..) => (relations.intersection, Vec::new()),
            Concept::Bottom => (relations.union, Vec::new()),
            Concept::And(all) => (relations.intersection, all.into()),
            Concept::Or(all) => (relations.union, all.into()),
            Concept::Exactly(count, role, filler) => {
                let bounds = [Concept::Min(count, role, filler), Concept::Max(count, role, filler)];
                (relations.intersection, bounds.map(|bound| terms.intern(bound)).into())
            }
            Concept::Not(inner) => return self.complement(value, inner),
            Concept::Only(role, filler) => {
                let outside =
                    if filler == TOP { BOTTOM } else { terms.intern(Concept::Not(filler)) };
                let inner = terms.some(role, outside);
                return self.complement(value, inner);
            }
            Concept::Max(count, role, filler) => {
                let inner = terms.intern(Concept::Min(count.saturating_add(1), role, filler));
                return self.complement(value, inner);
            }
            Concept::Some(role, filler) => return self.some(value, role, filler, true),
            Concept::Min(count, role, filler) => return self.some(value, role, filler, count == 1),
            Concept::HasSelf(role) => return self.some(value, role, TOP, true),
            _ => return self.db.insert(relations.opaque, &[value]),
        };
        self.db.insert(relation, &[value, operands.len() as Value]);
        for (index, operand) in (0..).zip(operands) {
            let fact = [value, index, self.concept(operand)];
            self.db.insert(relations.operand, &fact);
        }
    }

    fn complement(&mut self, concept: Value, inner: ConceptId) {
        let fact = [concept, self.concept(inner)];
        self.db.insert(self.relations.complement, &fact);
    }

    /// Where one successor is enough, a filler that surely has an instance is as good as ⊤.
    fn some(&mut self, concept: Value, role: RoleId, filler: ConceptId, needs_one: bool) {
        let is_inhabited = match self.terms[filler] {
            Concept::Datatype(name) => Datatype::from_iri(&self.terms[name]).is_some(),
            ref other => other.is_value(),
        };
        let fact = [
            concept,
            self.role(role),
            self.concept(if is_inhabited && needs_one { TOP } else { filler }),
        ];
        self.db.insert(self.relations.some, &fact);
    }
}

/// Each member with the next, and the last with the first.
fn around<T: Copy>(members: &[T]) -> Vec<(T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1)).collect()
}
