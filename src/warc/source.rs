//! Reads from the caller's source. This is the module's only I/O.

use std::{
    io::{self, Read},
    mem,
};

use super::members::MemberReader;

/// The usual capacity of a pipe. A read that fills the buffer or empties a full pipe returns a
/// multiple of this, which shows that the source is ahead of the reader.
const PIPE_CAPACITY: usize = 64 << 10;
const BUFFER_SIZE: usize = 2 * PIPE_CAPACITY;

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

    /// Passes the next chunk, or the end of the file, to `members`. Returns `false` once a read
    /// has failed and `members` has used all earlier input.
    pub(super) fn feed(&mut self, members: &mut MemberReader) -> bool {
        while self.error.is_none() {
            match self.reader.read(&mut self.buffer) {
                Ok(length) => {
                    members.feed((length > 0).then(|| &self.buffer[..length.min(BUFFER_SIZE)]));
                    members.has_more_ready = length > 0 && length % PIPE_CAPACITY == 0;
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
