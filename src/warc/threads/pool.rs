//! A small thread pool in which each thread has its own reusable state.

use std::{
    iter,
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, SyncSender},
    },
    thread::{self, JoinHandle},
};

/// A task, which gets the state of the thread that runs it.
type Task<S> = Box<dyn FnOnce(&mut S) + Send>;

/// Worker threads that share one queue of tasks. Dropping the pool waits for them.
pub(super) struct ThreadPool<S> {
    /// The task queue. It is `None` only while the pool is being dropped.
    tasks: Option<SyncSender<Task<S>>>,
    threads: Vec<JoinHandle<()>>,
}

/// A handle for waiting on a task's result.
pub(super) struct TaskHandle<T>(Receiver<thread::Result<T>>);

impl<S: Default + 'static> ThreadPool<S> {
    /// Starts as many of `threads` as the system allows, with a queue for `queue_capacity` tasks.
    /// Returns `None` if no thread starts.
    pub(super) fn start(threads: usize, queue_capacity: usize) -> Option<Self> {
        let (sender, receiver) = mpsc::sync_channel::<Task<S>>(queue_capacity);
        let start = |tasks: Arc<Mutex<Receiver<Task<S>>>>| {
            let next = move || tasks.lock().ok()?.recv().ok();
            let worker = move || {
                let mut state = S::default();
                iter::from_fn(next).for_each(|task| task(&mut state));
            };
            thread::Builder::new().name("tagsift".into()).spawn(worker).ok()
        };
        let threads: Vec<_> =
            iter::repeat_n(Arc::new(Mutex::new(receiver)), threads).map_while(start).collect();
        (!threads.is_empty()).then_some(Self { tasks: Some(sender), threads })
    }

    pub(super) fn spawn<T: Send + 'static>(
        &self,
        task: impl FnOnce(&mut S) -> T + Send + 'static,
    ) -> TaskHandle<T> {
        let (sender, receiver) = mpsc::sync_channel(1);
        let task: Task<S> = Box::new(move |state| {
            // Sending fails if the handle was dropped, and then the result is not needed.
            let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(|| task(state))));
        });
        // Sending cannot fail, because the threads exit only when the pool is dropped.
        let _ = self.tasks.as_ref().map(|tasks| tasks.send(task));
        TaskHandle(receiver)
    }
}

impl<S> Drop for ThreadPool<S> {
    fn drop(&mut self) {
        self.tasks = None;
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl<T> TaskHandle<T> {
    /// Waits for the result. If the caller's job panicked, the panic resumes here.
    pub(super) fn wait(self) -> T {
        let result = self.0.recv().unwrap_or_else(|lost| Err(Box::new(lost)));
        result.unwrap_or_else(|payload| panic::resume_unwind(payload))
    }
}
