//! Shares one archive out among threads, with the answers of one.
//!
//! Inflating is half the work, so it must be shared too. But where a member starts is only known
//! once the one before has been inflated. So the leading thread *guesses*: it cuts the file where
//! something looks like a member that starts a record, and has each stretch read as if it were one.
//! It takes a stretch's entries only if its own reading comes to a [rest](Rest) just there. Whatever
//! is left, such as damage, a plain file or one of a single member, it reads itself, and hands out the
//! records in batches. A wrong guess costs time, and never changes an answer.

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

/// How many shares are under way for each thread, so that none waits for a slow one.
const TASKS_PER_THREAD: usize = 3;
/// A stretch is given up when it is this many times the bytes of a share, and no member follows.
const MAX_RANGE_FACTOR: u64 = 16;

pub(super) struct Scheduler<T> {
    pool: ThreadPool<Option<ArchiveParser>>,
    processor: Arc<RecordProcessor<T>>,
    /// The entries that are next in the archive's order. The turns follow, and then the batch.
    ready: vec::IntoIter<Entry<T>>,
    results: VecDeque<PendingResult<T>>,
    batch: Vec<ArchiveItem<'static>>,
    batch_bytes: usize,
    speculations: VecDeque<Speculation<T>>,
    /// Where the next stretch starts, and how far its end has been searched for.
    next_range_start: u64,
    searched: u64,
    decoders: Decoders,
}

enum PendingResult<T> {
    Ready(Vec<Entry<T>>),
    /// A batch of so many bytes.
    Running(TaskHandle<(Vec<Entry<T>>, Batch)>, usize),
}

struct Speculation<T> {
    offset: u64,
    dictionary: Dictionary,
    handle: TaskHandle<Option<(SyncPoint, Vec<Entry<T>>)>>,
}

impl<T: Send + 'static> Scheduler<T> {
    /// `None` if one thread is to do it all.
    pub(super) fn start(processor: &Arc<RecordProcessor<T>>) -> Option<Self> {
        let threads = Some(processor.options.threads).filter(|&threads| threads > 1)?;
        Some(Self {
            pool: ThreadPool::start(threads, 2 * TASKS_PER_THREAD * threads)?,
            processor: Arc::clone(processor),
            ready: vec::IntoIter::default(),
            results: VecDeque::new(),
            batch: Vec::new(),
            batch_bytes: 0,
            speculations: VecDeque::new(),
            next_range_start: 0,
            searched: 0,
            decoders: Decoders::default(),
        })
    }

    /// The next entry, unless the leader had better read on first. If it `is_halted`, it cannot.
    pub(super) fn next(&mut self, is_halted: bool) -> Option<Entry<T>> {
        if is_halted {
            self.send_batch();
        }
        loop {
            if let Some(entry) = self.ready.next() {
                return Some(entry);
            }
            if !is_halted && !self.is_saturated() {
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
            self.ready = entries.into_iter();
        }
    }

    /// Whether the first turn should be waited for, since enough is in hand.
    fn is_saturated(&self) -> bool {
        let (threads, task_size) =
            (self.processor.options.threads, self.processor.options.task_size);
        let tasks = self.results.iter().map(|result| match result {
            PendingResult::Ready(_) => TASKS_PER_THREAD * threads,
            PendingResult::Running(_, bytes) => (bytes / task_size).clamp(1, TASKS_PER_THREAD),
        });
        tasks.sum::<usize>() >= TASKS_PER_THREAD * threads
    }

    /// Takes what the leader has found.
    pub(super) fn add(&mut self, found: ArchiveItem<'_>) {
        self.batch_bytes += found.bytes();
        self.batch.push(found.into_owned());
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

    /// Moves the leader on from `rest`, if a stretch starts there.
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
            let handle = self.pool.spawn(move |spare| range.read(&processor, spare));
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

    /// Reads ahead to where the next stretch ends.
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
