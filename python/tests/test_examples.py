"""Runs the examples as a user would, with servers on the loopback interface."""

import gzip
import json
import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyarrow.parquet
import pytest

import tagsift.warc

BIN_DIR = Path(sys.executable).parent
HTML_HEADER = ("Content-Type", "text/html")


@contextmanager
def serve(site, host="127.0.0.1"):
    """Serves `site`. Yields the base URL and the requested paths.

    `site` maps each path to (body, *headers), or to a function that takes the request and returns that. A
    body is bytes or an iterator over chunks. A response with a Location is a redirect.
    """
    requested_paths = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requested_paths.append(self.path)
            response = site.get(self.path, (b"",))
            body, *headers = response(self) if callable(response) else response
            self.send_response(302 if "Location" in dict(headers) else 200 if self.path in site else 404)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            with suppress(ConnectionError):
                for chunk in [body] if isinstance(body, bytes) else body:
                    self.wfile.write(chunk)

    with ThreadingHTTPServer((host, 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://{host}:{server.server_port}/", requested_paths
        server.shutdown()


@pytest.fixture
def spark_job(examples_dir, tmp_path):
    def run(*arguments, master="local[2]", **variables):
        settings = ["driver.host=127.0.0.1", "driver.bindAddress=127.0.0.1", "ui.enabled=false"]
        command = [BIN_DIR / "spark-submit", "--master", master]
        command += [argument for setting in settings for argument in ("--conf", f"spark.{setting}")]
        command += [examples_dir / "spark_job.py", "--output", "table", *arguments]
        environment = (
            os.environ
            | variables
            | {
                "SPARK_LOCAL_IP": "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME": "localhost",
                "PYSPARK_PYTHON": sys.executable,
                "PATH": f"{BIN_DIR}{os.pathsep}{os.environ['PATH']}",
            }
        )
        return subprocess.run(
            command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False
        )

    return run


@pytest.mark.parametrize("is_served", [False, True])
def test_the_spark_job_matches_a_single_process_run(spark_job, warc_response, tmp_path, is_served):
    def page_record(name):
        return warc_response(
            name, f"<html lang=fr><title>{name}</title><a href=next>Thé {name}".encode(), gzipped=True
        )

    unsupported = warc_response("refused", b"<meta charset=iso-2022-kr>", gzipped=True)
    archives = {
        "a": page_record("1") + page_record("2"),
        "b": unsupported + page_record("3"),
        "c": page_record("4") + page_record("5")[:-25],
    }
    expected = []
    for name, archive in archives.items():
        (tmp_path / name).write_bytes(archive)
        try:
            for page in tagsift.warc.pages(tmp_path / name):
                row = {key: page.to_dict()[key] for key in ("url", "title", "language", "text", "record")}
                links = [{"url": link.url, "text": link.text, "element": "a"} for link in page.links]
                expected.append(row | {"links": links, "archive": name})
        except tagsift.warc.CutOffError:
            assert name == "c"

    paths = gzip.compress(b"a\r\nb\n\n")
    (tmp_path / "warc.paths.gz").write_bytes(paths)
    site = {f"/{name}": (body,) for name, body in (archives | {"warc.paths.gz": paths}).items()}
    with serve(site) as (base_url, _):
        prefix = base_url if is_served else str(tmp_path)
        process = spark_job("--paths", f"{prefix.rstrip('/')}/warc.paths.gz", "--prefix", prefix, "c")
    assert process.returncode == 0, process.stdout[-3000:] + process.stderr[-3000:]

    counts = next(json.loads(line) for line in process.stdout.splitlines() if line.startswith('{"archives'))
    assert counts == {"pages": 4, "skipped, refused encoding": 1, "archives cut off": 1}
    table = pyarrow.parquet.read_table(tmp_path / "table").to_pylist()
    assert sorted(table, key=lambda row: row["url"]) == expected
    assert len(list((tmp_path / "table").glob("*.parquet"))) == len(archives)


def test_the_spark_job_can_write_main_markdown_and_the_article(spark_job, warc_response, article, tmp_path):
    page = (
        b'<meta name=citation_author content="Example, Ann"><meta name=date content=2024-03-05>'
        + article.page
    )
    (tmp_path / "a").write_bytes(warc_response("a", page))
    process = spark_job("--main", "--markdown", "--article", "a")
    assert process.returncode == 0, process.stdout[-3000:] + process.stderr[-3000:]
    [row] = pyarrow.parquet.read_table(tmp_path / "table").to_pylist()
    assert row["text"] == "# Loans\n\n" + article.text.replace("\n", "\n\n")
    assert row["article"] == tagsift.article(page, url=row["url"])
    assert (row["article"]["authors"], row["article"]["published"]) == (["Ann Example"], "2024-03-05")


@pytest.mark.parametrize(
    ("name", "error"), [("missing", "FileNotFoundError"), ("short", "ClientPayloadError")]
)
def test_the_spark_job_fails_if_an_archive_cannot_be_read(spark_job, warc_response, tmp_path, name, error):
    with serve({"/short": (warc_response("a", b""), ("Content-Length", "9999"))}) as (base_url, _):
        process = spark_job(base_url + name if name == "short" else name)
    assert process.returncode != 0 and error in process.stdout + process.stderr
    assert not (tmp_path / "table/_SUCCESS").exists()


def test_the_spark_job_waits_for_a_slow_server_and_retries_a_silent_one(spark_job, warc_response, tmp_path):
    timeout, records = 2, [warc_response(str(number), b"tea", gzipped=True) for number in range(25)]
    # This scales down aiohttp's limit on a whole download, in every Python process that Spark starts.
    (tmp_path / "sitecustomize.py").write_text(
        f"import aiohttp.client as client\nclient.DEFAULT_TIMEOUT = client.ClientTimeout(total={timeout})"
    )

    def slow(_):
        def chunks():
            for record in records:
                time.sleep(timeout / 10)
                yield record

        return (chunks(),)

    def silent_at_first(_):
        def chunks(pause):
            yield records[0]
            time.sleep(pause)
            yield records[1]

        # Each attempt makes two requests, of which the first only looks at the headers.
        return (chunks(600 if requested_paths.count("/silent") <= 2 else 0),)

    with serve({"/slow": slow, "/silent": silent_at_first}) as (base_url, requested_paths):
        arguments = f"--timeout={timeout}", f"--prefix={base_url}", "slow", "silent"
        process = spark_job(*arguments, master="local[2,4]", PYTHONPATH=str(tmp_path))
    assert process.returncode == 0, process.stdout[-3000:] + process.stderr[-3000:]
    assert "Timeout" in process.stdout + process.stderr and '{"pages": 27}' in process.stdout
    archives = pyarrow.parquet.read_table(tmp_path / "table")["archive"].to_pylist()
    assert sorted(archives) == ["silent"] * 2 + ["slow"] * len(records)


@pytest.fixture
def crawl(examples_dir, tmp_path):
    """Returns a function that runs the spider from a URL, and returns its items in the order of their URLs."""

    def run(url):
        command = [
            sys.executable,
            "-m",
            "scrapy",
            "runspider",
            examples_dir / "spider.py",
            "-a",
            f"url={url}",
        ]
        command += ["-O", "out.jsonl", "-s", "HTTPPROXY_ENABLED=0"]
        process = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=True
        )
        assert "listening" not in process.stderr.lower() and "ERROR" not in process.stderr
        items = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text("utf-8").splitlines()]
        return sorted(items, key=lambda item: item["url"])

    return run


def test_the_spider_reads_a_site(crawl):
    home = "<title>Home</title><a href=http://[your-site]/></a><a href=/></a><a href=mailto:a></a>"
    home += "<a href=hidden rel='me NoFollow'></a>" + "".join(f"<a href={name}#top></a>" for name in "abcdef")
    site = {
        "/": (home.encode(), HTML_HEADER),
        "/a": ("<meta charset=latin1><h1>Thé <b>vert</b></h1><img src=c>".encode(), HTML_HEADER),
        "/b": (b"<meta name=robots content=none><a href=hidden>", HTML_HEADER),
        "/c": (b"<p>", HTML_HEADER, ("Content-Type", "image/png")),
        "/d": (b"Twice", HTML_HEADER, HTML_HEADER),
        "/e": (
            b"<a href=hidden>",
            HTML_HEADER,
            ("X-Robots-Tag", "NoIndex"),
            ("X-Robots-Tag", "max-snippet: 9, nofollow"),
        ),
        "/f": (b"Ours", HTML_HEADER, ("X-Robots-Tag", "otherbot: nofollow, noindex")),
    }
    with serve(site) as (base_url, requested_paths):
        items = crawl(base_url)

    assert sorted(requested_paths) == [*site, "/robots.txt"]
    empty = {"title": None, "text": "", "headings": [], "images": []}
    assert items == [
        empty | {"url": base_url, "title": "Home"},
        empty | {"url": f"{base_url}a", "text": "Thé vert", "headings": ["Thé vert"], "images": ["c"]},
        empty | {"url": f"{base_url}d", "text": "Twice"},
        empty | {"url": f"{base_url}f", "text": "Ours"},
    ]


def test_the_spider_follows_a_start_address_that_redirects_to_set_a_cookie(crawl):
    def home(request):
        if request.headers["Cookie"] != "seen=1":
            return b"", ("Location", "/"), ("Set-Cookie", "seen=1")
        return b"Home<a href=/></a><a href=a></a><a href=index></a>", HTML_HEADER

    site = {"/": home, "/a": (b"A", HTML_HEADER), "/index": (b"", ("Location", "/"))}
    with serve(site) as (base_url, _):
        assert [item["text"] for item in crawl(base_url)] == ["Home", "A"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs several loopback addresses")
def test_the_spider_stays_on_the_host_that_the_start_address_redirects_to(crawl):
    with serve({}, "127.0.0.3") as (other_url, other_paths):
        site = {
            "/": (
                f"Home<a href=a></a><a href=b></a><a href=c></a><a href={other_url}>".encode(),
                HTML_HEADER,
            ),
            "/a": (b"A", HTML_HEADER),
            "/b": (b"Private", HTML_HEADER),
            "/c": (b"", ("Location", other_url)),
            "/robots.txt": (b"User-agent: *\nDisallow: /b",),
        }
        with (
            serve(site, "127.0.0.2") as (base_url, _),
            serve({"/": (b"", ("Location", base_url))}) as (start_url, _),
        ):
            assert [item["url"] for item in crawl(start_url)] == [base_url, f"{base_url}a"]
    assert other_paths == []


def test_the_spider_does_not_take_the_value_of_a_rule_for_a_rule(crawl):
    def page(next_page, rules):
        return f"<a href={next_page}></a>".encode(), HTML_HEADER, ("X-Robots-Tag", rules)

    site = {
        "/": page("a", "max-image-preview: none"),
        "/a": page("b", "max-snippet:0, Max-Image-Preview : NONE"),
        "/b": (b"<meta name=robots content='max-image-preview: none'><a href=c></a>", HTML_HEADER),
        "/c": page("d", "max-image-preview:none, none"),
        "/d": (b"Hidden", HTML_HEADER),
    }
    with serve(site) as (base_url, _):
        assert [item["url"].removeprefix(base_url) for item in crawl(base_url)] == ["", "a", "b"]
