//! Compares the facts of two derivations.

use serde::Serialize;

use super::derivation::Derivation;
use super::snapshot::without;
use crate::base::Result;

/// The facts that one derivation has and another lacks. Its verdict is yes if there are none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactDifference {
    /// The relations that were compared.
    pub relations: Vec<String>,
    /// The facts of the new derivation alone, sorted by their bytes.
    pub gained: Vec<String>,
    /// The facts of the old derivation alone, sorted by their bytes.
    pub lost: Vec<String>,
}

impl Derivation {
    /// Compares the output relations of two programs, or all relations if neither has an output.
    /// A relation that only one of them declares counts as empty in the other.
    ///
    /// ```
    /// use subsumer::{Derivation, Settings};
    ///
    /// let derive = |text| Derivation::of_program_text(text, &[], Settings::default());
    /// let difference = derive(".decl n(x: number) n(1).")?.diff(&derive(".decl n(x: number) n(2).")?)?;
    /// assert_eq!(difference.gained, ["n(2)"]);
    /// assert_eq!(difference.lost, ["n(1)"]);
    /// # Ok::<(), subsumer::Error>(())
    /// ```
    pub fn diff(&self, new: &Self) -> Result<FactDifference> {
        let all = || [self, new].into_iter().flat_map(|it| &it.db.program().relations);
        let has_outputs = all().any(|relation| relation.is_output());
        let compared = all().filter(|relation| relation.is_output() || !has_outputs);
        let mut relations: Vec<String> = compared.map(|relation| relation.name.clone()).collect();
        relations.retain(|name| all().all(|it| it.name != *name || !it.has_no_facts));
        relations.sort_unstable();
        relations.dedup();
        let [old, new] = [self.lines_of_declared(&relations)?, new.lines_of_declared(&relations)?];
        let [old, new] =
            [&old, &new].map(|lines| lines.iter().map(String::as_str).collect::<Vec<_>>());
        Ok(FactDifference { relations, gained: without(&new, &old), lost: without(&old, &new) })
    }

    fn lines_of_declared(&self, relations: &[String]) -> Result<Vec<String>> {
        let mut declared = relations.to_vec();
        declared.retain(|name| self.db.program().find(name).is_some());
        if declared.is_empty() { Ok(Vec::new()) } else { self.lines(&declared) }
    }
}
