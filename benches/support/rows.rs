//! The comparisons. Each row is one job, over the same pages, with a new tokenizer for each page.

use std::{convert::identity, sync::LazyLock, thread};

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1251};
use tagsift::{Options, Url, internals};

use super::{
    Tally,
    corpus::{self, Pages},
    html5ever, html5gum, lol_html, ours,
};

pub const CHUNK: usize = 16 << 10;
const PACKET: usize = 1460;

static WEB: LazyLock<Pages> = LazyLock::new(corpus::web);
static CYRILLIC: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, WINDOWS_1251));
static JAPANESE: LazyLock<Pages> = LazyLock::new(|| corpus::encoded(&WEB, SHIFT_JIS));
static UNDECLARED: LazyLock<Pages> = LazyLock::new(corpus::undeclared);
static REFERENCES: LazyLock<Pages> = LazyLock::new(corpus::references);
static ADDRESS: LazyLock<Url> =
    LazyLock::new(|| Url::parse("https://example.com/news/today.html").expect("a URL"));

type Job = Box<dyn Fn(&[u8]) -> Tally + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    /// The ratio is taken against the fastest of these.
    Rival,
    /// A rival that was made faster than it comes. A second ratio counts these in.
    TunedRival,
    /// Shown for scale only.
    DoesLess,
    /// Shows what the machine itself allows.
    Control,
}

pub struct Entrant {
    pub name: &'static str,
    pub role: Role,
    /// Each thread reads all the pages.
    threads: usize,
    job: Job,
    /// Stands in for `job` in [`Row::check`].
    checked_job: Option<Job>,
}

pub struct Row {
    pub id: String,
    pub title: String,
    /// The least ratio that we aim for.
    pub target: Option<f64>,
    pages: &'static LazyLock<Pages>,
    /// The first is ours.
    pub entrants: Vec<Entrant>,
}

impl Row {
    fn new(id: &str, title: &str, target: Option<f64>, pages: &'static LazyLock<Pages>) -> Self {
        Self { id: id.into(), title: title.into(), target, pages, entrants: Vec::new() }
    }

    fn with(
        mut self,
        role: Role,
        name: &'static str,
        job: impl Fn(&[u8]) -> Tally + Sync + 'static,
    ) -> Self {
        self.entrants.push(Entrant {
            name,
            role,
            threads: 1,
            job: Box::new(job),
            checked_job: None,
        });
        self
    }

    fn ours(self, job: impl Fn(&[u8]) -> Tally + Sync + 'static) -> Self {
        self.with(Role::Ours, "tagsift", job)
    }

    fn rival(self, name: &'static str, job: impl Fn(&[u8]) -> Tally + Sync + 'static) -> Self {
        self.with(Role::Rival, name, job)
    }

    /// Has the entrant that was added last run on two threads.
    fn on_two_threads(mut self) -> Self {
        self.entrants.last_mut().expect("an entrant").threads = 2;
        self
    }

    /// Has the entrant that was added last checked by `job`, which is not timed.
    fn checked_by(mut self, job: impl Fn(&[u8]) -> Tally + Sync + 'static) -> Self {
        self.entrants.last_mut().expect("an entrant").checked_job = Some(Box::new(job));
        self
    }

    fn html5gum(self) -> Self {
        self.rival("html5gum", |page| html5gum::everything(page, false)).with(
            Role::TunedRival,
            "html5gum tuned",
            |page| html5gum::everything(page, true),
        )
    }

    /// How many bytes one [`run`](Self::run) reads.
    pub fn bytes(&self, entrant: &Entrant) -> usize {
        entrant.threads * self.pages.iter().map(Vec::len).sum::<usize>()
    }

    pub fn run(&self, entrant: &Entrant) -> Tally {
        self.run_job(&entrant.job, entrant.threads)
    }

    fn run_job(&self, job: &Job, threads: usize) -> Tally {
        // Threads start at different pages, or else one would warm the cache for the other.
        let read_all = |thread: usize| {
            let (later, first) = self.pages.split_at(self.pages.len() * thread / threads);
            let mut tally = Tally::default();
            first.iter().chain(later).for_each(|page| tally += job(page));
            tally
        };
        thread::scope(|scope| {
            for thread in 1..threads {
                scope.spawn(move || read_all(thread));
            }
            read_all(0)
        })
    }

    /// Checks that each rival reads as much as we do, and gives the largest difference.
    ///
    /// They cannot agree to the byte: lol_html leaves references and CRs as written, and the other
    /// two are switched between states by tag name alone.
    pub fn check(&self) -> f64 {
        const TOLERANCE: f64 = 0.05;
        let tally_of = |entrant: &Entrant| {
            self.run_job(entrant.checked_job.as_ref().unwrap_or(&entrant.job), entrant.threads)
        };
        let ours = tally_of(&self.entrants[0]);
        let apart = |one: usize, other: usize| one.abs_diff(other) as f64 / one.max(1) as f64;
        let rivals = self
            .entrants
            .iter()
            .filter(|entrant| matches!(entrant.role, Role::Rival | Role::TunedRival));
        let differences = rivals.map(|rival| {
            let theirs = tally_of(rival);
            let difference = apart(ours.items, theirs.items).max(apart(ours.bytes, theirs.bytes));
            assert!(
                ours.bytes > 0 && difference <= TOLERANCE,
                "{}: tagsift read {ours:?}, but {} read {theirs:?}",
                self.id,
                rival.name
            );
            difference
        });
        differences.fold(0.0, f64::max)
    }
}

fn reading(size: usize, options: Options) -> impl Fn(&[u8]) -> Tally + Sync {
    move |page| ours::everything(page, size, &options)
}

fn utf8() -> Options {
    ours::with_header("utf-8")
}

fn against_peers(row: Row, size: usize, options: Options) -> Row {
    row.ours(reading(size, options))
        .rival("lol_html", move |page| lol_html::everything(page, size, UTF_8))
        .html5gum()
        .rival("html5ever", move |page| html5ever::everything(page, size))
}

fn legacy(encoding: &'static Encoding, pages: &'static LazyLock<Pages>) -> Row {
    Row::new(encoding.name(), &format!("The pages in {}", encoding.name()), Some(5.0), pages)
        .ours(reading(CHUNK, ours::with_header(encoding.name())))
        .rival("lol_html", move |page| lol_html::everything(page, CHUNK, encoding))
}

pub fn all() -> Vec<Row> {
    let threads = Row::new("threads", "Two threads, a tokenizer each", Some(1.9), &WEB)
        .ours(reading(CHUNK, utf8()))
        .on_two_threads()
        .rival("one thread", reading(CHUNK, utf8()))
        .with(Role::Control, "html5gum tuned on two", |page| html5gum::everything(page, true))
        .on_two_threads()
        .with(Role::Control, "on one", |page| html5gum::everything(page, true));
    let [for_hrefs, for_links, for_text] = [utf8(), utf8(), utf8()];

    let mut rows = vec![
        against_peers(
            Row::new("everything", "Everything read, 16 KiB chunks", Some(8.0), &WEB),
            CHUNK,
            utf8(),
        )
        .with(Role::DoesLess, "tl", tl)
        .with(Role::DoesLess, "floor", floor),
        against_peers(
            Row::new("packets", "Everything read, 1,460-byte chunks", Some(6.0), &WEB),
            PACKET,
            utf8(),
        ),
        Row::new("meta", "No Content-Type, so the META decides", Some(0.9), &WEB)
            .ours(reading(CHUNK, Options::new()))
            .rival("with a header", reading(CHUNK, utf8())),
        legacy(WINDOWS_1251, &CYRILLIC),
        legacy(SHIFT_JIS, &JAPANESE),
        Row::new("hrefs", "Only the `href` of each `a`", Some(3.0), &WEB)
            .ours(move |page| ours::hrefs(page, CHUNK, &for_hrefs))
            .rival("lol_html", |page| lol_html::hrefs(page, CHUNK, identity))
            // Queries can be so dense with `&amp;` that lengths only compare once it is decoded.
            .checked_by(|page| lol_html::hrefs(page, CHUNK, lol_html::decoded)),
        Row::new("undeclared", "Undeclared legacy files", Some(5.0), &UNDECLARED)
            .ours(reading(CHUNK, Options::new()))
            .rival("chardetng, encoding_rs and html5gum", html5gum::undeclared),
        Row::new("references", "Text that is one third references", Some(3.0), &REFERENCES)
            .ours(reading(CHUNK, utf8()))
            .html5gum()
            .rival("html5ever", |page| html5ever::everything(page, CHUNK)),
        Row::new("links", "Links, resolved", Some(2.0), &WEB)
            .ours(move |page| ours::links(page, CHUNK, &for_links, &ADDRESS))
            .rival("lol_html", |page| lol_html::links(page, CHUNK, &ADDRESS)),
        Row::new("text", "Readable text", Some(4.0), &WEB)
            .ours(move |page| ours::text(page, CHUNK, &for_text))
            .rival("lol_html", |page| lol_html::text(page, CHUNK)),
        threads,
    ];
    rows.extend(internals::simd_levels().into_iter().map(|(name, level)| {
        let row = Row::new(name, &format!("Everything read, indexed with {name}"), None, &WEB);
        against_peers(row, CHUNK, internals::with_level(utf8(), level))
    }));
    rows
}

/// tl neither streams nor conforms, and decodes nothing.
fn tl(page: &[u8]) -> Tally {
    let page = simdutf8::basic::from_utf8(page).expect("a page in UTF-8");
    Tally {
        items: tl::parse(page, tl::ParserOptions::default()).map_or(0, |dom| dom.nodes().len()),
        bytes: 0,
    }
}

/// Validates UTF-8 and counts `<`, which is the least that any tokenizer has to do.
fn floor(page: &[u8]) -> Tally {
    let bytes = simdutf8::basic::from_utf8(page).map_or(0, str::len);
    Tally { items: memchr::memchr_iter(b'<', page).count(), bytes }
}
