"""Turns labelled pages into training examples, with a label and a weight for each text block."""

import codecs
import re
import zlib
from collections import Counter
from dataclasses import dataclass

import numpy as np
from client import Client, Floats, Outline
from numpy.typing import NDArray
from scoring import WORD, LabelledPage, Line, collapse_spaces, lines, shingles

Flags = NDArray[np.bool_]

FOLDS = 5
# The maximum weight of one block, and the weight of a block that contains a labelled snippet.
MAX_BLOCK_WEIGHT, SNIPPET_WEIGHT = 0.3, 0.1
# The weight of an augmented copy, relative to the original page.
AUGMENTED_WEIGHT = 0.4
# How much the labelled text of each of 11 blocks supports a label for the one in the middle.
NEARNESS = [0.1, 0.15, 0.25, 0.5, 1, 2, 1, 0.5, 0.25, 0.15, 0.1]

HTML5_TAG = re.compile(r"<(/?)(?:article|aside|figcaption|figure|footer|header|main|nav|section)\b(?!-)")
HTML5_ATTRIBUTE = re.compile(r"\s(?:aria-hidden|itemprop|role)=")
CLASS_OR_ID = re.compile(r"""(\s(?:class|id)=)("[^"<>]*"|'[^'<>]*')""")


@dataclass(frozen=True)
class Example:
    page: LabelledPage
    # How the page was altered, or empty for the original.
    augmentation: str
    # All the pages of a site are in one fold.
    fold: int
    outline: Outline
    # Whether each block is main content, and its weight in the loss.
    labels: Floats
    weights: Floats


def make_examples(client: Client, page: LabelledPage) -> list[Example]:
    """Returns the page and one augmented copy.

    The copy has no HTML5 elements, like an old site. Half of the copies also have scrambled classes and
    ids, like a site in another language.
    """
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
            # Every page counts equally in the score, so cap the sum of a page's weights at 1.
            weights *= (AUGMENTED_WEIGHT if augmentation else 1) / max(1, weights.sum())
            found.append(Example(page, augmentation, fold, outline, labels, weights))
    return found


def label_by_text(page: LabelledPage, texts: list[str]) -> tuple[Floats, Floats]:
    """Labels a block as main content if most of its words are in shingles of the labelled text."""
    expected, blocks = WORD.findall(page.text), [WORD.findall(text) for text in texts]
    known, words = set(shingles(expected)), [word for block in blocks for word in block]
    starts = np.array([shingle in known for shingle in shingles(words)])
    covered = np.concatenate([[0], np.cumsum(np.convolve(starts, np.ones(4)) > 0)])
    sizes = np.array([len(block) for block in blocks])
    ends = np.cumsum(sizes)
    labels = match_lines(page, texts, covered[ends] - covered[ends - sizes] > sizes / 2, sizes)
    # Ignore a page whose labelled text is mostly missing from its HTML, because a script added it.
    is_usable = covered[-1] > len(expected) / 2
    weights = np.minimum(MAX_BLOCK_WEIGHT, (sizes + 2) / (len(expected) + 100)) * is_usable
    return labels.astype(np.float32), weights.astype(np.float32)


def match_lines(page: LabelledPage, texts: list[str], labels: Flags, sizes: NDArray[np.int_]) -> Flags:
    """Corrects `labels` for the blocks that equal a labelled line.

    Shingles miss a short line between two dropped ones, and match every copy of a long one. So each
    labelled line gets one block, which is the copy with the most labelled text around it.
    """
    copies: dict[Line, list[int]] = {}
    for index, text in enumerate(texts):
        if "\n" not in text:
            copies.setdefault(tuple(WORD.findall(text)), []).append(index)
    support, labels = np.convolve(labels * np.minimum(sizes, 8), NEARNESS)[5:-5], labels.copy()
    for line, count in Counter(lines(page.text)).items():
        ranked = sorted(copies.get(line, []), key=lambda index: -support[index])
        labels[ranked[:count]] |= support[ranked[:count]] > 0
        labels[ranked[count:]] &= len(line) < 4
    return labels


def label_by_snippets(page: LabelledPage, texts: list[str]) -> tuple[Floats, Floats]:
    """Labels the blocks that contain a snippet. All other blocks get a weight of 0."""
    wanted, unwanted = (
        np.array([any(snippet in text for snippet in snippets) for text in map(collapse_spaces, texts)])
        for snippets in (page.wanted, page.unwanted)
    )
    return wanted.astype(np.float32), (SNIPPET_WEIGHT * (wanted != unwanted)).astype(np.float32)
