"""The pages in a WARC or ARC archive."""

from __future__ import annotations

import logging
import os
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, Protocol

from tagsift._native import CutOffError, Page, Record, _Archive

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self, Unpack

    from tagsift._native import _Page

__all__ = ["CutOffError", "Pages", "Record", "pages"]

_log = logging.getLogger(__name__)


class _Readable(Protocol):
    def read(self, size: int, /) -> Buffer: ...


def pages(
    archive: str | os.PathLike[str] | _Readable,
    *,
    max_size: int = 32 << 20,
    threads: int = 1,
    **options: Unpack[_Page],
) -> Pages:
    """Reads each page of an archive, in its order, with its own Content-Type and address.

    `archive` is a path or anything whose `read` gives bytes, plain or compressed. `max_size` is the most
    bytes that a body may have once it is decoded. `threads` share the work. The other keywords are those
    of `tagsift.read`.

    A record that cannot be read is skipped, counted in `Pages.skipped`, and logged as a warning. An
    archive that is cut off gives the pages before the cut, and then raises `CutOffError`.
    """
    return Pages(archive, max_size, options, threads)


class Pages(Iterator[Page]):
    """The iterator of `pages`. A `with` block closes it."""

    skipped: Counter[str]
    """How many records were skipped so far: "damaged", "too large", "refused encoding" or "not HTML"."""

    others: Counter[str]
    """How many sound records were no pages, by kinds such as "other status", "revisit" or "request"."""

    def __init__(
        self, archive: str | os.PathLike[str] | _Readable, max_size: int, options: _Page, threads: int = 1
    ) -> None:
        self.skipped, self.others = Counter(), Counter()
        # A bad option is an error at once, but the file is only opened for the first page.
        reader = _Archive(int(min(max(max_size, 0), sys.maxsize)), threads, **options)
        self._pages = _read(archive, reader, self.skipped, self.others)

    def __next__(self) -> Page:
        return next(self._pages)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Pages skipped={dict(self.skipped)}>"

    def close(self) -> None:
        """Stops early, ends its threads, and closes the file if it was given by its path."""
        self._pages.close()


def _read(
    archive: str | os.PathLike[str] | _Readable, reader: _Archive, skipped: Counter[str], others: Counter[str]
) -> Generator[Page, None, None]:
    with ExitStack() as stack:
        if isinstance(archive, (str, os.PathLike)):
            archive = stack.enter_context(open(archive, "rb"))
        stack.callback(reader.close)
        reader.open(_read_method(archive))
        try:
            while (entry := reader.next()) is not None:
                if isinstance(entry, Page):
                    yield entry
                elif isinstance(entry, str):
                    others[entry] += 1
                else:
                    skipped[entry[1]] += 1
                    _log.warning("skipped %r (%s): %s", *entry)
        except CutOffError:
            raise
        except EOFError as error:
            # From a file that decompresses, such as one of `gzip.open`.
            raise CutOffError(f"the archive is cut off: {error}") from error


def _read_method(file: _Readable) -> Callable[[int], Buffer]:
    """`read1` if it stands beside `read`, which waits for a full buffer and loses it with an error."""
    namespaces = (getattr(owner, "__dict__", {}) for owner in (file, *type(file).__mro__))
    has_both = "read1" in next((namespace for namespace in namespaces if "read" in namespace), {})
    method: Callable[[int], Buffer] = getattr(file, "read1" if has_both else "read")
    return method
