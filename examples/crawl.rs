//! Crawls one site, a few pages at a time: `cargo run --example crawl -- http://localhost:8000/`
//!
//! For HTTPS add `--features reqwest/rustls`. A real crawler would also obey robots.txt.

use std::{
    collections::{HashSet, VecDeque},
    error::Error,
    time::Duration,
};

use reqwest::{Client, ClientBuilder, header::CONTENT_TYPE, redirect::Policy};
use tagsift::{Event, Link, LinkExtractor, Options, TextExtractor, Tokenizer, Url};
use tokio::task::JoinSet;

const AT_ONCE: usize = 4;
const MOST_PAGES: usize = 100;

type Failure = Box<dyn Error + Send + Sync>;

/// What was read of a page. If it failed halfway, that is the first half.
#[derive(Debug, Default)]
pub struct Page {
    pub text: String,
    /// Each link with its `charset`.
    links: Vec<(Url, Option<String>)>,
    pub failure: Option<Failure>,
}

async fn read(
    client: Client,
    url: Url,
    hint: Option<String>,
    page: &mut Page,
) -> Result<(), Failure> {
    let mut response = client.get(url).send().await?.error_for_status()?;
    let mut options = Options::new().tld(response.url().domain().unwrap_or_default());
    if let Some(value) = response.headers().get(CONTENT_TYPE) {
        if !value.as_bytes().to_ascii_lowercase().starts_with(b"text/html") {
            return Err("not HTML".into());
        }
        options = options.content_type(value);
    }
    if let Some(hint) = hint {
        options = options.hint(&hint);
    }

    let mut links = LinkExtractor::new(&options, Some(response.url().clone()));
    let mut text = TextExtractor::new();
    let mut on_link = |link: Link<'_>| {
        if let ("a" | "area" | "frame" | "iframe" | "meta", Ok(url)) =
            (link.element(), link.url().parse())
        {
            page.links.push((url, link.charset().map(String::from)));
        }
    };
    let mut on_event = |event: Event<'_>| {
        links.push(event, &mut on_link);
        text.push(event, &mut page.text);
    };
    let mut tokenizer = Tokenizer::new(options);
    let end = loop {
        match response.chunk().await {
            Ok(Some(chunk)) => tokenizer.feed(&chunk, &mut on_event)?,
            end => break end,
        };
    };
    // Finish even if the connection was cut, since some input may be held back.
    tokenizer.finish(&mut on_event)?;
    links.finish(&mut on_link)?;
    end?;
    Ok(())
}

/// Reads the pages that `start` leads to on its own site, and passes each to `on_page`.
pub(crate) async fn crawl(
    client: ClientBuilder,
    start: Url,
    mut on_page: impl FnMut(Url, Page),
) -> Result<(), Failure> {
    let (site, origin) = (start.origin(), start.origin());
    let redirects = Policy::custom(move |attempt| {
        let follow = attempt.url().origin() == origin && attempt.previous().len() < 10;
        if follow {
            attempt.follow()
        } else {
            attempt.error("redirected off the site, or in circles")
        }
    });
    let client = client.redirect(redirects).timeout(Duration::from_secs(30)).build()?;

    let mut seen = HashSet::from([start.clone()]);
    let mut queue = VecDeque::from([(start, None)]);
    let mut tasks = JoinSet::new();
    loop {
        while tasks.len() < AT_ONCE
            && let Some((url, hint)) = queue.pop_front()
        {
            let client = client.clone();
            tasks.spawn(async move {
                let mut page = Page::default();
                page.failure = read(client, url.clone(), hint, &mut page).await.err();
                (url, page)
            });
        }
        let Some((url, mut page)) = tasks.join_next().await.transpose()? else { return Ok(()) };
        for (mut link, hint) in page.links.drain(..) {
            link.set_fragment(None);
            if link.origin() == site && seen.len() < MOST_PAGES && seen.insert(link.clone()) {
                queue.push_back((link, hint));
            }
        }
        on_page(url, page);
    }
}

#[tokio::main]
async fn main() -> Result<(), Failure> {
    let start = std::env::args().nth(1).ok_or("usage: crawl URL")?.parse()?;
    let print = |url, page: Page| match page.failure {
        None => println!("{url} {:?}", page.text.lines().next().unwrap_or_default()),
        Some(failure) => println!("{url} failed: {failure}"),
    };
    crawl(Client::builder(), start, print).await
}
