//! Futures in a harness. As under Kani, wakers are ignored and a strategy picks the task to poll;
//! one that picks with `any` makes the polling order part of the search.

use crate::engine::{execution, Class};
use std::cell::RefCell;
use std::future::Future;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

const FEATURE: &str = "async-lib";

/// A future that is still pending after this many polls is taken never to finish.
const MAX_POLLS: u32 = 1_000_000;

/// What a strategy promises about the task that it picked.
pub enum SchedulingAssumption {
    /// Executions in which the task has already finished are of no interest.
    CanAssumeRunning,
    /// If the task has already finished, the strategy is asked again.
    CannotAssumeRunning,
}

/// Decides the order in which tasks are polled.
pub trait SchedulingStrategy {
    /// Picks one of `0..num_tasks`. Tasks are numbered as spawned, and finished ones still count.
    fn pick_task(&mut self, num_tasks: usize) -> (usize, SchedulingAssumption);
}

/// Polls each task in turn.
#[derive(Default)]
pub struct RoundRobin {
    last: usize,
}

impl SchedulingStrategy for RoundRobin {
    fn pick_task(&mut self, num_tasks: usize) -> (usize, SchedulingAssumption) {
        self.last = (self.last + 1) % num_tasks;
        (self.last, SchedulingAssumption::CannotAssumeRunning)
    }
}

enum Task {
    Waiting(Pin<Box<dyn Future<Output = ()>>>),
    BeingPolled,
    Finished,
}

thread_local! {
    /// Empty outside `block_on_with_spawn`.
    static TASKS: RefCell<Vec<Task>> = const { RefCell::new(Vec::new()) };
}

fn with_tasks<T>(action: impl FnOnce(&mut Vec<Task>) -> T) -> T {
    TASKS.with(|tasks| action(&mut tasks.borrow_mut()))
}

/// Polls a future until it finishes. The future cannot `spawn`.
#[track_caller]
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = Box::pin(future);
    poll_until_ready(|context| future.as_mut().poll(context))
}

/// Polls a future and the tasks that it spawns until all have finished.
#[track_caller]
pub fn block_on_with_spawn<F: Future<Output = ()> + Sync + 'static>(
    future: F,
    mut strategy: impl SchedulingStrategy,
) {
    assert!(with_tasks(|tasks| tasks.is_empty()), "`block_on_with_spawn` cannot be nested");
    with_tasks(|tasks| tasks.push(Task::Waiting(Box::pin(future))));
    let mut finished = 0;
    let outcome = poll_until_ready(|context| {
        let count = with_tasks(|tasks| tasks.len());
        if finished == count {
            return Poll::Ready(Ok(()));
        }
        let (index, assumption) = strategy.pick_task(count);
        if index >= count {
            return Poll::Ready(Err(format!("the strategy picked task {index} of {count}")));
        }
        match (poll_task(index, context), assumption) {
            (Some(poll), _) => finished += usize::from(poll.is_ready()),
            (None, SchedulingAssumption::CanAssumeRunning) => execution::reject(),
            (None, SchedulingAssumption::CannotAssumeRunning) => {}
        }
        Poll::Pending
    });
    if let Err(message) = outcome {
        execution::fail(Class::Assertion, &message);
    }
    with_tasks(Vec::clear);
}

/// `None` if the task had finished before.
fn poll_task(index: usize, context: &mut Context<'_>) -> Option<Poll<()>> {
    let replace = |task| with_tasks(|tasks| std::mem::replace(&mut tasks[index], task));
    let (poll, task) = match replace(Task::BeingPolled) {
        Task::Waiting(mut future) => match future.as_mut().poll(context) {
            Poll::Pending => (Some(Poll::Pending), Task::Waiting(future)),
            Poll::Ready(()) => (Some(Poll::Ready(())), Task::Finished),
        },
        other => (None, other),
    };
    replace(task);
    poll
}

#[track_caller]
fn poll_until_ready<T>(mut poll: impl FnMut(&mut Context<'_>) -> Poll<T>) -> T {
    struct Ignored;
    #[allow(unknown_lints, clippy::manual_noop_waker)] // `Waker::noop` needs Rust 1.85.
    impl Wake for Ignored {
        fn wake(self: Arc<Self>) {}
    }
    execution::require_unstable(FEATURE);
    let waker = Waker::from(Arc::new(Ignored));
    for _ in 0..MAX_POLLS {
        if let Poll::Ready(output) = poll(&mut Context::from_waker(&waker)) {
            return output;
        }
    }
    execution::fail(Class::Unwind, &format!("the future is still pending after {MAX_POLLS} polls"))
}

/// Adds a task to those of `block_on_with_spawn`.
#[track_caller]
pub fn spawn<F: Future<Output = ()> + Sync + 'static>(future: F) -> JoinHandle {
    execution::require_unstable(FEATURE);
    let index = with_tasks(|tasks| tasks.len());
    assert!(index > 0, "`spawn` can only be called inside `block_on_with_spawn`");
    with_tasks(|tasks| tasks.push(Task::Waiting(Box::pin(future))));
    JoinHandle { index }
}

/// Ready once its task has finished.
pub struct JoinHandle {
    index: usize,
}

impl Future for JoinHandle {
    type Output = ();

    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        with_tasks(|tasks| match tasks.get(self.index) {
            Some(Task::Waiting(_) | Task::BeingPolled) => Poll::Pending,
            Some(Task::Finished) | None => Poll::Ready(()),
        })
    }
}

/// Pending once, so that another task can be polled.
#[track_caller]
pub fn yield_now() -> impl Future<Output = ()> {
    struct Yield {
        has_yielded: bool,
    }
    impl Future for Yield {
        type Output = ();

        fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
            if std::mem::replace(&mut self.has_yielded, true) {
                return Poll::Ready(());
            }
            // The wake is for executors that heed wakers, such as that of `schedwalk`.
            context.waker().wake_by_ref();
            Poll::Pending
        }
    }
    execution::require_unstable(FEATURE);
    Yield { has_yielded: false }
}
