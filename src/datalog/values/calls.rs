//! The declared functors of a program, and the results that they have given.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::composites::Parts;
use crate::datalog::functors::{Closure, Functors};
use crate::datalog::lang::{Program, Signature, Value};

/// What a remembered result takes beside its arguments.
const BYTES_PER_RESULT: usize = 48;

#[derive(Default)]
pub(super) struct Calls {
    functors: Vec<Known>,
    bytes: AtomicUsize,
}

struct Known {
    declared: Signature,
    /// The error is the cause for which it cannot be called.
    closure: Result<Closure, &'static str>,
    /// A proof looks these up, and so sees what the derivation saw.
    results: RwLock<FxHashMap<Parts, Value>>,
}

impl Calls {
    pub fn new(program: &Program, functors: &Functors) -> Self {
        let known = |declared: &Signature| Known {
            declared: declared.clone(),
            closure: functors.find(declared, program.width),
            results: RwLock::default(),
        };
        Self { functors: program.functors.iter().map(known).collect(), bytes: AtomicUsize::new(0) }
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    /// The result of the functor with this index. If it is not known yet, `compute` gives it.
    /// The error is a cause.
    pub fn result(
        &self,
        index: usize,
        arguments: &Parts,
        compute: impl FnOnce(&Signature, &Closure) -> Result<Value, String>,
    ) -> Result<Value, String> {
        let late = "a functor must be declared before the program is first run";
        let Known { declared, closure, results } = self.functors.get(index).ok_or(late)?;
        if let Some(&known) = results.read().unwrap_or_else(PoisonError::into_inner).get(arguments)
        {
            return Ok(known);
        }
        let name = &declared.name;
        let closure =
            closure.as_ref().map_err(|cause| format!("cannot call `@{name}`: {cause}"))?;
        let result =
            compute(declared, closure).map_err(|cause| format!("`@{name}` failed: {cause}"))?;
        self.bytes.fetch_add(BYTES_PER_RESULT + size_of_val(&arguments[..]), Relaxed);
        let mut results = results.write().unwrap_or_else(PoisonError::into_inner);
        Ok(*results.entry(arguments.clone()).or_insert(result))
    }
}
