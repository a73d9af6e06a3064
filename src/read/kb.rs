//! `.kb` files: one axiom a line, typed by hand.

use super::manchester::{Parser, Scope};
use crate::base::{Input, Result, plural};
use crate::syntax::Ontology;

pub(super) fn read(input: &mut Input, ontology: &mut Ontology) -> Result<()> {
    let file = input.name.clone();
    let first = ontology.axioms.len();
    let mut scope = Scope::Kb(Vec::new());
    let mut undecided = Vec::new();
    let mut parse = |number: usize, line: &str, ontology: &mut Ontology| {
        let axiom = Parser::new(line, &file, number, ontology, &mut scope).line()?;
        if let Some(axiom) = axiom {
            ontology.add(axiom, number);
        }
        Ok(())
    };
    input.for_each_line(|number, line| {
        // Whether `r ⊑ s` is about properties may show only further down.
        let code = line.split(" #").next().unwrap_or(line);
        if code.split(['⊑', '≡']).count() == 2
            && !code.contains(['∃', '∀', '⊓', '⊔', '¬', '('])
            && code.split_whitespace().count() <= 3
        {
            undecided.push((number, line.to_owned()));
            return Ok(());
        }
        parse(number, line, ontology)
    })?;
    undecided.iter().try_for_each(|(number, line)| parse(*number, line, ontology))?;
    ontology.axioms[first..].sort_by_key(|stated| stated.origin);
    if let Scope::Kb(new) = scope
        && !new.is_empty()
    {
        let count = plural(new.len(), "name");
        let examples = new[..new.len().min(5)].join(", ");
        let more = if new.len() > 5 { ", ..." } else { "" };
        ontology.warnings.push(format!(
            "{file} brings in {count} that the other inputs do not have: {examples}{more}"
        ));
    }
    Ok(())
}
