//! The memory cap: an allocator that counts, and stops any thread that would pass the cap.
//!
//! A stopped thread sleeps inside its allocation, so nothing has to unwind or cope with a null
//! pointer. The supervising thread, which is exempt, notices, reports and ends the process.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::time::Duration;

use mimalloc::MiMalloc;

/// Threads report to the shared count in steps of this size, to keep it uncontended.
const STEP: isize = 64 << 10;
/// mimalloc keeps a freed block for a second, and cuts no small ones from it. From this size on,
/// such a block would show in the peak, so it goes back to the system at once.
const LARGE_BLOCK: usize = 16 << 20;

static USED: AtomicIsize = AtomicIsize::new(0);
static CAP: AtomicIsize = AtomicIsize::new(isize::MAX);
static SUPERVISED: AtomicBool = AtomicBool::new(false);
static EXHAUSTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
    static EXEMPT: Cell<bool> = const { Cell::new(false) };
}

/// Caps all threads but the calling one, which must then poll `is_exhausted`.
pub(super) fn cap(bytes: Option<u64>) {
    EXEMPT.set(true);
    CAP.store(bytes.and_then(|bytes| bytes.try_into().ok()).unwrap_or(isize::MAX), Relaxed);
    SUPERVISED.store(true, Relaxed);
}

pub(crate) fn memory_in_use() -> usize {
    USED.load(Relaxed).try_into().unwrap_or(0)
}

pub(super) fn is_exhausted() -> bool {
    EXHAUSTED.load(Relaxed)
}

#[inline]
fn count(bytes: isize) {
    let unreported = UNREPORTED.get().saturating_add(bytes);
    if (-STEP..STEP).contains(&unreported) {
        UNREPORTED.set(unreported);
    } else {
        UNREPORTED.set(0);
        let used = USED.fetch_add(unreported, Relaxed).saturating_add(unreported);
        if bytes > 0 && used > CAP.load(Relaxed) {
            stop_thread();
        }
    }
}

#[inline]
fn granted(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() {
        stop_thread();
    }
    pointer
}

#[cold]
fn stop_thread() {
    if SUPERVISED.load(Relaxed) && !EXEMPT.get() {
        EXHAUSTED.store(true, Relaxed);
        loop {
            std::thread::sleep(Duration::from_secs(60));
        }
    }
}

/// What a block really takes: the allocator rounds up.
#[inline]
fn footprint(size: usize) -> isize {
    (size as isize).saturating_add(16)
}

#[allow(unsafe_code)]
unsafe extern "C" {
    /// Gives the memory that mimalloc does not use back to the system.
    safe fn mi_collect(force: bool);
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to mimalloc, which frees and resizes its blocks however they were made.
// The counting allocates nothing and cannot unwind: its thread-locals are constant and have no
// destructor.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        // Every block is aligned to a word, and the call that takes an alignment is slower.
        if layout.align() <= align_of::<usize>() {
            return granted(unsafe { libmimalloc_sys::mi_malloc(layout.size()) }.cast());
        }
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        granted(unsafe { MiMalloc.realloc(pointer, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-footprint(layout.size()));
        unsafe { MiMalloc.dealloc(pointer, layout) };
        if layout.size() >= LARGE_BLOCK {
            mi_collect(true);
        }
    }
}
