"""Prints a table of tagsift's throughput from Python and that of other libraries, on real pages.

The pages are those of corpus/sites in TAGSIFT_DATA. The candidates in a row run alternately for several
rounds, and each candidate's best time on each input is used.
"""

import gzip
import json
import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import frostwork
import trafilatura
import turbohtml
from resiliparse.extract.html2text import extract_plain_text
from resiliparse.parse.html import HTMLTree
from selectolax.lexbor import LexborHTMLParser

import tagsift

T = TypeVar("T")

ROUNDS = 9
CONTENT_TYPE = "text/html; charset=utf-8"
NON_TEXT_TAGS = ["script", "style", "noscript", "template"]
FIELDS = {
    "title": "title::text",
    "links": "a[href]::attr(href)",
    "images": "img::attr(src)",
    "graph": "meta[property^='og:']::attr(content)",
    "headings": "h2::text",
    "navigation": "nav a::attr(href)",
    "items": "ul > li > a::text",
    "titles": ".title::text",
}

LOOKAHEAD_FIELDS = FIELDS | {"navigation": "a:has(> img)::attr(href)", "items": "ul > li:last-child a::text"}
ITEM_FIELDS = {"link": "a::attr(href)", "name": "a", "image": "img::attr(src)"}


class Measurement(NamedTuple):
    name: str
    speed: float
    output_count: int


def measure(
    inputs: Sequence[T], size: int, candidates: dict[str, Callable[[T], object]], rounds: int = ROUNDS
) -> list[Measurement]:
    """Returns each candidate's speed in MB/s and its output count. `size` is the total input in bytes."""
    best_times = {name: [float("inf")] * len(inputs) for name in candidates}
    for _ in range(rounds):
        for name, function in candidates.items():
            for index, item in enumerate(inputs):
                start = time.perf_counter()
                function(item)
                best_times[name][index] = min(best_times[name][index], time.perf_counter() - start)
    return [
        Measurement(
            name, size / 1e6 / sum(best_times[name]), sum(count_output(function(item)) for item in inputs)
        )
        for name, function in candidates.items()
    ]


def count_output(output: object) -> int:
    """Counts the words in a text or tuple of texts, or the values in a list of lists. An int is a count."""
    if isinstance(output, int):
        return output
    if isinstance(output, str):
        return len(output.split())
    if isinstance(output, tuple):
        return sum(map(count_output, output))
    assert isinstance(output, list)
    return sum(map(len, output))


def print_row(title: str, unit: str, measurements: list[Measurement]) -> None:
    ours, *peers = measurements
    peer_speeds = ", ".join(f"{peer.name} {peer.speed:.{int(peer.speed < 10)}f}" for peer in peers)
    ratio = ours.speed / max(peer.speed for peer in peers)
    output_counts = ", ".join(f"{measurement.output_count:,}" for measurement in measurements)
    print(
        f"| {title} | {ours.speed:.0f} | {peer_speeds} | {ratio:.2f} | {output_counts} {unit} |", flush=True
    )


def turbohtml_text(body: bytes) -> str:
    document = turbohtml.parse(body, encoding="utf-8", positions=False)
    document.remove(",".join(NON_TEXT_TAGS))
    return document.text


def selectolax_text(body: bytes) -> str:
    tree = LexborHTMLParser(body)
    tree.strip_tags(NON_TEXT_TAGS)
    return tree.text(separator=" ")


def resiliparse_text(body: bytes) -> str:
    return extract_plain_text(
        HTMLTree.parse_from_bytes(body, "utf-8"), preserve_formatting=False, alt_texts=False
    )


def tagsift_text(body: bytes) -> str:
    return tagsift.text(body, content_type=CONTENT_TYPE)


def resiliparse_main(body: bytes) -> str:
    tree = HTMLTree.parse_from_bytes(body, "utf-8")
    return extract_plain_text(tree, main_content=True, preserve_formatting=False, alt_texts=False)


def trafilatura_main(body: bytes, output_format: str = "txt") -> str:
    text = trafilatura.extract(body.decode(), fast=True, include_comments=False, output_format=output_format)
    return text or ""


def tagsift_main(body: bytes) -> str:
    return tagsift.text(body, content_type=CONTENT_TYPE, main=True)


def tagsift_article(body: bytes) -> int:
    article = tagsift.article(body, content_type=CONTENT_TYPE)
    return sum(map(bool, (article["headline"], article["authors"], article["published"])))


def trafilatura_article(body: bytes, extensive: bool = True) -> int:
    metadata = trafilatura.extract_metadata(body.decode(), extensive=extensive)
    return sum(map(bool, (metadata.title, metadata.author, metadata.date)))


def turbohtml_markdown(body: bytes) -> str:
    return turbohtml.parse(body, encoding="utf-8", positions=False).to_markdown()


def tagsift_markdown(body: bytes, url: str | None = None) -> str:
    return tagsift.markdown(body, content_type=CONTENT_TYPE, url=url)


def selector_candidates(fields: dict[str, str]) -> dict[str, Callable[[bytes], object]]:
    ours, theirs = tagsift.Selectors(fields), frostwork.Page()
    for name, css in fields.items():
        theirs.field_all(name, css)
    return {
        "tagsift": lambda body: list(ours.extract(body, content_type=CONTENT_TYPE).values()),
        "Frostwork": lambda body: list(theirs.extract(body, encoding="utf-8").to_dict().values()),
    }


def selectolax_items(body: bytes) -> list[dict[str, str | None]]:
    items = []
    for item in LexborHTMLParser(body).css("li"):
        link, image = item.css_first("a"), item.css_first("img")
        items.append(
            {
                "link": link.attrs.get("href") if link else None,
                "name": link.text() if link else None,
                "image": image.attrs.get("src") if image else None,
            }
        )
    return items


def load_pages() -> list[bytes]:
    """Returns the corpus pages that are valid UTF-8, because every library compared can read those."""
    data = Path(os.environ["TAGSIFT_DATA"])
    rows = map(json.loads, gzip.decompress((data / "sites.jsonl.gz").read_bytes()).splitlines())
    files = [(data / row["file"]).read_bytes() for row in rows]
    return [body for body in files if body.decode(errors="replace").encode() == body]


def main() -> None:
    pages = load_pages()
    size = sum(map(len, pages))
    print(
        "| Work | tagsift, MB/s | Against, MB/s | Ratio | Output, in the same order |\n|---|--:|---|--:|---|"
    )

    peers = {"turbohtml": turbohtml_text, "selectolax": selectolax_text, "Resiliparse": resiliparse_text}
    print_row("`text`", "words", measure(pages, size, {"tagsift": tagsift_text, **peers}))

    for name, peer in ("Resiliparse", resiliparse_main), ("trafilatura", trafilatura_main):
        print_row("Main text", "words", measure(pages, size, {"tagsift": tagsift_main, name: peer}))

    extractors: dict[str, Callable[[bytes], object]] = {
        "tagsift": tagsift_article,
        "trafilatura": trafilatura_article,
        "without its extensive search": partial(trafilatura_article, extensive=False),
    }
    print_row("`article`", "values", measure(pages, size, extractors))

    for title, url in ("`markdown`", None), ("`markdown`, with links resolved", "https://example.com/a/b"):
        converters: dict[str, Callable[[bytes], object]] = {
            "tagsift": partial(tagsift_markdown, url=url),
            "turbohtml": turbohtml_markdown,
        }
        print_row(title, "words", measure(pages, size, converters))

    for title, fields in (
        ("Eight selectors", FIELDS),
        ("Eight selectors, of which two look ahead", LOOKAHEAD_FIELDS),
    ):
        print_row(title, "values", measure(pages, size, selector_candidates(fields)))

    items = tagsift.Items("li", ITEM_FIELDS)
    scrapers: dict[str, Callable[[bytes], object]] = {
        "tagsift": lambda body: len(items.extract(body, content_type=CONTENT_TYPE)),
        "selectolax": lambda body: len(selectolax_items(body)),
    }
    print_row("Items of three fields", "items", measure(pages, size, scrapers))

    # Each batch starts at a different page, or else one thread would warm the cache for the other.
    batches = [pages, pages[::-1]]
    with ThreadPoolExecutor(2) as two_threads, ThreadPoolExecutor(1) as one_thread:

        def run_on(pool: ThreadPoolExecutor) -> Callable[[int], object]:
            return lambda _: sum(
                pool.map(lambda batch: sum(len(tagsift_text(body)) for body in batch), batches)
            )

        measurements = measure(
            [0], 2 * size, {"two": run_on(two_threads), "one thread": run_on(one_thread)}, 10 * ROUNDS
        )
        print_row("`text` on two threads", "characters", measurements)


if __name__ == "__main__":
    main()
