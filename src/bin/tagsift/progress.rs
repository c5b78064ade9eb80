//! The progress of a long run, as a line on standard error that is written over.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use crate::output::Output;

/// A run shows its progress once it has taken this long, and then as often.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Progress {
    /// When it is next due; never, if it is not wanted.
    due: Option<Instant>,
    width: usize,
}

impl Progress {
    pub fn new(output: &Output) -> Self {
        // Where the records go to the terminal too, they are the progress.
        let is_wanted = io::stderr().is_terminal() && !output.is_terminal();
        Self { due: is_wanted.then(|| Instant::now() + PATIENCE), width: 0 }
    }

    pub fn show(&mut self, line: impl Display) {
        if let Some(due) = self.due.as_mut().filter(|due| **due <= Instant::now()) {
            *due = Instant::now() + PATIENCE;
            let line = format!("{:1$}", line.to_string(), self.width);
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
