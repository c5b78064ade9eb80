//! Crawls one site, a few pages at a time: `cargo run --example crawl -- http://localhost:8000/`
//!
//! For HTTPS add `--features reqwest/rustls`. A real crawler would also obey robots.txt.

use std::{
    collections::{HashSet, VecDeque},
    error::Error,
    time::Duration,
};

use reqwest::{
    Client, ClientBuilder, Response,
    header::{CONTENT_ENCODING, CONTENT_TYPE, LOCATION},
    redirect::Policy,
};
use tagsift::{Options, Page, PageReader, Url};
use tokio::task::JoinSet;

const MAX_CONCURRENT_REQUESTS: usize = 4;
const MAX_REQUESTS: usize = 100;
/// The max number of bytes that are kept of a page.
const MAX_RECORD_SIZE: usize = 1 << 20;
/// Reading stops once this many bytes of a decompressed body have been read.
const MAX_BODY_SIZE: usize = 16 << 20;

pub type BoxError = Box<dyn Error + Send + Sync>;

enum Fetched {
    Page(Box<Page>),
    Redirect(Url),
}

async fn fetch(client: Client, url: Url, hint: Option<String>) -> Result<Fetched, BoxError> {
    let mut response = client.get(url.clone()).send().await?.error_for_status()?;
    if response.status().is_redirection() {
        let location = response.headers().get(LOCATION).ok_or("a redirect to nowhere")?;
        return Ok(Fetched::Redirect(url.join(&String::from_utf8_lossy(location.as_bytes()))?));
    }
    let content_type = html_content_type(&response)?;
    let options = Options::new().size_limit(MAX_RECORD_SIZE).content_type(&content_type);
    let mut reader =
        PageReader::new(hint.as_deref().into_iter().fold(options, Options::hint), Some(url));

    let (mut is_html, mut length) = (!content_type.is_empty(), 0);
    let is_complete = loop {
        let chunk = match response.chunk().await {
            Ok(Some(chunk)) if length < MAX_BODY_SIZE => chunk,
            // If the connection fails or the body is too long, keep the part that was read.
            end => break matches!(end, Ok(None)),
        };
        // Without a Content-Type, a body counts as HTML only if it starts with `<`.
        match chunk.iter().find(|byte| !b" \t\r\n\xEF\xBB\xBF".contains(byte)) {
            Some(b'<') => is_html = true,
            Some(_) if !is_html => return Err("not HTML".into()),
            _ => {}
        }
        reader.feed(&chunk)?;
        length += chunk.len();
    };
    let mut page = reader.finish()?;
    page.truncated |= !is_complete;
    Ok(Fetched::Page(Box::new(page)))
}

/// Returns all Content-Type headers joined into one value. Fails if the body is not HTML or is
/// still compressed.
fn html_content_type(response: &Response) -> Result<String, BoxError> {
    // reqwest removes this header after it decompresses the body.
    if let Some(coding) =
        response.headers().get(CONTENT_ENCODING).filter(|value| *value != "identity")
    {
        return Err(format!("unknown Content-Encoding {coding:?}").into());
    }
    let values = response.headers().get_all(CONTENT_TYPE).iter();
    let values: Vec<_> = values.map(|value| String::from_utf8_lossy(value.as_bytes())).collect();
    let last = values.last().and_then(|value| value.split([';', ',']).next());
    match last.map(|essence| essence.trim().to_ascii_lowercase()).as_deref() {
        None | Some("" | "text/html" | "application/xhtml+xml") => Ok(values.join(",")),
        Some(other) => Err(format!("not HTML but {other:?}").into()),
    }
}

fn forbids(page: &Page, rule: &str) -> bool {
    page.robots.iter().any(|directive| directive == rule || directive == "none")
}

/// Returns the URLs to follow from `page`, each with its link's `charset` as an encoding hint.
fn next_pages(page: &Page) -> Vec<(Url, Option<String>)> {
    let links = page.links.iter().filter(|link| {
        matches!(
            (&*link.element, &*link.attribute),
            ("a" | "area", "href") | ("frame" | "iframe" | "meta", _)
        )
    });
    let links = links.filter_map(|link| Some((link.url.parse().ok()?, link.charset.clone())));
    if forbids(page, "nofollow") { Vec::new() } else { links.collect() }
}

/// Crawls the pages on one site that are reachable from `start`, and passes each to `on_page`.
///
/// If `start` redirects, for example from `http` to `https`, the site is the origin of the final
/// URL.
pub(crate) async fn crawl(
    client: ClientBuilder,
    start: Url,
    mut on_page: impl FnMut(Url, Result<Page, BoxError>),
) -> Result<(), BoxError> {
    // A redirect is queued like a link, so that its target is fetched only once.
    let client = client.redirect(Policy::none()).timeout(Duration::from_secs(30)).build()?;
    let mut site = None;
    let mut seen = HashSet::from([start.clone()]);
    let mut queue = VecDeque::from([(start, None)]);
    let mut tasks = JoinSet::new();
    loop {
        while tasks.len() < MAX_CONCURRENT_REQUESTS
            && let Some((url, hint)) = queue.pop_front()
        {
            let fetched = fetch(client.clone(), url.clone(), hint);
            tasks.spawn(async move { (url, fetched.await) });
        }
        let Some((url, fetched)) = tasks.join_next().await.transpose()? else {
            return site.map(drop).ok_or("the start address leads to no page".into());
        };
        let next = match fetched {
            Ok(Fetched::Redirect(target)) => vec![(target, None)],
            Ok(Fetched::Page(page)) => {
                site.get_or_insert(url.origin());
                let next = next_pages(&page);
                if !forbids(&page, "noindex") {
                    on_page(url, Ok(*page));
                }
                next
            }
            Err(error) => {
                on_page(url, Err(error));
                Vec::new()
            }
        };
        for (mut url, hint) in next {
            url.set_fragment(None);
            let is_on_site = matches!(url.scheme(), "http" | "https")
                && site.as_ref().is_none_or(|site| *site == url.origin());
            if is_on_site && seen.len() < MAX_REQUESTS && seen.insert(url.clone()) {
                queue.push_back((url, hint));
            }
        }
    }
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    let start = std::env::args().nth(1).ok_or("usage: crawl URL")?.parse()?;
    let print = |url, page: Result<Page, BoxError>| match page {
        Ok(page) => println!("{url} {:?}", page.title.unwrap_or_default()),
        Err(error) => eprintln!("{url} failed: {error}"),
    };
    crawl(Client::builder(), start, print).await
}
