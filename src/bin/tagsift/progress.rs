//! Shows the progress of a long run as one line on standard error, which is overwritten.

use std::{
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

/// The delay before progress is first shown, and between updates.
const UPDATE_INTERVAL: Duration = Duration::from_millis(500);

/// The progress line. `width` is the length of the text now on the screen.
pub struct Progress {
    /// When to update the line next, or `None` if progress is not shown.
    next_update: Option<Instant>,
    width: usize,
}

impl Progress {
    /// If the records go to a terminal, they already show the progress, and no line is shown.
    pub fn new(are_records_on_terminal: bool) -> Self {
        let is_wanted = io::stderr().is_terminal() && !are_records_on_terminal;
        Self { next_update: is_wanted.then(|| Instant::now() + UPDATE_INTERVAL), width: 0 }
    }

    pub fn is_shown(&self) -> bool {
        self.next_update.is_some()
    }

    /// Shows the text that `line` returns, if an update is due.
    pub fn show(&mut self, line: impl FnOnce() -> String) {
        if let Some(due) = self.next_update.as_mut().filter(|due| **due <= Instant::now()) {
            *due = Instant::now() + UPDATE_INTERVAL;
            let line = format!("{:1$}", line(), self.width);
            self.width = line.len();
            let _ = write!(io::stderr(), "\r{line}");
        }
    }

    pub fn clear(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", std::mem::take(&mut self.width));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
