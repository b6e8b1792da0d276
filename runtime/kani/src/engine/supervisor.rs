//! Forks workers until the search is done. It never runs the example's code itself, so every
//! worker starts fresh, and no way in which an execution can end goes unnoticed.

use super::failure::{Class, Failure};
use super::registry::Harness;
use super::report::Report;
use super::request::Request;
use super::session::{Departure, Session};
use super::snapshot::Statics;
use super::system;
use super::worker::{self, Task};
use bookrunner_explorer::{Budget, Ending};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::atomic::{AtomicPtr, Ordering};

/// By how much the budget shrinks where each execution needs a process of its own.
const FORK_COST: u64 = 512;

/// The session is never freed. This keeps a sanitizer from reporting it as the example's leak.
#[used]
static SESSION: AtomicPtr<Session> = AtomicPtr::new(std::ptr::null_mut());

/// Returns whether any check failed.
pub fn explore(harness: Harness, request: Request, report: Report) -> Result<bool, String> {
    let statics = Statics::locate();
    let budget = Budget(request.budget / if statics.is_some() { 1 } else { FORK_COST });
    let session: &Session = Box::leak(Box::new(Session::new(harness, request, report, budget)?));
    SESSION.store(session as *const Session as *mut Session, Ordering::Relaxed);
    if session.request.replay.is_some() {
        record(session, session.seconds_left(), None)?;
        session.progress().search.stop();
    }
    while !session.progress().search.is_done() {
        let status = run_worker(session, session.seconds_left(), Task::Search(statics.as_ref()))?;
        match session.progress().departure {
            Some(Departure::Retired) => {}
            // There is no time to wait for it again, but a second is enough to learn its values.
            None if status.signal() == Some(system::SIGALRM) => {
                record(session, 1, Some(TIMED_OUT))?
            }
            _ => record(session, session.seconds_left(), Some(NOT_REPEATED))?,
        }
    }
    summarize(session);
    session.coverage.adopt();
    Ok(session.progress().has_failed)
}

const TIMED_OUT: Failure<'static> =
    Failure::new(Class::Timeout, "an execution did not end in time");

const NOT_REPEATED: Failure<'static> = Failure::new(
    Class::Nondeterminism,
    "an execution failed, but not when it was run again with the same choices",
);

/// Runs the current execution alone in a fresh process, with its output shown and its values
/// reported. So every failure in the report has been replayed once.
fn record(
    session: &'static Session,
    seconds: u32,
    unless_it_fails: Option<Failure<'_>>,
) -> Result<(), String> {
    let path = &mut session.progress().search.path;
    path.restart(path.taken().len());
    let status = run_worker(session, seconds, Task::Record)?;
    let cause = describe(status);
    let (ending, stops_search, unreported) = match session.progress().departure {
        Some(Departure::Recorded { ending: Ending::Failed, stops_search }) => {
            (Ending::Failed, stops_search, None)
        }
        Some(Departure::Recorded { ending, .. }) => (ending, true, unless_it_fails),
        _ if status.signal() == Some(system::SIGALRM) => (Ending::Failed, true, Some(TIMED_OUT)),
        _ => (Ending::Failed, true, Some(Failure::new(Class::Termination, &cause))),
    };
    if let Some(failure) = unreported {
        failure.report(session);
    }
    session.finish_execution(ending);
    if stops_search {
        session.progress().search.stop();
    }
    Ok(())
}

fn run_worker(
    session: &'static Session,
    seconds: u32,
    task: Task<'_>,
) -> Result<ExitStatus, String> {
    session.progress().departure = None;
    system::in_child_process(seconds, || worker::start(session, task))
}

fn describe(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(code), _) => format!("the process exited with code {code}"),
        (_, Some(6)) => "the process aborted".to_owned(),
        (_, Some(11)) => "stack overflow or invalid memory access (SIGSEGV)".to_owned(),
        _ => format!("the process was killed ({status})"),
    }
}

fn summarize(session: &Session) {
    let progress = session.progress();
    let counts = progress.search.counts();
    session
        .report
        .record("summary")
        .plain("whole", progress.search.is_whole())
        .plain("executions", counts.executions)
        .plain("completed", counts.completed)
        .plain("cutOff", counts.cut_off)
        .plain("outOfTime", progress.is_out_of_time)
        .plain("targetCalled", progress.was_target_called)
        .write();
}
