//! Takes apart the records whose type no column shows, as in `[a, b] = [c, d]`.

use super::arithmetic::Comparison;
use super::ast::{Atom, Literal, Shape, Term};
use super::checker::Checker;
use super::infer::{Sorts, infer};

/// Each step can double a body, so there is a limit. Past it, the records that are left are refused.
const MAX_STEPS: usize = 256;
const MAX_TERMS: usize = 10_000;

/// Bodies without such records, of which one holds just if `body` does.
pub(super) fn without_untyped_records(
    checker: &Checker,
    head: Option<&Atom>,
    mut body: Vec<Literal>,
) -> Vec<Vec<Literal>> {
    let is_record = |term: &&Term| matches!(term.shape, Shape::Composite(None, _));
    let compares_records = |literal: &Literal| {
        matches!(literal, Literal::Compare(..)) && literal.terms().iter().any(is_record)
    };
    if !body.iter().any(compares_records) || size(&mut body) > MAX_TERMS {
        return vec![body];
    }
    let mut waiting = vec![body];
    let mut finished = Vec::new();
    let mut steps = 0;
    while let Some(mut body) = waiting.pop() {
        steps += 1;
        let may_go_on = steps <= MAX_STEPS && size(&mut body) <= MAX_TERMS;
        let sorts = may_go_on.then(|| infer(checker, head, &body));
        match sorts.and_then(|sorts| (0..body.len()).find_map(|index| step(&body, index, &sorts))) {
            Some(bodies) => waiting.extend(bodies),
            None => finished.push(body),
        }
    }
    finished
}

fn size(body: &mut [Literal]) -> usize {
    let mut count = 0;
    for term in body.iter_mut().flat_map(Literal::terms_mut) {
        term.each_mut(&mut |_| count += 1);
    }
    count
}

/// What is left if the literal with this index is resolved, provided that it compares such a record.
fn step(body: &[Literal], index: usize, sorts: &Sorts) -> Option<Vec<Vec<Literal>>> {
    let Literal::Compare(comparison, left, right) = &body[index] else { return None };
    let (record, other) =
        if let Shape::Composite(..) = left.shape { (left, right) } else { (right, left) };
    let Shape::Composite(None, fields) = &record.shape else { return None };
    if sorts.of(record).or(sorts.of(other)).is_some() {
        return None;
    }
    let mut rest = [&body[..index], &body[index + 1..]].concat();
    let compare =
        |(left, right): (&Term, &Term)| Literal::Compare(*comparison, left.clone(), right.clone());
    match (comparison, &other.shape) {
        (Comparison::Equal, Shape::Wildcard) => {}
        (Comparison::Equal, Shape::Variable(name)) => {
            let mut is_within = false;
            record.each_variable(&mut |inner, _| is_within |= inner == name);
            if is_within {
                return None;
            }
            for term in rest.iter_mut().flat_map(Literal::terms_mut) {
                term.each_mut(&mut |term| {
                    if matches!(&term.shape, Shape::Variable(other) if other == name) {
                        term.shape = record.shape.clone();
                    }
                });
            }
        }
        (Comparison::Equal, Shape::Composite(None, others)) if others.len() == fields.len() => {
            let is_known = |term: &Term| !matches!(term.shape, Shape::Wildcard);
            rest.extend(
                fields.iter().zip(others).filter(|(a, b)| is_known(a) && is_known(b)).map(compare),
            );
        }
        (Comparison::Unequal, Shape::Composite(None, others)) if others.len() == fields.len() => {
            return Some(
                fields
                    .iter()
                    .zip(others)
                    .map(|pair| [&rest[..], &[compare(pair)]].concat())
                    .collect(),
            );
        }
        _ => return None,
    }
    Some(vec![rest])
}
