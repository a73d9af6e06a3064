//! Logical axioms, as every reader produces them.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::concept::{ConceptId, RoleId};
use super::swrl::{Rule, SWRL_RULE};

/// Object and data properties share their variants; individuals and literals stand as concepts.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Axiom {
    SubClass(ConceptId, ConceptId),
    Equivalent(Box<[ConceptId]>),
    Disjoint(Box<[ConceptId]>),
    DisjointUnion(ConceptId, Box<[ConceptId]>),
    /// A property, or a chain of them, and the property that it implies.
    SubRole(Box<[RoleId]>, RoleId),
    EquivalentRoles(Box<[RoleId]>),
    DisjointRoles(Box<[RoleId]>),
    Inverse(RoleId, RoleId),
    Domain(RoleId, ConceptId),
    Range(RoleId, ConceptId),
    Characteristic(Characteristic, RoleId),
    /// An individual and its class.
    Type(ConceptId, ConceptId),
    Related(RoleId, ConceptId, ConceptId),
    Unrelated(RoleId, ConceptId, ConceptId),
    Same(Box<[ConceptId]>),
    Different(Box<[ConceptId]>),
    Key(ConceptId, Box<[RoleId]>),
    DatatypeDefinition(ConceptId, ConceptId),
    Rule(Box<Rule>),
    /// A class that is the least common subsumer of two ALE concepts, in compact form.
    Lcs(ConceptId, ConceptId, ConceptId),
    /// Something that may have a logical meaning but is no OWL 2 axiom: its kind and its text.
    Unread(&'static str, Box<str>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Characteristic {
    Transitive,
    Reflexive,
    Functional,
    InverseFunctional,
    Symmetric,
    Asymmetric,
    Irreflexive,
}

/// Where an axiom was read: an index into [`super::Ontology::sources`], and a line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SourceLine {
    pub source: u32,
    pub line: u32,
}

#[derive(Debug, Clone)]
pub(crate) struct Stated {
    pub axiom: Axiom,
    pub origin: SourceLine,
}

impl Characteristic {
    const ALL: [Self; 7] = [
        Self::Transitive,
        Self::Reflexive,
        Self::Functional,
        Self::InverseFunctional,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Irreflexive,
    ];

    /// The keyword of functional syntax.
    pub fn keyword(self) -> &'static str {
        [
            "TransitiveObjectProperty",
            "ReflexiveObjectProperty",
            "FunctionalObjectProperty",
            "InverseFunctionalObjectProperty",
            "SymmetricObjectProperty",
            "AsymmetricObjectProperty",
            "IrreflexiveObjectProperty",
        ][self as usize]
    }

    /// The word that every syntax builds its keyword from, such as `Transitive`.
    pub fn word(self) -> &'static str {
        self.keyword().trim_end_matches("ObjectProperty")
    }

    pub fn from_word(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.word().eq_ignore_ascii_case(word))
    }
}

impl Axiom {
    /// The same axiom with the members of its sets in order, so that two spellings of it are equal.
    pub fn sorted(&self) -> Self {
        let mut axiom = self.clone();
        match &mut axiom {
            Self::Equivalent(all)
            | Self::Disjoint(all)
            | Self::DisjointUnion(_, all)
            | Self::Same(all)
            | Self::Different(all) => all.sort_unstable(),
            Self::EquivalentRoles(all) | Self::DisjointRoles(all) | Self::Key(_, all) => {
                all.sort_unstable()
            }
            Self::Inverse(a, b) => (*a, *b) = ((*a).min(*b), (*a).max(*b)),
            _ => {}
        }
        axiom
    }

    /// Changes each of the concepts and roles directly in the axiom.
    pub fn rename(
        &mut self,
        mut concept: impl FnMut(&mut ConceptId),
        mut role: impl FnMut(&mut RoleId),
    ) {
        match self {
            Self::SubClass(a, b) | Self::Type(a, b) | Self::DatatypeDefinition(a, b) => {
                [a, b].into_iter().for_each(concept)
            }
            Self::Related(it, a, b) | Self::Unrelated(it, a, b) => {
                role(it);
                [a, b].into_iter().for_each(concept);
            }
            Self::Equivalent(all)
            | Self::Disjoint(all)
            | Self::Same(all)
            | Self::Different(all) => all.iter_mut().for_each(concept),
            Self::Lcs(class, left, right) => [class, left, right].into_iter().for_each(concept),
            Self::DisjointUnion(union, parts) => parts.iter_mut().chain([union]).for_each(concept),
            Self::Domain(it, class) | Self::Range(it, class) => {
                role(it);
                concept(class);
            }
            Self::Key(class, all) => {
                concept(class);
                all.iter_mut().for_each(role);
            }
            Self::SubRole(chain, sup) => chain.iter_mut().chain([sup]).for_each(role),
            Self::EquivalentRoles(all) | Self::DisjointRoles(all) => all.iter_mut().for_each(role),
            Self::Inverse(a, b) => [a, b].into_iter().for_each(role),
            Self::Characteristic(_, it) => role(it),
            Self::Rule(rule) => rule.rename(concept, role),
            Self::Unread(..) => {}
        }
    }

    /// The concepts, individuals and literals directly in the axiom.
    pub fn concepts(&self) -> Vec<ConceptId> {
        match self {
            Self::SubClass(a, b) | Self::Type(a, b) | Self::DatatypeDefinition(a, b) => {
                vec![*a, *b]
            }
            Self::Related(_, a, b) | Self::Unrelated(_, a, b) => vec![*a, *b],
            Self::Equivalent(all)
            | Self::Disjoint(all)
            | Self::Same(all)
            | Self::Different(all) => all.to_vec(),
            Self::Rule(rule) => rule.concepts(),
            Self::Lcs(class, left, right) => vec![*class, *left, *right],
            Self::DisjointUnion(union, parts) => [&[*union], &parts[..]].concat(),
            Self::Domain(_, it) | Self::Range(_, it) | Self::Key(it, _) => vec![*it],
            Self::SubRole(..) | Self::EquivalentRoles(_) | Self::DisjointRoles(_) => Vec::new(),
            Self::Inverse(..) | Self::Characteristic(..) | Self::Unread(..) => Vec::new(),
        }
    }

    /// The roles directly in the axiom.
    pub fn roles(&self) -> Vec<RoleId> {
        match self {
            Self::SubRole(chain, sup) => [&chain[..], &[*sup]].concat(),
            Self::EquivalentRoles(all) | Self::DisjointRoles(all) | Self::Key(_, all) => {
                all.to_vec()
            }
            Self::Inverse(a, b) => vec![*a, *b],
            Self::Rule(rule) => rule.roles(),
            Self::Domain(it, _) | Self::Range(it, _) | Self::Characteristic(_, it) => vec![*it],
            Self::Related(it, ..) | Self::Unrelated(it, ..) => vec![*it],
            Self::SubClass(..)
            | Self::Equivalent(_)
            | Self::Disjoint(_)
            | Self::DisjointUnion(..) => Vec::new(),
            Self::Type(..) | Self::Same(_) | Self::Different(_) => Vec::new(),
            Self::DatatypeDefinition(..) | Self::Lcs(..) | Self::Unread(..) => Vec::new(),
        }
    }

    /// The keyword of functional syntax, in the form for data properties if `is_data`.
    pub fn keyword(&self, is_data: bool) -> &'static str {
        let pick = |object, data| if is_data { data } else { object };
        match self {
            Self::SubClass(..) => "SubClassOf",
            Self::Equivalent(_) => "EquivalentClasses",
            Self::Disjoint(_) => "DisjointClasses",
            Self::DisjointUnion(..) => "DisjointUnion",
            Self::SubRole(..) => pick("SubObjectPropertyOf", "SubDataPropertyOf"),
            Self::EquivalentRoles(_) => {
                pick("EquivalentObjectProperties", "EquivalentDataProperties")
            }
            Self::DisjointRoles(_) => pick("DisjointObjectProperties", "DisjointDataProperties"),
            Self::Inverse(..) => "InverseObjectProperties",
            Self::Domain(..) => pick("ObjectPropertyDomain", "DataPropertyDomain"),
            Self::Range(..) => pick("ObjectPropertyRange", "DataPropertyRange"),
            Self::Characteristic(Characteristic::Functional, _) if is_data => {
                "FunctionalDataProperty"
            }
            Self::Characteristic(characteristic, _) => characteristic.keyword(),
            Self::Type(..) => "ClassAssertion",
            Self::Related(..) => pick("ObjectPropertyAssertion", "DataPropertyAssertion"),
            Self::Unrelated(..) => {
                pick("NegativeObjectPropertyAssertion", "NegativeDataPropertyAssertion")
            }
            Self::Same(_) => "SameIndividual",
            Self::Different(_) => "DifferentIndividuals",
            Self::Key(..) => "HasKey",
            Self::Rule(_) => SWRL_RULE,
            Self::Lcs(..) => "LcsOf",
            Self::DatatypeDefinition(..) => "DatatypeDefinition",
            Self::Unread(kind, _) => kind,
        }
    }
}

/// The members of a list that OWL takes as a set, each once.
pub(crate) fn distinct<T: Hash + Eq>(members: impl IntoIterator<Item = T>) -> Box<[T]> {
    members.into_iter().collect::<IndexSet<T, FxBuildHasher>>().into_iter().collect()
}

/// The members of `DisjointClasses`, each once. A class that is disjoint only with itself stays
/// twice, since the axiom then says that it is empty.
pub(crate) fn disjoint_members<T: Hash + Eq + Copy>(members: &[T]) -> Box<[T]> {
    match *distinct(members.iter().copied()) {
        [only] if members.len() > 1 => [only, only].into(),
        ref several => several.into(),
    }
}

/// The kind of the [`Axiom::Unread`] that stands for an import which was not found.
pub(crate) const MISSING_IMPORT: &str = "missing import";

/// The kind of the [`Axiom::Unread`] for a tag of an OBO header whose logical meaning is not applied.
pub(crate) const UNAPPLIED_TAG: &str = "OBO header tag";

/// The kind of the [`Axiom::Unread`] for a line of a stanza that OWL cannot express.
pub(crate) const OBO_ONLY_LINE: &str = "OBO line without an OWL form";
