"""Reads pages whose headline, authors and date are labelled, and compares values with the labels."""

import gzip
import json
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

FIELDS = ("headline", "authors", "date")
MEASURES = ("headline", "authors", "date", "no authors", "no date")
SAME_PUNCTUATION = str.maketrans(
    dict.fromkeys('"‘’‚‛“”„‟«»‹›`´′″', "'")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("\xad\u200b\ufeff")
)

# The value of any field, as a set of folded strings. It is empty if the page has no such value.
Value = frozenset[str]


@dataclass(frozen=True)
class LabelledPage:
    source: str
    name: str
    url: str | None
    html: str
    # A field without a label is missing.
    labels: dict[str, Value]

    @property
    def site(self) -> str:
        """The host without its subdomains. A short label before the last, as in `co.uk`, is not counted."""
        labels = (urlsplit(self.url or "").hostname or self.name).split(".")
        return ".".join(labels[-3 if len(labels) > 2 and len(labels[-2]) <= 3 else -2 :])


def to_value(strings: str | Sequence[str] | None) -> Value:
    """Folds case, white space and the forms of quotes and dashes, none of which counts as an error."""
    texts = [strings] if isinstance(strings, str) else strings or []
    folded = (unicodedata.normalize("NFKC", it.translate(SAME_PUNCTUATION)).casefold() for it in texts)
    return frozenset(" ".join(it.split()) for it in folded)


def read(path: Path) -> list[LabelledPage]:
    rows = map(json.loads, gzip.decompress(path.read_bytes()).splitlines())
    source = path.name.partition(".")[0]
    return [
        LabelledPage(
            source, row["id"], row["url"], row["html"], {it: to_value(row[it]) for it in FIELDS if it in row}
        )
        for row in rows
    ]


def scores(results: Iterable[tuple[str, Value, Value]]) -> dict[str, float]:
    """Returns the percentage of right answers by measure, from each answer's field, label and value."""
    marks = defaultdict(list)
    for field, label, value in results:
        marks[field if label else f"no {field}"].append(label == value)
    return {measure: 100 * sum(right) / len(right) for measure, right in marks.items()}


def print_header(*titles: str) -> None:
    print(f"| {' | '.join([*titles, *map(str.capitalize, MEASURES)])} |")
    print("|" + "---|" * len(titles) + "--:|" * len(MEASURES))


def print_row(titles: Sequence[str], percentages: dict[str, float]) -> None:
    cells = [f"{percentages[it]:.1f}" if it in percentages else "" for it in MEASURES]
    print(f"| {' | '.join([*titles, *cells])} |", flush=True)
