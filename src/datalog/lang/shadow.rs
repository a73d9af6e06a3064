//! Makes the variables that an aggregate folds its own, as Soufflé does.
//!
//! In `a(x), s = sum x : { b(x) }` there are two variables `x`.

use rustc_hash::FxHashSet;

use super::arithmetic::Comparison;
use super::ast::{Literal, Shape, Term};

/// Renames each folded variable that an atom binds both within its aggregate and around it.
/// `around` has the variables that the atoms of the enclosing bodies bind.
pub(super) fn separate_folded_variables(body: &mut [Literal], around: &FxHashSet<String>) {
    let mut around = around.clone();
    around.extend(bound_names(body));
    separate_results(body, &around);
    for literal in body.iter_mut() {
        // `y = min y : { ... }` binds the outer `y` too.
        if let Literal::Compare(_, left, right) = literal {
            for (named, other) in [(&*left, &*right), (&*right, &*left)] {
                if let (Shape::Variable(name), Shape::Aggregate(..)) = (&named.shape, &other.shape)
                {
                    around.insert(name.clone());
                }
            }
        }
    }
    for term in body.iter_mut().flat_map(Literal::terms_mut) {
        in_term(term, &around);
    }
}

/// The same for an aggregate that stands in a rule's head.
pub(super) fn separate_in_head(terms: &mut [Term], body: &[Literal]) {
    let around = bound_names(body).into_iter().collect();
    for term in terms {
        in_term(term, &around);
    }
}

fn bound_names(body: &[Literal]) -> Vec<String> {
    let mut names = Vec::new();
    for term in body.iter().filter(|it| matches!(it, Literal::Atom(_))).flat_map(Literal::terms) {
        term.each_variable(&mut |name, _| names.push(name.to_owned()));
    }
    names
}

fn in_term(term: &mut Term, around: &FxHashSet<String>) {
    let Shape::Aggregate(_, value, alternatives) = &term.shape else {
        for part in term.parts_mut() {
            crate::base::grow_stack(|| in_term(part, around));
        }
        return;
    };
    let within: Vec<String> = alternatives.iter().flat_map(|body| bound_names(body)).collect();
    let mut shadowing = Vec::new();
    if let Some(value) = value {
        value.each_variable(&mut |name, _| shadowing.push(name.to_owned()));
    }
    shadowing.retain(|name| around.contains(name) && within.contains(name));
    rename(term, &shadowing);
    if let Shape::Aggregate(_, _, alternatives) = &mut term.shape {
        for body in alternatives {
            crate::base::grow_stack(|| separate_folded_variables(body, around));
        }
    }
}

/// In `e = max v : { s(e), v = e }`, the inner `e` is another variable, unless something else binds `e`.
fn separate_results(body: &mut [Literal], around: &FxHashSet<String>) {
    let mut bound = around.clone();
    for literal in body.iter() {
        let Literal::Compare(Comparison::Equal, left, right) = literal else { continue };
        for (named, other) in [(left, right), (right, left)] {
            let mut is_known = !matches!(other.shape, Shape::Aggregate(..));
            other.each_variable(&mut |name, _| is_known &= bound.contains(name));
            if let (Shape::Variable(name), true) = (&named.shape, is_known) {
                bound.insert(name.clone());
            }
        }
    }
    for literal in body {
        let Literal::Compare(Comparison::Equal, left, right) = literal else { continue };
        let (named, other) =
            if let Shape::Variable(_) = left.shape { (left, right) } else { (right, left) };
        if let (Shape::Variable(name), Shape::Aggregate(_, _, alternatives)) =
            (&named.shape, &other.shape)
            && !bound.contains(name)
            && alternatives.iter().all(|body| bound_names(body).contains(name))
        {
            rename(other, std::slice::from_ref(name));
        }
    }
}

fn rename(term: &mut Term, names: &[String]) {
    term.each_mut(&mut |term| {
        if let Shape::Variable(name) = &mut term.shape
            && names.contains(name)
        {
            name.push('\'');
        }
    });
}
