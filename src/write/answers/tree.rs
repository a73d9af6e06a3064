//! Draws a class hierarchy as an indented tree.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::base::plural;
use crate::syntax::Printer;
use crate::task::Taxonomy;
use crate::write::branches::Branches;

/// Equivalent classes share a line. A class with several parents stands under each, but its
/// subclasses stand only under the first, so that the tree is no larger than the hierarchy.
pub(super) fn write_tree(
    taxonomy: &Taxonomy,
    printer: Printer<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The lexicon is made before the threads ask for it, since making it uses them too.
    printer.ontology.lexicon();
    let names: Vec<String> =
        taxonomy.classes.par_iter().map(|&class| printer.entity(class)).collect();
    let mut sorted: Vec<u32> = taxonomy.all().collect();
    sorted.par_sort_by_cached_key(|&class| {
        (class != taxonomy.top(), names[class as usize].trim_start_matches('\'').to_lowercase())
    });
    let mut ranks = vec![0; sorted.len()];
    for (rank, &class) in sorted.iter().enumerate() {
        ranks[class as usize] = rank;
    }
    let group = |class: u32| {
        let mut group: Vec<u32> = taxonomy.equivalents(class).collect();
        group.sort_by_key(|&member| ranks[member as usize]);
        group
    };
    let mut children = vec![Vec::new(); sorted.len()];
    for &class in sorted.iter().filter(|&&class| group(class).first() == Some(&class)) {
        for &parent in taxonomy.parents(class) {
            children[parent as usize].push(class);
        }
    }

    let mut is_drawn = vec![false; sorted.len()];
    let mut branches = Branches::default();
    let mut todo = vec![(taxonomy.top(), 0, true)];
    while let Some((class, depth, is_last)) = todo.pop() {
        let line: Vec<&str> = group(class).iter().map(|&member| &*names[member as usize]).collect();
        write!(out, "{}{}", branches.next(depth, is_last), line.join(" ≡ "))?;
        let below = &children[class as usize];
        if std::mem::replace(&mut is_drawn[class as usize], true) && !below.is_empty() {
            writeln!(out, " (see above)")?;
        } else {
            writeln!(out)?;
            todo.extend(
                below.iter().rev().enumerate().map(|(i, &child)| (child, depth + 1, i == 0)),
            );
        }
    }

    sorted.retain(|&class| !taxonomy.is_satisfiable(class));
    if !sorted.is_empty() {
        writeln!(out, "\n{}:", plural(sorted.len(), "unsatisfiable class"))?;
    }
    for class in sorted {
        writeln!(out, "  {}", names[class as usize])?;
    }
    Ok(())
}
