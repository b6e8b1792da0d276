//! Forks workers until the search is done. The supervisor never runs the example's code, so every
//! worker starts fresh, and a crash or an exit of the example is always noticed.

use super::exploration::{Departure, Exploration};
use super::failure::{Class, Failure};
use super::outside;
use super::registry::Harness;
use super::report::Report;
use super::request::Request;
use super::snapshot::Statics;
use super::system;
use super::worker::{self, Task};
use bookrunner_explorer::{Budget, Ending};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::atomic::{AtomicPtr, Ordering};

/// The budget is divided by this if each execution needs a process of its own.
const FORK_COST: u64 = 512;

/// Keeps the leaked `Exploration` reachable, so that a sanitizer does not blame the example for it.
#[used]
static EXPLORATION: AtomicPtr<Exploration> = AtomicPtr::new(std::ptr::null_mut());

/// Returns whether any check failed.
pub fn explore(harness: Harness, request: Request, report: Report) -> Result<bool, String> {
    let statics = Statics::locate();
    let budget = Budget(request.budget / if statics.is_some() { 1 } else { FORK_COST });
    let exploration: &Exploration =
        Box::leak(Box::new(Exploration::new(harness, request, report, budget)?));
    EXPLORATION.store(exploration as *const Exploration as *mut Exploration, Ordering::Relaxed);
    if exploration.request.replay.is_some() {
        record(exploration, exploration.seconds_left(), None)?;
        exploration.progress().search.stop();
    }
    while !exploration.progress().search.is_done() {
        let status =
            run_worker(exploration, exploration.seconds_left(), Task::Search(statics.as_ref()))?;
        match exploration.progress().departure {
            Some(Departure::Retired) => {}
            // The execution timed out. Its rerun gets one second, enough to report its values.
            None if status.signal() == Some(system::SIGALRM) => {
                record(exploration, 1, Some(TIMED_OUT))?
            }
            _ => record(exploration, exploration.seconds_left(), Some(NOT_REPEATED))?,
        }
    }
    summarize(exploration);
    exploration.coverage.adopt();
    Ok(exploration.progress().has_failed)
}

const TIMED_OUT: Failure<'static> =
    Failure::new(Class::Timeout, "an execution did not end in time");

const NOT_REPEATED: Failure<'static> = Failure::new(
    Class::Nondeterminism,
    "an execution failed, but not when it was run again with the same choices",
);

/// Runs the current execution alone in a fresh process, with its output shown and its values
/// reported. So every failure in the report has been replayed once. `unless_it_fails` is the
/// failure to report if this run succeeds.
fn record(
    exploration: &'static Exploration,
    seconds: u32,
    unless_it_fails: Option<Failure<'_>>,
) -> Result<(), String> {
    let path = &mut exploration.progress().search.path;
    path.restart(path.taken().len());
    let status = run_worker(exploration, seconds, Task::Record)?;
    let cause = describe(status);
    let (ending, stops_search, unreported) = match exploration.progress().departure {
        Some(Departure::Recorded { ending: Ending::Failed, stops_search }) => {
            (Ending::Failed, stops_search, None)
        }
        Some(Departure::Recorded { ending, .. }) => (ending, true, unless_it_fails),
        _ if status.signal() == Some(system::SIGALRM) => (Ending::Failed, true, Some(TIMED_OUT)),
        _ => (Ending::Failed, true, Some(Failure::new(Class::Termination, &cause))),
    };
    if let Some(failure) = unreported {
        failure.report(exploration);
    }
    exploration.finish_execution(ending);
    if stops_search {
        exploration.progress().search.stop();
    }
    Ok(())
}

fn run_worker(
    exploration: &'static Exploration,
    seconds: u32,
    task: Task<'_>,
) -> Result<ExitStatus, String> {
    exploration.progress().departure = None;
    system::in_child_process(seconds, || worker::start(exploration, task))
}

fn describe(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(code), _) => format!("the process exited with code {code}"),
        (_, Some(6)) => "the process aborted".to_owned(),
        (_, Some(11)) => "stack overflow or invalid memory access (SIGSEGV)".to_owned(),
        _ => format!("the process was killed ({status})"),
    }
}

fn summarize(exploration: &Exploration) {
    let progress = exploration.progress();
    let counts = progress.search.counts();
    exploration
        .report
        .record("summary")
        .plain("whole", progress.search.is_whole())
        .plain("executions", counts.executions)
        .plain("completed", counts.completed)
        .plain("cutOff", counts.cut_off)
        .plain("outOfTime", progress.is_out_of_time)
        .plain("targetCalled", progress.was_target_called)
        .plain("watched", outside::IS_WATCHED)
        .write();
}
