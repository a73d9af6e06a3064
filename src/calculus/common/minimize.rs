//! Cuts a set of axioms down to a minimal one that still has some property.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Result;
use crate::syntax::{Axiom, ConceptId, Ontology, Stated};

/// A minimal part of `candidates`, in order, for which `suffices` holds. It must hold for all of
/// them, and for any set that includes one for which it holds.
pub(crate) fn minimize(
    candidates: &[usize],
    mut suffices: impl FnMut(&[usize]) -> Result<bool>,
) -> Result<Vec<usize>> {
    if suffices(&[])? {
        return Ok(Vec::new());
    }
    minimize_in_steps(&Vec::new(), candidates, |kept, more| {
        let all = [&kept[..], more].concat();
        Ok(if suffices(&all)? { None } else { Some(all) })
    })
}

/// The same, for trials that can go on from an earlier one, which makes a long chain of axioms cost
/// n log n. `start` is a trial that has failed. `extend` adds candidates to such a trial, and returns
/// the new one if that fails too.
pub(crate) fn minimize_in_steps<Trial>(
    start: &Trial,
    candidates: &[usize],
    mut extend: impl FnMut(&Trial, &[usize]) -> Result<Option<Trial>>,
) -> Result<Vec<usize>> {
    let mut needed = needed_beside(start, candidates, &mut extend)?;
    needed.sort_unstable();
    Ok(needed)
}

/// Junker's QuickXplain: the candidates that are needed beside those of a trial that has failed.
fn needed_beside<Trial>(
    kept: &Trial,
    candidates: &[usize],
    extend: &mut impl FnMut(&Trial, &[usize]) -> Result<Option<Trial>>,
) -> Result<Vec<usize>> {
    if candidates.len() <= 1 {
        return Ok(candidates.to_vec());
    }
    let (first, second) = candidates.split_at(candidates.len() / 2);
    let Some(with_first) = extend(kept, first)? else { return needed_beside(kept, first, extend) };
    let of_second = needed_beside(&with_first, second, extend)?;
    drop(with_first);
    let Some(with_second) = extend(kept, &of_second)? else { return Ok(of_second) };
    Ok([needed_beside(&with_second, first, extend)?, of_second].concat())
}

/// The ontology with only the axioms at these indexes.
pub(crate) fn selection(ontology: &Ontology, indexes: &[usize]) -> Ontology {
    let axioms: Vec<Stated> = indexes.iter().map(|&index| ontology.axioms[index].clone()).collect();
    let mut selection = ontology.overlay();
    selection.axioms = axioms.into();
    selection
}

/// In an ontology of definitions: the indexes of the axioms that can bear on some concepts. These
/// are the definitions of their names, of the names in those, and so on, and the role axioms.
pub(crate) fn reachable(ontology: &Ontology, concepts: Vec<ConceptId>) -> Vec<usize> {
    let mut found = Vec::new();
    let mut by_subject: FxHashMap<ConceptId, Vec<usize>> = FxHashMap::default();
    for (index, stated) in ontology.axioms.iter().enumerate() {
        let subjects = match &stated.axiom {
            Axiom::SubClass(subject, _) => vec![*subject],
            Axiom::Unread(..) => continue,
            other => other.concepts(),
        };
        if subjects.is_empty() {
            found.push(index);
        }
        for subject in subjects {
            by_subject.entry(subject).or_default().push(index);
        }
    }
    let mut seen = FxHashSet::default();
    let mut todo = concepts;
    while let Some(concept) = todo.pop() {
        if seen.insert(concept) {
            todo.extend(ontology.terms[concept].operands());
            for index in by_subject.remove(&concept).unwrap_or_default() {
                found.push(index);
                todo.extend(ontology.axioms[index].axiom.concepts());
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

#[cfg(test)]
mod tests {
    use super::minimize;

    #[test]
    fn nothing_can_be_left_out_of_the_result() {
        let candidates: Vec<usize> = (0..20).collect();
        let has_all = |set: &[usize], wanted: &[usize]| wanted.iter().all(|it| set.contains(it));
        let either = |set: &[usize]| Ok(has_all(set, &[2, 7, 11]) || has_all(set, &[7, 18, 19]));
        assert_eq!(minimize(&candidates, either).unwrap(), [2, 7, 11]);
        assert_eq!(minimize(&candidates, |_| Ok(true)).unwrap(), [0; 0]);
    }
}
