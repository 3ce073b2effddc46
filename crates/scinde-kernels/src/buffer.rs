//! Aligned scratch memory, recycled within a thread so that hot loops neither allocate nor clear.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct CacheLine([u64; 8]);

/// At most this many buffers wait in a thread's pool, each of at most `POOLED_LINES` (4 MiB).
const POOLED_BUFFERS: usize = 16;
const POOLED_LINES: usize = 1 << 16;

/// Small buffers are all of one size, so that any serves.
const LEAST_LINES: usize = 32;

thread_local! {
    static POOL: RefCell<Vec<Vec<CacheLine>>> = const { RefCell::new(Vec::new()) };
}

/// Words that start on a cache line.
pub struct Buffer {
    lines: Vec<CacheLine>,
    len: usize,
}

impl Buffer {
    /// A buffer with arbitrary contents.
    pub fn new(len: usize) -> Self {
        let needed = len.div_ceil(8).max(LEAST_LINES);
        let recycled = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            let fit = pool.iter().rposition(|lines| (needed..2 * needed).contains(&lines.len()))?;
            Some(pool.remove(fit))
        });
        Self { lines: recycled.ok().flatten().unwrap_or_else(|| fresh(needed)), len }
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}

fn fresh(len: usize) -> Vec<CacheLine> {
    let mut lines = Vec::with_capacity(len);
    prefer_huge_pages(lines.spare_capacity_mut());
    lines.resize(len, CacheLine([0; 8]));
    lines
}

/// A hint for memory of which most is about to be written. Faulting it in by small pages takes longer than a transform.
pub fn prefer_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 1 << 21;
    let skipped = memory.as_ptr().cast::<u8>().align_offset(HUGE_PAGE);
    let len = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the pages lie within the slice, and the advice changes none of their contents. It may be refused.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(memory.as_mut_ptr().byte_add(skipped).cast(), len, libc::MADV_HUGEPAGE);
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.lines.len() <= POOLED_LINES {
            // The pool is gone while its thread ends; the memory is then simply freed.
            let _ = POOL.try_with(|pool| {
                let mut pool = pool.borrow_mut();
                if pool.len() == POOLED_BUFFERS {
                    pool.remove(0);
                }
                pool.push(std::mem::take(&mut self.lines));
            });
        }
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        // SAFETY: the lines hold at least `len` initialised words.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), self.len) }
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        // SAFETY: as in `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.lines.as_mut_ptr().cast(), self.len) }
    }
}

/// Types without padding for which every bit pattern is a value.
///
/// # Safety
/// The type must be such a one.
pub(crate) unsafe trait Plain: Copy {}

// SAFETY: integers and vector registers are plain bits.
unsafe impl Plain for u32 {}
// SAFETY: as above.
unsafe impl Plain for u64 {}
// SAFETY: as above.
#[cfg(target_arch = "x86_64")]
unsafe impl Plain for std::arch::x86_64::__m256i {}
// SAFETY: as above.
#[cfg(target_arch = "x86_64")]
unsafe impl Plain for std::arch::x86_64::__m256d {}
// SAFETY: as above.
#[cfg(target_arch = "x86_64")]
unsafe impl Plain for std::arch::x86_64::__m512i {}

/// The same bytes as whole values of another type.
#[inline(always)]
pub(crate) fn cast<T: Plain>(words: &[u64]) -> &[T] {
    assert!(words.as_ptr().cast::<T>().is_aligned());
    // SAFETY: aligned, within the slice, and any bits make a `T`.
    unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words) / size_of::<T>()) }
}

#[inline(always)]
pub(crate) fn cast_mut<T: Plain>(words: &mut [u64]) -> &mut [T] {
    assert!(words.as_ptr().cast::<T>().is_aligned());
    // SAFETY: as in `cast`, and any `T` makes valid words.
    unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words) / size_of::<T>()) }
}
