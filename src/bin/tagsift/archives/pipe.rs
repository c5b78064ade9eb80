//! Opens an archive. A pipe that stalls returns `WouldBlock`, so that the pages so far can be
//! flushed.

use std::{
    cell::Cell,
    fs::File,
    io::{self, Cursor, Read},
    num::NonZeroUsize,
    path::Path,
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

const CHUNK_SIZE: usize = 64 << 10;
/// How many chunks are read ahead.
const READ_AHEAD_CHUNKS: usize = 16;
/// A pipe that delivers nothing for this long has stalled.
const STALL_TIMEOUT: Duration = Duration::from_millis(20);

/// Opens the archive at `path`, or standard input for `-`. Each read returns at most `chunk_size`
/// bytes, and adds their number to `position`.
pub fn open(
    path: &Path,
    chunk_size: Option<NonZeroUsize>,
    position: &Cell<u64>,
) -> io::Result<impl Read> {
    let source: Box<dyn Read> = if path.as_os_str() == "-" {
        Box::new(Pipe::new(io::stdin())?)
    } else {
        let file = File::open(path)?;
        if file.metadata()?.is_file() { Box::new(file) } else { Box::new(Pipe::new(file)?) }
    };
    Ok(ChunkedReader { source, size: chunk_size.map_or(usize::MAX, NonZeroUsize::get), position })
}

/// Limits each read to `size` bytes, and counts the bytes.
struct ChunkedReader<'a> {
    source: Box<dyn Read>,
    size: usize,
    position: &'a Cell<u64>,
}

impl Read for ChunkedReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.size.min(buffer.len());
        let length = self.source.read(&mut buffer[..size])?;
        self.position.update(|position| position + length as u64);
        Ok(length)
    }
}

/// A source that is read on its own thread. Each stall causes one [`io::ErrorKind::WouldBlock`].
struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
    is_stalled: bool,
}

impl Pipe {
    fn new(mut source: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(READ_AHEAD_CHUNKS);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK_SIZE];
            loop {
                let chunk = match source.read(&mut buffer) {
                    Ok(0) => break,
                    // The process that opened the pipe may have made it non-blocking.
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                        thread::sleep(STALL_TIMEOUT / 4);
                        continue;
                    }
                    read => read.map(|length| buffer[..length].to_vec()),
                };
                if sender.send(chunk).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self { chunks, chunk: Cursor::default(), is_stalled: false })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let timeout = if self.is_stalled { Duration::MAX } else { STALL_TIMEOUT };
            let next = self.chunks.recv_timeout(timeout);
            self.is_stalled = matches!(next, Err(RecvTimeoutError::Timeout));
            match next {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::WouldBlock.into()),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
        self.chunk.read(buffer)
    }
}
