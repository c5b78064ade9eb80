"""The examples, run as their users would, on loopback."""

import json
import os
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyarrow.parquet

import tagsift.warc

PROGRAMS = Path(sys.executable).parent


def test_the_spark_job_gives_what_one_process_does(examples, response, tmp_path):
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
                links = [{"url": link.url, "text": link.text} for link in it.links]
                expected.append(
                    {key: getattr(it, key) for key in ("url", "title", "language", "text")} | {"links": links}
                )
        except tagsift.warc.CutOffError:
            assert name == "c"

    settings = ["spark.driver.host=127.0.0.1", "spark.driver.bindAddress=127.0.0.1", "spark.ui.enabled=false"]
    command = [
        PROGRAMS / "spark-submit",
        "--master",
        "local[2]",
        *(f for it in settings for f in ("--conf", it)),
    ]
    command += [
        examples / "spark_job.py",
        "--output",
        tmp_path / "table",
        *(tmp_path / name for name in archives),
    ]
    environment = os.environ | {
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "localhost",
        "PYSPARK_PYTHON": sys.executable,
        "PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}",
    }
    done = subprocess.run(
        command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]

    counts = next(json.loads(line) for line in done.stdout.splitlines() if line.startswith('{"archives'))
    assert counts == {"pages": 4, "skipped, refused encoding": 1, "archives cut off": 1}
    assert (
        sorted(pyarrow.parquet.read_table(tmp_path / "table").to_pylist(), key=lambda row: row["url"])
        == expected
    )
    assert len(list((tmp_path / "table").glob("*.parquet"))) == len(archives)


def test_the_spider_reads_a_site(examples, tmp_path):
    site = {
        "index.html": "<title>Home</title><a href=a.html#top></a><a href=b.html></a><a href=c.png></a><a href=mailto:a>",
        "a.html": "<meta charset=latin1><h1>Thé <b>vert</b></h1><img src=c.png>",
        "b.html": "<meta name=robots content=none><a href=hidden.html>",
        "hidden.html": "Hidden",
        "c.png": "<p>",
    }
    for name, body in site.items():
        (tmp_path / name).write_bytes(body.encode())
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        start = f"http://127.0.0.1:{server.server_port}/"
        command = [sys.executable, "-m", "scrapy", "runspider", examples / "spider.py", "-a", f"url={start}"]
        command += ["-O", "out.jsonl", "-s", "HTTPPROXY_ENABLED=0"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=True)
        server.shutdown()

    assert "Telnet console listening" not in done.stderr
    assert [json.loads(line) for line in (tmp_path / "out.jsonl").read_text("utf-8").splitlines()] == [
        {"url": start, "title": "Home", "text": "", "headings": [], "images": []},
        {
            "url": f"{start}a.html",
            "title": None,
            "text": "Thé vert",
            "headings": ["Thé vert"],
            "images": ["c.png"],
        },
    ]
