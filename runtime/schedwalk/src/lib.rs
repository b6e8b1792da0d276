//! The API of the `schedwalk` crate, for books that do not bring that crate themselves: run a
//! future under every order in which its tasks can be polled.
//!
//! As with that crate, all orders run in one process, so a test can gather results across them.

mod executor;
mod join;

pub use join::{spawn, JoinError, JoinHandle};

use bookrunner_explorer::{Domain, Path, Replay, Step};
use executor::Executor;
use std::future::Future;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};

/// Runs the future that `start` makes once for every polling order, or only for the order that
/// the environment variable `SCHEDULE` gives.
///
/// Panics if a task panics, if the future can never finish, or if the same order leads to
/// different tasks being ready.
#[track_caller]
pub fn for_all_schedules<T>(mut start: impl FnMut() -> T)
where
    T: Future<Output = ()> + Send + 'static,
{
    let mut path = Path::new(Vec::new());
    let mut spawn_root = || spawn(start());
    if let Some(schedule) = std::env::var_os("SCHEDULE") {
        let schedule = schedule.to_string_lossy();
        let mut replay = Replay::new(&schedule);
        let misfit = || panic!("SCHEDULE={schedule} is not a schedule of this program");
        // A reported schedule ends at its panic. If that panic has been fixed, the rest of the
        // program polls the first ready task each time.
        run_schedule(&mut spawn_root, &mut path, &mut |ready| {
            if replay.is_used_up() {
                0
            } else {
                replay.read(ready).unwrap_or_else(misfit)
            }
        });
        if !replay.is_used_up() {
            misfit();
        }
        return;
    }
    loop {
        run_schedule(&mut spawn_root, &mut path, &mut |_| 0);
        if !path.advance(Domain::value_after) {
            return;
        }
    }
}

#[track_caller]
fn run_schedule(
    spawn_root: &mut dyn FnMut() -> JoinHandle<()>,
    path: &mut Path<Vec<Step>>,
    pick: &mut dyn FnMut(Domain) -> u128,
) {
    let executor = Executor::enter();
    let root = spawn_root();
    while executor.ready_count() > 0 {
        let ready = Domain::index(executor.ready_count());
        let choice = match path.choose(ready, |_| pick(ready)) {
            Ok(choice) => choice,
            Err(_) => nondeterminism(path),
        };
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| executor.poll(choice as usize))) {
            eprintln!("panic in SCHEDULE={}", Replay::encode(path.taken()));
            resume_unwind(panic);
        }
    }
    if path.check_ended().is_err() {
        nondeterminism(path);
    }
    assert!(root.is_finished(), "deadlock in SCHEDULE={}", Replay::encode(path.taken()));
}

#[track_caller]
fn nondeterminism(path: &Path<Vec<Step>>) -> ! {
    panic!(
        "nondeterminism in SCHEDULE={}: the number of ready tasks differs from an earlier run of the same order",
        Replay::encode(path.taken())
    )
}
