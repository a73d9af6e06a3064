//! Visits the names of relations, types and branches in a parsed file, so that they can be changed.

use super::ast::{Definition, File, Literal, Name, Shape, Term};

/// What a name stands for. Each kind has its own name space.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Relation,
    Type,
    Branch,
}

type Visit<'a> = &'a mut dyn FnMut(Kind, &mut Name);

/// Visits each name where it is defined.
pub(super) fn each_defined(file: &mut File, visit: Visit<'_>) {
    for declaration in &mut file.declarations {
        visit(Kind::Relation, &mut declaration.name);
    }
    for defined in &mut file.types {
        visit(Kind::Type, &mut defined.name);
        if let Definition::Composite(branches) = &mut defined.definition {
            for name in branches.iter_mut().filter_map(|branch| branch.name.as_mut()) {
                visit(Kind::Branch, name);
            }
        }
    }
}

/// Visits each name where it is used.
pub(super) fn each_used(file: &mut File, visit: Visit<'_>) {
    let mut types: Vec<&mut Name> = Vec::new();
    for defined in &mut file.types {
        match &mut defined.definition {
            Definition::Subtype(base) | Definition::Set(base) => types.push(base),
            Definition::Union(members) => types.extend(members),
            Definition::Composite(branches) => {
                types.extend(
                    branches
                        .iter_mut()
                        .flat_map(|branch| &mut branch.fields)
                        .map(|field| &mut field.1),
                );
            }
        }
    }
    types.extend(
        file.declarations.iter_mut().flat_map(|it| &mut it.columns).map(|column| &mut column.1),
    );
    for functor in &mut file.functors {
        types.extend(functor.parameters.iter_mut().chain([&mut functor.result]));
    }
    for name in types {
        visit(Kind::Type, name);
    }
    for directive in &mut file.directives {
        visit(Kind::Relation, &mut directive.relation);
    }
    for clause in &mut file.clauses {
        for atom in clause.heads.iter_mut().chain(&mut clause.dominator) {
            visit(Kind::Relation, &mut atom.relation);
            for term in &mut atom.arguments {
                in_term(term, visit);
            }
        }
        in_atoms(&mut clause.alternatives, visit);
        for term in clause.alternatives.iter_mut().flatten().flat_map(Literal::terms_mut) {
            in_term(term, visit);
        }
    }
}

/// Visits the relations of a body, but not those within its aggregates.
fn in_atoms(alternatives: &mut [Vec<Literal>], visit: Visit<'_>) {
    for literal in alternatives.iter_mut().flatten() {
        if let Literal::Atom(atom) | Literal::Not(atom) = literal {
            visit(Kind::Relation, &mut atom.relation);
        }
    }
}

fn in_term(term: &mut Term, visit: Visit<'_>) {
    term.each_mut(&mut |term| match &mut term.shape {
        Shape::Composite(Some(branch), _) => visit(Kind::Branch, branch),
        Shape::Cast(_, type_name) => visit(Kind::Type, type_name),
        Shape::Aggregate(_, _, alternatives) => in_atoms(alternatives, visit),
        _ => {}
    });
}
