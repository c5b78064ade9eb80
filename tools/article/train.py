"""Trains the rankers of the headline, the authors and the date, and writes them to src/article/model/.

It first prints the scores of three methods, from cross-validation that keeps each site in one fold.
"""

import argparse
import dataclasses
import json
import re
import subprocess
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import labels
from labels import FIELDS, LabelledPage, Value
from network import UNITS, Example, Feature, Floats, Network

ROOT = Path(__file__).resolve().parents[2]
FOLDS = 5
MODEL_NAMES = {"headline": "headline", "authors": "authors", "date": "published"}
# The score above which the best candidate is given. It is subtracted from the bias that is written.
THRESHOLD = -1.0
JSON_LD = re.compile(r"<script[^>]*ld\+json.*?</script>", re.DOTALL | re.IGNORECASE)

# The fixed ranking that the models are compared with. The first rule that a candidate matches wins.
RULES: dict[str, list[set[Feature]]] = {
    "headline": [
        {("source", "h1"), ("agrees with", "title")},
        {("source", "h1"), ("agrees with", "Open Graph")},
        {("source", "heading"), ("agrees with", "title")},
        {("source", "h1")},
        {("source", "JSON-LD article")},
        {("source", "Open Graph")},
        {("source", "title")},
    ],
    "authors": [
        {("source", "JSON-LD article")},
        {("source", "JSON-LD thread")},
        {("source", "co-authors"), ("paragraphs from the headline", "0")},
        {("source", "author link")},
        {("source", "prefixed line"), ("paragraphs from the headline", "0")},
        {("source", "author element"), ("paragraphs from the headline", "0")},
        {("source", "META"), ("shape", "two words")},
    ],
    "date": [
        {("source", "JSON-LD article")},
        {("source", "JSON-LD thread")},
        {("source", "Open Graph")},
        {("source", "attribute"), ("paragraphs from the headline", "0")},
        {("source", "text"), ("paragraphs from the headline", "0")},
        {("source", "URL")},
        {("source", "other META")},
        {("label", "published")},
    ],
}

# A page, its weight in the loss, and whether it is a changed copy of a labelled page.
Variant = tuple[LabelledPage, float, bool]


def with_variants(pages: Iterable[LabelledPage]) -> list[Variant]:
    """Adds a copy of each page without its JSON-LD, so that the models also learn the other sources."""
    variants: list[Variant] = []
    for page in pages:
        html = JSON_LD.sub("", page.html)
        if html == page.html:
            variants.append((page, 1.0, False))
        else:
            variants += [(page, 0.7, False), (dataclasses.replace(page, html=html), 0.5, True)]
    return variants


def find_candidates(variants: Sequence[Variant]) -> list[str]:
    """Runs the library's own code on the pages, and returns a line of JSON for each."""
    lines = "".join(json.dumps([page.html, page.url]) + "\n" for page, _, _ in variants)
    command = ["cargo", "run", "--quiet", "--release", "--example", "candidates"]
    output = subprocess.run(
        command, cwd=ROOT, input=lines.encode(), stdout=subprocess.PIPE, check=True
    ).stdout
    return [line.decode() for line in output.splitlines()]


def to_examples(variants: Sequence[Variant], lines: Sequence[str]) -> dict[str, list[Example]]:
    examples: dict[str, list[Example]] = {field: [] for field in FIELDS}
    for (page, weight, is_variant), line in zip(variants, lines, strict=True):
        for field, (is_explicit, found) in zip(FIELDS, json.loads(line), strict=True):
            if field in page.labels:
                candidates = [
                    (labels.to_value(value), [(a, b) for a, b in features]) for value, features in found
                ]
                order = [value for value, _ in candidates]
                candidates.sort(key=lambda candidate: order.index(candidate[0]))
                label = page.labels[field]
                examples[field].append(
                    Example(
                        page.source,
                        page.name,
                        page.site,
                        field,
                        label,
                        candidates,
                        is_explicit,
                        weight,
                        is_variant,
                    )
                )
    return examples


def cross_validate(examples: Sequence[Example], units: int) -> list[tuple[Value, float]]:
    """Returns each example's best candidate and score, from a model that has not seen its site."""
    folds = [zlib.crc32(example.site.encode()) % FOLDS for example in examples]
    results = []
    for fold in range(FOLDS):
        network = Network([it for it, own in zip(examples, folds, strict=True) if own != fold], units)
        results.append(
            iter(network.best([it for it, own in zip(examples, folds, strict=True) if own == fold]))
        )
    return [next(results[fold]) for fold in folds]


def apply_rules(example: Example) -> Value:
    rules = RULES[example.field]
    return next(
        (value for rule in rules for value, features in example.candidates if rule <= set(features)), Value()
    )


def print_comparison(examples: dict[str, list[Example]]) -> None:
    answers = {"Fixed rules": [(it, apply_rules(it)) for field in FIELDS for it in examples[field]]}
    for method, units in ("Linear model", 0), ("Network", UNITS):
        answers[method] = [
            (example, value if score > THRESHOLD else Value())
            for field in FIELDS
            for example, (value, score) in zip(
                examples[field], cross_validate(examples[field], units), strict=True
            )
        ]
    labels.print_header("Set", "Method")
    for source in dict.fromkeys(example.source for example in examples["headline"]):
        for method, pairs in answers.items():
            own = [
                (it.field, it.label, value)
                for it, value in pairs
                if it.source == source and not it.is_variant
            ]
            labels.print_row([f"`{source}`", method], labels.scores(own))


def write_model(field: str, network: Network) -> None:
    def array(weights: Floats) -> str:
        return f"[{', '.join(str(round(float(it), 2) + 0.0) for it in weights)}]"

    name, bias = MODEL_NAMES[field], network.bias.copy()
    bias[0] -= THRESHOLD
    rows = "".join(
        f'("{group}", "{feature}", {array(row)}),\n' for (group, feature), row in network.weights()
    )
    (ROOT / f"src/article/model/{name}.rs").write_text(
        f"//! The weights that rank the candidates for `{name}`.\n//!\n"
        "//! Generated by `tools/article/train.py`. Do not edit.\n\n"
        "#![allow(clippy::approx_constant)]\n\nuse crate::article::ranker::Network;\n\n"
        f"pub(in crate::article) static {name.upper()}: Network = Network::new(&[\n{rows}],\n"
        f"{array(bias)},\n{array(network.output)});\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="gzipped JSON lines of labelled pages")
    arguments = parser.parse_args()
    if any(path.name.startswith("test") for path in arguments.sets):
        parser.error("a test set must not be trained on")
    variants = with_variants(page for path in arguments.sets for page in labels.read(path))
    examples = to_examples(variants, find_candidates(variants))
    print_comparison(examples)
    for field in FIELDS:
        write_model(field, Network(examples[field]))


if __name__ == "__main__":
    main()
