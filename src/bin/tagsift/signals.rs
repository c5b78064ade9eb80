//! Defers SIGINT and SIGTERM while the command has output to finish.

use std::{
    process,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};

use signal_hook::{consts, flag, low_level};

use crate::failure::Failure;

/// A second signal ends the process at once, but only from one or two of these intervals after the
/// first. `timeout` and similar tools send their signal twice in quick succession.
const REPEAT_INTERVAL: Duration = Duration::from_millis(500);

/// The handlers of SIGINT and SIGTERM. A signal ends the process at once unless it is
/// [deferred](Self::defer).
#[derive(Clone)]
pub struct Signals {
    /// The number of the last signal, or 0.
    received: Arc<AtomicUsize>,
    is_fatal: Arc<AtomicBool>,
}

impl Signals {
    /// Installs the handlers. A signal for which that fails keeps its default action.
    pub fn install() -> Self {
        let signals = Self { received: Arc::default(), is_fatal: Arc::new(true.into()) };
        for signal in [consts::SIGINT, consts::SIGTERM] {
            let is_fatal = Arc::clone(&signals.is_fatal);
            _ = flag::register_usize(signal, Arc::clone(&signals.received), signal as usize);
            _ = if is_init() {
                flag::register_conditional_shutdown(signal, exit_status(signal), is_fatal)
            } else {
                flag::register_conditional_default(signal, is_fatal)
            };
        }
        // The main thread cannot arm the second signal, because it may be blocked in a write.
        let watcher = signals.clone();
        _ = thread::Builder::new().spawn(move || watcher.arm_second_signal());
        signals
    }

    /// Runs `work`. If a signal arrived meanwhile, it then ends the process.
    pub fn defer<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_fatal.store(false, SeqCst);
        let result = work();
        self.is_fatal.store(true, SeqCst);
        if let signal @ 1.. = self.received.load(SeqCst) as i32 {
            // A shell stops its script only if the command was ended by the signal itself.
            if !is_init() {
                _ = low_level::emulate_default_handler(signal);
            }
            process::exit(exit_status(signal));
        }
        result
    }

    /// Fails if a signal has arrived. Deferred work calls this wherever it can stop.
    pub fn check(&self) -> Result<(), Failure> {
        if self.received.load(SeqCst) == 0 { Ok(()) } else { Err(Failure::Interrupted) }
    }

    fn arm_second_signal(&self) {
        while self.check().is_ok() {
            thread::sleep(REPEAT_INTERVAL);
        }
        thread::sleep(REPEAT_INTERVAL);
        self.is_fatal.store(true, SeqCst);
    }
}

/// Makes a write beyond `ulimit -f` fail with an error that can be reported. By default the system
/// ends the process with SIGXFSZ.
pub fn ignore_file_size_signal() {
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
}

/// Whether this is the first process of a container, on which a signal's default action has no
/// effect.
fn is_init() -> bool {
    process::id() == 1
}

/// The status that a shell reports for a process that `signal` ended.
fn exit_status(signal: i32) -> i32 {
    128 + signal
}
