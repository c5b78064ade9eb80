//! Standard output, buffered so that a callback can print without handling errors.

use std::io::{self, IsTerminal, StdoutLock, Write};

use crate::failure::Failure;

const BUFFER_SIZE: usize = 64 << 10;

#[derive(Debug)]
pub struct BufferedStdout {
    /// What has been printed and not yet written.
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

    /// The bytes to print to. If there are many they are written first, and an error in that is
    /// kept for [`flush`](Self::flush).
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        if self.bytes.len() >= BUFFER_SIZE {
            self.write();
        }
        &mut self.bytes
    }

    /// Prints `bytes`, and tells of an error as soon as there is one. Many are written where they lie.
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
