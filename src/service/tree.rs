//! Draws a class hierarchy as an indented tree.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::base::counted;
use crate::logic::Taxonomy;
use crate::syntax::Printer;
use crate::write::Branches;

/// Equivalent classes share a line. A class with several parents stands under each, but its
/// subclasses stand only under the first, so that the tree is no larger than the hierarchy.
pub(super) fn write_tree(
    taxonomy: &Taxonomy,
    printer: Printer<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    printer.ontology.lexicon();
    let names: Vec<String> =
        taxonomy.classes.par_iter().map(|&class| printer.entity(class)).collect();
    let mut sorted: Vec<u32> = taxonomy.all().collect();
    sorted.par_sort_by_cached_key(|&class| {
        (class != taxonomy.top(), names[class as usize].trim_start_matches('\'').to_lowercase())
    });
    let mut ranks = vec![0; sorted.len()];
    sorted.iter().enumerate().for_each(|(rank, &class)| ranks[class as usize] = rank);
    let group = |class: u32| {
        let mut group: Vec<u32> = taxonomy.equivalents(class).collect();
        group.sort_by_key(|&it| ranks[it as usize]);
        group
    };
    let mut children = vec![Vec::new(); sorted.len()];
    for &class in sorted.iter().filter(|&&class| group(class).first() == Some(&class)) {
        taxonomy.parents(class).iter().for_each(|&parent| children[parent as usize].push(class));
    }

    let (mut is_drawn, mut branches) = (vec![false; sorted.len()], Branches::default());
    let mut todo = vec![(taxonomy.top(), 0, true)];
    while let Some((class, depth, is_last)) = todo.pop() {
        let line: Vec<&str> = group(class).iter().map(|&it| &*names[it as usize]).collect();
        let below = &children[class as usize];
        let is_repeat = std::mem::replace(&mut is_drawn[class as usize], true) && !below.is_empty();
        writeln!(
            out,
            "{}{}{}",
            branches.next(depth, is_last),
            line.join(" ≡ "),
            if is_repeat { " (see above)" } else { "" }
        )?;

        todo.extend(
            below
                .iter()
                .rev()
                .enumerate()
                .filter(|_| !is_repeat)
                .map(|(i, &child)| (child, depth + 1, i == 0)),
        );
    }

    sorted.retain(|&class| !taxonomy.is_satisfiable(class));
    if !sorted.is_empty() {
        writeln!(out, "\n{}:", counted(sorted.len(), "unsatisfiable class"))?;
    }
    sorted.iter().try_for_each(|&class| writeln!(out, "  {}", names[class as usize]))
}
