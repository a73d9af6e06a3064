//! Finds the code for a declared functor.

use std::fmt;
use std::sync::Arc;

use super::scalar::{Closure, Provider, Scalar};
use crate::datalog::lang::{Signature, Sort, Width};

/// The code behind the `.functor` declarations of a program.
///
/// A declaration gives the signature, and each result is checked against it. A functor is called
/// once for each list of arguments, so it must be a function of those.
///
/// ```
/// use subsumer::workbench::Scalar;
/// use subsumer::{Program, Settings};
///
/// let mut settings = Settings::default();
/// settings.functors.add("upper", |arguments| match arguments {
///     [Scalar::Symbol(text)] => Ok(Scalar::Symbol(text.to_uppercase())),
///     _ => Err("it takes one symbol".to_owned()),
/// });
/// let rules = r#".functor upper(symbol): symbol .decl loud(x: symbol) loud(@upper("hey"))."#;
/// assert_eq!(Program::from_text(rules, &[], settings)?.rows("loud")?, [["HEY"]]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Functors {
    /// Each has the name of its functor or of its library.
    pub(super) providers: Vec<(String, Provider)>,
}

// A closure is only ever called, so a panic in one leaves the list as it was.
impl std::panic::UnwindSafe for Functors {}
impl std::panic::RefUnwindSafe for Functors {}

impl Functors {
    /// Gives `@name` its code, in place of any earlier one. An error stops the derivation.
    pub fn add(
        &mut self,
        name: &str,
        compute: impl Fn(&[Scalar]) -> Result<Scalar, String> + Send + Sync + 'static,
    ) {
        let closure: Closure = Arc::new(compute);
        let own = name.to_owned();
        let provide =
            move |declared: &Signature, _| (declared.name == own).then(|| closure.clone());
        self.providers.insert(0, (name.to_owned(), Arc::new(provide)));
    }

    /// The error is the cause for which the functor cannot be called.
    pub(in crate::datalog) fn find(
        &self,
        declared: &Signature,
        width: Width,
    ) -> Result<Closure, &'static str> {
        let mut columns = declared.parameters.iter().chain([&declared.result]);
        if columns.any(|column| matches!(column.sort, Sort::Composite(_))) {
            return Err(
                "a functor on records is outside the supported subset of Soufflé's language",
            );
        }
        let cause = if declared.is_stateful {
            "a `stateful` functor in C++ is outside the supported subset of Soufflé's language"
        } else {
            "it has no code, since no loaded library defines it"
        };
        self.providers.iter().find_map(|(_, provide)| provide(declared, width)).ok_or(cause)
    }
}

impl fmt::Debug for Functors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.providers.iter().map(|(name, _)| name)).finish()
    }
}
