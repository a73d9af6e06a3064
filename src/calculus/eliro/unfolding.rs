//! The acyclic definitions of an ELIRO1 ontology, and their unfolding.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{ErrorKind, Result, grow_stack};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, Terms};

/// On which side of ⊑ a concept stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// It gets all that its names are below.
    Specific,
    /// A name without a full definition is only found by being there.
    General,
}

#[derive(Default)]
pub(crate) struct Definitions {
    /// The C of each A ≡ C, where C is no name.
    full: IndexMap<ConceptId, ConceptId>,
    /// What each of the other names is said to be below.
    told: FxHashMap<ConceptId, Vec<ConceptId>>,
    /// Whether the axioms do more than order names.
    pub has_structure: bool,
    unfolded: FxHashMap<(ConceptId, Side), ConceptId>,
}

impl Definitions {
    /// Reads the axioms with these indexes. The error names one that ELIRO1 does not take.
    pub fn new(ontology: &Ontology, indexes: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut definitions = Self::default();
        let mut origins = IndexMap::new();
        let refusal = |index: usize, cause: &str| {
            let message = format!(
                "with `inverse` or role conjunction, the ontology can only order names and define classes without a cycle, and {cause}"
            );
            ontology.error_at(&ontology.axioms[index], &message).of_kind(ErrorKind::Unsupported)
        };
        for index in indexes {
            let axiom = &ontology.axioms[index].axiom;
            let classes = definitions
                .add(&ontology.terms, axiom)
                .ok_or_else(|| refusal(index, "this axiom does more"))?;
            origins.extend(classes.into_iter().map(|class| (class, index)));
        }
        let mut finished = FxHashSet::default();
        for (&class, &index) in origins.iter().filter(|_| definitions.has_structure) {
            if definitions.has_cycle(
                &ontology.terms,
                class,
                &mut FxHashSet::default(),
                &mut finished,
            ) {
                return Err(refusal(index, "this axiom leads into one"));
            }
        }
        Ok(definitions)
    }

    /// Returns the classes that the axiom says something of, or `None` if it is not for ELIRO1.
    fn add(&mut self, terms: &Terms, axiom: &Axiom) -> Option<Vec<ConceptId>> {
        let is_class = |it: ConceptId| matches!(terms[it], Concept::Class(_));
        let pairs: Vec<(ConceptId, ConceptId)> = match *axiom {
            Axiom::SubClass(sub, sup) if is_class(sub) => vec![(sub, sup)],
            Axiom::Equivalent(ref all) if all.iter().all(|&it| is_class(it)) => {
                all.iter().copied().zip(all.iter().copied().cycle().skip(1)).collect()
            }
            Axiom::Equivalent(ref both)
                if let [a, b] = both[..]
                    && (is_class(a) || is_class(b)) =>
            {
                let (class, body) = if is_class(a) { (a, b) } else { (b, a) };
                self.has_structure = true;
                let is_only = *self.full.entry(class).or_insert(body) == body
                    && !self.told.contains_key(&class);
                return is_only.then(|| vec![class]);
            }
            Axiom::SubRole(..) | Axiom::EquivalentRoles(_) => {
                let roles = axiom.roles();
                return (roles.len() == 2
                    && roles.into_iter().all(|it| terms.role_name(it).is_some()))
                .then(Vec::new);
            }
            Axiom::Unread(..) => Vec::new(),
            _ => return None,
        };
        for &(sub, sup) in &pairs {
            self.has_structure |= !is_class(sup);
            self.told.entry(sub).or_default().push(sup);
        }
        pairs.iter().map(|&(sub, _)| (!self.full.contains_key(&sub)).then_some(sub)).collect()
    }

    /// The conjuncts of a concept, each followed by those of what it stands for.
    fn conjuncts(&self, terms: &Terms, concept: ConceptId, side: Side) -> IndexSet<ConceptId> {
        let mut all: IndexSet<ConceptId> = terms.conjuncts(concept).into_iter().collect();
        let mut next = 0;
        while let Some(conjunct) = all.get_index(next) {
            let told =
                self.told.get(conjunct).filter(|_| side == Side::Specific).into_iter().flatten();
            all.extend(told.chain(self.full.get(conjunct)).flat_map(|&body| terms.conjuncts(body)));
            next += 1;
        }
        all
    }

    /// Whether a concept leads to a filler that is on the `path`, or to a name that defines itself.
    fn has_cycle(
        &self,
        terms: &Terms,
        concept: ConceptId,
        path: &mut FxHashSet<ConceptId>,
        finished: &mut FxHashSet<ConceptId>,
    ) -> bool {
        if finished.contains(&concept) {
            return false;
        }
        let body = self.full.get(&concept);
        if !path.insert(concept)
            || body.is_some_and(|&it| self.conjuncts(terms, it, Side::General).contains(&concept))
        {
            return true;
        }
        let conjuncts = self.conjuncts(terms, concept, Side::Specific);
        let mut fillers = conjuncts.into_iter().flat_map(|it| terms[it].operands());
        let has_cycle =
            fillers.any(|filler| grow_stack(|| self.has_cycle(terms, filler, path, finished)));
        finished.insert(concept);
        has_cycle
    }

    /// The classes with a full definition.
    pub fn defined(&self) -> Vec<ConceptId> {
        self.full.keys().copied().collect()
    }

    /// A concept that is equivalent, and whose subsumptions on this side need only the order of the names.
    pub(super) fn unfold(
        &mut self,
        terms: &mut Terms,
        concept: ConceptId,
        side: Side,
    ) -> ConceptId {
        if !self.has_structure {
            return concept;
        } else if let Some(&known) = self.unfolded.get(&(concept, side)) {
            return known;
        }
        let mut conjuncts = Vec::new();
        for conjunct in self.conjuncts(terms, concept, side) {
            if let Concept::Some(role, filler) = terms[conjunct] {
                let filler = grow_stack(|| self.unfold(terms, filler, side));
                conjuncts.push(terms.some(role, filler));
            } else if !self.full.contains_key(&conjunct) {
                conjuncts.push(conjunct);
            }
        }
        let unfolded = terms.and(conjuncts);
        self.unfolded.insert((concept, side), unfolded);
        unfolded
    }
}
