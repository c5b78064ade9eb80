"""Learns a weight for each word of classes and ids, by logistic regression."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from client import ClassWeights
from examples import Example
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix, vstack
from scipy.special import expit

# A word must occur on this many sites, so that the model cannot memorize one site.
MIN_SITES = 12
L2_PENALTY = 1.0
# A word is dropped if both its weights are smaller than this in magnitude.
MIN_WEIGHT = 0.12

Doubles = NDArray[np.float64]


class ClassWordModel:
    """The training data of the regression: a row for each block, and two columns for each word."""

    def __init__(self, examples: Sequence[Example]) -> None:
        uses = {(word, it.page.site) for it in examples for _, _, words in it.outline.nodes for word in words}
        counts = Counter(word for word, _ in uses)
        self.words = sorted(word for word, count in counts.items() if count >= MIN_SITES)
        columns = {word: 2 * index for index, word in enumerate(self.words)}
        self.counts = vstack([ancestor_word_counts(it, columns) for it in examples], "csr")
        self.labels = np.concatenate([it.labels for it in examples])
        self.weights = np.concatenate([it.weights for it in examples])
        self.folds = np.concatenate([np.full(len(it.labels), it.fold) for it in examples])

    def fit(self, without_fold: int | None) -> ClassWeights:
        rows = (self.weights > 0) & (self.folds != without_fold)
        counts, labels, weights = self.counts[rows], self.labels[rows], self.weights[rows]

        def loss(parameters: Doubles) -> tuple[float, Doubles]:
            bias, class_weights = parameters[0], parameters[1:]
            logits = counts @ class_weights + bias
            errors = weights * (expit(logits) - labels)
            value = (
                weights @ (np.logaddexp(0, logits) - labels * logits)
                + L2_PENALTY / 2 * class_weights @ class_weights
            )
            return value, np.concatenate([[errors.sum()], counts.T @ errors + L2_PENALTY * class_weights])

        start = np.zeros(1 + 2 * len(self.words))
        found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 60}).x
        pairs = zip(self.words, found[1:].reshape(-1, 2).round(2).tolist())
        return {
            word: (single, multi)
            for word, (single, multi) in pairs
            if max(abs(single), abs(multi)) >= MIN_WEIGHT
        }


def ancestor_word_counts(example: Example, columns: dict[str, int]) -> csr_matrix:
    """Counts the class words of each block's ancestors, separately for single-block and multi-block ones."""
    blocks, paths = example.outline.blocks, list[list[int]]()
    for parent, count, words in example.outline.nodes:
        own = [columns[word] + (count > 1) for word in sorted(set(words)) if word in columns]
        paths.append([] if not paths or count > 0.9 * len(blocks) else paths[parent] + own)
    cells = [column for owner, _ in blocks for column in paths[owner]]
    starts = np.cumsum([0] + [len(paths[owner]) for owner, _ in blocks])
    return csr_matrix((np.ones(len(cells)), cells, starts), (len(blocks), 2 * len(columns)))
