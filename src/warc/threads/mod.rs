//! Reads one archive on several threads, with the same results as on one.
//!
//! Decompression is half the work, so it must be parallel too. But a member's start is known for
//! certain only after the previous member has been decompressed. So the calling thread
//! *speculates*. It splits the file wherever the bytes look like a member that starts a record, and
//! a worker reads each range as if they were. A range's entries are used only if the reading before
//! it ends at a [`SyncPoint`] exactly at its start. So a wrong guess costs time, but never changes
//! a result.
//!
//! The calling thread itself parses whatever remains, such as damage, an uncompressed file or a
//! file of one member. It sends those records to the workers in batches.

mod pool;
mod tasks;

use std::{collections::VecDeque, io::Read, mem, sync::Arc, vec};

use self::{
    pool::{TaskHandle, ThreadPool},
    tasks::{Batch, MemberRange},
};
use super::{
    entry::Entry,
    members::{
        Decoders, Dictionary,
        probe::{self, Confidence},
    },
    parser::{ArchiveItem, ArchiveParser, SyncPoint},
    processor::RecordProcessor,
    sliding_buffer::SearchResult,
    source::InputSource,
};

/// The number of tasks in flight for each thread, so that no thread idles behind a slow task.
const TASKS_PER_THREAD: usize = 3;
/// The search for the end of a range gives up after this many times the task size.
const MAX_RANGE_FACTOR: u64 = 16;

/// Distributes work to the thread pool, and returns the entries in the archive's order.
pub(super) struct Scheduler<T> {
    pool: ThreadPool<Option<ArchiveParser>>,
    processor: Arc<RecordProcessor<T>>,
    /// The next entries in the archive's order. After them come `results`, and then `batch`, which
    /// has not been sent yet.
    next_entries: vec::IntoIter<Entry<T>>,
    results: VecDeque<PendingResult<T>>,
    batch: Vec<ArchiveItem<'static>>,
    batch_bytes: usize,
    speculations: VecDeque<Speculation<T>>,
    /// The offset of the next speculative range. `searched` is how far the search for its end has
    /// reached.
    next_range_start: u64,
    searched: u64,
    decoders: Decoders,
}

/// The entries of one task, or a handle for them.
enum PendingResult<T> {
    Ready(Vec<Entry<T>>),
    /// A batch that is still running, and its size in bytes.
    Running(TaskHandle<(Vec<Entry<T>>, Batch)>, usize),
}

/// A range that a worker is reading speculatively. The result is valid only if a sync point with
/// this dictionary is reached at this offset.
struct Speculation<T> {
    offset: u64,
    dictionary: Dictionary,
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

    /// Returns the next entry, or `None` if the calling thread should first parse more input. With
    /// `is_halted` there is no more input, so this waits for every task.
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
            self.pool.spawn(move |_| tasks::read_batch(batch, &processor)),
            bytes,
        )
    }

    /// Starts more speculative tasks. If one starts exactly at `sync_point`, takes its entries and
    /// moves `parser` past them.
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
            let bytes = parser.members.input().0.get(offset..end).to_vec();
            let range = MemberRange { offset, bytes, dictionary: dictionary.clone() };
            let processor = Arc::clone(&self.processor);
            let handle =
                self.pool.spawn(move |cached_parser| range.read(&processor, cached_parser));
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

    /// Reads ahead, and returns the offset at which the next range ends.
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
            let (SearchResult::At(index) | SearchResult::NotBefore(index)) = found;
            self.searched += index as u64;
            if found == SearchResult::At(index) {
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
