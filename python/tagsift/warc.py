"""The pages in a WARC archive. This needs the extra "warc", which is FastWARC."""

from __future__ import annotations

import logging
import os
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import nullcontext
from typing import TYPE_CHECKING, BinaryIO

import tagsift
from tagsift._records import CutOffError, address, read_each, rest

from fastwarc.warc import WarcRecord, WarcRecordType  # isort: skip (after the import that explains a lack)

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from tagsift._native import _Page

__all__ = ["CutOffError", "Pages", "pages"]

_log = logging.getLogger(__name__)
_HTML = ("text/html", "application/xhtml+xml")
_CODINGS = (b"Transfer-Encoding", b"Content-Encoding")


def pages(
    archive: str | os.PathLike[str] | BinaryIO, *, max_size: int = 32 << 20, **options: Unpack[_Page]
) -> Pages:
    """Reads each HTML response with status 200, with its own Content-Type and address.

    `archive` is a path or a binary file, plain or compressed. `max_size` is the most bytes that a
    body may have once it is decoded. The other keywords are those of `tagsift.read`.

    A record that cannot be read is skipped, counted in `Pages.skipped`, and logged as a warning. An
    archive that is cut off gives the pages before the cut, and then raises `CutOffError`.
    """
    # A bad option is an error at once, and not a reason to skip each page.
    tagsift.Reader(**options)
    return Pages(archive, max_size, options)


class _Skipped(Exception):
    """The kind of fault, and what to say of it."""


class Pages(Iterator[tagsift.Page]):
    """The iterator of `pages`."""

    skipped: Counter[str]
    """How many records were skipped so far: "damaged", "too large" or "refused encoding"."""

    def __init__(self, archive: str | os.PathLike[str] | BinaryIO, max_size: int, options: _Page) -> None:
        self.skipped = Counter()
        self._max_size = max_size
        self._options = options
        self._pages = self._read(archive)

    def __next__(self) -> tagsift.Page:
        return next(self._pages)

    def __repr__(self) -> str:
        return f"<Pages skipped={dict(self.skipped)}>"

    def close(self) -> None:
        """Stops early, and closes the file if it was given by its path."""
        self._pages.close()

    def _read(self, archive: str | os.PathLike[str] | BinaryIO) -> Generator[tagsift.Page, None, None]:
        with open(archive, "rb") if isinstance(archive, (str, os.PathLike)) else nullcontext(archive) as file:
            records = read_each(file, self._page, lambda where, error: self._skip(where, "damaged", error))
            yield from filter(None, records)

    def _page(self, record: WarcRecord) -> tagsift.Page | None:
        url = address(record)
        try:
            body = self._body(record)
            if body is None:
                return None
            content_type = b",".join(record.http_headers.get_bytes_multiple(b"Content-Type"))
            own: _Page = {"url": url, "content_type": content_type}
            return tagsift.read(body, **(own | self._options))
        except _Skipped as fault:
            self._skip(url, *fault.args)
        except tagsift.SizeLimitError as error:
            self._skip(url, "too large", error)
        except tagsift.UnsupportedEncodingError as error:
            self._skip(url, "refused encoding", error)
        except ValueError as error:
            self._skip(url, "damaged", error)
        return None

    def _body(self, record: WarcRecord) -> bytes | None:
        """The decoded body of a record that is a page."""
        if record.record_type != WarcRecordType.response or not record.is_http:
            rest(record, keep=False)
            return None
        try:
            record.parse_http(auto_decode="none", quirks_mode=True)
        except OSError as error:
            # If it is the archive that is damaged, this raises again.
            record.reader.consume()
            raise _Skipped("damaged", error) from error
        status, types = record.http_headers.status_code, record.http_headers.get_multiple("Content-Type")
        is_page = status == 200 and any(value.split(";")[0].strip().lower() in _HTML for value in types[-1:])
        body = rest(record, keep=is_page and record.content_length <= self._max_size)
        if status is None:
            raise _Skipped("damaged", "it has no HTTP status")
        if not is_page:
            return None
        body = _decoded(record, body, self._max_size + 1)
        if max(len(body), record.content_length) > self._max_size:
            raise _Skipped("too large", f"its body has more than {self._max_size} bytes")
        return body

    def _skip(self, where: str, kind: str, cause: object) -> None:
        self.skipped[kind] += 1
        _log.warning("skipped %r (%s): %s", where, kind, cause)


def _decoded(record: WarcRecord, body: bytes, most: int) -> bytes:
    """At most `most` bytes of `body`, with its transfer and content codings undone.

    A fault in those would end FastWARC's pass over the archive. So it decodes a record of its own.
    """
    headers = record.http_headers
    codings = [
        name + b": " + value + b"\r\n" for name in _CODINGS for value in headers.get_bytes_multiple(name)
    ]
    if not codings or not body:
        return body
    alone = WarcRecord()
    alone.is_http = True
    alone.set_bytes_content(b"".join([b"HTTP/1.1 200 OK\r\n", *codings, b"\r\n", body]))
    try:
        alone.parse_http(auto_decode="all")
        return alone.reader.read(most)
    except OSError as error:
        # Some crawlers store the decoded body under the headers that it came with.
        if body.lstrip(b" \t\r\n\xef\xbb\xbf").startswith(b"<"):
            return body
        raise _Skipped("damaged", error) from error
