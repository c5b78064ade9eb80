"""Fits a net of one hidden layer, by Adam."""

from dataclasses import dataclass

import numpy as np
from client import Floats
from scipy.special import expit

SEED, UNITS, STEPS, BATCH = 0, 16, 3000, 512
RATE, DECAY, NOISE = 0.01, 0.001, 0.3
# From 0, which is the usual loss, to 1. Labels are often wrong, so a line that stays wrong counts less.
FORGIVENESS = 0.8


@dataclass(frozen=True)
class Net:
    inner: Floats
    inner_bias: Floats
    outer: Floats
    outer_bias: Floats

    def scores(self, features: Floats) -> Floats:
        units = np.maximum(features @ self.inner + self.inner_bias, 0)
        scores: Floats = expit(units @ self.outer + self.outer_bias)
        return scores


def fit(features: Floats, labels: Floats, weights: Floats) -> Net:
    random = np.random.default_rng(SEED)
    shares = weights.astype(np.float64)
    batches = random.choice(len(labels), (STEPS, BATCH), p=shares / shares.sum())
    sample = features[batches[:100].ravel()]
    mean, spread = sample.mean(0), sample.std(0) + np.float32(0.02)
    count = features.shape[1]
    start = random.normal(0, count**-0.5, (count, UNITS)), np.zeros(UNITS), random.normal(0, 0.2, UNITS), [0]
    layers = [np.array(layer, np.float32) for layer in start]
    inner, inner_bias, outer, outer_bias = layers
    moments = [(np.zeros_like(layer), np.zeros_like(layer)) for layer in layers]
    noise = NOISE * random.standard_normal((16 * BATCH, count), np.float32)
    for step, rows in enumerate(batches):
        inputs = (features[rows] - mean) / spread + noise[random.integers(15 * BATCH) :][:BATCH]
        units = np.maximum(inputs @ inner + inner_bias, 0)
        errors = expit(units @ outer + outer_bias) - labels[rows]
        errors *= (1 - abs(errors)) ** FORGIVENESS / BATCH
        blame = np.outer(errors, outer) * (units > 0)
        slopes = inputs.T @ blame + DECAY * inner, blame.sum(0), errors @ units + DECAY * outer, errors.sum()
        rate = RATE * min(step / 100, 1 - step / STEPS)
        for layer, slope, (first, second) in zip(layers, slopes, moments):
            first += 0.1 * (slope - first)
            second += 0.01 * (slope * slope - second)
            layer -= rate * first / (np.sqrt(second) + 1e-8)
    # The library gives the features as they are.
    inner /= spread[:, None]
    return Net(inner, inner_bias - mean @ inner, outer, outer_bias)
