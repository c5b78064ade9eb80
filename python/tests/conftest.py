import gzip
import os
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture
def data_dir():
    assert "TAGSIFT_DATA" in os.environ, "TAGSIFT_DATA must name the folder of test data"
    return Path(os.environ["TAGSIFT_DATA"])


@pytest.fixture
def examples_dir():
    return Path(__file__).parents[1] / "examples"


@pytest.fixture
def article():
    """A page with a menu and a footer, and its main text."""
    lines = [
        f"In year {number} the library lent more books than ever, and its reading room was full."
        for number in "1234"
    ]
    menu = "".join(f"<li><a href={number}>Section {number}</a>" for number in range(12))
    page = f"<title>Loans</title><nav>{menu}</nav><article><p>{'<p>'.join(lines)}</article><footer>Privacy"
    return SimpleNamespace(page=page.encode(), text="\n".join(lines))


@pytest.fixture
def warc_response():
    """Returns a function that builds the bytes of a WARC record containing an HTTP response."""

    def make(name, body, headers="Content-Type: text/html", status="200 OK", gzipped=False):
        block = f"HTTP/1.1 {status}\r\n{headers}\r\n\r\n".encode() + body
        head = (
            f"WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: <https://example.com/{name}>\r\n"
            f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(block)}\r\n\r\n"
        )
        record = head.encode() + block + b"\r\n\r\n"
        return gzip.compress(record, mtime=0) if gzipped else record

    return make
