//! Compresses the lines of one archive into a temporary file.

use std::{
    fs::File,
    io::{self, Write},
    path::PathBuf,
};

use tempfile::{NamedTempFile, TempPath};
use zstd::stream::{Encoder, raw::CParameter};

use crate::{
    failure::{Failure, FolderContext},
    output::LineSink,
};

/// The default level, 3, makes files 10% smaller but takes 40% more time.
const COMPRESSION_LEVEL: i32 = 1;
/// The bytes that a worker compresses at a time. The default is several times larger, which leaves
/// one worker busy alone for longer at the end of each archive.
const JOB_SIZE: u32 = 1 << 20;
/// Each worker has buffers of a few jobs, and more than this many would not be kept busy.
const MAX_WORKERS: usize = 64;

/// The output of one archive, as a single Zstandard frame.
///
/// libzstd compresses it on worker threads of its own, so the calling thread only copies each line.
/// The file's bytes do not depend on the number of workers.
pub struct CompressedWriter {
    encoder: Encoder<'static, File>,
    /// Deletes the file when dropped.
    temporary_path: TempPath,
    /// The name that the file will have, which is the one that errors use.
    final_path: PathBuf,
}

impl CompressedWriter {
    pub(super) fn new(
        file: NamedTempFile,
        final_path: PathBuf,
        threads: usize,
    ) -> io::Result<Self> {
        let (file, temporary_path) = file.into_parts();
        let mut encoder = Encoder::new(file, COMPRESSION_LEVEL)?;
        encoder.include_checksum(true)?;
        encoder.multithread(threads.clamp(1, MAX_WORKERS) as u32)?;
        encoder.set_parameter(CParameter::JobSize(JOB_SIZE))?;
        Ok(Self { encoder, temporary_path, final_path })
    }

    /// Ends the frame and syncs the file. Returns the file and its size.
    pub(super) fn finish(self) -> io::Result<(NamedTempFile, u64)> {
        let file = self.encoder.finish()?;
        file.sync_all()?;
        let size = file.metadata()?.len();
        Ok((NamedTempFile::from_parts(file, self.temporary_path), size))
    }
}

impl LineSink for CompressedWriter {
    fn write_line(&mut self, line: &str) -> Result<(), Failure> {
        self.encoder.write_all(line.as_bytes()).or_cannot("write", &self.final_path)
    }
}
