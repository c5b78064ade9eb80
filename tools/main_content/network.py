"""Trains a neural network with one hidden layer, using the Adam optimizer."""

from dataclasses import dataclass

import numpy as np
from client import Floats
from scipy.special import expit

SEED, STEPS, BATCH = 0, 4000, 512
LEARNING_RATE, L2_PENALTY = 0.01, 0.001
# The exponent q of the generalized cross-entropy loss, from 0 (the usual cross-entropy) to 1. Labels are often
# wrong, so a block that the network confidently disagrees with gets a smaller gradient.
ROBUSTNESS = 0.8


@dataclass(frozen=True)
class Settings:
    units: int
    # The standard deviation of the noise that is added to the standardized features.
    noise: float


@dataclass(frozen=True)
class Network:
    hidden: Floats
    hidden_bias: Floats
    output: Floats
    output_bias: Floats

    def scores(self, features: Floats) -> Floats:
        units = np.maximum(features @ self.hidden + self.hidden_bias, 0)
        scores: Floats = expit(units @ self.output + self.output_bias)
        return scores


def fit(features: Floats, labels: Floats, weights: Floats, settings: Settings) -> Network:
    random = np.random.default_rng(SEED)
    shares = weights.astype(np.float64)
    batches = random.choice(len(labels), (STEPS, BATCH), p=shares / shares.sum())
    sample = features[batches[:100].ravel()]
    mean, deviation = sample.mean(0), sample.std(0) + np.float32(0.02)
    count, width = features.shape[1], settings.units
    start = random.normal(0, count**-0.5, (count, width)), np.zeros(width), random.normal(0, 0.2, width), [0]
    parameters = [np.array(values, np.float32) for values in start]
    hidden, hidden_bias, output, output_bias = parameters
    moments = [(np.zeros_like(parameter), np.zeros_like(parameter)) for parameter in parameters]
    noise = settings.noise * random.standard_normal((16 * BATCH, count), np.float32)
    for step, rows in enumerate(batches):
        inputs = (features[rows] - mean) / deviation + noise[random.integers(15 * BATCH) :][:BATCH]
        units = np.maximum(inputs @ hidden + hidden_bias, 0)
        errors = expit(units @ output + output_bias) - labels[rows]
        errors *= (1 - abs(errors)) ** ROBUSTNESS / BATCH
        hidden_errors = np.outer(errors, output) * (units > 0)
        gradients = (
            inputs.T @ hidden_errors + L2_PENALTY * hidden,
            hidden_errors.sum(0),
            errors @ units + L2_PENALTY * output,
            errors.sum(),
        )
        rate = LEARNING_RATE * min(step / 100, 1 - step / STEPS)
        for parameter, gradient, (first, second) in zip(parameters, gradients, moments):
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient * gradient - second)
            parameter -= rate * first / (np.sqrt(second) + 1e-8)
    # The library does not standardize its features, so fold the standardization into the weights.
    hidden /= deviation[:, None]
    return Network(hidden, hidden_bias - mean @ hidden, output, output_bias)
