"""Reads sets of labelled pages, and scores texts against them."""

import gzip
import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

# Each Chinese, Japanese or Korean character counts as a word.
CJK = "\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uac00-\ud7af\uf900-\ufaff"
WORD = re.compile(f"[{CJK}]|[^\\W{CJK}]+")

# The words of one line.
Line = tuple[str, ...]


@dataclass(frozen=True)
class LabelledPage:
    """A page labelled with its whole main `text`, or else with `wanted` and `unwanted` snippets."""

    source: str
    name: str
    site: str
    html: str
    text: str
    wanted: tuple[str, ...]
    unwanted: tuple[str, ...]


def read(file: Path) -> list[LabelledPage]:
    """Reads the pages in a file of gzipped JSON lines."""
    rows = map(json.loads, gzip.decompress(file.read_bytes()).splitlines())
    return [
        LabelledPage(
            source=file.name.split(".")[0],
            name=str(row["id"]),
            site=(urlsplit(row["url"] or "").hostname or str(row["id"])).removeprefix("www."),
            html=row["html"],
            text=row["text"] or "",
            wanted=tuple(map(collapse_spaces, row.get("with") or ())),
            unwanted=tuple(map(collapse_spaces, row.get("without") or ())),
        )
        for row in rows
    ]


def collapse_spaces(text: str) -> str:
    return " ".join(text.split())


def shingles(words: Sequence[str]) -> list[tuple[str, ...]]:
    """Returns every sequence of four consecutive words."""
    return list(zip(words, words[1:], words[2:], words[3:])) or [tuple(words)]


def lines(text: str) -> list[Line]:
    """Returns the lines that have any words."""
    return [words for line in text.split("\n") if (words := tuple(WORD.findall(line)))]


def has_gap(page: LabelledPage, readable: str, text: str) -> bool:
    """Whether `text` lacks a labelled line of the `readable` text between two labelled lines that it has."""
    present, kept = set(lines(readable)), set(lines(text))
    return "-" in "".join("k" if it in kept else "-" for it in lines(page.text) if it in present).strip("-")


def precision_and_recall(page: LabelledPage, text: str) -> tuple[float, float]:
    """Compares the shingles of `text` with those of the page's main text."""
    wanted, actual = (Counter(shingles(WORD.findall(it))) for it in (page.text, text))
    common = (wanted & actual).total()
    return common / actual.total(), common / wanted.total()


def f1(page: LabelledPage, text: str) -> float:
    """Scores `text` against the page's main text or, if that is unknown, against its snippets."""
    if not page.text:
        return score([page], [text])
    precision, recall = precision_and_recall(page, text)
    return 2 * precision * recall / (precision + recall or 1)


def score(pages: Sequence[LabelledPage], texts: Sequence[str]) -> float:
    """Returns the mean F1 of pages from one set. For a set of snippets, returns one F1 over all of them."""
    if pages[0].text:
        return sum(map(f1, pages, texts)) / len(pages)
    pairs = list(zip(pages, map(collapse_spaces, texts)))
    right = sum(snippet in text for page, text in pairs for snippet in page.wanted)
    wrong = sum(snippet in text for page, text in pairs for snippet in page.unwanted)
    return 2 * right / max(1, right + wrong + sum(len(page.wanted) for page in pages))
