//! Lets another thread stop work that takes long.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Stops the work in progress, and any that is started before [`Self::reset`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Allows work again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the work is to stop.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
