//! Runs the example crawler against HTTP servers on loopback that the test starts itself.

#[allow(dead_code, reason = "its main is not run")]
#[path = "../examples/crawl.rs"]
mod example;

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Write},
    net::{SocketAddr, TcpListener, TcpStream},
    thread,
    time::Duration,
};

use flate2::{Compression, write::GzEncoder};

fn head(stream: &mut TcpStream, content_type: &str, more: &str) -> io::Result<()> {
    write!(
        stream,
        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: {content_type}\r\n{more}\r\n"
    )
}

fn chunked(stream: &mut TcpStream, body: &[u8], size: usize, pause: Duration) -> io::Result<()> {
    for chunk in body.chunks(size) {
        stream
            .write_all(&[format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat())?;
        thread::sleep(pause);
    }
    Ok(())
}

fn answer(mut stream: TcpStream, elsewhere: SocketAddr) -> io::Result<()> {
    const CHUNKED: &str = "Transfer-Encoding: chunked\r\n";
    const LAST_CHUNK: &[u8] = b"0\r\n\r\n";
    let request: Vec<String> = BufReader::new(&stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let stream = &mut stream;
    stream.set_nodelay(true)?;
    match request[0].split(' ').nth(1).unwrap() {
        "/" => {
            let links = "<a href=gzip></a><a href=slow#top></a><a href=hinted charset=iso-8859-5></a><a href=cut></a><a href=away></a>";
            head(stream, "text/html", CHUNKED)?;
            chunked(
                stream,
                format!("Home{links}<a href=/></a><a href=http://{elsewhere}/></a>").as_bytes(),
                11,
                Duration::ZERO,
            )?;
            stream.write_all(LAST_CHUNK)
        }
        "/gzip" => {
            let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
            gzip.write_all(b"<meta charset=utf-8><p>\xF0\xD2\xC9\xD7\xC5\xD4")?;
            head(
                stream,
                "text/html; charset=KOI8-R",
                &format!("Content-Encoding: gzip\r\n{CHUNKED}"),
            )?;
            chunked(stream, &gzip.finish()?, 7, Duration::ZERO)?;
            stream.write_all(LAST_CHUNK)
        }
        "/slow" => {
            head(stream, "text/html", CHUNKED)?;
            chunked(
                stream,
                b"<title>\x90\x85</title><meta charset=shift_jis>&eacute;",
                1,
                Duration::from_millis(2),
            )?;
            stream.write_all(LAST_CHUNK)
        }
        // One letter is too little to guess from.
        "/hinted" => head(stream, "text/html", "").and_then(|()| stream.write_all(b"<p>\xEF")),
        // The link lies in held input when the connection ends.
        "/cut" => {
            head(stream, "text/html", "Content-Length: 1000\r\n")?;
            stream.write_all("Café<a href=before-cut></a><a href=never".as_bytes())
        }
        "/away" => write!(
            stream,
            "HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: http://{elsewhere}/\r\n\r\n"
        ),
        path => head(stream, "text/html", "").and_then(|()| stream.write_all(path.as_bytes())),
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_crawler_reads_a_site_however_it_is_served_and_stays_on_it() {
    let [site, elsewhere] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let (start, other) =
        (format!("http://{}/", site.local_addr().unwrap()), elsewhere.local_addr().unwrap());
    thread::spawn(move || {
        for stream in site.incoming().take(20) {
            thread::spawn(move || answer(stream?, other));
        }
    });

    let mut pages = BTreeMap::new();
    let on_page = |url: tagsift::Url, page: example::Page| {
        assert!(pages.insert(url.path().to_owned(), (page.text, page.failure.is_some())).is_none());
    };
    example::crawl(reqwest::Client::builder().no_proxy(), start.parse().unwrap(), on_page)
        .await
        .unwrap();

    let pages: Vec<_> =
        pages.iter().map(|(path, (text, failed))| (&**path, &**text, *failed)).collect();
    assert_eq!(
        pages,
        [
            ("/", "Home", false),
            ("/away", "", true),
            ("/before-cut", "/before-cut", false),
            ("/cut", "Café", true),
            ("/gzip", "Привет", false),
            ("/hinted", "я", false),
            ("/slow", "水\né", false),
        ]
    );
    elsewhere.set_nonblocking(true).unwrap();
    assert_eq!(elsewhere.accept().unwrap_err().kind(), io::ErrorKind::WouldBlock);
}
