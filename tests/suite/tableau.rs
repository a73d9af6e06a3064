//! A small, plain tableau for ALCN concepts, as a judge of ALE and ALN.

use crate::random::Concept::{self, And, Bottom, Class, Max, Min, Not, Only, Or, Some, Top};

pub fn is_below(sub: &Concept, sup: &Concept) -> bool {
    !is_satisfiable(vec![sub.clone(), negation(sup)], Vec::new())
}

fn negation(concept: &Concept) -> Concept {
    match concept {
        Top | Min(_, 0) => Bottom,
        Bottom => Top,
        Not(inner) => (**inner).clone(),
        And(left, right) => Or(negation(left).into(), negation(right).into()),
        Or(left, right) => And(negation(left).into(), negation(right).into()),
        Some(role, filler) => Only(*role, negation(filler).into()),
        Only(role, filler) => Some(*role, negation(filler).into()),
        Min(role, count) => Max(*role, count - 1),
        Max(role, count) => Min(*role, count + 1),
        name => Not(name.clone().into()),
    }
}

/// With number restrictions, it takes at most one ∃ for each role, which is all that ALN needs.
fn is_satisfiable(mut todo: Vec<Concept>, mut done: Vec<Concept>) -> bool {
    while let Option::Some(concept) = todo.pop() {
        match concept {
            Bottom => return false,
            And(left, right) => todo.extend([*left, *right]),
            Or(left, right) => {
                return [*left, *right]
                    .into_iter()
                    .any(|case| is_satisfiable([todo.clone(), vec![case]].concat(), done.clone()));
            }
            Not(inner) if !matches!(*inner, Class(_)) => todo.push(negation(&inner)),
            other => done.push(other),
        }
    }
    let successors = |role: u32, count: u32, filler: &Concept| {
        let values = done.iter().filter_map(|it| {
            if let Only(other, value) = it {
                (*other == role).then(|| (**value).clone())
            } else {
                None
            }
        });
        !done.iter().any(|it| matches!(it, Max(other, most) if *other == role && *most < count))
            && is_satisfiable(values.chain([filler.clone()]).collect(), Vec::new())
    };
    done.iter().all(|concept| match concept {
        Not(name) => !done.contains(name),
        Some(role, filler) => successors(*role, 1, filler),
        Min(role, count @ 1..) => successors(*role, *count, &Top),
        _ => true,
    })
}
