//! Standard output, buffered so that a callback can print without handling errors.

use std::io::{self, IsTerminal, StdoutLock, Write};

use crate::failure::Failure;

const BUFFER_SIZE: usize = 64 << 10;

/// A destination for the lines of an archive's pages.
pub trait LineSink {
    fn write_line(&mut self, line: &str) -> Result<(), Failure>;

    /// Called when the input has stalled, so that no more lines will come for a while.
    fn pause(&mut self) -> Result<(), Failure> {
        Ok(())
    }
}

/// Standard output with a buffer. A write error is stored, and returned by the next `print` or
/// `flush`.
#[derive(Debug)]
pub struct BufferedStdout {
    /// The bytes that have not been written yet.
    bytes: Vec<u8>,
    stdout: StdoutLock<'static>,
    error: Option<io::Error>,
}

impl BufferedStdout {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), stdout: io::stdout().lock(), error: None }
    }

    pub fn is_terminal(&self) -> bool {
        self.stdout.is_terminal()
    }

    /// Returns the buffer to append to. A full buffer is written first, and any error is kept for
    /// [`flush`](Self::flush).
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        if self.bytes.len() >= BUFFER_SIZE {
            self.write();
        }
        &mut self.bytes
    }

    /// Prints `bytes`, and returns any write error at once. A large slice is written without being
    /// copied.
    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        if bytes.len() < BUFFER_SIZE / 4 {
            self.buffer().extend_from_slice(bytes);
            return self.outcome();
        }
        self.flush()?;
        self.stdout.write_all(bytes).map_err(Failure::Write)
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.write();
        self.outcome()
    }

    fn outcome(&mut self) -> Result<(), Failure> {
        self.error.take().map_or(Ok(()), |error| Err(Failure::Write(error)))
    }

    fn write(&mut self) {
        if self.error.is_none() {
            self.error =
                self.stdout.write_all(&self.bytes).and_then(|()| self.stdout.flush()).err();
        }
        self.bytes.clear();
    }
}

impl LineSink for BufferedStdout {
    fn write_line(&mut self, line: &str) -> Result<(), Failure> {
        self.print(line.as_bytes())
    }

    fn pause(&mut self) -> Result<(), Failure> {
        self.flush()
    }
}
