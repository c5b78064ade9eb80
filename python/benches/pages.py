"""Prints the table of speeds from Python, on corpus/sites in TAGSIFT_DATA.

The entrants of a row take turns, and each piece of work keeps its best time.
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
HEADER = "text/html; charset=utf-8"
UNREAD = ["script", "style", "noscript", "template"]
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

AHEAD = FIELDS | {"navigation": "a:has(> img)::attr(href)", "items": "ul > li:last-child a::text"}
ITEM = {"link": "a::attr(href)", "name": "a", "image": "img::attr(src)"}


class Outcome(NamedTuple):
    name: str
    speed: float
    amount: int


def race(
    work: Sequence[T], size: int, entrants: dict[str, Callable[[T], object]], rounds: int = ROUNDS
) -> list[Outcome]:
    """Each entrant's MB/s over `size` bytes, and how many values or words it gave."""
    best = {name: [float("inf")] * len(work) for name in entrants}
    for _ in range(rounds):
        for name, job in entrants.items():
            for number, piece in enumerate(work):
                start = time.perf_counter()
                job(piece)
                best[name][number] = min(best[name][number], time.perf_counter() - start)
    return [
        Outcome(name, size / 1e6 / sum(best[name]), sum(amount(job(piece)) for piece in work))
        for name, job in entrants.items()
    ]


def amount(given: object) -> int:
    """A count, the words in a text or in a tuple of them, or the values in lists."""
    if isinstance(given, int):
        return given
    if isinstance(given, str):
        return len(given.split())
    if isinstance(given, tuple):
        return sum(map(amount, given))
    assert isinstance(given, list)
    return sum(map(len, given))


def show(title: str, unit: str, outcomes: list[Outcome]) -> None:
    ours, *peers = outcomes
    against = ", ".join(f"{peer.name} {peer.speed:.{int(peer.speed < 10)}f}" for peer in peers)
    ratio = ours.speed / max(peer.speed for peer in peers)
    amounts = ", ".join(f"{outcome.amount:,}" for outcome in outcomes)
    print(f"| {title} | {ours.speed:.0f} | {against} | {ratio:.2f} | {amounts} {unit} |", flush=True)


def turbohtml_text(body: bytes) -> str:
    document = turbohtml.parse(body, encoding="utf-8", positions=False)
    document.remove(",".join(UNREAD))
    return document.text


def selectolax_text(body: bytes) -> str:
    tree = LexborHTMLParser(body)
    tree.strip_tags(UNREAD)
    return tree.text(separator=" ")


def resiliparse_text(body: bytes) -> str:
    return extract_plain_text(
        HTMLTree.parse_from_bytes(body, "utf-8"), preserve_formatting=False, alt_texts=False
    )


def our_text(body: bytes) -> str:
    return tagsift.text(body, content_type=HEADER)


def resiliparse_main(body: bytes) -> str:
    tree = HTMLTree.parse_from_bytes(body, "utf-8")
    return extract_plain_text(tree, main_content=True, preserve_formatting=False, alt_texts=False)


def trafilatura_main(body: bytes) -> str:
    return trafilatura.extract(body.decode(), fast=True, include_comments=False) or ""


def our_main(body: bytes) -> str:
    return tagsift.text(body, content_type=HEADER, main=True)


def turbohtml_markdown(body: bytes) -> str:
    return turbohtml.parse(body, encoding="utf-8", positions=False).to_markdown()


def our_markdown(body: bytes, url: str | None = None) -> str:
    return tagsift.markdown(body, content_type=HEADER, url=url)


def selecting(fields: dict[str, str]) -> dict[str, Callable[[bytes], object]]:
    ours, theirs = tagsift.Selectors(fields), frostwork.Page()
    for name, css in fields.items():
        theirs.field_all(name, css)
    return {
        "tagsift": lambda body: list(ours.extract(body, content_type=HEADER).values()),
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


def sites() -> list[bytes]:
    """The pages that are valid UTF-8, which every peer can read."""
    data = Path(os.environ["TAGSIFT_DATA"])
    rows = map(json.loads, gzip.decompress((data / "sites.jsonl.gz").read_bytes()).splitlines())
    files = [(data / row["file"]).read_bytes() for row in rows]
    return [body for body in files if body.decode(errors="replace").encode() == body]


def main() -> None:
    pages = sites()
    size = sum(map(len, pages))
    print("| Work | tagsift, MB/s | Against, MB/s | Ratio | Amounts, in that order |\n|---|--:|---|--:|---|")

    peers = {"turbohtml": turbohtml_text, "selectolax": selectolax_text, "Resiliparse": resiliparse_text}
    show("`text`", "words", race(pages, size, {"tagsift": our_text, **peers}))

    for name, peer in ("Resiliparse", resiliparse_main), ("trafilatura", trafilatura_main):
        show("Main text", "words", race(pages, size, {"tagsift": our_main, name: peer}))

    for title, url in ("`markdown`", None), ("`markdown`, with links resolved", "https://example.com/a/b"):
        converters: dict[str, Callable[[bytes], object]] = {
            "tagsift": partial(our_markdown, url=url),
            "turbohtml": turbohtml_markdown,
        }
        show(title, "words", race(pages, size, converters))

    for title, fields in ("Eight selectors", FIELDS), ("Eight selectors, of which two look ahead", AHEAD):
        show(title, "values", race(pages, size, selecting(fields)))

    items = tagsift.Items("li", ITEM)
    scrapers: dict[str, Callable[[bytes], object]] = {
        "tagsift": lambda body: len(items.extract(body, content_type=HEADER)),
        "selectolax": lambda body: len(selectolax_items(body)),
    }
    show("Items of three fields", "items", race(pages, size, scrapers))

    # Each share starts at a different page, or else one thread would warm the cache for the other.
    shares = [pages, pages[::-1]]
    with ThreadPoolExecutor(2) as two, ThreadPoolExecutor(1) as one:

        def on(pool: ThreadPoolExecutor) -> Callable[[int], object]:
            return lambda _: sum(pool.map(lambda share: sum(len(our_text(body)) for body in share), shares))

        outcomes = race([0], 2 * size, {"two": on(two), "one thread": on(one)}, 10 * ROUNDS)
        show("`text` on two threads", "characters", outcomes)


if __name__ == "__main__":
    main()
