//! Opens an archive as a source that never blocks for long, so that the command can flush its
//! output and notice a signal.

use std::{
    cell::Cell,
    fs::{self, File},
    io::{self, Cursor, Read},
    num::NonZeroUsize,
    path::Path,
    sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    thread,
    time::Duration,
};

use crate::signals::Signals;

const CHUNK_SIZE: usize = 64 << 10;
/// How many chunks are read ahead.
const READ_AHEAD_CHUNKS: usize = 16;
/// A pipe that delivers nothing for this long has stalled.
const STALL_TIMEOUT: Duration = Duration::from_millis(20);
/// The interval at which a pipe that has stalled is reported again.
const STALL_REPEAT: Duration = Duration::from_millis(200);

/// The bytes of an archive. A read fails with [`io::ErrorKind::WouldBlock`] if a pipe has stalled
/// or a signal has arrived.
pub struct Source<'a> {
    reader: Box<dyn Read>,
    chunk_size: usize,
    position: &'a Cell<u64>,
    signals: &'a Signals,
}

impl<'a> Source<'a> {
    /// Opens the archive at `path`, or standard input for `-`. Each read returns at most
    /// `chunk_size` bytes, and adds their number to `position`.
    pub fn open(
        path: &Path,
        chunk_size: Option<NonZeroUsize>,
        position: &'a Cell<u64>,
        signals: &'a Signals,
    ) -> io::Result<Self> {
        let reader: Box<dyn Read> = if path.as_os_str() == "-" {
            Box::new(Pipe::new(|| Ok(io::stdin()))?)
        } else if fs::metadata(path)?.is_file() {
            Box::new(File::open(path)?)
        } else {
            let path = path.to_owned();
            Box::new(Pipe::new(|| File::open(path))?)
        };
        let chunk_size = chunk_size.map_or(usize::MAX, NonZeroUsize::get);
        Ok(Self { reader, chunk_size, position, signals })
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.signals.check().map_err(|_| io::ErrorKind::WouldBlock)?;
        let size = self.chunk_size.min(buffer.len());
        let length = self.reader.read(&mut buffer[..size])?;
        self.position.update(|position| position + length as u64);
        Ok(length)
    }
}

/// A source that is opened and read on its own thread, because either can block.
struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
    is_stalled: bool,
}

impl Pipe {
    fn new<R: Read>(open: impl FnOnce() -> io::Result<R> + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(READ_AHEAD_CHUNKS);
        thread::Builder::new().spawn(move || match open() {
            Ok(source) => send_chunks(source, &sender),
            Err(error) => _ = sender.send(Err(error)),
        })?;
        Ok(Self { chunks, chunk: Cursor::default(), is_stalled: false })
    }
}

/// Sends the result of each read, until the source ends or the receiver is dropped.
fn send_chunks(mut source: impl Read, sender: &SyncSender<io::Result<Vec<u8>>>) {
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
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let timeout = if self.is_stalled { STALL_REPEAT } else { STALL_TIMEOUT };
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
