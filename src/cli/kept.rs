//! What a shell keeps from one command to the next.

use indexmap::IndexMap;
use subsumer::{Ontology, Reasoner, Recipe, Result, Settings, Workbench};

/// How many reasoners with different flags are kept, and how many workbenches.
const MOST_KEPT: usize = 4;

/// Each thing is kept under a text of all that it depends on.
#[derive(Default)]
pub struct Kept {
    ontologies: IndexMap<String, Ontology>,
    reasoners: IndexMap<String, Reasoner>,
    workbenches: IndexMap<String, Workbench>,
}

fn key(settings: &Settings) -> String {
    let mut lasting = settings.clone();
    lasting.progress = Default::default();
    format!("{lasting:?}")
}

/// The entry for a key. If there are too many, the newest gives way, so that the shell's own stays.
fn entry<T>(
    kept: &mut IndexMap<String, T>,
    key: String,
    make: impl FnOnce() -> Result<T>,
) -> Result<&mut T> {
    if !kept.contains_key(&key) {
        let made = make()?;
        kept.truncate(MOST_KEPT - 1);
        kept.insert(key.clone(), made);
    }
    Ok(&mut kept[&key])
}

impl Kept {
    /// `files` stands for what `load` reads, and how.
    pub fn reasoner(
        &mut self,
        files: &str,
        settings: Settings,
        load: impl FnOnce() -> Result<Ontology>,
    ) -> Result<&mut Reasoner> {
        let ontology = entry(&mut self.ontologies, files.to_owned(), load)?;
        entry(&mut self.reasoners, format!("{files} {}", key(&settings)), || {
            Ok(Reasoner::with_settings(ontology.clone(), settings))
        })
    }

    pub fn workbench(
        &mut self,
        files: &str,
        recipe: &Recipe,
        settings: Settings,
        load: impl FnOnce() -> Result<Ontology>,
    ) -> Result<&mut Workbench> {
        let ontology = match recipe.program {
            Some(_) if recipe.inputs.is_empty() => None,
            _ => Some(&*entry(&mut self.ontologies, files.to_owned(), load)?),
        };
        entry(&mut self.workbenches, format!("{recipe:?} {}", key(&settings)), || {
            Ok(Workbench::new(recipe.clone(), ontology.cloned(), settings))
        })
    }

    /// Forgets all that has read the rule files, but for the shell's own workbench.
    pub fn forget_rules(&mut self) {
        self.reasoners.clear();
        self.workbenches.truncate(1);
    }
}
