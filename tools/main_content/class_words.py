"""Learns what the words of classes and ids hint at, by logistic regression."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from client import Hints
from examples import Lesson
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix, vstack
from scipy.special import expit

# So that no site is learnt by heart.
FEWEST_SITES = 12
DECAY = 1.0
# A word that hints less than this is left out.
FAINTEST = 0.12

Doubles = NDArray[np.float64]


class Hinting:
    def __init__(self, lessons: Sequence[Lesson]) -> None:
        uses = {(word, it.page.site) for it in lessons for _, _, words in it.outline.parts for word in words}
        counts = Counter(word for word, _ in uses)
        self.words = sorted(word for word, count in counts.items() if count >= FEWEST_SITES)
        columns = {word: 2 * number for number, word in enumerate(self.words)}
        self.counts = vstack([words_around(it, columns) for it in lessons], "csr")
        self.labels = np.concatenate([it.labels for it in lessons])
        self.weights = np.concatenate([it.weights for it in lessons])
        self.folds = np.concatenate([np.full(len(it.labels), it.fold) for it in lessons])

    def fit(self, without_fold: int | None) -> Hints:
        rows = (self.weights > 0) & (self.folds != without_fold)
        counts, labels, weights = self.counts[rows], self.labels[rows], self.weights[rows]

        def loss(trial: Doubles) -> tuple[float, Doubles]:
            bias, hints = trial[0], trial[1:]
            logits = counts @ hints + bias
            errors = weights * (expit(logits) - labels)
            value = weights @ (np.logaddexp(0, logits) - labels * logits) + DECAY / 2 * hints @ hints
            return value, np.concatenate([[errors.sum()], counts.T @ errors + DECAY * hints])

        start = np.zeros(1 + 2 * len(self.words))
        found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 60}).x
        pairs = zip(self.words, found[1:].reshape(-1, 2).round(2).tolist())
        return {word: (line, box) for word, (line, box) in pairs if max(abs(line), abs(box)) >= FAINTEST}


def words_around(lesson: Lesson, columns: dict[str, int]) -> csr_matrix:
    """For each line, how often each word names a part of one line around it, and a part of more."""
    lines, paths = lesson.outline.lines, list[list[int]]()
    for parent, count, words in lesson.outline.parts:
        own = [columns[word] + (count > 1) for word in sorted(set(words)) if word in columns]
        paths.append([] if not paths or count > 0.9 * len(lines) else paths[parent] + own)
    cells = [column for owner, _ in lines for column in paths[owner]]
    starts = np.cumsum([0] + [len(paths[owner]) for owner, _ in lines])
    return csr_matrix((np.ones(len(cells)), cells, starts), (len(lines), 2 * len(columns)))
