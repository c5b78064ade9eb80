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

/// Returns the name that messages use for the input at `path`.
pub fn name(path: Option<&Path>) -> String {
    let path = path.filter(|path| path.as_os_str() != "-");
    path.map_or_else(|| "standard input".to_owned(), |path| format!("{path:?}"))
}

/// A page that is being read from a file or from standard input.
pub struct Input {
    name: String,
    /// The bytes that were read to check the file's signature, and have not been returned yet.
    prefix: Vec<u8>,
    source: BufReader<Box<dyn Read>>,
    chunk_size: Option<NonZeroUsize>,
    chunk: Vec<u8>,
    /// The read error that ended the input early.
    error: Option<io::Error>,
}

impl Input {
    /// Opens the page at `path` or on standard input. Fails if the input is clearly not HTML.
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

    /// Returns the next chunk, or `None` at the end. `output` is flushed before any read that could
    /// block.
    ///
    /// A failed read also ends the input. The caller can then finish the page before it checks the
    /// [outcome](Self::outcome).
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

    /// Returns the read error, if there was one.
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
