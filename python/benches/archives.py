"""Prints the table of speeds on a gzipped archive of corpus/sites in TAGSIFT_DATA.

    python benches/archives.py path/to/tagsift

The entrants take turns, and each keeps its best time.
"""

import gzip
import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from fastwarc.warc import ArchiveIterator, WarcRecordType
from pages import HEADER, race, resiliparse_text, sites

import tagsift.warc

ROUNDS = 30
COPIES = 2
"""How often the archive has each page, so that the start and the end of a run count for little."""

Job = Callable[[Path], object]


def record(body: bytes, media_type: str) -> bytes:
    block = f"HTTP/1.1 200 OK\r\nContent-Type: {media_type}\r\n\r\n".encode() + body
    head = "WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: https://example.com/\r\n"
    head += f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(block)}\r\n\r\n"
    return gzip.compress(head.encode() + block + b"\r\n\r\n", 6)


def inflating(threads: int) -> Job:
    """The same bytes under another type, so that they are inflated and checked, and nothing more."""
    return lambda folder: len(list(tagsift.warc.pages(folder / "images.warc.gz", threads=threads)))


def text(threads: int) -> Job:
    def job(folder: Path) -> int:
        pages = tagsift.warc.pages(folder / "pages.warc.gz", threads=threads, links=False, metadata=False)
        return sum(len(page.text) for page in pages)

    return job


def their_text(folder: Path) -> int:
    with open(folder / "pages.warc.gz", "rb") as file:
        records = ArchiveIterator(file, record_types=WarcRecordType.response)
        return sum(len(resiliparse_text(each.reader.read())) for each in records)


def lines(threads: int, line: Callable[[tagsift.Page], str]) -> Job:
    return lambda folder: sum(
        map(len, map(line, tagsift.warc.pages(folder / "pages.warc.gz", threads=threads)))
    )


def command(threads: int) -> Job:
    def job(folder: Path) -> int:
        arguments = [sys.argv[1], "warc", f"--threads={threads}", str(folder / "pages.warc.gz")]
        return subprocess.run(
            arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True
        ).returncode

    return job


ROWS: dict[str, list[Job]] = {
    "Inflating alone": [inflating(1), inflating(2)],
    "Text, from Python": [text(1), text(2)],
    "Text, by FastWARC with Resiliparse": [their_text],
    "Whole records as JSON, by the command": [command(1), command(2)],
    "The same by `to_json()`": [lines(1, tagsift.Page.to_json), lines(2, tagsift.Page.to_json)],
    "The same by `json.dumps(page.to_dict())`": [lines(1, lambda page: json.dumps(page.to_dict()))],
}


def main() -> None:
    pages = sites()
    entrants = {f"{title} {number}": job for title, jobs in ROWS.items() for number, job in enumerate(jobs)}
    with TemporaryDirectory() as name:
        for file, media_type in {"pages.warc.gz": HEADER, "images.warc.gz": "image/png"}.items():
            Path(name, file).write_bytes(b"".join(record(body, media_type) for body in pages) * COPIES)
        outcomes = race([Path(name)], COPIES * sum(map(len, pages)), entrants, ROUNDS)
    speeds = {outcome.name: outcome.speed for outcome in outcomes}
    print("| Work | One thread, MB/s | Two threads, MB/s | Gain |\n|---|--:|--:|--:|")
    for title in ROWS:
        one, two = speeds[f"{title} 0"], speeds.get(f"{title} 1")
        print(f"| {title} | {one:.0f} | " + (f"{two:.0f} | {two / one:.2f} |" if two else "| |"))


if __name__ == "__main__":
    main()
