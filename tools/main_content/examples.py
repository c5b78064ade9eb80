"""Turns labelled pages into lines to learn from."""

import codecs
import re
import zlib
from dataclasses import dataclass

import numpy as np
from client import Client, Floats, Outline
from scoring import WORD, LabelledPage, collapse_spaces, shingles

FOLDS = 5
# No line counts for more than this share of a page. One with a labelled snippet counts for this.
MAX_BLOCK_WEIGHT, SNIPPET_WEIGHT = 0.3, 0.1
# How much a page in disguise counts beside the page itself.
AUGMENTED_WEIGHT = 0.4

HTML5_TAG = re.compile(r"<(/?)(?:article|aside|figcaption|figure|footer|header|main|nav|section)\b(?!-)")
HTML5_ATTRIBUTE = re.compile(r"\s(?:aria-hidden|itemprop|role)=")
CLASS_OR_ID = re.compile(r"""(\s(?:class|id)=)("[^"<>]*"|'[^'<>]*')""")


@dataclass(frozen=True)
class Example:
    page: LabelledPage
    # How the page was disguised, if it was.
    augmentation: str
    # All the pages of a site are in one fold.
    fold: int
    outline: Outline
    # Whether each line is main content, and how much it counts.
    labels: Floats
    weights: Floats


def make_examples(client: Client, page: LabelledPage) -> list[Example]:
    """The page as it is, and as an older site or one in another language might have written it."""
    html4 = HTML5_ATTRIBUTE.sub(" data-was=", HTML5_TAG.sub(r"<\1div", page.html))
    if len(page.html) % 2:
        copy = "html4", html4
    else:
        copy = "rot13", CLASS_OR_ID.sub(lambda it: it[1] + codecs.encode(it[2], "rot13"), html4)
    found, fold = [], zlib.crc32(page.site.encode()) % FOLDS
    for augmentation, html in ("", page.html), copy:
        outline = client.outline(html)
        if texts := [text for _, text in outline.blocks]:
            labels, weights = label_by_text(page, texts) if page.text else label_by_snippets(page, texts)
            # A page counts once at most, as in the score, however much of it is junk.
            weights *= (AUGMENTED_WEIGHT if augmentation else 1) / max(1, weights.sum())
            found.append(Example(page, augmentation, fold, outline, labels, weights))
    return found


def label_by_text(page: LabelledPage, texts: list[str]) -> tuple[Floats, Floats]:
    """A line is main content if most of its words lie in runs that the label has."""
    expected, blocks = WORD.findall(page.text), [WORD.findall(text) for text in texts]
    known, words = set(shingles(expected)), [word for block in blocks for word in block]
    starts = np.array([shingle in known for shingle in shingles(words)])
    covered = np.concatenate([[0], np.cumsum(np.convolve(starts, np.ones(4)) > 0)])
    sizes = np.array([len(block) for block in blocks])
    ends = np.cumsum(sizes)
    labels = covered[ends] - covered[ends - sizes] > sizes / 2
    # Some labels are of text that a script added.
    is_usable = covered[-1] > len(expected) / 2
    weights = np.minimum(MAX_BLOCK_WEIGHT, (sizes + 2) / (len(expected) + 100)) * is_usable
    return labels.astype(np.float32), weights.astype(np.float32)


def label_by_snippets(page: LabelledPage, texts: list[str]) -> tuple[Floats, Floats]:
    """Only the lines that have a snippet count."""
    wanted, unwanted = (
        np.array([any(snippet in text for snippet in snippets) for text in map(collapse_spaces, texts)])
        for snippets in (page.wanted, page.unwanted)
    )
    return wanted.astype(np.float32), (SNIPPET_WEIGHT * (wanted != unwanted)).astype(np.float32)
