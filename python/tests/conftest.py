import gzip
import os
from pathlib import Path

import pytest


@pytest.fixture
def data():
    assert "TAGSIFT_DATA" in os.environ, "TAGSIFT_DATA must name the folder of test data"
    return Path(os.environ["TAGSIFT_DATA"])


@pytest.fixture
def examples():
    return Path(__file__).parents[1] / "examples"


@pytest.fixture
def response():
    """Makes the bytes of a WARC record that holds an HTTP response."""

    def make(name, body, headers="Content-Type: text/html", status="200 OK", zipped=False):
        block = f"HTTP/1.1 {status}\r\n{headers}\r\n\r\n".encode() + body
        head = (
            f"WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: <https://example.com/{name}>\r\n"
            f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(block)}\r\n\r\n"
        )
        record = head.encode() + block + b"\r\n\r\n"
        return gzip.compress(record, mtime=0) if zipped else record

    return make
