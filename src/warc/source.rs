//! Reads from the caller's source. This is the module's only I/O.

use std::{
    io::{self, Read},
    mem,
};

use super::members::MemberReader;

const BUFFER_SIZE: usize = 128 << 10;

/// The caller's reader, with a buffer.
pub(super) struct InputSource<R> {
    reader: R,
    buffer: Box<[u8]>,
    /// The error of the last read. It is kept here until all earlier entries have been returned.
    pub(super) error: Option<io::Error>,
}

impl<R: Read> InputSource<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, buffer: vec![0; BUFFER_SIZE].into(), error: None }
    }

    /// Passes the next chunk, or the end of the file, to `members`. Returns `false` if the read
    /// failed, and `members` has nothing more to do.
    pub(super) fn feed(&mut self, members: &mut MemberReader) -> bool {
        while self.error.is_none() {
            match self.reader.read(&mut self.buffer) {
                Ok(length) => {
                    members.feed((length > 0).then(|| &self.buffer[..length.min(BUFFER_SIZE)]));
                    members.has_more_ready = length >= BUFFER_SIZE;
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        // A reader that was waiting for more input first gets a turn with what it has.
        mem::take(&mut members.has_more_ready)
    }
}
