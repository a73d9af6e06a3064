//! What a derivation must have, so that a pattern or an axiom can be asked of it.

use super::body::Body;
use super::fields::{is_variable, unquoted, variable_hint};
use crate::base::{Error, Result};
use crate::calculus::{Subsumptions, has_stand_in};
use crate::route::Focus;
use crate::rulebook::{Field, parse_value};
use crate::syntax::{ConceptId, Naming, Ontology};

/// The relations that a pattern reads, and the concepts in its `subsumer` atoms.
pub(super) fn focus_of(ontology: &mut Ontology, body: &Body<'_>) -> Result<Focus> {
    let mut focus = Focus { relations: body.relations(), ..Focus::default() };
    for (_, fields) in
        body.atoms().into_iter().filter(|(name, fields)| *name == "subsumer" && fields.len() == 2)
    {
        for (field, concepts) in fields.iter().zip([&mut focus.goals, &mut focus.patterns]) {
            if !is_variable(field) {
                let value = parse_value(ontology, &unquoted(field), "Concept");
                concepts.push(ConceptId::from_value(
                    value.map_err(|error| error.with_hint(variable_hint(field)))?,
                ));
            }
        }
    }
    focus.sole_goal = body.sole_atom().and(focus.goals.first().copied());
    Ok(focus)
}

/// Whether a question is an axiom, as opposed to a pattern.
pub(super) fn is_axiom(text: &str) -> bool {
    let keyword = text.trim().split('(').next().unwrap_or_default();
    let is_functional =
        keyword.starts_with(char::is_uppercase) && keyword.chars().all(char::is_alphabetic);
    let has_words = || text.trim().contains([' ', '⊑', '≡']) && !text.contains('?');
    Body::parse(text).map_or_else(
        |_| has_words() && text.matches('(').count() == text.matches(')').count(),
        |_| is_functional && text.contains('('),
    )
}

/// The `subsumer` facts that an axiom comes to, as a pattern.
pub(super) fn axiom_as_pattern(ontology: &Ontology, text: &str) -> Result<String> {
    let mut ontology = ontology.overlay();
    let axiom = ontology.parse_axiom(text)?;
    let question = Subsumptions::new(&mut ontology.terms, &axiom);
    let concepts = question.pairs.iter().flat_map(|&(sub, sup)| [sub, sup]).collect();
    if !question.is_reduced || question.pairs.is_empty() || has_stand_in(&ontology.terms, concepts)
    {
        let error = Error::unsupported("no `subsumer` fact stands for this axiom");
        return Err(error.hint("ask for its explanation, or look at the facts behind deciding it"));
    }
    let mut printer = ontology.printer().with_naming(Naming::Labels);
    printer.spells_bounds = true;
    let fact = |&(sub, sup): &(_, _)| {
        format!("subsumer({}, {})", printer.concept(sub), printer.concept(sup))
    };
    Ok(Vec::from_iter(question.pairs.iter().map(fact)).join(", "))
}
