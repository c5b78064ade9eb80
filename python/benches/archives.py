"""Prints a table of throughput on a gzipped archive of corpus/sites in TAGSIFT_DATA.

    python benches/archives.py path/to/tagsift

The candidates run alternately for several rounds, and each candidate's best time is used.
"""

import gzip
import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fastwarc.warc import ArchiveIterator, WarcRecordType
from pages import CONTENT_TYPE, load_pages, measure, resiliparse_main, resiliparse_text, trafilatura_main

import tagsift.warc

ROUNDS = 30
SLOW_ROUNDS = 3
"""The rounds of the candidate that takes far longer than the others."""
COPIES = 2
"""Copies of each page in the archive. A longer archive reduces the share of startup and shutdown time."""

Job = Callable[[Path], object]


def warc_record(body: bytes, media_type: str) -> bytes:
    block = f"HTTP/1.1 200 OK\r\nContent-Type: {media_type}\r\n\r\n".encode() + body
    head = "WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: https://example.com/\r\n"
    head += f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(block)}\r\n\r\n"
    return gzip.compress(head.encode() + block + b"\r\n\r\n", 6)


def inflate_job(threads: int) -> Job:
    """Reads the same bodies labelled as images, so that the records are only inflated and checked."""
    return lambda folder: len(list(tagsift.warc.pages(folder / "images.warc.gz", threads=threads)))


def text_job(threads: int, **options: Any) -> Job:
    def job(folder: Path) -> int:
        pages = tagsift.warc.pages(folder / "pages.warc.gz", threads=threads, links=False, **options)
        return sum(len(page.text) for page in pages)

    return job


def fastwarc_job(extract: Callable[[bytes], str]) -> Job:
    def job(folder: Path) -> int:
        with open(folder / "pages.warc.gz", "rb") as file:
            records = ArchiveIterator(file, record_types=WarcRecordType.response)
            return sum(len(extract(record.reader.read())) for record in records)

    return job


def json_job(threads: int, serialize: Callable[[tagsift.Page], str]) -> Job:
    return lambda folder: sum(
        map(len, map(serialize, tagsift.warc.pages(folder / "pages.warc.gz", threads=threads)))
    )


def cli_job(threads: int, *flags: str) -> Job:
    def job(folder: Path) -> int:
        arguments = [sys.argv[1], "warc", f"--threads={threads}", *flags, str(folder / "pages.warc.gz")]
        return subprocess.run(
            arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True
        ).returncode

    return job


CORPUS_FLAGS = ["--main", "--markdown", "--no-links"]
SLOW_ROW = "Main Markdown, by FastWARC with trafilatura"
ROWS: dict[str, list[Job]] = {
    "Inflating alone": [inflate_job(1), inflate_job(2)],
    "Main Markdown as JSON, by the command": [cli_job(1, *CORPUS_FLAGS), cli_job(2, *CORPUS_FLAGS)],
    "Main Markdown, from Python": [text_job(threads, main=True, markdown=True) for threads in (1, 2)],
    "Main text, by FastWARC with Resiliparse": [fastwarc_job(resiliparse_main)],
    SLOW_ROW: [fastwarc_job(partial(trafilatura_main, output_format="markdown"))],
    "Text, from Python": [text_job(threads, metadata=False) for threads in (1, 2)],
    "Text, by FastWARC with Resiliparse": [fastwarc_job(resiliparse_text)],
    "Whole records as JSON, by the command": [cli_job(1), cli_job(2)],
    "Whole records as JSON, by `to_json()`": [
        json_job(1, tagsift.Page.to_json),
        json_job(2, tagsift.Page.to_json),
    ],
    "Whole records as JSON, by `json.dumps(page.to_dict())`": [
        json_job(1, lambda page: json.dumps(page.to_dict()))
    ],
}


def main() -> None:
    pages = load_pages()
    candidates = {f"{title} {index}": job for title, jobs in ROWS.items() for index, job in enumerate(jobs)}
    slow = {f"{SLOW_ROW} 0": candidates.pop(f"{SLOW_ROW} 0")}
    with TemporaryDirectory() as temp_dir:
        for file, media_type in {"pages.warc.gz": CONTENT_TYPE, "images.warc.gz": "image/png"}.items():
            Path(temp_dir, file).write_bytes(
                b"".join(warc_record(body, media_type) for body in pages) * COPIES
            )
        folders, size = [Path(temp_dir)], COPIES * sum(map(len, pages))
        measurements = measure(folders, size, candidates, ROUNDS) + measure(folders, size, slow, SLOW_ROUNDS)
    speeds = {measurement.name: measurement.speed for measurement in measurements}
    print("| Work | One thread, MB/s | Two threads, MB/s | Gain |\n|---|--:|--:|--:|")
    for title in ROWS:
        one_thread, two_threads = speeds[f"{title} 0"], speeds.get(f"{title} 1")
        print(
            f"| {title} | {one_thread:.0f} | "
            + (f"{two_threads:.0f} | {two_threads / one_thread:.2f} |" if two_threads else "| |")
        )


if __name__ == "__main__":
    main()
