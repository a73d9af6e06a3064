//! Lets another thread stop work that takes long.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::error::{Error, Result};

/// A switch that stops loading or reasoning. Its copies share it, so one can go to another thread.
///
/// The work then ends with an error of the kind [`Cancelled`](crate::ErrorKind::Cancelled), and a
/// reasoner can be used again after [`Self::reset`].
///
/// ```
/// use subsumer::{ErrorKind, Loader, Reasoner, Settings};
///
/// let settings = Settings::default();
/// let cancellation = settings.cancellation.clone();
/// let ontology = Loader::new().parse("tiny.kb", "A SubClassOf B")?;
/// let mut reasoner = Reasoner::with_settings(ontology, settings);
/// cancellation.cancel();
/// assert_eq!(reasoner.classify().unwrap_err().kind(), ErrorKind::Cancelled);
/// cancellation.reset();
/// assert!(reasoner.classify().is_ok());
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Cancellation {
    is_cancelled: Arc<AtomicBool>,
    /// How long the searches of one question may take, and when the present question began.
    time_limit: Option<(Duration, Arc<Mutex<Instant>>)>,
}

impl Cancellation {
    /// Stops the work in progress, and any that is started before [`Self::reset`].
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Allows work again.
    pub fn reset(&self) {
        self.is_cancelled.store(false, Ordering::Relaxed);
    }

    /// Whether the work is to stop.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// The same switch, with a clock of its own.
    pub(crate) fn with_time_limit(self, limit: Option<Duration>) -> Self {
        Self {
            time_limit: limit.map(|limit| (limit, Arc::new(Mutex::new(Instant::now())))),
            ..self
        }
    }

    pub(crate) fn start_clock(&self) {
        if let Some((_, start)) = &self.time_limit {
            *start.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
        }
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.time_limit.as_ref().is_some_and(|(limit, start)| {
            start.lock().unwrap_or_else(PoisonError::into_inner).elapsed() >= *limit
        })
    }

    /// Unlike being cancelled, running out of time ends only searches, and leaves a sound answer.
    pub(crate) fn ends_searches(&self) -> bool {
        self.is_cancelled() || self.is_out_of_time()
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
