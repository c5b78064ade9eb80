//! Standard output, buffered so that a callback can print without handling errors.

use std::{
    io::{self, IsTerminal, StdoutLock, Write},
    mem,
};

use tagsift::json::ObjectWriter;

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
    /// The reused buffer for one line of JSON.
    line: String,
    stdout: StdoutLock<'static>,
    error: Option<io::Error>,
}

impl BufferedStdout {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), line: String::new(), stdout: io::stdout().lock(), error: None }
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

    /// Prints `bytes`, and returns any write error at once.
    pub fn print(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.append(bytes);
        self.outcome()
    }

    /// Prints a JSON object on one line. Any error is kept for [`flush`](Self::flush).
    pub fn print_json(&mut self, write_entries: impl FnOnce(&mut ObjectWriter<'_>)) {
        let mut line = mem::take(&mut self.line);
        line.clear();
        ObjectWriter::write(&mut line, write_entries);
        line.push('\n');
        self.append(line.as_bytes());
        self.line = line;
    }

    /// Buffers `bytes`, or writes a large slice without copying it.
    fn append(&mut self, bytes: &[u8]) {
        if bytes.len() < BUFFER_SIZE / 4 {
            return self.buffer().extend_from_slice(bytes);
        }
        self.write();
        if self.error.is_none() {
            self.error = self.stdout.write_all(bytes).err();
        }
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
