//! Reads the page in chunks.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Chain, Cursor, Read},
    num::NonZeroUsize,
};

use crate::{arguments::Page, failure::Failure, output::Output, signature};

const BUFFER: usize = 64 << 10;

type Source = BufReader<Box<dyn Read>>;

pub struct Input {
    name: String,
    /// The bytes that were read to tell the kind of file, and then the rest.
    reader: Chain<Cursor<Vec<u8>>, Source>,
    chunk_size: Option<NonZeroUsize>,
    chunk: Vec<u8>,
}

impl Input {
    /// Opens the page, and refuses a file that is plainly something else.
    pub fn open(page: &Page) -> Result<Self, Failure> {
        let path = page.file.as_ref().filter(|path| path.as_os_str() != "-");
        let name = path.map_or_else(|| "standard input".to_owned(), |path| format!("{path:?}"));
        let failure = |error| Failure::Read(name.clone(), error);
        let source: Box<dyn Read> = match path {
            Some(path) => Box::new(File::open(path).map_err(failure)?),
            None => Box::new(io::stdin()),
        };
        let mut source = BufReader::with_capacity(BUFFER, source);
        let mut head = Vec::new();
        while signature::needs_more(&head)
            && source.by_ref().take(1).read_to_end(&mut head).map_err(failure)? > 0
        {}
        if let Some(kind) = signature::kind(&head) {
            return Err(Failure::NotHtml(name, kind));
        }
        Ok(Self {
            name,
            reader: Cursor::new(head).chain(source),
            chunk_size: page.chunk_size,
            chunk: Vec::new(),
        })
    }

    /// The next chunk, or `None` at the end. `output` is flushed before any wait for input.
    pub fn next(&mut self, output: &mut Output) -> Result<Option<&[u8]>, Failure> {
        let buffered = self.reader.get_ref().1.buffer().len();
        if buffered < self.chunk_size.map_or(1, NonZeroUsize::get) {
            output.flush()?;
        }
        self.read().map_err(|error| Failure::Read(self.name.clone(), error))?;
        Ok(Some(&*self.chunk).filter(|chunk| !chunk.is_empty()))
    }

    fn read(&mut self) -> io::Result<usize> {
        let size = match self.chunk_size {
            Some(size) => size.get(),
            None => self.reader.fill_buf()?.len(),
        };
        self.chunk.clear();
        self.reader.by_ref().take(size as u64).read_to_end(&mut self.chunk)
    }
}
