//! Proposes definitions: a genus that the examples share, and a few traits that keep the others out.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::style::Style;
use super::traits::{Extensions, TraitReader, Traits};
use crate::base::Result;
use crate::calculus::{SubsumerTable, Vocabulary};
use crate::route::{Consulted, Need, Request, Router};
use crate::syntax::{Axiom, Concept, ConceptId, Ontology, TOP};
use crate::task::trial::{harmless, subsumer_table};

const MAX_DIFFERENTIAE: usize = 3;
/// So many traits may be differentiae.
const MAX_CANDIDATES: usize = 200;
/// So many proposals of each length are made longer.
const BEAM: usize = 60;

/// The cost of each differentia.
const DIFFERENTIA: f64 = 1.0;
/// The cost of the terms that a proposal takes in beside the examples, for each factor of e.
const OUTSIDERS: f64 = 1.5;
/// The cost of a part of which the examples share a more specific version.
const LOOSE_PART: f64 = 0.4;
/// A proposal that costs so much more than the best is not worth reading.
const WORST_EXCESS: f64 = 5.0;

pub(crate) struct Definitions {
    pub examples: Vec<ConceptId>,
    /// The best come first. Each has the highest classes and the individuals that it would newly take in.
    pub proposals: Vec<Proposal>,
}

pub(crate) struct Proposal {
    pub body: ConceptId,
    pub newcomers: Vec<ConceptId>,
    /// With those below them.
    pub newcomer_count: usize,
}

#[derive(Clone)]
struct Draft {
    /// The genus comes first.
    parts: Vec<ConceptId>,
    outsiders: usize,
    cost: f64,
}

/// Up to `most` definitions of a class. Without `examples`, its subclasses and instances serve.
pub(crate) fn define(
    router: &mut Router,
    ontology: &mut Ontology,
    class: ConceptId,
    examples: &[ConceptId],
    vocabulary: &Vocabulary,
    most: usize,
) -> Result<Consulted<Definitions>> {
    let everything: Vec<ConceptId> = ontology
        .classes
        .iter()
        .copied()
        .chain(ontology.named_individuals())
        .chain([class])
        .collect();
    let request = Request::new("the definition", Need::Survey, &[]);
    let hierarchy = router
        .consult(ontology, &request, |calculus| subsumer_table(&mut **calculus, &everything, &[]))?
        .value;
    let examples = if examples.is_empty() {
        members(ontology, &hierarchy, &everything, class)
    } else {
        examples.to_vec()
    };

    let mut style = Style::of(ontology, class);
    let parts =
        Parts::common(router, ontology, (class, &examples), &hierarchy, vocabulary, &mut style)?;
    let mut concepts = [&parts.genera[..], &parts.differentiae, &[class]].concat();
    concepts.extend(examples.iter().filter(|&&it| !ontology.terms[it].is_value()));
    let consulted = Extensions::derive(router, ontology, everything, &concepts)?;
    let extensions = &consulted.value;
    let mut insiders = extensions.of[&class].clone();
    let mut positives = FixedBitSet::with_capacity(extensions.terms.len());
    for (index, &term) in extensions.terms.iter().enumerate() {
        if examples.contains(&term) {
            insiders.insert(index);
            positives.insert(index);
            insiders.union_with(extensions.of.get(&term).unwrap_or(&FixedBitSet::new()));
        }
    }
    let drafts = Drafter {
        ontology,
        parts: &parts,
        style: &style,
        extensions,
        insiders,
        examples: positives,
    }
    .drafts();

    let mut proposals = Vec::new();
    for (body, draft) in distinct(router, ontology, drafts, most)? {
        let mut taken = extensions.of_all(&draft.parts);
        taken.difference_with(&extensions.of[&class]);
        let all: Vec<ConceptId> = taken.ones().map(|index| extensions.terms[index]).collect();
        proposals.push(Proposal {
            body,
            newcomers: highest(&hierarchy, &all),
            newcomer_count: all.len(),
        });
    }
    let additions: Vec<Vec<Axiom>> =
        proposals.iter().map(|it| vec![Axiom::Equivalent([class, it.body].into())]).collect();
    let verdicts = harmless(router, ontology, &additions)?;
    let proposals = proposals.into_iter().zip(verdicts).filter(|it| it.1).map(|it| it.0).collect();
    Ok(consulted.map(|_| Definitions { examples, proposals }))
}

fn is_strictly_below(hierarchy: &SubsumerTable, sub: ConceptId, sup: ConceptId) -> bool {
    hierarchy.above(sub).binary_search(&sup).is_ok()
        && hierarchy.above(sup).binary_search(&sub).is_err()
}

/// Those of some terms that are not strictly below another.
fn highest(hierarchy: &SubsumerTable, terms: &[ConceptId]) -> Vec<ConceptId> {
    let all: FxHashSet<ConceptId> = terms.iter().copied().collect();
    let is_highest = |&term: &ConceptId| {
        !hierarchy
            .above(term)
            .iter()
            .any(|&it| all.contains(&it) && is_strictly_below(hierarchy, term, it))
    };
    terms.iter().copied().filter(is_highest).collect()
}

/// The direct subclasses and instances of a class. One that has none is its own example.
fn members(
    ontology: &Ontology,
    hierarchy: &SubsumerTable,
    everything: &[ConceptId],
    class: ConceptId,
) -> Vec<ConceptId> {
    let below: Vec<ConceptId> =
        everything.iter().copied().filter(|&it| is_strictly_below(hierarchy, it, class)).collect();
    let mut members = if below.is_empty() { vec![class] } else { highest(hierarchy, &below) };
    members.sort_by_key(|&member| ontology.terms.iri(member));
    members
}

/// What a definition may be made of.
struct Parts {
    genera: Vec<ConceptId>,
    differentiae: Vec<ConceptId>,
    /// Those that no other common trait implies.
    lowest: FxHashSet<ConceptId>,
}

impl Parts {
    fn common(
        router: &mut Router,
        ontology: &mut Ontology,
        (class, examples): (ConceptId, &[ConceptId]),
        hierarchy: &SubsumerTable,
        vocabulary: &Vocabulary,
        style: &mut Style,
    ) -> Result<Self> {
        let mut reader = TraitReader::new(router, ontology, examples, vocabulary)?;
        let mut common: Traits = reader.traits(&mut ontology.terms, examples[0]);
        for &example in &examples[1..] {
            let own = reader.traits(&mut ontology.terms, example);
            common.retain(|concept, _| own.contains_key(concept));
        }
        // A definition must not go in a circle, nor have an example as its genus.
        common.retain(|_, it| {
            let is_circular = it.class == class || hierarchy.above(it.class).contains(&class);
            let is_example = it.path.is_empty() && examples.contains(&it.class);
            !is_circular && !is_example
        });
        let lowest = reader.lowest(&mut ontology.terms, &common);
        let mut genera = Vec::new();
        let mut differentiae = Vec::new();
        for (&concept, it) in &common {
            let echoes_name = style.admit(ontology, concept);
            if it.path.is_empty() {
                genera.push(concept);
            } else if lowest.contains(&concept)
                || echoes_name
                || style.restrictions.contains(&concept)
            {
                differentiae.push(concept);
            }
        }
        differentiae.sort_by_key(|it| (!lowest.contains(it), !style.restrictions.contains(it)));
        differentiae.truncate(MAX_CANDIDATES);
        for restriction in stated_restrictions(ontology, hierarchy, examples[0], vocabulary) {
            if !differentiae.contains(&restriction)
                && !ontology.terms.closure([restriction]).contains(&class)
            {
                style.admit(ontology, restriction);
                differentiae.push(restriction);
            }
        }
        if genera.is_empty() {
            style.admit(ontology, TOP);
            genera.push(TOP);
        }
        Ok(Self { genera, differentiae, lowest })
    }
}

/// The existentials that are stated of a term or above it, and that no trait can stand for.
fn stated_restrictions(
    ontology: &Ontology,
    hierarchy: &SubsumerTable,
    term: ConceptId,
    vocabulary: &Vocabulary,
) -> Vec<ConceptId> {
    let terms = &ontology.terms;
    let is_above = |it: &ConceptId| *it == term || hierarchy.above(term).binary_search(it).is_ok();
    let mut found = Vec::new();
    for stated in ontology.axioms.iter() {
        match &stated.axiom {
            Axiom::SubClass(sub, sup) | Axiom::Type(sub, sup) if is_above(sub) => {
                found.extend(terms.conjuncts(*sup))
            }
            Axiom::Equivalent(all) if all.iter().any(is_above) => {
                found.extend(all.iter().flat_map(|&it| terms.conjuncts(it)))
            }
            _ => {}
        }
    }
    found.retain(|&it| {
        let is_complex = matches!(terms[it], Concept::Some(_, filler) if !matches!(terms[filler], Concept::Class(_) | Concept::Top));
        is_complex && vocabulary.has_names_of(terms, it)
    });
    found
}

struct Drafter<'a> {
    ontology: &'a Ontology,
    parts: &'a Parts,
    style: &'a Style,
    extensions: &'a Extensions,
    /// The terms that the definition may take in at no cost.
    insiders: FixedBitSet,
    examples: FixedBitSet,
}

impl Drafter<'_> {
    /// The cheapest come first.
    fn drafts(&self) -> Vec<Draft> {
        let mut latest: Vec<Draft> = self
            .parts
            .genera
            .iter()
            .map(|&genus| self.draft(vec![genus], &self.extensions.of[&genus]))
            .collect();
        let mut all = Vec::new();
        for _ in 0..MAX_DIFFERENTIAE {
            latest = latest.iter().flat_map(|draft| self.longer(draft)).collect();
            latest.sort_by(|one, other| one.cost.total_cmp(&other.cost));
            let mut seen = FxHashSet::default();
            latest.retain(|draft| {
                seen.insert(std::collections::BTreeSet::from_iter(draft.parts.clone()))
            });
            latest.truncate(BEAM);
            all.extend(latest.iter().cloned());
        }
        all.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let least = all.first().map_or(0.0, |draft| draft.cost);
        all.retain(|draft| draft.cost <= least + WORST_EXCESS);
        all
    }

    fn draft(&self, parts: Vec<ConceptId>, extension: &FixedBitSet) -> Draft {
        let outsiders = extension.difference_count(&self.insiders);
        let loose = parts.iter().filter(|it| !self.parts.lowest.contains(it)).count();
        let cost = DIFFERENTIA * (parts.len() - 1) as f64
            + OUTSIDERS * (outsiders as f64).ln_1p()
            + LOOSE_PART * loose as f64
            + self.style.cost(self.ontology, &parts);
        Draft { parts, outsiders, cost }
    }

    /// A further part must keep something out, or make the definition read better.
    fn longer(&self, draft: &Draft) -> Vec<Draft> {
        let extension = self.extensions.of_all(&draft.parts);
        let of_genus = self.extensions.table.above(draft.parts[0]);
        let mut longer = Vec::new();
        for &part in self.parts.differentiae.iter().chain(&self.parts.genera) {
            let own = &self.extensions.of[&part];
            let is_implied = of_genus.contains(&part)
                || draft.parts.iter().any(|it| self.extensions.table.above(part).contains(it));
            if draft.parts.contains(&part) || is_implied || !self.examples.is_subset(own) {
                continue;
            }
            let next = self.draft([&draft.parts[..], &[part]].concat(), &(&extension & own));
            if next.outsiders < draft.outsiders || next.cost < draft.cost + DIFFERENTIA / 2.0 {
                longer.push(next);
            }
        }
        longer
    }
}

/// The first `most` drafts that are equivalent to no earlier one and have no needless part, each with its concept.
fn distinct(
    router: &mut Router,
    ontology: &mut Ontology,
    mut drafts: Vec<Draft>,
    most: usize,
) -> Result<Vec<(ConceptId, Draft)>> {
    drafts.truncate(most.saturating_mul(8));
    let terms = &mut ontology.terms;
    let mut shorter = Vec::new();
    let mut bodies = Vec::new();
    for Draft { parts, .. } in &drafts {
        bodies.push(terms.and(parts.clone()));
        let without = |&part: &ConceptId| terms.and(parts.iter().copied().filter(|&it| it != part));
        shorter.push(Vec::from_iter(parts[1..].iter().map(without)));
    }
    let goals = [bodies.clone(), shorter.concat()].concat();
    let request = Request::new("the definition", Need::Completion, &bodies);
    let table = router
        .consult(ontology, &request, |calculus| subsumer_table(&mut **calculus, &goals, &bodies))?
        .value;
    let is_below = |sub: ConceptId, sup: ConceptId| table.above(sub).contains(&sup);
    let mut kept: Vec<(ConceptId, Draft)> = Vec::new();
    for ((body, draft), shorter) in bodies.into_iter().zip(drafts).zip(shorter) {
        let is_repeated =
            kept.iter().any(|&(known, _)| is_below(known, body) && is_below(body, known));
        if kept.len() < most && !is_repeated && !shorter.iter().any(|&it| is_below(it, body)) {
            kept.push((body, draft));
        }
    }
    Ok(kept)
}
