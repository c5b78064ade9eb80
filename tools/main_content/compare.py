"""Prints the scores of tagsift's main text beside trafilatura's and Resiliparse's, by set and kind of page.

Each peer runs with several settings, and each row shows its best score. A second table shows what `favor`
changes, and how many pages have no gap.
"""

import argparse
import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Literal

import scoring
import tagsift
import trafilatura
from resiliparse.extract.html2text import extract_plain_text
from scoring import LabelledPage

Extractor = Callable[[str], str | None]

resiliparse = partial(extract_plain_text, main_content=True, alt_texts=False, list_bullets=False)
EXTRACTORS: dict[str, list[Extractor]] = {
    "tagsift": [partial(tagsift.text, main=True)],
    "trafilatura": [
        partial(trafilatura.extract, include_comments=comments, favor_precision=precise, favor_recall=full)
        for comments in (False, True)
        for precise, full in ((False, False), (True, False), (False, True))
    ],
    "Resiliparse": [
        partial(resiliparse, comments=comments, post_meta=bylines, hidden_elements=hidden)
        for comments, bylines, hidden in product((False, True), repeat=3)
    ],
    "All the text": [tagsift.text],
}

FAVORS: list[Literal["precision", "recall"] | None] = ["precision", None, "recall"]

# The sets do not label a page's kind, so the first of these that the page declares is used.
KINDS = {
    "forum threads": {"discussionforumposting", "qapage"},
    "products": {"product", "productgroup"},
    "articles": {"article", "blogposting", "newsarticle", "techarticle"},
}
DECLARED = re.compile(r"""(?:"@type"\s*:\s*\[?\s*"|schema\.org/|og:type["']\s+content=["'])(\w+)""")
UNDECLARED = "other pages"


def kind(page: LabelledPage) -> str:
    """Returns the kind that a page declares through schema.org or Open Graph."""
    declared = {it.lower() for it in DECLARED.findall(page.html)}
    return next((name for name, types in KINDS.items() if types & declared), UNDECLARED)


def show(title: str, pages: Sequence[LabelledPage], texts: dict[Extractor, dict[str, str]]) -> None:
    def score(variant: Extractor) -> float:
        return scoring.score(pages, [texts[variant][page.name] for page in pages])

    scores = " | ".join(f"{max(map(score, variants)):.3f}" for variants in EXTRACTORS.values())
    print(f"| {title} | {len(pages)} | {scores} |", flush=True)


def show_favors(pages: Sequence[LabelledPage]) -> None:
    readable = [tagsift.text(page.html) for page in pages]
    for favor in FAVORS:
        texts = [tagsift.text(page.html, main=True, favor=favor) for page in pages]
        precision, recall = map(mean, zip(*map(scoring.precision_and_recall, pages, texts)))
        gaps = mean(map(scoring.has_gap, pages, readable, texts))
        scores = f"{precision:.3f} | {recall:.3f} | {scoring.score(pages, texts):.3f} | {1 - gaps:.0%}"
        print(f"| `{pages[0].source}` | {favor or 'Neither'} | {scores} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="gzipped JSON lines of labelled pages")
    arguments = parser.parse_args()
    print(f"| F1 | Pages | {' | '.join(EXTRACTORS)} |\n|---|--:|{'--:|' * len(EXTRACTORS)}")
    sets = [scoring.read(file) for file in arguments.sets]
    for pages in sets:
        variants = [variant for variants in EXTRACTORS.values() for variant in variants]
        texts = {variant: {page.name: variant(page.html) or "" for page in pages} for variant in variants}
        show(f"`{pages[0].source}`", pages, texts)
        kinds = {name: [page for page in pages if kind(page) == name] for name in (*KINDS, UNDECLARED)}
        is_mixed = max(map(len, kinds.values())) < 0.8 * len(pages)
        for name, own in kinds.items():
            if is_mixed and own:
                show(f"Its {name}", own, texts)
    print("\n| Set | Favor | Precision | Recall | F1 | No gap |\n|---|---|--:|--:|--:|--:|")
    for pages in sets:
        if pages[0].text:
            show_favors(pages)


if __name__ == "__main__":
    main()
