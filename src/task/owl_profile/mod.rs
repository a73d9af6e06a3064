//! Checks that an ontology is in OWL 2 DL or in OWL 2 EL.
//!
//! `profile.dl` has the restrictions that span several axioms, and [`encode`] gives it their facts.
//! What EL leaves out shows in each axiom alone, and [`el`] looks for that.

mod el;
mod encode;

use crate::base::Result;
use crate::rulebook::{Field, PROFILE_FILE, ProfileRelations, RuleRunner};
use crate::syntax::{Axiom, Document, Entry, Features, Kind, Name, Ontology, Statement, Terms};

/// A profile of OWL 2.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), value(rename_all = "UPPER"))]
#[non_exhaustive]
pub enum OwlProfile {
    /// OWL 2 DL
    Dl,
    /// OWL 2 EL, which has the restrictions of DL too
    El,
}

/// Each statement that is at fault, with the cause, in the order of the files. `document` must be
/// that of `ontology`, so that their names have the same numbers.
pub(crate) fn violations<'a>(
    ontology: &mut Ontology,
    runner: &RuleRunner,
    document: &'a Document,
    profile: OwlProfile,
) -> Result<Vec<(&'a Entry, String)>> {
    let entries: Vec<&Entry> = document.all_entries().collect();
    let mut db = runner.start(PROFILE_FILE, ontology)?;
    let relations = ProfileRelations::find(db.program())?;
    encode::insert(&mut db, relations, ontology, &document.terms, &entries);
    runner.run(&mut db, ontology)?;
    runner.record(PROFILE_FILE, || db.clone());

    let name = |value| ontology.printer().name(Name::from_value(value), Kind::Property);
    let text = |value| &ontology.terms[Name::from_value(value)];
    let kind = |noun| {
        encode::KINDS.into_iter().find(|it| it.noun() == text(noun)).unwrap_or(Kind::Property)
    };
    let described = |entity, noun| {
        format!(
            "the {} {}",
            text(noun),
            ontology.printer().name(Name::from_value(entity), kind(noun))
        )
    };
    let mut found: Vec<(u32, String)> = Vec::new();
    found.extend(
        db.facts(relations.undeclared)
            .map(|it| (it[0], format!("{} is not declared", described(it[1], it[2])))),
    );
    found.extend(db.facts(relations.punned).map(|it| {
        let other = match kind(it[2]) {
            Kind::Class => "a datatype",
            Kind::Datatype => "a class",
            _ => "another kind of property",
        };
        (it[0], format!("{} is also {other}", described(it[1], it[2])))
    }));
    found.extend(db.facts(relations.not_simple).map(|it| {
        (it[0], format!("{} is not simple: a chain or transitivity implies it", name(it[1])))
    }));
    found.extend(db.facts(relations.irregular).map(|it| {
        (it[0], format!("the chains are irregular: they form a cycle through {}", name(it[1])))
    }));
    if profile == OwlProfile::El {
        found.extend(db.facts(relations.lacks_range).map(|it| {
            (it[0], format!("the last property of the chain lacks the range {}", name(it[1])))
        }));
    }
    for (index, entry) in (0..).zip(&entries) {
        let Statement::Logical(axiom) = &entry.statement else { continue };
        found.extend(
            beyond_owl(&document.terms, axiom)
                .map(|what| (index, format!("{what} is no part of OWL 2 DL"))),
        );
        if profile == OwlProfile::El {
            found.extend(
                el::excluded_constructs(&document.terms, axiom)
                    .into_iter()
                    .map(|what| (index, format!("EL has no {what}"))),
            );
        }
    }
    found.sort();
    Ok(found.into_iter().map(|(index, cause)| (entries[index as usize], cause)).collect())
}

fn beyond_owl(terms: &Terms, axiom: &Axiom) -> Option<&'static str> {
    match axiom {
        Axiom::Unread(crate::syntax::MISSING_IMPORT, _) => None,
        Axiom::Unread(kind, _) => Some(kind),
        Axiom::Lcs(..) => Some("a compact lcs"),
        _ => Features::of(terms, axiom.concepts())
            .has_any(Features::PROBABILITY)
            .then_some("a probability"),
    }
}
