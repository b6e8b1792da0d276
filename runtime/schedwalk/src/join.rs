//! Spawning a task, and waiting for or aborting it.

use crate::executor::Executor;
use std::fmt;
use std::future::Future;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::{Context, Poll, Waker};

/// Starts a task in the current schedule. Panics outside `for_all_schedules`.
#[track_caller]
pub fn spawn<T>(future: T) -> JoinHandle<T::Output>
where
    T: Future + Send + 'static,
    T::Output: Send + 'static,
{
    let link = Arc::new(Mutex::new(Link { result: None, is_aborted: false, joiner: None }));
    let task = Task { future: Some(Box::pin(future)), link: link.clone() };
    JoinHandle { link, task: Executor::current().add(Box::pin(task)) }
}

/// Yields the output of a task. Dropping it leaves the task running.
pub struct JoinHandle<T> {
    link: Arc<Mutex<Link<T>>>,
    task: Waker,
}

/// The task was aborted before it finished.
#[derive(Debug)]
pub struct JoinError();

/// The state that a task shares with its handle.
struct Link<T> {
    result: Option<Result<T, JoinError>>,
    is_aborted: bool,
    joiner: Option<Waker>,
}

struct Task<T: Future> {
    future: Option<Pin<Box<T>>>,
    link: Arc<Mutex<Link<T::Output>>>,
}

fn lock<T>(link: &Mutex<T>) -> MutexGuard<'_, T> {
    link.lock().expect("nothing panics while a task's link is locked")
}

impl<T: Future> Future for Task<T> {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let is_aborted = lock(&self.link).is_aborted;
        let result = match &mut self.future {
            Some(future) if !is_aborted => match future.as_mut().poll(context) {
                Poll::Ready(output) => Ok(output),
                Poll::Pending => return Poll::Pending,
            },
            _ => Err(JoinError()),
        };
        // The future is dropped first, so that a joiner finds its resources released.
        self.future = None;
        lock(&self.link).result = Some(result);
        let joiner = lock(&self.link).joiner.take();
        if let Some(joiner) = joiner {
            joiner.wake();
        }
        Poll::Ready(())
    }
}

impl<T> JoinHandle<T> {
    /// Ends the task with a [`JoinError`], unless it has already finished.
    pub fn abort(&self) {
        lock(&self.link).is_aborted = true;
        self.task.wake_by_ref();
    }

    pub(crate) fn is_finished(&self) -> bool {
        lock(&self.link).result.is_some()
    }
}

impl<T> Future for JoinHandle<T> {
    type Output = Result<T, JoinError>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut link = lock(&self.link);
        link.joiner = Some(context.waker().clone());
        link.result.take().map_or(Poll::Pending, Poll::Ready)
    }
}

impl JoinError {
    /// Always true: a panic in a task ends the whole walk instead.
    pub fn is_cancelled(&self) -> bool {
        true
    }
}

impl fmt::Display for JoinError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the task was aborted")
    }
}

impl std::error::Error for JoinError {}
