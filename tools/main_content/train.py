"""Learns the main-text model from labelled pages, and writes `class_words.rs` and `weights.rs` beside itself.

It prints the scores of a cross-validation by site. The net learns each page with hints that never saw the
page's site, as they will be in use.
"""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path

import network
import numpy as np
import scoring
from class_words import Hinting
from client import Floats, Hints, Library
from examples import FOLDS, Lesson, lessons

MODEL = Path(__file__).resolve().parents[2] / "src/main_content/model"
HEADER = "//! {}\n//!\n//! `train.py` wrote this file.\n\n#![allow(clippy::approx_constant)]\n\n"


def train(library: Library, course: Sequence[Lesson]) -> tuple[Hints, network.Net, list[str]]:
    """The model, and each lesson's text by a model that did not learn from its fold."""
    hinting = Hinting([it for it in course if not it.guise])
    features = describe(library, course, hinting)
    labels = np.concatenate([it.labels for it in course])
    weights = np.concatenate([it.weights for it in course])
    folds = np.concatenate([np.full(len(it.labels), it.fold) for it in course])
    lines = np.concatenate(features)
    trials = [network.fit(lines, labels, weights * (folds != fold)) for fold in range(FOLDS)]
    texts = [library.text(it.outline, trials[it.fold].scores(own)) for it, own in zip(course, features)]
    return hinting.fit(None), network.fit(lines, labels, weights), texts


def describe(library: Library, course: Sequence[Lesson], hinting: Hinting) -> list[Floats]:
    """The features of each lesson, by hints that were learnt without its fold."""
    rows: dict[int, Floats] = {}
    for fold in range(FOLDS):
        library.use(hinting.fit(fold))
        rows |= {at: library.features(it.outline) for at, it in enumerate(course) if it.fold == fold}
    return [rows[at] for at in range(len(course))]


def report(course: Sequence[Lesson], texts: Sequence[str], worst: int) -> None:
    for source, guise in sorted({(it.page.source, it.guise) for it in course}):
        own = [at for at, it in enumerate(course) if (it.page.source, it.guise) == (source, guise)]
        score = scoring.score([course[at].page for at in own], [texts[at] for at in own])
        print(f"{source:16}{guise:8}{len(own):5} pages, F1 {score:.3f}")
    plain = [(it.page, text) for it, text in zip(course, texts) if not it.guise]
    for page, text in sorted(plain, key=lambda pair: scoring.f1(*pair))[:worst]:
        print(f"{scoring.f1(page, text):.2f} {page.source} {page.name}")


def words_rs(hints: Hints) -> str:
    ranked = sorted(hints.items(), key=lambda pair: -sum(pair[1]))
    return (
        HEADER.format("Words of classes and ids, from the most hopeful to the least.")
        + "/// Each with its hint in an element of one line, and in one of more.\n"
        + "pub(crate) static WORDS: &[(&str, f32, f32)] = &[\n"
        + "".join(f'("{word}", {line}, {box}),\n' for word, (line, box) in ranked)
        + "];\n"
    )


def weights_rs(it: network.Net, names: Sequence[str]) -> str:
    def numbers(values: Iterable[float]) -> str:
        return ", ".join(str(round(float(value), 3)) for value in values)

    return (
        HEADER.format("The weights of the net.")
        + "use crate::main_content::network::Net;\n\n"
        + f"pub(in super::super) static NET: Net<{len(names)}, {network.UNITS}> = Net {{ inner: [\n"
        + "".join(f'("{name}", [{numbers(row)}]),\n' for name, row in zip(names, it.inner))
        + f"],\ninner_bias: [{numbers(it.inner_bias)}],\nouter: [{numbers(it.outer)}],\n"
        + f"outer_bias: {numbers(it.outer_bias)} }};\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="gzipped JSON lines of labelled pages")
    parser.add_argument("--worst", type=int, default=0, help="name so many of the pages that score worst")
    arguments = parser.parse_args()
    library = Library()
    pages = [page for file in sorted(arguments.sets) for page in scoring.read(file)]
    course = [lesson for page in pages for lesson in lessons(library, page)]
    hints, fitted, texts = train(library, course)
    report(course, texts, arguments.worst)
    (MODEL / "class_words.rs").write_text(words_rs(hints))
    (MODEL / "weights.rs").write_text(weights_rs(fitted, library.use(hints)))


if __name__ == "__main__":
    main()
