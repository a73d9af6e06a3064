//! What one question about an ontology leaves for the next.

use crate::base::{Error, Result};
use crate::calculus::{Completion, Dialect, Saturation};
use crate::rulebook::RuleRunner;
use crate::syntax::Ontology;

#[derive(Default)]
pub(super) struct Cache {
    /// The ontology alone, for `el.dl` or `prob_el.dl`. Each question works on a copy.
    pub completion: Option<Completion>,
    has_been_copied: bool,
    /// The same for `horn.dl`, if EL omits something.
    pub saturation: Option<Saturation>,
    /// Why the Horn rules could not answer a question about every class, if they could not.
    pub survey_failure: Option<Error>,
}

impl Cache {
    pub fn is_empty(&self) -> bool {
        self.completion.is_none() && self.saturation.is_none()
    }

    /// A copy of the completion for one question, if there is one in this dialect.
    pub fn copy_of_completion(
        &mut self,
        dialect: Dialect,
        ontology: &Ontology,
        runner: &RuleRunner,
    ) -> Result<Option<Completion>> {
        let Some(kept) = self.completion.as_mut().filter(|it| it.dialect == dialect) else {
            return Ok(None);
        };
        // A single question is fastest in one run. Several share the work that needs no question.
        if std::mem::replace(&mut self.has_been_copied, true) && !kept.db.has_run {
            let mut ready = kept.clone();
            ready.run(ontology, runner)?;
            *kept = ready;
        }
        Ok(Some(kept.clone()))
    }
}
