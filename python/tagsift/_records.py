"""The records of an archive, from FastWARC, which is taken up again after damage."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import BinaryIO, TypeVar

try:
    from fastwarc.warc import ArchiveIterator, WarcRecord
except ImportError as _error:
    raise ImportError("tagsift.warc needs FastWARC: pip install 'tagsift[warc]'") from _error

T = TypeVar("T")

GZIP = b"\x1f\x8b\x08"
PLAIN = b"WARC/"
SEARCH_SIZE = 1 << 16


class CutOffError(EOFError):
    """An archive ends inside a record. The pages before it have been given."""


def address(record: WarcRecord) -> str:
    """The address of a record. Some tools write it in angle brackets."""
    return (record.headers.get("WARC-Target-URI") or "").strip("<>")


def read_each(
    stream: BinaryIO, read: Callable[[WarcRecord], T], on_damage: Callable[[str, OSError], None]
) -> Iterator[T]:
    """What `read` makes of each whole record.

    FastWARC cannot go on after damage to the archive itself. If the stream can seek, a new iterator
    starts where the next record seems to.
    """
    seekable = getattr(stream, "seekable", lambda: False)()
    start = stream.tell() if seekable else 0
    signature = _signature(stream) if seekable else None
    is_in_damage, has_records = False, False
    while True:
        position, where = start, ""
        try:
            for record in ArchiveIterator(stream, parse_http=False):
                position, where = record.stream_pos or start, address(record)
                is_in_damage, has_records = False, True
                if "Content-Length" not in record.headers:
                    raise CutOffError(_cut(where))
                yield read(record)
                where = ""
            return
        except OSError as error:
            # An error of the file itself has a number.
            if signature is None or error.errno is not None:
                raise
            start = _seek(stream, signature, position + 1)
            if start < 0 and not has_records:
                raise
            if not is_in_damage:
                on_damage(where or f"a record after byte {position}", error)
            is_in_damage = True
            if start < 0:
                return


def rest(record: WarcRecord, keep: bool) -> bytes:
    """Reads what is left of a record, and gives it if it is to be kept.

    FastWARC takes an archive that ends early for one that ends there, so the length is checked.
    """
    body = record.reader.read() if keep else b""
    if (len(body) if keep else record.reader.consume()) < record.content_length:
        raise CutOffError(_cut(address(record)))
    return body


def _cut(where: str) -> str:
    return "the archive is cut off in the record" + (f" of {where}" if where else "")


def _signature(stream: BinaryIO) -> bytes | None:
    """What each record starts with, if that can be searched for."""
    start = stream.tell()
    head = stream.read(len(PLAIN))
    stream.seek(start)
    return next((known for known in (GZIP, PLAIN) if head.startswith(known)), None)


def _seek(stream: BinaryIO, signature: bytes, position: int) -> int:
    """Moves to the first `signature` from `position`, and gives its place or -1."""
    while True:
        stream.seek(position)
        block = stream.read(SEARCH_SIZE)
        if (found := block.find(signature)) >= 0:
            return stream.seek(position + found)
        if len(block) < len(signature):
            return -1
        position += len(block) - len(signature) + 1
