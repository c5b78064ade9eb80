//! The only I/O: reads from the caller's source.

use std::io::{self, Read};

use super::members::Members;

const BUFFER: usize = 128 << 10;

pub(super) struct Source<R> {
    reader: R,
    buffer: Box<[u8]>,
    /// Why the last read failed. It waits here until all that came before has been given.
    pub(super) error: Option<io::Error>,
}

impl<R: Read> Source<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, buffer: vec![0; BUFFER].into(), error: None }
    }

    /// Gives `members` the next chunk or the end of the file, and says whether it could.
    pub(super) fn feed(&mut self, members: &mut Members) -> bool {
        while self.error.is_none() {
            match self.reader.read(&mut self.buffer) {
                Ok(length) => {
                    members.feed((length > 0).then(|| &self.buffer[..length.min(BUFFER)]));
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        false
    }
}
