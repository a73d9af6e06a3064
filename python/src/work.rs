//! Runs long work without the GIL, and stops it on Ctrl-C.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use subsumer::Cancellation;

use crate::errors::exception;

/// How long a signal may wait to be noticed.
const PATIENCE: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

/// The threads of this process. A forked process has none of its parent's, so it gets new ones.
fn threads() -> PyResult<Arc<ThreadPool>> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.as_ref().filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool.clone());
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = Arc::new(pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?);
    // Dropping the parent's pool would signal threads that are not there.
    std::mem::forget(known.replace((std::process::id(), pool.clone())));
    Ok(pool)
}

/// Runs `work` on other threads, while this one watches for signals. The GIL must not be held.
pub fn interruptibly<T: Send>(
    cancellation: &Cancellation,
    work: impl FnOnce() -> subsumer::Result<T> + Send,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    let mut signal = None;
    let outcome = threads()?.in_place_scope(|scope| {
        scope.spawn(move |_| _ = sender.send(work()));
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(outcome) => break Some(outcome),
                Err(RecvTimeoutError::Disconnected) => break None,
                Err(RecvTimeoutError::Timeout) if signal.is_some() => {}
                Err(RecvTimeoutError::Timeout) => {
                    signal = Python::attach(|py| py.check_signals()).err();
                    if signal.is_some() {
                        cancellation.cancel();
                    }
                }
            }
        }
    });
    cancellation.reset();
    match (signal, outcome) {
        (Some(signal), _) => Err(signal),
        (None, Some(outcome)) => {
            outcome.map_err(|error| Python::attach(|py| exception(py, &error)))
        }
        (None, None) => unreachable!("the scope passes on a panic of the work"),
    }
}
