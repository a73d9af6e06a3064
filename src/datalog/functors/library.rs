//! Calls the functors of a C library, with the types that Soufflé gives them.

#![expect(unsafe_code, reason = "calling C is unsafe by its nature")]

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use libffi::middle::{Arg, Cif, CodePtr, Type};
use libloading::Library;
use rustc_hash::FxHashSet;

use super::registry::Functors;
use super::scalar::{Closure, Scalar};
use crate::base::{Error, ErrorKind, Result};
use crate::datalog::lang::{Signature, Sort, Width};

struct Loaded {
    library: Library,
    /// Each string that was ever passed, since a functor may keep it or give it back later.
    /// The lock is held during a call, since C functors often return a static buffer.
    passed: Mutex<FxHashSet<CString>>,
}

/// An argument as C takes it. A signed number has the same bits as an unsigned one.
enum Passed {
    Text(*const c_char),
    Integer32(u32),
    Integer64(u64),
    Float32(f32),
    Float64(f64),
}

impl Functors {
    /// Adds the functors of a shared library.
    ///
    /// # Safety
    ///
    /// This runs the library's code. Each function that a program declares must have the C types of
    /// its declaration: `const char *` for a symbol, and numbers of the program's width.
    pub unsafe fn load(&mut self, path: &Path) -> Result<()> {
        // SAFETY: the caller vouches for the library.
        let library = unsafe { Library::new(path) }.map_err(|error| {
            let cause =
                std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
            Error::new(format!("cannot load the library {}: {cause}", path.display()))
                .of_kind(ErrorKind::Io)
        })?;
        let loaded = Arc::new(Loaded { library, passed: Mutex::default() });
        let provide = move |declared: &Signature, width| {
            // SAFETY: only the address is taken here.
            let code =
                unsafe { loaded.library.get::<*const c_void>(declared.name.as_str()) }.ok()?;
            let address = code.expose_provenance();
            let (loaded, declared) = (loaded.clone(), declared.clone());
            let is_plain = !declared.is_stateful;
            let call =
                move |arguments: &[Scalar]| loaded.call(address, &declared, width, arguments);
            is_plain.then(|| Arc::new(call) as Closure)
        };
        self.providers.push((path.display().to_string(), Arc::new(provide)));
        Ok(())
    }
}

impl Loaded {
    fn call(
        &self,
        address: usize,
        declared: &Signature,
        width: Width,
        arguments: &[Scalar],
    ) -> Result<Scalar, String> {
        let mut kept = self.passed.lock().unwrap_or_else(PoisonError::into_inner);
        let passed = arguments.iter().map(|argument| Passed::of(argument, width, &mut kept));
        let passed: Vec<Passed> = passed.collect::<Result<_, _>>()?;
        let arguments: Vec<Arg<'_>> = passed.iter().map(Passed::as_argument).collect();
        let sort = declared.result.sort;
        let cif = Cif::new(
            declared.parameters.iter().map(|it| c_type(it.sort, width)),
            c_type(sort, width),
        );
        let code = CodePtr(std::ptr::with_exposed_provenance_mut(address));
        // SAFETY: whoever loaded the library vouches for the types, and the library is still loaded.
        unsafe {
            Ok(match (sort, width) {
                (Sort::Symbol, _) => {
                    let text = cif.call::<*const c_char>(code, &arguments);
                    if text.is_null() {
                        return Err("it gave a null pointer".to_owned());
                    }
                    let text =
                        CStr::from_ptr(text).to_str().map_err(|_| "its result is not UTF-8")?;
                    Scalar::Symbol(text.to_owned())
                }
                (Sort::Float, Width::Bits32) => {
                    Scalar::Float(cif.call::<f32>(code, &arguments).into())
                }
                (Sort::Float, Width::Bits64) => Scalar::Float(cif.call(code, &arguments)),
                (_, Width::Bits32) => {
                    Scalar::Integer(width.integer(sort, cif.call::<u32>(code, &arguments).into()))
                }
                (_, Width::Bits64) => {
                    Scalar::Integer(width.integer(sort, cif.call(code, &arguments)))
                }
            })
        }
    }
}

impl Passed {
    fn of(argument: &Scalar, width: Width, kept: &mut FxHashSet<CString>) -> Result<Self, String> {
        Ok(match (argument, width) {
            (Scalar::Symbol(text), _) => {
                let text =
                    CString::new(text.as_str()).map_err(|_| "C cannot take a symbol with a NUL")?;
                kept.insert(text.clone());
                Self::Text(kept.get(&text).expect("it was just added").as_ptr())
            }
            (&Scalar::Integer(integer), Width::Bits32) => Self::Integer32(integer as u32),
            (&Scalar::Integer(integer), Width::Bits64) => Self::Integer64(integer as u64),
            (&Scalar::Float(float), Width::Bits32) => Self::Float32(float as f32),
            (&Scalar::Float(float), Width::Bits64) => Self::Float64(float),
        })
    }

    fn as_argument(&self) -> Arg<'_> {
        match self {
            Self::Text(it) => Arg::new(it),
            Self::Integer32(it) => Arg::new(it),
            Self::Integer64(it) => Arg::new(it),
            Self::Float32(it) => Arg::new(it),
            Self::Float64(it) => Arg::new(it),
        }
    }
}

fn c_type(sort: Sort, width: Width) -> Type {
    match (sort, width) {
        (Sort::Symbol | Sort::Composite(_), _) => Type::pointer(),
        (Sort::Number, Width::Bits32) => Type::i32(),
        (Sort::Number, Width::Bits64) => Type::i64(),
        (Sort::Unsigned, Width::Bits32) => Type::u32(),
        (Sort::Unsigned, Width::Bits64) => Type::u64(),
        (Sort::Float, Width::Bits32) => Type::f32(),
        (Sort::Float, Width::Bits64) => Type::f64(),
    }
}
