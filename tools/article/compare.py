"""Prints the scores of tagsift's article metadata beside trafilatura's, on labelled pages.

A value is right only if it equals its label. For authors, the whole list must be equal, in any order.
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import labels
import tagsift
import trafilatura
from labels import FIELDS, LabelledPage, Value, to_value


def with_tagsift(page: LabelledPage) -> list[Value]:
    article = tagsift.article(page.html, url=page.url)
    return [to_value(article["headline"]), to_value(article["authors"]), to_value(article["published"])]


def with_trafilatura(page: LabelledPage, extensive: bool) -> list[Value]:
    metadata = trafilatura.extract_metadata(page.html, default_url=page.url, extensive=extensive)
    authors = metadata.author.split("; ") if metadata.author else []
    return [to_value(metadata.title), to_value(authors), to_value(metadata.date)]


EXTRACTORS: dict[str, Callable[[LabelledPage], list[Value]]] = {
    "tagsift": with_tagsift,
    "trafilatura": partial(with_trafilatura, extensive=True),
    "trafilatura, `extensive=False`": partial(with_trafilatura, extensive=False),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="gzipped JSON lines of labelled pages")
    paths = parser.parse_args().sets
    labels.print_header("Set", "Extractor")
    for pages in map(labels.read, paths):
        for name, extract in EXTRACTORS.items():
            results = [
                (field, page.labels[field], value)
                for page in pages
                for field, value in zip(FIELDS, extract(page), strict=True)
                if field in page.labels
            ]
            labels.print_row([f"`{pages[0].source}`", name], labels.scores(results))


if __name__ == "__main__":
    main()
