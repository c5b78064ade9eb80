"""The examples, run as their users would, on loopback."""

import gzip
import json
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyarrow.parquet
import pytest

import tagsift.warc

PROGRAMS = Path(sys.executable).parent
HTML = ("Content-Type", "text/html")


@contextmanager
def serving(site):
    """Serves each path's body and headers. Gives the address, and the paths that were asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            body, *headers = site.get(self.path, (b"",))
            self.send_response(200 if self.path in site else 404)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/", asked
        server.shutdown()


@pytest.fixture
def spark_job(examples, tmp_path):
    def run(*arguments):
        settings = ["driver.host=127.0.0.1", "driver.bindAddress=127.0.0.1", "ui.enabled=false"]
        command = [PROGRAMS / "spark-submit", "--master", "local[2]"]
        command += [word for it in settings for word in ("--conf", f"spark.{it}")]
        command += [examples / "spark_job.py", "--output", "table", *arguments]
        environment = os.environ | {
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME": "localhost",
            "PYSPARK_PYTHON": sys.executable,
            "PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}",
        }
        return subprocess.run(
            command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False
        )

    return run


@pytest.mark.parametrize("is_served", [False, True])
def test_the_spark_job_gives_what_one_process_does(spark_job, response, tmp_path, is_served):
    def page(name):
        return response(
            name, f"<html lang=fr><title>{name}</title><a href=next>Thé {name}".encode(), zipped=True
        )

    refused = response("refused", b"<meta charset=iso-2022-kr>", zipped=True)
    archives = {"a": page("1") + page("2"), "b": refused + page("3"), "c": page("4") + page("5")[:-25]}
    expected = []
    for name, archive in archives.items():
        (tmp_path / name).write_bytes(archive)
        try:
            for it in tagsift.warc.pages(tmp_path / name):
                row = {key: it.to_dict()[key] for key in ("url", "title", "language", "text", "record")}
                links = [{"url": link.url, "text": link.text, "element": "a"} for link in it.links]
                expected.append(row | {"links": links, "archive": name})
        except tagsift.warc.CutOffError:
            assert name == "c"

    paths = gzip.compress(b"a\r\nb\n\n")
    (tmp_path / "warc.paths.gz").write_bytes(paths)
    site = {f"/{name}": (body,) for name, body in (archives | {"warc.paths.gz": paths}).items()}
    with serving(site) as (address, _):
        prefix = address if is_served else str(tmp_path)
        done = spark_job("--paths", f"{prefix.rstrip('/')}/warc.paths.gz", "--prefix", prefix, "c")
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]

    counts = next(json.loads(line) for line in done.stdout.splitlines() if line.startswith('{"archives'))
    assert counts == {"pages": 4, "skipped, refused encoding": 1, "archives cut off": 1}
    table = pyarrow.parquet.read_table(tmp_path / "table").to_pylist()
    assert sorted(table, key=lambda row: row["url"]) == expected
    assert len(list((tmp_path / "table").glob("*.parquet"))) == len(archives)


def test_the_spark_job_can_keep_the_main_text_as_markdown(spark_job, response, article, tmp_path):
    (tmp_path / "a").write_bytes(response("a", article.page))
    done = spark_job("--main", "--markdown", "a")
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    texts = pyarrow.parquet.read_table(tmp_path / "table")["text"].to_pylist()
    assert texts == [article.text.replace("\n", "\n\n")]


@pytest.mark.parametrize(
    ("name", "error"), [("missing", "FileNotFoundError"), ("short", "ClientPayloadError")]
)
def test_the_spark_job_fails_if_an_archive_cannot_be_read(spark_job, response, tmp_path, name, error):
    with serving({"/short": (response("a", b""), ("Content-Length", "9999"))}) as (address, _):
        done = spark_job(address + name if name == "short" else name)
    assert done.returncode != 0 and error in done.stdout + done.stderr
    assert not (tmp_path / "table/_SUCCESS").exists()


def test_the_spider_reads_a_site(examples, tmp_path):
    home = "<title>Home</title><a href=http://[your-site]/></a><a href=/></a><a href=mailto:a></a>"
    home += "<a href=hidden rel='me NoFollow'></a>" + "".join(f"<a href={it}#top></a>" for it in "abcdef")
    site = {
        "/": (home.encode(), HTML),
        "/a": ("<meta charset=latin1><h1>Thé <b>vert</b></h1><img src=c>".encode(), HTML),
        "/b": (b"<meta name=robots content=none><a href=hidden>", HTML),
        "/c": (b"<p>", HTML, ("Content-Type", "image/png")),
        "/d": (b"Twice", HTML, HTML),
        "/e": (
            b"<a href=hidden>",
            HTML,
            ("X-Robots-Tag", "NoIndex"),
            ("X-Robots-Tag", "max-snippet: 9, nofollow"),
        ),
        "/f": (b"Ours", HTML, ("X-Robots-Tag", "otherbot: nofollow, noindex")),
    }
    with serving(site) as (start, asked):
        command = [sys.executable, "-m", "scrapy", "runspider", examples / "spider.py", "-a", f"url={start}"]
        command += ["-O", "out.jsonl", "-s", "HTTPPROXY_ENABLED=0"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=True)

    assert "listening" not in done.stderr.lower() and "ERROR" not in done.stderr
    assert sorted(asked) == [*site, "/robots.txt"]
    items = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text("utf-8").splitlines()]
    empty = {"title": None, "text": "", "headings": [], "images": []}
    assert sorted(items, key=lambda item: item["url"]) == [
        empty | {"url": start, "title": "Home"},
        empty | {"url": f"{start}a", "text": "Thé vert", "headings": ["Thé vert"], "images": ["c"]},
        empty | {"url": f"{start}d", "text": "Twice"},
        empty | {"url": f"{start}f", "text": "Ours"},
    ]
