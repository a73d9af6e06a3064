//! The OBO format, as the OWL API writes it.
//!
//! The header must have the axioms that no stanza can hold. So a [`plan`] first places every
//! statement, and the stanzas are then written one by one.

mod annotations;
mod axioms;
mod ids;
mod line;
mod plan;

use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::functional::push_line;
use super::layout::Layout;
use super::names::Names;
use crate::syntax::absolute;
use crate::syntax::vocabulary::OBO;
use crate::syntax::vocabulary::OBO_IN_OWL;
use crate::syntax::{AnnotationValue, Entry, Losses, Name, Statement};
use annotations::Liner;
use ids::Ids;
use line::{Line, LineOwner, escaped};
use plan::{Plan, Stanza};

/// So many stanzas are turned into text side by side, before that is written.
const BATCH: usize = 1024;

pub(super) fn write(
    layout: &Layout<'_>,
    losses: &mut Losses,
    out: &mut dyn Write,
) -> io::Result<()> {
    let ids = Ids::new(layout);
    let liner = || Liner { terms: layout.terms, ids: &ids, losses: Losses::new() };
    let mut counting = Liner { losses: std::mem::take(losses), ..liner() };
    let plan = Plan::new(layout, &mut counting);
    let header = header(layout, &plan, &mut counting);
    count_changed_ids(&plan, &mut counting);
    *losses = counting.losses;

    let default_namespace =
        header.iter().find(|line| line.tag == "default-namespace").map(|it| it.value.clone());
    let mut text = String::new();
    LineOwner::Header.push_lines(header, &mut text);
    out.write_all(text.as_bytes())?;
    let mut stanzas: Vec<_> = plan
        .stanzas
        .iter()
        .map(|(&(place, name), stanza)| (place, ids.of(name), name, stanza))
        .collect();
    stanzas.sort_by(|one, other| (one.0, &one.1).cmp(&(other.0, &other.1)));
    let text = |&(place, _, name, stanza): &(LineOwner, String, Name, &Stanza<'_>)| {
        let mut liner = liner();
        let mut lines = plan.lines(place, stanza, &mut liner);
        let is_default = |line: &Line| {
            line.tag == "namespace"
                && line.qualifiers.is_empty()
                && Some(&line.value) == default_namespace.as_ref()
        };
        lines.retain(|line| !is_default(line));
        lines.push(Line::new("id", liner.id(name)));
        // A reader takes the IRI of a relation with a shorthand from its cross-reference.
        let full_id =
            ids.shorthand(name).map(|_| escaped(&ids.of_iri(&layout.terms[name]), "\",]!{"));
        if let Some(id) = full_id.filter(|id| {
            id.contains(':') && !lines.iter().any(|it| it.tag == "xref" && it.value.starts_with(id))
        }) {
            lines.push(Line::new("xref", id));
        }
        let mut text = format!("\n[{place:?}]\n");
        place.push_lines(lines, &mut text);
        text
    };
    for batch in stanzas.chunks(BATCH) {
        let texts: Vec<String> = batch.par_iter().map(text).collect();
        texts.iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
    }
    writeln!(out)
}

fn header(layout: &Layout<'_>, plan: &Plan<'_>, liner: &mut Liner<'_>) -> Vec<Line> {
    let heading = &layout.document.heading;
    let ids = liner.ids;
    let plain = |tag, text: &str| Line::new(tag, escaped(text, "!{"));
    let mut lines = plan.header.clone();
    for annotation in layout.annotations {
        match liner.annotation(LineOwner::Header, annotation, false) {
            Some(line) => lines.push(line),
            None => liner.lose("ontology annotation"),
        }
    }
    // Whatever version the source had, this is the one that is written.
    lines.retain(|line| line.tag != "format-version");
    lines.push(plain("format-version", "1.2"));
    lines.extend((!ids.ontology.is_empty()).then(|| plain("ontology", &ids.ontology)));
    if let Some(version) = heading.version_iri.as_deref().map(absolute) {
        let within = version.strip_prefix(&format!("{OBO}{}/", ids.ontology));
        let short = within.and_then(|rest| rest.strip_suffix(&format!("/{}.owl", ids.ontology)));
        let relative = version
            .strip_prefix(OBO)
            .filter(|it| it.contains('/') && it.ends_with(".owl") && !ids.is_exact);
        lines.push(plain("data-version", short.or(relative).unwrap_or(&version)));
    }
    lines.extend(heading.imports.iter().map(|iri| plain("import", iri)));
    // The OWL API ends these lines with a space. Among them it declares a prefix that no id needs.
    let prefixes = layout.document.prefixes.iter().filter(|_| !ids.spaces.is_empty());
    let unneeded = prefixes.filter(|it| !it.0.is_empty() && it.1 == OBO_IN_OWL);
    for (prefix, namespace) in ids.spaces.iter().chain(unneeded) {
        lines.push(plain("idspace", &format!("{prefix} {namespace} ")));
    }
    if layout.document.drops_owl_axioms {
        plan.embedded.iter().for_each(|_| liner.lose("statement that only owl-axioms could hold"));
    } else if !plan.embedded.is_empty() {
        lines.push(Line::new("owl-axioms", escaped(&embedded(layout, &plan.embedded), "\"!{}")));
    }
    lines
}

/// Some statements as an ontology in functional syntax.
fn embedded(layout: &Layout<'_>, entries: &[&Entry]) -> String {
    let names = Names::new(layout.terms, &[], &[]);
    let mut text = String::from("Ontology(\n");
    for entry in entries {
        push_line(&names, entry, &mut text);
    }
    text + ")"
}

fn count_changed_ids(plan: &Plan<'_>, liner: &mut Liner<'_>) {
    let mut names: FxHashSet<Name> = plan.stanzas.keys().map(|key| key.1).collect();
    for entry in plan.stanzas.values().flat_map(|stanza| &stanza.entries) {
        entry.visit_entities(liner.terms, &mut |_, name| _ = names.insert(name));
        if let Statement::Annotation(_, _, AnnotationValue::Name(value)) = entry.statement {
            names.insert(value);
        }
    }
    for _ in names.into_iter().filter(|&name| liner.ids.is_changed(name)) {
        liner.lose("IRI whose id is read as another IRI");
    }
}
