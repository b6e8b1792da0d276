//! The tasks of one schedule, and which of them have been woken.

use std::cell::RefCell;
use std::future::Future;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::{Context, Wake, Waker};

type BoxedFuture = Pin<Box<dyn Future<Output = ()>>>;

thread_local! {
    static CURRENT: RefCell<Option<Rc<Executor>>> = const { RefCell::new(None) };
}

#[derive(Default)]
pub struct Executor {
    /// `None` while a task is being polled, and after it has finished.
    tasks: RefCell<Vec<Option<(BoxedFuture, Waker)>>>,
    ready: ReadyTasks,
}

/// Keeps an executor current until it is dropped.
pub struct Entered {
    executor: Rc<Executor>,
    outer: Option<Rc<Executor>>,
}

impl Executor {
    pub fn enter() -> Entered {
        let executor = Rc::new(Self::default());
        let outer = CURRENT.with(|current| current.replace(Some(executor.clone())));
        Entered { executor, outer }
    }

    #[track_caller]
    pub fn current() -> Rc<Self> {
        CURRENT
            .with(|current| current.borrow().clone())
            .expect("`schedwalk::spawn` can only be called inside `for_all_schedules`")
    }

    /// Adds a task that is ready to be polled, and returns its waker.
    pub fn add(&self, future: BoxedFuture) -> Waker {
        let mut tasks = self.tasks.borrow_mut();
        let waker = Waker::from(Arc::new(TaskWaker { id: tasks.len(), ready: self.ready.clone() }));
        tasks.push(Some((future, waker.clone())));
        waker.wake_by_ref();
        waker
    }
}

impl Entered {
    pub fn ready_count(&self) -> usize {
        let tasks = self.executor.tasks.borrow();
        let mut ready = self.executor.ready.lock();
        ready.retain(|&id| tasks[id].is_some());
        ready.len()
    }

    /// Polls one of the ready tasks, counted as in `ready_count`.
    pub fn poll(&self, choice: usize) {
        let id = self.executor.ready.lock().remove(choice);
        // The task may spawn others, so the list must not stay borrowed.
        let task = self.executor.tasks.borrow_mut()[id].take();
        if let Some((mut future, waker)) = task {
            if future.as_mut().poll(&mut Context::from_waker(&waker)).is_pending() {
                self.executor.tasks.borrow_mut()[id] = Some((future, waker));
            }
        }
    }
}

impl Drop for Entered {
    fn drop(&mut self) {
        CURRENT.with(|current| current.replace(self.outer.take()));
    }
}

#[derive(Clone, Default)]
struct ReadyTasks(Arc<Mutex<Vec<usize>>>);

impl ReadyTasks {
    fn lock(&self) -> MutexGuard<'_, Vec<usize>> {
        self.0.lock().expect("nothing panics while the ready tasks are locked")
    }
}

struct TaskWaker {
    id: usize,
    ready: ReadyTasks,
}

impl Wake for TaskWaker {
    fn wake(self: Arc<Self>) {
        let mut ready = self.ready.lock();
        if !ready.contains(&self.id) {
            ready.push(self.id);
        }
    }
}
