//! Random OWL 2 DL ontologies over a few names, and their functional syntax.

use std::fmt;

use fastrand::Rng;

pub const CLASSES: u32 = 4;
/// The last role is the only one that chains lead to, and it is never counted.
pub const ROLES: u32 = 3;
pub const DATA_ROLES: u32 = 2;
pub const INDIVIDUALS: u32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Role {
    pub name: u32,
    pub is_inverse: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Range {
    Integers,
    Value(i32),
    From(i32),
    Between(i32, i32),
    Not(Box<Range>),
    Or(Box<Range>, Box<Range>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Class {
    Thing,
    Named(u32),
    One(u32),
    Not(Box<Class>),
    And(Box<Class>, Box<Class>),
    Or(Box<Class>, Box<Class>),
    Loop(Role),
    Min(u32, Role, Box<Class>),
    Max(u32, Role, Box<Class>),
    Only(Role, Box<Class>),
    DataMin(u32, u32, Range),
    DataMax(u32, u32, Range),
    DataOnly(u32, Range),
}

#[derive(Debug, Clone)]
pub enum Axiom {
    Sub(Class, Class),
    Equivalent(Class, Class),
    Type(u32, Class),
    Related(Role, u32, u32),
    Subrole(Role, Role),
    Chain(Role, Role, Role),
    DisjointRoles(Role, Role),
    DataSubrole(u32, u32),
    DisjointDataRoles,
    Key(Class, Role),
    /// The role's name is that of a data property.
    DataKey(Class, Role),
}

/// Each ontology has only some of the constructs, so that those meet often.
pub struct Generator {
    rng: Rng,
    has_individuals: bool,
    has_counting: bool,
    has_data: bool,
    has_role_axioms: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            has_individuals: rng.bool(),
            has_counting: rng.u32(..3) > 0,
            has_data: rng.u32(..3) == 0,
            has_role_axioms: rng.bool(),
            rng,
        }
    }

    pub fn ontology(&mut self) -> Vec<Axiom> {
        (0..self.rng.u32(3..10)).map(|_| self.axiom()).collect()
    }

    /// A Horn ontology in which loops, successors and `max 1` meet often.
    pub fn horn_ontology(&mut self) -> Vec<Axiom> {
        (0..self.rng.u32(4..9)).map(|_| self.horn_axiom()).collect()
    }

    fn horn_axiom(&mut self) -> Axiom {
        let role = self.simple_role();
        let class = self.named();
        let filler = Box::new(if self.rng.u32(..4) == 0 { Class::Thing } else { self.named() });
        match self.rng.u32(..16) {
            0..=3 => Axiom::Sub(class, Class::Min(1, role, filler)),
            4..=6 => Axiom::Sub(class, Class::Max(1, role, filler)),
            7..=9 => Axiom::Sub(class, Class::Loop(role)),
            // A class that needs two of its own kind often has only infinite models.
            10 => Axiom::Sub(Class::Named(0), Class::Min(2, role, Box::new(Class::Named(1)))),
            11 => Axiom::Sub(class, Class::Only(role, filler)),
            12 => Axiom::Sub(Class::Loop(role), class),
            13 => Axiom::Sub(Class::Thing, Class::Max(1, role, filler)),
            14 => Axiom::Subrole(role, self.simple_role()),
            _ => Axiom::Type(self.rng.u32(..INDIVIDUALS), class),
        }
    }

    fn role(&mut self, among: u32) -> Role {
        Role { name: self.rng.u32(..among), is_inverse: self.rng.u32(..3) == 0 }
    }

    fn simple_role(&mut self) -> Role {
        self.role(ROLES - 1)
    }

    fn range(&mut self) -> Range {
        let value = self.rng.i32(0..3);
        match self.rng.u32(..8) {
            0 => Range::Integers,
            1 | 2 => Range::Value(value),
            3 => Range::From(value),
            4 | 5 => Range::Between(value, self.rng.i32(value..4)),
            6 => Range::Not(self.range().into()),
            _ => Range::Or(self.range().into(), self.range().into()),
        }
    }

    fn named(&mut self) -> Class {
        Class::Named(self.rng.u32(..CLASSES))
    }

    fn class(&mut self, depth: u32) -> Class {
        let data_role = self.rng.u32(..DATA_ROLES);
        let count = self.rng.u32(1..3);
        let inner = |this: &mut Self| Box::new(this.class(depth.saturating_sub(1)));
        match self.rng.u32(..if depth == 0 { 12 } else { 30 }) {
            0 => Class::Thing,
            1 | 2 if self.has_individuals => Class::One(self.rng.u32(..INDIVIDUALS)),
            3 | 4 if self.has_data => Class::DataMin(count, data_role, self.range()),
            5 if self.has_data => Class::DataMax(count, data_role, self.range()),
            6 if self.has_data => Class::DataOnly(data_role, self.range()),
            12 | 13 => Class::Not(inner(self)),
            14..=16 => Class::And(inner(self), inner(self)),
            17 | 18 => Class::Or(inner(self), inner(self)),
            19..=22 => Class::Min(1, self.role(ROLES), inner(self)),
            23 | 24 => Class::Only(self.role(ROLES), inner(self)),
            25 if self.has_counting => Class::Min(count + 1, self.simple_role(), inner(self)),
            26..=28 if self.has_counting => Class::Max(count, self.simple_role(), inner(self)),
            29 if self.has_role_axioms => Class::Loop(self.simple_role()),
            _ => self.named(),
        }
    }

    pub fn axiom(&mut self) -> Axiom {
        let individual = self.rng.u32(..INDIVIDUALS);
        let data_role = self.rng.u32(..DATA_ROLES);
        let last = Role { name: ROLES - 1, is_inverse: false };
        match self.rng.u32(..32) {
            0..=3 if self.has_individuals => Axiom::Type(individual, self.class(2)),
            4..=6 if self.has_individuals => {
                Axiom::Related(self.role(ROLES), individual, self.rng.u32(..INDIVIDUALS))
            }
            7 if self.has_individuals && self.has_data => {
                Axiom::DataKey(self.class(0), Role { name: data_role, is_inverse: false })
            }
            7 if self.has_individuals => Axiom::Key(self.class(1), self.simple_role()),
            8 | 9 if self.has_role_axioms => Axiom::Subrole(self.simple_role(), self.role(ROLES)),
            10 | 11 if self.has_role_axioms => {
                let mut part = || if self.rng.bool() { last } else { self.simple_role() };
                Axiom::Chain(part(), part(), last)
            }
            12 if self.has_role_axioms => {
                let one = self.simple_role();
                let other = Role { name: 1 - one.name, ..self.simple_role() };
                Axiom::DisjointRoles(one, other)
            }
            13 if self.has_data => Axiom::DataSubrole(data_role, 1 - data_role),
            14 if self.has_data => Axiom::DisjointDataRoles,
            15 | 16 => Axiom::Sub(Class::Thing, self.class(2)),
            17..=19 => Axiom::Sub(self.class(2), self.class(2)),
            20..=23 => Axiom::Equivalent(self.named(), self.class(2)),
            _ => Axiom::Sub(self.named(), self.class(2)),
        }
    }
}

/// The axioms, one a line, after the declarations of all the names.
pub fn document(axioms: &[Axiom]) -> String {
    let kinds = [
        ("Class(:A", CLASSES),
        ("ObjectProperty(:r", ROLES),
        ("DataProperty(:d", DATA_ROLES),
        ("NamedIndividual(:a", INDIVIDUALS),
    ];
    let declarations = kinds
        .into_iter()
        .flat_map(|(start, count)| (0..count).map(move |it| format!("Declaration({start}{it})) ")));
    let lines = axioms.iter().map(|axiom| format!("\n{axiom}"));
    crate::common::functional(&declarations.chain(lines).collect::<String>())
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_inverse {
            true => write!(f, "ObjectInverseOf(:r{})", self.name),
            false => write!(f, ":r{}", self.name),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let from =
            |it| format!("DatatypeRestriction(xsd:integer xsd:minInclusive \"{it}\"^^xsd:int");
        match self {
            Self::Integers => write!(f, "xsd:integer"),
            Self::Value(value) => write!(f, "DataOneOf(\"{value}\"^^xsd:integer)"),
            Self::From(least) => write!(f, "{})", from(least)),
            Self::Between(least, most) => {
                write!(f, "{} xsd:maxInclusive \"{most}\"^^xsd:integer)", from(least))
            }
            Self::Not(inner) => write!(f, "DataComplementOf({inner})"),
            Self::Or(one, other) => write!(f, "DataUnionOf({one} {other})"),
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Thing => write!(f, "owl:Thing"),
            Self::Named(name) => write!(f, ":A{name}"),
            Self::One(name) => write!(f, "ObjectOneOf(:a{name})"),
            Self::Not(inner) => write!(f, "ObjectComplementOf({inner})"),
            Self::And(one, other) => write!(f, "ObjectIntersectionOf({one} {other})"),
            Self::Or(one, other) => write!(f, "ObjectUnionOf({one} {other})"),
            Self::Loop(role) => write!(f, "ObjectHasSelf({role})"),
            Self::Min(1, role, filler) => write!(f, "ObjectSomeValuesFrom({role} {filler})"),
            Self::Min(n, role, filler) => write!(f, "ObjectMinCardinality({n} {role} {filler})"),
            Self::Max(n, role, filler) => write!(f, "ObjectMaxCardinality({n} {role} {filler})"),
            Self::Only(role, filler) => write!(f, "ObjectAllValuesFrom({role} {filler})"),
            Self::DataMin(1, role, range) => write!(f, "DataSomeValuesFrom(:d{role} {range})"),
            Self::DataMin(n, role, range) => write!(f, "DataMinCardinality({n} :d{role} {range})"),
            Self::DataMax(n, role, range) => write!(f, "DataMaxCardinality({n} :d{role} {range})"),
            Self::DataOnly(role, range) => write!(f, "DataAllValuesFrom(:d{role} {range})"),
        }
    }
}

impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sub(sub, sup) => write!(f, "SubClassOf({sub} {sup})"),
            Self::Equivalent(one, other) => write!(f, "EquivalentClasses({one} {other})"),
            Self::Type(a, class) => write!(f, "ClassAssertion({class} :a{a})"),
            Self::Related(role, a, b) => write!(f, "ObjectPropertyAssertion({role} :a{a} :a{b})"),
            Self::Subrole(r, s) => write!(f, "SubObjectPropertyOf({r} {s})"),
            Self::Chain(r, s, t) => {
                write!(f, "SubObjectPropertyOf(ObjectPropertyChain({r} {s}) {t})")
            }
            Self::DisjointRoles(r, s) => write!(f, "DisjointObjectProperties({r} {s})"),
            Self::DataSubrole(d, e) => write!(f, "SubDataPropertyOf(:d{d} :d{e})"),
            Self::DisjointDataRoles => write!(f, "DisjointDataProperties(:d0 :d1)"),
            Self::Key(class, role) => write!(f, "HasKey({class} ({role}) ())"),
            Self::DataKey(class, role) => write!(f, "HasKey({class} () (:d{}))", role.name),
        }
    }
}
