"""Reads the pages in a WARC or ARC archive."""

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
    from typing_extensions import Buffer, Self, TypeIs, Unpack

    from tagsift._native import _ArchivedPage

__all__ = ["CutOffError", "Pages", "Record", "pages"]

_log = logging.getLogger(__name__)


class _Readable(Protocol):
    def read(self, size: int, /) -> Buffer: ...


def pages(
    archive: str | os.PathLike[str] | _Readable,
    *,
    max_size: int = 32 << 20,
    threads: int = 1,
    **options: Unpack[_ArchivedPage],
) -> Pages:
    """Iterates over the pages of an archive in order. Each page is read with its own Content-Type and URL.

    `archive` is a path or any object whose `read` method returns bytes, plain or compressed. `max_size` is
    the maximum size in bytes of a decoded body. `threads` is the number of threads that share the work.
    `headers` adds `Page.headers`, and `html` adds `Page.html`. The other keywords are the same as for
    `tagsift.read`.

    A record that cannot be read is skipped, counted in `Pages.skipped`, and logged as a warning. A
    truncated archive yields the pages before the truncation, and then raises `CutOffError`.

    Threads do not survive a fork. If the process forks after the first page of a reader with several threads,
    that reader raises `RuntimeError` in the child.
    """
    return Pages(archive, max_size, options, threads)


class Pages(Iterator[Page]):
    """The iterator that `pages` returns. Use it in a `with` block to close it automatically."""

    skipped: Counter[str]
    """Counts of skipped records so far, by kind: "damaged", "too large", "refused encoding" or "not HTML"."""

    others: Counter[str]
    """Counts of valid records that are not pages, by kind, such as "other status", "revisit" or "request"."""

    def __init__(
        self,
        archive: str | os.PathLike[str] | _Readable,
        max_size: int,
        options: _ArchivedPage,
        threads: int = 1,
    ) -> None:
        self.skipped, self.others = Counter(), Counter()
        # An invalid option raises here, but the file is not opened until the first page is requested.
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
        """Stops reading, ends the worker threads, and closes the file if the archive was given as a path."""
        self._pages.close()


def _read(
    archive: str | os.PathLike[str] | _Readable, reader: _Archive, skipped: Counter[str], others: Counter[str]
) -> Generator[Page, None, None]:
    with ExitStack() as stack:
        if _is_path(archive):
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
            # A decompressing file object, such as one from `gzip.open`, raises this on truncated input.
            raise CutOffError(f"the archive is cut off: {error}") from error


def _is_path(archive: str | os.PathLike[str] | _Readable) -> TypeIs[str | os.PathLike[str]]:
    """Whether `archive` must be opened first.

    Some open files have `__fspath__`, as fsspec's do, and some paths have `read`, as `py.path.local` does.
    Only a path also has `open`.
    """
    is_open_file = hasattr(archive, "read") and not hasattr(archive, "open")
    return isinstance(archive, str) or (isinstance(archive, os.PathLike) and not is_open_file)


def _read_method(file: _Readable) -> Callable[[int], Buffer]:
    """Returns `file.read1` if the class or instance that defines `read` also defines it, else `file.read`.

    `read1` is preferred because `read` blocks until its buffer is full, and loses the buffered bytes if an
    error occurs. An inherited `read1` is not used, because it would bypass an overridden `read`.
    """
    namespaces = (getattr(owner, "__dict__", {}) for owner in (file, *type(file).__mro__))
    has_both = "read1" in next((namespace for namespace in namespaces if "read" in namespace), {})
    method: Callable[[int], Buffer] = getattr(file, "read1" if has_both else "read")
    return method
