//! What the supervisor and its workers know about the search of one harness.

use super::coverage::Coverage;
use super::registry::Harness;
use super::report::Report;
use super::request::Request;
use super::system;
use bookrunner_explorer::{Budget, Ending, Sampler, Search, Step, Steps};
use std::collections::hash_map::DefaultHasher;
use std::fs::File;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// An execution that wants more choices than this is cut off.
pub const MAX_CHOICES: usize = 1 << 16;

/// The immutable state of a search. Each forked worker inherits its own copy.
pub struct Exploration {
    pub harness: Harness,
    pub request: &'static Request,
    pub report: Report,
    pub coverage: Coverage,
    pub discarded_output: File,
    started: u64,
    progress: *mut Progress,
}

/// The mutable state of a search. It is in shared memory, to outlive workers and snapshot resets,
/// and so must not point into the heap.
pub struct Progress {
    pub search: Search<SharedSteps>,
    pub reported: Reported,
    /// Why the last worker exited. `None` if it crashed or was killed.
    pub departure: Option<Departure>,
    pub has_failed: bool,
    pub is_out_of_time: bool,
    pub was_target_called: bool,
}

#[derive(Clone, Copy)]
pub enum Departure {
    /// The worker stopped between two executions.
    Retired,
    /// The current execution failed in a way that has not been reported yet.
    NewFailure,
    /// The worker finished `Task::Record`: a single execution, run to report its values.
    Recorded { ending: Ending, stops_search: bool },
}

impl Exploration {
    pub fn new(
        harness: Harness,
        request: Request,
        report: Report,
        budget: Budget,
    ) -> Result<Self, String> {
        let request: &'static Request = Box::leak(Box::new(request));
        let steps = SharedSteps { start: system::shared_memory(MAX_CHOICES)?, length: 0 };
        let progress = system::shared_memory::<Progress>(1)?;
        // SAFETY: the mapping is new, aligned to a page and large enough.
        unsafe {
            progress.write(Progress {
                search: Search::new(steps, budget, Sampler::new(request.seed, &request.literals)),
                reported: Reported([0; REPORTED_SLOTS]),
                departure: None,
                has_failed: false,
                is_out_of_time: false,
                was_target_called: false,
            });
        }
        Ok(Self {
            harness,
            request,
            report,
            coverage: Coverage::new()?,
            discarded_output: File::create("/dev/null")
                .map_err(|error| format!("cannot open /dev/null: {error}"))?,
            started: system::now(),
            progress,
        })
    }

    /// The caller must not keep the reference across a call that may take another.
    #[allow(clippy::mut_from_ref)]
    pub fn progress(&self) -> &mut Progress {
        // SAFETY: one thread of one process runs at a time: the supervisor waits for its worker,
        // and a worker cannot start threads.
        unsafe { &mut *self.progress }
    }

    pub fn seconds_left(&self) -> u32 {
        u64::from(self.request.seconds).saturating_sub(system::now().saturating_sub(self.started))
            as u32
    }

    pub fn finish_execution(&self, ending: Ending) {
        let progress = self.progress();
        progress.search.finish_execution(ending);
        if !progress.search.is_done() && self.seconds_left() < self.request.seconds / 2 {
            progress.is_out_of_time = true;
            progress.search.stop();
        }
    }
}

const REPORTED_SLOTS: usize = 4096;

/// A hash set of what has been reported, so that each record is written once. The table has a fixed
/// size because it is in shared memory.
pub struct Reported([u64; REPORTED_SLOTS]);

impl Reported {
    /// Returns whether `key` is new. A full table takes every key for new, which costs only time.
    pub fn insert(&mut self, key: impl Hash) -> bool {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let hash = hasher.finish().max(1);
        for probe in 0..REPORTED_SLOTS {
            let slot = &mut self.0[(hash as usize).wrapping_add(probe) % REPORTED_SLOTS];
            if *slot == 0 || *slot == hash {
                return std::mem::replace(slot, hash) == 0;
            }
        }
        true
    }
}

pub struct SharedSteps {
    start: *mut Step,
    length: usize,
}

impl Steps for SharedSteps {
    fn push(&mut self, step: Step) {
        assert!(self.length < MAX_CHOICES);
        // SAFETY: the mapping has room for `MAX_CHOICES` steps.
        unsafe { self.start.add(self.length).write(step) };
        self.length += 1;
    }

    fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl Deref for SharedSteps {
    type Target = [Step];

    fn deref(&self) -> &[Step] {
        // SAFETY: `push` has written the first `length` steps.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }
}

impl DerefMut for SharedSteps {
    fn deref_mut(&mut self) -> &mut [Step] {
        // SAFETY: as in `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.length) }
    }
}
