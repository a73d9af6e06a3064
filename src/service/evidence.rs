//! Why a subsumption holds or fails in FL0, ALN or ALE.

use std::sync::Arc;

use serde::Serialize;

use super::phrase::Phrase;
use super::terms::ClassExpression;
use crate::calculus;
use crate::calculus::Arrow;
use crate::syntax::{ConceptId, Notation, Ontology, Printer};

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum Evidence {
    /// After this word of roles, `sup` has `missing` and `sub` does not.
    Witness {
        word: Vec<Phrase>,
        missing: ClassExpression,
        #[serde(skip)]
        sub: ClassExpression,
        #[serde(skip)]
        sup: ClassExpression,
    },
    /// The subsumer's tree, in the order of a walk. With `more`, it is cut short.
    Homomorphism { homomorphism: Vec<MappedNode>, more: bool },
}

/// A node of the subsumer's tree, with its image.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct MappedNode {
    pub depth: usize,
    /// The edge from its parent.
    pub edge: Option<Phrase>,
    pub label: ClassExpression,
    pub image: ClassExpression,
}

impl Evidence {
    pub(crate) fn new(
        ontology: &Arc<Ontology>,
        (sub, sup): (ConceptId, ConceptId),
        found: calculus::Evidence,
    ) -> Self {
        let expression = |concept| ClassExpression::of(ontology, concept);
        match found {
            calculus::Evidence::Witness { word, missing } => Self::Witness {
                word: word
                    .iter()
                    .map(|&role| Phrase::printed(ontology, |printer| printer.role(role)))
                    .collect(),
                missing: expression(missing),
                sub: expression(sub),
                sup: expression(sup),
            },
            calculus::Evidence::Homomorphism(nodes, more) => {
                let homomorphism = nodes.iter().map(|node| MappedNode {
                    depth: node.depth,
                    edge: node.edge.map(|arrow| {
                        Phrase::printed(ontology, |printer| arrow_text(arrow, printer))
                    }),
                    label: expression(node.label),
                    image: expression(node.image),
                });
                Self::Homomorphism { homomorphism: homomorphism.collect(), more }
            }
        }
    }
}

pub(super) fn arrow_text(arrow: Arrow, printer: Printer<'_>) -> String {
    match (arrow, printer.notation) {
        (Arrow::Some(role), Notation::Dl) => format!("∃{}", printer.role(role)),
        (Arrow::Only(role), Notation::Dl) => format!("∀{}", printer.role(role)),
        (Arrow::Some(role), _) => format!("{} some", printer.role(role)),
        (Arrow::Only(role), _) => format!("{} only", printer.role(role)),
        (Arrow::Role(role), _) => printer.role(role),
        (Arrow::Epsilon, _) => "ε".to_owned(),
    }
}
