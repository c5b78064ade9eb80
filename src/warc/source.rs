//! The only I/O: reads from the caller's source.

use std::io::{self, Read};

use super::members::MemberReader;

const BUFFER_SIZE: usize = 128 << 10;

pub(super) struct InputSource<R> {
    reader: R,
    buffer: Box<[u8]>,
    /// Why the last read failed. It waits here until all that came before has been given.
    pub(super) error: Option<io::Error>,
}

impl<R: Read> InputSource<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, buffer: vec![0; BUFFER_SIZE].into(), error: None }
    }

    /// Gives `members` the next chunk or the end of the file, and says whether it could.
    pub(super) fn feed(&mut self, members: &mut MemberReader) -> bool {
        while self.error.is_none() {
            match self.reader.read(&mut self.buffer) {
                Ok(length) => {
                    members.feed((length > 0).then(|| &self.buffer[..length.min(BUFFER_SIZE)]));
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        false
    }
}
