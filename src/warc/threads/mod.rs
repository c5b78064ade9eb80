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
    pool::{Pool, Ticket},
    tasks::{Batch, Stretch},
};
use super::{
    entry::Entry,
    members::{
        Decoders, Dictionary,
        probe::{self, Likeness},
    },
    parser::{Archive, Found, Rest},
    processor::Work,
    sliding_buffer::Search,
    source::Source,
};

/// How many shares are under way for each thread, so that none waits for a slow one.
const DEPTH: usize = 3;
/// A stretch is given up when it is this many times the bytes of a share, and no member follows.
const LONGEST_STRETCH: u64 = 16;

pub(super) struct Crew<T> {
    pool: Pool<Option<Archive>>,
    work: Arc<Work<T>>,
    /// The entries that are next in the archive's order. The turns follow, and then the batch.
    ready: vec::IntoIter<Entry<T>>,
    turns: VecDeque<Turn<T>>,
    batch: Vec<Found<'static>>,
    batch_bytes: usize,
    guesses: VecDeque<Guess<T>>,
    /// Where the next stretch starts, and how far its end has been searched for.
    cut: u64,
    searched: u64,
    decoders: Decoders,
}

enum Turn<T> {
    Read(Vec<Entry<T>>),
    /// A batch of so many bytes.
    Reading(Ticket<(Vec<Entry<T>>, Batch)>, usize),
}

struct Guess<T> {
    offset: u64,
    dictionary: Dictionary,
    ticket: Ticket<Option<(Rest, Vec<Entry<T>>)>>,
}

impl<T: Send + 'static> Crew<T> {
    /// `None` if one thread is to do it all.
    pub(super) fn start(work: &Arc<Work<T>>) -> Option<Self> {
        let threads = Some(work.options.threads).filter(|&threads| threads > 1)?;
        Some(Self {
            pool: Pool::start(threads, 2 * DEPTH * threads)?,
            work: Arc::clone(work),
            ready: vec::IntoIter::default(),
            turns: VecDeque::new(),
            batch: Vec::new(),
            batch_bytes: 0,
            guesses: VecDeque::new(),
            cut: 0,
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
            if !is_halted && !self.is_due() {
                return None;
            }
            let entries = match self.turns.pop_front()? {
                Turn::Read(entries) => entries,
                Turn::Reading(ticket, bytes) => {
                    let (entries, left) = ticket.wait();
                    if left.len() > 0 {
                        self.turns.push_front(self.turn(left, bytes));
                    }
                    entries
                }
            };
            self.ready = entries.into_iter();
        }
    }

    /// Whether the first turn should be waited for, since enough is in hand.
    fn is_due(&self) -> bool {
        let (threads, share) = (self.work.options.threads, self.work.options.share);
        let shares = self.turns.iter().map(|turn| match turn {
            Turn::Read(_) => DEPTH * threads,
            Turn::Reading(_, bytes) => (bytes / share).clamp(1, DEPTH),
        });
        shares.sum::<usize>() >= DEPTH * threads
    }

    /// Takes what the leader has found.
    pub(super) fn add(&mut self, found: Found<'_>) {
        self.batch_bytes += found.bytes();
        self.batch.push(found.into_owned());
        if self.batch_bytes >= self.work.options.share {
            self.send_batch();
        }
    }

    fn send_batch(&mut self) {
        if !self.batch.is_empty() {
            let (batch, bytes) = (mem::take(&mut self.batch), mem::take(&mut self.batch_bytes));
            self.turns.push_back(self.turn(batch.into_iter(), bytes));
        }
    }

    fn turn(&self, batch: Batch, bytes: usize) -> Turn<T> {
        let work = Arc::clone(&self.work);
        Turn::Reading(self.pool.run(move |_| tasks::read_batch(batch, &work)), bytes)
    }

    /// Moves the leader on from `rest`, if a stretch starts there.
    pub(super) fn read_on(
        &mut self,
        rest: &Rest,
        archive: &mut Archive,
        source: &mut Source<impl Read>,
    ) {
        self.guesses.retain(|guess| guess.offset >= rest.offset);
        self.cut = self.cut.max(rest.offset);
        self.decoders.set_dictionary(&rest.dictionary);
        while self.guesses.len() < DEPTH * self.work.options.threads
            && let Some(end) = self.next_cut(archive, source)
        {
            let (offset, dictionary) = (mem::replace(&mut self.cut, end), rest.dictionary.clone());
            let bytes = archive.members.input().0.get(offset..end).to_vec();
            let stretch = Stretch { offset, bytes, dictionary: dictionary.clone() };
            let work = Arc::clone(&self.work);
            let ticket = self.pool.run(move |spare| stretch.read(&work, spare));
            self.guesses.push_back(Guess { offset, dictionary, ticket });
        }
        if self
            .guesses
            .front()
            .is_some_and(|it| it.offset == rest.offset && it.dictionary == rest.dictionary)
        {
            self.send_batch();
            if let Some((later, entries)) =
                self.guesses.pop_front().and_then(|guess| guess.ticket.wait())
            {
                self.turns.push_back(Turn::Read(entries));
                archive.skip_to(&later);
            }
        }
    }

    /// Reads ahead to where the next stretch ends.
    fn next_cut(&mut self, archive: &mut Archive, source: &mut Source<impl Read>) -> Option<u64> {
        let share = self.work.options.share as u64;
        self.searched = self.searched.max(self.cut + share);
        loop {
            let (input, is_whole) = archive.members.input();
            let bytes = input.after(self.searched);
            let found = probe::find(bytes, is_whole, Likeness::Frame, &mut self.decoders);
            let (Search::At(index) | Search::NotBefore(index)) = found;
            self.searched += index as u64;
            if found == Search::At(index) {
                return Some(self.searched);
            } else if is_whole {
                return Some(input.end()).filter(|&end| end > self.cut);
            } else if self.searched - self.cut > LONGEST_STRETCH * share
                || !source.feed(&mut archive.members)
            {
                return None;
            }
        }
    }
}
