//! Writes why a fact holds, or why it does not.

use std::io::{self, Write};

use crate::calculus::Verdict;
use crate::service::{FactOrigin, FactStep, Why};
use crate::syntax::Notation;
use crate::write::answer::{Answer, write_answer};
use crate::write::branches::Branches;
use crate::write::dot::Drawing;
use crate::write::format::Format;

impl Answer for Why {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json, Format::Dot];

    fn verdict(&self) -> Verdict {
        Verdict::from_bool(self.holds)
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        write_answer(self, format, notation, out, |out| match format {
            Format::Dot => write!(out, "{}", draw(self, notation)),
            _ if self.holds => write_tree(&self.steps, notation, out),
            _ => write_stuck(self, notation, out),
        })
    }
}

/// The rule and its conditions, or where the fact is given.
fn reason(step: &FactStep, notation: Notation) -> String {
    if let Some(rule) = &step.rule {
        let mut parts = vec![rule.as_str()];
        parts.extend(step.conditions.iter().map(|condition| condition.in_notation(notation)));
        return parts.join(", ");
    }
    match &step.source {
        Some(FactOrigin { axiom: Some(axiom), location }) => {
            format!("{location}: {}", axiom.in_notation(notation))
        }
        Some(FactOrigin { axiom: None, location }) => location.to_string(),
        None => "input".to_owned(),
    }
}

/// A derived fact that is used several times has its premises only under the first use.
fn write_tree(steps: &[FactStep], notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    let mut is_shown = vec![false; steps.len()];
    let mut branches = Branches::default();
    let mut todo = vec![(0, 0, true)];
    while let Some((index, depth, is_last)) = todo.pop() {
        let step = &steps[index];
        write!(out, "{}{}", branches.next(depth, is_last), step.fact.in_notation(notation))?;
        if std::mem::replace(&mut is_shown[index], true) && step.rule.is_some() {
            writeln!(out, "  [see above]")?;
        } else {
            writeln!(out, "  [{}]", reason(step, notation))?;
            todo.extend(
                step.premises
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(i, &premise)| (premise, depth + 1, i == 0)),
            );
        }
    }
    Ok(())
}

fn write_stuck(why: &Why, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{} does not hold. ", why.fact.in_notation(notation))?;
    if why.rules.is_empty() {
        return writeln!(out, "It is not an input fact, and no rule can give it.");
    }
    writeln!(out, "These rules could give it:")?;
    for stuck in &why.rules {
        let colon = if stuck.comment.is_empty() { "" } else { ": " };
        writeln!(out, "\n{}{colon}{}", stuck.rule, stuck.comment)?;
        for premise in &stuck.holding {
            writeln!(out, "  holds  {}", premise.in_notation(notation))?;
        }
        writeln!(out, "  fails  {}", stuck.failing.in_notation(notation))?;
    }
    Ok(())
}

fn draw(why: &Why, notation: Notation) -> Drawing {
    let mut drawing = Drawing::default();
    for (index, step) in why.steps.iter().enumerate() {
        let location = step.source.as_ref().map(|source| source.location.to_string());
        let note = step.rule.as_deref().or(location.as_deref()).unwrap_or("input");
        let style = match &step.rule {
            _ if index == 0 => "peripheries=2",
            None => Drawing::SHADED,
            Some(_) => "",
        };
        drawing.node(index, &format!("{}\n[{note}]", step.fact.in_notation(notation)), style);
        for premise in &step.premises {
            drawing.edge(index, premise, "", "dir=back");
        }
    }
    if !why.holds {
        drawing.node("goal", why.fact.in_notation(notation), "peripheries=2");
    }
    for (index, stuck) in why.rules.iter().enumerate() {
        drawing.node(index, stuck.failing.in_notation(notation), Drawing::MARKED);
        drawing.edge("goal", index, &stuck.rule, "dir=back style=dashed");
    }
    drawing
}
