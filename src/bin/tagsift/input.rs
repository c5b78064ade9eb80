//! Reads a page in chunks.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    num::NonZeroUsize,
    path::Path,
};

use tagsift::Signature;

use crate::{failure::Failure, output::BufferedStdout};

const BUFFER_SIZE: usize = 64 << 10;

/// What messages call the input at `path`.
pub fn name(path: Option<&Path>) -> String {
    let path = path.filter(|path| path.as_os_str() != "-");
    path.map_or_else(|| "standard input".to_owned(), |path| format!("{path:?}"))
}

pub struct Input {
    name: String,
    /// The bytes that were read to tell the kind of file, and have not been given out.
    prefix: Vec<u8>,
    source: BufReader<Box<dyn Read>>,
    chunk_size: Option<NonZeroUsize>,
    chunk: Vec<u8>,
    /// Why the input ended early.
    error: Option<io::Error>,
}

impl Input {
    /// Opens the page at `path` or on standard input, and refuses one that is plainly something else.
    pub fn open(path: Option<&Path>, chunk_size: Option<NonZeroUsize>) -> Result<Self, Failure> {
        let (name, path) = (name(path), path.filter(|path| path.as_os_str() != "-"));
        let source: Box<dyn Read> = match path.map(File::open) {
            Some(Ok(file)) => Box::new(file),
            Some(Err(error)) => return Err(Failure::Read(name, error)),
            None => Box::new(io::stdin()),
        };
        let mut source = BufReader::with_capacity(BUFFER_SIZE, source);
        let (mut prefix, mut last) = (Vec::new(), Ok(1));
        while Signature::needs_more(&prefix) && matches!(last, Ok(1)) {
            last = source.by_ref().take(1).read_to_end(&mut prefix);
        }
        match (Signature::of(&prefix), last) {
            (Some(kind), _) => Err(Failure::NotHtml(name, kind)),
            (None, Err(error)) if prefix.is_empty() => Err(Failure::Read(name, error)),
            (None, last) => {
                Ok(Self { name, prefix, source, chunk_size, chunk: Vec::new(), error: last.err() })
            }
        }
    }

    /// The next chunk, or `None` at the end. `output` is flushed before any wait for input.
    ///
    /// A read that fails is the end too, so that the caller finishes what it holds before it asks
    /// for the [outcome](Self::outcome).
    pub fn next(&mut self, output: &mut BufferedStdout) -> Result<Option<&[u8]>, Failure> {
        let size = self.chunk_size.map(NonZeroUsize::get);
        if self.source.buffer().len() < size.unwrap_or(1) {
            output.flush()?;
        }
        self.chunk.clear();
        self.chunk.extend(self.prefix.drain(..self.prefix.len().min(size.unwrap_or(usize::MAX))));
        if self.error.is_none() {
            self.error = self.read(size).err();
        }
        Ok(Some(&*self.chunk).filter(|chunk| !chunk.is_empty()))
    }

    /// Whether all of the input could be read.
    pub fn outcome(self) -> Result<(), Failure> {
        self.error.map_or(Ok(()), |error| Err(Failure::Read(self.name, error)))
    }

    fn read(&mut self, size: Option<usize>) -> io::Result<usize> {
        let wanted = match size {
            Some(size) => size - self.chunk.len(),
            None if self.chunk.is_empty() => self.source.fill_buf()?.len(),
            None => self.source.buffer().len(),
        };
        self.source.by_ref().take(wanted as u64).read_to_end(&mut self.chunk)
    }
}
