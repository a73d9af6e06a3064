//! A repair as a patch that deletes lines of the user's own files.

use std::collections::{BTreeMap, BTreeSet};

use similar::TextDiff;

use super::repair::Repair;
use crate::base::{Error, Result, abridged};
use crate::read::Loader;
use crate::service::explain::SourceAxiom;
use crate::syntax::{Format, Naming, Ontology};

impl Repair {
    /// A unified diff that removes the axioms from their files, for `patch -p0` or `git apply -p0`.
    ///
    /// Each patched file is read again. It is an error if it would lose anything else, as where the
    /// axiom shares its line with another.
    pub fn patch(&self) -> Result<String> {
        let mut by_file: BTreeMap<&str, Vec<&SourceAxiom>> = BTreeMap::new();
        for source in &self.remove {
            by_file.entry(&source.location.file).or_default().push(source);
        }
        by_file.into_iter().map(|(file, sources)| patch_file(file, &sources)).collect()
    }
}

fn patch_file(file: &str, sources: &[&SourceAxiom]) -> Result<String> {
    let refusal = |source: &SourceAxiom| {
        let message = format!(
            "no patch can be made: {} has no lines of its own",
            abridged(&source.axiom.to_string())
        );
        Error::unsupported(message).on_line(file, source.location.line.unwrap_or_default())
    };
    let old = std::fs::read_to_string(file).map_err(|cause| {
        Error::unsupported(format!("a patch needs a plain file in UTF-8: {cause}")).in_file(file)
    })?;
    let lines: Vec<&str> = old.split_inclusive('\n').collect();
    let ontology = &sources[0].axiom.ontology;
    let mut starts = BTreeSet::new();
    let mut deleted = BTreeSet::new();
    for source in sources {
        let origin = ontology.axioms[source.index].origin;
        let is_shared =
            ontology.axioms.iter().enumerate().any(|(index, it)| {
                it.origin == origin && sources.iter().all(|it| it.index != index)
            });
        if is_shared || !(1..=lines.len()).contains(&(origin.line as usize)) {
            return Err(refusal(source));
        }
        starts.insert(origin.line);
        deleted.extend(lines_of(
            &lines,
            origin.line as usize - 1,
            ontology.sources[origin.source as usize].1,
        ));
    }
    let new: String = lines
        .iter()
        .enumerate()
        .filter(|(index, _)| !deleted.contains(index))
        .map(|(_, line)| *line)
        .collect();

    let loader = Loader::new().ignore_imports(true).without_synonyms();
    let expected = axioms_but(&loader.parse(file, &old)?, &starts);
    if !loader
        .parse(file, &new)
        .is_ok_and(|patched| axioms_but(&patched, &BTreeSet::new()) == expected)
    {
        return Err(refusal(sources[0]));
    }
    Ok(TextDiff::from_lines(&old, &new).unified_diff().header(file, file).to_string())
}

/// The text of each axiom that does not start on one of some lines, sorted.
fn axioms_but(ontology: &Ontology, lines: &BTreeSet<u32>) -> Vec<String> {
    let printer = ontology.printer().with_naming(Naming::Iris);
    let kept = ontology
        .axioms
        .iter()
        .filter(|it| it.origin.source > 0 || !lines.contains(&it.origin.line));
    let mut texts: Vec<String> = kept.map(|it| printer.axiom(&it.axiom)).collect();
    texts.sort_unstable();
    texts
}

/// The indexes of the lines of the axiom that starts at an index.
fn lines_of(lines: &[&str], start: usize, format: Format) -> Vec<usize> {
    let rest = start..lines.len();
    let tag = lines[start].split_inclusive(':').next().unwrap_or_default();
    match format {
        // All the lines of a stanza with one of these tags make one axiom.
        Format::Obo if matches!(tag, "intersection_of:" | "union_of:") => {
            let stanza = rest.take_while(|&index| !lines[index].starts_with('['));
            stanza.filter(|&index| lines[index].starts_with(tag)).collect()
        }
        Format::Functional => {
            let end = rest.clone().find(|&end| is_closed(&lines[start..=end].concat()));
            (start..=end.unwrap_or(start)).collect()
        }
        _ => vec![start],
    }
}

/// Whether each parenthesis outside the literals and the IRIs of a text is closed.
fn is_closed(text: &str) -> bool {
    let mut depth = 0;
    let mut end_of_token = None;
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (end_of_token, letter) {
            (Some(_), '\\') => _ = letters.next(),
            (Some(end), _) => end_of_token = (letter != end).then_some(end),
            (None, '"') => end_of_token = Some('"'),
            (None, '<') => end_of_token = Some('>'),
            (None, '(') => depth += 1,
            (None, ')') => depth -= 1,
            (None, _) => {}
        }
    }
    depth <= 0
}
