//! Visits the names of relations, types and branches in a parsed file, so that they can be changed.

use super::ast::{Atom, Definition, File, Literal, Name, Shape, Term};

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
            Definition::Subtype(base) => types.push(base),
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
    for name in types {
        visit(Kind::Type, name);
    }
    for directive in &mut file.directives {
        visit(Kind::Relation, &mut directive.relation);
    }
    for clause in &mut file.clauses {
        for head in &mut clause.heads {
            in_atom(head, visit);
        }
        for body in &mut clause.alternatives {
            in_body(body, visit);
        }
    }
}

fn in_atom(atom: &mut Atom, visit: Visit<'_>) {
    visit(Kind::Relation, &mut atom.relation);
    in_terms(&mut atom.arguments, visit);
}

fn in_body(body: &mut [Literal], visit: Visit<'_>) {
    for literal in body {
        match literal {
            Literal::Atom(atom) | Literal::Not(atom) => in_atom(atom, visit),
            Literal::Compare(_, left, right) => {
                in_term(left, visit);
                in_term(right, visit);
            }
        }
    }
}

fn in_terms(terms: &mut [Term], visit: Visit<'_>) {
    for term in terms {
        in_term(term, visit);
    }
}

fn in_term(term: &mut Term, visit: Visit<'_>) {
    match &mut term.shape {
        Shape::Arithmetic(_, terms) => in_terms(&mut terms[..], visit),
        Shape::Text(_, terms) | Shape::Range(terms) => in_terms(terms, visit),
        Shape::Convert(_, term) => in_term(term, visit),
        Shape::Composite(branch, terms) => {
            if let Some(branch) = branch {
                visit(Kind::Branch, branch);
            }
            in_terms(terms, visit);
        }
        Shape::Cast(term, type_name) => {
            visit(Kind::Type, type_name);
            in_term(term, visit);
        }
        Shape::Aggregate(_, value, body) => {
            if let Some(value) = value {
                in_term(value, visit);
            }
            in_body(body, visit);
        }
        _ => {}
    }
}
