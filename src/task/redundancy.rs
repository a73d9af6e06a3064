//! Finds the `SubClassOf` axioms that the others make needless.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::Result;
use crate::calculus::Subsumers;
use crate::route::{Need, Request, Router};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, SourceLine, Stated, TOP, Terms};

type Subsumption = (ConceptId, ConceptId);

/// Those of the `removable` subsumptions that can go from `axioms`, all at once.
///
/// Only subsumptions, property hierarchies, chains and characteristics count. An edge that follows
/// from a definition alone must stay, for the tools that read nothing but the edges.
pub(crate) fn redundant_subsumptions(
    router: &Router,
    ontology: &Ontology,
    axioms: &[Axiom],
    removable: &FxHashSet<Subsumption>,
) -> Result<FxHashSet<Subsumption>> {
    let subsumption = |axiom: &Axiom| {
        if let Axiom::SubClass(sub, sup) = *axiom { Some((sub, sup)) } else { None }
    };
    let counts = |axiom: &&Axiom| {
        matches!(axiom, Axiom::SubClass(..) | Axiom::SubRole(..) | Axiom::Characteristic(..))
    };
    let mut used: Vec<&Axiom> = axioms.iter().filter(counts).collect();
    let pairs: IndexSet<Subsumption, FxBuildHasher> =
        axioms.iter().filter_map(subsumption).collect();
    let is_general = |sub: &ConceptId| ontology.terms.name_of(*sub).is_none();
    let mut goals: IndexSet<ConceptId, FxBuildHasher> = pairs.iter().map(|pair| pair.1).collect();
    if pairs.iter().any(|pair| is_general(&pair.0)) {
        goals.extend(pairs.iter().map(|pair| pair.0));
    }
    let goals = Vec::from_iter(goals);
    let mut redundant = derive(router, ontology, &used, [&goals, &goals], |derived| {
        bypassed(&ontology.terms, &pairs, derived)
    })?;
    // In EL, any other superclass is only seen in part.
    let sees_all = router.may_use_horn(&mut ontology.overlay())?;
    redundant.retain(|pair| {
        removable.contains(pair) && (sees_all || is_existential(&ontology.terms, pair.1))
    });
    if redundant.is_empty() {
        return Ok(redundant);
    }
    // In a cycle, the way round an axiom can depend on that very axiom.
    used.retain(|axiom| subsumption(axiom).is_none_or(|pair| !redundant.contains(&pair)));
    let (subs, sups): (Vec<_>, Vec<_>) =
        pairs.iter().copied().filter(|pair| redundant.contains(pair)).unzip();
    derive(router, ontology, &used, [&subs, &sups], |derived| {
        redundant
            .iter()
            .copied()
            .filter(|&(sub, sup)| sup == TOP || derived.is_below(sub, sup))
            .collect()
    })
}

/// Reads something off the subsumers of some goals and patterns, under `axioms` alone.
fn derive<T>(
    router: &Router,
    ontology: &Ontology,
    axioms: &[&Axiom],
    [goals, patterns]: [&[ConceptId]; 2],
    read: impl Fn(&dyn Subsumers) -> T,
) -> Result<T> {
    let mut part = ontology.overlay();
    let stated = |&axiom: &&Axiom| Stated { axiom: axiom.clone(), origin: SourceLine::default() };
    part.axioms = Vec::from_iter(axioms.iter().map(stated)).into();
    let patterns: Vec<ConceptId> =
        patterns.iter().copied().filter(|&it| part.terms.name_of(it).is_none()).collect();
    let request = Request::new("the reduction", Need::Completion, &[]);
    let consulted = router.uncached().consult(&mut part, &request, |calculus| {
        calculus.derive(goals, &patterns)?;
        Ok(read(calculus.subsumers()))
    })?;
    Ok(consulted.value)
}

/// The subsumptions C ⊑ E with a D strictly below E, where C ⊑ D is stated too. If C is no name, D may
/// also be anything strictly above C that has a stated superclass. D must be existential, or
/// `r min 2 C` would displace the edge `r some C`.
fn bypassed(
    terms: &Terms,
    pairs: &IndexSet<Subsumption, FxBuildHasher>,
    derived: &dyn Subsumers,
) -> FxHashSet<Subsumption> {
    let is_general = |sub: &ConceptId| terms.name_of(*sub).is_none();
    let mut stated: FxHashMap<ConceptId, FxHashSet<ConceptId>> = FxHashMap::default();
    for &(sub, sup) in pairs {
        stated.entry(sub).or_default().insert(sup);
    }
    let mut found = FxHashSet::default();
    for (&sub, sups) in stated.iter().filter(|(sub, sups)| sups.len() > 1 || is_general(sub)) {
        let mut middles: Vec<ConceptId> = sups.iter().copied().collect();
        if is_general(&sub) {
            derived.each_subsumer(sub, &mut |it| {
                middles
                    .extend((stated.contains_key(&it) && !derived.is_below(it, sub)).then_some(it));
            });
        }
        for middle in middles.into_iter().filter(|&it| is_existential(terms, it)) {
            let mut visit = |sup: ConceptId| {
                if sup != middle && sups.contains(&sup) && !derived.is_below(sup, middle) {
                    found.insert((sub, sup));
                }
            };
            visit(TOP);
            derived.each_subsumer(middle, &mut visit);
        }
    }
    found
}

/// Whether a concept has only the constructors of OWL 2 EL.
fn is_existential(terms: &Terms, concept: ConceptId) -> bool {
    let is_plain = |part: &ConceptId| match terms[*part] {
        Concept::Some(role, _) | Concept::HasSelf(role) => terms.role_name(role).is_some(),
        Concept::And(_) => true,
        ref other => other.operands().is_empty(),
    };
    terms.name_of(concept).is_some() || terms.closure([concept]).iter().all(is_plain)
}
