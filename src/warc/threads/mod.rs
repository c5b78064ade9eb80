//! Reads one archive on several threads, with the same results as on one.
//!
//! A compressed archive is a series of *members*, such as gzip members, that each decompress on
//! their own. Decompression is a large part of the work, so it must be parallel too. But a member's
//! start is known for certain only after the previous member has been decompressed.
//!
//! So the calling thread *speculates*. It splits the file into ranges of about the *task size*, at
//! places where the bytes look like the start of a member. A worker reads each range on the
//! assumption that a member and a record start there. The range's entries are used only if the
//! reading before it ends exactly at its start, at a [`SyncPoint`]: a member boundary at which no
//! record is partly read. So a wrong guess costs time, but never changes a result.
//!
//! The calling thread itself parses whatever remains, such as damage, an uncompressed file or a
//! file of one member. It sends those records to the workers in *batches*, and the workers read
//! their pages.

mod pool;
mod tasks;

use std::{collections::VecDeque, io::Read, mem, sync::Arc, vec};

use self::{
    pool::{TaskHandle, ThreadPool},
    tasks::{Batch, MemberRange, WorkerState},
};
use super::{
    codec::GZIP_MAGIC,
    entry::Entry,
    members::{
        Decoders, Dictionary,
        probe::{self, Confidence},
    },
    parser::{ArchiveItem, ArchiveParser, SyncPoint},
    processor::RecordProcessor,
    source::InputSource,
};

/// The number of tasks in flight for each thread, so that no thread idles behind a slow task.
/// Ranges and batches each have this budget.
const TASKS_PER_THREAD: usize = 3;
/// The search for the end of a range gives up after this many times the task size.
const MAX_RANGE_FACTOR: u64 = 16;

/// Distributes work to the thread pool, and returns the entries in the archive's order.
pub(super) struct Scheduler<T> {
    pool: ThreadPool<WorkerState>,
    /// Turns a record into an entry, by reading its page and running the caller's job.
    processor: Arc<RecordProcessor<T>>,
    /// The next entries to return.
    next_entries: vec::IntoIter<Entry<T>>,
    /// The tasks whose entries come after `next_entries`, in the archive's order.
    results: VecDeque<PendingResult<T>>,
    /// The records that come after `results`, and have not been sent to a worker yet.
    batch: Vec<ArchiveItem<'static>>,
    /// The total size of the records in `batch`.
    batch_bytes: usize,
    /// The ranges that workers are reading, in the archive's order.
    speculations: VecDeque<Speculation<T>>,
    /// The offset in the file of the next range.
    next_range_start: u64,
    /// The offset that the search for the end of that range has reached.
    searched: u64,
    /// Decompressors for testing whether a member starts at an offset.
    decoders: Decoders,
}

/// The entries of one task, or a handle for them.
enum PendingResult<T> {
    /// The entries of a range that turned out to be valid.
    Ready(Vec<Entry<T>>),
    /// A batch that is still running, and its size in bytes. The worker returns the entries, and
    /// any records that it left unread to limit memory.
    Running(TaskHandle<(Vec<Entry<T>>, Batch)>, usize),
}

/// A range that a worker is reading speculatively. The result is valid only if the calling thread
/// reaches a sync point with the same `offset` and `dictionary`.
struct Speculation<T> {
    offset: u64,
    /// The Zstandard dictionary that the worker assumes, if the archive has one.
    dictionary: Dictionary,
    /// Gives the last sync point that the worker reached and the entries before it, or `None` if it
    /// reached none.
    handle: TaskHandle<Option<(SyncPoint, Vec<Entry<T>>)>>,
}

impl<T: Send + 'static> Scheduler<T> {
    /// Starts the workers. Returns `None` if the calling thread should do all the work.
    pub(super) fn start(processor: &Arc<RecordProcessor<T>>) -> Option<Self> {
        let threads = Some(processor.options.threads).filter(|&threads| threads > 1)?;
        Some(Self {
            pool: ThreadPool::start(threads, 2 * TASKS_PER_THREAD * threads)?,
            processor: Arc::clone(processor),
            next_entries: vec::IntoIter::default(),
            results: VecDeque::new(),
            batch: Vec::new(),
            batch_bytes: 0,
            speculations: VecDeque::new(),
            next_range_start: 0,
            searched: 0,
            decoders: Decoders::default(),
        })
    }

    /// Returns the next entry, or `None` if the calling thread should first parse more input.
    ///
    /// With `is_input_stopped`, no more input is coming for now. This then waits for every batch,
    /// and returns `None` only when no entries remain.
    pub(super) fn next(&mut self, is_input_stopped: bool) -> Option<Entry<T>> {
        if is_input_stopped {
            self.send_batch();
        }
        loop {
            if let Some(entry) = self.next_entries.next() {
                return Some(entry);
            }
            if !is_input_stopped && !self.is_saturated() {
                return None;
            }
            let entries = match self.results.pop_front()? {
                PendingResult::Ready(entries) => entries,
                PendingResult::Running(handle, bytes) => {
                    let (entries, remaining) = handle.wait();
                    if remaining.len() > 0 {
                        self.results.push_front(self.spawn_batch(remaining, bytes));
                    }
                    entries
                }
            };
            self.next_entries = entries.into_iter();
        }
    }

    /// Whether enough work is in flight that the calling thread should wait for the first result.
    fn is_saturated(&self) -> bool {
        let (threads, task_size) =
            (self.processor.options.threads, self.processor.options.task_size);
        let tasks = self.results.iter().map(|result| match result {
            // Finished entries count as the whole budget, so that they are returned at once.
            PendingResult::Ready(_) => TASKS_PER_THREAD * threads,
            PendingResult::Running(_, bytes) => (bytes / task_size).clamp(1, TASKS_PER_THREAD),
        });
        tasks.sum::<usize>() >= TASKS_PER_THREAD * threads
    }

    /// Adds an item that the calling thread has parsed to the current batch.
    pub(super) fn add(&mut self, item: ArchiveItem<'_>) {
        self.batch_bytes += item.bytes();
        self.batch.push(item.into_owned());
        if self.batch_bytes >= self.processor.options.task_size {
            self.send_batch();
        }
    }

    fn send_batch(&mut self) {
        if !self.batch.is_empty() {
            let (batch, bytes) = (mem::take(&mut self.batch), mem::take(&mut self.batch_bytes));
            self.results.push_back(self.spawn_batch(batch.into_iter(), bytes));
        }
    }

    fn spawn_batch(&self, batch: Batch, bytes: usize) -> PendingResult<T> {
        let processor = Arc::clone(&self.processor);
        PendingResult::Running(
            self.pool.spawn(move |state| tasks::read_batch(batch, &processor, state)),
            bytes,
        )
    }

    /// Starts more speculative tasks. If one starts exactly at `sync_point`, with the same
    /// dictionary, waits for it, takes its entries and moves `parser` past them.
    pub(super) fn speculate(
        &mut self,
        sync_point: &SyncPoint,
        parser: &mut ArchiveParser,
        source: &mut InputSource<impl Read>,
    ) {
        self.speculations.retain(|speculation| speculation.offset >= sync_point.offset);
        self.next_range_start = self.next_range_start.max(sync_point.offset);
        self.decoders.set_dictionary(&sync_point.dictionary);
        while self.speculations.len() < TASKS_PER_THREAD * self.processor.options.threads
            && let Some(end) = self.next_range_end(parser, source)
        {
            let (offset, dictionary) =
                (mem::replace(&mut self.next_range_start, end), sync_point.dictionary.clone());
            // The magic number after the range shows the worker where its last member ends.
            let bytes =
                parser.members.input().0.get(offset..end + GZIP_MAGIC.len() as u64).to_vec();
            let range = MemberRange { offset, bytes, dictionary: dictionary.clone() };
            let processor = Arc::clone(&self.processor);
            let handle = self.pool.spawn(move |state| range.read(&processor, state));
            self.speculations.push_back(Speculation { offset, dictionary, handle });
        }
        if self.speculations.front().is_some_and(|it| {
            it.offset == sync_point.offset && it.dictionary == sync_point.dictionary
        }) {
            self.send_batch();
            if let Some((later, entries)) =
                self.speculations.pop_front().and_then(|speculation| speculation.handle.wait())
            {
                self.results.push_back(PendingResult::Ready(entries));
                parser.skip_to(&later);
            }
        }
    }

    /// Reads ahead, and returns the offset at which the next range ends. Returns `None` if no end
    /// is found.
    fn next_range_end(
        &mut self,
        parser: &mut ArchiveParser,
        source: &mut InputSource<impl Read>,
    ) -> Option<u64> {
        let task_size = self.processor.options.task_size as u64;
        self.searched = self.searched.max(self.next_range_start + task_size);
        loop {
            let (input, is_complete) = parser.members.input();
            let bytes = input.after(self.searched);
            let found = probe::find(bytes, is_complete, Confidence::Frame, &mut self.decoders);
            self.searched += found.index() as u64;
            if found.is_found() {
                return Some(self.searched);
            } else if is_complete {
                return Some(input.end()).filter(|&end| end > self.next_range_start);
            } else if self.searched - self.next_range_start > MAX_RANGE_FACTOR * task_size
                || !source.feed(&mut parser.members)
            {
                return None;
            }
        }
    }
}
