//! Runs the example crawler against HTTP servers on loopback that the test starts itself.

#[allow(dead_code, reason = "its main is not run")]
#[path = "../examples/crawl.rs"]
mod example;

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

use flate2::{Compression, write::GzEncoder};

/// A path, and the raw HTTP response for that path.
type Route = (&'static str, Vec<u8>);

struct Server {
    url: String,
    /// The paths that were requested.
    requests: Arc<Mutex<Vec<String>>>,
}

fn serve(routes: impl FnOnce(&str) -> Vec<Route>) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let (routes, requests) = (BTreeMap::from_iter(routes(&url)), Arc::default());
    let server = Server { url, requests: Arc::clone(&requests) };
    thread::spawn(move || {
        listener
            .incoming()
            .for_each(|stream| _ = handle_request(stream.unwrap(), &routes, &requests))
    });
    server
}

fn handle_request(
    mut stream: TcpStream,
    routes: &BTreeMap<&str, Vec<u8>>,
    requests: &Mutex<Vec<String>>,
) -> io::Result<()> {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let path = request[0].split(' ').nth(1).unwrap();
    requests.lock().unwrap().push(path.into());
    stream.write_all(routes.get(path).unwrap_or(&html(path)))
}

fn response(headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nConnection: close\r\n{headers}\r\n").as_bytes(), body.as_ref()]
        .concat()
}

fn with_content_type(content_type: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    response(&format!("Content-Type: {content_type}\r\n"), body)
}

fn html(body: impl AsRef<[u8]>) -> Vec<u8> {
    with_content_type("text/html", body)
}

fn redirect(location: &str) -> Vec<u8> {
    format!("HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: {location}\r\n\r\n").into()
}

fn gzipped(body: &[u8]) -> Vec<u8> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(body).unwrap();
    response(
        "Content-Type: text/html; charset=KOI8-R\r\nContent-Encoding: gzip\r\n",
        gzip.finish().unwrap(),
    )
}

/// A response with `body` in chunks of one byte.
fn chunked(body: &[u8]) -> Vec<u8> {
    let chunks = body.iter().flat_map(|&byte| [b'1', b'\r', b'\n', byte, b'\r', b'\n']);
    response("Transfer-Encoding: chunked\r\n", chunks.chain(*b"0\r\n\r\n").collect::<Vec<_>>())
}

/// Adds a front page that links to each of `routes`.
fn with_index(mut routes: Vec<Route>) -> Vec<Route> {
    let links: String = routes
        .iter()
        .map(|(path, _)| format!("<a href={path}#top charset=iso-8859-5></a>"))
        .collect();
    routes.push(("/", html(links)));
    routes
}

/// Crawls `server`. Returns each path with its text or its error, except for the front page.
async fn crawl(server: &Server) -> Result<Vec<String>, example::BoxError> {
    let mut pages = Vec::new();
    let on_page = |url: tagsift::Url, page: Result<tagsift::Page, example::BoxError>| {
        pages.push(match page {
            Ok(page) if page.text.len() > 100 => format!(
                "{} {} MiB, cut: {}",
                url.path(),
                page.text.len().div_ceil(1 << 20),
                page.truncated
            ),
            Ok(page) => {
                format!("{} {}{}", url.path(), page.text, if page.truncated { "…" } else { "" })
            }
            Err(error) => format!("{} failed: {error}", url.path()),
        });
    };
    example::crawl(reqwest::Client::builder().no_proxy(), server.url.parse()?, on_page).await?;
    pages.retain(|page| page != "/ ");
    pages.sort();
    Ok(pages)
}

#[tokio::test]
async fn pages_are_read_with_any_coding_and_content_type() {
    let server = serve(|_| {
        with_index(vec![
            ("/bytewise", chunked(b"\n<p>\x90\x85<meta charset=shift_jis>&eacute;")),
            (
                "/cut",
                response("Content-Length: 999\r\n", "<p>Café<a href=before-cut></a><a href=never"),
            ),
            ("/gzip", gzipped(b"<meta charset=utf-8><p>\xF0\xD2\xC9\xD7\xC5\xD4")),
            ("/hinted", html(b"<p>\xEF")),
            (
                "/two-types",
                response(
                    "Content-Type: text/plain\r\nContent-Type: text/html; charset=koi8-r\r\n",
                    b"\xD1",
                ),
            ),
            ("/xhtml", with_content_type("application/xhtml+xml", "<script/>Open")),
        ])
    });
    assert_eq!(
        crawl(&server).await.unwrap(),
        [
            "/before-cut /before-cut",
            "/bytewise 水é",
            "/cut Café…",
            "/gzip Привет",
            "/hinted я",
            "/two-types я",
            "/xhtml Open"
        ]
    );
}

#[tokio::test]
async fn non_html_is_rejected_and_a_huge_page_is_truncated() {
    let server = serve(|_| {
        with_index(vec![
            ("/bomb", gzipped(&b"word ".repeat(4 << 20))),
            (
                "/coded",
                response("Content-Type: text/html\r\nContent-Encoding: compress\r\n", "<p>"),
            ),
            ("/htmlx", with_content_type("text/htmlx", "<p>")),
            ("/png", response("", b"\x89PNG\r\n\x1A\n<p>")),
        ])
    });
    assert_eq!(
        crawl(&server).await.unwrap(),
        [
            "/bomb 1 MiB, cut: true",
            "/coded failed: unknown Content-Encoding \"compress\"",
            "/htmlx failed: not HTML but \"text/htmlx\"",
            "/png failed: not HTML",
        ]
    );
}

#[tokio::test]
async fn each_page_of_the_site_is_fetched_once_and_no_other() {
    let other_site = serve(|_| Vec::new());
    let server = serve(|own_url| {
        let links = format!(
            "<a href=blob:{own_url}/blob></a><a href={}/link></a><a href=target></a>",
            other_site.url
        );
        with_index(vec![
            ("/a", redirect("/target")),
            ("/b", redirect("target")),
            ("/away", redirect(&other_site.url)),
            ("/circle", redirect("/circle")),
            ("/links", html(links)),
        ])
    });
    assert_eq!(crawl(&server).await.unwrap(), ["/links ", "/target /target"]);
    assert_eq!(server.requests.lock().unwrap().len(), 7);
    assert!(other_site.requests.lock().unwrap().is_empty());
}

#[tokio::test]
async fn the_crawl_follows_a_redirect_of_the_start_url_to_another_site() {
    let site = serve(|_| with_index(vec![("/page", html("Moved"))]));
    let old = serve(|_| vec![("/", redirect(&site.url))]);
    assert_eq!(crawl(&old).await.unwrap(), ["/page Moved"]);
    assert!(crawl(&serve(|_| vec![("/", redirect("/"))])).await.is_err());
}

#[tokio::test]
async fn a_robots_meta_is_obeyed() {
    let with_rule = |rule: &str| {
        html(format!("<meta name=robots content={rule}><a href=after-{rule}>Text</a>"))
    };
    let server = serve(|_| {
        with_index(vec![
            ("/a", with_rule("noindex")),
            ("/b", with_rule("nofollow")),
            ("/c", with_rule("none")),
        ])
    });
    assert_eq!(crawl(&server).await.unwrap(), ["/after-noindex /after-noindex", "/b Text"]);
}
