"""Turns labelled pages into lines to learn from."""

import codecs
import re
import zlib
from dataclasses import dataclass

import numpy as np
from client import Floats, Library, Outline
from scoring import WORD, Labelled, flat, runs

FOLDS = 5
# No line counts for more than this share of a page. One with a labelled snippet counts for this.
HEAVIEST, SNIPPET = 0.3, 0.1
# How much a page in disguise counts beside the page itself.
DISGUISED = 0.4

NEWER_TAG = re.compile(r"<(/?)(?:article|aside|figcaption|figure|footer|header|main|nav|section)\b(?!-)")
NEWER_ATTRIBUTE = re.compile(r"\s(?:aria-hidden|itemprop|role)=")
NAMES = re.compile(r"""(\s(?:class|id)=)("[^"<>]*"|'[^'<>]*')""")


@dataclass(frozen=True)
class Lesson:
    page: Labelled
    # How the page was disguised, if it was.
    guise: str
    # All the pages of a site are in one fold.
    fold: int
    outline: Outline
    # Whether each line is main content, and how much it counts.
    labels: Floats
    weights: Floats


def lessons(library: Library, page: Labelled) -> list[Lesson]:
    """The page as it is, and as an older site or one in another language might have written it."""
    older = NEWER_ATTRIBUTE.sub(" data-was=", NEWER_TAG.sub(r"<\1div", page.html))
    if len(page.html) % 2:
        copy = "older", older
    else:
        copy = "strange", NAMES.sub(lambda it: it[1] + codecs.encode(it[2], "rot13"), older)
    found, fold = [], zlib.crc32(page.site.encode()) % FOLDS
    for guise, html in ("", page.html), copy:
        outline = library.outline(html)
        if texts := [text for _, text in outline.lines]:
            labels, weights = by_text(page, texts) if page.text else by_snippets(page, texts)
            # A page counts once at most, as in the score, however much of it is junk.
            weights *= (DISGUISED if guise else 1) / max(1, weights.sum())
            found.append(Lesson(page, guise, fold, outline, labels, weights))
    return found


def by_text(page: Labelled, texts: list[str]) -> tuple[Floats, Floats]:
    """A line is main content if most of its words lie in runs that the label has."""
    truth, lines = WORD.findall(page.text), [WORD.findall(text) for text in texts]
    known, words = set(runs(truth)), [word for line in lines for word in line]
    starts = np.array([run in known for run in runs(words)])
    covered = np.concatenate([[0], np.cumsum(np.convolve(starts, np.ones(4)) > 0)])
    sizes = np.array([len(line) for line in lines])
    ends = np.cumsum(sizes)
    labels = covered[ends] - covered[ends - sizes] > sizes / 2
    # Some labels are of text that a script added.
    is_sound = covered[-1] > len(truth) / 2
    weights = np.minimum(HEAVIEST, (sizes + 2) / (len(truth) + 100)) * is_sound
    return labels.astype(np.float32), weights.astype(np.float32)


def by_snippets(page: Labelled, texts: list[str]) -> tuple[Floats, Floats]:
    """Only the lines that have a snippet count."""
    wanted, unwanted = (
        np.array([any(snippet in text for snippet in snippets) for text in map(flat, texts)])
        for snippets in (page.wanted, page.unwanted)
    )
    return wanted.astype(np.float32), (SNIPPET * (wanted != unwanted)).astype(np.float32)
