//! A forked process that runs executions one after another.
//!
//! An execution ends where it is, inside `assume` or the panic hook, and the next one starts on top
//! of its stack frames, which are never returned to. Nothing unwinds, so no `Drop` runs on rejected
//! values and no `catch_unwind` can hide a failure. The worker exits, and is replaced, before the
//! abandoned frames and allocations grow large.

use super::exploration::{Departure, Exploration};
use super::failure::{Class, Failure, DIVERGED};
use super::snapshot::{Snapshot, Statics};
use super::system;
use bookrunner_explorer::{Ending, Replay};
use std::cell::Cell;
use std::io::Write;
use std::panic;
use std::sync::atomic::{AtomicPtr, Ordering};

/// This limit also keeps a worker within the C library's 1,024 thread-local keys: after each reset,
/// `std` creates its key again.
const MAX_EXECUTIONS: u32 = 500;
const MAX_STACK_BYTES: usize = 256 << 10;
const MAX_MEMORY_KIB: u64 = 128 << 10;

pub enum Task<'a> {
    /// Run executions silently: many if the statics can be reset, and otherwise one.
    Search(Option<&'a Statics>),
    /// Run one execution, and report its values and its failure.
    Record,
}

/// A `Worker` lives on the stack, so that restoring the statics leaves it alone.
pub struct Worker {
    pub exploration: &'static Exploration,
    pub is_recording: bool,
    pub replay: Cell<Option<Replay<'static>>>,
    /// The execution changed something that a reset does not undo.
    pub must_retire: Cell<bool>,
    snapshot: Cell<Option<&'static Snapshot>>,
    executions: Cell<u32>,
}

static CURRENT: AtomicPtr<Worker> = AtomicPtr::new(std::ptr::null_mut());

/// `None` outside a harness.
pub fn current() -> Option<&'static Worker> {
    // SAFETY: `CURRENT` points into the frame of `start`, which never returns.
    unsafe { CURRENT.load(Ordering::Relaxed).as_ref() }
}

pub fn start(exploration: &'static Exploration, task: Task<'_>) -> ! {
    let worker = Worker {
        exploration,
        is_recording: matches!(task, Task::Record),
        replay: Cell::new(exploration.request.replay.as_deref().map(Replay::new)),
        must_retire: Cell::new(false),
        snapshot: Cell::new(None),
        executions: Cell::new(0),
    };
    if !worker.is_recording {
        system::redirect_output(&exploration.discarded_output);
    }
    panic::set_hook(Box::new(|info| {
        let payload = info.payload();
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let description = message.or_else(|| payload.downcast_ref().copied()).unwrap_or("panic");
        if let Some(worker) = current() {
            worker.fail(&Failure {
                class: Class::of_panic(description),
                description,
                location: info.location(),
            });
        }
    }));
    CURRENT.store(&worker as *const Worker as *mut Worker, Ordering::Relaxed);
    if let Task::Search(Some(statics)) = task {
        let snapshot = statics.snapshot();
        // SAFETY: this frame is never left.
        let kept = unsafe { &*(&snapshot as *const Snapshot) };
        worker.snapshot.set(Some(kept).filter(|kept| !kept.is_among_statics()));
        worker.run();
    }
    worker.run()
}

impl Worker {
    fn run(&self) -> ! {
        // Only a panic that bypassed the hook gets here.
        if panic::catch_unwind(self.exploration.harness.run).is_err() {
            self.fail(&Failure::new(Class::Assertion, "panic"));
        }
        self.end(Ending::Completed)
    }

    /// Ends an execution that did not fail.
    pub fn end(&self, ending: Ending) -> ! {
        self.check_path_was_followed();
        if self.is_recording {
            self.depart(Departure::Recorded { ending, stops_search: false });
        }
        self.start_next(ending)
    }

    pub fn fail(&self, failure: &Failure<'_>) -> ! {
        let is_check =
            matches!(failure.class, Class::Assertion | Class::SafetyCheck | Class::ReturnValue);
        if is_check {
            self.check_path_was_followed();
        }
        if self.is_recording {
            failure.report(self.exploration);
            // After a failed check the search goes on, for the other checks and the covers.
            self.depart(Departure::Recorded { ending: Ending::Failed, stops_search: !is_check });
        }
        if !is_check
            || self.exploration.progress().reported.insert((failure.class, failure.location))
        {
            self.depart(Departure::NewFailure);
        }
        self.start_next(Ending::Failed)
    }

    fn check_path_was_followed(&self) {
        if self.exploration.progress().search.path.check_ended().is_err() {
            self.fail(&DIVERGED);
        }
        if matches!(self.replay.get(), Some(replay) if !replay.is_used_up()) {
            self.fail(&Failure::new(Class::Replay, "the execution ended before the choices did"));
        }
    }

    fn start_next(&self, ending: Ending) -> ! {
        self.exploration.coverage.collect(ending);
        self.exploration.finish_execution(ending);
        self.executions.set(self.executions.get() + 1);
        match self.snapshot.get() {
            Some(snapshot) if !self.exploration.progress().search.is_done() && !self.is_spent() => {
                // SAFETY: `run` never returns, and a worker cannot start threads.
                unsafe { snapshot.restore() };
                self.run()
            }
            _ => self.depart(Departure::Retired),
        }
    }

    fn is_spent(&self) -> bool {
        let top_of_stack = 0_u8;
        let stack_bytes =
            (self as *const Self as usize).abs_diff(&top_of_stack as *const u8 as usize);
        self.must_retire.get()
            || self.executions.get() >= MAX_EXECUTIONS
            || stack_bytes > MAX_STACK_BYTES
            || system::peak_memory() > MAX_MEMORY_KIB
    }

    fn depart(&self, departure: Departure) -> ! {
        if let Departure::Recorded { ending, .. } = departure {
            self.exploration.coverage.collect(ending);
        }
        self.exploration.progress().departure = Some(departure);
        // Clearing `CURRENT` first keeps the flush from counting as part of the execution.
        CURRENT.store(std::ptr::null_mut(), Ordering::Relaxed);
        let _ = std::io::stdout().flush();
        system::exit_now()
    }
}
