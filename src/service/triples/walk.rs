//! Visits the parts of a query.

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// What the matches of a pattern are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// They are a part of the rows.
    Row,
    /// They are only tested for, by EXISTS or MINUS.
    Test,
}

type Visit<'a> = &'a mut dyn FnMut(&mut GraphPattern, Use);

pub(super) fn pattern_mut(query: &mut Query) -> &mut GraphPattern {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    pattern
}

/// Visits a pattern and all those in it.
pub(super) fn visit_patterns(pattern: &mut GraphPattern, visit: Visit<'_>) {
    in_pattern(pattern, Use::Row, visit);
}

fn in_pattern(pattern: &mut GraphPattern, usage: Use, visit: Visit<'_>) {
    use GraphPattern as Is;
    visit(pattern, usage);
    match pattern {
        Is::Bgp { .. } | Is::Path { .. } | Is::Values { .. } => {}
        Is::Join { left, right } | Is::Union { left, right } | Is::Lateral { left, right } => {
            in_pattern(left, usage, visit);
            in_pattern(right, usage, visit);
        }
        Is::LeftJoin { left, right, expression } => {
            in_pattern(left, usage, visit);
            in_pattern(right, usage, visit);
            expression.iter_mut().for_each(|it| in_expression(it, visit));
        }
        Is::Minus { left, right } => {
            in_pattern(left, usage, visit);
            in_pattern(right, Use::Test, visit);
        }
        Is::Filter { inner, expr: expression } | Is::Extend { inner, expression, .. } => {
            in_pattern(inner, usage, visit);
            in_expression(expression, visit);
        }
        Is::OrderBy { inner, expression: keys } => {
            in_pattern(inner, usage, visit);
            for OrderExpression::Asc(key) | OrderExpression::Desc(key) in keys {
                in_expression(key, visit);
            }
        }
        Is::Group { inner, aggregates, .. } => {
            in_pattern(inner, usage, visit);
            for (_, aggregate) in aggregates {
                if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                    in_expression(expr, visit);
                }
            }
        }
        Is::Graph { inner, .. }
        | Is::Project { inner, .. }
        | Is::Distinct { inner }
        | Is::Reduced { inner }
        | Is::Slice { inner, .. }
        | Is::Service { inner, .. } => in_pattern(inner, usage, visit),
    }
}

fn in_expression(expression: &mut Expression, visit: Visit<'_>) {
    use Expression as Is;
    let operands: Vec<&mut Expression> = match expression {
        Is::Exists(pattern) => return in_pattern(pattern, Use::Test, visit),
        Is::NamedNode(_) | Is::Literal(_) | Is::Variable(_) | Is::Bound(_) => return,
        Is::Or(left, right)
        | Is::And(left, right)
        | Is::Equal(left, right)
        | Is::SameTerm(left, right)
        | Is::Greater(left, right)
        | Is::GreaterOrEqual(left, right)
        | Is::Less(left, right)
        | Is::LessOrEqual(left, right)
        | Is::Add(left, right)
        | Is::Subtract(left, right)
        | Is::Multiply(left, right)
        | Is::Divide(left, right) => vec![left, right],
        Is::UnaryPlus(operand) | Is::UnaryMinus(operand) | Is::Not(operand) => vec![operand],
        Is::If(test, then, otherwise) => vec![test, then, otherwise],
        Is::In(member, list) => list.iter_mut().chain([&mut **member]).collect(),
        Is::Coalesce(list) | Is::FunctionCall(_, list) => list.iter_mut().collect(),
    };
    for operand in operands {
        in_expression(operand, visit);
    }
}
