"""Fits the network that `src/article/ranker.rs` evaluates.

A value's score is that of its best candidate, and giving no value scores zero. The loss is the cross-entropy
of a softmax over those scores.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from labels import Value
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float32]
# A group of features, and the one of them that applies.
Feature = tuple[str, str]

UNITS = 8
STEPS = 150
LEARNING_RATE = 0.05
# A feature gets no weights unless the pages of this many sites have it.
MIN_SITES = 6
DROPOUT = 0.1
# The weight decay of the linear model and of the hidden layer.
DECAY = (1.0, 2.0)
# The names of the ranges that the library puts a count in.
BUCKETS = ["0", "1", "2", "3", *(str(1 << power) for power in range(2, 12))]


@dataclass(frozen=True)
class Example:
    """The candidates for one field of one page. Those with the same value are adjacent."""

    source: str
    name: str
    site: str
    field: str
    label: Value
    candidates: list[tuple[Value, list[Feature]]]
    # Whether the page leaves no doubt that it has a value. Then the library gives its best candidate.
    is_explicit: bool
    weight: float
    # Whether the page was changed to make more training data.
    is_variant: bool


def cumulative(feature: Feature) -> list[Feature]:
    """Returns a count's range and all the ranges below it, so that near counts get similar weights."""
    group, name = feature
    return [(group, it) for it in BUCKETS[: BUCKETS.index(name) + 1]] if name in BUCKETS else [feature]


class Network:
    def __init__(self, examples: Sequence[Example], units: int = UNITS) -> None:
        """Fits a network with `units` hidden units. With none it is a linear model."""
        by_site = {
            (it.site, feature) for it in examples for _, features in it.candidates for feature in features
        }
        sites = Counter(feature for _, feature in by_site)
        self.features = sorted(it for it, count in sites.items() if count >= MIN_SITES or it[1] in BUCKETS)
        columns = sorted({it for feature in self.features for it in cumulative(feature)})
        self.column = {feature: index for index, feature in enumerate(columns)}
        self.columns_of = {it: [self.column[part] for part in cumulative(it)] for it in self.features}
        self.random = np.random.default_rng(0)
        self.rows = self.random.normal(0, 0.1, (len(columns), 1 + units)).astype(np.float32)
        self.bias = np.zeros(1 + units, np.float32)
        self.output = np.resize(np.array([0.5, -0.5], np.float32), units)
        # A page teaches nothing if it has a label that no candidate matches.
        self.fit(
            [it for it in examples if it.candidates and (not it.label or it.label in dict(it.candidates))]
        )

    def matrix(self, examples: Sequence[Example]) -> "csr_array[np.float32, tuple[int, int]]":
        rows = [
            [column for feature in features for column in self.columns_of.get(feature, ())]
            for example in examples
            for _, features in example.candidates
        ]
        columns = np.array([column for row in rows for column in row], np.int32)
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        return csr_array((np.ones(len(columns), np.float32), columns, starts), (len(rows), len(self.column)))

    def forward(self, inputs: "csr_array[np.float32, tuple[int, int]]") -> tuple[Floats, Floats]:
        """Returns each candidate's score and its hidden units."""
        sums = inputs @ self.rows + self.bias
        hidden = np.maximum(sums[:, 1:], 0)
        return sums[:, 0] + hidden @ self.output, hidden

    def fit(self, examples: Sequence[Example]) -> None:
        inputs, loss = self.matrix(examples), Loss(examples)
        parameters = [self.rows, self.bias, self.output]
        means, squares = ([np.zeros_like(it) for it in parameters] for _ in range(2))
        decay = np.array([DECAY[0], *[DECAY[1]] * len(self.output)], np.float32)
        for step in range(1, STEPS + 1):
            is_kept = self.random.random(inputs.nnz, np.float32) >= DROPOUT
            inputs.data[:] = is_kept / np.float32(1 - DROPOUT)
            scores, hidden = self.forward(inputs)
            by_score = loss.gradient(scores)
            by_sum = np.column_stack([by_score, np.outer(by_score, self.output) * (hidden > 0)])
            gradients = [
                inputs.T @ by_sum + decay * self.rows,
                by_sum.sum(0),
                by_score @ hidden + DECAY[1] * self.output,
            ]
            # Adam, with a learning rate that falls to zero.
            rate = LEARNING_RATE * (1 - step / (STEPS + 1)) * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
            for parameter, gradient, mean, square in zip(parameters, gradients, means, squares, strict=True):
                mean += 0.1 * (gradient - mean)
                square += 0.01 * (gradient**2 - square)
                parameter -= rate * mean / (np.sqrt(square) + 1e-6)

    def best(self, examples: Sequence[Example]) -> list[tuple[Value, float]]:
        """Returns the best candidate of each example, with its score. That is infinite if it is explicit."""
        scores, results = iter(self.forward(self.matrix(examples))[0].tolist()), []
        for example in examples:
            scored = [(value, next(scores)) for value, _ in example.candidates]
            value, score = max(scored, key=lambda it: it[1], default=(Value(), 0.0))
            results.append((value, np.inf if example.is_explicit else score))
        return results

    def weights(self) -> list[tuple[Feature, Floats]]:
        """Returns the row that the library adds for each feature."""
        return [(it, self.rows[self.columns_of[it]].sum(0)) for it in self.features]


class Loss:
    """Groups the candidates of some examples by value, and the values by page."""

    def __init__(self, examples: Sequence[Example]) -> None:
        keys = [(page, value) for page, it in enumerate(examples) for value, _ in it.candidates]
        index = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        self.value_of = np.array([index[key] for key in keys])
        self.value_starts = np.flatnonzero(np.diff(self.value_of, prepend=-1))
        self.page_of = np.array([page for page, _ in index])
        self.is_right = np.array([value == examples[page].label for page, value in index])
        self.weights = np.array([examples[page].weight for page, _ in index])

    def gradient(self, scores: Floats) -> Floats:
        """Returns the derivative of the loss with respect to each candidate's score."""
        best = np.maximum.reduceat(scores, self.value_starts)
        odds = np.exp(np.clip(best.astype(np.float64), -60, 60))
        probability = odds / (1 + np.bincount(self.page_of, odds))[self.page_of]
        # The candidates of a value share its gradient, the best ones most.
        share = np.exp(2 * (scores - best[self.value_of]))
        share /= np.bincount(self.value_of, share)[self.value_of]
        gradient: Floats = (share * (self.weights * (probability - self.is_right))[self.value_of]).astype(
            np.float32
        )
        return gradient
