//! The folder that `warc --output` writes. Its layout is a stored format, which `docs/corpus.md`
//! describes.
//!
//! Every file is written under a temporary name, synced and then renamed. An archive's counts are
//! renamed after its output, so they mark it as finished.
//!
//! Several runs can share the folder. A run claims an archive by creating its [`temporary`] file.
//! Claims and renames are made under a lock on the whole folder, which is held only briefly.

mod archive;
mod options;
mod temporary;
mod writer;

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

pub use self::archive::Archive;
use self::{archive::Version, options::FolderOptions, writer::CompressedWriter};
use crate::{
    counts::Counts,
    failure::{Failure, FolderContext},
    input,
};

/// The subfolder for everything except the output. Spark ignores a name that starts with `_`.
const STATE_FOLDER: &str = "_tagsift";

/// An output folder whose options match this run's.
pub struct OutputFolder {
    root: PathBuf,
    counts_folder: PathBuf,
    temporary_folder: PathBuf,
    lock_path: PathBuf,
}

/// The result of trying to claim an archive.
pub enum Claim {
    Finished(Counts),
    /// Another run is reading the archive.
    Busy,
    Claimed(PendingOutput),
}

/// The output of a claimed archive. Dropping it deletes the file and releases the claim.
pub struct PendingOutput {
    pub writer: CompressedWriter,
    /// The archive's version before it was read, so that a change during reading is noticed later.
    version: Version,
}

/// The content of an archive's counts file.
#[derive(Serialize, Deserialize)]
struct CountsFile {
    archive: String,
    #[serde(flatten)]
    version: Version,
    output: String,
    output_size: u64,
    #[serde(flatten)]
    counts: Counts,
}

impl OutputFolder {
    /// Creates the folder, or checks that its first run had the same `flags`.
    pub fn open(root: &Path, flags: BTreeMap<String, Vec<String>>) -> Result<Self, Failure> {
        let state = root.join(STATE_FOLDER);
        let folder = Self {
            root: root.into(),
            counts_folder: state.join("counts"),
            temporary_folder: state.join("tmp"),
            lock_path: state.join("lock"),
        };
        for path in [root, &folder.counts_folder, &folder.temporary_folder] {
            fs::create_dir_all(path).or_cannot("create the folder", path)?;
        }
        let _lock = folder.lock()?;
        temporary::remove_abandoned(&folder.temporary_folder)
            .or_cannot("clean up", &folder.temporary_folder)?;
        let (options, path) = (FolderOptions::new(flags), state.join("options.json"));
        match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                temporary::create_json(&folder.temporary_folder, &options)
                    .and_then(|file| temporary::persist(file, &path))
                    .or_cannot("write", &path)?;
                sync_folder(&state)?;
            }
            stored => options.check(&stored.or_cannot("read", &path)?, &path)?,
        }
        Ok(folder)
    }

    /// Returns the counts of `archive` if it is finished: its output is there, and neither that nor
    /// the archive has changed since. An archive that has been deleted stays finished.
    pub fn finished(&self, archive: &Archive<'_>) -> Option<Counts> {
        let stored: CountsFile =
            serde_json::from_slice(&fs::read(self.counts_path(archive)).ok()?).ok()?;
        let output_size = fs::metadata(self.output_path(archive)).ok()?.len();
        let is_unchanged = archive.version().is_none_or(|version| version == stored.version);
        (is_unchanged && output_size == stored.output_size).then_some(stored.counts)
    }

    /// Claims `archive` unless it is finished or busy. Its output is compressed on `threads`.
    pub fn claim(&self, archive: &Archive<'_>, threads: usize) -> Result<Claim, Failure> {
        let _lock = self.lock()?;
        if let Some(counts) = self.finished(archive) {
            return Ok(Claim::Finished(counts));
        }
        let in_use = temporary::remove_abandoned(&self.temporary_folder)
            .or_cannot("clean up", &self.temporary_folder)?;
        if in_use.iter().any(|name| name.as_encoded_bytes().starts_with(archive.name.as_bytes())) {
            return Ok(Claim::Busy);
        }
        let path = self.output_path(archive);
        let writer = temporary::create(&self.temporary_folder, &archive.name)
            .and_then(|file| CompressedWriter::new(file, path.clone(), threads))
            .or_cannot("write", &path)?;
        Ok(Claim::Claimed(PendingOutput { writer, version: archive.version().unwrap_or_default() }))
    }

    /// Gives the complete `output` of `archive` its final name, and stores its `counts`.
    pub fn commit(
        &self,
        archive: &Archive<'_>,
        output: PendingOutput,
        counts: &Counts,
    ) -> Result<(), Failure> {
        // The pipe's writer has probably failed, and a later run could not see that it has changed.
        if output.version.is_pipe() && counts.is_empty() {
            let error = io::Error::other("the pipe was closed before it had any record");
            return Err(Failure::Read(input::name(Some(archive.path)), error));
        }
        let (path, counts_path) = (self.output_path(archive), self.counts_path(archive));
        let (file, output_size) = output.writer.finish().or_cannot("write", &path)?;
        let stored = CountsFile {
            archive: archive.absolute_path.to_string_lossy().into(),
            version: output.version,
            output: archive.output_name(),
            output_size,
            counts: counts.clone(),
        };
        let _lock = self.lock()?;
        // The counts are written before either rename, so a full disk leaves neither file.
        let counts_file = temporary::create_json(&self.temporary_folder, &stored)
            .or_cannot("write", &counts_path)?;
        temporary::persist(file, &path).or_cannot("write", &path)?;
        temporary::persist(counts_file, &counts_path).or_cannot("write", &counts_path)
    }

    /// Makes the renames so far durable. If one is lost before that, its archive is read again.
    pub fn sync(&self) -> Result<(), Failure> {
        sync_folder(&self.root).and_then(|()| sync_folder(&self.counts_folder))
    }

    /// Waits for the lock on the whole folder. Dropping the result releases it.
    fn lock(&self) -> Result<File, Failure> {
        let file = File::options().create(true).append(true).open(&self.lock_path);
        file.and_then(|file| file.lock().map(|()| file)).or_cannot("lock", &self.lock_path)
    }

    fn output_path(&self, archive: &Archive<'_>) -> PathBuf {
        self.root.join(archive.output_name())
    }

    fn counts_path(&self, archive: &Archive<'_>) -> PathBuf {
        self.counts_folder.join(format!("{}.json", archive.name))
    }
}

/// Syncs the names in a folder, where the system and the file system can do that.
fn sync_folder(path: &Path) -> Result<(), Failure> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match File::open(path).and_then(|folder| folder.sync_all()) {
        Err(error) if cfg!(not(unix)) || matches!(error.kind(), InvalidInput | Unsupported) => {
            Ok(())
        }
        result => result.or_cannot("sync", path),
    }
}
