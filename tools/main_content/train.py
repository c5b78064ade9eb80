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
from class_words import ClassWordModel
from client import ClassWeights, Client, Floats
from examples import FOLDS, Example, make_examples

MODEL = Path(__file__).resolve().parents[2] / "src/main_content/model"
HEADER = "//! {}\n//!\n//! `train.py` wrote this file.\n\n#![allow(clippy::approx_constant)]\n\n"


def train(client: Client, examples: Sequence[Example]) -> tuple[ClassWeights, network.Network, list[str]]:
    """The model, and each lesson's text by a model that did not learn from its fold."""
    class_words = ClassWordModel([it for it in examples if not it.augmentation])
    features = cross_validated_features(client, examples, class_words)
    labels = np.concatenate([it.labels for it in examples])
    weights = np.concatenate([it.weights for it in examples])
    folds = np.concatenate([np.full(len(it.labels), it.fold) for it in examples])
    all_features = np.concatenate(features)
    fold_networks = [network.fit(all_features, labels, weights * (folds != fold)) for fold in range(FOLDS)]
    texts = [
        client.text(it.outline, fold_networks[it.fold].scores(own)) for it, own in zip(examples, features)
    ]
    return class_words.fit(None), network.fit(all_features, labels, weights), texts


def cross_validated_features(
    client: Client, examples: Sequence[Example], class_words: ClassWordModel
) -> list[Floats]:
    """The features of each lesson, by hints that were learnt without its fold."""
    rows: dict[int, Floats] = {}
    for fold in range(FOLDS):
        client.set_class_weights(class_words.fit(fold))
        rows |= {at: client.features(it.outline) for at, it in enumerate(examples) if it.fold == fold}
    return [rows[at] for at in range(len(examples))]


def report(examples: Sequence[Example], texts: Sequence[str], worst: int) -> None:
    for source, augmentation in sorted({(it.page.source, it.augmentation) for it in examples}):
        own = [
            at
            for at, it in enumerate(examples)
            if (it.page.source, it.augmentation) == (source, augmentation)
        ]
        score = scoring.score([examples[at].page for at in own], [texts[at] for at in own])
        print(f"{source:16}{augmentation:8}{len(own):5} pages, F1 {score:.3f}")
    plain = [(it.page, text) for it, text in zip(examples, texts) if not it.augmentation]
    for page, text in sorted(plain, key=lambda pair: scoring.f1(*pair))[:worst]:
        print(f"{scoring.f1(page, text):.2f} {page.source} {page.name}")


def class_words_rs(class_weights: ClassWeights) -> str:
    ranked = sorted(class_weights.items(), key=lambda pair: -sum(pair[1]))
    return (
        HEADER.format("Words of classes and ids, from the most hopeful to the least.")
        + "/// Each with its hint in an element of one line, and in one of more.\n"
        + "pub(crate) static CLASS_WORDS: &[(&str, f32, f32)] = &[\n"
        + "".join(f'("{word}", {single}, {multi}),\n' for word, (single, multi) in ranked)
        + "];\n"
    )


def weights_rs(it: network.Network, names: Sequence[str]) -> str:
    def numbers(values: Iterable[float]) -> str:
        return ", ".join(str(round(float(value), 3)) for value in values)

    return (
        HEADER.format("The weights of the net.")
        + "use crate::main_content::network::Network;\n\n"
        + f"pub(in super::super) static NETWORK: Network<{len(names)}, {network.UNITS}> = Network {{ hidden: [\n"
        + "".join(f'("{name}", [{numbers(row)}]),\n' for name, row in zip(names, it.hidden))
        + f"],\nhidden_bias: [{numbers(it.hidden_bias)}],\noutput: [{numbers(it.output)}],\n"
        + f"output_bias: {numbers(it.output_bias)} }};\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="gzipped JSON lines of labelled pages")
    parser.add_argument("--worst", type=int, default=0, help="name so many of the pages that score worst")
    arguments = parser.parse_args()
    client = Client()
    pages = [page for file in sorted(arguments.sets) for page in scoring.read(file)]
    examples = [example for page in pages for example in make_examples(client, page)]
    class_weights, fitted, texts = train(client, examples)
    report(examples, texts, arguments.worst)
    (MODEL / "class_words.rs").write_text(class_words_rs(class_weights))
    (MODEL / "weights.rs").write_text(weights_rs(fitted, client.set_class_weights(class_weights)))


if __name__ == "__main__":
    main()
