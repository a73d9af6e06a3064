//! The optimal repairs of one class assertion under a fixed EL terminology, after Baader, Koopmann,
//! Kriegel and Nuradiansyah (CADE 2021). They keep as many instance relationships as can be kept.
//!
//! A repair is a copy of the canonical model. Each of its nodes is an element with a *repair type*:
//! the classes and the existentials that this copy of the element does without. The individual gets
//! a minimal type that rules out the unwanted concept. Each of its successors is copied once for
//! each minimal type that this needs of it.

use super::additions::stating;
use super::copies::{Copies, End, RepairType, Version, Writer};
use crate::base::{Budget, Result};
use crate::calculus::{Element, Verdict, Vocabulary};
use crate::route::{Need, Request, Router};
use crate::rulebook::EL_FILE;
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, RoleId, TOP, Terms};
use crate::task::model_reader::ModelReader;
use crate::task::module::Locality;
use crate::task::trial::{consult_with, module_for, subsumer_table, verdict_with};

/// So many comparisons of concepts cost one step of the budget.
const COMPARISONS_PER_STEP: usize = 8;

/// Assertions to remove, by their indexes, and weaker ones to add.
pub(crate) struct Weakening {
    pub removed: Vec<usize>,
    pub added: Vec<Axiom>,
}

/// Up to `most` optimal repairs. The inner error is an axiom that the method cannot take, by its index.
pub(crate) fn optimal_repairs(
    router: &Router,
    ontology: &mut Ontology,
    (individual, unwanted): (ConceptId, ConceptId),
    most: usize,
) -> Result<Result<Vec<Weakening>, usize>> {
    let assertion = Axiom::Type(individual, unwanted);
    let module = module_for(router, ontology, std::slice::from_ref(&assertion), Locality::Bot)?;
    if let Some(&index) =
        module.iter().find(|&&it| !is_plain(&ontology.terms, &ontology.axioms[it].axiom))
    {
        return Ok(Err(index));
    } else if !is_plain(&ontology.terms, &assertion) {
        return Ok(Ok(Vec::new()));
    }
    let axioms: Vec<(usize, Axiom)> =
        module.iter().map(|&it| (it, ontology.axioms[it].axiom.clone())).collect();
    let mut concepts = vec![unwanted, TOP];
    let mut ranges = Vec::new();
    for (_, axiom) in &axioms {
        concepts.extend(axiom.concepts());
        match *axiom {
            Axiom::Domain(role, _) => concepts.push(ontology.terms.some(role, TOP)),
            Axiom::Range(role, class) => ranges.push((role, class)),
            _ => {}
        }
    }
    let mut concepts = ontology.terms.closure(concepts);
    concepts.retain(|&it| !ontology.terms[it].is_value());

    let mut by_el = router.uncached();
    by_el.choices = by_el.choices.bound_to(EL_FILE);
    let request = Request::new("the repair", Need::Completion, &[]);
    let model = consult_with(&by_el, ontology, (&module, &[]), &request, |chosen| {
        chosen.derive(&concepts, &concepts)?;
        chosen.derive_model(&[individual], &Vocabulary::default())
    })?
    .value;
    let budget = router.runner.budget(router.budget, "the optimal repair");
    let mut repairer =
        Repairer { reader: ModelReader::new(model), concepts, ranges, individual, budget };

    let mut found = Vec::new();
    let root = repairer.reader.model.plain(individual);
    for seed in
        repairer.minimal_types(&ontology.terms, root, vec![unwanted])?.into_iter().take(most)
    {
        let mut weakening = repairer.weakening(&mut ontology.terms, &axioms, (root, seed))?;
        let kept: Vec<usize> =
            module.iter().copied().filter(|it| !weakening.removed.contains(it)).collect();
        drop_redundant(&by_el, ontology, &kept, &mut weakening.added)?;
        if verdict_with(&by_el, ontology, (&kept, &weakening.added), &assertion)? != Verdict::Yes {
            found.push(weakening);
        }
    }
    Ok(Ok(found))
}

/// Whether an axiom is within EL with a hierarchy of properties, domains and ranges.
fn is_plain(terms: &Terms, axiom: &Axiom) -> bool {
    let is_named = |role: RoleId| terms.role_name(role).is_some() && !terms.is_data_role(role);
    let classes = match *axiom {
        Axiom::Related(role, ..) => return terms.role_name(role).is_some(),
        Axiom::SubRole(ref chain, sup) => {
            return chain.len() == 1 && is_named(chain[0]) && is_named(sup);
        }
        // Leaving things out cannot bring a clash about.
        Axiom::Disjoint(_) | Axiom::Different(_) | Axiom::SubClass(_, BOTTOM) => return true,
        Axiom::Range(role, _) if terms.is_data_role(role) => return true,
        Axiom::Domain(role, class) | Axiom::Range(role, class) if is_named(role) => vec![class],
        Axiom::Type(_, class) => vec![class],
        Axiom::SubClass(..) | Axiom::Equivalent(_) => axiom.concepts(),
        _ => return false,
    };
    terms.closure(classes).into_iter().all(|part| match terms[part] {
        Concept::Some(role, _) => is_named(role),
        ref other => matches!(other, Concept::Top | Concept::Class(_) | Concept::And(_)),
    })
}

/// Drops the added class assertions that follow from the kept axioms, or from another added one.
fn drop_redundant(
    router: &Router,
    ontology: &mut Ontology,
    kept: &[usize],
    added: &mut Vec<Axiom>,
) -> Result<()> {
    let types: Vec<(ConceptId, ConceptId)> = added
        .iter()
        .filter_map(|it| if let Axiom::Type(a, class) = *it { Some((a, class)) } else { None })
        .collect();
    let (individuals, classes): (Vec<_>, Vec<_>) = types.iter().copied().unzip();
    let request = Request::new("the repair", Need::Completion, &classes);
    let goals = [&individuals[..], &classes].concat();
    let table = consult_with(router, ontology, (kept, &[]), &request, |calculus| {
        subsumer_table(&mut **calculus, &goals, &classes)
    })?
    .value;
    for (individual, class) in types {
        let implies = |other: &Axiom| matches!(*other, Axiom::Type(a, it) if a == individual && it != class && table.above(it).contains(&class));
        if class == TOP || table.above(individual).contains(&class) || added.iter().any(implies) {
            added.retain(|it| *it != Axiom::Type(individual, class));
        }
    }
    Ok(())
}

struct Repairer {
    reader: ModelReader,
    /// All the parts of the axioms and of the unwanted concept.
    concepts: Vec<ConceptId>,
    ranges: Vec<(RoleId, ConceptId)>,
    individual: ConceptId,
    budget: Budget,
}

fn rules_out(terms: &Terms, repair_type: &RepairType, concept: ConceptId) -> bool {
    terms.conjuncts(concept).iter().any(|atom| repair_type.contains(atom))
}

impl Repairer {
    /// The minimal repair types of an element that rule out some concepts.
    fn minimal_types(
        &mut self,
        terms: &Terms,
        element: Element,
        unwanted: Vec<ConceptId>,
    ) -> Result<Vec<RepairType>> {
        if unwanted.is_empty() {
            return Ok(vec![RepairType::new()]);
        }
        let model = &self.reader.model;
        let held: Vec<ConceptId> = self
            .concepts
            .iter()
            .copied()
            .filter(|&it| model.is_below(element.context, it))
            .collect();
        let mut types: Vec<RepairType> = Vec::new();
        let mut waiting = vec![(RepairType::new(), unwanted)];
        while let Some((repair_type, mut unwanted)) = waiting.pop() {
            self.budget.spend(1 + (held.len() + types.len()) / COMPARISONS_PER_STEP)?;
            unwanted.retain(|&it| !rules_out(terms, &repair_type, it));
            unwanted.sort_by_key(|&it| std::cmp::Reverse(terms.conjuncts(it).len()));
            if types.iter().any(|known| known.is_subset(&repair_type)) {
                continue;
            }
            let Some(concept) = unwanted.pop() else {
                types.retain(|known| !repair_type.is_subset(known));
                types.push(repair_type);
                continue;
            };
            // Whatever would bring an atom back must be ruled out too.
            for atom in terms.conjuncts(concept) {
                let premises = held.iter().copied().filter(|&it| model.is_below(it, atom));
                let mut larger = repair_type.clone();
                larger.insert(atom);
                waiting.push((larger, unwanted.iter().copied().chain(premises).collect()));
            }
        }
        types.sort_by_key(RepairType::len);
        Ok(types)
    }

    /// The fillers that a successor by a role has, and must do without.
    fn demands(
        &mut self,
        terms: &mut Terms,
        repair_type: &RepairType,
        role: RoleId,
        end: ConceptId,
    ) -> Vec<ConceptId> {
        let above = self.reader.superroles(terms, role);
        let demand = |&atom: &ConceptId| match terms[atom] {
            Concept::Some(own, filler)
                if above.contains(&own) && self.reader.model.is_below(end, filler) =>
            {
                Some(filler)
            }
            _ => None,
        };
        repair_type.iter().filter_map(demand).collect()
    }

    /// Whether a role can lead to a copy with this type, as far as its ranges go.
    fn may_lead_to(&mut self, terms: &mut Terms, role: RoleId, repair_type: &RepairType) -> bool {
        let above = self.reader.superroles(terms, role);
        !self
            .ranges
            .iter()
            .any(|&(own, class)| above.contains(&own) && rules_out(terms, repair_type, class))
    }

    /// Makes the copies that the individual leads to.
    fn copies(&mut self, terms: &mut Terms, starts: &[Version]) -> Result<Copies> {
        let mut copies: Copies =
            starts.iter().map(|start| (start.clone(), Default::default())).collect();
        let mut next = 0;
        while let Some((element, repair_type)) =
            copies.get_index(next).map(|(copy, _)| copy.clone())
        {
            let mut classes = self.reader.classes(terms, element).to_vec();
            classes.retain(|class| !repair_type.contains(class));
            let mut edges = Vec::new();
            for (lowest_role, end) in self.reader.model.edges(terms, element, None) {
                let mut roles = self.reader.superroles(terms, lowest_role).to_vec();
                roles.sort_by_cached_key(|&role| {
                    std::cmp::Reverse(self.reader.superroles(terms, role).len())
                });
                for role in roles {
                    let demands = self.demands(terms, &repair_type, role, end.context);
                    for end_type in self.minimal_types(terms, end, demands)? {
                        if !self.may_lead_to(terms, role, &end_type) {
                            continue;
                        }
                        let whole = match terms[end.context] {
                            _ if !end_type.is_empty() || end.context == self.individual => None,
                            Concept::Nominal(_) => Some(end.context),
                            _ => self.reader.model.describe(terms, end).concept.map(|it| it.0),
                        };
                        let end = whole.map(End::Whole).unwrap_or_else(|| {
                            let entry = copies.entry((end, end_type));
                            let index = entry.index();
                            entry.or_default();
                            End::Copy(index)
                        });
                        let is_implied = |&(known, same): &(RoleId, End)| {
                            same == end && self.reader.superroles(terms, known).contains(&role)
                        };
                        if !edges.iter().any(is_implied) {
                            edges.push((role, end));
                        }
                    }
                }
            }
            self.budget.spend(1 + edges.len())?;
            copies[next] = (self.reader.lowest(terms, &classes), edges);
            next += 1;
        }
        Ok(copies)
    }

    fn weakening(
        &mut self,
        terms: &mut Terms,
        axioms: &[(usize, Axiom)],
        (root, seed): Version,
    ) -> Result<Weakening> {
        let individual = self.individual;
        let mut removed = Vec::new();
        let mut visitors = Vec::new();
        for (index, axiom) in axioms {
            let stays = match *axiom {
                Axiom::Type(subject, class) if subject == individual => {
                    !rules_out(terms, &seed, class)
                }
                Axiom::Related(role, subject, object) if subject == individual => {
                    let demands = self.demands(terms, &seed, role, object);
                    let is_loop_kept = demands.iter().all(|&it| rules_out(terms, &seed, it))
                        && self.may_lead_to(terms, role, &seed);
                    if object == individual { is_loop_kept } else { demands.is_empty() }
                }
                Axiom::Related(role, subject, object) if object == individual => {
                    visitors.push((role, subject));
                    self.may_lead_to(terms, role, &seed)
                }
                _ => true,
            };
            removed.extend((!stays).then_some(*index));
        }
        // Those that lead to the individual keep all they had, by an edge to a whole copy of it.
        let mut starts = vec![(root, seed)];
        starts.extend((!visitors.is_empty()).then(|| (root, RepairType::new())));
        let copies = self.copies(terms, &starts)?;
        let mut writer = Writer::new(&copies, individual, visitors.len());
        for (role, visitor) in visitors {
            let filler = writer.filler(terms, 1);
            let concept = terms.some(role, filler);
            writer.added.insert(stating(terms, visitor, concept));
        }
        writer.describe(terms, 0, individual);
        let is_kept = |added: &Axiom| {
            axioms.iter().any(|(index, it)| it == added && !removed.contains(index))
        };
        let added = writer.added.into_iter().filter(|it| !is_kept(it)).collect();
        Ok(Weakening { removed, added })
    }
}
