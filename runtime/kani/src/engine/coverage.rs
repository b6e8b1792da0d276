//! Under `-C instrument-coverage`, adds up the counters of the executions. Workers write no
//! profile; the supervisor writes one, with the sums, when it exits.

use super::system;
use bookrunner_explorer::Ending;

pub struct Coverage {
    sums: *mut u64,
}

impl Coverage {
    pub fn new() -> Result<Self, String> {
        // Each worker inherits these counts, and would add them to the sums again.
        counters().fill(0);
        Ok(Self { sums: system::shared_memory(counters().len())? })
    }

    /// Moves the counts of the execution that has ended into the sums.
    ///
    /// The counts of a rejected or cut-off execution are discarded. LLVM derives most counts by
    /// subtraction, assuming that calls return, so an execution that stopped inside `assume` would
    /// seem to reach the branch that the assumption excludes.
    pub fn collect(&self, ending: Ending) {
        if matches!(ending, Ending::Rejected | Ending::CutOff) {
            return counters().fill(0);
        }
        for (index, counter) in counters().iter_mut().enumerate() {
            // SAFETY: there is a sum for each counter.
            unsafe { *self.sums.add(index) += std::mem::take(counter) };
        }
    }

    /// Copies the sums into this process's counters, which LLVM writes out at exit.
    pub fn adopt(&self) {
        for (index, counter) in counters().iter_mut().enumerate() {
            // SAFETY: there is a sum for each counter.
            *counter = unsafe { *self.sums.add(index) };
        }
    }
}

#[cfg(feature = "coverage")]
fn counters() -> &'static mut [u64] {
    extern "C" {
        fn __llvm_profile_begin_counters() -> *mut u64;
        fn __llvm_profile_end_counters() -> *mut u64;
    }
    // SAFETY: LLVM's profiler runtime gives the bounds of one array, and no instrumented code
    // runs while the slice is in use.
    unsafe {
        let start = __llvm_profile_begin_counters();
        std::slice::from_raw_parts_mut(
            start,
            __llvm_profile_end_counters().offset_from(start) as usize,
        )
    }
}

#[cfg(not(feature = "coverage"))]
fn counters() -> &'static mut [u64] {
    &mut []
}
