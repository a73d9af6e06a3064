//! The allocator, which makes an error of running out of memory. Rust's own response is to abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mimalloc::MiMalloc;

struct Checked;

#[global_allocator]
static ALLOCATOR: Checked = Checked;

/// Blocks from this size on come from the system. It can grow them without a copy, and takes them
/// back as soon as they are free.
const LARGE: usize = 4 << 20;

// SAFETY: a block's size decides which allocator makes it, and so which one grows and frees it.
// Each method returns what that allocator returns, or not at all.
#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
unsafe impl GlobalAlloc for Checked {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let is_large = layout.size() >= LARGE;
        granted(unsafe { if is_large { System.alloc(layout) } else { MiMalloc.alloc(layout) } })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let is_large = layout.size() >= LARGE;
        granted(unsafe {
            if is_large { System.alloc_zeroed(layout) } else { MiMalloc.alloc_zeroed(layout) }
        })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (layout.size() >= LARGE, size >= LARGE) {
            (false, false) => granted(unsafe { MiMalloc.realloc(block, layout, size) }),
            (true, true) => granted(unsafe { System.realloc(block, layout, size) }),
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
                moved
            },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if layout.size() >= LARGE {
            unsafe { System.dealloc(block, layout) }
        } else {
            unsafe { MiMalloc.dealloc(block, layout) }
        }
    }
}

/// mimalloc keeps free memory for a second, which is longer than most runs. Giving it back sooner
/// takes up to a third off their peak, and adds less than a tenth to their time.
#[expect(unsafe_code, reason = "the crate has no safe way to set an option")]
pub(super) fn give_back_soon() {
    /// `mi_option_purge_delay`, for which the crate has no constant.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    const MILLISECONDS: std::ffi::c_long = 5;
    // SAFETY: this only stores a number, before the command starts any thread.
    unsafe { libmimalloc_sys::mi_option_set_default(PURGE_DELAY, MILLISECONDS) };
}

#[inline(always)]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

#[cold]
fn give_up() -> ! {
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    if IS_REPORTED.swap(true, Ordering::Relaxed) {
        // Another thread is ending the process, or this one has failed again while doing so.
        std::thread::sleep(Duration::from_secs(1));
        std::process::exit(2);
    }
    super::terminal::tell(
        "error: out of memory\n = help: allow the process more, or lower --max-facts or --budget to find what grows",
    );
    subsumer::abandon_writes(2)
}
